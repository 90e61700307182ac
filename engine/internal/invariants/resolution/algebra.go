// Package resolution finds the graded Betti numbers of a right module, from a Gröbner basis of its algebra.
//
// It builds the minimal resolution degree by degree, in the manner of Green, Solberg and Zacharia. Each kernel has a Gröbner
// basis of its own. The overlaps of its leading words with those of the algebra either reduce to new elements or give the
// syzygies, and a syzygy is a generator of the next term only if it is no combination of earlier ones. Exactness tells the
// dimension of each kernel in advance, so the work in a degree ends as soon as that is reached. Anick's chains bound the degrees.
package resolution

import (
	"maps"
	"slices"

	"github.com/lpgb/lpgb/engine/internal/coef"
	"github.com/lpgb/lpgb/engine/internal/linear/tables"
	"github.com/lpgb/lpgb/field"
	"github.com/lpgb/lpgb/free"
	"github.com/lpgb/lpgb/internal/automaton"
	"github.com/lpgb/lpgb/internal/list"
	"github.com/lpgb/lpgb/internal/memory"
	"github.com/lpgb/lpgb/internal/par"
)

// An Algebra is a graded quotient of a path algebra. A free algebra has one vertex.
type Algebra struct {
	// Ring has the field and the letters. Its order is not used.
	Ring     *coef.Ring
	Compare  func(a, b free.Word) int
	Vertices int
	Arrows   []free.Arrow // by letter
	Weights  []int
	// Basis is reduced and homogeneous.
	Basis []coef.Poly
}

// A path is a normal word, as the tables number it. An empty one is at the vertex of its generator.
type path = tables.Node

type pathInfo struct {
	word   free.Word
	state  automaton.State
	degree int
}

// A monomial is a generator of a free module times a path.
type monomial struct {
	generator int32
	path      path
}

type term[E any] struct {
	monomial
	coef E
}

// A vector has the terms of each generator together. It is nil if it is not known.
type vector[E any] []term[E]

// algebra multiplies vectors by words.
type algebra[E any] struct {
	Algebra
	tables.Products[E]
	Field   field.Field[E]
	pool    *par.Pool
	leads   *automaton.Automaton
	search  *automaton.Search
	leaving [][]free.Letter // by vertex
	paths   []pathInfo      // by path, once it has been asked for
	sums    []E             // by path; all 0 between products
	counts  map[countKey]uint64
	ends    map[automaton.State][]free.Word
}

type countKey struct {
	state          automaton.State
	vertex, degree int
}

// newAlgebra returns nil if the pool stops.
func newAlgebra[E any](pool *par.Pool, given Algebra, k field.Field[E], products tables.Products[E]) *algebra[E] {
	a := &algebra[E]{Algebra: given, Products: products, Field: k, pool: pool, counts: map[countKey]uint64{}, ends: map[automaton.State][]free.Word{}}
	a.leads = automaton.Build(pool, max(len(a.Arrows), 1), list.Map(a.Basis, coef.LeadingWord), 0)
	if a.leads == nil {
		return nil
	}
	a.search, a.leaving = a.leads.Above(0, append(slices.Clip(a.Weights), 1)[:max(len(a.Arrows), 1)]), make([][]free.Letter, a.Vertices)
	for x, arrow := range a.Arrows {
		a.leaving[arrow.From] = append(a.leaving[arrow.From], free.Letter(x))
	}
	return a
}

// about returns what is known of a path.
func (a *algebra[E]) about(p path) pathInfo {
	a.paths = memory.Extend(a.paths, max(int(p)+1-len(a.paths), 0))
	if p != tables.One && a.paths[p].degree == 0 {
		prefix, x := a.Split(p)
		shorter := a.about(prefix)
		a.paths[p] = pathInfo{shorter.word.Concat(free.NewWord(x)), a.leads.Step(shorter.state, x), shorter.degree + a.Weights[x]}
	}
	return a.paths[p]
}

func (a *algebra[E]) degree(w free.Word) (d int) {
	for i := range w.Len() {
		d += a.Weights[w.At(i)]
	}
	return d
}

