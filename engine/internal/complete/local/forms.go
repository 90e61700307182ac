package local

import (
	"slices"
	"sort"

	"github.com/lpgb/lpgb/engine/internal/coef"
	"github.com/lpgb/lpgb/engine/internal/linear"
	"github.com/lpgb/lpgb/field/poly"
	"github.com/lpgb/lpgb/free"
	"github.com/lpgb/lpgb/internal/automaton"
	"github.com/lpgb/lpgb/internal/par"
)

// A part is the homogeneous component of one degree of a normal form. Its indices are those of the columns of that degree.
type part struct {
	degree int
	linear.Vector
}

// A node is a word, with as much of its normal form as has been asked for.
type node struct {
	word   free.Word
	degree int
	parts  []part // those that are not 0, ascending
	known  int    // the degree up to which it has them all
	// A reducible word that does not lead is a letter times a reducible word, or the other way round.
	factor *node
	letter free.Letter
	side   int
	times  [2][]*node // of a normal word, its products with each letter on each side
}

// The sides on which a letter may stand.
const (
	left = iota
	right
)

// forms tables the normal forms modulo a basis, one part at a time. A part of degree d needs only lower parts, and the parts of degree d of
// smaller words, so no reduction goes on for ever. They are for one thread, and mean nothing once their pool has stopped.
type forms struct {
	pool    *par.Pool
	ring    *coef.Ring
	k       coef.Field
	weights []int
	leads   []*node
	index   *automaton.Automaton
	nodes   map[free.Word]*node
	columns map[int][]*node // by degree, the normal words that have been met
	sum     *linear.Sum
	// The parts of the degree top are provisional. These nodes have been given one.
	top         int
	provisional []*node
}

// newForms takes a reduced basis.
func newForms(pool *par.Pool, r *coef.Ring, k coef.Field, basis []coef.Poly) *forms {
	t := &forms{
		pool: pool, ring: r, k: k, weights: coef.Weights(r), index: index(r, basis),
		nodes: map[free.Word]*node{}, columns: map[int][]*node{}, sum: linear.NewSum(k), top: -1,
	}
	for _, f := range basis {
		n := &node{word: coef.LeadingWord(f), degree: r.WordDegree(coef.LeadingWord(f))}
		t.nodes[n.word], t.leads = n, append(t.leads, n)
	}
	for i, f := range basis {
		for tail := poly.Raw(f)[1:]; len(tail) > 0 && !pool.Stopped(); {
			d := r.WordDegree(tail[0].Monomial)
			for ; len(tail) > 0 && r.WordDegree(tail[0].Monomial) == d; tail = tail[1:] {
				t.sum.AddMul(k.Neg(tail[0].Coef), t.node(tail[0].Monomial).at(d))
			}
			t.leads[i].set(d, t.sum.Take())
		}
	}
	return t
}

// at returns a part that is known.
func (n *node) at(degree int) linear.Vector {
	if i := sort.Search(len(n.parts), func(i int) bool { return n.parts[i].degree >= degree }); i < len(n.parts) && n.parts[i].degree == degree {
		return n.parts[i].Vector
	}
	return nil
}

// set appends a part.
func (n *node) set(degree int, v linear.Vector) {
	if len(v) > 0 {
		n.parts = append(n.parts, part{degree, v})
	}
}

// node returns that of a word. The leading words below its degree must all be known.
func (t *forms) node(w free.Word) *node {
	if n := t.nodes[w]; n != nil {
		return n
	}
	n, last := &node{word: w, degree: t.ring.WordDegree(w)}, w.Len()-1
	n.known, t.nodes[w] = n.degree-1, n
	switch lead, at := t.index.Find(w); {
	case lead < 0 || t.pool.Stopped():
		n.set(n.degree, linear.Vector{{Index: len(t.columns[n.degree]), Value: t.k.Int(1)}})
		t.columns[n.degree] = append(t.columns[n.degree], n)
	case at > 0:
		n.factor, n.letter, n.side = t.node(w.Slice(1, last+1)), w.At(0), left
	default:
		n.factor, n.letter, n.side = t.node(w.Slice(0, last)), w.At(last), right
	}
	return n
}

