package files_test

import (
	"testing"

	"github.com/stretchr/testify/require"

	"github.com/lpgb/lpgb/engine"
	"github.com/lpgb/lpgb/internal/must"
)

func TestThePauliAlgebra(t *testing.T) {
	const relations = "\nrelations:\nX^2 = Y^2 = Z^2 = 1, X*Y = i*Z"
	for keys, want := range map[string]string{"": "4", " i = 1 / i": "4", "\nfield: 7": "4", ", i = i": "0"} {
		text := "params: i\nminpoly: i^2 + 1\nvars: X, Y, Z\ninvolution: X = X, Y = Y, Z = Z" + keys + relations
		p := must.Get(load(text))
		for _, again := range []string{text, written(p, "native"), saved(t, p)} {
			require.Equal(t, want, dimension(t, again), again)
			require.Equal(t, p.Info().Ring, must.Get(load(again)).Info().Ring, again)
			require.Empty(t, must.Get(load(again)).Info().Notes, again)
		}
	}
}

func TestInvolutionsThatAreRefused(t *testing.T) {
	for keys, want := range map[string]string{
		"all\nminpoly: q^3 - 2":    "f:3:13: the conjugate of q depends on",
		"all, q":                   "needs its conjugate",
		"q = 1/q":                  "adjoints of the letters",
		"all, q = 1/q\nset: q = 2": "does not have the conjugate 1/q",
		"all, q = 1/q, q = q":      "two conjugates",
	} {
		_, err := load("params: q\nvars: u\ninvolution: " + keys + "\nrelations:")
		require.ErrorContains(t, err, want, keys)
	}
	require.Contains(t, native(t, "params: q\nset: q = -1\nvars: u\ninvolution: u = u, q = 1/q\nrelations:\nu = q"), "u + 1")
}

// The relation and its adjoint agree just if the scalar is real.
func TestConjugatesBesideARoot(t *testing.T) {
	const head = "params: s, i, t\nminpoly: i^2 + 1\nvars: x\ninvolution: x = x"
	for _, c := range [][3]string{
		{"", "s + t", "1"}, {"", "i*s", "0"}, {", s = t", "i*(s - t)", "1"}, {", s = t", "s", "0"}, {", i = i, s = 1/s", "i*(s + 1/s)", "1"},
		{", s = t\nset: t = s", "s", "1"}, {", s = t\nset: s = t", "t", "1"}, {", s = 1/s\nset: s = i", "s + 1/s", "1"},
	} {
		text := head + c[0] + "\nrelations:\nx = " + c[1]
		for _, again := range []string{text, written(must.Get(load(text)), "native"), saved(t, must.Get(load(text)))} {
			require.Equal(t, c[2], dimension(t, again), again)
			require.Equal(t, must.Get(load(text)).Info().Ring, must.Get(load(again)).Info().Ring, again)
		}
	}
	_, err := load(head + "\nset: s = i*t\nrelations:")
	require.ErrorContains(t, err, "does not have the conjugate s")
}

// A release whose involution fixed all scalars wrote this.
const linearResult = `format: 1
field: Q
params: i
minpoly: i^2 + 1
vars: x
involution: x = x
order: deglex
degree: none
status: complete
certainty: proved
problem: 57ae87e83ebd74f3d725dc65
checksum: fc0e633907666b70afde8994
size: 1
basis:
x - i
`

func TestALinearResultKeepsItsMeaning(t *testing.T) {
	old := must.Get(load(linearResult))
	require.Empty(t, old.Info().Notes) // so its checksum matches
	require.Equal(t, "yes", must.Get(old.Member(t.Context(), "(i*x)' = i*x", engine.Options{})).Get("member"))
	require.Equal(t, "1", dimension(t, written(old, "native")))
	require.Contains(t, saved(t, old), "involution: x = x, i = i\n")
	const head = "params: i\nminpoly: i^2 + 1\nvars: x\nrelations:\nx = i\ninvolution: x = x"
	_, err := must.Get(load(head+", i = i")).Resume(old, false)
	require.NoError(t, err)
	_, err = must.Get(load(head)).Resume(old, false)
	require.ErrorContains(t, err, "another problem")
}
