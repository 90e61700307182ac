// Package pbw computes over an algebra whose relations say how each pair of letters commutes.
//
// Its normal words are sorted, and so are commutative monomials, which the order of the words compares by degrevlex. Each ideal and each
// submodule has a finite basis over it, by Kandri-Rody and Weispfenning. Package orbit finds that. The product need not be associative: what
// it lacks lies in the ideal, and is added to the relations.
package pbw

import (
	"cmp"
	"slices"

	"github.com/lpgb/lpgb/engine/internal/coef"
	"github.com/lpgb/lpgb/engine/internal/complete/orbit"
	"github.com/lpgb/lpgb/free"
	"github.com/lpgb/lpgb/internal/list"
	"github.com/lpgb/lpgb/internal/mono"
)

// MostLetters bounds the table of pairs.
const MostLetters = 256

// sorting turns words into monomials. The generators of a module are the least variables. The letters follow, so that the variables of a
// normal word descend. A right module is a left one over the opposite algebra, and so has its words mirrored.
type sorting struct {
	orbit.Trivial
	ring       *coef.Ring
	generators uint64
	letters    []free.Letter // by variable
	variables  []uint64      // by letter
	mirrored   bool
	weights    []int // by variable, as in the plain ring
	// The order compares these sums, by variable, and then the exponents of the variables in turn.
	sums  [][]int
	turns []uint64
	// faithful says that it is the order of the words. Where generators of different degrees are read last, that is no monomial order.
	faithful bool
}

// newSorting returns nil unless the ring can be a PBW algebra or a module over one.
func newSorting(r *coef.Ring) *sorting {
	c, n := r.Config(), r.Letters()
	if len(c.Quiver.Vertices) > 0 || r.Order() >= free.Wreath || n > MostLetters {
		return nil
	}
	g := len(c.Module.Generators)
	s := &sorting{ring: r, generators: uint64(g), mirrored: c.Module.Side == free.Right && g > 0, variables: make([]uint64, n+g), faithful: true}
	fromLeft := r.Order() == free.DegLex != s.mirrored
	for v := range n + g {
		x := n + g - 1 - v
		if v >= g && fromLeft {
			x = v - g
		}
		s.letters, s.variables[x], s.weights = append(s.letters, free.Letter(x)), uint64(v), append(s.weights, r.Weight(free.Letter(x)))
	}
	ranks := append(make([]int, n), blocksOf(c.Module.Blocks, g)...)
	if last := len(c.Module.Blocks) - 1; last > 0 {
		s.sums = append(s.sums, list.Map(s.letters, func(x free.Letter) int { return min(int(x)/n, 1) * (last - ranks[x]) }))
	}
	for b, first := 0, 0; b < len(c.Blocks)-1; b, first = b+1, first+c.Blocks[b] {
		inBlock := make([]int, n+g)
		for _, v := range s.variables[first:][:c.Blocks[b]] {
			inBlock[v] = s.weights[v]
		}
		s.sums = append(s.sums, inBlock)
	}
	s.sums = append(s.sums, s.weights)
	marks, reversed := s.variables[n:], slices.Clone(s.variables[:n])
	slices.Reverse(reversed)
	if s.turns = slices.Concat(marks, reversed); fromLeft {
		s.turns = slices.Concat(reversed, marks)
		for x := n + 1; x < n+g; x++ {
			s.faithful = s.faithful && (ranks[x] != ranks[x-1] || r.Weight(free.Letter(x)) == r.Weight(free.Letter(x-1)))
		}
	}
	if !s.faithful && !r.ByDegree() {
		return nil
	}
	return s
}

// blocksOf returns the block of each of n things.
func blocksOf(sizes []int, n int) (blocks []int) {
	for b, size := range sizes {
		blocks = append(blocks, slices.Repeat([]int{b}, size)...)
	}
	return append(blocks, make([]int, n-len(blocks))...)
}

// spelling returns the variables of a word, in the order in which they act from the left.
func (s *sorting) spelling(w free.Word) []uint64 {
	variables := list.Map(w.AppendLetters(nil), func(x free.Letter) uint64 { return s.variables[x] })
	if s.mirrored {
		slices.Reverse(variables)
	}
	return variables
}

// sorted returns the commutative product of some variables.
func sorted(variables []uint64) mono.Monomial {
	var powers []mono.Power
	for _, v := range slices.Backward(slices.Sorted(slices.Values(variables))) {
		if n := len(powers) - 1; n >= 0 && powers[n].Var == v {
			powers[n].Exp++
		} else {
			powers = append(powers, mono.Power{Var: v, Exp: 1})
		}
	}
	return mono.Wrap(powers)
}

func power(v uint64, e int64) mono.Monomial { return mono.Wrap([]mono.Power{{Var: v, Exp: e}}) }

// word undoes spelling.
func (s *sorting) word(variables ...uint64) free.Word {
	letters := list.Map(variables, func(v uint64) free.Letter { return s.letters[v] })
	if s.mirrored {
		slices.Reverse(letters)
	}
	return free.NewWord(letters...)
}

// lettersOf returns the variables of a monomial, descending, each as often as it occurs.
func lettersOf(m mono.Monomial) []uint64 {
	variables := make([]uint64, 0, m.Degree())
	for _, x := range mono.Powers(m) {
		for range x.Exp {
			variables = append(variables, x.Var)
		}
	}
	return variables
}

// sortedWord returns that of a monomial.
func (s *sorting) sortedWord(m mono.Monomial) free.Word { return s.word(lettersOf(m)...) }

// generator returns that of a monomial, or -1.
func (s *sorting) generator(m mono.Monomial) int {
	if x := mono.Powers(m); len(x) > 0 && x[len(x)-1].Var < s.generators {
		return int(x[len(x)-1].Var)
	}
	return -1
}

func weigh(weights []int, m mono.Monomial) (sum int) {
	for _, x := range mono.Powers(m) {
		sum += weights[x.Var] * int(x.Exp)
	}
	return sum
}

func (s *sorting) Size(m mono.Monomial) int { return weigh(s.weights, m) }

func (s *sorting) Compare(a, b mono.Monomial) int {
	for _, weights := range s.sums {
		if c := cmp.Compare(weigh(weights, a), weigh(weights, b)); c != 0 {
			return c
		}
	}
	for _, v := range s.turns {
		if c := cmp.Compare(mono.Exponent(a, v), mono.Exponent(b, v)); c != 0 && v < s.generators {
			return c
		} else if c != 0 {
			return -c
		}
	}
	return 0
}

func (s *sorting) Fields(variables []uint64) (fields []orbit.Field) {
	for _, weights := range s.sums {
		theirs := list.Map(variables, func(v uint64) int { return weights[v] })
		fields = append(fields, orbit.Field{Variables: list.UpTo(len(variables)), Weights: theirs})
	}
	for _, v := range s.turns {
		if i := slices.Index(variables, v); i >= 0 {
			fields = append(fields, orbit.Field{Variables: []int{i}, Reversed: v >= s.generators})
		}
	}
	return fields
}
