package tuned

import (
	"github.com/lpgb/lpgb/field"
	"github.com/lpgb/lpgb/free"
	"github.com/lpgb/lpgb/internal/par"
	"github.com/lpgb/lpgb/internal/poly"
)

// classes is a union-find of words that are multiples of each other. The root
// of a class is its least word, and member 0 stands for zero.
type classes[E any] struct {
	ring    *free.Ring[E]
	k       field.Field[E]
	index   map[free.Word]int32
	members []member[E]
}

// A member's word is ratio times its parent's. A root is its own parent.
type member[E any] struct {
	word   free.Word
	parent int32
	ratio  E
}

func newClasses[E any](r *free.Ring[E], equations int) *classes[E] {
	return &classes[E]{r, r.Field(), make(map[free.Word]int32, equations), make([]member[E], 1, 1+equations)}
}

// root returns the root of member i, which then is its parent.
func (c *classes[E]) root(i int32) int32 {
	m := &c.members[i]
	if parent := m.parent; c.members[parent].parent != parent {
		m.parent = c.root(parent)
		m.ratio = c.k.Mul(m.ratio, c.members[parent].ratio)
	}
	return m.parent
}

// find writes t as a multiple of a root.
func (c *classes[E]) find(t free.Term[E]) (int32, E) {
	if c.k.IsZero(t.Coef) {
		return 0, t.Coef
	}
	i, ok := c.index[t.Monomial]
	if !ok {
		i = int32(len(c.members))
		c.index[t.Monomial], c.members = i, append(c.members, member[E]{t.Monomial, i, c.k.Int(1)})
	}
	root := c.root(i)
	return root, c.k.Mul(t.Coef, c.members[i].ratio)
}

func (c *classes[E]) join(e equation[E]) {
	i, a := c.find(e[0])
	j, b := c.find(e[1])
	switch {
	case i == j:
		j, a, b = 0, c.k.Sub(a, b), c.k.Int(0)
	case i == 0 || j != 0 && c.ring.Compare(c.members[i].word, c.members[j].word) < 0:
		i, j, a, b = j, i, b, a
	}
	if !c.k.IsZero(a) {
		c.members[i].parent, c.members[i].ratio = j, c.k.Mul(b, c.k.Inv(a))
	}
}

// echelon returns word - ratio·root for every word that is not a root, ascending.
func (c *classes[E]) echelon(pool *par.Pool) []free.Poly[E] {
	var leads []member[E]
	for i := range c.members {
		if c.root(int32(i)) != int32(i) {
			leads = append(leads, c.members[i])
		}
	}
	par.Sort(pool, leads, func(a, b member[E]) int { return c.ring.Compare(a.word, b.word) })
	out, terms := make([]free.Poly[E], len(leads)), make([]free.Term[E], 0, 2*len(leads))
	for i, m := range leads {
		start := len(terms)
		if terms = append(terms, free.Term[E]{Monomial: m.word, Coef: c.k.Int(1)}); m.parent != 0 {
			terms = append(terms, free.Term[E]{Monomial: c.members[m.parent].word, Coef: c.k.Neg(m.ratio)})
		}
		out[i] = poly.Wrap(terms[start:len(terms):len(terms)])
	}
	return out
}
