package mono

import (
	"cmp"
	"fmt"
	"math/bits"
	"slices"

	"github.com/lpgb/lpgb/internal/list"
)

// A Layout packs a name and its indices into a key, so that keys compare as the
// variables do.
//
// For shifts the place is in the high bits, as linear forms in the indices, so a
// shift adds a constant. For Inc(N) the name is in the high bits.
type Layout struct {
	names      int
	nameBits   int
	indexBits  int
	Arity      []int // of each name
	Increasing bool
	ShiftOrder Order
	Order      Order
	Global     bool // Order compares whole monomials, not place by place
	// Blocks holds the sizes of consecutive blocks of names. Monomials compare by their variables in the first block, then in the next.
	Blocks  []int
	blockOf []int // by name
}

// A Description has the fields of a letterplace.Config, which converts to it. O is the type of its orders, in which 0 is the default.
type Description[O ~int] struct {
	Vars              []string
	Shifts            int
	Coordinates       []string
	Order, ShiftOrder O
	Global            bool
	Arities, Blocks   []int
}

// Layout returns that of the ring which d describes.
func (d Description[O]) Layout() (*Layout, error) {
	l := Layout{Blocks: d.Blocks, Arity: d.Arities, Increasing: d.Arities != nil, Global: d.Global || d.Arities != nil}
	l.Order, l.ShiftOrder = Order(cmp.Or(d.Order, 1+O(Lex))-1), Order(cmp.Or(d.ShiftOrder, 1+O(DegRevLex))-1)
	if !l.Increasing {
		l.Arity = slices.Repeat([]int{d.Shifts}, len(d.Vars))
	}
	l.names = len(l.Arity)
	for b, size := range l.Blocks {
		l.blockOf = append(l.blockOf, slices.Repeat([]int{b}, size)...)
	}
	l.nameBits = bits.Len(uint(l.names - 1))
	widest := max(slices.Max(l.Arity), 1)
	l.indexBits = min(30, (63-l.nameBits)/widest)
	if l.indexBits < 2 {
		return nil, fmt.Errorf("%d indices are past the limit of %d", widest, (63-l.nameBits)/2)
	}
	return &l, nil
}

// Limit is the largest index or, for shifts, the largest sum of the indices of a variable.
func (l *Layout) Limit() int { return 1<<l.indexBits - 1 }

// ErrLimit describes passing Limit.
func (l *Layout) ErrLimit() error {
	return fmt.Errorf("the indices of a variable pass this ring's limit of %d", l.Limit())
}

// ShiftsUpTo returns how many shifts have at most this weight, or 2^30 if they are more.
func (l *Layout) ShiftsUpTo(weight int) int {
	count := 1.0
	for j := 1; j <= l.Arity[0]; j++ {
		count = count * float64(weight+j) / float64(j)
	}
	return int(min(count, 1<<30))
}

// Place returns the key that a shift by these indices adds.
func (l *Layout) Place(indices []int) (key uint64) {
	sum := list.Sum(indices)
	for j, i := range indices {
		form := i
		switch {
		case l.ShiftOrder == DegRevLex:
			form, sum = sum, sum-indices[len(indices)-1-j]
		case l.ShiftOrder == DegLex && j == 0:
			form = sum
		case l.ShiftOrder == DegLex:
			form = indices[j-1]
		}
		key = key<<l.indexBits | uint64(form)
	}
	return key << l.nameBits
}

// Key returns the key of a variable whose indices are within the limit.
func (l *Layout) Key(name int, indices []int) uint64 {
	rank := uint64(l.names - 1 - name)
	if !l.Increasing {
		return l.Place(indices) | rank
	}
	var key uint64
	for _, i := range indices {
		key = key<<l.indexBits | uint64(i)
	}
	return rank<<(63-l.nameBits) | key
}

// Name returns the index of the name of a variable.
func (l *Layout) Name(key uint64) int {
	if l.Increasing {
		return l.names - 1 - int(key>>(63-l.nameBits))
	}
	return l.names - 1 - int(key&(1<<l.nameBits-1))
}

// Indices returns the indices of a variable or of a shift, in buf if they fit.
func (l *Layout) Indices(buf []int, key uint64) []int {
	n := l.Arity[l.Name(key)]
	if !l.Increasing {
		key >>= l.nameBits
	}
	out := slices.Grow(buf[:0], n)[:n]
	for j := n - 1; j >= 0; j, key = j-1, key>>l.indexBits {
		out[j] = int(key) & l.Limit()
	}
	switch {
	case l.Increasing || n < 2:
	case l.ShiftOrder == DegRevLex:
		slices.Reverse(out)
		for j := n - 1; j > 0; j-- {
			out[j] -= out[j-1]
		}
	case l.ShiftOrder == DegLex:
		last := out[0]
		for j := range n - 1 {
			out[j], last = out[j+1], last-out[j+1]
		}
		out[n-1] = last
	}
	return out
}

