package field_test

import (
	"math/big"
	"math/rand/v2"
	"testing"

	"github.com/stretchr/testify/require"

	"github.com/lpgb/lpgb/field"
	"github.com/lpgb/lpgb/internal/list"
	"github.com/lpgb/lpgb/internal/must"
)

func laws[E any](t *testing.T, k field.Field[E], rounds int, draw func() E) {
	t.Helper()
	equal := func(a, b E) { t.Helper(); require.Equal(t, field.Format(k, a), field.Format(k, b)) }
	for range rounds {
		a, b, c := draw(), draw(), draw()
		equal(k.Add(a, k.Add(b, c)), k.Add(k.Add(b, a), c))
		equal(k.Mul(a, k.Mul(b, c)), k.Mul(k.Mul(b, a), c))
		equal(k.Mul(a, k.Add(b, c)), k.Add(k.Mul(a, b), k.Mul(a, c)))
		equal(k.Sub(k.Add(a, b), b), a)
		require.True(t, k.IsZero(k.Add(a, k.Neg(a))))
		if !k.IsZero(a) {
			require.True(t, k.IsOne(k.Mul(a, k.Inv(a))))
			equal(k.Mul(k.Mul(a, b), k.Inv(a)), b)
		}
	}
}

// integer favours the sizes at which the representation changes.
func integer(random *rand.Rand) *big.Int {
	n := new(big.Int).Lsh(big.NewInt(random.Int64N(5)-2), []uint{0, 2, 30, 31, 62, 63, 64, 150}[random.IntN(8)])
	return n.Add(n, big.NewInt(random.Int64N(5)-2))
}

func TestRationals(t *testing.T) {
	q, random := field.Q{}, rand.New(rand.NewPCG(1, 1))
	draw := func() (field.Rat, *big.Rat) {
		for {
			if num, den := integer(random), integer(random); den.Sign() != 0 {
				return q.Frac(num, den), new(big.Rat).SetFrac(num, den)
			}
		}
	}
	laws(t, q, 2000, func() field.Rat { a, _ := draw(); return a })
	for range 5000 {
		a, x := draw()
		b, y := draw()
		require.Equal(t, x.RatString(), a.String())
		require.Equal(t, new(big.Rat).Add(x, y).RatString(), q.Add(a, b).String())
		require.Equal(t, new(big.Rat).Mul(x, y).RatString(), q.Mul(a, b).String())
	}
}

func TestPrimeFields(t *testing.T) {
	random := rand.New(rand.NewPCG(2, 2))
	for _, p := range []uint64{2, 3, 32003, 1<<31 - 1, 1<<61 - 1, 1<<63 - 25} {
		k := must.Get(field.NewPrime(p))
		laws(t, k, 500, func() field.Residue { return k.BigInt(integer(random)) })
		for range 500 {
			n := integer(random)
			want := field.Residue(new(big.Int).Mod(n, new(big.Int).SetUint64(p)).Uint64())
			require.Equal(t, want, k.BigInt(n))
			require.True(t, !n.IsInt64() || want == k.Int(n.Int64()))
		}
	}
	require.Equal(t, "-3", field.Format(must.Get(field.NewPrime(7)), 4))
}

func TestPrimality(t *testing.T) {
	candidates := []uint64{3215031751, 3825123056546413051, 1<<63 - 1} // the first two fool many bases
	for n := range uint64(3000) {
		candidates = append(candidates, n, 1<<62+n)
	}
	for _, n := range candidates {
		_, err := field.NewPrime(n)
		require.Equal(t, new(big.Int).SetUint64(n).ProbablyPrime(10), err == nil, n)
	}
	_, err := field.NewPrime(1<<63 + 29)
	require.ErrorContains(t, err, "limit")
}

