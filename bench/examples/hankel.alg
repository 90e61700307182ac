# a Hankel minor under Inc(N)
ring: equivariant
vars: x
relations:
x(1)*x(3) - x(2)^2
