format: 1
field: Q
vars: x, y, z
order: deglex
degree: 4
status: truncated
certainty: proved
problem: 2ea7f83902cd65ac8a2aa956
size: 7
basis:
y*z*x - z*x*z
y*x*y - z*y*z
x*y*x - z*x*y
x^3 + x*y*z + y^3 + z^3
z*x*z*y - z^2*x*z
x*z*y*z - z*x*y^2
x^2*y*z + x*y^3 - x*z*x*z + x*z^3 - y^3*x - z^3*x
