package resolution

import (
	"iter"
	"maps"
	"math"
	"slices"

	"github.com/lpgb/lpgb/engine/internal/coef"
	"github.com/lpgb/lpgb/engine/internal/linear/tables"
	"github.com/lpgb/lpgb/free"
	"github.com/lpgb/lpgb/internal/list"
	"github.com/lpgb/lpgb/internal/par"
)

// A Module is presented over an algebra.
type Module struct {
	// Degrees and Vertices have an entry for each generator.
	Degrees, Vertices []int
	// Relations are a Gröbner basis, with the leading term first. Each is homogeneous, and ends at one vertex.
	Relations [][]Term
}

// A Term is a multiple of a generator, by its index, times a word.
type Term struct {
	Generator int
	Word      free.Word
	Coef      coef.Value
}

// A Table holds Betti numbers.
type Table struct {
	// Numbers counts the generators of each term, by degree. They are right up to Degree.
	Numbers []map[int]int
	Degree  int
	// Bounds has the highest degree of one of Anick's chains, or -1, for each term and one more. If the
	// bases are complete, no generator is above it.
	Bounds []int
	// Pivots counts the elements of all kernels.
	Pivots int
}

// Resolve returns the table of the terms up to a length and a degree, or as far as it has come when the pool stops.
func Resolve(pool *par.Pool, given Algebra, m Module, length, degree int, order Order) Table {
	if k, prime := given.Ring.Field().(coef.Residues); prime {
		return resolve(newAlgebra(pool, given, k.Prime, tables.ProductsModulo(pool, given.Ring, given.Basis)), m, length, degree, order)
	}
	return resolve(newAlgebra(pool, given, given.Ring.Field(), tables.ProductsOver(pool, given.Ring, given.Basis)), m, length, degree, order)
}

func resolve[E any](a *algebra[E], m Module, length, degree int, order Order) Table {
	t := Table{Degree: -1}
	for range length + 1 {
		t.Numbers = append(t.Numbers, map[int]int{})
	}
	if a == nil {
		return t
	}
	pool := a.pool
	t.Bounds = a.bounds(m, length+1)
	kernels := make([]*kernel[E], max(length, 1)+1)
	for i := range kernels {
		kernels[i] = &kernel[E]{algebra: a, order: order, last: i+1 >= length, multiples: map[monomial]*element[E]{}, overlaps: map[int][]overlap{}}
	}
	r := &resolver[E]{kernels: kernels, module: m, places: make([]int32, len(m.Degrees)), relations: map[int][][]Term{}}
	for _, f := range m.Relations {
		d := m.Degrees[f[0].Generator] + a.degree(f[0].Word)
		r.relations[d] = append(r.relations[d], f)
	}
	for d := 0; d <= min(degree, slices.Max(t.Bounds[:length+1])); d = t.Degree + 1 {
		// No term after the last that can have a generator of this degree or more is needed.
		terms := length
		for t.Bounds[terms] < d {
			terms--
		}
		numbers := r.step(d, max(terms, 1))
		if pool.Stopped() {
			return t
		}
		for i, n := range numbers[:terms+1] {
			if n > 0 {
				t.Numbers[i][d] = n
			}
		}
		t.Degree = min(r.after(d)-1, degree)
	}
	for _, k := range kernels {
		t.Pivots += len(k.leads)
	}
	if !pool.Stopped() {
		t.Degree = degree
	}
	return t
}

// bounds follows the chains up to a length. Of those that end in the same word, only the highest matters.
func (a *algebra[E]) bounds(m Module, length int) []int {
	bounds, chains := []int{slices.Max(append([]int{-1}, m.Degrees...))}, map[free.Word]int{}
	for _, f := range m.Relations {
		chains[f[0].Word] = max(chains[f[0].Word], m.Degrees[f[0].Generator]+a.degree(f[0].Word))
	}
	for len(bounds) <= length {
		highest, longer := -1, map[free.Word]int{}
		for w, degree := range chains {
			highest = max(highest, degree)
			for i := 0; !a.pool.Stopped() && i < len(a.overlaps(w)); i++ {
				u := a.overlaps(w)[i]
				longer[u] = max(longer[u], degree+a.degree(u))
			}
		}
		bounds, chains = append(bounds, highest), longer
	}
	return bounds
}

type resolver[E any] struct {
	kernels   []*kernel[E]
	module    Module
	places    []int32 // of the module's generators in the first term, where they ascend by degree
	relations map[int][][]Term
}

