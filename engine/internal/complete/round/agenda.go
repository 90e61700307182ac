package round

import (
	"github.com/lpgb/lpgb/free"
	"github.com/lpgb/lpgb/internal/automaton"
)

// An Agenda knows which overlaps of a growing basis are open, without listing them. The work goes in passes, and each element
// is born in one. An overlap is open if one of its elements was born in or after the last pass that took its degree.
// The elements of a known basis are born in pass 0.
type Agenda struct {
	Pass     int32
	resolved int           // the overlaps between known elements are not open up to this degree
	taken    map[int]int32 // by degree
	// done holds the overlaps of the passes that ended early, by degree.
	done map[int]map[overlapKey]bool
}

// An overlapKey names an overlap while the indices of the elements change. A word leads at most one element in a run.
type overlapKey struct {
	left, right free.Word
	shift       int32
}

func keyOf(leads *automaton.Automaton, o automaton.Overlap) overlapKey {
	return overlapKey{leads.Word(int(o.Left)), leads.Word(int(o.Right)), o.Shift}
}

// NewAgenda returns that of a known basis, whose overlaps are resolved up to a degree.
func NewAgenda(resolved int) Agenda {
	return Agenda{resolved: resolved, taken: map[int]int32{}, done: map[int]map[overlapKey]bool{}}
}

// Visit calls found for the open overlaps that begin with word i, of this degree, up to a limit. Each call returns
// the limit from there on. Born gives the pass of an element. Threads may visit at once.
func (a *Agenda) Visit(search *automaton.Search, born func(int32) int32, i, degree, limit int, found func(o automaton.Overlap, degree int) int) {
	search.From(i, degree, limit, func(o automaton.Overlap, degree int) int {
		pass := max(born(o.Left), born(o.Right))
		if (pass > 0 || degree > a.resolved) && pass >= a.taken[degree] && (len(a.done) == 0 || !a.done[degree][keyOf(search.Automaton, o)]) {
			limit = found(o, degree)
		}
		return limit
	})
}

// Take notes that this pass has resolved all open overlaps of a degree.
func (a *Agenda) Take(degree int) {
	a.taken[degree] = a.Pass
	delete(a.done, degree)
}

// TakeOne notes that it has resolved one of them.
func (a *Agenda) TakeOne(leads *automaton.Automaton, o automaton.Overlap, degree int) {
	if a.done[degree] == nil {
		a.done[degree] = map[overlapKey]bool{}
	}
	a.done[degree][keyOf(leads, o)] = true
}
