package rewrite

import (
	"sync/atomic"

	"github.com/lpgb/lpgb/engine/internal/coef"
	"github.com/lpgb/lpgb/engine/internal/complete/round"
	"github.com/lpgb/lpgb/engine/internal/linear/f4/packed"
	"github.com/lpgb/lpgb/field/poly"
	"github.com/lpgb/lpgb/internal/automaton"
	"github.com/lpgb/lpgb/internal/memory"
	"github.com/lpgb/lpgb/internal/par"
)

// signed is rewriting for the graded rounds whose words fit a key and whose elements say w = ±v or
// w = 0, as those of a group do. It keeps the packed basis from round to round.
type signed struct {
	packed.Packing
	ring  *coef.Ring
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
func (s *signed) equation(f coef.Poly) (equation, bool) {
	terms := poly.Raw(s.ring.Monic(f))
	if len(terms) == 1 {
		return equation{s.Pack(terms[0].Monomial), zeroKey}, true
	}
	sign := round.RuleSign(s.ring.Field(), terms[1].Coef)
	return equation{s.Pack(terms[0].Monomial), s.Pack(terms[1].Monomial) | negative&uint64(sign)}, sign != 0
}

// learn packs the new elements, and returns the relations. It returns false if one has a coefficient.
func (s *signed) learn(pool *par.Pool, b *round.Batch) (relations []equation, ok bool) {
	from, unsigned := len(s.rules), atomic.Bool{}
	rules, moves := memory.Extend(s.rules, len(b.Basis)-from), memory.Extend(s.moves, 1+len(b.Basis)-len(s.moves))
	moves[0] = move{turn: s.Turn(1), advance: 1}
	pool.For(len(rules)-from, 1<<11, func(_, i int) {
		if unsigned.Load() {
			return // or each later round would pack the rest for nothing
		}
		rule, ok := s.equation(b.Basis[from+i])
		rules[from+i], moves[1+from+i] = rule, newMove(s.Packing, rule, b.Leads.Word(from+i).Len())
		if !ok {
			unsigned.Store(true)
		}
	})
	if unsigned.Load() || pool.Stopped() {
		return nil, false
	}
	s.rules, s.moves, relations = rules, moves, make([]equation, len(b.Relations))
	for i, f := range b.Relations {
		relations[i], ok = s.equation(f)
		if !ok {
			return nil, false
		}
	}
	return relations, true
}

// overlap returns the equation between the two ways to rewrite an overlap.
func (s *signed) overlap(b *round.Batch, o automaton.Overlap) (e equation) {
	left, right := s.rules[o.Left], s.rules[o.Right]
	shifts := [2]uint{s.Shift(b.Degree, 0, b.Leads.Word(int(o.Left)).Len()), s.Shift(b.Degree, int(o.Shift), b.Degree-int(o.Shift))}
	word := left[0]<<shifts[0] | right[0]<<shifts[1]
	for i, rule := range [...]equation{left, right} {
		e[i] = zeroKey
		if rule[1] != zeroKey {
			e[i] = word ^ (rule[0]^rule[1]&^negative)<<shifts[i] | rule[1]&negative
		}
	}
	return e
}

// solve returns false if the round does not suit it.
func (s *signed) solve(pool *par.Pool, b *round.Batch) ([]coef.Poly, bool) {
	const grain = 256
	relations, ok := s.learn(pool, b)
	if !ok {
		return nil, false
	}
	parts := make([][]uint64, (b.Rows()+grain-1)/grain)
	pool.Ranges(b.Rows(), grain, func(from, to int) {
		var buffer [2 * grain]uint64
		keys, n := buffer[:2*(to-from)], 0
		for i := from; i < to; i++ {
			if e := (*equation)(keys[2*(i-from):]); i < len(b.Overlaps) {
				*e = s.overlap(b, b.Overlaps[i])
			} else {
				*e = relations[i-len(b.Overlaps)]
			}
		}
		normalize(pool, s.Packing, b.Leads.Table(), s.moves, b.Degree, keys)
		for i := 0; i < len(keys); i += 2 {
			keys[n], keys[n+1] = keys[i], keys[i+1]
			n += 2 * packed.NonZero(keys[i]^keys[i+1])
		}
		parts[from/grain] = memory.Clone(keys[:n])
		b.Done(to - from)
	})
	keys := par.Concat(pool, parts)
	order, mask := memory.Make[packed.Record](len(keys)), uint64(1)<<(b.Degree*s.Bits)-1
	pool.For(len(keys), 1<<13, func(_, i int) { order[i] = packed.Record{Key: keys[i] & mask, Value: uint64(i)} })
	numbers, terms := number(pool, packed.Sort(pool, order, b.Degree*s.Bits), func(_, _ uint64) bool { return true })
	members := memory.Make[uint64](len(terms))
	pool.For(len(terms)-1, 1<<13, func(_, i int) { members[1+i] = keys[terms[1+i]] & mask })
	k := s.ring.Field()
	signs := [...]coef.Value{k.Int(1), k.Int(-1), k.Int(0)}
	return echelon(pool, k, s.Unpack(pool, members, b.Degree), numbers, func(term uint64) coef.Value {
		return signs[int(keys[term]>>63)+1-packed.NonZero(^keys[term])]
	}), true
}
