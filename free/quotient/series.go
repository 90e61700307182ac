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
	var whole Series
	if top, finite := g.TopDegree(); finite {
		for c := range g.Counts() {
			if whole.Numerator = append(whole.Numerator, c); len(whole.Numerator) > top || pool.Stopped() {
				break
			}
		}
		return Series{trim(whole.Numerator), []*big.Int{big.NewInt(1)}}, context.Cause(ctx)
	}
	// First comes a denominator for the paths to every vertex at once, which can be checked by walking them.
	w := g.lumped(pool)
	if _, polynomial := g.GKDimension(); polynomial && w.heaviest > heavy {
		den := g.cycles(w.unit)
		numerator, _ := w.numerator(pool, cyclotomic.One(den.Degree()+1).Times(pool, den), math.MaxInt)
		whole.Numerator, whole.Denominator = cyclotomic.Cancel(pool, numerator, den.Factors())
		if pool.Stopped() {
			return Series{}, pool.Err()
		}
		return w.stretch(whole, g.marked), nil
	}
	liftRecurrence(pool, w.sequence, w.heaviest, func(den []*big.Int, length int) (holds bool) {
		whole.Denominator = den
		whole.Numerator, holds = w.numerator(pool, den, length)
		return holds
	})
	if pool.Stopped() {
		return Series{}, pool.Err()
	}
	// No recurrence over Z is shorter than one modulo a prime, so this one is in lowest terms.
	var lowest Series
	size := max(len(whole.Numerator), len(whole.Denominator))
	liftRecurrence(pool, whole.sequence, size, func(den []*big.Int, length int) bool {
		lowest = Series{whole.times(pool, den, length), den}
		return slices.EqualFunc(multiply(pool, lowest.Numerator, whole.Denominator), multiply(pool, whole.Numerator, den), func(a, b *big.Int) bool { return a.Cmp(b) == 0 })
	})
	if pool.Stopped() {
		return Series{}, pool.Err()
	}
	return w.stretch(lowest, g.marked), nil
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
			for _, e := range g.edges[v] {
				if g.partOf[e.To] == c {
					weight += g.weights[e.Letter] / unit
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

// zero stands for most coefficients if letters are heavy. It is never changed.
var zero = new(big.Int)

func support(f []*big.Int) []int {
	return slices.DeleteFunc(list.UpTo(len(f)), func(i int) bool { return f[i].Sign() == 0 })
}

func trim(f []*big.Int) []*big.Int { return cyclotomic.Poly(f).Trimmed() }

// addProduct adds a·b to an entry that may be zero itself.
func addProduct(sum **big.Int, a, b *big.Int) {
	product := new(big.Int).Mul(a, b)
	*sum = product.Add(product, *sum)
}

func multiply(pool *par.Pool, f, g []*big.Int) []*big.Int {
	product, terms := slices.Repeat([]*big.Int{zero}, len(f)+len(g)), support(g)
	for _, i := range support(f) {
		for n := 0; n < len(terms) && !pool.Stopped(); n++ {
			addProduct(&product[i+terms[n]], f[i], g[terms[n]])
		}
	}
	return trim(product)
}

// times returns the first n terms of the product of s and a polynomial.
func (s Series) times(pool *par.Pool, f []*big.Int, n int) []*big.Int {
	terms, below := append(multiply(pool, s.Numerator, f), slices.Repeat([]*big.Int{zero}, n)...)[:n], support(s.Denominator)[1:]
	for i := 0; i < n && !pool.Stopped(); i++ {
		for _, j := range below {
			if i+j < n && terms[i].Sign() != 0 {
				addProduct(&terms[i+j], new(big.Int).Neg(terms[i]), s.Denominator[j])
			}
		}
	}
	return trim(terms)
}

// sequence returns the first n terms of s modulo a prime.
func (s Series) sequence(pool *par.Pool, k field.Prime, n int) []field.Residue {
	terms, below := make([]field.Residue, n), support(s.Denominator)[1:]
	factors := list.Map(below, func(j int) field.Residue { return k.BigInt(s.Denominator[j]) })
	for i := 0; i < n && !pool.Stopped(); i++ {
		if i < len(s.Numerator) && s.Numerator[i].Sign() != 0 {
			terms[i] = k.BigInt(s.Numerator[i])
		}
		for m := 0; m < len(below) && below[m] <= i; m++ {
			terms[i] = k.Sub(terms[i], k.Mul(factors[m], terms[i-below[m]]))
		}
	}
	return terms
}

// liftRecurrence combines the shortest recurrences of a sequence modulo ever more primes, until the check accepts one or the pool stops.
// A recurrence counts only if it has predicted more terms than the margin.
func liftRecurrence(pool *par.Pool, sequence func(*par.Pool, field.Prime, int) []field.Residue, margin int, check func(den []*big.Int, length int) bool) {
	var den []*big.Int
	modulus, longest, n := big.NewInt(1), -1, 3*margin+32
	for p := uint64(1<<62 - 1); !pool.Stopped(); p -= 2 {
		k, err := field.NewPrime(p)
		if err != nil {
			continue
		}
		c, length := recurrence(pool, k, sequence(pool, k, n))
		switch {
		case 2*length+margin+8 > n:
			n *= 2
			continue
		case length < longest:
			continue
		case length > longest:
			den, longest, modulus = slices.Repeat([]*big.Int{zero}, length+1), length, big.NewInt(1)
		}
		inverse, small := k.Inv(k.BigInt(modulus)), true
		next := new(big.Int).Mul(modulus, new(big.Int).SetUint64(p))
		for i, x := range append(c, make([]field.Residue, len(den)-len(c))...) {
			if x != 0 || den[i].Sign() != 0 {
				step := int64(k.Mul(k.Sub(x, k.BigInt(den[i])), inverse))
				if step > int64(p/2) {
					step -= int64(p)
				}
				addProduct(&den[i], modulus, big.NewInt(step))
				small = small && den[i].BitLen()+16 < next.BitLen()
			}
		}
		modulus = next
		if small && check(trim(den), length) {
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
		next, factor := append(slices.Clone(c), make([]field.Residue, max(len(previous)+gap-len(c), 0))...), k.Mul(miss, k.Inv(previousMiss))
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
