package nichols

import (
	"errors"
	"slices"

	"github.com/lpgb/lpgb/engine/internal/coef"
	"github.com/lpgb/lpgb/engine/internal/images"
	"github.com/lpgb/lpgb/field/poly"
	"github.com/lpgb/lpgb/free"
	"github.com/lpgb/lpgb/internal/list"
	"github.com/lpgb/lpgb/internal/must"
	"github.com/lpgb/lpgb/internal/par"
)

// A run is exact until it has done this much work, some hundredths of a second. With parameters it gets more,
// since only exact arithmetic tells what is divided by.
const exactWork, divisorsWork = 20_000_000, 400_000_000

func over(r *coef.Ring, k coef.Field) *coef.Ring { return must.Get(free.New(k, r.Config())) }

// Complete carries on from ctl.Known, which is the basis of the Nichols ideal up to ctl.Resolved. It computes in k, which is the field
// of the ring or watches it. It returns the last state that it reached, with an error unless that is the final one.
//
// An exact run is a proof. With parameters it inverts each pivot of each matrix, also where there is no relation, so its divisors cover
// the values at which a rank falls. A long run goes on in images if chance is allowed, and is then probable: a rank that is full in an
// image is full, but a relation there need not come from one. The images repeat only the matrices that have a kernel, so their divisors are unknown.
// Without parameters a [proof] can check what they have found, and does so if chance is forbidden.
func (c *Braiding) Complete(ctl control, r *coef.Ring, k coef.Field, threads int, tell func(Degree)) (state, error) {
	if coef.HasZech(k) {
		return c.inZech(ctl, r, tell)
	}
	watched, parametric := k.(*coef.Watched)
	work := int64(exactWork)
	if parametric {
		work = divisorsWork
		c.noteDivisors(ctl.Pool, watched)
	}
	inImages, reached := false, ctl.Reached
	lose := func() {
		if inImages && parametric {
			watched.Lost = true
		}
	}
	defer lose()
	told := ctl.Resolved
	ctl.Reached = func(s state) bool {
		fresh := s.Degree > told
		told = max(told, s.Degree)
		lose()
		return !fresh || reached(s)
	}
	exact := func(pool *par.Pool, from state) (state, error) {
		ctl := ctl
		ctl.Resolved = from.Degree
		last, err := newSearch(pool, over(r, k), c, from.Basis).run(ctl, nil, tell)
		last.Steps = slices.Concat(from.Steps, last.Steps)
		return last, err
	}
	last := state{Basis: ctl.Known, Degree: ctl.Resolved}
	if !images.Descends(k) || parametric && ctl.Chance == nil {
		return exact(ctl.Pool, last)
	}
	// On one thread the work, and so the certainty, is the same in each run.
	limited, release := ctl.Pool.Within(1, work)
	defer release()
	last, err := exact(limited, last)
	if err == nil || limited.Spent() <= work || ctl.Pool.Stopped() {
		return last, err
	}
	engine := inImage{r, c, tell}
	inImages = true
	if ctl.Chance != nil {
		last, err = engine.carryOn(ctl, k, last, threads)
	} else {
		last, err = engine.prove(ctl, k, last, threads)
	}
	if !errors.Is(err, errNoImages) {
		return last, err
	}
	inImages = false
	return exact(ctl.Pool, last)
}

// errNoImages says that they have been given up. The state that comes with it is an exact one.
var errNoImages = errors.New("the images have been given up")

// carryOn goes on in images from an exact state.
func (i inImage) carryOn(ctl control, k coef.Field, from state, threads int) (state, error) {
	return images.Complete(i, ctl, k, threads, func(gaveUp bool) (state, error) {
		if gaveUp {
			return from, errNoImages
		}
		return from, images.ErrSwell
	})
}

