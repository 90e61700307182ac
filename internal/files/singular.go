package files

import (
	"context"
	"errors"
	"slices"

	"github.com/lpgb/lpgb/field"
	"github.com/lpgb/lpgb/field/poly"
	"github.com/lpgb/lpgb/format"
	"github.com/lpgb/lpgb/free"
	"github.com/lpgb/lpgb/internal/files/singular"
	"github.com/lpgb/lpgb/internal/list"
	"github.com/lpgb/lpgb/internal/rings"
)

// readSingular reads a script up to its first basis. The first variable is largest.
func (p *Problem) readSingular(ctx context.Context, expand Expander) error {
	script, fault := singular.Read(ctx, p.source, expand.inScript)
	if ctx.Err() != nil {
		return context.Cause(ctx)
	}
	if fault != nil {
		return p.errorAt(fault.At, "%s", fault.Value)
	}
	p.keys, p.sections["relations"] = singularKeys(script.Keys), list.Map(script.Relations, func(t singular.Text) text { return text{t.Value, t.At} })
	for _, note := range script.Notes {
		p.noteAt(note.At, note.Value)
	}
	return nil
}

func singularKeys(keys map[string]singular.Text) map[string]text {
	out := map[string]text{}
	for key, t := range keys {
		out[key] = text{t.Value, t.At}
	}
	return out
}

// An Expander makes the field of a problem, and calls [Expand] with it. A script of Singular needs one, since it may ask whether a polynomial is 0.
type Expander func(ctx context.Context, p *Problem, commutative bool) (string, error)

// inScript is a singular.Expander.
func (expand Expander) inScript(ctx context.Context, keys map[string]singular.Text, f string, commutative bool, rules []singular.Text) (string, error) {
	relations := append([]text{{f, 0}}, list.Map(rules, func(t singular.Text) text { return text{t.Value, 0} })...)
	p := &Problem{ctx: ctx, threads: 1, keys: singularKeys(keys), sections: map[string][]text{"relations": relations}}
	expanded, err := expand(ctx, p, commutative)
	if e, ok := errors.AsType[*format.Error](err); ok {
		err = errors.New(e.Cause)
	}
	return expanded, err
}

// Expand multiplies out the first relation of p. It puts the letters of each word in order: freely if they commute, and else by the other relations.
func Expand[E any](p *Problem, k field.Field[E], commutative bool) (string, error) {
	r, fs, _, err := LoadFree(p, k)
	if err != nil {
		return "", err
	}
	f, err := straighten(p.ctx, r, fs[0], fs[1:])
	if err != nil {
		return "", err
	}
	terms := slices.Collect(f.Terms())
	for i := 0; commutative && i < len(terms); i++ {
		terms[i].Monomial = free.NewWord(slices.Sorted(slices.Values(terms[i].Monomial.AppendLetters(nil)))...)
	}
	return r.Format(r.Poly(terms...)), nil
}

// straighten rewrites f by the rules of an algebra of Plural, until the letters of each word are in the order of the variables.
func straighten[E any](ctx context.Context, r *free.Ring[E], f free.Poly[E], rules []free.Poly[E]) (free.Poly[E], error) {
	const mostWork = 1 << 24 // letters and terms that are passed over
	ruleOf := map[free.Word]free.Poly[E]{}
	for _, rule := range rules {
		for t := range rule.Terms() {
			if w := t.Monomial; w.Len() == 2 && w.At(0) > w.At(1) {
				ruleOf[w] = rule
			}
		}
	}
	var done []poly.Term[free.Word, E]
	for work := 0; !f.IsZero() && len(rules) > 0; {
		t := f.Lead()
		letters, i := t.Monomial.AppendLetters(nil), 1
		for i < len(letters) && letters[i-1] <= letters[i] {
			i++
		}
		if work += f.Len() + len(letters); work > mostWork || ctx.Err() != nil {
			return f, errors.New("to find whether this is 0 in the algebra passes the limit of what is read")
		}
		if i >= len(letters) {
			done, f = append(done, t), f.Tail()
			continue
		}
		multiple := rings.Sandwich(free.NewWord(letters[:i-1]...), ruleOf[free.NewWord(letters[i-1:i+1]...)], free.NewWord(letters[i+1:]...))
		f = r.Sub(f, r.Scale(t.Coef, multiple))
	}
	return r.Add(f, r.Poly(done...)), nil
}
