package files

import (
	"context"
	"errors"
	"slices"
	"strings"

	"github.com/lpgb/lpgb/field/poly"
	"github.com/lpgb/lpgb/free"
	"github.com/lpgb/lpgb/internal/expr"
	"github.com/lpgb/lpgb/internal/fields"
	"github.com/lpgb/lpgb/internal/list"
	"github.com/lpgb/lpgb/internal/must"
)

// A Deferred is a relation that uses a definition and is too large to write out in the free algebra, as a power of a root vector is.
// A run works it out modulo its basis, once it has come to that degree.
type Deferred struct {
	// Index is its place among the generators.
	Index int
	Text  string
	// No term has a higher Degree. Homogeneous says that all have that one.
	Degree      int
	Homogeneous bool
}

// mostWritten bounds the terms of the products that a relation with a definition is written out from.
const mostWritten = 1 << 16

// generatorsOrPowers is generators for a free algebra, in which a relation may be deferred.
func generatorsOrPowers[E any](r *reading, ring *free.Ring[E]) (fs []free.Poly[E], deferred []Deferred, err error) {
	texts, c, header := slices.Concat(r.sections["basis"], r.sections["relations"]), ring.Config(), r.header()
	notation, err := LoadNotation(r.Problem, ring.Ring)
	if err != nil {
		return nil, nil, err
	}
	defined := r.definedNames()
	// Only modulo a two-sided ideal may a factor be reduced, and only if no term is dropped.
	reducible := header.Side == free.TwoSided && !c.Local
	mayDefer := len(defined) > 0 && reducible && !r.writesOut && !header.Partial && !r.IsBraided() && !notation.Words && !r.IsCertificate()
	for i := len(r.sections["basis"]); mayDefer && i < len(texts) && r.ctx.Err() == nil; i++ {
		t := texts[i]
		if expr.Named(t.value, defined) == nil || !isLarge(r.ctx, ring, notation, t.value) {
			continue
		}
		if err := faultOf(r.ctx, ring, notation, t.value); err != nil && header.Integers != nil {
			continue // over Z a remainder cannot be divided, but the whole may be
		} else if err != nil {
			return nil, nil, r.placed(t, err)
		}
		low, high, err := degreesOf(r, ring, notation, t.value)
		if err != nil {
			return nil, nil, err
		}
		homogeneous := low == high && adjointsKeepWeights(c)
		deferred = append(deferred, Deferred{i, strings.Join(strings.Fields(t.value), " "), high, homogeneous})
		texts[i].value = "0"
	}
	fs, err = parse(r.Problem, ring.Ring, texts)
	return fs, deferred, err
}

// isLarge begins to write an expression out, and reports whether that passes mostWritten.
func isLarge[E any](ctx context.Context, ring *free.Ring[E], n *poly.Notation, text string) bool {
	terms := 0
	_, _ = ring.Evaluate(ctx, n, text, func(product free.Poly[E]) (free.Poly[E], error) { // any fault is found again
		if terms += product.Len(); terms > mostWritten {
			return product, errors.New("it is large")
		}
		return product, nil
	})
	return terms > mostWritten
}

// faultOf finds that of a large expression, if it has one. It keeps only one term of each long product, and so is quick.
func faultOf[E any](ctx context.Context, ring *free.Ring[E], n *poly.Notation, text string) error {
	const long = 64
	_, err := ring.Evaluate(ctx, n, text, func(product free.Poly[E]) (free.Poly[E], error) {
		if product.Len() > long {
			return ring.Poly(product.Lead()), nil
		}
		return product, nil
	})
	return err
}

func adjointsKeepWeights(c free.Config) bool {
	differ := func(pair [2]string) bool {
		return c.Weights[slices.Index(c.Vars, pair[0])] != c.Weights[slices.Index(c.Vars, pair[1])]
	}
	return len(c.Weights) == 0 || !slices.ContainsFunc(c.Involution, differ)
}

// WritingOut returns a copy of p of which no relation is deferred.
func (p *Problem) WritingOut() *Problem {
	q := *p
	q.writesOut = true
	return &q
}

// definedNames returns those that stand under define.
func (p *Problem) definedNames() []string {
	return list.Map(slices.Concat(p.defines, p.keys["define"].items(",;")), func(t text) string {
		name, _ := expr.Next(t.value, 0)
		return name.Text
	})
}

// degreesOf bounds those of the terms of an expression.
func degreesOf[E any](r *reading, ring *free.Ring[E], n *poly.Notation, text string) (low, high int, err error) {
	c := ring.Config()
	names := slices.DeleteFunc(c.Vars, func(name string) bool { return strings.HasSuffix(name, "^-1") })
	names = slices.Concat(names, list.Map(c.Quiver.Vertices, func(name string) string { return "e_" + name }), c.Module.Generators)
	weights := list.Map(names, func(name string) int { return ring.Degree(must.Get(ring.Parse(name))) })
	v := expr.NewVocabulary(names, fields.Params(ring.Field()), nil, ring.Field().Characteristic())
	v.Involution = len(c.Involution) > 0
	return v.Degrees(r.ctx, (*expr.Notation)(n), text, weights)
}
