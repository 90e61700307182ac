package engine

import (
	"context"
	"slices"
	"time"

	"github.com/lpgb/lpgb/engine/internal/coef"
	"github.com/lpgb/lpgb/engine/internal/loop/run"
	"github.com/lpgb/lpgb/engine/internal/structure"
	"github.com/lpgb/lpgb/field/poly"
	"github.com/lpgb/lpgb/free"
	"github.com/lpgb/lpgb/internal/memory"
	"github.com/lpgb/lpgb/internal/par"
)

// Over names the structure that stands for the basis of a complete result, or is "" if the elements are themselves that basis. It is
// "automatic" for the shortlex automatic structure of a group, and "coxeter" for the minimal roots of a Coxeter group or a Hecke algebra.
// Such a result has no elements, and its relations are Pending. It is "pbw" if the Pending relations say how each pair of letters
// commutes, and the elements are a basis over the algebra of those. See Options.OnStructure.
func (r *Result[M, E]) Over() string {
	if r.state.Structure == nil {
		return ""
	}
	return r.state.Structure.Name()
}

// InfiniteBasis reports whether the structure of a result shows that the reduced basis in the free algebra is infinite. False says nothing.
func (r *Result[M, E]) InfiniteBasis(ctx context.Context) bool {
	pool, release := r.machine.pool(ctx)
	defer release()
	return r.state.Structure != nil && structure.Infinite(pool, r.state.Structure) && !pool.Stopped()
}

// Past the bound, the completion of a group goes on for this much work, about a second, and up to this many rules.
const pastBoundWork, pastBoundRules = 40_000_000, 200_000

// besideStructures lets a completion of a two-sided ideal end with a structure, if ctl.Found wants one.
func besideStructures(r *coef.Ring, inner completer[free.Word]) completer[free.Word] {
	return func(ctl run.Control[free.Word], k coef.Field, relations []coef.Poly, threads int) (run.State[free.Word], error) {
		if ctl.Found == nil {
			return inner(ctl, k, relations, threads)
		}
		given := ctl.Presentation
		if given == nil {
			given = slices.Concat(ctl.Known, relations)
		}
		finder, reached, pool := structure.NewFinder(ctl, r, k, given, threads), ctl.Reached, ctl.Pool
		defer finder.Close()
		var accepted *run.State[free.Word]
		offer := func(s run.State[free.Word], last bool) (goOn bool) {
			if finder == nil {
				return true
			}
			found := finder.Offer(pool, s, last)
			if found == nil {
				return true
			}
			// An abelian group has an automatic structure too, which may be the one that is wanted.
			if s = finder.State(found, s); structure.PBW(found) == nil {
				s.Waiting, finder = withoutImplied(r, given), nil
			}
			if ctl.Found(s) {
				accepted = &s
			} else if ctl.Bound == run.Unbounded {
				accepted = spelt(pool, r, s)
			}
			return accepted == nil
		}
		ctl.Reached = func(s run.State[free.Word]) bool { return reached(s) && offer(s, false) }
		last, err := inner(ctl, k, relations, threads)
		if err == nil && !last.Complete && offer(last, true) && finder != nil && finder.PresentsGroup() {
			last = pastBound(ctl, inner, k, last, threads, func(s run.State[free.Word]) bool {
				return offer(s, false) && finder != nil && finder.Credit() < pastBoundWork
			})
		}
		if accepted != nil {
			return *accepted, nil
		}
		if finder != nil {
			last.Steps = slices.Concat(last.Steps, finder.Steps)
		}
		return last, err
	}
}

// spelt returns the state with the finite basis that its structure stands for, or nil if there is none.
func spelt(pool *par.Pool, r *coef.Ring, s run.State[free.Word]) *run.State[free.Word] {
	start := time.Now()
	if s.Basis = structure.Basis(pool, r, s.Structure); s.Basis == nil {
		return nil
	}
	s.Steps = append(slices.Clip(s.Steps), run.Step{
		Degree: r.Degree(s.Basis[len(s.Basis)-1]), New: len(s.Basis), Method: "read off the structure", Time: time.Since(start), Memory: memory.Held(),
	})
	s.Structure, s.Waiting = nil, nil
	return &s
}

// pastBound carries on from a truncated basis of a group for as long as goOn says. It returns that basis, unless it comes to a complete one.
func pastBound(ctl run.Control[free.Word], inner completer[free.Word], k coef.Field, last run.State[free.Word], threads int, goOn func(run.State[free.Word]) bool) run.State[free.Word] {
	pool, stop := ctl.Pool.Racing()
	defer stop()
	defer pool.Cache(stop)()
	// A bound, however far, keeps coset enumeration out, whose turns depend on the clock.
	ctl.Pool, ctl.Known, ctl.Resolved, ctl.Bound, ctl.Reached = pool, last.Basis, last.Degree, run.Unbounded-1, goOn
	ctl.Census = func(rules, _ int) {
		if rules > pastBoundRules {
			stop()
		}
	}
	further, err := inner(ctl, k, last.Waiting, threads)
	if err != nil || !further.Complete {
		return last
	}
	further.Steps = slices.Concat(last.Steps, further.Steps)
	return further
}

// withoutImplied drops the relations of inverses, which belong to the ring.
func withoutImplied(r *coef.Ring, relations []coef.Poly) []coef.Poly {
	return slices.DeleteFunc(slices.Clone(relations), func(f coef.Poly) bool {
		w := leadingWord(f)
		if w.Len() != 2 || f.Len() != 2 || poly.Raw(f)[1].Monomial.Len() > 0 {
			return false
		}
		y, invertible := r.Inverse(w.At(0))
		return invertible && y == w.At(1) && r.Field().IsZero(r.Field().Add(f.Lead().Coef, poly.Raw(f)[1].Coef))
	})
}
