# y(i,j) = x(i)*x(j) under Inc(N)
ring: equivariant
vars: x, y
relations:
y(1,2) - x(1)*x(2)
