package problem

import (
	"context"
	"fmt"
	"slices"

	"github.com/lpgb/lpgb/engine"
	"github.com/lpgb/lpgb/engine/internal/coef"
	"github.com/lpgb/lpgb/field"
	"github.com/lpgb/lpgb/field/poly"
	"github.com/lpgb/lpgb/format"
	"github.com/lpgb/lpgb/free"
	"github.com/lpgb/lpgb/internal/list"
	"github.com/lpgb/lpgb/internal/par"
	"github.com/lpgb/lpgb/skew"
	"github.com/lpgb/lpgb/skew/ore"
)

// An outcome is an *engine.Result of any ring.
type outcome interface {
	engine.Summary
	Cause() error
	Seed() uint64
	Over() string
	InfiniteBasis(context.Context) bool
}

// An ideal is the part of a problem that depends on the type of its monomials.
// The results that its methods take come from its own complete.
type ideal interface {
	complete(ctx context.Context, opts engine.Options) (outcome, error)
	// inputs counts the generators up to a degree, or all of them for -1.
	inputs(degree int) int
	// relations returns the generators, perhaps as equations between words, and digest their checksum.
	relations(equations bool) format.Section
	// notation returns that of a file in this ring.
	notation(source *format.Problem) (*poly.Notation, error)
	digest(threads int) []byte
	// conditions returns what the file says that its generators rest on.
	conditions(source *format.Problem) (probable bool, nonZero []string, err error)
	// carrying returns the ideal that a result generates, and how to carry on from it.
	carrying(r *Result) (ideal, *engine.Known)
	// resuming returns the ideal as a checkpoint of another.
	resuming(original ideal) ideal
	// sections returns the basis and the pending relations of a result.
	sections(r *Result) (basis, pending format.Section)
	// nonZero returns what a run has divided by, together with the earlier polynomials.
	nonZero(r *Result, earlier []string) []string
	leadDegrees(r *Result) []int
	// rises reports whether a tail has a higher degree than its leading monomial. A reduction may then pass the bound.
	rises(r *Result) bool
	// terms counts those of the basis of a result, or for nil those of the generators.
	terms(r *Result) int
	// remainders reduces the queries, and completes the problem only as far as the goal needs.
	remainders(ctx context.Context, p *Problem, queries []string, goal goal, opts engine.Options) ([]remainder, *Result, error)
	expand(ctx context.Context, p *Problem, texts []string, terms bool) ([]Polynomial, error)
	dimension(ctx context.Context, p *Problem, opts engine.Options) (*Answer, error)
	// verify reduces the overlaps of a result, and the relations of another problem of the ring if that is not nil.
	verify(ctx context.Context, r *Result, against *Problem) (overlaps int, err error)
	// within checks that the ideal of a saved result lies in that of another problem, and says whether that rests on chance.
	within(ctx context.Context, r *Result, against *Problem) (engine.Certainty, error)
	lift(pool *par.Pool, p *Problem, images []*Problem) (unlucky []field.Prime, err error)
	// algebra returns nil unless the ring is the free algebra.
	algebra() freeIdeal
}

// A question runs a problem, and answers from the result.
type question = func(context.Context, *Problem, engine.Options) (*Answer, error)

// typed implements ideal.
type typed[M any] struct {
	ring       *poly.Ring[M, coef.Value]
	generators []poly.Poly[M, coef.Value]
	original   []poly.Poly[M, coef.Value] // the relations of the problem, if the generators are a checkpoint of it
	degree     func(M) int
	algorithm  func(context.Context, []poly.Poly[M, coef.Value], engine.Options) (*engine.Result[M, coef.Value], error)
	measure    question   // nil if the ring has no dimension
	free       *coef.Ring // nil in the other rings
	partial    bool       // some relations are missing, so no quotient of the generators says anything of the ideal
}

