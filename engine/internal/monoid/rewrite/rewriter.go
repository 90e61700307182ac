package rewrite

import (
	"github.com/lpgb/lpgb/free"
	"github.com/lpgb/lpgb/internal/automaton"
	"github.com/lpgb/lpgb/internal/memory"
)

// rules are the words of a basis of binomials, laid out so that applying one touches little memory.
type rules struct {
	leads *automaton.Automaton
	list  []rule
	tails []free.Letter // the second words of the elements
}

type rule struct {
	start      int   // of its tail
	lead, tail int32 // the lengths of its words; the tail has -1 if it is missing
	sign       int8  // its first word is this times its second, or 0 if the factor is another
}

// A rewriter holds the word text[:done]·text[next:], whose first part is normal.
type rewriter struct {
	*rules
	text       []free.Letter
	states     []automaton.State // states[i] follows text[:i]
	done, next int
	sign       int8    // the product of the signs of the rules that were applied
	scaled     []int32 // those without a sign, whose factors the caller has yet to take
}

// load starts on the word u·w·v. What it shares with the last normal word is not read again.
func (r *rewriter) load(u, w, v free.Word) {
	length := u.Len() + w.Len() + v.Len()
	if len(r.text) < 2*length+1 {
		r.text, r.states, r.done = make([]free.Letter, 4*length+1), make([]automaton.State, 4*length+2), 0
	}
	r.next = len(r.text) - length
	word, shared := v.AppendLetters(w.AppendLetters(u.AppendLetters(r.text[r.next:r.next]))), 0
	for shared < min(r.done, length, r.next) && word[shared] == r.text[shared] {
		shared++
	}
	r.done, r.next, r.sign = shared, r.next+shared, 1
}

// The reasons for which run returns.
const (
	isNormal = iota
	isZero
	isPaused // so that the coefficients can be applied, and the pool asked
)

func (r *rewriter) run() int {
	text, states, done, next, table := r.text, r.states, r.done, r.next, r.leads.Table()
	for s, left := states[done], 1<<10; next < len(text); {
		x := text[next]
		next++
		s = table.Step(s, x)
		if !s.Matches() {
			text[done] = x
			done++
			states[done] = s
			continue
		}
		rule := &r.list[s.Match()]
		if rule.tail < 0 {
			r.done = 0
			return isZero
		}
		done, next = done+1-int(rule.lead), next-int(rule.tail)
		r.sign *= rule.sign | 1
		left--
		if rule.sign == 0 || next < done || left == 0 {
			if rule.sign == 0 {
				r.scaled = append(r.scaled, int32(s.Match()))
			}
			r.done, r.next = done, next
			if next < done {
				r.widen(int(rule.tail))
				left = 0
			}
			if left == 0 {
				copy(r.text[r.next:], r.tails[rule.start:][:rule.tail])
				return isPaused
			}
		}
		// Tails are mostly too short to pay for a call of copy.
		for i, x := range r.tails[rule.start:][:rule.tail] {
			text[next+i] = x
		}
		s = states[done]
	}
	r.done = done
	return isNormal
}

// widen makes room for a tail that is longer than its leading word.
func (r *rewriter) widen(tail int) {
	old, more := r.text, len(r.text)+tail
	r.text, r.states = memory.Resize(old, len(old)+more), memory.Resize(r.states, len(old)+more+1)
	copy(r.text[r.next+tail+more:], old[r.next+tail:])
	r.next += more
}
