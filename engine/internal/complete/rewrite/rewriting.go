package rewrite

import (
	"slices"

	"github.com/lpgb/lpgb/engine/internal/coef"
	"github.com/lpgb/lpgb/engine/internal/complete/round"
	"github.com/lpgb/lpgb/engine/internal/linear/f4/packed"
	"github.com/lpgb/lpgb/field/poly"
	"github.com/lpgb/lpgb/free"
	"github.com/lpgb/lpgb/internal/par"
)

// rewriting solves a round in which nothing has more than two terms. A word then
// reduces to a multiple of one word, and the echelon form is a union-find. It is
// exact in every field, and needs no matrix.
type rewriting struct {
	*round.Batch
	ring   *coef.Ring
	k      coef.Field
	pool   *par.Pool
	system System
}

func newRewriting(r *coef.Ring, pool *par.Pool, b *round.Batch) *rewriting {
	k, rules := r.Field(), make([]Rule, len(b.Basis))
	pool.Ranges(len(rules), 1<<11, func(from, to int) {
		var letters []free.Letter // of all right sides, so that those lie together
		for i, f := range b.Basis[from:to] {
			rule := &rules[from+i]
			if rule.Left, rule.zero = coef.LeadingWord(f), f.Len() == 1; !rule.zero {
				tail, start := poly.Raw(f)[1], len(letters)
				sign := round.RuleSign(k, tail.Coef)
				letters = tail.Monomial.AppendLetters(letters)
				rule.Right, rule.negates, rule.scales = letters[start:], sign < 0, sign == 0
			}
		}
	})
	return &rewriting{Batch: b, ring: r, k: k, pool: pool, system: System{rules, b.Leads}}
}

// normal reduces u·t·v for term i of f, which may be missing. It returns the coefficient and the
// word, which lasts until the next call.
func (s *rewriting) normal(r *Rewriter, f coef.Poly, i int, u, v free.Word) (coef.Value, []free.Letter) {
	if i >= f.Len() {
		return s.k.Int(0), nil
	}
	t := poly.Raw(f)[i]
	word := r.begin(u.Len() + t.Monomial.Len() + v.Len())
	v.AppendLetters(t.Monomial.AppendLetters(u.AppendLetters(word[:0])))
	for {
		r.scaled = r.scaled[:0]
		outcome := r.run(&s.system, nil)
		if outcome == isPaused {
			s.pool.Charge(pauseWork)
		}
		if outcome == isZero || s.pool.Stopped() {
			return s.k.Int(0), nil
		}
		for _, j := range r.scaled {
			t.Coef = s.k.Neg(s.k.Mul(t.Coef, poly.Raw(s.Basis[j])[1].Coef))
		}
		if outcome == isNormal {
			if r.negative {
				t.Coef = s.k.Neg(t.Coef)
			}
			return t.Coef, r.text[:r.done]
		}
	}
}

// A comparer is the memory with which one thread reduces both sides of its rows.
type comparer struct {
	left, right Rewriter
	letters     []free.Letter
	ends        []int
	coefs       []coef.Value
	_           [64]byte
}

// equations returns, as pairs of terms, the remainders of the rows in [from, to) that are not trivial.
func (s *rewriting) equations(c *comparer, from, to int) ([]free.Word, []coef.Value) {
	c.letters, c.ends, c.coefs = c.letters[:0], append(c.ends[:0], 0), c.coefs[:0]
	for i := from; i < to; i++ {
		var a, b coef.Value
		var x, y []free.Letter
		var none free.Word
		if i < len(s.Overlaps) {
			o := s.Overlaps[i]
			u, v := s.Leads.Cofactors(o)
			a, x = s.normal(&c.left, s.Basis[o.Left], 1, none, v)
			b, y = s.normal(&c.right, s.Basis[o.Right], 1, u, none)
		} else {
			f := s.Relations[i-len(s.Overlaps)]
			a, x = s.normal(&c.left, f, 0, none, none)
			b, y = s.normal(&c.right, f, 1, none, none)
			b = s.k.Neg(b)
		}
		if !slices.Equal(x, y) || !s.k.IsZero(s.k.Sub(a, b)) {
			c.letters = append(append(c.letters, x...), y...)
			c.ends, c.coefs = append(c.ends, len(c.letters)-len(y), len(c.letters)), append(c.coefs, a, b)
		}
	}
	words, all := make([]free.Word, len(c.coefs)), free.NewWord(c.letters...)
	for i := range words {
		words[i] = all.Slice(c.ends[i], c.ends[i+1])
	}
	return words, slices.Clone(c.coefs)
}

func (s *rewriting) solve() []coef.Poly {
	const grain = 512
	parts, comparers := (s.Rows()+grain-1)/grain, make([]comparer, s.pool.Threads())
	wordParts, coefParts := make([][]free.Word, parts), make([][]coef.Value, parts)
	s.pool.For(parts, 1, func(thread, n int) {
		end := min((n+1)*grain, s.Rows())
		wordParts[n], coefParts[n] = s.equations(&comparers[thread], n*grain, end)
		s.Done(end - n*grain)
	})
	words, coefs := par.Concat(s.pool, wordParts), par.Concat(s.pool, coefParts)
	numbers, terms := number(s.pool, packed.Descending(s.pool, s.ring, words), func(i, j uint64) bool { return words[i] == words[j] })
	members := make([]free.Word, len(terms))
	s.pool.For(len(terms)-1, 1<<13, func(_, i int) { members[1+i] = words[terms[1+i]] })
	return echelon(s.pool, s.k, members, numbers, func(term uint64) coef.Value { return coefs[term] })
}
