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

// Overlaps visits the minimal overlaps that begin with word i, of this degree, and have at most
// the degree limit. An overlap is minimal if no third word lies inside it; the
// others follow from smaller ones by the chain criterion. Each visit returns the
// limit from there on. No word of the set may divide another.
func (a *Automaton) Overlaps(i, degree int, weights []int, limit int, visit func(o Overlap, degree int) int) {
	w := walk{a, weights, limit, int32(i), visit}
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
	for x, t := range w.row(s) {
		switch d := degree + w.weights[x]; {
		case d > w.limit:
		case t.Matches():
			if inside := int32(w.words[t.Match()].Len()) - added; inside > 0 {
				w.limit = w.visit(Overlap{w.left, int32(t.Match()), int32(w.words[w.left].Len()) - inside}, d)
			}
		case d < w.limit && w.depth[t] > added:
			w.extend(t, added+1, d)
		}
	}
}
