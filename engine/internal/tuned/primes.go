package tuned

import (
	"math/rand/v2"
	"slices"
	"sync"

	"github.com/lpgb/lpgb/engine/internal/lift"
	"github.com/lpgb/lpgb/field"
	"github.com/lpgb/lpgb/free"
	"github.com/lpgb/lpgb/internal/list"
	"github.com/lpgb/lpgb/internal/par"
)

// primes is a sequence of distinct random primes of one size. They are random so
// that no input can be unlucky for them on purpose.
type primes struct {
	mu     sync.Mutex
	bits   int
	random *rand.Rand
	list   []field.Prime
}

func newPrimes(bits int, seed uint64) *primes {
	return &primes{bits: bits, random: rand.New(rand.NewPCG(seed, uint64(bits)))}
}

func (p *primes) at(i int) field.Prime {
	p.mu.Lock()
	defer p.mu.Unlock()
	for len(p.list) <= i {
		// The top two bits are set, so that two primes of 31 bits make more than 60.
		k, err := field.NewPrime(p.random.Uint64()>>(64-p.bits) | 3<<(p.bits-2) | 1)
		if err == nil && !slices.Contains(p.list, k) {
			p.list = append(p.list, k)
		}
	}
	return p.list[i]
}

// lifting is what the lifts of a run share.
type lifting struct {
	large, small *primes // for the tables, and for the matrix
	odds         lift.Odds
}

// An imager solves a round, or one component of it, modulo a prime. It returns false if the prime
// divides a denominator. Settled holds those of its elements that are already known over Q.
type imager[M any, R lift.Residue] func(k field.Prime, settled []lift.Lifted[M, free.Word]) ([]lift.Row[M, R], bool)

// A pace says how many images to make before each attempt to lift.
type pace struct {
	together int // how many may be made at once
	likely   int // a guess at how many the lift takes
}

// wave returns how many follow those used. That is an eighth more, which bounds both kinds of waste. Threads that
// would be idle take more, but at most half of what the lift is likely to need, or the two that every lift of a matrix does.
func (p pace) wave(used int) int {
	if used == 0 {
		return min(p.together, 2)
	}
	return max(used/8/p.together, 1) * min(p.together, max(used, p.likely, 2)/2)
}

// solveOverQ takes images until they lift.
func solveOverQ[M any, R lift.Residue](l *lifting, pool *par.Pool, from *primes, pace pace, compare func(a, b M) int, spell func(M) free.Word, image imager[M, R]) []free.Poly[field.Rat] {
	lifter := lift.New[R](compare, func(M) int { return 0 }, spell)
	for used, wave := 0, 0; !pool.Stopped(); used += wave {
		wave = pace.wave(used)
		settled := lifter.Settled()
		images, ok := make([]lift.Image[M, R], wave), make([]bool, wave)
		pool.For(wave, (wave+pace.together-1)/pace.together, func(_, i int) {
			images[i].Prime = from.at(used + i)
			images[i].Rows, ok[i] = image(images[i].Prime, settled)
		})
		for i := range images {
			if ok[i] {
				lifter.Add(pool, images[i])
			}
		}
		if lifter.Lift(pool, l.odds, 0) {
			return list.Map(lifter.Settled(), lift.Lifted[M, free.Word].Poly)
		}
	}
	return nil
}
