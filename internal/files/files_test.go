package files_test

import (
	"context"
	"fmt"
	"os"
	"os/exec"
	"path/filepath"
	"strings"
	"testing"

	"github.com/stretchr/testify/require"
	"golang.org/x/text/encoding/unicode"

	"github.com/lpgb/lpgb/engine"
	"github.com/lpgb/lpgb/engine/problem"
	"github.com/lpgb/lpgb/field"
	"github.com/lpgb/lpgb/internal/files"
	"github.com/lpgb/lpgb/internal/must"
)

func Example() {
	file, _ := files.Read(context.Background(), "weyl.alg", strings.NewReader("vars: d, x\nrelations:\n[d, x] = 1\n"), "", nil)
	ring, relations, _, _ := files.LoadFree(file, field.Q{})
	fmt.Println(ring.Format(relations[0]))
	// Output: d*x - x*d - 1
}

func load(text string) (*problem.Problem, error) {
	return problem.Read(context.Background(), "f", strings.NewReader(text), problem.Settings{})
}

func written(t *problem.Problem, to string) string {
	var out strings.Builder
	if err := t.Export(&out, to); err != nil {
		return err.Error()
	}
	return out.String()
}

// native returns the problem in canonical form, on one line.
func native(t *testing.T, text string) string {
	t.Helper()
	loaded, err := load(text)
	require.NoError(t, err, text)
	return strings.ReplaceAll(strings.TrimSpace(written(loaded, "native")), "\n", "|")
}

func TestSamplesAreOneProblem(t *testing.T) {
	const want = "field: Q|vars: x, y, z|order: deglex|degree: 7|relations:|y*x*y - z*y*z|x*y*x - z*x*y|-y*z*x + z*x*z|x^3 + x*y*z + y^3 + z^3"
	paths := must.Get(filepath.Glob("../../testdata/formats/braid*"))
	require.Len(t, paths, 6)
	for _, path := range paths {
		require.Equal(t, want, strings.Replace(native(t, string(must.Get(os.ReadFile(path)))), "none", "7", 1), path)
	}
}

func TestEncodingsAndHabits(t *testing.T) {
	const clean = "vars: é, y\nrelations:\né^2 - 2*y\né*y - 1/2\n"
	for _, text := range []string{
		"\ufeff" + strings.ReplaceAll(clean, "\n", "\r\n"),
		strings.ReplaceAll(clean, "\n", "\r"),
		"ring\u00a0r = 0,(é,y),Dp; ring R = freeAlgebra(r,9); ideal\u00a0I = é^2 - 2*y, é*y - 1/2;",
		"# Gr\xf6bner \xff\x00\n" + clean,
		"\ufeff// \xf6\nring r = 0,(é,y),Dp; ring R = freeAlgebra(r,9); ideal I = é^2 - 2*y, é*y - 1/2;",
		must.Get(unicode.UTF16(unicode.LittleEndian, unicode.UseBOM).NewEncoder().String(clean)),
		must.Get(unicode.UTF16(unicode.BigEndian, unicode.UseBOM).NewEncoder().String(clean)),
		"RELATIONS: é² + -2y; (é y\n - 0.5),\nVars : e\u0301 y;",
		"vars: é y\nrelations:\né^2 -  # runs on\n\n  2*y\né*y\n  = 1/2",
		`{"Vars": ["é", "y"], "params": null, "weights": null, "RELATIONS": ["é^2 - 2y", "é*y - 1/2"]}`,
		`{"vars": ["é", "y"], "degree": null, "relations": ["é^2 - 2y", "é*y - 1/2"]}`,
	} {
		require.Equal(t, native(t, clean), strings.Replace(native(t, text), "degree: 9", "degree: none", 1))
	}
}

func TestABadByteIsAnErrorWithItsPlace(t *testing.T) {
	for text, place := range map[string]string{
		"vars: x, \xe9\nrelations:\nx":        "f:1:10:",
		"vars: x\nrelations:\nx\xb2 - 1":      "f:3:2:",
		"v\x00a\x00r\x00s\x00:\x00 \x00x\x00": "f:1:1:",
	} {
		_, err := load(text)
		require.Regexp(t, "^"+place+".*not text in UTF-8", err)
	}
}

