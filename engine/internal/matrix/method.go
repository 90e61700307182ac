// Package matrix is Faugère's F4 for graded ideals whose words fit a machine word.
//
// Symbolic preprocessing finds the words that the S-polynomials of one multidegree reach, and a
// reducer for each. The rows, or random combinations of them, then pass through those reducers
// sixteen at a time, modulo a prime. Over Q the matrix is built once, and solved for each prime.
package matrix

import (
	"cmp"
	"slices"
	"sync"

	"github.com/lpgb/lpgb/engine/internal/lanes"
	"github.com/lpgb/lpgb/engine/internal/lift"
	"github.com/lpgb/lpgb/engine/internal/packed"
	"github.com/lpgb/lpgb/engine/internal/round"
	"github.com/lpgb/lpgb/field"
	"github.com/lpgb/lpgb/free"
	"github.com/lpgb/lpgb/internal/automaton"
	"github.com/lpgb/lpgb/internal/memory"
	"github.com/lpgb/lpgb/internal/par"
)

// A Method solves the rounds of a graded ideal with one matrix for each multidegree.
// It keeps the packed basis from round to round.
type Method[E any] struct {
	packed.Packing
	ring     *free.Ring[E]
	source   *lift.Source    // nil unless the field is Q
	seed     *uint64         // nil forbids random choices
	batch    *round.Batch[E] // the last that was split
	parts    []component     // of that batch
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

// New returns the method for one completion in r. Over Q it needs a source of primes. Without a seed it makes no random choice.
func New[E any](r *free.Ring[E], source *lift.Source, seed *uint64) *Method[E] {
	return &Method[E]{Packing: packed.New(r), ring: r, source: source, seed: seed, primes: map[field.Prime]*encoded{}}
}

// Suits reports whether the method can take a round.
func (d *Method[E]) Suits(b *round.Batch[E]) bool {
	k, prime := any(d.ring.Field()).(field.Prime)
	return (d.source != nil || prime && lanes.Suits(k.Characteristic())) && d.ring.ByLength() &&
		b.Graded && d.Fits(b.Degree) && len(b.Basis)+len(b.Relations) < 1<<shapeBits
}

// Note must see every round, whichever method solves it, since a relation may break a grading.
func (d *Method[E]) Note(b *round.Batch[E]) {
	if len(b.Relations) > 0 || !b.Graded {
		d.grading = grading{}
	}
}

// Components returns how many matrices a round takes.
func (d *Method[E]) Components(pool *par.Pool, b *round.Batch[E]) int {
	if d.batch != b {
		d.batch, d.parts = b, d.split(pool.Unstoppable(), b)
	}
	return len(d.parts)
}

// Name is [round.Method.Name].
func (*Method[E]) Name() string { return "matrix" }

// Solve builds the matrix of each component, and eliminates in it.
func (d *Method[E]) Solve(pool *par.Pool, b *round.Batch[E]) []free.Poly[E] {
	d.Components(pool, b)
	components := d.parts
	from := len(d.shapes)
	shapes := memory.Resize(d.shapes, len(b.Basis))
	pool.For(len(shapes)-from, 1+(len(shapes)-from)/64, func(_, i int) { shapes[from+i] = newShape(d.Packing, d.ring, b.Basis[from+i]) })
	if pool.Stopped() {
		return nil
	}
	d.shapes = slices.Clip(shapes)
	for _, f := range b.Relations {
		// All terms of a relation count as its tail.
		s := newShape(d.Packing, d.ring, f)
		shapes = append(shapes, shape{keys: append([]uint64{0}, s.keys...), length: s.length})
	}
	d.scanner.reset(pool, d.Packing, b.Degree, d.shapes, b.Leads, d.effort)
	before := pool.Spent()
	found, heights := make([][]free.Poly[E], len(components)), make([]int, len(components))
	d.builders = memory.Resize(d.builders, pool.Threads())
	pool.For(len(components), 1, func(thread, n int) {
		c := components[n]
		builder := &d.builders[thread]
		builder.Packing, builder.shapes, builder.scanner, builder.degree = d.Packing, shapes, &d.scanner, b.Degree
		var built *matrix
		// A thread that would be idle takes the basis modulo the primes that the last round needed.
		pool.Meanwhile(func() { built = builder.build(pool, c) }, d.height, func(i int) { d.encode(pool, d.source.Small.At(i), b) })
		if pool.Stopped() {
			return
		}
		m := &imaging[E]{Method: d, pool: pool, batch: b, matrix: built, stream: uint64(b.Degree)<<32 | uint64(n)}
		m.history.rich = d.rich
		if d.source != nil {
			found[n] = round.As[[]free.Poly[E]](m.overQ())
			heights[n] = m.history.images
		} else {
			found[n] = round.As[[]free.Poly[E]](m.overPrime(round.As[field.Prime](d.ring.Field())))
		}
		b.Done(len(c.overlaps) + len(c.relations))
	})
	d.effort = int(pool.Spent()-before) / 16
	all := slices.Concat(found...)
	d.height = slices.Max(heights)
	d.rich = d.height > 2 && 5*len(all) >= b.Rows()
	slices.SortFunc(all, func(f, g free.Poly[E]) int { return d.ring.Compare(f.Lead().Monomial, g.Lead().Monomial) })
	return all
}

// split groups the rows by multidegree, the largest group first.
func (d *Method[E]) split(pool *par.Pool, b *round.Batch[E]) (components []component) {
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
