// Package linear is sparse linear algebra over any field, in exact arithmetic.
package linear

import (
	"math/bits"
	"slices"

	"github.com/lpgb/lpgb/engine/internal/coef"
	"github.com/lpgb/lpgb/field"
	"github.com/lpgb/lpgb/internal/list"
	"github.com/lpgb/lpgb/internal/nat"
	"github.com/lpgb/lpgb/internal/par"
)

// An Entry is a coordinate of a vector.
type Entry struct {
	Index int
	Value coef.Value
}

// A Vector has its entries that are not 0, ascending by index.
type Vector []Entry

// A Sum is a vector that is being added up, by one thread. It is dense, but the time to read it depends mostly on what has been added.
type Sum struct {
	k       coef.Field
	values  []coef.Value
	touched []uint64 // a bit for each index
	first   int      // no word of touched before this has a bit
	work    int
	taken   Vector // the room in which Take collects, so that it allocates once
}

// NewSum returns 0. It grows as it must.
func NewSum(k coef.Field) *Sum { return &Sum{k: k} }

func (s *Sum) reach(first, last int) {
	if words := last/64 + 1; words > len(s.touched) {
		s.touched = append(s.touched, make([]uint64, words-len(s.touched))...)
		s.values = append(s.values, make([]coef.Value, 64*words-len(s.values))...)
	}
	s.first = min(s.first, first/64)
}

// Work returns about what it costs to add one multiple of c, in products of residues. A gcd is quadratic.
func Work(k coef.Field, c coef.Value) int {
	if _, prime := k.(coef.Residues); prime {
		return 2
	}
	size := k.Size(c) - 1
	return 8 + 300*size*size
}

// AddMul adds c·v.
func (s *Sum) AddMul(c coef.Value, v Vector) {
	if len(v) == 0 {
		return
	}
	s.reach(v[0].Index, v[len(v)-1].Index)
	s.work += len(v) * Work(s.k, c)
	if k, prime := s.k.(coef.Residues); prime {
		p := k.Characteristic()
		factor := nat.NewMultiplier(uint64(c.Residue()), p)
		for _, e := range v {
			product := field.Residue(factor.Times(uint64(e.Value.Residue()), p))
			s.values[e.Index] = coef.OfResidue(k.Prime.Add(s.values[e.Index].Residue(), product))
			s.touched[e.Index/64] |= 1 << (e.Index % 64)
		}
		return
	}
	for _, e := range v {
		s.Add(e.Index, s.k.Mul(c, e.Value))
	}
}

// Charge charges a pool with the work since the last charge.
func (s *Sum) Charge(pool *par.Pool) {
	pool.Charge(s.work)
	s.work = 0
}

// Apply adds the combination of the rows that has the coefficients v, and takes the sum.
func (s *Sum) Apply(v Vector, rows []Vector) Vector {
	for _, e := range v {
		s.AddMul(e.Value, rows[e.Index])
	}
	return s.Take()
}

// Add adds one entry.
func (s *Sum) Add(index int, c coef.Value) {
	s.reach(index, index)
	if old := s.values[index]; old != (coef.Value{}) {
		c = s.k.Add(old, c)
	}
	s.values[index] = c
	s.touched[index/64] |= 1 << (index % 64)
}

// Remove takes off one entry.
func (s *Sum) Remove(index int) (c coef.Value) {
	if index < len(s.values) {
		c, s.values[index] = s.values[index], c
	}
	return c
}

// Pop takes off the first entry that is not 0.
func (s *Sum) Pop() (Entry, bool) {
	for ; s.first < len(s.touched); s.first++ {
		for word := &s.touched[s.first]; *word != 0; {
			i := 64*s.first + bits.TrailingZeros64(*word)
			*word &= *word - 1
			if value := s.Remove(i); !s.k.IsZero(value) {
				return Entry{i, value}, true
			}
		}
	}
	return Entry{}, false
}

// Take returns the sum, and leaves 0.
func (s *Sum) Take() Vector {
	_, prime := s.k.(coef.Residues)
	v := s.taken[:0]
	for ; s.first < len(s.touched); s.first++ {
		for word := s.touched[s.first]; word != 0; word &= word - 1 {
			i := 64*s.first + bits.TrailingZeros64(word)
			if c := s.values[i]; c != (coef.Value{}) && (prime || !s.k.IsZero(c)) {
				v = append(v, Entry{i, c})
			}
			s.values[i] = coef.Value{}
		}
		s.touched[s.first] = 0
	}
	s.taken = v
	return append(Vector(nil), v...)
}

