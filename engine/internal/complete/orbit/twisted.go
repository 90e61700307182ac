package orbit

import (
	"slices"

	"github.com/lpgb/lpgb/engine/internal/coef"
	"github.com/lpgb/lpgb/engine/internal/images"
	"github.com/lpgb/lpgb/engine/internal/linear/f4"
	"github.com/lpgb/lpgb/field/poly"
	"github.com/lpgb/lpgb/internal/list"
	"github.com/lpgb/lpgb/internal/memory"
	"github.com/lpgb/lpgb/internal/mono"
)

// A Twist makes the ring a PBW algebra, in which the product of two monomials is a multiple of their
// commutative product, plus lower terms. The ideal is then a left one.
//
// A multiple m·g still borrows the coefficients of g. Each product m·t that is not the commutative one takes
// a scratch slot of the matrix, which a list of constants then spreads over its monomials.
type Twist interface {
	// Left and Right return the part of a monomial that matters when it is that factor.
	// A product is the commutative one unless the masks of its factors meet.
	Left(m mono.Monomial) (part mono.Monomial, mask uint64)
	Right(t mono.Monomial) (part mono.Monomial, mask uint64)
	// Core returns divisors of two factors, whose product has only to be multiplied commutatively by the rest.
	Core(m, t mono.Monomial) (_, _ mono.Monomial)
	// Product descends, and is over the field of the problem.
	Product(m, t mono.Monomial) []poly.Term[mono.Monomial, coef.Value]
	// Invert inverts the leading coefficient of a product.
	Invert(c coef.Value) coef.Value
	// Closing returns the variables by which the ideal must be closed on the right, for an element with this leading monomial.
	Closing(lead mono.Monomial) []mono.Monomial
	Field() coef.Field
}

// A factor is what Left or Right makes of a monomial. Its number is 0 if no product with it is twisted.
type factor struct {
	number uint32
	mask   uint64
}

// A product is one that is not commutative. Its terms are kept as their distances from the first, and so serve for all monomials with this core.
type product struct {
	terms []poly.Term[mono.Monomial, coef.Value]
	packed
	// The shapes of its lists of constants, or 0. With spread, a scratch slot stands for it. With solved, its first monomial
	// is expressed by the others and by a scratch slot for the tail of a multiple.
	spread, solved uint32
}

// twisting holds the products of a completion.
type twisting struct {
	factors  []mono.Monomial
	numbers  map[string]uint32
	rights   []factor // by the index of a monomial, once it is known
	products map[[2]uint32]*product
	cores    map[[2]uint32]*product
	// constants has each list by its shape, over the field of the run. Unrecorded has the latest ones over that of the problem.
	constants  map[uint32][]coef.Term
	shapes     map[string]uint32
	unrecorded f4.Tails
	to         func(coef.Value) (coef.Value, bool) // nil unless the run is in an image
}

func newTwisting() twisting {
	return twisting{
		factors: []mono.Monomial{{}}, numbers: map[string]uint32{"": 0}, products: map[[2]uint32]*product{}, cores: map[[2]uint32]*product{},
		constants: map[uint32][]coef.Term{}, shapes: map[string]uint32{},
	}
}

func (c *completion) factor(part mono.Monomial, mask uint64) factor {
	c.code = mono.AppendCode(c.code[:0], part)
	number, known := c.numbers[string(c.code)]
	if !known {
		number = uint32(len(c.factors))
		c.numbers[string(c.code)], c.factors = number, append(c.factors, part)
	}
	return factor{number, mask}
}

// rightFactors returns those of the terms of an element.
func (c *completion) rightFactors(a *copied) []factor {
	if a.factors == nil {
		c.rights = append(c.rights, slices.Repeat([]factor{{number: absent}}, len(c.monomials)-len(c.rights))...)
		a.factors = list.Map(poly.Raw(a.poly), func(t coef.Term) factor {
			f := &c.rights[indexOf(t.Monomial)]
			if f.number == absent {
				*f = c.factor(c.Twist.Right(c.Monomial(t.Monomial)))
			}
			return *f
		})
	}
	return a.factors
}

