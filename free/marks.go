package free

import (
	"cmp"
	"errors"
	"fmt"
	"slices"
	"strings"

	"github.com/lpgb/lpgb/internal/expr"
	"github.com/lpgb/lpgb/internal/list"
)

// A Quiver says where the letters lead. Paths read from left to right, and the product of two that do not meet is 0.
// The empty path at the vertex i is called e_i, and has degree 0.
type Quiver struct {
	Vertices []string
	// Arrows has for each letter the indices of its source and of its target.
	Arrows [][2]int
}

// A Module is a free one. The polynomials of a ring with a module are those of the algebra, and
// those in which each term has one generator. Over a quiver, a generator v is the sum of its parts v·e_i.
type Module struct {
	Generators []string
	// Degrees are 0 unless they are given.
	Degrees []int
	// Side is Left if a generator ends its term, and Right if it begins it.
	Side Side
	// Blocks holds the sizes of consecutive blocks of Generators. A term with a generator of an earlier block
	// is larger than every term with a later one, so the first block is eliminated.
	Blocks []int
}

// The ends of a letter that are no vertex.
const (
	// closed is the end of a generator on which nothing can be multiplied.
	closed = -1
	// anywhere is the other end of a generator over a quiver, until a path has been multiplied on.
	anywhere = -2
)

// An Arrow is a letter with its ends. Without a quiver there is the one vertex 0. The far end of a generator is negative.
type Arrow struct {
	// Vertex says that the letter is an empty path, and Generator that it is one of the module.
	// Such letters are called marks, and come after Vars.
	Vertex, Generator bool
	From, To          int
}

// marks is what a ring with a quiver or a module has. Its letters are the variables, the vertices, each
// generator at each vertex, and over a quiver each generator as a whole.
type marks struct {
	plain, speller *alphabet
	arrows         []Arrow // by letter
	vertices       []string
	// The marks begin at the letter first, the generators at parts, and the whole ones at whole.
	first, parts, whole Letter
}

func (c Config) checkMarks() error {
	q, m := c.Quiver, c.Module
	outside := func(a [2]int) bool { return min(a[0], a[1]) < 0 || max(a[0], a[1]) >= len(q.Vertices) }
	quiver := len(q.Vertices)+len(q.Arrows) > 0
	switch {
	case quiver && (len(q.Arrows) != len(c.Vars) || slices.ContainsFunc(q.Arrows, outside)):
		return errors.New("each letter must be an arrow between two vertices")
	case quiver && (len(c.Blocks) > 1 || c.hasInverses()):
		return errors.New("a quiver has no blocks and no inverses")
	case len(c.Involution) > 0:
		return errors.New("a module or a quiver has no involution")
	case len(m.Blocks) > 0 && (slices.Min(m.Blocks) < 1 || slices.Max(m.Blocks) > len(m.Generators) || len(m.ranks()) != len(m.Generators)):
		return errors.New("each generator must be in one block, and no block may be empty")
	case len(m.Generators) > 0 && m.Side != Left && m.Side != Right:
		return errors.New("a module must be a left or a right one")
	case len(m.Degrees) > 0 && (len(m.Degrees) != len(m.Generators) || slices.Min(m.Degrees) < 0 || slices.Max(m.Degrees) >= maxWeight):
		return fmt.Errorf("each generator needs one degree, from 0 to below the limit of %d", maxWeight)
	case len(c.Weights) > 0 && len(c.Weights) != len(c.Vars):
		return fmt.Errorf("there are %d weights for %d variables", len(c.Weights), len(c.Vars))
	case len(c.Vars)+(len(q.Vertices)+1)*(len(m.Generators)+1) > expr.MaxLetters:
		return fmt.Errorf("the letters, with each vertex and each generator at each vertex, are past the limit of %d", expr.MaxLetters)
	}
	return nil
}

// ranks returns for each generator how many blocks come after its own.
func (m Module) ranks() (ranks []int) {
	for b, size := range m.Blocks {
		ranks = append(ranks, slices.Repeat([]int{len(m.Blocks) - 1 - b}, size)...)
	}
	return ranks
}

