package quotient

import (
	"context"
	"math"
	"math/big"
	"slices"

	"github.com/lpgb/lpgb/field"
	"github.com/lpgb/lpgb/internal/cyclotomic"
	"github.com/lpgb/lpgb/internal/list"
	"github.com/lpgb/lpgb/internal/par"
)

// A Series is a rational function of t in lowest terms. Both lists begin with degree 0,
// and the denominator begins with 1.
type Series struct{ Numerator, Denominator []*big.Int }

// Series returns the generating function of Counts. Berlekamp and Massey's algorithm finds denominators modulo
// primes, from far fewer terms than the graph has vertices. Each is then checked over Z, so chance sways only the time.
func (g *Graph) Series(ctx context.Context) (Series, error) {
	pool, release := par.New(ctx, 1)
	defer release()
	if top, finite := g.TopDegree(); finite {
		var counts cyclotomic.Poly
		for c := range g.Counts() {
			if counts = append(counts, c); len(counts) > top || pool.Stopped() {
				break
			}
		}
		return Series{counts.Trimmed(), []*big.Int{big.NewInt(1)}}, context.Cause(ctx)
	}
	w := g.lumped(pool)
	var f fraction
	if _, polynomial := g.GKDimension(); polynomial && w.heaviest > heavy {
		den := g.cycles(w.unit)
		num, _ := w.numerator(pool, den.Poly(pool), math.MaxInt)
		f.num, f.den = cyclotomic.Cancel(pool, num, den.Factors())
	} else {
		// First comes a denominator for the paths to every vertex at once, which can be checked by walking them.
		liftRecurrence(pool, w.sequence, w.heaviest, func(den cyclotomic.Poly, length int) (holds bool) {
			f.den = den
			f.num, holds = w.numerator(pool, den, length)
			return holds
		})
		f = f.lowestTerms(pool)
	}
	if pool.Stopped() {
		return Series{}, pool.Err()
	}
	return Series{w.stretch(f.num, g.marked), w.stretch(f.den, 0)}, nil
}

// A fraction is a series whose denominator begins with 1.
type fraction struct{ num, den cyclotomic.Poly }

// lowestTerms finds the shortest recurrence of f. No recurrence over Z is shorter than one modulo a prime.
func (f fraction) lowestTerms(pool *par.Pool) (lowest fraction) {
	equal := func(a, b *big.Int) bool { return a.Cmp(b) == 0 }
	liftRecurrence(pool, f.sequence, max(len(f.num), len(f.den)), func(den cyclotomic.Poly, length int) bool {
		product := f.num.Mul(pool, den)
		lowest = fraction{product.Padded(length).Over(pool, f.den).Trimmed(), den}
		return slices.EqualFunc(lowest.num.Mul(pool, f.den), product, equal)
	})
	return lowest
}

// heavy is the weight above which a recurrence is slow to find, since that takes the square of its length.
const heavy = 100

// cycles returns a denominator for a graph in which no two cycles meet. It has 1 - t^w as often as a path can pass cycles of weight w.
func (g *Graph) cycles(unit int) cyclotomic.Binomials {
	most := make([]cyclotomic.Binomials, len(g.parts))
	for c, vertices := range g.parts {
		weight := 0
		most[c] = cyclotomic.Binomials{}
		for _, v := range vertices {
			for _, e := range g.automaton.Edges(v) {
				if g.partOf[e.To] == c {
					weight += g.weights[e.Label] / unit
					continue
				}
				for w, n := range most[g.partOf[e.To]] {
					most[c][w] = max(most[c][w], n)
				}
			}
		}
		if weight > 0 {
			most[c][weight]++
		}
	}
	return most[g.partOf[0]]
}

// sequence returns the first n terms of f modulo a prime.
func (f fraction) sequence(pool *par.Pool, k field.Prime, n int) []field.Residue {
	terms, below := make([]field.Residue, n), f.den.Support()[1:]
	factors := list.Map(below, func(j int) field.Residue { return k.BigInt(f.den[j]) })
	for i := 0; i < n && !pool.Stopped(); i++ {
		if i < len(f.num) && f.num[i].Sign() != 0 {
			terms[i] = k.BigInt(f.num[i])
		}
		for m := 0; m < len(below) && below[m] <= i; m++ {
			terms[i] = k.Sub(terms[i], k.Mul(factors[m], terms[i-below[m]]))
		}
	}
	return terms
}

// A sequence gives its first n terms modulo a prime.
type sequence func(pool *par.Pool, k field.Prime, n int) []field.Residue

// liftRecurrence combines the shortest recurrences of a sequence modulo ever more primes, until the check accepts one or the pool stops.
// A recurrence counts only if it has predicted more terms than the margin.
func liftRecurrence(pool *par.Pool, terms sequence, margin int, check func(den cyclotomic.Poly, length int) bool) {
	var den cyclotomic.Poly
	modulus, longest, n := big.NewInt(1), -1, 3*margin+32
	for p := uint64(1<<62 - 1); !pool.Stopped(); p -= 2 {
		k, err := field.NewPrime(p)
		if err != nil {
			continue
		}
		c, length := recurrence(pool, k, terms(pool, k, n))
		switch {
		case 2*length+margin+8 > n:
			n *= 2
			continue
		case length < longest:
			continue
		case length > longest:
			den, longest, modulus = cyclotomic.Poly{}.Padded(length+1), length, big.NewInt(1)
		}
		inverse, small := k.Inv(k.BigInt(modulus)), true
		next := new(big.Int).Mul(modulus, new(big.Int).SetUint64(p))
		for i, x := range append(c, make([]field.Residue, len(den)-len(c))...) {
			if x != 0 || den[i].Sign() != 0 {
				step := int64(k.Mul(k.Sub(x, k.BigInt(den[i])), inverse))
				if step > int64(p/2) {
					step -= int64(p)
				}
				den.AddProduct(i, modulus, big.NewInt(step))
				small = small && den[i].BitLen()+16 < next.BitLen()
			}
		}
		modulus = next
		if small && check(den.Trimmed(), length) {
			return
		} else if small {
			n, longest = 2*n, -1
		}
	}
}

// recurrence is Berlekamp and Massey's algorithm. It skips the zeros of the polynomial, which are most if letters are heavy.
func recurrence(pool *par.Pool, k field.Prime, terms []field.Residue) (c []field.Residue, length int) {
	c = []field.Residue{1}
	previous, previousMiss, gap, nonZero := c, field.Residue(1), 1, []int{0}
	for n := 0; n < len(terms) && !pool.Stopped(); n, gap = n+1, gap+1 {
		var miss field.Residue
		for _, i := range nonZero {
			miss = k.Add(miss, k.Mul(c[i], terms[n-i]))
		}
		if miss == 0 {
			continue
		}
		next := append(slices.Clone(c), make([]field.Residue, max(len(previous)+gap-len(c), 0))...)
		factor := k.Mul(miss, k.Inv(previousMiss))
		for i, x := range previous {
			next[i+gap] = k.Sub(next[i+gap], k.Mul(factor, x))
		}
		if 2*length <= n {
			length, previous, previousMiss, gap = n+1-length, c, miss, 0
		}
		nonZero = slices.DeleteFunc(list.UpTo(len(next)), func(i int) bool { return next[i] == 0 })
		c = next[:nonZero[len(nonZero)-1]+1]
	}
	return c, length
}
