package coset

import (
	"cmp"
	"math"
	"math/bits"
	"slices"

	"github.com/lpgb/lpgb/engine/internal/quotient/monoid"
	"github.com/lpgb/lpgb/internal/memory"
	"github.com/lpgb/lpgb/internal/nat"
)

// A group enumerates cosets with the help of inverses: a relator is scanned from both ends.
//
// To find all elements, it enumerates the cosets of a cyclic subgroup ⟨h⟩, which are n times fewer if
// h^n = 1. This is the modified Todd-Coxeter procedure. Each coset c has a representative r(c), and an entry
// says that r(c)·x = h^k·r(d). An element is then a coset and a power of h.
type group struct {
	columns
	relators []relator
	subgroup []relator // they hold at coset 1 alone, and are traced first
	length   int       // of all these
	// Powers are kept modulo period, a known multiple of the order of h. Order is the least such multiple so far.
	period, order int
	powerBits     uint

	width   int
	entries []entry // by coset and column
	merged  []entry // by coset: r(c) = h^k·r(d) for an earlier d, or 0 if c is alive
	used    int     // the cosets below this have been defined
	alive   int
	next    int      // the coset to trace from
	queue   []uint32 // of cosets that have been merged, whose entries are yet to be moved
}

// An entry is a coset, with a power of h in the lowest bits. Zero is unknown.
type entry = uint32

func newGroup(p monoid.Presentation, atStart []monoid.Relation) *group {
	g := &group{columns: newColumns(p), period: 1, used: 2, alive: 1, next: 1}
	g.relators, g.width = g.reduced(p.Relations), len(g.inverse)
	for _, r := range atStart {
		g.subgroup = append(g.subgroup, g.relator(g.quotient(r)))
	}
	if h, n := largestCycle(g.relators); len(atStart) == 0 && n > 1 {
		g.subgroup, g.period = []relator{g.relator(h)}, n
	}
	for _, r := range slices.Concat(g.relators, g.subgroup) {
		g.length += len(r.forward)
	}
	g.order, g.powerBits = g.period, uint(bits.Len(uint(g.period-1)))
	g.entries, g.merged = make([]entry, 2*g.width), make([]entry, 2)
	return g
}

func (g *group) entry(coset, power int) entry {
	power %= g.period
	return entry(coset<<g.powerBits | (power + g.period&(power>>(bits.UintSize-1))))
}

func (g *group) split(e entry) (coset, power int) {
	return int(e >> (g.powerBits & 31)), int(e & (1<<(g.powerBits&31) - 1))
}

func (g *group) census() (alive, room, most int) {
	return g.alive, len(g.merged), min(math.MaxUint32>>g.powerBits, math.MaxInt32)
}
func (g *group) rowBytes() int { return 4 * (g.width + 1) }
func (g *group) demand() int   { return g.length + g.width }
func (g *group) size() int     { return g.alive * g.order }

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

func (g *group) advance(rows int) (closed, full bool) {
	for ; rows > 0 && g.next < g.used; g.next++ {
		c := g.next
		if g.merged[c] != 0 {
			continue
		}
		if g.used+g.demand() > len(g.merged) {
			return false, true
		}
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
		rows--
	}
	return g.next == g.used, false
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

func (g *group) resize(rows int) {
	// The living cosets keep their order, and merged holds their new numbers meanwhile.
	numbers, n, next := g.merged, 1, 0
	for c := 1; c < g.used; c++ {
		if c == g.next {
			next = n
		}
		if numbers[c] == 0 {
			numbers[c], n = entry(n<<g.powerBits), n+1
		} else {
			numbers[c] = 0
		}
	}
	entries := g.entries
	if rows > len(g.merged) {
		entries, g.merged = memory.Make[entry](rows*g.width), memory.Make[entry](rows)
	}
	at := g.width
	for c := 1; c < g.used; c++ {
		for x := 0; x < g.width && numbers[c] != 0; x++ {
			to, power := g.split(g.entries[c*g.width+x])
			entries[at] = numbers[to] | entry(power)
			at++
		}
	}
	if len(entries) == len(g.entries) {
		clear(entries[at:])
		clear(numbers)
	}
	g.entries, g.used, g.next = entries, n, cmp.Or(next, n)
}

func (g *group) table() *Table {
	g.resize(0)
	t := &Table{len(g.of), memory.Make[uint32](g.size() * len(g.of))}
	for c := 1; c < g.used; c++ {
		for x, column := range g.of {
			to, power := g.split(g.entries[c*g.width+int(column)])
			for k, sum := 0, power%g.order; k < g.order; k++ {
				t.next[((c-1)*g.order+k)*t.letters+x] = uint32((to-1)*g.order + sum)
				sum++
				if sum == g.order {
					sum = 0
				}
			}
		}
	}
	return t
}
