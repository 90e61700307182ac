package rewrite

import (
	"sort"
	"sync/atomic"

	"github.com/lpgb/lpgb/engine/internal/coef"
	"github.com/lpgb/lpgb/engine/internal/linear/f4/packed"
	"github.com/lpgb/lpgb/field/poly"
	"github.com/lpgb/lpgb/free"
	"github.com/lpgb/lpgb/internal/memory"
	"github.com/lpgb/lpgb/internal/par"
)

// classes is a union-find of words that are multiples of each other. The members are numbered
// in ascending order from 1, and member 0 stands for zero. The root of a class is its least member.
type classes struct {
	k       coef.Field
	members []member
}

// A member is ratio times its parent. A root is its own parent.
type member struct {
	parent uint32
	ratio  coef.Value
}

// echelon returns the reduced echelon form, ascending, of equations between two terms. Equation i
// says that the terms 2i and 2i+1 are equal. Numbers has the member of each term, and words the word of each member.
func echelon(pool *par.Pool, k coef.Field, words []free.Word, numbers []uint32, factor func(term uint64) coef.Value) []coef.Poly {
	const grain = 1 << 12
	one := k.Int(1)
	c := classes{k, memory.Make[member](len(words))}
	pool.For(len(words), grain, func(_, i int) { c.members[i] = member{uint32(i), one} })
	pool.For(len(numbers), grain, func(_, i int) {
		if k.IsZero(factor(uint64(i))) {
			numbers[i] = 0
		}
	})
	groups := unconnected(pool, numbers, len(words))
	pool.For(len(groups), 1, func(_, n int) {
		for _, e := range groups[n] {
			c.join(numbers[e.Value], numbers[e.Value+1], factor(e.Value), factor(e.Value+1))
		}
		for _, e := range groups[n] {
			c.root(numbers[e.Value])
			c.root(numbers[e.Value+1])
		}
	})
	parts := make([][]coef.Poly, len(words)/grain+1)
	pool.Ranges(len(words), grain, func(from, to int) {
		leads := 0
		for i, m := range c.members[from:to] {
			leads += packed.NonZero(uint64(m.parent) ^ uint64(from+i))
		}
		part, all := memory.Make[coef.Poly](leads)[:0], memory.Make[coef.Term](2 * leads)[:0]
		for i, m := range c.members[from:to] {
			if start := len(all); int(m.parent) != from+i {
				all = append(all, coef.Term{Monomial: words[from+i], Coef: one})
				if m.parent != 0 {
					all = append(all, coef.Term{Monomial: words[m.parent], Coef: k.Neg(m.ratio)})
				}
				part = append(part, poly.Wrap(all[start:len(all):len(all)]))
			}
		}
		parts[from/grain] = part
	})
	return par.Concat(pool, parts)
}

// number gives the distinct words of some terms the numbers 1, 2, ... in ascending order. It returns the
// number of the word of each term, and for each number one term that has that word. Order lists the
// terms by descending word. A key may hold only a part of a word, so equal decides between equal keys.
func number(pool *par.Pool, order []packed.Record, equal func(i, j uint64) bool) (numbers, terms []uint32) {
	const grain = 1 << 12
	numbers = memory.Make[uint32](len(order))
	above := make([]uint32, len(order)/grain+2) // the members that come before each range
	pool.Ranges(len(order), grain, func(from, to int) {
		count := uint32(0)
		for i := from; i < to; i++ {
			if i == 0 || order[i].Key != order[i-1].Key || !equal(order[i].Value, order[i-1].Value) {
				count++
			}
			numbers[order[i].Value] = count
		}
		above[from/grain+1] = count
	})
	for i := range above[1:] {
		above[i+1] += above[i]
	}
	terms = make([]uint32, 1+above[len(above)-1])
	pool.Ranges(len(order), grain, func(from, to int) {
		for _, r := range order[from:to] {
			count := numbers[r.Value]
			numbers[r.Value] = uint32(len(terms)) - above[from/grain] - count
			if count > 0 {
				terms[numbers[r.Value]] = uint32(r.Value)
			}
		}
	})
	return numbers, terms
}

// unconnected deals the equations into groups that share no member but 0, so that threads can take
// one each. A record's value is the first term of an equation.
func unconnected(pool *par.Pool, numbers []uint32, members int) (groups [][]packed.Record) {
	const grain, groupBits = 1 << 12, 8
	equations := memory.Make[packed.Record](len(numbers) / 2)
	if len(equations) <= grain {
		for i := range equations {
			equations[i].Value = uint64(2 * i)
		}
		return [][]packed.Record{equations}
	}
	// A link leads to a lesser member, and is 0 at the least.
	links := memory.Make[atomic.Uint32](members)
	least := func(i uint32) uint32 {
		for next := links[i].Load(); next != 0; next = links[i].Load() {
			if further := links[next].Load(); further != 0 {
				links[i].Store(further)
			}
			i = next
		}
		return i
	}
	pool.For(len(equations), grain, func(_, e int) {
		for i, j := numbers[2*e], numbers[2*e+1]; i != 0 && j != 0; {
			i, j = least(i), least(j)
			if i == j || links[max(i, j)].CompareAndSwap(0, min(i, j)) {
				break
			}
		}
	})
	// Neighbours stay together, so that threads do not write to one cache line.
	pool.For(len(equations), grain, func(_, e int) {
		equations[e] = packed.Record{Key: uint64(least(max(numbers[2*e], numbers[2*e+1]))) << groupBits / uint64(members), Value: uint64(2 * e)}
	})
	for equations = packed.Sort(pool, equations, groupBits); len(equations) > 0 && !pool.Stopped(); {
		n := sort.Search(len(equations), func(i int) bool { return equations[i].Key != equations[0].Key })
		groups, equations = append(groups, equations[:n]), equations[n:]
	}
	return groups
}

// root returns the root of member i, which then is its parent.
func (c *classes) root(i uint32) uint32 {
	m := &c.members[i]
	if parent := m.parent; c.members[parent].parent != parent {
		m.parent = c.root(parent)
		m.ratio = c.k.Mul(m.ratio, c.members[parent].ratio)
	}
	return m.parent
}

// find writes a times member i as a multiple of a root.
func (c *classes) find(i uint32, a coef.Value) (uint32, coef.Value) {
	if root := c.root(i); root != i {
		return root, c.k.Mul(a, c.members[i].ratio)
	}
	return i, a
}

// join takes in that a times member i is b times member j.
func (c *classes) join(i, j uint32, a, b coef.Value) {
	i, a = c.find(i, a)
	j, b = c.find(j, b)
	switch {
	case i == j:
		j, a = 0, c.k.Sub(a, b)
	case i < j:
		i, j, a, b = j, i, b, a
	}
	if i != 0 && !c.k.IsZero(a) {
		c.members[i].parent, c.members[i].ratio = j, c.k.Mul(b, c.k.Inv(a))
	}
}
