package files_test

import (
	"errors"
	"io"
	"os/exec"
	"slices"
	"strings"
	"testing"

	"github.com/stretchr/testify/require"

	"github.com/lpgb/lpgb/engine"
	"github.com/lpgb/lpgb/engine/problem"
	"github.com/lpgb/lpgb/internal/files"
	"github.com/lpgb/lpgb/internal/must"
)

func runGAP(t *testing.T, script string) string {
	t.Helper()
	if _, err := exec.LookPath("gap"); err != nil {
		t.Skip("GAP is not installed")
	}
	cmd := exec.CommandContext(t.Context(), "gap", "-q", "-b", "-A", "--quitonbreak")
	cmd.Stdin = strings.NewReader(script)
	out, err := cmd.CombinedOutput()
	require.NoError(t, err, "%s", out)
	return strings.TrimSpace(string(out))
}

func read(t *testing.T, text string) *problem.Problem {
	t.Helper()
	return must.Get(problem.Read(t.Context(), "f", strings.NewReader(text), problem.Settings{}))
}

func solved(t *testing.T, text string) *problem.Result {
	t.Helper()
	return must.Get(read(t, text).Run(t.Context(), engine.Options{}))
}

func TestMatricesSatisfyTheirRelationInGAP(t *testing.T) {
	var script strings.Builder
	fields := []string{"field: 3\nminpoly: i^2 + 1", "minpoly: i - 2", "field: 5\nminpoly: 2*i - 1", "minpoly: 2*i^3 + 1", "field: 5", ""}
	for _, k := range fields {
		a := must.Get(solved(t, k+"\nparams: i\nvars: x\nrelations:\n2*x^2 = i*x + i + 1").Problem().Matrices(t.Context(), engine.Options{}))
		require.NoError(t, a.Matrices.WriteGAP(&script, a.Keys))
		script.WriteString(`m := lpgbMatrices[1];; i := lpgbParameter1;; Print(m^2 + m^2 = i*m + i*m^0 + m^0, " ");` + "\n")
	}
	require.Equal(t, slices.Repeat([]string{"true"}, len(fields)), strings.Fields(runGAP(t, script.String())))
}

func TestMatricesWithParametersBesideARootInGAP(t *testing.T) {
	var script strings.Builder
	fields := []string{"field: 3\nminpoly: i^2 + 1", "minpoly: i - 2", "minpoly: 2*i^3 + 1"}
	for _, k := range fields {
		a := must.Get(solved(t, k+"\nparams: a, i, b\nvars: x\nrelations:\n(a + i)*x^2 = (i + 1)*x + b").Problem().Matrices(t.Context(), engine.Options{}))
		require.NoError(t, a.Matrices.WriteGAP(&script, a.Keys))
		script.WriteString(`m := lpgbMatrices[1];; i := lpgbParameter1;; Print((lpgbParameter2 + i)*m^2 = i*m + m + lpgbParameter3*m^0, " ");` + "\n")
	}
	require.Equal(t, slices.Repeat([]string{"true"}, len(fields)), strings.Fields(runGAP(t, script.String())))
}

func TestABasisLoadsAsData(t *testing.T) {
	result := solved(t, "vars: x, y\nrelations:\nx*y - 2*y*x, x^3")
	var gap, singular strings.Builder
	require.NoError(t, errors.Join(result.Export(&gap, "gap", true), result.Export(&singular, "singular", true)))
	require.Error(t, result.Export(io.Discard, "ms", true))
	require.Equal(t, "true", runGAP(t, gap.String()+"Print(lpgbBasis[1] = [[[2,1],[1,2]],[1,-2]] and Length(lpgbBasis) = 2);"))
	require.Equal(t, "4*y*x*x", strings.TrimSpace(runSingular(t, singular.String()+`attrib(lpgbBasis, "isSB", 1); reduce(x*x*y, lpgbBasis); quit;`)))
}

