package files_test

import (
	"strings"
	"testing"

	"github.com/stretchr/testify/require"

	"github.com/lpgb/lpgb/engine"
	"github.com/lpgb/lpgb/engine/problem"
	"github.com/lpgb/lpgb/field"
	"github.com/lpgb/lpgb/free"
	"github.com/lpgb/lpgb/internal/must"
)

const (
	twoUnits = "vars: a, b\ninverses: all\nrelations:\n"
	line     = "vertices: 1, 2, 3\narrows: a: 1 -> 2, b: 2 -> 3\n"
)

func dimension(t *testing.T, text string) string {
	t.Helper()
	p, err := load(text)
	require.NoError(t, err, text)
	return must.Get(p.Dimension(t.Context(), engine.Options{})).Get("dimension")
}

func TestSlipsAreRefused(t *testing.T) {
	for text, want := range map[string]string{
		"vars: a, b\nrelations:\na^2 = 1, b^3 = 1, (a*b)^5":   "f:3:19: a bare word .* add = 1.* group:.* add = 0",
		"vars: a, b\nrelations:\nb^3 = a^2, a^2 = 1, (a*b)^5": "f:3:21: a bare word",
		twoUnits + "a^-2":                                  "f:4:1: a bare word",
		"module: v\n" + twoUnits + "a*v = v, a^2":          "f:5:10: a bare word",
		`{"vars": ["a"], "relations": ["a^2 = 1", "a"]}`:   "a bare word",
		twoUnits + "[a, b^-1]^2 = 1":                       "f:4:1: .* group:.* write a.b - b.a",
		twoUnits + "1 = [a, b]":                            "commutator of a group",
		twoUnits + "[a, b] = a":                            "commutator of a group",
		"vars: t > a\norder: wreath\nrelations:":           "f:1:9: a single >",
		"vars: u >> t > a\norder: rightwreath\nrelations:": "f:1:14: .* >> between levels, and a comma",
		line + "relations:\nb*a":                           `f:4:1: .*left to right; write a\*b`,
		line + "relations:\na*b = 2*b*a":                   "f:4:7: .*left to right",
		line + "relations:\na*b - a*a":                     "f:4:7: .*nor from right to left",
		line + "module: v\nrelations:\nv*b*a":              `write v\*a\*b`,
		"(algforminput)\nvars p,q,r;\np*q, q*r - r*p;":     `f:1:1: .*\(noncommify\).*\(commify\)`,
	} {
		_, err := load(text)
		require.Error(t, err, text)
		require.Regexp(t, want, err.Error(), text)
	}
}

// Each of these is near a slip. What lpgb writes of it, as a problem or as a result, means the same.
func TestWhatIsNoSlip(t *testing.T) {
	for text, want := range map[string]string{
		twoUnits + "a^2 = 0":                                                   "0",
		twoUnits + "a^2 = 1, b^3 = 1, [a, b]":                                  "6",
		twoUnits + "a^2 = 1, b^3 = 1, a*b - b*a = 1":                           "0",
		"vars: x, y\nrelations:\nx^2 = y^2 = 1, [x, y] = 2*x*y":                "4",
		"field: 2\nvars: x, d\nrelations:\n[d, x] = 1, x^2 = 1, d^2":           "4",
		"vars: t > a\nrelations:\nt, a^2":                                      "2",
		line + "relations:\na*a, a*b, b*a, b*b":                                "5",
		line + "relations:\n[a, b]":                                            "5",
		line + "relations:\n(a + b)*b":                                         "5",
		"vertices: 1 2 3\narrows: a:1->2 b : 2 -> 3\n\n  c: 1 → 3\nrelations:": "7",
		"(commify)\nvars p,q;\np*p, q*q;":                                      "4",
		"(noncommify)(setringtype commutative)\nvars p,q;\np*p, q^3;":          "6",
		"(algforminput)\nvars p,q;\np*p, q*q, p*q*p;":                          "6",
		"a\n0\na*a - 1, a\n":                                                   "0",
	} {
		require.Equal(t, want, dimension(t, text), text)
		p := must.Get(load(text))
		require.Empty(t, p.Info().Notes, text)
		require.Equal(t, want, dimension(t, written(p, "native")), text)
		require.Equal(t, want, dimension(t, saved(t, p)), text)
	}
	r := must.Get(free.New(field.Q{}, free.Config{Vars: []string{"a^-1", "a"}}))
	_, err := problem.FromRing(t.Context(), r, must.Get(r.ParseAll("a^2")), problem.Settings{})
	require.NoError(t, err)
}

func TestAKeyOfAResultIsNotedInAProblem(t *testing.T) {
	require.Contains(t, must.Get(load("vars: a\nsize: 3\nrelations:")).Info().Notes[0], "no effect")
}

func saved(t *testing.T, p *problem.Problem) string {
	t.Helper()
	var out strings.Builder
	require.NoError(t, must.Get(p.Run(t.Context(), engine.Options{})).Write(&out))
	return out.String()
}
