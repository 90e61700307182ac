# three relations whose basis is dense
vars: x, y, z
relations:
z^4 + y*x*y*x - x*y^2*x - 3*z*y*x*z
x^3 + y*x*y - x*y*x
z*y*x - x*y*z + z*x*z
