package coset

import (
	"math/bits"
	"slices"

	"github.com/lpgb/lpgb/engine/internal/quotient/monoid"
	"github.com/lpgb/lpgb/internal/nat"
)

// A group enumerates cosets with the help of inverses: a relator is scanned from both ends.
//
// To find all elements, it enumerates the cosets of a cyclic subgroup ⟨h⟩, which are n times fewer if
// h^n = 1. This is the modified Todd-Coxeter procedure.
type group struct {
	partial
	columns
	relators []relator
	subgroup []relator // they hold at coset 1 alone, and are traced first
	period   int       // powers are kept modulo this multiple of the order of h
	queue    []uint32  // of cosets that have been merged, whose entries are yet to be moved
}

func newGroup(p monoid.Presentation, atStart []monoid.Relation) *group {
	g := &group{columns: newColumns(p), period: 1}
	g.relators = g.reduced(p.Relations)
	for _, r := range atStart {
		g.subgroup = append(g.subgroup, g.relator(g.quotient(r)))
	}
	if h, n := largestCycle(g.relators); len(atStart) == 0 && n > 1 {
		g.subgroup, g.period = []relator{g.relator(h)}, n
	}
	g.partial = newPartial(g.of, len(g.inverse), g.period)
	for _, r := range slices.Concat(g.relators, g.subgroup) {
		g.demand += len(r.forward)
	}
	return g
}

func (g *group) entry(coset, power int) entry {
	power %= g.period
	return entry(coset<<g.powerBits | (power + g.period&(power>>(bits.UintSize-1))))
}

// link sets r(c)·x = h^power·r(d), and the inverse entry.
func (g *group) link(c int, x int32, d, power int) {
	g.entries[c*g.width+int(x)], g.entries[d*g.width+int(g.inverse[x])] = g.entry(d, power), g.entry(c, -power)
	if c == d && g.inverse[x] == x {
		g.vanishes(2 * power)
	}
}

// define makes a new coset for r(c)·x.
func (g *group) define(c int, x int32) int {
	d := g.used
	g.used, g.alive = d+1, g.alive+1
	g.entries[c*g.width+int(x)], g.entries[d*g.width+int(g.inverse[x])] = entry(d<<g.powerBits), entry(c<<g.powerBits)
	return d
}

// vanishes takes in that h^power = 1.
func (g *group) vanishes(power int) {
	if power%g.order != 0 {
		g.order = int(nat.GCD64(uint64(max(power, -power)), uint64(g.order)))
	}
}

func (g *group) trace(c int) {
	for _, h := range g.subgroup {
		g.scan(1, h, 1)
	}
	g.subgroup = nil
	for i := 0; i < len(g.relators) && g.merged[c] == 0; i++ {
		g.scan(c, g.relators[i], 0)
	}
	for x := 0; x < g.width && g.merged[c] == 0; x++ {
		if g.entries[c*g.width+x] == 0 {
			g.define(c, int32(x))
		}
	}
}

// scan makes r(c)·w = h^power·r(c) hold. It follows w from both ends, and fills the gap with new cosets.
func (g *group) scan(c int, w relator, power int) {
	entries, width := g.entries, g.width
	front, frontPower, i := c, 0, 0
	for ; i < len(w.forward); i++ {
		e := entries[front*width+int(w.forward[i])]
		if e == 0 {
			break
		}
		to, k := g.split(e)
		front, frontPower = to, frontPower+k
	}
	back, j := c, len(w.forward)
	for {
		for ; j > i; j-- {
			e := entries[back*width+int(w.backward[j-1])]
			if e == 0 {
				break
			}
			to, k := g.split(e)
			back, power = to, power+k
		}
		switch j - i {
		case 0:
			if front != back || power != frontPower {
				g.coincide(front, back, power-frontPower)
			}
			return
		case 1:
			g.link(front, w.forward[i], back, power-frontPower)
			return
		}
		front = g.define(front, w.forward[i])
		i++
	}
}

// find returns the living coset d and the k with r(c) = h^k·r(d).
func (g *group) find(c int) (d, k int) {
	for d = c; g.merged[d] != 0; {
		to, step := g.split(g.merged[d])
		d, k = to, k+step
	}
	if d != c {
		g.merged[c] = g.entry(d, k)
	}
	return d, k
}

// merge takes in that r(c) = h^power·r(d).
func (g *group) merge(c, d, power int) {
	c, a := g.find(c)
	d, b := g.find(d)
	power += b - a
	switch {
	case c == d:
		g.vanishes(power)
		return
	case c < d:
		c, d, power = d, c, -power
	}
	g.merged[c], g.queue = g.entry(d, power), append(g.queue, uint32(c))
	g.alive--
}

// coincide is merge with all its consequences. Afterwards no entry of a living coset names a merged one.
func (g *group) coincide(c, d, power int) {
	g.queue = g.queue[:0]
	g.merge(c, d, power)
	for i := 0; i < len(g.queue); i++ {
		dead := int(g.queue[i])
		for x := range int32(g.width) {
			e := g.entries[dead*g.width+int(x)]
			if e == 0 {
				continue
			}
			to, power := g.split(e)
			g.entries[to*g.width+int(g.inverse[x])] = 0
			from, a := g.find(dead)
			to, b := g.find(to)
			power += b - a
			ahead, aheadPower := g.split(g.entries[from*g.width+int(x)])
			behind, behindPower := g.split(g.entries[to*g.width+int(g.inverse[x])])
			switch {
			case ahead != 0:
				g.merge(to, ahead, aheadPower-power)
			case behind != 0:
				g.merge(from, behind, behindPower+power)
			default:
				g.link(from, x, to, power)
			}
		}
	}
}
