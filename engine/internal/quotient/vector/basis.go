package vector

import (
	"slices"

	"github.com/lpgb/lpgb/engine/internal/coef"
	"github.com/lpgb/lpgb/engine/internal/linear"
	"github.com/lpgb/lpgb/field/poly"
	"github.com/lpgb/lpgb/free"
	"github.com/lpgb/lpgb/internal/heap"
	"github.com/lpgb/lpgb/internal/memory"
)

// basis returns the reduced basis of a finished table, ascending in the order of the ring. Without tails it has only the leading words.
func (t *table[C, S]) basis(k coef.Field, tails bool) []coef.Poly {
	if !t.ring.ByDegree() {
		return t.reordered(k, tails)
	}
	var normal []free.Word
	var edges []node
	for n, w := range t.words {
		if !t.dead[n] {
			normal = append(normal, w)
		} else if t.isEdge(node(n)) {
			edges = append(edges, node(n))
		}
	}
	needed := t.needed(normal)
	edges = slices.DeleteFunc(edges, func(n node) bool { return !needed(t.words[n]) })
	basis, one := make([]coef.Poly, len(edges)), k.Int(1)
	t.pool.Ranges(len(edges), 1<<8, func(from, to int) {
		work := 0
		for i := from; i < to && !t.pool.Stopped(); i++ {
			r := t.rules[edges[i]]
			if !tails {
				r.coefs = nil
			}
			terms := append(memory.Make[coef.Term](1 + len(r.coefs))[:0], coef.Term{Monomial: t.words[edges[i]], Coef: one})
			for j, c := range r.coefs {
				terms = append(terms, coef.Term{Monomial: t.words[r.nodes[j+1]], Coef: t.k.Value(c)})
			}
			basis[i], work = poly.Wrap(terms), work+2*len(terms)
		}
		t.pool.Charge(work)
	})
	return basis
}

// needed returns what says whether the basis needs the rule of a word that is a normal one followed by a letter. For a module it always does.
// The ideal of an algebra is two-sided, and so has no need of a rule whose word is not normal without its first letter.
func (a *action) needed(normal []free.Word) func(free.Word) bool {
	if !a.regular {
		return func(free.Word) bool { return true }
	}
	isNormal := make(map[free.Word]bool, len(normal))
	for _, w := range normal {
		isNormal[w] = true
	}
	return func(w free.Word) bool {
		switch {
		case w.Len() > 1:
			return isNormal[w.Slice(1, w.Len())]
		case w.Len() == 0 || a.ring.Arrow(w.At(0)).Vertex:
			return true
		}
		return isNormal[a.generators[a.arrows[w.At(0)].to].word]
	}
}

// vector returns the normal form of a word of the tree, on the nodes.
func (t *table[C, S]) vector(k coef.Field, n node) (v linear.Vector) {
	if !t.dead[n] {
		return linear.Vector{{Index: int(n), Value: k.Int(1)}}
	}
	r := t.rules[n]
	for i, c := range slices.Backward(r.coefs) {
		v = append(v, linear.Entry{Index: int(r.nodes[i+1]), Value: k.Neg(t.k.Value(c))})
	}
	return v
}

// reordered is basis for an order that is not by degree, in which there may be infinitely many words below a given one. It is the
// method of Faugère, Gianni, Lazard and Mora: the least word that is left is normal unless its vector depends on those of the normal words before it.
func (t *table[C, S]) reordered(k coef.Field, tails bool) (basis []coef.Poly) {
	type candidate struct {
		word   free.Word
		vertex int
		vector linear.Vector
	}
	open := heap.New(func(a, b candidate) int { return t.ring.Compare(a.word, b.word) })
	for i, g := range t.generators {
		open.Push(candidate{g.word, g.vertex, t.vector(k, t.roots[i])})
	}
	var normal []free.Word
	dependence, sum := linear.NewDependence(t.pool, k), linear.NewSum(k)
	for open.Len() > 0 {
		c := open.Pop()
		relation := dependence.Add(c.vector)
		if t.pool.Stopped() {
			return nil
		} else if relation != nil {
			terms := []coef.Term{{Monomial: c.word, Coef: k.Int(1)}}
			for i := len(relation) - 2; i >= 0 && tails; i-- {
				terms = append(terms, coef.Term{Monomial: normal[relation[i].Index], Coef: relation[i].Value})
			}
			basis = append(basis, poly.Wrap(terms))
			continue
		}
		normal = append(normal, c.word)
		for x, a := range t.arrows {
			if a.from == c.vertex {
				for _, e := range c.vector {
					sum.AddMul(e.Value, t.vector(k, t.child(node(e.Index), free.Letter(x))))
				}
				sum.Charge(t.pool)
				open.Push(candidate{t.times(c.word, free.Letter(x)), a.to, sum.Take()})
			}
		}
	}
	needed := t.needed(normal)
	return slices.DeleteFunc(basis, func(f coef.Poly) bool { return !needed(coef.LeadingWord(f)) })
}
