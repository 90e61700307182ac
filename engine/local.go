package engine

import (
	"fmt"
	"slices"

	"github.com/lpgb/lpgb/engine/internal/coef"
	"github.com/lpgb/lpgb/engine/internal/local"
	"github.com/lpgb/lpgb/engine/internal/loop/round"
	"github.com/lpgb/lpgb/engine/internal/loop/run"
	"github.com/lpgb/lpgb/engine/internal/reference"
	"github.com/lpgb/lpgb/field/poly"
	"github.com/lpgb/lpgb/free"
	"github.com/lpgb/lpgb/free/quotient"
	"github.com/lpgb/lpgb/internal/automaton"
	"github.com/lpgb/lpgb/internal/list"
	"github.com/lpgb/lpgb/internal/par"
)

// inCompletion returns the theory of closed ideals in a Local ring. Its words are those of the global ring, which has the theory of homogeneous relations.
func inCompletion(r *coef.Ring, side free.Side) (*theory[free.Word], error) {
	if side != free.TwoSided {
		return nil, invalid("a completed algebra has only two-sided ideals")
	}
	c := completed{r, r.Global()}
	graded, err := freeTheory(c.global, side)
	if err != nil {
		return nil, err
	}
	t := newTheory(r.Ring, r.WordDegree)
	t.free, t.local, t.grades = r, true, true
	if r.Plain() != r {
		t.parts = r.Parts
	}
	t.complete = func(ctl run.Control[free.Word], k coef.Field, relations []coef.Poly, threads int) (run.State[free.Word], error) {
		ctl.Known = c.byDegree(ctl.Known)
		reached, complete := ctl.Reached, c.complete
		// Homogeneous relations have the same basis as in the free algebra.
		if r.Homogeneous(slices.Concat(ctl.Known, relations)...) {
			complete = graded.complete
		}
		back := func(s run.State[free.Word]) run.State[free.Word] {
			s.Basis, s.Waiting = list.Map(s.Basis, disown), list.Map(s.Waiting, disown)
			slices.SortFunc(s.Basis, func(f, g coef.Poly) int { return r.Compare(leadingWord(f), leadingWord(g)) })
			return s
		}
		ctl.Found, ctl.Reached = nil, func(s run.State[free.Word]) bool { return reached(back(s)) }
		s, err := complete(ctl, k, list.Map(relations, disown), threads)
		return back(s), err
	}
	t.reduced = func(pool *par.Pool, basis []coef.Poly) error {
		b := &round.Batch{Basis: basis, Leads: automaton.Build(pool, r.Plain().Letters(), list.Map(basis, leadingWord), 0)}
		if b.Leads == nil {
			return run.ErrStopped
		}
		return reference.CheckReduced(r.Plain(), b.Basis, b.Leads)
	}
	t.reducer = func(pool *par.Pool, s run.State[free.Word]) reducer[free.Word] {
		degree := c.cutoff(pool, s)
		if degree == run.Unbounded {
			s.Basis = c.byDegree(s.Basis)
			return c.sorting(graded.reducer(pool, s), degree)
		}
		reduce := local.NewReducer(c.global.Plain(), c.inPlain(s.Basis), max(degree, 1))
		return c.sorting(func(pool *par.Pool, fs []coef.Poly) ([]coef.Poly, error) {
			if len(s.Basis) > 0 && leadingWord(s.Basis[0]).Len() == 0 {
				return make([]coef.Poly, len(fs)), nil
			}
			return reduce(pool, fs), nil
		}, degree)
	}
	t.verify = func(pool *par.Pool, s run.State[free.Word], fs []coef.Poly) (overlaps int, remainders []coef.Poly, err error) {
		all := list.Map(slices.Concat(fs, s.Waiting), disown)
		if degree := c.cutoff(pool, s); degree < run.Unbounded {
			overlaps, remainders, err = reference.VerifySeries(pool, c.global.Plain(), c.inPlain(s.Basis), degree, all)
		} else if r.Homogeneous(s.Basis...) {
			overlaps, remainders, err = graded.verify(pool, s, all)
		} else {
			err = fmt.Errorf("%w: the quotient is infinite and the basis is not homogeneous, so a reduction may never end", ErrUndecided)
		}
		if i := slices.IndexFunc(remainders, func(f coef.Poly) bool { return !f.IsZero() }); i >= len(fs) {
			return 0, nil, &run.Fault{Elements: []int{len(s.Basis) + i - len(fs)}, Cause: "this relation does not reduce to zero"}
		}
		return overlaps, remainders, err
	}
	return t, nil
}

// completed is a Local ring, with the global one on its letters.
type completed struct{ ring, global *coef.Ring }

// byDegree returns the elements of a basis in the ascending global order of their leading words.
func (c completed) byDegree(basis []coef.Poly) []coef.Poly {
	basis = list.Map(basis, disown)
	slices.SortFunc(basis, func(f, g coef.Poly) int { return c.global.Compare(leadingWord(f), leadingWord(g)) })
	return basis
}

