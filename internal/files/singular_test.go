package files_test

import (
	"context"
	"errors"
	"fmt"
	"math/rand/v2"
	"os/exec"
	"regexp"
	"slices"
	"strings"
	"testing"
	"time"

	"github.com/stretchr/testify/require"

	"github.com/lpgb/lpgb/engine"
	"github.com/lpgb/lpgb/engine/problem"
	"github.com/lpgb/lpgb/internal/must"
)

const freeRing = "LIB \"freegb.lib\"; ring b = (0,q),(u,v),Dp; ring A = freeAlgebra(b, 40); short = 0; int n = 3;\n"

// runSingular returns what Singular prints, or skips the test.
func runSingular(t *testing.T, script string) string {
	t.Helper()
	if _, err := exec.LookPath("Singular"); err != nil {
		t.Skip("Singular is not installed")
	}
	cmd := exec.CommandContext(t.Context(), "Singular", "-q", "--no-rc")
	cmd.Stdin = strings.NewReader(script)
	return string(must.Get(cmd.Output()))
}

func randomExpression(random *rand.Rand, depth int) string {
	pick := func(choices string) string { return strings.Fields(choices)[random.IntN(len(strings.Fields(choices)))] }
	part := func() string { return randomExpression(random, depth-1) }
	switch n := random.IntN(12); {
	case depth == 0 || n < 2:
		return pick("u v u v q n 1 2 3 7 0 2/3 3u 2/5v 2q q2 3q2u 65536 3000000000 uv")
	case n < 4:
		return part() + pick("^ **") + pick("2 2 3 0 n -1 (-2) 31")
	case n == 4:
		return "-" + part()
	case n == 5:
		return "(" + part() + ")"
	case n == 6:
		return "bracket(" + part() + "*u," + part() + "*v)"
	}
	return part() + strings.ReplaceAll(pick("+ _+_ _-_ * * * / / _/_ _div_ %"), "_", " ") + part()
}

func TestExpressionsAgreeWithSingular(t *testing.T) {
	random, script := rand.New(rand.NewPCG(12, 12)), freeRing
	var texts []string
	for len(texts) < 1500 {
		text := randomExpression(random, 1+len(texts)%3)
		tooLong := regexp.MustCompile(`[uv]\^\d\d|31.*[uv]|[uv].*31`)
		p, err := load(freeRing + "ideal I = " + text + ";")
		if err == nil && len(written(p, "native")) < 400 && !tooLong.MatchString(written(p, "native")+text) {
			texts, script = append(texts, text), script+"\"@\";\nstring(poly("+text+"));\n"
		}
	}
	for i, printed := range strings.Split(runSingular(t, script), "@\n")[1:] {
		printed = regexp.MustCompile(`(?m)^//.*\n`).ReplaceAllString(printed, "")
		require.NotContains(t, printed, "?", texts[i])
		require.Equal(t, native(t, "params: q\nvars: u, v\ndegree: 40\nrelations:\n"+printed), native(t, freeRing+"ideal I = "+texts[i]+";"), texts[i])
	}
}

// Each script ends with an ideal I. Singular must find the basis that lpgb does.
func TestScriptsAgreeWithSingular(t *testing.T) {
	for _, body := range []string{
		"ring r = 0,(x(1..3)),dp; ring R = freeAlgebra(r,4); ideal I; int i,j; for (i=1; i<=3; i++) { for (j=3; j>0; j=j-1) { if (i != j and j < 3) { I[size(I)+1] = bracket(x(i),x(j)) - x(i)^2; } else { I = I, 0; } } }",
		"ring r = 7,(x,y,z),lp; def R = freeAlgebra(r,8); setring R; int t = timer; ideal I = x*z - y^2, z*y - y*z - z, z^2; print(\"a; b\"); I; t = timer - t;",
		"ring r = 0,(x,y),Dp; def R = freeAlgebra(r,5,2); setring(R); ideal I = x; ideal J = x*y + y*x; poly f, g = y, x; ideal I = J*f + maxideal(4); proc p(int a) { return(a); } kill g;",
		"ring r = 0,(x,y),dp; def R = makeLetterplaceRing(5); setring R; ideal I = x*y - y*x - y*y, x*x*y;",
		"ring r = 0,(x,y),dp; def R = makeLetterplaceRing(5, 0); setring R; ideal I = x*y - y*x - y*y, x*x*y;",
		"ring r = (0,q),(x,y),Dp; minpoly = q2+1; ring R = freeAlgebra(r,5); number c = 1/2q; ideal I; I[3] = lieBracket(x,y,2); int k = 2; while (k > 1) { I[k] = x^k - c*y*x; k--; }",
	} {
		script := "LIB \"freegb.lib\"; option(redSB); option(redTail);" + body + "\nshort = 0; ideal G = simplify(twostd(I), 3); \"@\"; string(G);"
		p, err := load(script)
		require.NoError(t, err, body)
		require.Contains(t, p.Info().Notes[len(p.Info().Notes)-1], "left unread")
		_, printed, _ := strings.Cut(runSingular(t, script), "@\n")
		want := strings.Split(strings.TrimSpace(printed), ",")
		ours := must.Get(p.Run(t.Context(), engine.Options{}))
		require.Len(t, want, ours.Len(), body)
		require.Equal(t, slices.Repeat([]string{"0"}, len(want)), must.Get(ours.Problem().Reduce(t.Context(), want, engine.Options{})).Lines, body)
	}
}

