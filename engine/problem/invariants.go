package problem

import (
	"context"
	"errors"
	"fmt"
	"math/big"
	"slices"
	"strconv"

	"github.com/lpgb/lpgb/engine"
	"github.com/lpgb/lpgb/engine/internal/coef"
	"github.com/lpgb/lpgb/field"
	"github.com/lpgb/lpgb/format"
	"github.com/lpgb/lpgb/free"
	"github.com/lpgb/lpgb/internal/list"
)

// ofAlgebra returns the ideal of a question that has no meaning for a module. It is no method, since Go would then compile inFree again in each package that names a Problem.
func ofAlgebra(p *Problem, question string) (inFree, error) {
	t, ok := p.ideal.algebra().(inFree)
	if !ok || !p.resolvesField() {
		return t, fmt.Errorf("%s takes a quotient of a free algebra or a path algebra by a two-sided ideal, without a module", question)
	}
	return t, nil
}

// finite runs a problem for a question that needs a finite dimension. It ends as soon as it is plain that there is none.
func (p *Problem) finite(ctx context.Context, opts engine.Options) (*Result, error) {
	if p.ideal.algebra().infinite(ctx) {
		return nil, engine.ErrInfinite
	}
	answer, err := growth(ctx, p, opts)
	if err != nil {
		return nil, err
	} else if answer.Get("dimension") == "infinite" {
		return nil, engine.ErrInfinite
	}
	return answer.Result, nil
}

// deciding runs a problem until its normal forms are certain up to so much above its bound. Inhomogeneous relations need the whole basis for that, and get a few seconds' work past the bound.
func (p *Problem) deciding(ctx context.Context, above int, opts engine.Options) (*Result, error) {
	q, bound := *p, p.header.Degree
	if q.header.Degree = -1; bound >= 0 && p.ideal.algebra().inhomogeneous() < 0 {
		q.header.Degree = bound + above
	}
	if done := p.past.done; done != nil && done.Status() != engine.Complete {
		q.past.done = nil
	}
	opts = q.patiently(ctx, opts)
	tell, left := opts.OnDegree, int64(mostWaiting)
	opts.OnDegree = func(s engine.Summary) bool {
		if degree, _ := s.Degree().Get(); bound >= 0 && degree > bound+above {
			// In a completed algebra the work lies in the normal words, which the basis does not show.
			if left -= workOf(s.(*Result)); p.local() && degree >= 3*endlessDegree {
				return false
			}
		}
		return left > 0 && (tell == nil || tell(s))
	}
	return q.Solve(ctx, opts)
}

// studied ends an answer that the engine has given with an error, and with these grounds.
func (t inFree) studied(ctx context.Context, a *Answer, g engine.Grounds[coef.Value], err error) (*Answer, error) {
	switch {
	case errors.Is(err, engine.ErrIncomplete):
		a.unknown(a.Result.hint())
	case err != nil && (ctx.Err() != nil && errors.Is(err, context.Cause(ctx)) || errors.Is(err, engine.ErrMemory)):
		a.unknown("stopped: " + err.Error())
	case err != nil:
		return nil, err
	}
	if !a.saysSomething() {
		return a.qualified(), nil
	}
	a.probable = g.Certainty != engine.Proved
	return a.qualified(t.divisors(g.NonZero)...), nil
}

// divisors returns those of the engine as text.
func (t inFree) divisors(nonZero []coef.Value) []string {
	if slices.ContainsFunc(nonZero, t.free.Field().IsZero) {
		return []string{unknownDivisors}
	}
	return list.Map(nonZero, func(c coef.Value) string { return field.Format(t.free.Field(), c) })
}

func numbersKey(name string, numbers []int) format.Key {
	if len(numbers) == 0 {
		return format.Text(name, "unknown")
	}
	return format.List(name, list.Map(numbers, strconv.Itoa))
}

// spanned gives an answer the basis of a subspace, and its dimension as the first key.
func (t inFree) spanned(a *Answer, basis []coef.Poly) {
	a.Basis, a.Dimension, a.Finite = list.Map(basis, t.free.Format), big.NewInt(int64(len(basis))), engine.Yes
	a.Keys = format.Keys{format.Text("dimension", a.Dimension.String())}
}

// Centre returns a basis of the centre if the dimension is finite. With a bound it returns the central elements up to that degree, and how many each degree adds.
func (p *Problem) Centre(ctx context.Context, opts engine.Options) (*Answer, error) {
	t, err := ofAlgebra(p, "centre")
	bound, first := p.header.Degree, "dimension"
	var result *Result
	switch {
	case err != nil:
	case bound > maxListed:
		err = fmt.Errorf("degree %d is past the limit of %d for a list of coefficients", bound, maxListed)
	case bound >= 0:
		result, err = p.deciding(ctx, slices.Max(append(t.config().Weights, 1)), opts)
		first = "coefficients"
	default:
		result, err = p.finite(ctx, opts)
	}
	if errors.Is(err, engine.ErrInfinite) {
		return nil, fmt.Errorf("%w; give a --degree, for the central elements up to that", err)
	} else if err != nil {
		return nil, err
	}
	a := newAnswer(result, format.Text(first, "unknown"))
	opts.Degree = p.Bound()
	c, err := engine.Centre(ctx, t.result(result), opts)
	if err != nil {
		return t.studied(ctx, a, engine.Grounds[coef.Value]{}, err)
	}
	if t.spanned(a, c.Basis); !c.Whole {
		a.Keys, a.Dimension, a.Finite = nil, nil, engine.Unknown
	}
	if bound >= 0 {
		counts := make([]int, bound+1)
		for _, f := range c.Basis {
			if d := t.free.WordDegree(f.Lead().Monomial); d <= bound {
				counts[d]++
			}
		}
		a.Keys, a.Coefficients = append(a.Keys, numbersKey("coefficients", counts)), list.Map(counts, func(n int) *big.Int { return big.NewInt(int64(n)) })
	}
	return t.studied(ctx, a, c.Grounds, nil)
}

