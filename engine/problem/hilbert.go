package problem

import (
	"context"
	"errors"
	"fmt"
	"math/big"
	"slices"

	"github.com/lpgb/lpgb/engine"
	"github.com/lpgb/lpgb/field"
	"github.com/lpgb/lpgb/field/poly"
	"github.com/lpgb/lpgb/format"
	"github.com/lpgb/lpgb/free/quotient"
	"github.com/lpgb/lpgb/internal/expr"
)

// shown returns how far the Hilbert function is listed: to the bound or, without one, through
// a finite quotient and else to degree 20.
func (a *algebra) shown() int {
	if d, ok := a.bound.Get(); ok {
		return d
	}
	if top, finite := a.TopDegree(); finite || a.stopped {
		return top
	}
	return 20
}

// maxListed bounds the coefficients that Hilbert lists.
const maxListed = 100_000

// Hilbert returns the coefficients of the Hilbert series and, if the basis determines it, the series.
// In a difference or an equivariant ring the bound limits the variables that are counted, and not the list.
func (p *Problem) Hilbert(ctx context.Context, opts engine.Options) (*Answer, error) {
	if p.counting != nil {
		return p.counting(ctx, p, opts)
	}
	if p.hasBlocks() {
		q, err := p.byDegree(ctx)
		if err != nil {
			return nil, err
		}
		return q.Hilbert(ctx, opts)
	}
	return p.inAnyOrder(ctx, ofOrder, opts, func(p *Problem, opts engine.Options) (*Answer, error) { return p.hilbert(ctx, opts) })
}

func (p *Problem) hilbert(ctx context.Context, opts engine.Options) (*Answer, error) {
	blank := Answer{Keys: format.Keys{format.Text("coefficients", "unknown")}}
	return p.askQuotient(ctx, opts, blank, func(ctx context.Context, a *algebra, answer *Answer) error {
		degree := a.shown()
		if degree > maxListed {
			return fmt.Errorf("degree %d is past the limit of %d for a list of coefficients", degree, maxListed)
		}
		numbers, counts := a.counted(ctx, degree)
		if a.exact || a.exactUpTo(degree) {
			answer.Keys[0], answer.Coefficients = format.List("coefficients", counts), numbers
		} else {
			answer.Keys = append(answer.Keys, format.List("coefficients-at-most", counts))
			answer.unknown(a.hint)
		}
		if len(counts) <= degree || a.stopped && answer.Verdict == engine.Yes {
			answer.unknown(fmt.Sprint("the coefficients end at degree ", len(counts)-1))
		}
		if a.stopped && p.local() && answer.Coefficients != nil {
			answer.unknown(a.hint)
		}
		if len(counts) <= degree || !a.exact {
			return context.Cause(ctx)
		}
		series, err := a.Series(ctx)
		if err == nil {
			answer.Keys, answer.Series = append(answer.Keys, format.Text("series", spellSeries(series))), &series
		}
		return err
	})
}

// counted returns the Hilbert function up to a degree, as numbers and as text, or as far as the context allows.
func (a *algebra) counted(ctx context.Context, degree int) (numbers []*big.Int, texts []string) {
	for c := range a.Counts() {
		numbers, texts = append(numbers, c), append(texts, c.String())
		if len(texts) > degree || ctx.Err() != nil {
			break
		}
	}
	// To join the list takes as much memory again, so at that limit only its first 16 MB are kept.
	for i, size := 0, 0; i < len(texts) && errors.Is(context.Cause(ctx), engine.ErrMemory); i++ {
		size += len(texts[i])
		if size > 16<<20 {
			numbers, texts = slices.Clone(numbers[:i+1]), slices.Clone(texts[:i+1])
		}
	}
	return numbers, texts
}

// HilbertFunction counts the normal words of a basis in the free algebra, by degree, for the degrees that Hilbert
// would list but at most up to the given one. Unless they are exact, the counts are upper bounds.
func (r *Result) HilbertFunction(ctx context.Context, most int) (counts []*big.Int, exact bool, err error) {
	f, err := r.problem.free()
	if err != nil {
		return nil, false, err
	}
	if r.problem.hasBlocks() && r.problem.ideal.rises(r) {
		return nil, false, errors.New("a rule lengthens a word in this order, so its normal words do not give the Hilbert function")
	}
	ctx, cancel := afterRun(ctx)
	defer cancel()
	a, err := f.quotient(ctx, r)
	if err != nil {
		return nil, false, err
	}
	degree := min(a.shown(), most)
	counts, _ = a.counted(ctx, degree)
	return counts, a.exact || a.exactUpTo(degree), context.Cause(ctx)
}

func spellSeries(s quotient.Series) string {
	spell := func(f []*big.Int) string {
		rats := slices.Repeat([]*big.Rat{new(big.Rat)}, len(f))
		for i, c := range f {
			if c.Sign() != 0 {
				rats[i] = new(big.Rat).SetInt(c)
			}
		}
		return polynomialInT(rats, true)
	}
	switch {
	case len(s.Denominator) == 1:
		return spell(s.Numerator)
	case len(s.Numerator) == 1:
		return spell(s.Numerator) + "/(" + spell(s.Denominator) + ")"
	}
	return "(" + spell(s.Numerator) + ")/(" + spell(s.Denominator) + ")"
}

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
