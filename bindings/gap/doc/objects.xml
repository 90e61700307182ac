<Chapter Label="input"><Heading>What is taken</Heading>

<Section Label="objects"><Heading>Objects</Heading>
The first argument of a question is one of these.
<List>
<Mark>Groups, monoids and semigroups</Mark>
<Item>They are free or finitely presented. A finite group may also be given by permutations, by matrices or as a pc group; &GAP; then finds a presentation on its generators.</Item>
<Mark>Algebras</Mark>
<Item>A free associative algebra, with or without a 1. The <C>GroupRing</C> or <C>FreeMagmaRing</C> of any object above. A quotient <C>A / relations</C> of any of these.</Item>
<Mark>Path algebras</Mark>
<Item>Those of <Package>QPA</Package>, with its default ordering, and their quotients.</Item>
<Mark>Modules, and <Package>GBNP</Package>'s lists</Mark>
<Item><Ref Func="LpgbQuotient"/> makes an object of them.</Item>
</List>
Anything else is refused at once. For a Lie algebra, present its enveloping algebra. For an ideal, give the quotient.
For a subgroup of a presented group, give the image of <C>IsomorphismFpGroup</C>.
<P/>
The generators are the letters. Words are ordered by length and then from the left, and the last letter is the largest. In a group, each inverse comes just after its letter.
A word is <E>normal</E> if it is no combination of smaller words. In a group, a monoid or a semigroup, that is the least word for its element.
<Example><![CDATA[
gap> F := FreeSemigroup("a");;
gap> LpgbNormalWords(F / [[F.1^5, F.1^2]]);
[ a, a^2, a^3, a^4 ]
]]></Example>
&GAP; sorts the terms of each element of a group ring, and for that it compares elements of the group by its own methods.
In an infinite presented group these may not end. Then take the ring of the free group, and divide it by the relations.

<ManSection>
<Func Name="LpgbQuotient" Arg="A, relations"/>
<Func Name="LpgbQuotient" Arg="letters, polys[, rank]" Label="for lists"/>
<Filt Name="IsLpgbQuotient" Arg="object" Type="Category"/>
<Description>
The first form stands for the algebra <A>A</A> modulo some of its elements. Nothing is computed, so it also serves where <C>A / relations</C> does not:
over the integers, or in <Package>QPA</Package> if the basis is infinite. Questions take and return elements of <A>A</A>.
<P/>
A relation may also be a list of <M>n</M> elements of <A>A</A>. The object is then a right module with <M>n</M> generators, over the quotient by the other relations.
Its elements are such lists, and its first generator is the largest.
<Example><![CDATA[
gap> F := FreeAssociativeAlgebraWithOne(Rationals, "x", "y");; x := F.1;; y := F.2;;
gap> M := LpgbQuotient(F, [y*x - x*y, [x^2], [y - x]]);
<quotient of a module of rank 1 over an algebra on 2 letters>
gap> LpgbNormalWords(M);
[ [ (1)*<identity ...> ], [ (1)*x ] ]
]]></Example>
The second form takes polynomials as <Package>GBNP</Package> writes them (see <Ref Func="LpgbGrobner"/>), and so do the questions about it.
The lists do not say how many letters there are, so that number comes first. The <A>rank</A> of a module is by default the last generator that occurs.
<Example><![CDATA[
gap> LpgbHilbertFunction(LpgbQuotient(2, [ [[[2,2]], [1]] ]), 6);
[ 1, 2, 3, 5, 8, 13, 21 ]
]]></Example>
</Description>
</ManSection>
</Section>

<Section Label="coefficients"><Heading>Coefficients</Heading>
The field is taken from the coefficients of the relations and of the question, as in <Package>GBNP</Package>.
So <C>E(3)</C> may occur in an algebra that was declared over the rationals, and integers may stand beside <C>Z(4)</C>. These are taken:
<List>
<Item>rationals and cyclotomic numbers;</Item>
<Item>elements of finite fields, of a characteristic below <M>2^{63}</M>;</Item>
<Item>elements of an <C>AlgebraicExtension</C> of the rationals or of a prime field;</Item>
<Item>rational functions over any of these, in any number of indeterminates. Declare the algebra over a <C>FunctionField</C>, and not over a <C>PolynomialRing</C>.</Item>
</List>
<Example><![CDATA[
gap> K := AlgebraicExtension(Rationals, Indeterminate(Rationals)^3 - 2, "r");;
gap> F := FreeAssociativeAlgebraWithOne(K, "x");;
gap> LpgbReducedForm(F / [F.1^2 - RootOfDefiningPolynomial(K) * F.1], F.1^4);
(!2)*x
]]></Example>
An algebra that is declared over <C>Integers</C> or <C>Integers mod n</C> stays there. Over the integers, sizes and series count ranks.
Modulo a number that is no prime they are refused. In both cases <Ref Func="LpgbAsk"/> gives the torsion, and the questions that need a field are refused.
</Section>

<Section Label="options"><Heading>Options and unknown answers</Heading>
Each question takes a record as a last argument, with any of these components.
<List>
<Mark><C>degree</C></Mark><Item>The bound on the degree, or <C>infinity</C>, which is the default.</Item>
<Mark><C>timeout</C></Mark><Item>A number of seconds, such as <C>60</C>, <C>1/2</C> or <C>0.5</C>, or <C>infinity</C>, which is the default.</Item>
<Mark><C>prove</C></Mark><Item>If it is <K>true</K>, no random choice is relied on. Otherwise a large run may be wrong with a chance below <M>2^{-40}</M>.</Item>
<Mark><C>seed</C></Mark><Item>An integer that fixes the random choices.</Item>
<Mark><C>weights</C></Mark><Item>A positive integer for each letter, or each arrow. The weight of a word then replaces its length, in the order and in the degree.
The functions of Chapter <Ref Chap="bases"/> keep their order.</Item>
</List>
A question may have no end, since the word problem has none in general. Ctrl-C stops the wait, and the next question cancels the call; the object keeps what was done.
An answer that is unknown is <K>fail</K>.

<ManSection>
<Func Name="LpgbLimit" Arg=""/>
<Description>
The name of the limit that stopped the last question, or <K>fail</K> if none did.
It is <C>"time"</C>, <C>"memory"</C>, <C>"degree"</C>, <C>"cancelled"</C>, <C>"size"</C> for a fixed limit of the command, or <C>"endless"</C> for a run that would not end.
</Description>
</ManSection>

<ManSection>
<Func Name="LpgbGrounds" Arg=""/>
<Description>
A record of what the last answer rests on, or <K>fail</K> if it states nothing. The component <C>proved</C> is <K>false</K> if it rests on random choices.
Over rational functions, the answer also holds at all values for which no polynomial in the list <C>nonzero</C> vanishes. That is <K>fail</K> if the exceptions were not found.
<Example><![CDATA[
gap> K := FunctionField(Rationals, ["q"]);; q := IndeterminatesOfFunctionField(K)[1];;
gap> F := FreeAssociativeAlgebraWithOne(K, 1);;
gap> LpgbRadical(F / [(F.1 - q * One(F)) * (F.1 + One(F))]);
[  ]
gap> LpgbGrounds();
rec( nonzero := [ q+1 ], proved := true )
]]></Example>
</Description>
</ManSection>

<ManSection>
<InfoClass Name="InfoLpgb"/>
<Description>
Level 1, the default, says why an answer is <K>fail</K>, and that a basis is truncated. Level 2 says whether each answer is proved, and level 3 shows progress.
</Description>
</ManSection>
</Section>
</Chapter>
