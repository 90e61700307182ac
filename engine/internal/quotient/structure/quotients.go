package structure

import (
	"time"

	"github.com/lpgb/lpgb/engine/internal/coef"
	"github.com/lpgb/lpgb/engine/internal/linear"
	"github.com/lpgb/lpgb/engine/internal/quotient/monoid"
	"github.com/lpgb/lpgb/engine/internal/quotient/monoid/coset"
	"github.com/lpgb/lpgb/engine/stats"
	"github.com/lpgb/lpgb/field"
	"github.com/lpgb/lpgb/internal/memory"
	"github.com/lpgb/lpgb/internal/must"
	"github.com/lpgb/lpgb/internal/par"
)

// Quotients looks through the images of a monoid that the subgroups of low index in its group give, for one that settles a question. It is for one thread.
type Quotients struct {
	ring      *coef.Ring
	subgroups *coset.Subgroups
	large     coef.Field // a prime field
	// Step says what has been done. Its degree is the greatest index so far.
	Step stats.Step
}

// NewQuotients returns nil unless the relations present a monoid.
func NewQuotients(r *coef.Ring, relations []coef.Poly) *Quotients {
	if r.Plain() != r || r.Letters() > mostRank || !monoid.Presents(r, relations) {
		return nil
	}
	return &Quotients{
		ring: r, subgroups: coset.NewSubgroups(monoid.Of(r, relations)),
		large: coef.Residues{Prime: must.Get(field.NewPrime(1<<61 - 1))},
		Step:  stats.Step{Method: "subgroups of low index"},
	}
}

// search goes on until an action settles the question, or the pool stops.
func (q *Quotients) search(pool *par.Pool, settles func(*par.Pool, *coset.Action) bool) bool {
	defer func(start time.Time) { q.Step.Time, q.Step.Memory = q.Step.Time+time.Since(start), memory.Held() }(time.Now())
	for a := q.subgroups.Next(pool); a != nil; a = q.subgroups.Next(pool) {
		if q.Step.Degree, q.Step.New = max(q.Step.Degree, a.Index()), q.Step.New+1; settles(pool, a) {
			return true
		}
	}
	return false
}

// Infinite reports whether it has found a subgroup that maps onto Z. The group is then infinite, and so is the monoid, whose image generates it.
func (q *Quotients) Infinite(pool *par.Pool) bool {
	return q.search(pool, func(pool *par.Pool, a *coset.Action) bool {
		return len(a.Characters(pool, q.large)) > 0 && len(a.Characters(pool, coef.Rationals{})) > 0
	})
}

// Witness returns an entry that is not 0 of the matrix of f in some representation, which shows that f is not in the ideal. Each
// representation is induced from a subgroup that acts on a large cyclic group, so it also sees powers that no small permutation does.
func (q *Quotients) Witness(pool *par.Pool, f coef.Poly) (entry coef.Value, found bool) {
	k := q.ring.Field()
	found = q.search(pool, func(pool *par.Pool, a *coset.Action) bool {
		values := q.mixed(a.Characters(pool, q.large))
		for from := 0; from < a.Index() && !pool.Stopped(); from++ {
			type place struct {
				coset int
				turn  coef.Value
			}
			row, order := map[place]coef.Value{}, []place{}
			for t := range f.Terms() {
				var p place
				p.coset = a.Walk(from, t.Monomial, func(edge int) { p.turn = q.large.Add(p.turn, values[edge]) })
				row[p], order = k.Add(row[p], t.Coef), append(order, p)
				pool.Charge(8 * t.Monomial.Len())
			}
			for _, p := range order {
				if entry = row[p]; !k.IsZero(entry) {
					return true
				}
			}
		}
		return false
	})
	return entry, found
}

// mixed returns a combination of characters, by edge. Any would be right, and one without a pattern tells most words apart.
func (q *Quotients) mixed(characters []linear.Vector) map[int]coef.Value {
	values, factor := map[int]coef.Value{}, q.large.Int(1)
	for _, character := range characters {
		factor = q.large.Mul(factor, q.large.Int(0x1E3779B97F4A7C15))
		for _, e := range character {
			values[e.Index] = q.large.Add(values[e.Index], q.large.Mul(factor, e.Value))
		}
	}
	return values
}
