package tables

import (
	"math/bits"

	"github.com/lpgb/lpgb/engine/internal/coef"
	"github.com/lpgb/lpgb/engine/internal/linear/f4/packed"
	"github.com/lpgb/lpgb/field"
	"github.com/lpgb/lpgb/internal/memory"
	"github.com/lpgb/lpgb/internal/nat"
)

// A row is a sparse combination of nodes, in no particular order.
type row[C any] struct {
	cols  []node
	coefs []C
}

func (r row[C]) clone() row[C] { return row[C]{memory.Clone(r.cols), memory.Clone(r.coefs)} }

// A sum accumulates rows in a hash table. Unlike an array by node it stays in the cache, and a
// thread needs little memory of its own.
type sum[C any] struct {
	cells   []summand[C]
	touched []uint32 // the cells in use
	direct  bool     // there is a cell for each node, and so no hashing
	work    int      // not yet charged to the pool
}

type summand[C any] struct {
	value C
	col   node // 0 in an empty cell
}

// probe returns the cell of col, or the empty one where it belongs.
func probe[C any](cells []summand[C], col node) uint32 {
	mask := uint32(len(cells) - 1)
	for at := uint32(uint64(col)*0x9E3779B97F4A7C15>>32) & mask; ; at = (at + 1) & mask {
		if held := cells[at].col; uint64(held)*uint64(held^col) == 0 {
			return at
		}
	}
}

// span prepares an empty sum for so many nodes. While they are few, the cell of a node is at its number.
func (s *sum[C]) span(nodes int) {
	const few = 1 << 17
	switch {
	case nodes > few && s.direct:
		*s = sum[C]{work: s.work}
	case nodes <= few && (!s.direct || len(s.cells) < nodes):
		*s = sum[C]{cells: make([]summand[C], nodes), touched: make([]uint32, 0, nodes+1), direct: true, work: s.work}
	}
}

// find returns the cell of col, or the empty one where it belongs.
func (s *sum[C]) find(col node) uint32 {
	if s.direct {
		return col
	}
	return probe(s.cells, col)
}

// reserve makes room for n more columns. While the table is small, it has so many cells for each.
func (s *sum[C]) reserve(n, sparsity int) {
	if len(s.touched)+n >= cap(s.touched) && !s.direct {
		s.grow(len(s.touched)+n, sparsity)
	}
}

func (s *sum[C]) grow(n, sparsity int) {
	old, most := s.cells, 1<<bits.Len(uint(n|63))
	s.cells = memory.Dense[summand[C]](max(2*most, min(sparsity*most, 1<<17)))
	s.touched = append(make([]uint32, 0, most), s.touched...)
	for i, from := range s.touched {
		s.touched[i] = probe(s.cells, old[from].col)
		s.cells[s.touched[i]] = old[from]
	}
}

// arithmetic is a field with its two inner loops, so that dispatch is by the row.
type arithmetic[C any] struct {
	field.Field[C]
	codec  coef.Codec[C]
	one    C
	swells bool // coefficients can grow
	// addMul adds c times the row.
	addMul func(s *sum[C], c C, cols []node, coefs []C)
	// drain moves the sum to dst, which has room for all its cells, and returns how many are not zero.
	drain func(s *sum[C], dst row[C]) int
}

func exactArithmetic(k coef.Field) arithmetic[coef.Value] {
	_, functions := k.(field.Parametric[coef.Value])
	return arithmetic[coef.Value]{
		Field:  k,
		codec:  coef.CodecOf[coef.Value](),
		one:    k.Int(1),
		swells: functions || k.Characteristic() == 0,
		addMul: func(s *sum[coef.Value], c coef.Value, cols []node, coefs []coef.Value) {
			s.reserve(len(cols), 2) // a failed probe is nothing beside a product
			for i, col := range cols {
				size := max(k.Size(c), k.Size(coefs[i])) - 1
				s.work += 3 + 600*size*size // a gcd is quadratic
				at, product := s.find(col), k.Mul(c, coefs[i])
				if cell := &s.cells[at]; cell.col == 0 {
					*cell, s.touched = summand[coef.Value]{product, col}, append(s.touched, at)
				} else {
					cell.value = k.Add(cell.value, product)
				}
			}
		},
		drain: func(s *sum[coef.Value], dst row[coef.Value]) (n int) {
			for _, at := range s.touched {
				if cell := s.cells[at]; !k.IsZero(cell.value) {
					dst.cols[n], dst.coefs[n] = cell.col, cell.value
					n++
				}
				s.cells[at] = summand[coef.Value]{}
			}
			s.touched = s.touched[:0]
			return n
		},
	}
}

func primeArithmetic(k field.Prime) arithmetic[field.Residue] {
	p := k.Characteristic()
	return arithmetic[field.Residue]{
		Field: k,
		codec: coef.CodecOf[field.Residue](),
		one:   1,
		addMul: func(s *sum[field.Residue], c field.Residue, cols []node, coefs []field.Residue) {
			addMulPrime(s, cols, coefs, uint64(c), p)
		},
		drain: drainPrime,
	}
}

func addMulPrime(s *sum[field.Residue], cols []node, coefs []field.Residue, c, p uint64) {
	s.reserve(len(cols), 8)
	s.work += len(cols)
	factor := nat.NewMultiplier(c, p)
	cells, n, touched := s.cells, len(s.touched), s.touched[:cap(s.touched)]
	coefs = coefs[:len(cols)]
	direct := s.direct
	for i, col := range cols {
		at := col
		if !direct {
			at = probe(cells, col)
		}
		cell := &cells[at]
		touched[n] = at
		n += int((uint64(cell.col) - 1) >> 63)
		product := factor.Times(uint64(coefs[i]), p)
		cell.value, cell.col = field.Residue(nat.Reduce(product+uint64(cell.value), p)), col
	}
	s.touched = s.touched[:n]
}

func drainPrime(s *sum[field.Residue], dst row[field.Residue]) (n int) {
	cells, cols, coefs := s.cells, dst.cols, dst.coefs[:len(dst.cols)]
	for _, at := range s.touched {
		cell := &cells[at]
		cols[n], coefs[n] = cell.col, cell.value
		n += packed.NonZero(uint64(cell.value))
		*cell = summand[field.Residue]{}
	}
	s.touched = s.touched[:0]
	return n
}
