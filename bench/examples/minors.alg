# the 2 x 2 minors of two infinite rows
ring: equivariant
vars: x, y
relations:
x(1)*y(2) - x(2)*y(1)