// after returns the next degree in which there is a generator, a relation or an overlap. Heavy letters leave most degrees empty.
func (r *resolver[E]) after(degree int) int {
	next := math.MaxInt
	lower := func(degrees iter.Seq[int]) {
		for d := range degrees {
			if d > degree {
				next = min(next, d)
			}
		}
	}
	lower(slices.Values(r.module.Degrees))
	lower(maps.Keys(r.relations))
	for _, k := range r.kernels {
		lower(maps.Keys(k.overlaps))
	}
	return next
}

// step returns the numbers of generators in one degree, for the terms up to the given one.
func (r *resolver[E]) step(degree, terms int) []int {
	first, numbers := r.kernels[0], make([]int, terms+1)
	for g, d := range r.module.Degrees {
		if d == degree {
			r.places[g] = int32(len(first.generators))
			first.generators = append(first.generators, generator{degree: d, vertex: r.module.Vertices[g], root: r.places[g]})
			numbers[0]++
		}
	}
	candidates, dimension := r.presented(degree), uint64(0)
	for i, k := range r.kernels[:terms] {
		missing := uint64(math.MaxUint64)
		if i > 0 {
			dimension = k.rank(degree) - dimension
			missing = dimension - k.covered(degree)
		}
		s := newStage(k, degree)
		for _, lead := range s.complete(missing, candidates, r.kernels[i+1]) {
			// Only the presentation can have a relation that makes a generator needless.
			if lead.path == tables.One {
				numbers[i]--
			} else {
				numbers[i+1]++
			}
		}
		if i == 0 {
			dimension = k.covered(degree)
		}
		candidates = s.syzygies()
	}
	return numbers
}

// presented yields the relations of a degree.
func (r *resolver[E]) presented(degree int) iter.Seq[vector[E]] {
	a, out := r.kernels[0].algebra, coef.CodecOf[E]().Out
	return func(yield func(vector[E]) bool) {
		for _, f := range r.relations[degree] {
			if !yield(a.combine(list.Map(f, func(t Term) multiple[E] {
				return multiple[E]{out(t.Coef), a.times(vector[E]{{monomial{r.places[t.Generator], tables.One}, a.Field.Int(1)}}, t.Word)}
			}))) {
				return
			}
		}
	}
}

// products yields the reductions of the overlaps.
func (s *stage[E]) products() iter.Seq2[int, reduction[E]] {
	overlaps := s.overlaps[s.degree]
	return s.reductions(len(overlaps), func(i int) vector[E] { return s.times(s.multiples[overlaps[i].lead].value, overlaps[i].word) })
}

// liftOverlap is lift for an overlap.
func (s *stage[E]) liftOverlap(i int, r reduction[E]) vector[E] {
	if s.last {
		return nil
	}
	o := s.overlaps[s.degree][i]
	return s.lift(r, s.times(s.preimage(o.lead), o.word))
}

// complete finds at most so many missing elements. What the overlaps do not give must come from the
// candidates. Each of those is a generator of the next term, and complete returns their leading monomials.
func (s *stage[E]) complete(missing uint64, candidates iter.Seq[vector[E]], next *kernel[E]) (leads []monomial) {
	if missing == 0 {
		return nil
	}
	for i, r := range s.products() {
		if len(r.remainder.columns) > 0 {
			s.insert(r.remainder, s.liftOverlap(i, r))
		}
		if uint64(len(s.pivots)) == missing {
			return nil
		}
	}
	for v := range candidates {
		if r := s.reduce(0, reduction[E]{remainder: s.row(v, monomial{})}).remainder; len(r.columns) > 0 && !s.pool.Stopped() {
			vertex := s.end(s.monomials[r.columns[0]])
			lead := s.insert(r, vector[E]{{monomial{int32(len(next.generators)), tables.One}, s.Field.Int(1)}})
			under := s.generators[lead.generator]
			word := under.word.Concat(s.about(lead.path).word)
			leads, next.generators = append(leads, lead), append(next.generators, generator{s.degree, vertex, under.root, word})
		}
		if uint64(len(s.pivots)) == missing {
			break
		}
	}
	return leads
}

// syzygies yields vectors that generate the next kernel in this degree. Every overlap reduces to 0 by now.
func (s *stage[E]) syzygies() iter.Seq[vector[E]] {
	return func(yield func(vector[E]) bool) {
		for i, r := range s.products() {
			if !yield(s.liftOverlap(i, r)) {
				return
			}
		}
	}
}
