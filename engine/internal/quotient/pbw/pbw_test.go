package pbw_test

import (
	"fmt"
	"math/big"
	"math/rand/v2"
	"os/exec"
	"slices"
	"strings"
	"testing"

	"github.com/stretchr/testify/require"

	"github.com/lpgb/lpgb/engine"
	"github.com/lpgb/lpgb/engine/internal/sample"
	"github.com/lpgb/lpgb/engine/problem"
	"github.com/lpgb/lpgb/internal/must"
)

var read = sample.Reader(problem.Read)

var plain, insisting = engine.Options{}, engine.Options{Goal: engine.AnyStructure}

func randomSum(random *rand.Rand, length int, homogeneous bool) string {
	sum := "(0"
	for i := range 2 + random.IntN(2) {
		sum += fmt.Sprint(" + ", 1+random.IntN(5))
		degree := length
		if !homogeneous {
			degree -= i
		}
		for range degree {
			sum += "*" + string("xyz"[random.IntN(3)])
		}
	}
	return sum + ")"
}

func TestAgainstTruncatedBasesInTheFreeAlgebra(t *testing.T) {
	random, over := rand.New(rand.NewPCG(3, 3)), 0
	heads := []string{"field: 101", "order: degrightlex", "params: q", "field: 2"}
	rules := []string{"xy = yx, xz = zx, yz = zy", "xy = 3yx, xz = -zx, yz = 5zy", "xy = yx + z^2, xz = zx, yz = zy", "xy = yx + y^2, xz = zx + yz, yz = zy"}
	for round := range 96 {
		head, rule := heads[round%4], rules[round/4%4]
		if head == "params: q" {
			rule = strings.ReplaceAll(rule, "3", "q*")
		}
		module, extra, before, after := "", randomSum(random, 2+round%2, true), "", ""
		switch round / 16 % 3 {
		case 1:
			module, after = "module: v, w\n", "*v"
			extra = extra + "*v + " + randomSum(random, 2+round%2, true) + "*w\n" + randomSum(random, 2, true) + "*v"
		case 2:
			module, before = "module: v\n", "v*"
			extra = "v*" + extra + "\nv*" + randomSum(random, 2, true)
		}
		text := fmt.Sprintf("%s\nvars: x, y, z\n%srelations:\n%s\n%s\n", head, module, rule, extra)
		result := must.Get(read(t, text).Run(t.Context(), insisting))
		require.Equal(t, engine.Complete, result.Status(), text)
		if result.Over() == "pbw" {
			over++
		}
		var saved strings.Builder
		require.NoError(t, result.Write(&saved))
		// Where relations may be missing, no structure is looked for.
		loaded, truncated := read(t, saved.String()), read(t, "degree: 6\nrelations-up-to: 6\n"+text)
		require.Equal(t, engine.Yes, must.Get(loaded.Verify(t.Context(), read(t, text))).Verdict, text)
		require.Equal(t, fmt.Sprint(must.Get(truncated.Hilbert(t.Context(), plain)).Coefficients), fmt.Sprint(append(must.Get(loaded.Hilbert(t.Context(), engine.Options{})).Coefficients, zeros...)[:7]), text)
		queries := []string{before + randomSum(random, 6, false) + after, before + randomSum(random, 4, false) + after}
		require.Equal(t, must.Get(truncated.Reduce(t.Context(), queries, plain)).Lines, must.Get(loaded.Reduce(t.Context(), queries, engine.Options{})).Lines, text)
		if betti := must.Get(loaded.Betti(t.Context(), 2, engine.Options{})); round%8 == 0 {
			for i, numbers := range must.Get(truncated.Betti(t.Context(), 2, plain)).Betti.Numbers {
				for degree, n := range numbers {
					require.Equal(t, n, betti.Betti.Numbers[i][degree], text)
				}
			}
		}
	}
	require.Greater(t, over, 40)
}

var zeros = slices.Repeat([]*big.Int{new(big.Int)}, 7)

// Singular gets its own text of each module, and counts the standard monomials up to a degree.
func TestLeftModulesAgainstPlural(t *testing.T) {
	if _, err := exec.LookPath("Singular"); err != nil {
		t.Skip("Singular is not installed")
	}
	algebras := [][2]string{
		{"xy - yx = 1, xz = zx, yz = zy", "D[1,2] = -1;"},
		{"xy - yx = z, zx - xz = 2x, zy - yz = -2y", "D[1,2] = -z; D[1,3] = 2x; D[2,3] = -2y;"},
		{"xy - yx = z, xz = zx, yz = zy", "D[1,2] = -z;"},
		{"yx = 2xy + 1, zx = xz, zy = yz", "C[1,2] = 2; D[1,2] = 1;"},
	}
	random, script := rand.New(rand.NewPCG(4, 4)), `LIB "nctools.lib";`
	var ours []string
	for round := range 40 {
		a, f, g := algebras[round%4], randomSum(random, 3, false), randomSum(random, 2, round%3 == 0)
		script += fmt.Sprintf("ring r%d = 32003, (x,y,z), dp; matrix C = UpOneMatrix(3); matrix D[3][3]; %s def a%[1]d = nc_algebra(C, D); setring a%[1]d;\n"+
			"ideal I = std(ideal(%[3]s*%[4]s, %[5]s*%[4]s)); size(kbase(I, 2)), size(kbase(I, 4)), size(kbase(I, 7));\n", round, a[1], f, "(x + y*z)", g)
		text := fmt.Sprintf("field: 32003\nvars: x, y, z\nmodule: v\nrelations:\n%s\n%s*(x + y*z)*v\n%s*(x + y*z)*v\n", a[0], f, g)
		counts := append(must.Get(read(t, text).Hilbert(t.Context(), engine.Options{})).Coefficients, zeros...)
		ours = append(ours, counts[2].String(), counts[4].String(), counts[7].String())
	}
	cmd := exec.CommandContext(t.Context(), "Singular", "-q", "--no-rc")
	cmd.Stdin = strings.NewReader(script + "quit;")
	require.Equal(t, strings.Fields(string(must.Get(cmd.Output()))), ours)
}

func TestTheSquareRootIsHolonomic(t *testing.T) {
	const text = "vars: d, x\nmodule: v\nrelations:\nd*x - x*d = 1\n(x*d - 1/2)*v\n"
	p := read(t, text)
	require.Equal(t, "1", must.Get(p.Dimension(t.Context(), engine.Options{})).Get("gk-dimension"))
	require.Equal(t, []string{"3/8*v"}, must.Get(p.Reduce(t.Context(), []string{"x^3*d^3*v"}, engine.Options{})).Lines)
	require.Equal(t, engine.No, must.Get(p.Member(t.Context(), "d^9*v", engine.Options{})).Verdict)
}

func TestVerifyRefusesABasisThatLacksAnElement(t *testing.T) {
	result := must.Get(read(t, "vars: x, y, z\nrelations:\nxy = yx, xz = zx, yz = zy, xz = 0\n").Run(t.Context(), insisting))
	var saved strings.Builder
	require.NoError(t, result.Write(&saved))
	require.Contains(t, saved.String(), "over: pbw")
	// With this rule, the commutator of z·x with x is y²·x.
	edited := strings.ReplaceAll(saved.String(), "x*z - z*x", "x*z - z*x - y^2")
	require.NotEqual(t, saved.String(), edited)
	require.Equal(t, engine.No, must.Get(read(t, edited).Verify(t.Context(), nil)).Verdict)
}
