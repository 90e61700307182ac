package complete

import (
	"errors"
	"fmt"
	"slices"

	"github.com/lpgb/lpgb/engine/internal/coef"
	"github.com/lpgb/lpgb/engine/internal/complete/local"
	"github.com/lpgb/lpgb/engine/internal/complete/reference"
	"github.com/lpgb/lpgb/engine/internal/complete/run"
	"github.com/lpgb/lpgb/field/poly"
	"github.com/lpgb/lpgb/free"
	"github.com/lpgb/lpgb/free/quotient"
	"github.com/lpgb/lpgb/internal/list"
	"github.com/lpgb/lpgb/internal/par"
	"github.com/lpgb/lpgb/internal/rings"
)

// series has the algorithms of closed ideals in a Local ring. Its words are those of the global ring, whose algorithms serve for homogeneous relations.
type series struct {
	ring   *coef.Ring
	graded words
}

// ErrUndecided is engine.ErrUndecided.
var ErrUndecided = errors.New("the check is undecided")

func (c series) Completer(v Variant, _ []coef.Poly) (Completer[free.Word], error) {
	if v != Auto {
		return nil, Invalid(notForPapers)
	}
	graded, err := c.graded.Completer(v, nil)
	back := func(s wordState) wordState {
		s.Basis, s.Waiting = list.Map(s.Basis, Detached), list.Map(s.Waiting, Detached)
		slices.SortFunc(s.Basis, func(f, g coef.Poly) int { return c.ring.Compare(coef.LeadingWord(f), coef.LeadingWord(g)) })
		return s
	}
	return func(ctl wordControl, k coef.Field, relations []coef.Poly, threads int) (wordState, error) {
		reached, complete := ctl.Reached, Completer[free.Word](c.complete)
		// Homogeneous relations have the same basis as in the free algebra.
		if rings.Homogeneous(c.ring, slices.Concat(ctl.Known, relations)...) {
			complete = graded
		}
		ctl.Known, ctl.Reached = c.byDegree(ctl.Known), func(s wordState) bool { return reached(back(s)) }
		s, err := complete(ctl, k, list.Map(relations, Detached), threads)
		return back(s), err
	}, err
}

func (c series) CheckReduced(pool *par.Pool, basis []coef.Poly) error {
	b := c.graded.index(pool, basis)
	if b == nil {
		return run.ErrStopped
	}
	return reference.CheckReduced(c.ring.Plain(), b.Basis, b.Leads)
}

func (c series) Reducer(pool *par.Pool, s wordState) Reducer[free.Word] {
	degree := c.cutoff(pool, s)
	if degree == run.Unbounded {
		s.Basis = c.byDegree(s.Basis)
		return c.sorting(c.graded.Reducer(pool, s), degree)
	}
	reduce := local.NewReducer(c.graded.plain, c.inPlain(s.Basis), max(degree, 1))
	return c.sorting(func(pool *par.Pool, fs []coef.Poly) ([]coef.Poly, error) {
		if len(s.Basis) > 0 && coef.LeadingWord(s.Basis[0]).Len() == 0 {
			return make([]coef.Poly, len(fs)), nil
		}
		return reduce(pool, fs), nil
	}, degree)
}

func (c series) Verify(pool *par.Pool, s wordState, fs []coef.Poly) (overlaps int, remainders []coef.Poly, err error) {
	all := list.Map(slices.Concat(fs, s.Waiting), Detached)
	if degree := c.cutoff(pool, s); degree < run.Unbounded {
		overlaps, remainders, err = reference.VerifySeries(pool, c.graded.plain, c.inPlain(s.Basis), degree, all)
	} else if rings.Homogeneous(c.ring, s.Basis...) {
		overlaps, remainders, err = c.graded.Verify(pool, s, all)
	} else {
		err = fmt.Errorf("%w: the quotient is infinite and the basis is not homogeneous, so a reduction may never end", ErrUndecided)
	}
	if i := slices.IndexFunc(remainders, func(f coef.Poly) bool { return !f.IsZero() }); i >= len(fs) {
		return 0, nil, &poly.Fault{Elements: []int{len(s.Basis) + i - len(fs)}, Cause: "this relation does not reduce to zero"}
	}
	return overlaps, remainders, err
}

func (series) Refuses(coef.Poly, bool) string { return "" }

