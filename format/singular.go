package format

import (
	"context"
	"errors"

	"github.com/lpgb/lpgb/field"
	"github.com/lpgb/lpgb/format/internal/singular"
	"github.com/lpgb/lpgb/internal/list"
)

// readSingular reads a script up to its first basis. The first variable is largest.
func (p *Problem) readSingular(ctx context.Context) error {
	script, fault := singular.Read(ctx, p.source, isZero)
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

// isZero expands one polynomial of a script.
func isZero(ctx context.Context, keys map[string]singular.Text, polynomial string) (bool, error) {
	p := &Problem{ctx: ctx, threads: 1, keys: singularKeys(keys), sections: map[string][]text{"relations": {{polynomial, 0}}}}
	h, err := p.Header()
	zero := false
	switch {
	case err != nil:
	case h.Algebraic:
		return false, errors.New("size is not supported here in a ring with a minimal polynomial")
	case h.Prime == field.Prime{}:
		zero, err = isZeroOver(p, field.Q{}, h.Params)
	default:
		zero, err = isZeroOver(p, h.Prime, h.Params)
	}
	if e, ok := errors.AsType[*Error](err); ok {
		err = errors.New(e.Cause)
	}
	return zero, err
}

func isZeroOver[E any](p *Problem, k field.Field[E], params []string) (bool, error) {
	functions, err := field.NewFunctions(k, params...)
	if err != nil {
		return false, err
	}
	_, fs, err := LoadFree(p, functions)
	return err == nil && fs[0].IsZero(), err
}
