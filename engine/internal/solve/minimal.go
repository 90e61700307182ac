package solve

import (
	"slices"

	"github.com/lpgb/lpgb/engine/internal/coef"
	"github.com/lpgb/lpgb/engine/internal/complete"
	"github.com/lpgb/lpgb/engine/internal/complete/run"
	"github.com/lpgb/lpgb/free"
	"github.com/lpgb/lpgb/internal/must"
	"github.com/lpgb/lpgb/internal/par"
)

// NewRelations returns the elements of one degree of a homogeneous basis that a minimal set of relations needs.
//
// The lower elements generate a subspace in that degree, and their overlaps give its leading words. The elements that have other
// leading words are a basis of the ideal modulo that subspace.
func NewRelations(pool *par.Pool, a *Arithmetic, r *Result[free.Word], degree, threads int) ([]coef.Poly, error) {
	ctl := run.Quiet[free.Word](pool, degree, a.Chance)
	var elements []coef.Poly
	for _, g := range r.Basis {
		if d := r.Free.Degree(g); d < degree {
			ctl.Known = append(ctl.Known, g)
		} else if d == degree {
			elements = append(elements, g)
		}
	}
	ctl.Resolved = degree - 1
	lower, err := must.Get(r.Completer(complete.Auto, nil))(ctl, a.K, nil, threads)
	if err != nil {
		return nil, err
	}
	a.Inherit(Conditions{Probable: lower.Probable})
	follows := map[free.Word]bool{}
	for _, g := range lower.Basis {
		follows[coef.LeadingWord(g)] = true
	}
	return slices.DeleteFunc(elements, func(g coef.Poly) bool { return follows[coef.LeadingWord(g)] }), nil
}
