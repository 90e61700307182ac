package engine

import (
	"cmp"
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

// findGrowthOfOperators needs an order that compares ord first, so with any other it computes in the standard one.
func findGrowthOfOperators(g *Growth, q *question[ore.Monomial]) error {
	if given := q.known; !given.Operators.ByOrd() {
		c := given.Operators.Config()
		c.Order = ""
		ring := must.Get(ore.New(given.Ring.Field(), c))
		relations := list.Map(given.Relations, func(f ore.Poly[coef.Value]) ore.Poly[coef.Value] { return ring.Poly(poly.Raw(f)...) })
		q.known = solve.Begin(solve.NewIdeal(must.Get(complete.Operators(ring, given.Side)), relations, given.Given))
		defer func() { q.known = given.After(q.known) }()
	}
	if err := q.solve(solve.Question[ore.Monomial]{Judge: untilComplete[ore.Monomial]}); err != nil {
		return err
	}
	if q.restsOn(q.known.Conditions); !q.known.Complete {
		return q.limit(q.known)
	}
	d, err := q.known.Operators.Dimension(q.ctx, coef.Out(q.known.Ring, q.known.Basis...))
	if err != nil {
		return err
	}
	g.DimensionPolynomial = &d
	g.setPolynomial(max(len(d.Coefficients)-1, 0), slices.Concat(d.Coefficients, []*big.Rat{new(big.Rat)})[0].Num())
	return nil
}

// setPolynomial records a growth of this degree. The dimension counts only for degree 0.
func (g *Growth) setPolynomial(gk int, dimension *big.Int) {
	if g.Finite, g.Polynomial, g.GK = yesIf(gk == 0), Yes, gk; gk == 0 {
		g.Dimension = dimension
	}
}

func findCommutativeGrowth(g *Growth, q *question[letterplace.Monomial]) error {
	if q.known.Commutative.Config().Arities != nil {
		return invalid("dim does not apply to ring: equivariant")
	}
	s, exact, err := noetherianity(q)
	if s != nil {
		g.Noetherian, g.NormalVariables = Yes, s.Variables
	}
	if exact && s != nil {
		g.setPolynomial(s.Krull, s.Dimension)
	} else if exact {
		g.Finite = No
	}
	return err
}

// noetherianity returns the staircase of a difference ideal, or nil if the normal variables are infinitely many.
func noetherianity(q *question[letterplace.Monomial]) (s *rings.Staircase, exact bool, err error) {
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

func findCommutativeHilbert(h *HilbertFunction, q *question[letterplace.Monomial]) error {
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
	hasZero := func(f letterplace.Poly[coef.Value]) bool {
		return slices.Contains(rings.Support(rings.Layout(ring), f), 0)
	}
	if ring.Config().Arities != nil && !slices.ContainsFunc(r.Relations, hasZero) {
		least = 1
	}
	// If a tail has a higher index than its leading monomial, the basis may miss relations within the bound.
	exact = (r.Complete || r.Cause == nil && r.Graded) && !r.Lengthens()
	if s, err = rings.Window(ctx, ring, coef.Out(r.Ring, r.Basis...), least, q.settings.Bound); err == nil && !exact {
		err = q.limitAt(r, cmp.Or(r.Cause, ErrBound))
	}
	return s, err == nil, err
}
