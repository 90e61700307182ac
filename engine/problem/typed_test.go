package problem_test

import (
	"context"
	"fmt"
	"strings"
	"testing"

	"github.com/stretchr/testify/require"

	"github.com/lpgb/lpgb/engine"
	"github.com/lpgb/lpgb/engine/problem"
	"github.com/lpgb/lpgb/field"
	"github.com/lpgb/lpgb/free"
	"github.com/lpgb/lpgb/internal/must"
	"github.com/lpgb/lpgb/letterplace"
	"github.com/lpgb/lpgb/skew"
	"github.com/lpgb/lpgb/skew/ore"
)

func TestAnswersAreTyped(t *testing.T) {
	ctx, opts := t.Context(), engine.Options{}
	k := must.Get(field.NewFunctions(field.Q{}, "q"))
	r := must.Get(free.NewRing(k, "x", "y"))
	plane := must.Get(problem.FromRing(ctx, r, must.Get(r.ParseAll("x*y - q*y*x")), problem.Settings{Keys: map[string]string{"degree": "3"}}))
	hilbert, dimension := must.Get(plane.Hilbert(ctx, opts)), must.Get(plane.Dimension(ctx, opts))
	require.Equal(t, "[1 2 3 4] &{[1] [1 -2 1]}", fmt.Sprint(hilbert.Coefficients, hilbert.Series))
	require.Equal(t, engine.No, dimension.Finite)
	require.Nil(t, dimension.Dimension)

	finite := must.Get(must.Get(problem.FromRing(ctx, r, must.Get(r.ParseAll("x*y - q*y*x", "x^2", "y^3")), problem.Settings{})).Dimension(ctx, opts))
	require.Equal(t, "6 yes", fmt.Sprint(finite.Dimension, finite.Finite))
	typed, ok := problem.Typed[free.Word, field.Function[field.Rat]](finite.Result)
	require.True(t, ok)
	require.Equal(t, "q^2*y^2*x", must.Get(typed.Reduce(ctx, must.Get(r.Parse("x*y^2")))).String())
	_, ok = problem.Typed[free.Word, field.Rat](finite.Result)
	require.False(t, ok)

	type own struct{ field.Field[field.Rat] }
	_, err := problem.FromRing(ctx, must.Get(free.NewRing[field.Rat](own{field.Q{}}, "x")), nil, problem.Settings{})
	require.ErrorContains(t, err, "field")
}

func TestTypedResultsOfTheOtherRings(t *testing.T) {
	run := func(text string) *problem.Result {
		return must.Get(must.Get(problem.Read(t.Context(), "text", strings.NewReader(text), problem.Settings{})).Run(t.Context(), engine.Options{}))
	}
	shifts, _ := problem.Typed[letterplace.Monomial, field.Residue](run("ring: difference\nfield: 7\nvars: x\nrelations:\n2*x(1) - x(0)\n"))
	inS, _ := problem.Typed[skew.Monomial, field.Rat](run("ring: skew\nvars: x\nrelations:\n2*x(0)*s - s\n"))
	operators, _ := problem.Typed[ore.Monomial, field.Rat](run("ring: operators\nvars: y\nderivations: D\nrelations:\n(2*D - 1)*y\n"))
	require.Equal(t, "x(1) + 3*x(0), x(0)*s - 1/2*s, D*y - 1/2*y", fmt.Sprint(shifts.Basis()[0], ", ", inS.Basis()[0], ", ", operators.Basis()[0]))
}

// From x·y·x = y·x·y, there is one more element in each degree from 5 on.
func TestContinueAndDegrees(t *testing.T) {
	p := must.Get(problem.Read(t.Context(), "text", strings.NewReader("vars: x, y\ndegree: 6\nrelations:\nxyx - yxy\n"), problem.Settings{}))
	var seen []string
	var last *problem.Result
	for result, err := range p.Degrees(t.Context(), engine.Options{}) {
		require.NoError(t, err)
		last, seen = result, append(seen, fmt.Sprint(result.Degree(), ":", result.Len(), " ", result.Status()))
	}
	require.Equal(t, []string{"2:0 stopped", "4:1 stopped", "5:2 stopped", "6:3 truncated"}, seen)
	further := must.Get(last.Continue(t.Context(), engine.Options{Degree: engine.UpTo(9)}))
	require.Equal(t, "9:6 7", fmt.Sprint(further.Degree(), ":", further.Len(), " ", further.Stats().Steps[0].Degree))
}

// The constant relation makes the ideal the whole ring, which a run that has not begun cannot know.
func TestARunThatHasNotBegunDoesNotVerify(t *testing.T) {
	ctx, opts := t.Context(), engine.Options{}
	read := func(text string) *problem.Problem {
		return must.Get(problem.Read(ctx, "text", strings.NewReader(text), problem.Settings{}))
	}
	ended, cancel := context.WithCancel(ctx)
	cancel()
	p := read("vars: x\nrelations:\nx^2\n3\n")
	var saved strings.Builder
	require.NoError(t, must.Get(p.Run(ended, opts)).Write(&saved))
	require.Contains(t, saved.String(), "degree: none\nstatus: stopped\n")
	require.Equal(t, engine.Unknown, must.Get(read(saved.String()).Verify(ctx, nil)).Verdict)
	for _, again := range []*problem.Problem{read(saved.String()), must.Get(p.Resume(read(saved.String()), false))} {
		require.Equal(t, "0", must.Get(again.Dimension(ctx, opts)).Get("dimension"))
	}
	for _, ask := range []func(context.Context, engine.Options) (*problem.Answer, error){p.Hilbert, p.Words, p.Dimension} {
		require.Equal(t, engine.Unknown, must.Get(ask(ended, opts)).Verdict)
	}
	// Earlier releases wrote degree 0 for such a run.
	require.Equal(t, engine.No, must.Get(read(strings.Replace(saved.String(), "degree: none", "degree: 0", 1)).Verify(ctx, nil)).Verdict)
}