// VarWeight is the sum of the indices of a variable or shift or, for Inc(N), the largest.
func (l *Layout) VarWeight(key uint64) (w int) {
	var buf [4]int
	for _, i := range l.Indices(buf[:], key) {
		if l.Increasing {
			w = max(w, i)
		} else {
			w += i
		}
	}
	return w
}

// Weight is the largest weight of a variable of m, or -1 for 1.
func (l *Layout) Weight(m Monomial) int {
	w := -1
	for _, x := range Powers(m) {
		w = max(w, l.VarWeight(x.Var))
		if l.Ranked() {
			break
		}
	}
	return w
}

// Ranked reports whether a larger variable never has a smaller weight.
func (l *Layout) Ranked() bool { return !l.Increasing && (l.ShiftOrder != Lex || l.Arity[0] < 2) }

// Compatible reports whether a larger monomial never has a smaller weight.
func (l *Layout) Compatible() bool {
	return l.Ranked() && (!l.Global || l.Order == Lex) && len(l.Blocks) < 2
}

// Compare is the monomial order.
func (l *Layout) Compare(m, n Monomial) int {
	for block := 0; block < len(l.Blocks) && len(l.Blocks) > 1; block++ {
		var bufA, bufB [16]Power
		if c := l.compare(l.appendBlock(bufA[:0], m, block), l.appendBlock(bufB[:0], n, block)); c != 0 {
			return c
		}
	}
	return l.compare(Powers(m), Powers(n))
}

// Block returns that of a variable.
func (l *Layout) Block(key uint64) int {
	if l.blockOf == nil {
		return 0
	}
	return l.blockOf[l.Name(key)]
}

func (l *Layout) appendBlock(dst []Power, m Monomial, block int) []Power {
	for _, x := range Powers(m) {
		if l.Block(x.Var) == block {
			dst = append(dst, x)
		}
	}
	return dst
}

func (l *Layout) compare(a, b []Power) int {
	if l.Global || l.Order == Lex {
		return l.Order.compare(a, b)
	}
	for len(a) > 0 && len(b) > 0 {
		place := max(a[0].Var, b[0].Var) >> l.nameBits
		cut := func(p []Power) int {
			i := 0
			for i < len(p) && p[i].Var>>l.nameBits == place {
				i++
			}
			return i
		}
		i, j := cut(a), cut(b)
		if c := l.Order.compare(a[:i], b[:j]); c != 0 {
			return c
		}
		a, b = a[i:], b[j:]
	}
	return Lex.compare(a, b)
}

// Reindex applies an increasing map to every index of m.
func (l *Layout) Reindex(m Monomial, rho func(int) int) Monomial {
	return Map(m, func(x Power) Power {
		var buf [4]int
		indices := l.Indices(buf[:], x.Var)
		for j, i := range indices {
			indices[j] = rho(i)
		}
		return Power{Var: l.Key(l.Name(x.Var), indices), Exp: x.Exp}
	})
}

// PlaceOf returns the key of the place of a variable.
func (l *Layout) PlaceOf(key uint64) uint64 { return key >> l.nameBits << l.nameBits }

// PlaceNumber returns the index of a variable in a ring with one shift.
func (l *Layout) PlaceNumber(key uint64) int { return int(key >> l.nameBits) }

// Below reports whether some shift takes the place a to the place b.
func (l *Layout) Below(a, b uint64) bool {
	if l.Arity[0] < 2 || a > b {
		return a <= b
	}
	var bufA, bufB [4]int
	high := l.Indices(bufB[:], b)
	for j, i := range l.Indices(bufA[:], a) {
		if i > high[j] {
			return false
		}
	}
	return true
}

// Align returns the coprime shifts that take the places a and b to the same one.
func (l *Layout) Align(a, b uint64) (sigma, tau uint64) {
	join := max(a, b)
	if l.Arity[0] > 1 {
		var bufA, bufB [4]int
		indices := l.Indices(bufA[:], a)
		for j, i := range l.Indices(bufB[:], b) {
			indices[j] = max(indices[j], i)
		}
		join = l.Place(indices)
	}
	return join - a, join - b
}

// Contains reports whether every variable of m has a name of this layout, and the key that its indices give.
func (l *Layout) Contains(m Monomial) bool {
	for _, x := range Powers(m) {
		var buf [4]int
		name := l.Name(x.Var)
		if name < 0 || x.Exp < 1 || l.Key(name, l.Indices(buf[:], x.Var)) != x.Var {
			return false
		}
	}
	return true
}
