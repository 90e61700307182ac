package files_test

import (
	"bytes"
	"context"
	"os"
	"path/filepath"
	"testing"
	"time"

	"github.com/stretchr/testify/require"

	"github.com/lpgb/lpgb/engine/problem"
	"github.com/lpgb/lpgb/internal/must"
)

// fuzzReader checks that nothing panics, and that whatever the reader accepts survives being written and read again.
// Its seeds are some texts, and the sample files that the reader takes.
func fuzzReader(f *testing.F, from string, seeds ...string) {
	f.Helper()
	for _, pattern := range []string{"../../testdata/formats/*", "../../testdata/released/*", "../../bench/examples/[a-t]*"} {
		for _, path := range must.Get(filepath.Glob(pattern)) {
			data := must.Get(os.ReadFile(path))
			if _, err := problem.Read(f.Context(), path, bytes.NewReader(data), problem.Settings{From: from}); err == nil {
				f.Add(data)
			}
		}
	}
	for _, seed := range seeds {
		_, err := problem.Read(f.Context(), "seed", bytes.NewReader([]byte(seed)), problem.Settings{From: from})
		require.NoError(f, err)
		f.Add([]byte(seed))
	}
	f.Fuzz(func(t *testing.T, data []byte) {
		// A short text can ask for a long expansion. The fuzzer fails an input that runs on for ten seconds regardless.
		reading, done := context.WithTimeout(t.Context(), 200*time.Millisecond)
		defer done()
		_, _ = problem.Read(reading, "f", bytes.NewReader(data), problem.Settings{Threads: 1})
		loaded, err := problem.Read(reading, "f", bytes.NewReader(data), problem.Settings{From: from, Threads: 1})
		if err != nil {
			return
		}
		if text := written(loaded, "native"); len(text) < 1<<12 {
			require.Equal(t, text, written(must.Get(load(text)), "native"))
			ctx, cancel := context.WithTimeout(t.Context(), 20*time.Millisecond)
			defer cancel()
			_, _ = loaded.Verify(ctx, nil)
		}
	})
}

func FuzzNative(f *testing.F) {
	fuzzReader(f, "native",
		"params: q\nminpoly: q^4 - 10*q^2 + 1\nvertices: 1, 2\narrows: a: 1 -> 2, b[1]: 2 -> 1\nmodule: v\nmodule-degrees: 1\nrelations:\na*b[1] = q*e_1\nv*e_2\n",
		"field: 5\nparams: z\nminpoly: cyclotomic(3)\nvars: a >> b\nweights: 2, 1\ninverses: all\norder: wreath\nrelations:\n(a*b)^-1 = z*[a, b]\n")
}

func FuzzBraiding(f *testing.F) {
	fuzzReader(f, "native",
		"params: q\nvars: x, y\nbraiding:\nx*x -> q^2*x*x, x*y → 1/q*y*x\nrelations:\nx^3\n",
		"field: 3\nvars: y >> x\ndefine: g = x + y\nbraiding:\nx*y -> g*x\ny^2 -> y^2 +\n x*y\n",
		"vars: x\nbraiding:\n",
		"vars: x\ndegree: 3\nstatus: truncated\nsize: 1\nbraiding:\nx*x -> -x^2\nbasis:\nx^2\n")
}

