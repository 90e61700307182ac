package tables

import (
	"math"
	"math/rand/v2"
	"slices"
	"sync/atomic"

	"github.com/lpgb/lpgb/field"
	"github.com/lpgb/lpgb/free"
	"github.com/lpgb/lpgb/internal/memory"
)

// A sieve finds the rows that reduce to zero, without reducing them.
//
// It draws random linear forms λ on the normal words that vanish on the pivots so far, and extends them to
// other words by λ(w) = λ(NF(w)). That takes the recursion of the tables, but one value for each word where they
// need a row, and no node for the words of the highest degree, which are most.
type sieve[E any] struct {
	*elimination[E, field.Residue]
	forms
	// cost is the work of the last sifting, and spent that on useless rows since then.
	cost, spent int64
}

// A sifting may drop a row that is no combination of the pivots. If r elements are yet to be found, some r rows
// give them all, and so the chance of a loss is at most r times that for one row. The chance keeps the
// sum of that over a run below 2^-44.
type chance struct {
	random *rand.Rand
	stakes int // the sum of r so far
}

// passes returns how often to sift, with fresh forms each time, if there are so many rows. The rows bound r, but
// far too high, so a sifting is taken to find no more than all before it have, or 2^14.
func (c *chance) passes(f forms, rows int) int {
	return int(math.Ceil(-(44 + math.Log2(float64(c.stakes+min(rows, max(c.stakes, 1<<14))))) / math.Log2(f.miss())))
}

// Sifts reports whether the tables make random choices modulo p, if they are allowed to. Small odd primes would need too many forms.
func Sifts(p uint64) bool { return p == 2 || p > 1<<10 }

// A sifter is a sieve, to an elimination over any field.
type sifter interface {
	// pays reports whether to sift the rows that are left, after so many took this work and gained so many pivots.
	pays(rows, gained int, work int64, left int) bool
	// sift returns the rows that are no combination of the pivots.
	sift(rows []int) (left []int, ok bool)
}

// newSieve returns nil unless the arithmetic is modulo a prime, and chance is allowed.
func (e *elimination[E, C]) newSieve() sifter {
	modular, ok := any(e).(*elimination[E, field.Residue])
	p := e.table.k.Characteristic()
	if !ok || e.chance == nil || !Sifts(p) {
		return nil
	}
	return &sieve[E]{elimination: modular, forms: newForms(p)}
}

// siftedRow is the work of a row above which a sieve is cheaper.
const siftedRow = 400

func (s *sieve[E]) pays(rows, gained int, work int64, left int) bool {
	s.spent += work / int64(rows) * int64(rows-gained)
	return work > int64(rows)*siftedRow && 4*gained <= rows && left > rows && s.spent > s.cost/2
}

func (s *sieve[E]) sift(rows []int) (left []int, ok bool) {
	before, survives := s.pool.Spent(), make([]bool, s.batch.Rows())
	passes := s.chance.passes(s.forms, len(rows))
	// The values below the degree of a filtered round serve the next sifting too, unless a pivot has fallen.
	keep := s.degrees != nil && !s.fallen()
	for pass := range passes {
		if s.valuation == nil || pass > 0 || !keep {
			s.valuation = &valuation{seed: s.chance.random.Uint64(), lines: make([]atomic.Pointer[line], 2*s.letters)}
		}
		ok = s.each(rows, func(t *tabler[E, field.Residue], i int) bool {
			zero, ok := s.vanishes(t, i)
			survives[i] = survives[i] || ok && !zero
			return ok
		})
	}
	if !keep || !ok {
		s.valuation = nil
	} else {
		s.valuation.forget(s.degrees[:min(int(s.usedNodes.Load()), len(s.degrees))], s.weights, s.degree)
	}
	s.cost, s.spent = s.pool.Spent()-before, 0
	return slices.DeleteFunc(slices.Clone(rows), func(i int) bool { return !survives[i] }), ok
}

// vanishes reports whether the forms vanish on row i of the batch.
func (s *sieve[E]) vanishes(t *tabler[E, field.Residue], i int) (zero, ok bool) {
	t.pop(0)
	t.values = t.values[:0]
	if i < len(s.batch.Relations) {
		v, ok := s.ofTerms(t, s.batch.Relations[i], 0)
		return v == 0, ok
	}
	y, nz, yn, z := t.sides(s.batch, s.batch.Overlaps[i-len(s.batch.Relations)])
	if yn == 0 || nz == 0 {
		return false, false
	}
	left, first := s.ofProduct(t, onLeft, nz, y)
	right, second := s.ofProduct(t, onRight, yn, z)
	return left == right, first && second
}

