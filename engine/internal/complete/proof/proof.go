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
	"github.com/lpgb/lpgb/free"
	"github.com/lpgb/lpgb/internal/memory"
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
	return complete(ctl, r, relations, opts, loop.Complete)
}

// isGraded reports whether all within the bound is homogeneous, and the relations lie above the known elements and above the constants.
func isGraded(ctl control, r *coef.Ring, relations []coef.Poly) bool {
	unfinished := func(g coef.Poly) bool { return !r.Homogeneous(g) || r.Degree(g) > ctl.Resolved || r.Degree(g) == 0 }
	unfit := func(f coef.Poly) bool {
		return !f.IsZero() && r.Degree(f) <= ctl.Bound && (!r.Homogeneous(f) || r.Degree(f) <= max(ctl.Resolved, 0))
	}
	return !slices.ContainsFunc(ctl.Known, unfinished) && !slices.ContainsFunc(relations, unfit)
}

// attempts is how many searches may fail before exact arithmetic takes over.
const attempts = 3

func complete(ctl control, r *coef.Ring, relations []coef.Poly, opts loop.Options, find search) (state, error) {
	proved := state{Basis: ctl.Known, Waiting: slices.DeleteFunc(slices.Clone(relations), coef.Poly.IsZero), Degree: ctl.Resolved}
	// Each search begins by reporting the state that it starts from, which only the first may pass on.
	tell, told := ctl.Reached, ctl.Resolved-1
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
	steps  int  // of the search, that proved has
	failed bool // a check has

	// These are nil until the search draws a random number.
	checker *diamond.Checker
	checked []coef.Poly // the basis, in the order in which the checker has met it
	image   *image
}

func (a *attempt) run(opts loop.Options, find search) error {
	ctl := a.control
	ctl.Known, ctl.Resolved, ctl.Chance = a.proved.Basis, a.proved.Degree, a.chance
	ctl.Reached = func(s state) bool { return a.accept(s) && a.Reached(a.proved) }
	defer func() { a.image.close() }()
	last, err := find(ctl, a.ring, a.proved.Waiting, opts)
	if err == nil && a.accept(last) {
		return nil
	}
	return cmp.Or(err, run.ErrStopped)
}

// accept makes a state of the search the proved one. It returns false if a check fails, or the pool stops.
func (a *attempt) accept(s state) bool {
	steps := append(slices.Clip(a.proved.Steps), s.Steps[a.steps:]...)
	a.steps = len(s.Steps)
	// Until the search draws a random number, it is an exact run.
	if a.chance.Drawn() || s.Probable {
		start := time.Now()
		next, overlaps, ok := a.prove(s)
		if stopped := a.Pool.Stopped(); stopped || !ok {
			a.failed = !stopped
			return false
		}
		degree := s.Degree
		if len(steps) > 0 {
			degree = steps[len(steps)-1].Degree // that of a complete state may be unbounded
		}
		s, steps = next, append(steps, stats.Step{Degree: degree, Overlaps: overlaps, Method: "proof", Time: time.Since(start), Memory: memory.Held()})
	}
	a.proved, a.proved.Steps = s, steps
	return true
}

// prove makes the three checks for the degrees that s adds to the proved state. Of s it uses only the elements of those degrees, and how far it claims to reach.
func (a *attempt) prove(s state) (next state, overlaps int, ok bool) {
	r, from, bound := a.ring, a.proved.Degree, s.Degree
	if s.Complete {
		bound = run.Unbounded
	}
	if a.checker == nil {
		a.checker, a.checked = diamond.New(r), slices.Clip(a.proved.Basis)
		a.image = newImage(a.Pool, r, a.proved, a.Bound, a.chance)
	}
	found := slices.DeleteFunc(slices.Clone(s.Basis), func(g coef.Poly) bool { return g.IsZero() || r.WordDegree(coef.LeadingWord(g)) <= from })
	var relations []coef.Poly
	for _, f := range a.proved.Waiting {
		if r.Degree(f) <= bound {
			relations = append(relations, f)
		} else {
			next.Waiting = append(next.Waiting, f)
		}
	}
	malformed := func(g coef.Poly) bool { return !r.Field().IsOne(g.Lead().Coef) || r.Degree(g) > s.Degree || r.Degree(g) == 0 }
	if slices.ContainsFunc(found, malformed) || !r.Homogeneous(found...) || !r.Homogeneous(relations...) || !a.image.leads(found) {
		return next, 0, false
	}
	a.checked = append(a.checked, found...)
	a.checker.Progress = func(done, total int) { a.Progress(s.Degree, done, total) }
	overlaps, remainders, err := a.checker.Check(a.Pool, a.checked, from, bound, relations)
	next.Basis, next.Degree, next.Complete = slices.Clip(a.checked), s.Degree, s.Complete
	if ascending := coef.ByLeadingWord(r); !slices.IsSortedFunc(next.Basis, ascending) {
		next.Basis = slices.SortedFunc(slices.Values(next.Basis), ascending)
	}
	return next, overlaps, err == nil && !slices.ContainsFunc(remainders, func(f coef.Poly) bool { return !f.IsZero() })
}
