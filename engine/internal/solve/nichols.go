package solve

import (
	"context"
	"fmt"
	"slices"
	"sync/atomic"
	"time"

	"github.com/lpgb/lpgb/engine/internal/coef"
	"github.com/lpgb/lpgb/engine/internal/complete"
	"github.com/lpgb/lpgb/engine/internal/complete/nichols"
	"github.com/lpgb/lpgb/engine/internal/complete/run"
	"github.com/lpgb/lpgb/free"
	"github.com/lpgb/lpgb/internal/expr"
	"github.com/lpgb/lpgb/internal/must"
)

// ErrBraiding ends a sentence that refuses a problem with a braiding.
var ErrBraiding = complete.Invalid("needs the relations, and not a braiding; minimal prints them as a problem file")

// braided has the methods for an ideal with a braiding. No other method applies, since the relations are not known in advance.
type braided struct {
	*methods
	// newest is the highest degree in which a new relation has been found. Abandon ends the attempt that lacks it.
	newest  atomic.Int64
	abandon atomic.Pointer[context.CancelFunc]
	// found describes the relations of this run, for the progress.
	found string
}

func planWithBraiding(m *methods) []entry {
	b := &braided{methods: m}
	if len(m.relations) > 0 {
		return []entry{{name: "completion over the Nichols algebra", work: b.addRelations, share: 1, essential: true, applies: true}}
	}
	if len(m.from.Basis) > 0 {
		b.newest.Store(int64(m.from.Degree))
	}
	return []entry{
		{name: "skew derivations", work: b.derive, share: 1, essential: true, applies: true},
		{
			// It may never end. With a bound the derivations do, and with Lyndon words they have little to do.
			name: "completion and top word", work: b.tryTopWord, share: choose(m.Bound < run.Unbounded, 1.0/4, 8),
			applies: m.whole == nil && !m.from.Braiding.BoundsLeads(m.ring),
		},
	}
}

// derive finds the ideal degree by degree.
func (b *braided) derive(t *turn) {
	b.complete(t, func(ctl run.Control[free.Word], k coef.Field, _ []coef.Poly, threads int) (run.State[free.Word], error) {
		return b.from.Braiding.Complete(ctl, b.ring, k, threads, b.finished)
	}, b.Chance())
}

// finished is told of each degree, perhaps before a result has it.
func (b *braided) finished(d nichols.Degree) {
	for i, w := range d.Relations {
		b.found = fmt.Sprintf(", new relation %d of degree %d led by %s", i+1, d.Degree, expr.Clip(b.ring.FormatWord(w)))
		b.Tell(fmt.Sprintf("degree %d, dimension %s%s", d.Degree, d.Dimension, b.found))
	}
	if len(d.Relations) == 0 {
		b.Tell(fmt.Sprintf("degree %d, dimension %s%s", d.Degree, d.Dimension, b.found))
	} else if b.newest.Store(int64(d.Degree)); b.abandon.Load() != nil {
		(*b.abandon.Load())()
	}
}

// tryTopWord completes the relations that are known, each time that there are more, and tests whether they are all.
func (b *braided) tryTopWord(t *turn) {
	var from *Result[free.Word]
	for tried := 0; t.await(func() bool {
		from = b.latest
		return int(b.newest.Load()) > tried && from.Degree >= int(b.newest.Load())
	}); {
		ctx, cancel := context.WithCancel(t.pool.Context())
		start := from
		tried = start.Degree
		b.abandon.Store(&cancel)
		// If relations are missing, the completion grows until it is stopped. So it is the first thing to go near the memory limit.
		release := t.pool.Cache(cancel)
		whole, top := b.completeToTopWord(ctx, start)
		release()
		if cancel(); whole != nil {
			t.report(func() Verdict { return b.settle(whole, top) })
			return
		}
	}
}

