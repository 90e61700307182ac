<Chapter Label="questions"><Heading>Questions</Heading>

<Section Label="words"><Heading>Sizes and normal forms</Heading>

<ManSection>
<Func Name="LpgbSize" Arg="object[, options]"/>
<Description>
The order of a group, a monoid or a semigroup, or the dimension of an algebra or a module. It may be <C>infinity</C>.
<Example><![CDATA[
gap> F := FreeGroup("a", "b");; a := F.1;; b := F.2;;
gap> LpgbSize(F / [a^2, b^3, (a*b)^7, Comm(a, b)^4]);
168
]]></Example>
</Description>
</ManSection>

<ManSection>
<Func Name="LpgbGrowthFunction" Arg="object[, options]"/>
<Func Name="LpgbHilbertFunction" Arg="object, degree[, options]"/>
<Description>
Both count the normal words by their degree. The first returns the series as a rational function in <C>Indeterminate(Rationals, 1)</C>.
The second returns its coefficients from 0 to <A>degree</A>. For homogeneous relations it needs only the basis up to that degree.
<Example><![CDATA[
gap> LpgbHilbertFunction(F / [Comm(a, b)], 4);
[ 1, 4, 8, 12, 16 ]
]]></Example>
</Description>
</ManSection>

<ManSection>
<Func Name="LpgbReducedForm" Arg="object, element[, options]"/>
<Description>
The normal form of an element, or of each in a list. The element may lie in the object or in the free object behind it, and the answer lies in the same one.
<Example><![CDATA[
gap> LpgbReducedForm(F / [Comm(a, b)], [b*a*b, Comm(a^2, b)]);
[ a*b^2, <identity ...> ]
]]></Example>
</Description>
</ManSection>

<ManSection>
<Func Name="LpgbNormalWords" Arg="object[, options]"/>
<Func Name="LpgbMatrices" Arg="object[, options]"/>
<Description>
The first lists the normal words in ascending order, as elements of the object. If there are infinitely many, give the option <C>degree</C>.
<P/>
The second needs a finite size, and returns a matrix for each generator. Row <M>i</M> has the product of normal word <M>i</M> with that generator on its right.
For a path algebra the matrices of the vertices come first, and then those of the arrows.
<Example><![CDATA[
gap> F := FreeAssociativeAlgebraWithOne(Rationals, "i");;
gap> LpgbMatrices(F / [F.1^2 + One(F)]);
[ [ [ 0, 1 ], [ -1, 0 ] ] ]
]]></Example>
</Description>
</ManSection>
</Section>

<Section Label="structure"><Heading>Structure</Heading>
These questions need an object with a 1.

<ManSection>
<Func Name="LpgbCentre" Arg="algebra[, options]"/>
<Func Name="LpgbRadical" Arg="algebra[, options]"/>
<Description>
A list of elements that is a basis of the centre, or of the Jacobson radical, of an algebra of finite dimension.
With the option <C>degree</C>, <C>LpgbCentre</C> takes any algebra, and gives the central elements up to that degree.
<Example><![CDATA[
gap> kG := GroupRing(GF(2), SymmetricGroup(4));;
gap> [Length(LpgbCentre(kG)), Length(LpgbRadical(kG))];
[ 5, 19 ]
]]></Example>
</Description>
</ManSection>

<ManSection>
<Func Name="LpgbSimples" Arg="object[, options]"/>
<Description>
The simple modules over the algebraic closure, for an algebra of finite dimension. A group or a monoid stands for its algebra over the rationals.
The record has their <C>dimensions</C>, and the places in that list that belong to each of the <C>blocks</C>.
Row <M>i</M> of <C>cartan</C> has the composition factors of the projective cover of the <M>i</M>-th, and row <M>i</M> of <C>ext</C> the dimensions of <M>Ext^1</M> from it.
For a module the record has only <C>factors</C>: pairs of a dimension and the number of composition factors that have it.
<Example><![CDATA[
gap> LpgbSimples(kG);
rec( blocks := [ [ 1, 2 ] ], cartan := [ [ 4, 2 ], [ 2, 3 ] ],
  dimensions := [ 1, 2 ], ext := [ [ 1, 1 ], [ 1, 1 ] ] )
]]></Example>
</Description>
</ManSection>

<ManSection>
<Func Name="LpgbBasicAlgebra" Arg="algebra[, options]"/>
<Description>
The basic algebra of an algebra of finite dimension over a finite field, as a quotient of a path algebra. <Package>QPA</Package> must be loaded.
Its field has the coefficients of the relations, and is extended until the simple modules are split.
If that extends a field that is not prime, the answer is right up to an automorphism of the field.
Without <Package>QPA</Package>, <C>LpgbAsk(algebra, "basic", rec(saved := true)).text</C> is a problem file for the command.
</Description>
</ManSection>

