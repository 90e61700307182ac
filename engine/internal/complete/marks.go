package complete

import (
	"slices"

	"github.com/lpgb/lpgb/engine/internal/coef"
	"github.com/lpgb/lpgb/field/poly"
	"github.com/lpgb/lpgb/free"
	"github.com/lpgb/lpgb/internal/fields"
	"github.com/lpgb/lpgb/internal/list"
	"github.com/lpgb/lpgb/internal/polys"
	"github.com/lpgb/lpgb/internal/rings"
)

// Marked turns modules, one-sided ideals and path algebras into two-sided ideals of a free algebra. A generator of a module
// is a letter that closes one end of a word, and no overlap ever reaches past it. A one-sided ideal is a submodule of the free
// module on one new letter. Paths need nothing, since two that overlap make a path, unless a relation has an empty one.
func Marked(r *coef.Ring, side free.Side) (*coef.Ring, Embedding[free.Word, free.Word], error) {
	same := func(f coef.Poly) coef.Poly { return f }
	mark := Embedding[free.Word, free.Word]{To: same, Back: same}
	switch {
	case side == free.TwoSided && r.Plain() == r:
		return r, mark, nil
	case side == free.TwoSided:
		mark.To, mark.Back, mark.Shift = Detached, Detached, min(len(r.Config().Module.Generators), 1)
		return r.Plain(), mark, nil
	case r.Plain() != r:
		return nil, mark, Invalid("a ring with a module or a quiver has no one-sided ideals; present the quotient as a module")
	case len(rings.InverseRelations(r)) > 0:
		return nil, mark, Invalid("a one-sided ideal cannot have inverses, whose relations are two-sided; present the quotient as a module")
	}
	c := r.Config()
	c.Module = free.Module{Generators: []string{"v"}, Side: side}
	for slices.Contains(c.Vars, c.Module.Generators[0]) || slices.Contains(fields.Params(r.Field()), c.Module.Generators[0]) {
		c.Module.Generators[0] += "_"
	}
	module, err := free.New(r.Field(), c)
	if err != nil {
		return nil, mark, err
	}
	before, after := free.Word{}, free.NewWord(free.Letter(r.Letters()))
	if side == free.Right {
		before, after = after, before
	}
	mark.Shift = 1
	mark.To = func(f coef.Poly) coef.Poly {
		return polys.Map(f, func(w free.Word) free.Word { return before.Concat(w).Concat(after) })
	}
	mark.Back = func(f coef.Poly) coef.Poly {
		return polys.Map(f, func(w free.Word) free.Word { return w.Slice(before.Len(), w.Len()-after.Len()) })
	}
	return module.Plain(), mark, nil
}

// Follows returns the test whether one letter may follow another in a word of the ring that Marked gives. In a one-sided ideal nothing follows a whole word.
func Follows(r *coef.Ring, side free.Side) func(x, y free.Letter) bool {
	return func(x, y free.Letter) bool {
		a, b := r.Arrow(x), r.Arrow(y)
		return side == free.TwoSided && a.To == b.From && a.To >= 0 && !a.Vertex && !b.Vertex
	}
}

// Idempotents holds the relations by which the letter of a vertex acts as the empty path there: e·x = x and x·e = x.
// They are needed only if an empty path occurs in a relation, and never show in a result.
type Idempotents struct{ Ring *coef.Ring }

// IsVertex reports whether a letter is that of a vertex.
func (q Idempotents) IsVertex(x free.Letter) bool { return q.Ring.Arrow(x).Vertex }

func (q Idempotents) needed(fs []coef.Poly) bool {
	isEmptyPath := func(t coef.Term) bool { return t.Monomial.Len() == 1 && q.IsVertex(t.Monomial.At(0)) }
	return q.Ring.Plain() != q.Ring && slices.ContainsFunc(fs, func(f coef.Poly) bool { return slices.ContainsFunc(poly.Raw(f), isEmptyPath) })
}

// Leading returns the letters that are leading words of the monic elements of a basis.
func (q Idempotents) Leading(basis []coef.Poly) map[free.Letter]bool {
	letters := map[free.Letter]bool{}
	for _, f := range basis {
		if w := coef.LeadingWord(f); w.Len() == 1 && q.Ring.Field().IsOne(f.Lead().Coef) {
			letters[w.At(0)] = true
		}
	}
	return letters
}

