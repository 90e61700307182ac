package nichols

import (
	"github.com/lpgb/lpgb/engine/internal/coef"
	"github.com/lpgb/lpgb/engine/internal/linear"
	"github.com/lpgb/lpgb/field/poly"
	"github.com/lpgb/lpgb/free"
	"github.com/lpgb/lpgb/internal/automaton"
	"github.com/lpgb/lpgb/internal/list"
	"github.com/lpgb/lpgb/internal/par"
)

// An algebra is the quotient by a basis that lies in the Nichols ideal, with its skew derivations. It works out the product of a
// normal word and a letter, or a derivative of one, when that is first needed, and keeps it. So it never lists a large algebra.
//
// It is for one thread, and means nothing once its pool has stopped.
type algebra struct {
	*grading
	pool    *par.Pool
	k       coef.Field
	letters int
	// rules has the summands of ∂_b(w·x) at the index x·letters + b.
	rules [][]summand
	basis []coef.Poly
	leads *automaton.Automaton
	empty *word
	sum   *linear.Sum
	// entries is room for those of the sum.
	entries linear.Vector
	// derived lists the words that have kept derivatives, by length.
	derived [][]*word
}

// A summand is factor·∂_by(w)·letter.
type summand struct {
	by, letter free.Letter
	factor     coef.Value
}

// A word is a normal one.
type word struct {
	// The prefix lacks the last letter. The suffix lacks the first, and is nil until it is needed.
	prefix, suffix *word
	block          *block
	first, last    free.Letter
	length         int32
	index          int32 // in the block
	// state is that of the automaton leads. It is found anew for a larger basis.
	state automaton.State
	leads *automaton.Automaton
	// These are by letter. An entry is nil until it is known.
	products, leftProducts, derivatives []linear.Vector
}

// wordWork is what it costs to make a word, or to begin on a vector.
const wordWork = 30

func newAlgebra(pool *par.Pool, k coef.Field, c *Braiding, basis []coef.Poly) *algebra {
	a := &algebra{grading: newGrading(c), pool: pool, k: k, letters: c.letters, rules: make([][]summand, len(c.Images)), sum: linear.NewSum(k)}
	for i, f := range c.Images {
		for _, t := range poly.Raw(f) {
			at := i%c.letters*c.letters + int(t.Monomial.At(1))
			a.rules[at] = append(a.rules[at], summand{free.Letter(i / c.letters), t.Monomial.At(0), t.Coef})
		}
	}
	a.empty = &word{block: a.one}
	a.one.words, a.one.filled = []*word{a.empty}, true
	a.setBasis(basis)
	return a
}

// setBasis replaces the basis by one that differs only above the lengths of all words that have been met.
func (a *algebra) setBasis(basis []coef.Poly) {
	a.basis, a.leads = basis, automaton.Build(a.pool.Unstoppable(), a.letters, list.Map(basis, coef.LeadingWord), 0)
}

// spell returns the letters of w, and then some more.
func (w *word) spell(more ...free.Letter) free.Word {
	letters := make([]free.Letter, w.length, int(w.length)+len(more))
	for ; w.prefix != nil; w = w.prefix {
		letters[w.length-1] = w.last
	}
	return free.NewWord(append(letters, more...)...)
}

// step returns the state after w·x.
func (a *algebra) step(w *word, x free.Letter) automaton.State {
	if w.leads != a.leads {
		if w.leads, w.state = a.leads, a.leads.Start(); w.prefix != nil {
			w.state = a.step(w.prefix, w.last)
		}
	}
	return a.leads.Step(w.state, x)
}

// An element is a homogeneous one. Its block may be nil if it is 0.
type element struct {
	block *block
	linear.Vector
}

// A multiple is a summand of a linear combination.
type multiple struct {
	factor coef.Value
	linear.Vector
}

// take returns the sum, which is never nil.
func (a *algebra) take() linear.Vector {
	a.sum.Charge(a.pool)
	a.entries = a.entries[:0]
	for e, more := a.sum.Pop(); more; e, more = a.sum.Pop() {
		a.entries = append(a.entries, e)
	}
	return append(linear.Vector{}, a.entries...)
}

func (a *algebra) combine(multiples []multiple) linear.Vector {
	if len(multiples) == 1 && multiples[0].Vector != nil && a.k.IsOne(multiples[0].factor) {
		return multiples[0].Vector
	}
	for _, m := range multiples {
		a.sum.AddMul(m.factor, m.Vector)
	}
	return a.take()
}

func (a *algebra) unit(w *word) element {
	return element{w.block, linear.Vector{{Index: int(w.index), Value: a.k.Int(1)}}}
}

// product returns the normal form of w·x.
func (a *algebra) product(w *word, x free.Letter) linear.Vector {
	if w.products == nil {
		w.products = make([]linear.Vector, a.letters)
	}
	if w.products[x] != nil || a.pool.Stopped() {
		return w.products[x]
	}
	a.pool.Charge(wordWork)
	switch state := a.step(w, x); {
	case !state.Matches():
		w.products[x] = a.unit(a.longer(w, x, state)).Vector
	case a.leads.Word(state.Match()).Len() > int(w.length):
		w.products[x] = a.combine(list.Map(poly.Raw(a.basis[state.Match()])[1:], func(t coef.Term) multiple {
			return multiple{a.k.Neg(t.Coef), a.elementOf(t.Monomial).Vector}
		}))
	default:
		// The leading word lies in the rest after the first letter. So each entry of the tables takes one linear combination of others.
		if rest := a.times(a.unit(a.suffixOf(w)), x); !a.pool.Stopped() {
			w.products[x] = a.extend(rest, func(v *word) linear.Vector { return a.leftProduct(w.first, v) })
		}
	}
	return w.products[x]
}

