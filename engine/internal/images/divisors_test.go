package images

import (
	"math"
	"testing"

	"github.com/stretchr/testify/require"

	"github.com/lpgb/lpgb/engine/internal/coef"
	"github.com/lpgb/lpgb/engine/internal/sample"
	"github.com/lpgb/lpgb/field"
	"github.com/lpgb/lpgb/field/poly"
	"github.com/lpgb/lpgb/internal/list"
	"github.com/lpgb/lpgb/internal/must"
	"github.com/lpgb/lpgb/internal/par"
)

// dividing is an engine that divides by some functions, and gives the basis 1. No check of the basis can then show a lost divisor.
type dividing struct {
	Engine
	divisors []coef.Value
}

func (e dividing) Replay(_ *par.Pool, start *Image) Follower {
	return func(*Plan) ([]coef.Poly, bool) {
		for _, f := range e.divisors {
			value, _ := start.To(f)
			if start.Field.IsZero(value) {
				return nil, false
			}
			start.Field.Inv(value)
		}
		return []coef.Poly{poly.Wrap([]coef.Term{{Coef: start.Field.Int(1)}})}, true
	}
}

// Modulo so small a prime an interpolation is often unlucky. It may then fail, but must not leave a divisor out.
func TestNoDivisorIsLostModuloASmallPrime(t *testing.T) {
	sample.Slow(t)
	k := must.Get(field.NewFunctions(must.Get(field.NewPrime(4001)), "a", "b"))
	a, b := k.Param(0), k.Param(1)
	var divisors []field.Function[field.Residue]
	for c := range int64(6) {
		divisors = append(divisors, k.Add(k.Mul(a, k.Add(b, k.Int(c))), k.Int(c*c+1)))
	}
	recovered := 0
	for seed := range uint64(1500) {
		_, watched := coef.Watch(coef.FieldOf(k))
		j := &job{Engine: dividing{divisors: list.Map(divisors, coef.Box)}, pool: par.Serial(), chance: coef.NewChance(seed)}
		f := coef.FractionsOf(watched)
		d := &functions{k: f, watched: watched, constants: embedded{f.Constants, identity, identity}, random: j.chance.Draw()}
		if _, _, err := d.recover(j, math.MaxInt); err != nil || watched.Lost {
			continue
		}
		recovered++
		product := k.Int(1)
		for _, f := range watched.Divisors(false) {
			product = k.Mul(product, coef.Unbox[field.Function[field.Residue]](f))
		}
		for _, f := range divisors {
			_, den := k.Fraction(k.Mul(product, k.Inv(f)))
			require.True(t, k.IsOne(den), "seed %d", seed)
		}
	}
	require.Greater(t, recovered, 500)
}
