package automatic

import (
	"slices"

	"github.com/lpgb/lpgb/engine/internal/quotient/monoid"
	"github.com/lpgb/lpgb/free"
	"github.com/lpgb/lpgb/internal/dfa"
	"github.com/lpgb/lpgb/internal/par"
)

// mostWitnesses bounds the counterexamples that one check returns.
const mostWitnesses = 4000

// marks returns for each letter the mark of its difference, and the mark of each difference: the first letter that it is equal to, plus 1, or else 0.
func (m *machine) marks() (ofLetter, ofDifference []uint32) {
	ofLetter, ofDifference = make([]uint32, m.alphabet), make([]uint32, m.differences.Len())
	for _, e := range m.reading(m.differences.Edges(0), m.pad()) {
		_, x := m.split(e.Label)
		if ofDifference[e.To] == 0 {
			ofDifference[e.To] = x + 1
		}
		ofLetter[x] = ofDifference[e.To]
	}
	return ofLetter, ofDifference
}

// nearEnd reports for each difference whether it is a letter or 1 after fewer steps of the first word alone than the overhang.
func (m *machine) nearEnd() []bool {
	_, marks := m.marks()
	near, wave := make([]bool, len(marks)), []uint32{}
	for d, mark := range marks {
		if d == 0 || mark != 0 {
			near[d], wave = true, append(wave, uint32(d))
		}
	}
	for steps := m.overhang; steps > 1 && len(wave) > 0; steps-- {
		var next []uint32
		for _, d := range wave {
			for _, e := range m.back.Edges(d) {
				if _, y := m.split(e.Label); y == m.pad() && !near[e.To] {
					near[e.To], next = true, append(next, e.To)
				}
			}
		}
		wave = next
	}
	return near
}

// A state of the general multiplier is a state of the acceptor for each word, and their difference. Each has so many bits.
const (
	partBits = 21
	ended    = 1<<partBits - 1 // stands for the state of a word that has ended
)

// general returns the general multiplier, not yet minimal, and the difference at each of its states. It reads two accepted words
// side by side, and marks them if the second is the first times a letter. It returns nil once the pool has stopped.
func (m *machine) general(pool *par.Pool) (_ *dfa.DFA, difference func(state uint32) uint32) {
	if max(m.acceptor.Len(), m.differences.Len()) >= ended {
		return nil, nil
	}
	_, marks := m.marks()
	near, pad := m.nearEnd(), m.pad()
	general, names := dfa.Product(pool, 0, func(b *dfa.Builder, state uint64) uint32 {
		first, second, d := uint32(state>>(2*partBits)), uint32(state>>partBits)&ended, uint32(state)&ended
		if first == ended {
			return marks[d]
		}
		for _, e := range m.differences.Edges(d) {
			x, y := m.split(e.Label)
			u, v := uint32(ended), uint32(ended)
			switch {
			case x == pad && marks[e.To] == 0, y == pad && !near[e.To], y != pad && second == ended:
				continue
			case x != pad:
				u = m.step(first, x)
			}
			if y != pad {
				v = m.step(second, y)
			}
			if x == pad && v != dfa.None {
				v = ended
			}
			if u != dfa.None && v != dfa.None {
				b.To(e.Label, uint64(u)<<(2*partBits)|uint64(v)<<partBits|uint64(e.To))
			}
		}
		return marks[d]
	})
	return general, func(state uint32) uint32 { return uint32(names[state]) & ended }
}

// A gap is an accepted word that the multiplier of a letter does not pair with any.
type gap struct {
	word   monoid.Word
	letter free.Letter
}

// The marks of the states of the check that a multiplier is a function.
const (
	hasGap = 1 + iota
	hasTwo
)