// functionLaws mixes the given constants into the coefficients.
func functionLaws[E any](t *testing.T, constants field.Field[E], rounds int, others ...E) {
	t.Helper()
	k, random := must.Get(field.NewFunctions(constants, "a", "b", "c")), rand.New(rand.NewPCG(3, 3))
	type function = field.Function[E]
	polynomial := func() (f function) {
		for k.IsZero(f) {
			for range 1 + random.IntN(3) {
				term := k.Int(random.Int64N(7) - 3)
				for _, c := range others[:random.IntN(len(others)+1)] {
					term = k.Add(term, must.Get(k.Polynomial([]field.Term[E]{{Exponents: make([]int, 3), Coef: c}})))
				}
				for range random.IntN(3) {
					term = k.Mul(term, k.Param(random.IntN(3)))
				}
				f = k.Add(f, term)
			}
		}
		return f
	}
	draw := func() function { return k.Mul(polynomial(), k.Inv(polynomial())) }
	laws[function](t, k, rounds, draw)
	for range rounds {
		f, g, common := draw(), draw(), k.Mul(polynomial(), polynomial())
		num, den := k.Fraction(f)
		require.Equal(t, field.Format[function](k, f), field.Format[function](k, k.Mul(k.Mul(num, common), k.Inv(k.Mul(den, common)))))
		leibniz := k.Add(k.Mul(k.Derive(f, 0), g), k.Mul(f, k.Derive(g, 0)))
		require.True(t, k.IsZero(k.Sub(k.Derive(k.Mul(f, g), 0), leibniz)))
		require.True(t, k.IsZero(k.Sub(k.Shift(k.Mul(f, g), 1, 2), k.Mul(k.Shift(f, 1, 2), k.Shift(k.Shift(g, 1, 3), 1, -1)))))
	}
}

func TestFunctions(t *testing.T) {
	functionLaws(t, field.Q{}, 60)
	functionLaws(t, must.Get(field.NewPrime(2)), 60)
	functionLaws(t, must.Get(field.NewPrime(32003)), 60)

	k := must.Get(field.NewFunctions(field.Q{}, "a", "b"))
	a, b := k.Param(0), k.Param(1)
	text := func(f field.Function[field.Rat]) string { return field.Format(k, f) }
	squares := k.Sub(k.Mul(a, a), k.Mul(b, b))
	require.Equal(t, "(a + b)", text(k.Mul(squares, k.Inv(k.Sub(a, b)))))
	require.Equal(t, "-1/a^2", text(k.Derive(k.Inv(a), 0)))
	require.Equal(t, "1/(a*b + 2*b)", text(k.Shift(k.Inv(k.Mul(a, b)), 0, 2)))
	var factors []string
	for _, f := range k.Factors([]field.Function[field.Rat]{k.Mul(squares, k.Mul(b, b)), k.Sub(b, a), k.Int(3)}) {
		factors = append(factors, text(f))
	}
	require.Equal(t, []string{"b", "(a + b)", "(a - b)"}, factors)
}

func lawsOverAnExtension[E any](t *testing.T, base field.Field[E], rounds int, minimal ...int64) {
	t.Helper()
	k := must.Get(field.NewExtension(t.Context(), base, "w", list.Map(minimal, base.Int)))
	functionLaws(t, k, rounds, k.Param(0), k.Inv(k.Add(k.Param(0), k.Int(1))))
}

func TestFunctionsOverExtensions(t *testing.T) {
	lawsOverAnExtension(t, field.Q{}, 20, 1, 1, 1, 1, 1)
	lawsOverAnExtension(t, field.Q{}, 20, -5, -1, 0, 2)
	lawsOverAnExtension(t, field.Q{}, 5, -3, 2)
	lawsOverAnExtension(t, must.Get(field.NewPrime(2)), 20, 1, 1, 1)
	lawsOverAnExtension(t, must.Get(field.NewPrime(1019)), 10, 1, 0, 1)
	lawsOverAnExtension(t, must.Get(field.NewPrime(1<<61-1)), 3, 1, 0, 1) // its elements do not fit a word

	gaussian := must.Get(field.NewExtension(t.Context(), field.Q{}, "i", must.Get(field.Cyclotomic(field.Q{}, 4))))
	k := must.Get(field.NewFunctions(gaussian, "a", "b"))
	a, b, i := k.Param(0), k.Param(1), must.Get(k.Polynomial([]field.Term[field.Algebraic[field.Rat]]{{Exponents: []int{0, 0}, Coef: gaussian.Param(0)}}))
	norm, factor := k.Add(k.Mul(a, a), k.Mul(b, b)), k.Add(a, k.Mul(i, b))
	require.Equal(t, "(a - i*b)/(a + 1)", field.Format(k, k.Mul(norm, k.Inv(k.Mul(factor, k.Add(a, k.Int(1)))))))
	require.Equal(t, "-(i - 1)*a", field.Format(k, k.Mul(k.Sub(k.Int(1), i), a)))
	_, err := field.NewFunctions(gaussian, "a", "i")
	require.ErrorContains(t, err, "named twice")
}

