package problem_test

import (
	"slices"
	"strings"
	"testing"

	"github.com/stretchr/testify/require"

	"github.com/lpgb/lpgb/bench"
	"github.com/lpgb/lpgb/engine"
	"github.com/lpgb/lpgb/engine/internal/sample"
	"github.com/lpgb/lpgb/engine/problem"
	"github.com/lpgb/lpgb/engine/stats"
	"github.com/lpgb/lpgb/internal/must"
)

// The Fomin-Kirillov algebra on 6 points, in a bad order. Its Hilbert coefficients are those of Fomin and Kirillov's paper.
func TestABetterOrderGivesTheSameAnswer(t *testing.T) {
	t.Parallel()
	sample.Slow(t)
	text, vars := must.Get(bench.Example("fomin-kirillov", []string{"6"}, false)), "x56, x46, x36, x26, x16, x45, x35, x25, x15, x34, x24, x14, x23, x13, x12"
	p := must.Get(problem.Read(t.Context(), "test", strings.NewReader(text), problem.Settings{Keys: map[string]string{"vars": vars, "degree": "10"}}))
	better := must.Get(p.Reorder(t.Context(), engine.Options{Threads: 1})).Info().Ring.Get("vars")
	require.NotEqual(t, vars, better)
	answer := must.Get(p.Hilbert(t.Context(), engine.Options{}))
	require.Equal(t, "1, 15, 125, 765, 3831, 16605, 64432, 228855, 755777, 2347365, 6916867", answer.Get("coefficients"))
	require.True(t, slices.ContainsFunc(answer.Result.Stats().Plan, func(m stats.Method) bool { return m.Name == "better order" && m.Work > 0 }))

	easy := read(t, "vars: x, y\nrelations:\nx*y - 2*y*x + y^2")
	require.Same(t, easy, must.Get(easy.Reorder(t.Context(), engine.Options{})))
}

func TestInOrderOf(t *testing.T) {
	const rest = "\ninverses: all\nrelations:\na*b - 2*b*a"
	p, swapped := read(t, "vars: a, b\nweights: 1, 2"+rest), read(t, "vars: b, a\nweights: 2, 1"+rest)
	saved := read(t, written(run(t, swapped, engine.Options{}).Write))
	require.Equal(t, swapped.Info().Ring, must.Get(p.InOrderOf(t.Context(), saved)).Info().Ring)
	require.Same(t, p, must.Get(p.InOrderOf(t.Context(), read(t, "vars: b, c\nrelations:"))))
}
