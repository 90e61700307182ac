package solve

import (
	"slices"

	"github.com/lpgb/lpgb/engine/internal/coef"
	"github.com/lpgb/lpgb/engine/internal/quotient/monoid"
	"github.com/lpgb/lpgb/engine/internal/quotient/structure"
	"github.com/lpgb/lpgb/field/poly"
	"github.com/lpgb/lpgb/free"
	"github.com/lpgb/lpgb/internal/list"
	"github.com/lpgb/lpgb/internal/rings"
)

// This file has the methods that answer from an image of the algebra, and need no basis.

// mapOntoOneLetter shows the dimension to be infinite, by a map onto the polynomials or the power series in one letter.
// The quotient by a one-sided ideal maps onto that by the two-sided one.
func (m *methods) mapOntoOneLetter(t *turn) {
	r := m.ring
	if r.Local() && sparesALoop(r, m.relations) || !r.Local() && r.Plain() == r && monoid.Infinite(t.pool, r, m.relations) {
		t.report(m.shownInfinite)
	}
}

func (m *methods) shownInfinite() Verdict {
	m.infinite = true
	return m.judge(m.latest)
}

// sparesALoop reports whether there is a loop of which no term of a relation is a power. A completed quotient then maps onto the power series in that letter.
func sparesALoop(r *coef.Ring, relations []coef.Poly) bool {
	powers := map[free.Letter]bool{}
	for _, f := range relations {
		for _, t := range poly.Raw(f) {
			if r.WordDegree(t.Monomial) == 0 {
				return false
			} else if letters := slices.Compact(t.Monomial.AppendLetters(nil)); len(letters) == 1 {
				powers[letters[0]] = true
			}
		}
	}
	return slices.ContainsFunc(list.UpTo(r.Letters()), func(x int) bool { return !powers[free.Letter(x)] && rings.IsCycle(r, free.NewWord(free.Letter(x))) })
}

// searchQuotients goes through the subgroups of low index, for one that maps onto Z, or for one with a representation in which
// the element of the question is not 0.
func (m *methods) searchQuotients(t *turn) {
	quotients := structure.NewQuotients(m.ring, m.relations)
	switch {
	case quotients == nil:
	case m.question.Element != nil:
		m.separate(t, quotients)
	default:
		t.onlyWhile(func() bool { return !m.infinite })
		if quotients.Infinite(t.pool) {
			t.report(func() Verdict { m.steps = append(m.steps, quotients.Step); return m.shownInfinite() })
		}
	}
}

func (m *methods) separate(t *turn, quotients *structure.Quotients) {
	var f coef.Poly
	var restsOn Conditions
	if !t.await(func() (ready bool) { f, restsOn, ready = m.question.Element(); return ready }) {
		return
	}
	if entry, found := quotients.Witness(t.pool, f); found {
		a := m.arithmetic(t)
		a.Inherit(restsOn)
		a.Inherit(Conditions{NonZero: []coef.Value{entry}})
		t.report(func() Verdict {
			m.steps = append(m.steps, quotients.Step)
			m.question.Separated(a.Conditions(true))
			return m.judge(m.latest)
		})
	}
}