// prove is carryOn, but reports only states that a [proof] has accepted.
func (i inImage) prove(ctl control, k coef.Field, proved state, threads int) (state, error) {
	ctl.Chance = coef.NewChance(0) // no answer depends on the seed
	p, reached, failed := newProof(ctl.Pool, over(i.Ring, k), i.braiding, proved, ctl.Chance), ctl.Reached, false
	if p == nil {
		return proved, errNoImages
	}
	accept := func(s state) bool {
		if failed = failed || s.Degree > proved.Degree && !p.accepts(s, proved.Basis); !failed && s.Degree > proved.Degree {
			proved = s
			proved.Probable = false
		}
		return !failed
	}
	ctl.Reached = func(s state) bool { return accept(s) && reached(proved) }
	last, err := i.carryOn(ctl, k, proved, threads)
	if err == nil {
		accept(last)
	}
	if failed {
		return proved, errNoImages
	}
	return proved, err
}

// noteDivisors notes what keeps the braiding defined and invertible.
func (c *Braiding) noteDivisors(pool *par.Pool, k *coef.Watched) {
	for _, f := range c.Images {
		for _, t := range poly.Raw(f) {
			_, denominator := k.Fraction(t.Coef)
			k.Note(denominator)
		}
	}
	c.dependentImage(pool, k)
}

// inZech is Complete with tables for the arithmetic of a small finite field.
func (c *Braiding) inZech(ctl control, r *coef.Ring, tell func(Degree)) (state, error) {
	z, reached := coef.NewZech(r.Field()), ctl.Reached
	back := func(s state) state {
		s.Basis = coef.Map(s.Basis, z.Out)
		return s
	}
	ctl.Reached = func(s state) bool { return reached(back(s)) }
	last, err := newSearch(ctl.Pool, over(r, z), c.in(total(z.In)), coef.Map(ctl.Known, z.In)).run(ctl, nil, tell)
	return back(last), err
}

func total(to func(coef.Value) coef.Value) homomorphism {
	return func(a coef.Value) (coef.Value, bool) { return to(a), true }
}

// inImage is the images.Engine. A move of its plan is a degree that has elements, of which Relations lists the new relations.
type inImage struct {
	*coef.Ring
	braiding *Braiding
	tell     func(Degree)
}

func moveOf(degree int, basis, relations []coef.Poly) images.Move {
	m := images.Move{Degree: degree, Leads: leadsOf(degree, basis)}
	for _, f := range relations {
		m.Relations = append(m.Relations, slices.Index(m.Leads, coef.LeadingWord(f)))
	}
	return m
}

func leadsOf(degree int, basis []coef.Poly) []free.Word {
	return slices.DeleteFunc(list.Map(basis, coef.LeadingWord), func(w free.Word) bool { return w.Len() != degree })
}

func (inImage) Narrow() bool { return false }

func (i inImage) Record(ctl control, start *images.Image, plan *images.Plan) (state, error) {
	c := i.braiding.in(start.To)
	if c == nil {
		return state{Basis: start.Known, Degree: ctl.Resolved}, images.ErrUnlucky
	}
	if plan == nil {
		i.tell = nil // this run only checks another
	}
	return newSearch(ctl.Pool, over(i.Ring, start.Field), c, start.Known).run(ctl, plan, i.tell)
}

func (i inImage) Replay(pool *par.Pool, start *images.Image) images.Follower {
	c := i.braiding.in(start.To)
	if c == nil {
		return func(*images.Plan) ([]coef.Poly, bool) { return nil, false }
	}
	s, made := newSearch(pool, over(i.Ring, start.Field), c, start.Known), 0
	return func(plan *images.Plan) ([]coef.Poly, bool) {
		for ; made < len(plan.Moves); made++ {
			m := plan.Moves[made]
			s.resolveOverlaps(m.Degree)
			s.insert(m.Degree, s.kernelUpTo(list.Map(m.Relations, func(i int) free.Word { return m.Leads[i] })))
			if pool.Stopped() || !slices.Equal(leadsOf(m.Degree, s.basis), m.Leads) {
				return nil, false
			}
		}
		return s.basis, true
	}
}
