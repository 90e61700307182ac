# operators that move their coefficients, with no solution but 0
ring: operators
vars: y
derivations: D(x)
automorphisms: A(x)
relations:
x*D*y - y
A*y - y
