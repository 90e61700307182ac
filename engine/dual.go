package engine

import (
	"cmp"
	"context"
	"fmt"
	"slices"

	"github.com/lpgb/lpgb/engine/internal/coef"
	"github.com/lpgb/lpgb/engine/internal/complete"
	"github.com/lpgb/lpgb/engine/internal/linear"
	"github.com/lpgb/lpgb/engine/internal/solve"
	"github.com/lpgb/lpgb/field/poly"
	"github.com/lpgb/lpgb/free"
	"github.com/lpgb/lpgb/internal/list"
	"github.com/lpgb/lpgb/internal/must"
	"github.com/lpgb/lpgb/internal/polys"
	"github.com/lpgb/lpgb/internal/rings"
)

// maxProducts bounds the words of two letters for a dual.
const maxProducts = 1 << 22

// Dual presents the quadratic dual, on the same letters and the same quiver. Its relations are a reduced basis of what is orthogonal to the given ones,
// for the form in which the words of two letters are orthonormal. No basis of the dual is computed: they are pending, as those of [Ideal] are.
//
// A relation with a word of another length gives a *poly.RelationError. If the relations are those of a basis, it may have longer elements
// that follow from the quadratic ones.
func Dual[E any](ctx context.Context, r *Result[free.Word, E], opts Options) (*Presentation[E], error) {
	return presentationOf(ctx, r, opts, dual)
}

func dual(q *wordQuestion) (*wordResult, error) {
	given, r := q.known, q.known.Free
	if err := needsAlgebra(q, "dual"); err != nil {
		return nil, err
	} else if given.Braiding != nil {
		return nil, fmt.Errorf("dual %w", solve.ErrBraiding)
	} else if given.Partial() {
		return nil, invalid("the presentation lacks its relations above degree %d, and so is not known to be quadratic", given.KnownUpTo)
	}
	products, err := productsOfTwo(r)
	if err != nil {
		return nil, err
	}
	relations, err := quadraticRelations(q)
	if err != nil {
		return nil, err
	} else if len(given.Implied) > 0 {
		return nil, invalid("the relations of inverses are not quadratic")
	}
	pool, release := q.settings.Over(r.Field()).Pool(q.ctx)
	defer release()
	arithmetic := solve.NewArithmetic(pool, r.Field(), nil, given.Given)
	arithmetic.Inherit(solve.Denominators(r.Field(), relations...))
	rows := list.Map(relations, func(f coef.Poly) linear.Vector {
		row := list.Map(poly.Raw(f), func(t coef.Term) linear.Entry {
			column, _ := slices.BinarySearchFunc(products, t.Monomial, r.Compare)
			return linear.Entry{Index: column, Value: t.Coef}
		})
		slices.Reverse(row)
		return row
	})
	orthogonal := list.Map(linear.Kernel(pool, arithmetic.K, rows, len(products)), func(v linear.Vector) coef.Poly {
		slices.Reverse(v)
		return poly.Wrap(list.Map(v, func(e linear.Entry) coef.Term { return coef.Term{Monomial: products[e.Index], Coef: e.Value} }))
	})
	if q.restsOn(arithmetic.Conditions(true)); pool.Stopped() || q.ctx.Err() != nil {
		return nil, &LimitError{Cause: cmp.Or(context.Cause(q.ctx), pool.Err())}
	}
	return solve.Begin(solve.NewIdeal(must.Get(complete.Words(r, free.TwoSided)), orthogonal, q.conditions)), nil
}

// productsOfTwo returns the paths of two letters, ascending.
func productsOfTwo(r *coef.Ring) (products []free.Word, _ error) {
	from, count := map[int][]free.Letter{}, 0
	for x := range free.Letter(r.Letters()) {
		from[r.Arrow(x).From] = append(from[r.Arrow(x).From], x)
	}
	for x := range free.Letter(r.Letters()) {
		count += len(from[r.Arrow(x).To])
	}
	if count > maxProducts {
		return nil, invalid("the words of two letters are past the limit of %d for a dual", maxProducts)
	}
	for x := range free.Letter(r.Letters()) {
		for _, y := range from[r.Arrow(x).To] {
			products = append(products, free.NewWord(x, y))
		}
	}
	slices.SortFunc(products, r.Compare)
	return products, nil
}

// quadraticRelations returns them split between the vertices, or refuses the first other one.
func quadraticRelations(q *wordQuestion) ([]coef.Poly, error) {
	const cause = "this relation is not quadratic: each of its terms must be a product of two letters"
	given := q.known
	var quadratic []coef.Poly
	var longer []int
	for i, f := range given.Relations {
		shortest, longest := polys.Span(f, free.Word.Len)
		switch {
		case f.IsZero() || shortest == 2 && longest == 2:
			quadratic = append(quadratic, given.Split(f)...)
		case shortest > 2 && len(given.Basis) > 0:
			longer = append(longer, i)
		default:
			return nil, &poly.RelationError{Index: i, Cause: cause}
		}
	}
	if len(longer) == 0 {
		return quadratic, nil
	}
	// The quadratic relations are homogeneous for the length of words, so a basis up to a length decides what follows from them.
	c := rings.Global(given.Free).Config()
	c.Weights, c.Blocks, c.Order = nil, nil, free.DegLex
	graded := must.Get(free.New(given.Free.Field(), c))
	to, settings := solve.ByName(given.Free, graded).Apply, q.settings
	others := list.Map(longer, func(i int) coef.Poly { return to(given.Relations[i]) })
	settings.Bound = slices.Max(list.Map(others, graded.Degree))
	ideal := solve.NewIdeal(must.Get(complete.Words(graded, free.TwoSided)), list.Map(quadratic, to), given.Given)
	found, err := solve.Solve(q.ctx, solve.Begin(ideal), solve.Question[free.Word]{Basis: true, Judge: untilComplete[free.Word]}, settings)
	if err != nil {
		return nil, err
	} else if q.restsOn(found.Conditions); found.Cause != nil {
		return nil, q.limit(found)
	}
	remainders, err := found.Reduce(q.ctx, others...)
	if i := slices.IndexFunc(remainders, func(f coef.Poly) bool { return !f.IsZero() }); i >= 0 && err == nil {
		err = &poly.RelationError{Index: longer[i], Cause: "this relation is not quadratic, and does not follow from those that are"}
	}
	return quadratic, err
}
