package engine

import (
	"cmp"
	"context"
	"errors"
	"slices"

	"github.com/lpgb/lpgb/engine/internal/complete/run"
	"github.com/lpgb/lpgb/engine/internal/invariants/regular"
	"github.com/lpgb/lpgb/engine/internal/linear"
	"github.com/lpgb/lpgb/engine/internal/solve"
	"github.com/lpgb/lpgb/free"
	"github.com/lpgb/lpgb/internal/list"
	"github.com/lpgb/lpgb/internal/par"
)

// Ranks is [Betti] without the degrees. It takes any relations whose algebra has finite dimension, and modulo its radical has only the
// ground field at each vertex: a local algebra, or one with an admissible ideal. With a *LimitError it has the terms that are done.
func Ranks[E any](ctx context.Context, r *Result[free.Word, E], length int, opts Options) (*Resolution[E], error) {
	var b BettiTable
	grounds, err := ask(ctx, r, opts, func(q *wordQuestion) error { return findRanks(&b, q, length) })
	return unlessFailed(&Resolution[E]{b, grounds}, err)
}

func findRanks(b *BettiTable, q *wordQuestion, length int) error {
	err := cmp.Or(needsField(q, "betti"), checkLength(length))
	switch {
	case err != nil:
	case q.known.Side != free.TwoSided:
		err = ErrInfinite // that of the free algebra
	case !solve.HasModule(q.known.Free):
		err = solveFinite(q)
	default:
		err = q.solve(solve.Question[free.Word]{Structures: solve.FiniteBasis, Judge: untilComplete[free.Word]})
		if err == nil && (q.known.Structure != nil || errors.Is(q.known.Cause, ErrEndless)) {
			err = ErrInfinite
		}
	}
	if err != nil {
		return err
	}
	return inQuotient(q, func(s *linearAlgebra) error {
		t, m, err := s.withModule()
		if err != nil {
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
			image := regular.Module{Side: module.Side, Times: list.Map(module.Times, to), Vertices: module.Vertices}
			return t.Resolve(pool, image, list.Map(top.Times, to), length)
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
}

// withModule returns the table of the algebra, and the module over it if there is one.
func (s *linearAlgebra) withModule() (*regular.Table, *regular.Module, error) {
	const what = "a resolution without a grading"
	r, ctx := s.Free, s.pool.Context()
	if len(r.Config().Module.Generators) == 0 {
		t, err := s.finiteTable(what, maxRadical)
		return t, nil, err
	} else if !s.Complete {
		return nil, nil, ErrIncomplete
	}
	g, err := algebraUnder(ctx, r, s.Basis)
	if err != nil {
		return nil, nil, err
	} else if _, finite := g.TopDegree(); !finite {
		return nil, nil, ErrInfinite
	}
	t, err := s.tableOf(&solve.Quotient{Growth: g}, run.Unbounded, what, maxRadical)
	if err != nil {
		return nil, nil, err
	}
	a, err := solve.QuotientOf(ctx, s.wordResult)
	if err != nil {
		return nil, nil, err
	}
	if _, finite := a.TopDegree(); !finite {
		return nil, nil, ErrInfinite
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
