// Package galois puts a finite field inside one that is so large that a random point of it is seldom unlucky.
//
// The elements of the larger field fit a word. It is an extension of low degree: of a field with tables of logarithms
// if the given one is small, and else of the given one itself.
package galois

import (
	"math"
	"math/bits"

	"github.com/lpgb/lpgb/internal/zippel"
)

// LeastSize is that of a field which is large enough.
const LeastSize = 1e9

// An Embedding is the inclusion of GF(p^k) in a larger field. An element of the former is a polynomial in a root of its
// minimal polynomial, and is given by at most k coefficients, from degree 0.
type Embedding struct {
	Field zippel.Field
	In    func(coefs []uint64) uint64
	// Out undoes In. It returns k coefficients, or nil for an element that lies outside.
	Out func(a uint64) []uint64
}

// Fits reports whether GF(p^k) has an embedding.
func Fits(p uint64, k int) bool {
	size, width := math.Pow(float64(p), float64(k)), k*bits.Len64(p-1)
	return size <= MostTables || size >= LeastSize && width < 64 || 2*width < 64
}

// Embed returns the embedding of the field that a monic irreducible polynomial gives modulo p, or nil unless that [Fits].
func Embed(p uint64, minimal []uint64) *Embedding {
	k := len(minimal) - 1
	if !Fits(p, k) {
		return nil
	}
	var e Embedding
	switch size := math.Pow(float64(p), float64(k)); {
	case size <= MostTables:
		degree := k
		for math.Pow(float64(p), float64(degree+k)) <= MostTables {
			degree += k
		}
		e = NewLogarithms(p, degree).Embed(minimal)
	default:
		own := newExtension(zippel.Modulus(p), minimal)
		e = Embedding{zippel.Field{Arithmetic: own}, own.pack, own.unpack}
		if k == 1 {
			e.Field = zippel.Modulo(p)
		}
	}
	// An element of the base has the same word in an extension.
	if e.Field.Size() < LeastSize {
		e.Field = zippel.Field{Arithmetic: extend(e.Field)}
	}
	return &e
}
