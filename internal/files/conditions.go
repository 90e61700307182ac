package files

import (
	"slices"
	"strings"

	"github.com/lpgb/lpgb/field/poly"
	"github.com/lpgb/lpgb/internal/expr"
	"github.com/lpgb/lpgb/internal/fields"
)

// Conditions say how far the generators of a file can be trusted to stand for the problem that they were derived from.
// A result has them, and so does a problem that was converted from one.
type Conditions[E any] struct {
	Probable bool
	// NonZero holds polynomials in the parameters that must not vanish. Unknown says that there are more.
	NonZero []E
	Unknown bool
}

// conditionComment matches a condition as [Script.Write] puts it in a comment.
var conditionComment = expr.Pattern(`(?m)^(?://|#) (relations-up-to: \d+|certainty: probable|unital: no|nonzero: .*?)\s*$`)

// readConditionComments takes those back as keys. A list nonzero has no fixed form, and so counts only in a script that lpgb has written.
func (p *Problem) readConditionComments() {
	for _, at := range conditionComment().FindAllStringSubmatchIndex(p.source, -1) {
		name, _, _ := strings.Cut(p.source[at[2]:at[3]], ":")
		if name != "nonzero" || strings.Contains(p.source, "lpgbBase") {
			p.keys[name] = text{p.source, 0}.slice(at[2]+len(name)+1, at[3])
		}
	}
}

// LoadConditions reads the keys certainty and nonzero. It refuses a field, or values of the parameters, that may break them.
func LoadConditions[M, E any](p *Problem, ring *poly.Ring[M, E]) (Conditions[E], error) {
	r := &reading{Problem: p}
	_, stated := p.keys["certainty"]
	_, result := p.keys["status"]
	c := Conditions[E]{Probable: r.choice("certainty", "probable", "proved") == 0 && (stated || result)}
	notation, err := LoadNotation(p, ring)
	if err != nil {
		return c, err
	}
	notation.Words = false
	for _, t := range p.keys["nonzero"].items(",") {
		if t.value == "unknown" && !slices.Contains(fields.Params(ring.Field()), t.value) {
			c.Unknown = true
			if p.fieldChanged() || p.keys["set"].value != "" {
				r.fail(t, "these relations hold for generic parameters, with exceptions that are not known; give the values to the problem that they came from")
			}
			continue
		}
		f, err := ring.Evaluate(p.ctx, notation, t.value, nil)
		switch {
		case err != nil:
			return c, p.placed(t, err)
		case f.IsZero():
			r.fail(t, "%s is 0 here, and these relations hold only where it is not; give the values or the field to the problem that they came from", expr.Clip(t.value))
		case !isScalar(ring, f):
			r.fail(t, "expected a polynomial in the parameters, found %q", expr.Clip(t.value))
		case !ring.Equal(ring.Monic(f), ring.One()):
			r.fail(t, "%s is no unit of Z here, and these relations come from dividing by it; give the values to the problem that they came from", expr.Clip(t.value))
		default:
			c.NonZero = append(c.NonZero, f.Lead().Coef)
		}
	}
	return c, r.err
}
