# A quantum plane with x^2 = y^3 = 0, over each kind of field.
gap> check := function(field, q)
>   local F, x, y, A;
>   F := FreeAssociativeAlgebraWithOne(field, "x", "y");
>   x := GeneratorsOfAlgebraWithOne(F)[1];
>   y := GeneratorsOfAlgebraWithOne(F)[2];
>   A := F / [y*x - q*x*y, x^2, y^3];
>   return LpgbSize(A) = 6 and LpgbReducedForm(A, [y^2*x - One(F), x^2]) = [q^2*x*y^2 - One(F), Zero(F)];
> end;;
gap> [check(Rationals, -3/2), check(GF(7), Z(7)), check(GF(9), Z(9)), check(GF(2^20), Z(2^20)^77), check(GF(2^31 - 1), Z(2^31 - 1)^5)];
[ true, true, true, true, true ]
gap> [check(CF(5), 2/3*E(5) - E(5)^3), check(CF(12), -E(12)), check(Field(Sqrt(5)), 1 + Sqrt(5))];
[ true, true, true ]
gap> [check(Field(Sqrt(101)), Sqrt(101)), check(CF(257), E(257) + 1), check(Rationals, E(3)), check(GF(2), Z(4))];
[ true, true, true, true ]
gap> roots := List([[Rationals, [-2, 0, 0, 1]], [GF(3), [1, 0, 1] * Z(3)^0]], e -> AlgebraicExtension(e[1], UnivariatePolynomial(e[1], e[2])));;
gap> List(roots, K -> check(K, RootOfDefiningPolynomial(K) + One(K)));
[ true, true ]
gap> generic := function(base, c)
>   local K, t;
>   K := FunctionField(base, 2);
>   t := IndeterminatesOfFunctionField(K);
>   return check(K, (t[1]^2 - c * t[2]) / (t[1] * t[2] + c));
> end;;
gap> [generic(Rationals, 2/3), generic(GF(5), Z(5)), generic(GF(4), Z(4)), generic(Rationals, E(3)), generic(roots[1], RootOfDefiningPolynomial(roots[1]))];
[ true, true, true, true, true ]

# A question may bring scalars that the relations lack.
gap> F := FreeAssociativeAlgebraWithOne(Rationals, 1);; A := F / [F.1^2 - E(3) * One(F)];;
gap> LpgbReducedForm(A, [E(4) * F.1^2, F.1^3]) = [E(4) * E(3) * One(F), E(3) * F.1];
true

# Making (q - 1)*x monic divides by q - 1.
gap> K := FunctionField(Rationals, 1);; q := IndeterminatesOfFunctionField(K)[1];; F := FreeAssociativeAlgebraWithOne(K, 1);;
gap> [LpgbSize(F / [(q - 1) * F.1]), LpgbGrounds() = rec(proved := true, nonzero := [q - 1])];
[ 1, true ]

# An algebra without 1, and an element of the quotient.
gap> F := FreeAssociativeAlgebra(Rationals, 1);; A := F / [F.1^4 - F.1];;
gap> LpgbSize(A);
3
gap> LpgbReducedForm(A, GeneratorsOfAlgebra(A)[1]^6);
[(1)*x.1^3]
gap> LpgbSize(FreeAssociativeAlgebraWithOne(Rationals, 2));
infinity

# The plane has the homology of a torus, and its dual is the exterior algebra.
gap> two := FreeAssociativeAlgebraWithOne(Rationals, 2);; plane := two / [two.1 * two.2 - two.2 * two.1];;
gap> [LpgbHomology(plane, 3), LpgbSize(LpgbQuadraticDual(plane)), LpgbSize(LpgbQuadraticDual(two))];
[ [ 1, 2, 1, 0 ], 4, 3 ]