// Vertex returns the letter of a vertex.
func (q Idempotents) Vertex(i int) free.Letter { return free.Letter(q.Ring.Letters() + i) }

// Lost reports whether x is no vertex, but meets one that is in the ideal.
func (q Idempotents) Lost(x free.Letter, leading map[free.Letter]bool) bool {
	a := q.Ring.Arrow(x)
	return !a.Vertex && (a.From >= 0 && leading[q.Vertex(a.From)] || a.To >= 0 && leading[q.Vertex(a.To)])
}

// annihilated returns the multiples c·x of the letters at each vertex e for which a basis over Z has the element c·e, with c above 1.
// Of two for one letter it keeps the smaller.
func (q Idempotents) annihilated(basis []coef.Poly) map[free.Letter]coef.Poly {
	orders, multiples := map[int]coef.Value{}, map[free.Letter]coef.Poly{}
	for _, f := range basis {
		if t := f.Lead(); t.Monomial.Len() == 1 && q.IsVertex(t.Monomial.At(0)) && !q.Ring.Field().IsOne(t.Coef) {
			orders[q.Ring.Arrow(t.Monomial.At(0)).From] = t.Coef
		}
	}
	for x := free.Letter(0); len(orders) > 0 && int(x) < q.Ring.Plain().Letters(); x++ {
		a := q.Ring.Arrow(x)
		for _, end := range []int{a.From, a.To} {
			order, finite := orders[end]
			if old, known := multiples[x]; finite && !a.Vertex && (!known || order.Integer().Cmp(old.Lead().Coef.Integer()) < 0) {
				multiples[x] = poly.Wrap([]coef.Term{{Monomial: free.NewWord(x), Coef: order}})
			}
		}
	}
	return multiples
}

// beside returns what a reduced basis of paths lacks to be one in the plain ring.
func (q Idempotents) beside(basis []coef.Poly) (more []coef.Poly) {
	plain, leading, multiples := q.Ring.Plain(), q.Leading(basis), q.annihilated(basis)
	for _, f := range basis {
		if w := coef.LeadingWord(f); w.Len() == 1 {
			delete(multiples, w.At(0))
		}
	}
	for x := range free.Letter(plain.Letters()) {
		a := q.Ring.Arrow(x)
		if q.Lost(x, leading) && !leading[x] {
			more, leading[x] = append(more, plain.Word(x)), true
		}
		if f, annihilated := multiples[x]; annihilated && !leading[x] {
			more = append(more, f)
		}
		if !leading[x] && a.From >= 0 {
			more = append(more, plain.Sub(plain.Word(q.Vertex(a.From), x), plain.Word(x)))
		}
		if !leading[x] && a.To >= 0 && !a.Vertex {
			more = append(more, plain.Sub(plain.Word(x, q.Vertex(a.To)), plain.Word(x)))
		}
	}
	return list.Map(more, Detached)
}

// without undoes beside.
func (q Idempotents) without(fs, basis []coef.Poly) []coef.Poly {
	leading, multiples := q.Leading(basis), q.annihilated(basis)
	return slices.DeleteFunc(slices.Clone(fs), func(f coef.Poly) bool {
		w := coef.LeadingWord(f)
		if w.Len() != 1 {
			return w.Len() == 2 && (q.IsVertex(w.At(0)) || q.IsVertex(w.At(1)))
		}
		multiple, annihilated := multiples[w.At(0)]
		return q.Lost(w.At(0), leading) || annihilated && q.Ring.Plain().Equal(Detached(f), multiple)
	})
}

// around adds the relations to a completion, which has no state until it has taken them all in.
func (q Idempotents) around(inner Completer[free.Word]) Completer[free.Word] {
	return func(ctl wordControl, k coef.Field, relations []coef.Poly, threads int) (wordState, error) {
		if !q.needed(ctl.Known) && !q.needed(relations) {
			return inner(ctl, k, relations, threads)
		}
		first, reached := 1+slices.Max(q.Ring.Plain().Config().Weights), ctl.Reached
		back := func(s wordState) wordState {
			s.Basis, s.Waiting = q.without(s.Basis, s.Basis), q.without(s.Waiting, nil)
			return s
		}
		ctl.Bound, ctl.Reached = max(ctl.Bound, first), func(s wordState) bool { return s.Degree < first || reached(back(s)) }
		s, err := inner(ctl, k, slices.Concat(q.beside(ctl.Known), relations), threads)
		return back(s), err
	}
}
