<Chapter Label="bases"><Heading>Gröbner bases</Heading>

These functions return the reduced basis: monic and ascending, in the order of <Package>GBNP</Package> and <Package>QPA</Package>.
If the basis turns out to be infinite, they return <K>fail</K>. With the option <C>degree</C> they return what the overlaps up to that degree give.
For homogeneous relations, those are the elements of the basis up to that degree.
The option <C>weights</C> measures that degree and leaves the order alone, as in <Package>GBNP</Package>. The relations must be homogeneous for the weights.

<Section Label="elements"><Heading>Of elements</Heading>

<ManSection>
<Func Name="LpgbGroebnerBasis" Arg="A[, relations][, options]"/>
<Description>
The basis of the ideal of some <A>relations</A> in a free algebra or a path algebra. If <A>A</A> is a quotient of one, its own relations count too.
The basis lies in the free algebra or the path algebra. For a module it also has lists of elements.
<Example><![CDATA[
gap> F := FreeAssociativeAlgebraWithOne(Rationals, "x", "y");; x := F.1;; y := F.2;;
gap> LpgbGroebnerBasis(F, [y*x - x, x*y]);
[ (1)*x^2, (1)*x*y, (-1)*x+(1)*y*x ]
]]></Example>
The relations may also come first, as they do in <Package>QPA</Package>. So after <C>kQ := PathAlgebra(k, Q, LpgbGroebnerBasis)</C>, each <C>kQ / relations</C> uses lpgb.
In that form, as in <Package>QPA</Package>, no relation may have a vertex as a term.
</Description>
</ManSection>
</Section>

<Section Label="lists"><Heading>Of GBNP's lists</Heading>

<ManSection>
<Func Name="LpgbGrobner" Arg="polys[, options]"/>
<Func Name="LpgbGrobnerTrunc" Arg="polys, degree, weights[, options]"/>
<Description>
They stand for <C>SGrobner</C> and <C>SGrobnerTrunc</C>. A polynomial is a list of words and a list of their coefficients, and a word is a list of positive integers.
<Example><![CDATA[
gap> LpgbGrobnerTrunc([ [[[1,1], [2,2,2]], [1, -1]] ], 8, [3, 2]);
#I  the basis is truncated at degree 8
[ [ [ [ 2, 1, 1 ], [ 1, 1, 2 ] ], [ 1, -1 ] ],
  [ [ [ 2, 2, 2 ], [ 1, 1 ] ], [ 1, -1 ] ] ]
]]></Example>
</Description>
</ManSection>

<ManSection>
<Func Name="LpgbGrobnerModule" Arg="vectors, polys[, options]"/>
<Description>
It stands for <C>SGrobnerModule</C>. In <A>vectors</A> each word begins with <M>-i</M>, for generator <M>i</M> of a right module. If none does, there is one generator.
The record has the basis of the module as <C>p</C>, that of the algebra as <C>ts</C>, and the last generator that occurs as <C>pg</C>.
<Example><![CDATA[
gap> LpgbGrobnerModule([ [[[-1,1], [-2]], [1, -1]] ], [ [[[1,1]], [1]] ]).p;
[ [ [ [ -2, 1 ] ], [ 1 ] ], [ [ [ -1, 1 ], [ -2 ] ], [ 1, -1 ] ] ]
]]></Example>
</Description>
</ManSection>
</Section>
</Chapter>
