package question

import (
	"context"

	"github.com/spf13/pflag"

	"github.com/lpgb/lpgb/engine"
	"github.com/lpgb/lpgb/engine/problem"
	"github.com/lpgb/lpgb/format"
	"github.com/lpgb/lpgb/internal/must"
)

// Table returns all questions. To add one, add a row.
func Table() []*Question {
	return []*Question{{
		Name: "gb", Short: "Compute the reduced Gröbner basis",
		Long: `Compute the reduced Gröbner basis of a problem, or carry on from a saved result. Without a bound it runs until the
basis is complete, or until it is stopped. If the basis turns out to be infinite, it stops.
With --timeout it goes on until that time is up.`,
		Example: `  lpgb gb braid3.alg --degree 11
  lpgb gb braid3.alg --degree 18 --checkpoint run.ckpt --output basis.alg`,
		Keys: resultKeys, Form: Result, Exports: true, Report: "about the result", Certifies: "each element",
		Ask: gb,
		certify: func(ctx context.Context, c *Call, a *problem.Answer) (format.Document, error) {
			return c.Given.CertifyBasis(ctx, a.Result)
		},
	}, {
		Name: "automatic", Short: "Find the automatic structure of a group, and save it",
		Long: `Print the shortlex automatic structure of a group, as a result that every command takes and verify checks.
A Coxeter group needs only its relations. If a finite basis is found first, that is printed instead.`,
		Example: "  lpgb example weeks | lpgb automatic - --output weeks.aut",
		Keys:    structureKeys, Form: Result, Report: "with a plot of the growth",
		Ask: automatic,
	}, {
		Name: "enumerate", Short: "Find a module of finite dimension without the basis of its algebra, and save it",
		Long: `Print the basis of a module alone, as a result that every command takes and verify checks.
If the file has no module, it prints the basis of the algebra. If the whole basis, or a finite description of it, is found first, it prints that.`,
		Example: "  lpgb example induced cubic5 1,2,3 | lpgb enumerate - --output module.alg",
		Keys:    structureKeys, Form: Result, Report: "about the result",
		Ask: enumerate,
	}, {
		Name: "reduce", Operands: Many, Short: "Print normal forms",
		Long: "Print one normal form a line, or unknown where a truncated basis does not determine it.",
		Example: `  lpgb reduce weyl.alg "d^2*x^2" "[d, x]"
  lpgb reduce weyl.alg --input words.txt
  lpgb reduce nichols.alg "x*y*x" --derive x`,
		Params: func(f *pflag.FlagSet) {
			f.String("derive", "", "in a Nichols algebra, first apply the skew derivations by these `LETTERS` in turn, such as x,y")
		},
		Keys: reduceKeys, Form: Elements,
		Ask: func(ctx context.Context, c *Call) (*problem.Answer, error) {
			if c.Flags.Changed("derive") {
				return c.Known.Derive(ctx, must.Get(c.Flags.GetString("derive")), c.Polynomials, c.Options)
			}
			return c.Known.Reduce(ctx, c.Polynomials, c.Options)
		},
	}, {
		Name: "member", Operands: One, Short: "Say whether a polynomial lies in the ideal",
		Long:    "Say yes (exit 0), no (exit 1) or unknown (exit 3). It computes only as far as the answer needs.",
		Example: `  lpgb member pseudo-inverse.alg "b - c" --certificate proof.txt`,
		Keys:    memberKeys, Headline: "member", Certifies: "the polynomial",
		Ask: func(ctx context.Context, c *Call) (*problem.Answer, error) {
			return c.Known.Member(ctx, c.Polynomials[0], c.Options)
		},
		certify: func(ctx context.Context, c *Call, _ *problem.Answer) (format.Document, error) {
			return c.Given.Certify(ctx, c.Polynomials[0])
		},
	}, {
		Name: "hilbert", Short: "Print the Hilbert function, and the series if the basis is complete",
		Long: `Print the Hilbert function, and the series if the basis is complete. In a difference or an
equivariant ring, --degree bounds the indices of the variables that are counted.`,
		Example: "  lpgb example fomin-kirillov 4 | lpgb hilbert -",
		Params: func(f *pflag.FlagSet) {
			f.String("grading", "", "count by the `DEGREES` of the letters, such as \"x = s, y = s*t\"")
		},
		Keys: hilbertKeys, Headline: "coefficients",
		Ask: func(ctx context.Context, c *Call) (*problem.Answer, error) {
			if c.Flags.Changed("grading") {
				return c.Known.GradedHilbert(ctx, must.Get(c.Flags.GetString("grading")), c.Options)
			}
			return c.Known.Hilbert(ctx, c.Options)
		},
	}, {
		Name: "dim", Short: "Print the dimension and the growth of the quotient",
		Long: `Print the dimension and the Gelfand-Kirillov dimension. For a difference ideal, apply the
Noetherianity criterion too. For operators, print the dimension polynomial.`,
		Example:  "  lpgb example coxeter E8 | lpgb dim -",
		Params:   func(f *pflag.FlagSet) { f.Bool("cartan", false, "print the Cartan matrix of a path algebra too") },
		Keys:     dimKeys,
		Headline: "dimension",
		Ask:      either("cartan", (*problem.Problem).Cartan, (*problem.Problem).Dimension),
	}, {
		Name: "words", Short: "List the normal words, in ascending order",
		Example: `  lpgb example coxeter A2 | lpgb words -
  lpgb words problem.alg --graph | dot -Tsvg > words.svg`,
		Params: func(f *pflag.FlagSet) { f.Bool("graph", false, "write the graph of normal words for Graphviz") },
		Keys:   wordsKeys, Form: Elements,
		Ask: either("graph", (*problem.Problem).WordGraph, (*problem.Problem).Words),
	}, {
		Name: "matrices", Short: "Print the matrix of each letter on the normal words",
		Long: `Print the action of each letter on an algebra or a module of finite dimension. The matrices multiply as the
letters do: on the right, row i is word i times the letter, and on the left, column i is the letter times word i.`,
		Example: "  lpgb example coxeter A2 | lpgb matrices - --to gap > s3.g",
		Keys:    matricesKeys, Headline: "dimension", Form: Elements,
		Ask: plain((*problem.Problem).Matrices),
	}, {
		Name: "betti", Short: "Print the graded Betti numbers of the module, or of the ground field",
		Long: `Print the generators of each term of the minimal resolution, as degree:number, and the global or
projective dimension where that is shown. Relations that are not homogeneous need a local algebra of finite
dimension, or an admissible ideal, and give ranks without degrees.`,
		Example: "  lpgb example fomin-kirillov 4 | lpgb betti - --length 4 --degree 6",
		Params:  func(f *pflag.FlagSet) { f.Int("length", 5, "resolve up to term `L`") },
		Keys:    bettiKeys, Report: "with a chart of the numbers",
		Ask: func(ctx context.Context, c *Call) (*problem.Answer, error) {
			return c.Known.Betti(ctx, must.Get(c.Flags.GetInt("length")), c.Options)
		},
	}, {
		Name: "centre", Aliases: []string{"center"}, Short: "Print a basis of the centre",
		Long: `Print a basis of the centre of an algebra of finite dimension.
With --degree, print the central elements of any algebra up to that degree.`,
		Example: "  lpgb example gl 2 | lpgb centre - --degree 2",
		Keys:    centreKeys, Headline: "dimension", Form: Elements,
		Ask: plain((*problem.Problem).Centre),
	}, {
		Name: "radical", Short: "Print the Jacobson radical and its layers",
		Example: "  lpgb example coxeter A3 | lpgb radical - --field 2",
		Keys:    radicalKeys, Headline: "dimension", Form: Elements,
		Ask: plain((*problem.Problem).Radical),
	}, {
		Name: "simples", Short: "Print the simple modules, the blocks, the Cartan matrix and the quiver",
		Long: `Print the dimensions of the simple modules of an algebra of finite dimension, over the algebraic closure. Row i of cartan
has the composition factors of the projective cover of the i-th, and row i of ext has the dimensions of Ext^1 from it.
For a module, print the composition factors as dimension:number.`,
		Example: "  lpgb example coxeter A3 | lpgb simples - --field 2",
		Keys:    simplesKeys, Headline: "simples", Report: "with a drawing of the quiver",
		Ask: plain((*problem.Problem).Simples),
	}, {
		Name: "basic", Short: "Print the basic algebra, as a problem file",
		Long: `Print the basic algebra of an algebra of finite dimension over a finite field, as a quiver with admissible relations.
The field is extended until the simple modules are split.`,
		Example: "  lpgb example coxeter A3 | lpgb basic - --field 2 | lpgb betti - --length 4",
		Keys:    basicKeys, Headline: "basic", Form: Result,
		Ask: plain((*problem.Problem).Basic),
	}, {
		Name: "hochschild", Short: "Print the dimensions of the Hochschild cohomology and homology",
		Example: "  lpgb example coxeter A3 | lpgb hochschild - --field 2 --length 4",
		Params:  func(f *pflag.FlagSet) { f.Int("length", 3, "go up to degree `L`") },
		Keys:    hochschildKeys, Headline: "cohomology",
		Ask: func(ctx context.Context, c *Call) (*problem.Answer, error) {
			return c.Known.Hochschild(ctx, must.Get(c.Flags.GetInt("length")), c.Options)
		},
	}, {
		Name: "homology", Short: "Print the homology of an augmented algebra, a group or a module",
		Long: `Print the dimensions of Tor_i(k, k), or for a module of Tor_i(k, M). Over Z these are ranks, and the torsion follows.
The letters act on k as 0 if the relations allow that, and else as 1. It needs a finite basis in some order.`,
		Example: `  lpgb example coxeter A4 | lpgb homology - --field Z --length 4
  lpgb homology quantum.alg --at "g = 1"`,
		Params: func(f *pflag.FlagSet) {
			f.Int("length", 3, "go up to degree `L`")
			f.String("at", "", "let the letters act on k by these `VALUES`, such as \"g = 1\", and the others as 0")
		},
		Keys: homologyKeys, Headline: "homology",
		Ask: func(ctx context.Context, c *Call) (*problem.Answer, error) {
			return c.Known.Homology(ctx, must.Get(c.Flags.GetInt("length")), must.Get(c.Flags.GetString("at")), c.Options)
		},
	}, {
		Name: "dual", Short: "Print the quadratic dual, as a problem file",
		Example: "  lpgb example fomin-kirillov 4 | lpgb dual - | lpgb hilbert - --degree 4",
		Keys:    dualKeys, Headline: "dual", Form: Result,
		Ask: func(ctx context.Context, c *Call) (*problem.Answer, error) { return c.Given.Dual(ctx, c.Options) },
	}, {
		Name: "minimal", Short: "Print a minimal set of relations, as a problem file",
		Long: `Print relations of a Nichols algebra, or of any homogeneous ideal, of which none follows from the others.
With --degree the file says if there may be more above that.`,
		Example: "  lpgb example nichols affine-5-2 | lpgb minimal -",
		Keys:    minimalKeys, Headline: "minimal", Form: Result,
		Ask: plain((*problem.Problem).Minimal),
	}, {
		Name: "kernel", Operands: Named, Short: "Present the subalgebra that some elements generate",
		Long:    "Print the basis of the relations between some elements, as a result. Each NAME becomes a letter, whose weight is the degree of its POLY.",
		Example: `  lpgb kernel plane.alg "u = x^2" "v = x*y" "w = y^2" --degree 8`,
		Keys:    presentationKeys, Headline: "status", Form: Result,
		Ask: func(ctx context.Context, c *Call) (*problem.Answer, error) {
			return c.Known.Kernel(ctx, c.Names, c.Polynomials, c.Options)
		},
	}, {
		Name: "syzygies", Short: "Present the submodule that the relations of a module generate",
		Long:    "Print the relations between the relations of a module, as a result. Its generator number i stands for relation i of the module.",
		Example: "  lpgb syzygies module.alg | lpgb hilbert -",
		Keys:    presentationKeys, Headline: "status", Form: Result,
		Ask: func(ctx context.Context, c *Call) (*problem.Answer, error) {
			return c.Given.Syzygies(ctx, c.Options) // the relations are those that were given, and not the basis
		},
	}}
}

