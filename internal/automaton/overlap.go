package automaton

import (
	"math/bits"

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
	for from, row := 0, w.row(s); from < len(row); from += 64 {
		for left := w.deeper(row[from:min(from+64, len(row))], added); left != 0; left &= left - 1 {
			x := from + bits.TrailingZeros64(left)
			switch t, d := row[x], degree+w.weights[x]; {
			case d > w.limit:
			case t.Matches():
				w.limit = w.visit(Overlap{w.left, int32(t.Match()), w.length(^State(w.left)) - w.length(t) + added}, d)
			case d < w.limit:
				w.extend(t, added+1, d)
			}
		}
	}
}

// deeper returns a bit for each state that is longer than n. Few are, and no processor could guess which.
func (a *Automaton) deeper(states []State, n int32) (set uint64) {
	lengths, words := a.lengths, len(a.words)
	for i := len(states) - 1; i >= 0; i-- {
		set += set + uint64(uint32(n-lengths[words+int(states[i])])>>31)
	}
	return set
}
