package resolution

import (
	"cmp"

	"github.com/lpgb/lpgb/engine/internal/linear/tables"
	"github.com/lpgb/lpgb/free"
)

// A generator of a free module has a degree, and a vertex at which its paths begin.
type generator struct {
	degree, vertex int
	// Its leading monomial in the term before, that one's in turn, and so on, spell a generator of the first term times a word.
	root int32
	word free.Word
}

// An Order compares the monomials of the terms. It sways only the time, but by a factor of a hundred either way.
type Order int

const (
	// Schreyer's order keeps the bases of the kernels about as small as the sets of Anick's chains.
	Schreyer Order = iota
	// Position compares the generators first. It wins where the chains are far too many.
	Position
)

// A kernel is a submodule of one term of the resolution, and the image of the next.
type kernel[E any] struct {
	*algebra[E]
	generators []generator // of the term that it lies in
	order      Order
	last       bool // no preimages are needed
	// multiples has each element of the Gröbner basis by its leading monomial, and the multiples of them that have been
	// needed. A leading monomial is a prefix of those of its multiples, and of no other.
	multiples map[monomial]*element[E]
	leads     []monomial
	overlaps  map[int][]overlap // by degree
}

// An element of a kernel is monic. Its preimage in the next term is worked out only on demand.
type element[E any] struct{ value, preimage vector[E] }

// An overlap is an element of the basis, and a word that makes its leading word reducible in the algebra.
type overlap struct {
	lead monomial
	word free.Word
}

// element returns the one with this leading monomial, or nil.
func (k *kernel[E]) element(m monomial) *element[E] {
	e, known := k.multiples[m]
	if !known && m.path != tables.One {
		prefix, x := k.Split(m.path)
		if shorter := k.element(monomial{m.generator, prefix}); shorter != nil {
			e = &element[E]{value: k.times(shorter.value, free.NewWord(x))}
			k.multiples[m] = e
		}
	}
	return e
}

// end returns the vertex at which a monomial ends.
func (k *kernel[E]) end(m monomial) int {
	if m.path == tables.One {
		return k.generators[m.generator].vertex
	}
	_, x := k.Split(m.path)
	return k.Arrows[x].To
}

// preimage returns that of the element with this leading monomial.
func (k *kernel[E]) preimage(m monomial) vector[E] {
	e := k.multiples[m]
	if e.preimage == nil {
		prefix, x := k.Split(m.path)
		e.preimage = k.times(k.preimage(monomial{m.generator, prefix}), free.NewWord(x))
	}
	return e.preimage
}

// include adds an element to the basis.
func (k *kernel[E]) include(lead monomial, e *element[E], degree int) {
	k.multiples[lead], k.leads = e, append(k.leads, lead)
	for _, u := range k.algebra.overlaps(k.about(lead.path).word) {
		k.overlaps[degree+k.degree(u)] = append(k.overlaps[degree+k.degree(u)], overlap{lead, u})
	}
}

// compare puts later generators of the first term first, so an element that has a generator alone as a term leads with one.
func (k *kernel[E]) compare(a, b monomial) int {
	g, h := &k.generators[a.generator], &k.generators[b.generator]
	if k.order == Position && g != h {
		return int(a.generator - b.generator)
	}
	if g.root != h.root {
		return int(g.root - h.root)
	}
	return cmp.Or(k.Compare(g.word.Concat(k.about(a.path).word), h.word.Concat(k.about(b.path).word)), int(a.generator-b.generator))
}

// rank returns the dimension of the free module in a degree.
func (k *kernel[E]) rank(degree int) (n uint64) {
	for _, g := range k.generators {
		n += k.count(k.algebra.leads.Start(), g.vertex, degree-g.degree)
	}
	return n
}

// covered returns the dimension that the multiples of the basis so far have in a degree.
func (k *kernel[E]) covered(degree int) (n uint64) {
	for _, m := range k.leads {
		p := k.about(m.path)
		n += k.count(p.state, k.end(m), degree-p.degree-k.generators[m.generator].degree)
	}
	return n
}
