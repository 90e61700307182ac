package problem

import (
	"context"
	"errors"
	"fmt"
	"slices"

	"github.com/lpgb/lpgb/engine"
	"github.com/lpgb/lpgb/engine/internal/coef"
	"github.com/lpgb/lpgb/engine/internal/grading"
	"github.com/lpgb/lpgb/format"
	"github.com/lpgb/lpgb/free/quotient"
	"github.com/lpgb/lpgb/internal/par"
)

// termsShown is how far GradedHilbert lists the terms of an infinite quotient that has no bound.
const termsShown = 8

// GradedHilbert counts the normal words by a grading such as "x = s, y = s*t", for which the relations must be homogeneous. It returns the terms of
// the words up to the bound and, if the basis determines it, the series.
func (p *Problem) GradedHilbert(ctx context.Context, text string, opts engine.Options) (*Answer, error) {
	if _, err := gradingOf(p, text); err != nil {
		return nil, err
	}
	return p.inAnyOrder(ctx, ofOrder, opts, func(p *Problem, opts engine.Options) (*Answer, error) {
		g, err := gradingOf(p, text)
		if err != nil {
			return nil, err
		}
		return p.askQuotient(ctx, opts, Answer{Keys: format.Keys{format.Text("terms", "unknown")}, Names: g.Names}, func(ctx context.Context, a *algebra, answer *Answer) error {
			return a.graded(ctx, g, answer)
		})
	})
}

func gradingOf(p *Problem, text string) (*grading.Grading, error) {
	f, err := p.free()
	if err != nil {
		return nil, err
	}
	t := f.(inFree)
	g, err := grading.Parse(t.free, text)
	if err != nil {
		return nil, err
	}
	if i := slices.IndexFunc(slices.Concat(t.generators, t.free.InverseRelations()), func(f coef.Poly) bool { return !g.Homogeneous(f) }); i >= len(t.generators) {
		return nil, errors.New("the relations of an inverse or a potential are not homogeneous for this grading")
	} else if i >= 0 {
		return nil, p.source.ErrorAt(i, "this relation is not homogeneous for the grading")
	}
	return g, nil
}

func (a *algebra) graded(ctx context.Context, g *grading.Grading, answer *Answer) error {
	pool, release := par.New(ctx, 1)
	defer release()
	degree := a.shown()
	_, finite := a.TopDegree()
	if _, bounded := a.bound.Get(); !bounded && !finite {
		degree = termsShown
	}
	if degree > maxListed {
		return fmt.Errorf("degree %d is past the limit of %d for a list of terms", degree, maxListed)
	} else if !a.exact && !a.exactUpTo(degree) {
		answer.unknown(a.hint)
		return nil
	}
	if a.alike == nil {
		a.alike = func(ctx context.Context) (*quotient.Graph, error) { return a.graph(ctx, -1) }
	}
	graph, err := a.alike(ctx)
	if err == nil {
		answer.Terms, err = g.Terms(pool, graph, degree)
	}
	if err != nil {
		return err
	}
	answer.Keys = format.Keys{format.Text("terms", g.Format(answer.Terms)), format.Number("degree", degree)}
	switch {
	case !a.exact && a.stopped:
		answer.unknown(a.hint)
	case !a.exact:
	case !finite && !g.Pointed():
		answer.Notes = append(answer.Notes, "there is no series, since neither the total degree nor one name is positive on all letters")
	default:
		if series := g.FormatSeries(g.Series(pool, graph)); !pool.Stopped() {
			answer.Keys = append(answer.Keys, format.Text("series", series))
		}
	}
	return context.Cause(ctx)
}
