package problem_test

import (
	"fmt"
	"io"
	"math/rand/v2"
	"strings"
	"testing"

	"github.com/stretchr/testify/require"

	"github.com/lpgb/lpgb/engine"
	"github.com/lpgb/lpgb/engine/problem"
	"github.com/lpgb/lpgb/internal/must"
)

// In the quantum plane at a root of unity of order n, the n-th power of x + y is x^n + y^n. The 23rd has 2^23 terms in the free algebra.
const quantumPlane = "field: 47\nvars: x, y\ndefine: u = x + y\nrelations:\nx*y = 2*y*x\n"

func TestALargePowerIsItsRemainder(t *testing.T) {
	random := rand.New(rand.NewPCG(5, 1))
	for range 6 {
		others := fmt.Sprintf("y^%d\n", 20+random.IntN(8))
		right := []string{"0", "1", "x^23", "x^23 + y^23 + x^2"}[random.IntN(4)]
		deferred, plain := read(t, quantumPlane+others+"u^23 = "+right), read(t, quantumPlane+others+"x^23 + y^23 = "+right)
		require.Contains(t, written(deferred.Document().Write), "u^23")
		result := run(t, deferred, engine.Options{})
		require.Equal(t, basis(run(t, plain, engine.Options{})), basis(result), right)
		require.Equal(t, "yes", must.Get(read(t, written(result.Write)).Verify(t.Context(), deferred)).Get("verified"), right)
	}
}

func TestALargePowerWaitsAboveTheBound(t *testing.T) {
	p := read(t, quantumPlane+"u^23\ny^23\n")
	bounded := must.Get(p.WithBound(engine.UpTo(10)))
	text := written(run(t, bounded, engine.Options{}).Write)
	require.Contains(t, text, "status: truncated")
	require.Contains(t, text, "\nu^23\n")
	saved := read(t, text)
	require.Empty(t, saved.Info().Notes)
	require.Equal(t, "yes", must.Get(saved.Verify(t.Context(), p)).Get("verified"))
	require.Equal(t, "unknown", must.Get(saved.Member(t.Context(), "x^23", engine.Options{})).Get("member"))
	for _, whole := range []*problem.Problem{p, must.Get(saved.WithBound(engine.Bound{})), must.Get(p.Resume(saved, false))} {
		require.Equal(t, "529", must.Get(whole.Dimension(t.Context(), engine.Options{})).Get("dimension"))
		require.Equal(t, "no", must.Get(whole.Member(t.Context(), "x^22", engine.Options{})).Get("member"))
	}
	// A definition is part of the relation, and a result cannot claim to have passed it.
	require.NotEmpty(t, read(t, strings.Replace(text, "x + y", "x + y + y", 1)).Info().Notes)
	require.Equal(t, "no", must.Get(read(t, strings.Replace(text, "degree: 10", "degree: 23", 1)).Verify(t.Context(), nil)).Get("verified"))
	without := read(t, written(run(t, read(t, quantumPlane+"y^23\n"), engine.Options{}).Write))
	require.Equal(t, "no", must.Get(without.Verify(t.Context(), p)).Get("verified"))
}

// This relation makes the algebra 0, so nothing can be said below its degree.
func TestAnInhomogeneousPowerLeavesLowDegreesOpen(t *testing.T) {
	p := read(t, quantumPlane+"x^2, y^2, u^23 = 1\n")
	bounded := must.Get(p.WithBound(engine.UpTo(10)))
	require.Equal(t, "unknown", must.Get(bounded.Member(t.Context(), "x", engine.Options{})).Get("member"))
	require.Equal(t, "unknown", must.Get(bounded.Hilbert(t.Context(), engine.Options{})).Get("coefficients"))
	require.Equal(t, engine.Unknown, must.Get(bounded.Betti(t.Context(), 2, engine.Options{})).Verdict)
	require.Equal(t, engine.Unknown, must.Get(bounded.Centre(t.Context(), engine.Options{})).Verdict)
	require.Equal(t, "yes", must.Get(p.Member(t.Context(), "x", engine.Options{})).Get("member"))
	require.Equal(t, "0", must.Get(p.Dimension(t.Context(), engine.Options{})).Get("dimension"))
}

func TestWhatALargePowerCannotDoIsRefusedAtItsLine(t *testing.T) {
	p := read(t, quantumPlane+"u^23\n")
	require.ErrorContains(t, p.Export(io.Discard, "magma"), ":6:1: expanding this passes the limit")
	_, err := p.Certify(t.Context(), "x")
	require.ErrorContains(t, err, ":6:2: expanding this passes the limit")
	_, err = problem.Read(t.Context(), "f", strings.NewReader(quantumPlane+"u^23 + z\n"), problem.Settings{})
	require.ErrorContains(t, err, ":6:8: unknown name z")
	_, err = problem.Read(t.Context(), "f", strings.NewReader(quantumPlane+"u^23 + x/(2 + 45)\n"), problem.Settings{})
	require.ErrorContains(t, err, ":6:10: division by zero")
}

// The sixteenth power is deferred, but can still be written out.
func TestAPowerIsWrittenOutWhereThatIsNeeded(t *testing.T) {
	const relations = "field: 17\nvars: x, y\ndegree: 4\ndefine: u = x + y\nrelations:\nx*y = 3*y*x\n"
	deferred, plain := read(t, relations+"u^16\n"), read(t, relations+"(x + y)^16\n")
	require.Less(t, len(written(deferred.Document().Write)), 200)
	toMagma := func(p *problem.Problem) int {
		return len(written(func(w io.Writer) error { return p.Export(w, "magma") }))
	}
	require.InDelta(t, toMagma(plain), toMagma(deferred), 10)
	// A release had the checkpoint of the first problem as lpgb now has that of the second.
	_, err := deferred.Resume(read(t, written(run(t, plain, engine.Options{}).Write)), false)
	require.NoError(t, err)
}

// The letters are orthogonal idempotents, so each power of their sum is that sum.
func TestALargePowerShowsTheSideOfItsModule(t *testing.T) {
	for _, relation := range []string{"v*u^17", "u^17*v"} {
		p := read(t, "vars: x, y\nmodule: v\ndefine: u = x + y\nrelations:\nx*y, y*x, x^2 = x, y^2 = y\n"+relation)
		require.Equal(t, "1", must.Get(p.Dimension(t.Context(), engine.Options{})).Get("dimension"), relation)
	}
}

func TestALargePowerIsHomogeneousIfAdjointsKeepTheirWeights(t *testing.T) {
	for weights, member := range map[string]string{"2, 2": "no", "1, 2": "unknown"} {
		p := read(t, "vars: x, y, z\nweights: "+weights+", 1\ninvolution: x = y, z = z\ndegree: 4\ndefine: u = x*y + y*x\nrelations:\nu^17*x\n")
		require.Equal(t, member, must.Get(p.Member(t.Context(), "x", engine.Options{})).Get("member"), weights)
	}
}
