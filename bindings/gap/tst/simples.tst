# The group algebra of S3, modulo 3 and over the rationals.
gap> F := FreeAssociativeAlgebraWithOne(GF(3), 2);; x := GeneratorsOfAlgebraWithOne(F);;
gap> A := F / [x[1]^2 - One(F), x[2]^3 - One(F), (x[1]*x[2])^2 - One(F)];;
gap> LpgbSimples(A) = rec(dimensions := [1, 1], blocks := [[1, 2]], cartan := [[2, 1], [1, 2]], ext := [[0, 1], [1, 0]]);
true
gap> Filtered(SplitString(LpgbAsk(A, "basic", rec(saved := true)).text, "\n"), line -> '>' in line or '*' in line);
[ "arrows: a1: 1 -> 2, a2: 2 -> 1", "a2*a1*a2", "a1*a2*a1" ]
gap> F := FreeGroup(2);; G := F / [F.1^2, F.2^3, (F.1*F.2)^2];;
gap> LpgbSimples(G).dimensions;
[ 1, 1, 2 ]
gap> LpgbSimples(FreeAssociativeAlgebra(Rationals, 1));
Error, lpgb: simples is not offered for a semigroup, or an algebra without 1; write monoid: or vars: to adjoin an identity

# The zero algebra has none, and a module has its composition factors.
gap> LpgbSimples(LpgbQuotient(1, [[[[]], [1]]])).dimensions;
[  ]
gap> LpgbSimples(LpgbQuotient(1, [[[[-1, 1, 1, 1], [-1]], [1, -1]]]));
rec( factors := [ [ 1, 3 ] ] )
