package cyclotomic

import (
	"fmt"
	"math"
	"math/big"
	"math/cmplx"
	"math/rand/v2"
	"testing"

	"github.com/stretchr/testify/require"

	"github.com/lpgb/lpgb/internal/par"
)

func TestVanishesAgreesWithComplexNumbers(t *testing.T) {
	random, zeros := rand.New(rand.NewPCG(1, 1)), 0
	for range 20000 {
		n, terms, value := 1+random.IntN(36), map[int]*big.Int{}, complex(0, 0)
		for range 1 + random.IntN(5) {
			terms[random.IntN(2*n)] = big.NewInt(int64(random.IntN(2)*2 - 1))
		}
		for e, c := range terms {
			value += cmplx.Rect(float64(c.Int64()), 2*math.Pi*float64(e)/float64(n))
		}
		require.Equal(t, cmplx.Abs(value) < 1e-9, Vanishes(terms, n), "%v at %d", terms, n)
		if Vanishes(terms, n) {
			zeros++
		}
	}
	require.Greater(t, zeros, 100)
}

func TestCancel(t *testing.T) {
	pool := par.Serial()
	numerator, denominator := Cancel(pool, One(9).Times(pool, Binomials{6: 1, 2: 1}), Binomials{4: 1, 3: 1, 1: 1}.Factors())
	require.Equal(t, "[1 0 0 1] [1 -1 1 -1]", fmt.Sprint(numerator, denominator))
}

// 1/(1 - t - t²) has Fibonacci's numbers, and multiplying back leaves 1 below the degree of the cut.
func TestSeriesDivision(t *testing.T) {
	pool, den := par.Serial(), Poly{big.NewInt(1), big.NewInt(-1), big.NewInt(-1)}
	series := One(7).Over(pool, den)
	require.Equal(t, "[1 1 2 3 5 8 13]", fmt.Sprint(series))
	require.Equal(t, "[1 0 0 0 0 0 0 -21 -13]", fmt.Sprint(series.Mul(pool, den)))
}
