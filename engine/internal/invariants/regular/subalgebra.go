package regular

import (
	"cmp"
	"maps"
	"slices"

	"github.com/lpgb/lpgb/engine/internal/coef"
	"github.com/lpgb/lpgb/engine/internal/linear"
	"github.com/lpgb/lpgb/free"
	"github.com/lpgb/lpgb/internal/list"
	"github.com/lpgb/lpgb/internal/par"
)

// A Subalgebra finds the relations between some elements, by the method of Faugère, Gianni, Lazard and Mora.
// It takes the words in the elements in ascending order, and keeps those whose values are independent.
// Each other word that has no such factor leads an element of the reduced basis.
type Subalgebra struct {
	// Basis holds all elements of the degrees that are done.
	Basis []coef.Poly

	pool    *par.Pool
	ring    *coef.Ring
	times   func(fs []coef.Poly, letters []free.Letter) ([]coef.Poly, error)
	words   []free.Word
	normal  map[free.Word]bool
	waiting map[int][]product // by degree
	span    *linear.Dependence
	sum     *linear.Sum
	columns map[free.Word]int
}

// A product is a word, with the value of all but its last letter.
type product struct {
	word   free.Word
	prefix coef.Poly
}

// NewSubalgebra begins with the normal form of 1. The ring has a letter for each element, and times returns the normal forms of products with those.
func NewSubalgebra(pool *par.Pool, r *coef.Ring, k coef.Field, one coef.Poly,
	times func([]coef.Poly, []free.Letter) ([]coef.Poly, error)) (*Subalgebra, error) {
	s := &Subalgebra{pool: pool, ring: r, times: times, normal: map[free.Word]bool{}, waiting: map[int][]product{},
		span: linear.NewDependence(pool, k), sum: linear.NewSum(k), columns: map[free.Word]int{}}
	// On a stopped pool every value looks dependent, which would give the relation 1.
	if s.Basis = s.add(nil, free.Word{}, one); pool.Stopped() {
		return nil, pool.Err()
	}
	return s, nil
}

// Dimension counts the normal words so far.
func (s *Subalgebra) Dimension() int { return len(s.words) }

// Next returns the next degree that has a word, or false if the basis is complete.
func (s *Subalgebra) Next() (int, bool) {
	if len(s.waiting) == 0 {
		return 0, false
	}
	return slices.Min(slices.Collect(maps.Keys(s.waiting))), true
}

// Advance does that degree. After an error only Basis is of use.
func (s *Subalgebra) Advance() error {
	degree, _ := s.Next()
	open := slices.DeleteFunc(s.waiting[degree], func(p product) bool { return !s.normal[p.word.Slice(1, p.word.Len())] })
	delete(s.waiting, degree)
	slices.SortFunc(open, func(p, q product) int { return s.ring.Compare(p.word, q.word) })
	prefixes := list.Map(open, func(p product) coef.Poly { return p.prefix })
	values, err := s.times(prefixes, list.Map(open, func(p product) free.Letter { return p.word.At(p.word.Len() - 1) }))
	basis := s.Basis
	for i := 0; i < len(values) && !s.pool.Stopped(); i++ {
		basis = s.add(basis, open[i].word, values[i])
	}
	if err != nil || s.pool.Stopped() {
		return cmp.Or(err, s.pool.Err())
	}
	s.Basis = basis
	return nil
}

// add makes a word normal, or else appends its relation.
func (s *Subalgebra) add(basis []coef.Poly, w free.Word, value coef.Poly) []coef.Poly {
	s.words = append(s.words, w)
	if relation := s.span.Add(vectorOf(value, s.columns, s.sum)); relation != nil {
		basis = append(basis, polyOf(s.words, relation))
		s.words = s.words[:len(s.words)-1]
		return basis
	}
	s.normal[w] = true
	for x := range free.Letter(s.ring.Letters()) {
		degree := s.ring.WordDegree(w) + s.ring.Weight(x)
		s.waiting[degree] = append(s.waiting[degree], product{w.Concat(free.NewWord(x)), value})
	}
	return basis
}
