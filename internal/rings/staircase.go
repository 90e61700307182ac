package rings

import (
	"context"
	"fmt"
	"math/big"
	"slices"

	"github.com/lpgb/lpgb/internal/mono"
	"github.com/lpgb/lpgb/letterplace"
)

// maxNormal bounds the box of variables that NormalVariables lists.
const maxNormal = 1 << 16

// A Staircase describes the monomials that no shifted leading monomial divides, when they
// involve finitely many variables.
type Staircase struct {
	// Variables are the normal ones, ascending.
	Variables []letterplace.Monomial
	// Krull is the Krull dimension. If it is 0, Dimension counts the normal monomials.
	Krull     int
	Dimension *big.Int
	// Numerator over (1 - t)^Krull is the series that counts the normal monomials by degree. It begins with degree 0.
	Numerator []*big.Int
}

// NormalVariables applies Gerdt and La Scala's criterion (propositions 6.4 and 6.10) to the leading
// monomials of elements of a difference ideal. If a pure shift of every name in every direction is
// one of them, the normal variables are finite and the quotient is Noetherian. Otherwise it returns nil.
func NormalVariables[E any](ctx context.Context, r *letterplace.Ring[E], leads []letterplace.Monomial) (*Staircase, error) {
	l, shifts, s := Layout(r), r.Config().Shifts, new(Staircase)
	if l.Increasing {
		return nil, fmt.Errorf("the ring has no shifts")
	}
	if slices.ContainsFunc(leads, func(m letterplace.Monomial) bool { return m.Degree() == 0 }) {
		return s, s.measure(ctx, []letterplace.Monomial{{}})
	}
	normal := map[uint64]bool{}
	for name := range r.Config().Vars {
		var corners []uint64
		for _, m := range leads {
			if x := mono.Powers(m)[0]; m.Degree() == 1 && l.Name(x.Var) == name {
				corners = append(corners, l.PlaceOf(x.Var))
			}
		}
		var steps []uint64
		for j := range shifts {
			unit := make([]int, shifts)
			unit[j] = 1
			if !slices.ContainsFunc(corners, func(c uint64) bool { return l.Indices(nil, c)[j] == l.VarWeight(c) }) {
				return nil, nil
			}
			steps = append(steps, l.Place(unit))
		}
		for queue := []uint64{l.Key(name, make([]int, shifts))}; len(queue) > 0; queue = queue[1:] {
			v := queue[0]
			if normal[v] || slices.ContainsFunc(corners, func(c uint64) bool { return l.Below(c, l.PlaceOf(v)) }) {
				continue
			}
			normal[v] = true
			if len(normal) > maxNormal || l.VarWeight(v) >= l.Limit() {
				return nil, fmt.Errorf("the normal variables pass the limit of %d, or that of an index", maxNormal)
			}
			s.Variables = append(s.Variables, mono.Wrap([]mono.Power{{Var: v, Exp: 1}}))
			for _, step := range steps {
				queue = append(queue, v+step)
			}
		}
	}
	slices.SortFunc(s.Variables, r.Compare)
	return s, s.measure(ctx, shiftedInto(r, normal, leads))
}

// shiftedInto returns the shifts of the monomials that have only normal variables.
func shiftedInto[E any](r *letterplace.Ring[E], normal map[uint64]bool, leads []letterplace.Monomial) (out []letterplace.Monomial) {
	l := Layout(r)
	for _, m := range leads {
		top := mono.Powers(m)[0].Var
		for v := range normal {
			if l.Name(v) == l.Name(top) && l.Below(l.PlaceOf(top), l.PlaceOf(v)) {
				if shifted := mono.Shift(m, v-top); !slices.ContainsFunc(mono.Powers(shifted), func(x mono.Power) bool { return !normal[x.Var] }) {
					out = append(out, shifted)
				}
			}
		}
	}
	return out
}

// maxDegree bounds the degree of a monomial whose Hilbert numerator is written out.
const maxDegree = 1 << 22

// measure takes the Hilbert numerator of some monomials in the normal variables, and cancels 1 - t from it for as long as it can.
func (s *Staircase) measure(ctx context.Context, leads []letterplace.Monomial) error {
	if slices.ContainsFunc(leads, func(m letterplace.Monomial) bool { return m.Degree() > maxDegree }) {
		return fmt.Errorf("a leading monomial is past the limit of degree %d for counting", maxDegree)
	}
	numerator := mono.Numerator(leads, func() bool { return ctx.Err() != nil })
	for s.Krull = len(s.Variables); ctx.Err() == nil; s.Krull-- {
		sums, sum := make([]*big.Int, len(numerator)), new(big.Int)
		for i, c := range numerator {
			sum = new(big.Int).Add(sum, c)
			sums[i] = sum
		}
		if s.Krull == 0 {
			s.Dimension = sum
		}
		if s.Krull == 0 || sum.Sign() != 0 {
			break
		}
		numerator = sums
	}
	for len(numerator) > 1 && numerator[len(numerator)-1].Sign() == 0 {
		numerator = numerator[:len(numerator)-1]
	}
	s.Numerator = numerator
	return context.Cause(ctx)
}
