# operators that move their coefficients
ring: operators
vars: y
derivations: D(x)
automorphisms: A(x)
relations:
x*D*y - y
x*A*y - (x + 1)*y
