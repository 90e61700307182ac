// Package integers computes strong Gröbner bases in the free algebra over Z.
//
// An element with the leading term c·u applies to each word that contains u. A basis is strong if the least c that applies to a word
// divides the leading coefficient of every element of the ideal that this word leads. Each term of a normal form has a coefficient from 0 to c - 1.
//
// Most elements are monic, and behave as they do over a field. The engine for Q divides by those, and never meets a fraction.
// What is left of a round is brought to Hermite's form, together with the multiples of the other elements.
package integers

import (
	"cmp"
	"slices"
	"time"

	"github.com/lpgb/lpgb/engine/internal/coef"
	"github.com/lpgb/lpgb/engine/internal/complete/run"
	"github.com/lpgb/lpgb/engine/stats"
	"github.com/lpgb/lpgb/field/poly"
	"github.com/lpgb/lpgb/free"
	"github.com/lpgb/lpgb/internal/list"
	"github.com/lpgb/lpgb/internal/memory"
	"github.com/lpgb/lpgb/internal/rings"
)

type (
	control = run.Control[free.Word]
	state   = run.State[free.Word]
)

// A waiting relation is one of the input, or an element to whose leading term another has come to apply.
type waiting struct {
	poly   coef.Poly
	degree int
}

type completion struct {
	control
	*Basis
	follows func(x, y free.Letter) bool
	waiting []waiting
	// graded says that all is homogeneous. One round then settles a degree, and leaves the tails reduced.
	graded bool
	tracer *Tracer // nil unless a certificate is wanted
}

// Complete computes the reduced strong basis of the two-sided ideal of the relations and ctl.Known, in a ring without marks.
// Follows says whether one letter may follow another in the words of the quiver or the module that the ring stands for.
// It returns the last state that it reached, with run.ErrStopped unless that is the final one. The tracer may be nil.
func Complete(ctl control, r *coef.Ring, follows func(x, y free.Letter) bool, relations []coef.Poly, tracer *Tracer) (state, error) {
	c := &completion{control: ctl, Basis: newBasis(r), follows: follows, tracer: tracer}
	c.graded = tracer == nil && rings.Homogeneous(c.ring, slices.Concat(ctl.Known, relations)...)
	for _, f := range relations {
		if !f.IsZero() {
			c.waiting = append(c.waiting, waiting{f, c.ring.Degree(f)})
		}
	}
	c.set(c.Pool, list.Map(ctl.Known, func(f coef.Poly) element { return newElement(f, ctl.Resolved) }))
	return c.run()
}

// run is the main loop.
func (c *completion) run() (state, error) {
	var steps []stats.Step
	last := state{Basis: c.Known, Waiting: c.relations(), Degree: c.Resolved}
	for first := true; !c.Pool.Stopped(); first = false {
		start := time.Now()
		rows, pairs, degree, beyond := c.nextRound()
		if c.Pool.Stopped() {
			break
		}
		if rows == nil || first || degree-1 > last.Degree {
			last = state{Basis: c.polys(), Waiting: c.relations(), Degree: degree - 1, Steps: slices.Clip(steps)}
			if rows == nil {
				last.Degree, last.Complete = c.Bound, !beyond
				return last, nil
			} else if !c.Reached(last) {
				break
			}
		}
		found := c.solve(rows, degree)
		if c.Pool.Stopped() {
			break
		}
		c.insert(found, degree)
		steps = append(steps, stats.Step{Degree: degree, Overlaps: pairs, New: len(found), Method: "hermite", Time: time.Since(start), Memory: memory.Held()})
	}
	return last, run.ErrStopped
}

func (c *completion) relations() []coef.Poly {
	return list.Map(c.waiting, func(w waiting) coef.Poly { return w.poly })
}

// nextRound takes the open work of least degree, which makes selection fair. If there is none within the bound it says whether there is any beyond.
func (c *completion) nextRound() (rows []combination, pairs, degree int, beyond bool) {
	degree = c.Bound
	for _, w := range c.waiting {
		degree = min(degree, w.degree)
	}
	search := newSearch(c.Pool, c.Basis, c.follows)
	open := search.open(degree)
	if len(open) > 0 {
		degree = c.ring.WordDegree(open[0].word)
	}
	for _, w := range c.waiting {
		if w.degree == degree {
			rows = append(rows, combination{{times: integers.Int(1), poly: w.poly}})
		}
	}
	for _, p := range open {
		rows = append(rows, c.combinations(p)...)
	}
	return rows, len(open), degree, rows == nil && (len(c.waiting) > 0 || search.anyOpen())
}

// solve returns elements that give the rows of a round, together with the basis. They have different leading words, and ascend.
func (c *completion) solve(rows []combination, degree int) []coef.Poly {
	if c.tracer != nil {
		return c.tracer.solve(c.Basis, rows)
	}
	done := 0
	c.Progress(degree, done, len(rows))
	return c.hermite(c.Pool, rows, func(more int) {
		done += more
		c.Progress(degree, min(done, len(rows)), len(rows))
	})
}

// insert closes a round. It adds the new elements, and sets aside all that are no longer needed in a minimal basis.
func (c *completion) insert(found []coef.Poly, degree int) {
	c.waiting = slices.DeleteFunc(c.waiting, func(w waiting) bool { return w.degree == degree })
	for i := range c.elements {
		c.elements[i].resolved = max(c.elements[i].resolved, degree)
	}
	if len(found) == 0 {
		return
	}
	all, resolved := slices.Clone(c.elements), -1
	if c.graded {
		resolved = degree
	}
	for _, f := range found {
		all = append(all, newElement(f, resolved))
	}
	slices.SortStableFunc(all, func(e, f element) int { return cmp.Or(c.ring.Compare(e.word, f.word), e.coef.Cmp(f.coef)) })
	if c.set(c.Pool, all); c.Pool.Stopped() || c.graded {
		return
	}
	var minimal []element
	for i, e := range all {
		switch {
		case c.redundancy(i) < 0:
			minimal = append(minimal, e)
		case c.ring.ByDegree():
			c.waiting = append(c.waiting, waiting{e.poly, min(c.ring.Degree(e.poly), c.Bound)})
		default:
			// It is reduced again whatever the bound, since its divisor is in the basis.
			c.waiting = append(c.waiting, waiting{e.poly, 0})
		}
	}
	if len(minimal) < len(all) {
		c.set(c.Pool, minimal)
	}
	if c.tracer == nil && !c.Pool.Stopped() {
		c.reduceTails()
	}
}

func (c *completion) reduceTails() {
	var stale []int
	for i, e := range c.elements {
		if slices.ContainsFunc(poly.Raw(e.poly)[1:], c.reducible) {
			stale = append(stale, i)
		}
	}
	if len(stale) == 0 {
		return
	}
	tails := c.NormalForms(c.Pool, list.Map(stale, func(i int) coef.Poly { return c.elements[i].poly.Tail() }))
	for j := 0; j < len(stale) && !c.Pool.Stopped(); j++ {
		e := &c.elements[stale[j]]
		*e = newElement(poly.Wrap(slices.Concat(poly.Raw(e.poly)[:1], poly.Raw(tails[j]))), e.resolved)
	}
	c.byMonic = nil
}
