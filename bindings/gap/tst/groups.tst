gap> F := FreeGroup("a", "quit;\"");; a := F.1;; b := F.2;;
gap> G := F / [a^2, b^3, (a*b)^5];;
gap> LpgbSize(G) = Size(G);
true

# GAP's own multiplication is the oracle for the forms and for the growth.
gap> forms := LpgbReducedForm(G, AsList(G));;
gap> forms = AsList(G);
true
gap> CoefficientsOfUnivariatePolynomial(LpgbGrowthFunction(G)) = GrowthFunctionOfGroup(Group((1,2)(3,4), (1,3,5), (1,5,3)));
true
gap> LpgbReducedForm(G, a^-3*b^2) = a*b^-1;
true

# Infinite groups.
gap> t := Indeterminate(Rationals, 1);;
gap> LpgbGrowthFunction(F / [Comm(a, b)]) = ((1 + t) / (1 - t))^2;
true
gap> LpgbGrowthFunction(F) = (1 + t) / (1 - 3*t);
true
gap> B := F / [a*b*a / (b*a*b)];;
gap> LpgbSize(B);
infinity
gap> Length(UnderlyingElement(LpgbReducedForm(B, Comm((B.1*B.2)^3, B.1))));
0
gap> LpgbSize(FreeGroup(0));
1

# Monoids.
gap> F := FreeMonoid(2);; M := F / [[F.1^3, F.1], [F.2^2, F.2], [F.1*F.2, F.2*F.1]];;
gap> LpgbSize(M) = Size(M);
true
gap> LpgbReducedForm(M, M.2*M.1^5);
m1*m2

# Semigroups. The free band on two letters has 6 elements.
gap> F := FreeSemigroup("a", "b");; S := F / List([F.1, F.2, F.1*F.2, F.2*F.1], w -> [w^2, w]);;
gap> [LpgbSize(S), LpgbGrowthFunction(S) = 2*t + 2*t^2 + 2*t^3, LpgbGrowthFunction(F) = 2*t / (1 - 2*t)];
[ 6, true, true ]
gap> [LpgbNormalWords(S), LpgbReducedForm(S, S.1*S.2^2*S.1*S.2), LpgbSize(FreeMagmaRing(GF(3), S))];
[ [ a, b, a*b, b*a, a*b*a, b*a*b ], a*b, 6 ]

# Finite groups of other kinds. The matrices are those of the regular representation.
gap> List([SymmetricGroup(4), DihedralGroup(12), SL(2, 3), TrivialGroup(IsPermGroup), Group(())], K -> Set(LpgbNormalWords(K)) = AsSet(K));
[ true, true, true, true, true ]
gap> K := SymmetricGroup(3);; words := LpgbNormalWords(K);;
gap> LpgbMatrices(K) = List(GeneratorsOfGroup(K), g -> PermutationMat(Permutation(g, words, OnRight), 6));
true
gap> K := SL(2, 3);; LpgbReducedForm(K, K.1 * K.2) = K.1 * K.2;
true

# What is unknown is fail.
gap> F := FreeGroup(2);; H := F / [F.1^2, F.2^3, (F.1*F.2)^7, Comm(F.1, F.2)^12];;
gap> SetInfoLevel(InfoLpgb, 0);
gap> [LpgbGrowthFunction(H, rec(timeout := 1/10)), LpgbLimit()];
[ fail, "time" ]
gap> SetInfoLevel(InfoLpgb, 1);

# The homology of SL(2, Z), and of the free commutative monoid on two letters.
gap> two := FreeGroup(2);; LpgbHomology(two / [two.1^4, two.1^2 / two.2^3], 3);
[ [ 0 ], [ 12 ], [  ], [ 12 ] ]
gap> two := FreeMonoid(2);; LpgbHomology(two / [[two.1 * two.2, two.2 * two.1]], 2);
[ [ 0 ], [ 0, 0 ], [ 0 ] ]

# A problem outlives its server.
gap> KILL_CHILD_IOSTREAM(LPGB.server.stream![1]);; Sleep(1);
gap> LpgbSize(G);
#I  the server has ended, so another is started
60
