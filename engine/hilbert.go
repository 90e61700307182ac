package engine

import (
	"cmp"
	"context"
	"errors"
	"math/big"
	"slices"

	"github.com/lpgb/lpgb/engine/internal/coef"
	"github.com/lpgb/lpgb/engine/internal/invariants/grading"
	"github.com/lpgb/lpgb/engine/internal/quotient/structure"
	"github.com/lpgb/lpgb/engine/internal/solve"
	"github.com/lpgb/lpgb/field"
	"github.com/lpgb/lpgb/field/poly"
	"github.com/lpgb/lpgb/free"
	"github.com/lpgb/lpgb/free/quotient"
	"github.com/lpgb/lpgb/internal/par"
	"github.com/lpgb/lpgb/letterplace"
)

// maxListed bounds the degree of a list of coefficients.
const maxListed = 100_000

func checkListed(degree int) error {
	if degree > maxListed {
		return invalid("degree %d is past the limit of %d for a list of coefficients", degree, maxListed)
	}
	return nil
}

// A HilbertFunction counts a quotient by degree.
type HilbertFunction struct {
	// Coefficients are those that are known, from degree 0. If they are not known, AtMost may have upper bounds on them.
	Coefficients, AtMost []*big.Int
	// Series is nil if it is not known.
	Series *quotient.Series
	// Over Z the numbers are ranks. TorsionByDegree then has an entry for each coefficient, unless a limit is reached first.
	TorsionByDegree []Torsion
}

// A HilbertSeries is the answer of [Hilbert].
type HilbertSeries[M, E any] struct {
	HilbertFunction
	Grounds[M, E]
}

// Hilbert returns the Hilbert function up to the bound and, if the whole basis is found, the series. Without a bound it
// goes through a finite quotient, and else to degree 20. An inhomogeneous quotient is filtered by the weighted length of words,
// so the answer does not depend on the order.
//
// For a difference or an equivariant ideal, a bound limits the variables that are counted, and not the list. Without one the quotient
// must be Noetherian, or there are no coefficients. It takes no skew ring, and no operators.
func Hilbert[M, E any](ctx context.Context, r *Result[M, E], opts Options) (*HilbertSeries[M, E], error) {
	var h HilbertFunction
	grounds, err := ask(ctx, r, opts, func(q *question[M]) error {
		switch q := any(q).(type) {
		case *wordQuestion:
			return findHilbert(&h, q)
		case *question[letterplace.Monomial]:
			return findCommutativeHilbert(&h, q)
		}
		return invalid("hilbert needs ring: free, difference or equivariant")
	})
	return unlessFailed(&HilbertSeries[M, E]{h, grounds}, err)
}

// readByDegree is readWords for a question that counts the words of each degree.
func readByDegree(q *wordQuestion, freedom solve.Freedom, read func(context.Context, *solve.Quotient) error) error {
	k := new(reading)
	judge := func(r *wordResult) solve.Verdict {
		if !solve.Filtered(r) && !solve.Vanishes(r) {
			return solve.Open
		}
		switch k.note(r); {
		case exact(q.ctx, r):
			k.best = r
			return solve.Settled
		case r.Cause == nil && r.Degree >= q.settings.Bound:
			return solve.Enough
		}
		return solve.Open
	}
	needs := solve.Question[free.Word]{Judge: judge, Freedom: freedom, Growth: true, Words: true}
	return readWords(q, needs, k, func(ctx context.Context, words *solve.Quotient) error {
		if !solve.Filtered(words.Result) && !solve.Vanishes(words.Result) {
			return q.limit(words.Result)
		}
		return read(ctx, words)
	})
}

func findHilbert(h *HilbertFunction, q *wordQuestion) error {
	return readByDegree(q, solve.OfGenerators, func(ctx context.Context, words *solve.Quotient) error {
		degree := shownDegree(q, words, 20)
		ranks, err := words, checkListed(degree)
		if err == nil && mayHaveTorsion(words.Result) {
			ranks, err = solve.Avoiding(ctx, words.Result, words.Basis)
		}
		if err != nil {
			return err
		}
		counts := ranks.Counted(ctx, degree)
		if !words.Exact() && !words.ExactUpTo(degree) {
			h.AtMost = counts
			return q.limit(words.Result)
		} else if h.Coefficients = counts; len(counts) <= degree {
			return context.Cause(ctx)
		}
		if words.Integral() {
			h.TorsionByDegree, err = torsion(ctx, words, degree, func(degree int) int { return degree })
		}
		switch {
		case stoppedShort(words):
			return q.limit(words.Result)
		case !words.Exact():
			return err
		}
		series, failure := ranks.Series(ctx)
		if failure == nil {
			h.Series = &series
		}
		return cmp.Or(err, failure)
	})
}

