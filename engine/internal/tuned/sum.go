package tuned

import (
	"math/bits"
	"slices"

	"github.com/lpgb/lpgb/field"
)

// A row is a sparse combination of nodes, in no particular order.
type row[C any] struct {
	cols  []node
	coefs []C
}

func (r row[C]) clone() row[C] { return row[C]{slices.Clone(r.cols), slices.Clone(r.coefs)} }

// A sum accumulates rows in a dense array. Every non-zero value is in touched; a
// node that has passed through zero may be there twice.
type sum[C any] struct {
	value   []C
	touched []node
	work    int // not yet charged to the pool
}

// arithmetic is a field with its two inner loops, so that dispatch is by the row.
type arithmetic[C any] struct {
	field.Field[C]
	// addMul adds c times the row.
	addMul func(s *sum[C], c C, cols []node, coefs []C)
	// drain moves the sum to the end of dst.
	drain func(s *sum[C], dst row[C]) row[C]
}

func exactArithmetic[C any](k field.Field[C]) arithmetic[C] {
	var zero C
	return arithmetic[C]{
		Field: k,
		addMul: func(s *sum[C], c C, cols []node, coefs []C) {
			for i, col := range cols {
				size := max(k.Size(c), k.Size(coefs[i])) - 1
				s.work += 3 + 600*size*size // a gcd is quadratic
				if product := k.Mul(c, coefs[i]); k.IsZero(s.value[col]) {
					s.value[col], s.touched = product, append(s.touched, col)
				} else {
					s.value[col] = k.Add(s.value[col], product)
				}
			}
		},
		drain: func(s *sum[C], dst row[C]) row[C] {
			for _, col := range s.touched {
				if !k.IsZero(s.value[col]) {
					dst.cols, dst.coefs, s.value[col] = append(dst.cols, col), append(dst.coefs, s.value[col]), zero
				}
			}
			s.touched = s.touched[:0]
			return dst
		},
	}
}

// primeArithmetic multiplies as Shoup does: with ⌊c·2^64/p⌋ at hand, a product
// needs no division, and is off by at most one p. That holds for every p < 2^63.
func primeArithmetic(k field.Prime) arithmetic[field.Residue] {
	type residue = field.Residue
	p := k.Characteristic()
	return arithmetic[residue]{
		Field: k,
		addMul: func(s *sum[residue], c residue, cols []node, coefs []residue) {
			n := len(s.touched)
			s.work += len(cols)
			s.touched = slices.Grow(s.touched, len(cols))
			s.touched = s.touched[:n+addMulPrime(s.value, s.touched[n:n+len(cols)], cols, coefs, uint64(c), p)]
		},
		drain: func(s *sum[residue], dst row[residue]) row[residue] {
			n, value := len(dst.cols), s.value
			end := n + len(s.touched)
			cols, coefs := slices.Grow(dst.cols, len(s.touched))[:end], slices.Grow(dst.coefs, len(s.touched))[:end]
			for _, col := range s.touched {
				c := value[col]
				cols[n], coefs[n], value[col] = col, c, 0
				if c != 0 {
					n++
				}
			}
			s.touched = s.touched[:0]
			return row[residue]{cols[:n], coefs[:n]}
		},
	}
}

// addMulPrime returns how many columns it has listed in fresh.
func addMulPrime(value []field.Residue, fresh, cols []node, coefs []field.Residue, c, p uint64) (n int) {
	scaled, _ := bits.Div64(c, 0, p)
	coefs = coefs[:len(cols)]
	for i, col := range cols {
		old := uint64(value[col])
		fresh[n] = col
		n += int((old - 1) >> 63)
		q, _ := bits.Mul64(scaled, uint64(coefs[i]))
		x := c*uint64(coefs[i]) - q*p - p
		x += p&uint64(int64(x)>>63) + old - p
		value[col] = field.Residue(x + p&uint64(int64(x)>>63))
	}
	return n
}
