// Package f4 is Faugère's F4 for graded ideals whose words fit a machine word.
//
// Symbolic preprocessing finds the words that the S-polynomials of one multidegree reach, and a
// reducer for each. The rows, or random combinations of them, then pass through those reducers
// sixteen at a time, modulo a prime. Over Q the matrix is built once, and solved for each prime.
package f4

import (
	"cmp"
	"slices"
	"sync"

	"github.com/lpgb/lpgb/engine/internal/coef"
	"github.com/lpgb/lpgb/engine/internal/f4/lanes"
	"github.com/lpgb/lpgb/engine/internal/f4/packed"
	"github.com/lpgb/lpgb/engine/internal/loop/round"
	"github.com/lpgb/lpgb/engine/internal/trace/lift"
	"github.com/lpgb/lpgb/field"
	"github.com/lpgb/lpgb/internal/automaton"
	"github.com/lpgb/lpgb/internal/memory"
	"github.com/lpgb/lpgb/internal/par"
)

// A Method solves the rounds of a graded ideal with one matrix for each multidegree.
// It keeps the packed basis from round to round.
type Method struct {
	packed.Packing
	ring     *coef.Ring
	source   *lift.Source // nil unless the field is Q
	chance   *coef.Chance // nil forbids random choices
	seed     uint64
	batch    *round.Batch // the last that was split
	batches  int          // how many have been solved; near the memory limit one degree takes several
	parts    []component  // of that batch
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

// New returns the method for one completion in r. Over Q it needs a source of primes. With a nil chance it makes no random choice.
func New(r *coef.Ring, source *lift.Source, chance *coef.Chance) *Method {
	d := &Method{Packing: packed.New(r), ring: r, source: source, chance: chance, primes: map[field.Prime]*encoded{}}
	if chance != nil {
		d.seed = chance.Draw().Uint64()
	}
	return d
}

// Suits reports whether the method can take a round in r, over Q by way of primes.
func Suits(r *coef.Ring, b *round.Batch) bool {
	k, prime := r.Field().(coef.Residues)
	return (r.Field() == coef.Rationals{} || prime && lanes.Suits(k.Characteristic())) && r.ByLength() &&
		b.Graded && packed.New(r).Fits(b.Degree) && len(b.Basis)+len(b.Relations) < 1<<shapeBits
}

// Note must see every round, whichever method solves it, since a relation may break a grading.
func (d *Method) Note(b *round.Batch) {
	if len(b.Relations) > 0 || !b.Graded {
		d.grading = grading{}
	}
}

// Components returns how many matrices a round takes.
func (d *Method) Components(pool *par.Pool, b *round.Batch) int {
	if d.batch != b {
		d.batch, d.parts = b, d.split(pool.Unstoppable(), b)
	}
	return len(d.parts)
}

// Name is [round.Method.Name].
func (*Method) Name() string { return "matrix" }

// Solve builds the matrix of each component, and eliminates in it.
func (d *Method) Solve(pool *par.Pool, b *round.Batch) []coef.Poly {
	d.Components(pool, b)
	d.batches++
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
	found, heights := make([][]coef.Poly, len(components)), make([]int, len(components))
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
		m := &imaging{Method: d, pool: pool, batch: b, matrix: built, stream: uint64(d.batches)<<32 | uint64(n)}
		m.history.rich = d.rich
		if d.source != nil {
			found[n] = m.overQ()
			heights[n] = m.history.images
		} else {
			found[n] = m.overPrime(d.ring.Field().(coef.Residues).Prime)
		}
		b.Done(len(c.overlaps) + len(c.relations))
	})
	d.effort = int(pool.Spent()-before) / 16
	all := slices.Concat(found...)
	d.height = slices.Max(heights)
	d.rich = d.height > 2 && 5*len(all) >= b.Rows()
	slices.SortFunc(all, func(f, g coef.Poly) int { return d.ring.Compare(f.Lead().Monomial, g.Lead().Monomial) })
	return all
}

// split groups the rows by multidegree, the largest group first.
func (d *Method) split(pool *par.Pool, b *round.Batch) (components []component) {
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
