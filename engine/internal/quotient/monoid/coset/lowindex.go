package coset

import (
	"slices"

	"github.com/lpgb/lpgb/engine/internal/quotient/monoid"
	"github.com/lpgb/lpgb/internal/par"
)

// Subgroups is Sims's search for the subgroups of low index, one from each class of conjugates. It tries every way to
// fill in a table of cosets from its first gap, and raises the bound on the index each time that it has tried them all.
type Subgroups struct {
	columns
	relators []relator
	// rotations has for each column the cyclic conjugates of the relators, and of their inverses, that begin with it.
	rotations    [][]relator
	below, bound int // the indices are above the first and at most the second

	width   int
	entries []int32 // by coset and column, or -1
	cosets  int
	trail   []int32 // the entries that have been filled, in order
	choices []choice
	number  []int32 // scratch of isFirst
	work    int
}

// A choice is a gap, the next coset to try there, and the table as it was before.
type choice struct{ entry, next, trail, cosets int }

// NewSubgroups starts on the group with the relations of a monoid.
func NewSubgroups(p monoid.Presentation) *Subgroups {
	s := &Subgroups{columns: newColumns(p)}
	s.width, s.relators = len(s.inverse), s.reduced(p.Relations)
	s.rotations = make([][]relator, s.width)
	for _, r := range s.relators {
		inverse := slices.Clone(r.backward)
		slices.Reverse(inverse)
		for _, w := range [][]int32{r.forward, inverse} {
			twice := s.relator(slices.Concat(w, w))
			for i, x := range w {
				if i > 0 && len(w)%i == 0 && slices.Equal(twice.forward[i:i+len(w)], w) {
					break // the others repeat these
				}
				s.rotations[x] = append(s.rotations[x], relator{twice.forward[i : i+len(w)], twice.backward[i : i+len(w)]})
			}
		}
	}
	return s
}

// mostEntries bounds the table. The search comes that far only if it has run out of subgroups.
const mostEntries = 1 << 16

// Next returns the next action on cosets. If the pool stops first it returns nil, and a later call goes on from there. It also returns nil past mostEntries.
func (s *Subgroups) Next(pool *par.Pool) *Action {
	for !pool.Stopped() {
		if len(s.choices) == 0 && s.bound*s.width > mostEntries {
			break
		} else if len(s.choices) == 0 {
			s.below, s.bound = s.bound, s.bound+1+s.bound/6
			s.entries, s.trail, s.number = slices.Repeat([]int32{-1}, s.bound*s.width), nil, make([]int32, 2*s.bound)
			s.choices = []choice{{cosets: 1}}
		}
		closed := s.step()
		pool.Charge(s.work + s.width)
		if s.work = 0; closed && s.cosets > s.below {
			return &Action{s.columns, s.relators, slices.Clone(s.entries[:s.cosets*s.width])}
		}
	}
	return nil
}

// step makes the next choice, and reports whether that closes the table.
func (s *Subgroups) step() (closed bool) {
	c := &s.choices[len(s.choices)-1]
	for _, entry := range s.trail[c.trail:] {
		s.entries[entry] = -1
	}
	s.trail, s.cosets = s.trail[:c.trail], c.cosets
	from, x := int32(c.entry/s.width), int32(c.entry%s.width)
	for c.next < s.cosets && s.entries[c.next*s.width+int(s.inverse[x])] >= 0 {
		c.next++
	}
	if c.next > s.cosets || c.next == s.bound {
		s.choices = s.choices[:len(s.choices)-1]
		return false
	}
	s.link(from, x, int32(c.next))
	c.next++
	s.cosets = max(s.cosets, c.next)
	if !s.deduce(c.trail) || !s.isFirst() {
		return false
	}
	gap := slices.Index(s.entries[c.entry:s.cosets*s.width], -1)
	if gap >= 0 {
		s.choices = append(s.choices, choice{c.entry + gap, 0, len(s.trail), s.cosets})
	}
	return gap < 0
}

func (s *Subgroups) link(from, x, to int32) {
	forward, backward := from*int32(s.width)+x, to*int32(s.width)+s.inverse[x]
	s.entries[forward], s.entries[backward], s.trail = to, from, append(s.trail, forward, backward)
}

// deduce scans the relators through the new entries, and fills each gap of one letter. It reports whether they all hold so far.
func (s *Subgroups) deduce(done int) bool {
	entries, width := s.entries, int32(s.width)
	for ; done < len(s.trail); done += 2 {
		start := s.trail[done] / width
		for _, r := range s.rotations[s.trail[done]%width] {
			front, back, i, j := start, start, 0, len(r.forward)
			for ; i < j && entries[front*width+r.forward[i]] >= 0; i++ {
				front = entries[front*width+r.forward[i]]
			}
			for ; i < j && entries[back*width+r.backward[j-1]] >= 0; j-- {
				back = entries[back*width+r.backward[j-1]]
			}
			if s.work += 2 + i + len(r.forward) - j; i == j && front != back {
				return false
			} else if i+1 == j {
				s.link(front, r.forward[i], back)
			}
		}
	}
	return true
}

// isFirst reports whether no other coset, taken as the subgroup, gives a table that is already lexicographically less.
func (s *Subgroups) isFirst() bool {
	renamed, old := s.number[:s.bound], s.number[s.bound:] // 1 + the new number of each coset, and the coset with each new number
	for start := int32(1); int(start) < s.cosets; start++ {
		renamed[start], old[0] = 1, start
		named, difference := int32(1), int32(0)
	compare:
		for row := int32(0); row < named; row++ {
			theirs := s.entries[int(old[row])*s.width:]
			for x, ours := range s.entries[int(row)*s.width:][:s.width] {
				if ours < 0 || theirs[x] < 0 {
					break compare
				}
				if renamed[theirs[x]] == 0 {
					renamed[theirs[x]], old[named], named = named+1, theirs[x], named+1
				}
				if difference = renamed[theirs[x]] - 1 - ours; difference != 0 {
					break compare
				}
			}
		}
		for _, coset := range old[:named] {
			renamed[coset] = 0
		}
		if s.work += int(named); difference < 0 {
			return false
		}
	}
	return true
}
