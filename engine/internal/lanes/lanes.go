// Package lanes eliminates one column from sixteen rows at once, modulo an odd
// prime below 2^31. The rows lie side by side, so one entry of a reducer updates
// them all with contiguous vector instructions.
package lanes

// Width is the number of rows in a pass.
const Width = 16

// A Column holds one entry of each row, in [0, p²).
type Column [Width]uint64

// A Modulus is an odd prime below 2^31, with its Montgomery constants.
// The assembly depends on the order of the fields.
type Modulus struct {
	p      uint64
	negInv uint64 // -1/p modulo 2^32
	square uint64
	r2     uint64 // 2^64 modulo p
}

// Suits reports whether the prime p can be a Modulus.
func Suits(p uint64) bool { return p%2 == 1 && p < 1<<31 }

// NewModulus returns p as a Modulus.
func NewModulus(p uint64) *Modulus {
	inv := uint32(p) // right to 3 bits; each of Newton's steps doubles that
	for range 4 {
		inv *= 2 - uint32(p)*inv
	}
	r := 1 << 32 % p
	return &Modulus{p, uint64(-inv), p * p, r * r % p}
}

// Reduce returns x/2^32 modulo p, in [0, p), for x below p·2^32.
func (m *Modulus) Reduce(x uint64) uint64 {
	r := (x + uint64(uint32(x)*uint32(m.negInv))*m.p) >> 32
	return min(r, r-m.p)
}

// Encode returns -c·2^32 modulo p: the form in which Eliminate takes the
// coefficient c of a reducer. Decode is its inverse.
func (m *Modulus) Encode(c uint64) uint32 { return uint32(m.Reduce((m.p - c) * m.r2)) }

// Decode returns the coefficient that Encode turned into e.
func (m *Modulus) Decode(e uint32) uint64 { return m.Reduce(m.p - uint64(e)) }

// Eliminate clears lead, and subtracts its old value times coefs[i] from
// acc[cols[i]], for every i. The coefficients are encoded. Every column must lie
// in acc: the assembly does not check that.
func (m *Modulus) Eliminate(acc []Column, lead *Column, cols, coefs []uint32) {
	eliminate(m, acc, lead, cols, coefs[:len(cols)])
}

// eliminateGo is the twin of the assembly kernels. An entry stays below p² < 2^62,
// so adding a product cannot overflow, and one subtraction restores the bound.
func eliminateGo(m *Modulus, acc []Column, lead *Column, cols, coefs []uint32) {
	var factor Column
	for i, x := range lead {
		factor[i] = m.Reduce(x)
	}
	if *lead = (Column{}); factor == (Column{}) {
		return
	}
	square := m.square
	for j, col := range cols {
		c, column := uint64(coefs[j]), &acc[col]
		for i := 0; i < Width; i += 4 {
			x0, x1, x2, x3 := column[i]+c*factor[i], column[i+1]+c*factor[i+1], column[i+2]+c*factor[i+2], column[i+3]+c*factor[i+3]
			column[i], column[i+1], column[i+2], column[i+3] = min(x0, x0-square), min(x1, x1-square), min(x2, x2-square), min(x3, x3-square)
		}
	}
}
