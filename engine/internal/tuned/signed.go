package tuned

import (
	"sync/atomic"

	"github.com/lpgb/lpgb/free"
	"github.com/lpgb/lpgb/internal/automaton"
	"github.com/lpgb/lpgb/internal/memory"
	"github.com/lpgb/lpgb/internal/par"
	"github.com/lpgb/lpgb/internal/poly"
)

// signed is rewriting for the graded rounds whose words fit a key and whose elements say w = ±v or
// w = 0, as those of a group do. It keeps the packed basis from round to round.
type signed[E any] struct {
	packing
	ring  *free.Ring[E]
	rules []equation // by element
	moves []move     // reading a letter, and then applying each element
}

// An equation says that two signed keys are equal. A signed key has its sign in the top bit, or is zeroKey.
// That would be minus the largest word, which no rule gives.
type equation [2]uint64

const (
	negative uint64 = 1 << 63
	zeroKey  uint64 = 1<<64 - 1
)

// equation returns f = 0, or false if that takes a coefficient.
func (s *signed[E]) equation(f free.Poly[E]) (equation, bool) {
	terms := poly.Raw(s.ring.Monic(f))
	if len(terms) == 1 {
		return equation{s.pack(terms[0].Monomial), zeroKey}, true
	}
	sign := ruleSign(s.ring.Field(), terms[1].Coef)
	return equation{s.pack(terms[0].Monomial), s.pack(terms[1].Monomial) | negative&uint64(sign)}, sign != 0
}

// learn packs the new elements, and returns the relations. It returns false if one has a coefficient.
func (s *signed[E]) learn(pool *par.Pool, b *Batch[E]) (relations []equation, ok bool) {
	from, unsigned := len(s.rules), atomic.Bool{}
	rules, moves := extend(s.rules, len(b.Basis)-from), extend(s.moves, 1+len(b.Basis)-len(s.moves))
	moves[0] = move{turn: s.turn(1), advance: 1}
	pool.For(len(rules)-from, 1<<11, func(_, i int) {
		if unsigned.Load() {
			return // or each later round would pack the rest for nothing
		}
		rule, ok := s.equation(b.Basis[from+i])
		if rules[from+i], moves[1+from+i] = rule, s.move(rule, b.Leads.Word(from+i).Len()); !ok {
			unsigned.Store(true)
		}
	})
	if unsigned.Load() || pool.Stopped() {
		return nil, false
	}
	s.rules, s.moves, relations = rules, moves, make([]equation, len(b.Relations))
	for i, f := range b.Relations {
		if relations[i], ok = s.equation(f); !ok {
			return nil, false
		}
	}
	return relations, true
}

// overlap returns the equation between the two ways to rewrite an overlap.
func (s *signed[E]) overlap(b *Batch[E], o automaton.Overlap) (e equation) {
	left, right := s.rules[o.Left], s.rules[o.Right]
	shifts := [2]uint{s.shift(b.Degree, 0, b.Leads.Word(int(o.Left)).Len()), s.shift(b.Degree, int(o.Shift), b.Degree-int(o.Shift))}
	word := left[0]<<shifts[0] | right[0]<<shifts[1]
	for i, rule := range [...]equation{left, right} {
		if e[i] = zeroKey; rule[1] != zeroKey {
			e[i] = word ^ (rule[0]^rule[1]&^negative)<<shifts[i] | rule[1]&negative
		}
	}
	return e
}

// solve returns false if the round does not suit it.
func (s *signed[E]) solve(pool *par.Pool, b *Batch[E], progress func(rows int)) ([]free.Poly[E], bool) {
	const grain = 256
	relations, ok := s.learn(pool, b)
	if !ok {
		return nil, false
	}
	parts := make([][]uint64, (b.rows()+grain-1)/grain)
	pool.Ranges(b.rows(), grain, func(from, to int) {
		var buffer [2 * grain]uint64
		keys, n := buffer[:2*(to-from)], 0
		for i := from; i < to; i++ {
			if e := (*equation)(keys[2*(i-from):]); i < len(b.Overlaps) {
				*e = s.overlap(b, b.Overlaps[i])
			} else {
				*e = relations[i-len(b.Overlaps)]
			}
		}
		s.normalize(pool, b.Leads.Table(), s.moves, b.Degree, keys)
		for i := 0; i < len(keys); i += 2 {
			keys[n], keys[n+1] = keys[i], keys[i+1]
			n += 2 * nonZero(keys[i]^keys[i+1])
		}
		parts[from/grain] = memory.Clone(keys[:n])
		progress(to - from)
	})
	keys := par.Concat(pool, parts)
	order, mask := memory.Make[record](len(keys)), uint64(1)<<(b.Degree*s.bits)-1
	pool.For(len(keys), 1<<13, func(_, i int) { order[i] = record{keys[i] & mask, uint64(i)} })
	numbers, terms := number(pool, sortOnce(pool, order, b.Degree*s.bits), func(_, _ uint64) bool { return true })
	members := memory.Make[uint64](len(terms))
	pool.For(len(terms)-1, 1<<13, func(_, i int) { members[1+i] = keys[terms[1+i]] & mask })
	k := s.ring.Field()
	signs := [...]E{k.Int(1), k.Int(-1), k.Int(0)}
	return echelon(pool, k, s.unpack(pool, members, b.Degree), numbers, func(term uint64) E {
		return signs[int(keys[term]>>63)+1-nonZero(^keys[term])]
	}), true
}
