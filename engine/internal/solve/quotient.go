package solve

import (
	"context"
	"math/big"
	"time"

	"github.com/lpgb/lpgb/engine/internal/coef"
	"github.com/lpgb/lpgb/engine/internal/complete"
	"github.com/lpgb/lpgb/engine/internal/quotient/structure"
	"github.com/lpgb/lpgb/free"
	"github.com/lpgb/lpgb/free/quotient"
	"github.com/lpgb/lpgb/internal/list"
	"github.com/lpgb/lpgb/internal/rings"
)

// A Quotient is a result in the free algebra with its normal words so far, whether they come from a basis or from a structure.
// They always span the quotient. Exact says when they are independent too, and Filtered when their degrees mean something.
type Quotient struct {
	*Result[free.Word]
	structure.Growth
}

// QuotientOf makes no graph for a structure that has a formula, which may count far more words than a graph can hold.
func QuotientOf(ctx context.Context, r *Result[free.Word]) (*Quotient, error) {
	q := &Quotient{Result: r}
	var err error
	if r.Structure != nil {
		q.Growth, err = structure.GrowthOf(ctx, r.Free, r.Structure)
	} else {
		q.Growth, err = Graph(ctx, r, -1)
	}
	return q, err
}

// Graph returns that of the normal words. It may lack those above the degree, unless that is negative.
func Graph(ctx context.Context, r *Result[free.Word], degree int) (g *quotient.Graph, err error) {
	if r.Structure != nil {
		return structure.Graph(ctx, r.Free, r.Structure, degree)
	}
	if g = r.derived.graph.Load(); g == nil {
		g, err = graphWithout(ctx, r, complete.Monic(r.Free, r.Basis))
		r.derived.graph.Store(g)
	}
	return g, err
}

func graphWithout(ctx context.Context, r *Result[free.Word], elements []coef.Poly) (*quotient.Graph, error) {
	return quotient.New(ctx, rings.Global(r.Free), list.Map(elements, coef.LeadingWord), r.Side)
}

// Avoiding returns the words to which none of some elements of a result applies. Over Z the normal words avoid only the monic elements.
func Avoiding(ctx context.Context, r *Result[free.Word], elements []coef.Poly) (*Quotient, error) {
	g, err := graphWithout(ctx, r, elements)
	return &Quotient{r, g}, err
}

// Grace returns the context for reading an answer off a result. If the run has used up ctx,
// that still lasts a third of a second, so that what was computed is not lost.
func Grace(ctx context.Context) (context.Context, context.CancelFunc) {
	if ctx.Err() == nil {
		return context.WithCancel(ctx)
	}
	return context.WithTimeoutCause(context.WithoutCancel(ctx), time.Second/3, context.Cause(ctx))
}

// Counted returns the number of words of each degree up to a bound, or fewer if the context ends.
func (q *Quotient) Counted(ctx context.Context, degree int) (counts []*big.Int) {
	for count := range q.Counts() {
		if counts = append(counts, count); len(counts) > degree || ctx.Err() != nil {
			break
		}
	}
	return counts
}

// Exact reports whether the words are exactly the normal words of the ideal, in every degree.
func (q *Quotient) Exact() bool {
	top, finite := q.TopDegree()
	return q.Complete || finite && q.ExactUpTo(top)
}

// ExactUpTo reports whether that holds up to a degree.
func (q *Quotient) ExactUpTo(degree int) bool {
	if q.Complete || q.Graded && degree <= q.Degree {
		return true
	}
	n, finite := q.Dimension()
	return finite && n.Sign() == 0
}

// Filtered reports whether the normal words up to each degree span all words up to that degree. Only then do they
// count the growth of the algebra. In a block or wreath order a rule may lengthen a word, and they are then too few.
func Filtered(r *Result[free.Word]) bool { return r.Local || r.Free.ByDegree() || !r.Lengthens() }

// Vanishes reports whether a result shows that its module is 0, however little it knows of the algebra.
func Vanishes(r *Result[free.Word]) bool {
	c := r.Free.Config()
	generators := len(c.Module.Generators) * max(len(c.Quiver.Vertices), 1)
	if generators == 0 {
		return false
	}
	for _, f := range complete.Monic(r.Free, r.Basis) {
		if w := coef.LeadingWord(f); w.Len() == 1 && rings.InModule(r.Free, w) {
			generators--
		}
	}
	return generators == 0
}

// HasModule reports whether a ring has one.
func HasModule(r *coef.Ring) bool { return len(r.Config().Module.Generators) > 0 }
