package vector

import (
	"cmp"
	"errors"
	"math"
	"slices"

	"github.com/lpgb/lpgb/engine/internal/coef"
	"github.com/lpgb/lpgb/engine/internal/complete/run"
	"github.com/lpgb/lpgb/engine/internal/images"
	"github.com/lpgb/lpgb/engine/internal/images/lift"
	"github.com/lpgb/lpgb/engine/internal/linear/f4/lanes"
	"github.com/lpgb/lpgb/field"
	"github.com/lpgb/lpgb/free"
	"github.com/lpgb/lpgb/internal/list"
	"github.com/lpgb/lpgb/internal/par"
)

// A Presentation is that of the module of a ring or, if the ring has none, of the algebra as a module over itself.
//
// Its methods return a reduced basis, ascending. That of a module is over the free algebra, and that of an algebra is its usual one.
type Presentation struct {
	Ring *coef.Ring
	// Relations are not 0, and over a quiver each lies between two vertices.
	Relations []coef.Poly
	// Grown, if not nil, is often told the degree of a run, its number of vectors, and the bytes that it is about to hold.
	// Unless it returns true, the pool is stopped with ErrTooLarge.
	Grown func(degree, vectors, bytes int) bool
}

// A runner is an enumeration in either arithmetic.
type runner interface {
	run(record *trace, grown func(degree, vectors, bytes int) bool) error
	follow(t *trace) bool
	basis(k coef.Field, tails bool) []coef.Poly
	deadWords() []free.Word
}

// over returns a run that has not begun, for the images of the relations in a field.
func (p Presentation) over(pool *par.Pool, k coef.Field, relations []coef.Poly) runner {
	a := newAction(p.Ring)
	pool.Charge(termWork * list.Sum(list.Map(relations, coef.Poly.Len)))
	if prime, ok := k.(coef.Residues); ok && lanes.Suits(k.Characteristic()) {
		return newEnumeration(pool, a, k, &inLanes{lanes.NewModulus(k.Characteristic()), prime.Prime}, relations)
	}
	return newEnumeration(pool, a, k, inField{k}, relations)
}

// enumerate makes a whole run. It returns the basis, and all words that were given a rule on the way.
func (p Presentation) enumerate(pool *par.Pool, k coef.Field, relations []coef.Poly, tails bool, record *trace) ([]coef.Poly, []free.Word, error) {
	r := p.over(pool, k, relations)
	if err := r.run(record, p.Grown); err != nil {
		return nil, nil, err
	}
	basis := r.basis(k, tails)
	return basis, r.deadWords(), stopped(pool)
}

func stopped(pool *par.Pool) error {
	if pool.Stopped() {
		return cmp.Or(pool.Err(), run.ErrStopped)
	}
	return nil
}

// Exact computes in k, which is the field of the ring or watches it. It draws no random number.
// Without tails the elements are only their leading words.
func (p Presentation) Exact(pool *par.Pool, k coef.Field, tails bool) ([]coef.Poly, error) {
	if coef.HasZech(k) {
		z := coef.NewZech(k)
		basis, _, err := p.enumerate(pool, z, coef.Map(p.Relations, z.In), tails, nil)
		if err != nil {
			return nil, err
		}
		return coef.Map(basis, z.Out), nil
	}
	basis, _, err := p.enumerate(pool, k, p.Relations, tails, nil)
	return basis, err
}

// Lifted computes in images of k, which must descend, and recovers the basis from them. It reports whether that rests on the chance.
// The first image has the threads of the pool, and the others have so many.
func (p Presentation) Lifted(pool *par.Pool, k coef.Field, chance *coef.Chance, threads int) (basis []coef.Poly, probable bool, err error) {
	ctl := run.Quiet[free.Word](pool, run.Unbounded, chance)
	last, err := images.Complete(&inImage{Presentation: p}, ctl, k, threads, func(gaveUp bool) (s state, err error) {
		if !gaveUp {
			return state{Waiting: p.Relations, Degree: -1}, images.ErrSwell
		}
		s.Basis, err = p.Exact(pool, k, true)
		return s, err
	})
	return last.Basis, last.Probable, err
}

