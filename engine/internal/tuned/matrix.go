package tuned

import (
	"cmp"
	"math/bits"
	"slices"

	"github.com/lpgb/lpgb/free"
	"github.com/lpgb/lpgb/internal/automaton"
	"github.com/lpgb/lpgb/internal/par"
	"github.com/lpgb/lpgb/internal/poly"
)

// A packing puts the monomials of V of one degree into machine words, a few bits
// for each place, so that integers compare as the words do and σ is a bit shift.
type packing struct {
	bits, top int // the width of a place, and the last letter
	fromRight bool
}

func newPacking[E any](r *free.Ring[E]) packing {
	return packing{max(1, bits.Len(uint(r.Letters()-1))), r.Letters() - 1, r.Config().Order == free.DegRightLex}
}

// fits leaves the top bit clear, for the hash table.
func (p packing) fits(degree int) bool { return degree*p.bits < 64 }

// shift returns the lowest bit of the n places from at, in a word of this length.
func (p packing) shift(length, at, n int) uint {
	if p.fromRight {
		return uint(at * p.bits)
	}
	return uint((length - at - n) * p.bits)
}

func (p packing) pack(w free.Word) (key uint64) {
	for i := range w.Len() {
		key |= uint64(p.top-int(w.At(i))) << p.shift(w.Len(), i, 1)
	}
	return key
}

func (p packing) letter(key uint64, length, at int) free.Letter {
	return free.Letter(p.top - int(key>>(p.shift(length, at, 1)&63)&(1<<(p.bits&63)-1)))
}

func (p packing) unpack(key uint64, length int) free.Word {
	var letters [64]free.Letter
	for i := range length {
		letters[i] = p.letter(key, length, i)
	}
	return free.NewWord(letters[:length]...)
}

// A shape is the words of a basis element or a relation, packed.
type shape struct {
	keys   []uint64
	length int
	pure   bool // a difference of two words
}

func newShape[E any](p packing, r *free.Ring[E], f free.Poly[E]) shape {
	s := shape{make([]uint64, f.Len()), f.Lead().Monomial.Len(), isDifference(r.Field(), f)}
	for i, t := range poly.Raw(f) {
		s.keys[i] = p.pack(t.Monomial)
	}
	return s
}

// A multiple is u·g·v less its leading term. It stores columns only, and borrows
// the coefficients of g.
type multiple struct {
	cols  []uint32
	shape uint32
	lead  uint32
}

// A matrix is the symbolic part of one multidegree of a round, the same for all primes.
// Column 0 takes the words that a monomial element kills.
type matrix struct {
	keys     []uint64      // by column
	reducers []multiple    // descending
	normal   []uint32      // the columns without a reducer, descending
	rows     [][2]multiple // each is the first less the second
}

// A builder finds the words that a reduction can reach, and a reducer for each.
type builder struct {
	packing
	shapes []shape // the basis, then the relations
	leads  *automaton.Automaton
	degree int

	*matrix
	slots  []slot
	used   int
	arena  []uint32
	chain  []uint64
	shifts []uint8 // by reducer
}

// A slot of the hash table holds the complement of a key, so that zero is empty.
type slot struct {
	key uint64
	col uint32
}

func (b *builder) slot(key uint64) *slot {
	mask := uint64(len(b.slots) - 1)
	for i := key * 0x9E3779B97F4A7C15 >> (bits.LeadingZeros64(mask) & 63); ; i = (i + 1) & mask {
		if s := &b.slots[i]; s.key == ^key || s.key == 0 {
			return s
		}
	}
}

func (b *builder) remember(key uint64, col uint32) {
	if b.used++; 2*b.used > len(b.slots) {
		old := b.slots
		b.slots = make([]slot, 2*len(old))
		for _, s := range old {
			if s.key != 0 {
				*b.slot(^s.key) = s
			}
		}
	}
	*b.slot(key) = slot{^key, col}
}

