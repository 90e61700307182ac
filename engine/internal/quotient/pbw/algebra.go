package pbw

import (
	"slices"

	"github.com/lpgb/lpgb/engine/internal/coef"
	"github.com/lpgb/lpgb/engine/internal/complete/orbit"
	"github.com/lpgb/lpgb/field/poly"
	"github.com/lpgb/lpgb/free"
	"github.com/lpgb/lpgb/internal/list"
	"github.com/lpgb/lpgb/internal/mono"
	"github.com/lpgb/lpgb/internal/par"
	"github.com/lpgb/lpgb/internal/polys"
	"github.com/lpgb/lpgb/internal/rings"
)

// A rule says that x·y is twist·y·x plus words with lower monomials, where y·x is sorted.
type rule struct {
	relation coef.Poly
	twist    coef.Value
	lower    []coef.Term
}

// An Algebra has a rule for each pair of letters. It is immutable.
type Algebra struct {
	*sorting
	rules map[[2]uint64]*rule // by x and y, which ascend
	// Derived says that some rules come from a basis, and not from the relations.
	Derived bool

	// passes has for each variable the greater ones that it does not commute with, and passed whether it is one of those.
	passes [][]uint64
	passed []bool
	// Variables of different components commute, and so do the lower terms of their rules.
	components []int
}

// Recognise returns the algebra of some relations, or nil. A pair of letters without a rule among them gets one from a reduced basis of their
// ideal, unless that shows the quotient to have finite dimension. Reducer returns the normal forms by that basis. It inverts in k.
func Recognise(r *coef.Ring, k coef.Field, relations, basis []coef.Poly, reducer func([]coef.Poly) []coef.Poly) *Algebra {
	n := r.Letters()
	a := &Algebra{sorting: newSorting(r), rules: map[[2]uint64]*rule{}}
	if a.sorting == nil {
		return nil
	}
	for _, f := range relations {
		a.take(f)
	}
	if a.Derived = len(a.rules) < n*(n-1)/2; a.Derived && !a.derive(basis, reducer) {
		return nil
	}
	a.passes, a.passed, a.components = make([][]uint64, len(a.letters)), make([]bool, len(a.letters)), list.UpTo(len(a.letters))
	for _, pair := range a.pairs() {
		rule := a.rules[pair]
		inverse := k.Inv(rule.twist) // take has left there the coefficient of x·y
		rule.relation = r.Scale(inverse, rule.relation)
		for _, t := range poly.Raw(rule.relation) {
			switch spelling := a.spelling(t.Monomial); {
			case slices.Equal(spelling, []uint64{pair[1], pair[0]}):
				rule.twist = k.Neg(t.Coef)
				k.Inv(t.Coef) // the products rest on that too
			case !slices.Equal(spelling, pair[:]):
				rule.lower = append(rule.lower, coef.Term{Monomial: t.Monomial, Coef: k.Neg(t.Coef)})
			}
		}
		if len(rule.lower) > 0 || !k.IsOne(rule.twist) {
			a.passes[pair[0]], a.passed[pair[1]] = append(a.passes[pair[0]], pair[1]), true
		}
	}
	for x, ys := range a.passes {
		for _, y := range ys {
			a.join(uint64(x), y)
			for _, t := range a.rules[[2]uint64{uint64(x), y}].lower {
				for _, z := range a.spelling(t.Monomial) {
					if !a.central(z) {
						a.join(y, z)
					}
				}
			}
		}
	}
	return a
}

func (a *Algebra) central(v uint64) bool { return len(a.passes[v]) == 0 && !a.passed[v] }

func (a *Algebra) join(x, y uint64) {
	from, to := a.components[x], a.components[y]
	for v := 0; v < len(a.components) && from != to; v++ {
		if a.components[v] == from {
			a.components[v] = to
		}
	}
}

// pairs lists those of the letters.
func (a *Algebra) pairs() (pairs [][2]uint64) {
	for y := a.generators; y < uint64(len(a.letters)); y++ {
		for x := a.generators; x < y; x++ {
			pairs = append(pairs, [2]uint64{x, y})
		}
	}
	return pairs
}

// take makes a relation the rule of a pair, if it is one and the pair has no shorter. It reports whether it is one.
func (a *Algebra) take(f coef.Poly) bool {
	var top mono.Monomial
	var highest []coef.Term
	descends := func(t coef.Term) bool { return t.Monomial.Len() == 2 && t.Monomial.At(0) > t.Monomial.At(1) }
	if !slices.ContainsFunc(poly.Raw(f), descends) || rings.InModule(a.ring, f.Lead().Monomial) {
		return false
	}
	for _, t := range poly.Raw(f) {
		m := sorted(a.spelling(t.Monomial))
		if c := a.Compare(m, top); c > 0 {
			top, highest = m, []coef.Term{t}
		} else if c == 0 {
			highest = append(highest, t)
		}
	}
	if len(highest) != 2 || top.Degree() != 2 {
		return false
	}
	pair := [2]uint64(a.spelling(highest[0].Monomial))
	if pair[0] > pair[1] {
		pair[0], pair[1], highest = pair[1], pair[0], highest[1:]
	}
	if old := a.rules[pair]; old == nil || f.Len() < old.relation.Len() {
		a.rules[pair] = &rule{relation: f, twist: highest[0].Coef}
	}
	return true
}

