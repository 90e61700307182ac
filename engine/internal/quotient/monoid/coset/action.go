package coset

import (
	"github.com/lpgb/lpgb/engine/internal/coef"
	"github.com/lpgb/lpgb/engine/internal/linear"
	"github.com/lpgb/lpgb/free"
	"github.com/lpgb/lpgb/internal/par"
)

// An Action is that of a group on the cosets of a subgroup of finite index.
type Action struct {
	columns
	relators []relator
	entries  []int32 // by coset and column
}

// Index returns the number of cosets.
func (a *Action) Index() int { return len(a.entries) / len(a.inverse) }

// Walk follows a word from a coset. It calls visit for each edge, and returns the coset at the end.
func (a *Action) Walk(coset int, w free.Word, visit func(edge int)) int {
	for i := range w.Len() {
		edge := coset*len(a.inverse) + int(a.of[w.At(i)])
		visit(edge)
		coset = int(a.entries[edge])
	}
	return coset
}

// Characters returns a basis of the homomorphisms from the subgroup to the additive group of k, which must not have characteristic 2. Each is a
// value for every edge, to be summed along a loop. By Reidemeister and Schreier the values must be 0 on a spanning tree, and add up to 0 round each relator.
func (a *Action) Characters(pool *par.Pool, k coef.Field) []linear.Vector {
	width, one := len(a.inverse), k.Int(1)
	equations, row := linear.NewEchelon(pool, k), linear.NewSum(k)
	reached := 1
	for edge, to := range a.entries {
		if int(to) == reached { // the cosets are numbered as they were found
			reached++
			equations.Add(linear.Vector{{Index: edge, Value: one}})
		}
		if back := int(to)*width + int(a.inverse[edge%width]); back <= edge {
			row.Add(edge, one)
			row.Add(back, one)
			equations.Add(row.Take())
		}
	}
	for _, r := range a.relators {
		for coset := 0; coset < a.Index() && equations.Rank() < len(a.entries) && !pool.Stopped(); coset++ {
			at := coset
			for _, x := range r.forward {
				row.Add(at*width+int(x), one)
				at = int(a.entries[at*width+int(x)])
			}
			equations.Add(row.Take())
		}
	}
	if kernel := equations.Kernel(len(a.entries)); !pool.Stopped() {
		return kernel
	}
	return nil
}
