package vector

import (
	"context"
	"fmt"
	"math/rand/v2"
	"slices"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"github.com/lpgb/lpgb/engine/internal/coef"
	"github.com/lpgb/lpgb/engine/internal/complete"
	"github.com/lpgb/lpgb/engine/internal/complete/reference"
	"github.com/lpgb/lpgb/engine/internal/complete/run"
	"github.com/lpgb/lpgb/engine/internal/sample"
	"github.com/lpgb/lpgb/field"
	"github.com/lpgb/lpgb/free"
	"github.com/lpgb/lpgb/free/quotient"
	"github.com/lpgb/lpgb/internal/list"
	"github.com/lpgb/lpgb/internal/must"
	"github.com/lpgb/lpgb/internal/par"
)

func present(k coef.Field, c free.Config, relations ...string) Presentation {
	r := must.Get(free.New(k, c))
	theory := must.Get(complete.Words(r, free.TwoSided))
	return Presentation{Ring: r, Relations: theory.Split(slices.Concat(theory.Implied, must.Get(r.ParseAll(relations...)))...)}
}

func (p Presentation) spell(fs []coef.Poly) []string {
	return list.Map(fs, func(f coef.Poly) string { return p.Ring.Format(complete.Detached(f)) })
}

func (p Presentation) normalWords(t *testing.T, basis []coef.Poly) []free.Word {
	g := must.Get(quotient.New(t.Context(), p.Ring, list.Map(basis, coef.LeadingWord), free.TwoSided))
	top, finite := g.TopDegree()
	require.True(t, finite)
	return slices.Collect(g.Words(t.Context(), top))
}

// agree checks a basis against that of the completion, and returns the dimension.
func (p Presentation) agree(t *testing.T, basis []coef.Poly) int {
	t.Helper()
	pool, about := par.Serial(), fmt.Sprint(p.Ring.Config(), p.spell(p.Relations))
	theory := must.Get(complete.Words(p.Ring, free.TwoSided))
	want := must.Get(must.Get(theory.Completer(complete.Auto, nil))(run.Quiet[free.Word](pool, run.Unbounded, nil), p.Ring.Field(), p.Relations, 1))
	words := p.normalWords(t, want.Basis)
	if len(p.Ring.Config().Module.Generators) == 0 {
		require.Equal(t, p.spell(want.Basis), p.spell(basis), about)
		return len(words)
	}
	require.Equal(t, words, p.normalWords(t, basis), about)
	require.True(t, slices.IsSortedFunc(basis, coef.ByLeadingWord(p.Ring)), about)
	require.NoError(t, theory.CheckReduced(pool, basis), about)
	for _, remainder := range must.Get(theory.Reducer(pool, want)(pool, basis)) {
		require.True(t, remainder.IsZero(), about)
	}
	_, err := reference.VerifyModule(pool, p.Ring, basis, slices.DeleteFunc(slices.Clone(p.Relations), theory.InModule))
	require.NoError(t, err, about)
	return len(words)
}

// randomConfig has three letters, and perhaps weights, blocks, a quiver and a module.
func randomConfig(random *rand.Rand, quiver bool) free.Config {
	c := free.Config{Vars: []string{"x", "y", "z"}, Order: free.Order(random.IntN(4))}
	if random.IntN(3) == 0 {
		c.Weights = []int{1 + random.IntN(3), 1 + random.IntN(3), 1 + random.IntN(2)}
	}
	if quiver {
		c.Quiver = free.Quiver{Vertices: []string{"1", "2"}, Arrows: [][2]int{{0, 1}, {1, 0}, {random.IntN(2), random.IntN(2)}}}
	} else if random.IntN(3) == 0 {
		c.Blocks = []int{1, 2}
	}
	if n := random.IntN(4); n > 0 {
		c.Module = free.Module{Generators: []string{"u", "v", "w"}[:n], Side: []free.Side{free.Left, free.Right}[random.IntN(2)]}
		c.Module.Degrees = list.Map(c.Module.Generators, func(string) int { return random.IntN(3) })
		if n > 1 && random.IntN(4) == 0 {
			c.Module.Blocks = []int{1, n - 1}
		}
	}
	return c
}

func randomWord(random *rand.Rand, length int) string {
	word := "1"
	for range length {
		word += "*" + string("xyz"[random.IntN(3)])
	}
	return word
}

