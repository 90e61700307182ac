package orbit

import (
	"cmp"
	"fmt"
	"slices"

	"github.com/lpgb/lpgb/engine/internal/complete/run"
	"github.com/lpgb/lpgb/internal/mono"
	"github.com/lpgb/lpgb/skew"
)

// S is the key of the variable s of a skew ring, which is above all others.
const S = 1 << 63

// WithS returns p·s^n as one commutative monomial.
func WithS(p mono.Monomial, n int) mono.Monomial {
	if n == 0 {
		return p
	}
	return mono.Wrap(slices.Concat([]mono.Power{{Var: S, Exp: int64(n)}}, mono.Powers(p)))
}

// WithoutS undoes WithS.
func WithoutS(m mono.Monomial) (p mono.Monomial, n int) {
	if x := mono.Powers(m); len(x) > 0 && x[0].Var == S {
		return mono.Wrap(x[1:]), int(x[0].Exp)
	}
	return m, 0
}

// powersOfS is the action of s from the left on a skew ring. The shift j takes f to σ^j(f)·s^j. In a two-sided ideal that may then be multiplied
// by s as by any variable, and in a left one it may not.
type powersOfS struct {
	shifts
	sigma skew.Sigma
	left  bool
}

// Skew returns the action for two-sided ideals, which must be homogeneous in s, or for left ones.
func Skew(l *mono.Layout, sigma skew.Sigma, left bool) Action {
	return powersOfS{shifts{commutative{l}, false}, sigma, left}
}

// SkewInR is the same for La Scala and Levandovskyy's algorithm 6.1, on homogeneous elements of the image R of the free algebra.
func SkewInR(l *mono.Layout) Action {
	return powersOfS{shifts: shifts{commutative{l}, true}, sigma: skew.Sigma{Shift: 1}}
}

// shifting reports whether copies of every power can meet.
func (a powersOfS) shifting() bool { return a.sigma.Shift > 0 && !a.left }

func (a powersOfS) Compare(m, n mono.Monomial) int {
	p, i := WithoutS(m)
	q, j := WithoutS(n)
	if i != j {
		return cmp.Compare(i, j)
	}
	return a.shifts.Compare(p, q)
}

func (a powersOfS) Fields(variables []uint64) []Field {
	if len(variables) == 0 || variables[0] != S {
		return a.fieldsFrom(variables, 0)
	}
	return append([]Field{{Variables: []int{0}}}, a.fieldsFrom(variables, 1)...)
}

func (powersOfS) Degree(m mono.Monomial) int { _, n := WithoutS(m); return n }
func (powersOfS) Size(m mono.Monomial) int   { p, _ := WithoutS(m); return p.Degree() }

func (a powersOfS) Class(monomials []mono.Monomial, degree int) Class {
	p, _ := WithoutS(monomials[0])
	if !a.shifting() {
		p = mono.Monomial{}
	}
	return a.shifts.Class([]mono.Monomial{p}, degree)
}

func (a powersOfS) Pairs(f, g Class, same bool, limit int, stopped func() bool, yield func(sigma, tau Shift, degree int)) (int, error) {
	df, dg, i, j := int(number(f, 0)), int(number(g, 0)), 0, 0
	power := func(n int) Shift { return encode(uint64(n)) }
	switch {
	case a.shifting():
		steps := func(sigma Shift) Shift { return power(a.VarWeight(number(sigma, 0)) / a.sigma.Shift) }
		return a.pairs(f, g, same, limit, a.sigma.Shift, stopped, func(sigma, tau Shift, degree int) { yield(steps(sigma), steps(tau), degree) }), nil
	case a.left && same:
		return run.Unbounded, nil
	case a.left:
		i, j = max(dg-df, 0), max(df-dg, 0)
	case same:
		// For x ↦ x^e, lm(f) divides lm(σ·f). Once s·f reduces by f·s, the other multiples by s on the left add nothing.
		j = 1
	}
	if degree := max(df+i, dg+j); degree > limit {
		return degree, nil
	}
	yield(power(i), power(j), max(df+i, dg+j))
	return run.Unbounded, nil
}

