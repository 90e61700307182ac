package problem_test

import (
	"fmt"
	"maps"
	"math/big"
	"math/rand/v2"
	"regexp"
	"slices"
	"strings"
	"testing"

	"github.com/stretchr/testify/require"

	"github.com/lpgb/lpgb/engine"
	"github.com/lpgb/lpgb/engine/internal/sample"
	"github.com/lpgb/lpgb/engine/problem"
	"github.com/lpgb/lpgb/field"
	"github.com/lpgb/lpgb/free"
	"github.com/lpgb/lpgb/internal/list"
	"github.com/lpgb/lpgb/internal/must"
)

// A shape is a graded ring or module whose words the oracle can list. Each letter is one character.
type shape struct {
	keys string
	// words returns those of a degree, in the algebra and then in what is counted.
	algebra, counted func(degree int) []string
	// left and right say on which sides a relation between counted words is multiplied.
	left, right bool
}

// paths lists the words in some letters that a pattern does not match. Only the letter w has the weight 2.
func paths(letters, forbidden string) func(int) []string {
	pattern := regexp.MustCompile(forbidden)
	var of func(degree int) []string
	of = func(degree int) (words []string) {
		if degree == 0 {
			return []string{""}
		}
		for _, x := range letters {
			if rest := degree - 1 - strings.Count(string(x), "w"); rest >= 0 {
				words = append(words, list.Map(of(rest), func(w string) string { return w + string(x) })...)
			}
		}
		return slices.DeleteFunc(words, pattern.MatchString)
	}
	return of
}

func shapes() []shape {
	const none = "!"
	two, weighted := paths("xy", none), paths("xw", none)
	framed := func(frames ...string) func(int) []string {
		return func(degree int) []string {
			return slices.Concat(list.Map(frames, func(frame string) []string {
				return list.Map(two(degree), func(w string) string { return strings.Replace(frame, "_", w, 1) })
			})...)
		}
	}
	return []shape{
		{"vars: x, y", two, two, true, true},
		{"vars: x, y\norder: degrightlex", two, two, true, true},
		{"vars: x >> y", two, two, true, true},
		{"vars: x, w\nweights: 1, 2", weighted, weighted, true, true},
		{"vars: x, y\nside: left", nil, two, true, false},
		{"vars: x, y\nside: right", nil, two, false, true},
		{"vars: x, y\nmodule: u, v\nside: left", two, framed("_u", "_v"), true, false},
		{"vars: x, y\nmodule: v\nside: right", two, framed("v_"), false, true},
	}
}

// A combination has the coefficient of each word.
type combination map[string]int64

func (c combination) String() string {
	terms := []string{"0"}
	for w, n := range c {
		terms = append(terms, strings.TrimSuffix(fmt.Sprintf("(%d)*%s", n, strings.Join(strings.Split(w, ""), "*")), "*"))
	}
	slices.Sort(terms)
	return strings.Join(terms, " + ")
}

// A relation is one of the algebra under a module, or else is between counted words.
type relation struct {
	combination
	degree    int
	ofAlgebra bool
}

func drawRelations(random *rand.Rand, s shape) (relations []relation) {
	for range 1 + random.IntN(3) {
		r := relation{combination{}, 1 + random.IntN(3), s.algebra != nil && (!s.left || !s.right) && random.IntN(2) == 0}
		words, content := s.counted(r.degree), []int64{1, 1, 2, 3, 4}[random.IntN(5)]
		if r.ofAlgebra {
			words = s.algebra(r.degree)
		}
		for range 1 + random.IntN(3) {
			r.combination[words[random.IntN(len(words))]] = content * (random.Int64N(9) - 4)
		}
		relations = append(relations, r)
	}
	return relations
}

