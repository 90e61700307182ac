package tuned

import (
	"math/bits"
	"slices"

	"github.com/lpgb/lpgb/free"
	"github.com/lpgb/lpgb/internal/poly"
)

// A packing puts the monomials of V of one degree into machine words, a few bits
// for each place, so that integers compare as the words do and σ is a bit shift.
type packing struct {
	bits, top int // the width of a place, and the last letter
	fromRight bool
}

func newPacking[E any](r *free.Ring[E]) packing {
	return packing{max(1, bits.Len(uint(r.Letters()-1))), r.Letters() - 1, r.Order() == free.DegRightLex}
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

// unpack spells the keys side by side, so that printing reads them in order.
func (p packing) unpack(keys []uint64, length int) []free.Word {
	words := make([]free.Word, 0, len(keys))
	var letters []free.Letter
	for some := range slices.Chunk(keys, 256) {
		letters = letters[:0]
		for _, key := range some {
			for i := range length {
				letters = append(letters, p.letter(key, length, i))
			}
		}
		all := free.NewWord(letters...)
		for i := range some {
			words = append(words, all.Slice(i*length, (i+1)*length))
		}
	}
	return words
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