// derive gives each pair without a rule the one that its normal forms show, and reports whether it could.
func (a *Algebra) derive(basis []coef.Poly, reducer func([]coef.Poly) []coef.Poly) bool {
	leading := map[free.Word]bool{}
	for _, f := range basis {
		leading[f.Lead().Monomial] = true
	}
	if len(basis) == 0 || Bounded(a.ring, basis) {
		return false
	}
	var words []coef.Poly
	for _, pair := range a.pairs() {
		x, y := pair[0], pair[1]
		if a.rules[pair] != nil {
			continue
		} else if !leading[a.word(x, y)] && !leading[a.word(x)] && !leading[a.word(y)] {
			return false
		}
		words = append(words, a.ring.Word(a.word(x, y).AppendLetters(nil)...), a.ring.Word(a.word(y, x).AppendLetters(nil)...))
	}
	remainders := reducer(words)
	for i := 0; i < len(words); i += 2 {
		// If y·x is reducible too, x·y - y·x is known.
		if len(remainders) < len(words) || !a.take(a.ring.Sub(a.ring.Sub(words[i], remainders[i]), a.ring.Sub(words[i+1], remainders[i+1]))) {
			return false
		}
	}
	return true
}

// Bounded reports whether a power of each letter is a leading word, or is one before each generator of a module. Over a PBW algebra the quotient then has
// finite dimension, and a completion in the free algebra ends.
func Bounded(r *coef.Ring, basis []coef.Poly) bool {
	powers, generators := map[[2]int]bool{}, len(r.Config().Module.Generators)
	for _, f := range basis {
		generator, letters := -1, f.Lead().Monomial.AppendLetters(nil)
		if i := slices.IndexFunc(letters, func(x free.Letter) bool { return int(x) >= r.Letters() }); i >= 0 {
			generator, letters = int(letters[i])-r.Letters(), slices.Delete(letters, i, i+1)
		}
		if letters = slices.Compact(letters); len(letters) == 0 {
			powers[[2]int{generator, -1}] = true
		} else if len(letters) == 1 {
			powers[[2]int{generator, int(letters[0])}] = true
		}
	}
	for g := min(generators, 1) - 1; g < generators; g++ {
		for x := range r.Letters() {
			if !powers[[2]int{g, x}] && !powers[[2]int{-1, x}] && !powers[[2]int{g, -1}] && !powers[[2]int{-1, -1}] {
				return false
			}
		}
	}
	return true
}

// Brackets reports whether a rule has a lower term that is no constant, as in an enveloping algebra.
func (a *Algebra) Brackets() bool {
	return slices.ContainsFunc(a.pairs(), func(pair [2]uint64) bool {
		return slices.ContainsFunc(a.rules[pair].lower, func(t coef.Term) bool { return t.Monomial.Len() > 0 })
	})
}

// Rules returns them as relations, ascending.
func (a *Algebra) Rules() []coef.Poly {
	rules := list.Map(a.pairs(), func(pair [2]uint64) coef.Poly { return a.rules[pair].relation })
	slices.SortStableFunc(rules, func(f, g coef.Poly) int { return a.ring.Compare(f.Lead().Monomial, g.Lead().Monomial) })
	return rules
}

// Judge has the product criterion for an element of the two-sided ideal, since its commutators with the letters are reduced too.
func (a *Algebra) Judge(m, n mono.Monomial, _ bool) orbit.Verdict {
	if g, h := a.generator(m), a.generator(n); g != h && min(g, h) >= 0 {
		return orbit.OutsideV
	} else if mono.Coprime(m, n) {
		return orbit.Coprime
	}
	return orbit.Needed
}

// Commutation returns what format.Script takes under that name, and the relations that do not follow from it. It is nil unless some of the relations
// say how each pair of letters commutes, and their product is associative.
func Commutation(r *coef.Ring, relations []coef.Poly) (products, others []coef.Poly) {
	c := r.Config()
	c.Order, c.Blocks, c.Module, c.Local = free.DegRightLex, nil, free.Module{}, false
	algebra, err := free.New(r.Field(), c)
	if err != nil {
		return nil, relations
	}
	own := list.Map(relations, func(f coef.Poly) coef.Poly {
		if f.IsZero() || rings.InModule(r, f.Lead().Monomial) {
			return coef.Poly{}
		}
		return algebra.Poly(poly.Raw(f)...)
	})
	a := Recognise(algebra, r.Field(), own, nil, nil)
	if a == nil {
		return nil, relations
	}
	p := a.newMultiplier(par.Serial(), r.Field())
	for range p.defects {
		return nil, relations
	}
	products = []coef.Poly{}
	for i, x := range a.variables {
		for _, y := range a.variables[i+1:] {
			products = append(products, polys.Map(poly.Wrap(p.Product(power(y, 1), power(x, 1))), a.sortedWord))
		}
	}
	for i, f := range relations {
		if own[i].IsZero() || own[i].Lead().Monomial.Len() != 2 || len(p.sort(poly.Raw(own[i]), nil)) > 0 {
			others = append(others, f)
		}
	}
	return products, others
}

// Presents reports whether some of the relations say how each pair of letters commutes.
func Presents(r *coef.Ring, relations []coef.Poly) bool {
	return Recognise(r, r.Field(), relations, nil, nil) != nil
}