// ofTerms returns λ of the terms of f from the given one on.
func (s *sieve[E]) ofTerms(t *tabler[E, field.Residue], f free.Poly[E], from int) (v value, ok bool) {
	base := len(t.stack.cols)
	if t.pushTerms(f, from) {
		v, ok = s.ofNodes(t, row[field.Residue]{t.stack.cols[base:], t.stack.coefs[base:]})
	}
	t.pop(base)
	return v, ok
}

// ofNodes returns λ of a combination of any nodes.
func (s *sieve[E]) ofNodes(t *tabler[E, field.Residue], r row[field.Residue]) (value, bool) {
	base := len(t.values)
	for _, w := range r.cols {
		v, ok := s.random(s.valuation.seed, 0), true
		switch info := &t.nodes[w]; {
		case w == emptyWord && s.pivotOf[w] != 0:
			v = 0
		case info.kind == reduciblePrefix:
			v, ok = s.ofWord(t, onLeft, info.suffix, info.first)
		case w != emptyWord:
			v, ok = s.ofWord(t, onRight, info.prefix, info.last)
		}
		if !ok {
			return 0, false
		}
		t.values = append(t.values, v)
	}
	return s.popDot(t, r.coefs, base), true
}

func (s *sieve[E]) popDot(t *tabler[E, field.Residue], coefs []field.Residue, base int) value {
	v := s.dot(coefs, t.values[base:])
	t.values, t.work = t.values[:base], t.work+LookUpWork+4*len(coefs)
	return v
}

// ofProduct returns λ of NF(w)·x or of x·NF(w).
func (s *sieve[E]) ofProduct(t *tabler[E, field.Residue], side int, w node, x free.Letter) (value, bool) {
	r, ok := t.normalForm(w)
	if !ok {
		return 0, false
	}
	base, line := len(t.values), s.valuation.line(side, x)
	t.values = memory.Extend(t.values, len(r.cols))
	// Most values are there. In a loop that does not branch on them, the cache misses overlap.
	values, missing := t.values[base:], uint64(0)
	for i, m := range r.cols {
		v := line.get(m)
		values[i], missing = v, max(missing, v)
	}
	for i := 0; missing == unknown && i < len(r.cols); i++ {
		if t.values[base+i] == unknown {
			v, ok := s.ofWord(t, side, r.cols[i], x)
			if !ok {
				return 0, false
			}
			t.values[base+i] = v
		}
	}
	return s.popDot(t, r.coefs, base), true
}

// ofWord returns λ of m·x or of x·m, for a normal word m.
func (s *sieve[E]) ofWord(t *tabler[E, field.Residue], side int, m node, x free.Letter) (value, bool) {
	line := s.valuation.line(side, x)
	if v := line.get(m); v != unknown {
		return v, true
	}
	v, normal, ok := s.evaluate(t, side, m, x)
	t.work += LookUpWork
	if !ok || t.stopped() {
		return 0, false
	}
	s.valuation.put(line, m, v, normal)
	return v, true
}

// evaluate takes one step of the recursion. It makes nodes only for shorter words.
func (s *sieve[E]) evaluate(t *tabler[E, field.Residue], side int, m node, x free.Letter) (v value, normal, ok bool) {
	if info := &t.nodes[m]; m != emptyWord {
		inner := t.times(side, [2]node{info.suffix, info.prefix}[side&1], x) // the word less its other end
		switch {
		case inner == 0:
			return 0, false, false
		case t.nodes[inner].kind != normalWord:
			v, ok = s.ofProduct(t, onLeft-side, inner, [2]free.Letter{info.first, info.last}[side&1])
			return v, false, ok
		case side == onLeft:
			m, x = inner, info.last
		}
	}
	// All subwords are normal. If the word leads an element or a pivot, it has a node.
	w := atomic.LoadUint32(&t.trie.cells[atomic.LoadUint32(&t.nodes[m].children[onRight])+uint32(x)])
	switch {
	case t.nodes[w].kind != normalWord:
		v, ok = s.ofTerms(t, s.batch.Basis[t.nodes[w].kind-1], 1)
	case s.pivotOf[w] != 0:
		p := s.pivots[s.pivotOf[w]-1].Load()
		v, ok = s.ofNodes(t, row[field.Residue]{p.cols[1:], p.coefs[1:]})
	default:
		return s.random(s.valuation.seed, uint64(m)<<16|uint64(x)), true, true
	}
	return s.neg(v), false, ok
}
