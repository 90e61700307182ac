package reference

import (
	"errors"

	"github.com/lpgb/lpgb/engine/internal/coef"
	"github.com/lpgb/lpgb/field/poly"
	"github.com/lpgb/lpgb/internal/mono"
	"github.com/lpgb/lpgb/skew"
)

// A repeating action has a commutative part, in which the step by a binomial can be taken many times at once. One step at a time,
// x(1) = x(0)^1000 would take 10^12 of them to find that x(10) passes the limit on an exponent.
type repeating[M any] interface {
	// Repeats returns how often the step from m to next can be taken within the limits, if it divides by lead.
	Repeats(lead, m, next M) int64
	// Repeat returns where so many of those steps end.
	Repeat(m, next M, times int64) M
}

func (commutative) Repeats(lead, m, next mono.Monomial) int64 { return mono.Repeats(lead, m, next) }

func (commutative) Repeat(m, next mono.Monomial, times int64) mono.Monomial {
	return mono.Repeat(m, next, times)
}

func (powersOfS) Repeats(lead, m, next skew.Monomial) int64 {
	if m.S != next.S {
		return 1
	}
	return mono.Repeats(lead.P, m.P, next.P)
}

func (powersOfS) Repeat(m, next skew.Monomial, times int64) skew.Monomial {
	return skew.Monomial{P: mono.Repeat(m.P, next.P, times), S: next.S}
}

const (
	// manySteps is the least number that is taken at once. Fewer cost little, and leave room for a better divisor between them.
	manySteps = 64
	// A coefficient of mostSize has about a million digits. One that is past that, with endlessSteps to go, would never be finished.
	mostSize, endlessSteps = 1 << 12, 1 << 16
)

var errCoefficient = errors.New("a coefficient passes the limit of a million digits")

// repeat takes the term that one step by the binomial σ·f has made of t, and takes more of those steps if there are many.
func (l *loop[M, S]) repeat(f *Element[M], sigma S, t poly.Term[M, coef.Value], step poly.Poly[M, coef.Value]) (poly.Poly[M, coef.Value], error) {
	a, repeats := l.Action.(repeating[M])
	if !repeats || step.Len() != 1 || l.Action.Size(t.Monomial) < manySteps {
		return step, nil
	}
	next := step.Lead()
	most := a.Repeats(l.Action.Lead(f, sigma), t.Monomial, next.Monomial)
	if most < manySteps {
		return step, nil
	} else if most > endlessSteps && l.k.Size(t.Coef) > mostSize {
		return step, errCoefficient
	}
	// The factor of one step is squared only up to the size of the coefficient, so that no product is out of all proportion.
	factor, times := l.k.Mul(next.Coef, l.k.Inv(t.Coef)), int64(1)
	for 2*times <= most && l.k.Size(factor) <= l.k.Size(t.Coef) && !l.Pool.Stopped() {
		factor, times = l.k.Mul(factor, factor), 2*times
	}
	return poly.Wrap([]poly.Term[M, coef.Value]{{Monomial: a.Repeat(t.Monomial, next.Monomial, times), Coef: l.k.Mul(factor, t.Coef)}}), nil
}