<ManSection>
<Func Name="LpgbBettiNumbers" Arg="object, length[, options]"/>
<Description>
The ranks of the terms from 0 to <A>length</A> in the minimal resolution of a module, or for an algebra in that of its field.
For a path algebra that is the sum of the simple modules at the vertices.
The relations must be homogeneous, or the algebra local and of finite dimension, or the ideal admissible. With the option <C>degree</C>, only generators up to that degree are counted.
<Example><![CDATA[
gap> F := FreeAssociativeAlgebraWithOne(Rationals, "x", "y");; x := F.1;; y := F.2;;
gap> A := F / [x^2, y^2, y*x + x*y];;
gap> LpgbBettiNumbers(A, 4);
[ 1, 2, 3, 4, 5 ]
]]></Example>
</Description>
</ManSection>

<ManSection>
<Func Name="LpgbHomology" Arg="object, length[, options]"/>
<Description>
The homology in the degrees from 0 to <A>length</A>. Over a field, each degree has its dimension.
For a group, a monoid or a ring over the integers, it has its invariant factors, with a 0 for each copy of the integers.
<P/>
The generators of these, and of the ring of a group or of a presented monoid, act on the trivial module as 1.
Those of other algebras act as 0 if the relations allow that, and else as 1. <Ref Func="LpgbAsk"/> takes other values.
<Example><![CDATA[
gap> LpgbHomology(QuaternionGroup(8), 3);
[ [ 0 ], [ 2, 2 ], [  ], [ 8 ] ]
]]></Example>
</Description>
</ManSection>

<ManSection>
<Func Name="LpgbQuadraticDual" Arg="algebra[, options]"/>
<Description>
The quadratic dual, as a quotient of the same free algebra, in which the words of two letters are orthonormal.
The dual of a path algebra, or of a value of <Ref Func="LpgbQuotient"/>, is such a value.
<Example><![CDATA[
gap> RelatorsOfFpAlgebra(LpgbQuadraticDual(A));
[ (-1)*x*y+(1)*y*x ]
]]></Example>
</Description>
</ManSection>

<ManSection>
<Func Name="LpgbMinimalPresentation" Arg="algebra[, options]"/>
<Description>
The same graded algebra, by relations of which none follows from the others.
<Example><![CDATA[
gap> Length(RelatorsOfFpAlgebra(LpgbMinimalPresentation(F / [x*y - y*x, x^2, x*y*x])));
2
]]></Example>
</Description>
</ManSection>
</Section>

<Section Label="ask"><Heading>Any other question</Heading>

<ManSection>
<Func Name="LpgbAsk" Arg="object, question[, options]"/>
<Description>
It asks any question of the command by its name, such as <C>"hochschild"</C>, <C>"member"</C>, <C>"kernel"</C>, <C>"syzygies"</C> or <C>"convert"</C>.
The options may also have the parameters of that question, which the page <F>docs/protocol.md</F> of the command lists.
<P/>
The answer is a record with the keys that the command prints, with an underscore for each hyphen. Numbers are integers, <C>yes</C> and <C>no</C> are <K>true</K> and <K>false</K>,
<C>infinite</C> is <C>infinity</C>, <C>unknown</C> is <K>fail</K>, and <C>2:3</C> is a pair. The rows of <C>cartan</C> and <C>ext</C> form a matrix. <Ref Func="LpgbGrounds"/> has the key <C>nonzero</C>.
<Example><![CDATA[
gap> LpgbAsk(F / [y*x - x*y], "dim").gk_dimension;
2
gap> LpgbAsk(A, "radical").layers;
[ 1, 2, 1 ]
gap> LpgbAsk(F / [x*y - One(F), y*x - One(F)], "homology", rec(length := 2, at := "x1 = 2, x2 = 1/2")).homology;
[ 1, 1, 0 ]
]]></Example>
The parameters <C>polynomial</C> and <C>polynomials</C> take elements, and polynomials in an answer are elements too.
Those of <C>"kernel"</C> and <C>"syzygies"</C> have letters of their own, and come as <Package>GBNP</Package>'s lists, with the terms in the order of the command.
So do the bases of a group, a monoid or its ring, in which <M>-i</M> is the inverse of letter <M>i</M>.
In text, letter <M>i</M> is called <C>xi</C>, vertex <M>i</M> is <C>e_i</C>, and generator <M>i</M> of a module is <C>vi</C>.
</Description>
</ManSection>
</Section>
</Chapter>