# The ring of a presented group, and of one of permutations. Modulo 2, the ring of S3 is k[x]/x^2 times the matrices of size 2.
gap> F := FreeGroup(2);; G := F / [F.1^2, F.2^3, (F.1*F.2)^2];;
gap> for kG in [GroupRing(GF(2), G), GroupRing(GF(2), SymmetricGroup(3))] do
>   Print([LpgbSize(kG), LpgbRadical(kG) = [Sum(Basis(kG))], Subspace(kG, LpgbCentre(kG)) = Centre(kG), LpgbHomology(kG, 2)], "\n");
> od;
[ 6, true, true, [ 1, 1, 1 ] ]
[ 6, true, true, [ 1, 1, 1 ] ]
gap> LpgbSimples(kG);
rec( blocks := [ [ 1 ], [ 2 ] ], cartan := [ [ 2, 0 ], [ 0, 1 ] ], dimensions := [ 1, 2 ], ext := [ [ 1, 0 ], [ 0, 0 ] ] )
gap> LpgbHomology(GroupRing(Integers, G), 3);
[ [ 0 ], [ 2 ], [  ], [ 6 ] ]
gap> LpgbBettiNumbers(GroupRing(GF(2), DihedralGroup(8)), 3);
[ 1, 2, 3, 4 ]

# A quotient of the ring of a free group: the Hecke algebra of type A2.
gap> kF := GroupRing(Rationals, F);; s := List(GeneratorsOfGroup(F), g -> g ^ Embedding(F, kF));; one := One(kF);;
gap> H := kF / Concatenation([s[1]*s[2]*s[1] - s[2]*s[1]*s[2]], List(s, t -> (t - 2 * one) * (t + one)));;
gap> [LpgbSize(H), LpgbReducedForm(H, (F.1^-1) ^ Embedding(F, kF)) = (s[1] - one) / 2];
[ 6, true ]

# Without a 1: the matrices of size 2 whose second row is 0.
gap> F := FreeAssociativeAlgebra(Rationals, "e", "n");; e := F.1;; n := F.2;; A := F / [e^2 - e, e*n - n, n*e, n^2];;
gap> [LpgbNormalWords(A), LpgbHilbertFunction(A, 2)];
[ [ [(1)*e], [(1)*n] ], [ 0, 2, 0 ] ]
gap> LpgbMatrices(A);
[ [ [ 1, 0 ], [ 0, 0 ] ], [ [ 0, 1 ], [ 0, 0 ] ] ]

# A module with two generators over the polynomials in x: a Jordan block.
gap> F := FreeAssociativeAlgebraWithOne(Rationals, "x");; x := F.1;; one := One(F);; zero := Zero(F);;
gap> M := LpgbQuotient(F, [[x - 3 * one, -one], [zero, x - 3 * one]]);;
gap> [LpgbNormalWords(M) = [[zero, one], [one, zero]], LpgbMatrices(M), LpgbReducedForm(M, [x^2, zero]) = [9 * one, 6 * one]];
[ true, [ [ [ 3, 0 ], [ 1, 3 ] ] ], true ]
gap> LpgbGroebnerBasis(M) = [[zero, x - 3 * one], [x - 3 * one, -one]];
true

# Over the integers, 2 = 2*g leaves Z + Z/2 + Z/2 of the ring of a group of order 3.
gap> G := Group((1,2,3));; for R in [Integers, Integers mod 4] do
>   kG := GroupRing(R, G);
>   Print(LpgbAsk(LpgbQuotient(kG, [2 * G.1 ^ Embedding(G, kG) - 2 * One(kG)]), "dim").torsion, "\n");
> od;
[ [ 2, 2 ] ]
[ [ 2, 2 ], [ 4, 1 ] ]

# Other questions, by name: the Hochschild cohomology of the dual numbers, and the relations of a cusp.
gap> LpgbAsk(F / [x^2], "hochschild", rec(length := 2)).cohomology;
[ 2, 1, 1 ]
gap> List([x, x^3], f -> LpgbAsk(F / [x^2], "member", rec(polynomial := f)).member);
[ false, true ]
gap> LpgbAsk(F, "kernel", rec(polynomials := [x^2, x^3])).basis;
[ [ [ [ 2, 1 ], [ 1, 2 ] ], [ 1, -1 ] ], [ [ [ 2, 2 ], [ 1, 1, 1 ] ], [ 1, -1 ] ] ]

# Weights, and options that are no integers.
gap> LpgbHilbertFunction(plane, 6, rec(weights := [2, 3], timeout := 61/2));
[ 1, 0, 1, 1, 1, 1, 2 ]
gap> List([rec(degree := infinity, timeout := infinity), rec(timeout := 30.5)], options -> LpgbSize(F / [x^2], options));
[ 2, 2 ]