// onModule returns the product of a random generator with a polynomial.
func onModule(random *rand.Rand, m free.Module, f string) string {
	v := m.Generators[random.IntN(len(m.Generators))]
	if m.Side == free.Left {
		return "(" + f + ")*" + v
	}
	return v + "*(" + f + ")"
}

// nilpotent has all words of length 4 or 5, and a few random relations. Those have terms of many degrees, so that words die long after they were defined.
func nilpotent(random *rand.Rand, k coef.Field) Presentation {
	c := randomConfig(random, random.IntN(2) == 0)
	relations := []string{"1"}
	for range 4 + len(c.Quiver.Vertices)/2 {
		relations = slices.Concat(list.Map(c.Vars, func(x string) []string { return list.Map(relations, func(w string) string { return w + "*" + x }) })...)
	}
	term := func(least int) string {
		return fmt.Sprint(1+random.IntN(5), "*", randomWord(random, least+random.IntN(3)))
	}
	for range random.IntN(4) {
		relations = append(relations, term(1)+" - "+term(2)+" + "+term(2))
	}
	if len(c.Quiver.Vertices) > 0 && random.IntN(4) == 0 {
		relations = append(relations, "e_1 - x*y")
	}
	for range len(c.Module.Generators) * random.IntN(3) {
		relations = append(relations, onModule(random, c.Module, term(0))+" + "+onModule(random, c.Module, term(1)+" - "+term(1)))
	}
	return present(k, c, relations...)
}

// hecke is a module over the algebra of type A3 or B3. Now and then one letter has another parameter, which may make it collapse.
func hecke(random *rand.Rand, k coef.Field, q string) Presentation {
	c := randomConfig(random, false)
	relations := []string{"xyx - yxy", "xz - zx", []string{"yzy - zyz", "yzyz - zyzy"}[random.IntN(2)]}
	for _, x := range c.Vars {
		relations = append(relations, fmt.Sprintf("(%s - (%s))*(%[1]s + 1)", x, []string{q, q + " + 1"}[random.IntN(8)/7]))
	}
	for range 2 * len(c.Module.Generators) {
		factor := fmt.Sprintf("(%s + %s)", c.Vars[random.IntN(3)], []string{"1", "(-" + q + ")"}[random.IntN(2)])
		relations = append(relations, onModule(random, c.Module, factor))
	}
	if len(c.Module.Generators) > 1 {
		relations = append(relations, onModule(random, c.Module, randomWord(random, 3))+" - "+onModule(random, c.Module, randomWord(random, 1)))
	}
	return present(k, c, relations...)
}

func TestAgreesWithTheCompletion(t *testing.T) {
	random, nontrivial, trials := rand.New(rand.NewPCG(1, 2)), 0, sample.Trials(200)
	for trial := range trials {
		k := sample.Field([]uint64{2147483647, 2, 7, 1<<61 - 1, 32003}[trial%5])
		p := nilpotent(random, k)
		if trial%3 == 0 {
			p = hecke(random, k, "3")
		}
		basis, err := p.Exact(sample.Pool(t, 1+trial%4), k, true)
		require.NoError(t, err)
		nontrivial += min(p.agree(t, basis)/4, 1)
	}
	assert.Greater(t, nontrivial, trials/2)
}

func TestImagesGiveTheExactBasis(t *testing.T) {
	random := rand.New(rand.NewPCG(3, 4))
	fields := []struct {
		k coef.Field
		q string
	}{
		{coef.Rationals{}, "1234567/89"},
		{coef.Functions(coef.Rationals{}, []string{"q"}), "q"},
		{coef.Functions(sample.Field(2147483647), []string{"q"}), "q"},
		{coef.FieldOf(must.Get(field.NewExtension(t.Context(), field.Q{}, "q", []field.Rat{field.Q{}.Int(2), {}, field.Q{}.Int(1)}))), "q"},
	}
	for trial := range sample.Trials(24) {
		f := fields[trial%len(fields)]
		p, chance := hecke(random, f.k, f.q), coef.NewChance(uint64(trial))
		want, err := p.Exact(par.Serial(), f.k, true)
		require.NoError(t, err)
		if trial%len(fields) == 0 {
			p.agree(t, want)
		}
		watched, _ := coef.Watch(f.k)
		got, probable, err := p.Lifted(sample.Pool(t, 1), watched, chance, 2)
		require.NoError(t, err)
		assert.True(t, probable)
		assert.Equal(t, p.spell(want), p.spell(got))
		if f.k.Characteristic() == 0 {
			leads, err := p.Leads(sample.Pool(t, 2), chance)
			require.NoError(t, err)
			assert.Equal(t, list.Map(want, coef.LeadingWord), list.Map(leads, coef.LeadingWord))
		}
	}
}

