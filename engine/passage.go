package engine

import (
	"github.com/lpgb/lpgb/engine/internal/run"
	"github.com/lpgb/lpgb/field"
	"github.com/lpgb/lpgb/field/poly"
	"github.com/lpgb/lpgb/internal/list"
)

// A passage maps polynomials into another ring and back. It raises degrees by lift.
type passage[M, N, E any] struct {
	to   func(poly.Poly[M, E]) poly.Poly[N, E]
	back func(poly.Poly[N, E]) poly.Poly[M, E]
	lift int
}

func (p passage[M, N, E]) raise(degree int) int {
	if degree < 0 {
		return degree
	}
	return min(degree+p.lift, run.Unbounded)
}

// through maps in, completes there, and maps back.
func (p passage[M, N, E]) through(inner completer[N, E]) completer[M, E] {
	return func(ctl run.Control[M, E], k field.Field[E], relations []poly.Poly[M, E], opts Options) (run.State[M, E], error) {
		back := func(s run.State[N, E]) run.State[M, E] {
			return run.State[M, E]{
				Basis: list.Map(s.Basis, p.back), Waiting: list.Map(s.Waiting, p.back), Degree: max(s.Degree-p.lift, -1), Complete: s.Complete, Probable: s.Probable,
				Steps: list.Map(s.Steps, func(step run.Step) run.Step { step.Degree = max(step.Degree-p.lift, 0); return step }),
			}
		}
		s, err := inner(run.Control[N, E]{
			Pool: ctl.Pool, Bound: p.raise(ctl.Bound), Known: list.Map(ctl.Known, p.to), Resolved: p.raise(ctl.Resolved), Probable: ctl.Probable, Census: ctl.Census,
			Progress: func(degree, done, total int) { ctl.Progress(degree-p.lift, done, total) },
			Reached:  func(s run.State[N, E]) bool { return ctl.Reached(back(s)) },
		}, k, list.Map(relations, p.to), opts)
		return back(s), err
	}
}