// productOf returns nil for a commutative one.
func (c *completion) productOf(factors [2]uint32) *product {
	p, known := c.products[factors]
	if known {
		return p
	}
	m, t := c.Twist.Core(c.factors[factors[0]], c.factors[factors[1]])
	core := [2]uint32{c.factor(m, 0).number, c.factor(t, 0).number}
	if p, known = c.cores[core]; !known {
		if terms := c.Twist.Product(m, t); len(terms) > 1 || len(terms) == 1 && !c.Twist.Field().IsOne(terms[0].Coef) {
			p = &product{terms: terms}
		}
		c.cores[core] = p
	}
	c.products[factors] = p
	return p
}

// packProduct brings the distances up to date.
func (b *builder) packProduct(p *product) {
	p.packing, p.keys, p.hashes = b.packing, make([]uint64, len(p.terms)*b.words), make([]uint64, len(p.terms))
	for i, t := range p.terms {
		b.pack(p.keys[i*b.words:][:b.words], mono.Powers(t.Monomial), &b.lacks)
	}
	for i := len(p.keys) - 1; i >= 0; i-- {
		p.keys[i] -= p.keys[i%b.words]
	}
	for i := range p.hashes {
		p.hashes[i] = b.hash(p.keys[i*b.words:][:b.words])
	}
}

// A twist is a term of a multiple whose product is not commutative. Start is where the numbers of its monomials are in found.
type twist struct {
	*product
	term, start int
}

// noncommuting is what a multiple needs under a Twist.
type noncommuting struct {
	cofactor factor
	twists   []twist
}

// expandTwists finds the other monomials of some multiples, whose commutative products have been found.
func (b *builder) expandTwists(wave []multiple) {
	s, twists := &b.searches[0], make([][]twist, len(wave))
	factors := func(m *multiple, j int) (pair [2]uint32, twisted bool) {
		left, right := m.cofactor, m.factors[j]
		if m.right {
			left, right = b.factor(b.Twist.Left(b.Monomial(poly.Raw(m.poly)[j].Monomial))), m.cofactor
		}
		return [2]uint32{left.number, right.number}, left.mask&right.mask != 0
	}
	parts := make([]noncommuting, len(wave))
	for i := range wave {
		m := &wave[i]
		m.noncommuting = &parts[i]
		b.rightFactors(m.copied)
		s.monomial = b.unpack(s.monomial[:0], b.cofactors[i*b.words:][:b.words])
		if m.right {
			m.cofactor = b.factor(b.Twist.Right(mono.Wrap(s.monomial)))
		} else {
			m.cofactor = b.factor(b.Twist.Left(mono.Wrap(s.monomial)))
		}
	}
	// Most products are known, and all threads can look those up.
	b.Pool.For(len(wave), 1+len(wave)/8, func(_, i int) {
		for j, m := 0, &wave[i]; j < len(m.factors); j++ {
			if m.right {
				twists[i] = append(twists[i], twist{term: j})
			} else if pair, twisted := factors(m, j); twisted {
				if p, known := b.products[pair]; p != nil || !known {
					twists[i] = append(twists[i], twist{product: p, term: j})
				}
			}
		}
	})
	start := len(b.found)
	end := start
	for i := range wave {
		m := &wave[i]
		m.twists = twists[i][:0]
		for _, t := range twists[i] {
			if t.product == nil && !b.Pool.Stopped() {
				if pair, twisted := factors(m, t.term); twisted {
					t.product = b.productOf(pair)
				}
			}
			if t.product == nil {
				continue
			} else if t.packing != b.packing {
				b.packProduct(t.product)
			}
			m.twists, end = append(m.twists, twist{t.product, t.term, end}), end+len(t.terms)
		}
	}
	if b.found = memory.Extend(b.found, end-start); b.lacks.any() {
		return
	}
	b.Pool.For(len(wave), 1+len(wave)/8, func(_, i int) {
		for _, t := range wave[i].twists {
			first := b.found[wave[i].start+t.term]
			b.findAll(b.found[t.start:], first, b.key(first), &t.packed)
		}
	})
	for i := 0; i < len(wave) && !b.Pool.Stopped(); i++ {
		for _, t := range wave[i].twists {
			b.addAbsent(b.found[t.start:], b.key(b.found[t.start]), &t.packed)
		}
	}
	b.Pool.Charge(4 * (end - start))
}

