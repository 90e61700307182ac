package engine

import (
	"github.com/lpgb/lpgb/engine/internal/coef"
	"github.com/lpgb/lpgb/engine/internal/loop/run"
	"github.com/lpgb/lpgb/field/poly"
	"github.com/lpgb/lpgb/internal/list"
)

// A passage maps polynomials into another ring and back. It raises degrees by lift.
type passage[M, N any] struct {
	to   func(poly.Poly[M, coef.Value]) poly.Poly[N, coef.Value]
	back func(poly.Poly[N, coef.Value]) poly.Poly[M, coef.Value]
	lift int
}

func (p passage[M, N]) raise(degree int) int {
	if degree < 0 {
		return degree
	}
	return min(degree+p.lift, run.Unbounded)
}

// through maps in, completes there, and maps back.
func (p passage[M, N]) through(inner completer[N]) completer[M] {
	return func(ctl run.Control[M], k coef.Field, relations []poly.Poly[M, coef.Value], threads int) (run.State[M], error) {
		back := func(s run.State[N]) run.State[M] {
			return run.State[M]{
				Basis: list.Map(s.Basis, p.back), Waiting: list.Map(s.Waiting, p.back), Degree: max(s.Degree-p.lift, -1), Complete: s.Complete, Probable: s.Probable, Begun: s.Begun,
				Steps: list.Map(s.Steps, func(step run.Step) run.Step { step.Degree = max(step.Degree-p.lift, 0); return step }),
			}
		}
		s, err := inner(run.Control[N]{
			Pool: ctl.Pool, Bound: p.raise(ctl.Bound), Known: list.Map(ctl.Known, p.to), Resolved: p.raise(ctl.Resolved), Begun: ctl.Begun, Chance: ctl.Chance, Census: ctl.Census, Activity: ctl.Activity,
			Progress: func(degree, done, total int) { ctl.Progress(degree-p.lift, done, total) },
			Reached:  func(s run.State[N]) bool { return ctl.Reached(back(s)) },
		}, k, list.Map(relations, p.to), threads)
		return back(s), err
	}
}
