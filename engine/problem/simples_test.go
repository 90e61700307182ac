package problem_test

import (
	"context"
	"fmt"
	"math/rand/v2"
	"regexp"
	"slices"
	"strings"
	"testing"

	"github.com/stretchr/testify/require"

	"github.com/lpgb/lpgb/engine"
	"github.com/lpgb/lpgb/engine/problem"
	"github.com/lpgb/lpgb/internal/list"
	"github.com/lpgb/lpgb/internal/must"
	"github.com/lpgb/lpgb/internal/par"
)

const (
	gf4        = "field: 2\nparams: z\nminpoly: z^2 + z + 1\n"
	symmetric3 = "vars: x, y\nrelations:\nx^2 = 1\ny^3 = 1\n(x*y)^2 = 1\n"
	symmetric4 = "vars: x, y\nrelations:\nx^2 = 1\ny^3 = 1\n(x*y)^4 = 1\n"
	twisted    = "vars: x, y\nrelations:\ny^2 + 1\nx*y + y*x\nx^2\n" // two conjugate modules that extend each other
	zeroHecke  = "vars: x, y\nrelations:\nx^2 = x\ny^2 = y\n(x*y)^3 = (y*x)^3\n"
)

var regexpArrows = regexp.MustCompile(`(a\d+): (\d+) -> (\d+)`)

func simplesOf(t *testing.T, text string, opts engine.Options) *problem.Answer {
	t.Helper()
	a, err := read(t, text).Simples(t.Context(), opts)
	require.NoError(t, err, text)
	return a
}

// randomSubalgebra presents what two random elements generate in one of a few algebras.
func randomSubalgebra(t *testing.T, random *rand.Rand, keys string) string {
	whole := oneOf(random, symmetric3, symmetric4, twisted, zeroHecke,
		"vars: x, y\nrelations:\nx^2 = 1\ny^3 = 1\n(x*y)^3 = 1\n",
		"vars: x, y\nrelations:\nx^2\ny^7 = 1\nx*y = y^2*x\n",
		"vars: x, y\nrelations:\nx^3\ny^3 = y + 1\nx*y = y*x\n",
		"vars: x, y\nrelations:\nx^3\ny^3\n(x*y + y*x - 1)^2\n[x, x*y + y*x]\n[y, x*y + y*x]\nx^2\ny^2\n",
	)
	element := func(first string) string {
		for range random.IntN(3) {
			first += oneOf(random, " + ", " - ") + oneOf(random, "1", "x", "y", "x*y", "y*x", "y^2", "x*y*x", "y*x*y")
		}
		return first
	}
	elements := []string{element(oneOf(random, "x", "x*y")), element(oneOf(random, "y", "y*x"))}
	basis := must.Get(read(t, keys+whole).Kernel(t.Context(), []string{"u", "v"}, elements, engine.Options{})).Presentation
	return keys + "vars: u, v\nrelations:\n" + strings.Join(basisOf(basis), "\n") + "\n"
}

// randomQuiver has no paths of length 4. Some of its relations have short terms, and so are not admissible.
func randomQuiver(random *rand.Rand, keys string) string {
	vertices, arrows := 1+random.IntN(3), 2+random.IntN(2)
	ends := list.Map(list.UpTo(arrows), func(int) [2]int { return [2]int{random.IntN(vertices), random.IntN(vertices)} })
	text := keys + "vertices: " + "0, 1, 2"[:3*vertices-2] + "\narrows: " +
		strings.Join(list.Map(list.UpTo(arrows), func(x int) string { return fmt.Sprintf("%c: %d -> %d", 'a'+x, ends[x][0], ends[x][1]) }), ", ") + "\nrelations:\n"
	var walk func(word string, from, to, length int)
	earlier := map[[2]int][]string{}
	walk = func(word string, from, to, length int) {
		parallel := earlier[[2]int{from, to}]
		if length > 1 && len(parallel) > 0 && random.IntN(12) == 0 {
			text += word + " = " + oneOf(random, parallel...) + "\n"
		} else if earlier[[2]int{from, to}] = append(parallel, word); length == 4 {
			text += word + "\n"
		}
		for x := 0; x < arrows && length < 4; x++ {
			if ends[x][0] == to {
				walk(fmt.Sprintf("%s*%c", word, 'a'+x), from, ends[x][1], length+1)
			}
		}
	}
	for v := range vertices {
		walk(fmt.Sprint("e_", v), v, v, 0)
	}
	return text
}