// constant returns the shape of a list of constants of the problem's field, and puts it to use.
func (c *completion) constant(shape *uint32, values func() []coef.Value) uint32 {
	if *shape == 0 {
		exact, k := values(), c.Twist.Field()
		c.code = c.code[:0]
		for _, v := range exact {
			c.code = append(k.Append(c.code, v), ',')
		}
		if *shape = c.shapes[string(c.code)]; *shape == 0 {
			terms := list.Map(exact, func(v coef.Value) coef.Term { return coef.Term{Coef: v} })
			*shape, c.tails, c.unrecorded = uint32(len(c.tails)), append(c.tails, nil), append(c.unrecorded, terms)
			mapped, ok := constantsIn(c.to, terms)
			if c.shapes[string(c.code)], c.constants[*shape] = *shape, mapped; !ok {
				c.err = images.ErrUnlucky
			}
		}
	}
	if c.tails[*shape] == nil {
		c.tails[*shape] = c.constants[*shape]
	}
	return *shape
}

// constantsIn maps a list into an image, if there is one.
func constantsIn(to func(coef.Value) (coef.Value, bool), terms []coef.Term) (_ []coef.Term, ok bool) {
	if ok = true; to == nil {
		return terms, true
	}
	return list.Map(terms, func(t coef.Term) coef.Term {
		image, exists := to(t.Coef)
		ok = ok && exists
		return coef.Term{Coef: image}
	}), ok
}

// placeTwisted appends the reducers that express a slot as the leading monomial of a multiple, by its other terms. Scratch is the first scratch slot.
func (b *builder) placeTwisted(m *f4.Matrix, x *multiple, lead, scratch uint32, slots []uint32) {
	k, twists, next := b.Twist.Field(), x.twists, scratch
	if len(twists) > 0 && twists[0].term == 0 {
		t := twists[0]
		m.Cols, lead, next, twists = append(m.Cols, lead, next), next, next+1, twists[1:]
		m.Cols = appendSlots(m.Cols, b.found[t.start:][1:len(t.terms)], slots)
		m.Reducers = append(m.Reducers, b.constant(&t.solved, func() []coef.Value {
			inverse := b.Twist.Invert(t.terms[0].Coef)
			values := list.Map(t.terms, func(t poly.Term[mono.Monomial, coef.Value]) coef.Value { return k.Mul(t.Coef, inverse) })
			values[0] = k.Neg(inverse)
			return values
		}))
	}
	at := len(m.Cols)
	m.Cols, m.Reducers = append(m.Cols, lead), append(m.Reducers, b.use(x.element, false))
	m.Cols = appendSlots(m.Cols, b.found[x.start:][1:x.poly.Len()], slots)
	for _, t := range twists {
		m.Cols[at+t.term] = next
		m.Cols, next = append(m.Cols, next), next+1
		m.Cols = appendSlots(m.Cols, b.found[t.start:][:len(t.terms)], slots)
		m.Reducers = append(m.Reducers, b.constant(&t.spread, func() []coef.Value {
			return list.Map(t.terms, func(t poly.Term[mono.Monomial, coef.Value]) coef.Value { return k.Neg(t.Coef) })
		}))
	}
	m.Scratch = max(m.Scratch, int(next-scratch))
}
