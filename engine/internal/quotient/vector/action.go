package vector

import (
	"cmp"
	"slices"

	"github.com/lpgb/lpgb/engine/internal/coef"
	"github.com/lpgb/lpgb/free"
	"github.com/lpgb/lpgb/internal/must"
)

// An action says how the letters of a ring act on the words of a free module. Left and right differ only in this file:
// elsewhere a letter leads from a word to a longer one. Without a quiver there is the one vertex 0.
type action struct {
	ring *coef.Ring
	left bool
	// regular says that the ring has no module, so that the algebra acts on itself, from the right.
	regular bool
	// compare is an order by degree. It is that of the ring, if that is one.
	compare    func(a, b free.Word) int
	generators []generator // ascending by degree
	arrows     []arrow     // by letter
	leaving    []int       // how many arrows leave each vertex
}

// A generator is one of the module at one vertex. Those of an algebra are its empty paths.
type generator struct {
	word           free.Word
	vertex, degree int
}

// An arrow is a letter, which is number place of those that leave its vertex.
type arrow struct {
	word                    free.Word
	from, to, place, weight int
}

func newAction(r *coef.Ring) *action {
	c := r.Config()
	a := &action{ring: r, regular: len(c.Module.Generators) == 0, compare: r.Compare, leaving: make([]int, max(len(c.Quiver.Vertices), 1))}
	a.left = !a.regular && c.Module.Side == free.Left
	if !r.ByDegree() {
		c.Blocks, c.Module.Blocks = nil, nil
		a.compare = must.Get(free.New(r.Field(), c)).Compare
	}
	for x := range free.Letter(r.Plain().Letters()) {
		ends, word := r.Arrow(x), free.NewWord(x)
		if a.left {
			ends.From, ends.To = ends.To, ends.From
		}
		switch {
		case int(x) < r.Letters():
			a.arrows = append(a.arrows, arrow{word, ends.From, ends.To, a.leaving[ends.From], r.Weight(x)})
			a.leaving[ends.From]++
		case ends.Generator && ends.To >= 0, ends.Vertex && a.regular:
			a.generators = append(a.generators, generator{word, ends.To, r.WordDegree(word)})
		}
	}
	if r.Plain() == r {
		a.generators = []generator{{}}
	}
	slices.SortStableFunc(a.generators, func(g, h generator) int { return cmp.Compare(g.degree, h.degree) })
	return a
}

// times returns the word to which a letter leads.
func (a *action) times(w free.Word, x free.Letter) free.Word {
	switch letter := a.arrows[x].word; {
	case a.left:
		return letter.Concat(w)
	case w.Len() == 1 && a.ring.Arrow(w.At(0)).Vertex:
		return letter
	default:
		return w.Concat(letter)
	}
}

// path takes a word of a relation apart. It returns its generator of the module, which is empty if it has none,
// the vertex at which it begins, and its letters in the order in which they act.
func (a *action) path(w free.Word) (generator free.Word, vertex int, letters []free.Letter) {
	if letters = w.AppendLetters(nil); a.left {
		slices.Reverse(letters)
	}
	if len(letters) == 0 {
		return generator, 0, nil
	}
	switch first := a.ring.Arrow(letters[0]); {
	case first.Generator:
		return free.NewWord(letters[0]), max(first.From, first.To), letters[1:]
	case first.Vertex:
		return generator, first.From, nil
	}
	return generator, a.arrows[letters[0]].from, letters
}
