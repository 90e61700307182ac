package galois

import (
	"fmt"
	"math/rand/v2"
	"testing"

	"github.com/stretchr/testify/require"

	"github.com/lpgb/lpgb/internal/list"
	"github.com/lpgb/lpgb/internal/zippel"
)

// These take each way: tables with an extension of degree 2, 3 or 4, a field that is large already, and a quadratic extension without tables.
var fields = []struct {
	p       uint64
	minimal []uint64
}{
	{2, []uint64{0, 1}}, {2, []uint64{1, 1, 1}}, {2, []uint64{1, 1, 0, 1}}, {3, []uint64{1, 0, 1}}, {5, []uint64{1, 1, 1}}, {17, []uint64{1, 1, 1}},
	{2, []uint64{1, 0, 0, 0, 1, 0, 0, 0, 0, 1}}, {32003, []uint64{5, 1}}, {32003, []uint64{1, 1, 1}}, {1<<31 - 1, []uint64{1, 0, 1}},
	{1<<61 - 1, []uint64{3, 1}}, {1019, []uint64{1, 0, 1}}, {100003, []uint64{0, 1}}, {2, []uint64{1, 0, 0, 1, 16: 0, 17: 1}},
}

func TestAnEmbeddingIsAHomomorphismIntoALargeField(t *testing.T) {
	random := rand.New(rand.NewPCG(1, 1))
	for _, f := range fields {
		e, r, name := Embed(f.p, f.minimal), zippel.Modulo(f.p).Dense(), fmt.Sprint(f)
		k := e.Field
		require.GreaterOrEqual(t, float64(k.Size()), LeastSize, name)
		for range 50 {
			a, b, c := k.Random(random), k.Random(random), k.Random(random)
			require.Equal(t, k.Mul(a, k.Mul(b, c)), k.Mul(k.Mul(b, a), c), name)
			require.Equal(t, k.Mul(a, k.Sub(b, c)), k.Sub(k.Mul(a, b), k.Mul(a, c)), name)
			require.Equal(t, k.Add(k.Mul(a, b), k.Mul(c, c)), k.Dot([]uint64{a, c}, []uint64{b, c}), name)
			row := []uint64{a, 0, b, c}
			k.AddMul(row, c, []uint64{b, a, 0})
			require.Equal(t, []uint64{k.MulAdd(c, b, a), k.Mul(c, a), b, c}, row, name)
			require.Equal(t, []uint64{1, 1}, []uint64{k.Mul(a, k.Inv(a)), k.Pow(a, int(k.Size()-1))}, name)

			draw := func() []uint64 { return list.Map(f.minimal[1:], func(uint64) uint64 { return random.Uint64N(f.p) }) }
			g, h := draw(), draw()
			require.Equal(t, g, e.Out(e.In(g)), name)
			require.Equal(t, e.In(r.Add(g, h)), k.Add(e.In(g), e.In(h)), name)
			require.Equal(t, e.In(r.Mod(r.Mul(g, h), f.minimal)), k.Mul(e.In(g), e.In(h)), name)
			// The field is what its own Frobenius map fixes.
			image := a
			for range f.minimal[1:] {
				image = k.Pow(image, int(f.p))
			}
			require.Equal(t, image == a, e.Out(a) != nil, name)
		}
	}
	require.Nil(t, Embed(1<<61-1, []uint64{1, 0, 1}))
}

func BenchmarkMulAdd(b *testing.B) {
	for _, f := range fields {
		k, random := Embed(f.p, f.minimal).Field, rand.New(rand.NewPCG(1, 1))
		row := list.Map(make([]uint64, 1024), func(uint64) uint64 { return k.Random(random) })
		b.Run(fmt.Sprint(f.p, "^", len(f.minimal)-1), func(b *testing.B) {
			for b.Loop() {
				k.AddMul(row[:100], row[512], row[512:612])
			}
		})
		b.Run(fmt.Sprint(f.p, "^", len(f.minimal)-1, "/singly"), func(b *testing.B) {
			for b.Loop() {
				for i, x := range row[:100] {
					row[i] = k.MulAdd(row[i+100], row[i+200], x)
				}
			}
		})
	}
}
