package linear

import (
	"slices"
	"testing"

	"github.com/stretchr/testify/require"

	"math/rand/v2"

	"github.com/lpgb/lpgb/engine/internal/coef"
	"github.com/lpgb/lpgb/engine/internal/sample"
	"github.com/lpgb/lpgb/internal/list"
	"github.com/lpgb/lpgb/internal/par"
)

// A product of a matrix with r columns and one with r rows, each with an identity block, has rank r.
func TestRankKernelAndDependenceOfAProduct(t *testing.T) {
	random, pool := rand.New(rand.NewPCG(5, 5)), sample.Pool(t, 2)
	for round := range 60 {
		k, rank, size := sample.Field([]uint64{0, 2, 101}[round%3]), round%7, 9
		sum := NewSum(k)
		vector := func(unit, from, to int) Vector {
			if unit >= 0 {
				sum.Add(unit, k.Int(1))
			}
			for i := from; i < to; i++ {
				sum.Add(i, k.Int(random.Int64N(2)*random.Int64N(1<<40)))
			}
			return sum.Take()
		}
		basis := list.Map(list.UpTo(rank), func(i int) Vector { return vector(i, rank, size) })
		rows := slices.Concat(list.Map(list.UpTo(5), func(int) Vector { return sum.Apply(vector(-1, 0, rank), basis) }), basis)
		require.Equal(t, rank, Rank(pool, k, rows, size))
		kernel := Kernel(pool, k, rows, size)
		require.Equal(t, size-rank, Rank(pool, k, kernel, size))
		for _, v := range kernel {
			require.Empty(t, sum.Apply(v, Transpose(rows, size)))
		}
		var kept []Vector
		span := NewDependence(pool, k)
		for _, row := range rows {
			if relation := span.Add(row); relation == nil {
				kept = append(kept, row)
			} else {
				require.Empty(t, sum.Apply(relation, append(slices.Clip(kept), row)))
			}
		}
		require.Len(t, kept, rank)
	}
}

func TestAKernelSurvivesAnUnluckyPrime(t *testing.T) {
	const first = 1<<62 - 57
	k := coef.Rationals{}
	require.Empty(t, Kernel(par.Serial(), k, []Vector{{{0, k.Int(first)}}}, 1))
}
