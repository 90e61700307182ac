// Package quotient says what the leading words of a basis tell about K⟨X⟩/I: its normal
// words, its Hilbert series, its dimension and its growth. The graph is Ufnarovskij's, in the form of the
// least automaton that accepts the normal words.
//
// All answers are about the given words. They are about the ideal only as far as the basis
// is complete; engine.Quotient keeps track of that.
package quotient

import (
	"context"
	"fmt"

	"github.com/lpgb/lpgb/field"
	"github.com/lpgb/lpgb/free"
	"github.com/lpgb/lpgb/internal/dfa"
	"github.com/lpgb/lpgb/internal/list"
	"github.com/lpgb/lpgb/internal/par"
)

// An Edge appends a letter.
type Edge struct {
	Letter free.Letter
	To     int
}

// A Graph is the graph of normal words: they are the paths from vertex 0 to an accepting
// vertex. Every vertex lies on such a path. The empty word is none of them if the ring is NonUnital. A Graph is immutable.
type Graph struct {
	automaton *dfa.DFA // its labels are the letters
	weights   []int
	compare   func(a, b free.Word) int
	marked    int            // 1 if each word has a mark, which weighs one more than its degree
	vertices  [2]free.Letter // the range of their letters
	byDegree  bool           // the order compares degree first
	parts     [][]uint32     // the strongly connected components, those nearest the sinks first
	partOf    []int
}

// New returns the graph of the words that no leading word divides. For a left ideal a divisor must be a suffix, and for a right
// ideal a prefix. If the ring has a module, the words are those of the module. The first letter of a word of a quiver is its
// first vertex. If the context ends first, the error is its cause.
func New[E any](ctx context.Context, r *free.Ring[E], leads []free.Word, side free.Side) (*Graph, error) {
	if r == nil {
		return nil, &field.ArgumentError{Cause: "the ring is nil"}
	}
	pool, release := par.New(ctx, 1)
	defer release()
	a, err := explore(pool, r, leads, side)
	if err != nil {
		return nil, err
	}
	return newGraph(pool, r, a)
}

// FromAutomaton returns the graph of the words that lead from vertex 0 to an accepting vertex, for a basis that has infinitely many
// leading words. The edges of each vertex must ascend by letter.
func FromAutomaton[E any](ctx context.Context, r *free.Ring[E], edges [][]Edge, accepting []bool) (*Graph, error) {
	if r == nil || len(edges) != len(accepting) {
		return nil, &field.ArgumentError{Cause: "the ring is nil, or the edges and the accepting flags are of different numbers of vertices"}
	}
	a := new(dfa.DFA)
	for v, out := range edges {
		for i, e := range out {
			if int(e.Letter) >= r.Plain().Letters() || e.To < 0 || e.To >= len(edges) || i > 0 && out[i-1].Letter >= e.Letter {
				return nil, &field.ArgumentError{Cause: fmt.Sprintf("edge %d of vertex %d is out of order, or names no letter or no vertex", i, v)}
			}
		}
		labelled := list.Map(out, func(e Edge) dfa.Edge { return dfa.Edge{Label: uint32(e.Letter), To: uint32(e.To)} })
		a.Add(dfa.Mark(accepting[v]), labelled...)
	}
	pool, release := par.New(ctx, 1)
	defer release()
	return newGraph(pool, r, a)
}

func newGraph[E any](pool *par.Pool, r *free.Ring[E], a *dfa.DFA) (*Graph, error) {
	if r.Config().NonUnital {
		a = a.WithoutEmptyWord()
	}
	if a = a.Minimal(pool); a == nil {
		return nil, pool.Err()
	}
	g := &Graph{automaton: a, compare: r.Compare, byDegree: r.ByDegree()}
	g.vertices = [2]free.Letter{free.Letter(r.Letters()), free.Letter(r.Letters() + len(r.Config().Quiver.Vertices))}
	g.parts, g.partOf = a.Components()
	for x := range r.Plain().Letters() {
		g.weights = append(g.weights, r.Weight(free.Letter(x)))
	}
	if r.Plain() != r {
		g.marked = 1
	}
	return g, nil
}

// Len returns the number of vertices. It is 0 if there is no normal word.
func (g *Graph) Len() int { return g.automaton.Len() }

// Vertex returns the edges that leave v, and whether a normal word can end there.
func (g *Graph) Vertex(v int) (edges []Edge, accepting bool) {
	edges = list.Map(g.automaton.Edges(uint32(v)), func(e dfa.Edge) Edge { return Edge{free.Letter(e.Label), int(e.To)} })
	return edges, g.accepts(uint32(v))
}

func (g *Graph) accepts(v uint32) bool { return g.automaton.Marks[v] != 0 }

// GKDimension returns the Gelfand-Kirillov dimension, or false if the growth is exponential.
// By Ufnarovskij's theorem that is when two cycles meet, and otherwise it is the most cycles on a path.
func (g *Graph) GKDimension() (int, bool) {
	cycles, most := make([]int, len(g.parts)), 0
	for c, vertices := range g.parts {
		inner := 0
		for _, v := range vertices {
			for _, e := range g.automaton.Edges(v) {
				if g.partOf[e.To] == c {
					inner++
				} else {
					cycles[c] = max(cycles[c], cycles[g.partOf[e.To]])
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
		for _, e := range g.automaton.Edges(c[0]) {
			longest[c[0]] = max(longest[c[0]], g.weights[e.Label]+longest[e.To])
		}
	}
	return longest[0] - g.marked, true
}
