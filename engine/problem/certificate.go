package problem

import (
	"cmp"
	"context"
	"errors"
	"fmt"
	"slices"

	"github.com/lpgb/lpgb/engine"
	"github.com/lpgb/lpgb/engine/internal/coef"
	"github.com/lpgb/lpgb/field"
	"github.com/lpgb/lpgb/field/poly"
	"github.com/lpgb/lpgb/format"
	"github.com/lpgb/lpgb/free"
	"github.com/lpgb/lpgb/internal/expr"
	"github.com/lpgb/lpgb/internal/files"
)

// Certify writes a polynomial as a sum of multiples of the relations, in a file that Verify checks. It
// needs the free algebra. If the context ends or the bound is reached first, the error wraps engine.ErrNotShown.
func (p *Problem) Certify(ctx context.Context, query string) (format.Document, error) {
	t, err := wordsOf(p)
	if err != nil {
		return format.Document{}, err
	}
	f, err := text[free.Word]{ctx, t.known.Ring, p.notation, cmp.Or(query, "0")}.Expand(nil)
	if err != nil {
		return format.Document{}, err
	}
	return certify(ctx, p, t, f)
}

// CertifyBasis is Certify for every element of a result of the problem.
func (p *Problem) CertifyBasis(ctx context.Context, r *Result) (format.Document, error) {
	t, err := wordsOf(p)
	switch {
	case err != nil:
		return format.Document{}, err
	case r == nil || !slices.Equal(r.problem.ring, p.ring):
		return format.Document{}, &field.ArgumentError{Cause: "the result is not in the ring of the problem"}
	}
	return certify(ctx, p, t, idealOf(r.problem).words().result().Basis()...)
}

func certify(ctx context.Context, p *Problem, t *inWords, targets ...coef.Poly) (format.Document, error) {
	if err := p.needsRelations("a certificate"); err != nil {
		return format.Document{}, err
	}
	typed, err := p.writtenOut(ctx)
	if err != nil {
		return format.Document{}, err
	}
	c, err := engine.Certify(ctx, t.known.Free, idealOf(typed).words().known.Relations, targets, engine.Options{Degree: p.Bound(), Side: p.header.Side})
	if err != nil {
		return format.Document{}, err
	}
	d := files.Certificate(t.known.Free, p.header.Side, c)
	d.Threads = p.settings.Threads
	return d, nil
}

func checkCertificate(ctx context.Context, p *Problem, t *inWords, against *Problem) (shown []string, err error) {
	const check = "the check of a certificate"
	if err := cmp.Or(p.needsRelations(check), cmp.Or(against, p).needsRelations(check)); err != nil {
		return nil, err
	}
	ring := t.known.Free
	c, err := files.LoadCertificate(p.source.Within(ctx, 1), ring, t.lines)
	if err != nil {
		return nil, err
	}
	err = ring.Check(ctx, c, p.header.Side)
	if e, ok := errors.AsType[*poly.Fault](err); ok {
		err = refutation{p.source.DerivationError(e.Elements[0], "this line is wrong: "+e.Cause)}
	}
	if err != nil {
		return nil, err
	}
	what := fmt.Sprintf("each of the %d claims", len(c.Claims))
	if len(c.Claims) == 1 {
		what = expr.Abridge(ring.Format(c.Claims[0].Value))
	}
	shown = []string{fmt.Sprintf("%s lies in the %s ideal of the %d relations, by %d steps", what, p.header.Side, len(c.Relations), len(c.Steps))}
	if against == nil {
		return shown, nil
	}
	if against, err = against.writtenOut(ctx); err != nil {
		return nil, err
	}
	given := map[string]bool{}
	for _, f := range idealOf(against).words().withImplied() {
		given[ring.Format(ring.Monic(f))] = true
	}
	for i, f := range c.Relations {
		if !given[ring.Format(ring.Monic(f))] {
			return nil, refutation{p.source.ErrorAt(i, "this is not a relation of the problem")}
		}
	}
	return append(shown, "these are relations of the problem"), nil
}
