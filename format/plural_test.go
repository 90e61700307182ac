package format_test

import (
	"strings"
	"testing"

	"github.com/stretchr/testify/require"

	"github.com/lpgb/lpgb/engine"
	"github.com/lpgb/lpgb/internal/must"
)

// Each script is read here and run in Singular. What is then written for Singular must give the same dimension again.
func TestPluralScriptsKeepTheirDimension(t *testing.T) {
	const sl2 = "ring r = 0,(e,f,h),dp; matrix D[3][3]; D[1,2] = -h; D[1,3] = 2e; D[2,3] = -2f; def A = nc_algebra(1, D); setring A;"
	for _, script := range []string{
		sl2 + "ideal I = e^3, f^3, h^3 - 4h; def G = std(I);",
		sl2 + "ideal I = e^3, f^3, h^3 - 4h; def G = twostd(I);",
		sl2 + "module M = [e, 0], [f^2, 0], [h - 1, 0], [f, -1]; def G = std(M);",
		"ring r = 3,(x,d),dp; def A = Weyl(); setring A; ideal I = x^3, d^6; def G = twostd(I);",
		"ring r = (0,q),(x,y),Dp; def A = nc_algebra(q, 0); setring A; ideal I = x^2 + y^2, x*y^3; def G = std(I);",
	} {
		script = `LIB "nctools.lib";` + script
		p := must.Get(load(script))
		ours := must.Get(p.Dimension(t.Context(), engine.Options{})).Get("dimension")
		require.Equal(t, strings.TrimSpace(runSingular(t, script+"vdim(G); quit;")), ours, script)
		exported := written(p, "singular")
		require.Equal(t, ours, must.Get(must.Get(load(exported)).Dimension(t.Context(), engine.Options{})).Get("dimension"), exported)
		require.NotContains(t, runSingular(t, exported), "?", exported)
	}
}
