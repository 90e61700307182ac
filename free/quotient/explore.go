package quotient

import (
	"fmt"
	"slices"

	"github.com/lpgb/lpgb/field"
	"github.com/lpgb/lpgb/free"
	"github.com/lpgb/lpgb/internal/automaton"
	"github.com/lpgb/lpgb/internal/dfa"
	"github.com/lpgb/lpgb/internal/list"
	"github.com/lpgb/lpgb/internal/par"
)

// A place is where a word has got to: in the automaton of the leading words, and in the quiver.
type place struct {
	state  automaton.State
	vertex int
}

// undecided is the vertex of the empty word, if the first letter decides it.
const undecided = -3

// letters returns those that may follow each vertex, and the vertex of the empty word.
func letters[E any](r *free.Ring[E], leads []free.Word) (next map[int][]free.Letter, start int) {
	if r.Plain() == r {
		return map[int][]free.Letter{0: list.Map(list.UpTo(r.Letters()), func(x int) free.Letter { return free.Letter(x) })}, 0
	}
	lost, side := map[int]bool{}, r.Config().Module.Side
	for _, w := range leads {
		if w.Len() == 1 && r.Arrow(w.At(0)).Vertex {
			lost[r.Arrow(w.At(0)).From] = true
		}
	}
	next = map[int][]free.Letter{}
	for x := range free.Letter(r.Plain().Letters()) {
		a := r.Arrow(x)
		if lost[a.From] || lost[a.To] || max(a.From, a.To) < 0 {
			continue
		}
		if !a.Vertex && a.From >= 0 {
			next[a.From] = append(next[a.From], x)
		}
		if side == free.Left && !a.Vertex || side == free.Right && a.Generator || side == free.TwoSided && a.Vertex {
			next[undecided] = append(next[undecided], x)
		}
	}
	return next, undecided
}

// explore returns the automaton of all places that normal words reach.
func explore[E any](pool *par.Pool, r *free.Ring[E], leads []free.Word, side free.Side) (*dfa.DFA, error) {
	c, n, g := r.Config(), r.Plain().Letters(), new(dfa.DFA)
	// One more letter marks the closed end of a one-sided word.
	mark := free.Letter(n)
	leads = slices.Clone(leads)
	for i, w := range leads {
		if w.Len() > 0 && int(slices.Max(w.AppendLetters(nil))) >= n {
			return nil, &field.ArgumentError{Cause: fmt.Sprintf("leading word %d has a letter that is not in the ring", i+1)}
		}
		switch side {
		case free.Left:
			leads[i] = w.Concat(free.NewWord(mark))
		case free.Right:
			leads[i] = free.NewWord(mark).Concat(w)
		}
	}
	a := automaton.Build(pool, n+1, leads, 0)
	if a == nil {
		return nil, pool.Err()
	}
	next, first := letters(r, leads)
	start := place{a.Start(), first}
	if side == free.Right && !start.state.Matches() {
		start.state = a.Step(start.state, mark)
	}
	if start.state.Matches() {
		return g, nil
	}
	// A state tells its vertex, unless it is the start. Both lists hold 1 + the index of a place.
	places, byState, byVertex := []place{start}, make([]int32, a.States()), make([]int32, len(c.Quiver.Vertices)+1-undecided)
	index := func(p place) *int32 {
		if p.state == a.Start() {
			return &byVertex[p.vertex-undecided]
		}
		return &byState[p.state]
	}
	*index(start) = 1
	for v := 0; v < len(places); v++ {
		if pool.Stopped() {
			return nil, pool.Err()
		}
		from := places[v]
		var out []dfa.Edge
		for _, x := range next[from.vertex] {
			if to := (place{a.Step(from.state, x), r.Arrow(x).To}); !to.state.Matches() {
				if *index(to) == 0 {
					places = append(places, to)
					*index(to) = int32(len(places))
				}
				out = append(out, dfa.Edge{Label: uint32(x), To: uint32(*index(to)) - 1})
			}
		}
		ended := from.vertex != undecided && (c.Module.Side != free.Left || from.vertex < 0)
		g.Add(dfa.Mark(ended && !a.Step(from.state, mark).Matches()), out...)
	}
	return g, nil
}
