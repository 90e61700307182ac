package problem_test

import (
	"fmt"
	"math/rand/v2"
	"slices"
	"strings"
	"testing"

	"github.com/stretchr/testify/require"

	"github.com/lpgb/lpgb/engine"
	"github.com/lpgb/lpgb/engine/problem"
	"github.com/lpgb/lpgb/internal/list"
	"github.com/lpgb/lpgb/internal/must"
)

// Minimal relations generate the ideal, and none of them lies in the ideal of the others.
func TestMinimalRelations(t *testing.T) {
	t.Parallel()
	random, dropped := rand.New(rand.NewPCG(4, 0)), 0
	rings := []string{
		"vars: x, y", "field: 2\nvars: x, y", "vars: x >> y", "vars: x, y\nside: left", "vars: x, y\nside: right", "vars: x, y\norder: wreath",
		"vertices: 1\narrows: x: 1 -> 1, y: 1 -> 1",
	}
	for trial := range 70 {
		word := func(length int) string {
			return strings.Join(list.Map(list.UpTo(length), func(int) string { return "xy"[random.IntN(2):][:1] }), "*")
		}
		given := list.Map(list.UpTo(2+random.IntN(4)), func(int) string {
			length := 2 + random.IntN(4)
			return fmt.Sprintf("%s - %d*%s", word(length), random.IntN(3), word(length))
		})
		of := func(relations []string) *problem.Problem {
			text := rings[trial%len(rings)] + "\nrelations:\n" + strings.Join(relations, "\n")
			return must.Get(problem.Read(t.Context(), "test", strings.NewReader(text), problem.Settings{}))
		}
		member := func(p *problem.Problem, f string) engine.Answer {
			return must.Get(p.Member(t.Context(), f, engine.Options{})).Verdict
		}
		a := must.Get(of(given).Minimal(t.Context(), engine.Options{}))
		require.Empty(t, a.Get("relations-up-to"))
		minimal := list.Map(list.UpTo(a.Problem.Relations().Len), a.Problem.Relations().Line)
		for _, f := range given {
			require.Equal(t, engine.Yes, member(a.Problem, f), given)
		}
		for i, f := range minimal {
			require.Equal(t, engine.Yes, member(of(given), f), given)
			require.Equal(t, engine.No, member(of(slices.Delete(slices.Clone(minimal), i, i+1)), f), given)
		}
		dropped += len(given) - len(minimal)
	}
	require.Greater(t, dropped, 20)
}
