package coset

import (
	"cmp"
	"slices"

	"github.com/lpgb/lpgb/engine/internal/quotient/monoid"
	"github.com/lpgb/lpgb/free"
	"github.com/lpgb/lpgb/internal/list"
)

// A congruence enumerates the classes of a monoid. Without inverses the entries that name a class cannot
// be found when it is merged, so each entry is brought up to date when it is read.
type congruence struct {
	partial
	relations, atStart []monoid.Relation
	pairs              [][2]uint32 // of classes that are yet to be merged
}

func newCongruence(p monoid.Presentation, atStart []monoid.Relation) *congruence {
	columns := list.Map(list.UpTo(p.Letters), func(x int) int32 { return int32(x) })
	c := &congruence{partial: newPartial(columns, p.Letters, 1), relations: slices.Clone(p.Relations), atStart: atStart}
	slices.SortStableFunc(c.relations, func(a, b monoid.Relation) int { return len(a[0]) + len(a[1]) - len(b[0]) - len(b[1]) })
	for _, r := range slices.Concat(p.Relations, atStart) {
		c.demand += len(r[0]) + len(r[1])
	}
	return c
}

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

func (c *congruence) trace(class int) {
	for _, r := range c.atStart {
		c.impose(1, r)
	}
	c.atStart = nil
	for i := 0; i < len(c.relations) && c.merged[class] == 0; i++ {
		c.impose(uint32(class), c.relations[i])
	}
	for x := 0; x < c.width && c.merged[class] == 0; x++ {
		c.follow(uint32(class), monoid.Word{free.Letter(x)}, 0)
	}
}