// longer makes the normal word w·x, after which the automaton has this state.
func (a *algebra) longer(w *word, x free.Letter, state automaton.State) *word {
	b := a.after(w.block, x)
	v := &word{prefix: w, block: b, first: w.first, last: x, length: w.length + 1, index: int32(len(b.words)), state: state, leads: a.leads}
	if b.words = append(b.words, v); w.prefix == nil {
		v.first, v.suffix = x, w
	}
	return v
}

// suffixOf returns all but the first letter of w.
func (a *algebra) suffixOf(w *word) *word {
	if w.suffix == nil {
		f := a.times(a.unit(a.suffixOf(w.prefix)), w.last)
		if len(f.Vector) == 0 {
			return a.empty // the pool has stopped
		}
		w.suffix = f.block.words[f.Vector[0].Index]
	}
	return w.suffix
}

// leftProduct returns the normal form of x·w.
func (a *algebra) leftProduct(x free.Letter, w *word) linear.Vector {
	if w.prefix == nil {
		return a.product(w, x)
	}
	if w.leftProducts == nil {
		w.leftProducts = make([]linear.Vector, a.letters)
	}
	if w.leftProducts[x] == nil && !a.pool.Stopped() {
		shorter := element{a.behind(x, w.prefix.block), a.leftProduct(x, w.prefix)}
		if w.leftProducts[x] = a.times(shorter, w.last).Vector; w.leftProducts[x] == nil {
			w.leftProducts[x] = linear.Vector{}
		}
	}
	return w.leftProducts[x]
}

// times returns f·x.
func (a *algebra) times(f element, x free.Letter) element {
	if len(f.Vector) == 0 {
		return element{}
	}
	return element{a.after(f.block, x), a.extend(f, func(w *word) linear.Vector { return a.product(w, x) })}
}

// extend applies a linear map that is given on the words, and keeps its values.
func (a *algebra) extend(f element, image func(*word) linear.Vector) linear.Vector {
	if len(f.Vector) == 1 && a.k.IsOne(f.Vector[0].Value) {
		return image(f.block.words[f.Vector[0].Index])
	}
	// To work out an image takes the sum, so that is done first.
	for _, e := range f.Vector {
		image(f.block.words[e.Index])
	}
	for _, e := range f.Vector {
		a.sum.AddMul(e.Value, image(f.block.words[e.Index]))
	}
	return a.take()
}

// derivative returns ∂_b(w).
func (a *algebra) derivative(w *word, b free.Letter) linear.Vector {
	if w.prefix == nil || a.pool.Stopped() {
		return nil
	}
	if w.derivatives == nil {
		w.derivatives = make([]linear.Vector, a.letters)
		a.derived = append(a.derived, make([][]*word, max(int(w.length)+1-len(a.derived), 0))...)
		a.derived[w.length] = append(a.derived[w.length], w)
	}
	if w.derivatives[b] == nil {
		w.derivatives[b] = a.derivativeOfProduct(w.prefix, w.last, b)
	}
	return w.derivatives[b]
}

// derivativeOfProduct returns ∂_b(w·x).
func (a *algebra) derivativeOfProduct(w *word, x, b free.Letter) linear.Vector {
	a.pool.Charge(wordWork)
	var multiples []multiple
	if x == b {
		multiples = append(multiples, multiple{a.k.Int(1), a.unit(w).Vector})
	}
	for _, s := range a.rules[int(x)*a.letters+int(b)] {
		if v := a.derivative(w, s.by); len(v) > 0 {
			multiples = append(multiples, multiple{s.factor, a.times(element{a.before(w.block, s.by), v}, s.letter).Vector})
		}
	}
	return a.combine(multiples)
}

// derive returns ∂_b(f).
func (a *algebra) derive(f element, b free.Letter) element {
	return element{a.before(f.block, b), a.extend(f, func(w *word) linear.Vector { return a.derivative(w, b) })}
}

// forget drops the derivatives of the words below a length.
func (a *algebra) forget(length int) {
	for n := range min(length, len(a.derived)) {
		for _, w := range a.derived[n] {
			w.derivatives = nil
		}
		a.derived[n] = nil
	}
}

// fill returns all normal words of a block, which may be nil.
func (a *algebra) fill(b *block) []*word {
	if b == nil {
		return nil
	}
	for x := free.Letter(0); int(x) < a.letters && !b.filled && !a.pool.Stopped(); x++ {
		for _, w := range a.fill(a.before(b, x)) {
			if !a.step(w, x).Matches() {
				a.product(w, x)
			}
		}
	}
	b.filled = true
	return b.words
}

// elementOf returns the normal form of a word.
func (a *algebra) elementOf(w free.Word) element {
	f := a.unit(a.empty)
	for i := range w.Len() {
		f = a.times(f, w.At(i))
	}
	return f
}

// Derive applies the skew derivations by some letters to an element of the free algebra, the first letter first.
// The result means nothing once the pool has stopped.
func (c *Braiding) Derive(pool *par.Pool, r *coef.Ring, f coef.Poly, letters []free.Letter) coef.Poly {
	a := newAlgebra(pool, r.Field(), c, nil)
	var terms []coef.Term
	for _, t := range poly.Raw(f) {
		g := a.elementOf(t.Monomial)
		for rest := letters; len(rest) > 0 && len(g.Vector) > 0; rest = rest[1:] {
			g = a.derive(g, rest[0])
		}
		for _, e := range g.Vector {
			terms = append(terms, coef.Term{Monomial: g.block.words[e.Index].spell(), Coef: a.k.Mul(t.Coef, e.Value)})
		}
	}
	return r.Poly(terms...)
}
