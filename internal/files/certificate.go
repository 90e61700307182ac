package files

import (
	"context"
	"errors"
	"fmt"
	"slices"
	"strconv"
	"strings"

	"github.com/lpgb/lpgb/field/poly"
	"github.com/lpgb/lpgb/format"
	"github.com/lpgb/lpgb/free"
)

// A certificate calls its relations $f1, $f2, ... and its steps $g1, $g2, .... A step is the
// line "$g1 = value = sum", and a claim is "value = sum". Each summand is c*u*$name*v.

// Certificate returns c as a document.
func Certificate[E any](r *free.Ring[E], side free.Side, c *free.Certificate[E]) format.Document {
	name := func(i int) string {
		if i < len(c.Relations) {
			return "$f" + strconv.Itoa(i+1)
		}
		return "$g" + strconv.Itoa(i-len(c.Relations)+1)
	}
	summand := func(dst []byte, s free.Summand[E]) []byte {
		if s.Left.Len() > 0 {
			dst = append(append(dst, r.FormatWord(s.Left)...), '*')
		}
		dst = append(dst, name(s.Index)...)
		if s.Right.Len() > 0 {
			dst = append(append(dst, '*'), r.FormatWord(s.Right)...)
		}
		return dst
	}
	section := func(title string, list []free.Derivation[E]) format.Section {
		return format.Section{Name: title, Len: len(list), Append: func(dst []byte, i int) []byte {
			if title == "steps" {
				dst = append(dst, name(len(c.Relations)+i)+" = "...)
			}
			terms := make([]poly.Term[free.Summand[E], E], len(list[i].Sum))
			for j, s := range list[i].Sum {
				terms[j].Monomial, terms[j].Coef = s, s.Coef
			}
			return poly.AppendWith(append(r.Append(dst, list[i].Value), " = "...), r.Field().Append, summand, terms)
		}, Terms: func(i int) int { return len(list[i].Sum) }}
	}
	return format.Document{
		Keys:     slices.Concat(format.Keys{Number("format", Version)}, FreeKeys(r, side), format.Keys{Number("size", len(c.Claims))}),
		Sections: []format.Section{Polys[free.Word, E]("relations", r, c.Relations), section("steps", c.Steps), section("claims", c.Claims)},
	}
}

// IsCertificate reports whether p is a certificate.
func (p *Problem) IsCertificate() bool {
	_, steps := p.sections["steps"]
	_, claims := p.sections["claims"]
	return steps || claims
}

// DerivationError returns an error at a step or a claim, counting the steps first.
func (p *Problem) DerivationError(i int, cause string) error {
	return p.errorIn(i, cause, "steps", "claims")
}

// LoadCertificate reads the steps and claims of p, whose ring and relations LoadFree has given.
// A name that is not defined gets the index -1, which no check passes.
func LoadCertificate[E any](p *Problem, r *free.Ring[E], relations []free.Poly[E]) (*free.Certificate[E], error) {
	if err := p.checkWhole("claims"); err != nil {
		return nil, err
	}
	c, index := &free.Certificate[E]{Relations: relations}, map[string]int{} // holds 1 + each index
	for i := range relations {
		index[fmt.Sprint("$f", i+1)] = i + 1
	}
	for i, line := range slices.Concat(p.sections["steps"], p.sections["claims"]) {
		parts, list, name := line.split("="), &c.Claims, ""
		if i < len(p.sections["steps"]) {
			list, name, parts = &c.Steps, parts[0].value, parts[1:]
		}
		if len(parts) != 2 {
			return nil, p.errorAt(line.at, "expected $name = value = sum under steps:, or value = sum under claims:")
		}
		value, err := parse(p, r.Ring, parts[:1])
		sum, failure := summands(p, r, parts[1], index)
		if err != nil || failure != nil {
			return nil, errors.Join(err, failure)
		}
		*list, index[name] = append(*list, free.Derivation[E]{Value: value[0], Sum: sum}), len(relations)+i+1
	}
	return c, nil
}

func summands[E any](p *Problem, r *free.Ring[E], sum text, index map[string]int) (out []free.Summand[E], err error) {
	if sum.value == "0" {
		return nil, nil
	}
	// The sign of an exponent, as in a^-1, does not end a summand.
	masked := text{strings.ReplaceAll(sum.value, "^-", "^_"), sum.at}
	for _, piece := range masked.items("+-") {
		start := piece.at - sum.at
		before, after, found := strings.Cut(sum.value[start:start+len(piece.value)], "$")
		name, right, _ := strings.Cut(after+"*1", "*")
		if strings.HasSuffix(strings.TrimSpace(sum.value[:start]), "-") {
			before = "-" + before
		}
		u, errLeft := r.Evaluate(p.ctx, &poly.Notation{Saved: true}, before+"1", nil)
		v, errRight := r.Parse(right)
		if p.ctx.Err() != nil {
			return nil, context.Cause(p.ctx)
		}
		if !found || errLeft != nil || errRight != nil || u.Len() > 1 || v.Len() > 1 {
			return nil, p.errorAt(piece.at, "expected a summand c*u*$name*v")
		}
		out = append(out, free.Summand[E]{
			Coef: r.Field().Mul(u.Lead().Coef, v.Lead().Coef), Left: u.Lead().Monomial, Right: v.Lead().Monomial, Index: index["$"+strings.TrimSpace(name)] - 1,
		})
	}
	return out, nil
}