// A method of a problem is a question without parameters.
type method func(*problem.Problem, context.Context, engine.Options) (*problem.Answer, error)

func plain(m method) func(context.Context, *Call) (*problem.Answer, error) {
	return func(ctx context.Context, c *Call) (*problem.Answer, error) { return m(c.Known, ctx, c.Options) }
}

// either lets a flag choose between two methods.
func either(flag string, with, without method) func(context.Context, *Call) (*problem.Answer, error) {
	return func(ctx context.Context, c *Call) (*problem.Answer, error) {
		if must.Get(c.Flags.GetBool(flag)) {
			return with(c.Known, ctx, c.Options)
		}
		return without(c.Known, ctx, c.Options)
	}
}

func gb(ctx context.Context, c *Call) (*problem.Answer, error) {
	c.Options.Goal = engine.FiniteBasis
	var last *problem.Result
	for r, err := range c.Known.Degrees(ctx, c.Options) {
		if err != nil {
			return nil, err
		}
		if last = r; c.OnDegree != nil {
			c.OnDegree(r)
		}
	}
	return Basis(last), nil
}

func automatic(ctx context.Context, c *Call) (*problem.Answer, error) {
	return structure(ctx, c, engine.Automaton, "no structure was found")
}

func enumerate(ctx context.Context, c *Call) (*problem.Answer, error) {
	return structure(ctx, c, engine.AnyStructure, "the enumeration has not ended")
}

// structure runs towards a goal. If that is not reached, a note says so in these words.
func structure(ctx context.Context, c *Call, goal engine.Goal, missing string) (*problem.Answer, error) {
	c.Options.Goal = goal
	r, err := c.Known.Run(ctx, c.Options)
	if err != nil {
		return nil, err
	}
	a := Basis(r)
	if r.Status() == engine.Truncated {
		a.Verdict, a.Limit = engine.Unknown, &engine.LimitError{Cause: engine.ErrBound, Degree: r.Degree()}
		a.Notes = []string{"the basis is truncated at degree " + r.Degree().String() + "; try a higher --degree, or --degree none"}
	}
	if a.Verdict == engine.Unknown {
		a.Notes = append(a.Notes, missing+"; this is the basis so far")
	}
	return a, nil
}
