package linear

import (
	"slices"
	"sync/atomic"

	"github.com/lpgb/lpgb/engine/internal/coef"
	"github.com/lpgb/lpgb/internal/list"
	"github.com/lpgb/lpgb/internal/par"
)

// Transpose returns the columns of a matrix that has so many.
func Transpose(rows []Vector, size int) []Vector {
	columns := make([]Vector, size)
	for i, row := range rows {
		for _, e := range row {
			columns[e.Index] = append(columns[e.Index], Entry{i, e.Value})
		}
	}
	return columns
}

// Map returns the images of some vectors in another field.
func Map(vs []Vector, image func(coef.Value) coef.Value) []Vector {
	return list.Map(vs, func(v Vector) Vector {
		mapped := make(Vector, 0, len(v))
		for _, e := range v {
			if e.Value = image(e.Value); e.Value != (coef.Value{}) {
				mapped = append(mapped, e)
			}
		}
		return mapped
	})
}

// A block is a connected part of a matrix. A matrix that respects a grading has a block for each degree, or more.
type block struct {
	columns []int
	rows    []Vector
}

// blocks also returns the place of each column in its block.
func blocks(rows []Vector, size int) (all []*block, place []int) {
	parent := list.UpTo(size)
	root := func(i int) int {
		for ; parent[i] != i; i = parent[i] {
			parent[i] = parent[parent[i]]
		}
		return i
	}
	for _, row := range rows {
		for _, e := range row {
			parent[root(e.Index)] = root(row[0].Index)
		}
	}
	of, place := make([]*block, size), make([]int, size)
	for i := range size {
		b := &of[root(i)]
		if *b == nil {
			*b = new(block)
			all = append(all, *b)
		}
		place[i], (*b).columns = len((*b).columns), append((*b).columns, i)
	}
	for _, row := range rows {
		if len(row) > 0 {
			b := of[root(row[0].Index)]
			b.rows = append(b.rows, row)
		}
	}
	return all, place
}

// minor is a field that multiplies up all that it inverts. For the pivots of an echelon form that is a largest minor.
type minor struct {
	coef.Field
	product coef.Value
}

func (m *minor) Inv(a coef.Value) coef.Value {
	m.product = m.Mul(m.product, a)
	return m.Field.Inv(a)
}

// eliminate hands the echelon form of each block to use, on any thread.
// With parameters it notes only a largest minor of each, in which most factors of the pivots cancel.
func eliminate(pool *par.Pool, k coef.Field, rows []Vector, size int, use func(columns []int, e *Echelon)) {
	all, place := blocks(rows, size)
	pool.For(len(all), 1, func(_, i int) {
		b, inner := all[i], k
		if watched, ok := k.(*coef.Watched); ok {
			m := &minor{watched.Parametric, k.Int(1)}
			inner = m
			defer func() { watched.Note(m.product) }()
		}
		for j, row := range b.rows {
			b.rows[j] = list.Map(row, func(entry Entry) Entry { return Entry{place[entry.Index], entry.Value} })
		}
		e := NewEchelon(pool, inner)
		e.AddAll(b.rows, len(b.columns))
		use(b.columns, e)
	})
}

// Rank returns that of a matrix with so many columns. With parameters the pool must have one thread.
func Rank(pool *par.Pool, k coef.Field, rows []Vector, size int) int {
	var rank atomic.Int64
	eliminate(pool, k, rows, size, func(_ []int, e *Echelon) { rank.Add(int64(e.rank)) })
	return int(rank.Load())
}

// Kernel is [Echelon.Kernel] for a matrix, ascending by the last index. It is exact, though over Q it is found modulo primes.
func Kernel(pool *par.Pool, k coef.Field, rows []Vector, size int) []Vector {
	if k == (coef.Rationals{}) {
		if kernel, ok := liftedKernel(pool, rows, size); ok {
			return kernel
		}
	}
	byLast := make([]Vector, size)
	eliminate(pool, k, rows, size, func(columns []int, e *Echelon) {
		if e.rank == len(columns) {
			return
		}
		for _, v := range e.Kernel(len(columns)) {
			for i := range v {
				v[i].Index = columns[v[i].Index]
			}
			byLast[v[len(v)-1].Index] = v
		}
	})
	return slices.DeleteFunc(byLast, func(v Vector) bool { return v == nil })
}
