package tables

import (
	"math/rand/v2"
	"sync/atomic"

	"github.com/lpgb/lpgb/engine/internal/coef"
	"github.com/lpgb/lpgb/field"
	"github.com/lpgb/lpgb/free"
	"github.com/lpgb/lpgb/internal/memory"
)

// A sieve finds the rows that reduce to zero, without reducing them.
//
// It draws random linear forms λ on the normal words that vanish on the pivots so far, and extends them to
// other words by λ(w) = λ(NF(w)). That takes the recursion of the tables, but one value for each word where they
// need a row, and no node for the words of the highest degree, which are most.
type sieve struct {
	*elimination[field.Residue]
	forms
	// cost is the work of the last sifting, and spent that on useless rows since then.
	cost, spent int64
	siftings    []sifting
}

// randomness gives the sieves of a run their random numbers, and counts their tests.
type randomness struct {
	*coef.Chance
	random *rand.Rand
}

// A sifting may drop a row that is no combination of the pivots. Take rows that give all missing elements, in any fixed order. If one of them
// is dropped, those before the first such are not, and each gives an element. So a sifting that is followed by r new elements
// stands for r + 1 tests. Only at the end of the round is r known, and then the dropped rows are sifted again if that count asks for it.
type sifting struct {
	dropped []int
	pivots  uint32 // before it, or before the tests were last counted
	passes  int
}

// newSieve returns one that never pays, unless the arithmetic is modulo a prime and chance is allowed.
func (e *elimination[C]) newSieve() *sieve {
	if modular, ok := any(e).(*elimination[field.Residue]); ok && e.randomness != nil {
		return &sieve{elimination: modular, forms: newForms(e.table.k.Characteristic())}
	}
	return new(sieve)
}

// siftedRow is the work of a row above which a sieve is cheaper.
const siftedRow = 400

// pays reports whether to sift the rows that are left, after so many took this work and gained so many pivots.
func (s *sieve) pays(rows, gained int, work int64, left int) bool {
	s.spent += work / int64(rows) * int64(rows-gained)
	return s.elimination != nil && work > int64(rows)*siftedRow && 4*gained <= rows && left > rows && s.spent > s.cost/2
}

// passes counts so many more tests, and returns how many independent sets of forms each needs.
func (s *sieve) passes(tests int) int {
	return coef.Trials(s.randomness.Count(coef.Forms, tests), s.miss())
}

// sift returns the rows that are no combination of the pivots.
func (s *sieve) sift(rows []int) (left []int, ok bool) {
	passes := s.passes(1)
	left, dropped, ok := s.separate(rows, passes)
	s.siftings = append(s.siftings, sifting{dropped, s.count.Load(), passes})
	return left, ok
}

// review ends a round that leaves so many rows undone. It returns the rows that were dropped wrongly.
func (s *sieve) review(undone int) (back []int, ok bool) {
	for i := range s.siftings {
		past, count := &s.siftings[i], s.count.Load()
		passes := s.passes(int(count-past.pivots) + undone)
		if passes > past.passes {
			var left []int
			s.formCache = nil
			left, past.dropped, ok = s.separate(past.dropped, passes-past.passes)
			if !ok {
				return nil, false
			}
			back = append(back, left...)
		}
		past.pivots, past.passes = count, max(passes, past.passes)
	}
	return back, true
}

// separate drops the rows on which so many sets of forms all vanish.
func (s *sieve) separate(rows []int, passes int) (left, dropped []int, ok bool) {
	before, survives := s.pool.Spent(), make([]bool, s.batch.Rows())
	// The values below the degree of a filtered round serve the next sifting too, unless a pivot has fallen.
	keep := s.degrees != nil && !s.degreeFell()
	for pass := range passes {
		if s.formCache == nil || pass > 0 || !keep {
			s.formCache = &formCache{seed: s.randomness.random.Uint64(), lines: make([]atomic.Pointer[line], 2*s.letters)}
		}
		ok = s.each(rows, func(t *worker[field.Residue], i int) bool {
			zero, ok := s.vanishes(t, i)
			survives[i] = survives[i] || ok && !zero
			return ok
		})
	}
	if !keep || !ok {
		s.formCache = nil
	} else {
		s.formCache.forget(s.degrees[:min(int(s.usedNodes.Load()), len(s.degrees))], s.weights, s.degree)
	}
	s.cost, s.spent = s.pool.Spent()-before, 0
	for _, i := range rows {
		if survives[i] {
			left = append(left, i)
		} else {
			dropped = append(dropped, i)
		}
	}
	return left, dropped, ok
}

// vanishes reports whether the forms vanish on row i of the batch.
func (s *sieve) vanishes(t *worker[field.Residue], i int) (zero, ok bool) {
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
func (s *sieve) ofTerms(t *worker[field.Residue], f coef.Poly, from int) (v value, ok bool) {
	base := len(t.stack.cols)
	if t.pushTerms(f, from) {
		v, ok = s.ofNodes(t, row[field.Residue]{t.stack.cols[base:], t.stack.coefs[base:]})
	}
	t.pop(base)
	return v, ok
}

// ofNodes returns λ of a combination of any nodes.
func (s *sieve) ofNodes(t *worker[field.Residue], r row[field.Residue]) (value, bool) {
	base := len(t.values)
	for _, w := range r.cols {
		v, ok := s.random(s.formCache.seed, 0), true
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

func (s *sieve) popDot(t *worker[field.Residue], coefs []field.Residue, base int) value {
	v := s.dot(coefs, t.values[base:])
	t.values, t.work = t.values[:base], t.work+LookUpWork+4*len(coefs)
	return v
}

// ofProduct returns λ of NF(w)·x or of x·NF(w).
func (s *sieve) ofProduct(t *worker[field.Residue], side int, w node, x free.Letter) (value, bool) {
	r, ok := t.normalForm(w)
	if !ok {
		return 0, false
	}
	base, line := len(t.values), s.formCache.line(side, x)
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
func (s *sieve) ofWord(t *worker[field.Residue], side int, m node, x free.Letter) (value, bool) {
	line := s.formCache.line(side, x)
	if v := line.get(m); v != unknown {
		return v, true
	}
	v, normal, ok := s.evaluate(t, side, m, x)
	t.work += LookUpWork
	if !ok || t.stopped() {
		return 0, false
	}
	s.formCache.put(line, m, v, normal)
	return v, true
}

// evaluate takes one step of the recursion. It makes nodes only for shorter words.
func (s *sieve) evaluate(t *worker[field.Residue], side int, m node, x free.Letter) (v value, normal, ok bool) {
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
		return s.random(s.formCache.seed, uint64(m)<<16|uint64(x)), true, true
	}
	return s.neg(v), false, ok
}
