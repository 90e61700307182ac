package format

import (
	"context"
	"errors"
	"slices"

	"github.com/lpgb/lpgb/field"
	"github.com/lpgb/lpgb/format/internal/singular"
	"github.com/lpgb/lpgb/free"
	"github.com/lpgb/lpgb/internal/list"
	"github.com/lpgb/lpgb/internal/must"
)

// readSingular reads a script up to its first basis. The first variable is largest.
func (p *Problem) readSingular(ctx context.Context) error {
	script, fault := singular.Read(ctx, p.source, expand)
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

// expand is the singular.Expander.
func expand(ctx context.Context, keys map[string]singular.Text, polynomial string, commutative bool) (expanded string, _ error) {
	p := &Problem{ctx: ctx, threads: 1, keys: singularKeys(keys), sections: map[string][]text{"relations": {{polynomial, 0}}}}
	h, err := p.Header()
	switch {
	case err != nil:
	case h.Algebraic:
		return "", errors.New("size is not supported here in a ring with a minimal polynomial")
	case h.Prime == field.Prime{}:
		expanded, err = expandOver(p, must.Get(field.NewFunctions(field.Q{}, h.Params...)), commutative) // the header has checked the names
	default:
		expanded, err = expandOver(p, must.Get(field.NewFunctions(h.Prime, h.Params...)), commutative)
	}
	if e, ok := errors.AsType[*Error](err); ok {
		err = errors.New(e.Cause)
	}
	return expanded, err
}

func expandOver[E any](p *Problem, k field.Field[E], commutative bool) (string, error) {
	r, fs, err := LoadFree(p, k)
	if err != nil {
		return "", err
	}
	terms := slices.Collect(fs[0].Terms())
	for i := 0; commutative && i < len(terms); i++ {
		terms[i].Monomial = free.NewWord(slices.Sorted(slices.Values(terms[i].Monomial.AppendLetters(nil)))...)
	}
	return r.Format(r.Poly(terms...)), nil
}
