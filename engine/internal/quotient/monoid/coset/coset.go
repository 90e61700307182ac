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

// A strategy fills in a partial table.
type strategy interface {
	// trace makes every relation hold after a living row, and fills in that row.
	trace(row int)
}

// An Enumeration is the procedure for one presentation.
type Enumeration struct {
	strategy
	*partial
}

// New returns the enumeration of the elements of a monoid. Given more relations that hold at the start
// alone, it enumerates the classes of their right congruence: for a group, the cosets of a subgroup.
func New(p monoid.Presentation, atStart []monoid.Relation, stopped func() bool) *Enumeration {
	if p.Units(stopped) != nil {
		g := newGroup(p, atStart)
		return &Enumeration{g, &g.partial}
	}
	c := newCongruence(p, atStart)
	return &Enumeration{c, &c.partial}
}

// Cosets returns how many are alive.
func (e *Enumeration) Cosets() int { return e.alive }

// ErrTooLarge says that an enumeration has given up for want of memory.
var ErrTooLarge = errors.New("the table of cosets is too large")

// Turn works for about a millisecond, within so many bytes. It returns the table once that is closed, and until then nil.
func (e *Enumeration) Turn(bytes int) (*Table, error) {
	const (
		steps = 1 << 17 // through the table in a turn
		// readingBytes is what reading off the rules takes for each element, besides its table.
		readingBytes = 20
	)
	for rows := 1 + steps/e.demand; rows > 0 && e.next < e.used; e.next++ {
		if e.merged[e.next] != 0 {
			continue
		}
		if e.used+e.demand > len(e.merged) {
			return nil, e.grow(bytes)
		}
		e.trace(e.next)
		rows--
	}
	if e.next < e.used {
		return nil, nil
	}
	if e.alive*e.order > min(math.MaxInt32, bytes/(4*len(e.column)+readingBytes)) {
		return nil, ErrTooLarge
	}
	e.resize(0)
	return e.table(), nil
}

// grow makes room for more rows. The old rows and the new are held together for a moment.
func (e *Enumeration) grow(bytes int) error {
	room, rowBytes := len(e.merged), 4*(e.width+1)
	most := int(min(uint32(math.MaxUint32)>>e.powerBits, math.MaxInt32))
	rows := max(room, min(2*e.alive+2*e.demand+1<<12, most, bytes/rowBytes-room))
	if rows < e.alive+e.alive/8+e.demand+2 {
		return ErrTooLarge
	}
	e.resize(rows)
	return nil
}
