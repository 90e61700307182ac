package coset

import (
	"cmp"
	"math"
	"slices"

	"github.com/lpgb/lpgb/engine/internal/quotient/monoid"
	"github.com/lpgb/lpgb/free"
	"github.com/lpgb/lpgb/internal/memory"
)

// A congruence enumerates the classes of a monoid. Without inverses the entries that name a class cannot
// be found when it is merged, so each entry is brought up to date when it is read.
type congruence struct {
	relations, atStart []monoid.Relation
	length, width      int
	entries            []uint32 // by class and letter
	merged             []uint32 // by class: an earlier one that it equals, or 0 if it is alive
	used, alive, next  int
	pairs              [][2]uint32 // of classes that are yet to be merged
}

func newCongruence(p monoid.Presentation, atStart []monoid.Relation) *congruence {
	c := &congruence{relations: slices.Clone(p.Relations), atStart: atStart, width: p.Letters, used: 2, alive: 1, next: 1}
	slices.SortStableFunc(c.relations, func(a, b monoid.Relation) int { return len(a[0]) + len(a[1]) - len(b[0]) - len(b[1]) })
	for _, r := range slices.Concat(p.Relations, atStart) {
		c.length += len(r[0]) + len(r[1])
	}
	c.entries, c.merged = make([]uint32, 2*c.width), make([]uint32, 2)
	return c
}

func (c *congruence) census() (alive, room, most int) { return c.alive, len(c.merged), math.MaxInt32 }
func (c *congruence) rowBytes() int                   { return 4 * (c.width + 1) }
func (c *congruence) demand() int                     { return c.length + c.width }
func (c *congruence) size() int                       { return c.alive }

func (c *congruence) find(class uint32) uint32 {
	for c.merged[class] != 0 {
		parent := c.merged[class]
		c.merged[class] = cmp.Or(c.merged[parent], parent)
		class = parent
	}
	return class
}

// follow returns the class of a word after another. Where the last entry is unknown it takes end, unless that is 0.
// All other unknown entries get new classes.
func (c *congruence) follow(class uint32, w monoid.Word, end uint32) uint32 {
	for i, x := range w {
		e := &c.entries[int(class)*c.width+int(x)]
		switch {
		case *e != 0:
			*e = c.find(*e)
		case end != 0 && i == len(w)-1:
			*e = end
		default:
			*e, c.used, c.alive = uint32(c.used), c.used+1, c.alive+1
		}
		class = *e
	}
	return class
}

// impose makes a relation hold after a class, with all the consequences.
func (c *congruence) impose(class uint32, r monoid.Relation) {
	end := c.follow(class, r[1], 0)
	for c.pairs = append(c.pairs[:0], [2]uint32{end, c.follow(class, r[0], end)}); len(c.pairs) > 0; {
		pair := c.pairs[len(c.pairs)-1]
		c.pairs = c.pairs[:len(c.pairs)-1]
		a, b := c.find(pair[0]), c.find(pair[1])
		if a == b {
			continue
		}
		kept, dead := min(a, b), max(a, b)
		c.merged[dead], c.alive = kept, c.alive-1
		for x, e := range c.entries[int(dead)*c.width:][:c.width] {
			if own := &c.entries[int(kept)*c.width+x]; *own == 0 {
				*own = e
			} else if e != 0 {
				c.pairs = append(c.pairs, [2]uint32{*own, e})
			}
		}
	}
}

func (c *congruence) advance(rows int) (closed, full bool) {
	for ; rows > 0 && c.next < c.used; c.next++ {
		class := uint32(c.next)
		if c.merged[class] != 0 {
			continue
		}
		if c.used+c.demand() > len(c.merged) {
			return false, true
		}
		for _, r := range c.atStart {
			c.impose(1, r)
		}
		c.atStart = nil
		for i := 0; i < len(c.relations) && c.merged[class] == 0; i++ {
			c.impose(class, c.relations[i])
		}
		for x := 0; x < c.width && c.merged[class] == 0; x++ {
			c.follow(class, monoid.Word{free.Letter(x)}, 0)
		}
		rows--
	}
	return c.next == c.used, false
}

func (c *congruence) resize(rows int) {
	rows = max(rows, c.alive+1)
	numbers, entries, n, next := make([]uint32, c.used), memory.Make[uint32](rows*c.width), 1, 0
	for class := 1; class < c.used; class++ {
		if class == c.next {
			next = n
		}
		if c.merged[class] == 0 {
			copy(entries[n*c.width:], c.entries[class*c.width:][:c.width])
			numbers[class], n = uint32(n), n+1
		} else {
			numbers[class] = numbers[c.merged[class]]
		}
	}
	for i, e := range entries[:n*c.width] {
		entries[i] = numbers[e]
	}
	c.entries, c.merged, c.used, c.next = entries, memory.Make[uint32](rows), n, cmp.Or(next, n)
}

func (c *congruence) table() *Table {
	c.resize(0)
	t := &Table{c.width, c.entries[c.width:]}
	for i := range t.next {
		t.next[i]--
	}
	return t
}