type state = run.State[free.Word]

// inImage is the images.Engine. Its plan is one move, which names the words that the run gave rules. How it came to them is in the trace.
type inImage struct {
	Presentation
	trace *trace // of the last run that was recorded
}

func (i *inImage) Compare(a, b free.Word) int { return i.Ring.Compare(a, b) }
func (i *inImage) Degree(f coef.Poly) int     { return i.Ring.Degree(f) }
func (*inImage) Narrow() bool                 { return true }

func (i *inImage) Record(ctl run.Control[free.Word], start *images.Image, plan *images.Plan) (state, error) {
	record := new(trace)
	basis, dead, err := i.enumerate(ctl.Pool, start.Field, start.Relations, true, record)
	if err != nil {
		return state{Degree: -1}, err
	}
	if plan != nil {
		record.leads = list.Map(basis, coef.LeadingWord)
		i.trace, plan.Moves = record, []images.Move{{Leads: dead}}
	}
	return state{Basis: basis, Degree: run.Unbounded, Complete: true}, nil
}

func (i *inImage) Replay(pool *par.Pool, start *images.Image) images.Follower {
	return func(*images.Plan) ([]coef.Poly, bool) {
		r := i.over(pool, start.Field, start.Relations)
		if !r.follow(i.trace) {
			return nil, false
		}
		basis := r.basis(start.Field, true)
		return basis, !pool.Stopped() && slices.Equal(list.Map(basis, coef.LeadingWord), i.trace.leads)
	}
}

// ErrUnlucky says that no images were found which agree.
var ErrUnlucky = errors.New("the images do not agree")

// Leads returns the leading words alone, for a field of characteristic 0 that descends. They need no lift.
//
// A run in an image is the image of that over the field, unless one of the leading coefficients of the latter goes to 0.
// Each of those counts as a test, as the pivots of a completion do, and as many images must agree as that asks for.
func (p Presentation) Leads(pool *par.Pool, chance *coef.Chance) ([]coef.Poly, error) {
	k := p.Ring.Field()
	draw := images.Specialise(pool, k, chance)
	if k == (coef.Rationals{}) {
		// Three runs in the lanes take less than one modulo a large prime.
		primes, drawn := lift.NewSource(1, chance).Small, -1
		draw = func() (field.Prime, func(coef.Value) (coef.Value, bool)) {
			drawn++
			return primes.At(drawn), lift.Modulo(primes.At(drawn))
		}
	}
	var first []coef.Poly
	for made, needed := 0, 1; made < needed; made++ {
		prime, to := draw()
		if to == nil {
			return nil, cmp.Or(stopped(pool), ErrUnlucky)
		}
		relations, ok := images.MapAllTerms(pool, p.Relations, to)
		if !ok {
			return nil, cmp.Or(stopped(pool), ErrUnlucky)
		}
		leads, dead, err := p.enumerate(pool, coef.Residues{Prime: prime}, relations, false, nil)
		switch pivots := 1 + len(dead); {
		case err != nil:
			return nil, err
		case made == 0:
			bits := chance.Count(coef.Images, pivots) - math.Log2(float64(pivots))
			first, needed = leads, max(coef.Trials(bits, float64(pivots)/float64(prime.Characteristic())), leastImages)
		case !slices.EqualFunc(first, leads, func(f, g coef.Poly) bool { return coef.LeadingWord(f) == coef.LeadingWord(g) }):
			return nil, ErrUnlucky
		}
	}
	return coef.Map(first, func(coef.Value) coef.Value { return k.Int(1) }), nil
}

// leastImages is more than the count of the pivots may ask for, since that knows nothing of their degrees in the parameters.
const leastImages = 2
