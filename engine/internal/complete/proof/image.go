package proof

import (
	"iter"
	"slices"

	"github.com/lpgb/lpgb/engine/internal/coef"
	"github.com/lpgb/lpgb/engine/internal/complete/loop"
	"github.com/lpgb/lpgb/engine/internal/complete/run"
	"github.com/lpgb/lpgb/engine/internal/images"
	"github.com/lpgb/lpgb/engine/internal/images/lift"
	"github.com/lpgb/lpgb/free"
	"github.com/lpgb/lpgb/internal/must"
	"github.com/lpgb/lpgb/internal/par"
)

// An image is a completion modulo a prime, which goes only as far as it is asked. It gets nothing from the search.
type image struct {
	ring   *coef.Ring
	next   func() (state, bool)
	stop   func() // must be called in the end
	degree int
	found  map[free.Word]bool // the leading words so far
}

// newImage begins that of the elements and the relations of a state, modulo a prime that divides none of their denominators.
func newImage(pool *par.Pool, r *coef.Ring, from state, bound int, chance *coef.Chance) *image {
	m := &image{ring: r, degree: -1, found: map[free.Word]bool{}}
	// A relation above the bound need not be homogeneous, and could fall below it modulo the prime.
	relations, _ := splitAt(r, from.Waiting, bound)
	primes := lift.NewSource(1, chance).Small
	m.next, m.stop = iter.Pull(func(yield func(state) bool) {
		for i := 0; !pool.Stopped(); i++ {
			k := primes.At(i)
			all, ok := images.Map(pool, slices.Concat(from.Basis, relations), lift.Modulo(k))
			if !ok {
				continue
			}
			ctl := run.Quiet[free.Word](pool, bound, chance)
			ctl.Known, ctl.Resolved, ctl.Reached = all[:len(from.Basis)], from.Degree, yield
			overK := must.Get(free.New[coef.Value](coef.Residues{Prime: k}, r.Config()))
			if last, err := loop.Complete(ctl, overK, all[len(from.Basis):], loop.Options{}); err == nil {
				yield(last)
			}
			return
		}
	})
	return m
}

// leads reports whether the leading word of each element over Q leads one modulo the prime too.
func (m *image) leads(elements []coef.Poly) bool {
	for _, g := range elements {
		w := coef.LeadingWord(g)
		for m.degree < m.ring.WordDegree(w) {
			s, ok := m.next()
			if !ok {
				return false
			}
			for _, h := range s.Basis {
				if lead := coef.LeadingWord(h); m.ring.WordDegree(lead) > m.degree {
					m.found[lead] = true
				}
			}
			m.degree = s.Degree
		}
		if !m.found[w] {
			return false
		}
	}
	return true
}