// product returns the node of a normal word times a letter.
func (t *forms) product(n *node, x free.Letter, side int) *node {
	if n.times[side] == nil {
		n.times[side] = make([]*node, len(t.weights))
	}
	if p := &n.times[side][x]; *p == nil && side == left {
		*p = t.node(free.NewWord(x).Concat(n.word))
	} else if *p == nil {
		*p = t.node(n.word.Concat(free.NewWord(x)))
	}
	return n.times[side][x]
}

// extend finds the parts of a node up to a degree. Those of a leading word are given.
func (t *forms) extend(n *node, degree int) {
	for n.factor != nil && n.known < degree && !t.pool.Stopped() {
		d := n.known + 1
		t.addAll(t.k.Int(1), t.terms(n.factor, n.letter, n.side, d))
		n.set(d, t.sum.Take())
		if n.known = d; d == t.top {
			t.provisional = append(t.provisional, n)
		}
	}
}

// A multiple is a scalar times a part.
type multiple struct {
	c coef.Value
	v linear.Vector
}

// terms returns what adds up to one part of the normal form of n times a letter. It leaves the sum free for the parts that it must find first.
func (t *forms) terms(n *node, x free.Letter, side, degree int) (terms []multiple) {
	below := degree - t.weights[x]
	t.extend(n, below)
	for _, p := range n.parts {
		if p.degree > below {
			break
		}
		columns := t.columns[p.degree]
		for _, e := range p.Vector {
			m := t.product(columns[e.Index], x, side)
			t.extend(m, degree)
			if v := m.at(degree); v != nil {
				terms = append(terms, multiple{e.Value, v})
			}
		}
	}
	return terms
}

// addAll adds sign times some terms to the sum.
func (t *forms) addAll(sign coef.Value, terms []multiple) {
	work, negate := 1, !t.k.IsOne(sign)
	for _, m := range terms {
		if negate {
			m.c = t.k.Neg(m.c)
		}
		t.sum.AddMul(m.c, m.v)
		work += len(m.v) * linear.Work(t.k, m.c)
	}
	t.pool.Charge(work)
}

// relation returns one part of the normal form of f.
func (t *forms) relation(f coef.Poly, degree int) linear.Vector {
	var terms []multiple
	for _, term := range poly.Raw(f) {
		if t.ring.WordDegree(term.Monomial) <= degree {
			n := t.node(term.Monomial)
			t.extend(n, degree)
			terms = append(terms, multiple{term.Coef, n.at(degree)})
		}
	}
	t.addAll(t.k.Int(1), terms)
	return t.sum.Take()
}

// overlap returns one part of the difference of the two ways to reduce a minimal overlap.
func (t *forms) overlap(o automaton.Overlap, degree int) linear.Vector {
	_, v := t.index.Cofactors(o)
	w := t.index.Word(int(o.Left)).Concat(v)
	last := w.Len() - 1
	first, second := t.terms(t.node(w.Slice(0, last)), w.At(last), right, degree), t.terms(t.node(w.Slice(1, last+1)), w.At(0), left, degree)
	t.addAll(t.k.Int(1), first)
	t.addAll(t.k.Int(-1), second)
	return t.sum.Take()
}

// spell appends the terms of a part, descending.
func (t *forms) spell(terms []coef.Term, p part) []coef.Term {
	from := len(terms)
	for _, e := range p.Vector {
		terms = append(terms, coef.Term{Monomial: t.columns[p.degree][e.Index].word, Coef: e.Value})
	}
	slices.SortFunc(terms[from:], func(a, b coef.Term) int { return t.ring.Compare(b.Monomial, a.Monomial) })
	return terms
}
