# three braid-like relations and a cubic that makes the coefficients grow
vars: x, y, z
relations:
y*x*y = z*y*z
x*y*x = z*x*y
z*x*z = y*z*x
x^3 - 2*y^3 + 3*z^3 - 4*x*y*z + 5*x*z^2 - 6*x*y^2 + 7*x^2*z - 8*x^2*y
