package tuned

import (
	"cmp"
	"math/bits"
	"slices"

	"github.com/lpgb/lpgb/internal/automaton"
	"github.com/lpgb/lpgb/internal/par"
)

// A scanner picks the divisor of a packed word of one degree. It is the automaton of the leading
// words, unrolled to read several letters a step. It never branches on what it reads, so the
// processor works on several words at once.
type scanner struct {
	first, steps []step // from the start, for the letters that make no whole step; and by state
	firstBits    int
	stepBits     int
	strides      int // steps after the first
	stride       int // letters in each
	align, turn  int // rotations that bring the first letters, and then the next, to the lowest bits
	byRank       []uint32
}

// A step leads to the steps of a state, and has the best choice that it passes.
type step struct {
	next uint32
	best choice
}

// A choice is the rank of an element, and below that how many letters follow its leading word.
// The least is the best: few terms, and then far to the right.
type choice uint32

const (
	placeMask        = 1<<6 - 1
	noDivisor choice = 1<<32 - 1 - placeMask
	// stepsInCache bounds the table of a scanner that reads more than one letter a step.
	stepsInCache = 1 << 15
)

// reset prepares for the words of this degree. Effort is the most steps that are worth making.
func (s *scanner) reset(pool *par.Pool, p packing, degree int, basis []shape, leads *automaton.Automaton, effort int) {
	s.byRank = s.byRank[:0]
	for i := range basis {
		s.byRank = append(s.byRank, uint32(i))
	}
	slices.SortStableFunc(s.byRank, func(i, j uint32) int { return cmp.Compare(basis[i].cost(), basis[j].cost()) })
	ranks := make([]choice, len(basis))
	for rank, i := range s.byRank {
		ranks[i] = choice(rank) * (placeMask + 1)
	}
	for s.stride = 1; s.stride < degree && leads.States()<<(p.bits*(s.stride+1)) <= min(effort, stepsInCache); {
		s.stride++
	}
	s.strides = degree / s.stride
	s.firstBits, s.stepBits = degree%s.stride*p.bits, s.stride*p.bits
	s.align, s.turn = 64-degree*p.bits+s.firstBits, s.stepBits
	if p.fromRight {
		s.align, s.turn = 0, -s.stepBits
	}
	var fill func(out []step, state automaton.State, best choice, key uint64, at, length int)
	fill = func(out []step, state automaton.State, best choice, key uint64, at, length int) {
		if at == length {
			out[key] = step{uint32(state) << s.stepBits, best}
			return
		}
		for x := range p.top + 1 {
			next, better := leads.Step(state, p.named(x)), best
			if next.Matches() {
				next, better = leads.Resume(next), min(best, ranks[next.Match()]+choice(length-at-1))
			}
			fill(out, next, better, key|uint64(x)<<p.shift(length, at, 1), at+1, length)
		}
	}
	s.first, s.steps = room(s.first, 1<<s.firstBits), room(s.steps, leads.States()<<s.stepBits)
	fill(s.first, 0, noDivisor, 0, 0, degree%s.stride)
	pool.For(leads.States(), 1+4096>>s.stepBits, func(_, state int) {
		fill(s.steps[state<<s.stepBits:], automaton.State(state), noDivisor, 0, 0, s.stride)
	})
}

// choose returns the best choice for the key, or one from noDivisor up.
func (s *scanner) choose(key uint64) choice {
	key = bits.RotateLeft64(key, s.align)
	at, after := s.first[key&(1<<(s.firstBits&63)-1)], choice(s.strides*s.stride)
	if s.turn < 0 {
		key = bits.RotateLeft64(key, s.stepBits-s.firstBits)
	}
	best, next, steps, mask, turn, stride := at.best+after, at.next, s.steps, uint32(1)<<(s.stepBits&31)-1, s.turn, choice(s.stride)
	for after > 0 {
		key, after = bits.RotateLeft64(key, turn), after-stride
		at := &steps[next|uint32(key)&mask]
		next, best = at.next, least(best, at.best+after)
	}
	return best
}

// least is min without a branch. The compiler will not use a conditional move on what it has just loaded.
func least(a, b choice) choice {
	d := int64(a) - int64(b)
	return b + choice(d&(d>>63))
}
