package images

import (
	"github.com/lpgb/lpgb/engine/internal/coef"
	"github.com/lpgb/lpgb/internal/list"
	"github.com/lpgb/lpgb/internal/par"
)

// FirstPrimes returns those that a run over Q with this seed draws, in order. It begins with the first image.
func FirstPrimes(seed uint64, n int) []uint64 {
	q := newRationals(par.Serial(), coef.NewChance(seed).Aside()).(*rationals)
	return list.Map(list.UpTo(n), func(int) uint64 { return q.prime().Characteristic() })
}