// divisor returns the element with the fewest terms that divides the word, and
// its shift in bits, or -1.
func (b *builder) divisor(key uint64) (best int, shift uint) {
	best = -1
	s, fewest := b.leads.Start(), 0
	for at := range b.degree {
		if s = b.leads.Step(s, b.letter(key, b.degree, at)); !s.Matches() {
			continue
		}
		i := b.leads.Match(s)
		if g := &b.shapes[i]; best < 0 || len(g.keys) <= fewest {
			best, fewest, shift = i, len(g.keys), b.shift(b.degree, at+1-g.length, g.length)
			if fewest == 1 || g.pure {
				break
			}
		}
	}
	return best, shift
}

// column returns the column of a word that is not yet in the table. Monomials and
// differences of words rewrite it first, so they need no rows.
func (b *builder) column(key uint64) (col uint32) {
	for b.chain = append(b.chain[:0], key); ; b.chain = append(b.chain, key) {
		i, shift := b.divisor(key)
		if i >= 0 && len(b.shapes[i].keys) == 1 {
			break
		}
		if i >= 0 && b.shapes[i].pure {
			key ^= (b.shapes[i].keys[0] ^ b.shapes[i].keys[1]) << shift
			if s := b.slot(key); s.key != 0 {
				col = s.col
				break
			}
			continue
		}
		col, b.keys = uint32(len(b.keys)), append(b.keys, key)
		if i < 0 {
			b.normal = append(b.normal, col)
		} else {
			b.reducers = append(b.reducers, multiple{shape: uint32(i), lead: col})
			b.shifts = append(b.shifts, uint8(shift))
		}
		break
	}
	for _, key := range b.chain {
		b.remember(key, col)
	}
	return col
}

// columns returns the columns of the words put into the frame at this shift.
func (b *builder) columns(frame uint64, shift uint, words []uint64) []uint32 {
	if len(b.arena) < len(words) {
		b.arena = make([]uint32, max(len(words), min(4*len(b.keys), 1<<18)))
	}
	cols := b.arena[:len(words):len(words)]
	b.arena = b.arena[len(words):]
	for i, w := range words {
		key := frame | w<<(shift&63)
		if s := b.slot(key); s.key != 0 {
			cols[i] = s.col
		} else {
			cols[i] = b.column(key)
		}
	}
	return cols
}

// multiple returns the multiple of shape i that has the leading word key.
func (b *builder) multiple(i uint32, key uint64, shift uint) multiple {
	g := &b.shapes[i]
	return multiple{cols: b.columns(key^g.keys[0]<<shift, shift, g.keys[1:]), shape: i}
}

// build returns the matrix of the overlaps and of the relations with these shapes.
func (b *builder) build(pool *par.Pool, overlaps []automaton.Overlap, relations []uint32) *matrix {
	b.matrix, b.slots = &matrix{keys: []uint64{0}}, make([]slot, 1<<8)
	for _, i := range relations {
		b.rows = append(b.rows, [2]multiple{b.multiple(i, 0, 0)})
	}
	for _, o := range overlaps {
		if pool.Stopped() {
			return nil
		}
		left, right := &b.shapes[o.Left], &b.shapes[o.Right]
		first, second := b.shift(b.degree, 0, left.length), b.shift(b.degree, int(o.Shift), right.length)
		key := left.keys[0]<<first | right.keys[0]<<second
		b.rows = append(b.rows, [2]multiple{b.multiple(uint32(o.Left), key, first), b.multiple(uint32(o.Right), key, second)})
	}
	for j := 0; j < len(b.reducers); j++ {
		if pool.Stopped() {
			return nil
		}
		r := b.reducers[j]
		cols := b.multiple(r.shape, b.keys[r.lead], uint(b.shifts[j])).cols
		b.reducers[j].cols = cols
	}
	m := b.matrix
	par.Sort(pool, m.reducers, func(x, y multiple) int { return cmp.Compare(m.keys[y.lead], m.keys[x.lead]) })
	slices.SortFunc(m.normal, func(x, y uint32) int { return cmp.Compare(m.keys[y], m.keys[x]) })
	return m
}
