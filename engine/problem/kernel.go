package problem

import (
	"context"
	"errors"
	"fmt"
	"slices"
	"strings"

	"github.com/lpgb/lpgb/engine"
	"github.com/lpgb/lpgb/engine/internal/coef"
	"github.com/lpgb/lpgb/engine/internal/structure"
	"github.com/lpgb/lpgb/format"
	"github.com/lpgb/lpgb/free"
	"github.com/lpgb/lpgb/internal/expr"
)

// Kernel presents the subalgebra with some generators, each given as u = x^2. With a bound, the relations above that are missing.
func (p *Problem) Kernel(ctx context.Context, generators []string, opts engine.Options) (*Answer, error) {
	t, err := ofAlgebra(p, "kernel")
	if err != nil {
		return nil, err
	}
	notation := *p.notation
	notation.Elements = true
	var names []string
	var elements []coef.Poly
	for i, text := range generators {
		name, value, found := strings.Cut(text, "=")
		if !found || strings.Contains(value, "=") {
			return nil, &QueryError{i, fmt.Errorf("expected a name, = and its value, such as u = x^2, but found %q", expr.Clip(text))}
		}
		f, err := t.query(ctx, &notation, strings.TrimSpace(value))
		if err != nil && ctx.Err() == nil {
			return nil, &QueryError{i, err}
		}
		names, elements = append(names, strings.TrimSpace(name)), append(elements, f)
	}
	if _, err := free.NewRing(t.free.Field(), names...); err != nil {
		return nil, err
	}
	result, err := p.deciding(ctx, 0, opts)
	if err != nil {
		return nil, err
	}
	opts.Degree = p.Bound()
	a := newAnswer(result, format.Text("status", "unknown"))
	presentation, err := (*engine.Presentation[coef.Value])(nil), context.Cause(ctx)
	if err == nil {
		presentation, err = engine.Kernel(ctx, t.result(result), names, elements, opts)
	}
	if err != nil {
		return t.studied(ctx, a, engine.Grounds[coef.Value]{}, err)
	}
	return presented(ctx, p, a, presentation, opts)
}

// Syzygies presents the submodule that the relations of a module generate. Generator i stands for relation i of the module. With a bound, the relations above that are missing.
func (p *Problem) Syzygies(ctx context.Context, opts engine.Options) (*Answer, error) {
	f, err := p.free()
	if err != nil {
		return nil, err
	}
	t, a := f.(inFree), newAnswer(nil, format.Text("status", "unknown"))
	opts.Degree, opts.Side, opts.Known = p.Bound(), p.header.Side, &engine.Known{Certainty: p.Certainty(), Partial: p.partial()}
	presentation, err := engine.Syzygies(ctx, t.free, t.generators, opts)
	if err != nil && ctx.Err() != nil {
		a.stopped(ctx)
		return a, nil //nolint:nilerr // a stop is an answer
	} else if p.header.Partial && (errors.Is(err, engine.ErrPartial) || errors.Is(err, engine.ErrIncomplete)) {
		a.unknown(p.lacking())
		return a, nil
	} else if errors.Is(err, engine.ErrIncomplete) {
		a.unknown("inhomogeneous relations need a complete basis; try a higher --degree, or --degree none")
		return a, nil
	} else if err != nil {
		return nil, p.place(err)
	}
	return presented(ctx, p, a, presentation, opts)
}

// partialKey marks a presentation that lacks the relations above a degree.
const partialKey = "relations-up-to"

// partial returns that degree, or none.
func (p *Problem) partial() engine.Bound {
	if !p.header.Partial {
		return engine.Bound{}
	}
	return engine.UpTo(p.header.RelationsUpTo)
}

// extent returns that key, if the problem has it. It belongs to the presentation, and not to its ring.
func (p *Problem) extent() format.Keys {
	if !p.header.Partial {
		return nil
	}
	return format.Keys{format.Number(partialKey, p.header.RelationsUpTo)}
}

func (p *Problem) lacking() string {
	return fmt.Sprintf("the presentation lacks its relations above degree %d; for more, make it again with a higher --degree", p.header.RelationsUpTo)
}

// presented makes a presentation the result of a problem of its own.
func presented(ctx context.Context, p *Problem, a *Answer, given *engine.Presentation[coef.Value], opts engine.Options) (*Answer, error) {
	// A basis that is known takes no more work, and must not be lost to a limit.
	if !given.Known.Generators {
		ctx = context.WithoutCancel(ctx)
	}
	keys := map[string]string{"degree": given.Known.Degree.String()}
	if given.Known.Partial != (engine.Bound{}) {
		keys[partialKey] = given.Known.Partial.String()
	}
	q, err := fromRing(context.WithoutCancel(ctx), given.Ring, given.Relations, Settings{Threads: p.settings.Threads, Keys: keys})
	if err != nil {
		return nil, err
	}
	q.past.known, q.past.nonZero = &given.Known, slices.Concat(p.ideal.algebra().(inFree).divisors(given.NonZero), p.past.nonZero)
	last := engine.Options{Threads: opts.Threads, Prove: opts.Prove && given.Known.Certainty == engine.Proved, Seed: opts.Seed}
	if given.Known.Generators {
		last.OnStructure = func(s engine.Summary) bool {
			return s.(*Result).Over() == structure.OverPBW && s.(*Result).InfiniteBasis(ctx)
		}
	}
	if a.Presentation, err = q.Run(ctx, last); err != nil {
		return nil, err
	}
	a.Keys = a.Presentation.Document().Keys
	if q.header.Partial {
		a.Notes = append(a.Notes, q.lacking())
	}
	if given.Stopped || a.Presentation.Status() == engine.Stopped {
		a.unknown("the run stopped before its end; give a --degree, or wider limits")
	}
	return a, nil
}
