package orbit

import (
	"github.com/lpgb/lpgb/engine/internal/complete/run"
	"github.com/lpgb/lpgb/internal/mono"
)

// shifts is the action of N^r on the letterplace ring. A shift is the key of a place, and a class is the
// degree of an element followed by the variables of its leading monomial.
type shifts struct {
	commutative
	// inV keeps to the pairs whose lcm is the image of a word. A class is then the degree alone.
	inV bool
}

// Shifts returns the action of a difference ring.
func Shifts(l *mono.Layout) Action { return shifts{commutative{l}, false} }

// ShiftsInV is the same for La Scala and Levandovskyy's algorithm 7.1, on homogeneous elements of V.
func ShiftsInV(l *mono.Layout) Action { return shifts{commutative{l}, true} }

func (a shifts) Class(monomials []mono.Monomial, degree int) Class {
	code := numbers(nil, uint64(degree))
	for _, x := range mono.Powers(monomials[0]) {
		if !a.inV {
			code = numbers(code, x.Var)
		}
	}
	return string(code)
}

func (a shifts) Pairs(f, g Class, same bool, limit int, stopped func() bool, yield func(sigma, tau Shift, degree int)) (int, error) {
	if int(number(f, 0)+number(g, 0)) > a.Limit() {
		return 0, a.ErrLimit()
	}
	return a.pairs(f, g, same, limit, 1, stopped, yield), nil
}

// pairs yields the coprime shifts, in multiples of a step, for which the leading monomials share a variable, or in V a place.
func (a shifts) pairs(f, g Class, same bool, limit, step int, stopped func() bool, yield func(sigma, tau Shift, degree int)) (next int) {
	df, dg, seen := int(number(f, 0)), int(number(g, 0)), map[[2]uint64]bool{}
	next = run.Unbounded
	emit := func(sigma, tau uint64) {
		ws, wt := a.VarWeight(sigma), a.VarWeight(tau)
		switch degree := max(df+ws/step, dg+wt/step); {
		case same && sigma >= tau || (ws+wt)%step != 0 || seen[[2]uint64{sigma, tau}]:
		case degree > limit:
			next = min(next, degree)
		default:
			seen[[2]uint64{sigma, tau}] = true
			yield(encode(sigma), encode(tau), degree)
		}
	}
	for i := 1 - dg; a.inV && i < df; i++ {
		emit(a.Place([]int{max(-i, 0)}), a.Place([]int{max(i, 0)}))
	}
	for i := 1; i < len(f)/8 && !stopped(); i++ {
		for j := 1; j < len(g)/8; j++ {
			if x, y := number(f, i), number(g, j); a.Name(x) == a.Name(y) {
				emit(a.Align(a.PlaceOf(x), a.PlaceOf(y)))
			}
		}
	}
	return next
}

// Judge looks at V alone. Two copies there must have the same letter wherever both have one.
func (a shifts) Judge(m, n mono.Monomial, _ bool) Verdict {
	if !a.inV {
		return Needed
	}
	u, v := mono.Powers(m), mono.Powers(n)
	if u[0].Var < v[0].Var {
		u, v = v, u
	}
	u = u[a.PlaceNumber(u[0].Var)-a.PlaceNumber(v[0].Var):]
	for i := range min(len(u), len(v)) {
		if u[i].Var != v[i].Var {
			return OutsideV
		}
	}
	return Needed
}

func (a shifts) Orbit(room int) int { return a.ShiftsUpTo(room) - 1 }

func (a shifts) Move(dst []mono.Power, c Class, sigma Shift, m mono.Monomial) ([]mono.Power, error) {
	by := number(sigma, 0)
	// A tail may have a higher index than the leading monomial, and past the limit it would carry into the next index.
	if room := a.Limit() - a.VarWeight(by); int(number(c, 0)) > room && a.Weight(m) > room {
		return dst, a.ErrLimit()
	}
	for _, x := range mono.Powers(m) {
		dst = append(dst, mono.Power{Var: x.Var + by, Exp: x.Exp})
	}
	return dst, nil
}

func (shifts) Between(dst []byte, _ Class, lead mono.Monomial, image []mono.Power) []byte {
	if len(image) == 0 {
		return numbers(dst, 0)
	}
	return numbers(dst, image[0].Var-mono.Powers(lead)[0].Var)
}

func (a shifts) Before(_ Class, sigma Shift) (before []Shift) {
	indices := a.Indices(nil, number(sigma, 0))
	for j := range indices {
		if indices[j]--; indices[j] >= 0 {
			before = append(before, encode(a.Place(indices)))
		}
		indices[j]++
	}
	return before
}

func (a shifts) NewIndex() Index { return &shiftIndex{layout: a.Layout} }
