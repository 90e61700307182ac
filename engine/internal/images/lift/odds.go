package lift

import "math/bits"

// Odds keep the chance that any reconstruction of a run is wrong below 2^-41. Each test that a
// wrong number could have passed makes the later ones stricter. Threads test at the same
// time, so each takes an equal share of the chance, with a count of its own.
type Odds struct{ shares chan share }

type share struct {
	failures int64
	bits     int // the logarithm of the number of shares
}

// NewOdds returns the odds for so many threads, of which each starts with so many failures.
func NewOdds(threads int, failures int64) Odds {
	o := Odds{make(chan share, threads)}
	for range threads {
		o.shares <- share{failures, bits.Len(uint(threads - 1))}
	}
	return o
}

// margin returns how many bits of the modulus a test must leave unused, after a few more failures.
// A residue that is as good as random passes with chance 2^-margin.
func (s share) margin(more int64) int { return 42 + s.bits + 2*bits.Len64(uint64(s.failures+more)) }
