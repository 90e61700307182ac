package problem

import (
	"context"
	"errors"
	"fmt"
	"math/big"
	"slices"

	"github.com/lpgb/lpgb/engine"
	"github.com/lpgb/lpgb/engine/internal/coef"
	"github.com/lpgb/lpgb/field/poly"
	"github.com/lpgb/lpgb/format"
	"github.com/lpgb/lpgb/free/quotient"
	"github.com/lpgb/lpgb/internal/cyclotomic"
	"github.com/lpgb/lpgb/internal/list"
	"github.com/lpgb/lpgb/internal/par"
	"github.com/lpgb/lpgb/letterplace"
)

// commutativeHilbert returns Hilbert for a difference or an equivariant ideal. With a bound it counts in the variables up to
// that, and without one in a Noetherian quotient.
func commutativeHilbert(r *letterplace.Ring[coef.Value], relations []letterplace.Poly[coef.Value]) question {
	// Users count from 1, unless they have written a 0.
	least := 0
	if r.Config().Arities != nil && !slices.ContainsFunc(relations, func(f letterplace.Poly[coef.Value]) bool { return slices.Contains(r.Support(f), 0) }) {
		least = 1
	}
	return func(ctx context.Context, p *Problem, opts engine.Options) (*Answer, error) {
		width, bounded := p.Bound().Get()
		if !bounded && r.Config().Arities != nil {
			return nil, errors.New("hilbert needs a degree for ring: equivariant, as the largest index to count")
		}
		result, err := p.Run(ctx, opts)
		if err != nil {
			return nil, err
		}
		ctx, cancel := afterRun(ctx)
		defer cancel()
		typed := result.outcome.(*engine.Result[letterplace.Monomial, coef.Value])
		a, exact := newAnswer(result), result.Status() == engine.Complete
		a.Keys = format.Keys{format.Text("coefficients", "unknown")}
		var s *letterplace.Staircase
		why := result.hint()
		if bounded {
			exact = exact || result.Status() == engine.Truncated && r.Config().Arities == nil && poly.Homogeneous(r.Weight, relations...)
			if exact && p.ideal.rises(result) {
				exact, why = false, "in this order a tail has a higher index than its leading monomial, so the basis may miss relations within the bound"
			}
			s, err = r.Window(ctx, typed.Basis(), least, width)
		} else {
			s, err = r.Staircase(ctx, leadingMonomials(typed.Basis()))
		}
		switch {
		case err != nil && ctx.Err() == nil:
			return nil, err
		case err != nil:
			a.stopped(ctx)
		case s == nil && exact:
			a.unknown("the normal variables are infinitely many; give a degree to count those up to that order")
		case s == nil:
			a.unknown(why)
		default:
			if err := a.count(ctx, s, exact); err != nil {
				return nil, err
			} else if !exact {
				a.unknown(why)
			}
		}
		return a.qualified(), nil // a stop is an answer
	}
}

func leadingMonomials(basis []letterplace.Poly[coef.Value]) []letterplace.Monomial {
	return list.Map(basis, func(f letterplace.Poly[coef.Value]) letterplace.Monomial { return f.Lead().Monomial })
}

// count sets the Hilbert function of a staircase: through a finite quotient, and else to degree 20.
func (a *Answer) count(ctx context.Context, s *letterplace.Staircase, exact bool) error {
	degree := 20
	if s.Krull == 0 {
		degree = len(s.Numerator) - 1
	}
	if degree > maxListed {
		return fmt.Errorf("degree %d is past the limit of %d for a list of coefficients", degree, maxListed)
	}
	pool, release := par.New(context.WithoutCancel(ctx), 1) // the work is bounded by the limits of a staircase
	defer release()
	numbers := cyclotomic.Poly(s.Numerator).Padded(degree+1).Times(pool, cyclotomic.Binomials{1: -s.Krull}).Own()
	counts := list.Map(numbers, (*big.Int).String)
	if !exact {
		a.Keys = append(a.Keys, format.List("coefficients-at-most", counts))
		return nil
	}
	denominator := list.Map(list.UpTo(s.Krull+1), func(i int) *big.Int {
		c := new(big.Int).Binomial(int64(s.Krull), int64(i))
		return c.Mul(c, big.NewInt(int64(1-i%2*2)))
	})
	a.Coefficients, a.Series = numbers, &quotient.Series{Numerator: s.Numerator, Denominator: denominator}
	a.Keys = format.Keys{format.List("coefficients", counts), format.Text("series", spellSeries(*a.Series))}
	return nil
}