// byDegree returns the elements of a basis in the ascending global order of their leading words.
func (c series) byDegree(basis []coef.Poly) []coef.Poly {
	basis = list.Map(basis, Detached)
	slices.SortFunc(basis, func(f, g coef.Poly) int { return c.graded.ring.Compare(coef.LeadingWord(f), coef.LeadingWord(g)) })
	return basis
}

// inPlain adds the arrows that meet a vertex which is in the ideal.
func (c series) inPlain(basis []coef.Poly) []coef.Poly {
	vertices := Idempotents{c.ring}
	basis, leading := slices.Clone(basis), vertices.Leading(basis)
	for x := range free.Letter(c.ring.Letters()) {
		if c.ring.Plain() != c.ring && vertices.Lost(x, leading) && !leading[x] {
			basis = append(basis, c.ring.Word(x))
		}
	}
	return basis
}

// top returns the highest degree of a normal word, and whether there is one.
func (c series) top(pool *par.Pool, leads []free.Word) (int, bool) {
	g, err := quotient.New(pool.Context(), c.graded.ring, leads, free.TwoSided)
	if err != nil {
		return 0, false
	}
	return g.TopDegree()
}

// cutoff returns the degree above which a state takes all words for 0.
func (c series) cutoff(pool *par.Pool, s wordState) int {
	if !s.Complete {
		return s.Degree
	} else if top, finite := c.top(pool, list.Map(s.Basis, coef.LeadingWord)); finite {
		return top
	}
	return run.Unbounded
}

// sorting drops the words above a degree, and puts the others in the local order.
func (c series) sorting(reduce Reducer[free.Word], degree int) Reducer[free.Word] {
	in := func(r *coef.Ring) func(coef.Poly) coef.Poly {
		return func(f coef.Poly) coef.Poly {
			return r.Poly(slices.DeleteFunc(slices.Clone(poly.Raw(f)), func(t coef.Term) bool { return r.WordDegree(t.Monomial) > degree })...)
		}
	}
	return func(pool *par.Pool, fs []coef.Poly) ([]coef.Poly, error) {
		fs, err := reduce(pool, list.Map(fs, in(c.graded.ring)))
		return list.Map(fs, in(c.ring)), err
	}
}

// complete first takes out the relations with a term of degree 0. Each is a unit at its vertex, and so puts that in the ideal, with all paths through it.
func (c series) complete(ctl wordControl, k coef.Field, relations []coef.Poly, threads int) (wordState, error) {
	r, vertices := c.ring, Idempotents{c.ring}
	isUnit := func(f coef.Poly) bool { return r.WordDegree(coef.LeadingWord(f)) == 0 }
	var units []coef.Poly
	for _, f := range slices.Concat(ctl.Known, relations) {
		if w := coef.LeadingWord(f); isUnit(f) && !slices.ContainsFunc(units, func(g coef.Poly) bool { return coef.LeadingWord(g) == w }) {
			k.Inv(f.Lead().Coef) // the result rests on that
			units = append(units, poly.Wrap([]coef.Term{{Monomial: w, Coef: k.Int(1)}}))
		}
	}
	if len(units) > 0 && r.Plain() == r {
		return wordState{Basis: units, Degree: ctl.Bound, Complete: true}, nil
	}
	leading := vertices.Leading(units)
	isLost := func(x free.Letter) bool { return vertices.Lost(x, leading) }
	left := list.Map(relations, func(f coef.Poly) coef.Poly {
		return poly.Wrap(slices.DeleteFunc(slices.Clone(poly.Raw(f)), func(t coef.Term) bool {
			return isUnit(f) || len(units) > 0 && slices.ContainsFunc(t.Monomial.AppendLetters(nil), isLost)
		}))
	})
	back := func(s wordState) wordState {
		if s.Basis = slices.Concat(units, s.Basis); !s.Complete {
			s.Waiting = relations
		}
		return s
	}
	reached := ctl.Reached
	ctl.Known, ctl.Reached = slices.DeleteFunc(slices.Clone(ctl.Known), isUnit), func(s wordState) bool { return reached(back(s)) }
	s, err := local.Complete(ctl, c.graded.plain, k, slices.DeleteFunc(left, coef.Poly.IsZero), threads, func(leads []free.Word, degree int) bool {
		top, finite := c.top(ctl.Pool, slices.Concat(list.Map(units, coef.LeadingWord), leads))
		return finite && top <= degree
	})
	return back(s), err
}
