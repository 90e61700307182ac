package pbw

import (
	"slices"

	"github.com/lpgb/lpgb/engine/internal/coef"
	"github.com/lpgb/lpgb/engine/internal/complete/reference"
	"github.com/lpgb/lpgb/free"
	"github.com/lpgb/lpgb/internal/mono"
	"github.com/lpgb/lpgb/internal/par"
)

// This file tests whether the product is associative. The fast product moves letters past each other in whatever order is shortest, and so would
// take the same way for (x·y)·z and for x·(y·z). Here each step applies one rule to two neighbours.

// defects yields (x·y)·z - x·(y·z) for the letters, where that is not 0. By the diamond lemma all else that the product lacks follows from those.
func (p *multiplier) defects(yield func(polynomial) bool) {
	r := rewriter{p, map[string]polynomial{}}
	lower := func(x, y uint64) bool { return len(p.rules[[2]uint64{x, y}].lower) > 0 }
	for _, pair := range p.pairs() {
		for z := pair[1] + 1; z < uint64(len(p.letters)) && !p.pool.Stopped(); z++ {
			if x, y := pair[0], pair[1]; lower(x, y) || lower(x, z) || lower(y, z) {
				s := p.newSum()
				r.addRule(s, x, y, power(z, 1))
				r.addWord(s, p.k.Int(-1), []uint64{x, y}, power(z, 1))
				if f := s.total(); len(f) > 0 && !yield(f) {
					return
				}
			}
		}
	}
}

// A rewriter sorts words from their right ends. It takes only its sums from the multiplier.
type rewriter struct {
	*multiplier
	known map[string]polynomial // the products of a letter and a long word
}

// addWord adds c·w·m to a sum.
func (r rewriter) addWord(s *sum, c coef.Value, w []uint64, m mono.Monomial) {
	if len(w) == 0 {
		s.add(m, c)
		return
	}
	f := r.prepend(w[len(w)-1], m)
	for _, x := range slices.Backward(w[:len(w)-1]) {
		next := r.newSum()
		for _, t := range f {
			r.addWord(next, t.Coef, []uint64{x}, t.Monomial)
		}
		f = next.total()
	}
	for _, t := range f {
		s.add(t.Monomial, r.k.Mul(c, t.Coef))
	}
}

// addRule adds x·y·m to a sum, by the rule of x·y.
func (r rewriter) addRule(s *sum, x, y uint64, m mono.Monomial) {
	rule := r.rules[[2]uint64{x, y}]
	r.addWord(s, rule.twist, []uint64{y, x}, m)
	for _, t := range rule.lower {
		r.addWord(s, t.Coef, r.spelling(t.Monomial), m)
	}
}

// prepend returns x·m.
func (r rewriter) prepend(x uint64, m mono.Monomial) polynomial {
	if m.Degree() == 0 || x >= mono.Powers(m)[0].Var || r.pool.Stopped() {
		return r.one(mono.Mul(power(x, 1), m))
	}
	key := string(mono.AppendCode([]byte{byte(x - r.generators)}, m))
	if f, known := r.known[key]; known {
		return f
	}
	s, y := r.newSum(), mono.Powers(m)[0].Var
	r.addRule(s, x, y, mono.Quo(m, power(y, 1)))
	f := s.total()
	// The words of three letters are very many, and few of them come twice.
	if m.Degree() != 2 {
		r.known[key] = f
	}
	return f
}

// Associative reports whether the defects of the product reduce to zero. It means nothing once the pool has stopped.
func (b *Basis) Associative(pool *par.Pool) bool {
	d := b.newDivider(pool)
	for f := range d.defects {
		if len(d.reduce(f)) > 0 {
			return false
		}
	}
	return true
}

// Associative is [Basis.Associative] for a finite basis in the free algebra, which may have been read off one over a PBW algebra. Such a basis
// reduces a product of each two letters. It is true of any other.
func Associative(pool *par.Pool, r *coef.Ring, basis []coef.Poly) bool {
	s := newSorting(r)
	if s == nil || r.Local() {
		return true
	}
	leading := map[free.Word]coef.Poly{}
	for _, f := range basis {
		if w := f.Lead().Monomial; w.Len() <= 2 {
			leading[w] = f
		}
	}
	// An overlap of three rules that only swap two letters always resolves.
	var letters []uint64
	swaps := map[[2]uint64]bool{}
	for y := s.generators; y < uint64(len(s.letters)); y++ {
		if !leading[s.word(y)].IsZero() {
			continue
		}
		for _, x := range letters {
			f := leading[s.word(x, y)]
			if f.IsZero() {
				return true
			}
			swaps[[2]uint64{x, y}] = f.Len() == 2 && f.Tail().Lead().Monomial == s.word(y, x)
		}
		letters = append(letters, y)
	}
	var overlaps []free.Word
	for i, z := range letters {
		for j, y := range letters[:i] {
			for _, x := range letters[:j] {
				if !swaps[[2]uint64{x, y}] || !swaps[[2]uint64{x, z}] || !swaps[[2]uint64{y, z}] {
					overlaps = append(overlaps, s.word(x, y, z))
				}
			}
		}
	}
	return len(overlaps) == 0 || reference.Resolves(pool, r.Plain(), basis, overlaps)
}
