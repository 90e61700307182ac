# the heat equation by forward differences
ring: operators
vars: u
automorphisms: X, T
relations:
(T - 1 - 3*(X^2 - 2*X + 1))*u
