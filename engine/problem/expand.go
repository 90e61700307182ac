package problem

import (
	"cmp"
	"context"
	"slices"
	"strconv"
	"strings"

	"github.com/lpgb/lpgb/engine/internal/coef"
	"github.com/lpgb/lpgb/field"
	"github.com/lpgb/lpgb/field/poly"
	"github.com/lpgb/lpgb/internal/list"
	"github.com/lpgb/lpgb/internal/par"
)

// A Polynomial is an element of the ring of a problem. Equal ones have the same Text.
type Polynomial struct {
	Text  string
	Terms []Term
}

// A Term is a coefficient times some letters, each as often as it occurs. An inverse is spelt a^-1.
type Term struct {
	Coefficient string
	Letters     []string
}

// Expand works out expressions in the ring, without the relations. It gives their terms only if asked. A fault is a *QueryError.
func (p *Problem) Expand(ctx context.Context, texts []string, terms bool) ([]Polynomial, error) {
	return p.ideal.expand(ctx, p, texts, terms)
}

func (t *typed[M]) expand(ctx context.Context, p *Problem, texts []string, terms bool) ([]Polynomial, error) {
	pool, release := par.New(ctx, p.settings.Threads)
	defer release()
	notation, k := *p.notation, t.ring.Field()
	notation.Elements = true
	out, faults := make([]Polynomial, len(texts)), make([]error, len(texts))
	pool.For(len(texts), 256, func(_, i int) {
		var f poly.Poly[M, coef.Value]
		f, faults[i] = t.query(ctx, &notation, texts[i])
		// Over a quiver, 1 is the sum of the vertices.
		if words, ok := any(&f).(*coef.Poly); ok && len(p.config.free.Quiver.Vertices) > 0 {
			*words = t.free.Poly(slices.Concat(list.Map(t.free.Parts(*words), poly.Raw)...)...)
		}
		if out[i].Text = t.ring.Format(f); terms {
			out[i].Terms = list.Map(poly.Raw(f), func(term poly.Term[M, coef.Value]) Term {
				c := field.Format(k, term.Coef)
				term.Coef = k.Int(1)
				return Term{c, lettersOf(t.ring.Format(poly.Wrap([]poly.Term[M, coef.Value]{term})))}
			})
		}
	})
	if i := slices.IndexFunc(faults, func(err error) bool { return err != nil }); i >= 0 && ctx.Err() == nil {
		return nil, &QueryError{i, faults[i]}
	}
	return out, context.Cause(ctx)
}

// lettersOf splits a monomial as any ring prints it.
func lettersOf(monomial string) []string {
	letters := []string{}
	for factor := range strings.SplitSeq(monomial, "*") {
		name, exponent, _ := strings.Cut(factor, "^")
		n, _ := strconv.Atoi(cmp.Or(exponent, "1"))
		if n < 0 {
			name, n = name+"^-1", -n
		}
		for ; n > 0 && name != "1"; n-- {
			letters = append(letters, name)
		}
	}
	return letters
}

// Names returns those of the parameters, of the letters without the inverses that were added, and of the generators of a module. The last two are for the free algebra.
func (p *Problem) Names() (params, letters, generators []string) {
	if c := p.config.free; c != nil {
		letters, generators = slices.DeleteFunc(slices.Clone(c.Vars), func(name string) bool { return strings.HasSuffix(name, "^-1") }), slices.Clone(c.Module.Generators)
	}
	return slices.Clone(p.header.Params), letters, generators
}
