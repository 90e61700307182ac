package automatic_test

import (
	"fmt"
	"slices"
	"testing"

	"github.com/stretchr/testify/require"

	"github.com/lpgb/lpgb/engine/internal/quotient/monoid"
	"github.com/lpgb/lpgb/free"
	"github.com/lpgb/lpgb/internal/par"
)

type matrix [4][4]int

func (a matrix) times(b matrix) (c matrix) {
	for i := range 4 {
		for j := range 4 {
			for k := range 4 {
				c[i][j] += a[i][k] * b[k][j]
			}
		}
	}
	return c
}

func blocks(a, b [4]int) matrix {
	return matrix{{a[0], a[1]}, {a[2], a[3]}, {0, 0, b[0], b[1]}, {0, 0, b[2], b[3]}}
}

// In a faithful representation, the normal form of a word is the first word in shortlex that has its matrix.
func TestNormalWordsAreTheLeastWithTheirMatrix(t *testing.T) {
	one, up, down := [4]int{1, 0, 0, 1}, [4]int{1, 1, 0, 1}, [4]int{1, -1, 0, 1}
	for _, group := range []struct {
		letters   string
		relations []string
		images    []matrix
	}{
		// A braid on three strands is known by its image in SL(2, Z) and its exponent sum.
		{"BbAa", slices.Concat(inverses, []string{"aba - bab"}),
			[]matrix{blocks([4]int{1, 0, 1, 1}, down), blocks([4]int{1, 0, -1, 1}, up), blocks(down, down), blocks(up, up)}},
		{"BAba", slices.Concat(inverses, []string{"ab - ba"}), []matrix{blocks(one, down), blocks(down, one), blocks(one, up), blocks(up, one)}},
		// SL(2, Z) is an amalgam of cyclic groups of orders 4 and 6.
		{"ab", []string{"a^4 - 1", "b^3 - a^2"}, []matrix{blocks([4]int{0, -1, 1, 0}, one), blocks([4]int{0, -1, 1, 1}, one)}},
		// These are rotations of the hexagonal lattice, about two points.
		{"ab", []string{"a^2 - 1", "b^3 - 1", "(ab)^6 - 1"}, []matrix{{{-1, 0, 1}, {0, -1}, {2: 1}, {3: 1}}, blocks([4]int{0, -1, 1, -1}, one)}},
	} {
		s, _, _ := find(t, group.letters, 16, group.relations...)
		reduce, acceptor := s.Reducer(par.Serial()), s.Tables().Acceptor
		type element struct {
			word  monoid.Word
			image matrix
			state int // of the acceptor
		}
		least, queue := map[matrix]monoid.Word{}, []element{{nil, blocks(one, one), 1}}
		for i := range 6000 {
			e := queue[i]
			_, seen := least[e.image]
			if !seen {
				least[e.image] = e.word
			}
			require.Equal(t, !seen, e.state != 0, "%v: %v", group.relations, e.word)
			normal, ok := reduce(e.word)
			require.True(t, ok)
			require.Equal(t, fmt.Sprint(least[e.image]), fmt.Sprint(normal), group.relations)
			for x, image := range slices.Backward(group.images) {
				next := element{append(slices.Clip(e.word), free.Letter(x)), e.image.times(image), 0}
				if e.state != 0 {
					next.state = acceptor[e.state-1][x]
				}
				queue = append(queue, next)
			}
		}
	}
}
