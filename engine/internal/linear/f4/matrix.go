// Package f4 is the linear algebra of Faugère's F4, which does not care what a column means.
//
// Symbolic preprocessing finds the monomials that some rows reach, and a reducer for each. The packages below this one do that for
// words and for commutative monomials. The rows, or random combinations of them, then pass through the reducers sixteen
// at a time, modulo a prime. Over Q the matrix is built once, and solved for each prime.
package f4

import "github.com/lpgb/lpgb/engine/internal/coef"

// A Matrix is symbolic, and so the same for all primes. A multiple of a polynomial stores only the slots of its
// monomials, and borrows the coefficients from a list. A shape is the number of such a list.
//
// Slot 0 takes what is known to be 0. The normal monomials follow, descending, and then the reducible ones.
type Matrix struct {
	Rows     [][2]Multiple // each is the first less the second, which may be the zero value
	Reducers []uint32      // their shapes; none has the leading slot of an earlier one, unless that slot is used anew
	// Cols has a leading slot and a tail for each multiple: the rows up to RowsEnd, which slot 0 leads, and then the reducers.
	Cols    []uint32
	RowsEnd int
	// Normal is the first slot that is not normal, and Slots counts all.
	Normal, Slots int
	// The last so many slots are scratch: the reducers that they lead come right after the one that fills them.
	Scratch int
	// Independent says that each row gives an element.
	Independent bool
	// Low is the first normal slot that is of lower degree than the rows, or 0 if there is none.
	Low int
}

// A Multiple is a part of a row.
type Multiple struct {
	Start int // in Cols
	Shape uint32
}

// Tails has the coefficients of each shape, or nil for one that is not in use. A leading coefficient is 1, and is left out.
type Tails [][]coef.Term

// restricted returns the matrix of some rows, with only the reducers that they reach.
func (m *Matrix) restricted(rows []int, tails Tails) *Matrix {
	out, reached := &Matrix{Normal: m.Normal, Slots: m.Slots, Scratch: m.Scratch, Independent: true}, make([]bool, m.Slots)
	take := func(cols []uint32, shape uint32) Multiple {
		start := len(out.Cols)
		out.Cols, reached[cols[0]] = append(out.Cols, cols[:1+len(tails[shape])]...), false
		for _, slot := range out.Cols[start+1:] {
			reached[slot] = true
		}
		return Multiple{start, shape}
	}
	for _, i := range rows {
		row := m.Rows[i]
		if row[0] = take(m.Cols[row[0].Start:], row[0].Shape); row[1] != (Multiple{}) {
			row[1] = take(m.Cols[row[1].Start:], row[1].Shape)
		}
		out.Rows = append(out.Rows, row)
	}
	out.RowsEnd = len(out.Cols)
	rest := m.Cols[m.RowsEnd:]
	for _, shape := range m.Reducers {
		if reached[rest[0]] {
			take(rest, shape)
			out.Reducers = append(out.Reducers, shape)
		}
		rest = rest[1+len(tails[shape]):]
	}
	return out
}

// used returns the tails that m has a multiple of.
func (m *Matrix) used(tails Tails) Tails {
	out := make(Tails, len(tails))
	for _, shape := range m.Reducers {
		out[shape] = tails[shape]
	}
	for _, row := range m.Rows {
		out[row[0].Shape], out[row[1].Shape] = tails[row[0].Shape], tails[row[1].Shape]
	}
	return out
}
