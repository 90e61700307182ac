package grading_test

import (
	"regexp"
	"testing"

	"github.com/stretchr/testify/require"

	"github.com/lpgb/lpgb/bench"
	"github.com/lpgb/lpgb/engine"
	"github.com/lpgb/lpgb/engine/internal/coef"
	"github.com/lpgb/lpgb/engine/internal/invariants/grading"
	"github.com/lpgb/lpgb/engine/internal/sample"
	"github.com/lpgb/lpgb/engine/problem"
	"github.com/lpgb/lpgb/internal/must"
)

var read = sample.Reader(problem.Read)

var none engine.Options

func TestSeriesAndTerms(t *testing.T) {
	for _, c := range []struct{ text, grading, series, terms string }{
		// By the PBW theorem there is a factor for each positive root.
		{must.Get(bench.Example("serre", []string{"A2"}, false)), "f1 = s, f2 = t", "1/((1 - s)*(1 - t)*(1 - s*t))", "1 + s + t + s^2 + 2*s*t + t^2 + "},
		{"vars: x, y\nrelations:\nx^2", "x = s, y = t", "(1 + s)/(1 - t - s*t)", "1 + s + t + 2*s*t + t^2 + "},
		{"vars: x, y\nrelations:\n[x, y]", "x = t, y = t", "1/(1 - t)^2", "1 + 2*t + 3*t^2 + "},
		{"vars: x, y\nmodule: v, w\nmodule-degrees: 0, 1\nrelations:\n[x, y], x*v = w, y^2*v", "x = s, y = t/s^(1), w = s", "", "1 + s^-1*t + s + t + "},
		{"vertices: 1, 2\narrows: a: 1->2, b: 2->1\nrelations:\nab", "a = s, b = t", "2 + s + t + s*t", "2 + s + t + s*t"},
		{"degree: 1\ngroup: a\nrelations:\n", "a = s", "", "s^-1 + 1 + s"},
	} {
		a := must.Get(read(t, c.text).GradedHilbert(t.Context(), c.grading, none))
		require.Equal(t, c.series, a.Get("series"), c.text)
		require.Regexp(t, "^"+regexp.QuoteMeta(c.terms), a.Get("terms"), c.text)
	}
}

func TestBadGradings(t *testing.T) {
	p := read(t, "vars: x, y\nrelations:\n[x, y]\nx^2 = y^2")
	for grading, cause := range map[string]string{
		"x = s, y = t": "text:4:1: this relation is not homogeneous", "x = s": "gives y no degree", "x = s, x = s": "twice", "x*y = s": "not the name",
		"x = 2*s, y = s": "no product", "x = s^5000": "limit", "x": "no product",
	} {
		_, err := p.GradedHilbert(t.Context(), grading, none)
		require.ErrorContains(t, err, cause)
	}
}

func FuzzParse(f *testing.F) {
	f.Add("x = s^-2/t, y = 1*s^(3)")
	r, _ := sample.Ring(coef.Rationals{}, "xy")
	f.Fuzz(func(t *testing.T, text string) {
		if g, err := grading.Parse(r, text); err == nil {
			require.True(t, g.Homogeneous(must.Get(r.Parse("[x, y]"))))
		}
	})
}
