package engine

import (
	"cmp"
	"context"
	"math/big"
	"slices"

	"github.com/lpgb/lpgb/engine/internal/coef"
	"github.com/lpgb/lpgb/engine/internal/complete"
	"github.com/lpgb/lpgb/engine/internal/solve"
	"github.com/lpgb/lpgb/field/poly"
	"github.com/lpgb/lpgb/free/quotient"
	"github.com/lpgb/lpgb/internal/cyclotomic"
	"github.com/lpgb/lpgb/internal/list"
	"github.com/lpgb/lpgb/internal/must"
	"github.com/lpgb/lpgb/internal/par"
	"github.com/lpgb/lpgb/internal/rings"
	"github.com/lpgb/lpgb/letterplace"
	"github.com/lpgb/lpgb/skew/ore"
)

// This file has the questions of the rings with an action.

// OperatorDimension is the answer of [DimensionPolynomial].
type OperatorDimension[E any] struct {
	// Polynomial is nil if it is not known.
	Polynomial *ore.Dimension
	Growth     Growth
	Grounds[ore.Monomial, E]
}

// DimensionPolynomial returns that of the quotient by a submodule. It needs an order that compares ord first, so with any other it computes in the standard one.
func DimensionPolynomial[E any](ctx context.Context, r *Result[ore.Monomial, E], opts Options) (*OperatorDimension[E], error) {
	var d *ore.Dimension
	grounds, err := ask(ctx, r, opts, func(q *question[ore.Monomial]) (err error) {
		d, err = dimensionPolynomial(q)
		return err
	})
	return unlessFailed(&OperatorDimension[E]{d, growthOf(d), grounds}, err)
}

func growthOf(d *ore.Dimension) Growth {
	switch {
	case d == nil:
		return Growth{GKAtMost: -1}
	case len(d.Coefficients) < 2:
		return Growth{Finite: Yes, Dimension: d.At(0).Num(), Polynomial: Yes, GKAtMost: -1}
	}
	return Growth{Finite: No, Polynomial: Yes, GK: len(d.Coefficients) - 1, GKAtMost: -1}
}

func dimensionPolynomial(q *question[ore.Monomial]) (*ore.Dimension, error) {
	if given := q.known; !given.Operators.ByOrd() {
		c := given.Operators.Config()
		c.Order = ore.Standard
		ring := must.Get(ore.New(given.Ring.Field(), c))
		relations := list.Map(given.Relations, func(f ore.Poly[coef.Value]) ore.Poly[coef.Value] { return ring.Poly(poly.Raw(f)...) })
		q.known = solve.Begin(solve.NewIdeal(must.Get(complete.Operators(ring, given.Side)), relations, given.Given))
		defer func() { q.known = given.After(q.known) }()
	}
	if err := q.solve(solve.Question[ore.Monomial]{Judge: untilComplete[ore.Monomial]}); err != nil {
		return nil, err
	}
	if q.restsOn(q.known.Conditions); !q.known.Complete {
		return nil, q.limit(q.known)
	}
	d, err := q.known.Operators.Dimension(q.ctx, coef.Out(q.known.Ring, q.known.Basis...))
	if err != nil {
		return nil, err
	}
	return &d, nil
}

// NormalVariables are the answer of [Noetherianity].
type NormalVariables[E any] struct {
	// Noetherian is Yes if the normal variables are known to be finitely many, and else Unknown.
	// With a *LimitError, some of the Variables may not be normal. Without one, Unknown means that they are infinitely many.
	Noetherian Answer
	Variables  []letterplace.Monomial
	// Growth has the Krull dimension as GK.
	Growth
	Grounds[letterplace.Monomial, E]
}

// Noetherianity applies Gerdt and La Scala's criterion to a difference ideal. That is sufficient, but not necessary.
func Noetherianity[E any](ctx context.Context, r *Result[letterplace.Monomial, E], opts Options) (*NormalVariables[E], error) {
	v := &NormalVariables[E]{Growth: Growth{GKAtMost: -1}}
	var s *rings.Staircase
	var exact bool
	var err error
	v.Grounds, err = ask(ctx, r, opts, func(q *question[letterplace.Monomial]) (err error) {
		s, exact, err = noetherianity(q)
		return err
	})
	if s != nil {
		v.Noetherian, v.Variables = Yes, s.Variables
	}
	switch {
	case !exact:
	case s == nil:
		v.Finite = No
	case s.Krull == 0:
		v.Finite, v.Dimension, v.Polynomial = Yes, s.Dimension, Yes
	default:
		v.Finite, v.Polynomial, v.GK = No, Yes, s.Krull
	}
	return unlessFailed(v, err)
}

