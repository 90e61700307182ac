package knuthbendix

import (
	"github.com/lpgb/lpgb/engine/internal/monoid"
	"github.com/lpgb/lpgb/free"
	"github.com/lpgb/lpgb/internal/automaton"
	"github.com/lpgb/lpgb/internal/par"
)

// A rule rewrites its left side to its right side, which is smaller.
type rule struct {
	left  free.Word
	right monoid.Word
	born  int32 // the pass in which it was made; the rules of a known basis have 0
}

// A system is a list of rules with two indexes. The first rules are in an automaton, which is fast
// and cannot grow. The recent ones are in a trie of reversed words, so that they can be used at once.
type system struct {
	letters int
	rules   []rule
	leads   *automaton.Automaton
	// recent has a row for each node. An entry is the next node, or the complement of a rule, or 0.
	recent []int32
	// long lists the recent rules that are kept out of the trie, where a periodic word would be read back that far at each letter.
	long []int
}

// longRule is the most letters on the left of a rule in the trie.
const longRule = 1 << 10

// add appends a rule whose left side no rule divides.
func (s *system) add(pool *par.Pool, r rule) {
	if room := len(s.recent) + min(r.left.Len(), longRule)*s.letters; room > cap(s.recent) && !pool.Afford(9*room) {
		return
	}
	if len(s.recent) == 0 {
		s.recent = append(s.recent, make([]int32, s.letters)...)
	}
	if r.left.Len() > longRule {
		s.long, s.rules = append(s.long, len(s.rules)), append(s.rules, r)
		return
	}
	node := 0
	for i := r.left.Len() - 1; i > 0; i-- {
		at := node + int(r.left.At(i))
		if s.recent[at] == 0 {
			s.recent[at] = int32(len(s.recent))
			s.recent = append(s.recent, make([]int32, s.letters)...)
		}
		node = int(s.recent[at])
	}
	// This may hide longer rules that end in the new one, which are redundant from now on.
	s.recent[node+int(r.left.At(0))] = ^int32(len(s.rules))
	s.rules = append(s.rules, r)
}

// recentRule returns a recent rule whose left side ends w, or -1.
func (s *system) recentRule(w monoid.Word) int {
	for _, i := range s.long {
		left := s.rules[i].left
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
	for i := len(w) - 1; i >= 0; i-- {
		node = s.recent[int(node)+int(w[i])]
		if node <= 0 {
			return int(^node)
		}
	}
	return -1
}

// A rewriter is the memory with which one thread reduces a word.
type rewriter struct {
	done   monoid.Word       // the normal part
	states []automaton.State // states[i] follows done[:i]
	rest   monoid.Word       // what follows it, reversed
}

// push puts a word in front of the rest.
func (r *rewriter) push(w monoid.Word) {
	for i := len(w) - 1; i >= 0; i-- {
		r.rest = append(r.rest, w[i])
	}
}

// reduce returns the normal form of u·v, which lasts until the next call. Unless all is set, it leaves
// out the recent rules. What u shares with the last normal form is not read again.
func (r *rewriter) reduce(pool *par.Pool, s *system, u, v monoid.Word, all bool) monoid.Word {
	shared := 0
	for !all && shared < min(len(u), len(r.done)) && u[shared] == r.done[shared] {
		shared++
	}
	r.rest, all = r.rest[:0], all && len(s.recent) > 0
	r.push(v)
	r.push(u[shared:])
	if len(r.states) == 0 {
		r.states = append(r.states, 0)
	}
	done, states, rest, table := r.done[:shared], r.states[:shared+1], r.rest, s.leads.Table()
	for state := states[shared]; len(rest) > 0; {
		x := rest[len(rest)-1]
		state, done, rest = table.Step(state, x), append(done, x), rest[:len(rest)-1]
		i := state.Match()
		if i < 0 && all {
			i = s.recentRule(done)
		}
		if i < 0 {
			states = append(states, state)
			continue
		}
		rule := &s.rules[i]
		done = done[:len(done)-rule.left.Len()]
		states = states[:len(done)+1]
		state = states[len(done)]
		if pool.Stopped() {
			break
		}
		for j := len(rule.right) - 1; j >= 0; j-- {
			rest = append(rest, rule.right[j])
		}
	}
	r.done, r.states, r.rest = done, states, rest
	return done
}
