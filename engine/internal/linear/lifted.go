package linear

import (
	"cmp"
	"slices"
	"sync/atomic"

	"github.com/lpgb/lpgb/engine/internal/coef"
	"github.com/lpgb/lpgb/engine/internal/images/lift"
	"github.com/lpgb/lpgb/field"
	"github.com/lpgb/lpgb/field/poly"
	"github.com/lpgb/lpgb/internal/list"
	"github.com/lpgb/lpgb/internal/par"
)

// liftedKernel lifts a kernel over Q, and multiplies it out. No image has a smaller kernel, so one that passes is proved.
// It fails if the first primes are unlucky.
func liftedKernel(pool *par.Pool, rows []Vector, size int) ([]Vector, bool) {
	lifter, odds := lift.New[field.Residue](cmp.Compare[int], nil, lift.Itself), lift.NewOdds(pool.Threads(), 0)
	for p := uint64(1<<62 - 1); !pool.Stopped(); p -= 2 {
		k, err := field.NewPrime(p)
		if err != nil {
			continue
		}
		defined, modulo := true, lift.Modulo(k)
		image := Map(rows, func(a coef.Value) coef.Value {
			a, ok := modulo(a)
			defined = defined && ok
			return a
		})
		if !defined {
			continue
		}
		kernel := Kernel(pool, coef.Residues{Prime: k}, image, size)
		if len(kernel) == 0 {
			return nil, true
		}
		lifter.Add(pool, lift.Image[int, field.Residue]{Prime: k, Rows: list.Map(kernel, descending)})
		if lifter.Lift(pool, odds, 0) {
			kernel = list.Map(lifter.Settled(), func(f lift.Lifted[int, int]) Vector {
				v := list.Map(f.Terms, func(t poly.Term[int, coef.Value]) Entry { return Entry{t.Monomial, t.Coef} })
				slices.Reverse(v)
				return v
			})
			return kernel, annihilates(pool, Transpose(rows, size), kernel)
		}
	}
	return nil, true
}

// descending returns a vector of residues with its last entry first, where the lift expects the 1.
func descending(v Vector) (row lift.Row[int, field.Residue]) {
	for _, e := range slices.Backward(v) {
		row.Support, row.Coefs = append(row.Support, e.Index), append(row.Coefs, e.Value.Residue())
	}
	return row
}

func annihilates(pool *par.Pool, columns, kernel []Vector) bool {
	var wrong atomic.Bool
	sums := list.Map(list.UpTo(pool.Threads()), func(int) *Sum { return NewSum(coef.Rationals{}) })
	pool.For(len(kernel), 1, func(worker, i int) {
		if len(sums[worker].Apply(kernel[i], columns)) > 0 {
			wrong.Store(true)
		}
	})
	return !wrong.Load()
}
