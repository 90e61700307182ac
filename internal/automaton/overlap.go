package automaton

import (
	"math"
	"slices"
	"sort"

	"github.com/lpgb/lpgb/free"
)

// An Overlap is a word that begins with the word Left and ends with the word
// Right, which starts inside Left, at position Shift.
type Overlap struct{ Left, Right, Shift int32 }

// Cofactors returns u and v such that the overlap is Left·v = u·Right.
func (a *Automaton) Cofactors(o Overlap) (u, v free.Word) {
	left, right := a.words[o.Left], a.words[o.Right]
	return left.Slice(0, int(o.Shift)), right.Slice(left.Len()-int(o.Shift), right.Len())
}

// A Search lists the minimal overlaps above a degree. Threads may share it.
type Search struct {
	*Automaton
	weights  []int
	floor    int
	longest  int32         // the length of a word of the set
	byWeight []free.Letter // ascending; nil if all weigh the same
}

// Above returns the search for the overlaps above the floor.
func (a *Automaton) Above(floor int, weights []int) *Search {
	s := &Search{Automaton: a, weights: weights, floor: floor, longest: math.MaxInt32}
	if slices.Min(weights) < slices.Max(weights) && len(a.depth) > 0 {
		s.longest = slices.Max(a.depth) + 1
		for x := range weights {
			s.byWeight = append(s.byWeight, free.Letter(x))
		}
		slices.SortStableFunc(s.byWeight, func(x, y free.Letter) int { return weights[x] - weights[y] })
	}
	return s
}

// From visits the minimal overlaps above the floor that begin with word i, of this degree, and have at most the degree limit.
// An overlap is minimal if no third word lies inside it; the others follow from smaller ones by the chain criterion.
// Each visit returns the limit from there on. No word of the set may divide another.
func (s *Search) From(i, degree, limit int, visit func(o Overlap, degree int) int) {
	w := walk{s, limit, int32(i), int32(s.words[i].Len()), visit}
	if s.border[i] > 0 && degree < limit {
		w.extend(s.border[i], 1, degree)
	}
}

// Completions returns the words u for which w·u ends in a word of the set that begins in w, and has no other.
// The state is that of w, in which no word of the set lies.
func (s *Search) Completions(state State) (found []free.Word) {
	// With a left word of no length, the shift is minus the letters that lie in w.
	w := walk{s, math.MaxInt, -1, 0, func(o Overlap, _ int) int {
		found = append(found, s.words[o.Right].Slice(int(-o.Shift), s.words[o.Right].Len()))
		return math.MaxInt
	}}
	if state > 0 {
		w.extend(state, 1, 0)
	}
	return found
}

type walk struct {
	*Search
	limit        int
	left, length int32 // the index of the left word, and its length
	visit        func(Overlap, int) int
}

// extend tries each letter as the added-th one after the left word.
func (w *walk) extend(s State, added int32, degree int) {
	row := w.row(s)
	if added+1 >= w.longest {
		// No letter can follow this one, so only a range of weights is of use.
		first := sort.Search(len(row), func(i int) bool { return degree+w.weights[w.byWeight[i]] > w.floor })
		for _, x := range w.byWeight[first:] {
			if degree+w.weights[x] > w.limit {
				break
			}
			if row[x].Matches() {
				w.reach(row[x], added, degree+w.weights[x])
			}
		}
		return
	}
	for x, t := range row {
		switch d := degree + w.weights[x]; {
		case d > w.limit || t.Matches() && d <= w.floor:
		case t.Matches():
			w.reach(t, added, d)
		case d < w.limit && w.depth[t] > added:
			w.extend(t, added+1, d)
		}
	}
}

// reach visits the overlap with the word that t matches, unless that begins after the left word.
func (w *walk) reach(t State, added int32, degree int) {
	if inside := int32(w.words[t.Match()].Len()) - added; inside > 0 {
		w.limit = w.visit(Overlap{w.left, int32(t.Match()), w.length - inside}, degree)
	}
}