// field returns that of the coefficients.
func (p *Problem) field(ctx context.Context) (coef.Field, error) {
	source, overQ := p.source.Within(ctx, p.settings.Threads), p.header.Prime == field.Prime{}
	var constants coef.Field = coef.Rationals{}
	if !overQ {
		constants = coef.Residues{Prime: p.header.Prime}
	}
	switch {
	case len(p.header.Params) == 0:
		return constants, nil
	case !p.header.Algebraic:
		return coef.Functions(constants, p.header.Params), nil
	case overQ:
		k, err := format.LoadExtension(source, field.Q{})
		return coef.FieldOf(k), err
	}
	k, err := format.LoadExtension(source, p.header.Prime)
	return coef.FieldOf(k), err
}

// inRing sets the ring and the ideal of p.
func inRing(ctx context.Context, p *Problem, k coef.Field) error {
	source := p.source.Within(ctx, p.settings.Threads)
	switch p.header.Kind {
	case format.Free:
		return inFreeAlgebra(source, p, k)
	case format.Skew:
		r, fs, err := format.LoadSkew(source, k)
		if err != nil {
			return err
		}
		p.config = config{commutative: r.Base().Config(), sigma: new(r.Sigma())}
		p.ring, p.ideal = format.SkewKeys(r, p.header.Side), newTyped(r, r.Ring, fs, func(m skew.Monomial) int { return m.S }, engine.SkewGBasis[coef.Value])
	case format.Operators:
		r, fs, err := format.LoadOperators(source, k)
		if err != nil {
			return err
		}
		t := newTyped(r, r.Ring, fs, ore.Monomial.Ord, engine.OperatorGBasis[coef.Value])
		p.config.operators = new(r.Config())
		p.ring, p.ideal, t.measure = format.OperatorKeys(r), t, dimensionPolynomial(r)
	default:
		r, fs, err := format.LoadCommutative(source, k)
		if err != nil {
			return err
		}
		t := newTyped(r, r.Ring, fs, r.Weight, engine.EquivariantGBasis[coef.Value])
		if p.header.Kind == format.Difference {
			t = newTyped(r, r.Ring, fs, r.Weight, engine.SigmaGBasis[coef.Value])
			t.measure = noetherianity(r)
		}
		p.ring, p.ideal, p.config.commutative, p.counting = format.CommutativeKeys(r), t, r.Config(), commutativeHilbert(r, fs)
	}
	return nil
}

func newTyped[R, M any](ring R, arithmetic *poly.Ring[M, coef.Value], generators []poly.Poly[M, coef.Value], degree func(M) int,
	algorithm func(context.Context, R, []poly.Poly[M, coef.Value], engine.Options) (*engine.Result[M, coef.Value], error)) *typed[M] {
	return &typed[M]{ring: arithmetic, generators: generators, degree: degree,
		algorithm: func(ctx context.Context, fs []poly.Poly[M, coef.Value], opts engine.Options) (*engine.Result[M, coef.Value], error) {
			return algorithm(ctx, ring, fs, opts)
		}}
}

func (t *typed[M]) complete(ctx context.Context, opts engine.Options) (outcome, error) {
	if t.original == nil || opts.Known == nil {
		return t.algorithm(ctx, t.generators, opts)
	}
	known := *opts.Known
	known.Presentation, opts.Known = len(t.original), &known
	return t.algorithm(ctx, slices.Concat(t.generators, t.original), opts)
}

func (t *typed[M]) resuming(original ideal) ideal {
	resumed := *t
	resumed.original = original.(*typed[M]).generators
	return &resumed
}

func (t *typed[M]) result(r *Result) *engine.Result[M, coef.Value] {
	return r.outcome.(*engine.Result[M, coef.Value])
}

func (t *typed[M]) inputs(degree int) (n int) {
	for _, f := range t.generators {
		if _, d := poly.Span(f, t.degree); degree < 0 || d <= degree {
			n++
		}
	}
	return n
}

func (t *typed[M]) relations(equations bool) format.Section {
	return t.section("relations", t.generators, equations)
}

