package integers

import (
	"math/big"
	"slices"

	"github.com/lpgb/lpgb/free"
	"github.com/lpgb/lpgb/internal/list"
	"github.com/lpgb/lpgb/internal/par"
)

// leads is the Aho-Corasick automaton of the leading words. Unlike that for a field it reads on past a match,
// since one of the words may lie in another. Every letter is a state, so a state knows the last letter of the text.
type leads struct {
	letters int
	next    []int32 // so many entries for each state
	states  []place
	// rank numbers the leading coefficients of the elements in ascending order, and length has those of their words.
	rank, length []int
}

// A place is the longest suffix of the text that begins a leading word, or else its last letter.
type place struct {
	depth int
	last  free.Letter
	// element has the least coefficient of those whose words end the text, or is -1. Of several it is the first with the shortest word.
	element int
}

// none is above the rank of every coefficient.
const none = 1 << 30

// newLeads returns nil once the pool has stopped.
func newLeads(pool *par.Pool, letters int, elements []element) *leads {
	l := &leads{letters: letters, next: make([]int32, letters), states: []place{{element: -1}}}
	coefs := list.Map(elements, func(e element) *big.Int { return e.coef })
	slices.SortFunc(coefs, (*big.Int).Cmp)
	for x := range free.Letter(letters) {
		l.add(pool, free.NewWord(x))
	}
	for i, e := range elements {
		rank, _ := slices.BinarySearchFunc(coefs, e.coef, (*big.Int).Cmp)
		l.rank, l.length = append(l.rank, rank), append(l.length, e.word.Len())
		if s := l.add(pool, e.word); rank < l.level(s) {
			l.states[s].element = i
		}
	}
	if pool.Charge(len(l.next)); pool.Stopped() {
		return nil
	}
	l.link()
	return l
}

// add puts a word into the trie, and returns its state.
func (l *leads) add(pool *par.Pool, w free.Word) (s int) {
	for i := 0; i < w.Len() && !pool.Stopped(); i++ {
		if l.step(s, w.At(i)) == 0 {
			if len(l.next)+l.letters > cap(l.next) && !pool.Afford(8*len(l.next)) {
				break
			}
			l.next[s*l.letters+int(w.At(i))] = int32(len(l.states))
			l.next, l.states = append(l.next, make([]int32, l.letters)...), append(l.states, place{i + 1, w.At(i), -1})
		}
		s = l.step(s, w.At(i))
	}
	return s
}

// link completes the trie to a full table, breadth first.
func (l *leads) link() {
	type visit struct{ state, suffix int }
	queue := list.Map(l.next[:l.letters], func(s int32) visit { return visit{int(s), 0} })
	for ; len(queue) > 0; queue = queue[1:] {
		v := queue[0]
		if l.level(v.suffix) <= l.level(v.state) {
			l.states[v.state].element = l.states[v.suffix].element
		}
		for x := range free.Letter(l.letters) {
			if child := l.step(v.state, x); child != 0 {
				queue = append(queue, visit{child, l.step(v.suffix, x)})
			} else {
				l.next[v.state*l.letters+int(x)] = int32(l.step(v.suffix, x))
			}
		}
	}
}

func (l *leads) step(s int, x free.Letter) int { return int(l.next[s*l.letters+int(x)]) }

// level returns the rank of the element of a state, or none.
func (l *leads) level(s int) int {
	if e := l.states[s].element; e >= 0 {
		return l.rank[e]
	}
	return none
}

// read returns the state after a word, and of the states on the way the first of least level, with the letters up to there.
func (l *leads) read(w free.Word) (s, lowest, end int) {
	for i := range w.Len() {
		if s = l.step(s, w.At(i)); l.level(s) < l.level(lowest) {
			lowest, end = s, i+1
		}
	}
	return s, lowest, end
}

// least returns the element with the least coefficient of those that apply to a word, and where it does. It returns -1 if none does.
func (l *leads) least(w free.Word) (element, at int) {
	_, lowest, end := l.read(w)
	if element = l.states[lowest].element; element < 0 {
		return -1, 0
	}
	return element, end - l.length[element]
}
