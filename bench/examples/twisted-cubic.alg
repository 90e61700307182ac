# the twisted cubic under the cyclic group of order 8
ring: difference
vars: x
symmetry: 8
relations:
x(0)*x(2) - x(1)^2
x(0)*x(3) - x(1)*x(2)