func noetherianity(q *question[letterplace.Monomial]) (s *rings.Staircase, exact bool, err error) {
	if q.known.Commutative.Config().Arities != nil {
		return nil, false, invalid("the criterion is for difference ideals, and not for those under Inc(N)")
	}
	if err := q.solve(solve.Question[letterplace.Monomial]{Judge: untilComplete[letterplace.Monomial]}); err != nil {
		return nil, false, err
	}
	ctx, cancel := solve.Grace(q.ctx)
	defer cancel()
	q.restsOn(q.known.Conditions)
	leads := list.Map(q.known.Basis, func(f letterplace.Poly[coef.Value]) letterplace.Monomial { return f.Lead().Monomial })
	if s, err = rings.NormalVariables(ctx, q.known.Commutative, leads); err == nil && !q.known.Complete {
		err = q.limit(q.known)
	}
	return s, err == nil, err
}

// CommutativeHilbert is [Hilbert] for a difference or an equivariant ideal. A bound limits the variables that are counted, and
// not the list. Without one the quotient must be Noetherian, or there are no coefficients.
func CommutativeHilbert[E any](ctx context.Context, r *Result[letterplace.Monomial, E], opts Options) (*HilbertSeries[letterplace.Monomial, E], error) {
	var h HilbertFunction
	grounds, err := ask(ctx, r, opts, h.findCommutative)
	return unlessFailed(&HilbertSeries[letterplace.Monomial, E]{h, grounds}, err)
}

func (h *HilbertFunction) findCommutative(q *question[letterplace.Monomial]) error {
	count := window
	if !q.bounded() && q.known.Commutative.Config().Arities != nil {
		return invalid("hilbert needs a degree for ring: equivariant, as the largest index to count")
	} else if !q.bounded() {
		count = noetherianity
	}
	s, exact, err := count(q)
	if s == nil {
		return err
	}
	degree := 20
	if s.Krull == 0 {
		degree = len(s.Numerator) - 1
	}
	if err := checkListed(degree); err != nil {
		return err
	}
	// The work is bounded by the limits of a staircase.
	counts := cyclotomic.Poly(s.Numerator).Padded(degree+1).Times(par.Serial(), cyclotomic.Binomials{1: -s.Krull}).Own()
	if !exact {
		h.AtMost = counts
		return err
	}
	denominator := list.Map(list.UpTo(s.Krull+1), func(i int) *big.Int {
		c := new(big.Int).Binomial(int64(s.Krull), int64(i))
		return c.Mul(c, big.NewInt(int64(1-i%2*2)))
	})
	h.Coefficients, h.Series = counts, &quotient.Series{Numerator: s.Numerator, Denominator: denominator}
	return nil
}

// window returns the staircase in the variables up to the bound.
func window(q *question[letterplace.Monomial]) (s *rings.Staircase, exact bool, err error) {
	if err := q.solve(solve.Question[letterplace.Monomial]{Basis: true, Judge: untilComplete[letterplace.Monomial]}); err != nil {
		return nil, false, err
	}
	ctx, cancel := solve.Grace(q.ctx)
	defer cancel()
	r, ring := q.known, q.known.Commutative
	q.restsOn(r.Conditions)
	// Users count from 1, unless they have written a 0.
	least := 0
	if ring.Config().Arities != nil && !slices.ContainsFunc(r.Relations, func(f letterplace.Poly[coef.Value]) bool { return slices.Contains(ring.Support(f), 0) }) {
		least = 1
	}
	// If a tail has a higher index than its leading monomial, the basis may miss relations within the bound.
	exact = (r.Complete || r.Cause == nil && r.Graded) && !r.Lengthens()
	if s, err = rings.Window(ctx, ring, coef.Out(r.Ring, r.Basis...), least, q.settings.Bound); err == nil && !exact {
		err = q.limitAt(r, cmp.Or(r.Cause, ErrBound))
	}
	return s, err == nil, err
}
