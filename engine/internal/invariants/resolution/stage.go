package resolution

import (
	"iter"
	"math/bits"
	"slices"

	"github.com/lpgb/lpgb/internal/memory"
)

// A stage is the linear algebra of one kernel in one degree. A monomial gets its column after all those of its
// reducer have theirs, so a row is reduced by one sweep from its last column down.
type stage[E any] struct {
	*kernel[E]
	degree    int
	columns   map[monomial]int32
	monomials []monomial
	reducers  []row[E] // by column, without the leading term; nil if there is none of lower degree
	// pivots are the elements of this degree. Each is free of the leading monomials of the earlier ones.
	pivots  []pivot[E]
	scratch []accumulator[E] // by thread
}

type row[E any] struct {
	columns []int32
	coefs   []E
}

type pivot[E any] struct {
	column int32
	tail   row[E]
}

// An accumulator is a dense row, with a bit for each column that may not be 0.
type accumulator[E any] struct {
	sums    []E
	touched []uint64
}

func newStage[E any](k *kernel[E], degree int) *stage[E] {
	return &stage[E]{kernel: k, degree: degree, columns: map[monomial]int32{}, scratch: make([]accumulator[E], k.pool.Threads())}
}

// row returns v without one monomial, and gives columns to all that its reduction can reach.
func (s *stage[E]) row(v vector[E], without monomial) row[E] {
	r := row[E]{make([]int32, 0, len(v)), make([]E, 0, len(v))}
	for _, t := range v {
		if t.monomial == without || s.pool.Stopped() {
			continue
		}
		column, known := s.columns[t.monomial]
		if !known {
			var reducer row[E]
			if e := s.element(t.monomial); e != nil {
				reducer = s.row(e.value, t.monomial)
			}
			column = int32(len(s.monomials))
			s.columns[t.monomial], s.monomials, s.reducers = column, append(s.monomials, t.monomial), append(s.reducers, reducer)
		}
		r.columns, r.coefs = append(r.columns, column), append(r.coefs, t.coef)
	}
	return r
}

// A reduction says that a row plus the multiples of some elements is the remainder.
type reduction[E any] struct {
	remainder row[E]
	multiples row[E] // by the columns of their leading monomials
	pivots    int    // how many have been used
}

// reduce goes on with a reduction, by the elements of lower degree and the pivots so far. Threads may call it at once.
func (s *stage[E]) reduce(thread int, r reduction[E]) reduction[E] {
	a, k, work := &s.scratch[thread], s.Field, 0
	a.sums, a.touched = memory.Resize(a.sums, len(s.monomials)), memory.Resize(a.touched, len(s.monomials)/64+1)
	add := func(c E, r row[E]) {
		for i, column := range r.columns {
			a.sums[column] = k.Add(a.sums[column], k.Mul(c, r.coefs[i]))
			a.touched[column>>6] |= 1 << (column & 63)
		}
		work += len(r.columns) * k.Size(c) * k.Size(c)
	}
	var zero E
	cancel := func(column int32, tail row[E]) {
		if c := k.Neg(a.sums[column]); !k.IsZero(c) && !s.pool.Stopped() {
			r.multiples = row[E]{append(r.multiples.columns, column), append(r.multiples.coefs, c)}
			a.sums[column] = zero
			add(c, tail)
		}
	}
	add(k.Int(1), r.remainder)
	for at := len(a.touched) - 1; at >= 0; at-- {
		for open := a.touched[at]; open != 0; {
			bit := bits.Len64(open) - 1
			if column := int32(at<<6 | bit); s.reducers[column].columns != nil {
				cancel(column, s.reducers[column])
			}
			open = a.touched[at] & (1<<bit - 1)
		}
	}
	for ; r.pivots < len(s.pivots); r.pivots++ {
		cancel(s.pivots[r.pivots].column, s.pivots[r.pivots].tail)
	}
	r.remainder = row[E]{}
	for at, open := range a.touched {
		for a.touched[at] = 0; open != 0; open &= open - 1 {
			if column := int32(at<<6 | bits.TrailingZeros64(open)); !k.IsZero(a.sums[column]) {
				r.remainder = row[E]{append(r.remainder.columns, column), append(r.remainder.coefs, a.sums[column])}
				a.sums[column] = zero
			}
		}
	}
	s.pool.Charge(work)
	return r
}

// reductions yields the index and the reduction of each of n vectors. It works a few ahead, on all threads.
func (s *stage[E]) reductions(n int, at func(i int) vector[E]) iter.Seq2[int, reduction[E]] {
	return func(yield func(int, reduction[E]) bool) {
		for from := 0; from < n && !s.pool.Stopped(); {
			ahead := make([]reduction[E], min(n-from, 1+from/4, 32*s.pool.Threads()))
			for i := range ahead {
				ahead[i].remainder = s.row(at(from+i), monomial{})
			}
			s.pool.For(len(ahead), 1, func(thread, i int) { ahead[i] = s.reduce(thread, ahead[i]) })
			for i, r := range ahead {
				if len(r.remainder.columns) > 0 && r.pivots < len(s.pivots) {
					r = s.reduce(0, r)
				}
				if s.pool.Stopped() || !yield(from+i, r) {
					return
				}
			}
			from += len(ahead)
		}
	}
}

// lift returns the preimage of the remainder of a reduction, from that of its row.
func (s *stage[E]) lift(r reduction[E], preimage vector[E]) vector[E] {
	multiples := []multiple[E]{{s.Field.Int(1), preimage}}
	for i, column := range r.multiples.columns {
		multiples = append(multiples, multiple[E]{r.multiples.coefs[i], s.preimage(s.monomials[column])})
	}
	return s.combine(multiples)
}

// insert makes a remainder that is not 0 an element, and returns its leading monomial.
func (s *stage[E]) insert(r row[E], preimage vector[E]) monomial {
	column := slices.MaxFunc(r.columns, func(a, b int32) int { return s.compare(s.monomials[a], s.monomials[b]) })
	inverse, lead := s.Field.Inv(r.coefs[slices.Index(r.columns, column)]), s.monomials[column]
	e := &element[E]{preimage: s.combine([]multiple[E]{{inverse, preimage}})}
	for i, c := range r.columns {
		e.value = append(e.value, term[E]{s.monomials[c], s.Field.Mul(inverse, r.coefs[i])})
	}
	slices.SortStableFunc(e.value, func(a, b term[E]) int { return int(a.generator - b.generator) })
	s.pivots = append(s.pivots, pivot[E]{column, s.row(e.value, lead)})
	s.include(lead, e, s.degree)
	return lead
}
