package task

import (
	"context"
	"errors"
	"fmt"
	"math/big"
	"slices"
	"strconv"

	"github.com/lpgb/lpgb/engine"
	"github.com/lpgb/lpgb/field"
	"github.com/lpgb/lpgb/format"
	"github.com/lpgb/lpgb/free"
	"github.com/lpgb/lpgb/free/quotient"
	"github.com/lpgb/lpgb/internal/list"
	"github.com/lpgb/lpgb/letterplace"
	"github.com/lpgb/lpgb/skew"
)

// Free is what only a task in the free algebra can do.
type Free interface {
	// Algebra returns the quotient by a basis from Run.
	Algebra(s engine.Summary) (*Algebra, error)
	// Certify derives the query from the relations or, if it is empty, every element of the basis.
	Certify(ctx context.Context, query string, s engine.Summary) (format.Document, error)
	// Embed returns the problem under ι, or under ι′ if linear is set.
	Embed(linear bool) (format.Document, error)
	// CheckExport says beforehand whether another system has this ring.
	CheckExport(to string) error
}

// An Algebra is an engine.Algebra of any field.
type Algebra struct {
	*quotient.Graph
	Exact     bool
	ExactUpTo func(degree int) bool
	Spell     func(free.Word) string
}

type freeTask[E any] struct {
	*typed[free.Word, E]
	ring *free.Ring[E]
}

func newFree[E any](info *Info, k field.Field[E]) (Task, error) {
	r, fs, err := format.LoadFree(info.Problem, k)
	if err == nil && info.homogenize {
		if info.Side != free.TwoSided {
			return nil, errors.New("only a two-sided ideal can be homogenized")
		}
		r, fs, err = r.Homogenize(fs)
	}
	if err != nil {
		return nil, err
	}
	info.Ring = format.FreeKeys(r, info.Side)
	t := newTyped(info, r, fs, r.WordDegree, engine.FreeGBasis[E])
	t.free = &freeTask[E]{t, r}
	t.dimension, t.implied = t.free.measure, r.InverseRelations()
	return t, nil
}

func (t *freeTask[E]) script(s engine.Summary) format.Script[E] {
	script := format.Script[E]{Ring: t.ring, Generators: t.generators, Side: t.info.Side, Degree: t.info.Degree}
	if s == nil {
		return script
	}
	script.Generators, _ = s.(*engine.Result[free.Word, E]).Known()
	if d, ok := s.Degree().Get(); ok {
		script.Degree = d
		return script
	}
	// No overlap of a complete basis is longer than two leading words.
	script.Degree = 0
	for _, f := range script.Generators {
		script.Degree = max(script.Degree, 2*t.ring.Degree(f))
	}
	return script
}

func (t *freeTask[E]) CheckExport(to string) error { return t.script(nil).Check(to) }

func (t *freeTask[E]) Algebra(s engine.Summary) (*Algebra, error) {
	a, err := engine.Quotient(s.(*engine.Result[free.Word, E]))
	if err != nil {
		return nil, err
	}
	return &Algebra{a.Graph, a.Exact(), a.ExactUpTo, t.ring.FormatWord}, nil
}

func (t *freeTask[E]) measure(ctx context.Context, opts engine.Options) (Answer, error) {
	result, err := t.run(ctx, opts)
	if err != nil {
		return Answer{}, err
	}
	a, err := t.Algebra(result)
	if err != nil {
		return Answer{}, err
	}
	dimension, gk := "infinite", "infinite"
	n, finite := a.Dimension()
	if finite {
		dimension = n.String()
	}
	if d, polynomial := a.GKDimension(); polynomial {
		gk = strconv.Itoa(d)
	}
	answer := Answer{Outcome: result, Keys: format.Keys{format.Text("dimension", dimension), format.Text("gk-dimension", gk)}}
	if !a.Exact {
		answer.Hint, answer.Keys[0] = Hint(result), format.Text("dimension", "unknown")
		if finite {
			answer.Keys = append(answer.Keys, format.Text("dimension-at-most", dimension))
		} else if answer.Keys[1] = format.Text("gk-dimension", "unknown"); gk != "infinite" {
			answer.Keys = append(answer.Keys, format.Text("gk-dimension-at-most", gk))
		}
	}
	answer.Keys = append(answer.Keys, certainty(result))
	return answer, nil
}

