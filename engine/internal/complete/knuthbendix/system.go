package knuthbendix

import (
	"github.com/lpgb/lpgb/engine/internal/complete/rewrite"
	"github.com/lpgb/lpgb/engine/internal/quotient/monoid"
	"github.com/lpgb/lpgb/internal/par"
)

// The rules of a known basis are born in pass 0.
type rule = rewrite.Rule

// A system is a list of rules with two indexes. The first rules are in an automaton, which is fast
// and cannot grow. The recent ones are in a trie of reversed words, so that they can be used at once.
type system struct {
	rewrite.System
	letters int
	// recent has a row for each node. An entry is the next node, or the complement of a rule, or 0.
	recent []int32
	// long lists the recent rules that are kept out of the trie, where a periodic word would be read back that far at each letter.
	long []int
}

// longRule is the most letters on the left of a rule in the trie.
const longRule = 1 << 10

// add appends a rule whose left side no rule divides.
func (s *system) add(pool *par.Pool, r rule) {
	if room := len(s.recent) + min(r.Left.Len(), longRule)*s.letters; room > cap(s.recent) && !pool.Afford(9*room) {
		return
	}
	if len(s.recent) == 0 {
		s.recent = append(s.recent, make([]int32, s.letters)...)
	}
	if r.Left.Len() > longRule {
		s.long, s.Rules = append(s.long, len(s.Rules)), append(s.Rules, r)
		return
	}
	node := 0
	for i := r.Left.Len() - 1; i > 0; i-- {
		at := node + int(r.Left.At(i))
		if s.recent[at] == 0 {
			s.recent[at] = int32(len(s.recent))
			s.recent = append(s.recent, make([]int32, s.letters)...)
		}
		node = int(s.recent[at])
	}
	// This may hide longer rules that end in the new one, which are redundant from now on.
	s.recent[node+int(r.Left.At(0))] = ^int32(len(s.Rules))
	s.Rules = append(s.Rules, r)
}

// recentRule returns a recent rule whose left side ends w, or -1.
func (s *system) recentRule(w monoid.Word) int {
	for _, i := range s.long {
		left := s.Rules[i].Left
		// Both ends are compared in turn, since one of them mostly differs soon.
		n, start := 0, len(w)-left.Len()
		for start >= 0 && 2*n < left.Len() && w[start+n] == left.At(n) && w[len(w)-1-n] == left.At(left.Len()-1-n) {
			n++
		}
		if 2*n >= left.Len() {
			return i
		}
	}
	node := int32(0)
	for i := len(w) - 1; i >= 0 && len(s.recent) > 0; i-- {
		node = s.recent[int(node)+int(w[i])]
		if node <= 0 {
			return int(^node)
		}
	}
	return -1
}