// smithOfDegree writes out every multiple of the relations in a degree, and returns the rank and the torsion of the quotient.
func smithOfDegree(s shape, relations []relation, degree int) (rank int, torsion []*big.Int) {
	words := s.counted(degree)
	var matrix [][]*big.Int
	for _, r := range relations {
		// Each multiple has a word with the first word of the relation in it.
		first := slices.Min(slices.Collect(maps.Keys(r.combination)))
		for _, w := range words {
			for at := range len(w) + 1 {
				before, after := w[:at], strings.TrimPrefix(w[at:], first)
				if !strings.HasPrefix(w[at:], first) || !r.ofAlgebra && (!s.left && before != "" || !s.right && after != "") {
					continue
				}
				row := slices.Repeat([]*big.Int{new(big.Int)}, len(words))
				for inner, n := range r.combination {
					if i := slices.Index(words, before+inner+after); i >= 0 {
						row[i] = big.NewInt(n)
					}
				}
				matrix = append(matrix, row)
			}
		}
	}
	factors := sample.Smith(matrix)
	return len(words) - len(factors), slices.DeleteFunc(factors, func(n *big.Int) bool { return n.BitLen() == 1 })
}

func orders(t engine.Torsion) (all []*big.Int) {
	for _, factor := range t {
		all = append(all, slices.Repeat([]*big.Int{factor.Order}, int(factor.Number.Int64()))...)
	}
	return all
}

// dimensionModulo is that of a finitely generated abelian group, tensored with a prime field.
func dimensionModulo(p int64, rank *big.Int, t engine.Torsion) string {
	dividing := slices.DeleteFunc(orders(t), func(n *big.Int) bool { return new(big.Int).Rem(n, big.NewInt(p)).Sign() != 0 })
	return fmt.Sprint(rank.Int64() + int64(len(dividing)))
}

// checkSaved requires that a result verifies against its problem, and carries on from half its degree to the same basis.
func checkSaved(t *testing.T, text string, degree int) *problem.Result {
	t.Helper()
	p := read(t, text)
	result := run(t, p, engine.Options{})
	require.Equal(t, engine.Proved, result.Certainty())
	verified := must.Get(read(t, written(result.Write)).Verify(t.Context(), p))
	require.Equal(t, "yes", verified.Get("verified"), "%s\n%v %v", text, verified.Fault, verified.Notes)
	half := read(t, written(run(t, must.Get(p.WithBound(engine.UpTo(degree/2))), engine.Options{Threads: 1}).Write))
	require.Equal(t, basis(result), basis(run(t, must.Get(half.WithBound(p.Bound())), engine.Options{})), text)
	return result
}

func TestEachDegreeHasTheSmithFormOfAllMultiples(t *testing.T) {
	t.Parallel()
	const degree = 5
	random := rand.New(rand.NewPCG(38, 1))
	for trial := range sample.Trials(120) {
		s := shapes()[trial%len(shapes())]
		relations := drawRelations(random, s)
		body := fmt.Sprintf("%s\ndegree: %d\nrelations:\n%s\n", s.keys, degree, strings.Join(list.Map(relations, relation.String), "\n"))
		h := must.Get(checkSaved(t, "field: Z\n"+body, degree).Problem().Hilbert(t.Context(), engine.Options{}))
		for d := range degree + 1 {
			rank, torsion := smithOfDegree(s, relations, d)
			require.Equal(t, fmt.Sprint(rank, torsion), fmt.Sprint(h.Coefficients[d], orders(h.TorsionByDegree[d])), "degree %d of\n%s", d, body)
		}
		for _, p := range []int64{2, 3, 5} {
			want := list.Map(list.UpTo(degree+1), func(d int) string { return dimensionModulo(p, h.Coefficients[d], h.TorsionByDegree[d]) })
			require.Equal(t, strings.Join(want, ", "), ask(t, read(t, fmt.Sprintf("field: %d\n%s", p, body)).Hilbert, "coefficients"), body)
		}
	}
}