// completeToTopWord returns the whole basis and the top degree, if the elements of a result are shown to generate the Nichols ideal.
func (b *braided) completeToTopWord(ctx context.Context, from *Result[free.Word]) (_ *Result[free.Word], top int) {
	settings := b.Settings
	settings.Bound, settings.trial, settings.Progress = run.Unbounded, true, nil
	// Over Q a proof costs these completions little.
	settings.Prove = settings.Prove || !from.Conditions.Probable && b.ring.Field() == coef.Rationals{}
	known := Resume(NewIdeal(from.Theory, from.Basis, from.Conditions), run.State[free.Word]{Basis: from.Basis, Degree: from.Degree}, from.Conditions)
	r, err := Solve(ctx, known, Question[free.Word]{Basis: true, Judge: func(*Result[free.Word]) Verdict { return Open }}, settings)
	if err != nil || !r.Complete {
		return nil, 0
	}
	graph, err := Graph(ctx, r, -1)
	if err != nil {
		return nil, 0
	}
	top, finite := graph.TopDegree()
	pool, release := b.Over(b.ring.Field()).Pool(ctx)
	defer release()
	a, start := NewArithmetic(pool, b.ring.Field(), nil, r.Conditions), time.Now()
	if !finite || !b.from.Braiding.KeepsTopWord(pool, a.K, r.Basis) {
		return nil, 0
	}
	whole, test := b.wholeBasis(r.Basis, a.Conditions(true)), step("top word", b.ring, nil, start)
	if test.Degree = top; pool.Stopped() {
		return nil, 0
	}
	whole.Steps = append(slices.Clip(r.Steps), test)
	return whole, top
}

// settle ends the run with the whole basis. If the answer is the basis, it is complete only if the bound reaches the top degree,
// as it would be by derivations alone.
func (b *braided) settle(whole *Result[free.Word], top int) Verdict {
	if b.steps = append(b.steps, whole.Steps...); b.question.Basis && b.Bound < top {
		whole.Basis = slices.DeleteFunc(slices.Clone(whole.Basis), func(g coef.Poly) bool { return b.ring.Degree(g) > b.Bound })
		whole.Complete, whole.Degree = false, b.Bound
	}
	b.note(whole)
	b.whole = whole
	return Settled
}

// addRelations completes the relations that stand beside the braiding, together with the Nichols ideal. The derivations are
// not defined modulo those relations, so that ideal is found by a run of its own, and each degree of it is passed on.
func (b *braided) addRelations(t *turn) {
	if b.whole != nil {
		return
	}
	ordinary, chance := must.Get(b.from.Completer(complete.Auto, nil)), b.Chance()
	last, goOn := new(*b.from), true
	take := func(found *Result[free.Word]) Verdict {
		bound := b.Bound
		if !found.Complete {
			bound = min(bound, found.Degree)
		}
		if !goOn || last.Complete || bound <= last.Degree {
			return SettledIf(!goOn || last.Complete)
		}
		from := new(*last)
		from.Conditions = last.Conditions.And(b.ring.Field(), found.Conditions)
		above := slices.DeleteFunc(slices.Clone(found.Basis), func(g coef.Poly) bool { return b.ring.Degree(g) <= last.Degree })
		from.Waiting = slices.Concat(last.Waiting, above)
		next := b.carryOn(t, ordinary, chance, from, bound, func(r *Result[free.Word]) bool {
			goOn = b.offer(t, r)
			return goOn
		})
		if next.Steps = slices.Concat(last.Steps, next.Steps); next.Cause != nil {
			last, goOn = next, false
			return Settled
		}
		if !found.Complete {
			b.judgeCompleteness(t.pool.Context(), next, bound)
		}
		if last = next; !last.Complete && last.Degree < b.Bound {
			last.Cause = run.ErrStopped
		}
		last.Bound = b.Bound
		goOn = b.offer(t, new(*last))
		return SettledIf(!goOn || last.Complete)
	}
	alone := NewIdeal(b.from.Theory, nil, b.from.Given)
	alone.Braiding, last.Steps = b.from.Braiding, nil
	if last.Degree >= b.Bound {
		last.Cause, last.Bound = nil, last.Degree
		b.truncated = last
		b.offer(t, new(*last))
		return
	}
	found := must.Get(Solve(t.pool.Context(), Begin(alone), Question[free.Word]{Basis: true, Judge: take}, b.Settings))
	if last.Cause != nil && found.Cause != nil {
		last.Cause = found.Cause
	}
	last.Steps, last.Bound = slices.Concat(found.Steps, last.Steps), b.Bound
	b.truncated = last // nothing else reads this before the run is over
}

// judgeCompleteness sets the status of a result that has the Nichols ideal only up to a degree. The elements of higher degree add
// nothing if the quotient is 0, or if it is graded and has no normal word above that degree.
func (b *braided) judgeCompleteness(ctx context.Context, r *Result[free.Word], degree int) {
	r.Complete, r.Degree = false, degree
	words, err := QuotientOf(ctx, r)
	if err != nil {
		return
	}
	top, finite := words.TopDegree()
	if n, _ := words.Dimension(); finite && (n.Sign() == 0 || r.Graded && top <= degree) {
		r.Complete, r.Waiting = true, nil
	}
}
