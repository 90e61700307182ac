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
		low, high, err := degreesOf(r, ring, notation, t.value)
		if e, ok := errors.AsType[*expr.Error](err); ok {
			return nil, nil, r.errorAt(t.place(e.Offset), "%s", e.Cause)
		} else if high > expr.MaxLength {
			return nil, nil, r.errorAt(t.at, "the degree of this relation is past the limit of %d", expr.MaxLength)
		}
		// An adjoint may have another weight.
		homogeneous := low == high && (len(c.Involution) == 0 || len(c.Weights) == 0)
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
