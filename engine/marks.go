package engine

import (
	"slices"

	"github.com/lpgb/lpgb/engine/internal/coef"
	"github.com/lpgb/lpgb/engine/internal/loop/run"
	"github.com/lpgb/lpgb/field"
	"github.com/lpgb/lpgb/field/poly"
	"github.com/lpgb/lpgb/free"
	"github.com/lpgb/lpgb/internal/list"
)

// marked turns modules, one-sided ideals and path algebras into two-sided ideals of a free algebra. A generator of a module
// is a letter that closes one end of a word, and no overlap ever reaches past it. A one-sided ideal is a submodule of the free
// module on one new letter. Paths need nothing, since two that overlap make a path, unless a relation has an empty one.
func marked(r *coef.Ring, side free.Side) (*coef.Ring, passage[free.Word, free.Word], error) {
	same := func(f coef.Poly) coef.Poly { return f }
	mark := passage[free.Word, free.Word]{to: same, back: same}
	switch {
	case r == nil || r.Ring == nil:
		return nil, mark, errNilRing()
	case side == free.TwoSided && r.Plain() == r:
		return r, mark, nil
	case side == free.TwoSided:
		mark.to, mark.back, mark.lift = disown, disown, min(len(r.Config().Module.Generators), 1)
		return r.Plain(), mark, nil
	case r.Plain() != r:
		return nil, mark, invalid("a ring with a module or a quiver has no one-sided ideals; present the quotient as a module")
	case len(r.InverseRelations()) > 0:
		return nil, mark, invalid("a one-sided ideal cannot have inverses, whose relations are two-sided; present the quotient as a module")
	}
	c := r.Config()
	c.Module = free.Module{Generators: []string{"v"}, Side: side}
	for slices.Contains(c.Vars, c.Module.Generators[0]) || slices.Contains(field.Params(r.Field()), c.Module.Generators[0]) {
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
	mark.lift = 1
	mark.to = func(f coef.Poly) coef.Poly {
		return poly.Map(f, func(w free.Word) free.Word { return before.Concat(w).Concat(after) })
	}
	mark.back = func(f coef.Poly) coef.Poly {
		return poly.Map(f, func(w free.Word) free.Word { return w.Slice(before.Len(), w.Len()-after.Len()) })
	}
	return module.Plain(), mark, nil
}

// disown lets f pass between two rings that have the same words.
func disown(f coef.Poly) coef.Poly { return poly.Wrap(poly.Raw(f)) }

// mixed says what is wrong with a polynomial that is neither in the algebra nor in the module, or returns "".
func mixed(r *coef.Ring, f coef.Poly) string {
	for t := range f.Terms() {
		if r.InModule(t.Monomial) != r.InModule(leadingWord(f)) {
			return "some terms have a generator of the module, and some have none"
		}
	}
	return ""
}

// idempotents holds the relations by which the letter of a vertex acts as the empty path there: e·x = x and x·e = x.
// They are needed only if an empty path occurs in a relation, and never show in a result.
type idempotents struct{ r *coef.Ring }

func (q idempotents) isVertex(x free.Letter) bool { return q.r.Arrow(x).Role == free.Vertex }

func (q idempotents) needed(fs []coef.Poly) bool {
	return q.r.Plain() != q.r && slices.ContainsFunc(fs, func(f coef.Poly) bool {
		return !f.IsZero() && slices.ContainsFunc(poly.Raw(f), func(t coef.Term) bool { return t.Monomial.Len() == 1 && q.isVertex(t.Monomial.At(0)) })
	})
}

// leading returns the letters that are leading words of a basis.
func (idempotents) leading(basis []coef.Poly) map[free.Letter]bool {
	letters := map[free.Letter]bool{}
	for _, f := range basis {
		if w := leadingWord(f); w.Len() == 1 {
			letters[w.At(0)] = true
		}
	}
	return letters
}

// vertex returns the letter of a vertex.
func (q idempotents) vertex(i int) free.Letter { return free.Letter(q.r.Letters() + i) }

// lost reports whether x is no vertex, but meets one that is in the ideal.
func (q idempotents) lost(x free.Letter, leading map[free.Letter]bool) bool {
	a := q.r.Arrow(x)
	return a.Role != free.Vertex && (a.From >= 0 && leading[q.vertex(a.From)] || a.To >= 0 && leading[q.vertex(a.To)])
}

// beside returns what a reduced basis of paths lacks to be one in the plain ring.
func (q idempotents) beside(basis []coef.Poly) (more []coef.Poly) {
	plain, leading := q.r.Plain(), q.leading(basis)
	for x := range free.Letter(plain.Letters()) {
		a := q.r.Arrow(x)
		if q.lost(x, leading) && !leading[x] {
			more, leading[x] = append(more, plain.Word(x)), true
		}
		if !leading[x] && a.From >= 0 {
			more = append(more, plain.Sub(plain.Word(q.vertex(a.From), x), plain.Word(x)))
		}
		if !leading[x] && a.To >= 0 && a.Role != free.Vertex {
			more = append(more, plain.Sub(plain.Word(x, q.vertex(a.To)), plain.Word(x)))
		}
	}
	return list.Map(more, disown)
}

// without undoes beside.
func (q idempotents) without(fs []coef.Poly, leading map[free.Letter]bool) []coef.Poly {
	return slices.DeleteFunc(slices.Clone(fs), func(f coef.Poly) bool {
		w := leadingWord(f)
		return w.Len() == 2 && (q.isVertex(w.At(0)) || q.isVertex(w.At(1))) || w.Len() == 1 && q.lost(w.At(0), leading)
	})
}

// around adds the relations to a completion, which has no state until it has taken them all in.
func (q idempotents) around(inner completer[free.Word]) completer[free.Word] {
	return func(ctl run.Control[free.Word], k coef.Field, relations []coef.Poly, threads int) (run.State[free.Word], error) {
		if !q.needed(ctl.Known) && !q.needed(relations) {
			return inner(ctl, k, relations, threads)
		}
		first, reached := 1+slices.Max(q.r.Plain().Config().Weights), ctl.Reached
		back := func(s run.State[free.Word]) run.State[free.Word] {
			s.Basis, s.Waiting = q.without(s.Basis, q.leading(s.Basis)), q.without(s.Waiting, nil)
			return s
		}
		ctl.Bound, ctl.Reached = max(ctl.Bound, first), func(s run.State[free.Word]) bool { return s.Degree < first || reached(back(s)) }
		s, err := inner(ctl, k, slices.Concat(q.beside(ctl.Known), relations), threads)
		return back(s), err
	}
}