// Each of these rings is spanned by a few words, and the relations that are drawn are not homogeneous.
func TestAFiniteRingHasItsDimensionsModuloPrimes(t *testing.T) {
	t.Parallel()
	rings := []struct {
		text  string
		words []string
	}{
		{"vars: x, y\nrelations:\nx^3 = 1, y^2 = 1, (x*y)^2 = 1", []string{"1", "x", "y", "x*y", "y*x", "x^2"}},
		{"vars: x >> y\nrelations:\nx^2 = 2*x, y^3 = y, y*x = -x*y", []string{"1", "x", "y", "y^2", "x*y^2"}},
		{"vars: x, y\nmodule: u, v\nrelations:\nx^2 = 0, y^2 = 3, x*y = y*x", []string{"u", "v", "x*u", "y*v", "x*y*u"}},
		{"vertices: 1, 2\narrows: a: 1 -> 2, b: 2 -> 1, c: 1 -> 1\nrelations:\nc^2 = a*b, b*c = 0, c^3 = 0", []string{"e_1", "e_2", "a", "c", "c^2", "c*a", "b*a"}},
		{"vertices: 1, 2\narrows: a: 1 -> 2, b: 2 -> 1\nmodule: v\nside: right\nrelations:\na*b*a = 0", []string{"v*e_1", "v*e_2", "v*a", "v*b", "v*a*b", "v*b*a"}},
	}
	random := rand.New(rand.NewPCG(38, 2))
	for trial := range sample.Trials(100) {
		ring, modulus := rings[trial%len(rings)], []int64{0, 0, 12}[random.IntN(3)]
		draw := func() string {
			return fmt.Sprintf("%d*(%d*%s + %d*%s)", []int{1, 2, 4, 6}[random.IntN(4)],
				1+random.IntN(6), ring.words[random.IntN(len(ring.words))], random.IntN(7), ring.words[random.IntN(len(ring.words))])
		}
		first, second := draw(), draw()
		body := fmt.Sprintf("%s\n%s = 0\n%s = 0\n", ring.text, first, second)
		text := fmt.Sprintf("field: Z/%d\n%s", modulus, body)
		result := checkSaved(t, text, 4)
		a := must.Get(read(t, text).Dimension(t.Context(), engine.Options{}))
		require.Equal(t, engine.Yes, a.FinitelyGenerated, text)
		for _, p := range []int64{2, 3, 5, 7} {
			modular := read(t, fmt.Sprintf("field: %d\n%s%d\n", p, body, modulus))
			require.Equal(t, dimensionModulo(p, a.Dimension, a.Torsion), ask(t, modular.Dimension, "dimension"), "modulo %d\n%s", p, text)
		}
		// A normal form depends only on the coset.
		f := draw()
		forms := must.Get(result.Problem().Reduce(t.Context(), []string{f, fmt.Sprintf("%s + 5*%s - 3*%s", f, first, second)}, engine.Options{})).Lines
		require.Equal(t, forms[0], forms[1], text)
		if !strings.Contains(text, "vertices") {
			certificate := written(must.Get(read(t, text).CertifyBasis(t.Context(), result)).Write)
			require.Equal(t, engine.Yes, must.Get(read(t, certificate).Verify(t.Context(), read(t, text))).Verdict, certificate)
		}
	}
}

func TestABasisIsCompleteOnlyIfAllWordsBetweenAreSettled(t *testing.T) {
	for relations, want := range map[string]string{
		"vars: x, y\nrelations: 2*x, 3*y":                                              "complete 4",
		"vars: x, y, z\nrelations: 2*x, 3*y":                                           "truncated 12", // x*z^n*y and y*z^n*x
		"vars: x, y, z\nrelations: 2*x, 4*y":                                           "complete 2",
		"vars: x, y, z\nrelations: 2*x + 2*z, 4*y":                                     "complete 2",
		"vars: x, y, z\nrelations: 2*x + z, 4*y":                                       "truncated",
		"vars: x, y, z\nrelations: 2*x, 3*y, z^20":                                     "truncated",
		"vars: x, y, z\nrelations: 2*x, 3*y, x*z, z*x":                                 "complete 6",
		"vars: x\nrelations: 2*x = 1":                                                  "complete 1",
		"vars: x, y\nrelations: 2*x = 1":                                               "complete 2",
		"vertices: 1, 2\narrows: x: 1 -> 1, y: 2 -> 2, z: 2 -> 2\nrelations: 2*x, 3*y": "complete 2",
	} {
		text := "field: Z\ndegree: 6\n" + relations + "\n"
		result := checkSaved(t, text, 6)
		require.Contains(t, fmt.Sprint(result.Status(), " ", result.Len()), want, text)
		if result.Status() == engine.Truncated {
			claim := strings.NewReplacer("status: truncated", "status: complete", "degree: 6", "degree: none").Replace(written(result.Write))
			require.Equal(t, engine.No, must.Get(read(t, claim).Verify(t.Context(), nil)).Verdict, text)
		}
	}
}