// askFinite runs a problem, and has read fill in an answer whose first key is unknown.
func askFinite(ctx context.Context, p *Problem, question, key string, opts engine.Options, read func(inFree, *Answer) (engine.Grounds[coef.Value], error)) (*Answer, error) {
	t, err := ofAlgebra(p, question)
	if err != nil {
		return nil, err
	}
	result, err := p.finite(ctx, opts)
	if errors.Is(err, engine.ErrInfinite) {
		return nil, fmt.Errorf("%w, and %s needs one that is", err, question)
	} else if err != nil {
		return nil, err
	}
	a := newAnswer(result, format.Text(key, "unknown"))
	grounds, err := read(t, a)
	return t.studied(ctx, a, grounds, err)
}

// Radical returns a basis of the Jacobson radical of an algebra of finite dimension, and its layers.
func (p *Problem) Radical(ctx context.Context, opts engine.Options) (*Answer, error) {
	return askFinite(ctx, p, "radical", "dimension", opts, func(t inFree, a *Answer) (none engine.Grounds[coef.Value], _ error) {
		j, err := engine.Radical(ctx, t.result(a.Result), opts)
		if err != nil {
			return none, err
		}
		t.spanned(a, j.Basis)
		semisimple := map[bool]engine.Answer{true: engine.Yes, false: engine.No}[len(j.Basis) == 0]
		a.Layers, a.Keys = j.Layers, append(a.Keys, numbersKey("layers", append(j.Layers, 0)[:max(len(j.Layers), 1)]), format.Text("semisimple", semisimple.String()))
		return j.Grounds, nil
	})
}

func checkLength(length int) error {
	if length < 0 || length > engine.MaxLength {
		return &field.ArgumentError{Cause: fmt.Sprintf("the length must lie between 0 and the limit of %d", engine.MaxLength)}
	}
	return nil
}

// Hochschild returns the dimensions of the Hochschild cohomology and homology of an algebra of finite dimension, in the degrees up to a length.
func (p *Problem) Hochschild(ctx context.Context, length int, opts engine.Options) (*Answer, error) {
	if err := checkLength(length); err != nil {
		return nil, err
	}
	return askFinite(ctx, p, "hochschild", "cohomology", opts, func(t inFree, a *Answer) (engine.Grounds[coef.Value], error) {
		h, err := engine.Hochschild(ctx, t.result(a.Result), length, opts)
		a.Cohomology, a.Homology, a.Keys = h.Cohomology, h.Homology, format.Keys{numbersKey("cohomology", h.Cohomology), numbersKey("homology", h.Homology)}
		return h.Grounds, err
	})
}

// ungradedBetti is Betti for relations that are not homogeneous, or in a completed algebra.
func ungradedBetti(ctx context.Context, p *Problem, t inFree, length int, opts engine.Options) (*Answer, error) {
	refusal := errors.New("Betti numbers in a completed algebra need a finite dimension")
	if i := t.inhomogeneous(); i >= 0 {
		refusal = p.source.ErrorAt(i, "Betti numbers need homogeneous relations, or an algebra that is known to have finite dimension; try weights:, --homogenize, or no bound")
	}
	var result *Result
	var err error
	switch {
	case p.header.Side != free.TwoSided:
		return nil, refusal
	case p.resolvesField():
		result, err = p.finite(ctx, opts)
	default:
		opts.OnStructure = func(s engine.Summary) bool { return s.(*Result).InfiniteBasis(ctx) }
		if result, err = p.Run(ctx, opts); err == nil && result.Over() != "" {
			return nil, refusal
		}
	}
	b := new(engine.RankTable[coef.Value])
	if err == nil {
		b, err = engine.Ranks(ctx, t.result(result), length, opts)
	}
	if errors.Is(err, engine.ErrInfinite) || errors.Is(err, engine.ErrIncomplete) && result.Status() == engine.Truncated {
		return nil, refusal
	} else if result == nil {
		return nil, err
	}
	a := newAnswer(result)
	for i, rank := range b.Ranks {
		a.Keys = append(a.Keys, format.Text(fmt.Sprint("betti-", i), strconv.Itoa(rank)))
	}
	a.Ranks, a.Keys = b.Ranks, append(a.Keys, p.resolutionLength(b.Finite, b.Dimension))
	return t.studied(ctx, a, b.Grounds, err)
}
