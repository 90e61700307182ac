package nichols

import (
	"slices"

	"github.com/lpgb/lpgb/engine/internal/coef"
	"github.com/lpgb/lpgb/engine/internal/linear"
	"github.com/lpgb/lpgb/free"
)

// lyndonWords says where the basis of a diagonal braiding can have an element, in the order deglex.
//
// By Kharchenko's theorem on PBW bases, the normal words are the monotone products of powers of some Lyndon words. Those of a word u
// end only at an exponent h for which 1 + q + ... + q^(h-1) is 0, where the braiding multiplies u·u by q. So a leading word is a
// Lyndon word, or such a power of one. A Lyndon word here is greater than each of its rotations.
type lyndonWords struct {
	*algebra
	braiding *Braiding
	// byLength holds those that were normal when they were last looked at.
	byLength [][]*lyndonWord
}

type lyndonWord struct {
	word free.Word
	// power is the highest that has been looked at, or empty once one is not normal. Sum is that of the powers of q for its exponent.
	power  free.Word
	q, sum coef.Value
}

// BoundsLeads reports whether [lyndonWords] applies. Few blocks then need any work.
func (c *Braiding) BoundsLeads(r *coef.Ring) bool {
	return c.IsDiagonal() && r.Order() == free.DegLex && len(r.Config().Blocks) < 2
}

func (a *algebra) isNormal(w free.Word) bool {
	a.pool.Charge(wordWork + w.Len())
	lead, _ := a.leads.Find(w)
	return lead < 0
}

// candidates returns the words of a length that are normal so far, and may yet lead an element. The lengths must ascend from call to call.
func (l *lyndonWords) candidates(length int) (words []free.Word) {
	for len(l.byLength) <= length && !l.pool.Stopped() {
		words = l.advance()
	}
	return words
}

// advance goes on to the next length, and returns its candidates.
func (l *lyndonWords) advance() (words []free.Word) {
	n := len(l.byLength)
	if n > 0 {
		l.byLength[n-1] = slices.DeleteFunc(l.byLength[n-1], func(u *lyndonWord) bool { return !l.isNormal(u.word) })
	}
	seen := map[free.Word]bool{}
	var found []*lyndonWord
	add := func(w free.Word) {
		if !seen[w] && l.isNormal(w) {
			seen[w], found, words = true, append(found, &lyndonWord{word: w, power: w}), append(words, w)
		}
	}
	for x := 0; x < l.letters && n == 1; x++ {
		add(free.NewWord(free.Letter(x)))
	}
	// The longer Lyndon words are the products u·v of two, of which u·v is greater than v·u.
	for i := 1; i < n; i++ {
		for _, u := range l.byLength[i] {
			for j := 0; j < len(l.byLength[n-i]) && !l.pool.Stopped(); j++ {
				if v := l.byLength[n-i][j].word; isGreater(u.word.Concat(v), v.Concat(u.word)) {
					add(u.word.Concat(v))
				}
			}
			if n%i == 0 && l.raise(u) {
				words = append(words, u.power)
			}
		}
	}
	l.pool.Charge(n)
	l.byLength = append(l.byLength, found)
	return words
}

// isGreater compares words of one length from the left. The letter 0 is the greatest.
func isGreater(u, v free.Word) bool {
	for i := range u.Len() {
		if u.At(i) != v.At(i) {
			return u.At(i) < v.At(i)
		}
	}
	return false
}

// raise goes on to the next power of u, and reports whether that is a candidate.
func (l *lyndonWords) raise(u *lyndonWord) bool {
	if u.power.Len() == 0 {
		return false
	}
	k := l.k
	if u.power == u.word {
		u.q, u.sum = k.Int(1), k.Int(1)
		for i := 0; i < u.word.Len() && !l.pool.Stopped(); i++ {
			for j := range u.word.Len() {
				u.q = k.Mul(u.q, l.braiding.image(u.word.At(i), u.word.At(j))[0].Coef)
			}
		}
	}
	if u.power = u.power.Concat(u.word); !l.isNormal(u.power) {
		u.power = free.Word{}
		return false
	}
	u.sum = k.Add(k.Mul(u.sum, u.q), k.Int(1))
	l.pool.Charge(linear.Work(k, u.sum))
	if watched, parametric := k.(*coef.Watched); parametric && !k.IsZero(u.sum) {
		watched.Note(u.sum) // where this vanishes, the power would be a candidate
	}
	return k.IsZero(u.sum)
}
