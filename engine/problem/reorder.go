package problem

import (
	"context"
	"slices"
	"strings"

	"github.com/lpgb/lpgb/engine"
	"github.com/lpgb/lpgb/engine/internal/solve"
	"github.com/lpgb/lpgb/internal/list"
)

// Reorder returns the problem with its variables in the order of [engine.BestOrder]. It returns p if there is none, and for a saved result.
func (p *Problem) Reorder(ctx context.Context, opts engine.Options) (*Problem, error) {
	t := idealOf(p).words()
	if t == nil || p.past.saved != nil || len(p.source.Vars()) < 2 {
		return p, nil
	} else if err := p.needsRelations("the search for an order"); err != nil {
		return p, err
	}
	opts = p.options(opts)
	letters, err := engine.BestOrder(ctx, t.towards(opts), opts)
	if err != nil || ctx.Err() != nil {
		return p, p.place(err)
	}
	return p.inOrder(ctx, letters)
}

// InOrderOf returns the problem with its variables in the order that they have in another, such as a result that followed Reorder.
// It returns p if the other lacks one of them, or if there are blocks.
func (p *Problem) InOrderOf(ctx context.Context, other *Problem) (*Problem, error) {
	if other == nil {
		return p, nil
	}
	return p.inOrder(ctx, other.source.Vars())
}

// inOrder puts the variables that the file declares in the order that they have among some names.
func (p *Problem) inOrder(ctx context.Context, names []string) (*Problem, error) {
	given, declared := p.source.Vars(), map[string]bool{}
	for _, name := range given {
		declared[name] = true
	}
	order := slices.DeleteFunc(names, func(name string) bool { return !declared[name] })
	if len(order) != len(given) || slices.Equal(order, given) {
		return p, nil
	}
	q, err := fromFile(ctx, p.source.With("vars", strings.Join(order, ", ")), p.settings)
	if err == nil && p.inMemory {
		old, t := idealOf(p).words().known, idealOf(q).words()
		q.held, q.inMemory = t.presenting(list.Map(old.Relations, solve.ByName(old.Free, t.known.Free).Apply)), true
	}
	return q, err
}
