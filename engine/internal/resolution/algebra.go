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

	"github.com/lpgb/lpgb/field"
	"github.com/lpgb/lpgb/field/poly"
	"github.com/lpgb/lpgb/free"
	"github.com/lpgb/lpgb/internal/automaton"
	"github.com/lpgb/lpgb/internal/list"
	"github.com/lpgb/lpgb/internal/memory"
	"github.com/lpgb/lpgb/internal/par"
)

// An Algebra is a graded quotient of a path algebra. A free algebra has one vertex.
type Algebra[E any] struct {
	Field    field.Field[E]
	Compare  func(a, b free.Word) int
	Vertices int
	Arrows   []free.Arrow // by letter
	Weights  []int
	// Basis is reduced and homogeneous.
	Basis []free.Poly[E]
}

// A path is a normal word from a vertex, by its index. The first paths are the empty ones.
type path = int32

type pathInfo[E any] struct {
	word           free.Word
	prefix         path
	state          automaton.State
	degree, vertex int
	products       []vector[E] // by the place of a letter among those that leave the vertex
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

// A vector has the terms of each generator together. One of the algebra has only generator 0. It is nil if it is not known.
type vector[E any] []term[E]

// algebra multiplies paths by letters, and remembers the normal forms.
type algebra[E any] struct {
	Algebra[E]
	pool    *par.Pool
	leads   *automaton.Automaton
	leaving [][]free.Letter // by vertex
	places  []int           // of each letter there
	paths   []pathInfo[E]
	sums    []E // by path; all 0 between products
	counts  map[countKey]uint64
	ends    map[automaton.State][]free.Word
}

type countKey struct {
	state          automaton.State
	vertex, degree int
}

// newAlgebra returns nil if the pool stops.
func newAlgebra[E any](pool *par.Pool, given Algebra[E]) *algebra[E] {
	a := &algebra[E]{Algebra: given, pool: pool, leaving: make([][]free.Letter, given.Vertices), counts: map[countKey]uint64{}, ends: map[automaton.State][]free.Word{}}
	leads := list.Map(a.Basis, func(f free.Poly[E]) free.Word { return f.Lead().Monomial })
	a.leads = automaton.Build(pool, max(len(a.Arrows), 1), leads, 0)
	if a.leads == nil {
		return nil
	}
	for x, arrow := range a.Arrows {
		a.places, a.leaving[arrow.From] = append(a.places, len(a.leaving[arrow.From])), append(a.leaving[arrow.From], free.Letter(x))
	}
	for vertex := range a.Vertices {
		a.paths = append(a.paths, pathInfo[E]{prefix: -1, state: a.leads.Start(), vertex: vertex})
	}
	return a
}

func (a *algebra[E]) degree(w free.Word) (d int) {
	for i := range w.Len() {
		d += a.Weights[w.At(i)]
	}
	return d
}

// product returns the normal form of p·x. Once the pool has stopped it means nothing.
func (a *algebra[E]) product(p path, x free.Letter) vector[E] {
	if a.paths[p].products == nil {
		a.paths[p].products = make([]vector[E], len(a.leaving[a.paths[p].vertex]))
	}
	from := a.paths[p]
	known := &from.products[a.places[x]]
	if *known != nil {
		return *known
	}
	state := a.leads.Step(from.state, x)
	if !state.Matches() {
		*known = vector[E]{{monomial{0, path(len(a.paths))}, a.Field.Int(1)}}
		a.paths = append(a.paths, pathInfo[E]{word: from.word.Concat(free.NewWord(x)), prefix: p, state: state, degree: from.degree + a.Weights[x], vertex: a.Arrows[x].To})
		return *known
	}
	f := a.Basis[state.Match()]
	for range f.Lead().Monomial.Len() - 1 {
		p = a.paths[p].prefix
	}
	var terms vector[E]
	for _, t := range poly.Raw(f)[1:] {
		terms = append(terms, a.times(vector[E]{{monomial{0, p}, a.Field.Neg(t.Coef)}}, t.Monomial)...)
	}
	*known = a.collect(vector[E]{}, 0, func(add func(E, vector[E])) { add(a.Field.Int(1), terms) })
	return *known
}

// times returns v·w, for a word that leaves the vertex where v ends.
func (a *algebra[E]) times(v vector[E], w free.Word) vector[E] {
	for i := 0; i < w.Len() && !a.pool.Stopped(); i++ {
		// The products come first, since they need the sums too.
		products, out := list.Map(v, func(t term[E]) vector[E] { return a.product(t.path, w.At(i)) }), vector[E]{}
		for from, to := 0, 0; from < len(v); from = to {
			out = a.collect(out, v[from].generator, func(add func(E, vector[E])) {
				for ; to < len(v) && v[to].generator == v[from].generator; to++ {
					add(v[to].coef, products[to])
				}
			})
		}
		v = out
	}
	if a.pool.Stopped() {
		return vector[E]{}
	}
	return v
}

// collect appends the sum of some multiples of vectors, whose terms it takes to have the one generator.
func (a *algebra[E]) collect(dst vector[E], generator int32, multiples func(add func(E, vector[E]))) vector[E] {
	a.sums = memory.Resize(a.sums, len(a.paths))
	k, start := a.Field, len(dst)
	multiples(func(c E, v vector[E]) {
		a.pool.Charge(len(v) * k.Size(c) * k.Size(c))
		for _, t := range v {
			sum := &a.sums[t.path]
			if k.IsZero(*sum) {
				dst = append(dst, term[E]{monomial: monomial{generator, t.path}})
			}
			*sum = k.Add(*sum, k.Mul(c, t.coef))
		}
	})
	kept := dst[:start]
	for _, t := range dst[start:] {
		t.coef, a.sums[t.path] = a.sums[t.path], t.coef
		if !k.IsZero(t.coef) {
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
		sum = a.collect(sum, generator, func(add func(E, vector[E])) {
			for _, m := range parts[generator] {
				add(m.coef, m.of)
			}
		})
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
	if known || start == a.leads.Start() {
		return found
	}
	var extend func(text free.Word, state automaton.State)
	extend = func(text free.Word, state automaton.State) {
		for _, x := range a.leaving[a.Arrows[text.At(text.Len()-1)].To] {
			longer, next := text.Concat(free.NewWord(x)), a.leads.Step(state, x)
			switch u := longer.Slice(w.Len(), longer.Len()); {
			case next.Matches() && a.leads.Word(next.Match()).Len() > u.Len():
				found = append(found, u)
			case !next.Matches() && a.leads.Depth(next) > u.Len() && !a.pool.Stopped():
				extend(longer, next)
			}
		}
	}
	extend(w, start)
	a.ends[start] = found
	return found
}
