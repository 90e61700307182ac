// Package lattice is sparse linear algebra over Z: the forms of Hermite and Smith.
package lattice

import (
	"cmp"
	"math/big"
	"math/bits"
	"slices"

	"github.com/lpgb/lpgb/field"
	"github.com/lpgb/lpgb/internal/par"
)

var z field.Q // the integers are the rational numbers with denominator 1

// An Entry is an integer that is not 0.
type Entry struct {
	Column int32
	Value  field.Rat
}

// A Row has its entries by ascending column. The first one leads.
type Row []Entry

// An Echelon spans a lattice by rows that lead in different columns, with positive entries: its pivots.
// Nothing that it returns means anything once the pool has stopped.
type Echelon struct {
	pool   *par.Pool
	pivots []Row      // by column, or nil
	leads  []*big.Int // of the pivots
	sums   []*sum     // by thread
}

// New returns the echelon of some rows that lead in different columns.
func New(pool *par.Pool, columns int, pivots []Row) *Echelon {
	e := &Echelon{pool: pool, pivots: make([]Row, columns), leads: make([]*big.Int, columns), sums: make([]*sum, pool.Threads())}
	for _, row := range pivots {
		e.set(row)
	}
	return e
}

// Integer returns an integer as a big.Int.
func Integer(a field.Rat) *big.Int {
	n, _ := a.Fraction()
	return n
}

func isUnit(a field.Rat) bool { return z.IsOne(a) || z.IsOne(z.Neg(a)) }

func (e *Echelon) set(row Row) {
	lead := Integer(row[0].Value)
	if lead.Sign() < 0 {
		row = slices.Clone(row)
		for i := range row {
			row[i].Value = z.Neg(row[i].Value)
		}
	}
	e.pivots[row[0].Column], e.leads[row[0].Column] = row, lead.Abs(lead)
}

// Insert adds rows to the lattice. Those that give a pivot 1 go first. They cause no growth of the numbers, and usually leave few others.
func (e *Echelon) Insert(rows []Row, done func(rows int)) {
	for shrinks := true; shrinks; {
		before := len(rows)
		rows = e.sweep(rows, func(row Row) bool { return isUnit(row[0].Value) }, done)
		shrinks = len(rows) < before-before/8
	}
	slices.SortStableFunc(rows, func(a, b Row) int { return cmp.Or(z.Size(a[0].Value)-z.Size(b[0].Value), len(a)-len(b)) })
	e.sweep(rows, func(Row) bool { return true }, done)
}

// sweep reduces the rows, a batch at a time on all threads. It inserts the remainders that it takes, and returns the others that are not 0.
func (e *Echelon) sweep(rows []Row, takes func(Row) bool, done func(rows int)) (left []Row) {
	const batchSize = 64
	for batch := range slices.Chunk(rows, batchSize) {
		e.pool.For(len(batch), 4, func(thread, i int) { batch[i] = e.reduce(thread, 0, multiple{z.Int(1), batch[i]}) })
		changed, before := false, len(left)
		for _, row := range batch {
			if changed {
				row = e.reduce(0, 0, multiple{z.Int(1), row})
			}
			switch {
			case e.pool.Stopped():
				return nil
			case len(row) == 0:
			case takes(row):
				e.insert(row)
				changed = true
			default:
				left = append(left, row)
			}
		}
		done(len(batch) - (len(left) - before))
	}
	return left
}

// insert adds a reduced row. Where it meets a pivot, Bézout's identity turns the two into a smaller pivot and a row that leads further on.
func (e *Echelon) insert(row Row) {
	for len(row) > 0 && !e.pool.Stopped() {
		column, b := row[0].Column, Integer(row[0].Value)
		pivot, a := e.pivots[column], e.leads[column]
		if pivot == nil {
			e.set(e.reduce(0, column+1, multiple{z.Int(int64(b.Sign())), row}))
			return
		}
		x, y := new(big.Int), new(big.Int)
		gcd := new(big.Int).GCD(x, y, a, b)
		smaller := e.reduce(0, column+1, multiple{z.BigInt(x), pivot}, multiple{z.BigInt(y), row})
		row = e.reduce(0, column+1, multiple{z.BigInt(x.Quo(a, gcd)), row}, multiple{z.BigInt(y.Quo(b, gcd).Neg(y)), pivot})
		if !e.pool.Stopped() {
			e.set(smaller)
		}
	}
}

// Hermite returns the pivots of the columns that are wanted, as Hermite's normal form has them: in the column of
// any other pivot, each has an entry from 0 to below that pivot.
func (e *Echelon) Hermite(wanted func(column int32, lead field.Rat) bool) (rows []Row) {
	for column, pivot := range slices.Backward(e.pivots) {
		if pivot != nil && wanted(int32(column), pivot[0].Value) && !e.pool.Stopped() {
			e.pivots[column] = e.reduce(0, int32(column)+1, multiple{z.Int(1), pivot})
			rows = append(rows, e.pivots[column])
		}
	}
	slices.Reverse(rows)
	return rows
}

type multiple struct {
	times field.Rat
	row   Row
}

// A sum is a dense row, with a bit for each column that it has been added to.
type sum struct {
	values  []field.Rat
	touched []uint64
}

func (s *sum) add(m multiple) {
	for _, entry := range m.row {
		s.values[entry.Column] = z.Add(s.values[entry.Column], z.Mul(m.times, entry.Value))
		s.touched[entry.Column/64] |= 1 << (entry.Column % 64)
	}
}

// entryWork is what a product costs for each machine word of its multiplier.
const entryWork = 3

// reduce returns the sum of some multiples, less multiples of the pivots from a column on. It leaves each entry there from 0 to below its pivot.
// That remainder depends only on the lattice, which bounds the size of all numbers that are kept.
func (e *Echelon) reduce(thread int, from int32, multiples ...multiple) (remainder Row) {
	if e.sums[thread] == nil {
		e.sums[thread] = &sum{make([]field.Rat, len(e.pivots)), make([]uint64, len(e.pivots)/64+1)}
	}
	s, work := e.sums[thread], len(e.pivots)/64
	for _, m := range multiples {
		s.add(m)
	}
	for i := range s.touched {
		for s.touched[i] != 0 {
			column := int32(64*i + bits.TrailingZeros64(s.touched[i]))
			if pivot := e.pivots[column]; pivot != nil && column >= from && !e.pool.Stopped() {
				if q := e.quotient(s.values[column], column); !z.IsZero(q) {
					s.add(multiple{z.Neg(q), pivot})
					work += entryWork * len(pivot) * z.Size(q)
				}
			}
			if !z.IsZero(s.values[column]) {
				remainder = append(remainder, Entry{column, s.values[column]})
			}
			s.values[column] = field.Rat{}
			s.touched[i] &= s.touched[i] - 1
		}
	}
	e.pool.Charge(work)
	return remainder
}

// quotient divides by the pivot of a column, and rounds down.
func (e *Echelon) quotient(a field.Rat, column int32) field.Rat {
	if z.IsZero(a) || z.IsOne(e.pivots[column][0].Value) {
		return a
	}
	n := Integer(a)
	return z.BigInt(n.Div(n, e.leads[column]))
}
