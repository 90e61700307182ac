package engine

import (
	"cmp"
	"context"
	"errors"
	"slices"

	"github.com/lpgb/lpgb/engine/internal/plain"
	"github.com/lpgb/lpgb/engine/internal/run"
	"github.com/lpgb/lpgb/engine/internal/tuned"
	"github.com/lpgb/lpgb/free"
	"github.com/lpgb/lpgb/internal/list"
	"github.com/lpgb/lpgb/internal/par"
)

// ErrNotShown says that a run ended before a polynomial had reduced to zero.
var ErrNotShown = errors.New("a polynomial was not shown to lie in the ideal")

// Certify writes each target as a sum of c·u·f·v over the relations. It completes the
// relations in exact arithmetic, within opts.Degree, until all targets reduce to zero.
func Certify[E any](ctx context.Context, r *free.Ring[E], relations, targets []free.Poly[E], opts Options) (*free.Certificate[E], error) {
	inner, mark, err := marked(r, opts.Side)
	if err != nil {
		return nil, err
	}
	if len(r.Config().Quiver.Vertices) > 0 {
		return nil, invalid("there are no certificates over a quiver")
	}
	for _, f := range slices.Concat(relations, targets) {
		err = cmp.Or(err, r.Validate(f))
	}
	err = cmp.Or(err, opts.check(len(relations)))
	if err != nil {
		return nil, err
	}
	pool, release := par.New(ctx, 1)
	defer release()
	relations = slices.Concat(r.InverseRelations(), relations)
	tracer := plain.NewTracer(pool, inner, list.Map(relations, mark.to), list.Map(targets, mark.to))
	ctl := run.Control[free.Word, E]{Pool: pool, Bound: mark.raise(opts.Degree.limit()), Resolved: -1, Progress: func(int, int, int) {}}
	ctl.Reached = func(s run.State[free.Word, E]) bool { return !tracer.Claim(s.Basis) }
	last, _ := tuned.Complete(ctl, inner, tracer.Relations(), tuned.Options[E]{Exact: true, Solver: tracer})
	if !tracer.Claim(last.Basis) {
		return nil, errors.Join(ErrNotShown, context.Cause(ctx))
	}
	c := tracer.Certificate()
	c.Relations = relations
	for _, list := range [][]free.Derivation[E]{c.Steps, c.Claims} {
		for i := range list {
			list[i].Value = r.Own(mark.back(list[i].Value))
		}
	}
	return c, nil
}