// newMarks returns the marks without their alphabets, and the name and the weight of each letter.
func newMarks(c Config) (m *marks, names []string, weights []int) {
	m = &marks{vertices: list.Map(c.Quiver.Vertices, func(name string) string { return "e_" + name })}
	add := func(name string, weight int, a Arrow) {
		if a.Generator && c.Module.Side == Left {
			a.From, a.To = a.To, a.From
		}
		names, weights, m.arrows = append(names, name), append(weights, weight), append(m.arrows, a)
	}
	for x, name := range c.Vars {
		add(name, 1, Arrow{})
		if m.vertices != nil && x < len(c.Quiver.Arrows) {
			m.arrows[x].From, m.arrows[x].To = c.Quiver.Arrows[x][0], c.Quiver.Arrows[x][1]
		}
	}
	copy(weights, c.Weights)
	m.first = Letter(len(names))
	for i, name := range m.vertices {
		add(name, 1, Arrow{Vertex: true, From: i, To: i})
	}
	degrees := append(slices.Clone(c.Module.Degrees), make([]int, len(c.Module.Generators))...)
	m.parts = Letter(len(names))
	for g, name := range c.Module.Generators {
		for i := range max(len(m.vertices), 1) {
			add(name, degrees[g]+1, Arrow{Generator: true, From: closed, To: i})
		}
	}
	m.whole = Letter(len(names))
	for g := 0; g < len(c.Module.Generators) && len(m.vertices) > 0; g++ {
		add(c.Module.Generators[g], degrees[g]+1, Arrow{Generator: true, From: closed, To: anywhere})
	}
	return m, names, weights
}

func newMarked(c Config, params []string) (*alphabet, error) {
	if err := c.checkMarks(); err != nil {
		return nil, err
	}
	m, spelt, weights := newMarks(c)
	var names []string
	var named []Word
	plain := Config{Vars: slices.Clone(spelt), Order: c.Order, Weights: weights, Blocks: slices.Clone(c.Blocks), Inverses: c.Inverses, Local: c.Local}
	// A run of underscores that no name has keeps the parts of a generator apart.
	gap := "_"
	for all := strings.Join(slices.Concat(spelt, params), " "); strings.Contains(all, gap); {
		gap += "_"
	}
	for x, name := range spelt {
		if x := Letter(x); len(m.vertices) > 0 && m.parts <= x && x < m.whole {
			plain.Vars[x] = fmt.Sprint("part", gap, x)
		} else if !strings.HasSuffix(name, "^-1") || x >= m.first {
			names, named = append(names, name), append(named, NewWord(x))
		}
	}
	if len(plain.Blocks) > 0 {
		plain.Blocks[len(plain.Blocks)-1] += len(spelt) - len(c.Vars)
	}
	if len(c.Module.Blocks) > 1 {
		plain.ranks = make([]int, m.parts)
		for _, rank := range c.Module.ranks() {
			plain.ranks = append(plain.ranks, slices.Repeat([]int{rank}, max(len(m.vertices), 1))...)
		}
		plain.ranks = append(plain.ranks, c.Module.ranks()...)[:len(spelt)]
	}
	var err error
	m.plain, err = newAlphabet(plain, params)
	if err := cmp.Or(expr.CheckNames(names), err); err != nil {
		return nil, err
	}
	m.plain.order.vertices = len(c.Vars)
	m.speller = &alphabet{config: Config{Vars: spelt}, short: shortNames(spelt)}
	return &alphabet{config: c, order: m.plain.order, inverse: m.plain.inverse, names: names, named: named, marks: m}, nil
}

// Plain returns the free algebra on all letters, which orders words as r does. In it a mark weighs one more than its degree.
// It is r itself unless that has a quiver or a module.
func (r *Ring[E]) Plain() *Ring[E] { return r.plain }

// Arrow describes a letter of the plain ring.
func (r *Ring[E]) Arrow(x Letter) Arrow {
	if r.letters.marks == nil || int(x) >= len(r.letters.marks.arrows) {
		return Arrow{}
	}
	return r.letters.marks.arrows[x]
}
