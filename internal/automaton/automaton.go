// Package automaton is the Aho-Corasick automaton of a set of leading words. It
// finds divisors in one pass over a word, and lists the minimal overlaps.
package automaton

import "github.com/lpgb/lpgb/free"

// A State is the longest suffix of the text so far that begins a word of the set. If a
// word of the set ends the text, it is the complement of the index of the shortest such word.
type State int32

// Matches reports whether a word of the set ends the text.
func (s State) Matches() bool { return s < 0 }

// Match returns the index of that word.
func (s State) Match() int { return int(^s) }

// An Automaton is immutable.
type Automaton struct {
	letters int
	words   []free.Word
	start   State
	next    []State // letters entries for each state that does not match
	depth   []int32
	border  []State // for each word, the state after all but its first letter
}

func (a *Automaton) row(s State) []State { return a.next[int(s)*a.letters:][:a.letters] }

// States bounds the states that do not match. A few below it may be out of reach.
func (a *Automaton) States() int { return len(a.depth) }

// Start returns the state of the empty text.
func (a *Automaton) Start() State { return a.start }

// Step appends x to the text. The state must not match.
func (a *Automaton) Step(s State, x free.Letter) State { return a.Table().Step(s, x) }

// A Table is what Step needs, small enough for the registers of an inner loop.
type Table struct {
	next    []State
	letters int
}

// Table returns that of a.
func (a *Automaton) Table() Table { return Table{a.next, a.letters} }

// Step is [Automaton.Step].
func (t Table) Step(s State, x free.Letter) State { return t.next[int(s)*t.letters+int(x)] }

// Resume returns the state from which to look on after a match. No word of the set may divide another.
func (a *Automaton) Resume(s State) State { return a.border[^s] }

// Words returns the size of the set.
func (a *Automaton) Words() int { return len(a.words) }

// Word returns word i.
func (a *Automaton) Word(i int) free.Word { return a.words[i] }

// Find returns the word of the set that ends first in w and where it begins, or -1.
func (a *Automaton) Find(w free.Word) (word, at int) {
	s, end := a.start, 0
	for ; !s.Matches(); end++ {
		if end == w.Len() {
			return -1, 0
		}
		s = a.Step(s, w.At(end))
	}
	return s.Match(), end - a.words[s.Match()].Len()
}
