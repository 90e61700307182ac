package engine

import (
	"cmp"
	"context"
	"math/big"

	"github.com/lpgb/lpgb/engine/internal/coef"
	"github.com/lpgb/lpgb/engine/internal/solve"
	"github.com/lpgb/lpgb/free"
	"github.com/lpgb/lpgb/free/quotient"
	"github.com/lpgb/lpgb/internal/list"
	"github.com/lpgb/lpgb/letterplace"
	"github.com/lpgb/lpgb/skew/ore"
)

// A Growth is the size of a quotient. It is that of the algebra or the module, and does not depend on the order.
type Growth struct {
	// Finite says whether the dimension is finite. Dimension is nil unless it is known.
	Finite    Answer
	Dimension *big.Int
	// Polynomial says whether the growth is polynomial. If it is known to be, GK is the Gelfand-Kirillov dimension.
	Polynomial Answer
	GK         int
	// These are upper bounds on what is not known. They are nil and -1 if there are none.
	DimensionAtMost *big.Int
	GKAtMost        int
	// Paths is the Cartan matrix of [Cartan]. Row i counts the normal paths from vertex i to each vertex.
	Paths [][]*big.Int

	// Over Z all the above is about the rank. FinitelyGenerated says whether the quotient is so as an abelian group, and if it is, it has this Torsion.
	FinitelyGenerated Answer
	Torsion           Torsion

	// DimensionPolynomial is that of a module over operators. It is nil if it is not known.
	DimensionPolynomial *ore.Dimension
	// For a difference ideal, Noetherian is Yes if the NormalVariables are known to be finitely many, and else Unknown. With a *LimitError,
	// some of them may not be normal. Without one, Unknown means that they are infinitely many. GK is then the Krull dimension.
	Noetherian      Answer
	NormalVariables []letterplace.Monomial
}

// A Size is the answer of [Dimension] and [Cartan].
type Size[M, E any] struct {
	Growth
	Grounds[M, E]
}

// Dimension returns the dimension and the Gelfand-Kirillov dimension of the quotient. Once the dimension is known to be infinite,
// a run without a bound looks for a finite basis for some seconds more, and then gives up with ErrEndless.
//
// To a difference ideal it applies Gerdt and La Scala's criterion for a Noetherian quotient, which is sufficient but not necessary.
// It takes no skew ring, and no ideal under Inc(N).
func Dimension[M, E any](ctx context.Context, r *Result[M, E], opts Options) (*Size[M, E], error) {
	g := Growth{GKAtMost: -1}
	grounds, err := ask(ctx, r, opts, func(q *question[M]) error {
		switch q := any(q).(type) {
		case *wordQuestion:
			if mayHaveTorsion(q.known) {
				return findGrowthOverIntegers(&g, q)
			}
			return findGrowth(&g, q, false)
		case *question[ore.Monomial]:
			return findGrowthOfOperators(&g, q)
		case *question[letterplace.Monomial]:
			return findCommutativeGrowth(&g, q)
		}
		return invalid("dim does not apply to ring: skew")
	})
	return unlessFailed(&Size[M, E]{g, grounds}, err)
}

// Cartan is Dimension for a path algebra. If the dimension is finite, the answer has Paths.
func Cartan[E any](ctx context.Context, r *Result[free.Word, E], opts Options) (*Size[free.Word, E], error) {
	g := Growth{GKAtMost: -1}
	grounds, err := ask(ctx, r, opts, func(q *wordQuestion) error { return findGrowth(&g, q, true) })
	return unlessFailed(&Size[free.Word, E]{g, grounds}, err)
}

// The search for the Gelfand-Kirillov dimension of an infinite quotient ends after this many degrees with work to do,
// or once the leading words of their bases have this many letters in all.
const patienceDegrees, patienceLetters = 200, 4_000_000

// A patience counts those for one presentation.
type patience struct {
	degree, degrees, letters int
}

// spentOn notes a result in the patience for its presentation, and reports whether the search is to end.
func spentOn(waited map[*solve.Ideal[free.Word]]*patience, r *wordResult) bool {
	p := cmp.Or(waited[r.Ideal], new(patience))
	waited[r.Ideal] = p
	if r.Degree > p.degree {
		p.degree, p.degrees = r.Degree, p.degrees+1
		for _, f := range r.Basis {
			p.letters += r.DegreeOf(coef.LeadingWord(f))
		}
	}
	return p.degrees >= patienceDegrees || p.letters >= patienceLetters
}

