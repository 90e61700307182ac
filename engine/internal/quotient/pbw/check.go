package pbw

import (
	"slices"

	"github.com/lpgb/lpgb/engine/internal/coef"
	"github.com/lpgb/lpgb/field/poly"
	"github.com/lpgb/lpgb/internal/heap"
	"github.com/lpgb/lpgb/internal/list"
	"github.com/lpgb/lpgb/internal/mono"
	"github.com/lpgb/lpgb/internal/par"
)

// This file checks a basis by plain rewriting. It takes the order of the monomials from the rest of the package, and no product, index or criterion.

// A node is a sorted word that has been met: a letter before a shorter one.
type node struct {
	monomial mono.Monomial
	first    uint64
	rest     *node // nil for the empty word
	// divisor is the index of an element whose leading monomial divides the word, or -1, once it has been sought.
	divisor int
	sought  bool
}

type summand struct {
	*node
	coef coef.Value
}

// A spelt term has any word.
type spelt struct {
	word []uint64
	coef coef.Value
}

type prefixed struct {
	x uint64
	*node
}

// A placed is an element before a variable, or before none for -1.
type placed struct{ element, letter int }

type checker struct {
	*sorting
	k        coef.Field
	pool     *par.Pool
	rules    map[[2]uint64][]spelt // what x·y is equal to
	elements []polynomial
	empty    *node
	products map[prefixed][]summand
	placed   map[placed][]summand // the elements, and their products with the generators
}

// Check reduces the overlaps of the rules, the commutators of the elements with the letters, and the S-polynomials that Buchberger's criteria leave.
// It returns how many S-polynomials there were and the remainders of fs, or a *poly.Fault that counts the elements as Load was given them.
// The result means nothing once the pool has stopped.
func (b *Basis) Check(pool *par.Pool, fs []coef.Poly) (pairs int, remainders []coef.Poly, err error) {
	c := &checker{b.sorting, b.ring.Field(), pool, map[[2]uint64][]spelt{}, b.elements, new(node), map[prefixed][]summand{}, map[placed][]summand{}}
	for pair, rule := range b.rules {
		word := b.ring.Word(b.word(pair[:]...).AppendLetters(nil)...)
		c.rules[pair] = c.spell(b.ring.Sub(word, rule.relation))
	}
	if !c.associative() {
		const cause = "the relations that say how the letters commute have an overlap that does not reduce to zero"
		return 0, nil, &poly.Fault{Elements: []int{len(b.elements)}, Cause: cause}
	}
	for i := 0; i < len(b.elements) && !pool.Stopped(); i++ {
		if !c.closed(i) {
			return 0, nil, &poly.Fault{Elements: []int{i}, Cause: "its commutator with a letter does not reduce to zero"}
		}
		for _, j := range c.partners(i) {
			lcm := mono.LCM(c.lead(i), c.lead(j))
			if pairs++; !c.agree(c.multiple(i, lcm), c.multiple(j, lcm), lcm) {
				return 0, nil, &poly.Fault{Elements: []int{i, j}, Cause: "their S-polynomial does not reduce to zero"}
			}
		}
	}
	return pairs, list.Map(fs, func(f coef.Poly) coef.Poly {
		remainder := c.reduce(c.apply(c.spell(f), c.empty))
		return b.spell(list.Map(remainder, func(t summand) term { return term{Monomial: t.monomial, Coef: t.coef} }))
	}), nil
}

func (c *checker) lead(i int) mono.Monomial { return c.elements[i][0].Monomial }

func (c *checker) spell(f coef.Poly) []spelt {
	return list.Map(poly.Raw(f), func(t coef.Term) spelt { return spelt{c.spelling(t.Monomial), t.Coef} })
}

// collect adds up the terms with the same word.
func (c *checker) collect(terms []summand) []summand {
	if len(terms) < 2 {
		return terms
	}
	places, out := make(map[*node]int, len(terms)), terms[:0]
	for _, t := range terms {
		if i, met := places[t.node]; met {
			out[i].coef = c.k.Add(out[i].coef, t.coef)
		} else {
			places[t.node], out = len(out), append(out, t)
		}
	}
	return slices.DeleteFunc(out, func(t summand) bool { return c.k.IsZero(t.coef) })
}

// prepend returns x·w. If that is not sorted, it applies the rule of the first two letters.
func (c *checker) prepend(x uint64, w *node) []summand {
	f, known := c.products[prefixed{x, w}]
	switch {
	case known || c.pool.Stopped():
		return f
	case w == c.empty || x >= w.first:
		f = []summand{{&node{monomial: mono.Mul(power(x, 1), w.monomial), first: x, rest: w}, c.k.Int(1)}}
	default:
		f = c.apply(c.rules[[2]uint64{x, w.first}], w.rest)
	}
	c.products[prefixed{x, w}] = f
	return f
}

// times returns word·f.
func (c *checker) times(word []uint64, f []summand) []summand {
	for _, x := range slices.Backward(word) {
		product := make([]summand, 0, len(f))
		for _, t := range f {
			for _, u := range c.prepend(x, t.node) {
				product = append(product, summand{u.node, c.k.Mul(t.coef, u.coef)})
			}
		}
		if len(product) > len(f) {
			product = c.collect(product)
		}
		f = product
	}
	return f
}

// apply returns f·w.
func (c *checker) apply(f []spelt, w *node) (product []summand) {
	for _, t := range f {
		product = append(product, c.times(t.word, []summand{{w, t.coef}})...)
	}
	return c.collect(product)
}