func (t *typed[M]) section(name string, fs []poly.Poly[M, coef.Value], equations bool) format.Section {
	if words, ok := any(fs).([]coef.Poly); ok && equations {
		return format.Equations(name, t.free, words)
	}
	return format.Polys(name, t.ring, fs)
}

func (t *typed[M]) notation(source *format.Problem) (*poly.Notation, error) {
	return format.LoadNotation(source, t.ring)
}

func (t *typed[M]) conditions(source *format.Problem) (probable bool, nonZero []string, err error) {
	c, err := format.LoadConditions(source, t.ring)
	k, parametric := t.ring.Field().(field.Parametric[coef.Value])
	if c.Unknown {
		nonZero = []string{unknownDivisors}
	} else if parametric {
		nonZero = spellDivisors(k, k.Factors(c.NonZero))
	}
	return c.Probable, nonZero, err
}

// with returns the ideal of other generators.
func (t *typed[M]) with(generators []poly.Poly[M, coef.Value]) *typed[M] {
	other := *t
	other.generators = generators
	return &other
}

func (t *typed[M]) carrying(r *Result) (ideal, *engine.Known) {
	generators, known := t.result(r).Known()
	return t.with(generators), known
}

func (t *typed[M]) sections(r *Result) (basis, pending format.Section) {
	equations := r.problem.notation.Words
	return t.section("basis", t.result(r).Basis(), equations), t.section("relations", t.result(r).Pending(), equations)
}

// unknownDivisors is the value of the key nonzero if interpolation could not find them.
const unknownDivisors = "unknown"

func (t *typed[M]) nonZero(r *Result, earlier []string) (texts []string) {
	k, ok := t.ring.Field().(field.Parametric[coef.Value])
	if !ok {
		return earlier
	}
	divisors := t.result(r).NonZero()
	if slices.ContainsFunc(divisors, k.IsZero) || slices.Contains(earlier, unknownDivisors) && !slices.Contains(k.Params(), unknownDivisors) {
		return []string{unknownDivisors}
	}
	for _, text := range earlier {
		if f, err := t.ring.Parse(text); err == nil {
			divisors = append(divisors, f.Lead().Coef)
		} else {
			texts = append(texts, text)
		}
	}
	// The factors of a finished run are coprime already.
	if len(earlier) > 0 || len(r.Steps()) == 0 && r.Status() != engine.Stopped {
		divisors = k.Factors(divisors)
	}
	return append(texts, spellDivisors(k, divisors)...)
}

func spellDivisors(k coef.Field, divisors []coef.Value) (texts []string) {
	for _, d := range divisors {
		text := field.Format[coef.Value](k, d)
		if text[0] == '(' {
			text = text[1 : len(text)-1]
		}
		texts = append(texts, text)
	}
	return texts
}

func (t *typed[M]) leadDegrees(r *Result) []int {
	return list.Map(t.result(r).Basis(), func(f poly.Poly[M, coef.Value]) int { return max(t.degree(f.Lead().Monomial), 0) })
}

func (t *typed[M]) rises(r *Result) bool {
	return slices.ContainsFunc(t.result(r).Basis(), func(f poly.Poly[M, coef.Value]) bool {
		_, high := poly.Span(f, t.degree)
		return high > t.degree(f.Lead().Monomial)
	})
}

func (t *typed[M]) terms(r *Result) (n int) {
	fs := t.generators
	if r != nil {
		fs = t.result(r).Basis()
	}
	for _, f := range fs {
		n += f.Len()
	}
	return n
}

func (t *typed[M]) dimension(ctx context.Context, p *Problem, opts engine.Options) (*Answer, error) {
	if t.measure == nil {
		return nil, fmt.Errorf("dim does not apply to ring: %s", p.Kind())
	}
	return t.measure(ctx, p, opts)
}

func (t *typed[M]) algebra() freeIdeal {
	if words, ok := any(t).(*typed[free.Word]); ok {
		return inFree{words}
	}
	return nil
}
