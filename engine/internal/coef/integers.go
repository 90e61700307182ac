package coef

import (
	"math/big"

	"github.com/lpgb/lpgb/field"
)

// Integers is a field.Z. It is not equal to Rationals, so no method that divides takes it for Q.
type Integers struct {
	Rationals
	Z field.Z
}

// Contains reports whether a is an integer.
func (k Integers) Contains(a Value) bool { return k.Z.Contains(a.Rat()) }

// Integers returns k.Z, for fields.Integers.
func (k Integers) Integers() field.Z { return k.Z }

// Integer returns a copy of an element of Integers.
func (v Value) Integer() *big.Int {
	n, _ := v.Rat().Fraction()
	return n
}
