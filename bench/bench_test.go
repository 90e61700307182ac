package bench_test

import (
	"os"
	"os/exec"
	"path/filepath"
	"slices"
	"strconv"
	"strings"
	"testing"

	"github.com/stretchr/testify/require"

	"github.com/lpgb/lpgb/bench"
	"github.com/lpgb/lpgb/engine"
	"github.com/lpgb/lpgb/engine/problem"
	"github.com/lpgb/lpgb/internal/list"
	"github.com/lpgb/lpgb/internal/must"
)

func TestSuitesHaveTheirPublishedCounts(t *testing.T) {
	for _, suite := range bench.Suites() {
		for _, c := range must.Get(bench.Suite(suite)) {
			// The large cases are left to the command bench.
			if suite != "records" && suite != "frontier" && !slices.Contains([]string{"M22", "J2", "J1", "hecke-E8-mod-p", "small-sl2-11", "whitehead",
				"F(2,10)", "~E8", "~E7", "~A7", "~D7", "noon-7", "noon-8-mod-p", "period-9", "period-11-mod-p", "4nilp5s-8", "braidXY-10", "serre-ha11-17",
				"brj", "affine-7-3", "affine-7-5", "ufo9", "transpositions-5", "transpositions-5-minus"}, c.Name) {
				require.Empty(t, must.Get(bench.Run(t.Context(), c, bench.Options{})).Fault, c.Name)
			}
		}
	}
	wrong := must.Get(bench.Suite("difference"))[0]
	wrong.Size++
	require.Equal(t, "5 elements, not the published 6", must.Get(bench.Run(t.Context(), wrong, bench.Options{})).Fault)
}

// The Hilbert series of the Fomin-Kirillov algebra on six points begins with 1, 15, 125, 765, 3831.
func TestACaseWithABoundIsCheckedInThatDegree(t *testing.T) {
	c := must.Get(bench.Suite("frontier"))[0]
	c.Settings.Keys["degree"] = "4"
	require.Equal(t, "3831 elements of length 4, not the known 137268120", must.Get(bench.Run(t.Context(), c, bench.Options{})).Fault)
}

// An affine Coxeter group grows like its lattice, and an enveloping algebra like its Lie algebra.
func TestFamiliesHaveTheirKnownDimensions(t *testing.T) {
	for example, want := range map[string]string{
		"coxeter ~A1": "infinite 1", "coxeter ~A3": "infinite 3", "coxeter ~B2": "infinite 2", "coxeter ~B3": "infinite 3", "coxeter ~C3": "infinite 3",
		"coxeter ~D4": "infinite 4", "coxeter ~G2": "infinite 2", "coxeter ~F4": "infinite 4", "coxeter ~E6": "infinite 6",
		"artin A2": "infinite infinite", "surface 1": "infinite 2", "surface -2": "infinite 2", "surface -1": "2 0", "braid 2": "infinite 1",
		"coxeter [3,4,3]": "1152 0", "coxeter [3,3^{1,1}]": "192 0", "coxeter [(3,3,3,3)]": "infinite 3",
		"coxeter E9": "infinite 8", "coxeter [4,3,inf]": "infinite infinite",
		"coxeter C3": "48 0", "coxeter 1,5/5,1": "10 0", "coxeter 1,0/0,1": "infinite 1",
		"serre A3": "infinite 6", "serre G2": "infinite 6", "serre B3": "infinite 9", "serre 2,-1/-2,2": "infinite 4",
		"quantum A3": "infinite 6", "quantum G2": "infinite 6", "quantum B3": "infinite 9", "quantum C3": "infinite 9", "small-sl2 3": "27 0", "small-sl2 8": "64 0",
		"hecke B3": "48 0", "hecke ~A2 -1/2": "infinite 2", "bmw 3": "15 0", "bmw 4 r 2": "105 0", "graph 1-2,2-3": "2 0",
		"weyl 3": "infinite 6", "gl 3": "infinite 9", "hypergeometric 1 a b c": "infinite 1", "hypergeometric 3": "infinite 3", "flop A 4": "4 0", "flop D 2": "15 0",
		"fomin-kirillov 4": "576 0", "G 2 3 7 4": "168 0", "Gmnp 3 5 5": "60 0", "nilpotent 2 2": "infinite 3", "sklyanin 1 -1 0": "infinite 3",
		"nichols q^2,1/q;1/q,q^2 3": "27 0", "nichols -1,t;1/t,-1": "4 0", "nichols q 5": "5 0",
	} {
		args := strings.Fields(example)
		text := must.Get(bench.Example(args[0], args[1:], false))
		p := must.Get(problem.Read(t.Context(), example, strings.NewReader(text), problem.Settings{}))
		keys := must.Get(p.Dimension(t.Context(), engine.Options{})).Keys
		require.Equal(t, want, keys.Get("dimension")+" "+keys.Get("gk-dimension"), example)
	}
}

// By Milnor, the Steenrod algebra has the Hilbert series of the polynomials in generators of degrees 2^i - 1.
func TestTheSteenrodAlgebraHasMilnorsBasis(t *testing.T) {
	counts := append([]int{1}, make([]int, 40)...)
	for part := 1; part <= 40; part = 2*part + 1 {
		for d := part; d <= 40; d++ {
			counts[d] += counts[d-part]
		}
	}
	p := must.Get(problem.Read(t.Context(), "", strings.NewReader(must.Get(bench.Example("steenrod", []string{"40"}, false))), problem.Settings{}))
	require.Equal(t, strings.Join(list.Map(counts, strconv.Itoa), ", "), must.Get(p.Hilbert(t.Context(), engine.Options{})).Get("coefficients"))
}

// The free abelian group of rank 2 has a word acceptor with five states: the start, and one for each last letter.
func TestAutgroupIsComparedByItsAcceptor(t *testing.T) {
	dir := t.TempDir()
	t.Setenv("PATH", dir)
	torus := bench.Case{Text: must.Get(bench.Example("surface", []string{"1"}, false)), Sphere: "80"}
	for script, want := range map[string]string{
		`echo 'alphabet := rec(size := 4), states := rec(type := "simple", size := 5)' > "$2.wa"`: "^$",
		`echo 'states := rec(size := 6)' > "$2.wa"`:                                               "does not have the 6 states", "exit 1": "autgroup failed",
	} {
		require.NoError(t, os.WriteFile(filepath.Join(dir, "autgroup"), []byte("#!/bin/sh\n"+script), 0o700))
		row := must.Get(bench.Run(t.Context(), torus, bench.Options{KBMAG: true}))
		require.Regexp(t, want, row.Fault+row.Uncompared)
	}
}

func TestOrbitsAgreeWithSingular(t *testing.T) {
	if _, err := exec.LookPath("Singular"); err != nil {
		t.Skip("Singular is not installed")
	}
	for _, c := range must.Get(bench.Suite("actions")) {
		if slices.Contains([]string{"periodic", "twisted-cubic", "toric-pairs", "cyclic-6"}, c.Name) {
			row := must.Get(bench.Run(t.Context(), c, bench.Options{Singular: true}))
			require.Empty(t, row.Fault+row.Uncompared, c.Name)
			require.Positive(t, row.Singular)
		}
	}
}
