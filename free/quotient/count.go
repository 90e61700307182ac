package quotient

import (
	"context"
	"iter"
	"maps"
	"math/big"
	"slices"

	"github.com/lpgb/lpgb/free"
	"github.com/lpgb/lpgb/internal/par"
)

// Dimension returns the number of normal words, or false if it is infinite.
func (g *Graph) Dimension() (*big.Int, bool) {
	if _, finite := g.TopDegree(); !finite || g.Len() == 0 {
		return new(big.Int), finite
	}
	paths := make([]big.Int, g.Len())
	for _, c := range g.parts {
		if g.accepts(c[0]) {
			paths[c[0]].SetInt64(1)
		}
		for _, e := range g.automaton.Edges(c[0]) {
			paths[c[0]].Add(&paths[c[0]], &paths[e.To])
		}
	}
	return &paths[0], true
}

// Counts yields the number of normal words of degree 0, 1, 2 and so on, without end.
func (g *Graph) Counts() iter.Seq[*big.Int] {
	return func(yield func(*big.Int) bool) {
		// paths[d] counts the words of degree d by their last vertex. Only a window is kept.
		paths := map[int]map[uint32]*big.Int{}
		if g.Len() > 0 {
			paths[0] = map[uint32]*big.Int{0: big.NewInt(1)}
		}
		for d := 0; ; d++ {
			total := new(big.Int)
			for v, count := range paths[d] {
				if g.accepts(v) {
					total.Add(total, count)
				}
				for _, e := range g.automaton.Edges(v) {
					next := d + g.weights[e.Label]
					if paths[next] == nil {
						paths[next] = map[uint32]*big.Int{}
					}
					if sum := paths[next][e.To]; sum != nil {
						sum.Add(sum, count)
					} else {
						paths[next][e.To] = new(big.Int).Set(count)
					}
				}
			}
			delete(paths, d)
			if d >= g.marked && !yield(total) {
				return
			}
		}
	}
}

// path drops the first vertex of a path that is not empty.
func (g *Graph) path(w free.Word) free.Word {
	if w.Len() > 1 && g.vertices[0] <= w.At(0) && w.At(0) < g.vertices[1] {
		return w.Slice(1, w.Len())
	}
	return w
}

// Words yields the normal words up to a degree, in ascending order, and ends early with its context.
// For a block order it must hold them all at once, and otherwise those of one degree.
func (g *Graph) Words(ctx context.Context, degree int) iter.Seq[free.Word] {
	return func(yield func(free.Word) bool) {
		type path struct {
			word free.Word
			end  uint32
		}
		pool, release := par.New(ctx, 1)
		defer release()
		paths := map[int][]path{}
		if g.Len() > 0 && degree >= 0 {
			paths[0] = []path{{}}
		}
		var words []free.Word
		for len(paths) > 0 {
			d := slices.Min(slices.Collect(maps.Keys(paths))) // heavy letters leave most degrees empty
			now := paths[d]
			delete(paths, d)
			pool.For(len(now), 1, func(_, i int) {
				if g.accepts(now[i].end) {
					words = append(words, g.path(now[i].word))
				}
				for _, e := range g.automaton.Edges(now[i].end) {
					if next := d + g.weights[e.Label]; next-g.marked <= degree {
						paths[next] = append(paths[next], path{now[i].word.Concat(free.NewWord(free.Letter(e.Label))), e.To})
					}
				}
			})
			if !g.byDegree && len(paths) > 0 {
				continue
			}
			par.Sort(pool, words, g.compare)
			for _, w := range words {
				if pool.Stopped() || !yield(w) {
					return
				}
			}
			words = words[:0]
		}
	}
}
