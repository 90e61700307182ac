package lift

import (
	"math"
	"testing"

	"github.com/stretchr/testify/require"
)

// The chances of all tests of all threads add up to the bound of docs/error-bound.md.
func TestOddsStayBelowTheBound(t *testing.T) {
	for _, threads := range []int{1, 2, 3, 32, 33} {
		odds, chance := NewOdds(threads, 0), 0.0
		for range threads {
			s := <-odds.shares
			for ; s.failures < 1<<14; s.failures++ {
				chance += math.Ldexp(1, -s.margin(0))
			}
		}
		require.LessOrEqual(t, chance, 1.5*0x1p-42, "%d threads", threads)
		require.Greater(t, chance, 0x1p-43, "the margin is not wasteful")
	}
}
