# Commuting x < y with x^2*y = x*y^2 = 1 leave y = x and x^3 = 1.
gap> LpgbGrobner([[[[1,2],[2,1]], [1,-1]], [[[1,1,2],[]], [1,-1]], [[[1,2,2],[]], [1,-1]]]);
[ [ [ [ 2 ], [ 1 ] ], [ 1, -1 ] ], [ [ [ 1, 1, 1 ], [  ] ], [ 1, -1 ] ] ]
gap> LpgbGrobner([[[[1,2],[2,1]], [1,2]*Z(5)^0], [[],[]]]) = [[[[2,1],[1,2]], [1,3]*Z(5)^0]];
true
gap> [LpgbGrobner([]), LpgbGrobner([[[], []]]), LpgbGrobner([[[[]], [2]]])];
[ [  ], [  ], [ [ [ [  ] ], [ 1 ] ] ] ]
gap> List(LpgbGrobner([[[[1,2,1],[2,1,2]], [1,-1]]], rec(degree := 6)), f -> f[1][1]);
#I  the basis is truncated at degree 6
[ [ 2, 1, 2 ], [ 2, 1, 1, 2, 1 ], [ 2, 1, 1, 1, 2, 1 ] ]
gap> LpgbGrobner([[[[1,2],[2,1]], [1,-1]], [[[1,3],[3,1]], [1,-1]], [[[2,3],[3,2]], [1,-1]], [[[1,3]], [1]]]);
#I  the basis is infinite; give a degree
fail
gap> LpgbLimit();
"endless"

# Integers beside other scalars.
gap> q := Indeterminate(Rationals, 7);;
gap> List([Z(4), Z(9), E(5), q, q + E(3)], c -> LpgbGrobner([[[[1], [2]], [-1, c]]]) = [[[[2], [1]], [c^0, -1/c]]]);
[ true, true, true, true, true ]
gap> LpgbGrobner([[[[1]], [ZmodnZObj(1, 6)]]]);
[ [ [ [ 1 ] ], [ ZmodnZObj( 1, 6 ) ] ] ]

# Weights measure the bound, and the longer word still leads: x^2 - y gives y*x - x*y, of weight 3.
gap> SetInfoLevel(InfoLpgb, 0);
gap> List([1, 2, 3], d -> LpgbGrobnerTrunc([[[[2], [1,1]], [1, -1]]], d, [1, 2]));
[ [  ], [ [ [ [ 1, 1 ], [ 2 ] ], [ 1, -1 ] ] ], [ [ [ [ 1, 1 ], [ 2 ] ], [ 1, -1 ] ], [ [ [ 2, 1 ], [ 1, 2 ] ], [ 1, -1 ] ] ] ]
gap> last[2] = LpgbGrobner([[[[2], [1,1]], [1, -1]]], rec(degree := 2, weights := [1, 2, 5]));
true
gap> SetInfoLevel(InfoLpgb, 1);

# The cosets of a reflection in the symmetric group on three points.
gap> S3 := [[[[1,1], []], [1, -1]], [[[2,2], []], [1, -1]], [[[2,1,2], [1,2,1]], [1, -1]]];; fixed := [[[-1,1], [-1]], [1, -1]];;
gap> LpgbGrobnerModule([fixed], S3) = rec(p := [fixed], ts := S3, pg := 1);
true
gap> M := LpgbQuotient(2, Concatenation(S3, [fixed]));;
gap> List(LpgbNormalWords(M), f -> f[1][1]);
[ [ -1 ], [ -1, 2 ], [ -1, 2, 1 ] ]
gap> LpgbReducedForm(M, [[[-1,1,2,2]], [5]]);
[ [ [ -1 ] ], [ 5 ] ]
gap> LpgbSize(LpgbQuotient(2, Concatenation(S3, [fixed]), 2));
9

# A letter that no relation has is free.
gap> List([1, 2], n -> LpgbSize(LpgbQuotient(n, S3{[1]})));
[ 2, infinity ]

# A long request and a long response.
gap> long := [[List([1 .. 3000], i -> [3002 - i, 1]), [1 .. 3000]]];;
gap> LpgbGrobner(long) = long;
true
