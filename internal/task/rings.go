package task

import (
	"context"
	"errors"
	"math/big"
	"strconv"

	"github.com/lpgb/lpgb/engine"
	"github.com/lpgb/lpgb/field"
	"github.com/lpgb/lpgb/format"
	"github.com/lpgb/lpgb/internal/expr"
	"github.com/lpgb/lpgb/internal/poly"
	"github.com/lpgb/lpgb/letterplace"
	"github.com/lpgb/lpgb/skew"
	"github.com/lpgb/lpgb/skew/ore"
)

func inRing[E any](info *Info, k field.Field[E]) (Task, error) {
	switch info.Kind {
	case format.Free:
		return newFree(info, k)
	case format.Skew:
		r, fs, err := format.LoadSkew(info.Problem, k)
		if err != nil {
			return nil, err
		}
		info.Ring = format.SkewKeys(r, info.Side)
		return newTyped(info, r, fs, func(m skew.Monomial) int { return m.S }, engine.SkewGBasis[E]), nil
	case format.Operators:
		r, fs, err := format.LoadOperators(info.Problem, k)
		if err != nil {
			return nil, err
		}
		info.Ring = format.OperatorKeys(r)
		t := newTyped(info, r, fs, ore.Monomial.Ord, engine.OperatorGBasis[E])
		t.dimension = func(ctx context.Context, opts engine.Options) (Answer, error) {
			return dimensionPolynomial(ctx, t, r, opts)
		}
		return t, nil
	}
	r, fs, err := format.LoadCommutative(info.Problem, k)
	if err != nil {
		return nil, err
	}
	if info.Ring = format.CommutativeKeys(r); info.Kind == format.Equivariant {
		return newTyped(info, r, fs, r.Weight, engine.EquivariantGBasis[E]), nil
	}
	t := newTyped(info, r, fs, r.Weight, engine.SigmaGBasis[E])
	t.dimension = func(ctx context.Context, opts engine.Options) (Answer, error) { return noetherianity(ctx, t, r, opts) }
	return t, nil
}

// Hint says why a basis does not settle a question, and what to do.
func Hint(o Outcome) string {
	if o.Status() == engine.Stopped {
		return "the run stopped after degree " + o.Degree().String()
	}
	return "the basis is truncated at degree " + o.Degree().String() + "; try a higher --degree, or --degree none"
}

func certainty(s engine.Summary) format.Key { return format.Text("certainty", s.Certainty().String()) }

// polynomialInT prints coefficients that begin with degree 0.
func polynomialInT(coefficients []*big.Rat, ascending bool) string {
	var terms []poly.Term[int, field.Rat]
	for i := range coefficients {
		if !ascending {
			i = len(coefficients) - 1 - i
		}
		if c := coefficients[i]; c.Sign() != 0 {
			terms = append(terms, poly.Term[int, field.Rat]{Monomial: i, Coef: field.Q{}.Frac(c.Num(), c.Denom())})
		}
	}
	return string(poly.AppendWith(nil, field.Q{}.Append, func(dst []byte, e int) []byte {
		if e == 0 {
			return dst
		}
		return expr.AppendPower(append(dst, 't'), e)
	}, poly.Wrap(terms)))
}

func dimensionPolynomial[E any](ctx context.Context, t *typed[ore.Monomial, E], r *ore.Ring[E], opts engine.Options) (Answer, error) {
	d, err := engine.DimensionPolynomial(ctx, r, t.generators, t.options(opts))
	if errors.Is(err, engine.ErrIncomplete) || err != nil && errors.Is(err, context.Cause(ctx)) {
		return Answer{Keys: format.Keys{format.Text("dimension-polynomial", "unknown")}, Hint: "the basis is not complete; try --degree none"}, nil
	}
	dimension := "infinite"
	if len(d.Coefficients) < 2 {
		dimension = polynomialInT(d.Coefficients, false)
	}
	return Answer{Keys: format.Keys{
		format.Text("dimension-polynomial", polynomialInT(d.Coefficients, false)), format.Number("holds-from", d.From),
		format.Text("dimension", dimension), format.Text("gk-dimension", strconv.Itoa(max(len(d.Coefficients)-1, 0))),
	}}, t.place(err)
}

// noetherianity applies Gerdt and La Scala's criterion. It is sufficient, not necessary.
func noetherianity[E any](ctx context.Context, t *typed[letterplace.Monomial, E], r *letterplace.Ring[E], opts engine.Options) (Answer, error) {
	result, err := t.run(ctx, opts)
	if err != nil {
		return Answer{}, err
	}
	var leads []letterplace.Monomial
	for _, f := range result.Basis() {
		leads = append(leads, f.Lead().Monomial)
	}
	s, err := r.Staircase(ctx, leads)
	if ctx.Err() != nil {
		s = nil
	} else if err != nil {
		return Answer{}, err
	}
	a, complete := Answer{Outcome: result}, result.Status() == engine.Complete && ctx.Err() == nil
	noetherian, variables, dimension, krull := "unknown", format.Text("normal-variables", "unknown"), "unknown", "unknown"
	switch {
	case s != nil:
		var names []string
		for _, v := range s.Variables {
			names = append(names, string(r.AppendMonomial(nil, v)))
		}
		if noetherian, variables = "yes", format.List("normal-variables", names); !complete {
			variables.Name += "-at-most"
		} else if dimension, krull = "infinite", strconv.Itoa(s.Krull); s.Krull == 0 {
			dimension = s.Dimension.String()
		}
	case complete:
		variables, dimension = format.Text("normal-variables", "infinite"), "infinite"
	}
	if a.Keys = (format.Keys{format.Text("noetherian", noetherian), variables, format.Text("dimension", dimension), format.Text("gk-dimension", krull)}); !complete {
		a.Hint = Hint(result)
	} else if s == nil {
		a.Hint = "the normal variables are infinitely many, so the Noetherianity criterion does not decide"
	}
	return a, nil
}