func TestOtherSystems(t *testing.T) {
	for text, want := range map[string]string{
		"ring r = (7,q),(t(1..2)),dp; ring R = freeAlgebra(r,4); poly p = t(1)+q; ideal I = p*t(2); ideal J = 1; twostd(I);":         "field: 7|params: q|vars: t(1), t(2)|order: degrightlex|degree: 4|relations:|t(1)*t(2) + q*t(2)",
		"ring r = 0,(x,y),(Wp(2,1),C); ring R = freeAlgebra(r,5); ideal I = x; I = x-y^2; I = rightstd(I);":                          "field: Q|vars: x, y|weights: 2, 1|order: deglex|side: right|degree: 5|relations:|x - y^2",
		"(elimorder)(noncommify)(setweights 1 2) vars r,q; r*q - q*r;":                                                               "field: Q|vars: r >> q|weights: 1, 2|order: deglex|degree: none|relations:|r*q - q*r",
		"(setringtype noncommutative)(setmodulus2)(setmaxdeg 3)(simple) vars x,X; X*x; (clearideal)(setmaxdeg 9)(simple) vars y; y;": "field: 2|vars: X, x|order: deglex|degree: 3|relations:|X*x",
		"(noncommify)(algforminput) vars x; x^2; (setmodulus 5)(QUIT)(setmodulus 7)":                                                 "field: 5|vars: x|order: deglex|degree: none|relations:|x^2",
		"_RWS := rec(generatorOrder := [a,b], inverses := [], equations := [[a*\\\nb\\\n^2, b]]);":                                   "field: Q|vars: b, a|order: deglex|degree: none|relations:|a*b^2 - b",
		"u,v\nw 1 2\n0\nv - u*u":                                                         "field: Q|vars: v, u|weights: 2, 1|order: deglex|degree: none|relations:|v - u^2",
		"vars: u[1], u[1,2]\nrelations:\n[u[1], u[1,2]^2]":                               "field: Q|vars: u[1], u[1,2]|order: deglex|degree: none|relations:|u[1]*u[1,2]^2 - u[1,2]^2*u[1]",
		"params: i\nminpoly: cyclotomic(4)\nvars: x\nrelations:\nx/i":                    "field: Q|params: i|minpoly: i^2 + 1|vars: x|order: deglex|degree: none|relations:|-i*x",
		"vertices: 1 2\narrows: a:1->2\nmodule: v\nrelations:\nv*e_1*a - v*e_2":          "field: Q|vertices: 1, 2|arrows: a: 1 -> 2|order: deglex|module: v|side: right|degree: none|relations:|v*a - v*e_2",
		"a,b,\nt\n5\nt*t-a,\nb\n":                                                        "field: 5|vars: t >> b, a|order: deglex|degree: none|relations:|t^2 - a|b",
		"(noncommify)(setmodulus 3)\n(setweights 1 2)\n(algforminput)\nvars x,y; y-x^2;": "field: 3|vars: y, x|weights: 2, 1|order: deglex|degree: none|relations:|y - x^2",
		`_RWS := rec(ordering := "wtlex", weight := [1,2,3], generatorOrder := [m,a,A], inverses := [,A,a], equations := [[m*a^-1, IdWord]]);`: "field: Q|vars: A, a, m|weights: 3, 2, 1|inverses: a = A|order: deglex|degree: none|relations:|m*A - 1",
		"vars: a >> b\nweights: 2, 1\ninverses: all\nrelations:\n(a*b)^-1 = 0":                                                                 "field: Q|vars: a^-1, a >> b^-1, b|weights: 2, 2, 1, 1|order: deglex|degree: none|relations:|b^-1*a^-1 = 0",
	} {
		require.Equal(t, want, native(t, text))
		require.Equal(t, want, native(t, strings.ReplaceAll(want, "|", "\n")))
	}
}

