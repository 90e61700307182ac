package coset

import (
	"slices"

	"github.com/lpgb/lpgb/engine/internal/quotient/monoid"
	"github.com/lpgb/lpgb/free"
	"github.com/lpgb/lpgb/internal/list"
)

// A relator is a word in the columns of a table. It comes with its inverse columns, for scanning backwards.
type relator struct{ forward, backward []int32 }

// columns gives each letter of a group a column, and each column its inverse. Letters that the relations
// of length 2 make inverse share a pair of columns, and an involution needs only one.
type columns struct{ of, inverse []int32 }

func newColumns(p monoid.Presentation) columns {
	c := columns{of: slices.Repeat([]int32{-1}, p.Letters)}
	add := func(x free.Letter, involution bool) {
		if n := int32(len(c.inverse)); c.of[x] < 0 && involution {
			c.of[x], c.inverse = n, append(c.inverse, n)
		} else if c.of[x] < 0 {
			c.of[x], c.inverse = n, append(c.inverse, n+1, n)
		}
	}
	pairs := slices.DeleteFunc(slices.Clone(p.Relations), func(r monoid.Relation) bool { return len(r[0]) != 2 || len(r[1]) > 0 })
	for _, r := range pairs {
		if r[0][0] == r[0][1] {
			add(r[0][0], true)
		}
	}
	for _, r := range pairs {
		x, y := r[0][0], r[0][1]
		if c.of[x] < 0 {
			x, y = y, x
		}
		add(x, false)
		if c.of[y] < 0 {
			c.of[y] = c.inverse[c.of[x]]
		}
	}
	for x := range p.Letters {
		add(free.Letter(x), false)
	}
	return c
}

// quotient returns u/v for a relation u = v, freely reduced.
func (c columns) quotient(r monoid.Relation) (w []int32) {
	push := func(column int32) {
		if len(w) > 0 && w[len(w)-1] == c.inverse[column] {
			w = w[:len(w)-1]
		} else {
			w = append(w, column)
		}
	}
	for _, x := range r[0] {
		push(c.of[x])
	}
	for _, x := range slices.Backward(r[1]) {
		push(c.inverse[c.of[x]])
	}
	return w
}

func (c columns) relator(w []int32) relator {
	return relator{w, list.Map(w, func(column int32) int32 { return c.inverse[column] })}
}

// reduced returns the relators that are not trivial, cyclically reduced and shortest first.
func (c columns) reduced(relations []monoid.Relation) (out []relator) {
	for _, r := range relations {
		w := c.quotient(r)
		for len(w) > 1 && w[0] == c.inverse[w[len(w)-1]] {
			w = w[1 : len(w)-1]
		}
		if len(w) > 0 {
			out = append(out, c.relator(w))
		}
	}
	slices.SortStableFunc(out, func(a, b relator) int { return len(a.forward) - len(b.forward) })
	return out
}

// largestCycle returns a word h and the largest n up to 64 such that h^n is one of the relators. If there is none, n is 1.
func largestCycle(relators []relator) (h []int32, n int) {
	n = 1
	for _, r := range relators {
		w := r.forward
		for d := min(64, len(w)); d > n; d-- {
			if period := len(w) / d; len(w)%d == 0 && slices.Equal(w[period:], w[:len(w)-period]) {
				h, n = w[:period], d
			}
		}
	}
	return h, n
}
