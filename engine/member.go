package engine

import (
	"context"
	"slices"

	"github.com/lpgb/lpgb/engine/internal/coef"
	"github.com/lpgb/lpgb/engine/internal/complete"
	"github.com/lpgb/lpgb/engine/internal/solve"
	"github.com/lpgb/lpgb/field"
	"github.com/lpgb/lpgb/field/poly"
	"github.com/lpgb/lpgb/internal/list"
)

// Remainders are the answer of [NormalForms].
type Remainders[M, E any] struct {
	// Each of the Polys is equal to its polynomial in the quotient, if that has been Reduced at all. Normal says that it is the normal form.
	Polys           []poly.Poly[M, E]
	Reduced, Normal []bool
	// Modulo is none, but in a completed algebra with a bound. The normal forms there hold modulo all words above this degree.
	Modulo Bound
	Grounds[M, E]
}

// NormalForms returns those of some polynomials. It computes only as much of the basis as they need.
func NormalForms[M, E any](ctx context.Context, r *Result[M, E], fs []Expression[M, E], opts Options) (*Remainders[M, E], error) {
	found := Remainders[M, coef.Value]{Polys: make([]complete.Poly[M], len(fs)), Reduced: make([]bool, len(fs)), Normal: make([]bool, len(fs))}
	grounds, err := askAtOnce(ctx, r, opts, func(q *question[M]) error {
		return normalForms(q, list.Map(fs, func(f Expression[M, E]) Expression[M, coef.Value] { return inValues[M, E]{f, r.Ring()} }), &found)
	})
	if failed(err) {
		return nil, err
	}
	return &Remainders[M, E]{coef.Out(r.Ring(), found.Polys...), found.Reduced, found.Normal, found.Modulo, grounds}, err
}

func normalForms[M any](q *question[M], fs []Expression[M, coef.Value], found *Remainders[M, coef.Value]) error {
	qs, err := newQueries(q, fs)
	if err != nil {
		return err
	}
	qs.met = (*solve.Result[M]).Decides
	if err := qs.run(solve.Question[M]{Judge: qs.judge}); err != nil {
		return err
	}
	if q.known.Cause == nil {
		found.Modulo = modulo(q.known)
	}
	for i, one := range qs.list {
		found.Polys[i], found.Reduced[i] = one.remainder, one.by != nil
		if found.Normal[i] = qs.isMet(one) || found.Modulo.set && one.by == q.known; !found.Normal[i] && err == nil {
			err = q.limit(q.known)
		}
	}
	return err
}

// modulo returns the degree above which a result drops all words, or none.
func modulo[M any](r *solve.Result[M]) Bound {
	if !r.Local || r.Complete {
		return Bound{}
	}
	return boundAt(r.Degree)
}

// A Membership is the answer of [Member] and [Within].
type Membership[M, E any] struct {
	Member Answer
	// Modulo is none unless the answer is Unknown in a completed algebra. The polynomial then lies in the ideal modulo all words above this degree.
	Modulo Bound
	// Element is for Within, and counts the basis and then the pending relations. It is the first that is outside the ideal, or undecided.
	Element int
	Grounds[M, E]
}

// Member says whether f lies in the ideal. It computes only as far as the answer needs: to the degree of f for a graded
// ideal, and otherwise until f reduces to zero, or a complete basis or a small quotient shows that it does not.
func Member[M, E any](ctx context.Context, r *Result[M, E], f Expression[M, E], opts Options) (*Membership[M, E], error) {
	m := new(Membership[M, E])
	var err error
	m.Grounds, err = askAtOnce(ctx, r, opts, func(q *question[M]) (err error) {
		m.Member, m.Modulo, err = member(q, inValues[M, E]{f, r.Ring()})
		return err
	})
	return unlessFailed(m, err)
}

func member[M any](q *question[M], f Expression[M, coef.Value]) (Answer, Bound, error) {
	qs, err := newQueries(q, []Expression[M, coef.Value]{f})
	if err != nil {
		return Unknown, Bound{}, err
	}
	qs.met = func(r *solve.Result[M], remainder complete.Poly[M]) bool { return membership(r, remainder) != Unknown }
	one := &qs.list[0]
	var separated *solve.Conditions
	err = qs.run(solve.Question[M]{
		Freedom: solve.OfDegrees,
		Judge: func(r *solve.Result[M]) solve.Verdict {
			if separated != nil {
				return solve.Settled
			}
			return qs.judge(r)
		},
		Element: func() (complete.Poly[M], solve.Conditions, bool) {
			if one.by == nil {
				return complete.Poly[M]{}, solve.Conditions{}, false
			}
			return one.by.Back(one.remainder), one.by.Conditions, true
		},
		Separated: func(c solve.Conditions) { separated = &c },
	})
	switch {
	case err != nil:
		return Unknown, Bound{}, err
	case qs.isMet(*one):
		q.restsOn(witness(one.by, one.remainder))
		return membership(one.by, one.remainder), Bound{}, nil
	case separated != nil:
		q.restsOn(*separated)
		return No, Bound{}, nil
	case one.by == nil || !one.by.Local:
		return Unknown, Bound{}, q.limit(q.known)
	case memberWithoutLimits(q, f):
		return Yes, Bound{}, nil
	}
	return Unknown, modulo(one.by), q.limit(q.known)
}

// witness returns the condition under which a remainder stays outside the ideal: that the simplest of the coefficients which show it is not 0.
func witness[M any](r *solve.Result[M], remainder complete.Poly[M]) solve.Conditions {
	k, parametric := r.Ring.Field().(field.Parametric[coef.Value])
	if !parametric || remainder.IsZero() {
		return solve.Conditions{}
	}
	numerators := list.Map(r.Witnesses(remainder), func(t poly.Term[M, coef.Value]) coef.Value {
		numerator, _ := k.Fraction(t.Coef)
		return numerator
	})
	simplest := slices.MinFunc(numerators, func(a, b coef.Value) int { return len(k.Append(nil, a)) - len(k.Append(nil, b)) })
	return solve.Conditions{NonZero: []coef.Value{simplest}}.Coprime(k)
}

// memberWithoutLimits reports whether the relations of a completed algebra give f as a finite sum, within the bound or the degree of f.
func memberWithoutLimits[M any](q *question[M], e Expression[M, coef.Value]) bool {
	f, err := e.Expand(nil)
	if err != nil {
		return false
	}
	global := q.known.Global()
	settings := q.settings
	if _, settings.Bound = global.Span(f); q.bounded() {
		settings.Bound = max(settings.Bound, q.settings.Bound)
	}
	var shown *solve.Result[M]
	_, err = solve.Solve(q.ctx, solve.Begin(global), solve.Question[M]{Judge: func(r *solve.Result[M]) solve.Verdict {
		if remainder, err := r.Reduce(q.ctx, r.In(f)); err == nil && remainder[0].IsZero() {
			shown = r
		}
		return solve.SettledIf(shown != nil)
	}}, settings)
	if err != nil || shown == nil {
		return false
	}
	q.restsOn(shown.Conditions)
	return true
}
