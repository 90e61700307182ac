package problem_test

import (
	"slices"
	"strings"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"github.com/lpgb/lpgb/bench"
	"github.com/lpgb/lpgb/engine"
	"github.com/lpgb/lpgb/engine/problem"
	"github.com/lpgb/lpgb/engine/stats"
	"github.com/lpgb/lpgb/internal/must"
)

// cubicModule has the dimension 240, the index of G25 in G32. The basis of its algebra is out of reach.
func cubicModule(keys, q string) string {
	return keys + must.Get(bench.Example("induced", []string{"cubic5", "1,2,3", q}, false))
}

func planned(a *problem.Answer, name string) stats.Method {
	plan := a.Result.Stats().Plan
	return plan[slices.IndexFunc(plan, func(m stats.Method) bool { return m.Name == name })]
}

// The dimension needs no tails, and a later question must not take that result for a basis.
func TestQuestionsFollowEachOtherOnAnEnumeration(t *testing.T) {
	t.Parallel()
	ctx := t.Context()
	size := must.Get(read(t, cubicModule("field: 32003\ndegree: 3\n", "7")).Dimension(ctx, engine.Options{}))
	assert.Equal(t, []string{"240", "proved"}, []string{size.Get("dimension"), size.Get("certainty")})
	assert.True(t, planned(size, "vector enumeration").Settled)
	p := size.Result.Problem()
	forms := must.Get(p.Reduce(ctx, []string{"v*t4*t1", "v*t4*(t1*t2*t1)^40 - 7^120*v*t4"}, engine.Options{}))
	assert.Equal(t, []string{"7*v*t4", "0"}, forms.Lines)
	mixed := must.Get(p.Reduce(ctx, []string{"t1*t2*t3*t4*t3*t2*t1", "v*t4*t3*t4*t1"}, engine.Options{}))
	assert.Equal(t, []string{"unknown", "49*v*t4*t3"}, mixed.Lines)
	p = forms.Result.Problem()
	assert.Equal(t, "no", must.Get(p.Member(ctx, "v*t4*t3 - 7*v*t4", engine.Options{})).Get("member"))
	assert.Equal(t, "yes", must.Get(p.Member(ctx, "t1*t3 - t3*t1", engine.Options{})).Get("member"))
}

// In a block order a rule may lengthen a word, but the growth is by the length of words.
func TestHilbertFunctionOfAnEnumerationIsByLength(t *testing.T) {
	t.Parallel()
	text := cubicModule("field: 32003\n", "7")
	want := ask(t, read(t, text).Hilbert, "coefficients")
	assert.Equal(t, want, ask(t, read(t, strings.Replace(text, "t1, t2", "t1 >> t2", 1)).Hilbert, "coefficients"))
}

func TestAnEnumerationIsSavedAndVerified(t *testing.T) {
	t.Parallel()
	ctx, text := t.Context(), cubicModule("field: 32003\n", "7")
	p := read(t, text)
	result := must.Get(p.Solve(ctx, engine.Options{}))
	require.Equal(t, "enumeration", result.Over())
	file := written(result.Write)
	saved := read(t, file)
	assert.Empty(t, saved.Info().Notes)
	size := must.Get(saved.Dimension(ctx, engine.Options{}))
	assert.Equal(t, "240", size.Get("dimension"))
	assert.Empty(t, size.Result.Stats().Plan)
	assert.Equal(t, "yes", must.Get(saved.Member(ctx, "t1*t3 - t3*t1", engine.Options{})).Get("member"))
	assert.Equal(t, file, written(must.Get(saved.Solve(ctx, engine.Options{})).Write))

	verdict := func(file string, against *problem.Problem) string {
		a := must.Get(read(t, file).Verify(ctx, against))
		return a.Get("verified") + " " + a.Get("fault")
	}
	assert.Equal(t, "yes ", verdict(file, p))
	assert.Regexp(t, "^no .*does not send", verdict(strings.Replace(file, "v*t4*t1 - 7*v*t4\n", "v*t4*t1 - 2*v*t4\n", 1), nil))
	assert.Regexp(t, "^no .*is missing", verdict(strings.NewReplacer("v*t4*t1 - 7*v*t4\n", "", "size: 721", "size: 720").Replace(file), nil))
	// A quotient of the module satisfies all its relations, and the module is no quotient of one that is induced from another character.
	quotient := written(must.Get(read(t, text+"v*t4 = 7*v\n").Solve(ctx, engine.Options{})).Write)
	assert.Equal(t, "yes ", verdict(quotient, nil))
	assert.Regexp(t, "^no .*not in the ideal", verdict(quotient, p))
	assert.Regexp(t, "^no ", verdict(file, read(t, strings.ReplaceAll(text, "= (7)*v", "= 2*v"))))
	assert.NotRegexp(t, "^yes", verdict(file, read(t, text+"t1 = t2\n")))
}

// Modulo its relation, this module over the affine Hecke algebra is still infinite.
func TestAnInfiniteModuleTakesOnlyItsShare(t *testing.T) {
	t.Parallel()
	text := "field: 32003\n" + must.Get(bench.Example("induced", []string{"~A3", "1", "7"}, false))
	a := must.Get(read(t, text).Member(t.Context(), "v*(t2*t3*t4*t1)^4*t2*t3*t2 - v*(t2*t3*t4*t1)^4*t3*t2*t3", engine.Options{}))
	assert.Equal(t, "yes", a.Get("member"))
	const oneTurn = 1_000_000
	assert.Less(t, planned(a, "vector enumeration").Work, planned(a, "completion").Work*5/4+oneTurn)
}

// Over Q these relations would give v = 0.
func TestNoVectorsAreEnumeratedOverZ(t *testing.T) {
	t.Parallel()
	a := must.Get(read(t, "field: Z\nvars: x\nmodule: v\nrelations:\nx^2 - x, 2*v*x - 2*v, 2*v*x").Member(t.Context(), "v*x", engine.Options{}))
	assert.Equal(t, "no", a.Get("member"))
	assert.False(t, slices.ContainsFunc(a.Result.Stats().Plan, func(m stats.Method) bool { return strings.HasPrefix(m.Name, "vector") }))
}
