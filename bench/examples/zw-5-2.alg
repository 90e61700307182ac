# Zhou and Winkler's example 5.2, with a = 2 and b = 3
ring: operators
vars: h
derivations: D
automorphisms: A
relations:
(D^2*A^3 + D^2*A^-3 + D^5)*h
