# two quadrics whose basis has long words and few terms
vars: x, y, z
relations:
x*y + y*z
x^2 + x*y - y*x - y^2
