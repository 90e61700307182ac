package free

import (
	"cmp"
	"fmt"
	"slices"
	"strings"
)

// An Order decides between words of equal degree.
type Order int

const (
	// DegLex compares letters from the left, as Singular's Dp does.
	DegLex Order = iota
	// DegRightLex compares letters from the right, as Singular's dp does.
	DegRightLex
)

// String returns the name of the order in a problem file.
func (o Order) String() string {
	if o == DegRightLex {
		return "degrightlex"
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
	plain   bool // one block, and all weights are 1
}

func newOrdering(c Config) (*ordering, error) {
	n := len(c.Vars)
	o := &ordering{order: c.Order, weights: c.Weights, blocks: max(1, len(c.Blocks))}
	if c.Order != DegLex && c.Order != DegRightLex {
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
	o.plain = o.blocks == 1 && slices.Max(o.weights) == 1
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

func (o *ordering) compare(a, b Word) int {
	for block := range o.blocks - 1 {
		if c := cmp.Compare(o.blockDegree(a, block), o.blockDegree(b, block)); c != 0 {
			return c
		}
	}
	if c := cmp.Compare(o.degree(a), o.degree(b)); c != 0 {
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
