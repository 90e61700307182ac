// Package linear is sparse linear algebra over any field, in exact arithmetic.
package linear

import (
	"cmp"
	"math/bits"
	"slices"

	"github.com/lpgb/lpgb/engine/internal/coef"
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
}

// NewSum returns 0. It grows as it must.
func NewSum(k coef.Field) *Sum { return &Sum{k: k} }

// AddMul adds c·v.
func (s *Sum) AddMul(c coef.Value, v Vector) {
	if len(v) == 0 {
		return
	}
	if words := v[len(v)-1].Index/64 + 1; words > len(s.touched) {
		s.touched, s.values = append(s.touched, make([]uint64, words-len(s.touched))...), append(s.values, make([]coef.Value, 64*words-len(s.values))...)
	}
	s.first, s.work = min(s.first, v[0].Index/64), s.work+len(v)
	if k, prime := s.k.(coef.Residues); prime {
		for _, e := range v {
			s.values[e.Index] = coef.OfResidue(k.Prime.Add(s.values[e.Index].Residue(), k.Prime.Mul(c.Residue(), e.Value.Residue())))
			s.touched[e.Index/64] |= 1 << (e.Index % 64)
		}
		return
	}
	s.work += 8 * len(v)
	for _, e := range v {
		s.values[e.Index] = s.k.Add(s.values[e.Index], s.k.Mul(c, e.Value))
		s.touched[e.Index/64] |= 1 << (e.Index % 64)
	}
}

// Add adds one entry.
func (s *Sum) Add(index int, c coef.Value) { s.AddMul(s.k.Int(1), Vector{{index, c}}) }

// pop takes off the first entry that is not 0.
func (s *Sum) pop() (Entry, bool) {
	for ; s.first < len(s.touched); s.first++ {
		for word := &s.touched[s.first]; *word != 0; {
			i := 64*s.first + bits.TrailingZeros64(*word)
			value := s.values[i]
			if *word, s.values[i] = *word&(*word-1), (coef.Value{}); !s.k.IsZero(value) {
				return Entry{i, value}, true
			}
		}
	}
	return Entry{}, false
}

// Take returns the sum, and leaves 0.
func (s *Sum) Take() (v Vector) {
	for e, more := s.pop(); more; e, more = s.pop() {
		v = append(v, e)
	}
	return v
}

// An Echelon is a subspace, by a basis in which each vector begins with 1 at an index of its own, its pivot. It is for one
// thread. It charges its pool, and its results mean nothing once that has stopped.
type Echelon struct {
	pool *par.Pool
	sum  *Sum
	rows map[int]Vector // by pivot
}

// NewEchelon returns the subspace 0.
func NewEchelon(pool *par.Pool, k coef.Field) *Echelon {
	return &Echelon{pool, NewSum(k), map[int]Vector{}}
}

// Rank returns the dimension.
func (e *Echelon) Rank() int { return len(e.rows) }

// Reduce returns the remainder of v, which has no entry at a pivot.
func (e *Echelon) Reduce(v Vector) (remainder Vector) {
	s := e.sum
	s.AddMul(s.k.Int(1), v)
	for entry, more := s.pop(); more; entry, more = s.pop() {
		if row, pivot := e.rows[entry.Index]; pivot && !e.pool.Stopped() {
			s.AddMul(s.k.Neg(entry.Value), row[1:])
		} else {
			remainder = append(remainder, entry)
		}
	}
	e.pool.Charge(s.work)
	s.work = 0
	return remainder
}

// Add adds v to the subspace. It returns the new vector of the basis, or nil if there is none.
func (e *Echelon) Add(v Vector) Vector {
	v = e.Reduce(v)
	if len(v) == 0 || e.pool.Stopped() {
		return nil
	}
	k := e.sum.k
	inverse := k.Inv(v[0].Value)
	for i := range v {
		v[i].Value = k.Mul(inverse, v[i].Value)
	}
	e.rows[v[0].Index] = v
	return v
}

// Basis returns the reduced echelon form, ascending by pivot.
func (e *Echelon) Basis() (basis []Vector) {
	for _, row := range e.rows {
		basis = append(basis, row)
	}
	slices.SortFunc(basis, func(u, v Vector) int { return cmp.Compare(u[0].Index, v[0].Index) })
	for i, row := range slices.Backward(basis) {
		basis[i] = append(row[:1:1], e.Reduce(row[1:])...)
		e.rows[row[0].Index] = basis[i]
	}
	return basis
}

// Kernel returns a basis of the vectors with so many coordinates on which the subspace vanishes. Each ends with 1 at an index that no other has.
func (e *Echelon) Kernel(size int) (kernel []Vector) {
	k, columns := e.sum.k, make([]Vector, size)
	for _, row := range e.Basis() {
		for _, entry := range row[1:] {
			columns[entry.Index] = append(columns[entry.Index], Entry{row[0].Index, k.Neg(entry.Value)})
		}
	}
	for i, column := range columns {
		if e.rows[i] == nil {
			kernel = append(kernel, append(column, Entry{i, k.Int(1)}))
		}
	}
	return kernel
}
