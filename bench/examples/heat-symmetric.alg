# the heat equation by symmetric differences
ring: operators
vars: u
automorphisms: X, T
relations:
(T - T^-1 - 3*(X - 2 + X^-1))*u
