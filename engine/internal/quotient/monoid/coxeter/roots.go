package coxeter

import (
	"slices"

	"github.com/lpgb/lpgb/internal/dfa"
	"github.com/lpgb/lpgb/internal/list"
	"github.com/lpgb/lpgb/internal/par"
)

// The entries of the reflection table that are no minimal root.
const (
	negative = -1 - iota
	notMinimal
	unknown
)

// MostEntries bounds the reflection table, which has one for each minimal root and generator.
const MostEntries = 1 << 26

// Roots is the table of the simple reflections on the minimal roots, of which the simple ones come first. It is immutable.
type Roots struct {
	rank  int
	table []int32
}

// Len returns the number of minimal roots.
func (r *Roots) Len() int { return len(r.table) / r.rank }

func (r *Roots) at(root int32, s int) *int32 { return &r.table[int(root)*r.rank+s] }

// Roots finds them by depth. It returns nil past MostEntries, once the pool has stopped, or if a sign could not be told.
func (m Matrix) Roots(pool *par.Pool) *Roots {
	r, numbers := &Roots{rank: len(m)}, newValues()
	var queue [][]value // the values of the roots that have not been reflected yet
	for s, labels := range m {
		r.table, queue = append(r.table, slices.Repeat([]int32{unknown}, r.rank)...), append(queue, list.Map(labels, numbers.simple))
		*r.at(int32(s), s) = negative
	}
	for root := int32(0); len(queue) > 0; root, queue = root+1, queue[1:] {
		if pool.Stopped() || numbers.undecided || len(r.table) > MostEntries {
			return nil
		}
		for s, along := range queue[0] {
			switch entry := r.at(root, s); {
			case *entry != unknown:
			case along == locked:
				*entry = notMinimal
			case numbers.signs[along] == 0:
				*entry = root
			default:
				queue = append(queue, r.reflect(m, numbers, root, queue[0], s))
			}
		}
	}
	if numbers.undecided {
		return nil
	}
	return r
}

// reflect adds the root s·β, which is deeper than β, joins it to all roots below it, and returns its values.
func (r *Roots) reflect(m Matrix, numbers *values, root int32, old []value, s int) []value {
	deeper, next := int32(r.Len()), make([]value, r.rank)
	r.table = append(r.table, slices.Repeat([]int32{unknown}, r.rank)...)
	*r.at(root, s), *r.at(deeper, s) = deeper, root
	for t := range next {
		if t == s {
			next[t] = numbers.negated(old[s])
			continue
		}
		if next[t] = numbers.reflected(old[t], old[s], m[s][t]); numbers.signs[next[t]] <= 0 {
			continue
		}
		// Both s and t lower the new root, so it is the top of an orbit of their dihedral group. Go down one side, and up the other.
		at, steps, letter := root, 0, t
		for ; steps < m[s][t]-1 && *r.at(at, letter) != negative; steps, letter = steps+1, s+t-letter {
			at = *r.at(at, letter)
		}
		if steps < m[s][t]-1 {
			at = int32(s + t - letter) // the orbit is the positive roots of the dihedral group, and has two bottoms
		}
		for ; steps > 0; steps, letter = steps-1, s+t-letter {
			at = *r.at(at, letter)
		}
		*r.at(at, t), *r.at(deeper, t) = deeper, at
	}
	return next
}

// Multiply returns the normal form of w·s for a normal word w, in the memory of w. By the exchange property, one letter is put in or taken out.
func (r *Roots) Multiply(w []int32, s int32) []int32 {
	root, place, letter := s, len(w), s
	for i := len(w) - 1; i >= 0 && root != notMinimal; i-- {
		switch root = *r.at(root, int(w[i])); {
		case root == negative:
			return slices.Delete(w, i, i+1)
		case w[i] < root && int(root) < r.rank:
			place, letter = i, root
		}
	}
	return slices.Insert(w, place, letter)
}

// Acceptor returns an automaton that accepts the normal words up to a length, or all of them for a negative length. A
// state is the set of minimal roots that would shorten the word or put a smaller letter in. It returns nil once the pool has stopped.
func (r *Roots) Acceptor(pool *par.Pool, length int) *dfa.DFA {
	// The name of a state begins with how many more letters may follow.
	a, _ := dfa.Sets(pool, []uint32{uint32(length)}, func(b *dfa.Builder, state []uint32) uint32 {
		var buffer [256]uint32
		for s := 0; s < r.rank && state[0] != 0; s++ {
			if _, shortens := slices.BinarySearch(state[1:], uint32(s)); shortens {
				continue
			}
			next := append(buffer[:0], uint32(max(int32(state[0])-1, -1)), uint32(s))
			for _, root := range state[1:] {
				if image := *r.at(int32(root), s); image >= 0 {
					next = append(next, uint32(image))
				}
			}
			for smaller := s + 1; smaller < r.rank; smaller++ {
				if image := *r.at(int32(smaller), s); image >= 0 {
					next = append(next, uint32(image))
				}
			}
			slices.Sort(next[1:])
			b.ToSet(uint32(s), next[:1+len(slices.Compact(next[1:]))])
		}
		return 1
	})
	return a
}