func TestRefusalsHaveTheirPlace(t *testing.T) {
	const singular = "ring r = 0,(x,y),Dp;\ndef R = makeLetterplaceRing(3); setring R;\n"
	for text, want := range map[string]string{
		"vars: alpha\nrelations:\n1 + alpah":                                                     "f:3:5: unknown name alpah; did you mean alpha?",
		"vars: a, b, ab\nrelations:\naba":                                                        "f:3:1: aba is ambiguous",
		"vars: x\ndegre: 5\nrelations:":                                                          "f:2:1: unknown key degre; did you mean degree?",
		"vars: x\nrelations:\nx - 0,5":                                                           "f:3:6: this comma could be a decimal one",
		"vars: x\nrelations:\nx^2\n+ x":                                                          "f:4:1: it is unclear",
		"vars: x\nrelations:\nx*(x\nx":                                                           "f:3:3: this bracket is never closed",
		"vars: x\nshifts: 2\nrelations:":                                                         "f:2:9: the key shifts does not apply",
		"vars: x\nfield: 7\nrelations:\nx/14":                                                    "f:4:3: division by zero modulo 7",
		"ring: skew\nvars: x\nsigma: power 1\nrelations:":                                        "f:3:8: x -> x^1 is not compatible",
		"format: 2\nnews: 1":                                                                     "f:1:9: this file has format 2",
		"vars: x\nstatus: complete\nsize: 2\nbasis:\nx\n":                                        "f:3:7: size says 2",
		"vars: x\nstatus: complete\nsize: 1\nbasis:\nx^2 - 1":                                    "f:5:8: the last line has no line end",
		"x,y\n0\nx*y\ny*x\n":                                                                     "f:3:4: expected a comma",
		"ring r = 0,(x,y),ls; ring R = freeAlgebra(r,3);":                                        "f:1:18: the Singular order ls is not supported",
		singular + "ideal I = x(2)*y(1);":                                                        "f:3:11: the places of a word",
		singular + "qring Q = twostd(I);":                                                        `f:3:1: the Singular statement "qring"`,
		"vars: x\nmodule: v\nrelations:\nx*v\nv*x":                                               "f:5:2: left and right are mixed",
		"vars: x\nmodule: v, w\nrelations:\nv*x*w":                                               "a term has two generators",
		"vertices: 1\narrows: a: 1 -> 2\nrelations:":                                             "f:2:17: there is no vertex 2",
		"params: q\nminpoly: q^4 + 4\nvars: x\nrelations:":                                       "f:2:10: the minimal polynomial is reducible",
		"<FREEALGEBRA><vars>x</vars><basis><ncpoly>x<sup>2</sup></ncpoly></basis></FREEALGEBRA>": "f:1:44: the element <sup>",
		`{"vars": ["x"], "relations": ["x"], "relations": []}`:                                   "f:1:37: the key relations is given twice",
		`{"vars": ["x", null], "relations": []}`:                                                 "expected a string, a number or a list",
		`_RWS := rec(ordering := "wtlex", ordering := "shortlex");`:                              "f:1:34: the field ordering is given twice",
		"_RWS := rec(generatorOrder := [a], inverses := [], equations := [[a^1\\\n2, a]]);":      `f:1:70: unexpected`,
		`(noncommify)(simple "in" "out")`:                                                        "f:1:1: there is no input",
		"(deglexify)\nvars x; x;":                                                                `f:1:1: the Bergman statement "deglexify"`,
		`_RWS := rec(ordering := "lexical");`:                                                    `f:1:25: the ordering lexical`,
		"<FREEALGEBRA><vars>x</vars><basedomain>2</basedomain></FREEALGEBRA>":                    "f:1:28: the element <basedomain>",
	} {
		_, err := load(text)
		require.ErrorContains(t, err, want)
	}
}

const awkward = "vars: quit, α^-1, α, v1\ndegree: 4\nrelations:\nquit*α - 2/3*v1^2\n"

