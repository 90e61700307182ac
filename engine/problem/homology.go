package problem

import (
	"context"
	"errors"
	"fmt"
	"strings"

	"github.com/lpgb/lpgb/engine"
	"github.com/lpgb/lpgb/engine/internal/coef"
	"github.com/lpgb/lpgb/engine/internal/invariants/grading"
	"github.com/lpgb/lpgb/field"
	"github.com/lpgb/lpgb/field/poly"
	"github.com/lpgb/lpgb/internal/expr"
	"github.com/lpgb/lpgb/internal/files"
)

// Homology returns Tor_i(k, k), or Tor_i(k, M) for a module, for i up to a length. At is a list such as "k = 1, t = q" of the scalars
// by which letters act on k. It may be empty, as for [engine.Homology].
func (p *Problem) Homology(ctx context.Context, length int, at string, opts engine.Options) (*Answer, error) {
	ask := func(ctx context.Context, r *wordResult, opts engine.Options) (*engine.HomologyTable[coef.Value], error) {
		values, err := p.augmentation(ctx, at)
		if err != nil {
			return nil, err
		}
		return engine.Homology(ctx, r, length, values, opts)
	}
	a, err := inFreeAlgebra(ctx, p, ask, opts, speller(p, spellHomology))
	return needingFinite(a, err, ", and homology in a completed algebra needs one that is, or homogeneous relations")
}

// augmentation reads the values of some letters.
func (p *Problem) augmentation(ctx context.Context, text string) (map[string]coef.Value, error) {
	if strings.TrimSpace(text) == "" {
		return nil, nil
	}
	t, values := idealOf(p).words(), map[string]coef.Value{}
	for _, item := range grading.Items(text) {
		name, value, found := strings.Cut(item, "=")
		if !found || strings.Contains(value, "=") {
			return nil, fmt.Errorf("in the augmentation, expected a letter, = and its value, such as k = 1, but found %q", expr.Clip(strings.TrimSpace(item)))
		}
		fs, err := t.elements(ctx, p, []string{name, value})
		if fault, ok := errors.AsType[*poly.SyntaxError](err); ok {
			return nil, fmt.Errorf("in the augmentation, %q: %s", expr.Clip(strings.TrimSpace(item)), fault.Cause)
		} else if err != nil {
			return nil, err
		}
		name = t.known.Ring.Format(fs[0])
		scalar := fs[1].Lead().Coef
		if _, twice := values[name]; twice {
			return nil, fmt.Errorf("the augmentation names %s twice", expr.Clip(name))
		} else if r := t.known.Free; !r.Equal(t.known.Expanded(fs[1]), t.known.Expanded(r.Poly(coef.Term{Coef: scalar}))) {
			return nil, fmt.Errorf("in the augmentation, the value of %s is not a scalar", expr.Clip(name))
		}
		values[name] = scalar
	}
	return values, nil
}

func spellHomology(p *Problem, t *inWords, h *engine.HomologyTable[coef.Value], err error) *Answer {
	a := answerFrom(p, t, h.Grounds, err)
	a.Homology, a.TorsionByDegree = h.Ranks, h.Torsion
	a.add(numbersKey("homology", h.Ranks))
	a.addTorsionByDegree(h.Torsion)
	var at []string
	for x, name := range t.known.Free.Config().Vars[:len(h.At)] {
		if !t.field().IsZero(h.At[x]) && !strings.HasSuffix(name, "^-1") {
			at = append(at, name+" = "+field.Format(t.field(), h.At[x]))
		}
	}
	if len(at) > 0 {
		a.add(files.List("at", at))
	}
	switch {
	case len(h.Ranks) > 0 && a.Limit != nil:
		a.Notes = append(a.Notes, fmt.Sprint("the homology ends at degree ", len(h.Ranks)-1))
	case errors.Is(err, engine.ErrEndless) && !t.known.Local && !p.braided():
		a.Notes[0] = "homology needs a finite basis, and none was found in any order that was tried; give other generators, or another order"
	}
	return a.qualified(len(h.Ranks) > 0)
}

// Dual returns the quadratic dual as the Problem of its answer, with the bound of p.
func (p *Problem) Dual(ctx context.Context, opts engine.Options) (*Answer, error) {
	return inFreeAlgebra(ctx, p, engine.Dual, opts, asProblem(p, "dual", p.Bound()))
}
