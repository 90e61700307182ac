package meataxe

import (
	"fmt"
	"slices"

	"github.com/lpgb/lpgb/engine/internal/linear"
	"github.com/lpgb/lpgb/internal/list"
)

// A condensed algebra is the basic algebra, as the sum of the spaces e_i·A·e_j. They are the maps between the projective covers,
// so the idempotents need not be orthogonal. Its radical J is all of that, but for the scalars in each e_i·A·e_i.
type condensed struct {
	*search
	// basis is that of J, ascending by the leading word. Each element lies in one of those spaces.
	basis []element
	// arrows are those of its elements that are a basis of J/J².
	arrows []arrow
}

type element struct {
	from, to int
	vector   linear.Vector
}

// lead returns the last word of e. That has the coefficient 1, and is in no other element with the same ends.
func (e element) lead() int { return e.vector[len(e.vector)-1].Index }

// An arrow has its place in the basis of J, and the matrix by which it multiplies that on the right.
type arrow struct {
	index int
	times matrix
}

// condense needs each simple module to be split, or else isolated.
func (s *search) condense() *condensed {
	b := &condensed{search: s}
	linked := slices.DeleteFunc(list.UpTo(len(s.simples)), func(i int) bool { return s.simples[i].isolated() })
	for _, i := range linked {
		s.t.Tell(fmt.Sprintf("row %d of the Cartan matrix", i+1))
		isPivot := make([]bool, len(s.t.Words))
		for _, pivot := range pivots(s.simples[i].right.basis) {
			isPivot[pivot] = true
		}
		for _, j := range linked {
			// Subspaces that meet have a pivot in common.
			if !s.pool.Stopped() && slices.ContainsFunc(s.simples[j].left.basis, func(v linear.Vector) bool { return isPivot[v[0].Index] }) {
				b.basis = append(b.basis, s.radicalBetween(i, j)...)
			}
		}
	}
	slices.SortStableFunc(b.basis, func(e, f element) int { return e.lead() - f.lead() })
	b.findArrows()
	return b
}

// radicalBetween returns the reduced basis of e_i·J·e_j. The space e_i·A·e_j is where e_i·A meets A·e_j, which takes no product.
func (s *search) radicalBetween(i, j int) []element {
	from, modulo, span := s.simples[i], linear.NewDependence(s.pool, s.K), linear.NewEchelon(s.pool, s.K)
	var kept []linear.Vector
	for _, v := range s.simples[j].left.basis {
		relation := modulo.Add(from.right.Reduce(v))
		if relation == nil {
			kept = append(kept, v)
			continue
		}
		if v = s.apply(relation, append(kept, v)); i == j {
			v = s.addMul(v, s.K.Neg(s.scalarOn(from, v)), from.idempotent)
		}
		span.Add(s.mirrored(v))
	}
	return list.Map(span.Basis(), func(v linear.Vector) element { return element{i, j, s.mirrored(v)} })
}

// mirrored reverses the order of the words, so that an echelon form has its pivots at the greatest ones. Its first elements are then short.
func (s *search) mirrored(v linear.Vector) linear.Vector {
	v = list.Map(v, func(e linear.Entry) linear.Entry {
		return linear.Entry{Index: len(s.t.Words) - 1 - e.Index, Value: e.Value}
	})
	slices.Reverse(v)
	return v
}

// findArrows takes elements until they generate J as a left ideal. Their products with J then span J².
func (b *condensed) findArrows() {
	place := make(map[[3]int]int, len(b.basis))
	for i, e := range b.basis {
		place[[3]int{e.from, e.to, e.lead()}] = i
	}
	ideal, square := linear.NewEchelon(b.pool, b.K), linear.NewEchelon(b.pool, b.K)
	shorten := make([]func(linear.Vector) linear.Vector, len(b.simples))
	for i, g := range b.basis {
		if ideal.Add(b.unit(i)) == nil {
			continue
		}
		b.t.Tell(fmt.Sprintf("the quiver, %d of %d dimensions", ideal.Rank(), len(b.basis)))
		if shorten[g.from] == nil {
			shorten[g.from] = b.shortening(b.simples[g.from])
		}
		times, rows := b.times(shorten[g.from](g.vector)), make(matrix, len(b.basis))
		for j, e := range b.basis {
			if e.to != g.from {
				continue
			}
			for _, term := range b.combine(e.vector, times) {
				if index, leads := place[[3]int{e.from, g.to, term.Index}]; leads {
					rows[j] = append(rows[j], linear.Entry{Index: index, Value: term.Value})
				}
			}
			if square.Add(rows[j]) != nil {
				ideal.Add(rows[j])
			}
		}
		b.arrows = append(b.arrows, arrow{i, rows})
	}
	b.arrows = slices.DeleteFunc(b.arrows, func(x arrow) bool { return square.Add(b.unit(x.index)) == nil })
}

// nilpotent reports whether the paths span J, and all long ones are 0. Then each e_i·A·e_i is local, and so e_i·A is indecomposable.
func (b *condensed) nilpotent() bool {
	all, paths := linear.NewEchelon(b.pool, b.K), list.Map(b.arrows, func(x arrow) linear.Vector { return b.unit(x.index) })
	for length := 1; len(paths) > 0 && length <= len(b.basis); length++ {
		span := linear.NewEchelon(b.pool, b.K)
		var longer []linear.Vector
		for _, v := range paths {
			all.Add(v)
			for _, x := range b.arrows {
				if product := span.Add(b.apply(v, x.times)); product != nil {
					longer = append(longer, product)
				}
			}
		}
		paths = longer
	}
	return len(paths) == 0 && all.Rank() == len(b.basis)
}
