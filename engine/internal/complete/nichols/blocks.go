package nichols

import (
	"encoding/binary"
	"slices"

	"github.com/lpgb/lpgb/field/poly"
	"github.com/lpgb/lpgb/free"
	"github.com/lpgb/lpgb/internal/list"
)

// A grading is one by a group, which the braiding keeps. So the ideal is homogeneous for it, and ∂_b takes the degree of b off on the right.
//
// Letters that the braiding can turn into each other form a class, and a word counts its letters in each class. For rack type it
// also has the product of the permutations by which its letters act.
type grading struct {
	class  []int // of each letter
	action [][]free.Letter
	blocks map[string]*block
	// one is the block of the empty word.
	one *block
}

// A block is the part of one degree in a grading. A vector in it has an index for each of its words.
type block struct {
	counts      []int
	permutation []free.Letter
	// These are by letter, as far as they are known.
	next, previous, left []*block
	// words are those of the normal words that have been met. Filled says that they are all.
	words  []*word
	filled bool
}

func newGrading(c *Braiding) *grading {
	g := &grading{class: list.UpTo(c.letters), action: c.action, blocks: map[string]*block{}}
	join := func(x, y int) {
		from, to := g.class[x], g.class[y]
		for z := 0; z < len(g.class) && from != to; z++ {
			if g.class[z] == from {
				g.class[z] = to
			}
		}
	}
	for i, f := range c.Images {
		for _, t := range poly.Raw(f) {
			join(i/c.letters, int(t.Monomial.At(1)))
			join(i%c.letters, int(t.Monomial.At(0)))
		}
	}
	identity := list.Map(list.UpTo(len(c.action)), func(x int) free.Letter { return free.Letter(x) })
	g.one = g.block(make([]int, c.letters), identity)
	return g
}

// block returns the one of a degree.
func (g *grading) block(counts []int, permutation []free.Letter) *block {
	var key []byte
	for _, x := range permutation {
		key = binary.BigEndian.AppendUint16(key, uint16(x))
	}
	for _, n := range counts {
		key = binary.AppendUvarint(key, uint64(n))
	}
	b := g.blocks[string(key)]
	if b == nil {
		n := len(g.class)
		b = &block{counts: counts, permutation: permutation, next: make([]*block, n), previous: make([]*block, n), left: make([]*block, n)}
		g.blocks[string(key)] = b
	}
	return b
}

// after returns the block of the words of b times x.
func (g *grading) after(b *block, x free.Letter) *block {
	if b.next[x] == nil {
		counts, permutation := slices.Clone(b.counts), slices.Clone(b.permutation)
		counts[g.class[x]]++
		for y := range permutation {
			permutation[y] = b.permutation[g.action[x][y]]
		}
		b.next[x] = g.block(counts, permutation)
	}
	return b.next[x]
}

// behind returns the block of x times the words of b.
func (g *grading) behind(x free.Letter, b *block) *block {
	if b.left[x] == nil {
		counts := slices.Clone(b.counts)
		counts[g.class[x]]++
		b.left[x] = g.block(counts, list.Map(b.permutation, func(y free.Letter) free.Letter { return g.action[x][y] }))
	}
	return b.left[x]
}

// before undoes after. It returns nil if no word of b can end in x.
func (g *grading) before(b *block, x free.Letter) *block {
	if b.previous[x] == nil && b.counts[g.class[x]] > 0 {
		counts, permutation := slices.Clone(b.counts), slices.Clone(b.permutation)
		counts[g.class[x]]--
		for y := range permutation {
			permutation[g.action[x][y]] = b.permutation[y]
		}
		b.previous[x] = g.block(counts, permutation)
	}
	return b.previous[x]
}

// of returns the block of a word.
func (g *grading) of(w free.Word) *block {
	b := g.one
	for i := range w.Len() {
		b = g.after(b, w.At(i))
	}
	return b
}

// conjugates returns b, and then the other blocks to which the letters of a rack move it.
func (g *grading) conjugates(b *block) []*block {
	class, seen := []*block{b}, map[*block]bool{b: true}
	for i := 0; i < len(class); i++ {
		for _, by := range g.action {
			permutation := make([]free.Letter, len(by))
			for y, image := range class[i].permutation {
				permutation[by[y]] = by[image]
			}
			if other := g.block(b.counts, permutation); !seen[other] {
				class, seen[other] = append(class, other), true
			}
		}
	}
	return class
}
