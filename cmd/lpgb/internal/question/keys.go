package question

import "slices"

// A Key is one of an answer. In its name, I stands for a number or a vertex. The meanings are written into docs/commands.md.
type Key struct{ Name, Meaning string }

// CommonKeys are those that any answer may have.
var CommonKeys = []Key{
	{"certainty", "`proved`, or `probable` if the answer rests on random numbers."},
	{"nonzero", "Polynomials in the parameters. The answer holds wherever none of them vanishes. It is `unknown` if they were not found."},
}

// VerifyKeys are those of the command verify, which is no row of the table.
var VerifyKeys = []Key{
	{"verified", "`yes`, `no` or `unknown`."},
	{"shown", "What the check has shown."},
	{"not-shown", "What it has left open."},
	{"fault", "After `no`, the line that is wrong, and why."},
}

// These are of the questions that print a result or a problem file, which also has the keys of its ring.
var (
	resultKeys = []Key{
		{"format", "The version of the layout."},
		{"degree", "The bound, or the last degree that a stopped run has finished."},
		{"status", "`complete`, `truncated` or `stopped`."},
		{"begun", "For a difference ideal with the key `symmetry`, how far a stopped run has come."},
		{"over", "The file has [a finite description](results.md#saved-structures) of this kind in place of the basis."},
		{"problem", "A fingerprint of the problem."},
		{"checksum", "A checksum of the result."},
		{"size", "The number of elements."},
		{"braiding", "The braiding, for a Nichols algebra."},
		{"relations", "The relations that are not yet part of the basis."},
		{"basis", "The elements, in ascending order."},
	}
	structureKeys = slices.Concat(resultKeys, []Key{
		{"acceptor", "The automaton that accepts the normal words."},
		{"transitions", "The automaton of the word differences."},
		{"differences", "The normal forms of the word differences."},
	})
	presentationKeys = slices.Concat(resultKeys, []Key{upTo})

	upTo        = Key{"relations-up-to", "The relations above this degree are missing."}
	problemKeys = []Key{{"degree", "The bound."}, {"relations", "The relations."}}
	basicKeys   = slices.Concat(problemKeys, []Key{{"basic", "`unknown`, in place of the file, if a limit is reached."}})
	dualKeys    = slices.Concat(problemKeys, []Key{{"dual", "`unknown`, in place of the file, if a limit is reached."}})
	minimalKeys = slices.Concat(problemKeys, []Key{upTo, {"minimal", "`unknown`, in place of the file, if a limit is reached."}})
)

// These are of the other questions.
var (
	reduceKeys  = []Key{{"normal-forms", "One for each polynomial. Without `--json` they are the only lines that are printed."}}
	memberKeys  = []Key{{"member", "`yes`, `no` or `unknown`."}}
	hilbertKeys = []Key{
		{"coefficients", "The dimension in each degree, from 0 on. Over Z, the ranks."},
		{"coefficients-at-most", "Upper bounds, if the coefficients are unknown."},
		{"series", "The Hilbert series as a rational function, if the whole basis is known."},
		{"terms", "With `--grading`, the first terms of the series."},
		{"degree", "With `--grading`, the length up to which those terms count the words."},
		{"torsion-I", "Over Z, the invariant factors in degree I, each as order:number."},
		{"torsion", "`unknown`, if a limit is reached before those are found."},
	}
	dimKeys = []Key{
		{"dimension", "The dimension as a vector space, or `infinite`. Over Z, the rank."},
		{"gk-dimension", "The Gelfand-Kirillov dimension, which is `infinite` for exponential growth."},
		{"dimension-at-most", "An upper bound, if the dimension is unknown."},
		{"gk-dimension-at-most", "An upper bound, if the growth is unknown."},
		{"cartan-I", "With `--cartan`, the number of normal paths from the vertex I to each vertex."},
		{"finitely-generated", "Over Z, whether the quotient is finitely generated as an abelian group."},
		{"torsion", "If it is, its invariant factors, each as order:number."},
		{"noetherian", "For a difference ideal, `yes` if the criterion of Gerdt and La Scala holds, and else `unknown`."},
		{"normal-variables", "For a difference ideal, the variables that are normal, or `infinite`."},
		{"normal-variables-at-most", "A list that includes those, if the basis is not complete."},
		{"dimension-polynomial", "For operators, the polynomial that counts the normal terms of order at most t."},
		{"holds-from", "The least t from which that polynomial is right."},
	}
	wordsKeys = []Key{
		{"words", "The normal words. Without `--json` they are the only lines that are printed."},
		{"graph", "With `--graph`, the lines for Graphviz."},
	}
	matricesKeys = []Key{
		{"dimension", "The size of the matrices."},
		{"side", "The side on which the letters act."},
		{"words", "The normal words, which number the rows and the columns."},
		{"matrices", "One for each letter and each vertex. Without `--json`, each follows a line such as `matrix x:`."},
	}
	bettiKeys = []Key{
		{"betti-I", "The generators of term I, each as degree:number. Without a grading, only their number."},
		{"global-dimension", "A number, `infinite` or `unknown`."},
		{"projective-dimension", "The same, for a module."},
		{"degree", "The degree up to which the numbers are right, or `none` if they are in all degrees."},
		{"koszul", "`yes`, `no` or `unknown`."},
	}
	centreKeys = []Key{
		{"dimension", "The dimension of the whole centre."},
		{"coefficients", "With a bound, how many central elements each degree adds."},
		{"basis", "A basis of the centre, or of its part up to the bound."},
	}
	radicalKeys = []Key{
		{"dimension", "The dimension of the radical J."},
		{"layers", "The dimensions of A/J, J/J^2, and so on."},
		{"semisimple", "`yes` if J is 0, and else `no`."},
		{"basis", "A basis of J."},
	}
	simplesKeys = []Key{
		{"simples", "The dimensions of the simple modules, in ascending order."},
		{"blocks", "The number of blocks."},
		{"cartan-I", "How often each simple module is a composition factor of the projective cover of module I."},
		{"ext-I", "The dimension of Ext^1 from module I to each simple module."},
		{"factors", "For a module, its composition factors, each as dimension:number."},
	}
	hochschildKeys = []Key{
		{"cohomology", "The dimensions of the Hochschild cohomology, from degree 0 on."},
		{"homology", "Those of the Hochschild homology."},
	}
	homologyKeys = []Key{
		{"homology", "The dimensions from degree 0 on. Over Z, the ranks."},
		{"torsion-I", "Over Z, the invariant factors in degree I, each as order:number."},
		{"at", "The letters that do not act as 0, with their values."},
	}
)
