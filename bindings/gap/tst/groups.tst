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

# What is unknown is fail, and bad input is an error.
gap> F := FreeGroup(2);; H := F / [F.1^2, F.2^3, (F.1*F.2)^7, Comm(F.1, F.2)^12];;
gap> SetInfoLevel(InfoLpgb, 0);
gap> LpgbGrowthFunction(H, rec(timeout := 1));
fail
gap> SetInfoLevel(InfoLpgb, 1);
gap> LpgbSize(Subgroup(G, [G.1]));
Error, lpgb: expected a finitely presented group, monoid or associative algebra, and not a part of one
gap> LpgbSize(G, rec(degre := 3));
Error, lpgb: the options are one record, with any of degree, prove, seed and timeout
gap> LpgbSize(G, rec(degree := -3));
Error, lpgb: the degree bound is negative, or too large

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