func TestResiduesAgreeWithBig(t *testing.T) {
	random := rand.New(rand.NewPCG(3, 3))
	for _, p := range []uint64{2, 3, 32003, 1<<31 - 1, 1<<63 - 25} {
		k, modulus := must.Get(field.NewPrime(p)), new(big.Int).SetUint64(p)
		var rats []field.Rat
		var want []field.Residue
		for len(rats) < 700 {
			num, den := integer(random), integer(random)
			num.Exp(num, big.NewInt(1+random.Int64N(2)*40), nil)
			if x := new(big.Int).ModInverse(den, modulus); x != nil {
				rats, want = append(rats, field.Q{}.Frac(num, den)), append(want, field.Residue(x.Mod(x.Mul(x, num), modulus).Uint64()))
			}
		}
		got, at := make([]field.Residue, len(rats)), func(i int) field.Rat { return rats[i] }
		require.True(t, k.Residues(got, at))
		require.Equal(t, want, got)
		rats[300] = field.Q{}.Frac(big.NewInt(1), modulus)
		require.False(t, k.Residues(got, at))
	}
}

func TestFracsAgreeWithBig(t *testing.T) {
	random := rand.New(rand.NewPCG(4, 4))
	for round := range 600 {
		factors := []*big.Int{big.NewInt(2), big.NewInt(3), integer(random), integer(random), integer(random)}
		product := func() *big.Int {
			n := integer(random)
			for _, f := range factors {
				n.Mul(n, new(big.Int).Exp(f, big.NewInt(random.Int64N(2)*random.Int64N(2+int64(round%20))), nil))
			}
			return n
		}
		den, nums := product(), make([]*big.Int, random.IntN(60))
		if den.Sign() == 0 {
			continue
		}
		for i := range nums {
			nums[i] = product()
		}
		got := make([]field.Rat, len(nums))
		field.Q{}.Fracs(got, nums, den)
		for i, num := range nums {
			require.Equal(t, new(big.Rat).SetFrac(num, den).RatString(), got[i].String())
		}
	}
}

// As in a row of a basis, the denominator has high powers of a few small primes, and a large factor that some terms lack.
func BenchmarkFracs(b *testing.B) {
	random := rand.New(rand.NewPCG(5, 5))
	large, den, nums := big.NewInt(1<<61-1), big.NewInt(1<<61-1), make([]*big.Int, 128)
	for _, n := range []int64{1 << 12, 19683, 762939453125, 40353607, 371293, 31 * 71 * 127 * 173 * 491 * 1327, 1<<62 - 57} {
		den.Mul(den, big.NewInt(n))
	}
	for i := range nums {
		nums[i] = new(big.Int).Exp(big.NewInt(105), big.NewInt(random.Int64N(9)), nil)
		for range 4 {
			nums[i].Mul(nums[i], big.NewInt(random.Int64()))
		}
		if i%10 == 0 {
			nums[i].Mul(nums[i], large)
		}
	}
	out := make([]field.Rat, len(nums))
	b.Run("together", func(b *testing.B) {
		for b.Loop() {
			field.Q{}.Fracs(out, nums, den)
		}
	})
	b.Run("singly", func(b *testing.B) {
		for b.Loop() {
			for i, num := range nums {
				out[i] = field.Q{}.Frac(num, den)
			}
		}
	})
}

func TestEqualRatsAreEqual(t *testing.T) {
	q, random := field.Q{}, rand.New(rand.NewPCG(3, 3))
	for range 1000 {
		a, b := q.BigInt(integer(random)), q.BigInt(integer(random))
		again := q.Sub(q.Add(a, b), b)
		require.True(t, a == again && map[field.Rat]bool{a: true}[again], a)
		require.Equal(t, a.String() == b.String(), a == b)
	}
}

func TestTheFactorsOfAHighPower(t *testing.T) {
	k := must.Get(field.NewFunctions(field.Q{}, "q", "r"))
	f := k.Mul(k.Param(0), k.Param(1))
	for range 30 {
		f = k.Mul(f, f)
	}
	var factors []string
	for _, factor := range k.Factors([]field.Function[field.Rat]{k.Mul(f, k.Add(k.Param(0), k.Int(1))), f}) {
		factors = append(factors, field.Format(k, factor))
	}
	require.ElementsMatch(t, []string{"q", "r", "(q + 1)"}, factors)
}
