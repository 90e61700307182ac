// Package coef is the engine's one type of coefficient, and its one source of randomness.
//
// Go compiles generic code again for each type of coefficient, and in each package that uses it. So the engine
// computes on a [Value], which holds a residue, a rational number, or a pointer to an element of any other field.
// The inner loops take whole rows apart into residues, and never ask a coefficient for its kind.
package coef

import (
	"math/big"
	"math/bits"
	"unsafe"

	"github.com/lpgb/lpgb/field"
	"github.com/lpgb/lpgb/field/poly"
	"github.com/lpgb/lpgb/free"
)

// A Value is an element of a [Field], which alone knows its kind. The zero value is 0 in every field.
// Values that are == are equal. The converse holds for residues.
type Value struct {
	word uint64
	box  unsafe.Pointer
}

// These are the field, the free algebra and its elements, as the engine has them.
type (
	Field = field.Field[Value]
	Ring  = free.Ring[Value]
	Poly  = free.Poly[Value]
	Term  = poly.Term[free.Word, Value]
)

// OfResidue returns a residue, or any other element that fits a machine word.
func OfResidue(a field.Residue) Value { return Value{word: uint64(a)} }

// Residue undoes OfResidue.
func (v Value) Residue() field.Residue { return field.Residue(v.word) }

// rat has the layout of a field.Rat, as a test checks. The words of a long number are as many as its first two fields say.
type rat struct {
	num, denLess1 int32
	words         string
}

// OfRat returns a rational number. It shares its words, and allocates nothing.
func OfRat(a field.Rat) Value {
	r := (*rat)(unsafe.Pointer(&a))
	v := Value{word: uint64(uint32(r.num)) | uint64(r.denLess1)<<32}
	if r.words != "" {
		v.box = unsafe.Pointer(unsafe.StringData(r.words))
	}
	return v
}

// Rat undoes OfRat.
func (v Value) Rat() field.Rat {
	r := rat{num: int32(v.word), denLess1: int32(v.word >> 32)}
	if v.box != nil {
		r.words = unsafe.String((*byte)(v.box), (int(max(r.num, -r.num))+int(r.denLess1)+1)*(bits.UintSize/8))
	}
	return *(*field.Rat)(unsafe.Pointer(&r))
}

// Fraction appends the numerator and the denominator of the absolute value of a rational number to two empty lists of words.
func (v Value) Fraction(num, den []big.Word) (_, _ []big.Word, negative bool) {
	signed, denLess1 := int(int32(v.word)), int(v.word>>32)
	size := max(signed, -signed)
	if v.box == nil {
		return append(num, big.Word(size))[:min(size, 1)], append(den, big.Word(denLess1+1)), signed < 0
	}
	words := unsafe.Slice((*big.Word)(v.box), size+denLess1+1)
	return append(num, words[:size]...), append(den, words[size:]...), signed < 0
}

// Box returns an element of any other type.
func Box[E any](a E) Value { return Value{box: unsafe.Pointer(&a)} }

// Unbox undoes Box.
func Unbox[E any](v Value) (a E) {
	if v.box != nil {
		a = *(*E)(v.box)
	}
	return a
}

// A Codec converts between the elements of a field and values.
type Codec[E any] struct {
	In  func(E) Value
	Out func(Value) E
}

// CodecOf returns that for a type of element.
func CodecOf[E any]() Codec[E] {
	var c Codec[E]
	switch c := any(&c).(type) {
	case *Codec[Value]:
		c.In = func(v Value) Value { return v }
		c.Out = c.In
	case *Codec[field.Residue]:
		c.In, c.Out = OfResidue, Value.Residue
	case *Codec[field.Rat]:
		c.In, c.Out = OfRat, Value.Rat
	}
	if c.In == nil {
		c.In, c.Out = Box[E], Unbox[E]
	}
	return c
}
