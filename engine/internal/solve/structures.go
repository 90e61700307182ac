package solve

import (
	"fmt"
	"slices"
	"time"

	"github.com/lpgb/lpgb/engine/internal/coef"
	"github.com/lpgb/lpgb/engine/internal/complete"
	"github.com/lpgb/lpgb/engine/internal/complete/run"
	"github.com/lpgb/lpgb/engine/internal/quotient/pbw"
	"github.com/lpgb/lpgb/engine/internal/quotient/structure"
	"github.com/lpgb/lpgb/engine/stats"
	"github.com/lpgb/lpgb/field/poly"
	"github.com/lpgb/lpgb/free"
	"github.com/lpgb/lpgb/internal/list"
	"github.com/lpgb/lpgb/internal/must"
)

// This file has the methods that find a finite description of a basis which may be infinite.

// findCoxeter recognises a Coxeter group or a Hecke algebra by its relations.
func (m *methods) findCoxeter(t *turn) {
	a := m.arithmetic(t)
	if found, step := structure.FindCoxeter(t.pool, m.ring, a.K, m.relations); found != nil {
		m.offerStructure(t, found, a, step)
	}
}

// awaitBasis waits until the completion has come further than a result, which may be nil, and has done so much work.
// Once the completion has ended it asks for no more work. It returns nil if the run is over.
func (m *methods) awaitBasis(t *turn, seen *Result[free.Word], work int64) (r *Result[free.Word]) {
	if !t.await(func() bool {
		r = m.latest
		return r != seen && (r.Work >= work || r.Cause == nil)
	}) {
		return nil
	}
	return r
}

// completeOverPBW completes over an algebra in which each pair of letters has a rule. A rule that is not among the relations may come from the basis so far.
func (m *methods) completeOverPBW(t *turn) {
	var algebra *pbw.Algebra
	var a *Arithmetic
	var basis *Result[free.Word]
	for work := int64(0); algebra == nil; work = 2 * basis.Work {
		if basis = m.awaitBasis(t, basis, work); basis == nil {
			return
		}
		a = m.arithmetic(t)
		algebra = structure.RecognisePBW(t.pool, m.ring, a.K, m.relations, basis.Basis)
	}
	if algebra.Derived {
		a.Inherit(basis.Conditions)
	}
	if algebra.Brackets() {
		// Once the dimension is finite the completion is sure to end, and is the faster way.
		t.onlyWhile(func() bool { return m.closing || !pbw.Bounded(m.ring, m.latest.Basis) })
	}
	ctl := run.Quiet[free.Word](t.pool, run.Unbounded, a.Chance)
	ctl.Progress = func(degree, _, pairs int) { m.Tell(fmt.Sprintf("PBW basis, degree %d, %d pairs", degree, pairs)) }
	b, last, err := algebra.Complete(ctl, a.K, m.relations, m.Threads)
	if err != nil || !b.Faithful() && !b.Light() {
		return
	}
	a.Inherit(Conditions{Probable: last.Probable})
	m.offerStructure(t, structure.OfPBW(m.ring, b), a, list.Map(last.Steps, func(s stats.Step) stats.Step {
		s.Method = pbw.Name + ", " + s.Method
		return s
	})...)
}

// findAutomatic looks for the shortlex automatic structure of a group, in the rules of the completion.
func (m *methods) findAutomatic(t *turn) {
	search := structure.NewSearch(m.ring, m.relations, m.Tell)
	for r := m.awaitBasis(t, nil, 0); r != nil; r = m.awaitBasis(t, r, search.Due()) {
		found, steps := search.Attempt(t.pool, r.State, r.Work)
		if found != nil {
			a := m.arithmetic(t)
			a.Inherit(r.Conditions)
			m.offerStructure(t, found, a, steps...)
			return
		}
		t.report(func() Verdict { m.steps = append(m.steps, steps...); return Open })
	}
}

// completePastBound lets the completion go on for a while. It may come to the whole basis, or to the rules that an automatic structure needs.
func (m *methods) completePastBound(t *turn) {
	var from *Result[free.Word]
	if !t.await(func() bool { from = m.latest; return from.Cause == nil && !from.Complete }) {
		return
	}
	if !m.question.PastBound && !structure.PresentsGroup(t.pool, m.ring, m.relations, from.Basis) {
		return
	}
	completer := must.Get(from.Completer(complete.Auto, nil)) // that variant takes all relations
	last := m.carryOn(t, completer, m.Chance(), from, run.Unbounded, func(r *Result[free.Word]) bool {
		r.Work += from.Work
		return t.report(func() Verdict { m.latest = r; return Open })
	})
	if last.Bound = m.Bound; last.Complete {
		m.offer(t, last, last.Steps...)
	}
}

// offerStructure hands in a structure in the form that the question takes: as it is, or spelt out as a finite basis.
func (m *methods) offerStructure(t *turn, found run.Structure, a *Arithmetic, steps ...stats.Step) {
	r, start := m.wholeBasis(nil, a.Conditions(true)), time.Now()
	r.Structure, r.Waiting = found, withoutImplied(m.ring, m.relations)
	b := structure.PBW(found)
	if b != nil {
		r.Basis, r.Waiting = b.Elements(), b.Rules()
	}
	goal := m.question.Structures
	asItIs := goal == AnyStructure || goal == Automaton && b == nil
	infinite := !asItIs && structure.Infinite(t.pool, found)
	switch {
	case t.pool.Stopped():
	case asItIs, infinite && b != nil && goal == FiniteBasis:
		m.offer(t, r, steps...)
	case infinite:
		t.report(func() Verdict {
			m.steps, m.endless = append(m.steps, steps...), b == nil && m.Bound == run.Unbounded
			return m.judge(m.latest)
		})
	default:
		if basis := structure.Basis(t.pool, m.ring, found); basis != nil {
			m.offer(t, m.wholeBasis(basis, r.Conditions), append(steps, step("read off the structure", m.ring, basis, start))...)
		}
	}
}

// withoutImplied drops the relations of inverses, which belong to the ring.
func withoutImplied(r *coef.Ring, relations []coef.Poly) []coef.Poly {
	return slices.DeleteFunc(slices.Clone(relations), func(f coef.Poly) bool {
		terms := poly.Raw(f)
		if len(terms) != 2 || terms[0].Monomial.Len() != 2 || terms[1].Monomial.Len() > 0 {
			return false
		}
		inverse, invertible := r.Inverse(terms[0].Monomial.At(0))
		return invertible && inverse == terms[0].Monomial.At(1) && r.Field().IsZero(r.Field().Add(terms[0].Coef, terms[1].Coef))
	})
}
