package problem_test

import (
	"fmt"
	"math/rand/v2"
	"slices"
	"strings"
	"testing"

	"github.com/stretchr/testify/require"

	"github.com/lpgb/lpgb/engine"
	"github.com/lpgb/lpgb/engine/internal/sample"
	"github.com/lpgb/lpgb/engine/problem"
	"github.com/lpgb/lpgb/engine/stats"
	"github.com/lpgb/lpgb/internal/memory"
	"github.com/lpgb/lpgb/internal/must"
)

// Each ring has its keys, the factors of a monomial, and what ends one.
var verifiedRings = []struct{ name, keys, factors, end string }{
	{"free", "vars: a, b\ndegree: 5", "a b", ""},
	{"wreath", "vars: a >> b\norder: wreath\ndegree: 4", "a b", ""},
	{"left", "vars: a, b\nside: left\ndegree: 4", "a b", ""},
	{"module", "vars: a, b\nmodule: v, w\ndegree: 3", "a b", "*v *w"},
	{"local", "vars: a, b\nlocal: yes\ndegree: 5", "a b a*b", ""},
	{"difference", "ring: difference\nvars: x, y\ndegree: 3", "x(0) x(1) y(0) y(2)", ""},
	{"difference in blocks", "ring: difference\nvars: x >> y\ndegree: 3", "x(0) x(1) y(1) y(2)", ""},
	{"skew", "ring: skew\nvars: x\ndegree: 4", "x(0) x(1) x(2)", "*s^2"},
	{"left skew", "ring: skew\nvars: x\nside: left\ndegree: 3", "x(0) x(1) x(2)", "*s"},
	{"equivariant", "ring: equivariant\nvars: x, y\ndegree: 2", "x(1) x(2) y(1) y(2)", ""},
	{"operators", "ring: operators\nvars: u, w\nderivations: D\nautomorphisms: A\norder: simplex-pot\ndegree: 3", "D A A^-1", "*u *w"},
}

// A result is never refuted. With one relation more it is refuted if that is no member, and is never confirmed.
func TestVerifyAgreesWithMember(t *testing.T) {
	for _, ring := range verifiedRings {
		t.Run(ring.name, func(t *testing.T) {
			t.Parallel()
			random, n, ctx, trials := rand.New(rand.NewPCG(5, 5)), tally{}, t.Context(), sample.Trials(40)
			relation := func() string {
				f := "0"
				for range 2 {
					f += fmt.Sprint(" + ", 1+random.IntN(6))
					for range 1 + random.IntN(3) {
						f += "*" + oneOf(random, strings.Fields(ring.factors)...)
					}
					f += oneOf(random, strings.Split(ring.end, " ")...)
				}
				return f + "\n"
			}
			for range trials {
				text, extra := "field: 7\n"+ring.keys+"\nrelations:\n"+relation()+relation(), relation()
				p := read(t, text)
				verdict := func(text string) string {
					saved := read(t, written(must.Get(read(t, text).Run(ctx, engine.Options{})).Write))
					require.NotEqual(t, "no", must.Get(saved.Verify(ctx, nil)).Get("verified"), text)
					return must.Get(saved.Verify(ctx, p)).Get("verified")
				}
				n.agree(t, "own", "yes", verdict(text), text)
				n.agree(t, "larger", must.Get(p.Member(ctx, extra, engine.Options{})).Get("member"), verdict(text+extra), text+"with "+extra)
			}
			n.atLeast(t, trials/2, "own")
		})
	}
}

// Here y(4) is below x(1)·x(0), so reductions pass the bound, and an overlap of the right basis keeps a remainder.
func TestVerifyDoesNotRefuteByAnOverlapThatPassesTheBound(t *testing.T) {
	p := read(t, "ring: difference\nvars: x >> y\ndegree: 6\nrelations:\nx(1)*x(0) - y(4), x(3)*y(4)*x(1) - x(0)^2*y(4), x(3) - x(3)*x(0)\n")
	saved := read(t, written(must.Get(p.Run(t.Context(), engine.Options{})).Write))
	require.NotEqual(t, "no", must.Get(saved.Verify(t.Context(), nil)).Get("verified"))
}

// Neither file has a bound, and the basis of the braid monoid is infinite.
func TestVerifyAgainstAProblemThatHasNoFiniteBasis(t *testing.T) {
	braids := read(t, "vars: a, b\nrelations:\na*b*a = b*a*b\n")
	saved := read(t, written(must.Get(read(t, "vars: a, b\nrelations:\na = b\n").Run(t.Context(), engine.Options{})).Write))
	require.Equal(t, "no", must.Get(saved.Verify(t.Context(), braids)).Get("verified"))
}

// Each of these is large enough for the default to draw random numbers, and for a proof to go by way of primes.
func TestProofsAgreeWithTheDefaultInEachKindOfRing(t *testing.T) {
	const relations = "\nrelations:\nx*y - 2*y*x + 3*z*z - 12345678901*y*z\n7*x*z - 5*z*y + 98765432123*y*y\n"
	for _, text := range sample.Cases(
		"vars: x, y, z\ndegree: 5"+relations+"x^3 - y*z*x + z*z*y\n",
		"vars: x >> y, z\ndegree: 5"+relations+"x^3 - y*z*x + z*z*y\n",
		"vars: x, y, z\nmodule: v, w\ndegree: 6"+relations+"x*v - 3*y*w + z*v\nz*z*w - 5*y*y*v\n",
	) {
		p, ctx := read(t, text), t.Context()
		probable, proved := must.Get(p.Run(ctx, engine.Options{})), must.Get(p.Run(ctx, engine.Options{Prove: true}))
		basis := func(file string) string { return file[strings.Index(file, "\nbasis:"):] }
		require.Equal(t, basis(written(probable.Write)), basis(written(proved.Write)), text)
		require.Contains(t, written(probable.Write), "certainty: probable", text)
		require.Contains(t, written(proved.Write), "certainty: proved", text)
		require.True(t, slices.ContainsFunc(proved.Stats().Steps, func(s stats.Step) bool { return s.Method == "proof" }), text)

		answer := must.Get(read(t, written(probable.Write)).Verify(ctx, p))
		require.Equal(t, "yes", answer.Get("verified"), text)
		require.Empty(t, answer.Get("certainty"), text)
		larger := read(t, written(must.Get(read(t, text+"z^5\n").Run(ctx, engine.Options{})).Write))
		require.Equal(t, "no", must.Get(larger.Verify(ctx, p)).Get("verified"), text)
	}
}

// The check gives up on its normal forms without ending the context.
func TestVerifyIsUnknownAtTheMemoryLimit(t *testing.T) {
	require.Equal(t, "unknown", must.Get(problem.Unverified(t.Context(), memory.ErrLimit)).Get("verified"))
}

func TestVerifyMissesNoRelationOfTheAlgebraOneDegreePastTheBound(t *testing.T) {
	const module = "vars: x, y\nmodule: v\ndegree: 1\nrelations:\nv*x, y^5\n"
	without := read(t, written(run(t, read(t, module), engine.Options{}).Write))
	require.Equal(t, "no", must.Get(without.Verify(t.Context(), read(t, module+"x*y - y*x\n"))).Get("verified"))
	require.Equal(t, "yes", must.Get(without.Verify(t.Context(), read(t, module+"x^3\n"))).Get("verified"))
}
