package nichols_test

import (
	"fmt"
	"math/big"
	"math/rand/v2"
	"slices"
	"strings"
	"testing"

	"github.com/stretchr/testify/require"

	"github.com/lpgb/lpgb/engine"
	"github.com/lpgb/lpgb/engine/internal/coef"
	"github.com/lpgb/lpgb/engine/internal/complete/nichols"
	"github.com/lpgb/lpgb/engine/problem"
	"github.com/lpgb/lpgb/free"
	"github.com/lpgb/lpgb/internal/list"
	"github.com/lpgb/lpgb/internal/must"
	"github.com/lpgb/lpgb/internal/par"
)

func read(t *testing.T, text string) (*problem.Problem, error) {
	return problem.Read(t.Context(), "test", strings.NewReader(text), problem.Settings{Threads: 1})
}

var options = engine.Options{Threads: 1, Seed: 1}

// reach returns the degree up to which the oracle is quick.
func (s space) reach() int { return map[int]int{2: 7, 3: 4, 4: 3}[s.letters] }

// agree compares the dimensions with the ranks of the symmetriser, and applies that to each element of the basis.
func agree(t *testing.T, s space, text string) {
	t.Helper()
	p := must.Get(must.Get(read(t, text)).WithBound(engine.UpTo(s.reach())))
	a := must.Get(p.Hilbert(t.Context(), options))
	require.Equal(t, s.ranks(s.reach()), list.Map(a.Coefficients, (*big.Int).String), text)
	basis := must.Get(p.Run(t.Context(), options)).Basis()
	for i := range basis.Len {
		v := make([]int64, s.words(basis.Degree(i)))
		for _, term := range basis.Terms(i) {
			w := 0
			for _, x := range term.Letters {
				w = w*s.letters + int(x[0]-'a')
			}
			c, _ := new(big.Rat).SetString(term.Coefficient)
			residue := func(n *big.Int) int64 { return new(big.Int).Mod(n, big.NewInt(s.p)).Int64() }
			v[w] = residue(c.Num()) * s.inverse(residue(c.Denom())) % s.p
		}
		require.Equal(t, make([]int64, len(v)), s.symmetrise(v, basis.Degree(i)), text)
	}
}

// draw returns a braiding over a small prime field, or over Q, for which the oracle takes a large prime.
func draw(random *rand.Rand) (s space, keys string) {
	p := []int64{2, 3, 5, 7, 13, 0}[random.IntN(6)]
	keys = fmt.Sprintf("field: %d\norder: %s", p, []string{"deglex", "deglex", "degrightlex"}[random.IntN(3)])
	if p == 0 {
		return randomSpace(random, 1_000_003, []int64{1, -1, -1, 2}), keys
	}
	return randomSpace(random, p, append(list.Map(list.UpTo(int(p)-1), func(i int) int64 { return int64(i) + 1 }), -1)), keys
}

func TestTheIdealIsTheKernelOfTheSymmetriser(t *testing.T) {
	t.Parallel()
	random := rand.New(rand.NewPCG(1, 0))
	for range 80 {
		s, keys := draw(random)
		require.True(t, s.isBraiding(), s.text(keys))
		agree(t, s, s.text(keys))
	}
}

// A braiding with one entry changed is mostly none. If it is one, it has another algebra.
func TestNearMisses(t *testing.T) {
	t.Parallel()
	random, refused, taken := rand.New(rand.NewPCG(2, 0)), 0, 0
	for range 200 {
		s, keys := draw(random)
		row := s.c[random.IntN(len(s.c))]
		j := random.IntN(len(row))
		if random.IntN(2) == 0 {
			j = slices.IndexFunc(row, func(a int64) bool { return a != 0 })
		}
		if row[j]++; s.isBraiding() {
			taken++
			agree(t, s, s.text(keys))
			continue
		}
		refused++
		_, err := read(t, s.text(keys))
		require.Regexp(t, `^test:\d+:1: .*(fails on the word \w\*\w\*\w|no inverse: the image of \w\*\w)`, err, s.text(keys))
	}
	require.Greater(t, min(refused, taken), 20)
}

