package field

import (
	"math/big"
	"math/rand/v2"

	"github.com/lpgb/lpgb/internal/list"
	"github.com/lpgb/lpgb/internal/nat"
	"github.com/lpgb/lpgb/internal/univariate"
	"github.com/lpgb/lpgb/internal/zippel"
)

// mostTrials bounds the work of looking for one prime, in units of the squared degree. One prime in |G| splits,
// for the Galois group G, so the search fails on most polynomials of degree 7 or more.
const mostTrials = 400_000

// split returns a random prime of 63 bits modulo which a polynomial splits, and its roots. It returns none if such primes are
// too rare, or stopped is true. Order is that of the roots if they are roots of unity, and else 0.
func split(minimal []Rat, order int, random *rand.Rand, stopped func() bool) (Prime, []uint64) {
	image, step := make([]Residue, len(minimal)), 2*uint64(max(order, 1))
	for trials := mostTrials; trials >= 0 && !stopped(); {
		k, err := NewPrime((random.Uint64()>>1|3<<61)/step*step + 1)
		if err != nil || !k.Residues(image, func(i int) Rat { return minimal[i] }) {
			continue
		}
		if roots := allRoots(zippel.Modulo(k.p), words(image), order, random, stopped); roots != nil && !stopped() {
			return k, roots
		} else if order == 0 {
			trials -= len(minimal) * len(minimal)
		}
	}
	return Prime{}, nil
}

func words(residues []Residue) []uint64 {
	return list.Map(residues, func(c Residue) uint64 { return uint64(c) })
}

// allRoots returns them or nil. A root of unity is a power of a random residue, and gives the others.
func allRoots(p zippel.Field, f zippel.Dense, order int, random *rand.Rand, stopped func() bool) (roots []uint64) {
	r, size := univariate.Ring[uint64]{K: p.Arithmetic, Stopped: stopped}, new(big.Int).SetUint64(p.Size())
	if order > 0 {
		root := r.At(r.Pow(zippel.Dense{p.Random(random)}, size.Div(size, big.NewInt(int64(order))), f), 0)
		for e := 1; e <= order && (e > 1 || r.At(f, root) == 0); e++ {
			if nat.GCD64(uint64(e), uint64(order)) == 1 {
				roots = append(roots, p.Pow(root, e))
			}
		}
		return roots
	}
	x := zippel.Dense{0, 1}
	if len(r.Mod(r.Sub(r.Pow(x, size, f), x), f)) > 0 {
		return nil
	}
	return list.Map(r.Split(f, 1, size, random), func(factor zippel.Dense) uint64 { return p.Sub(0, factor[0]) })
}
