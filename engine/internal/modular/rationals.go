package modular

import (
	"math"

	"github.com/lpgb/lpgb/engine/internal/lift"
	"github.com/lpgb/lpgb/engine/internal/run"
	"github.com/lpgb/lpgb/field"
	"github.com/lpgb/lpgb/free"
	"github.com/lpgb/lpgb/internal/list"
)

// rationals is the descent from Q, by random primes of 63 bits.
type rationals struct {
	source *lift.Source
	drawn  int
}

func (q *rationals) Draw() (field.Prime, func(field.Rat) (field.Residue, bool)) {
	q.drawn++
	k := q.source.Large.At(q.drawn - 1)
	return k, modulo(k)
}

func modulo(k field.Prime) func(field.Rat) (field.Residue, bool) {
	return func(a field.Rat) (field.Residue, bool) {
		num, den := k.Fraction(a)
		if den <= 1 {
			return num, den == 1
		}
		return k.Mul(num, k.Inv(den)), true
	}
}

// mostMisfits is how many images may differ from the plan before the first is held to be the unlucky one.
const mostMisfits = 2

func (q *rationals) Recover(j *job[field.Rat], images int) ([]free.Poly[field.Rat], int, error) {
	lifter := lift.New[field.Residue](j.ring.Compare, nil, lift.Itself)
	lifter.Add(j.pool, lift.Image[free.Word, field.Residue]{Prime: j.prime, Rows: list.Map(j.image, lift.RowOf)})
	used, misfits := 0, 0
	for !lifter.Lift(j.pool, q.source.Odds, 0) {
		switch {
		case j.pool.Stopped():
			return nil, used, run.ErrStopped
		case misfits > mostMisfits:
			return nil, used, errUnlucky
		case used >= images:
			return nil, used, errTooFew
		}
		// The first few images share the threads. Later each thread makes its own, which needs no waiting.
		wave := make([]lift.Image[free.Word, field.Residue], 1)
		threads := j.pool.Threads()
		if used >= threads {
			wave, threads = make([]lift.Image[free.Word, field.Residue], threads*(1+used/8/threads)), 1
		}
		j.pool.For(len(wave), 1, func(_, i int) {
			pool, release := j.pool.Within(threads, math.MaxInt64)
			defer release()
			k := q.source.Large.At(q.drawn + used + i)
			if basis, ok := imageOf(j, k, modulo(k)).replay(pool, j.plan); ok {
				wave[i] = lift.Image[free.Word, field.Residue]{Prime: k, Rows: list.Map(basis, lift.RowOf)}
			}
			j.pool.Charge(int(pool.Spent()))
		})
		used += len(wave)
		for _, image := range wave {
			if image.Rows == nil {
				misfits++
			} else {
				lifter.Add(j.pool, image)
			}
		}
	}
	return list.Map(lifter.Settled(), lift.Lifted[free.Word, free.Word].Poly), used, nil
}