// gaps checks that a trimmed multiplier gives each accepted word just one partner for each of these marks. It
// returns words that have none, and partners of one word, which are equal. The second word may be longer by any amount.
func (m *machine) gaps(pool *par.Pool, general *dfa.DFA, marks []uint32) (gaps []gap, equal []monoid.Relation, ok bool) {
	// The marks that a state gives once the first word has ended.
	endings := make([][]uint32, general.Len())
	for s := range endings {
		m.finish(general, uint32(s), nil, func(mark uint32, _ []uint32) { endings[s] = append(endings[s], mark) })
	}
	wanted := slices.Compact(slices.Sorted(slices.Values(marks)))
	found := func(dst, set []uint32) []uint32 {
		for _, s := range set {
			dst = append(dst, endings[s]...)
		}
		slices.Sort(dst)
		return dst
	}
	// A state is that of the acceptor, after those of the multiplier. Their numbers are raised so that they come last.
	raise := uint32(general.Len())
	start := []uint32{0, raise}[1-min(raise, 1):]
	check, name := dfa.Sets(pool, start, func(b *dfa.Builder, state []uint32) (mark uint32) {
		set := state[:len(state)-1]
		var buffer [64]uint32
		if got := found(buffer[:0], set); !slices.Equal(got, wanted) {
			if n := len(got); len(slices.Compact(got)) < n {
				return hasTwo
			}
			mark = hasGap
		}
		if len(set) == 0 {
			return mark
		}
		for _, e := range m.acceptor.Edges(state[len(set)] - raise) {
			b.Note(e.Label, e.To+raise)
		}
		for _, s := range set {
			for _, e := range general.Edges(s) {
				if x, _ := m.split(e.Label); x != m.pad() {
					b.Note(x, e.To)
				}
			}
		}
		b.Noted(func(x uint32, targets []uint32, repeats bool) {
			if repeats {
				mark = hasTwo
			} else if mark == 0 {
				b.ToSet(x, targets)
			}
		})
		return mark
	})
	if check == nil {
		return nil, nil, false
	}
	path := check.Paths()
	for s := uint32(0); int(s) < check.Len() && len(gaps)+len(equal) < mostWitnesses && !pool.Stopped(); s++ {
		if check.Marks[s] == 0 {
			continue
		}
		var u monoid.Word
		for _, x := range path(s) {
			u = append(u, free.Letter(x))
		}
		if check.Marks[s] == hasTwo {
			equal = append(equal, m.twoPartners(general, u))
			continue
		}
		got := found(nil, name(s)[:len(name(s))-1])
		for _, mark := range wanted {
			if !slices.Contains(got, mark) {
				gaps = append(gaps, gap{u, free.Letter(mark - 1)})
			}
		}
	}
	return gaps, equal, !pool.Stopped()
}

// finish visits each way to a mark from a state at which the first word has ended, with the labels so far.
func (m *machine) finish(general *dfa.DFA, s uint32, labels []uint32, visit func(mark uint32, labels []uint32)) {
	if general.Marks[s] != 0 {
		visit(general.Marks[s], labels)
	}
	for _, e := range m.reading(general.Edges(s), m.pad()) {
		m.finish(general, e.To, append(slices.Clip(labels), e.Label), visit)
	}
}

// twoPartners returns two words that lead to the same mark beside u, or to the same state beside u and one more letter.
func (m *machine) twoPartners(general *dfa.DFA, u monoid.Word) (equal monoid.Relation) {
	type walk struct {
		state  uint32
		labels []uint32
	}
	walks := []walk{{}}
	for _, x := range u {
		var next []walk
		for _, w := range walks {
			for _, e := range m.reading(general.Edges(w.state), uint32(x)) {
				next = append(next, walk{e.To, append(slices.Clip(w.labels), e.Label)})
			}
		}
		walks = next
	}
	seen := map[[2]uint32][]uint32{}
	meet := func(key [2]uint32, labels []uint32) {
		if other, twice := seen[key]; twice {
			equal = monoid.Relation{m.words(other)[1], m.words(labels)[1]}
		}
		seen[key] = labels
	}
	for _, w := range walks {
		m.finish(general, w.state, w.labels, func(mark uint32, labels []uint32) { meet([2]uint32{m.pad(), mark}, labels) })
		for _, e := range general.Edges(w.state) {
			if x, _ := m.split(e.Label); x != m.pad() {
				meet([2]uint32{x, e.To}, append(slices.Clip(w.labels), e.Label))
			}
		}
	}
	return equal
}
