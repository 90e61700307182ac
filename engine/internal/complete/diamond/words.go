package diamond

import (
	"sync/atomic"

	"github.com/lpgb/lpgb/free"
)

// A word is the index of a node. Each word that has been met has just one, and so have all its subwords.
type word = uint32

// No word has the index 0.
const emptyWord word = 1

// A side is an end of a word.
type side int

const (
	left side = iota
	right
)

// A node is a word that is normal, or becomes so without its first letter or without its last.
type node struct {
	// These are by side: the letter at that end, the word without it, and where the products with each letter begin among the links.
	end      [2]free.Letter
	without  [2]word
	products [2]atomic.Uint32
	// rule is one of the constants below, or 1 + the index of the element that the word leads.
	rule int32
	form atomic.Pointer[row] // of a reducible word, once it is known
}

const (
	normal          = 0
	reducibleSuffix = -1 // the word is reducible without its first letter
	reduciblePrefix = -2 // it is not, but it is without its last
)

// A dictionary holds the words that have been met. Threads share it.
type dictionary struct {
	letters int
	nodes   *paged[node]
	links   *paged[atomic.Uint32]
}

func newDictionary(letters int) dictionary {
	return dictionary{letters, newPaged[node](), newPaged[atomic.Uint32]()}
}

// full reports whether half of the indices are used up. Threads ask so often that they cannot use up the rest.
func (d dictionary) full() bool { return max(d.nodes.len(), d.links.len()/2) >= 1<<30 }

// A speller is one thread's access to a dictionary.
type speller struct {
	dictionary
	freeNodes, freeLinks lease
}

func (s *speller) isNormal(w word) bool { return s.nodes.at(w).rule == normal }

// link returns the place of the product of a normal word with a letter.
func (s *speller) link(n *node, on side, x free.Letter) *atomic.Uint32 {
	first := &n.products[on]
	if first.Load() == 0 {
		first.CompareAndSwap(0, s.links.take(&s.freeLinks, s.letters))
	}
	return s.links.at(first.Load() + uint32(x))
}

// times returns the product of a normal word with a letter on one side.
func (s *speller) times(w word, on side, x free.Letter) word {
	link := s.link(s.nodes.at(w), on, x)
	if link.Load() == 0 {
		link.CompareAndSwap(0, s.product(w, on, x))
	}
	return link.Load()
}

// product makes the node that times lacks. A word with a normal prefix is made only as a product on the right, and so only once.
func (s *speller) product(w word, on side, x free.Letter) word {
	n := s.nodes.at(w)
	switch {
	case w == emptyWord && on == left:
		return s.times(w, right, x)
	case w == emptyWord:
		return s.newNode(x, x, w, w, normal)
	case on == right:
		suffix := s.times(n.without[left], right, x)
		if s.isNormal(suffix) {
			return s.newNode(n.end[left], x, w, suffix, normal)
		}
		return s.newNode(n.end[left], x, w, suffix, reducibleSuffix)
	}
	prefix := s.times(n.without[right], left, x)
	if s.isNormal(prefix) {
		return s.times(prefix, right, n.end[right])
	}
	return s.newNode(x, n.end[right], prefix, w, reduciblePrefix)
}

func (s *speller) newNode(first, last free.Letter, prefix, suffix word, rule int32) word {
	w := s.nodes.take(&s.freeNodes, 1)
	n := s.nodes.at(w)
	n.end, n.without, n.rule = [2]free.Letter{left: first, right: last}, [2]word{left: suffix, right: prefix}, rule
	return w
}
