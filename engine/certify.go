package engine

import (
	"cmp"
	"context"
	"errors"
	"slices"

	"github.com/lpgb/lpgb/engine/internal/coef"
	"github.com/lpgb/lpgb/engine/internal/complete"
	"github.com/lpgb/lpgb/engine/internal/complete/integers"
	"github.com/lpgb/lpgb/engine/internal/complete/loop"
	"github.com/lpgb/lpgb/engine/internal/complete/reference"
	"github.com/lpgb/lpgb/engine/internal/complete/run"
	"github.com/lpgb/lpgb/free"
	"github.com/lpgb/lpgb/internal/fields"
	"github.com/lpgb/lpgb/internal/list"
	"github.com/lpgb/lpgb/internal/par"
	"github.com/lpgb/lpgb/internal/rings"
)

// Certify writes each target as a sum of c·u·f·v over the relations. It completes the
// relations in exact arithmetic, within opts.Degree, until all targets reduce to zero.
func Certify[E any](ctx context.Context, r *free.Ring[E], relations, targets []free.Poly[E], opts Options) (*free.Certificate[E], error) {
	ring := coef.FreeRing(r)
	if ring == nil {
		return nil, errNilRing()
	} else if r.Local() {
		return nil, invalid("there are no certificates in a completed algebra")
	}
	for _, f := range slices.Concat(relations, targets) {
		if err := r.Validate(f); err != nil {
			return nil, err
		}
	}
	c, err := certify(ctx, ring, coef.In(relations...), coef.In(targets...), opts)
	if err != nil {
		return nil, err
	}
	out := coef.CodecOf[E]().Out
	convert := func(d free.Derivation[coef.Value]) free.Derivation[E] {
		return free.Derivation[E]{Value: coef.Out(r.Ring, d.Value)[0], Sum: list.Map(d.Sum, func(s free.Summand[coef.Value]) free.Summand[E] {
			return free.Summand[E]{Coef: out(s.Coef), Left: s.Left, Right: s.Right, Index: s.Index}
		})}
	}
	return &free.Certificate[E]{Relations: coef.Out(r.Ring, c.Relations...), Steps: list.Map(c.Steps, convert), Claims: list.Map(c.Claims, convert)}, nil
}

func certify(ctx context.Context, r *coef.Ring, relations, targets []coef.Poly, opts Options) (*free.Certificate[coef.Value], error) {
	inner, mark, err := complete.Marked(r, opts.Side)
	_, wrong := opts.settings()
	if err := cmp.Or(err, wrong); err != nil {
		return nil, err
	}
	if len(r.Config().Quiver.Vertices) > 0 {
		return nil, invalid("there are no certificates over a quiver")
	}
	pool, release := par.New(ctx, 1)
	defer release()
	relations = slices.Concat(rings.Implied(r), relations)
	marked, claims := list.Map(relations, mark.To), list.Map(targets, mark.To)
	var tracer interface {
		Claim(basis []coef.Poly) bool
		Proof() *free.Certificate[coef.Value]
	}
	ctl := run.Quiet[free.Word](pool, mark.Raise(opts.Degree.limit()), nil)
	ctl.Reached = func(s run.State[free.Word]) bool { return !tracer.Claim(s.Basis) }
	var last run.State[free.Word]
	if _, overZ := fields.Integers(r.Field()); overZ {
		strong := integers.NewTracer(pool, inner, marked, claims)
		tracer = strong
		last, _ = integers.Complete(ctl, inner, complete.Follows(r, opts.Side), marked, strong)
	} else {
		plain := reference.NewTracer(pool, inner, marked, claims)
		tracer = plain
		last, _ = loop.Complete(ctl, inner, marked, loop.Options{Solver: plain})
	}
	if !tracer.Claim(last.Basis) {
		return nil, errors.Join(ErrNotShown, context.Cause(ctx))
	}
	c := tracer.Proof()
	reference.Trim(c)
	c.Relations = relations
	for _, list := range [][]free.Derivation[coef.Value]{c.Steps, c.Claims} {
		for i := range list {
			list[i].Value = mark.Back(list[i].Value)
		}
	}
	return c, nil
}
