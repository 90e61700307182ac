// Package words is the symbolic preprocessing of F4 in the free algebra, for an order by degree and words that fit a machine word.
//
// A round has columns for the words of every degree up to its own, so a graded one is the special case.
// Any grading of the ideal splits it into several matrices.
package words

import (
	"slices"
	"sort"

	"github.com/lpgb/lpgb/engine/internal/coef"
	"github.com/lpgb/lpgb/engine/internal/complete/round"
	"github.com/lpgb/lpgb/engine/internal/images/lift"
	"github.com/lpgb/lpgb/engine/internal/linear/f4"
	"github.com/lpgb/lpgb/engine/internal/linear/f4/packed"
	"github.com/lpgb/lpgb/field/poly"
	"github.com/lpgb/lpgb/free"
	"github.com/lpgb/lpgb/internal/memory"
	"github.com/lpgb/lpgb/internal/par"
)

// A Method solves rounds by matrices. It keeps the packed basis from round to round.
type Method struct {
	coding
	splitter
	ring   *coef.Ring
	solver *f4.Solver

	shapes   []shape
	builders []builder // by thread
	scanner  scanner
	effort   int // a small part of the work of the last round
}

// New returns the method for one completion in r. Over Q it needs a source of primes. With a nil chance it makes no random choice.
func New(r *coef.Ring, source *lift.Source, chance *coef.Chance) *Method {
	return &Method{coding: newCoding(r), ring: r, solver: f4.NewSolver(r.Field(), source, chance)}
}

// Drop gives up the memory of the matrices. It keeps the gradings, which are small and keep the next matrices so.
func (d *Method) Drop() {
	*d = Method{coding: d.coding, splitter: d.splitter, ring: d.ring, solver: d.solver.Fresh()}
}

// Suits reports whether the method can take a round in r, over Q by way of primes.
func Suits(r *coef.Ring, b *round.Batch) bool {
	above := func(f coef.Poly) bool { return r.WordDegree(coef.LeadingWord(f)) > b.Degree }
	withinDegree := b.Graded || b.Filtered && !slices.ContainsFunc(b.Relations, above)
	packs := coding{Packing: packed.New(r)}.fits(b.Degree) && len(b.Basis)+len(b.Relations) < 1<<shapeBits
	return f4.Suits(r.Field()) && r.ByDegree() && withinDegree && packs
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
		if !pool.Stopped() {
			detach(found[n], built.Normal)
		}
		b.Done(c.rows())
	})
	all := slices.Concat(found...)
	d.effort = int(pool.Spent()-before) / 16
	d.solver.End(b.Rows(), len(all))
	slices.SortFunc(all, coef.ByLeadingWord(d.ring))
	return all
}

// detach gives new elements their own copies of their words, if they use few of the normal words of their matrix.
// Those are spelt side by side, so that each would keep its neighbours in memory.
func detach(fs []coef.Poly, normal int) {
	terms := 0
	for _, f := range fs {
		terms += f.Len()
	}
	var letters []free.Letter
	for i := 0; i < len(fs) && 2*terms < normal; i++ {
		letters = letters[:0]
		for _, t := range poly.Raw(fs[i]) {
			letters = t.Monomial.AppendLetters(letters)
		}
		all, at := free.NewWord(letters...), 0
		for j := range fs[i].Len() {
			w := &poly.Raw(fs[i])[j].Monomial
			*w, at = all.Slice(at, at+w.Len()), at+w.Len()
		}
	}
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