func TestScriptsThatAreRefused(t *testing.T) {
	for body, want := range map[string]string{
		"ideal I = 3u^2;":                            "f:2:11: in 3u^2 Singular takes the power of all of 3u; write (3u)",
		"ideal I = 1/n*u + v;":                       "takes 1/3 for 0, since both are ints; write div for that, or number(1)/3",
		"ideal I = u/2/3;":                           "(a/b)/c",
		"poly f = 3u^2; ideal I = (3u)^2;":           "relations:\n9*u^2\n",
		"ideal I = u; I = I^2;":                      "I*I",
		"matrix m[2][1] = u, v; twostd(m);":          "module of its columns",
		"ideal I = 2^40*u;":                          "f:2:11: 2^40 overflows an int",
		"ideal I = u; execute(\"I = v;\"); std(I);":  `f:2:14: the Singular function "execute"`,
		"ideal I = u; proc p { I = v; } p; std(I);":  `f:2:32: the Singular function "p"`,
		"poly f = reduce(u, v); ideal I = f;":        `f:2:10: the Singular function "reduce"`,
		"ideal I = u; setring b; std(u);":            "f:2:25: the ring is commutative",
		"ideal I = u; while (1) { n = 2; } std(I);":  "past the limit",
		"ideal I = u + v; I = I + I; I[2] = u;":      "f:2:29: the indices of a sum",
		"ideal I = u; if (timer > 3) { I = v; }":     "f:2:18: unknown name timer",
		"ideal I = imap(b, J); std(I);":              `f:2:11: the Singular function "imap"`,
		"poly f(1) = u;":                             "f:2:6: a variable of the script cannot have an index",
		"ideal I = u*v\n  v*u;":                      "f:3:3: expected a comma",
		"ideal I = u; quit; ideal J = v; twostd(J);": "relations:\nu\n",
	} {
		p, err := load(freeRing + body)
		if err == nil {
			require.Contains(t, strings.Join(p.Info().Notes, "\n")+written(p, "native"), want)
		} else {
			require.ErrorContains(t, err, want)
		}
	}
}

func TestScriptsHeedTheContext(t *testing.T) {
	late := errors.New("too late")
	ctx, cancel := context.WithTimeoutCause(t.Context(), 20*time.Millisecond, late)
	defer cancel()
	_, err := problem.Read(ctx, "f", strings.NewReader(freeRing+"ideal I; while (1) { I[1] = (u+v)^18; n = size(I); }"), problem.Settings{})
	require.ErrorIs(t, err, late)
}

func TestSingularsIntegersAreReadAndWritten(t *testing.T) {
	for coefficients, want := range map[string]string{
		"integer": "Z", "ZZ": "Z", "(integer)": "Z", "ZZ/12": "Z/12", "(integer, 12)": "Z/12", "(integer, 2, 3)": "Z/8", "ZZ/7": "7",
	} {
		p := must.Get(load("ring r = " + coefficients + ",(x,y),Dp; def A = freeAlgebra(r, 4); setring A; ideal I = 2*x, 3*y;"))
		require.Equal(t, want, p.Info().Ring.Get("field"))
		// The modulus comes back as a relation.
		again := must.Get(load(written(p, "singular")))
		hilbert := func(p *problem.Problem) string {
			return fmt.Sprint(must.Get(p.Hilbert(t.Context(), engine.Options{})).Keys)
		}
		require.Equal(t, hilbert(p), hilbert(again))
	}
	p := must.Get(load("field: Z\nvars: x, y\ndegree: 4\nrelations: 2*x, 3*y\n"))
	require.ErrorContains(t, p.CanExport("gap", false), "over Z cannot be written for gap")
	require.ElementsMatch(t, []string{"2*x", "3*y", "x*y", "y*x"}, strings.Split(strings.TrimSpace(runSingular(t, written(p, "singular"))), ","))
}
