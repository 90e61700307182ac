package problem

import (
	"cmp"
	"context"
	"errors"
	"math/big"
	"slices"
	"strconv"

	"github.com/lpgb/lpgb/engine"
	"github.com/lpgb/lpgb/engine/internal/coef"
	"github.com/lpgb/lpgb/field"
	"github.com/lpgb/lpgb/format"
	"github.com/lpgb/lpgb/free"
	"github.com/lpgb/lpgb/internal/list"
)

// Matrices returns the action of each letter on the normal words of an algebra or a module of finite dimension.
func (p *Problem) Matrices(ctx context.Context, opts engine.Options) (*Answer, error) {
	return p.askQuotient(ctx, opts, Answer{Keys: format.Keys{format.Text("dimension", "unknown")}}, func(ctx context.Context, a *algebra, answer *Answer) error {
		if _, finite := a.Dimension(); a.exact && !finite {
			return errors.New("the dimension is infinite, so there are no matrices")
		}
		m, err := a.matrices(ctx)
		switch {
		case errors.Is(err, engine.ErrIncomplete) || !a.exact:
			answer.unknown(a.hint)
			return nil
		case err == nil:
			answer.Keys, answer.Matrices = format.Keys{format.Text("dimension", strconv.Itoa(len(m.Words)))}, &m
		}
		return err
	})
}

func (t inFree) matrices(ctx context.Context, a *engine.Algebra[coef.Value], side free.Side) (format.Matrices, error) {
	words, matrices, err := a.Multiplication(ctx)
	k := t.free.Field()
	m := format.Matrices{
		Left: side == free.Left || t.config().Module.Side == free.Left, Words: list.Map(words, t.free.FormatWord),
		Prime: k.Characteristic(), Params: field.Params(k), Minpoly: field.Minpoly(k),
	}
	for x, entries := range matrices {
		matrix := format.Matrix{Letter: t.free.FormatWord(free.NewWord(free.Letter(x)))}
		for _, e := range entries {
			if m.Left {
				e.Row, e.Column = e.Column, e.Row
			}
			matrix.Entries = append(matrix.Entries, format.Entry{Row: e.Row, Column: e.Column, Value: field.Format(k, e.Value)})
		}
		slices.SortFunc(matrix.Entries, func(a, b format.Entry) int { return cmp.Or(a.Row-b.Row, a.Column-b.Column) })
		m.List = append(m.List, matrix)
	}
	return m, err
}

// Cartan is Dimension for a path algebra. If that is finite, the key cartan-i counts the normal paths from the vertex i to each vertex.
func (p *Problem) Cartan(ctx context.Context, opts engine.Options) (*Answer, error) {
	f, err := p.free()
	if err != nil || len(f.config().Quiver.Vertices) == 0 || len(f.config().Module.Generators) > 0 {
		return nil, errors.New("the Cartan matrix needs a quiver, and no module")
	}
	answer, err := p.Dimension(ctx, opts)
	if err != nil || answer.Verdict != engine.Yes || answer.Get("gk-dimension") != "0" {
		if err == nil {
			answer.Notes = append(answer.Notes, "the Cartan matrix needs a dimension that is known to be finite")
		}
		return answer, err
	}
	blank := Answer{Keys: answer.Keys[:2:2], Dimension: answer.Dimension, Finite: answer.Finite}
	return answer.Result.Problem().askQuotient(ctx, opts, blank, func(ctx context.Context, a *algebra, answer *Answer) error {
		c := f.config()
		g, err := a.graph(ctx, -1)
		if err != nil {
			return err
		}
		for i := 0; i < len(c.Quiver.Vertices) && ctx.Err() == nil; i++ {
			row := list.Map(c.Quiver.Vertices, func(string) *big.Int { return new(big.Int) })
			for x, n := range g.ByLastLetter(free.Letter(len(c.Vars) + i)) {
				row[a.arrow(x).To].Add(row[a.arrow(x).To], n)
			}
			answer.Keys = append(answer.Keys, format.List("cartan-"+c.Quiver.Vertices[i], list.Map(row, (*big.Int).String)))
		}
		return context.Cause(ctx)
	})
}

// Quiver returns the names of the vertices and of the arrows, and the indices of the source and the target of each arrow. Without a quiver all are empty.
func (p *Problem) Quiver() (vertices, arrows []string, ends [][2]int) {
	if f := p.ideal.algebra(); f != nil && len(f.config().Quiver.Vertices) > 0 {
		c := f.config()
		return c.Quiver.Vertices, c.Vars, c.Quiver.Arrows
	}
	return nil, nil, nil
}