// before returns element i times a word of at most one letter.
func (c *checker) before(i int, word ...uint64) []summand {
	key := placed{i, -1}
	if len(word) > 0 {
		key.letter = int(word[0])
	}
	f, known := c.placed[key]
	if !known {
		f = c.apply(list.Map(c.elements[i], func(t term) spelt { return spelt{append(lettersOf(t.Monomial), word...), t.Coef} }), c.empty)
		if key.letter < int(c.generators) {
			c.placed[key] = f
		}
	}
	return f
}

// multiple returns the left multiple of element i whose leading monomial is m. An element of the algebra acts on the generator of m, if that has one.
func (c *checker) multiple(i int, m mono.Monomial) []summand {
	word := lettersOf(mono.Quo(m, c.lead(i)))
	if n := len(word) - 1; n >= 0 && word[n] < c.generators {
		return c.times(word[:n], c.before(i, word[n]))
	}
	return c.times(word, c.before(i))
}

// coefficient returns that of a monomial in f.
func (c *checker) coefficient(f []summand, m mono.Monomial) (sum coef.Value) {
	for _, t := range f {
		if mono.Equal(t.monomial, m) {
			sum = c.k.Add(sum, t.coef)
		}
	}
	return sum
}

func (c *checker) scale(factor coef.Value, f []summand) []summand {
	return list.Map(f, func(t summand) summand { return summand{t.node, c.k.Mul(factor, t.coef)} })
}

// agree reports whether the combination of f and g in which their leading monomial m cancels reduces to zero.
func (c *checker) agree(f, g []summand, m mono.Monomial) bool {
	return len(c.reduce(slices.Concat(c.scale(c.coefficient(g, m), f), c.scale(c.k.Neg(c.coefficient(f, m)), g)))) == 0
}

// divisorOf returns the index of an element whose leading monomial divides w, or -1. It prefers a short one.
func (c *checker) divisorOf(w *node) int {
	if !w.sought {
		w.divisor, w.sought = -1, true
		for i, f := range c.elements {
			if (w.divisor < 0 || len(f) < len(c.elements[w.divisor])) && mono.Divides(f[0].Monomial, w.monomial) {
				w.divisor = i
			}
		}
	}
	return w.divisor
}

// reduce is long division.
func (c *checker) reduce(f []summand) (remainder []summand) {
	sums, open := map[*node]coef.Value{}, heap.New(func(v, w *node) int { return c.Compare(w.monomial, v.monomial) })
	add := func(factor coef.Value, f []summand) {
		for _, t := range f {
			sum, met := sums[t.node]
			if sums[t.node] = c.k.Add(sum, c.k.Mul(factor, t.coef)); !met {
				open.Push(t.node)
			}
		}
	}
	for add(c.k.Int(1), f); open.Len() > 0; {
		switch w := open.Pop(); {
		case c.k.IsZero(sums[w]):
		case c.divisorOf(w) < 0:
			remainder = append(remainder, summand{w, sums[w]})
		default:
			g := c.multiple(w.divisor, w.monomial)
			if c.pool.Stopped() {
				return nil
			}
			add(c.k.Neg(c.k.Mul(sums[w], c.k.Inv(c.coefficient(g, w.monomial)))), g)
		}
	}
	return remainder
}

// associative reports whether both ways of rewriting each x·y·z agree. They always do if the three rules only swap their letters.
func (c *checker) associative() bool {
	swaps := func(x, y uint64) bool { return len(c.rules[[2]uint64{x, y}]) == 1 }
	for pair, rule := range c.rules {
		x, y := pair[0], pair[1]
		for z := y + 1; z < uint64(len(c.letters)) && !c.pool.Stopped(); z++ {
			if swaps(x, y) && swaps(x, z) && swaps(y, z) {
				continue
			}
			left := list.Map(rule, func(t spelt) spelt { return spelt{append(slices.Clip(t.word), z), t.coef} })
			if len(c.reduce(c.apply(append(left, spelt{[]uint64{x, y, z}, c.k.Int(-1)}), c.empty))) > 0 {
				return false
			}
		}
	}
	return true
}

// closed reports whether element i times each letter lies in the left ideal, if it is an element of the algebra.
func (c *checker) closed(i int) bool {
	for x := c.generators; x < uint64(len(c.letters)) && c.generator(c.lead(i)) < 0; x++ {
		if !c.agree(c.before(i, x), c.times([]uint64{x}, c.before(i)), mono.Mul(c.lead(i), power(x, 1))) {
			return false
		}
	}
	return true
}

// partners returns the earlier elements whose S-polynomials with element i must be reduced. By the chain criterion the minimal lcms are
// enough. The product criterion holds if one of the two is in the algebra, since that one is closed under the letters.
func (c *checker) partners(i int) []int {
	m, lcms := c.lead(i), make([]mono.Monomial, i)
	var minimal []int
	for j := range i {
		if g, h := c.generator(m), c.generator(c.lead(j)); g >= 0 && h >= 0 && g != h {
			continue
		}
		lcms[j] = mono.LCM(m, c.lead(j))
		if !slices.ContainsFunc(minimal, func(k int) bool { return mono.Divides(lcms[k], lcms[j]) }) {
			minimal = append(slices.DeleteFunc(minimal, func(k int) bool { return mono.Divides(lcms[j], lcms[k]) }), j)
		}
	}
	return slices.DeleteFunc(minimal, func(j int) bool { return mono.Coprime(m, c.lead(j)) })
}
