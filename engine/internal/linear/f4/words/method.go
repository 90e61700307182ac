// Package words is the symbolic preprocessing of F4 in the free algebra, for an order by degree and words that fit a machine word.
//
// A round has columns for the words of every degree up to its own, so a graded one is the special case.
// Any grading by an abelian group splits it into several matrices.
package words

import (
	"cmp"
	"slices"
	"sort"

	"github.com/lpgb/lpgb/engine/internal/coef"
	"github.com/lpgb/lpgb/engine/internal/complete/round"
	"github.com/lpgb/lpgb/engine/internal/images/lift"
	"github.com/lpgb/lpgb/engine/internal/linear/f4"
	"github.com/lpgb/lpgb/engine/internal/linear/f4/packed"
	"github.com/lpgb/lpgb/field"
	"github.com/lpgb/lpgb/field/poly"
	"github.com/lpgb/lpgb/free"
	"github.com/lpgb/lpgb/internal/automaton"
	"github.com/lpgb/lpgb/internal/memory"
	"github.com/lpgb/lpgb/internal/par"
)

// A Method solves rounds by matrices. It keeps the packed basis from round to round.
type Method struct {
	coding
	ring   *coef.Ring
	solver *f4.Solver

	batch    *round.Batch // the last that was split
	parts    []component  // of that batch
	shapes   []shape
	builders []builder // by thread
	grading  grading   // without weights until it is needed
	scanner  scanner
	effort   int // a small part of the work of the last round
}

// A component is the rows of a round that share a multidegree.
type component struct {
	overlaps  []automaton.Overlap
	relations []uint32
}

// New returns the method for one completion in r. Over Q it needs a source of primes. With a nil chance it makes no random choice.
func New(r *coef.Ring, source *lift.Source, chance *coef.Chance) *Method {
	return &Method{coding: newCoding(r), ring: r, solver: f4.NewSolver(r.Field(), source, chance)}
}

// Suits reports whether the method can take a round in r, over Q by way of primes.
func Suits(r *coef.Ring, b *round.Batch) bool {
	above := func(f coef.Poly) bool { return r.WordDegree(coef.LeadingWord(f)) > b.Degree }
	withinDegree := b.Graded || b.Filtered && !slices.ContainsFunc(b.Relations, above)
	packs := coding{Packing: packed.New(r)}.fits(b.Degree) && len(b.Basis)+len(b.Relations) < 1<<shapeBits
	return f4.Suits(r.Field()) && r.ByDegree() && withinDegree && packs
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

// Solve builds the matrix of each component, and eliminates in it.
func (d *Method) Solve(pool *par.Pool, b *round.Batch) []coef.Poly {
	d.Components(pool, b)
	shapes, tails := d.pack(pool, b)
	if pool.Stopped() {
		return nil
	}
	d.solver.Begin(tails)
	d.scanner.reset(pool, d.coding, b.Degree, d.shapes, b.Leads, d.effort, b.Graded)
	before, found := pool.Spent(), make([][]coef.Poly, len(d.parts))
	d.builders = memory.Resize(d.builders, pool.Threads())
	pool.For(len(d.parts), 1, func(thread, n int) {
		c, builder := d.parts[n], &d.builders[thread]
		builder.coding, builder.shapes, builder.scanner, builder.degree = d.coding, shapes, &d.scanner, b.Degree
		var built *f4.Matrix
		d.solver.Meanwhile(pool, func() { built = builder.build(pool, c) })
		if pool.Stopped() {
			return
		}
		if b.Swell == nil {
			built.Low = 0
		}
		var ok bool
		if found[n], ok = d.solver.Solve(pool, built, n, func() []free.Word { return d.spell(pool, builder.keys) }); !ok {
			b.Swell.Store(true)
		}
		b.Done(len(c.overlaps) + len(c.relations))
	})
	all := slices.Concat(found...)
	d.effort = int(pool.Spent()-before) / 16
	d.solver.End(b.Rows(), len(all))
	slices.SortFunc(all, coef.ByLeadingWord(d.ring))
	return all
}

// pack returns the shapes of the basis and then of the relations, with their coefficients. It packs only the elements that
// have changed, and leaves out those above the degree.
func (d *Method) pack(pool *par.Pool, b *round.Batch) ([]shape, f4.Tails) {
	within := sort.Search(len(b.Basis), func(i int) bool { return d.ring.WordDegree(b.Basis[i].Lead().Monomial) > b.Degree })
	shapes := memory.Resize(d.shapes[:min(within, len(d.shapes))], len(b.Basis)+len(b.Relations))
	tails := make(f4.Tails, len(shapes))
	pool.For(len(shapes), 1+len(shapes)/256, func(_, i int) {
		if i >= len(b.Basis) {
			f := b.Relations[i-len(b.Basis)]
			shapes[i], tails[i] = newShape(d.coding, d.ring, f, true), poly.Raw(f)
		} else if terms := poly.Raw(b.Basis[i]); i < within {
			if tails[i] = terms[1:]; shapes[i].from != &terms[0] || len(shapes[i].keys) != len(terms) {
				shapes[i] = newShape(d.coding, d.ring, b.Basis[i], false)
			}
		}
	})
	d.shapes = shapes[:within:within]
	return shapes, tails
}

// split groups the rows by multidegree, the largest group first.
func (d *Method) split(pool *par.Pool, b *round.Batch) (components []component) {
	if d.grading.weights == nil {
		d.grading = newGrading(d.ring.Letters(), slices.Concat(b.Basis, b.Relations), b.Graded)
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
