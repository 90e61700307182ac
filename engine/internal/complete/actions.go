package complete

import (
	"slices"

	"github.com/lpgb/lpgb/engine/internal/coef"
	"github.com/lpgb/lpgb/engine/internal/complete/orbit"
	"github.com/lpgb/lpgb/engine/internal/complete/reference"
	"github.com/lpgb/lpgb/engine/internal/complete/run"
	"github.com/lpgb/lpgb/free"
	"github.com/lpgb/lpgb/internal/mono"
	"github.com/lpgb/lpgb/internal/par"
	"github.com/lpgb/lpgb/internal/polys"
	"github.com/lpgb/lpgb/internal/rings"
	"github.com/lpgb/lpgb/letterplace"
	"github.com/lpgb/lpgb/skew"
	"github.com/lpgb/lpgb/skew/ore"
)

// This file has the theories of ideals up to an action.

// buchberger reduces and verifies by the plain Buchberger loop.
type buchberger[M, S any] struct{ loop reference.Algorithm[M, S] }

func plainly[M, S any](loop reference.Algorithm[M, S]) buchberger[M, S] {
	return buchberger[M, S]{loop}
}

func (b buchberger[M, S]) complete(ctl run.Control[M], k coef.Field, relations []Poly[M], _ int) (run.State[M], error) {
	return b.loop.Complete(ctl, k, relations)
}

func (b buchberger[M, S]) Reducer(_ *par.Pool, s run.State[M]) Reducer[M] {
	return func(pool *par.Pool, fs []Poly[M]) ([]Poly[M], error) {
		return b.loop.NormalForms(pool, s.Basis, fs)
	}
}

func (b buchberger[M, S]) Verify(pool *par.Pool, s run.State[M], fs []Poly[M]) (int, []Poly[M], error) {
	pairs, err := b.loop.Verify(pool, s.Basis, s.Degree)
	if err != nil {
		return 0, nil, err
	}
	remainders, err := b.Reducer(pool, s)(pool, fs)
	return pairs, remainders, err
}

func (buchberger[M, S]) CheckReduced(*par.Pool, []Poly[M]) error { return nil }
func (buchberger[M, S]) Refuses(Poly[M], bool) string            { return "" }

// Differences returns the theory of difference ideals.
func Differences(r *letterplace.Ring[coef.Value], side free.Side) (*Theory[letterplace.Monomial], error) {
	if r.Config().Arities != nil || side != free.TwoSided {
		return nil, Invalid("SigmaGBasis needs a ring with shifts, and takes no side")
	}
	ideals := differences{plainly(reference.SigmaGBasis(r)), r}
	return &Theory[letterplace.Monomial]{Algorithms: ideals, Ring: r.Ring, Commutative: r, DegreeOf: rings.Layout(r).Weight, Grades: true}, nil
}

type differences struct {
	buchberger[letterplace.Monomial, uint64]
	ring *letterplace.Ring[coef.Value]
}

func (d differences) Completer(v Variant, relations []Poly[letterplace.Monomial]) (Completer[letterplace.Monomial], error) {
	if v != InSkew {
		return d.complete, nil
	}
	s, err := skew.New(d.ring, skew.Sigma{Shift: 1})
	if err != nil {
		return nil, err
	}
	xi := Embedding[letterplace.Monomial, skew.Monomial]{To: s.Xi, Back: s.Pi}
	const cause = "the skew algorithm needs all terms of a relation to have the same order"
	return xi.through(skewByOrbits(s, false)), refuseInhomogeneous(rings.Layout(d.ring).Weight, relations, cause)
}

func (d differences) complete(ctl run.Control[mono.Monomial], k coef.Field, relations []Poly[mono.Monomial], threads int) (run.State[mono.Monomial], error) {
	layout := rings.Layout(d.ring)
	if !layout.Compatible() && !polys.Homogeneous(rings.Layout(d.ring).Weight, slices.Concat(ctl.Known, relations)...) {
		ctl.Resolved = -1 // a tail may decide the degree of a pair
	}
	// Where the shifts move the coefficients, no multiple can borrow those of its element, and the plain loop is the method.
	if len(d.ring.Config().Coordinates) > 0 {
		return d.buchberger.complete(ctl, k, relations, threads)
	}
	confined := func(leads []mono.Monomial) bool { return rings.Confined(layout, leads) }
	return byOrbits(orbit.Shifts(layout), itself, itself, confined)(ctl, k, relations, threads)
}

