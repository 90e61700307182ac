// Package reference is Buchberger's algorithm up to an action, written once and as the papers print it, with the plain
// checks and certificates of the free algebra. The
// papers' algorithms differ only in their [Action]: which shifted pairs of two elements
// need checking, and how a shifted divisor of a monomial is found.
package reference

import (
	"cmp"
	"slices"
	"time"

	"github.com/lpgb/lpgb/engine/internal/coef"
	"github.com/lpgb/lpgb/engine/internal/complete/run"
	"github.com/lpgb/lpgb/engine/stats"
	"github.com/lpgb/lpgb/field/poly"
	"github.com/lpgb/lpgb/internal/fields"
	"github.com/lpgb/lpgb/internal/heap"
	"github.com/lpgb/lpgb/internal/memory"
	"github.com/lpgb/lpgb/internal/par"
	"github.com/lpgb/lpgb/internal/polys"
)

// An Action is a monoid of shifts S that acts on polynomials with monomials M.
type Action[M, S any] interface {
	// Pairs yields the shifts σ, τ for which spoly(σ·f, τ·g) survives the Σ-criterion and
	// the product criterion, with the lcm.
	Pairs(f, g *Element[M], yield func(sigma, tau S, lcm M)) error
	// NewIndex returns an empty index of divisors.
	NewIndex() Index[M, S]
	// Lead returns the leading monomial of σ·f.
	Lead(f *Element[M], sigma S) M
	// Multiple returns the multiple of σ·f that has the leading monomial m.
	Multiple(f *Element[M], sigma S, m M) (poly.Poly[M, coef.Value], error)
	// IsLCM reports whether m is the lcm of its divisors a and b.
	IsLCM(a, b, m M) bool
	// Degree is what the bound applies to, and Reach is the largest one in σ·f.
	Degree(m M) int
	Reach(f *Element[M], sigma S) int
	// Size is the total degree, for sugar.
	Size(m M) int
}

// A searching action can take long in a single call.
type searching[M, S any] interface {
	// Until returns the action for one run. Its searches end early once the pool has stopped.
	Until(pool *par.Pool) Action[M, S]
}

// A counting action tells the statistics how many other pairs are shifts of one that is so far below the bound.
type counting interface{ Orbit(room int) int }

// An Index finds the shifted leading monomials that divide a monomial.
type Index[M, S any] interface {
	Add(f *Element[M])
	// Divisors calls yield until it returns false.
	Divisors(m M, yield func(f *Element[M], sigma S) bool)
}

// An Element is a monic member of the basis.
type Element[M any] struct {
	poly.Poly[M, coef.Value]
	lead                 M
	leadSize, leadDegree int
	degree               int
	// ecart is how far the total degree of the element exceeds that of its lead.
	ecart int
	// rise is the same, but stays when a finished degree sets ecart to 0.
	rise           int
	known, dropped bool
}

// A task is a critical pair, or a relation if f is nil.
type task[M, S any] struct {
	f, g          *Element[M]
	sigma, tau    S
	lcm           M
	relation      poly.Poly[M, coef.Value]
	degree, sugar int
	level         int // the degree, or the one in hand when the task was made if that is higher
	serial        int
}

// newQueue takes the least level first, which is fair, and then the least sugar. Taking the
// least degree first would follow lex down a chain of ever larger polynomials.
func newQueue[M, S any](compare func(a, b M) int) *heap.Heap[*task[M, S]] {
	return heap.New(func(a, b *task[M, S]) int {
		if c := cmp.Or(a.level-b.level, a.sugar-b.sugar); c != 0 {
			return c
		}
		return cmp.Or(compare(a.lcm, b.lcm), a.serial-b.serial)
	})
}

// An Algorithm is the loop for one ring and action.
type Algorithm[M, S any] struct {
	Ring   *poly.Ring[M, coef.Value]
	Action Action[M, S]
	// Keep leaves elements as they were found. An operator has a leading term in each
	// orthant, so dropping it or changing its tail could lose one.
	Keep bool
	// only says that no other completion serves this ring. Verify then does without the chain criterion, which it would share with what it checks.
	only bool
}

type loop[M, S any] struct {
	Algorithm[M, S]
	run.Control[M]
	k      coef.Field // for inversions
	basis  []*Element[M]
	index  Index[M, S]
	queue  *heap.Heap[*task[M, S]]
	chain  chain[M]
	serial int
	untidy bool // some leading monomial may divide another
	step   stats.Step
	start  time.Time
	steps  []stats.Step
	// everyPair turns the chain criterion off.
	everyPair bool
}