// weighted returns Σ d_i·m_ij·d_j.
func weighted(d []int, m [][]int) (sum int) {
	for i, row := range m {
		for j, n := range row {
			sum += d[i] * n * d[j]
		}
	}
	return sum
}

// The dimension, the radical, the paths and the resolutions are found by code that the MeatAxe does not use.
func TestSimpleModulesAgreeWithTheOtherInvariants(t *testing.T) {
	random, none, extended, linked := rand.New(rand.NewPCG(1, 2)), engine.Options{}, 0, 0
	for i := range 80 {
		keys := oneOf(random, "field: 2\n", "field: 2\n", "field: 3\n", "field: 7\n", gf4, "field: 1000003\n", "")
		text := randomQuiver(random, keys)
		if i%4 > 0 {
			text = randomSubalgebra(t, random, keys)
		}
		p, a := read(t, text), simplesOf(t, text, none)
		layers := append(must.Get(p.Radical(t.Context(), none)).Layers, 0, 0)
		require.True(t, slices.IsSorted(a.Simples), text)
		require.Equal(t, ask(t, p.Dimension, "dimension"), fmt.Sprint(weighted(a.Simples, a.Cartan)), text)
		require.Equal(t, layers[0], list.Sum(list.Map(a.Simples, func(d int) int { return d * d })), text)
		require.Equal(t, layers[1], weighted(a.Simples, a.Ext), text)

		// The regular module, on either side, has each factor as often as the Cartan matrix says.
		for side, turned := range map[string]bool{"right": false, "left": true} {
			want := map[int]int{}
			for i, row := range a.Cartan {
				for j, n := range row {
					top, factor := a.Simples[i], a.Simples[j]
					if turned {
						top, factor = factor, top
					}
					want[factor] += top * n
				}
			}
			module := strings.Replace(text, "relations:\n", "module: m\nside: "+side+"\nrelations:\n", 1)
			require.Equal(t, want, simplesOf(t, module, none).Factors, module)
		}
		if keys == "" || len(a.Simples) == 0 {
			continue
		}
		file := written(must.Get(p.Basic(t.Context(), none)).Document().Write)
		checkBasic(t, a, file)
		if strings.Contains(file, "minpoly") && !strings.Contains(keys, "minpoly") {
			extended++
		}
		if len(a.Blocks) < len(a.Simples) {
			linked++
		}
	}
	require.Greater(t, extended, 5)
	require.Greater(t, linked, 10)
}

func checkBasic(t *testing.T, a *problem.Answer, file string) {
	t.Helper()
	paths, head := must.Get(read(t, file).Cartan(t.Context(), engine.Options{})), strings.Index(file, "relations:")
	arrows := regexpArrows.FindAllStringSubmatch(file[:head], -1)
	for i := range a.Simples {
		require.Equal(t, a.Cartan[i], numbers(paths.Get(fmt.Sprint("cartan-", i+1))), file)
		simple := fmt.Sprintf("%smodule: m\nside: right\n%sm = m*e_%d\n", file[:head], file[head:], i+1)
		ext := make([]int, len(a.Simples))
		for _, arrow := range arrows {
			if numbers(arrow[2])[0] == i+1 {
				simple += "m*" + arrow[1] + "\n"
				ext[numbers(arrow[3])[0]-1]++
			}
		}
		require.Equal(t, a.Ext[i], ext, file)
		betti, first := must.Get(read(t, simple).Betti(t.Context(), 1, engine.Options{})).Betti, 0
		if len(betti.Ranks) > 1 {
			first = betti.Ranks[1]
		} else if len(betti.Numbers) > 1 {
			first = betti.Numbers[1][1]
		}
		require.Equal(t, list.Sum(a.Ext[i]), first, simple)
	}
}

