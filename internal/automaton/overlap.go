package automaton

import "github.com/lpgb/lpgb/free"

// An Overlap is a word that begins with the word Left and ends with the word
// Right, which starts inside Left, at position Shift.
type Overlap struct{ Left, Right, Shift int32 }

// Cofactors returns u and v such that the overlap is Left·v = u·Right.
func (a *Automaton) Cofactors(o Overlap) (u, v free.Word) {
	left, right := a.words[o.Left], a.words[o.Right]
	return left.Slice(0, int(o.Shift)), right.Slice(left.Len()-int(o.Shift), right.Len())
}

// Overlaps visits the minimal overlaps that begin with word i and have at most
// the degree limit. An overlap is minimal if no third word lies inside it; the
// others follow from smaller ones by the chain criterion. Each visit returns the
// limit from there on. No word of the set may divide another.
func (a *Automaton) Overlaps(i int, weights []int, limit int, visit func(o Overlap, degree int) int) {
	w := walk{a, weights, limit, int32(i), visit}
	degree := 0
	for j := range a.words[i].Len() {
		degree += weights[a.words[i].At(j)]
	}
	if a.border[i] > 0 && degree < limit {
		w.extend(a.border[i], 1, degree)
	}
}

type walk struct {
	*Automaton
	weights []int
	limit   int
	left    int32
	visit   func(Overlap, int) int
}

// extend tries each letter as the added-th one after the left word.
func (w *walk) extend(s State, added int32, degree int) {
	for x, t := range w.next[int(s)*w.letters:][:w.letters] {
		d := degree + w.weights[x]
		switch {
		case d > w.limit, d == w.limit && !t.Matches(), w.depth[t.index()] <= added:
		case t.Matches():
			shift := int32(w.words[w.left].Len()) + added - w.depth[^t]
			w.limit = w.visit(Overlap{w.left, w.match[^t], shift}, d)
		default:
			w.extend(t, added+1, d)
		}
	}
}
