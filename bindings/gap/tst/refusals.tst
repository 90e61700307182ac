# Objects.
gap> L := FreeLieAlgebra(Rationals, 2);;
gap> LpgbSize(L / [L.1 * (L.1 * L.2)]);
Error, lpgb: a Lie algebra is not taken; see ?lpgb: Objects
gap> N := FreeAlgebra(Rationals, 2);;
gap> LpgbSize(N / [N.1 * N.2]);
Error, lpgb: the ring of a nonassociative magma is not taken; see ?lpgb: Objects
gap> G := FreeGroup(2);; G := G / [G.1^2];;
gap> LpgbSize(Subgroup(G, [G.1]));
Error, lpgb: a subgroup of a presented group is not taken; see ?lpgb: Objects
gap> S := FreeSemigroup(2);;
gap> LpgbSize(Subsemigroup(S, [S.1]));
Error, lpgb: a semigroup without a presentation is not taken; see ?lpgb: Objects
gap> F := FreeAssociativeAlgebraWithOne(Rationals, "x", "y");; A := F / [F.1^2];;
gap> LpgbSize(IdealNC(F, [F.1]));
Error, lpgb: an ideal is not taken; see ?lpgb: Objects
gap> LpgbSize(SubalgebraNC(A, [Zero(A)]));
Error, lpgb: a subalgebra is not taken; see ?lpgb: Objects
gap> LpgbSize(MatrixAlgebra(Rationals, 2));
Error, lpgb: an algebra of matrices is not taken; see ?lpgb: Objects
gap> LpgbSize(QuaternionAlgebra(Rationals));
Error, lpgb: an algebra of structure constants is not taken; see ?lpgb: Objects
gap> LpgbSize(PolynomialRing(Rationals, 2));
Error, lpgb: a polynomial ring is not taken; see ?lpgb: Objects
gap> LpgbSize(GL(2, Integers));
Error, lpgb: an infinite group of matrices is not taken; see ?lpgb: Objects
gap> LpgbSize([[[[1]], [1]]]);
Error, lpgb: a list is not taken; see ?lpgb: Objects
gap> LpgbSize(FreeGroup(infinity));
Error, lpgb: infinitely many generators are not taken
gap> LpgbSize(3);
Error, lpgb: such an object is not taken; see ?lpgb: Objects

# Coefficients.
gap> LpgbSize(FreeAssociativeAlgebraWithOne(PolynomialRing(Rationals, 1), 1));
Error, lpgb: a polynomial ring is not taken for the coefficients; for generic values, use FunctionField
gap> LpgbSize(GroupRing(GaussianIntegers, G));
Error, lpgb: the coefficients must be a field, the integers or a quotient of them, and not GaussianIntegers
gap> LpgbSize(GroupRing(Integers mod 4, G));
Error, lpgb: there is no dimension over the integers modulo n; LpgbAsk gives the torsion
gap> with := coefs -> LpgbGrobner([[[[1], [2]], coefs]]);;
gap> with([Z(2), Z(3)]);
Error, lpgb: the coefficients lie in no one field
gap> with([Indeterminate(GF(2)), E(3)]);
Error, lpgb: the coefficients lie in no one field
gap> with([Z(4), 1/2]);
Error, lpgb: the coefficient 1/2 has no value in characteristic 2
gap> with([1, 0.5]);
Error, lpgb: a floating-point number is not taken as a coefficient; write a fraction
gap> with([1, RootOfDefiningPolynomial(AlgebraicExtension(CF(4), UnivariatePolynomial(CF(4), [-2, 0, 0, 1])))]);
Error, lpgb: a tower of algebraic extensions is not taken; give one polynomial over the prime field

# Elements, questions and options.
gap> LpgbGrobner([[[[1, -1]], [1]]]);
Error, lpgb: each polynomial must be a list of words and as many coefficients; letters are positive, and a generator of a module is negative
gap> LpgbQuotient(1, [[[[2]], [1]]]);
Error, lpgb: [ [ [ 2 ] ], [ 1 ] ] is no element of this object
gap> LpgbReducedForm(Group((1,2)), (1,3));
Error, lpgb: (1,3) is no element of this object
gap> LpgbGrobnerTrunc([[[[1], [2]], [1, 1]]], 4, [1, 2]);
Error, lpgb: a basis with weights needs relations that are homogeneous for them
gap> LpgbCentre(G);
Error, lpgb: this question needs an algebra; use GroupRing or FreeMagmaRing
gap> LpgbSize(G, rec(degre := 3));
Error, lpgb: the options are one record, with any of degree, prove, seed, timeout and weights
gap> LpgbSize(G, rec(degree := -3));
Error, lpgb: the degree bound is negative, or too large
gap> LpgbSize(G, rec(degree := 5/2));
Error, lpgb: the degree must be a whole number, or null for none
gap> LpgbSize(G, rec(weights := [1]));
Error, lpgb: the weights must be 2 positive integers, one for each letter