// An Echelon is a subspace, by a basis in which each vector begins with 1 at an index of its own, its pivot. It is for one
// thread. It charges its pool, and its results mean nothing once that has stopped.
type Echelon struct {
	pool *par.Pool
	sum  *Sum
	rows []Vector // by pivot
	rank int
}

// NewEchelon returns the subspace 0.
func NewEchelon(pool *par.Pool, k coef.Field) *Echelon {
	return &Echelon{pool: pool, sum: NewSum(k)}
}

// Rank returns the dimension.
func (e *Echelon) Rank() int { return e.rank }

func (e *Echelon) row(pivot int) Vector {
	if pivot < len(e.rows) {
		return e.rows[pivot]
	}
	return nil
}

// Reduce returns the remainder of v, which has no entry at a pivot.
func (e *Echelon) Reduce(v Vector) Vector { return e.reduce(v, func(int, coef.Value) {}) }

// reduce tells of each multiple of a row that it adds.
func (e *Echelon) reduce(v Vector, added func(pivot int, c coef.Value)) (remainder Vector) {
	s := e.sum
	s.AddMul(s.k.Int(1), v)
	for entry, more := s.Pop(); more; entry, more = s.Pop() {
		if s.work > 1<<12 {
			s.Charge(e.pool)
		}
		if row := e.row(entry.Index); row != nil && !e.pool.Stopped() {
			c := s.k.Neg(entry.Value)
			s.AddMul(c, row[1:])
			added(entry.Index, c)
		} else {
			remainder = append(remainder, entry)
		}
	}
	s.Charge(e.pool)
	return remainder
}

// Add adds v to the subspace. It returns the new vector of the basis, or nil if there is none.
func (e *Echelon) Add(v Vector) Vector {
	v = e.Reduce(v)
	if len(v) == 0 || e.pool.Stopped() {
		return nil
	}
	e.insert(v)
	return v
}

// AddAll adds the rows, the short ones first since that keeps the basis short. It returns the indices of those that
// gave a vector of the basis, ascending. It stops at the given rank, and lets go of each row that it has taken.
func (e *Echelon) AddAll(rows []Vector, rank int) (useful []int) {
	order := list.UpTo(len(rows))
	slices.SortStableFunc(order, func(i, j int) int { return len(rows[i]) - len(rows[j]) })
	for _, i := range order {
		if len(rows[i]) > 0 && e.rank < rank && !e.pool.Stopped() && e.Add(rows[i]) != nil {
			useful = append(useful, i)
		}
		rows[i] = nil
	}
	slices.Sort(useful)
	return useful
}

// insert makes a remainder monic and a row, and returns the factor.
func (e *Echelon) insert(v Vector) coef.Value {
	k := e.sum.k
	inverse := k.Inv(v[0].Value)
	for i := range v {
		v[i].Value = k.Mul(inverse, v[i].Value)
	}
	e.rows = append(e.rows, make([]Vector, max(v[0].Index+1-len(e.rows), 0))...)
	e.rows[v[0].Index], e.rank = v, e.rank+1
	return inverse
}

// Basis returns the reduced echelon form, ascending by pivot.
func (e *Echelon) Basis() (basis []Vector) {
	basis = slices.DeleteFunc(slices.Clone(e.rows), func(row Vector) bool { return row == nil })
	for i, row := range slices.Backward(basis) {
		basis[i] = append(row[:1:1], e.Reduce(row[1:])...)
		e.rows[row[0].Index] = basis[i]
	}
	return basis
}

// Kernel returns a basis of the vectors with so many coordinates on which the subspace vanishes.
// Each ends with 1 at an index that no other has.
func (e *Echelon) Kernel(size int) (kernel []Vector) {
	k, columns := e.sum.k, make([]Vector, size)
	for _, row := range e.Basis() {
		for _, entry := range row[1:] {
			columns[entry.Index] = append(columns[entry.Index], Entry{row[0].Index, k.Neg(entry.Value)})
		}
	}
	for i, column := range columns {
		if e.row(i) == nil {
			kernel = append(kernel, append(column, Entry{i, k.Int(1)}))
		}
	}
	return kernel
}
