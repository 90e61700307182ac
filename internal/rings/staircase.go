package rings

import (
	"context"
	"fmt"
	"math/big"
	"slices"

	"github.com/lpgb/lpgb/internal/list"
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

// Confined reports whether some leading monomials have, for each name and each direction, a variable that is shifted in that direction alone.
// Only finitely many variables are then normal, by Gerdt and La Scala's propositions 6.4 and 6.10.
func Confined(l *mono.Layout, leads []mono.Monomial) bool {
	found := map[[2]int]bool{}
	for _, m := range leads {
		if x := mono.Powers(m); m.Degree() == 1 {
			for j, index := range l.Indices(nil, x[0].Var) {
				if index == l.VarWeight(x[0].Var) {
					found[[2]int{l.Name(x[0].Var), j}] = true
				}
			}
		}
	}
	return len(found) == len(l.Arity)*l.Arity[0]
}

// NormalVariables returns the staircase of the leading monomials of a difference ideal, or nil unless they are [Confined].
func NormalVariables[E any](ctx context.Context, r *letterplace.Ring[E], leads []letterplace.Monomial) (*Staircase, error) {
	l, shifts := Layout(r), r.Config().Shifts
	switch {
	case l.Increasing:
		return nil, fmt.Errorf("the ring has no shifts")
	case slices.ContainsFunc(leads, func(m letterplace.Monomial) bool { return m.Degree() == 0 }):
		return newStaircase(ctx, l, nil, []letterplace.Monomial{{}})
	case !Confined(l, leads):
		return nil, nil
	}
	// reaches reports whether a shift takes the largest variable of m to v.
	reaches := func(m mono.Monomial, v uint64) bool {
		top := mono.Powers(m)[0].Var
		return l.Name(v) == l.Name(top) && l.Below(l.PlaceOf(top), l.PlaceOf(v))
	}
	corners := slices.DeleteFunc(slices.Clone(leads), func(m mono.Monomial) bool { return m.Degree() > 1 })
	normal := map[uint64]bool{}
	for queue := list.Map(list.UpTo(len(l.Arity)), func(name int) uint64 { return l.Key(name, make([]int, shifts)) }); len(queue) > 0; queue = queue[1:] {
		v := queue[0]
		if normal[v] || slices.ContainsFunc(corners, func(m mono.Monomial) bool { return reaches(m, v) }) {
			continue
		}
		normal[v] = true
		if len(normal) > maxNormal || l.VarWeight(v) >= l.Limit() {
			return nil, fmt.Errorf("the normal variables pass the limit of %d, or that of an index", maxNormal)
		}
		for j := range shifts {
			unit := make([]int, shifts)
			unit[j] = 1
			queue = append(queue, v+l.Place(unit))
		}
	}
	var shifted []mono.Monomial
	for _, m := range leads {
		for v := range normal {
			if !reaches(m, v) {
				continue
			} else if image := mono.Shift(m, v-mono.Powers(m)[0].Var); within(normal, image) {
				shifted = append(shifted, image)
			}
		}
	}
	return newStaircase(ctx, l, normal, shifted)
}

// within reports whether m has only some variables.
func within(variables map[uint64]bool, m mono.Monomial) bool {
	return !slices.ContainsFunc(mono.Powers(m), func(x mono.Power) bool { return !variables[x.Var] })
}

// maxDegree bounds the degree of a monomial whose Hilbert numerator is written out.
const maxDegree = 1 << 22

// newStaircase takes the Hilbert numerator of some monomials in the normal variables, and cancels 1 - t from it for as long as it can.
func newStaircase(ctx context.Context, l *mono.Layout, normal map[uint64]bool, leads []mono.Monomial) (*Staircase, error) {
	s := &Staircase{Krull: len(normal)}
	for v := range normal {
		s.Variables = append(s.Variables, mono.Wrap([]mono.Power{{Var: v, Exp: 1}}))
	}
	slices.SortFunc(s.Variables, l.Compare)
	if slices.ContainsFunc(leads, func(m mono.Monomial) bool { return m.Degree() > maxDegree }) {
		return s, fmt.Errorf("a leading monomial is past the limit of degree %d for counting", maxDegree)
	}
	numerator := mono.Numerator(leads, func() bool { return ctx.Err() != nil })
	for ; ctx.Err() == nil; s.Krull-- {
		// The partial sums are the quotient by 1 - t, and the last is the value at 1.
		sums := slices.Clone(numerator)
		sums.Add(sums, 1, 1)
		if s.Krull == 0 {
			s.Dimension = new(big.Int).Set(sums[len(sums)-1])
		}
		if s.Krull == 0 || sums[len(sums)-1].Sign() != 0 {
			break
		}
		numerator = sums
	}
	s.Numerator = numerator[:max(len(numerator.Trimmed()), 1)].Own()
	return s, context.Cause(ctx)
}
