# Zhou and Winkler's example 3.3
ring: operators
vars: h
derivations: D, E
automorphisms: A, B
relations:
(A^-2 - E)*h
(D + B^4)*h
