package problem_test

import (
	"strings"
	"testing"

	"github.com/stretchr/testify/require"

	"github.com/lpgb/lpgb/engine"
	"github.com/lpgb/lpgb/engine/problem"
	"github.com/lpgb/lpgb/internal/must"
)

// Modulo 7 the number 3 has order 6, so the relations are x^6, y^2 and x*y = y*x.
const twoRoots = "field: 7\nvars: x, y\nbraiding:\nx*x -> 3*x*x\ny*y -> -y*y\n"

func TestAResultInAnotherOrderIsStillTheNicholsAlgebra(t *testing.T) {
	saved := written(run(t, read(t, twoRoots), engine.Options{}).Write)
	reordered := func(text string) *problem.Problem {
		return must.Get(problem.Read(t.Context(), "saved", strings.NewReader(text), problem.Settings{Keys: map[string]string{"vars": "y, x"}}))
	}
	// The derivative of x^3 is (1 + 3 + 9)·x^2.
	require.Equal(t, []string{"-x^2"}, must.Get(reordered(saved).Derive(t.Context(), "x", []string{"x^3"}, engine.Options{})).Lines)
	require.Contains(t, written(run(t, reordered(saved), engine.Options{}).Write), "braiding:")
	edited := reordered(strings.Replace(saved, "x^6", "x^5", 1))
	require.Equal(t, "10", must.Get(edited.Dimension(t.Context(), engine.Options{})).Get("dimension"))
}

func TestVerifySaysThatAResultHasAnotherBraiding(t *testing.T) {
	other := read(t, written(run(t, read(t, "degree: 2\n"+strings.Replace(twoRoots, "3*", "2*", 1)), engine.Options{}).Write))
	require.Contains(t, must.Get(other.Verify(t.Context(), read(t, twoRoots))).Get("not-shown"), "its own braiding")
}
