package quotient

import (
	"context"
	"math/big"
)

// A Series is a rational function of t in lowest terms. Both lists begin with degree 0,
// and the denominator begins with 1.
type Series struct{ Numerator, Denominator []*big.Int }

// Series returns the generating function of Counts. The counts obey a recurrence no longer
// than the graph, so twice that many terms determine it, and Berlekamp and Massey's
// algorithm finds the shortest.
func (g *Graph) Series(ctx context.Context) (Series, error) {
	top, finite := g.TopDegree()
	need := top + 1
	if !finite {
		need = 2
		for _, edges := range g.edges {
			heaviest := 0
			for _, e := range edges {
				heaviest = max(heaviest, g.weights[e.Letter])
			}
			need += 2 * heaviest
		}
	}
	var counts []*big.Int
	for c := range g.Counts() {
		counts = append(counts, c)
		if len(counts) == need || ctx.Err() != nil {
			break
		}
	}
	den, length := []*big.Int{big.NewInt(1)}, len(counts)
	if !finite {
		den, length = recurrence(ctx, counts)
	}
	num := make([]*big.Int, min(length, len(counts)))
	for n := range num {
		if ctx.Err() != nil {
			return Series{}, context.Cause(ctx)
		}
		num[n] = convolve(den, counts, n)
	}
	return Series{trim(num), trim(den)}, context.Cause(ctx)
}

func convolve(f, g []*big.Int, n int) *big.Int {
	var sum, product big.Int
	for i := 0; i < len(f) && i <= n; i++ {
		sum.Add(&sum, product.Mul(f[i], g[n-i]))
	}
	return &sum
}

func trim(f []*big.Int) []*big.Int {
	for len(f) > 0 && f[len(f)-1].Sign() == 0 {
		f = f[:len(f)-1]
	}
	return f
}

// recurrence is Berlekamp-Massey without fractions. By Fatou's lemma the primitive form
// of the result begins with ±1.
func recurrence(ctx context.Context, counts []*big.Int) (c []*big.Int, length int) {
	c = []*big.Int{big.NewInt(1)}
	previous, previousMiss, gap := c, big.NewInt(1), 1
	for n := 0; n < len(counts) && ctx.Err() == nil; n, gap = n+1, gap+1 {
		miss := convolve(c, counts, n)
		if miss.Sign() == 0 {
			continue
		}
		next, content := make([]*big.Int, max(len(c), len(previous)+gap)), new(big.Int)
		for i := range next {
			next[i] = new(big.Int)
			if i < len(c) {
				next[i].Mul(c[i], previousMiss)
			}
			if i >= gap && i-gap < len(previous) {
				next[i].Sub(next[i], new(big.Int).Mul(previous[i-gap], miss))
			}
			content.GCD(nil, nil, content, next[i])
		}
		if next[0].Sign() < 0 {
			content.Neg(content)
		}
		for _, x := range next {
			x.Quo(x, content)
		}
		if 2*length <= n {
			length, previous, previousMiss, gap = n+1-length, c, miss, 0
		}
		c = next
	}
	return c, length
}
