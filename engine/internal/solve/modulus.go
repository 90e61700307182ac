package solve

import (
	"slices"

	"github.com/lpgb/lpgb/engine/internal/coef"
	"github.com/lpgb/lpgb/engine/internal/quotient/monoid"
	"github.com/lpgb/lpgb/field/poly"
	"github.com/lpgb/lpgb/free"
	"github.com/lpgb/lpgb/internal/must"
)

func isConstant(f coef.Poly) bool { return coef.LeadingWord(f).Len() == 0 }

// isMonoidModulo reports whether the relations over Z are one number above 1, and those of a monoid.
func (m *methods) isMonoidModulo() bool {
	i := slices.IndexFunc(m.relations, isConstant)
	return m.from.Integral() && i >= 0 && m.relations[i].Lead().Coef.Integer().BitLen() > 1 &&
		monoid.Presents(m.ring, slices.Delete(slices.Clone(m.relations), i, i+1))
}

// completeMonoidFirst lets the methods for a monoid find its rules u - v. Modulo n the strong basis has n, and each u + (n - 1)·v.
func (m *methods) completeMonoidFirst(t *turn) {
	modulus, rational := m.ring.Monic(m.relations[slices.IndexFunc(m.relations, isConstant)]), Rational(m.from.Ideal)
	rational.Relations = slices.DeleteFunc(rational.Relations, isConstant)
	finite := Question[free.Word]{Structures: FiniteBasis, Judge: func(r *Result[free.Word]) Verdict {
		return SettledIf(r.Complete)
	}}
	r := must.Get(Solve(t.pool.Context(), Begin(rational), finite, m.Settings))
	if !r.Complete || r.Structure != nil {
		return
	}
	k, basis := m.ring.Field(), []coef.Poly{modulus}
	for _, f := range r.Basis {
		basis = append(basis, poly.Wrap([]coef.Term{f.Lead(), {Monomial: f.Tail().Lead().Monomial, Coef: k.Sub(modulus.Lead().Coef, k.Int(1))}}))
	}
	m.offer(t, m.wholeBasis(basis, r.Conditions), r.Steps...)
}
