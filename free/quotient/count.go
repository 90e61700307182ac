package quotient

import (
	"context"
	"iter"
	"math/big"
	"slices"

	"github.com/lpgb/lpgb/free"
)

// Dimension returns the number of normal words, or false if it is infinite.
func (g *Graph) Dimension() (*big.Int, bool) {
	if _, finite := g.TopDegree(); !finite || g.Len() == 0 {
		return new(big.Int), finite
	}
	list, _ := g.components()
	paths := make([]big.Int, g.Len())
	for _, c := range list {
		if g.accepting[c[0]] {
			paths[c[0]].SetInt64(1)
		}
		for _, e := range g.edges[c[0]] {
			paths[c[0]].Add(&paths[c[0]], &paths[e.To])
		}
	}
	return &paths[0], true
}

// Counts yields the number of normal words of degree 0, 1, 2 and so on, without end.
func (g *Graph) Counts() iter.Seq[*big.Int] {
	return func(yield func(*big.Int) bool) {
		// paths[d] counts the words of degree d by their last vertex. Only a window is kept.
		paths := map[int][]big.Int{}
		at := func(d int) []big.Int {
			if paths[d] == nil {
				paths[d] = make([]big.Int, g.Len())
			}
			return paths[d]
		}
		if g.Len() > 0 {
			at(0)[0].SetInt64(1)
		}
		for d := 0; ; d++ {
			total, now := new(big.Int), paths[d]
			for v := range now {
				if now[v].Sign() == 0 {
					continue
				}
				if g.accepting[v] {
					total.Add(total, &now[v])
				}
				for _, e := range g.edges[v] {
					next := &at(d + g.weights[e.Letter])[e.To]
					next.Add(next, &now[v])
				}
			}
			if delete(paths, d); !yield(total) {
				return
			}
		}
	}
}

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
		if counts = append(counts, c); len(counts) == need || ctx.Err() != nil {
			break
		}
	}
	den, length := []*big.Int{big.NewInt(1)}, len(counts)
	if !finite {
		den, length = recurrence(ctx, counts)
	}
	num := make([]*big.Int, min(length, len(counts)))
	for n := range num {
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
			if next[i] = new(big.Int); i < len(c) {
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

// Words yields the normal words up to a degree, in ascending order. For a block order it
// must hold them all at once, and otherwise those of one degree.
func (g *Graph) Words(degree int) iter.Seq[free.Word] {
	return func(yield func(free.Word) bool) {
		if top, finite := g.TopDegree(); finite {
			degree = min(degree, top)
		}
		type path struct {
			word free.Word
			end  int
		}
		paths := map[int][]path{0: {{}}}
		var words []free.Word
		for d := 0; d <= degree && g.Len() > 0; d++ {
			for _, p := range paths[d] {
				if g.accepting[p.end] {
					words = append(words, p.word)
				}
				for _, e := range g.edges[p.end] {
					if next := d + g.weights[e.Letter]; next <= degree {
						paths[next] = append(paths[next], path{p.word.Concat(free.NewWord(e.Letter)), e.To})
					}
				}
			}
			if delete(paths, d); !g.byDegree && d < degree {
				continue
			}
			slices.SortFunc(words, g.compare)
			for _, w := range words {
				if !yield(w) {
					return
				}
			}
			words = words[:0]
		}
	}
}
