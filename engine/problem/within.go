package problem

import (
	"context"
	"errors"
	"fmt"
	"slices"

	"github.com/lpgb/lpgb/engine"
	"github.com/lpgb/lpgb/engine/internal/coef"
	"github.com/lpgb/lpgb/field/poly"
	"github.com/lpgb/lpgb/internal/list"
)

// An inclusion is the claim that the elements of a saved result lie in the ideal of a problem. No reduction by the result can show that, so
// the problem is solved again, as far as it takes.
type inclusion[M any] struct {
	*typed[M]
	open    []int // the generators that are not yet known to lie in the ideal
	outside int   // one that is known not to, or -1
	// modulo is the degree above which the words count as 0, in a completed algebra, or else -1.
	modulo int
}

func (t *typed[M]) within(ctx context.Context, r *Result, against *Problem) (engine.Certainty, error) {
	c, truncated := &inclusion[M]{typed: t, outside: -1, modulo: -1}, r.Status() != engine.Complete
	degree, _ := r.Degree().Get()
	if lacking, _ := against.partial().Get(); against.header.Partial && (!truncated || lacking < degree) {
		return engine.Proved, doubt{errors.New(against.lacking())}
	}
	if truncated && r.problem.local() {
		c.modulo = degree
	}
	// The pending relations of a graded ideal add nothing up to the bound.
	if c.open = list.UpTo(len(t.generators)); truncated && t.result(r).Graded() {
		c.open = c.open[:r.Len()]
	}
	if c.strike(t.relationsOf(against)); len(c.open) == 0 {
		return against.Certainty(), nil
	}
	run, err := c.solve(ctx, r.problem, against)
	switch {
	case err != nil:
		return engine.Proved, err
	case c.outside >= 0:
		err = refutation{r.problem.source.ErrorAt(c.outside, "this is not in the ideal of the problem")}
	case len(c.open) > 0:
		cause := fmt.Sprintf("up to degree %s it is not known whether this is in the ideal of the problem; try a higher --degree", run.Degree())
		err = doubt{r.problem.source.ErrorAt(c.open[0], cause)}
	}
	return run.Certainty(), err
}

// solve runs the problem until the inclusion is decided, or up to the bound that the saved run had.
func (c *inclusion[M]) solve(ctx context.Context, saved, against *Problem) (*Result, error) {
	problem, err := against.WithBound(c.bound(saved, against))
	if err != nil {
		return nil, err
	}
	run, failure := problem.Solve(ctx, engine.Options{Threads: saved.settings.Threads, OnDegree: func(s engine.Summary) bool {
		err = c.decide(ctx, c.result(s.(*Result)), false)
		return err == nil && c.outside < 0 && len(c.open) > 0
	}})
	if failure != nil {
		return nil, failure
	}
	if err == nil && c.outside < 0 {
		err = c.decide(ctx, c.result(run), true)
	}
	return run, err
}

// bound returns how far to run the problem: to the higher bound of the two files. A result without one that names this problem as its own came from
// a run that ended, and is given as long. With any other the run might never end, so it gets twice the highest degree in either file, and some more.
func (c *inclusion[M]) bound(saved, against *Problem) engine.Bound {
	const margin = 8
	s := saved.past.saved
	switch bounded := s.Degree >= 0 && s.Status != engine.Stopped.String(); {
	case c.modulo >= 0:
		return engine.UpTo(c.modulo)
	case !bounded && s.Problem == against.Fingerprint() && !saved.past.edited:
		return engine.Bound{}
	case bounded || against.header.Degree >= 0:
		return engine.UpTo(max(s.Degree, against.header.Degree))
	}
	highest := max(s.Degree, 0)
	for _, f := range slices.Concat(c.generators, c.relationsOf(against)) {
		_, degree := poly.Span(f, c.degree)
		highest = max(highest, degree)
	}
	return engine.UpTo(2*highest + margin)
}

// strike settles the open generators that are multiples of some members of the ideal.
func (c *inclusion[M]) strike(members []poly.Poly[M, coef.Value]) {
	byLead := func(f, g poly.Poly[M, coef.Value]) int { return c.ring.Compare(f.Lead().Monomial, g.Lead().Monomial) }
	members = slices.DeleteFunc(slices.Clone(members), poly.Poly[M, coef.Value].IsZero)
	slices.SortFunc(members, byLead)
	c.open = slices.DeleteFunc(c.open, func(i int) bool {
		f := c.generators[i]
		for at, _ := slices.BinarySearchFunc(members, f, byLead); at < len(members) && byLead(members[at], f) == 0; at++ {
			if c.ring.Equal(c.ring.Monic(f), c.ring.Monic(members[at])) {
				return true
			}
		}
		return f.IsZero()
	})
}

// decide asks a basis of the problem about the open generators. Unless the basis is the last, it stops at the first that stays open.
func (c *inclusion[M]) decide(ctx context.Context, by *engine.Result[M, coef.Value], last bool) error {
	reached, _ := by.Degree().Get()
	if by.Status() != engine.Complete && reached < c.modulo {
		return nil
	}
	if c.free == nil || !c.free.Local() || c.modulo >= 0 {
		c.strike(slices.Concat(by.Basis(), by.Pending()))
	}
	var open []int
	for n, i := range c.open {
		if _, high := poly.Span(c.generators[i], c.degree); !last && (len(open) > 0 || high > reached) {
			open = append(open, c.open[n:]...)
			break
		}
		switch member, err := c.member(ctx, by, c.generators[i]); {
		case err != nil:
			return err
		case member == engine.No:
			c.outside = i
			return nil
		case member == engine.Unknown:
			open = append(open, i)
		}
	}
	c.open = open
	return nil
}

func (c *inclusion[M]) member(ctx context.Context, by *engine.Result[M, coef.Value], f poly.Poly[M, coef.Value]) (engine.Answer, error) {
	if c.modulo < 0 {
		return by.Member(ctx, f)
	}
	remainder, err := by.Reduce(ctx, f)
	if low, _ := poly.Span(remainder, c.degree); remainder.IsZero() || low > c.modulo {
		return engine.Yes, err
	}
	return engine.No, err
}
