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
	"github.com/lpgb/lpgb/engine/internal/invariants/grading"
	"github.com/lpgb/lpgb/engine/internal/solve"
	"github.com/lpgb/lpgb/field"
	"github.com/lpgb/lpgb/field/poly"
	"github.com/lpgb/lpgb/format"
	"github.com/lpgb/lpgb/free"
	"github.com/lpgb/lpgb/free/quotient"
	"github.com/lpgb/lpgb/internal/expr"
	"github.com/lpgb/lpgb/internal/files"
	"github.com/lpgb/lpgb/internal/list"
	"github.com/lpgb/lpgb/letterplace"
)

// This file has the questions that count.

// Dimension returns the dimension and the Gelfand-Kirillov dimension of the quotient. For a difference ideal
// it applies the Noetherianity criterion too, and for operators it gives the dimension polynomial.
func (p *Problem) Dimension(ctx context.Context, opts engine.Options) (*Answer, error) {
	return idealOf(p).dimension(ctx, p, p.options(opts))
}

func (t *typed[M]) dimension(ctx context.Context, p *Problem, opts engine.Options) (*Answer, error) {
	s, err := engine.Dimension(ctx, t.towards(opts), opts)
	if failed(err) {
		return nil, p.place(err)
	}
	return p.spellGrowth(answerFrom(p, t, s.Grounds, err), s.Growth), nil
}

// Cartan is Dimension for a path algebra. If that is finite, the key cartan-i counts the normal paths from the vertex i to each vertex.
func (p *Problem) Cartan(ctx context.Context, opts engine.Options) (*Answer, error) {
	return inFreeAlgebra(ctx, p, engine.Cartan, opts, func(t *inWords, s *engine.Size[free.Word, coef.Value], err error) *Answer {
		a := p.spellGrowth(answerFrom(p, t, s.Grounds, err), s.Growth)
		if a.Paths == nil {
			a.Notes = append(a.Notes, "the Cartan matrix needs a dimension that is known to be finite")
		}
		return a
	})
}

func (p *Problem) spellGrowth(a *Answer, g engine.Growth) *Answer {
	switch a.Growth = g; {
	case p.header.Kind == files.Difference:
		addNormalVariables(a, idealOf(p).(*typed[letterplace.Monomial]).known.Commutative)
	case g.DimensionPolynomial != nil:
		d := g.DimensionPolynomial
		a.add(files.Text("dimension-polynomial", polynomialInT(d.Coefficients, false)), files.Number("holds-from", d.From))
	case p.header.Kind == files.Operators:
		a.add(unknownKey("dimension-polynomial"))
		return a.qualified(false)
	case g.Finite == engine.No && a.Limit != nil:
		a.Notes[0] = "the gk-dimension is unknown: " + a.Notes[0]
	}
	known := a.addGrowth()
	if p.header.Integers != nil {
		a.addTorsion()
	}
	if g.DimensionAtMost != nil {
		a.add(files.Text("dimension-at-most", g.DimensionAtMost.String()))
	} else if g.GKAtMost >= 0 {
		a.add(files.Text("gk-dimension-at-most", strconv.Itoa(g.GKAtMost)))
	}
	vertices := p.Info().Vertices
	for i, row := range g.Paths {
		a.add(files.List("cartan-"+vertices[i], list.Map(row, (*big.Int).String)))
	}
	return a.qualified(known || g.Noetherian == engine.Yes)
}

func (a *Answer) addTorsion() {
	a.add(files.Text("finitely-generated", a.FinitelyGenerated.String()))
	switch {
	case a.Limit != nil && a.FinitelyGenerated == engine.Yes:
		a.add(unknownKey("torsion"))
	case a.Limit != nil && a.Dimension != nil:
		a.Notes[0] = "the torsion is unknown: " + a.Notes[0]
	case len(a.Torsion) > 0:
		a.add(torsionKey("torsion", a.Torsion))
	}
}

// addTorsionByDegree adds a key for each degree that has torsion.
func (a *Answer) addTorsionByDegree(parts []engine.Torsion) {
	for degree, t := range parts {
		if len(t) > 0 {
			a.add(torsionKey(fmt.Sprint("torsion-", degree), t))
		}
	}
}

// torsionKey lists invariant factors as order:number.
func torsionKey(name string, t engine.Torsion) format.Key {
	var items []string
	for _, factor := range t {
		items = append(items, factor.Order.String()+":"+factor.Number.String())
	}
	return files.List(name, items)
}

// addGrowth adds the keys of the two dimensions, and reports whether the first is known.
func (a *Answer) addGrowth() (known bool) {
	finite := a.Finite
	if finite == engine.Yes && a.Dimension == nil {
		finite = engine.Unknown
	}
	a.add(sizeKey("dimension", finite, a.Dimension.String()), sizeKey("gk-dimension", a.Polynomial, strconv.Itoa(a.GK)))
	return finite != engine.Unknown
}