// times returns v·w, for a word that leaves the vertex where v ends.
func (a *algebra[E]) times(v vector[E], w free.Word) vector[E] {
	for i := 0; i < w.Len() && !a.pool.Stopped(); i++ {
		out := vector[E]{}
		for from, to := 0, 0; from < len(v); from = to {
			start := len(out)
			for ; to < len(v) && v[to].generator == v[from].generator; to++ {
				paths, coefs := a.Times(v[to].path, w.At(i))
				for j, p := range paths {
					out = a.add(out, monomial{v[to].generator, p}, v[to].coef, coefs[j])
				}
				a.charge(len(paths), v[to].coef)
			}
			out = a.collect(out, start)
		}
		v = out
	}
	if a.pool.Stopped() {
		return vector[E]{}
	}
	return v
}

func (a *algebra[E]) charge(terms int, c E) { a.pool.Charge(terms * a.Field.Size(c) * a.Field.Size(c)) }

// add adds b·c to the sum of a path, and appends its monomial to dst if it may be new there.
func (a *algebra[E]) add(dst vector[E], m monomial, b, c E) vector[E] {
	if int(m.path) >= len(a.sums) {
		a.sums = memory.Resize(a.sums, 2*int(m.path))
	}
	sum := &a.sums[m.path]
	if a.Field.IsZero(*sum) {
		dst = append(dst, term[E]{monomial: m})
	}
	*sum = a.Field.Add(*sum, a.Field.Mul(b, c))
	return dst
}

// collect moves the sums to the terms of v from a place on, which have one generator.
func (a *algebra[E]) collect(v vector[E], start int) vector[E] {
	kept := v[:start]
	for _, t := range v[start:] {
		t.coef, a.sums[t.path] = a.sums[t.path], t.coef
		if !a.Field.IsZero(t.coef) {
			kept = append(kept, t)
		}
	}
	return kept
}

// A multiple is a scalar times a vector.
type multiple[E any] struct {
	coef E
	of   vector[E]
}

// combine adds up multiples.
func (a *algebra[E]) combine(multiples []multiple[E]) vector[E] {
	parts := map[int32][]multiple[E]{}
	for _, m := range multiples {
		for from, to := 0, 0; from < len(m.of); from = to {
			for to < len(m.of) && m.of[to].generator == m.of[from].generator {
				to++
			}
			parts[m.of[from].generator] = append(parts[m.of[from].generator], multiple[E]{m.coef, m.of[from:to]})
		}
	}
	sum := vector[E]{}
	for _, generator := range slices.Sorted(maps.Keys(parts)) {
		start := len(sum)
		for _, m := range parts[generator] {
			for _, t := range m.of {
				sum = a.add(sum, t.monomial, m.coef, t.coef)
			}
			a.charge(len(m.of), m.coef)
		}
		sum = a.collect(sum, start)
	}
	return sum
}

// count returns how many normal words extend one with this state and last vertex by so many degrees. Only
// differences of counts matter, and those are small, so it may wrap round.
func (a *algebra[E]) count(state automaton.State, vertex, degree int) (n uint64) {
	if degree == 0 {
		return 1
	}
	key := countKey{state, vertex, degree}
	n, known := a.counts[key]
	for i := 0; !known && i < len(a.leaving[vertex]) && !a.pool.Stopped(); i++ {
		x := a.leaving[vertex][i]
		if next := a.leads.Step(state, x); !next.Matches() && a.Weights[x] <= degree {
			n += a.count(next, a.Arrows[x].To, degree-a.Weights[x])
		}
	}
	a.counts[key] = n
	return n
}

// overlaps returns the words u for which w·u ends in a leading word that begins in the normal word w, and has no other.
func (a *algebra[E]) overlaps(w free.Word) []free.Word {
	start := a.leads.Start()
	for i := range w.Len() {
		start = a.leads.Step(start, w.At(i))
	}
	found, known := a.ends[start]
	if !known {
		found = a.search.Completions(start)
		a.ends[start] = found
	}
	return found
}
