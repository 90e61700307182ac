// Package proof finds the basis of homogeneous relations over Q by way of primes, and then proves it. The argument is Arnold's.
//
// Let I be the ideal of the relations, G the monic, homogeneous and reduced set that the search has found, and J the ideal of G.
// Nothing is assumed of how G was found. Three things are checked up to a degree D.
//
//  1. The overlaps of G reduce to zero over Q. By the diamond lemma, dim J_d for d ≤ D is then the number of words of degree d that
//     contain a leading word of G. Weights are positive, so those are finitely many. The order need not be one by degree.
//  2. The relations reduce to zero over Q. So I_d lies in J_d.
//  3. For a prime p that divides no denominator of a relation, each leading word of G leads an element of the ideal that the
//     relations generate modulo p. The multiples of these elements show that its part of degree d has at least the dimension dim J_d.
//
// That part is spanned by the products u·f·v of degree d modulo p, and I_d by the same products over Q. The rank of a matrix cannot
// rise modulo p, so dim I_d ≥ dim J_d. With (2), I_d = J_d, and G is the reduced basis of I up to D. If (1) and (2) hold for all
// overlaps and all relations, G lies in I and is its whole basis.
//
// The elements of (3) come from a completion modulo p. Its random choices may make it miss an element, but never make it find a false one.
// So bad luck, there or in the search, can only make a check fail. The search then begins again, and in the end is left to exact arithmetic.
//
// A run that is carried on takes its known elements for relations, and for resolved up to their degree, as any run does. Modules, one-sided
// ideals and quivers come here as two-sided ideals of a free algebra, and need no argument of their own.
//
// Inhomogeneous relations have no such bound on dimensions: for p·x - 1 the set {1} passes all three checks.
package proof

import (
	"cmp"
	"slices"
	"time"

	"github.com/lpgb/lpgb/engine/internal/coef"
	"github.com/lpgb/lpgb/engine/internal/complete/diamond"
	"github.com/lpgb/lpgb/engine/internal/complete/loop"
	"github.com/lpgb/lpgb/engine/internal/complete/run"
	"github.com/lpgb/lpgb/engine/stats"
	"github.com/lpgb/lpgb/field/poly"
	"github.com/lpgb/lpgb/free"
	"github.com/lpgb/lpgb/internal/list"
	"github.com/lpgb/lpgb/internal/memory"
	"github.com/lpgb/lpgb/internal/nat"
	"github.com/lpgb/lpgb/internal/par"
	"github.com/lpgb/lpgb/internal/rings"
)

type (
	control = run.Control[free.Word]
	state   = run.State[free.Word]
)

// A search is loop.Complete, or in tests one that errs.
type search func(control, *coef.Ring, []coef.Poly, loop.Options) (state, error)

// Complete is [loop.Complete], but faster on homogeneous relations over Q if chance is forbidden. It reports only states that it has proved.
func Complete(ctl control, r *coef.Ring, relations []coef.Poly, opts loop.Options) (state, error) {
	if ctl.Chance != nil || r.Field() != (coef.Rationals{}) || !isGraded(ctl, r, relations) {
		return loop.Complete(ctl, r, relations, opts)
	}
	exact, heavy := ctl, false
	exact.Reached = func(s state) bool {
		if !ctl.Reached(s) {
			return false
		}
		heavy = isHeavy(r, s.Basis) || isHeavy(r, s.Waiting)
		return !heavy
	}
	last, err := loop.Complete(exact, r, relations, opts)
	if !heavy {
		return last, err
	}
	return byPrimes(ctl, r, last, opts, loop.Complete)
}

// isHeavy reports whether the polynomials of the highest degree have many terms, or costly coefficients. Until then
// a run spends its time on finding words, and is better made once in fractions than three times in other numbers.
func isHeavy(r *coef.Ring, fs []coef.Poly) bool {
	// These are costs in products of small integers. The last is for each unit of field.Q.Size above the first.
	const heavy, fraction, long = 64, 4, 16
	top, count, cost := 0, 0, 0
	var num, den nat.Nat
	for _, f := range slices.Backward(fs) {
		if degree := r.WordDegree(coef.LeadingWord(f)); degree < top {
			continue
		} else if degree > top {
			top, count, cost = degree, 0, 0
		}
		count++
		for _, t := range poly.Raw(f) {
			num, den, _ = t.Coef.Fraction(num[:0], den[:0])
			cost += max(1, fraction*min(nat.BitLen(den)-1, 1), long*(r.Field().Size(t.Coef)-1))
		}
	}
	return count > 0 && cost >= heavy*count
}

// isGraded reports whether all within the bound is homogeneous, and the relations lie above the known elements and above the constants.
func isGraded(ctl control, r *coef.Ring, relations []coef.Poly) bool {
	unfinished := func(g coef.Poly) bool {
		return !rings.Homogeneous(r, g) || r.Degree(g) > ctl.Resolved || r.Degree(g) == 0
	}
	unfit := func(f coef.Poly) bool {
		return !f.IsZero() && r.Degree(f) <= ctl.Bound && (!rings.Homogeneous(r, f) || r.Degree(f) <= max(ctl.Resolved, 0))
	}
	return !slices.ContainsFunc(ctl.Known, unfinished) && !slices.ContainsFunc(relations, unfit)
}

// attempts is how many searches may fail before exact arithmetic takes over.
const attempts = 3

