package coset

import (
	"cmp"
	"math/bits"

	"github.com/lpgb/lpgb/internal/memory"
)

// A partial table has a row for each coset, or for each class of a monoid. The rows are numbered from 1.
//
// In a group they may be the cosets of a cyclic subgroup ⟨h⟩. Each coset c has a representative r(c), and an entry
// says that r(c)·x = h^k·r(d). An element is then a coset and a power of h. Otherwise h is 1, and so is its order.
type partial struct {
	column  []int32 // by letter
	width   int
	entries []entry // by row and column
	merged  []entry // by row: r(c) = h^k·r(d) for an earlier d, or 0 if c is alive
	used    int     // the rows below this have been defined
	alive   int
	next    int // the row to trace from
	demand  int // the most rows that tracing from one row can define

	order     int // the least known multiple of the order of h
	powerBits uint
}

// An entry is a row, with a power of h in the lowest bits. Zero is unknown.
type entry = uint32

// newPartial returns the table of one row, for an h whose order divides the given one.
func newPartial(column []int32, width, order int) partial {
	return partial{
		column: column, width: width, entries: make([]entry, 2*width), merged: make([]entry, 2),
		used: 2, alive: 1, next: 1, demand: width, order: order, powerBits: uint(bits.Len(uint(order - 1))),
	}
}

func (p *partial) split(e entry) (row, power int) {
	return int(e >> (p.powerBits & 31)), int(e & (1<<(p.powerBits&31) - 1))
}

// resize drops the rows that have been merged into others, and then makes room for so many.
func (p *partial) resize(rows int) {
	// The living rows keep their order, and merged holds their new numbers meanwhile.
	// A merged row takes the number of the one that it equals, since an entry of a monoid may still name it.
	numbers, n, next := p.merged, 1, 0
	for c := 1; c < p.used; c++ {
		if c == p.next {
			next = n
		}
		if numbers[c] == 0 {
			numbers[c], n = entry(n<<p.powerBits), n+1
		} else {
			earlier, _ := p.split(numbers[c])
			numbers[c] = numbers[earlier]
		}
	}
	entries := p.entries
	if rows > len(p.merged) {
		entries, p.merged = memory.Make[entry](rows*p.width), memory.Make[entry](rows)
	}
	at, due := p.width, entry(1)<<p.powerBits
	for c := 1; c < p.used; c++ {
		if numbers[c] != due { // a merged row has a number that is taken
			continue
		}
		for _, e := range p.entries[c*p.width:][:p.width] {
			to, power := p.split(e)
			entries[at] = numbers[to] | entry(power)
			at++
		}
		due += 1 << p.powerBits
	}
	if len(entries) == len(p.entries) {
		clear(entries[at:])
		clear(numbers)
	}
	p.entries, p.used, p.next = entries, n, cmp.Or(next, n)
}

// table spells out a closed table that has no merged row.
func (p *partial) table() *Table {
	t := &Table{len(p.column), memory.Make[uint32](p.alive * p.order * len(p.column))}
	for c := 1; c < p.used; c++ {
		for x, column := range p.column {
			to, power := p.split(p.entries[c*p.width+int(column)])
			for k, sum := 0, power%p.order; k < p.order; k++ {
				t.next[((c-1)*p.order+k)*t.letters+x] = uint32((to-1)*p.order + sum)
				sum++
				if sum == p.order {
					sum = 0
				}
			}
		}
	}
	return t
}