// Skew returns the theory of two-sided and left ideals of S.
func Skew(r *skew.Ring[coef.Value], side free.Side) (*Theory[skew.Monomial], error) {
	if side == free.Right {
		return nil, Invalid("a skew ring has only two-sided and left ideals")
	}
	ideals := skewIdeals{plainly(reference.SkewGBasis(r, side == free.Left)), r, side == free.Left}
	return &Theory[skew.Monomial]{Algorithms: ideals, Ring: r.Ring, Skew: r, Side: side, DegreeOf: func(m skew.Monomial) int { return m.S }, Grades: true}, nil
}

type skewIdeals struct {
	buchberger[skew.Monomial, int]
	ring *skew.Ring[coef.Value]
	left bool
}

func (s skewIdeals) Completer(v Variant, _ []Poly[skew.Monomial]) (Completer[skew.Monomial], error) {
	if v == InLetterplace {
		return nil, Invalid("a skew ring has no letterplace algorithm")
	}
	return skewByOrbits(s.ring, s.left), nil
}

func (s skewIdeals) Refuses(f Poly[skew.Monomial], relation bool) string {
	if relation && !s.left && !rings.HomogeneousInS(f) {
		return "a relation of a two-sided ideal must be homogeneous in s"
	}
	return ""
}

func skewByOrbits(r *skew.Ring[coef.Value], left bool) Completer[skew.Monomial] {
	return byOrbits(orbit.Skew(rings.Layout(r.Base()), r.Sigma(), left), withS, withoutS, nil)
}

// Equivariant returns the theory of ideals that are invariant under Inc(N).
func Equivariant(r *letterplace.Ring[coef.Value], side free.Side) (*Theory[letterplace.Monomial], error) {
	if r.Config().Arities == nil || side != free.TwoSided {
		return nil, Invalid("EquivariantGBasis needs a ring under Inc(N), and takes no side")
	}
	loop := reference.EquivariantGBasis(r)
	return &Theory[letterplace.Monomial]{Algorithms: equivariant{plainly(loop), r}, Ring: r.Ring, Commutative: r, DegreeOf: loop.Action.Degree}, nil
}

type equivariant struct {
	buchberger[letterplace.Monomial, reference.Increase]
	ring *letterplace.Ring[coef.Value]
}

func (e equivariant) Completer(v Variant, _ []Poly[letterplace.Monomial]) (Completer[letterplace.Monomial], error) {
	if v == InSkew {
		return nil, Invalid("an ideal under Inc(N) has no skew algorithm")
	}
	return e.complete, nil
}

func (e equivariant) complete(ctl run.Control[mono.Monomial], k coef.Field, relations []Poly[mono.Monomial], threads int) (run.State[mono.Monomial], error) {
	ctl.Resolved = -1 // a tail may decide the degree of a pair
	return byOrbits(orbit.Increasing(rings.Layout(e.ring)), itself, itself, nil)(ctl, k, relations, threads)
}

// Operators returns the theory of left modules over difference-differential operators.
func Operators(r *ore.Ring[coef.Value], side free.Side) (*Theory[ore.Monomial], error) {
	if side == free.Right {
		return nil, Invalid("modules over operators are left modules")
	}
	loop := reference.OperatorGBasis(r)
	return &Theory[ore.Monomial]{
		Algorithms: operators{plainly(loop), r}, Ring: r.Ring, Operators: r, Side: free.Left, DegreeOf: loop.Action.Degree, Rises: !r.ByOrd(),
	}, nil
}

type operators struct {
	buchberger[ore.Monomial, ore.Lead]
	ring *ore.Ring[coef.Value]
}

func (o operators) Completer(v Variant, _ []Poly[ore.Monomial]) (Completer[ore.Monomial], error) {
	if v != Auto {
		return nil, Invalid("modules over operators have only one algorithm")
	}
	return o.complete, nil
}

// complete makes a complete basis a characteristic set.
func (o operators) complete(ctl run.Control[ore.Monomial], k coef.Field, relations []Poly[ore.Monomial], threads int) (run.State[ore.Monomial], error) {
	ctl.Resolved = -1 // a tail may decide the degree of a pair
	s, err := o.buchberger.complete(ctl, k, relations, threads)
	if err != nil || !s.Complete {
		return s, err
	}
	reduced, err := reference.Characteristic(ctl.Pool, o.ring, k, s.Basis)
	if err == nil {
		s.Basis = reduced
	}
	return s, err
}

func (o operators) Refuses(f Poly[ore.Monomial], _ bool) string {
	if !o.ring.InModule(f) {
		return "every term must end in an unknown"
	}
	return ""
}
