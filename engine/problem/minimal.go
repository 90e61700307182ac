package problem

import (
	"context"
	"slices"

	"github.com/lpgb/lpgb/engine"
	"github.com/lpgb/lpgb/engine/internal/coef"
	"github.com/lpgb/lpgb/engine/internal/solve"
	"github.com/lpgb/lpgb/free"
	"github.com/lpgb/lpgb/internal/must"
)

// Minimal returns a minimal set of relations as the Problem of its answer, which has no braiding. If there may be more of them
// above the bound, that problem says so.
func (p *Problem) Minimal(ctx context.Context, opts engine.Options) (*Answer, error) {
	return inFreeAlgebra(ctx, p, engine.Minimal, opts, func(t *inWords, found *engine.MinimalRelations[coef.Value], err error) *Answer {
		a, keys := answerFrom(p, t, found.Grounds, err), map[string]string{"degree": p.Bound().String()}
		if t.known.Side != free.TwoSided {
			keys["side"] = t.known.Side.String()
		}
		_, partial := found.UpTo.Get()
		if partial {
			keys["degree"], keys[partialKey] = found.UpTo.String(), found.UpTo.String()
		}
		a.Problem = must.Get(fromRing(t.known.Free, found.Relations, Settings{Threads: p.settings.Threads, Keys: keys}))
		given := solve.Conditions{Probable: found.Certainty != engine.Proved, Unknown: slices.ContainsFunc(found.NonZero, t.field().IsZero)}
		if !given.Unknown {
			given.NonZero = found.NonZero
		}
		known := idealOf(a.Problem).words().known
		known.Given, known.Conditions = given, given
		if a.Keys = a.Problem.Document().Keys; partial {
			a.Notes = append(a.Notes, a.Problem.lacking())
		}
		return a
	})
}