// Wherever nothing under nonzero vanishes, the dimensions are the generic ones. They must differ somewhere, or this would show nothing.
func TestNonZeroCoversTheSpecialValues(t *testing.T) {
	t.Parallel()
	const p, marker = 31, 1000 // the marker stands for q, and 31 has roots of unity of the orders 2, 3, 5 and 6
	random, special := rand.New(rand.NewPCG(3, 0)), 0
	for tried := 0; tried < 12; {
		s := randomSpace(random, p, []int64{marker, marker, -1, 1})
		if slices.ContainsFunc(slices.Concat(s.c...), func(a int64) bool { return a != marker && (a < -1 || a > 2) }) || s.letters > 3 {
			continue
		}
		tried++
		degree := s.reach() - 1
		text := strings.ReplaceAll(s.text(fmt.Sprintf("field: %d\nparams: q\ndegree: %d", p, degree)), fmt.Sprint(marker), "q")
		a := must.Get(must.Get(read(t, text)).Hilbert(t.Context(), options))
		for q := range int64(p) {
			at := space{p, s.letters, list.Map(s.c, func(row []int64) []int64 {
				return list.Map(row, func(a int64) int64 { return a + a/marker*(q-marker) })
			})}
			if !slices.Equal(at.ranks(degree), list.Map(a.Coefficients, (*big.Int).String)) {
				special++
				values := must.Get(must.Get(read(t, fmt.Sprintf("field: %d\nparams: q\nset: q = %d\nvars: x\nrelations:\n", p, q))).Expand(t.Context(), a.NonZero))
				require.Contains(t, linesOf(values), "0", "%s at %d", text, q)
			}
		}
	}
	require.Greater(t, special, 20)
}

// In characteristic 0 a long run goes on in images, and must come to the basis that is proved.
func TestImagesAgreeWithTheProof(t *testing.T) {
	t.Parallel()
	p := must.Get(read(t, "params: q\nminpoly: cyclotomic(8)\nvars: x, y\nbraiding:\nx*x -> q^2*x*x\nx*y -> q*y*x\ny*y -> q^7*y*y\n"))
	probable, proved := must.Get(p.Run(t.Context(), options)), must.Get(p.Run(t.Context(), engine.Options{Prove: true}))
	require.Equal(t, []engine.Certainty{engine.Probable, engine.Proved}, []engine.Certainty{probable.Certainty(), proved.Certainty()})
	require.Equal(t, linesOf(proved.Basis()), linesOf(probable.Basis()))
	require.Equal(t, "4096", must.Get(proved.Problem().Dimension(t.Context(), options)).Get("dimension"))
}

// A quotient of finite dimension may still be too large. And if the braiding is not rigid, its top word shows nothing.
func TestTheTopWord(t *testing.T) {
	t.Parallel()
	r := must.Get(free.NewRing[coef.Value](coef.Rationals{}, "x", "y"))
	keeps := func(images, basis string) bool {
		c, fault := nichols.New(par.Serial(), r, must.Get(r.ParseAll(strings.Split(images, ",")...)))
		require.Nil(t, fault)
		return c.KeepsTopWord(par.Serial(), r.Field(), must.Get(r.ParseAll(strings.Split(basis, ",")...)))
	}
	const exterior = "-x*x, -y*x, -x*y, -y*y"
	require.True(t, keeps(exterior, "y^2, x*y + y*x, x^2"))
	require.False(t, keeps(exterior, "y^2, x*y + y*x, x^4"))
	require.False(t, keeps("-x*x, -x*y, -y*x, -y*y", "y^2, y*x, x*y, x^2"))
}

