package sample

import (
	"math/big"
	"slices"
)

// Smith returns the invariant factors that are not 0 of a dense matrix, ascending, by the textbook's elimination.
// It is the oracle over Z, and destroys the matrix.
func Smith(m [][]*big.Int) (factors []*big.Int) {
	for {
		i, j := smallestEntry(m)
		if i < 0 {
			return factors
		}
		pivot, clean := m[i][j], true
		for k, row := range m {
			if q := new(big.Int).Quo(row[j], pivot); k != i && row[j].Sign() != 0 {
				for c, x := range m[i] {
					if x.Sign() != 0 {
						row[c] = new(big.Int).Sub(row[c], new(big.Int).Mul(q, x))
					}
				}
				clean = clean && row[j].Sign() == 0
			}
		}
		// The pivot is now alone in its column, so operations on columns change only its row. It must come to divide every entry.
		leavesRest := func(x *big.Int) bool { return x.Sign() != 0 && new(big.Int).Rem(x, pivot).Sign() != 0 }
		k := slices.IndexFunc(m, func(row []*big.Int) bool { return pivot.BitLen() > 1 && slices.ContainsFunc(row, leavesRest) })
		switch {
		case !clean:
		case k < 0:
			factors, m = append(factors, new(big.Int).Abs(pivot)), slices.Delete(m, i, i+1)
		default:
			if slices.ContainsFunc(m[i], leavesRest) {
				k = i
			}
			for c, x := range m[k] {
				m[i][c] = new(big.Int).Rem(x, pivot)
			}
			m[i][j] = pivot
		}
	}
}

func smallestEntry(m [][]*big.Int) (i, j int) {
	i, j = -1, -1
	for k, row := range m {
		for c, x := range row {
			if x.Sign() != 0 && (i < 0 || x.CmpAbs(m[i][j]) < 0) {
				i, j = k, c
			}
		}
		if i >= 0 && m[i][j].BitLen() == 1 {
			break
		}
	}
	return i, j
}
