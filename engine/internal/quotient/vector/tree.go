package vector

import (
	"math"
	"slices"

	"github.com/lpgb/lpgb/free"
	"github.com/lpgb/lpgb/internal/memory"
)

// A node is the number of a word of the tree. The numbers ascend as the words do.
type node = uint32

const undefined = math.MaxUint32

// A tree holds the words that have been defined: the generators, and each word that has outlasted its own degree, followed by each letter.
// It has all of these up to its degree, and none above. A word is dead once a rule writes it in terms of smaller ones.
type tree struct {
	*action
	degree int
	// These are by node.
	words  []free.Word
	places []place
	dead   []bool

	children []node
	roots    []node   // by generator, as far as those are defined
	kept     [][]node // by vertex, the words that have outlasted their degree
	extended []int    // by letter, how many of those at its vertex it has been put after
	top      node     // the first word of the highest degree
}

// A place is where a word stands in the tree.
type place struct {
	degree int
	vertex int32
	parent node   // undefined for a generator
	first  uint32 // the index of its children, or undefined until it has outlasted its degree
}

func newTree(a *action) *tree {
	return &tree{action: a, kept: make([][]node, len(a.leaving)), extended: make([]int, len(a.arrows))}
}

// child returns the word to which a letter leads, which may be undefined.
func (t *tree) child(n node, x free.Letter) node {
	first := t.places[n].first
	if first == undefined {
		return undefined
	}
	return t.children[int(first)+t.arrows[x].place]
}

// keep gives room for children to the words of the highest degree that are alive.
func (t *tree) keep() {
	for ; int(t.top) < len(t.words); t.top++ {
		if p := &t.places[t.top]; !t.dead[t.top] {
			p.first, t.kept[p.vertex] = uint32(len(t.children)), append(t.kept[p.vertex], t.top)
			for range t.leaving[p.vertex] {
				t.children = memory.Push(t.children, undefined)
			}
		}
	}
}

// closed is the degree of a tree that has no word left to define. Every push then comes to its end.
const closed = math.MaxInt

// nextDegree returns the least degree of a word that is yet to be defined.
func (t *tree) nextDegree() int {
	degree := closed
	if len(t.roots) < len(t.generators) {
		degree = t.generators[len(t.roots)].degree
	}
	for x, a := range t.arrows {
		kept := t.kept[a.from]
		for t.extended[x] < len(kept) && t.dead[kept[t.extended[x]]] {
			t.extended[x]++
		}
		if t.extended[x] < len(kept) {
			degree = min(degree, t.places[kept[t.extended[x]]].degree+a.weight)
		}
	}
	return degree
}

// A definition is a word that is to be defined: a letter after a node, or else a generator.
type definition struct {
	word   free.Word
	parent node
	number int32 // of the letter or the generator
}

// definitions returns those of the next degree, without their words.
func (t *tree) definitions(degree int) (ds []definition) {
	for g := len(t.roots); g < len(t.generators) && t.generators[g].degree == degree; g++ {
		ds, t.roots = append(ds, definition{parent: undefined, number: int32(g)}), append(t.roots, undefined)
	}
	for x, a := range t.arrows {
		kept, i := t.kept[a.from], t.extended[x]
		for ; i < len(kept) && t.places[kept[i]].degree+a.weight <= degree; i++ {
			if !t.dead[kept[i]] {
				ds = append(ds, definition{parent: kept[i], number: int32(x)})
			}
		}
		t.extended[x] = i
	}
	return ds
}

func (t *tree) spell(d definition) free.Word {
	if d.parent == undefined {
		return t.generators[d.number].word
	}
	return t.times(t.words[d.parent], free.Letter(d.number))
}

// define adds the words of a degree, which must ascend.
func (t *tree) define(degree int, ds []definition) {
	t.degree = degree
	t.words, t.places = slices.Grow(t.words, len(ds)), slices.Grow(t.places, len(ds))
	for _, d := range ds {
		n, p := node(len(t.words)), place{degree: degree, parent: d.parent, first: undefined}
		if d.parent == undefined {
			t.roots[d.number], p.vertex = n, int32(t.generators[d.number].vertex)
		} else {
			a := t.arrows[d.number]
			t.children[int(t.places[d.parent].first)+a.place], p.vertex = n, int32(a.to)
		}
		t.words, t.places, t.dead = append(t.words, d.word), append(t.places, p), append(t.dead, false)
	}
}

// isEdge reports whether a word leads a rule of the result: it is dead, and its parent is not.
func (t *tree) isEdge(n node) bool {
	parent := t.places[n].parent
	return t.dead[n] && (parent == undefined || !t.dead[parent])
}