// The answers are those of the literature on Hecke algebras and small groups, or plain from the relations.
func TestSimpleModulesOverEachKindOfField(t *testing.T) {
	const (
		hecke     = "vars: s, t\nrelations:\n(s - q)*(s + 1)\n(t - q)*(t + 1)\ns*t*s = t*s*t\n"
		generic   = "[1 1 2] [[1 0 0] [0 1 0] [0 0 1]] [[0 0 0] [0 0 0] [0 0 0]]"
		cubeRoot  = "[1 1] [[2 1] [1 2]] [[0 1] [1 0]]"
		conjugate = "[1 1] [[1 1] [1 1]] [[0 1] [1 0]]"
		doubled   = "[1 1] [[2 0] [0 2]] [[1 0] [0 1]]"
	)
	for _, c := range []struct{ text, want, proof string }{
		{"params: q\n" + hecke, generic, "proved"},
		{"field: 2\nparams: q\n" + hecke, generic, "proved"},
		{"params: q\nminpoly: q^2 + q + 1\n" + hecke, cubeRoot, "proved"},
		{"params: q\nminpoly: q^2 + q + 2\n" + hecke, generic, "proved"},
		{"params: q\nminpoly: q^11 - q - 1\n" + hecke, generic, "proved"},
		{"params: q, a\nminpoly: q^2 + q + 1\n" + strings.Replace(hecke, "(s - q)", "a*(s - q)", 1), cubeRoot, "proved"},
		{"field: 2\nparams: q\nminpoly: q^2 + q + 1\n" + hecke, cubeRoot, "proved"},
		{"field: 1000000007\nparams: q\nminpoly: q^2 + q + 1\n" + hecke, cubeRoot, "proved"},
		{"field: 3\n" + symmetric3, cubeRoot, "proved"},
		{"field: 2\n" + symmetric4, "[1 2] [[4 2] [2 3]] [[1 1] [1 1]]", "proved"},
		{twisted, conjugate, "proved"},
		{"field: 2305843009213693951\n" + twisted, conjugate, "proved"},
		{"params: a\n" + strings.Replace(twisted, "+ 1", "+ a", 1), conjugate, "proved"},
		{"vars: x, y\nrelations:\nx^2 + 1\ny^2 + 1\nx*y + y*x\n", "[2] [[1]] [[0]]", "proved"},
		// The first is semisimple over its own field, and the second is split at no point of one of odd degree.
		{"field: 2\nparams: a\nvars: x\nrelations:\nx^2 + a\n", "[1] [[2]] [[1]]", "refused"},
		{"field: 1000000007\nparams: a\nvars: x\nrelations:\n((x - a)^2 + 1)^2\n", doubled, "refused"},
		{"field: 2\nparams: a\nvars: x, y\nrelations:\nx^2\ny^2\nx*y = a*y*x\n", "[1] [[4]] [[2]]", "proved"},
		{"vertices: 1, 2\narrows: a: 1 -> 2, b: 1 -> 2\nrelations:\n", "[1 1] [[1 2] [0 1]] [[0 2] [0 0]]", "proved"},
		{"vars: x\nrelations:\nx = 1\nx = 2\n", "[] [] []", "proved"},
	} {
		for seed := range uint64(3) {
			a := simplesOf(t, c.text, engine.Options{Seed: 1 + seed, Threads: 1 + int(seed)})
			require.Equal(t, c.want, fmt.Sprint(a.Simples, a.Cartan, a.Ext), c.text)
			require.True(t, c.proof != "refused" || a.Certainty == engine.Probable, c.text)
		}
		a, err := read(t, c.text).Simples(t.Context(), engine.Options{Prove: true})
		if c.proof == "refused" {
			require.ErrorContains(t, err, "cannot be proved")
			continue
		}
		require.NoError(t, err, c.text)
		require.Equal(t, c.want+" proved", fmt.Sprint(a.Simples, a.Cartan, a.Ext, a.Certainty), c.text)
	}
}

// At a = 0 the radical grows, and at b = 0 only its square shrinks.
func TestSimplesListsWhereTheAnswerChanges(t *testing.T) {
	a := simplesOf(t, "params: a, b\nvars: x, y, z\nrelations:\nx^2 = b*y\nx*y, y*x, y^2\nz^2 = a*z\n[x, z], [y, z]\n", engine.Options{})
	require.Equal(t, [][]int{{1, 0}, {0, 1}}, a.Ext)
	product := strings.Join(a.NonZero, "*")
	require.True(t, strings.Contains(product, "a") && strings.Contains(product, "b"), product)
}

