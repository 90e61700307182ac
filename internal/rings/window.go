package rings

import (
	"cmp"
	"context"
	"fmt"
	"iter"
	"slices"

	"github.com/lpgb/lpgb/internal/list"
	"github.com/lpgb/lpgb/internal/mono"
	"github.com/lpgb/lpgb/internal/polys"
	"github.com/lpgb/lpgb/letterplace"
)

// maxWindow bounds the variables of a window, and maxCopies the images of leading monomials in it.
const maxWindow, maxCopies = 4096, 1 << 20

// Window is NormalVariables for the variables of weight at most width, with no index below least.
// It takes the leading monomial of each image of an element that lies wholly among them. For a basis these give
// the part of the ideal in the window, if no term has a greater weight than its leading one.
func Window[E any](ctx context.Context, r *letterplace.Ring[E], basis []letterplace.Poly[E], least, width int) (*Staircase, error) {
	l := Layout(r)
	if least < 0 || width > l.Limit() {
		return nil, l.ErrLimit()
	}
	var leads []letterplace.Monomial
	variables := map[uint64]bool{}
	for name, arity := range l.Arity {
		for indices := range tuples(arity, least, width, !l.Increasing) {
			if variables[l.Key(name, indices)] = true; len(variables) > maxWindow {
				return nil, fmt.Errorf("the variables up to %d pass the limit of %d", width, maxWindow)
			}
		}
	}
	for _, f := range basis {
		lead, support := f.Lead().Monomial, Support(l, f)
		_, weight := polys.Span(f, l.Weight)
		// Under Inc(N) an image is given by how much it widens the gap below each index.
		maps := r.Config().Shifts
		if l.Increasing {
			maps = len(support)
		}
		for by := range tuples(maps, 0, width-max(weight, 0), true) {
			var image letterplace.Monomial
			if l.Increasing {
				image = l.Reindex(lead, func(i int) int { return i + list.Sum(by[:slices.Index(support, i)+1]) })
			} else {
				image = mono.Shift(lead, l.Place(by))
			}
			if leads = append(leads, image); len(leads) > maxCopies || ctx.Err() != nil {
				return nil, cmp.Or(context.Cause(ctx), fmt.Errorf("the leading monomials up to %d pass the limit of %d", width, maxCopies))
			}
			if lead.Degree() == 1 {
				delete(variables, mono.Powers(image)[0].Var)
			}
		}
	}
	return newStaircase(ctx, l, variables, slices.DeleteFunc(leads, func(m letterplace.Monomial) bool { return !within(variables, m) }))
}

// tuples yields the lists of n numbers from least to most or, if summed, those whose sum is at most that. It reuses the list.
func tuples(n, least, most int, summed bool) iter.Seq[[]int] {
	return func(yield func([]int) bool) {
		t := slices.Repeat([]int{least}, n)
		over := func(j int) bool { return t[j] > most || summed && list.Sum(t) > most }
		for more := most >= 0 && (n == 0 || !over(0)); more && yield(t); {
			more = false
			for j := 0; j < n && !more; j++ {
				if t[j]++; over(j) {
					t[j] = least
				} else {
					more = true
				}
			}
		}
	}
}
