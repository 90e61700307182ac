package nat

import (
	"math/big"
	"math/rand/v2"
	"testing"

	"github.com/stretchr/testify/require"
)

func TestModularProductsAgreeWithBig(t *testing.T) {
	random := rand.New(rand.NewPCG(1, 1))
	wide := func(x uint64) *big.Int { return new(big.Int).SetUint64(x) }
	for _, p := range []uint64{2, 3, 32003, 1<<31 - 1, 1<<63 - 25} {
		a, b, sum := []uint64{0, p - 1, p - 1, 1}, []uint64{p - 1, p - 1, 0, p - 1}, new(big.Int)
		for range 100 {
			a, b = append(a, random.Uint64N(p)), append(b, random.Uint64N(p))
		}
		for i := range a {
			product := new(big.Int).Mul(wide(a[i]), wide(b[i]))
			require.Equal(t, product.Mod(product, wide(p)).Uint64(), NewMultiplier(a[i], p).Times(b[i], p))
			require.Equal(t, sum.Mod(sum.Add(sum, product), wide(p)).Uint64(), Dot(a[:i+1], b, p))
		}
	}
}
