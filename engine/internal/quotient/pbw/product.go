package pbw

import (
	"cmp"
	"slices"

	"github.com/lpgb/lpgb/engine/internal/coef"
	"github.com/lpgb/lpgb/engine/internal/linear"
	"github.com/lpgb/lpgb/field/poly"
	"github.com/lpgb/lpgb/internal/mono"
	"github.com/lpgb/lpgb/internal/par"
)

// A term has a sorted word, and a polynomial descends.
type (
	term       = poly.Term[mono.Monomial, coef.Value]
	polynomial = []term
)

// A multiplier remembers products. It is for one thread, and what it returns means nothing once the pool has stopped.
type multiplier struct {
	*Algebra
	k        coef.Field
	pool     *par.Pool
	products map[string]polynomial
	code     []byte
}

func (a *Algebra) newMultiplier(pool *par.Pool, k coef.Field) *multiplier {
	return &multiplier{Algebra: a, k: k, pool: pool, products: map[string]polynomial{}}
}

func (p *multiplier) Field() coef.Field { return p.ring.Field() }

// Invert needs no note, since a leading coefficient is a product of twists.
func (p *multiplier) Invert(c coef.Value) coef.Value { return p.ring.Field().Inv(c) }

func keep(m mono.Monomial, wanted func(v uint64) bool) mono.Monomial {
	return mono.Wrap(slices.DeleteFunc(slices.Clone(mono.Powers(m)), func(x mono.Power) bool { return !wanted(x.Var) }))
}

// Left drops the letters that can stay at the left end, since they commute with all that would have to pass them.
func (a *Algebra) Left(m mono.Monomial) (part mono.Monomial, mask uint64) {
	for _, x := range mono.Powers(m) {
		for _, y := range a.passes[x.Var] {
			mask |= 1 << (y % 64)
		}
	}
	return keep(m, func(v uint64) bool { return len(a.passes[v]) > 0 }), mask
}

// Right does the same at the right end.
func (a *Algebra) Right(t mono.Monomial) (part mono.Monomial, mask uint64) {
	for _, y := range mono.Powers(t) {
		mask |= 1 << (y.Var % 64)
	}
	return keep(t, func(v uint64) bool { return a.passed[v] }), mask
}

// clashes returns the components in which a letter of m has to pass one of t that it does not commute with.
func (a *Algebra) clashes(components []int, m, t mono.Monomial) []int {
	for _, x := range mono.Powers(m) {
		if c := a.components[x.Var]; !slices.Contains(components, c) && slices.ContainsFunc(a.passes[x.Var], func(y uint64) bool { return mono.Exponent(t, y) > 0 }) {
			components = append(components, c)
		}
	}
	return components
}

// within returns the parts of two factors that matter in some components.
func (a *Algebra) within(components []int, m, t mono.Monomial) (_, _ mono.Monomial) {
	return keep(m, func(v uint64) bool { return len(a.passes[v]) > 0 && slices.Contains(components, a.components[v]) }),
		keep(t, func(v uint64) bool { return a.passed[v] && slices.Contains(components, a.components[v]) })
}

func (a *Algebra) Core(m, t mono.Monomial) (_, _ mono.Monomial) {
	var buffer [16]int
	return a.within(a.clashes(buffer[:0], m, t), m, t)
}

// Closing returns the letters that are not central, for an element of the algebra.
func (a *Algebra) Closing(lead mono.Monomial) (letters []mono.Monomial) {
	for v := a.generators; v < uint64(len(a.letters)) && a.generator(lead) < 0; v++ {
		if !a.central(v) {
			letters = append(letters, power(v, 1))
		}
	}
	return letters
}

// A sum collects terms.
type sum struct {
	*multiplier
	places map[string]int
	terms  polynomial
	work   int
}

func (p *multiplier) newSum() *sum { return &sum{multiplier: p, places: map[string]int{}} }

// add reports whether the monomial is new.
func (s *sum) add(m mono.Monomial, c coef.Value) (fresh bool) {
	s.code = mono.AppendCode(s.code[:0], m)
	i, known := s.places[string(s.code)]
	s.work += termWork + linear.Work(s.k, c)/16
	if known {
		s.terms[i].Coef = s.k.Add(s.terms[i].Coef, c)
	} else {
		s.places[string(s.code)], s.terms = len(s.terms), append(s.terms, term{Monomial: m, Coef: c})
	}
	return !known
}

