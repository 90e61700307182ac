// Package quotient says what the leading words of a basis tell about K⟨X⟩/I: its normal
// words, its Hilbert series, its dimension and its growth. The graph is Ufnarovskij's, in the form of the
// least automaton that accepts the normal words.
//
// All answers are about the given words. They are about the ideal only as far as the basis
// is complete; engine.Quotient keeps track of that.
package quotient

import (
	"context"
	"slices"

	"github.com/lpgb/lpgb/field"
	"github.com/lpgb/lpgb/free"
	"github.com/lpgb/lpgb/internal/par"
)

// An Edge appends a letter.
type Edge struct {
	Letter free.Letter
	To     int
}

// A Graph is the graph of normal words: they are the paths from vertex 0 to an accepting
// vertex. Every vertex lies on such a path. A Graph is immutable.
type Graph struct {
	edges     [][]Edge // in the order of the letters
	accepting []bool
	weights   []int
	compare   func(a, b free.Word) int
	marked    int            // 1 if each word has a mark, which weighs one more than its degree
	vertices  [2]free.Letter // the range of their letters
	byDegree  bool           // the order compares degree first
	parts     [][]int        // the strongly connected components, those nearest the sinks first
	partOf    []int
}

// New returns the graph of the words that no leading word divides. For a left ideal a divisor
// must be a suffix, and for a right ideal a prefix. If the ring has a module, the words are those of the module.
// The first edge for a path of a quiver is its first vertex.
func New[E any](r *free.Ring[E], leads []free.Word, side free.Side) (*Graph, error) {
	return NewContext(context.Background(), r, leads, side)
}

// NewContext is New, but returns the cause of the context once that ends.
func NewContext[E any](ctx context.Context, r *free.Ring[E], leads []free.Word, side free.Side) (*Graph, error) {
	if r == nil {
		return nil, &field.ArgumentError{Cause: "the ring is nil"}
	}
	pool, release := par.New(ctx, 1)
	defer release()
	g, err := explore(pool, r, leads, side)
	if err != nil || g.Len() == 0 {
		return g, err
	}
	g = g.minimal(pool)
	if pool.Stopped() {
		return nil, pool.Err()
	}
	g.parts, g.partOf = g.components()
	return g, nil
}

// Len returns the number of vertices. It is 0 if there is no normal word.
func (g *Graph) Len() int { return len(g.edges) }

// Vertex returns the edges that leave v, and whether a normal word can end there.
func (g *Graph) Vertex(v int) (edges []Edge, accepting bool) {
	return slices.Clone(g.edges[v]), g.accepting[v]
}

// components returns the strongly connected components, those nearest the sinks first, and
// the component of each vertex. It is Tarjan's algorithm.
func (g *Graph) components() (list [][]int, of []int) {
	of, low := slices.Repeat([]int{-1}, g.Len()), make([]int, g.Len())
	var stack []int
	var visit func(v int)
	visit = func(v int) {
		stack = append(stack, v)
		depth := len(stack)
		low[v] = depth
		for _, e := range g.edges[v] {
			if low[e.To] == 0 {
				visit(e.To)
			}
			if of[e.To] < 0 {
				low[v] = min(low[v], low[e.To])
			}
		}
		if low[v] == depth {
			for _, w := range stack[depth-1:] {
				of[w] = len(list)
			}
			list, stack = append(list, slices.Clone(stack[depth-1:])), stack[:depth-1]
		}
	}
	if g.Len() > 0 {
		visit(0)
	}
	return list, of
}

// GKDimension returns the Gelfand-Kirillov dimension, or false if the growth is exponential.
// By Ufnarovskij's theorem that is when two cycles meet, and otherwise it is the most cycles on a path.
func (g *Graph) GKDimension() (int, bool) {
	list, of := g.parts, g.partOf
	cycles, most := make([]int, len(list)), 0
	for c, vertices := range list {
		inner := 0
		for _, v := range vertices {
			for _, e := range g.edges[v] {
				if of[e.To] == c {
					inner++
				} else {
					cycles[c] = max(cycles[c], cycles[of[e.To]])
				}
			}
		}
		if inner > len(vertices) {
			return 0, false
		}
		cycles[c] += min(inner, 1)
		most = max(most, cycles[c])
	}
	return most, true
}

// TopDegree returns the greatest degree of a normal word, or false if there is none
// because they are infinitely many.
func (g *Graph) TopDegree() (int, bool) {
	if d, ok := g.GKDimension(); d > 0 || !ok || g.Len() == 0 {
		return 0, g.Len() == 0
	}
	longest := make([]int, g.Len())
	for _, c := range g.parts {
		for _, e := range g.edges[c[0]] {
			longest[c[0]] = max(longest[c[0]], g.weights[e.Letter]+longest[e.To])
		}
	}
	return longest[0] - g.marked, true
}
