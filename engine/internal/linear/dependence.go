package linear

import (
	"slices"

	"github.com/lpgb/lpgb/engine/internal/coef"
	"github.com/lpgb/lpgb/internal/par"
)

// A Dependence takes vectors one by one, and finds the first that is a combination of those before.
// It is for one thread, as an Echelon is.
type Dependence struct {
	echelon *Echelon
	origins map[int]Vector // by pivot, the row as a combination of the vectors that count
	counted int
	sum     *Sum
}

// NewDependence returns one without vectors.
func NewDependence(pool *par.Pool, k coef.Field) *Dependence {
	return &Dependence{echelon: NewEchelon(pool, k), origins: map[int]Vector{}, sum: NewSum(k)}
}

// Forget makes all later relations hold modulo the vectors so far, which no longer count.
func (d *Dependence) Forget() { d.origins, d.counted = map[int]Vector{}, 0 }

// Add keeps v and returns nil if it is independent. Otherwise it returns a combination that is 0, of the vectors that were kept
// and, last and with the coefficient 1, of v.
// Once the pool has stopped, it returns a combination that means nothing.
func (d *Dependence) Add(v Vector) (relation Vector) {
	k := d.sum.k
	d.sum.Add(d.counted, k.Int(1))
	v = d.echelon.reduce(v, func(pivot int, c coef.Value) { d.sum.AddMul(c, d.origins[pivot]) })
	d.sum.Charge(d.echelon.pool)
	if relation = d.sum.Take(); len(v) == 0 || d.echelon.pool.Stopped() {
		return relation
	}
	d.sum.AddMul(d.echelon.insert(v), relation)
	d.origins[v[0].Index] = slices.Clip(d.sum.Take())
	d.counted++
	return nil
}
