// Package automaton is the Aho-Corasick automaton of a set of leading words. It
// finds divisors in one pass over a word, and lists the minimal overlaps.
package automaton

import (
	"slices"

	"github.com/lpgb/lpgb/free"
)

// A State is the longest suffix of the text so far that begins a word of the
// set. It is complemented, so negative, if a word of the set ends the text.
type State int32

func (s State) index() int { return int(max(s, ^s)) }

// Matches reports whether a word of the set ends the text.
func (s State) Matches() bool { return s < 0 }

// An Automaton is immutable.
type Automaton struct {
	letters int
	words   []free.Word
	next    []State // letters entries for each state
	match   []int32 // the shortest word that ends the text, or -1
	depth   []int32
	border  []State // for each word, the state after all but its first letter
}

// New returns the automaton of the words, which it keeps.
func New(letters int, words []free.Word) *Automaton {
	a := &Automaton{letters: letters, words: words, border: make([]State, len(words))}
	room := 2*len(words) + 16
	a.next, a.match, a.depth = make([]State, 0, room*letters), make([]int32, 0, room), make([]int32, 0, room)
	a.addState(0)
	var path []State // of the previous word, which mostly shares a prefix with this one
	for i, w := range words {
		shared := 0
		for shared < min(len(path), w.Len()) && w.At(shared) == words[i-1].At(shared) {
			shared++
		}
		s := State(0)
		if path = path[:shared]; shared > 0 {
			s = path[shared-1]
		}
		for j := shared; j < w.Len(); j++ {
			cell := int(s)*letters + int(w.At(j))
			if a.next[cell] == 0 {
				child := a.addState(j + 1)
				a.next[cell] = child
			}
			s = a.next[cell]
			path = append(path, s)
		}
		if a.border[i] = s; a.match[s] < 0 {
			a.match[s] = int32(i)
		}
	}
	fail := a.link()
	for i, s := range a.border {
		a.border[i] = fail[s]
	}
	return a
}

func (a *Automaton) addState(depth int) State {
	end := len(a.next) + a.letters
	a.next = slices.Grow(a.next, a.letters)[:end]
	a.match, a.depth = append(a.match, -1), append(a.depth, int32(depth))
	return State(len(a.match) - 1)
}

// link completes the trie to a full table, breadth first, and returns the failure links.
func (a *Automaton) link() []State {
	fail := make([]State, len(a.match))
	queue := make([]State, 1, len(a.match))
	for i := 0; i < len(queue); i++ {
		s := queue[i]
		row, fallback := a.next[int(s)*a.letters:][:a.letters], a.next[fail[s].index()*a.letters:][:a.letters]
		for x, child := range row {
			if child == 0 {
				row[x] = fallback[x]
				continue
			}
			if s != 0 {
				fail[child] = fallback[x]
			}
			if fail[child].Matches() {
				a.match[child] = a.match[^fail[child]]
			}
			if a.match[child] >= 0 {
				row[x] = ^child
			}
			queue = append(queue, child)
		}
	}
	return fail
}

// States returns the number of states. Those that do not match are in [0, States).
func (a *Automaton) States() int { return len(a.match) }

// Start returns the state of the empty text.
func (a *Automaton) Start() State {
	if a.match[0] >= 0 {
		return ^0
	}
	return 0
}

// Step appends x to the text.
func (a *Automaton) Step(s State, x free.Letter) State { return a.next[s.index()*a.letters+int(x)] }

// Match returns the index of the word that ends the text, for a state that matches.
func (a *Automaton) Match(s State) int { return int(a.match[^s]) }

// Word returns word i.
func (a *Automaton) Word(i int) free.Word { return a.words[i] }

// Find returns the word of the set that ends first in w and where it begins, or -1.
func (a *Automaton) Find(w free.Word) (word, at int) {
	s, end := a.Start(), 0
	for ; !s.Matches(); end++ {
		if end == w.Len() {
			return -1, 0
		}
		s = a.Step(s, w.At(end))
	}
	word = a.Match(s)
	return word, end - a.words[word].Len()
}
