package univariate

import (
	"iter"
	"math/big"
	"math/rand/v2"

	"github.com/lpgb/lpgb/internal/cyclotomic"
	"github.com/lpgb/lpgb/internal/list"
	"github.com/lpgb/lpgb/internal/par"
)

// ByDegree yields each degree of the irreducible factors of f, ascending, with the product of those factors.
// The field has p elements, and f is monic and has no repeated factor.
func (r Ring[E]) ByDegree(f []E, p *big.Int) iter.Seq2[int, []E] {
	return func(yield func(int, []E) bool) {
		x := []E{r.K.Int(0), r.K.Int(1)}
		rest, power := f, x
		for degree := 1; 2*degree < len(rest) && !r.Stopped(); degree++ {
			power = r.Pow(power, p, rest)
			if product := r.GCD(r.Sub(power, x), rest); len(product) > 1 {
				if !yield(degree, product) {
					return
				}
				rest, _ = r.Divide(rest, product)
			}
		}
		if len(rest) > 1 {
			yield(len(rest)-1, rest)
		}
	}
}

// Split returns the factors of a product that ByDegree gave, for an odd p. It is Cantor and Zassenhaus's algorithm.
func (r Ring[E]) Split(f []E, degree int, p *big.Int, random *rand.Rand) [][]E {
	half := new(big.Int).Exp(p, big.NewInt(int64(degree)), nil)
	for half.Rsh(half, 1); len(f)-1 > degree && !r.Stopped(); {
		g := make([]E, 2*degree)
		for i := range g {
			g[i] = r.K.Int(random.Int64())
		}
		if factor := r.GCD(r.Sub(r.Pow(r.Trim(g), half, f), []E{r.K.Int(1)}), f); len(factor) > 1 && len(factor) < len(f) {
			rest, _ := r.Divide(f, factor)
			return append(r.Split(factor, degree, p, random), r.Split(rest, degree, p, random)...)
		}
	}
	return [][]E{f}
}

// Cyclotomic returns the minimal polynomial of the roots of unity of order n, if the characteristic is 0.
func (r Ring[E]) Cyclotomic(n int) []E {
	// The coefficients of every order that a field admits are far below 2^63.
	phi := cyclotomic.Factors{n: 1}.Binomials().Poly(par.Serial())
	return r.Monic(list.Map(phi, func(c *big.Int) E { return r.K.Int(c.Int64()) }))
}

// Order returns n if f is the cyclotomic polynomial of order n, and else 0.
func (r Ring[E]) Order(f []E) int {
	// The totient of n is above n/6 for every n below 2·10^8.
	for n := len(f) - 1; n < 6*len(f); n++ {
		if cyclotomic.Totient(n) == len(f)-1 && len(r.Sub(f, r.Cyclotomic(n))) == 0 {
			return n
		}
	}
	return 0
}