// addProduct adds f·g.
func (s *sum) addProduct(f, g polynomial) *sum {
	for _, a := range f {
		for i := 0; i < len(g) && !s.pool.Stopped(); i++ {
			c := s.k.Mul(a.Coef, g[i].Coef)
			s.expand(a.Monomial, g[i].Monomial, c, func(m mono.Monomial, c coef.Value) { s.add(m, c) })
		}
	}
	return s
}

func (s *sum) total() polynomial {
	terms := slices.DeleteFunc(s.terms, func(t term) bool { return s.k.IsZero(t.Coef) })
	slices.SortFunc(terms, func(a, b term) int { return s.Compare(b.Monomial, a.Monomial) })
	s.pool.Charge(s.work)
	return terms
}

// termWork is about what a term of a sum costs, in entries of a matrix.
const termWork = 12

func (p *multiplier) one(m mono.Monomial) polynomial {
	return polynomial{{Monomial: m, Coef: p.k.Int(1)}}
}

func (p *multiplier) times(f, g polynomial) polynomial { return p.newSum().addProduct(f, g).total() }

func (p *multiplier) Product(m, t mono.Monomial) polynomial { return p.times(p.one(m), p.one(t)) }

// expand yields the terms of c·m·t, the leading one first. The product is taken in each component by itself.
func (p *multiplier) expand(m, t mono.Monomial, c coef.Value, yield func(mono.Monomial, coef.Value)) {
	var buffer [16]int
	var cores []polynomial
	rest := mono.Mul(m, t)
	for _, component := range p.clashes(buffer[:0], m, t) {
		left, right := p.within([]int{component}, m, t)
		cores, rest = append(cores, p.core(left, right)), mono.Quo(mono.Quo(rest, left), right)
	}
	var spread func(cores []polynomial, m mono.Monomial, c coef.Value)
	spread = func(cores []polynomial, m mono.Monomial, c coef.Value) {
		if len(cores) == 0 {
			yield(m, c)
			return
		}
		for i := 0; i < len(cores[0]) && !p.pool.Stopped(); i++ {
			spread(cores[1:], mono.Mul(m, cores[0][i].Monomial), p.k.Mul(c, cores[0][i].Coef))
		}
	}
	spread(cores, rest, c)
}

// core returns a product within one component. It takes off one letter at a time, so that the table of products stays small.
func (p *multiplier) core(m, t mono.Monomial) (f polynomial) {
	p.code = mono.AppendCode(append(mono.AppendCode(p.code[:0], m), 0, 0), t)
	if f, known := p.products[string(p.code)]; known || p.pool.Stopped() {
		return f
	}
	key, x, y := string(p.code), power(mono.Powers(m)[0].Var, 1), power(mono.Powers(t)[len(mono.Powers(t))-1].Var, 1)
	switch {
	case m.Degree() > 1:
		f = p.times(p.one(x), p.Product(mono.Quo(m, x), t))
	case t.Degree() > 1:
		f = p.times(p.Product(m, mono.Quo(t, y)), p.one(y))
	default:
		rule := p.rules[[2]uint64{mono.Powers(m)[0].Var, mono.Powers(t)[0].Var}]
		f = append(polynomial{{Monomial: mono.Mul(m, t), Coef: rule.twist}}, p.sort(rule.lower, nil)...)
	}
	p.products[key] = f
	return f
}

// sort returns some terms as a polynomial. It multiplies each word from its right end, and applies reduce on the way unless that is nil.
func (p *multiplier) sort(terms []coef.Term, reduce func(polynomial) polynomial) polynomial {
	all := p.newSum()
	for _, t := range terms {
		f, spelling, most := polynomial{{Coef: t.Coef}}, p.spelling(t.Monomial), 1
		if reduce == nil && slices.IsSortedFunc(spelling, func(x, y uint64) int { return cmp.Compare(y, x) }) {
			f[0].Monomial, spelling = sorted(spelling), nil
		}
		for len(spelling) > 0 && len(f) > 0 && !p.pool.Stopped() {
			x, e := spelling[len(spelling)-1], 1
			for e < min(most, len(spelling)) && spelling[len(spelling)-1-e] == x {
				e++
			}
			f, spelling, most = p.times(p.one(power(x, int64(e))), f), spelling[:len(spelling)-e], 2*e
			// A high power would be reduced through all monomials below it.
			if before := f; reduce != nil && len(f) > 0 {
				if f = reduce(f); len(f) != len(before) || !mono.Equal(f[0].Monomial, before[0].Monomial) {
					most = 1
				}
			}
		}
		for _, t := range f {
			all.add(t.Monomial, t.Coef)
		}
	}
	return all.total()
}
