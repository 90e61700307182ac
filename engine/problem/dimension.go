package problem

import (
	"context"
	"errors"
	"math/big"
	"strconv"
	"sync"
	"time"

	"github.com/lpgb/lpgb/engine"
	"github.com/lpgb/lpgb/engine/internal/coef"
	"github.com/lpgb/lpgb/engine/internal/structure"
	"github.com/lpgb/lpgb/format"
	"github.com/lpgb/lpgb/free"
	"github.com/lpgb/lpgb/internal/list"
	"github.com/lpgb/lpgb/internal/par"
	"github.com/lpgb/lpgb/letterplace"
	"github.com/lpgb/lpgb/skew/ore"
)

// Dimension returns the dimension and the Gelfand-Kirillov dimension of the quotient. For a difference ideal
// it applies the Noetherianity criterion too, and for operators it gives the dimension polynomial.
func (p *Problem) Dimension(ctx context.Context, opts engine.Options) (*Answer, error) {
	a, err := p.inAnyOrder(ctx, ofGrading, opts, func(p *Problem, opts engine.Options) (*Answer, error) { return p.ideal.dimension(ctx, p, opts) })
	if err == nil && p.hasBlocks() && a.Get("gk-dimension") == "unknown" && a.Result.Status() == engine.Complete {
		a, err = p.growthByDegree(ctx, a, opts)
	}
	if err != nil {
		return nil, err
	}
	if n, finite := new(big.Int).SetString(a.Get("dimension"), 10); finite {
		a.Dimension, a.Finite = n, engine.Yes
	} else if a.Get("dimension") == "infinite" {
		a.Finite = engine.No
	}
	return a, nil
}

// hasBlocks reports whether the normal words may grow more slowly than the algebra, since a rule can lengthen a word.
func (p *Problem) hasBlocks() bool {
	c := p.config.free
	return c != nil && (len(c.Blocks) > 1 || len(c.Module.Blocks) > 1) && p.ideal.algebra().inhomogeneous() >= 0
}

// byDegree returns the problem in an order that compares degrees first.
func (p *Problem) byDegree(ctx context.Context) (*Problem, error) {
	return New(context.WithoutCancel(ctx), p.source.Unblocked(), p.settings)
}

// growthByDegree returns the answer in such an order, unless that says no more than the first.
func (p *Problem) growthByDegree(ctx context.Context, first *Answer, opts engine.Options) (*Answer, error) {
	q, err := p.byDegree(ctx)
	if err != nil {
		return nil, err
	}
	a, err := q.Dimension(ctx, opts)
	if err == nil && a.Verdict != engine.Yes {
		a = first
	}
	return a, err
}

// Once the dimension is known to be infinite, a run without a bound goes on for the Gelfand-Kirillov
// dimension only for this many degrees with work to do, and while the leading words of their bases have fewer letters than this in all.
const patienceDegrees, patienceLetters = 200, 4_000_000

// growth is Dimension in the free algebra.
func growth(ctx context.Context, p *Problem, opts engine.Options) (*Answer, error) {
	// The test begins beside the run, so that a time limit does not decide whether it is made.
	testing, cancel := context.WithCancel(ctx)
	defer cancel()
	infinite := sync.OnceValue(func() bool { return p.ideal.algebra().infinite(testing) })
	defer time.AfterFunc(10*time.Millisecond, func() { infinite() }).Stop()
	pool, release := par.New(ctx, 1)
	defer release()
	var quotients *structure.Quotients
	if f := p.ideal.algebra(); f.presentsMonoid() && p.header.Side == free.TwoSided {
		quotients = f.quotients()
	}
	ontoZ, tell, degrees, letters := false, opts.OnDegree, 0, 0
	look := func(r *Result) {
		ontoZ = ontoZ || quotients != nil && !infinite() && quotients.Infinite(pool, quotientWork(r))
	}
	opts.OnDegree = func(s engine.Summary) bool {
		look(s.(*Result))
		degrees, letters = degrees+1, letters+s.(*Result).letters()
		patient := p.header.Degree >= 0 || degrees < patienceDegrees && letters < patienceLetters
		return (patient || !ontoZ && !infinite()) && (tell == nil || tell(s))
	}
	blank := Answer{Keys: format.Keys{format.Text("dimension", "unknown"), format.Text("gk-dimension", "unknown")}}
	return p.askQuotient(ctx, opts, blank, func(_ context.Context, a *algebra, answer *Answer) error {
		dimension, gk := "infinite", "infinite"
		n, finite := a.Dimension()
		if finite {
			dimension = n.String()
		}
		if d, polynomial := a.GKDimension(); polynomial {
			gk = strconv.Itoa(d)
		}
		if !finite && p.hasBlocks() && p.ideal.rises(a.result) && gk != "infinite" {
			if a.exact {
				answer.Keys[0] = format.Text("dimension", "infinite")
			}
			answer.unknown("a rule lengthens a word in this order, and no basis was found in an order by degree")
			return nil
		}
		if a.exact {
			answer.Keys = format.Keys{format.Text("dimension", dimension), format.Text("gk-dimension", gk)}
			return nil
		}
		why := a.hint
		if !finite && a.result.Status() == engine.Truncated {
			look(a.result)
		}
		if answer.Result = answer.Result.withStep(quotients); !finite && (ontoZ || infinite()) {
			answer.Keys[0], why = format.Text("dimension", "infinite"), "the gk-dimension is unknown, since "+why
			if errors.Is(a.result.Cause(), engine.ErrStopped) && !p.local() {
				why += "; give a --degree to go further"
			}
		}
		answer.unknown(why)
		switch {
		case finite:
			answer.Keys = format.Keys{answer.Keys[0], format.Text("gk-dimension", gk), format.Text("dimension-at-most", dimension)}
		case gk != "infinite":
			answer.Keys = append(answer.Keys, format.Text("gk-dimension-at-most", gk))
		}
		return nil
	})
}

