package engine

import (
	"cmp"
	"context"
	"slices"

	"github.com/lpgb/lpgb/engine/internal/anick"
	"github.com/lpgb/lpgb/engine/internal/coef"
	"github.com/lpgb/lpgb/engine/internal/regular"
	"github.com/lpgb/lpgb/free"
	"github.com/lpgb/lpgb/internal/list"
	"github.com/lpgb/lpgb/internal/par"
)

// The most normal words for each question. [Ranks] has that of Radical.
const (
	MaxCentre     = 1 << 22
	MaxRadical    = 1 << 15
	MaxHochschild = 1 << 11
)

// A CentreBasis holds central elements: monic, reduced and ascending.
type CentreBasis[E any] struct {
	Basis []free.Poly[E]
	// Whole says that they span the centre, and not only its part up to the degree.
	Whole bool
	Grounds[E]
}

// Centre returns the central elements of the quotient up to opts.Degree, or all of them if the dimension is finite. It needs the normal forms
// up to one letter above the degree, and otherwise returns ErrIncomplete.
//
// This and the other questions about a quotient take Prove, Seed and Activity from the options. If the context ends, they return its cause.
func Centre[E any](ctx context.Context, result *Result[free.Word, E], opts Options) (*CentreBasis[E], error) {
	c, err := centre(ctx, of(result), opts)
	if err != nil {
		return nil, err
	}
	return &CentreBasis[E]{coef.Out(result.Ring(), c.Basis...), c.Whole, groundsOf[E](c.Grounds)}, nil
}

func centre(ctx context.Context, result *outcome[free.Word], opts Options) (c CentreBasis[coef.Value], err error) {
	c.Grounds, err = inStudy(ctx, result, opts, func(s *study) error {
		a, finite, err := s.algebra()
		if err != nil {
			return err
		}
		r, degree := s.theory.free, opts.Degree.limit()
		top, _ := a.TopDegree()
		// In a completed algebra an element has terms above its degree.
		switch c.Whole = finite && (top <= degree || s.theory.local && !s.homogeneous()); {
		case degree < 0:
			return invalid("the degree bound is negative")
		case c.Whole:
			degree = top
		case !finite && !s.decides(degree+slices.Max(append(r.Config().Weights, 1))):
			return ErrIncomplete
		case !opts.Degree.set:
			return ErrInfinite
		case !r.ByDegree() && !s.homogeneous():
			return invalid("a part of the centre needs homogeneous relations, or an order that compares degrees first")
		}
		t, err := s.table(a.Graph, degree, "the centre", MaxCentre)
		if err == nil {
			c.Basis = list.Map(t.Centre(s.pool), t.Poly)
		}
		return cmp.Or(err, s.pool.Err())
	})
	return c, err
}

// A HochschildTable has the dimensions of the Hochschild cohomology and homology, from degree 0.
type HochschildTable[E any] struct {
	Cohomology, Homology []int
	Grounds[E]
}

// Hochschild returns the table of a quotient of finite dimension, up to a length. If the context ends it returns the degrees that are done, with the cause.
func Hochschild[E any](ctx context.Context, result *Result[free.Word, E], length int, opts Options) (*HochschildTable[E], error) {
	h, err := hochschild(ctx, of(result), length, opts)
	return &HochschildTable[E]{h.Cohomology, h.Homology, groundsOf[E](h.Grounds)}, err
}

func checkLength(length int) error {
	if length < 0 || length > MaxLength {
		return invalid("the length must lie between 0 and the limit of %d", MaxLength)
	}
	return nil
}

func hochschild(ctx context.Context, result *outcome[free.Word], length int, opts Options) (h HochschildTable[coef.Value], err error) {
	h.Grounds, err = inStudy(ctx, result, opts, func(s *study) error {
		t, err := s.finiteTable("Hochschild cohomology", MaxHochschild)
		if err = cmp.Or(checkLength(length), err); err != nil {
			return err
		} else if reach := anick.Reach(s.pool, t, length); reach < length {
			return invalid("in degree %d, the chains times the dimension are past the limit of %d", reach+1, anick.MostColumns)
		}
		both := s.ranks(t, func(pool *par.Pool, t *regular.Table, _ vectorMap) []int {
			return slices.Concat(anick.Hochschild(pool, t, length))
		})
		h.Cohomology, h.Homology = slices.Clip(both[:len(both)/2]), both[len(both)/2:]
		return s.pool.Err()
	})
	return h, err
}
