package tuned

import (
	"math/bits"

	"github.com/lpgb/lpgb/free"
	"github.com/lpgb/lpgb/internal/memory"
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

func (p packing) pack(w free.Word) uint64 { return p.head(w, free.Word{}, w.Len()) }

// head packs the n places of u·v that count most in the order. Those that it lacks are 0.
func (p packing) head(u, v free.Word, n int) (key uint64) {
	if p.fromRight {
		u, v = v, u
	}
	for _, w := range [...]free.Word{u, v} {
		at, step, count := 0, 1, min(n, w.Len())
		if p.fromRight {
			at, step = w.Len()-1, -1
		}
		for n -= count; count > 0; count-- {
			key, at = key<<(p.bits&63)|uint64(p.top-int(w.At(at))), at+step
		}
	}
	return key << (n * p.bits)
}

// named returns the letter that a place with this value holds.
func (p packing) named(value int) free.Letter { return free.Letter(p.top - value) }

// turn returns the rotation that brings the letter n places further on to where one is.
func (p packing) turn(n int) int32 {
	if p.fromRight {
		n = -n
	}
	return int32(n * p.bits)
}

// unpack spells the keys side by side, so that printing reads them in order.
func (p packing) unpack(pool *par.Pool, keys []uint64, length int) []free.Word {
	const most = 1 << 11 // letters at a time
	words, grain := memory.Make[free.Word](len(keys)), most/max(length, 1)
	first, turn := -int(p.shift(length, 0, 1)), int(p.turn(1))
	pool.For((len(keys)+grain-1)/grain, 8, func(_, n int) {
		var buffer [most]free.Letter
		some, top, mask := keys[n*grain:min((n+1)*grain, len(keys))], free.Letter(p.top), free.Letter(1<<p.bits-1)
		for i, key := range some {
			letters := buffer[i*length:][:length]
			key = bits.RotateLeft64(key, first)
			for j := range letters {
				letters[j], key = top-free.Letter(key)&mask, bits.RotateLeft64(key, turn)
			}
		}
		all := free.NewWord(buffer[:len(some)*length]...)
		for i := range some {
			words[n*grain+i] = all.Slice(i*length, (i+1)*length)
		}
	})
	return words
}

// A shape is the words of a basis element or a relation, packed.
type shape struct {
	keys   []uint64
	length int
	pure   bool // a difference of two words
}

// cost orders the elements as reducers: a word, a difference of words, and then by length.
func (s *shape) cost() int {
	if s.pure || len(s.keys) == 1 {
		return len(s.keys)
	}
	return len(s.keys) + 1
}

func newShape[E any](p packing, r *free.Ring[E], f free.Poly[E]) shape {
	s := shape{memory.Make[uint64](f.Len()), f.Lead().Monomial.Len(), f.Len() == 2 && ruleSign(r.Field(), poly.Raw(f)[1].Coef) == 1}
	for i, t := range poly.Raw(f) {
		s.keys[i] = p.pack(t.Monomial)
	}
	return s
}
