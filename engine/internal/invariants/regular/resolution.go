package regular

import (
	"fmt"
	"slices"

	"github.com/lpgb/lpgb/engine/internal/coef"
	"github.com/lpgb/lpgb/engine/internal/linear"
	"github.com/lpgb/lpgb/internal/list"
	"github.com/lpgb/lpgb/internal/par"
)

// A Module has finite dimension, and a basis of vectors that each belong to one vertex.
type Module struct {
	Side int
	// Times has the matrix of each letter, and of each vertex.
	Times    [][]linear.Vector
	Vertices []int
}

// Top returns A/J as a right module, or false unless it has only the ground field at each vertex. Each letter then acts by a scalar.
func (t *Table) Top(pool *par.Pool, radical []linear.Vector) (top Module, basic bool) {
	empty, span := t.emptyPaths(), linear.NewEchelon(pool, t.K)
	if len(radical)+len(empty) != len(t.Words) {
		return top, false
	}
	for _, v := range radical {
		span.Add(v)
	}
	top = Module{Side: Right, Vertices: list.Map(empty, func(e int) int { return t.Ends[Left][e] })}
	for _, products := range t.Times[Right] {
		rows := make([]linear.Vector, len(empty))
		for i, e := range empty {
			if x, unit := span.Reduce(products[e]), span.Reduce(linear.Vector{{Index: e, Value: t.K.Int(1)}}); len(x) > 0 && !pool.Stopped() {
				rows[i] = linear.Vector{{Index: i, Value: t.K.Mul(x[0].Value, t.K.Inv(unit[0].Value))}}
			}
		}
		top.Times = append(top.Times, rows)
	}
	return top, true
}

// MostColumns bounds the dimension of a term of a resolution.
const MostColumns = 1 << 22

// Resolve returns the ranks of the terms of the minimal resolution of m, up to a length. If the resolution ends, so does the list, with a 0 that may
// lie one past the length. It is cut short after a term that passes MostColumns. Top has the matrices of [Table.Top].
func (t *Table) Resolve(pool *par.Pool, m Module, top [][]linear.Vector, length int) (ranks []int) {
	// The submodule of m that is to be covered has this basis.
	basis := list.Map(list.UpTo(len(m.Vertices)), func(i int) linear.Vector { return linear.Vector{{Index: i, Value: t.K.Int(1)}} })
	for !pool.Stopped() {
		t.Tell(fmt.Sprintf("term %d of the resolution, covering dimension %d", len(ranks), len(basis)))
		generators := t.generators(pool, m, basis, top)
		if pool.Stopped() {
			break
		} else if ranks = append(ranks, len(generators)); len(generators) == 0 {
			break
		}
		vertices, size := list.Map(generators, func(g linear.Vector) int { return m.Vertices[g[0].Index] }), 0
		paths := t.pathsFrom(m.Side)
		for _, v := range vertices {
			size += len(paths[v])
		}
		if size == len(basis) {
			return append(ranks, 0)
		} else if len(ranks) > length || size > MostColumns {
			break
		}
		var images []linear.Vector
		for i, g := range generators {
			images = append(images, list.Map(paths[vertices[i]], t.Orbit(pool, g, m.Side, m.Times))...)
		}
		basis = linear.Kernel(pool, t.K, linear.Transpose(images, len(m.Vertices)), size)
		m = t.projective(pool, m.Side, vertices, paths)
	}
	return ranks
}

// pathsFrom lists the words by the vertex at which they meet a generator of a module.
func (t *Table) pathsFrom(side int) map[int][]int {
	paths := map[int][]int{}
	for i, v := range t.Ends[1-side] {
		paths[v] = append(paths[v], i)
	}
	return paths
}

// generators returns vectors of a basis of M that are a basis of M/MJ.
func (t *Table) generators(pool *par.Pool, m Module, basis []linear.Vector, top [][]linear.Vector) []linear.Vector {
	span, sum := linear.NewEchelon(pool, t.K), linear.NewSum(t.K)
	for x, arrow := range t.Arrows[:t.Ring.Letters()] {
		var scalar coef.Value
		for _, row := range top[x] {
			if len(row) > 0 {
				scalar = t.K.Neg(row[0].Value)
			}
		}
		for i := 0; i < len(basis) && !pool.Stopped(); i++ {
			if m.Vertices[basis[i][0].Index] == arrow.From && !t.K.IsZero(scalar) {
				sum.AddMul(scalar, basis[i])
			}
			span.Add(sum.Apply(basis[i], m.Times[x]))
		}
	}
	return slices.DeleteFunc(slices.Clone(basis), func(v linear.Vector) bool { return span.Add(v) == nil })
}

// projective returns the sum of the projective modules of some vertices.
func (t *Table) projective(pool *par.Pool, side int, vertices []int, paths map[int][]int) Module {
	m, place := Module{Side: side, Times: make([][]linear.Vector, len(t.Arrows))}, make([]int, len(t.Words))
	for _, words := range paths {
		for i, w := range words {
			place[w] = i
		}
	}
	for i := 0; i < len(vertices) && !pool.Stopped(); i++ {
		offset := len(m.Vertices)
		move := func(e linear.Entry) linear.Entry { return linear.Entry{Index: offset + place[e.Index], Value: e.Value} }
		for _, w := range paths[vertices[i]] {
			m.Vertices = append(m.Vertices, t.Ends[side][w])
			for x, products := range t.Times[side] {
				m.Times[x] = append(m.Times[x], list.Map(products[w], move))
			}
		}
	}
	return m
}
