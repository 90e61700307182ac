package field

import "github.com/lpgb/lpgb/internal/nat"

// Z is the ring of integers, for the free algebra. It is no field, but a part of Q, whose arithmetic it has.
// A ring over it refuses a fraction, and its ideals have strong Gröbner bases.
type Z struct {
	Q
	// Modulus is 0, or a relation that every ideal has. That gives the integers modulo this number.
	Modulus uint64
}

// Contains reports whether a is an integer.
func (Z) Contains(a Rat) bool {
	if a.isSmall() {
		return a.denLess1 == 0
	}
	_, den := a.large()
	return nat.BitLen(den) == 1
}