func TestNamesNeverBecomeCode(t *testing.T) {
	loaded := must.Get(load(awkward))
	for to, want := range map[string]string{
		"singular": "(v2,v3,v4,v1), Dp;", "macaulay2": "QQ<|v2, v3, v4, v1|>", "magma": "lpgbRing<v2, v3, v4, v1>",
		"gap": "[[[4,2], [1,1]], [1, -2/3]*lpgbOne]", "ms": "v1,v4,v3,v2\n0\nv3*v4 - 1,\nv4*v3 - 1,\nv2*v4 - 2/3*v1*v1\n",
		"latex": `\item $\mathit{quit}\,{\alpha} - \tfrac{2}{3}\,{v}_{1}^{2}$`,
	} {
		require.Contains(t, written(loaded, to), want)
	}
	require.Contains(t, written(must.Get(load("vars: x1, x_1, alpha, α, Gamma2\nrelations:\nx1*x_1*alpha*α*Gamma2")), "latex"),
		`\mathit{x1}\,{x}_{1}\,\mathit{alpha}\,{\alpha}\,{{\Gamma}}_{2}`)
	require.Contains(t, written(must.Get(load("vars: t >> x, y\nrelations:")), "ms"), "y,x,\nt\n0\n")
	require.Contains(t, written(must.Get(load("vars: x\nrelations:\nx/2^63")), "ms"), "64 bits")
	require.Contains(t, written(must.Get(load("field: 2147483647\nparams: q\nvars: x\nrelations:")), "singular"), "above 2^29")
	require.Contains(t, written(must.Get(load("vars: x >> y\nrelations:")), "magma"), "blocks cannot be written")
	require.Contains(t, native(t, written(loaded, "singular")), "v2*v4 - 2/3*v1^2")
}

// The real programs run the scripts, where they are installed.
func TestScriptsGiveTheSameBasis(t *testing.T) {
	braid := string(must.Get(os.ReadFile("../../testdata/formats/braid.xml")))
	for to, c := range map[string]struct{ command, problems []string }{
		"singular": {[]string{"Singular", "-q", "--no-rc"}, []string{
			"params: q\nminpoly: cyclotomic(3)\nvars: x, y\ndegree: 6\nrelations:\nx^2 - q*x*y + y^2/(2*q + 1)",
			braid, awkward, "vars: C, c\nparams: q_1\norder: degrightlex\ndegree: 5\nrelations:\nC^2 - q_1*c*C - c^2/q_1",
		}},
		"macaulay2": {[]string{"M2", "--script"}, []string{braid, "field: 101\nvars: x_1, E\ndegree: 6\nrelations:\nx_1^2 - 3*x_1*E + E^2/2"}},
	} {
		t.Run(to, func(t *testing.T) {
			if _, err := exec.LookPath(c.command[0]); err != nil {
				t.Skip(c.command[0], "is not installed")
			}
			for _, text := range c.problems {
				loaded, script := must.Get(load(text)), filepath.Join(t.TempDir(), "script")
				require.NoError(t, os.WriteFile(script, []byte(written(loaded, to)), 0o600))
				out, err := exec.CommandContext(t.Context(), c.command[0], append(c.command[1:], script)...).Output()
				require.NoError(t, err, string(out))
				text := strings.TrimPrefix(string(out), "Using numthreads = 0") // a remark of Macaulay2's
				printed := strings.FieldsFunc(text, func(r rune) bool { return r == ',' || r == '\n' })
				same, err := must.Get(loaded.Run(t.Context(), engine.Options{})).SameBasis(printed)
				require.True(t, same, "%v\n%s", err, out)
			}
		})
	}
}

// The reader passes over plain text without the decoder, and must still join it to what follows.
func TestXMLRelationsWithMarkup(t *testing.T) {
	source := "<FREEALGEBRA><vars>x,y</vars><basis><ncpoly>x*y &#45; y<!-- note -->*x</ncpoly>\n" +
		"<ncpoly>[x,y]*x<![CDATA[ + y^3]]></ncpoly>\n<ncpoly>x*%s</ncpoly></basis></FREEALGEBRA>"
	load := func(last string) ([]string, error) {
		p, err := files.Read(t.Context(), "a.xml", strings.NewReader(strings.Replace(source, "%s", last, 1)), "", nil)
		require.NoError(t, err)
		r, fs, _, err := files.LoadFree(p, field.Q{})
		var texts []string
		for _, f := range fs {
			texts = append(texts, r.Format(f))
		}
		return texts, err
	}
	got, err := load("x")
	require.NoError(t, err)
	require.Equal(t, []string{"x*y - y*x", "x*y*x - y*x^2 + y^3", "x^2"}, got)
	_, err = load("q")
	require.ErrorContains(t, err, "a.xml:3:11")
}
