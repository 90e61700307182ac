// Package coset is the Todd-Coxeter procedure, in the strategy of Haselgrove, Leech and Trotter (HLT).
//
// It finds the multiplication table of a finite monoid or group, and the reduced basis is then read off
// that table. No overlap is looked at. It needs memory for every element, and never ends on an infinite
// monoid, so it runs in short turns beside rewriting. Sims's Computation with Finitely Presented
// Groups describes it in chapter 5.
package coset

import (
	"errors"
	"math"

	"github.com/lpgb/lpgb/engine/internal/quotient/monoid"
)

// A Table is a finite set on which the letters act from the right. Element 0 is the start.
type Table struct {
	letters int
	next    []uint32 // by element and letter
}

// Len returns the number of elements.
func (t *Table) Len() int { return len(t.next) / t.letters }

func (t *Table) step(element uint32, x int) uint32 { return t.next[int(element)*t.letters+x] }

// A strategy fills in a partial table. Its rows are numbered from 1, and 0 marks an entry that is unknown.
type strategy interface {
	// advance traces every relation from some more rows. It stops early if it needs more rows than it has.
	advance(rows int) (closed, full bool)
	// resize drops the rows that have been merged into others, and then makes room for so many.
	resize(rows int)
	// census returns the rows that are alive, those that there is room for, and the most that there could be.
	census() (alive, room, most int)
	// rowBytes is the memory of a row, and demand the most rows that tracing from one row can define.
	rowBytes() int
	demand() int
	// size returns the number of elements of a closed table, and table returns that.
	size() int
	table() *Table
}

// An Enumeration is the procedure for one presentation.
type Enumeration struct {
	strategy strategy
	letters  int
}

// New returns the enumeration of the elements of a monoid. Given more relations that hold at the start
// alone, it enumerates the classes of their right congruence: for a group, the cosets of a subgroup.
func New(p monoid.Presentation, atStart []monoid.Relation, stopped func() bool) *Enumeration {
	if p.Units(stopped) != nil {
		return &Enumeration{newGroup(p, atStart), p.Letters}
	}
	return &Enumeration{newCongruence(p, atStart), p.Letters}
}

// Cosets returns how many are alive.
func (e *Enumeration) Cosets() int {
	alive, _, _ := e.strategy.census()
	return alive
}

// ErrTooLarge says that an enumeration has given up for want of memory.
var ErrTooLarge = errors.New("the table of cosets is too large")

// Turn works for about a millisecond, within so many bytes. It returns the table once that is closed, and until then nil.
func (e *Enumeration) Turn(bytes int) (*Table, error) {
	const (
		steps = 1 << 17 // through the table in a turn
		// readingBytes is what reading off the rules takes for each element, besides its table.
		readingBytes = 20
	)
	s := e.strategy
	closed, full := s.advance(1 + steps/s.demand())
	if closed {
		if s.size() > min(math.MaxInt32, bytes/(4*e.letters+readingBytes)) {
			return nil, ErrTooLarge
		}
		return s.table(), nil
	}
	if full {
		// The old rows and the new are held together for a moment.
		alive, room, most := s.census()
		rows := min(2*alive+2*s.demand()+1<<12, most, bytes/s.rowBytes()-room)
		rows = max(rows, room)
		if rows < alive+alive/8+s.demand()+2 {
			return nil, ErrTooLarge
		}
		s.resize(rows)
	}
	return nil, nil
}
