package loop

import (
	"github.com/lpgb/lpgb/engine/internal/coef"
	"github.com/lpgb/lpgb/engine/internal/complete/round"
	"github.com/lpgb/lpgb/engine/internal/complete/run"
	"github.com/lpgb/lpgb/engine/internal/images"
	"github.com/lpgb/lpgb/field/poly"
	"github.com/lpgb/lpgb/free"
	"github.com/lpgb/lpgb/internal/par"
)

// Remainder reduces f by a basis, over a field that has images. Unless exact arithmetic is quick, it lifts the remainder from those.
// It reports whether that rests on the chance.
func Remainder(pool *par.Pool, chance *coef.Chance, r *coef.Ring, b *round.Batch, f coef.Poly) (_ coef.Poly, probable bool, _ error) {
	const exactWork = 20_000_000 // some hundredths of a second
	// Only monic polynomials are lifted, so the remainder gets a leading word that is larger than all of its own.
	top := coef.LeadingWord(f).Concat(free.NewWord(0))
	e := reduction{inImage{r}, b, top}
	last, err := images.Complete(e, run.Quiet[free.Word](pool, run.Unbounded, chance), r.Field(), 0, func(gaveUp bool) (state, error) {
		if gaveUp {
			return e.stateOf(pool, r, b.Basis, f)
		}
		limited, release := pool.Within(1, exactWork)
		defer release()
		if s, err := e.stateOf(limited, r, b.Basis, f); err == nil || pool.Stopped() {
			return s, err
		}
		return state{Basis: b.Basis, Waiting: []coef.Poly{f}, Degree: -1}, images.ErrSwell
	})
	if err != nil {
		return f, false, err
	}
	return last.Basis[0].Tail(), last.Probable, nil
}

// A reduction is the images.Engine of Remainder. Its basis is one element, the word top and then the remainder.
type reduction struct {
	inImage
	batch *round.Batch
	top   free.Word
}

func (e reduction) stateOf(pool *par.Pool, r *coef.Ring, basis []coef.Poly, f coef.Poly) (state, error) {
	remainders := NewReducer(r, &round.Batch{Basis: basis, Leads: e.batch.Leads})(pool, []coef.Poly{f})
	if pool.Stopped() {
		return state{Degree: -1}, run.ErrStopped
	}
	terms := append([]coef.Term{{Monomial: e.top, Coef: r.Field().Int(1)}}, poly.Raw(remainders[0])...)
	return state{Basis: []coef.Poly{poly.Wrap(terms)}, Degree: run.Unbounded, Complete: true}, nil
}

func (e reduction) Record(ctl control, start *images.Image, plan *images.Plan) (state, error) {
	if plan != nil {
		plan.Moves = []images.Move{{Leads: []free.Word{e.top}}}
	}
	return e.stateOf(ctl.Pool, e.over(start.Field), start.Known, start.Relations[0])
}

func (e reduction) Replay(pool *par.Pool, start *images.Image) images.Follower {
	return func(*images.Plan) ([]coef.Poly, bool) {
		s, err := e.stateOf(pool, e.over(start.Field), start.Known, start.Relations[0])
		return s.Basis, err == nil
	}
}
