package nat

import (
	"fmt"
	"math/big"
	"math/rand/v2"
	"slices"
	"testing"

	"github.com/stretchr/testify/require"
)

// number favours the words at which carries and guessed quotients go wrong.
func number(random *rand.Rand, words int) *big.Int {
	x := make(Nat, words)
	for i := range x {
		x[i] = []big.Word{0, 1, ^big.Word(0), 1 << (wordBits - 1), big.Word(random.Uint() >> random.IntN(wordBits)), big.Word(random.Uint())}[min(random.IntN(8), 5)]
	}
	return new(big.Int).SetBits(x)
}

func text(x Nat) string { return new(big.Int).SetBits(slices.Clone(x)).String() }

func TestAgreesWithBig(t *testing.T) {
	random := rand.New(rand.NewPCG(1, 1))
	for round := range 30000 {
		most := []int{3, 3, 6, 6, 6, 25}[round%6]
		x, y := number(random, random.IntN(most)), number(random, 1+random.IntN(most))
		if common := number(random, random.IntN(most)); common.Sign() != 0 {
			x.Mul(x, common)
			y.Mul(y, common)
		}
		require.Equal(t, x.String(), string(AppendDecimal(nil, x.Bits())))
		require.Equal(t, x.Cmp(y) < 0, Less(x.Bits(), y.Bits()))
		require.Equal(t, x.BitLen(), BitLen(x.Bits()))
		require.Equal(t, new(big.Int).GCD(nil, nil, x, y).String(), text(GCD(slices.Clone(x.Bits()), slices.Clone(y.Bits()))))
		require.Equal(t, new(big.Int).Mul(x, y).String(), text(Mul(nil, x.Bits(), y.Bits())))
		sum, negative := Sum(slices.Clone(x.Bits()), slices.Clone(y.Bits()), round%5 < 3)
		want := new(big.Int).Add(x, y)
		if round%5 < 3 {
			want.Sub(x, y)
		}
		require.Equal(t, want.Sign() < 0, negative)
		require.Equal(t, want.Abs(want).String(), text(sum))
		shift := random.UintN(200)
		require.Equal(t, want.Lsh(x, shift).String(), text(Lsh(slices.Clone(x.Bits()), shift)))
		shift = random.UintN(uint(x.BitLen()) + 1)
		require.Equal(t, want.Rsh(x, shift).String(), text(Rsh(nil, x.Bits(), shift)))
		if y.Sign() != 0 {
			quo, rem := DivMod(slices.Clone(x.Bits()), y.Bits())
			wantQuo, wantRem := new(big.Int).QuoRem(x, y, new(big.Int))
			require.Equal(t, wantQuo.String()+" "+wantRem.String(), text(quo)+" "+text(rem))
		}
	}
}

// The powers run over several words. 2039 is the last prime that is split off, and 2053 the first that stays.
func TestSmallPrimesCancel(t *testing.T) {
	random := rand.New(rand.NewPCG(4, 4))
	product := func(primes ...int64) *big.Int {
		n := big.NewInt(1)
		for _, p := range primes {
			n.Mul(n, new(big.Int).Exp(big.NewInt(p), big.NewInt(random.Int64N([]int64{1, 3, 90}[random.IntN(3)])), nil))
		}
		return n
	}
	for range 3000 {
		small, large := product(3, 5, 7, 53, 59, 2039), product(2, 2053, 1<<61-1)
		smooth, rough := Split(new(big.Int).Mul(small, large).Bits())
		require.Equal(t, large.String(), text(rough))
		num := product(2, 3, 5, 7, 11, 53, 59, 2039, 2053)
		want := new(big.Rat).SetFrac(num, small)
		n, d := smooth.Cancel(slices.Clone(num.Bits()), Nat{1})
		require.Equal(t, want.String(), text(n)+"/"+text(d))
	}
}

func TestDecimalAtItsEdges(t *testing.T) {
	for n := range uint64(1e4) {
		x := new(big.Int).SetUint64(1e18 + n*1e12 + (9999-n)*1e8 + n*1e4 + n)
		require.Equal(t, x.String(), string(AppendDecimal(nil, x.Bits())))
	}
	for power := range int64(900) {
		for _, base := range []int64{10, 8} {
			x := new(big.Int).Exp(big.NewInt(base), big.NewInt(power), nil)
			require.Equal(t, x.String(), string(AppendDecimal(nil, x.Bits())))
			x.Sub(x, big.NewInt(1))
			require.Equal(t, x.String(), string(AppendDecimal(nil, x.Bits())))
		}
	}
}

func TestFractionsComeBack(t *testing.T) {
	random := rand.New(rand.NewPCG(2, 2))
	var e Reconstructor
	for range 5000 {
		num, den := number(random, 1+random.IntN(6)), number(random, 1+random.IntN(6))
		if num.Sign() == 0 || den.Sign() == 0 {
			continue
		}
		if random.IntN(2) == 0 {
			num.Neg(num)
		}
		want := new(big.Rat).SetFrac(num, den)
		room := want.Num().BitLen() + want.Denom().BitLen()
		m := big.NewInt(1)
		for m.BitLen() < room+42 {
			m.Lsh(m, 7).Add(m, big.NewInt(random.Int64N(128)))
		}
		x := new(big.Int).ModInverse(want.Denom(), m)
		if x == nil {
			continue
		}
		x.Mod(x.Mul(x, want.Num()), m)
		n, d, negative, ok := e.Fraction(x.Bits(), m.Bits(), room)
		require.True(t, ok)
		require.Equal(t, want.String(), map[bool]string{true: "-"}[negative]+text(n)+"/"+text(d))
		_, _, _, ok = e.Fraction(x.Bits(), m.Bits(), room-1)
		require.False(t, ok)
	}
}

func BenchmarkAgainstBig(b *testing.B) {
	random := rand.New(rand.NewPCG(3, 3))
	for _, words := range []int{2, 4, 16, shortWords, 400} {
		x, y := make(Nat, words), make(Nat, words)
		for i := range x {
			x[i], y[i] = big.Word(random.Uint()), big.Word(random.Uint())
		}
		u, v, dst := make(Nat, words+1), make(Nat, words+1), make([]byte, 0, 20*words)
		bigX, bigY, z := new(big.Int).SetBits(x), new(big.Int).SetBits(y), new(big.Int)
		run := func(name string, f func()) {
			b.Run(fmt.Sprintf("%d-words/%s", words, name), func(b *testing.B) {
				for b.Loop() {
					f()
				}
			})
		}
		run("gcd", func() { GCD(append(u[:0], x...), append(v[:0], y...)) })
		run("gcd-big", func() { z.GCD(nil, nil, bigX, bigY) })
		product := make(Nat, 2*words)
		run("product", func() { Mul(product, x, y) })
		run("product-big", func() { new(big.Int).Mul(bigX, bigY) })
		run("decimal", func() { AppendDecimal(dst, x) })
		run("decimal-big", func() { bigX.Append(dst, 10) })
	}
}
