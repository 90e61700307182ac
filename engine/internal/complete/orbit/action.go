// Package orbit is Faugère's F4 on commutative monomials, up to an action: the shifts of a difference ring, the powers of s in a skew ring, or Inc(N).
//
// The basis stands for all images of its elements, which are called copies. One critical pair is formed for each orbit of pairs
// of copies, and Gebauer and Möller's criteria are applied to those. The pairs are taken by levels: the degree that the bound applies to,
// and within that by their total degree. Package f4 does the linear algebra.
package orbit

import (
	"encoding/binary"
	"slices"

	"github.com/lpgb/lpgb/engine/internal/complete/run"
	"github.com/lpgb/lpgb/internal/list"
	"github.com/lpgb/lpgb/internal/mono"
)

// A Shift is one map of the monoid that acts, in a code of the action's own. It is given only as far as it matters to one element.
type Shift = string

// An Action is a ring of commutative monomials with a monoid that keeps their order. Threads may share it.
type Action interface {
	Compare(a, b mono.Monomial) int
	// Fields returns the order on the monomials in some variables, which descend, as linear forms that are compared in turn.
	Fields(variables []uint64) []Field
	// Degree is what the bound applies to. A map adds as much to it for a leading monomial as for its whole element.
	Degree(m mono.Monomial) int
	// Size is the total degree.
	Size(m mono.Monomial) int

	// Class returns what the pairs of an element depend on.
	Class(monomials []mono.Monomial, degree int) Class
	// Pairs yields the orbits of the pairs of copies up to a degree, for elements of two classes or for one element with itself. It may
	// leave out those that the product criterion removes. It returns a lower bound for the degree of the next pair, or run.Unbounded.
	Pairs(f, g Class, same bool, limit int, stopped func() bool, yield func(sigma, tau Shift, degree int)) (next int, err error)
	// Judge says whether two copies need their pair, by their leading monomials alone. Graded says that each has terms of one degree.
	Judge(a, b mono.Monomial, graded bool) Verdict
	// Orbit counts the other pairs in the orbit of one that is so far below the bound, for the statistics.
	Orbit(room int) int

	// Move appends the image of a monomial of an element of this class.
	Move(dst []mono.Power, c Class, sigma Shift, m mono.Monomial) ([]mono.Power, error)
	// Between appends the least map that takes the leading monomial of an element of this class to an image.
	Between(dst []byte, c Class, lead mono.Monomial, image []mono.Power) []byte
	// Before returns the shifts from which one step of the monoid leads to this one. It may leave some out.
	Before(c Class, sigma Shift) []Shift
	NewIndex() Index
}

// A Class is a few numbers, in a code of the action's own.
type Class = string

// A Verdict says why a pair is not needed, if it is not.
type Verdict int

// The verdicts.
const (
	Needed Verdict = iota
	Coprime
	OutsideV
)

// An Index finds the copies of leading monomials that divide a monomial. Threads may search at once.
type Index interface {
	Add(lead mono.Monomial, element int32)
	// Divisors calls yield with each such copy until it returns false. The image lasts until then.
	Divisors(m mono.Monomial, s *Search, yield func(element int32, image []mono.Power) bool)
}

// A Search is the memory of one thread for an Index.
type Search struct {
	image, whole, monomial, best []mono.Power
	moved                        []move
	yield                        func(int32, []mono.Power) bool
	_                            [64]byte
}

// A Field is a linear form in the exponents of some variables. One without Weights is the exponent of one variable, and each variable has just one such.
type Field struct {
	Variables []int // their indices
	Weights   []int
	// Reversed says that the monomial with the smaller value is the larger.
	Reversed bool
}

// numbers is the code of classes and shifts.
func numbers(dst []byte, ns ...uint64) []byte {
	for _, n := range ns {
		dst = binary.LittleEndian.AppendUint64(dst, n)
	}
	return dst
}

func number(code string, i int) uint64 { return binary.LittleEndian.Uint64([]byte(code[8*i : 8*i+8])) }

// encode returns the code of some numbers.
func encode(ns ...uint64) string { return string(numbers(nil, ns...)) }

// commutative is what the actions on the letterplace ring share.
type commutative struct{ *mono.Layout }

func (commutative) Size(m mono.Monomial) int     { return m.Degree() }
func (c commutative) Degree(m mono.Monomial) int { return max(c.Weight(m), 0) }

func (c commutative) Fields(variables []uint64) []Field { return c.fieldsFrom(variables, 0) }

// fieldsFrom leaves out the first so many variables.
func (c commutative) fieldsFrom(variables []uint64, first int) (fields []Field) {
	for block := range max(len(c.Blocks), 1) {
		rest := slices.DeleteFunc(list.UpTo(len(variables))[first:], func(i int) bool { return c.Block(variables[i]) != block })
		for len(rest) > 0 {
			n := 1
			for n < len(rest) && (c.Global || c.PlaceOf(variables[rest[n]]) == c.PlaceOf(variables[rest[0]])) {
				n++
			}
			fields, rest = append(fields, orderFields(c.Order, rest[:n])...), rest[n:]
		}
	}
	return fields
}

// orderFields returns an order on some variables, which descend.
func orderFields(order mono.Order, variables []int) []Field {
	fields := list.Map(variables, func(v int) Field { return Field{Variables: []int{v}, Reversed: order == mono.DegRevLex} })
	if order == mono.DegRevLex {
		slices.Reverse(fields)
	}
	if order == mono.Lex {
		return fields
	}
	return slices.Insert(fields, 0, Field{Variables: variables, Weights: slices.Repeat([]int{1}, len(variables))})
}

// Trivial is the part of an Action that the monoid of only the identity has.
type Trivial struct{}

// Degree is 0, so a run has no levels.
func (Trivial) Degree(mono.Monomial) int { return 0 }

// Class is the same for all.
func (Trivial) Class([]mono.Monomial, int) Class { return "" }

// Pairs yields the one pair of two elements.
func (Trivial) Pairs(_, _ Class, same bool, _ int, _ func() bool, yield func(_, _ Shift, _ int)) (int, error) {
	if !same {
		yield("", "", 0)
	}
	return run.Unbounded, nil
}

// Orbit is 0.
func (Trivial) Orbit(int) int { return 0 }

// Move appends m.
func (Trivial) Move(dst []mono.Power, _ Class, _ Shift, m mono.Monomial) ([]mono.Power, error) {
	return append(dst, mono.Powers(m)...), nil
}

// Between appends nothing.
func (Trivial) Between(dst []byte, _ Class, _ mono.Monomial, _ []mono.Power) []byte { return dst }

// Before returns none.
func (Trivial) Before(Class, Shift) []Shift { return nil }

// NewIndex returns one of plain divisors.
func (Trivial) NewIndex() Index { return new(shiftIndex) }
