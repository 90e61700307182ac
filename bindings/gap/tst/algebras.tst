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

# An algebra without 1, and an element of the quotient.
gap> F := FreeAssociativeAlgebra(Rationals, 1);; A := F / [F.1^4 - F.1];;
gap> LpgbSize(A);
3
gap> LpgbReducedForm(A, GeneratorsOfAlgebra(A)[1]^6);
[(1)*x.1^3]
gap> LpgbSize(FreeAssociativeAlgebraWithOne(Rationals, 2));
infinity

# GBNP's lists. Commuting x < y with x^2*y = x*y^2 = 1 leave y = x and x^3 = 1.
gap> LpgbGrobner([[[[1,2],[2,1]], [1,-1]], [[[1,1,2],[]], [1,-1]], [[[1,2,2],[]], [1,-1]]]);
[ [ [ [ 2 ], [ 1 ] ], [ 1, -1 ] ], [ [ [ 1, 1, 1 ], [  ] ], [ 1, -1 ] ] ]
gap> LpgbGrobner([[[[1,2],[2,1]], [1,2]*Z(5)^0], [[],[]]]) = [[[[2,1],[1,2]], [1,3]*Z(5)^0]];
true
gap> List(LpgbGrobner([[[[1,2,1],[2,1,2]], [1,-1]]], rec(degree := 6)), f -> f[1][1]);
#I  the basis is truncated at degree 6
[ [ 2, 1, 2 ], [ 2, 1, 1, 2, 1 ], [ 2, 1, 1, 1, 2, 1 ] ]
gap> LpgbGrobner([[[[1,2],[2,1]], [1,-1]], [[[1,3],[3,1]], [1,-1]], [[[2,3],[3,2]], [1,-1]], [[[1,3]], [1]]]);
#I  the basis is infinite; give a degree
fail
gap> LpgbLimit();
"endless"
gap> LpgbGrobner([[[[0]], [1]]]);
Error, lpgb: each polynomial must be a list of words in positive integers, and as many coefficients

# The plane has the homology of a torus, and its dual is the exterior algebra.
gap> two := FreeAssociativeAlgebraWithOne(Rationals, 2);; plane := two / [two.1 * two.2 - two.2 * two.1];;
gap> [LpgbHomology(plane, 3), LpgbSize(LpgbQuadraticDual(plane)), LpgbSize(LpgbQuadraticDual(two))];
[ [ 1, 2, 1, 0 ], 4, 3 ]

# A long request and a long response.
gap> long := [[List([1 .. 3000], i -> [3002 - i, 1]), [1 .. 3000]]];;
gap> LpgbGrobner(long) = long;
true
