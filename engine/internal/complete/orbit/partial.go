package orbit

import (
	"slices"

	"github.com/lpgb/lpgb/engine/internal/coef"
	"github.com/lpgb/lpgb/engine/internal/complete/run"
	"github.com/lpgb/lpgb/internal/list"
)

// reportPartly gives a run without levels a state to carry on from, as the sugar rises and whenever the work has grown
// by a quarter. It returns whether to go on.
//
// Without an ecart the sugar of a pair is the size of its lcm. The criteria replace a pair only by ones whose lcms
// divide it, so all below the least sugar are resolved.
func (c *completion) reportPartly(sugar int) bool {
	due := sugar > c.sugar && c.Pool.Spent() >= smallWork/16+c.reported+c.reported/4
	resumable := c.level == noLevels && !c.ecarts && c.Twist == nil && !c.inImage && c.Resolved < 0
	c.sugar = sugar
	if !due || !resumable {
		return true
	}
	s := state{Degree: -1, Probable: c.Chance.Drawn(), Steps: slices.Clip(c.steps)}
	s.Begun = run.Begun{Relations: len(c.living), Degree: sugar - 1}
	s.Waiting, c.reported = list.Map(c.living, func(e *element) coef.Poly { return e.poly }), c.Pool.Spent()
	seen := map[*element]bool{}
	for _, t := range c.tasks {
		for _, a := range []*copied{t.a, t.b} {
			if a != nil && (t.b == nil || a.redundant) && !seen[a.element] {
				s.Waiting, seen[a.element] = append(s.Waiting, a.poly), true
			}
		}
	}
	return c.Reached(s)
}

// carryOn takes up such a state, and returns the other relations.
func (c *completion) carryOn(relations []coef.Poly) []coef.Poly {
	for _, f := range relations[:c.Begun.Relations] {
		c.insert(c.element(f))
	}
	c.pairAll()
	c.tasks, c.untidy = slices.DeleteFunc(c.tasks, func(t task) bool { return t.sugar <= c.Begun.Degree }), true
	return relations[c.Begun.Relations:]
}