// Judge applies the product criterion, which holds only between elements that are homogeneous in s.
func (a powersOfS) Judge(m, n mono.Monomial, graded bool) Verdict {
	p, _ := WithoutS(m)
	q, _ := WithoutS(n)
	if !a.shifting() && graded && mono.Coprime(p, q) && !mono.Divides(p, q) && !mono.Divides(q, p) {
		return Coprime
	}
	return a.shifts.Judge(p, q, graded)
}

func (a powersOfS) Orbit(room int) int {
	if !a.shifting() {
		return 0
	}
	return room
}

// mostS is the limit of a skew ring on the power of s.
const mostS = 1 << 24

func (a powersOfS) Move(dst []mono.Power, _ Class, sigma Shift, m mono.Monomial) ([]mono.Power, error) {
	p, n := WithoutS(m)
	j, by, factor := int(number(sigma, 0)), uint64(0), int64(1)
	switch {
	case n+j > mostS:
		return dst, fmt.Errorf("the power of s passes the limit of %d", mostS)
	case j > 0 && a.sigma.Shift > 0 && j > (a.Limit()-a.Weight(p))/a.sigma.Shift:
		return dst, a.ErrLimit()
	case a.sigma.Shift > 0:
		by = a.Place([]int{j * a.sigma.Shift})
	}
	// A factor past the limit on an exponent is as good as any larger one, and cannot overflow.
	for i := 0; i < j && a.sigma.Power > 0 && factor <= mono.MaxExponent; i++ {
		factor *= min(int64(a.sigma.Power), mono.MaxExponent/factor+1)
	}
	if n+j > 0 {
		dst = append(dst, mono.Power{Var: S, Exp: int64(n + j)})
	}
	for _, x := range mono.Powers(p) {
		if factor > 1 && x.Exp > mono.MaxExponent/factor {
			return dst, mono.ErrExponent
		}
		dst = append(dst, mono.Power{Var: x.Var + by, Exp: x.Exp * factor})
	}
	return dst, nil
}

func (a powersOfS) Between(dst []byte, _ Class, lead mono.Monomial, image []mono.Power) []byte {
	return numbers(dst, uint64(a.Degree(mono.Wrap(image))-a.Degree(lead)))
}

func (powersOfS) Before(_ Class, sigma Shift) []Shift {
	if number(sigma, 0) == 0 {
		return nil
	}
	return []Shift{encode(number(sigma, 0) - 1)}
}

func (a powersOfS) NewIndex() Index {
	return &skewIndex{powersOfS: a, trie: shiftIndex{layout: a.Layout}}
}

type skewIndex struct {
	powersOfS
	trie  shiftIndex
	leads []skewLead
}

type skewLead struct {
	mono.Monomial
	element int32
}

func (x *skewIndex) Add(lead mono.Monomial, element int32) {
	if p, _ := WithoutS(lead); x.shifting() {
		x.trie.Add(p, int32(len(x.leads)))
	}
	x.leads = append(x.leads, skewLead{lead, element})
}

func (x *skewIndex) Divisors(m mono.Monomial, s *Search, yield func(int32, []mono.Power) bool) {
	p, n := WithoutS(m)
	if x.shifting() {
		x.trie.Divisors(p, s, func(i int32, image []mono.Power) bool {
			q, power := WithoutS(x.leads[i].Monomial)
			places := 0
			if len(image) > 0 {
				places = x.PlaceNumber(image[0].Var) - x.PlaceNumber(mono.Powers(q)[0].Var)
			}
			if power += places / x.sigma.Shift; places%x.sigma.Shift != 0 || power > n {
				return true
			}
			if s.whole = s.whole[:0]; power > 0 {
				s.whole = append(s.whole, mono.Power{Var: S, Exp: int64(power)})
			}
			s.whole = append(s.whole, image...)
			return yield(x.leads[i].element, s.whole)
		})
		return
	}
	// Only one copy of each element can help.
	for _, lead := range x.leads {
		j := n - x.Degree(lead.Monomial)
		if j < 0 {
			continue
		} else if !x.left {
			j = 0
		}
		var code [8]byte
		image, err := x.Move(s.whole[:0], "", string(numbers(code[:0], uint64(j))), lead.Monomial)
		if s.whole = image; err == nil && mono.Divides(mono.Wrap(image), m) && !yield(lead.element, image) {
			return
		}
	}
}
