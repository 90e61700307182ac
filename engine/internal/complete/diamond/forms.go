package diamond

import (
	"github.com/lpgb/lpgb/engine/internal/coef"
	"github.com/lpgb/lpgb/field/poly"
	"github.com/lpgb/lpgb/free"
	"github.com/lpgb/lpgb/internal/par"
)

// A rewriter is one thread at work on normal forms. What it returns means nothing once the pool has stopped.
type rewriter struct {
	speller
	sum
	basis  []coef.Poly
	pool   *par.Pool
	giveUp func()   // stops the pool
	stack  []column // of the products that the recursion is working on
	thread int
	_      [64]byte // keeps the threads out of each other's cache lines
}

// lookUpWork is the work of finding a word, in products of residues.
const lookUpWork = 15

// stopped charges the work so far, and reports whether to give up.
func (r *rewriter) stopped() bool {
	if r.work > 4096 {
		r.pool.Charge(r.work)
		if r.work = 0; r.full() {
			r.giveUp()
		}
	}
	return r.pool.Stopped()
}

// walk multiplies a word by the letters of v for as long as it is normal, and returns how many those were.
func (r *rewriter) walk(w word, v free.Word) (_ word, used int) {
	for ; used < v.Len() && r.isNormal(w) && !r.stopped(); used++ {
		w, r.work = r.times(w, right, v.At(used)), r.work+2
	}
	return w, used
}

// mark makes the node of the leading word of element i. It returns false if there is one already, as there is for each subword of a node.
func (r *rewriter) mark(i int) (_ word, ok bool) {
	lead := coef.LeadingWord(r.basis[i])
	prefix, _ := r.walk(emptyWord, lead.Slice(0, lead.Len()-1))
	last := lead.At(lead.Len() - 1)
	if r.stopped() {
		return 0, true
	} else if r.link(r.nodes.at(prefix), right, last).Load() != 0 {
		return 0, false
	}
	w := r.times(prefix, right, last)
	r.nodes.at(w).rule = int32(1 + i)
	return w, true
}

// form returns the normal form of a reducible word. It needs only those of smaller words, so the recursion ends.
// Two threads may work out the same one, and get the same.
func (r *rewriter) form(w word) *row {
	n := r.nodes.at(w)
	if f := n.form.Load(); f != nil {
		return f
	} else if r.stopped() {
		return zero
	}
	var f *row
	switch n.rule {
	case reducibleSuffix:
		f = r.reduceProduct(r.form(n.without[left]), left, n.end[left], n)
	case reduciblePrefix:
		f = r.reduceProduct(r.form(n.without[right]), right, n.end[right], n)
	default:
		f = r.tail(r.basis[n.rule-1])
	}
	if !r.stopped() {
		n.form.Store(f)
	}
	return f
}

// tail returns what the leading word of an element rewrites to.
func (r *rewriter) tail(g coef.Poly) *row {
	terms := poly.Raw(g)[1:]
	words := make([]word, len(terms))
	for i, t := range terms {
		words[i], _ = r.walk(emptyWord, t.Monomial)
	}
	f := r.rowOf(terms, words, r.stopped)
	f.negate()
	return &f
}

// push returns the product of a normal form with a letter. Its columns lie on the stack.
func (r *rewriter) push(f *row, on side, x free.Letter) row {
	base := len(r.stack)
	for _, c := range f.columns {
		if r.work += lookUpWork; r.stopped() {
			return *zero
		}
		r.stack = append(r.stack, c.with(r.times(c.word(), on, x)))
	}
	product := *f
	product.columns = r.stack[base:]
	return product
}

// reduceProduct returns the normal form of the product of one with a letter. That is the form of the node, unless this is nil.
func (r *rewriter) reduceProduct(f *row, on side, x free.Letter, of *node) *row {
	base := len(r.stack)
	product := r.push(f, on, x)
	r.prepare(product)
	r.stack = r.stack[:base] // nothing is pushed while the product is still in use
	if of != nil && of.form.Load() != nil {
		return of.form.Load() // another thread was quicker
	}
	return r.reduce(product)
}

// prepare works out the normal forms of the words of a row. Each thread starts at another place, lest two that meet go on in step.
func (r *rewriter) prepare(f row) {
	start := len(f.columns) * r.thread / r.pool.Threads()
	for _, part := range [2][]column{f.columns[start:], f.columns[:start]} {
		for _, c := range part {
			if n := r.nodes.at(c.word()); n.rule != normal && n.form.Load() == nil {
				r.form(c.word())
			}
		}
	}
}

// reduce returns the normal form of the sum of some prepared rows.
func (r *rewriter) reduce(parts ...row) *row {
	if r.stopped() {
		return zero
	}
	return r.substitute(parts, r.nodes, r.stopped)
}

// resolves reports whether both ways of rewriting an overlap agree. That is y·m·z with m normal, and it begins with the word lead.
func (r *rewriter) resolves(lead word, added free.Word) bool {
	y, z := r.nodes.at(lead).end[left], added.At(added.Len()-1)
	m, _ := r.walk(r.nodes.at(lead).without[left], added.Slice(0, added.Len()-1))
	if r.stopped() {
		return false
	}
	r.stack = r.stack[:0]
	first := r.push(r.form(r.times(m, left, y)), right, z)
	second := r.push(r.form(r.times(m, right, z)), left, y)
	second.negate()
	r.prepare(first)
	r.prepare(second)
	return len(r.reduce(first, second).columns) == 0
}

// remainder returns the normal form of any polynomial. A word that has no node is reduced a letter at a time.
func (r *rewriter) remainder(f coef.Poly) coef.Poly {
	var parts []row
	var terms []coef.Term
	var words []word
	for _, t := range poly.Raw(f) {
		w, used := r.walk(emptyWord, t.Monomial)
		if used == t.Monomial.Len() {
			terms, words = append(terms, t), append(words, w)
			continue
		}
		start := r.rowOf([]coef.Term{t}, []word{w}, r.stopped)
		r.prepare(start)
		part := r.reduce(start)
		for ; used < t.Monomial.Len(); used++ {
			part = r.reduceProduct(part, right, t.Monomial.At(used), nil)
		}
		parts = append(parts, *part)
	}
	rest := r.rowOf(terms, words, r.stopped)
	r.prepare(rest)
	sum := r.reduce(append(parts, rest)...)
	terms = terms[:0]
	for i := 0; i < len(sum.columns) && !r.stopped(); i++ {
		terms = append(terms, coef.Term{Monomial: r.spell(sum.columns[i].word()), Coef: r.coefficient(sum, i)})
	}
	return poly.Wrap(terms)
}

func (r *rewriter) spell(w word) free.Word {
	var letters []free.Letter
	for ; w != emptyWord; w = r.nodes.at(w).without[left] {
		letters = append(letters, r.nodes.at(w).end[left])
	}
	return free.NewWord(letters...)
}
