package engine

import (
	"context"
	"errors"
	"fmt"
	"math/big"
	"slices"

	"github.com/lpgb/lpgb/engine/internal/coef"
	"github.com/lpgb/lpgb/engine/internal/monoid"
	"github.com/lpgb/lpgb/engine/internal/structure"
	"github.com/lpgb/lpgb/field/poly"
	"github.com/lpgb/lpgb/free"
	"github.com/lpgb/lpgb/free/quotient"
	"github.com/lpgb/lpgb/internal/list"
	"github.com/lpgb/lpgb/internal/par"
)

// maxMatrix is the largest dimension for which Multiplication makes its matrices.
const maxMatrix = 1 << 22

// An Algebra is the quotient of a free algebra by the ideal of a result, or the module
// for a one-sided ideal or a ring with a module. The embedded graph holds the words that are normal so far. They
// always span the quotient, so what it counts is an upper bound. Exact says when it is more.
type Algebra[E any] struct {
	*quotient.Graph
	result *outcome[free.Word]
}

// Quotient returns the quotient for a result of FreeGBasis.
func Quotient[E any](result *Result[free.Word, E]) (*Algebra[E], error) {
	return QuotientContext(context.Background(), result)
}

// QuotientContext is Quotient, but returns the cause of the context once that ends.
func QuotientContext[E any](ctx context.Context, result *Result[free.Word, E]) (*Algebra[E], error) {
	if result == nil || result.theory == nil {
		return nil, invalid("the result is nil")
	}
	a, err := quotientOf(ctx, &result.outcome)
	return (*Algebra[E])(a), err
}

func quotientOf(ctx context.Context, result *outcome[free.Word]) (*Algebra[coef.Value], error) {
	ring := result.theory.free.Global()
	var g *quotient.Graph
	var err error
	if s := result.state.Structure; s != nil {
		g, err = structure.Graph(ctx, ring, s, -1)
	} else {
		g, err = quotient.NewContext(ctx, ring, list.Map(result.state.Basis, leadingWord), result.theory.side)
	}
	if err != nil {
		return nil, err
	}
	return &Algebra[coef.Value]{g, result}, nil
}

// Exact reports whether the graph has exactly the normal words of the ideal, in every degree.
func (a *Algebra[E]) Exact() bool {
	top, finite := a.TopDegree()
	return a.result.status == Complete || finite && a.ExactUpTo(top)
}

// ExactUpTo reports whether that holds up to this degree.
func (a *Algebra[E]) ExactUpTo(degree int) bool {
	return a.result.status == Complete || a.Len() == 0 || a.result.graded && degree <= a.result.state.Degree
}

// An Entry is a non-zero entry of a matrix.
type Entry[E any] struct {
	Row, Column int
	Value       E
}

// Multiplication returns the normal words of a finite-dimensional quotient, ascending, and for
// each letter x the sparse matrix whose row i is words[i]·x. For a left ideal or module it is x·words[i].
// The vertices of a quiver follow its letters.
func (a *Algebra[E]) Multiplication(ctx context.Context) (words []free.Word, matrices [][]Entry[E], err error) {
	words, values, err := multiplication(ctx, (*Algebra[coef.Value])(a))
	out := coef.CodecOf[E]().Out
	for _, matrix := range values {
		matrices = append(matrices, list.Map(matrix, func(e Entry[coef.Value]) Entry[E] { return Entry[E]{e.Row, e.Column, out(e.Value)} }))
	}
	return words, matrices, err
}

func multiplication(ctx context.Context, a *Algebra[coef.Value]) (words []free.Word, matrices [][]Entry[coef.Value], err error) {
	ring := a.result.theory.free
	dimension, finite := a.Dimension()
	top, _ := a.TopDegree()
	heaviest := slices.Max(append(ring.Config().Weights, 1))
	switch {
	case !a.ExactUpTo(top + heaviest):
		return nil, nil, ErrIncomplete
	case !finite:
		return nil, nil, errors.New("the quotient is not known to have finite dimension")
	case dimension.Cmp(big.NewInt(maxMatrix)) > 0:
		return nil, nil, fmt.Errorf("the dimension %s is past the limit of %d for matrices", dimension, maxMatrix)
	}
	words = slices.Collect(a.WordsContext(ctx, top))
	c, compare := ring.Config(), ring.Global().Compare
	matrices = make([][]Entry[coef.Value], ring.Letters()+len(c.Quiver.Vertices))
	for x := range matrices {
		var products []coef.Poly
		var rows []int
		letter := ring.Word(free.Letter(x))
		for i, w := range words {
			f, g := poly.Wrap([]coef.Term{{Monomial: w, Coef: ring.Field().Int(1)}}), letter
			if a.result.theory.side == free.Left || c.Module.Side == free.Left {
				f, g = g, f
			}
			if product, err := ring.Mul(f, g); err != nil {
				return nil, nil, err
			} else if !product.IsZero() {
				products, rows = append(products, product), append(rows, i)
			}
		}
		products, err = a.result.reduceAll(ctx, products)
		if err != nil {
			return nil, nil, err
		}
		for i, f := range products {
			for t := range f.Terms() {
				column, _ := slices.BinarySearchFunc(words, t.Monomial, compare)
				matrices[x] = append(matrices[x], Entry[coef.Value]{rows[i], column, t.Coef})
			}
		}
	}
	return words, matrices, context.Cause(ctx)
}

// Infinite reports whether the quotient by the relations is plainly of infinite dimension: it maps onto a ring
// of polynomials in t, by sending the letters to powers of t, to 0 or to 1. A completed algebra must keep one letter, and lose all others. No basis is needed. False says nothing.
func Infinite[E any](ctx context.Context, r *free.Ring[E], relations []free.Poly[E]) (bool, error) {
	t, values, err := twoSided(r, relations)
	if err != nil {
		return false, err
	}
	pool, release := par.New(ctx, 1)
	defer release()
	if r.Local() {
		return sparesALoop(t.free, values), nil
	}
	return r.Plain() == r && monoid.Infinite(pool, t.free, slices.Concat(t.implied, values)), nil
}