// The reduced strong basis is unique, so any change to it is a fault.
func TestVerifyRefusesNearMissesOverIntegers(t *testing.T) {
	p := read(t, "field: Z\nvars: x, y\ndegree: 5\nrelations:\n4*x^2 + 6*y*x, x*y*y - y*y*x\n")
	result := run(t, p, engine.Options{})
	saved := written(result.Write)
	for _, f := range basis(result) {
		for _, changed := range []string{"2*(" + f + ")", "-(" + f + ")", f + " + y^2*y^" + fmt.Sprint(strings.Count(f, "*"))} {
			wrong := read(t, strings.Replace(saved, "\n"+f+"\n", "\n"+changed+"\n", 1))
			require.Equal(t, engine.No, must.Get(wrong.Verify(t.Context(), p)).Verdict, changed)
		}
		dropped := strings.NewReplacer("\n"+f+"\n", "\n", fmt.Sprint("size: ", result.Len()), fmt.Sprint("size: ", result.Len()-1)).Replace(saved)
		require.Equal(t, engine.No, must.Get(read(t, dropped).Verify(t.Context(), p)).Verdict, f)
	}
	// Over Q these two ideals are the same.
	half := written(run(t, read(t, "field: Z\nvars: x\nrelations:\nx\n"), engine.Options{}).Write)
	require.Equal(t, engine.No, must.Get(read(t, half).Verify(t.Context(), read(t, "field: Z\nvars: x\nrelations:\n2*x\n"))).Verdict)
}

func TestKnownRingsOverIntegers(t *testing.T) {
	for text, want := range map[string]string{
		"Z\nvars: x\nrelations: 2*x = 1":                                "1 no ",
		"Z\nvars: x, y\nrelations: 2*x*y = 3*y*x":                       "infinite no ",
		"Z\nvars: x, y\nrelations: 2*x^2 = 2*y^2, x^3, y":               "2 yes 2:1",
		"Z/4\nvars: x, y\nrelations: [x, y]":                            "0 no ",
		"Z/4\ngroup: a, b\nrelations: a^2, b^3, (a*b)^5":                "0 yes 4:60",
		"Z/6\ngroup: a, b\nrelations: a^2, b^3, (a*b)^7, [a, b]^8":      "0 yes 6:10752",
		"Z/1\nvars: x\nrelations:":                                      "0 yes ",
		"Z/7\nvars: x\nrelations: x^3":                                  "3  ", // that is the field
		"Z\ngroup: a, b\nrelations: a^2, b^3, (a*b)^7":                  "infinite no ",
		"Z\ngroup: a, b\nrelations: a^2, b^3, (a*b)^7, [a, b]^8":        "10752 yes ",
		"Z\nvars: a\nrelations: a^6 = 1, a = -1, a^3 = 1":               "0 yes 2:1",
		"Z\nvertices: 1, 2\narrows: a: 1 -> 2\nrelations: 4*e_1, 6*e_2": "0 yes 2:2, 12:1",
	} {
		a := must.Get(read(t, "field: "+text+"\n").Dimension(t.Context(), engine.Options{}))
		require.Equal(t, want, fmt.Sprint(a.Get("dimension"), " ", a.Get("finitely-generated"), " ", a.Get("torsion")), text)
	}
	// The methods for a monoid give the same basis as the completion over Z, which a bound leaves to itself.
	modular := read(t, "field: Z/6\ngroup: a, b\nrelations: a^2, b^3, (a*b)^7, [a, b]^4\n")
	require.Equal(t, basis(run(t, must.Get(modular.WithBound(engine.UpTo(100))), engine.Options{})), basis(run(t, modular, engine.Options{})))
	// This group has no finite basis, so its series comes from an automatic structure.
	triangle := must.Get(read(t, "field: Z\ngroup: a, b\nrelations: a^2, b^3, (a*b)^7\n").Hilbert(t.Context(), engine.Options{}))
	require.NotNil(t, triangle.Series)
}

