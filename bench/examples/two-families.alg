# two families of variables under Inc(N)
ring: equivariant
field: 32003
vars: x, y
relations:
x(1)*x(2) - y(2)
x(1)*y(2) - y(1)^2
