// Package automaton is the Aho-Corasick automaton of a set of leading words. It
// finds divisors in one pass over a word, and lists the minimal overlaps.
package automaton

import (
	"slices"

	"github.com/lpgb/lpgb/free"
)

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

// New returns the automaton of the words, which it keeps.
func New(letters int, words []free.Word) *Automaton {
	a := &Automaton{letters: letters, words: words, border: make([]State, len(words))}
	room := len(words) + 16
	a.next, a.depth = make([]State, 0, room*letters), make([]int32, 0, room)
	a.addState(0)
	path := []State{0} // of the previous word, which mostly shares a prefix with this one
	for i, w := range words {
		if w.Len() == 0 {
			a.start = ^State(i)
			break
		}
		shared := 0
		for shared+1 < min(len(path), w.Len()) && w.At(shared) == words[i-1].At(shared) {
			shared++
		}
		for path = path[:shared+1]; ; {
			cell := int(path[len(path)-1])*letters + int(w.At(len(path)-1))
			if a.next[cell].Matches() {
				break
			}
			if len(path) == w.Len() {
				a.next[cell] = ^State(i)
				break
			}
			if a.next[cell] == 0 {
				child := a.addState(len(path))
				a.next[cell] = child
			}
			path = append(path, a.next[cell])
		}
	}
	a.link()
	return a
}

func (a *Automaton) addState(depth int) State {
	end := len(a.next) + a.letters
	a.next, a.depth = slices.Grow(a.next, a.letters)[:end], append(a.depth, int32(depth))
	return State(len(a.depth) - 1)
}

// link completes the trie to a full table, breadth first.
func (a *Automaton) link() {
	type visit struct{ state, fail State }
	queue := make([]visit, 1, len(a.depth))
	for i := 0; i < len(queue); i++ {
		row, fallback := a.row(queue[i].state), a.row(queue[i].fail)
		if i == 0 {
			fallback = make([]State, a.letters)
		}
		for x, child := range row {
			switch {
			case child == 0 || fallback[x].Matches():
				row[x] = fallback[x]
			case child.Matches():
				a.border[^child] = fallback[x]
			default:
				queue = append(queue, visit{child, fallback[x]})
			}
		}
	}
}

func (a *Automaton) row(s State) []State { return a.next[int(s)*a.letters:][:a.letters] }

// States returns the number of states that do not match. They lie in [0, States).
func (a *Automaton) States() int { return len(a.depth) }

// Start returns the state of the empty text.
func (a *Automaton) Start() State { return a.start }

// Step appends x to the text. The state must not match.
func (a *Automaton) Step(s State, x free.Letter) State { return a.next[int(s)*a.letters+int(x)] }

// Resume returns the state from which to look on after a match. No word of the set may divide another.
func (a *Automaton) Resume(s State) State { return a.border[^s] }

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
