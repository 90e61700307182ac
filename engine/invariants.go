package engine

import (
	"cmp"
	"context"
	"slices"

	"github.com/lpgb/lpgb/engine/internal/anick"
	"github.com/lpgb/lpgb/engine/internal/coef"
	"github.com/lpgb/lpgb/engine/internal/linear"
	"github.com/lpgb/lpgb/engine/internal/loop/run"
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

// A RadicalBasis spans the Jacobson radical J. It is monic, reduced and ascending, and is empty exactly if the algebra is semisimple.
type RadicalBasis[E any] struct {
	Basis []free.Poly[E]
	// Layers has the dimensions of J^i/J^(i+1), from i = 0.
	Layers []int
	Grounds[E]
}

// Radical returns that of a quotient of finite dimension.
func Radical[E any](ctx context.Context, result *Result[free.Word, E], opts Options) (*RadicalBasis[E], error) {
	j, err := radical(ctx, of(result), opts)
	if err != nil {
		return nil, err
	}
	return &RadicalBasis[E]{coef.Out(result.Ring(), j.Basis...), j.Layers, groundsOf[E](j.Grounds)}, nil
}

func radical(ctx context.Context, result *outcome[free.Word], opts Options) (j RadicalBasis[coef.Value], err error) {
	j.Grounds, err = inStudy(ctx, result, opts, func(s *study) error {
		t, err := s.finiteTable("the radical", MaxRadical)
		if err != nil {
			return err
		}
		basis, err := s.radical(t)
		if err != nil {
			return err
		}
		j.Basis, j.Layers = list.Map(basis, t.Poly), s.ranks(t, func(pool *par.Pool, t *regular.Table, to vectorMap) []int {
			layers, _ := t.Layers(pool, to(basis))
			return layers
		})
		return s.pool.Err()
	})
	return j, err
}

// radical is always exact. An image that is semisimple proves that the algebra is, but does not tell where it stops being so.
func (s *study) radical(t *regular.Table) ([]linear.Vector, error) {
	if !s.graded && s.k != (coef.Rationals{}) && s.k.Characteristic() == 0 && s.chance != nil {
		small, release := s.pool.Within(1, s.exactBudget())
		defer release()
		if basis, err := t.Radical(small, false); !small.Stopped() {
			return basis, err
		}
		rank, lucky := inImages(s.pool, s.k, s.chance.Aside(), func(a, b int) bool { return a == b }, func(k coef.Field, residue func(coef.Value) coef.Value) (int, int) {
			image := t.In(k, func(vs []linear.Vector) []linear.Vector { return linear.Map(vs, residue) })
			return linear.Rank(s.pool, k, image.TraceForm(s.pool), len(t.Words)), 1
		})
		if lucky && rank == len(t.Words) {
			if s.watched != nil {
				s.watched.Lost = true
			}
			return nil, s.pool.Err()
		}
	}
	basis, err := t.Radical(s.pool, s.graded)
	return basis, cmp.Or(err, s.pool.Err())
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

// A RankTable has the ranks of the terms of a minimal resolution that has no grading.
type RankTable[E any] struct {
	Ranks []int
	// Dimension is the projective dimension, if Finite is Yes. It is -1 for the module 0.
	Dimension int
	Finite    Answer
	Grounds[E]
}

// Ranks is [Betti] for any relations whose algebra has finite dimension, and modulo its radical has only the ground field at each vertex: a local algebra, or
// one with an admissible ideal. If the context ends it returns the terms that are done, with the cause.
func Ranks[E any](ctx context.Context, result *Result[free.Word, E], length int, opts Options) (*RankTable[E], error) {
	b, err := ranks(ctx, of(result), length, opts)
	return &RankTable[E]{b.Ranks, b.Dimension, b.Finite, groundsOf[E](b.Grounds)}, err
}

func ranks(ctx context.Context, result *outcome[free.Word], length int, opts Options) (b RankTable[coef.Value], err error) {
	b.Grounds, err = inStudy(ctx, result, opts, func(s *study) error {
		t, m, err := s.withModule()
		if err = cmp.Or(checkLength(length), err); err != nil {
			return err
		}
		j, err := s.radical(t)
		if err != nil {
			return err
		}
		top, basic := t.Top(s.pool, j)
		if !basic {
			return invalid("the algebra is neither homogeneous, nor local with the ground field as its residue field, nor given by an admissible ideal")
		}
		module := *cmp.Or(m, &top)
		b.Ranks = s.ranks(t, func(pool *par.Pool, t *regular.Table, to vectorMap) []int {
			return t.Resolve(pool, regular.Module{Side: module.Side, Times: list.Map(module.Times, to), Vertices: module.Vertices}, list.Map(top.Times, to), length)
		})
		switch end := slices.Index(b.Ranks, 0); {
		case end >= 0:
			b.Ranks, b.Dimension, b.Finite = append(b.Ranks, make([]int, length)...)[:length+1], end-1, Yes
		case len(b.Ranks) <= length && !s.pool.Stopped():
			return invalid("the dimension of term %d is past the limit of %d", len(b.Ranks)-1, regular.MostColumns)
		case len(top.Vertices) == 1 && len(b.Ranks) > 1:
			b.Finite = No
		}
		return s.pool.Err()
	})
	return b, err
}

// withModule returns the table of the algebra, and the module over it if there is one.
func (s *study) withModule() (*regular.Table, *regular.Module, error) {
	const what = "a resolution without a grading"
	r, ctx := s.theory.free, s.pool.Context()
	if len(r.Config().Module.Generators) == 0 {
		t, err := s.finiteTable(what, MaxRadical)
		return t, nil, err
	} else if s.state.Structure != nil {
		return nil, nil, invalid("the resolution of a module needs a basis, and this result has a structure instead")
	} else if s.status != Complete {
		return nil, nil, ErrIncomplete
	}
	g, err := algebraUnder(ctx, r, s.state.Basis)
	if err != nil {
		return nil, nil, err
	} else if _, finite := g.TopDegree(); !finite {
		return nil, nil, ErrInfinite
	}
	t, err := s.table(g, run.Unbounded, what, MaxRadical)
	if err != nil {
		return nil, nil, err
	}
	a, err := quotientOf(ctx, s.outcome)
	if err != nil {
		return nil, nil, err
	}
	words, matrices, err := multiplication(ctx, a)
	m := &regular.Module{Side: regular.Right, Vertices: make([]int, len(words))}
	if r.Config().Module.Side == free.Left {
		m.Side = regular.Left
	}
	for x, entries := range matrices {
		rows := make([]linear.Vector, len(words))
		for _, e := range slices.Backward(entries) {
			if rows[e.Row] = append(rows[e.Row], linear.Entry{Index: e.Column, Value: e.Value}); x >= r.Letters() {
				m.Vertices[e.Row] = x - r.Letters()
			}
		}
		m.Times = append(m.Times, rows)
	}
	return t, m, err
}
