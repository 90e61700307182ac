package free

import (
	"cmp"
	"fmt"
	"slices"
	"strings"
)

// An Order decides between words of equal degree or, if it is a wreath order, between all words.
type Order int

const (
	// DegLex compares letters from the left, as Singular's Dp does.
	DegLex Order = iota
	// DegRightLex compares letters from the right, as Singular's dp does.
	DegRightLex
	// Wreath is Sims's wreath product order, with the blocks as levels, the first the highest. Words compare
	// by their letters of the highest level, by DegLex, and then the pieces between those compare in the same way, leftmost first.
	Wreath
	// RightWreath is the mirror image of Wreath.
	RightWreath
)

// String returns the name of the order in a problem file.
func (o Order) String() string {
	switch o {
	case DegRightLex:
		return "degrightlex"
	case Wreath:
		return "wreath"
	case RightWreath:
		return "rightwreath"
	}
	return "deglex"
}

// maxWeight keeps the degree of the longest word far from overflow.
const maxWeight = 1_000_000

// ordering is the monomial order of a ring: by the degree in each block, then by letters.
type ordering struct {
	order   Order
	weights []int // of each letter
	block   []int // of each letter
	blocks  int
	ranks   []int // of each letter, or nil
	local   bool
	// Under a local order, the letters from this one on are the empty paths.
	vertices int
	plain    bool // one block, and all weights are 1
}

func newOrdering(c Config) (*ordering, error) {
	n := len(c.Vars)
	o := &ordering{order: c.Order, weights: c.Weights, blocks: max(1, len(c.Blocks)), ranks: c.ranks, local: c.Local, vertices: n}
	if c.Order < DegLex || c.Order > RightWreath {
		return nil, fmt.Errorf("unknown order %d", c.Order)
	}
	if len(o.weights) == 0 {
		o.weights = slices.Repeat([]int{1}, n)
	}
	if len(o.weights) != n {
		return nil, fmt.Errorf("there are %d weights for %d variables", len(o.weights), n)
	}
	if slices.Min(o.weights) < 1 || slices.Max(o.weights) > maxWeight {
		return nil, fmt.Errorf("weights must lie between 1 and the limit of %d", maxWeight)
	}
	for b, size := range c.Blocks {
		if size < 1 || size > n {
			return nil, fmt.Errorf("a block cannot have %d variables", size)
		}
		o.block = append(o.block, slices.Repeat([]int{b}, size)...)
	}
	if len(c.Blocks) > 0 && len(o.block) != n {
		return nil, fmt.Errorf("the blocks hold %d of %d variables", len(o.block), n)
	}
	if o.blocks == 1 && o.order >= Wreath {
		o.order -= Wreath // one level is the plain order
	}
	o.plain = o.blocks == 1 && slices.Max(o.weights) == 1 && o.ranks == nil && !o.local
	return o, nil
}

func (o *ordering) degree(w Word) int {
	if o.plain {
		return w.Len()
	}
	d := 0
	for i := range w.Len() {
		d += o.weights[min(int(w.At(i)), len(o.weights)-1)] // a letter outside the ring is refused elsewhere
	}
	return d
}

func (o *ordering) blockDegree(w Word, b int) int {
	d := 0
	for i := range w.Len() {
		if x := int(w.At(i)); x < len(o.block) && o.block[x] == b {
			d += o.weights[x]
		}
	}
	return d
}

func (o *ordering) rank(w Word) (sum int) {
	for i := range w.Len() {
		sum += o.ranks[min(int(w.At(i)), len(o.ranks)-1)]
	}
	return sum
}

// vertex returns 1 for an empty path, and else 0.
func (o *ordering) vertex(w Word) int {
	if w.Len() == 1 && int(w.At(0)) >= o.vertices {
		return 1
	}
	return 0
}

func (o *ordering) compare(a, b Word) int {
	if o.ranks != nil {
		if c := cmp.Compare(o.rank(a), o.rank(b)); c != 0 {
			return c
		}
	}
	if o.order >= Wreath {
		return o.wreath(a, b)
	}
	for block := range o.blocks - 1 {
		if c := cmp.Compare(o.blockDegree(a, block), o.blockDegree(b, block)); c != 0 {
			return c
		}
	}
	if c := cmp.Compare(o.degree(a), o.degree(b)); o.local {
		if c = cmp.Or(cmp.Compare(o.vertex(a), o.vertex(b)), -c); c != 0 {
			return c
		}
	} else if c != 0 {
		return c
	}
	// Weights are positive, so neither word is a proper prefix or suffix of the other.
	if o.order == DegLex {
		return strings.Compare(b.s, a.s)
	}
	for i, j := a.Len()-1, b.Len()-1; i >= 0; i, j = i-1, j-1 {
		if x, y := a.At(i), b.At(j); x != y {
			return cmp.Compare(y, x)
		}
	}
	return 0
}

// wreath compares in a wreath order. Equal letters at the front cancel. If the letters of the highest
// level then agree, the pieces before the first of them differ, and decide.
func (o *ordering) wreath(a, b Word) int {
	var bufA, bufB, topA, topB [64]Letter
	u, v := a.AppendLetters(bufA[:0]), b.AppendLetters(bufB[:0])
	if o.order == RightWreath {
		slices.Reverse(u)
		slices.Reverse(v)
	}
	for len(u) > 0 && len(v) > 0 && u[0] == v[0] {
		u, v = u[1:], v[1:]
	}
	for len(u) > 0 && len(v) > 0 {
		// The blocks follow the letters, so the least letter is on the highest level.
		level := o.block[min(int(min(slices.Min(u), slices.Min(v))), len(o.block)-1)]
		project := func(top, w []Letter) (_, before []Letter, degree int) {
			before = w
			for i, x := range w {
				if x := min(int(x), len(o.block)-1); o.block[x] == level {
					top, degree, before = append(top, Letter(x)), degree+o.weights[x], before[:min(i, len(before))]
				}
			}
			return top, before, degree
		}
		x, firstU, du := project(topA[:0], u)
		y, firstV, dv := project(topB[:0], v)
		if c := cmp.Or(cmp.Compare(du, dv), slices.Compare(y, x)); c != 0 {
			return c
		}
		u, v = firstU, firstV
	}
	return cmp.Compare(len(u), len(v))
}
