# one cubic under Inc(N)
ring: equivariant
vars: x
relations:
x(1)^2*x(2) + x(2)*x(3) - x(1)
