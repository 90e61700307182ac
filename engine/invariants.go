package engine

import (
	"cmp"
	"context"
	"slices"

	"github.com/lpgb/lpgb/engine/internal/coef"
	"github.com/lpgb/lpgb/engine/internal/invariants/anick"
	"github.com/lpgb/lpgb/engine/internal/invariants/regular"
	"github.com/lpgb/lpgb/free"
	"github.com/lpgb/lpgb/internal/list"
	"github.com/lpgb/lpgb/internal/par"
)

// These are the most normal words for each question. [Ranks] has that of the radical.
const (
	maxCentre     = 1 << 22
	maxRadical    = 1 << 15
	maxHochschild = 1 << 11
)

// A Subspace is the answer of [Centre] and [Radical].
type Subspace[E any] struct {
	// Basis is monic, reduced and ascending.
	Basis []free.Poly[E]
	// Whole says that it spans the subspace, and not only its part up to the degree.
	Whole bool
	// Counts has the number of central elements of each degree up to the bound, if there is one.
	Counts []int
	// Layers has the dimensions of J^i/J^(i+1) for the radical J, from i = 0.
	Layers []int
	Grounds[free.Word, E]
}

// subspaceOf runs a question whose answer is one.
func subspaceOf[E any](ctx context.Context, r *Result[free.Word, E], opts Options, find func(*wordQuestion, *Subspace[coef.Value]) error) (*Subspace[E], error) {
	var s Subspace[coef.Value]
	grounds, err := ask(ctx, r, opts, func(q *wordQuestion) error { return find(q, &s) })
	if failed(err) {
		return nil, err
	}
	return &Subspace[E]{coef.Out(r.Ring(), s.Basis...), s.Whole, s.Counts, s.Layers, grounds}, err
}

// Centre returns the central elements of the quotient up to opts.Degree, or all of them if the dimension is finite.
// Without that bound an infinite dimension gives ErrInfinite.
func Centre[E any](ctx context.Context, r *Result[free.Word, E], opts Options) (*Subspace[E], error) {
	return subspaceOf(ctx, r, opts, func(q *wordQuestion, c *Subspace[coef.Value]) error { return centre(q, opts.Degree, c) })
}

func centre(q *wordQuestion, bound Bound, c *Subspace[coef.Value]) error {
	err := cmp.Or(needsAlgebra(q, "centre"), checkListed(bound.degree))
	if err == nil && bound.set {
		err = solveDeciding(q, heaviest(q.known.Free))
	} else if err == nil {
		err = solveFinite(q)
	}
	if err != nil {
		return err
	}
	return inQuotient(q, func(s *linearAlgebra) error {
		a, finite, err := s.algebra()
		if err != nil {
			return err
		}
		degree := bound.limit()
		top, _ := a.TopDegree()
		// In a completed algebra an element has terms above its degree.
		whole := finite && (top <= degree || s.Local && !s.homogeneous())
		switch {
		case whole:
			degree = top
		case !finite && !s.decides(degree+heaviest(s.Free)):
			return ErrIncomplete
		case !bound.set:
			return ErrInfinite
		case !s.Free.ByDegree() && !s.homogeneous():
			return invalid("a part of the centre needs homogeneous relations, or an order that compares degrees first")
		}
		t, err := s.tableOf(a, degree, "the centre", maxCentre)
		if err != nil {
			return err
		}
		basis := t.Centre(s.pool)
		if s.pool.Stopped() {
			return s.pool.Err()
		}
		if c.Basis, c.Whole = list.Map(basis, t.Poly), whole; bound.set {
			c.Counts = make([]int, bound.degree+1)
		}
		for _, f := range c.Basis {
			if d := s.DegreeOf(f.Lead().Monomial); d < len(c.Counts) {
				c.Counts[d]++
			}
		}
		return nil
	})
}

// A HochschildTable has the dimensions of the Hochschild cohomology and homology, from degree 0.
type HochschildTable[E any] struct {
	Cohomology, Homology []int
	Grounds[free.Word, E]
}

// Hochschild returns the table of a quotient of finite dimension, up to a length. With a *LimitError it has the degrees that are done.
func Hochschild[E any](ctx context.Context, r *Result[free.Word, E], length int, opts Options) (*HochschildTable[E], error) {
	h := new(HochschildTable[E])
	var err error
	h.Grounds, err = ask(ctx, r, opts, func(q *wordQuestion) (err error) {
		h.Cohomology, h.Homology, err = hochschild(q, length)
		return err
	})
	return unlessFailed(h, err)
}

// maxLength bounds the length of a resolution.
const maxLength = 1000

func checkLength(length int) error {
	if length < 0 || length > maxLength {
		return invalid("the length must lie between 0 and the limit of %d", maxLength)
	}
	return nil
}

func hochschild(q *wordQuestion, length int) (cohomology, homology []int, err error) {
	if err := cmp.Or(needsAlgebra(q, "hochschild"), checkLength(length)); err != nil {
		return nil, nil, err
	} else if err := solveFinite(q); err != nil {
		return nil, nil, err
	}
	err = inQuotient(q, func(s *linearAlgebra) error {
		t, err := s.finiteTable("Hochschild cohomology", maxHochschild)
		if err != nil {
			return err
		} else if reach := anick.Reach(s.pool, t, length); reach < length {
			return invalid("in degree %d, the chains times the dimension are past the limit of %d", reach+1, anick.MostColumns)
		}
		both := s.ranks(t, func(pool *par.Pool, t *regular.Table, _ vectorMap) []int {
			return slices.Concat(anick.Hochschild(pool, t, length))
		})
		cohomology, homology = slices.Clip(both[:len(both)/2]), both[len(both)/2:]
		return s.pool.Err()
	})
	return cohomology, homology, err
}
