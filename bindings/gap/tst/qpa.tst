# A square whose two paths are equal up to 2, with a loop at its end.
gap> kQ := PathAlgebra(Rationals, Quiver(4, [[1, 2, "a"], [2, 4, "b"], [1, 3, "c"], [3, 4, "d"], [4, 4, "f"]]));;
gap> rels := [kQ.a*kQ.b - 2*kQ.c*kQ.d, kQ.d*kQ.f, kQ.f^3];;
gap> LpgbGroebnerBasis(kQ, rels) = [kQ.c*kQ.d - 1/2*kQ.a*kQ.b, kQ.d*kQ.f, kQ.a*kQ.b*kQ.f, kQ.f^3];
true
gap> LpgbGroebnerBasis(kQ, [3*kQ.f^2 - kQ.v4]) = [kQ.f^2 - 1/3*kQ.v4];
true
gap> LpgbGroebnerBasis(kQ, [1]);
Error, lpgb: 1 is no element of this object

# QPA is the oracle for its own quotient.
gap> A := kQ / rels;;
gap> [LpgbSize(A) = Dimension(A), Set(LpgbNormalWords(A)) = Set(CanonicalBasis(A)), LpgbAsk(A, "dim", rec(cartan := true)).cartan = CartanMatrix(A)];
[ true, true, true ]
gap> [Subspace(A, LpgbCentre(A)) = Centre(A), Subspace(A, LpgbRadical(A)) = Subspace(A, Basis(RadicalOfAlgebra(A)))];
[ true, true ]
gap> words := Basis(A, LpgbNormalWords(A));;
gap> LpgbMatrices(A) = List(GeneratorsOfAlgebraWithOne(A), g -> List(words, w -> Coefficients(words, w * g)));
true
gap> LpgbReducedForm(A, [kQ.c*kQ.d + One(kQ), A.c*A.d]) = [1/2*kQ.a*kQ.b + One(kQ), 1/2*A.a*A.b];
true
gap> tops := List([0 .. 3], n -> Sum(SimpleModules(A), S -> Dimension(TopOfModule(NthSyzygy(S, n)))));;
gap> LpgbBettiNumbers(A, 3) = tops;
true
gap> LpgbSize(LpgbQuotient(kQ, Concatenation(rels, [[One(kQ) - kQ.v2]]))) = Dimension(IndecProjectiveModules(A)[2]);
true

# The braid relation has no finite basis, so QPA cannot make this quotient. Its series is 1/(1 - 2*t + t^3).
gap> kQ := PathAlgebra(GF(3), Quiver(1, [[1, 1, "a"], [1, 1, "b"]]));;
gap> LpgbHilbertFunction(LpgbQuotient(kQ, [kQ.a*kQ.b*kQ.a - kQ.b*kQ.a*kQ.b]), 6);
[ 1, 2, 4, 7, 12, 20, 33 ]
gap> LpgbSize(LpgbQuadraticDual(kQ / [kQ.a*kQ.b - kQ.b*kQ.a]));
4

# QPA can use lpgb for its own bases. A preprojective algebra of type A3 has dimension 10.
gap> kQ := PathAlgebra(GF(4), Quiver(3, [[1, 2, "a"], [2, 1, "b"], [2, 3, "c"], [3, 2, "d"]]), LpgbGroebnerBasis);;
gap> Dimension(kQ / [kQ.a*kQ.b, kQ.b*kQ.a - Z(4)*kQ.c*kQ.d, kQ.d*kQ.c]);
10
gap> kQ / [kQ.v1];
Error, lpgb: QPA takes no relation that has a vertex as a term; use LpgbQuotient, or give the algebra first
gap> LpgbSize(PathAlgebra(Rationals, Quiver(2, [])));
2

# Modulo 2, the ring of A4 is basic over GF(4), and that of S4 has the Cartan matrix below.
gap> B := LpgbBasicAlgebra(GroupRing(GF(2), AlternatingGroup(4)));;
gap> [LeftActingDomain(B), Dimension(B), CartanMatrix(B)];
[ GF(2^2), 12, [ [ 2, 1, 1 ], [ 1, 2, 1 ], [ 1, 1, 2 ] ] ]
gap> CartanMatrix(LpgbBasicAlgebra(GroupRing(GF(2), SymmetricGroup(4))));
[ [ 4, 2 ], [ 2, 3 ] ]

# Another ordering would give other normal forms.
gap> Q := Quiver(1, [[1, 1], [1, 1]]);;
gap> LpgbSize(PathAlgebra(Rationals, OrderedBy(Q, LengthOrdering(Q, RightLexicographicOrdering(Q, GeneratorsOfQuiver(Q))))));
Error, lpgb: a quiver with an ordering of its own is not taken; use QPA's default