func FuzzNotation(f *testing.F) {
	fuzzReader(f, "native",
		"G := <a, b | a^2 = b^3 = (ab)^5 = 1, [a, b, a]^b, a/b^{a}>",
		"group: a,\n b, B\ninverses: b = B\ndefine: c(u, w) = u^w*u\nmodule: v >> w\nrelations:\nc(a, b)^2\na*v = w\n",
		"field: 5\nparams: q, r\nset: q = r/2\nvars: x, u\ninvolution: x = x, u\ndefine: C = x**u' + q; D = CC'\nrelations:\n(Z(5)*C)' = D = x**2\n",
		"local: yes\nvertices: 1, 2\narrows: a: 1 -> 2, b: 2 -> 1\npotential: (ab)^2 -\n baba/3\n",
		"semigroup: a, b\nrelations:\na^3 = a = ab\n",
		"params: q\nvars: a >> b\ninvolution: all\ninverses: all, 1 - q*a^-1*b, b + (1 - q*a^-1*b)^-1\nrelations:\n(q*a^-1*b - 1)^-2'\n",
		"monoid: a, b\ninvolution: All\nrelations:\naa' = b'\n",
		"vertices: 1..3\narrows: a: 1 -> 2,\n b: 2 -> 3\ndefine: p = a*b\nrelations:\np\n",
		"ring: difference\nshifts: n, k\nvars: u\ndefine: L(f) = f - n*u[-1,0]\nrelations:\nL(u_{0,-2}) = u_1_2\n")
}

func FuzzJSON(f *testing.F) {
	fuzzReader(f, "json",
		`{"field": 7, "params": ["q"], "minpoly": "q^2 + 1", "vars": ["x", "y"], "weights": [1, 2], "degree": null, "relations": ["x^2 - q*y"]}`,
		`{"vars": ["x"], "module": ["v", "w"], "side": "left", "relations": ["x*v - w"]}`)
}

func FuzzXML(f *testing.F) {
	fuzzReader(f, "xml", `<?xml version="1.0"?><FREEALGEBRA a="b"><vars>x,y</vars><parameters>q</parameters><uptoDeg>4</uptoDeg>`+
		`<basis><ncpoly>q*x*y &#45; y<!-- c -->*x<![CDATA[ + y^2]]></ncpoly></basis><Comment>d</Comment></FREEALGEBRA>`)
}

func FuzzSingular(f *testing.F) {
	fuzzReader(f, "singular",
		"ring r = 0,(e,f,h),dp; matrix D[3][3]; D[1,2] = -h; def A = nc_algebra(UpOneMatrix(3), D); setring A; module M = [e, 0], [f, h]; std(M);",
		"ring r = 3,(x,d),Dp; def A = Weyl(1); setring A; qring Q = twostd(ideal(x^3)); ideal I = x*d; std(I);",
		freeRing+"ideal I; for (int i = 1; i <= n; i++) { if (i != 2) { I[size(I)+1] = bracket(u, v, i) - 2/3q*var(1)^i; } } twostd(I + maxideal(3)*u);",
		"ring r = (7,q),(t(1..2)),(Wp(2,1),C); minpoly = q2+1; def R = freeAlgebra(r,4,2); setring R; poly f, g = t(1), par(1); kill g; proc p { } rightstd(ideal(f)); $",
		"ring r = 0,(x,y),dp; int d = nvars(r); def R = makeLetterplaceRing(d); setring R; while (d > 0 and !0) { d--; } ideal I = x(1)*y(2); /* c */ print(\"a\"); quit;")
}

func FuzzMS(f *testing.F) {
	fuzzReader(f, "ms", "u,v\nw 1 2\n7\nv*u-u^3,\n2/3*v\n", "u,v,\nt\n0\nt-u*v\n")
}

func FuzzBergman(f *testing.F) {
	fuzzReader(f, "bergman", "(noncommify)(elimorder)(setweights 1 2) % c\n(setmodulus 3)(setobjecttype ring)(simple)\nvars p,q; p*p-q;(clearideal)(quit)")
}

func FuzzKBMAG(f *testing.F) {
	fuzzReader(f, "kbmag",
		`_RWS := rec(ordering := "wtlex", weight := [1,2,3], generatorOrder := [m,a,A], inverses := [,A,a], equations := [[m*a^-1, IdWord]]);`,
		`_RWS := rec(isRWS := true, ordering := "wreathprod", level := [2,1], maxeqns := 9, generatorOrder := [f.1,f.2], inverses := [], equations := [[(f.1*f.2)^2, f.2]]);`)
}
