// Package meataxe finds the simple modules of an algebra over a finite field, with its Cartan matrix, its quiver and its basic algebra.
//
// It tries random elements, but certifies each step, so they decide only how long it takes. They come from a fixed seed.
// Modules are right modules, and matrices act on rows. It uses one thread, and its results mean nothing once the pool has stopped.
package meataxe

import (
	"fmt"
	"math/rand/v2"
	"slices"

	"github.com/lpgb/lpgb/engine/internal/coef"
	"github.com/lpgb/lpgb/engine/internal/linear"
	"github.com/lpgb/lpgb/internal/list"
	"github.com/lpgb/lpgb/internal/par"
	"github.com/lpgb/lpgb/internal/univariate"
)

type matrix = []linear.Vector

// An axe is the arithmetic of one computation.
type axe struct {
	*Field
	pool   *par.Pool
	ring   univariate.Ring[coef.Value]
	sum    *linear.Sum
	source *rand.Rand
}

func newAxe(pool *par.Pool, k *Field) *axe {
	a := &axe{k, pool, univariate.Ring[coef.Value]{K: k.K, Stopped: pool.Stopped}, linear.NewSum(k.K), rand.New(rand.NewPCG(1, 1))}
	if prime, ok := k.K.(coef.Residues); ok {
		a.ring.K = residues{prime}
	}
	return a
}

func (a *axe) scalar() coef.Value { return a.random(a.source) }

func (a *axe) unit(i int) linear.Vector { return linear.Vector{{Index: i, Value: a.K.Int(1)}} }

// vector returns a random one that is not 0.
func (a *axe) vector(size int) (v linear.Vector) {
	for len(v) == 0 {
		v = a.sparse(list.Map(list.UpTo(size), func(int) coef.Value { return a.scalar() }))
	}
	return v
}

// apply returns v·m.
func (a *axe) apply(v linear.Vector, m matrix) linear.Vector {
	return a.combine(v, func(i int) linear.Vector { return m[i] })
}

// combine is apply for a matrix whose rows are found as they are needed.
func (a *axe) combine(v linear.Vector, row func(int) linear.Vector) linear.Vector {
	for i := 0; i < len(v) && !a.pool.Stopped(); i++ {
		a.sum.AddMul(v[i].Value, row(v[i].Index))
	}
	a.sum.Charge(a.pool)
	return a.sum.Take()
}

// addMul returns u + c·v.
func (a *axe) addMul(u linear.Vector, c coef.Value, v linear.Vector) linear.Vector {
	a.sum.AddMul(a.K.Int(1), u)
	a.sum.AddMul(c, v)
	return a.sum.Take()
}

func (a *axe) minus(u, v linear.Vector) linear.Vector { return a.addMul(u, a.K.Int(-1), v) }

// A module has a matrix for each letter.
type module struct {
	size    int
	letters []matrix
}

func (m module) dual() module {
	return module{m.size, list.Map(m.letters, func(x matrix) matrix { return linear.Transpose(x, m.size) })}
}

// A submodule grows as vectors are added. Its basis only gets longer.
type submodule struct {
	*linear.Echelon
	basis []linear.Vector
}

// spin returns the submodule that v generates.
func (a *axe) spin(m module, v linear.Vector) *submodule {
	s := &submodule{Echelon: linear.NewEchelon(a.pool, a.K)}
	a.spinInto(m, s, v)
	return s
}

func (a *axe) spinInto(m module, s *submodule, v linear.Vector) {
	add := func(v linear.Vector) {
		if v = s.Add(v); v != nil {
			s.basis = append(s.basis, v)
		}
	}
	next := len(s.basis)
	for add(v); next < len(s.basis); next++ {
		for i := 0; i < len(m.letters) && len(s.basis) < m.size; i++ {
			add(a.apply(s.basis[next], m.letters[i]))
		}
	}
}

func (a *axe) span(vs []linear.Vector) *linear.Echelon {
	e := linear.NewEchelon(a.pool, a.K)
	for _, v := range vs {
		e.Add(v)
	}
	return e
}

// restriction returns what keeps only some coordinates of a vector, and numbers them anew.
func restriction(size int, kept []int) func(linear.Vector) linear.Vector {
	place := slices.Repeat([]int{-1}, size)
	for i, index := range kept {
		place[index] = i
	}
	return func(v linear.Vector) (rest linear.Vector) {
		for _, e := range v {
			if place[e.Index] >= 0 {
				rest = append(rest, linear.Entry{Index: place[e.Index], Value: e.Value})
			}
		}
		return rest
	}
}

func pivots(basis []linear.Vector) []int {
	return list.Map(basis, func(v linear.Vector) int { return v[0].Index })
}

// sub returns the action on a submodule.
func (a *axe) sub(m module, span *linear.Echelon) module {
	basis := span.Basis()
	coordinates := restriction(m.size, pivots(basis))
	return module{len(basis), list.Map(m.letters, func(x matrix) matrix {
		onPivots := list.Map(x, coordinates)
		return list.Map(basis, func(v linear.Vector) linear.Vector { return a.apply(v, onPivots) })
	})}
}

// quotient returns the action modulo a submodule.
func (a *axe) quotient(m module, span *linear.Echelon) module {
	taken := pivots(span.Basis())
	rest := slices.DeleteFunc(list.UpTo(m.size), func(i int) bool { _, found := slices.BinarySearch(taken, i); return found })
	coordinates := restriction(m.size, rest)
	return module{len(rest), list.Map(m.letters, func(x matrix) matrix {
		return list.Map(rest, func(i int) linear.Vector { return coordinates(span.Reduce(x[i])) })
	})}
}

// Factors returns the number of composition factors of each dimension, over the algebraic closure, of a module with these matrices over k.K.
func Factors(pool *par.Pool, k *Field, size int, letters [][]linear.Vector, tell func(string)) map[int]int {
	a, counts := newAxe(pool, k), map[int]int{}
	for open := []module{{size, letters}}; size > 0 && len(open) > 0 && !pool.Stopped(); {
		m := open[len(open)-1]
		open = open[:len(open)-1]
		tell(fmt.Sprintf("composition factors, splitting dimension %d", m.size))
		if basis, degree := a.split(m, m.size/3); basis == nil {
			// A simple module whose endomorphisms are a field of some degree becomes a sum of so many conjugates.
			counts[m.size/degree] += degree
		} else {
			span := a.span(basis)
			open = append(open, a.quotient(m, span), a.sub(m, span))
		}
	}
	return counts
}

// top returns a simple quotient of a module, and the degree of its field of endomorphisms.
func (a *axe) top(m module) (module, int) {
	for m = m.dual(); ; {
		basis, degree := a.split(m, 0)
		if basis == nil {
			return m.dual(), degree
		}
		m = a.sub(m, a.span(basis))
	}
}