func addNormalVariables(a *Answer, ring *letterplace.Ring[coef.Value]) {
	names := list.Map(a.NormalVariables, func(x letterplace.Monomial) string {
		return ring.Format(poly.Wrap([]poly.Term[letterplace.Monomial, coef.Value]{{Monomial: x, Coef: ring.Field().Int(1)}}))
	})
	switch a.add(files.Text("noetherian", a.Noetherian.String())); {
	case a.Noetherian == engine.Yes && a.Limit == nil:
		a.add(files.List("normal-variables", names))
	case a.Noetherian == engine.Yes:
		a.add(files.List("normal-variables-at-most", names))
	case a.Limit == nil:
		a.add(files.Text("normal-variables", "infinite"))
		a.unknown("the normal variables are infinitely many, so the Noetherianity criterion does not decide")
	default:
		a.add(unknownKey("normal-variables"))
	}
}

// Hilbert returns the coefficients of the Hilbert series and, if the basis determines it, the series.
// In a difference or an equivariant ring the bound limits the variables that are counted, and not the list.
func (p *Problem) Hilbert(ctx context.Context, opts engine.Options) (*Answer, error) {
	return idealOf(p).hilbert(ctx, p, p.options(opts))
}

func (t *typed[M]) hilbert(ctx context.Context, p *Problem, opts engine.Options) (*Answer, error) {
	h, err := engine.Hilbert(ctx, t.towards(opts), opts)
	if failed(err) {
		return nil, p.place(err)
	}
	a := answerFrom(p, t, h.Grounds, err)
	switch a.HilbertFunction = h.HilbertFunction; {
	case h.Coefficients != nil:
		a.add(a.countsKey(ctx, p, "coefficients", &a.Coefficients))
	case h.AtMost != nil:
		a.add(unknownKey("coefficients"), a.countsKey(ctx, p, "coefficients-at-most", &a.AtMost))
	default:
		if a.add(unknownKey("coefficients")); err == nil {
			a.unknown("the normal variables are infinitely many; give a degree to count those up to that order")
		}
	}
	if h.Series != nil {
		a.add(files.Text("series", spellSeries(*h.Series)))
	}
	if p.header.Integers != nil && h.TorsionByDegree == nil {
		a.add(unknownKey("torsion"))
	}
	a.addTorsionByDegree(h.TorsionByDegree)
	return a.qualified(h.Coefficients != nil), nil
}

// countsKey spells a list of numbers, which may be huge. It cuts the list short if a limit is reached.
func (a *Answer) countsKey(ctx context.Context, p *Problem, name string, counts *[]*big.Int) format.Key {
	ctx, cancel := solve.Grace(ctx)
	defer cancel()
	var texts []string
	for i := 0; i < len(*counts) && (i == 0 || ctx.Err() == nil); i++ {
		texts = append(texts, (*counts)[i].String())
	}
	// To join the list takes as much memory again, so at that limit only its first 16 MB are kept.
	for i, size := 0, 0; i < len(texts) && errors.Is(context.Cause(ctx), engine.ErrMemory); i++ {
		if size += len(texts[i]); size > 16<<20 {
			texts = slices.Clone(texts[:i+1])
		}
	}
	if len(texts) < len(*counts) && a.Limit == nil {
		a.stopped(p, &engine.LimitError{Cause: context.Cause(ctx)})
	}
	if *counts = slices.Clone((*counts)[:len(texts)]); a.Limit != nil && !errors.Is(a.Limit, engine.ErrBound) {
		a.Notes = append(a.Notes, fmt.Sprint("the coefficients end at degree ", len(texts)-1))
	}
	return files.List(name, texts)
}

// GradedHilbert counts the normal words by a grading such as "x = s, y = s*t", for which the relations must be homogeneous. It returns the terms of
// the words up to the bound and, if the basis determines it, the series.
func (p *Problem) GradedHilbert(ctx context.Context, degrees string, opts engine.Options) (*Answer, error) {
	ask := func(ctx context.Context, r *wordResult, opts engine.Options) (*engine.GradedSeries[coef.Value], error) {
		return engine.GradedHilbert(ctx, r, degrees, opts)
	}
	return inFreeAlgebra(ctx, p, ask, opts, speller(p, spellGraded))
}

func spellGraded(p *Problem, t *inWords, g *engine.GradedSeries[coef.Value], err error) *Answer {
	a := answerFrom(p, t, g.Grounds, err)
	if g.Degree < 0 {
		a.add(unknownKey("terms"))
		return a.qualified(false)
	}
	a.Graded = &g.GradedFunction
	a.add(files.Text("terms", grading.Format(g.Names, g.Terms)), files.Number("degree", g.Degree))
	switch g.HasSeries {
	case engine.Yes:
		a.add(files.Text("series", grading.FormatSeries(g.Names, g.Numerator, g.Denominators)))
	case engine.No:
		a.Notes = append(a.Notes, "there is no series, since neither the total degree nor one name is positive on all letters")
	}
	return a.qualified(true)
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
	}, terms))
}