func TestTheOrderOfTheSimpleModulesDoesNotDependOnThePrime(t *testing.T) {
	text := "vars: x, y, z\nrelations:\nx^2 = x\ny^2 = y\nz^2 = z\nx*y*x = y*x*y\ny*z*y = z*y*z\nx*z = z*x\n"
	first := simplesOf(t, "field: 2\n"+text, engine.Options{})
	for seed := range uint64(8) {
		a := simplesOf(t, text, engine.Options{Seed: seed + 1})
		require.Equal(t, fmt.Sprint(first.Cartan, first.Ext, first.Blocks), fmt.Sprint(a.Cartan, a.Ext, a.Blocks))
	}
}

func TestWhatSimplesAndBasicRefuse(t *testing.T) {
	const permutation = "module: m\n" + symmetric3 + "m*x = m\n"
	for _, c := range []struct {
		ask        func(*problem.Problem, context.Context, engine.Options) (*problem.Answer, error)
		text, want string
	}{
		{(*problem.Problem).Simples, "field: Z\n" + symmetric3, "simples is not offered over Z"},
		{(*problem.Problem).Basic, "field: Z\n" + symmetric3, "basic is not offered over Z"},
		{(*problem.Problem).Simples, "semigroup: a\nrelations:\na^3 = a\n", "not offered for a semigroup"},
		{(*problem.Problem).Basic, symmetric3, "finite field"},
		{(*problem.Problem).Basic, "field: 2\n" + permutation, "without a module"},
		{(*problem.Problem).Basic, "field: 2\nvars: x\nrelations:\n1\n", "no quiver"},
		{(*problem.Problem).Basic, "field: 2\nvars: x\nrelations:\nx^67 = 1\n", "limit of degree 64"},
		{(*problem.Problem).Basic, "field: 2\nvars: x\nrelations:\n", "basic needs one that is"},
		{(*problem.Problem).Simples, "vars: x, y\nrelations:\nx*y*x = y*x*y\n", "simples needs one that is"},
		{(*problem.Problem).Simples, "vars: x\nmodule: m\nside: right\nrelations:\n", "infinite"},
		{(*problem.Problem).Simples, family("coxeter E6"), "limit of 16384"},
		{(*problem.Problem).Simples, permutation, "cannot be proved"},
	} {
		_, err := c.ask(read(t, c.text), t.Context(), engine.Options{Prove: true})
		require.ErrorContains(t, err, c.want, c.text)
	}
}

// The budget stops the work at the same places on every machine.
func TestSimplesMayBeStoppedAnywhere(t *testing.T) {
	for _, text := range []string{
		"field: 2\nvars: x, y\nrelations:\nx^2 = 1\ny^3 = 1\n(x*y)^5 = 1\n", "field: 1000003\n" + twisted,
		"field: 3\nmodule: m\nside: left\n" + symmetric4, zeroHecke,
		"field: 1000000007\nparams: a\nvars: x\nrelations:\n((x - a)^2 + 1)^2\n", "vertices: 1, 2\narrows: a: 1 -> 2, b: 2 -> 1\nrelations:\n(a*b)^9\n",
	} {
		whole := simplesOf(t, text, engine.Options{})
		for work := int64(10); work < 3e6; work += work / 4 {
			ctx, release := par.WithBudget(t.Context(), work)
			a, err := whole.Result.Problem().Simples(ctx, engine.Options{})
			release()
			require.NoError(t, err, text)
			if a.Verdict != engine.Unknown {
				require.Equal(t, fmt.Sprint(whole.Cartan, whole.Ext, whole.Factors), fmt.Sprint(a.Cartan, a.Ext, a.Factors), text)
				break
			}
			require.Empty(t, a.Simples)
			require.Empty(t, a.Factors)
		}
	}
}

// The quiver has cycles of the lengths 3, 3 and 4, whose vertices all look alike to their neighbours.
func TestTheNumbersOfTheSimpleModulesDoNotDependOnTheSeed(t *testing.T) {
	p := read(t, "field: 491\nvars: x, y\nrelations:\n(x^4 + x^3 + x^2 + x + 1)*(x^6 + x^5 + x^4 + x^3 + x^2 + x + 1)\ny*x = x^2*y\ny^2\n")
	first := must.Get(p.Simples(t.Context(), engine.Options{Seed: 1})).Keys
	for seed := uint64(2); seed < 8; seed++ {
		require.Equal(t, first, must.Get(p.Simples(t.Context(), engine.Options{Seed: seed})).Keys)
	}
}
