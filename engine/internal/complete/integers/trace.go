package integers

import (
	"maps"
	"math/big"
	"slices"

	"github.com/lpgb/lpgb/engine/internal/coef"
	"github.com/lpgb/lpgb/engine/internal/complete/round"
	"github.com/lpgb/lpgb/field/poly"
	"github.com/lpgb/lpgb/free"
	"github.com/lpgb/lpgb/internal/heap"
	"github.com/lpgb/lpgb/internal/par"
)

// A Tracer solves rounds by long division, and records how each element came about.
type Tracer struct {
	*round.Record
	ring *coef.Ring
	pool *par.Pool
}

// NewTracer returns a tracer that is to derive the targets from the relations, in a ring without marks.
func NewTracer(pool *par.Pool, r *coef.Ring, relations, targets []coef.Poly) *Tracer {
	return &Tracer{round.NewRecord(relations, targets), r, pool}
}

// divide returns the remainder of f plus a combination, with all the multiples that have been added. The pivots apply only to their whole leading words.
func (t *Tracer) divide(b *Basis, pivots map[free.Word]coef.Poly, f coef.Poly, c combination) (d free.Derivation[coef.Value]) {
	coefs, words := map[free.Word]coef.Value{}, heap.New(func(u, v free.Word) int { return b.ring.Compare(v, u) })
	add := func(f coef.Poly) {
		for _, term := range poly.Raw(f) {
			old, known := coefs[term.Monomial]
			if coefs[term.Monomial] = integers.Add(old, term.Coef); !known {
				words.Push(term.Monomial)
			}
		}
	}
	take := func(m multiple) {
		d.Sum = append(d.Sum, t.Cite(m.times, m.left, m.poly, m.right))
		add(b.expand(combination{m}))
	}
	add(f)
	for _, m := range c {
		take(m)
	}
	var remainder []coef.Term
	for words.Len() > 0 && !t.pool.Stopped() {
		w := words.Pop()
		if times, element, at := b.excess(coef.Term{Monomial: w, Coef: coefs[w]}); times != nil {
			take(b.within(w, times.Neg(times), element, at))
		}
		if pivot, known := pivots[w]; known {
			if times := new(big.Int).Div(coefs[w].Integer(), pivot.Lead().Coef.Integer()); times.Sign() != 0 {
				take(multiple{times: integers.BigInt(times.Neg(times)), poly: pivot})
			}
		}
		if !integers.IsZero(coefs[w]) {
			remainder = append(remainder, coef.Term{Monomial: w, Coef: coefs[w]})
		}
	}
	d.Value = poly.Wrap(remainder)
	return d
}

// solve does a round. Two remainders with one leading word go through Euclid's algorithm.
func (t *Tracer) solve(b *Basis, rows []combination) []coef.Poly {
	pivots := map[free.Word]coef.Poly{}
	for ; len(rows) > 0 && !t.pool.Stopped(); rows = rows[1:] {
		d := t.divide(b, pivots, coef.Poly{}, rows[0])
		if d.Value.IsZero() {
			continue
		}
		if d.Value.Lead().Coef.Integer().Sign() < 0 {
			d.Value = poly.Wrap(poly.Raw(b.ring.Neg(d.Value)))
			for i := range d.Sum {
				d.Sum[i].Coef = integers.Neg(d.Sum[i].Coef)
			}
		}
		t.Step(d)
		if larger, known := pivots[coef.LeadingWord(d.Value)]; known {
			rows = append(rows, combination{{times: integers.Int(1), poly: larger}})
		}
		pivots[coef.LeadingWord(d.Value)] = d.Value
	}
	return slices.SortedFunc(maps.Values(pivots), coef.ByLeadingWord(b.ring))
}

// Claim derives as many targets as it can from a basis, and reports whether none is left.
func (t *Tracer) Claim(basis []coef.Poly) bool {
	b := NewBasis(t.pool, t.ring, basis)
	return t.Derive(func(target coef.Poly) ([]free.Summand[coef.Value], bool) {
		if b == nil {
			return nil, false
		}
		d := t.divide(b, nil, b.ring.Neg(poly.Wrap(poly.Raw(target))), nil)
		return d.Sum, d.Value.IsZero() && !t.pool.Stopped()
	})
}
