# three braid-like relations and a cubic
vars: x, y, z
relations:
y*x*y = z*y*z
x*y*x = z*x*y
z*x*z = y*z*x
x^3 + y^3 + z^3 + x*y*z
