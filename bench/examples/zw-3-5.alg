# Zhou and Winkler's example 3.5
ring: operators
vars: h
automorphisms: A, B
relations:
(B^4 + 1)*h
(A^2 - 1)*h
