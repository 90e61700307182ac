package complete

import (
	"github.com/lpgb/lpgb/engine/internal/coef"
	"github.com/lpgb/lpgb/engine/internal/complete/run"
	"github.com/lpgb/lpgb/engine/stats"
	"github.com/lpgb/lpgb/internal/list"
)

// An Embedding maps polynomials into another ring and back. It raises degrees by Shift.
type Embedding[M, N any] struct {
	To    func(Poly[M]) Poly[N]
	Back  func(Poly[N]) Poly[M]
	Shift int
}

// Raise returns the degree in the other ring. It keeps -1, which stands for none.
func (e Embedding[M, N]) Raise(degree int) int {
	if degree < 0 {
		return degree
	}
	return min(degree+e.Shift, run.Unbounded)
}

// through maps in, completes there, and maps back.
func (e Embedding[M, N]) through(inner Completer[N]) Completer[M] {
	back := func(s run.State[N]) run.State[M] {
		return run.State[M]{
			Basis: list.Map(s.Basis, e.Back), Waiting: list.Map(s.Waiting, e.Back), Degree: max(s.Degree-e.Shift, -1),
			Complete: s.Complete, Probable: s.Probable, Begun: s.Begun,
			Steps: list.Map(s.Steps, func(step stats.Step) stats.Step { step.Degree = max(step.Degree-e.Shift, 0); return step }),
		}
	}
	return func(ctl run.Control[M], k coef.Field, relations []Poly[M], threads int) (run.State[M], error) {
		s, err := inner(run.Control[N]{
			Pool: ctl.Pool, Chance: ctl.Chance, Census: ctl.Census,
			Bound: e.Raise(ctl.Bound), Known: list.Map(ctl.Known, e.To), Resolved: e.Raise(ctl.Resolved), Begun: ctl.Begun,
			Progress: func(degree, done, total int) { ctl.Progress(degree-e.Shift, done, total) },
			Reached:  func(s run.State[N]) bool { return ctl.Reached(back(s)) },
		}, k, list.Map(relations, e.To), threads)
		return back(s), err
	}
}