// Wherever a run is stopped, one that carries on from it finds the right dimensions.
func TestAStoppedRunClaimsNothingFalse(t *testing.T) {
	t.Parallel()
	s := space{p: 7, letters: 3, c: zero(9)}
	for i := range 9 {
		s.c[i][(2*(i/3)+3-i%3)%3*3+i/3] = 2
	}
	p, want := must.Get(read(t, s.text("field: 7"))), s.ranks(5)
	for work := int64(1); work < 1<<19; work += work/3 + 1 {
		ctx, release := par.WithBudget(t.Context(), work)
		r := must.Get(p.Run(ctx, options))
		release()
		require.Equal(t, engine.Stopped, r.Status())
		carried := must.Get(must.Get(r.Problem().WithBound(engine.UpTo(5))).Hilbert(t.Context(), options))
		require.Equal(t, want, list.Map(carried.Coefficients, (*big.Int).String))
	}
}

func linesOf(fs problem.Polynomials) []string { return list.Map(list.UpTo(fs.Len), fs.Line) }

// Relations beside a braiding give what they give beside its basis, also in a run that is saved on the way.
func TestRelationsAddToTheIdeal(t *testing.T) {
	t.Parallel()
	random, complete := rand.New(rand.NewPCG(5, 0)), 0
	for range 40 {
		s, keys := draw(random)
		word := func(length int) string {
			return strings.Join(list.Map(list.UpTo(length), func(int) string { return "abcd"[random.IntN(s.letters):][:1] }), "*")
		}
		relations := "relations:\n" + strings.Join(list.Map(list.UpTo(1+random.IntN(4)), func(int) string {
			length := 1 + random.IntN(4)
			return word(length) + " + " + word(length)
		}), "\n") + "\n"
		runTo := func(degree int, text string) *problem.Result {
			p := must.Get(read(t, text))
			require.Empty(t, p.Info().Notes, text)
			return must.Get(must.Get(p.WithBound(engine.UpTo(degree))).Run(t.Context(), options))
		}
		const degree = 5
		plain, _, _ := strings.Cut(s.text(keys), "braiding:")
		want := runTo(degree, plain+relations+strings.Join(linesOf(runTo(degree, s.text(keys)).Basis()), "\n"))
		var saved strings.Builder
		require.NoError(t, runTo(random.IntN(degree), s.text(keys)+relations).Write(&saved))
		got := runTo(degree, saved.String())
		require.Equal(t, linesOf(want.Basis()), linesOf(got.Basis()), saved.String())
		if got.Status() == engine.Complete {
			complete++
			require.Equal(t, engine.Yes, must.Get(want.Problem().Dimension(t.Context(), options)).Finite)
		}
	}
	require.Greater(t, complete, 5)
}

// In the order deglex a diagonal braiding goes by Lyndon words, and in any other by all blocks and the top word. Both must find one series.
func TestBothWaysAgreeOnFiniteDimensions(t *testing.T) {
	t.Parallel()
	random, finite, byTopWord := rand.New(rand.NewPCG(6, 0)), 0, 0
	for range 60 {
		s := space{p: 13, letters: 2, c: zero(4)}
		for i, j := range []int{0, 2, 1, 3} {
			s.c[i][j] = []int64{-1, -1, 3, 9, 5, 8, 1}[random.IntN(7)]
		}
		ctx, release := par.WithBudget(t.Context(), 200_000)
		r := must.Get(must.Get(read(t, s.text("field: 13"))).Run(ctx, options))
		if release(); r.Status() != engine.Complete {
			continue
		}
		other := must.Get(must.Get(read(t, s.text("field: 13\norder: degrightlex"))).Hilbert(t.Context(), options))
		require.Equal(t, must.Get(r.Problem().Hilbert(t.Context(), options)).Coefficients, other.Coefficients, s.text(""))
		if finite++; other.Result.Stats().Plan[1].Settled {
			byTopWord++
		}
	}
	require.Greater(t, finite, 10)
	require.Positive(t, byTopWord)
}
