package linear

import (
	"math/rand/v2"
	"slices"
	"testing"

	"github.com/stretchr/testify/require"

	"github.com/lpgb/lpgb/engine/internal/coef"
	"github.com/lpgb/lpgb/engine/internal/sample"
	"github.com/lpgb/lpgb/internal/par"
)

// A product of random matrices has the rank of its middle.
func TestRankAndKernel(t *testing.T) {
	random := rand.New(rand.NewPCG(1, 1))
	for _, k := range []coef.Field{sample.Field(0), sample.Field(1<<61 - 1)} {
		const columns, rank = 90, 6
		e, sum := NewEchelon(par.Serial(), k), NewSum(k)
		var factors, rows []Vector
		for range rank {
			for range 30 {
				sum.Add(random.IntN(columns), k.Int(random.Int64N(19)-9))
			}
			factors = append(factors, sum.Take())
		}
		for range 20 {
			for _, f := range factors {
				sum.AddMul(k.Int(random.Int64N(99)), f)
			}
			rows = append(rows, sum.Take())
			e.Add(rows[len(rows)-1])
		}
		require.Equal(t, rank, e.Rank())
		require.Empty(t, e.Reduce(factors[0]))
		kernel := e.Kernel(columns)
		require.Len(t, kernel, columns-rank)
		for _, v := range kernel {
			for _, row := range rows {
				dot := k.Int(0)
				for _, a := range v {
					if i := slices.IndexFunc(row, func(b Entry) bool { return b.Index == a.Index }); i >= 0 {
						dot = k.Add(dot, k.Mul(a.Value, row[i].Value))
					}
				}
				require.True(t, k.IsZero(dot))
			}
		}
	}
}

// The long row is the sum of the short ones, so it is the one that gives nothing.
func TestAddAllTakesShortRowsFirst(t *testing.T) {
	k := sample.Field(0)
	a, b := Entry{0, k.Int(2)}, Entry{1, k.Int(3)}
	require.Equal(t, []int{2, 3}, NewEchelon(par.Serial(), k).AddAll([]Vector{{a, b}, nil, {b}, {a}}, 3))
}