func (a Algorithm[M, S]) newLoop(ctl run.Control[M], k coef.Field) *loop[M, S] {
	if slow, ok := a.Action.(searching[M, S]); ok {
		a.Action = slow.Until(ctl.Pool)
	}
	a.Ring = a.Ring.Over(fields.Until(a.Ring.Field(), ctl.Pool.Stopped))
	l := &loop[M, S]{Algorithm: a, Control: ctl, k: k, index: a.Action.NewIndex(), queue: newQueue[M, S](a.Ring.Compare)}
	for _, f := range ctl.Known {
		e := l.element(f)
		e.known, e.ecart, l.basis = true, 0, append(l.basis, e)
		l.index.Add(e)
	}
	return l
}

// Complete computes a basis of the relations and ctl.Known, and inverts coefficients in k.
// It returns the last state that it reached. The error is run.ErrStopped if that is not the final one.
func (a Algorithm[M, S]) Complete(ctl run.Control[M], k coef.Field, relations []poly.Poly[M, coef.Value]) (run.State[M], error) {
	l := a.newLoop(ctl, k)
	last := run.State[M]{Basis: ctl.Known, Waiting: relations, Degree: ctl.Resolved}
	for _, f := range relations {
		if e := l.element(f); !f.IsZero() {
			l.push(&task[M, S]{relation: f, lcm: f.Lead().Monomial, degree: e.degree, sugar: e.leadSize + e.ecart})
		}
	}
	for i, f := range l.basis {
		if err := l.pair(f, l.basis[:i+1]); err != nil {
			return last, err
		}
	}
	l.start = time.Now()
	for first := true; ; first = false {
		t := l.next()
		if l.Pool.Stopped() {
			return last, run.ErrStopped
		}
		if l.untidy && (t == nil || t.level > l.step.Degree) {
			l.tidy()
			continue
		}
		if done := t == nil || t.degree > l.Bound; done || first || t.degree-1 > last.Degree {
			state, err := l.state()
			if err != nil {
				return last, err
			}
			last = state
			if done {
				last.Degree, last.Complete = l.Bound, t == nil
				return last, nil
			}
			last.Degree, l.step.Degree = t.degree-1, t.degree
			if !l.Reached(last) {
				return last, run.ErrStopped
			}
		}
		l.queue.Pop()
		l.Progress(l.step.Degree, l.step.Overlaps, l.step.Overlaps+l.queue.Len()+1)
		if err := l.process(t); err != nil {
			return last, err
		}
	}
}

// process is the body of the papers' loops: h := Reduce(spoly(σ·f, τ·g), Σ·G), and G gains h.
func (l *loop[M, S]) process(t *task[M, S]) error {
	h, err := l.spoly(t)
	// Should the total degree pass the sugar all the same, more elements become usable.
	for sugar := t.sugar; err == nil; {
		h, err = l.reduce(h, sugar)
		_, size := polys.Span(h, l.Action.Size)
		if size <= sugar {
			break
		}
		sugar = size
	}
	if err != nil || h.IsZero() {
		return err
	}
	l.step.New++
	e := l.element(l.Ring.Scale(l.k.Inv(h.Lead().Coef), h))
	l.untidy = !l.Keep
	if !l.Keep {
		l.dropMultiples(e)
	}
	l.basis = append(l.basis, e)
	l.index.Add(e)
	return l.pair(e, l.basis)
}

func (l *loop[M, S]) element(f poly.Poly[M, coef.Value]) *Element[M] {
	m := f.Lead().Monomial
	e := &Element[M]{Poly: f, lead: m, leadSize: l.Action.Size(m), leadDegree: l.Action.Degree(m)}
	_, e.degree = polys.Span(f, l.Action.Degree)
	if !l.Keep {
		_, size := polys.Span(f, l.Action.Size)
		e.ecart = size - e.leadSize
		e.rise = e.ecart
	}
	return e
}

// drop sends an element back to be reduced. The caller removes it from the basis.
func (l *loop[M, S]) drop(f *Element[M], sugar int) bool {
	f.dropped = true
	l.push(&task[M, S]{relation: f.Poly, lcm: f.lead, sugar: sugar})
	return false
}

