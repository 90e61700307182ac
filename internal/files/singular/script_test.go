package singular

import (
	"context"
	"strings"
	"testing"

	"github.com/stretchr/testify/require"

	"github.com/lpgb/lpgb/internal/list"
)

func read(body string) string {
	const ring = `LIB "freegb.lib"; ring b = (0,q),(u,v,w(1..2)),Dp; def A = freeAlgebra(b, 9); setring A; int n = 3; `
	p, fault := Read(context.Background(), ring+body, func(_ context.Context, _ map[string]Text, f string, _ bool, _ []Text) (string, error) { return f, nil })
	if fault != nil {
		return "fault: " + fault.Value
	}
	return strings.Join(list.Map(p.Relations, func(t Text) string { return t.Value }), ", ")
}

// The readings are those of Singular's manual. Package format compares with the program itself, where that is installed.
func TestScriptsGiveTheirIdeals(t *testing.T) {
	for body, want := range map[string]string{
		"ideal I = (n div 2 + n % 2 - 2^3)*u, 2q2*(v^2)/3, -(u + w(2))*1/2;":                                                     "(-6)*u, 2*q^2*v^2/3, (-(u + w(2)))*1/2",
		"ideal I; int i; for (i = 1; i <= n; i++) { if (i != 2 && i > 0) { I[size(I)+1] = u^i; } else { I = I, 0; } }":           "u^1, u^3",
		"ideal I = u; while (n > 1 or 0) { n--; I = I, var(n)*par(1); } twostd(I); quit;":                                        "u, v*q, u*q",
		"poly f, g = u, v; def h = bracket(f, g, 2); kill g; ideal I = h, lpVarBlockSize(A), nvars(b);":                          "[u, [u, v]], 4, 4",
		"ideal J = u, v; ideal I = J*u + J[2]; proc p(int a) { return(a); } print(I); rightstd(I);":                              "(u)*(u), (v)*(u), v",
		"ring r = 7,(x,y),(Wp(2,1),C); def R = freeAlgebra(r, 3); setring R; /* a */ ideal I = maxideal(1), ncols(maxideal(1));": "x, y, 2",
		"ring r = 0,(x,y),dp; def R = makeLetterplaceRing(3); setring R; ideal I = x(1)*y(2) - y(1)*y(2);":                       "x*y - y*y",
		"ideal I = u, (!(n == 2) && n == 4) + (!1 + 1);":                                                                         "u, 1",
		"ideal I = u; ideal I = I, v; int n = n + 1; I = I, n;":                                                                  "0, v, 1",
		"ring r = ZZ/7,x,dp; def R = freeAlgebra(r, 3); setring R; ideal I = x;":                                                 "x",
		"list L = 1, 2; ideal I = u;": "u",
	} {
		require.Equal(t, want, read(body), body)
	}
}

func TestScriptsThatAreRefused(t *testing.T) {
	for body, want := range map[string]string{
		"ideal I = 2^40*u;": "overflows", "ideal I = subst(u, u, v);": `function "subst"`, "ideal I = u; setring b; std(u);": "commutative",
		"ideal I = u; I = I + I; I[2] = u;": "indices of a sum", "qring Q = u;": `"qring" is not supported`,
		"ideal I = uv;": "write the signs", "m = 2;": "not declared",
		"ideal I = u; while (1) { I = I, I; }": "past the limit",
	} {
		require.Regexp(t, "^fault: .*"+want, read(body), body)
	}
}