// inPlain adds the arrows that meet a vertex which is in the ideal.
func (c completed) inPlain(basis []coef.Poly) []coef.Poly {
	vertices := idempotents{c.ring}
	basis, leading := slices.Clone(basis), vertices.leading(basis)
	for x := range free.Letter(c.ring.Letters()) {
		if c.ring.Plain() != c.ring && vertices.lost(x, leading) && !leading[x] {
			basis = append(basis, c.ring.Word(x))
		}
	}
	return basis
}

// top returns the highest degree of a normal word, and whether there is one.
func (c completed) top(pool *par.Pool, leads []free.Word) (int, bool) {
	g, err := quotient.NewContext(pool.Context(), c.global, leads, free.TwoSided)
	if err != nil {
		return 0, false
	}
	return g.TopDegree()
}

// cutoff returns the degree above which a state takes all words for 0.
func (c completed) cutoff(pool *par.Pool, s run.State[free.Word]) int {
	if !s.Complete {
		return s.Degree
	} else if top, finite := c.top(pool, list.Map(s.Basis, leadingWord)); finite {
		return top
	}
	return run.Unbounded
}

// sorting drops the words above a degree, and puts the others in the local order.
func (c completed) sorting(reduce reducer[free.Word], degree int) reducer[free.Word] {
	in := func(r *coef.Ring) func(coef.Poly) coef.Poly {
		return func(f coef.Poly) coef.Poly {
			return r.Poly(slices.DeleteFunc(slices.Clone(poly.Raw(f)), func(t coef.Term) bool { return r.WordDegree(t.Monomial) > degree })...)
		}
	}
	return func(pool *par.Pool, fs []coef.Poly) ([]coef.Poly, error) {
		fs, err := reduce(pool, list.Map(fs, in(c.global)))
		return list.Map(fs, in(c.ring)), err
	}
}

// complete first takes out the relations with a term of degree 0. Each is a unit at its vertex, and so puts that in the ideal, with all paths through it.
func (c completed) complete(ctl run.Control[free.Word], k coef.Field, relations []coef.Poly, threads int) (run.State[free.Word], error) {
	r, vertices := c.ring, idempotents{c.ring}
	isUnit := func(f coef.Poly) bool { return r.WordDegree(leadingWord(f)) == 0 }
	var units []coef.Poly
	for _, f := range slices.Concat(ctl.Known, relations) {
		if w := leadingWord(f); isUnit(f) && !slices.ContainsFunc(units, func(g coef.Poly) bool { return leadingWord(g) == w }) {
			k.Inv(f.Lead().Coef) // the result rests on that
			units = append(units, poly.Wrap([]coef.Term{{Monomial: w, Coef: k.Int(1)}}))
		}
	}
	if len(units) > 0 && r.Plain() == r {
		return run.State[free.Word]{Basis: units, Degree: ctl.Bound, Complete: true}, nil
	}
	leading := vertices.leading(units)
	left := list.Map(relations, func(f coef.Poly) coef.Poly {
		return poly.Wrap(slices.DeleteFunc(slices.Clone(poly.Raw(f)), func(t coef.Term) bool {
			return isUnit(f) || len(units) > 0 && slices.ContainsFunc(t.Monomial.AppendLetters(nil), func(x free.Letter) bool { return vertices.lost(x, leading) })
		}))
	})
	back := func(s run.State[free.Word]) run.State[free.Word] {
		if s.Basis = slices.Concat(units, s.Basis); !s.Complete {
			s.Waiting = relations
		}
		return s
	}
	reached := ctl.Reached
	ctl.Known, ctl.Reached = slices.DeleteFunc(slices.Clone(ctl.Known), isUnit), func(s run.State[free.Word]) bool { return reached(back(s)) }
	s, err := local.Complete(ctl, c.global.Plain(), k, slices.DeleteFunc(left, coef.Poly.IsZero), threads, func(leads []free.Word, degree int) bool {
		top, finite := c.top(ctl.Pool, slices.Concat(list.Map(units, leadingWord), leads))
		return finite && top <= degree
	})
	return back(s), err
}

// sparesALoop reports whether there is a loop of which no term of a relation is a power. The quotient then maps onto the power series in that letter.
func sparesALoop(r *coef.Ring, relations []coef.Poly) bool {
	powers := map[free.Letter]bool{}
	for _, f := range relations {
		for _, t := range poly.Raw(f) {
			if r.WordDegree(t.Monomial) == 0 {
				return false
			} else if letters := slices.Compact(t.Monomial.AppendLetters(nil)); len(letters) == 1 {
				powers[letters[0]] = true
			}
		}
	}
	return slices.ContainsFunc(list.UpTo(r.Letters()), func(x int) bool { return !powers[free.Letter(x)] && r.Cycle(free.NewWord(free.Letter(x))) })
}
