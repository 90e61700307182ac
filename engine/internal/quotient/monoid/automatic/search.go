// Package automatic finds the shortlex automatic structure of a group, by the method of Epstein, Holt and Rees.
//
// The word differences of some rewriting rules give a word acceptor, which has at least one word for each element, and
// multipliers, which pair each accepted word with its product by a letter. Where a multiplier has no partner for a word, the missing
// differences are added. Once the multipliers are functions that satisfy the relations, the accepted words are proved to be distinct.
package automatic

import (
	"slices"

	"github.com/lpgb/lpgb/engine/internal/quotient/monoid"
	"github.com/lpgb/lpgb/free"
	"github.com/lpgb/lpgb/internal/dfa"
	"github.com/lpgb/lpgb/internal/par"
)

// MostLetters keeps a pair of letters, and the edges of a difference, small.
const MostLetters = 1 << 10

// An Attempt looks for the structure with the help of one set of rules.
type Attempt struct {
	*differences
	machine *machine
	reducer *reducer
	// multiplier is the general one, once it is a function, and used lists its differences.
	multiplier *dfa.DFA
	used       []free.Word
}

// NewAttempt starts without a difference. Rewrite reduces a word by rules that hold in the group.
// All but Prove is charged to the pool, and ends once that has stopped.
func NewAttempt(pool *par.Pool, units monoid.Units, rewrite func(monoid.Word) monoid.Word) *Attempt {
	a := new(Attempt)
	a.differences = newDifferences(pool, units, func(w monoid.Word) monoid.Word {
		if w = rewrite(w); a.reducer == nil {
			return w
		}
		w, _ = a.reducer.reduce(w) // it fails only if the pool stops
		return w
	})
	return a
}

// Learn adds the differences of a rule.
func (a *Attempt) Learn(rule monoid.Relation) {
	a.learn(rule)
	a.settle()
}

// Census returns the number of differences so far, and that of the states of the acceptor.
func (a *Attempt) Census() (differences, states int) {
	if a.machine != nil {
		states = a.machine.acceptor.Len()
	}
	return len(a.words) - a.mergers, states
}

// Complete adds differences until the multipliers are functions, and reports whether it got there. It calls tell after each step.
func (a *Attempt) Complete(tell func()) bool {
	for ; !a.pool.Stopped(); tell() {
		a.close()
		if a.settle(); a.changed {
			if !a.accept() {
				return false
			}
		} else if !a.multiply() || a.multiplier != nil {
			break
		}
	}
	return a.multiplier != nil && !a.pool.Stopped()
}

// accept makes the acceptor of the differences. If it is new, their words may reduce further, which shows more edges.
func (a *Attempt) accept() bool {
	overhang := 0
	for _, inverse := range a.units {
		overhang = max(overhang, len(a.reduce(inverse)))
	}
	next := newMachine(a.alphabet, a.freeze(), overhang)
	acceptor := next.irreducible(a.pool)
	if acceptor == nil {
		return false
	}
	same := a.machine != nil && a.machine.acceptor.Equal(acceptor)
	a.machine, a.changed = next.with(acceptor), false
	if a.reducer = a.machine.reducer(a.pool); !same {
		a.shorten()
		a.closed = 0
	}
	return true
}

// multiply makes the general multiplier, and mends the differences wherever it is no function. It reports whether that has gained anything.
func (a *Attempt) multiply() bool {
	m := a.machine
	whole, difference := m.general(a.pool)
	general := whole.Minimal(a.pool)
	if general == nil {
		return false
	}
	marks, _ := m.marks()
	gaps, equal, ok := m.gaps(a.pool, general, marks)
	if ok && len(gaps)+len(equal) == 0 {
		used := map[uint32]bool{}
		for s, live := range whole.Live() {
			if d := difference(uint32(s)); live && !used[d] {
				used[d], a.used = true, append(a.used, a.words[d])
			}
		}
		a.multiplier = general
		return true
	}
	for _, e := range equal {
		a.learn(e)
		a.learn(monoid.Relation{e[1], e[0]})
	}
	for _, g := range gaps {
		product := slices.Clone(a.reduce(append(slices.Clip(g.word), g.letter)))
		a.merge(a.trace(monoid.Relation{g.word, product}), a.follow(0, a.label(a.pad(), uint32(g.letter))))
	}
	return ok && a.changed
}

// Prove checks the relations after Complete. It returns nil if one fails, for want of rules, or if the pool stops.
func (a *Attempt) Prove(pool *par.Pool, p monoid.Presentation) *Structure {
	if a.machine.failing(pool, a.multiplier, p) >= 0 || pool.Stopped() {
		return nil
	}
	return &Structure{a.machine, a.units, a.used}
}