// byPrimes carries on from a state that is certain, and has been reported.
func byPrimes(ctl control, r *coef.Ring, proved state, opts loop.Options, find search) (state, error) {
	// Each search begins by reporting the state that it starts from.
	tell, told := ctl.Reached, proved.Degree
	ctl.Reached = func(s state) bool {
		fresh := s.Degree > told
		told = max(told, s.Degree)
		return !fresh || tell(s)
	}
	// No answer depends on the seeds. They are fixed so that a run can be repeated.
	for seed := range uint64(attempts) {
		a := &attempt{control: ctl, ring: r, proved: proved, chance: coef.NewChance(seed)}
		if err := a.run(opts, find); !a.failed {
			return a.proved, err
		}
		proved = a.proved
	}
	ctl.Known, ctl.Resolved = proved.Basis, proved.Degree
	last, err := loop.Complete(ctl, r, proved.Waiting, opts)
	last.Steps = slices.Concat(proved.Steps, last.Steps)
	return last, err
}

// An attempt is one search, with the proof of each degree as it is found.
type attempt struct {
	control
	ring   *coef.Ring
	chance *coef.Chance
	// proved is the last state that is certain. Its elements and its relations generate the ideal.
	proved state
	steps  int  // how many of the search's it has
	failed bool // a check has failed

	checker *diamond.Checker
	checked []coef.Poly // the basis, in the order in which the checker has met it
	image   *image
}

func (a *attempt) run(opts loop.Options, find search) error {
	a.checker, a.checked = diamond.New(a.ring), slices.Clip(a.proved.Basis)
	a.image = newImage(a.Pool, a.ring, a.proved, a.Bound, a.chance)
	defer a.image.stop()
	ctl := a.control
	ctl.Known, ctl.Resolved, ctl.Chance = a.proved.Basis, a.proved.Degree, a.chance
	ctl.Reached = func(s state) bool { return s.Degree <= a.proved.Degree || a.accept(s) && a.Reached(a.proved) }
	last, err := find(ctl, a.ring, a.proved.Waiting, opts)
	if err == nil && a.accept(last) {
		return nil
	}
	return cmp.Or(err, run.ErrStopped)
}

// accept makes a state of the search the proved one. It returns false if a check fails, or the pool stops.
func (a *attempt) accept(s state) bool {
	start := time.Now()
	next, overlaps, ok := a.prove(s)
	if stopped := a.Pool.Stopped(); stopped || !ok {
		a.failed = !stopped
		return false
	}
	next.Steps = slices.Concat(a.proved.Steps, s.Steps[a.steps:])
	if len(s.Steps) > a.steps {
		degree := s.Steps[len(s.Steps)-1].Degree
		next.Steps = append(next.Steps, stats.Step{Degree: degree, Overlaps: overlaps, Method: "proof", Time: time.Since(start), Memory: memory.Held()})
	}
	a.proved, a.steps = next, len(s.Steps)
	return true
}

// prove makes the three checks for the degrees that s adds to the proved state.
// Of s it uses only the elements of those degrees, and how far it claims to reach.
func (a *attempt) prove(s state) (next state, overlaps int, ok bool) {
	r, from, bound := a.ring, a.proved.Degree, s.Degree
	if s.Complete {
		bound = run.Unbounded
	}
	found := slices.DeleteFunc(slices.Clone(s.Basis), func(g coef.Poly) bool { return g.IsZero() || r.WordDegree(coef.LeadingWord(g)) <= from })
	relations, waiting := splitAt(r, a.proved.Waiting, bound)
	malformed := func(g coef.Poly) bool {
		return !r.Field().IsOne(g.Lead().Coef) || r.Degree(g) > s.Degree || r.Degree(g) == 0
	}
	if slices.ContainsFunc(found, malformed) || !rings.Homogeneous(r, found...) || !rings.Homogeneous(r, relations...) || !a.image.leads(found) {
		return next, 0, false
	}
	a.checked = append(a.checked, found...)
	a.checker.Progress = func(done, total int) { a.Progress(s.Degree, done, total) }
	overlaps, remainders, err := a.checker.Check(a.Pool, a.checked, from, bound, relations)
	next = state{Basis: slices.Clip(a.checked), Waiting: waiting, Degree: s.Degree, Complete: s.Complete}
	if ascending := coef.ByLeadingWord(r); !slices.IsSortedFunc(next.Basis, ascending) {
		next.Basis = slices.SortedFunc(slices.Values(next.Basis), ascending)
	}
	return next, overlaps, err == nil && allZero(remainders)
}

// Contained reports whether checks (2) and (3) show the elements of a monic, reduced basis to lie in the ideal of some relations. The
// caller has made check (1) up to the degree resolved. False shows nothing: the argument may not apply, or the prime may be unlucky.
func Contained(pool *par.Pool, r *coef.Ring, basis []coef.Poly, resolved int, relations []coef.Poly) bool {
	if r.Field() != (coef.Rationals{}) || !rings.Homogeneous(r, relations...) || !rings.Homogeneous(r, basis...) {
		return false
	}
	bound := slices.Max(append(list.Map(basis, r.Degree), 0))
	if bound > resolved {
		return false
	}
	within, _ := splitAt(r, relations, bound)
	if _, remainders, err := diamond.Verify(pool, r, basis, 0, within); err != nil || !allZero(remainders) {
		return false
	}
	m := newImage(pool, r, state{Waiting: within, Degree: -1}, bound, coef.NewChance(0))
	defer m.stop()
	return m.leads(basis) && !pool.Stopped()
}

// splitAt returns the polynomials up to a degree, and the others.
func splitAt(r *coef.Ring, fs []coef.Poly, degree int) (within, above []coef.Poly) {
	for _, f := range fs {
		if r.Degree(f) <= degree {
			within = append(within, f)
		} else {
			above = append(above, f)
		}
	}
	return within, above
}

func allZero(fs []coef.Poly) bool {
	return !slices.ContainsFunc(fs, func(f coef.Poly) bool { return !f.IsZero() })
}