// QPA is not in Debian, so its calls are played by a free algebra on the vertices and the arrows.
func TestTheQPAScriptHasItsRelations(t *testing.T) {
	var script strings.Builder
	require.NoError(t, solved(t, "vertices: 1..2\narrows: a: 1 -> 2, b: 2 -> 1\nrelations:\na*b - 1/2*e_1").Export(&script, "qpa", true))
	require.Contains(t, script.String(), `Quiver(["e_1", "e_2"], [["e_2", "e_1", "b"], ["e_1", "e_2", "a"]])`)
	const mock = `A := FreeAssociativeAlgebraWithOne(Rationals, 4);; g := GeneratorsOfAlgebraWithOne(A);; Quiver := {v, a} -> 0;;
PathAlgebra := {k, q} -> A;; VerticesOfQuiver := q -> g{[1, 2]};; ArrowsOfQuiver := q -> g{[3, 4]};;`
	require.Equal(t, "true", runGAP(t, mock+strings.Replace(script.String(), `LoadPackage("QPA");;`, "", 1)+"Print(lpgbBasis[1] = g[4]*g[3] - g[1]/2);"))
}

func TestTheQPAScriptPrintsTheBasis(t *testing.T) {
	if runGAP(t, `Print(IsBound(GAPInfo.PackagesInfo.qpa));`) != "true" {
		t.Skip("QPA is not installed")
	}
	const loops = "vertices: 1..2\narrows: a: 1 -> 1, b: 1 -> 1, c: 1 -> 2\n"
	for text, want := range map[string][]string{
		// The braid relation has the infinite basis a*b^n*a*b - b*a*b^2*a^(n-1).
		loops + "degree: 5\nrelations:\na*b*a - b*a*b, a^5*c": {"(-1)*b*a*b+(1)*a*b*a", "(-1)*b*a*b^2*a+(1)*a*b^2*a*b"},
		loops + "degree: 1\nrelations:\na*b":                  {},
		loops + "relations:\n2*a^2 - b, a*c":                  {"(-1/2)*b+(1)*a^2", "(-1)*b*a+(1)*a*b", "(1)*a*c", "(1)*b*c"},
		loops + "field: 2\ndegree: 2\nrelations:\na + b, a*c": {"(Z(2)^0)*b+(Z(2)^0)*a", "(Z(2)^0)*b*c"},
		loops + "degree: 2\nrelations:\na*a - a*b, a*a - b*b": {"(-1)*b^2+(1)*a*b", "(-1)*b^2+(1)*a^2"},
		loops + "relations:":                                  {},
		"vertices: 1\ndegree: 2\nrelations:":                  {},
	} {
		var script strings.Builder
		require.NoError(t, read(t, text).Export(&script, "gap"))
		require.ElementsMatch(t, want, strings.Fields(runGAP(t, script.String())), text)
	}
}

func TestWhatQPAWouldNotComputeIsRefused(t *testing.T) {
	const loop = "vertices: 1\narrows: a: 1 -> 1\n"
	require.ErrorContains(t, read(t, loop+"relations:\na^2 - e_1").Export(io.Discard, "gap"), "a vertex as a term")
	require.ErrorContains(t, read(t, loop+"degree: 4\nrelations:\na^3 - a^2").Export(io.Discard, "qpa"), "a bound on inhomogeneous relations")
	require.NoError(t, solved(t, loop+"relations:\na^3 - a^2").Export(io.Discard, "qpa", false))
}

func TestWeightsInSingular(t *testing.T) {
	for _, degree := range []string{"5", "9"} {
		result := solved(t, "vars: x, y\nweights: 2, 1\ndegree: "+degree+"\nrelations:\ny*x*y - x*x")
		var script strings.Builder
		require.NoError(t, result.Export(&script, "singular", false))
		require.Equal(t, result.Len(), solved(t, script.String()).Len())
		require.True(t, must.Get(result.SameBasis(strings.Split(runSingular(t, script.String()), ","))))
	}
}

func TestKBMAGGetsInversesAndAtMost127Letters(t *testing.T) {
	var script strings.Builder
	require.NoError(t, solved(t, "vars: a, b, c, d\nrelations:\na^2 = 1, b*c = 1, c*b = 1").Export(&script, "kbmag", false))
	require.Contains(t, script.String(), "inverses := [,b,c,a]")
	require.ErrorContains(t, solved(t, "vars: s(1..128)\nrelations:").Export(&script, "kbmag", false), "127")
	require.Equal(t, 1, solved(t, "_RWS := rec(done := [true], maxoplen := 9, RabinKarp := [1,2], generatorOrder := [a], equations := [[a^2,a]]);").Len())
}

func TestAGAPScriptIsRefusedByName(t *testing.T) {
	_, err := files.Read(t.Context(), "f", strings.NewReader("F := FreeGroup(2);;\nG := F/[F.1^2];;"), "", nil)
	require.ErrorContains(t, err, "f:1:6: this is a script for GAP")
}
