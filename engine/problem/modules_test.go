package problem_test

import (
	"context"
	"fmt"
	"math/rand/v2"
	"runtime/debug"
	"strconv"
	"strings"
	"testing"

	"github.com/stretchr/testify/require"

	"github.com/lpgb/lpgb/bench"
	"github.com/lpgb/lpgb/engine"
	"github.com/lpgb/lpgb/engine/internal/sample"
	"github.com/lpgb/lpgb/engine/problem"
	"github.com/lpgb/lpgb/internal/list"
	"github.com/lpgb/lpgb/internal/memory"
	"github.com/lpgb/lpgb/internal/must"
)

func ask(t *testing.T, question func(context.Context, engine.Options) (*problem.Answer, error), key string) string {
	t.Helper()
	return must.Get(question(t.Context(), engine.Options{})).Get(key)
}

func numbers(text string) []int {
	return list.Map(strings.Split(text, ", "), func(s string) int { return must.Get(strconv.Atoi(s)) })
}

// randomSum adds up to three words of one length, each between two texts.
func randomSum(random *rand.Rand, length int, before, after string) (sum string) {
	for range 1 + random.IntN(3) {
		sum += " - " + strconv.Itoa(1+random.IntN(4)) + before
		for range length {
			sum += "*" + string("xyz"[random.IntN(3)])
		}
		sum += after
	}
	return sum
}

// The alternating sum of the Betti numbers, times the Hilbert series of the algebra, is the series of what is resolved.
func TestBettiNumbersInvertTheHilbertSeriesInAnyOrder(t *testing.T) {
	t.Parallel()
	const degree = 6
	random := rand.New(rand.NewPCG(10, 10))
	for n := range sample.Trials(120) {
		head := fmt.Sprintf("field: %s\ndegree: %d\n", []string{"2", "Q", "5", "32003"}[n%4], degree)
		algebra, module, keys := "relations:\n", "", ""
		for range 1 + random.IntN(5) {
			algebra += strings.TrimSpace(randomSum(random, 2+random.IntN(3)/2, "", "")) + "\n"
		}
		for i := 0; n%3 > 0 && i < 3; i++ {
			length := 1 + random.IntN(3)
			sum := randomSum(random, length, "*v", "") + randomSum(random, length-1, "*w", "")
			if n%3 == 1 {
				sum = randomSum(random, length, "", "*v") + randomSum(random, length-1, "", "*w")
			}
			keys, module = "module: v, w\nmodule-degrees: 0, 1\n", module+strings.TrimSpace(sum)+"\n"
		}
		text := head + keys + "vars: x, y, z\n" + algebra + module
		p := read(t, text)
		table := must.Get(p.Betti(t.Context(), degree+1, engine.Options{})).Betti.Numbers
		series, got, want := numbers(ask(t, read(t, head+"vars: x, y, z\n"+algebra).Hilbert, "coefficients")), make([]int, degree+1), make([]int, degree+1)
		for i, term := range table {
			for d, count := range term {
				for e := d; e <= degree; e++ {
					got[e] += (1 - i%2*2) * count * series[e-d]
				}
			}
		}
		want[0] = 1
		if module != "" {
			want = numbers(ask(t, p.Hilbert, "coefficients"))
		}
		require.Equal(t, want, got, text)
		for _, order := range []string{"vars: z, x, y\norder: degrightlex\n", "vars: y >> z, x\n"} {
			require.Equal(t, table, must.Get(read(t, head+keys+order+algebra+module).Betti(t.Context(), degree+1, engine.Options{})).Betti.Numbers, text)
		}
	}
}

func TestHomologicalDimensions(t *testing.T) {
	for text, want := range map[string]string{
		"vars: x, y\nrelations:":                        "1",
		"vars: x, y\nrelations:\n[x, y]":                "2",
		"vars: x\nrelations:\nx^3":                      "infinite",
		"vars: x\nrelations:\nx":                        "0",
		"vars: x, y\nrelations:\nx^2":                   "unknown",
		"vars: x, y\nside: left\nrelations:\nx^2, y*x":  "1",
		"vars: x\nmodule: v, w\nrelations:\nx^2, v - w": "0",
		"vertices: 1 2 3 4\narrows: a: 1 -> 2, b: 2 -> 3, c: 3 -> 4\nrelations:\na*b, b*c": "3",
		"vertices: 1 2 3\narrows: a: 1 -> 2, b: 2 -> 3\nrelations:\ne_2":                   "0",
	} {
		a := must.Get(read(t, text).Betti(t.Context(), 3, engine.Options{}))
		require.Equal(t, want, a.Get("global-dimension")+a.Get("projective-dimension"), text)
	}
}

