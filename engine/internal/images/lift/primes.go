package lift

import (
	"math/rand/v2"
	"slices"
	"sync"

	"github.com/lpgb/lpgb/engine/internal/coef"
	"github.com/lpgb/lpgb/field"
	"github.com/lpgb/lpgb/free"
	"github.com/lpgb/lpgb/internal/list"
	"github.com/lpgb/lpgb/internal/par"
)

// Primes is a sequence of distinct random primes of one size. They are random so
// that no input can be unlucky for them on purpose.
type Primes struct {
	mu     sync.Mutex
	bits   int
	random *rand.Rand
	list   []field.Prime
}

// At returns prime i of the sequence.
func (p *Primes) At(i int) field.Prime {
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

// A Source is what the lifts of a run share: random primes, and the budget for the chance of error.
type Source struct {
	Chance       *coef.Chance
	Large, Small *Primes // of 63 and of 31 bits
	Odds         Odds
}

// NewSource draws the source for a run on so many threads.
func NewSource(threads int, chance *coef.Chance) *Source {
	return &Source{chance, &Primes{bits: 63, random: chance.Draw()}, &Primes{bits: 31, random: chance.Draw()}, NewOdds(threads, 0)}
}

// An imager solves a round, or one component of it, modulo a prime. It returns false if the prime
// divides a denominator. Settled holds those of its elements that are already known over Q.
type imager[M any, R Residue] func(k field.Prime, settled []Lifted[M, free.Word]) ([]Row[M, R], bool)

// A Pace says how many images to make before each attempt to lift.
type Pace struct {
	Together int // how many may be made at once
	Likely   int // a guess at how many the lift takes
}

// wave returns how many follow those used. That is an eighth more, which bounds both kinds of waste. Threads that
// would be idle take more, but at most half of what the lift is likely to need, or the two that every lift of a matrix does.
func (p Pace) wave(used int) int {
	if used == 0 {
		return min(p.Together, 2)
	}
	return max(used/8/p.Together, 1) * min(p.Together, max(used, p.Likely, 2)/2)
}

// A History is what the images of one round modulo earlier primes have shown, so that the later ones do less.
type History struct {
	// Images counts the primes so far, and Rank is the most elements that one has found. That is believed after
	// so many primes as Trusted says, if that is not 0.
	Images, Rank, Trusted int
	// Useful lists rows that, with the elements already lifted, span all the others. It is nil until they are known.
	Useful []int
}

// Believed reports whether the useful rows alone may be reduced.
func (h *History) Believed() bool { return h.Trusted > 0 && h.Images >= h.Trusted }

// Note adds an image. An unlucky one, of lower rank, does not choose the rows.
func (h *History) Note(rank int, useful []int) {
	if h.Images++; rank > h.Rank || rank == h.Rank && useful != nil {
		h.Rank, h.Useful = rank, useful
	}
}

// fallenBits bounds the product of the primes for a round in which an element falls to a lower degree. Such elements
// reduce the others, and the coefficients on the way are often far longer than those at the end.
const fallenBits = 240

// SolveOverQ takes images until they lift, and their primes have so many bits in all.
// It gives up past fallenBits if the least leading monomial is low.
func SolveOverQ[M any, R Residue](l *Source, pool *par.Pool, from *Primes, bits float64, pace Pace,
	compare func(a, b M) int, spell func(M) free.Word, low func(M) bool, image imager[M, R]) (found []coef.Poly, ok bool) {
	lifter, fallen := New[R](compare, func(M) int { return 0 }, spell), false
	lifter.Bits = bits
	for used, wave := 0, 0; !pool.Stopped(); used += wave {
		if fallen && used*from.bits > fallenBits {
			return nil, false
		}
		wave = pace.wave(used)
		settled := lifter.Settled()
		images, ok := make([]Image[M, R], wave), make([]bool, wave)
		pool.For(wave, (wave+pace.Together-1)/pace.Together, func(_, i int) {
			images[i].Prime = from.At(used + i)
			images[i].Rows, ok[i] = image(images[i].Prime, settled)
		})
		for i, image := range images {
			if ok[i] {
				lifter.Add(pool, image)
				fallen = len(image.Rows) > 0 && low(image.Rows[0].Support[0])
			}
		}
		if lifter.Lift(pool, l.Odds, 0) {
			return list.Map(lifter.Settled(), Poly), true
		}
	}
	return nil, true
}

// Modulo returns the map from Q to a prime field, which fails where it would divide by zero.
func Modulo(k field.Prime) func(coef.Value) (coef.Value, bool) {
	return func(a coef.Value) (coef.Value, bool) {
		num, den := k.Fraction(a.Rat())
		if den <= 1 {
			return coef.OfResidue(num), den == 1
		}
		return coef.OfResidue(k.Mul(num, k.Inv(den))), true
	}
}
