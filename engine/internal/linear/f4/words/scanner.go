package words

import (
	"cmp"
	"slices"

	"github.com/lpgb/lpgb/internal/automaton"
	"github.com/lpgb/lpgb/internal/list"
	"github.com/lpgb/lpgb/internal/memory"
	"github.com/lpgb/lpgb/internal/par"
)

// A scanner picks the divisor of a packed word of one degree. It is the automaton of the leading
// words, unrolled to read several letters a step. It takes each step for many words, and never
// branches on what it reads, so the processor works on several at once.
type scanner struct {
	first, steps     []step // from the start, for the letters that make no whole step; and by state
	firstShift       uint
	shifts           []uint // of the letters of each step after the first
	stride, stepBits int    // the letters in each, and their width
	byRank           []divisor
	// The choices of a word come first, and then those of a difference of words. These are their ends.
	words, differences choice
	placeBits          int // the shift of a divisor for each letter that follows it
	shortcuts          shortcuts

	// Words of lower degree, and those with weights, are read a letter at a time.
	coding
	degree int
	graded bool
	leads  *automaton.Automaton
	ranks  []choice // by element
}

// A divisor is an element, as it is placed at the end of a word.
type divisor struct {
	change uint64 // of the key, by exclusive or, if it is a difference of words
	shape  uint32
	shift  int32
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
func (s *scanner) reset(pool *par.Pool, c coding, degree int, basis []shape, leads *automaton.Automaton, effort int, graded bool) {
	p, order, ranks := c.Packing, list.UpTo(len(basis)), make([]choice, leads.Words())
	s.coding, s.degree, s.graded, s.leads, s.ranks, s.shortcuts.shifts = c, degree, graded, leads, ranks, s.shortcuts.shifts[:0]
	if graded && c.weights == nil {
		s.shortcuts.reset(p, degree, basis)
	}
	slices.SortStableFunc(order, func(i, j int) int { return cmp.Compare(basis[i].cost(), basis[j].cost()) })
	s.byRank, s.words, s.differences, s.placeBits = memory.Room(s.byRank, len(basis)), 0, 0, int(p.Turn(1))
	for rank, i := range order {
		g := &basis[i]
		ranks[i], s.byRank[rank] = choice(rank)*(placeMask+1), divisor{0, uint32(i), int32(p.Shift(degree, degree-g.length, g.length))}
		switch end := ranks[i] + placeMask + 1; {
		case len(g.keys) == 1:
			s.words = end
		case g.pure:
			s.differences, s.byRank[rank].change = end, g.keys[0]^g.keys[1]
		}
	}
	if c.weights != nil {
		return
	}
	for s.stride = 1; s.stride < degree && leads.States()<<(p.Bits*(s.stride+1)) <= min(effort, stepsInCache); {
		s.stride++
	}
	s.firstShift, s.shifts, s.stepBits = p.Shift(degree, 0, degree%s.stride), s.shifts[:0], s.stride*p.Bits
	for at := degree % s.stride; at < degree; at += s.stride {
		s.shifts = append(s.shifts, p.Shift(degree, at, s.stride))
	}
	var fill func(out []step, state automaton.State, best choice, key uint64, at, length int)
	fill = func(out []step, state automaton.State, best choice, key uint64, at, length int) {
		if at == length {
			out[key] = step{uint32(state) << s.stepBits, best}
			return
		}
		for x := range p.Top + 1 {
			next, better := leads.Step(state, p.Named(x)), best
			if next.Matches() {
				next, better = leads.Resume(next), min(best, ranks[next.Match()]+choice(length-at-1))
			}
			fill(out, next, better, key|uint64(x)<<p.Shift(length, at, 1), at+1, length)
		}
	}
	s.first, s.steps = memory.Room(s.first, 1<<(degree%s.stride*p.Bits)), memory.Room(s.steps, leads.States()<<s.stepBits)
	fill(s.first, 0, noDivisor, 0, 0, degree%s.stride)
	pool.For(leads.States(), 1+4096>>s.stepBits, func(_, state int) {
		fill(s.steps[state<<s.stepBits:], automaton.State(state), noDivisor, 0, 0, s.stride)
	})
}

// choose sets the best of each step to the choice for its key, or to one from noDivisor up.
func (s *scanner) choose(at []step, keys []uint64) {
	if s.weights == nil {
		s.chooseInSteps(at, keys)
	}
	for i := 0; i < len(keys) && (!s.graded || s.weights != nil); i++ {
		if s.weights != nil || keys[i] < s.mark(s.degree) {
			at[i].best = s.chooseByLetters(keys[i])
		}
	}
}

func (s *scanner) chooseByLetters(key uint64) choice {
	best, state, length := noDivisor, s.leads.Start(), s.coding.degree(key)
	end := length
	if s.placeBits < 0 {
		end = s.degree // the word begins in the lowest bits, as if more letters followed it
	}
	for at := 0; at < length; {
		x := s.Named(int(key >> s.Shift(length, at, 1) & (1<<s.Bits - 1)))
		if state, at = s.leads.Step(state, x), at+s.weight(x); state.Matches() {
			state, best = s.leads.Resume(state), min(best, s.ranks[state.Match()]+choice(end-at))
		}
	}
	return best
}

func (s *scanner) chooseInSteps(at []step, keys []uint64) {
	for i, key := range keys {
		at[i] = s.first[key>>(s.firstShift&63)&uint64(len(s.first)-1)]
	}
	for _, shift := range s.shifts {
		advance(at, keys, s.steps, shift, 1<<s.stepBits-1, choice(s.stride))
	}
}

// advance takes one step for each key. Like the other inner loops, it is not inlined so that it has all the registers.
//
//go:noinline
func advance(at []step, keys []uint64, steps []step, shift uint, mask uint32, stride choice) {
	at = at[:len(keys)]
	for i, key := range keys {
		from := at[i]
		to := steps[from.next|uint32(key>>(shift&63))&mask]
		at[i] = step{to.next, least(from.best+stride, to.best)}
	}
}

// shift returns the lowest bit of a divisor that has been chosen.
func (s *scanner) shift(g *divisor, c choice) uint8 {
	return uint8(int(g.shift)+int(c&placeMask)*s.placeBits) & 63
}

// partition puts the indices of the differences of words at the front of order, and returns how many they are.
// The others go to the back.
//
//go:noinline
func (s *scanner) partition(order *[stage]uint8, at []step) (n int) {
	first, count := s.words, uint64(max(s.differences, s.words)-s.words)
	for i, c := range at {
		order[uint8(n)], order[uint8(n+^i)] = uint8(i), uint8(i)
		n += int((uint64(c.best-first) - count) >> 63)
	}
	return n
}

// least is min without a branch. The compiler will not use a conditional move on what it has just loaded.
func least(a, b choice) choice {
	d := int64(a) - int64(b)
	return b + choice(d&(d>>63))
}
