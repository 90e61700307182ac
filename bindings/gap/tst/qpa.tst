# A square whose two paths a*b and c*d are equal up to 2, with one more arrow f at its end.
# Without QPA, a free algebra on the vertices and the arrows stands in for its path algebra.
gap> ends := [[1, 2], [2, 4], [1, 3], [3, 4], [4, 4]];;
gap> if IsBound(GAPInfo.PackagesInfo.qpa) and LoadPackage("qpa", false) = true then
>   kQ := ValueGlobal("PathAlgebra")(Rationals, ValueGlobal("Quiver")(4, ends));
> else
>   kQ := FreeAssociativeAlgebraWithOne(Rationals, 9);
>   paths := GeneratorsOfMonoid(UnderlyingMagma(kQ));
>   IsPathAlgebra := A -> IsIdenticalObj(A, kQ);
>   QuiverOfPathAlgebra := UnderlyingMagma;
>   VerticesOfQuiver := Q -> paths{[1 .. 4]};
>   ArrowsOfQuiver := Q -> paths{[5 .. 9]};
>   WalkOfPath := p -> paths{LetterRepAssocWord(p)};
>   SourceOfPath := p -> paths[ends[Position(paths, p) - 4][1]];
>   TargetOfPath := p -> paths[ends[Position(paths, p) - 4][2]];
> fi;
gap> x := List(ArrowsOfQuiver(QuiverOfPathAlgebra(kQ)), p -> One(kQ) * p);;
gap> LpgbGroebnerBasis(kQ, [x[1]*x[2] - 2*x[3]*x[4], x[4]*x[5]]) = [x[3]*x[4] - 1/2*x[1]*x[2], x[4]*x[5], x[1]*x[2]*x[5]];
true
gap> e := One(kQ) * VerticesOfQuiver(QuiverOfPathAlgebra(kQ))[4];;
gap> LpgbGroebnerBasis(kQ, [3*x[5]^2 - e]) = [x[5]^2 - 1/3*e];
true
gap> LpgbGroebnerBasis(kQ, [1]);
Error, lpgb: the relations must be a list of elements of the path algebra
