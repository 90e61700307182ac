package files_test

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

const (
	quantumPlane = "ring r = 0,(x,y),dp; def A = nc_algebra(2, 0); setring A; "
	weylAlgebra  = "ring r = 3,(x,d),dp; def A = nc_algebra(1, 1); setring A; "
)

// The dimensions are those of Singular's vdim, which is asked again where it is installed.
func TestPluralModules(t *testing.T) {
	for script, want := range map[string]string{
		quantumPlane + "matrix m[2][4] = x,y,0,0, 0,0,x,y; module M = m; def G = std(M);":            "2",
		quantumPlane + "matrix m[2][4] = x,y,0,0, 0,0,x2,y; def G = std(m);":                         "3",
		quantumPlane + "matrix m[2][2] = x2,0,0,y; ideal I = m; def G = std(I);":                     "2",
		quantumPlane + "matrix m[2][2] = x,y; def G = std(module(m));":                               "1",
		quantumPlane + "vector w = [x,y,1]; module M = [x2],[y3]; def G = std(M);":                   "6",
		quantumPlane + "module M = [x2, 0], [y3, y*x - 2*x*y], 0*gen(3); def G = std(M);":            "6",
		quantumPlane + "module M = [x2], [0, 0, 1], y3; M[2] = [x]; def G = std(M);":                 "3",
		quantumPlane + "module M = gen(1)*x2, gen(1)*y3, gen(2)*x - y, -[0, y]; def G = std(M);":     "5",
		quantumPlane + "module N = gen(1), gen(2); module M = maxideal(2)*N + N[2]; def G = std(M);": "3",
		quantumPlane + "ideal I = x, y2; def G = std(I^3);":                                          "12",
		quantumPlane + "ideal I = x + y, y2; def G = rightstd(I);":                                   "2",
		quantumPlane + "ideal I = x*y - y, x2 - 4; def G = rightstd(I);":                             "2",
		quantumPlane + "ideal I = x*y - 2*y, x2 - 4, y2; def G = rightstd(I);":                       "3",
		quantumPlane + "ideal I = x*y - 2*y, x2 - 4, y2; def G = std(I);":                            "2",
		weylAlgebra + "module M = gen(1)*x*d, x3, d3; def G = std(M);":                               "3",
		weylAlgebra + "module M = [d]*x - x*[d], x3, d3; def G = std(M);":                            "0",
		weylAlgebra + "ideal I = x, d; def G = std(I^5);":                                            "9",
		weylAlgebra + "def G = std(maxideal(5));":                                                    "9",
		"ring r = (0,q),(x,y),dp; minpoly = q2+1; def A = nc_algebra(q, 0); setring A; " +
			"module M = [x, y2*x + x*y2], [y]; def G = std(M);": "1",
	} {
		t.Run(script, func(t *testing.T) {
			require.Equal(t, want, dimension(t, script))
			require.Equal(t, want, strings.TrimSpace(runSingular(t, script+"vdim(G); quit;")))
		})
	}
}

func TestPluralScriptsThatAreRefused(t *testing.T) {
	for body, want := range map[string]string{
		"module M = [x, y]*[x]; std(M);":                       "no product",
		"matrix N[2][2] = x, y, y, x; matrix M = N*N; std(M);": "expected a number or a polynomial",
		"module M = [x, y]/2; std(M);":                         "multiply by the inverse",
		"ideal I = [x, y]; std(I);":                            "not vectors",
		"matrix m[2][1] = x, y; module M = m, [x]; std(M);":    "for its columns",
		"matrix m[2][1] = x, y; twostd(m);":                    "not a module",
		"matrix m[2][1] = x, y; qring Q = twostd(m); std(x);":  "not vectors",
		"module M = gen(10001); std(M);":                       "limit",
		"ideal I = x, y; ideal J = I^1000000000; std(J);":      "limit",
		"ideal I = x; attrib(I, \"rank\", 2); def G = std(I);": "for a module",
	} {
		_, err := load(quantumPlane + body)
		require.ErrorContains(t, err, want, body)
	}
}

// A generator that is in no relation spans a free module, of infinite dimension.
func TestPluralKeepsTheRankThatItIsGiven(t *testing.T) {
	for _, relations := range []string{"x*w, y*w", "x*v, y*v"} {
		script := written(must.Get(load("vars: x, y\nmodule: v, w\nrelations:\ny*x = 2*x*y, "+relations)), "singular")
		require.Equal(t, "infinite", dimension(t, script))
		require.Contains(t, runSingular(t, strings.Replace(script, "quit;", "nrows(lpgbBasis); vdim(std(lpgbIdeal));", 1)), "\n2\n-1\n")
	}
	free := written(must.Get(load("vars: x, y\nmodule: u, v, w\nside: left\nrelations:\ny*x = 2*x*y")), "singular")
	require.Contains(t, native(t, free), "module: gen(3), gen(2), gen(1)|")
}
