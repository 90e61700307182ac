package coxeter

import (
	"fmt"
	"math"
	"math/rand/v2"
	"slices"
	"testing"

	"github.com/stretchr/testify/require"

	"github.com/lpgb/lpgb/internal/par"
)

func randomMatrix(random *rand.Rand, rank int, labels ...int) Matrix {
	m := make(Matrix, rank)
	for s := range m {
		m[s] = slices.Repeat([]int{1}, rank)
		for t := range s {
			m[s][t] = labels[random.IntN(len(labels))]
			m[t][s] = m[s][t]
		}
	}
	return m
}

// numbersGame returns the least reduced word of a product. A generator is a left descent just if its number is negative.
func numbersGame(m Matrix, w []int32) (normal []int32) {
	numbers := slices.Repeat([]float64{1}, len(m))
	fire := func(s int) {
		old := numbers[s]
		for t, label := range m[s] {
			if label == 0 {
				numbers[t] += 2 * old
			} else {
				numbers[t] += 2 * math.Cos(math.Pi/float64(label)) * old
			}
		}
	}
	for _, s := range slices.Backward(w) {
		fire(int(s))
	}
	for s := len(m) - 1; s >= 0; s-- {
		if numbers[s] < 0 {
			fire(s)
			normal, s = append(normal, int32(s)), len(m)
		}
	}
	return normal
}

func TestNormalFormsAndCountsAgreeWithTheNumbersGame(t *testing.T) {
	const length = 9
	random, pool := rand.New(rand.NewPCG(1, 1)), par.Serial()
	for range 300 {
		m := randomMatrix(random, 2+random.IntN(4), 2, 2, 2, 2, 3, 3, 3, 4, 5, 6, 7, 12, 0)
		roots := m.Roots(pool)
		for range 20 {
			var w, normal []int32
			for range 18 {
				w = append(w, random.Int32N(int32(len(m))))
				normal = roots.Multiply(normal, w[len(w)-1])
			}
			require.Equal(t, fmt.Sprint(numbersGame(m, w)), fmt.Sprint(normal), m)
		}
		// The series times its denominator is its numerator.
		acceptor, counts := roots.Acceptor(pool, length), []int64{}
		for paths := map[uint32]int64{0: 1}; len(counts) <= length; {
			next, total := map[uint32]int64{}, int64(0)
			for s, n := range paths {
				total += n
				for _, e := range acceptor.Edges(s) {
					next[e.To] += n
				}
			}
			paths, counts = next, append(counts, total)
		}
		numerator, denominator := m.Series(pool)
		for d := range counts {
			product := int64(0)
			for i, c := range denominator.Padded(d + 1) {
				product += c.Int64() * counts[d-i]
			}
			require.Equal(t, numerator.Padded(d + 1)[d].Int64(), product, m)
		}
	}
}

func path(labels ...int) Matrix {
	m := randomMatrix(rand.New(rand.NewPCG(0, 0)), len(labels)+1, 2)
	for i, label := range labels {
		m[i][i+1], m[i+1][i] = label, label
	}
	return m
}

func TestRootsAndGrowthOfKnownTypes(t *testing.T) {
	// A finite group has a minimal root for each reflection, and an affine one for each root of its finite part.
	for want, m := range map[string]Matrix{
		"60 14400 0 true": path(5, 3, 3), "24 1152 0 true": path(3, 4, 3), "100001 200002 0 true": path(100001), "48 1 4 true": path(3, 3, 4, 3),
		"12 1 2 true": path(6, 3), "4 1 2 true": path(0, 2, 0), "135 1 0 false": path(5, 3, 3, 5), "12 1 0 false": path(7, 3),
	} {
		order, _ := m.Order()
		degree, polynomial := m.Growth()
		require.Equal(t, want, fmt.Sprint(m.Roots(par.Serial()).Len(), order, degree, polynomial))
	}
	require.NotNil(t, path(10007, 3, 9973, 3, 1009).Roots(par.Serial()))
}
