package problem

import (
	"cmp"
	"context"
	"io"

	"github.com/lpgb/lpgb/engine"
	"github.com/lpgb/lpgb/internal/files"
)

// Behind reports whether a file holds a result that is further on than r. Its polynomials are not parsed, and its problem is not compared:
// a kernel names another problem at each degree, and so does a run in another order of the letters.
func (r *Result) Behind(ctx context.Context, file io.Reader) bool {
	source, err := files.Read(ctx, "", file, "", expandInScript)
	if err != nil {
		return false
	}
	saved, _ := source.Saved()
	if saved == nil || r.Status() == engine.Complete {
		return false
	}
	degree, finished := r.Degree().Get()
	if !finished {
		degree = -1
	}
	switch ahead := cmp.Or(saved.Degree-degree, saved.Begun[1]-idealOf(r.problem).begun().Degree); {
	case saved.Status == engine.Complete.String():
		return true
	case ahead != 0:
		return ahead > 0
	}
	// At one degree, a run that was stopped has nothing to add.
	return r.Status() == engine.Stopped
}
