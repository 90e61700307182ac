package question

import (
	"context"
	"errors"
	"strings"
	"testing"

	"github.com/stretchr/testify/require"

	"github.com/lpgb/lpgb/engine"
	"github.com/lpgb/lpgb/engine/problem"
	"github.com/lpgb/lpgb/internal/must"
)

// Whatever the question, a context that has ended gives an answer that names the limit, or else its cause as the error.
func TestEachQuestionNamesWhatStoppedIt(t *testing.T) {
	problems := map[string]string{
		"automatic": "group: x, y\nrelations:\nx*y*x = y*x*y",
		"syzygies":  "vars: x, y\nmodule: v\nrelations:\nx^2 - y*x, x*v, y*v",
		"basic":     "field: 2\nvars: x, y\nrelations:\nx^2 - y*x",
	}
	for name, cause := range map[string]error{"time": ErrTime, "memory": engine.ErrMemory, "cancelled": errors.New("the user has had enough")} {
		ctx, cancel := context.WithCancelCause(t.Context())
		cancel(cause)
		for _, q := range Table() {
			text, special := problems[q.Name]
			if !special {
				text = "vars: x, y\nrelations:\nx^2 - y*x"
			}
			p := must.Get(problem.Read(t.Context(), "problem", strings.NewReader(text), problem.Settings{}))
			a, err := q.Ask(ctx, &Call{Given: p, Known: p, Flags: q.Flags(), Names: []string{"u"}, Polynomials: []string{"x*y*x - y*y*x"}})
			if err == nil {
				require.Equal(t, engine.Unknown, a.Verdict, q.Name)
				require.NotNil(t, a.Limit, q.Name)
				require.Contains(t, strings.Join(a.Notes, "\n"), cause.Error(), q.Name)
				err = a.Limit
			}
			require.Equal(t, name, LimitName(ctx, err), "%s: %v", q.Name, err)
		}
	}
}