// A path algebra is also a quotient of the free algebra on its arrows and vertices.
func TestQuiversAgreeWithTheirPresentationsByIdempotents(t *testing.T) {
	t.Parallel()
	random, finite := rand.New(rand.NewPCG(11, 11)), 0
	for n := range 60 {
		names, arrows, structure, relations := []string{"a", "b", "c", "d", "e_0", "e_1", "e_2"}, []string{}, "e_0 + e_1 + e_2 = 1\n", ""
		for i := range 9 {
			structure += fmt.Sprintf("e_%d*e_%d = %d*e_%[1]d\n", i/3, i%3, 1-min(1, max(i/3-i%3, i%3-i/3)))
		}
		for _, name := range names[:4] {
			from, to := random.IntN(3), random.IntN(3)
			arrows, structure = append(arrows, fmt.Sprintf("%s: %d -> %d", name, from, to)), structure+fmt.Sprintf("e_%d*%s*e_%d = %[2]s\n", from, name, to)
		}
		path := func(length int) string {
			return strings.Join(list.Map(make([]int, length), func(int) string { return names[random.IntN(5+n%3)] }), "*")
		}
		for range 4 {
			// The brackets make one summand that is not 0, so paths that do not meet are not refused as a slip.
			relations += "(1 + " + path(2) + " - " + path(2) + " + 2*" + path(1+random.IntN(3)) + ") = 1\n"
		}
		for i := range 256 {
			relations += names[i&3] + "*" + names[i>>2&3] + "*" + names[i>>4&3] + "*" + names[i>>6] + "\n"
		}
		quiver, plain := "vertices: 0, 1, 2\narrows: "+strings.Join(arrows, ", ")+"\n", "vars: "+strings.Join(names, ", ")+"\n"
		p := read(t, quiver+"relations:\n"+relations)
		want := ask(t, read(t, plain+"relations:\n"+structure+relations).Dimension, "dimension")
		require.Equal(t, want, ask(t, p.Dimension, "dimension"), quiver+relations)
		finite += min(len(want)-1, 1)

		relations += "(" + []string{"v*" + path(1) + " - v*" + path(2), path(1) + "*v - " + path(2) + "*v"}[n%2] + ")\n"
		module := read(t, "module: v\n"+quiver+"relations:\n"+relations)
		require.Equal(t, ask(t, read(t, "module: v\n"+plain+"relations:\n"+structure+relations).Dimension, "dimension"), ask(t, module.Dimension, "dimension"), quiver+relations)

		// A result that is cut off early verifies, and carries on to the same basis.
		var saved strings.Builder
		require.NoError(t, run(t, read(t, fmt.Sprintf("degree: %d\nmodule: v\n%srelations:\n%s", n%5, quiver, relations)), engine.Options{}).Write(&saved))
		require.Equal(t, "yes", must.Get(read(t, saved.String()).Verify(t.Context(), module)).Get("verified"), saved.String())
		further := must.Get(problem.Read(t.Context(), "saved", strings.NewReader(saved.String()), problem.Settings{Keys: map[string]string{"degree": "none"}}))
		require.Equal(t, basisOf(run(t, module, engine.Options{})), basisOf(run(t, further, engine.Options{})), saved.String())
	}
	require.Greater(t, finite, 2)
}

func BenchmarkBetti(b *testing.B) {
	for _, c := range []struct {
		family, size, degree string
		length               int
	}{{"steenrod", "60", "60", 20}, {"fomin-kirillov", "5", "8", 6}} {
		b.Run(c.family, func(b *testing.B) {
			text := must.Get(bench.Example(c.family, []string{c.size}, false))
			p := must.Get(problem.Read(b.Context(), c.family, strings.NewReader(text), problem.Settings{Keys: map[string]string{"degree": c.degree}}))
			debug.FreeOSMemory()
			peak := memory.Watch()
			for b.Loop() {
				must.Get(p.Betti(b.Context(), c.length, engine.Options{}))
			}
			b.ReportMetric(float64(peak()>>20), "peak-MB")
		})
	}
}