// Counted returns the Hilbert function from degree 0 to the given one.
func (a *Algebra) Counted(ctx context.Context, degree int) (counts []*big.Int) {
	for c := range a.Counts() {
		if counts = append(counts, c); len(counts) > degree || len(counts)%1024 == 0 && ctx.Err() != nil {
			break
		}
	}
	return counts
}

// Shown returns how far the Hilbert function is listed: to the bound or, without one, through
// a finite quotient and else to degree 20.
func (a *Algebra) Shown(s engine.Summary) int {
	if d, ok := s.Degree().Get(); ok {
		return d
	}
	if top, finite := a.TopDegree(); finite {
		return top
	}
	return 20
}

// maxListed bounds the coefficients that Hilbert lists.
const maxListed = 100_000

// Hilbert returns the coefficients and, if the basis determines it, the series.
func (a *Algebra) Hilbert(ctx context.Context, o Outcome) (Answer, error) {
	degree := a.Shown(o)
	if degree > maxListed {
		return Answer{}, fmt.Errorf("degree %d is past the limit of %d for a list of coefficients", degree, maxListed)
	}
	var counts []string
	for _, c := range a.Counted(ctx, degree) {
		counts = append(counts, c.String())
	}
	answer := Answer{Outcome: o, Keys: format.Keys{format.List("coefficients", counts)}}
	if !a.Exact && !a.ExactUpTo(degree) {
		answer.Keys = format.Keys{format.Text("coefficients", "unknown"), format.List("coefficients-at-most", counts)}
		answer.Hint = Hint(o)
	}
	if a.Exact {
		if series, err := a.Series(ctx); err != nil {
			answer.Hint = "the series was not finished: " + err.Error()
		} else {
			answer.Keys = append(answer.Keys, format.Text("series", spellSeries(series)))
		}
	}
	answer.Keys = append(answer.Keys, certainty(o))
	return answer, nil
}

func spellSeries(s quotient.Series) string {
	spell := func(f []*big.Int) string {
		rats := make([]*big.Rat, len(f))
		for i, c := range f {
			rats[i] = new(big.Rat).SetInt(c)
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

func (t *freeTask[E]) Certify(ctx context.Context, query string, s engine.Summary) (format.Document, error) {
	targets := s.(*engine.Result[free.Word, E]).Basis()
	if query != "" {
		f, err := t.query(query)
		if err != nil {
			return format.Document{}, err
		}
		targets = []free.Poly[E]{f}
	}
	c, err := engine.Certify(ctx, t.ring, t.generators, targets, engine.Options{Degree: t.info.Bound(), Side: t.info.Side})
	if err != nil {
		return format.Document{}, err
	}
	return format.Certificate(t.ring, t.info.Side, c), nil
}

func (t *freeTask[E]) Embed(linear bool) (format.Document, error) {
	if t.info.Side != free.TwoSided {
		return format.Document{}, errors.New("only a two-sided ideal can be embedded")
	}
	if i := slices.IndexFunc(t.generators, func(f free.Poly[E]) bool { return !t.ring.Homogeneous(f) }); i >= 0 || len(t.ring.InverseRelations()) > 0 {
		return format.Document{}, t.info.Problem.ErrorAt(i, "only homogeneous relations can be embedded; try --homogenize")
	}
	degree := format.Number("degree", t.info.Degree)
	if linear {
		e, err := letterplace.Embed(t.ring)
		if err != nil {
			return format.Document{}, err
		}
		images := format.Polys[letterplace.Monomial, E]("relations", e.Ring(), list.Map(t.generators, e.Map))
		return format.Document{Keys: append(format.CommutativeKeys(e.Ring()), degree), Sections: []format.Section{images}}, nil
	}
	e, err := skew.Embed(t.ring)
	if err != nil {
		return format.Document{}, err
	}
	images := format.Polys[skew.Monomial, E]("relations", e.Ring(), list.Map(t.generators, e.Map))
	return format.Document{Keys: append(format.SkewKeys(e.Ring(), free.TwoSided), degree), Sections: []format.Section{images}}, nil
}
