package rewrite

import (
	"github.com/lpgb/lpgb/free"
	"github.com/lpgb/lpgb/internal/automaton"
	"github.com/lpgb/lpgb/internal/memory"
	"github.com/lpgb/lpgb/internal/par"
)

// A Rule rewrites its left side to its right side, which is smaller.
type Rule struct {
	Left  free.Word
	Right []free.Letter
	// Born is the pass of the Knuth-Bendix procedure that made the rule.
	Born int32
	// The right side may instead be 0, or have the coefficient -1, or have one other than ±1.
	zero, negates, scales bool
}

// A System is a list of rules, with the automaton of the left sides of the first so many.
type System struct {
	Rules []Rule
	Leads *automaton.Automaton
}

// A Rewriter is the memory with which one thread reduces words. It holds the
// word text[:done]·text[next:], whose first part is normal.
type Rewriter struct {
	text       []free.Letter
	states     []automaton.State // states[i] follows text[:i]
	done, next int
	negative   bool    // an odd number of the rules that were applied negate
	scaled     []int32 // those that scale, whose coefficients the caller has yet to take
}

// Reduce returns the normal form of u·v by rules without coefficients. It lasts until the next call, and means nothing once
// the pool has stopped. Recent, if not nil, finds a rule outside the automaton whose left side ends a word, or returns -1.
func (r *Rewriter) Reduce(pool *par.Pool, s *System, u, v []free.Letter, recent func([]free.Letter) int) []free.Letter {
	word := r.begin(len(u) + len(v))
	copy(word, u)
	copy(word[len(u):], v)
	for r.run(s, recent) == isPaused && !pool.Stopped() {
		pool.Charge(pauseWork)
	}
	return r.text[:r.done]
}

// begin starts on a word of this length, and returns the place where the caller must write it.
func (r *Rewriter) begin(length int) []free.Letter {
	if len(r.text) < 2*length+1 {
		r.text, r.states = make([]free.Letter, 4*length+1), make([]automaton.State, 4*length+2)
	}
	r.done, r.next, r.negative = 0, len(r.text)-length, false
	return r.text[r.next:]
}

// The reasons for which run returns.
const (
	isNormal = iota
	isZero
	isPaused // so that the coefficients can be applied, and the pool asked
)

// pauseSteps is how many rules run applies between two pauses, and pauseWork is what that costs.
const pauseSteps, pauseWork = 1 << 10, 4 << 10

func (r *Rewriter) run(system *System, recent func([]free.Letter) int) int {
	text, states, done, next, table := r.text, r.states, r.done, r.next, system.Leads.Table()
	for s, steps := states[done], pauseSteps; next < len(text); {
		x := text[next]
		s, text[done] = table.Step(s, x), x
		done, next = done+1, next+1
		i := s.Match()
		if i < 0 && recent != nil {
			i = recent(text[:done])
		}
		if i < 0 {
			states[done] = s
			continue
		}
		rule := &system.Rules[i]
		done, next, steps = done-rule.Left.Len(), next-len(rule.Right), steps-1
		r.negative = r.negative != rule.negates
		if rule.zero {
			r.done = 0
			return isZero
		} else if rule.scales {
			r.scaled = append(r.scaled, int32(i))
		}
		if next < done || steps == 0 {
			if r.done, r.next = done, next; next < done {
				r.widen(len(rule.Right))
			}
			copy(r.text[r.next:], rule.Right)
			return isPaused
		}
		// Right sides are mostly too short to pay for a call of copy.
		for j, x := range rule.Right {
			text[next+j] = x
		}
		s = states[done]
	}
	r.done = done
	return isNormal
}

// widen makes room for a tail that is longer than its leading word.
func (r *Rewriter) widen(tail int) {
	old, more := r.text, len(r.text)+tail
	r.text, r.states = memory.Resize(old, len(old)+more), memory.Resize(r.states, len(old)+more+1)
	copy(r.text[r.next+tail+more:], old[r.next+tail:])
	r.next += more
}
