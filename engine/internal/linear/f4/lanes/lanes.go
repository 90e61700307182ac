// Package lanes eliminates columns from sixteen rows at once, modulo an odd
// prime below 2^31. The rows lie side by side, so one entry of a reducer updates
// them all with contiguous vector instructions, in one cache line.
package lanes

import "github.com/lpgb/lpgb/internal/nat"

// Width is the number of rows in a pass.
const Width = 16

// A Column holds one entry of each row, in [0, p).
type Column [Width]uint32

// IsZero reports whether all entries are 0. It reads whole words, where == would call memequal.
func (c *Column) IsZero() bool {
	pair := func(i int) uint64 { return uint64(c[i]) | uint64(c[i+1])<<32 }
	return pair(0)|pair(2)|pair(4)|pair(6)|pair(8)|pair(10)|pair(12)|pair(14) == 0
}

// A Modulus is an odd prime below 2^31, with its Montgomery constants.
// The assembly depends on the order of the fields.
type Modulus struct {
	p      uint32
	negInv uint32 // -1/p modulo 2^32
	r2     uint32 // 2^64 modulo p
}

// Suits reports whether the prime p can be a Modulus.
func Suits(p uint64) bool { return p%2 == 1 && p < 1<<31 }

// NewModulus returns p as a Modulus.
func NewModulus(p uint64) *Modulus {
	r := 1 << 32 % p
	return &Modulus{uint32(p), -uint32(nat.Inverse64(p)), uint32(r * r % p)}
}

// Mul returns a·b/2^32 modulo p, in [0, p), for a ≤ p and b < p.
func (m *Modulus) Mul(a, b uint32) uint32 {
	x := uint64(a) * uint64(b)
	r := uint32((x + uint64(uint32(x)*m.negInv)*uint64(m.p)) >> 32)
	return min(r, r-m.p)
}

// Scale sets each dst[i] to Mul(src[i], c).
func (m *Modulus) Scale(dst, src []uint32, c uint32) {
	local := *m // which the stores cannot change
	for i, x := range src {
		dst[i] = local.Mul(x, c)
	}
}

// Encode returns -c·2^32 modulo p: the form in which Eliminate takes the
// coefficient c of a reducer.
func (m *Modulus) Encode(c uint32) uint32 { return m.Mul(m.p-c, m.r2) }

// Decode is the inverse of Encode.
func (m *Modulus) Decode(e uint32) uint32 { return m.Mul(m.p-e, 1) }

// DecodeAll decodes src into dst.
func (m *Modulus) DecodeAll(dst, src []uint32) { m.Scale(dst, src, m.p-1) }

// Eliminate applies a reducer for each of the shapes, and returns how much of cols they take. Cols
// holds for each its leading column and then its tail, whose encoded coefficients are coefs[shape]. The leading
// column is cleared, and its old value times the tail is subtracted. The assembly checks no bounds.
func (m *Modulus) Eliminate(acc []Column, cols, shapes []uint32, coefs [][]uint32) (used int) {
	return eliminate(m, acc, cols, shapes, coefs)
}

// EliminateOne is Eliminate for a single reducer.
func (m *Modulus) EliminateOne(acc []Column, cols, tail []uint32) {
	eliminate(m, acc, cols[:1+len(tail)], []uint32{0}, [][]uint32{tail})
}

// eliminateGo is the twin of the assembly kernels.
func eliminateGo(m *Modulus, acc []Column, cols, shapes []uint32, coefs [][]uint32) (used int) {
	for _, shape := range shapes {
		tail := coefs[shape]
		m.subtract(acc, &acc[cols[used]], cols[used+1:][:len(tail)], tail)
		used += 1 + len(tail)
	}
	return used
}

// subtract applies one reducer. Montgomery's reduction writes an entry x
// as x + q·p = f·2^32. Then f is the factor for encoded coefficients, and q = ⌊f·2^32/p⌋ is just
// what Shoup's product needs: c·f - ⌊c·q/2^32⌋·p lies in [0, 2p), so 32 bits hold it.
func (m *Modulus) subtract(acc []Column, lead *Column, cols, coefs []uint32) {
	if lead.IsZero() {
		return
	}
	var f, q Column
	p := m.p
	for i, x := range lead {
		q[i] = x * m.negInv
		f[i] = uint32((uint64(x) + uint64(q[i])*uint64(p)) >> 32)
	}
	*lead = Column{}
	for j, col := range cols {
		c, column := coefs[j], &acc[col]
		for i := range column {
			x := c*f[i] - uint32(uint64(c)*uint64(q[i])>>32)*p
			x = column[i] + min(x, x-p)
			column[i] = min(x, x-p)
		}
	}
}