// dropMultiples drops the elements that e reduces without raising their total degree.
func (l *loop[M, S]) dropMultiples(e *Element[M]) {
	only := l.Action.NewIndex()
	only.Add(e)
	var f *Element[M]
	drop := func(*Element[M], S) bool { return l.drop(f, f.leadSize+f.ecart) }
	for _, f = range l.basis {
		// A multiple has more factors, or is shifted, or is e's own lead with a worse tail.
		if f.ecart >= e.ecart && cmp.Or(f.leadSize-e.leadSize, f.leadDegree-e.leadDegree, f.ecart-e.ecart) > 0 {
			only.Divisors(f.lead, drop)
		}
	}
	l.basis = slices.DeleteFunc(l.basis, func(f *Element[M]) bool { return f.dropped })
}

// tidy drops all other multiples, at the end of a degree.
func (l *loop[M, S]) tidy() {
	for _, f := range l.basis {
		l.index.Divisors(f.lead, func(g *Element[M], _ S) bool { return g == f || g.dropped || l.drop(f, run.Unbounded) })
	}
	l.basis, l.untidy = slices.DeleteFunc(l.basis, func(f *Element[M]) bool { return f.dropped }), false
}

func (l *loop[M, S]) push(t *task[M, S]) {
	l.serial++
	t.serial, t.level = l.serial, max(t.degree, l.step.Degree)
	l.queue.Push(t)
}

// pair queues the critical pairs of f with the others.
func (l *loop[M, S]) pair(f *Element[M], others []*Element[M]) error {
	a := l.Action
	var g *Element[M]
	add := func(sigma, tau S, lcm M) {
		l.Pool.Charge(8)
		degree := max(a.Degree(lcm), a.Reach(f, sigma), a.Reach(g, tau))
		if !f.known || !g.known || degree > l.Resolved {
			if counting, ok := a.(counting); ok && degree <= l.Bound && l.Bound < run.Unbounded {
				l.step.Sigma += counting.Orbit(l.Bound - degree)
			}
			sugar := a.Size(lcm) + max(f.ecart, g.ecart)
			l.push(&task[M, S]{f: f, g: g, sigma: sigma, tau: tau, lcm: lcm, degree: degree, sugar: sugar})
		}
	}
	l.Pool.Charge(len(others))
	for _, g = range others {
		if l.Pool.Stopped() {
			return run.ErrStopped
		}
		if err := a.Pairs(f, g, add); err != nil {
			return err
		}
	}
	return nil
}

// next returns the first task that is needed, and leaves it in the queue.
func (l *loop[M, S]) next() *task[M, S] {
	for ; l.queue.Len() > 0 && !l.Pool.Stopped(); l.queue.Pop() {
		switch t := l.queue.Items()[0]; {
		case t.f != nil && (t.f.dropped || t.g.dropped):
		case t.f != nil && l.chained(t) && !l.everyPair:
			l.step.Chain++
		default:
			return t
		}
	}
	return nil
}

// state reduces the tails, closes the current step and returns the basis.
func (l *loop[M, S]) state() (s run.State[M], err error) {
	ascending := slices.SortedStableFunc(slices.Values(l.basis), func(f, g *Element[M]) int {
		return l.Ring.Compare(f.Lead().Monomial, g.Lead().Monomial)
	})
	for _, f := range ascending {
		if terms := poly.Raw(f.Poly); !l.Keep && l.step.New > 0 {
			tail, err := l.reduce(poly.Wrap(terms[1:]), run.Unbounded)
			if err != nil {
				return s, err
			}
			// The elements of a finished degree give normal forms, so they may always be used.
			reduced := l.element(l.Ring.Add(poly.Wrap(terms[:1]), tail))
			f.Poly, f.degree, f.rise, f.ecart = reduced.Poly, reduced.degree, reduced.rise, 0
		}
		s.Basis = append(s.Basis, f.Poly)
	}
	relations := slices.DeleteFunc(slices.Clone(l.queue.Items()), func(t *task[M, S]) bool { return t.f != nil })
	slices.SortFunc(relations, func(a, b *task[M, S]) int { return a.serial - b.serial })
	for _, t := range relations {
		s.Waiting = append(s.Waiting, t.relation)
	}
	if l.step.New+l.step.Overlaps > 0 {
		l.step.Method, l.step.Time, l.step.Memory = "buchberger", time.Since(l.start), memory.Held()
		l.steps, l.step, l.start = append(l.steps, l.step), stats.Step{}, time.Now()
	}
	s.Steps = slices.Clip(l.steps)
	return s, nil
}
