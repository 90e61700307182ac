package nichols_test

import (
	"fmt"
	"math/big"
	"math/rand/v2"
	"slices"
	"strings"
)

// This file is the oracle: dense matrices modulo a prime, and the quantum symmetriser as a sum over all permutations.

// A matrix has the image of each vector of the basis as a row.
type matrix [][]int64

// A space is a map on the products of two letters, modulo a prime. It need not be a braiding.
type space struct {
	p       int64
	letters int
	c       matrix
}

func zero(n int) matrix {
	m := make(matrix, n)
	for i := range m {
		m[i] = make([]int64, n)
	}
	return m
}

func (s space) mod(a int64) int64 { return (a%s.p + s.p) % s.p }

func (s space) inverse(a int64) int64 {
	return new(big.Int).ModInverse(big.NewInt(s.mod(a)), big.NewInt(s.p)).Int64()
}

func (s space) rank(m matrix) (rank int) {
	var rows matrix
	for _, given := range m {
		row := make([]int64, len(given))
		for j, a := range given {
			row[j] = s.mod(a)
		}
		for _, pivot := range rows {
			first := slices.IndexFunc(pivot, func(a int64) bool { return a != 0 })
			if factor := row[first] * s.inverse(pivot[first]) % s.p; factor != 0 {
				for j := range row {
					row[j] = s.mod(row[j] - factor*pivot[j])
				}
			}
		}
		if slices.ContainsFunc(row, func(a int64) bool { return a != 0 }) {
			rows = append(rows, row)
		}
	}
	return len(rows)
}

func (s space) words(length int) int {
	n := 1
	for range length {
		n *= s.letters
	}
	return n
}

// braid applies c at a place, counted from the right, to a vector of words. A word is a number in the base s.letters.
func (s space) braid(v []int64, place int) []int64 {
	out, unit, pairs := make([]int64, len(v)), s.words(place), s.words(2)
	for w, a := range v {
		pair := w / unit % pairs
		for image := 0; image < pairs && a != 0; image++ {
			at := w + (image-pair)*unit
			out[at] = s.mod(out[at] + a*s.c[pair][image])
		}
	}
	return out
}

func (s space) unit(length, w int) []int64 {
	v := make([]int64, s.words(length))
	v[w] = 1
	return v
}

func (s space) isBraiding() bool {
	for w := range s.words(3) {
		v := s.unit(3, w)
		if !slices.Equal(s.braid(s.braid(s.braid(v, 0), 1), 0), s.braid(s.braid(s.braid(v, 1), 0), 1)) {
			return false
		}
	}
	return s.rank(s.c) == len(s.c)
}

// symmetrise sums over the permutations. Each has one reduced word that is a product of descending runs, one from each place.
func (s space) symmetrise(v []int64, length int) []int64 {
	for top := range length - 1 {
		sum := slices.Clone(v)
		for place := top; place >= 0; place-- {
			v = s.braid(v, place)
			for w := range sum {
				sum[w] = s.mod(sum[w] + v[w])
			}
		}
		v = sum
	}
	return v
}

// ranks returns those of the symmetrisers up to a degree.
func (s space) ranks(degree int) (ranks []string) {
	for length := range degree + 1 {
		var rows matrix
		for w := range s.words(length) {
			rows = append(rows, s.symmetrise(s.unit(length, w), length))
		}
		ranks = append(ranks, fmt.Sprint(s.rank(rows)))
	}
	return ranks
}

// text returns the problem file, after some keys.
func (s space) text(keys string) string {
	pair := func(i int) string { return fmt.Sprintf("%c*%c", 'a'+i/s.letters, 'a'+i%s.letters) }
	lines := []string{keys, "vars: " + strings.Join(strings.Split("abcd"[:s.letters], ""), ", "), "braiding:"}
	for i, row := range s.c {
		line := pair(i) + " -> 0"
		for j, a := range row {
			if a != 0 {
				line += fmt.Sprintf(" + (%d)*%s", a, pair(j))
			}
		}
		lines = append(lines, line)
	}
	return strings.Join(lines, "\n") + "\n"
}

// randomSpace returns a braiding whose entries are products of some scalars.
func randomSpace(random *rand.Rand, p int64, scalars []int64) space {
	scalar := func() int64 { return scalars[random.IntN(len(scalars))] }
	s := space{p: p, letters: 2 + random.IntN(2)}
	kind, q := random.IntN(6), scalar()
	if kind == 2 {
		s.letters = 3 + random.IntN(2)
	}
	n := s.letters
	s.c = zero(n * n)
	for i := range n {
		ghost, sign := int64(random.IntN(3)), scalar()
		for j := range n {
			row := s.c[i*n+j]
			switch kind {
			case 0, 1: // diagonal
				row[j*n+i] = scalar()
			case 2: // a dihedral rack
				row[(2*i+n-j)%n*n+i] = q
			case 3: // a Jordan block on the first two letters, and perhaps a point
				if i < 2 {
					ghost, sign = 1, q
				}
				if row[j*n+i] = sign; j == 1 {
					row[i] = ghost
				}
			case 4: // a solution that moves both letters
				row[(j+1)%n*n+(i+n-1)%n] = q
			case 5: // a scalar, which is not rigid
				row[i*n+j] = q
			}
		}
	}
	if random.IntN(4) == 0 {
		s.shear(int64(1 + random.IntN(2)))
	}
	return s
}

// shear adds a multiple of the second letter to the first, which hides the type of the braiding.
func (s *space) shear(factor int64) {
	square := func(t int64) matrix {
		m, one := zero(len(s.c)), func(i, j int) int64 {
			if i == j {
				return 1
			} else if i == 0 && j == 1 {
				return t
			}
			return 0
		}
		for i := range m {
			for j := range m {
				m[i][j] = one(i/s.letters, j/s.letters) * one(i%s.letters, j%s.letters)
			}
		}
		return m
	}
	times := func(a, b matrix) matrix {
		m := zero(len(a))
		for i := range m {
			for j := range m {
				for l := range m {
					m[i][j] += a[i][l] * b[l][j]
				}
			}
		}
		return m
	}
	s.c = times(times(square(factor), s.c), square(-factor))
}