// dimensionPolynomial returns Dimension for operators. It needs an order that compares ord first.
func dimensionPolynomial(r *ore.Ring[coef.Value]) func(context.Context, *Problem, engine.Options) (*Answer, error) {
	return func(ctx context.Context, p *Problem, opts engine.Options) (*Answer, error) {
		if !r.ByOrd() {
			standard, err := New(context.WithoutCancel(ctx), p.source.With("order", string(ore.Standard)), p.settings)
			if err != nil {
				return nil, err
			}
			return standard.Dimension(ctx, opts)
		}
		result, err := p.Run(ctx, opts)
		if err != nil {
			return nil, err
		}
		a := newAnswer(result, format.Text("dimension-polynomial", "unknown"))
		if result.Status() != engine.Complete {
			a.unknown(result.hint())
			return a, nil
		}
		typed := result.outcome.(*engine.Result[ore.Monomial, coef.Value])
		d, err := r.Dimension(ctx, typed.Basis())
		switch {
		case err != nil && ctx.Err() == nil:
			return nil, err
		case err != nil:
			a.stopped(ctx)
			return a, nil //nolint:nilerr // a stop is an answer
		}
		polynomial, dimension := polynomialInT(d.Coefficients, false), "infinite"
		if len(d.Coefficients) < 2 {
			dimension = polynomial
		}
		a.Keys = format.Keys{
			format.Text("dimension-polynomial", polynomial), format.Number("holds-from", d.From),
			format.Text("dimension", dimension), format.Text("gk-dimension", strconv.Itoa(max(len(d.Coefficients)-1, 0))),
		}
		return a.qualified(), nil
	}
}

// noetherianity returns Dimension for a difference ideal. Gerdt and La Scala's criterion is sufficient, not necessary.
func noetherianity(r *letterplace.Ring[coef.Value]) question {
	return func(ctx context.Context, p *Problem, opts engine.Options) (*Answer, error) {
		result, err := p.Run(ctx, opts)
		if err != nil {
			return nil, err
		}
		typed := result.outcome.(*engine.Result[letterplace.Monomial, coef.Value])
		s, err := r.Staircase(ctx, leadingMonomials(typed.Basis()))
		a, complete := newAnswer(result), result.Status() == engine.Complete
		switch {
		case err != nil && ctx.Err() == nil:
			return nil, err
		case !complete:
			a.unknown(result.hint())
		case err != nil:
			a.stopped(ctx)
		case s == nil:
			a.unknown("the normal variables are infinitely many, so the Noetherianity criterion does not decide")
		}
		noetherian, variables, dimension, krull := "unknown", format.Text("normal-variables", "unknown"), "unknown", "unknown"
		switch {
		case err != nil:
		case s != nil:
			names := list.Map(s.Variables, func(v letterplace.Monomial) string { return string(r.AppendMonomial(nil, v)) })
			noetherian, variables = "yes", format.List("normal-variables", names)
			switch {
			case !complete:
				variables.Name += "-at-most"
			case s.Krull == 0:
				dimension, krull = s.Dimension.String(), "0"
			default:
				dimension, krull = "infinite", strconv.Itoa(s.Krull)
			}
		case complete:
			variables, dimension = format.Text("normal-variables", "infinite"), "infinite"
		}
		a.Keys = format.Keys{format.Text("noetherian", noetherian), variables, format.Text("dimension", dimension), format.Text("gk-dimension", krull)}
		return a.qualified(), nil //nolint:nilerr // a stop is an answer
	}
}
