package engine

import (
	"github.com/lpgb/lpgb/engine/internal/coef"
	"github.com/lpgb/lpgb/engine/internal/complete"
	"github.com/lpgb/lpgb/engine/internal/invariants/resolution"
	"github.com/lpgb/lpgb/engine/internal/quotient/monoid"
	"github.com/lpgb/lpgb/field/poly"
	"github.com/lpgb/lpgb/free"
	"github.com/lpgb/lpgb/internal/list"
	"github.com/lpgb/lpgb/internal/polys"
	"github.com/lpgb/lpgb/internal/rings"
)

// presentation splits a result into its algebra and a right module. A left one is mirrored.
func presentation(result *wordResult) (a resolution.Algebra, m resolution.Module) {
	r, side, basis := result.Free, result.Side, result.Basis
	c, vertices := r.Config(), complete.Idempotents{Ring: r}
	a = resolution.Algebra{Ring: r, Compare: r.Compare, Vertices: max(len(c.Quiver.Vertices), 1)}
	turn := func(w free.Word) free.Word { return w }
	left := side == free.Left || c.Module.Side == free.Left
	if left {
		turn, a.Compare = monoid.Mirror, func(u, v free.Word) int { return r.Compare(monoid.Mirror(u), monoid.Mirror(v)) }
	}
	leading, generators := vertices.Leading(basis), map[free.Letter]int{}
	trivial := side == free.TwoSided && len(basis) > 0 && coef.LeadingWord(basis[0]).Len() == 0
	for x := range free.Letter(r.Plain().Letters()) {
		arrow, lost := r.Arrow(x), len(c.Quiver.Vertices) > 0 && vertices.Lost(x, leading)
		if left {
			arrow.From, arrow.To = arrow.To, arrow.From
		}
		switch {
		case !arrow.Vertex && !arrow.Generator:
			a.Arrows, a.Weights = append(a.Arrows, arrow), append(a.Weights, r.Weight(x))
			if lost {
				a.Basis = append(a.Basis, complete.Detached(r.Word(x)))
			}
		case arrow.Generator && arrow.To >= 0 && !lost && !trivial:
			generators[x], m.Degrees, m.Vertices = len(m.Degrees), append(m.Degrees, r.Weight(x)-1), append(m.Vertices, arrow.To)
		}
	}
	for _, f := range basis {
		switch w := coef.LeadingWord(f); {
		case side != free.TwoSided || rings.InModule(r, w):
			m.Relations = append(m.Relations, list.Map(poly.Raw(f), func(t coef.Term) resolution.Term {
				w := turn(t.Monomial)
				if side != free.TwoSided {
					return resolution.Term{Word: w, Coef: t.Coef}
				}
				return resolution.Term{Generator: generators[w.At(0)], Word: w.Slice(1, w.Len()), Coef: t.Coef}
			}))
		case !trivial && !vertices.IsVertex(w.At(0)):
			a.Basis = append(a.Basis, polys.Map(f, turn))
		}
	}
	switch {
	case side != free.TwoSided:
		m.Degrees, m.Vertices = []int{0}, []int{0}
	case len(c.Module.Generators) == 0 && !trivial:
		m = simples(a, func(vertex int) bool { return len(c.Quiver.Vertices) > 0 && leading[vertices.Vertex(vertex)] })
	}
	return a, m
}

// simples presents the sum of the simple modules at the vertices that are not in the ideal.
func simples(a resolution.Algebra, lost func(vertex int) bool) (m resolution.Module) {
	generators, leading := make([]int, a.Vertices), complete.Idempotents{Ring: a.Ring}.Leading(a.Basis)
	for vertex := range a.Vertices {
		if !lost(vertex) {
			generators[vertex], m.Degrees, m.Vertices = len(m.Degrees), append(m.Degrees, 0), append(m.Vertices, vertex)
		}
	}
	for x, arrow := range a.Arrows {
		if !leading[free.Letter(x)] {
			m.Relations = append(m.Relations, []resolution.Term{{Generator: generators[arrow.From], Word: free.NewWord(free.Letter(x)), Coef: a.Ring.Field().Int(1)}})
		}
	}
	return m
}
