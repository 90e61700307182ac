package zippel

import (
	"math/rand/v2"
	"testing"

	"github.com/stretchr/testify/require"

	"github.com/lpgb/lpgb/internal/list"
)

var prime = Modulo(1<<63 - 25)

func TestAFractionNeedsOneValueToSpare(t *testing.T) {
	random := rand.New(rand.NewPCG(1, 1))
	draw := func(terms int) Dense {
		return prime.Dense().Monic(list.Map(make([]int, terms), func(int) uint64 { return prime.Random(random) }))
	}
	for n := range 36 {
		num, den, grid := draw(1+n/6), draw(1+n%6), NewGrid(prime)
		for len(grid.Points()) < len(num)+len(den) {
			grid.Add(prime.Random(random))
		}
		values := list.Map(grid.Points(), func(x uint64) uint64 { return prime.Mul(prime.Dense().At(num, x), prime.Inv(prime.Dense().At(den, x))) })
		above, below, ok := grid.Fraction(values)
		require.True(t, ok)
		require.Equal(t, [2]Dense{num, den}, [2]Dense{prime.Dense().Monic(above), prime.Dense().Monic(below)})
		_, _, ok = grid.Fraction(values[:len(values)-1])
		require.False(t, ok)
	}
}

// x²y² - z² and x²y² + 2xyz + z² share xy + z.
func TestGCD(t *testing.T) {
	g := Sparse{{[]int{2, 2, 0}, 1}, {[]int{0, 0, 2}, prime.Sub(0, 1)}}
	h := Sparse{{[]int{2, 2, 0}, 1}, {[]int{1, 1, 1}, 2}, {[]int{0, 0, 2}, 1}}
	frame := NewFrame(prime, 3, rand.New(rand.NewPCG(2, 2)))
	require.Equal(t, Sparse{{[]int{1, 1, 0}, 1}, {[]int{0, 0, 1}, 1}}, frame.GCD(g, h, func() bool { return false }))
}