// A GradedFunction counts a quotient by a finer grading. Each term has an exponent for each of the Names.
type GradedFunction struct {
	Names []string
	// Terms count the words up to the Degree. That is -1 if they are not known.
	Terms  []field.Term[field.Rat]
	Degree int
	// The series is the Numerator over the product of the Denominators, if HasSeries is Yes.
	// There is none unless the total degree, or the exponent of one name, is positive on all letters.
	HasSeries    Answer
	Numerator    []field.Term[field.Rat]
	Denominators [][]field.Term[field.Rat]
}

// A GradedSeries is the answer of [GradedHilbert].
type GradedSeries[E any] struct {
	GradedFunction
	Grounds[free.Word, E]
}

// GradedHilbert counts the normal words by a grading such as "x = s, y = s*t", for which the relations must be homogeneous.
// Without a bound it goes through a finite quotient, and else to degree 8.
func GradedHilbert[E any](ctx context.Context, r *Result[free.Word, E], degrees string, opts Options) (*GradedSeries[E], error) {
	f := GradedFunction{Degree: -1}
	grounds, err := ask(ctx, r, opts, func(q *wordQuestion) error { return findGraded(&f, q, degrees) })
	return unlessFailed(&GradedSeries[E]{f, grounds}, err)
}

func findGraded(f *GradedFunction, q *wordQuestion, degrees string) error {
	given, err := grading.Parse(q.known.Free, degrees)
	if err = cmp.Or(needsField(q, "a finer grading"), err); err != nil {
		return err
	}
	inhomogeneous := func(f coef.Poly) bool { return !given.Homogeneous(f) }
	if i := slices.IndexFunc(q.known.Relations, inhomogeneous); i >= 0 {
		return &poly.RelationError{Index: i, Cause: "this relation is not homogeneous for the grading"}
	} else if slices.ContainsFunc(q.known.Implied, inhomogeneous) {
		return errors.New("the relations of an inverse are not homogeneous for this grading")
	} else if c := q.known.Braiding; c != nil && slices.ContainsFunc(c.Differences(q.known.Free), inhomogeneous) {
		return errors.New("the braiding does not keep this grading")
	}
	f.Names = given.Names
	return readByDegree(q, solve.OfOrder, func(ctx context.Context, words *solve.Quotient) error {
		g, err := grading.Parse(words.Free, degrees) // the letters may be in another order
		if err != nil {
			return err
		}
		return readGraded(ctx, f, q, g, words)
	})
}

func readGraded(ctx context.Context, f *GradedFunction, q *wordQuestion, g *grading.Grading, words *solve.Quotient) error {
	degree := shownDegree(q, words, 8)
	if err := checkListed(degree); err != nil {
		return err
	} else if !words.Exact() && !words.ExactUpTo(degree) {
		return q.limit(words.Result)
	}
	// The monomials of a PBW basis are as many in each degree of any grading as the normal words are, and their graph is finite.
	counted := *words.Result
	if b := structure.PBW(counted.Structure); b != nil {
		counted.Structure = b
	}
	graph, err := solve.Graph(ctx, &counted, -1)
	if err != nil {
		return err
	}
	pool, release := par.New(ctx, 1)
	defer release()
	if f.Terms, err = g.Terms(pool, graph, degree); err != nil {
		return err
	}
	_, finite := words.TopDegree()
	switch f.Degree = degree; {
	case stoppedShort(words):
		return q.limit(words.Result)
	case !words.Exact():
	case !finite && !g.Pointed():
		f.HasSeries = No
	default:
		if numerator, denominators := g.Series(pool, graph); !pool.Stopped() {
			f.HasSeries, f.Numerator, f.Denominators = Yes, numerator, denominators
		}
	}
	return context.Cause(ctx)
}
