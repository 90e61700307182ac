package words

import (
	"cmp"
	"slices"
	"sync/atomic"

	"github.com/lpgb/lpgb/engine/internal/coef"
	"github.com/lpgb/lpgb/engine/internal/complete/round"
	"github.com/lpgb/lpgb/field"
	"github.com/lpgb/lpgb/free"
	"github.com/lpgb/lpgb/internal/automaton"
	"github.com/lpgb/lpgb/internal/par"
	"github.com/lpgb/lpgb/internal/polys"
)

// A component is the rows of a round that have one degree in some grading. It shares no word with another, and so has a matrix of its own.
type component struct {
	overlaps  []automaton.Overlap
	relations []uint32
}

func (c component) rows() int { return len(c.overlaps) + len(c.relations) }

// A splitter finds the components of each round. It keeps its gradings from one graded round to the next, for as long
// as every new element and relation is homogeneous in them.
type splitter struct {
	abelian   grading // without weights until it is needed
	universal *monoid // nil until it is needed
	checked   int     // how many elements the two have seen
	// noFiner says that the universal grading has split a round little better than the abelian one.
	noFiner bool

	batch      *round.Batch // the last that was split
	parts      []component  // of that batch, the largest first
	refinement int
}

// Components returns how many matrices a round takes.
func (d *Method) Components(pool *par.Pool, b *round.Batch) int {
	if d.batch != b {
		d.split(pool.Unstoppable(), d.ring, b)
	}
	return len(d.parts)
}

// Refinement returns into how many components the universal grading splits one of the abelian grading, on average.
func (d *Method) Refinement(pool *par.Pool, b *round.Batch) int {
	if !b.Graded || d.noFiner {
		return 1
	}
	d.Components(pool, b)
	return d.refinement
}

const (
	// manyRows is the size of a component from which on it is worth looking for a finer grading.
	manyRows = 256
	// lookUpsPerRow is what that may cost: a few microseconds, where a row takes tens.
	lookUpsPerRow = 4096
)

func (s *splitter) split(pool *par.Pool, r *coef.Ring, b *round.Batch) {
	fs := slices.Concat(b.Basis, b.Relations)
	if kept := s.batch != nil && s.batch.Graded && b.Graded; !kept || !s.homogeneous(pool, fs[s.checked:]) {
		*s = splitter{abelian: newGrading(r.Letters(), fs, b.Graded)}
	}
	s.batch, s.checked, s.refinement = b, len(b.Basis), 1
	s.parts = group(pool, b, func(u, v free.Word) int { return int(s.abelian.k.Add(s.abelian.of(u), s.abelian.of(v))) })
	if !b.Graded || s.noFiner || len(s.parts) == 0 || s.parts[0].rows() < manyRows {
		return
	}
	if s.universal == nil {
		s.universal = newMonoid(r)
	}
	if !s.universal.reach(pool, b.Degree, fs, lookUpsPerRow*b.Rows()) {
		return
	}
	fine := group(pool, b, func(u, v free.Word) int { return int(s.universal.of(u, v)) })
	if 2*fine[0].rows() > s.parts[0].rows() {
		s.universal, s.noFiner = nil, true
		return
	}
	s.parts, s.refinement = fine, len(fine)/len(s.parts)
}

// homogeneous reports whether the gradings hold for some more polynomials.
func (s *splitter) homogeneous(pool *par.Pool, fs []coef.Poly) bool {
	trivial := !slices.ContainsFunc(s.abelian.weights, func(w field.Residue) bool { return w != 0 })
	var broken atomic.Bool
	pool.For(len(fs), 1+len(fs)/256, func(_, i int) {
		inAbelian := trivial || polys.Homogeneous(func(w free.Word) int { return int(s.abelian.of(w)) }, fs[i])
		if !inAbelian || s.universal != nil && s.universal.breaks(fs[i]) {
			broken.Store(true)
		}
	})
	return !broken.Load()
}

// group sorts the rows by the degree of their leading words, which it gives as products u·v. The largest component comes first.
func group(pool *par.Pool, b *round.Batch, degree func(u, v free.Word) int) (components []component) {
	degrees := make([]int, len(b.Overlaps))
	pool.For(len(degrees), 1<<10, func(_, i int) {
		u, _ := b.Leads.Cofactors(b.Overlaps[i])
		degrees[i] = degree(u, b.Leads.Word(int(b.Overlaps[i].Right)))
	})
	index := map[int]int{}
	of := func(degree int) *component {
		i, known := index[degree]
		if !known {
			i = len(components)
			index[degree], components = i, append(components, component{})
		}
		return &components[i]
	}
	for i, f := range b.Relations {
		c := of(degree(coef.LeadingWord(f), free.Word{}))
		c.relations = append(c.relations, uint32(len(b.Basis)+i))
	}
	for i, o := range b.Overlaps {
		c := of(degrees[i])
		c.overlaps = append(c.overlaps, o)
	}
	slices.SortStableFunc(components, func(x, y component) int { return cmp.Compare(y.rows(), x.rows()) })
	return components
}
