package regular

import (
	"fmt"
	"iter"
	"slices"

	"github.com/lpgb/lpgb/engine/internal/coef"
	"github.com/lpgb/lpgb/engine/internal/linear"
	"github.com/lpgb/lpgb/free"
	"github.com/lpgb/lpgb/internal/list"
	"github.com/lpgb/lpgb/internal/par"
)

// Radical returns the reduced basis of the Jacobson radical. Nilpotent says that the letters are known to generate a nilpotent ideal.
func (t *Table) Radical(pool *par.Pool, nilpotent bool) ([]linear.Vector, error) {
	n, p := len(t.Words), t.K.Characteristic()
	if nilpotent {
		return t.augmentation(pool, t.point(coef.Value{})), nil
	} else if p == 0 || p > uint64(n) {
		return linear.Kernel(pool, t.K, t.TraceForm(pool), n), nil
	}
	// Admissible ideals and p-groups have a far cheaper proof.
	_, parametric := t.K.(*coef.Watched)
	for c := int64(0); c <= 1 && !parametric; c++ {
		point := t.point(t.K.Int(c))
		if _, nilpotent := t.Layers(pool, t.generatorsAt(point)); nilpotent {
			return t.augmentation(pool, point), nil
		}
	}
	return t.modularRadical(pool)
}

// point sends each loop to c, and each other letter to 0.
func (t *Table) point(c coef.Value) []coef.Value {
	return list.Map(t.Arrows[:t.Ring.Letters()], func(a free.Arrow) coef.Value {
		if a.From != a.To {
			return coef.Value{}
		}
		return c
	})
}

// generatorsAt returns x - c·e for each letter x, with its value c and its vertex e. They generate the same ideal on the left as on both sides.
func (t *Table) generatorsAt(point []coef.Value) (generators []linear.Vector) {
	sum := linear.NewSum(t.K)
	for _, e := range t.emptyPaths() {
		for x, c := range point {
			if t.Arrows[x].To == t.Ends[Left][e] {
				sum.AddMul(t.K.Int(1), t.Times[Left][x][e])
				sum.Add(e, t.K.Neg(c))
				generators = append(generators, sum.Take())
			}
		}
	}
	return generators
}

func (t *Table) emptyPaths() []int {
	return slices.DeleteFunc(list.UpTo(len(t.Words)), func(i int) bool { return !t.Empty(i) })
}

// augmentation returns the reduced basis of the ideal of generatorsAt, if that has no empty path.
func (t *Table) augmentation(pool *par.Pool, point []coef.Value) []linear.Vector {
	values, byVertex := make([]coef.Value, len(t.Words)), make([]linear.Vector, len(t.Arrows)+1)
	for _, i := range t.ByLength {
		if values[i] = t.K.Int(1); !t.Empty(i) {
			values[i] = t.K.Mul(values[t.Shorter[Left][i]], point[t.Outer(i, Left)])
		}
	}
	for i, c := range values {
		if !t.K.IsZero(c) {
			byVertex[t.Ends[Left][i]] = append(byVertex[t.Ends[Left][i]], linear.Entry{Index: i, Value: c})
		}
	}
	return linear.Kernel(pool, t.K, byVertex, len(t.Words))
}

// dual returns the matrices by which a letter x sends a linear form f to a ↦ f(x·a).
func (t *Table) dual() [][]linear.Vector {
	return list.Map(t.Times[Left], func(rows []linear.Vector) []linear.Vector { return linear.Transpose(rows, len(t.Words)) })
}

// TraceForm returns the matrix of the traces of the products of two words.
// By Dickson's theorem its kernel is the radical, unless the characteristic is at most the dimension.
func (t *Table) TraceForm(pool *par.Pool) []linear.Vector {
	t.Tell(fmt.Sprintf("trace form of %d words", len(t.Words)))
	// The trace of a is the sum of the coefficients of w in w·a. Horner's scheme on the tree of suffixes takes one product for each word.
	dual, sum, one := t.dual(), linear.NewSum(t.K), t.K.Int(1)
	longer := make([][]linear.Vector, len(t.Words)+1) // the last is for the empty paths
	total := func(i int) linear.Vector {
		for _, v := range longer[i] {
			sum.AddMul(one, v)
		}
		longer[i] = nil
		sum.Charge(pool)
		return sum.Take()
	}
	for _, i := range slices.Backward(t.ByLength) {
		if pool.Stopped() {
			return nil
		}
		sum.Add(i, one)
		form, parent := total(i), len(t.Words)
		if !t.Empty(i) {
			form, parent = sum.Apply(form, dual[t.Outer(i, Left)]), t.Shorter[Left][i]
		}
		longer[parent] = append(longer[parent], form)
	}
	return t.All(t.Orbit(pool, total(len(t.Words)), Right, dual))
}

// Layers returns the dimensions of I^i/I^(i+1) from i = 0, for an ideal I that some elements generate on the left, and whether it is nilpotent.
func (t *Table) Layers(pool *par.Pool, elements []linear.Vector) (layers []int, nilpotent bool) {
	// Short words tend to generate the long ones.
	elements = slices.DeleteFunc(slices.Clone(elements), func(v linear.Vector) bool { return len(v) == 0 })
	slices.SortStableFunc(elements, func(u, v linear.Vector) int {
		return t.Words[u[len(u)-1].Index].Len() - t.Words[v[len(v)-1].Index].Len()
	})
	first, dimension := t.spin(pool, slices.Values(elements))
	sum := linear.NewSum(t.K)
	for generators, previous := first, len(t.Words); previous > dimension && !pool.Stopped(); {
		layers, previous = append(layers, previous-dimension), dimension
		t.Tell(fmt.Sprintf("power %d of an ideal, of dimension %d", len(layers), dimension))
		factors := generators
		generators, dimension = t.spin(pool, func(yield func(linear.Vector) bool) {
			for _, s := range factors {
				times := t.Orbit(pool, s, Left, t.Times[Left])
				for _, g := range first {
					for _, e := range g {
						sum.AddMul(e.Value, times(e.Index))
					}
					if sum.Charge(pool); !yield(sum.Take()) {
						return
					}
				}
			}
		})
	}
	return layers, dimension == 0
}

// spin returns the dimension of the left ideal of some elements, and those that are not in the ideal of the ones before.
func (t *Table) spin(pool *par.Pool, elements iter.Seq[linear.Vector]) (generators []linear.Vector, dimension int) {
	span, sum := linear.NewEchelon(pool, t.K), linear.NewSum(t.K)
	for g := range elements {
		if pool.Stopped() {
			break
		} else if span.Add(g) == nil {
			continue
		}
		generators = append(generators, g)
		for queue := []linear.Vector{g}; len(queue) > 0 && span.Rank() < len(t.Words); queue = queue[1:] {
			for _, matrix := range t.Times[Left] {
				if v := sum.Apply(queue[0], matrix); span.Add(v) != nil {
					queue = append(queue, v)
				}
			}
			sum.Charge(pool)
		}
	}
	return generators, span.Rank()
}
