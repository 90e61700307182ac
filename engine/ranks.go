package engine

import (
	"cmp"
	"context"
	"slices"

	"github.com/lpgb/lpgb/engine/internal/coef"
	"github.com/lpgb/lpgb/engine/internal/linear"
	"github.com/lpgb/lpgb/engine/internal/loop/run"
	"github.com/lpgb/lpgb/engine/internal/regular"
	"github.com/lpgb/lpgb/free"
	"github.com/lpgb/lpgb/internal/list"
	"github.com/lpgb/lpgb/internal/par"
)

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