func findGrowth(g *Growth, q *wordQuestion, paths bool) error {
	if c := q.known.Free.Config(); paths && (len(c.Quiver.Vertices) == 0 || len(c.Module.Generators) > 0) {
		return invalid("the Cartan matrix needs a quiver, and no module")
	} else if paths && q.known.Integral() {
		return needsField(q, "the Cartan matrix")
	}
	k, waited := new(reading), map[*solve.Ideal[free.Word]]*patience{}
	// lengthening is a complete result in which a rule lengthens a word. Its normal words are independent, but may grow too slowly.
	var lengthening *wordResult
	judge := func(r *wordResult) solve.Verdict {
		switch {
		case solve.Filtered(r) || solve.Vanishes(r):
			if k.note(r); exact(q.ctx, r) {
				k.best = r
				return solve.Settled
			}
		case r.Complete:
			if words, err := solve.QuotientOf(q.ctx, r); err == nil && growthIsPlain(words) {
				k.best = r
				return solve.Settled
			} else if err == nil {
				lengthening = r
			}
			return solve.Open
		}
		if spentOn(waited, r) && !q.bounded() && (r.Infinite || lengthening != nil) {
			return solve.Enough
		}
		return solve.Open
	}
	needs := solve.Question[free.Word]{Judge: judge, Freedom: solve.OfDegrees, Growth: true, Finiteness: true, Words: true}
	err := readWords(q, needs, k, func(ctx context.Context, words *solve.Quotient) error {
		if !readGrowth(g, words) {
			return q.limit(words.Result)
		} else if paths && g.Finite == Yes {
			return countPaths(ctx, g, words.Result)
		}
		return nil
	})
	if g.Finite == Unknown && (q.known.Infinite || lengthening != nil) {
		g.Finite = No
		q.restsOn(cmp.Or(lengthening, q.known).Conditions)
	}
	if q.known.Integral() {
		g.FinitelyGenerated = g.Finite
	}
	return err
}

// growthIsPlain reports whether the normal words of a complete basis give the growth in any order: if they are finitely many, or grow exponentially.
func growthIsPlain(words *solve.Quotient) bool {
	gk, polynomial := words.GKDimension()
	return gk == 0 || !polynomial
}

// readGrowth takes what some normal words show, and reports whether that is all.
func readGrowth(g *Growth, words *solve.Quotient) bool {
	n, finite := words.Dimension()
	gk, polynomial := words.GKDimension()
	switch filtered := solve.Filtered(words.Result); {
	case words.Exact() && finite:
		g.Finite, g.Dimension, g.Polynomial = Yes, n, Yes
	case words.Exact() && (filtered || !polynomial):
		g.Finite, g.Polynomial, g.GK = No, yesIf(polynomial), gk
	case finite:
		g.Finite, g.DimensionAtMost, g.Polynomial = Yes, n, Yes
		return false
	case polynomial && filtered:
		g.GKAtMost = gk
		return false
	default:
		return false
	}
	return true
}

func countPaths(ctx context.Context, g *Growth, r *wordResult) error {
	graph, err := solve.Graph(ctx, r, -1)
	vertices := r.Free.Config().Quiver.Vertices
	if err != nil {
		return err
	}
	// ends[v] counts the paths from the vertex v of the graph to the end of a word, by the vertex of the quiver that they end at.
	ends := map[int]map[int]*big.Int{}
	var count func(e quotient.Edge) map[int]*big.Int
	count = func(e quotient.Edge) map[int]*big.Int {
		edges, accepting := graph.Vertex(e.To)
		if ends[e.To] == nil && ctx.Err() == nil {
			ends[e.To] = map[int]*big.Int{}
			for _, next := range edges {
				addCounts(ends[e.To], count(next))
			}
		}
		counts := map[int]*big.Int{}
		if accepting {
			counts[r.Free.Arrow(e.Letter).To] = big.NewInt(1)
		}
		addCounts(counts, ends[e.To])
		return counts
	}
	rows := list.Map(vertices, func(string) []*big.Int { return list.Map(vertices, func(string) *big.Int { return new(big.Int) }) })
	if graph.Len() > 0 {
		starts, _ := graph.Vertex(0)
		for _, e := range starts {
			for to, n := range count(e) {
				rows[r.Free.Arrow(e.Letter).From][to] = n
			}
		}
	}
	if ctx.Err() == nil {
		g.Paths = rows
	}
	return context.Cause(ctx)
}

func addCounts(sums, counts map[int]*big.Int) {
	for key, n := range counts {
		sums[key] = new(big.Int).Add(n, cmp.Or(sums[key], new(big.Int)))
	}
}

// BestOrder returns the letters of the ring in an order that does clearly better on the low degrees or, without a bound,
// in one whose basis is found to be finite. It returns nil if the given order is easy, or has blocks, or none is better.
// For a monoid or with parameters only a finite basis counts.
func BestOrder[E any](ctx context.Context, r *Result[free.Word, E], opts Options) ([]string, error) {
	opts.Prove = false // no answer rests on this run
	q, err := newQuestion(ctx, r.core(), opts)
	if err != nil {
		return nil, err
	}
	return bestOrder(q)
}

func bestOrder(q *wordQuestion) (letters []string, err error) {
	// A finite basis is looked for until the given order has had this much work, some seconds.
	const mostWork = 1_000_000_000
	judge := func(r *wordResult) solve.Verdict {
		switch {
		case r.Changed():
			letters = r.Free.Config().Vars
			return solve.Settled
		case r.Cause == nil:
			return solve.Settled
		case r.Work > mostWork, q.bounded() && solve.Costly(r):
			return solve.Enough
		}
		return solve.Open
	}
	err = q.solve(solve.Question[free.Word]{Judge: judge, Freedom: solve.OfLetters})
	return letters, err
}
