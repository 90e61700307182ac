package tuned

import (
	"slices"

	"github.com/lpgb/lpgb/field"
	"github.com/lpgb/lpgb/free"
	"github.com/lpgb/lpgb/internal/automaton"
	"github.com/lpgb/lpgb/internal/par"
	"github.com/lpgb/lpgb/internal/poly"
)

// rewriting solves a round in which nothing has more than two terms. A word then
// reduces to a multiple of one word, and the echelon form is a union-find. It is
// exact in every field, and needs no matrix.
type rewriting[E any] struct {
	*Batch[E]
	ring  *free.Ring[E]
	k     field.Field[E]
	pool  *par.Pool
	rules []rule
	tails []free.Letter // the second words of the elements, each backwards
}

// A rule is an element, laid out so that applying it touches little memory.
type rule struct {
	start      int   // of its tail
	lead, tail int32 // the lengths of its words; the tail has -1 if it is missing
	pure       bool  // it is a difference of two words
}

func binomial[E any](fs []free.Poly[E]) bool {
	return !slices.ContainsFunc(fs, func(f free.Poly[E]) bool { return f.Len() > 2 })
}

func isDifference[E any](k field.Field[E], f free.Poly[E]) bool {
	return f.Len() == 2 && k.IsOne(k.Neg(poly.Raw(f)[1].Coef))
}

func newRewriting[E any](r *free.Ring[E], pool *par.Pool, b *Batch[E]) *rewriting[E] {
	s := &rewriting[E]{Batch: b, ring: r, k: r.Field(), pool: pool, rules: make([]rule, len(b.Basis))}
	total := 0
	for i, f := range b.Basis {
		s.rules[i] = rule{total, int32(f.Lead().Monomial.Len()), -1, isDifference(s.k, f)}
		if f.Len() > 1 {
			s.rules[i].tail = int32(poly.Raw(f)[1].Monomial.Len())
			total += int(s.rules[i].tail)
		}
	}
	s.tails = make([]free.Letter, 0, total)
	for _, f := range b.Basis {
		if f.Len() > 1 {
			s.tails = prepend(s.tails, poly.Raw(f)[1].Monomial)
		}
	}
	return s
}

// A rewriter holds the word done·todo, where done is normal and todo is stored backwards.
type rewriter[E any] struct {
	*rewriting[E]
	done, todo []free.Letter
	states     []automaton.State // states[i] follows done[:i]
}

// normal reduces c·u·w·v. It returns the coefficient, and leaves the word in done.
func (r *rewriter[E]) normal(c E, u, w, v free.Word) E {
	done, todo, states := r.done[:0], prepend(prepend(prepend(r.todo[:0], v), w), u), append(r.states[:0], 0)
	for s, leads := automaton.State(0), r.Leads; len(todo) > 0; {
		x := todo[len(todo)-1]
		todo, done = todo[:len(todo)-1], append(done, x)
		if s = leads.Step(s, x); !s.Matches() {
			states = append(states, s)
			continue
		}
		rule := &r.rules[s.Match()]
		if rule.tail < 0 || r.pool.Stopped() {
			c, done = r.k.Int(0), done[:0]
			break
		}
		if !rule.pure {
			c = r.k.Neg(r.k.Mul(c, poly.Raw(r.Basis[s.Match()])[1].Coef))
		}
		// Tails are mostly too short to pay for a call of copy.
		for i := range int(rule.tail) {
			todo = append(todo, r.tails[rule.start+i])
		}
		done = done[:len(done)-int(rule.lead)]
		states, s = states[:len(done)+1], states[len(done)]
	}
	r.done, r.todo, r.states = done, todo, states
	return c
}

func prepend(backwards []free.Letter, w free.Word) []free.Letter {
	for i := w.Len() - 1; i >= 0; i-- {
		backwards = append(backwards, w.At(i))
	}
	return backwards
}

// side reduces u·t·v for term i of f, which may be missing.
func (r *rewriter[E]) side(f free.Poly[E], i int, u, v free.Word) E {
	if i >= f.Len() {
		r.done = r.done[:0]
		return r.k.Int(0)
	}
	return r.normal(poly.Raw(f)[i].Coef, u, poly.Raw(f)[i].Monomial, v)
}

// An equation says that two terms are equal. A missing term has coefficient 0.
type equation[E any] [2]free.Term[E]

// equations returns the non-trivial remainders of the rows in [from, to).
func (s *rewriting[E]) equations(from, to int) (out []equation[E]) {
	left, right := rewriter[E]{rewriting: s}, rewriter[E]{rewriting: s}
	var none free.Word
	for i := from; i < to; i++ {
		var a, b E
		if i < len(s.Overlaps) {
			o := s.Overlaps[i]
			u, v := s.Leads.Cofactors(o)
			a, b = left.side(s.Basis[o.Left], 1, none, v), right.side(s.Basis[o.Right], 1, u, none)
		} else {
			f := s.Relations[i-len(s.Overlaps)]
			a, b = left.side(f, 0, none, none), s.k.Neg(right.side(f, 1, none, none))
		}
		if !slices.Equal(left.done, right.done) || !s.k.IsZero(s.k.Sub(a, b)) {
			out = append(out, equation[E]{{Monomial: free.NewWord(left.done...), Coef: a}, {Monomial: free.NewWord(right.done...), Coef: b}})
		}
	}
	return out
}

func (s *rewriting[E]) solve(progress func(rows int)) []free.Poly[E] {
	const grain = 1024
	parts := make([][]equation[E], (s.rows()+grain-1)/grain)
	s.pool.For(len(parts), 1, func(_, n int) {
		end := min((n+1)*grain, s.rows())
		parts[n] = s.equations(n*grain, end)
		progress(end - n*grain)
	})
	total := 0
	for _, part := range parts {
		total += len(part)
	}
	classes := newClasses(s.ring, total)
	for n := 0; n < len(parts) && !s.pool.Stopped(); n++ {
		for _, e := range parts[n] {
			classes.join(e)
		}
		parts[n] = nil
	}
	return classes.echelon(s.pool)
}

// normalForms reduces polynomials of any length.
func (s *rewriting[E]) normalForms(fs []free.Poly[E]) []free.Poly[E] {
	out := make([]free.Poly[E], len(fs))
	r := rewriter[E]{rewriting: s}
	for j, f := range fs {
		terms := make([]free.Term[E], f.Len())
		for i := range terms {
			terms[i].Coef = r.side(f, i, free.Word{}, free.Word{})
			terms[i].Monomial = free.NewWord(r.done...)
		}
		out[j] = s.ring.Poly(terms...)
	}
	return out
}
