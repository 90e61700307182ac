// Package packed stores the words of one degree as integers, and sorts words by such keys.
//
// This is La Scala and Levandovskyy's letterplace encoding made literal: a monomial of V has one
// letter at each place, a place is a few bits, and the shift σ is a shift of bits.
package packed

import (
	"math/bits"

	"github.com/lpgb/lpgb/engine/internal/coef"
	"github.com/lpgb/lpgb/free"
	"github.com/lpgb/lpgb/internal/memory"
	"github.com/lpgb/lpgb/internal/par"
)

// A Packing puts the monomials of V of one degree into machine words, a few bits
// for each place, so that integers compare as the words do and σ is a bit shift.
type Packing struct {
	Bits, Top int // the width of a place, and the last letter
	fromRight bool
}

// New returns the packing for the letters and the order of r.
func New(r *coef.Ring) Packing {
	return Packing{max(1, bits.Len(uint(r.Letters()-1))), r.Letters() - 1, r.Order() == free.DegRightLex}
}

// Fits leaves the top bit clear, for the hash table.
func (p Packing) Fits(degree int) bool { return degree*p.Bits < 64 }

// Shift returns the lowest bit of the n places from at, in a word of this length.
func (p Packing) Shift(length, at, n int) uint {
	if p.fromRight {
		return uint(at * p.Bits)
	}
	return uint((length - at - n) * p.Bits)
}

// Pack returns the key of w.
func (p Packing) Pack(w free.Word) uint64 { return p.Head(w, free.Word{}, w.Len()) }

// Head packs the n places of u·v that count most in the order. Those that it lacks are 0.
func (p Packing) Head(u, v free.Word, n int) (key uint64) {
	if p.fromRight {
		u, v = v, u
	}
	for _, w := range [...]free.Word{u, v} {
		at, step, count := 0, 1, min(n, w.Len())
		if p.fromRight {
			at, step = w.Len()-1, -1
		}
		for n -= count; count > 0; count-- {
			key, at = key<<(p.Bits&63)|uint64(p.Top-int(w.At(at))), at+step
		}
	}
	return key << (n * p.Bits)
}

// Named returns the letter that a place with this value holds.
func (p Packing) Named(value int) free.Letter { return free.Letter(p.Top - value) }

// Turn returns the rotation that brings the letter n places further on to where one is.
func (p Packing) Turn(n int) int32 {
	if p.fromRight {
		n = -n
	}
	return int32(n * p.Bits)
}

// Unpack spells the keys side by side, so that printing reads them in order.
func (p Packing) Unpack(pool *par.Pool, keys []uint64, length int) []free.Word {
	const most = 1 << 11 // letters at a time
	words, grain := memory.Make[free.Word](len(keys)), most/max(length, 1)
	first, turn := -int(p.Shift(length, 0, 1)), int(p.Turn(1))
	pool.For((len(keys)+grain-1)/grain, 8, func(_, n int) {
		var buffer [most]free.Letter
		some, top, mask := keys[n*grain:min((n+1)*grain, len(keys))], free.Letter(p.Top), free.Letter(1<<p.Bits-1)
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
