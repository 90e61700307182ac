package tuned

import (
	"cmp"
	"slices"
	"sync"

	"github.com/lpgb/lpgb/field"
	"github.com/lpgb/lpgb/free"
	"github.com/lpgb/lpgb/internal/automaton"
	"github.com/lpgb/lpgb/internal/par"
)

// dense solves the rounds of a graded ideal with one matrix for each multidegree.
// It keeps the packed basis from round to round.
type dense[E any] struct {
	packing
	ring     *free.Ring[E]
	lifting  *lifting // nil unless the field is Q
	shapes   []shape
	builders []builder // by thread
	stock    stock
	grading  grading // without weights until it is needed
	scanner  scanner
	effort   int  // a small part of the work of the last round
	height   int  // over Q, the most primes that a component took in the last round
	rich     bool // the last round took more than two primes, and a fifth of its rows gave an element

	mu     sync.Mutex
	primes map[field.Prime]*encoded
}

// A component is the rows of a round that share a multidegree.
type component struct {
	overlaps  []automaton.Overlap
	relations []uint32
}

// solve builds the matrix of each component, and eliminates in it.
// Without a seed, no random choice is made.
func (d *dense[E]) solve(pool *par.Pool, b *Batch[E], components []component, seed *uint64, progress func(int)) []free.Poly[E] {
	from := len(d.shapes)
	shapes := resize(d.shapes, len(b.Basis))
	pool.For(len(shapes)-from, 1+(len(shapes)-from)/64, func(_, i int) { shapes[from+i] = newShape(d.packing, d.ring, b.Basis[from+i]) })
	if pool.Stopped() {
		return nil
	}
	d.shapes = slices.Clip(shapes)
	for _, f := range b.Relations {
		// All terms of a relation count as its tail.
		s := newShape(d.packing, d.ring, f)
		shapes = append(shapes, shape{keys: append([]uint64{0}, s.keys...), length: s.length})
	}
	d.scanner.reset(pool, d.packing, b.Degree, d.shapes, b.Leads, d.effort)
	before := pool.Spent()
	found, heights := make([][]free.Poly[E], len(components)), make([]int, len(components))
	d.builders = resize(d.builders, pool.Threads())
	pool.For(len(components), 1, func(thread, n int) {
		c := components[n]
		builder := &d.builders[thread]
		builder.packing, builder.shapes, builder.scanner, builder.degree = d.packing, shapes, &d.scanner, b.Degree
		var built *matrix
		// A thread that would be idle takes the basis modulo the primes that the last round needed.
		pool.Meanwhile(func() { built = builder.build(pool, c) }, d.height, func(i int) { d.encode(pool, d.lifting.small.at(i), b) })
		if pool.Stopped() {
			return
		}
		m := &imaging[E]{dense: d, pool: pool, batch: b, matrix: built, seed: seed, stream: uint64(b.Degree)<<32 | uint64(n)}
		m.trail.rich = d.rich
		if d.lifting != nil {
			found[n] = same[[]free.Poly[E]](m.overQ())
			heights[n] = m.trail.images
		} else {
			found[n] = same[[]free.Poly[E]](m.overPrime(same[field.Prime](d.ring.Field())))
		}
		progress(len(c.overlaps) + len(c.relations))
	})
	d.effort = int(pool.Spent()-before) / 16
	all := slices.Concat(found...)
	d.height = slices.Max(heights)
	d.rich = d.height > 2 && 5*len(all) >= b.rows()
	slices.SortFunc(all, func(f, g free.Poly[E]) int { return d.ring.Compare(f.Lead().Monomial, g.Lead().Monomial) })
	return all
}

// split groups the rows by multidegree, the largest group first.
func (d *dense[E]) split(pool *par.Pool, b *Batch[E]) (components []component) {
	if d.grading.weights == nil {
		d.grading = newGrading(d.ring.Letters(), slices.Concat(b.Basis, b.Relations))
	}
	grade, degrees := d.grading, make([]field.Residue, len(b.Overlaps))
	pool.For(len(degrees), 1<<10, func(_, i int) {
		u, _ := b.Leads.Cofactors(b.Overlaps[i])
		degrees[i] = grade.k.Add(grade.of(u), grade.of(b.Leads.Word(int(b.Overlaps[i].Right))))
	})
	index := map[field.Residue]int{}
	of := func(degree field.Residue) *component {
		if _, ok := index[degree]; !ok {
			index[degree], components = len(components), append(components, component{})
		}
		return &components[index[degree]]
	}
	for i, f := range b.Relations {
		c := of(grade.of(f.Lead().Monomial))
		c.relations = append(c.relations, uint32(len(b.Basis)+i))
	}
	for i, o := range b.Overlaps {
		c := of(degrees[i])
		c.overlaps = append(c.overlaps, o)
	}
	slices.SortStableFunc(components, func(x, y component) int { return cmp.Compare(len(y.overlaps), len(x.overlaps)) })
	return components
}
