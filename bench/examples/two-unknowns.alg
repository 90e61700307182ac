# a module of rank 2
ring: operators
vars: u, v
derivations: D, E
automorphisms: A
relations:
D*A*u + E*A^-1*v
E^2*A^-1*u - D*v + A^2*v
