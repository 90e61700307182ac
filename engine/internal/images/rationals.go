package images

import (
	"github.com/lpgb/lpgb/engine/internal/coef"
	"github.com/lpgb/lpgb/engine/internal/complete/run"
	"github.com/lpgb/lpgb/engine/internal/images/lift"
	"github.com/lpgb/lpgb/field"
	"github.com/lpgb/lpgb/free"
	"github.com/lpgb/lpgb/internal/list"
	"github.com/lpgb/lpgb/internal/par"
)

// rationals is the descent from Q, by random primes of 63 bits, or of 31 if they are narrow.
type rationals struct {
	source *lift.Source
	drawn  int
	narrow bool
}

func newRationals(pool *par.Pool, chance *coef.Chance) descent {
	return &rationals{source: lift.NewSource(pool.Threads(), chance)}
}

// prime returns one that has not been used.
func (q *rationals) prime() field.Prime {
	q.drawn++
	if q.narrow {
		return q.source.Small.At(q.drawn - 1)
	}
	return q.source.Large.At(q.drawn - 1)
}

func (q *rationals) draw() (coef.Field, homomorphism) {
	k := q.prime()
	return coef.Residues{Prime: k}, lift.Modulo(k)
}

func (*rationals) degree() int { return 0 }

// mostMismatches is how many images may differ from the plan before the first is held to be the unlucky one.
const mostMismatches = 2

func (q *rationals) recover(j *job, images int) ([]coef.Poly, int, error) {
	lifter := lift.New[field.Residue](j.Compare, nil, lift.Itself)
	lifter.Add(j.pool, lift.Image[free.Word, field.Residue]{Prime: j.prime(), Rows: list.Map(j.image, lift.RowOf)})
	used, mismatches := 0, 0
	for !lifter.Lift(j.pool, q.source.Odds, 0) {
		switch {
		case j.pool.Stopped():
			return nil, used, run.ErrStopped
		case mismatches > mostMismatches:
			return nil, used, ErrUnlucky
		case used >= images:
			return nil, used, errTooFew
		}
		// The first few images share the threads. Later each thread makes its own, which needs no waiting.
		wave := make([]lift.Image[free.Word, field.Residue], 1)
		threads := j.pool.Threads()
		if used >= threads {
			wave, threads = make([]lift.Image[free.Word, field.Residue], threads*(1+used/8/threads)), 1
		}
		for i := range wave {
			wave[i].Prime = q.prime()
		}
		j.pool.For(len(wave), 1, func(_, i int) {
			if basis, ok := j.replay(threads, coef.Residues{Prime: wave[i].Prime}, lift.Modulo(wave[i].Prime)); ok {
				wave[i].Rows = list.Map(basis, lift.RowOf)
			}
		})
		used += len(wave)
		for _, image := range wave {
			if image.Rows == nil {
				mismatches++
			} else {
				lifter.Add(j.pool, image)
			}
		}
	}
	return list.Map(lifter.Settled(), lift.Poly), used, nil
}