func TestAgreesWithTheCompletionOverAFieldOfNineElements(t *testing.T) {
	random, three := rand.New(rand.NewPCG(5, 6)), must.Get(field.NewPrime(3))
	k := coef.FieldOf(must.Get(field.NewExtension(t.Context(), three, "q", []field.Residue{1, 0, 1})))
	for range sample.Trials(10) {
		p := hecke(random, k, "q")
		p.agree(t, must.Get(p.Exact(par.Serial(), k, true)))
	}
}

var rightModule = free.Config{Vars: []string{"x", "y"}, Module: free.Module{Generators: []string{"v"}, Side: free.Right}}

// For q = 5 the two relations on x agree, and the module has dimension 1. For any other q it is 0, and no coefficient of that basis shows the 5.
func TestNotesWhatItDividesBy(t *testing.T) {
	k := coef.Functions(coef.Rationals{}, []string{"q"})
	p := present(k, rightModule, "x^2 - 5*x", "y", "v*x - q*v")
	for name, find := range map[string]func(coef.Field) ([]coef.Poly, error){
		"exact": func(k coef.Field) ([]coef.Poly, error) { return p.Exact(par.Serial(), k, true) },
		"lifted": func(k coef.Field) ([]coef.Poly, error) {
			basis, _, err := p.Lifted(par.Serial(), k, coef.NewChance(1), 1)
			return basis, err
		},
	} {
		_, watched := coef.Watch(k)
		assert.Equal(t, []string{"v"}, p.spell(must.Get(find(watched))), name)
		product := k.Int(1)
		for _, divisor := range watched.Divisors(true) {
			product = k.Mul(product, divisor)
		}
		assert.Equal(t, "(q^2 - 5*q)", field.Format(k, product), name)
	}
}

// The module vanishes modulo 2^31 - 1, and over Q has dimension 1.
func TestTorsionDoesNotPassToQ(t *testing.T) {
	relations := []string{"y", "v*(2147483647*x - 1)"}
	modular := present(sample.Field(2147483647), rightModule, relations...)
	assert.Equal(t, []string{"v"}, modular.spell(must.Get(modular.Exact(par.Serial(), modular.Ring.Field(), true))))
	p := present(coef.Rationals{}, rightModule, relations...)
	assert.Equal(t, []string{"v*y", "v*x - 1/2147483647*v"}, p.spell(must.Get(p.Exact(par.Serial(), coef.Rationals{}, true))))
	assert.Equal(t, []string{"v*y", "v*x"}, p.spell(must.Get(p.Leads(par.Serial(), coef.NewChance(1)))))
}

func TestInfiniteModulesHeedTheLimits(t *testing.T) {
	for _, relations := range [][]string{{"v*x - v"}, {"x*y - y*x - 1", "v*x"}, {"y"}} {
		p := present(sample.Field(32003), rightModule, relations...)
		ctx, release := par.WithBudget(context.Background(), 1<<20)
		pool, _ := par.New(ctx, 2)
		_, err := p.Exact(pool, p.Ring.Field(), true)
		assert.ErrorIs(t, err, par.ErrBudget)
		assert.Less(t, release(), int64(1<<22))

		p.Grown = func(_, _, bytes int) bool { return bytes < 1<<18 }
		_, err = p.Exact(par.Serial(), p.Ring.Field(), true)
		assert.ErrorIs(t, err, ErrTooLarge)
	}
}

// The cubic Hecke algebra on 4 strands has the dimension of the reflection group G25. Its waves are full, and its rules are dense.
func TestWorkDoesNotDependOnThreads(t *testing.T) {
	c := free.Config{Vars: []string{"x", "y", "z"}, Module: free.Module{Generators: []string{"v"}, Side: free.Left}}
	p := present(sample.Field(2147483647), c, "xyx - yxy", "yzy - zyz", "xz - zx", "x^3 - 2x^2 - 5x - 3", "y^3 - 2y^2 - 5y - 3", "z^3 - 2z^2 - 5z - 3")
	one, many := par.Endless(1), par.Endless(4)
	basis := must.Get(p.Exact(one, p.Ring.Field(), true))
	assert.Len(t, p.normalWords(t, basis), 648)
	assert.Equal(t, basis, must.Get(p.Exact(many, p.Ring.Field(), true)))
	assert.Equal(t, one.Spent(), many.Spent())
}