func TestWhatIsNotOfferedOverIntegersIsRefusedByName(t *testing.T) {
	for text, want := range map[string]string{
		"vars: x\nrelations:\nx/2":                   "4:2: this division is not exact",
		"vars: x\nrelations:\n1/2*2*x":               "not exact",
		"vars: x\ninverses: x\nrelations:\n(2*x)^-1": "not exact",
		"params: q\nvars: x\nrelations:":             "parameters are not offered over Z",
		"local: yes\nvars: x\nrelations:":            "completed algebra is not offered over Z",
		"ring: difference\nvars: x\nrelations:":      "ring: difference is not offered over Z",
	} {
		_, err := problem.Read(t.Context(), "f", strings.NewReader("field: Z\n"+text+"\n"), problem.Settings{})
		require.ErrorContains(t, err, want, text)
	}
	p := read(t, "field: Z\nvars: x, y\nrelations:\n(4*x + 8*x^2)/2, x^2, y^2 = 1, [x, y]\n")
	ctx, opts := t.Context(), engine.Options{}
	for name, question := range map[string]func() (*problem.Answer, error){
		"centre":     func() (*problem.Answer, error) { return p.Centre(ctx, opts) },
		"radical":    func() (*problem.Answer, error) { return p.Radical(ctx, opts) },
		"matrices":   func() (*problem.Answer, error) { return p.Matrices(ctx, opts) },
		"betti":      func() (*problem.Answer, error) { return p.Betti(ctx, 2, opts) },
		"hochschild": func() (*problem.Answer, error) { return p.Hochschild(ctx, 2, opts) },
		"syzygies":   func() (*problem.Answer, error) { return p.Syzygies(ctx, opts) },
		"kernel":     func() (*problem.Answer, error) { return p.Kernel(ctx, []string{"u"}, []string{"x"}, opts) },
		"grading":    func() (*problem.Answer, error) { return p.GradedHilbert(ctx, "x = t", opts) },
	} {
		_, err := question()
		require.ErrorContains(t, err, name+" is not offered over Z")
	}
	// The product is 0 in the quotient, but its half is not.
	require.Equal(t, []string{"y*x + x"}, must.Get(p.Reduce(ctx, []string{"(x + x*y)*(2*y + 4)/2"}, opts)).Lines)
}

func TestTheLibraryTakesIntegers(t *testing.T) {
	ring := must.Get(free.NewRing(field.Z{Modulus: 12}, "i", "j"))
	relations := must.Get(ring.ParseAll("i^2 = -1", "j^2 = -1", "i*j = -j*i"))
	size := must.Get(engine.Dimension(t.Context(), must.Get(engine.Ideal(ring, relations, engine.Options{})), engine.Options{}))
	require.Equal(t, "[{12 4}]", fmt.Sprint(size.Torsion))
	saved := run(t, must.Get(problem.FromRing(t.Context(), ring, relations, problem.Settings{})), engine.Options{})
	require.Contains(t, written(saved.Write), "field: Z/12\n")
	typed, ok := problem.Typed[free.Word, field.Rat](saved)
	require.True(t, ok)
	require.Equal(t, "11", must.Get(typed.Pow(t.Context(), ring.Gens()[0], 6)).String())
	_, err := field.NewFunctions(field.Z{}, "q")
	require.Error(t, err)
}

func TestADecimalIsAFractionOverIntegers(t *testing.T) {
	_, err := problem.Read(t.Context(), "f", strings.NewReader("field: Z\nvars: x\nrelations:\nx - 0.5\n"), problem.Settings{})
	require.ErrorContains(t, err, ":4:5: this division is not exact")
	require.Equal(t, []string{"x - 2"}, basis(run(t, read(t, "field: Z\nvars: x\nrelations:\nx - 2.0\n"), engine.Options{})))
}

// A Hecke algebra is free over Z at each value of its parameter.
func TestAParameterTakesAnyInteger(t *testing.T) {
	p := read(t, "field: Z\nparams: q\nset: q = 3\nvars: a, b\nrelations:\n(a - q)*(a + 1), (b - q)*(b + 1), a*b*a = b*a*b\n")
	require.Equal(t, "6", must.Get(p.Dimension(t.Context(), engine.Options{})).Get("dimension"))
}

func TestAGroupModuloNIsSavedWhole(t *testing.T) {
	p := read(t, "field: Z/4\ngroup: a\nrelations:\na^3\n")
	saved := read(t, written(run(t, p, engine.Options{}).Write))
	require.Empty(t, saved.Info().Notes)
	require.Equal(t, "yes", must.Get(saved.Verify(t.Context(), p)).Get("verified"))
	converted := read(t, written(saved.Document().Write))
	require.Equal(t, "4:3", must.Get(converted.Dimension(t.Context(), engine.Options{})).Get("torsion"))
}
