package anick

import (
	"slices"

	"github.com/lpgb/lpgb/engine/internal/coef"
	"github.com/lpgb/lpgb/engine/internal/linear"
	"github.com/lpgb/lpgb/engine/internal/linear/lattice"
	"github.com/lpgb/lpgb/field"
	"github.com/lpgb/lpgb/internal/list"
	"github.com/lpgb/lpgb/internal/par"
)

// This file shrinks a complex, as algebraic Morse theory does. If a row of a differential has a unit in some column, the two chains cancel:
// the row clears that column from the others, the next differential just loses the column of that row, and the homology stays the same.

// A differential is what the homology needs to know of one.
type differential struct {
	rank int
	// torsion is that of the cokernel, and so that of the homology, since the image of the differential before is free.
	torsion []lattice.Cyclic
	// cancelled marks the rows that have cancelled a column.
	cancelled []bool
}

// eliminate cancels what it can, and takes the rank or the Smith form of the few columns that are left. It destroys the rows.
func eliminate(pool *par.Pool, k coef.Field, integral bool, rows []linear.Vector, columns int) differential {
	c := newCancellation(pool, k, rows, columns)
	cancelled := c.run(rows)
	rest := slices.DeleteFunc(rows, func(row linear.Vector) bool { return len(row) == 0 })
	d := differential{rank: len(c.pivots), cancelled: cancelled}
	switch {
	case pool.Stopped():
	case integral:
		e := lattice.New(pool, columns, nil)
		e.Insert(list.Map(rest, func(row linear.Vector) lattice.Row {
			return list.Map(row, func(e linear.Entry) lattice.Entry { return lattice.Entry{Column: int32(e.Index), Value: e.Value.Rat()} })
		}), func(int) {})
		if hermite := e.Hermite(func(int32, field.Rat) bool { return true }); !pool.Stopped() {
			d.rank, d.torsion = d.rank+len(hermite), lattice.Torsion(pool, columns, hermite)
		}
	default:
		d.rank += linear.Rank(pool, k, rest, columns)
	}
	return d
}

// A cancellation has rows with the entry 1 in a column of their own, which it leaves out. None has an entry in the column of an earlier one.
type cancellation struct {
	pool   *par.Pool
	k      coef.Field
	pivots []linear.Vector
	// place is the index of a column in the sum: the number of its pivot if it has one, and else the column plus the number of columns.
	place []int
	sum   *linear.Sum
	// heights counts the entries of each column at the start.
	heights []int
}

func newCancellation(pool *par.Pool, k coef.Field, rows []linear.Vector, columns int) *cancellation {
	c := &cancellation{pool: pool, k: k, place: make([]int, columns), sum: linear.NewSum(k), heights: make([]int, columns)}
	for i := range c.place {
		c.place[i] = columns + i
	}
	for _, row := range rows {
		for _, e := range row {
			c.heights[e.Index]++
		}
	}
	return c
}

// run takes the short rows first, and again those that had no unit, until none gives a pivot. It leaves the remainders in place of the rows.
func (c *cancellation) run(rows []linear.Vector) (cancelled []bool) {
	cancelled = make([]bool, len(rows))
	open := list.UpTo(len(rows))
	idle, reduced := 0, 0 // the rows that gave no pivot since the pivots were last reduced, and how many pivots there then were
	for before := -1; before < len(c.pivots); {
		before = len(c.pivots)
		open = slices.DeleteFunc(open, func(i int) bool { return len(rows[i]) == 0 })
		slices.SortStableFunc(open, func(i, j int) int { return len(rows[i]) - len(rows[j]) })
		for _, i := range open {
			if c.pool.Stopped() {
				return cancelled
			} else if rows[i] = c.reduce(rows[i]); c.take(rows[i]) {
				rows[i], cancelled[i] = nil, true
			} else if idle++; idle > len(c.pivots)/4 && reduced < len(c.pivots) {
				// Most rows give no pivot. They are far cheaper once no pivot leads on to another.
				for j, pivot := range slices.Backward(c.pivots) {
					c.pivots[j] = c.reduce(pivot)
				}
				idle, reduced = 0, len(c.pivots)
			}
		}
	}
	return cancelled
}

// reduce clears the columns of all pivots from a row.
func (c *cancellation) reduce(row linear.Vector) (remainder linear.Vector) {
	for _, e := range row {
		c.sum.Add(c.place[e.Index], e.Value)
	}
	work := len(c.place) / 64
	for e, more := c.sum.Pop(); more; e, more = c.sum.Pop() {
		if e.Index >= len(c.place) {
			remainder = append(remainder, linear.Entry{Index: e.Index - len(c.place), Value: e.Value})
		} else if !c.pool.Stopped() {
			factor := c.k.Neg(e.Value)
			for _, f := range c.pivots[e.Index] {
				c.sum.Add(c.place[f.Index], c.k.Mul(factor, f.Value))
			}
			work += len(c.pivots[e.Index]) * (4 + linear.Work(c.k, factor))
		}
	}
	c.pool.Charge(work)
	return remainder
}

// take makes a remainder a pivot if it has a unit. Only 1 and -1 count, which add no denominator and no condition, unless the field is a prime one.
func (c *cancellation) take(row linear.Vector) bool {
	_, prime := c.k.(coef.Residues)
	best := -1
	for i, e := range row {
		if (best < 0 || c.heights[e.Index] <= c.heights[row[best].Index]) && (prime || c.k.IsOne(e.Value) || c.k.IsOne(c.k.Neg(e.Value))) {
			best = i
		}
	}
	if best < 0 {
		return false
	}
	column, inverse := row[best].Index, row[best].Value
	if prime {
		inverse = c.k.Inv(inverse)
	}
	row = slices.Delete(row, best, best+1)
	for i := range row {
		row[i].Value = c.k.Mul(inverse, row[i].Value)
	}
	c.place[column], c.pivots = len(c.pivots), append(c.pivots, row)
	return true
}
