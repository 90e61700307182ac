package automatic

import (
	"errors"
	"fmt"
	"slices"

	"github.com/lpgb/lpgb/engine/internal/quotient/monoid"
	"github.com/lpgb/lpgb/free"
	"github.com/lpgb/lpgb/internal/dfa"
	"github.com/lpgb/lpgb/internal/list"
	"github.com/lpgb/lpgb/internal/par"
)

// A Structure is the shortlex automatic structure of a group. It is immutable.
type Structure struct {
	machine *machine
	units   monoid.Units // nil if the structure has been loaded
	words   []free.Word  // the differences of the multipliers, or all of a loaded structure
}

// Acceptor returns the minimal automaton of the normal words.
func (s *Structure) Acceptor() *dfa.DFA { return s.machine.acceptor }

// Reducer returns a function that gives normal forms, for one thread, in quadratic time at worst. A
// result lasts until the next call. It fails if the pool stops, or if the tables that were loaded are wrong.
func (s *Structure) Reducer(pool *par.Pool) func(monoid.Word) (monoid.Word, bool) {
	return s.machine.reducer(pool).reduce
}

// Tables are a structure as plain numbers, which depend on the group and its letters alone. States and letters count from 1, and the
// first state is the start. The number 0 stands for no state, and for the padding.
type Tables struct {
	// Acceptor has for each state the target of each letter.
	Acceptor [][]int
	// Differences are normal words. Transitions has for each of them its edges, as three numbers: two letters, and the target.
	Differences []free.Word
	Transitions [][]int
}

// Tables returns those of s. They have the differences of the multipliers and their inverses, with every edge between them.
func (s *Structure) Tables() Tables {
	m, words := s.machine, s.words
	machine := m.differences
	if s.units != nil {
		reduce := s.Reducer(par.Serial())
		d := newDifferences(par.Serial(), s.units, func(w monoid.Word) monoid.Word { w, _ = reduce(w); return w }) // that pool never stops
		normal := list.Map(words, func(w free.Word) monoid.Word { return slices.Clone(d.reduce(w.AppendLetters(nil))) })
		for _, w := range slices.SortedFunc(slices.Values(normal), compare) {
			d.state(w)
		}
		d.close()
		words, machine = d.words, d.freeze()
	}
	t := Tables{Differences: words}
	for row := range slices.Chunk(m.next, int(m.alphabet)) {
		t.Acceptor = append(t.Acceptor, list.Map(row, func(to uint32) int { return int(to + 1) }))
	}
	for d := range words {
		var row []int
		for _, e := range machine.Edges(uint32(d)) {
			x, y := m.split(e.Label)
			row = append(row, int((x+1)%(m.pad()+1)), int((y+1)%(m.pad()+1)), int(e.To+1))
		}
		t.Transitions = append(t.Transitions, row)
	}
	return t
}

// A TableError is a fault in one row, which counts the rows of the acceptor first and then the transitions.
type TableError struct {
	Row   int
	Cause string
}

func (e *TableError) Error() string { return e.Cause }

// Load undoes Tables. It checks only that the numbers are in range. A fault is a *TableError.
func Load(letters int, t Tables) (*Structure, error) {
	n, acceptor, differences := alphabet(letters), new(dfa.DFA), new(dfa.DFA)
	if letters > MostLetters || len(t.Acceptor) == 0 || len(t.Differences) == 0 || len(t.Transitions) != len(t.Differences) {
		return nil, &TableError{0, "a structure needs a state of the acceptor, a difference, and one line of transitions for each difference"}
	}
	for i, row := range t.Acceptor {
		if len(row) != letters || slices.Min(row) < 0 || slices.Max(row) > len(t.Acceptor) {
			return nil, &TableError{i, fmt.Sprintf("expected %d states between 0 and %d", letters, len(t.Acceptor))}
		}
		var edges []dfa.Edge
		for x, to := range row {
			if to > 0 {
				edges = append(edges, dfa.Edge{Label: uint32(x), To: uint32(to - 1)})
			}
		}
		acceptor.Add(1, edges...)
	}
	for i, row := range t.Transitions {
		var edges []dfa.Edge
		for e := range slices.Chunk(row, 3) {
			if len(e) < 3 || min(e[0], e[1], e[2]-1, e[0]+e[1]-1) < 0 || max(e[0], e[1]) > letters || e[2] > len(t.Differences) {
				return nil, &TableError{len(t.Acceptor) + i, "expected two letters and a difference for each edge"}
			}
			edges = append(edges, dfa.Edge{Label: n.label(uint32((e[0]+letters)%(letters+1)), uint32((e[1]+letters)%(letters+1))), To: uint32(e[2] - 1)})
			if last := len(edges) - 1; last > 0 && edges[last-1].Label >= edges[last].Label {
				return nil, &TableError{len(t.Acceptor) + i, "the edges are out of order"}
			}
		}
		differences.Add(0, edges...)
	}
	return &Structure{machine: newMachine(n, differences, len(t.Differences)).with(acceptor), words: t.Differences}, nil
}

// A RelationError says that the multipliers do not satisfy the relation with this index.
type RelationError int

func (RelationError) Error() string { return "the multipliers do not satisfy this relation" }

// Check checks the axioms: each letter multiplies every accepted word in just one way, which is to append it if that
// is accepted, and the relations hold. The result means nothing once the pool has stopped.
func (s *Structure) Check(pool *par.Pool, p monoid.Presentation) error {
	m := s.machine
	marks, _ := m.marks()
	for x := range m.pad() {
		if marks[x] == 0 || !slices.Contains(m.differences.Edges(0), dfa.Edge{Label: m.label(x, x)}) {
			const cause = "the first difference must lead to itself by each letter twice, and elsewhere by each letter after the padding"
			return &TableError{m.acceptor.Len(), cause}
		}
	}
	whole, _ := m.general(pool)
	general, least := whole.Minimal(pool), m.acceptor.Minimal(pool)
	if general == nil || least == nil {
		return errors.New("the multipliers are too large")
	}
	switch gaps, equal, _ := m.gaps(pool, general, marks); {
	case len(gaps) > 0:
		return &TableError{0, fmt.Sprintf("an accepted word of length %d has no product with letter %d", len(gaps[0].word), gaps[0].letter+1)}
	case len(equal) > 0:
		return &TableError{0, "an accepted word has two products with one letter"}
	}
	if i := m.with(least).failing(pool, general, p); i >= 0 {
		return RelationError(i)
	}
	return nil
}
