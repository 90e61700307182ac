package complete

import (
	"github.com/lpgb/lpgb/engine/internal/coef"
	"github.com/lpgb/lpgb/engine/internal/complete/diamond"
	"github.com/lpgb/lpgb/engine/internal/complete/loop"
	"github.com/lpgb/lpgb/engine/internal/complete/orbit"
	"github.com/lpgb/lpgb/engine/internal/complete/proof"
	"github.com/lpgb/lpgb/engine/internal/complete/reference"
	"github.com/lpgb/lpgb/engine/internal/complete/round"
	"github.com/lpgb/lpgb/engine/internal/complete/run"
	"github.com/lpgb/lpgb/engine/internal/images"
	"github.com/lpgb/lpgb/engine/internal/quotient/structure"
	"github.com/lpgb/lpgb/field/poly"
	"github.com/lpgb/lpgb/free"
	"github.com/lpgb/lpgb/internal/automaton"
	"github.com/lpgb/lpgb/internal/fields"
	"github.com/lpgb/lpgb/internal/list"
	"github.com/lpgb/lpgb/internal/mono"
	"github.com/lpgb/lpgb/internal/par"
	"github.com/lpgb/lpgb/internal/rings"
	"github.com/lpgb/lpgb/letterplace"
	"github.com/lpgb/lpgb/skew"
)

type (
	wordControl = run.Control[free.Word]
	wordState   = run.State[free.Word]
)

// Words returns the theory of ideals in a free algebra or a path algebra, and of modules over these.
func Words(r *coef.Ring, side free.Side) (*Theory[free.Word], error) {
	_, overZ := fields.Integers(r.Field())
	if r.Local() && side != free.TwoSided {
		return nil, Invalid("a completed algebra has only two-sided ideals")
	} else if r.Local() && overZ {
		return nil, Invalid("a completed algebra is not offered over Z")
	}
	if err := rings.CheckInverses(r); err != nil {
		return nil, Invalid("%v", err)
	}
	global := rings.Global(r)
	plain, marks, err := Marked(global, side)
	if err != nil {
		return nil, err
	}
	w := words{ring: global, plain: plain, marks: marks, side: side, nonUnital: r.Config().NonUnital}
	t := &Theory[free.Word]{Algorithms: w, Ring: r.Ring, Free: r, Side: side, DegreeOf: r.WordDegree, Grades: true, Implied: rings.Implied(r)}
	if r.Plain() != r {
		t.Parts, t.inModule = r.Parts, func(w free.Word) bool { return rings.InModule(r, w) }
	}
	if r.Local() {
		t.Algorithms, t.Local = series{r, w}, true
	} else if overZ {
		t.Algorithms, t.LeastMultiples = integral{w}, integral{w}.leastMultiples
	} else {
		t.Contained = w.contained
	}
	if !r.Local() && r.Plain() == r && side == free.TwoSided && images.Descends(r.Field()) {
		t.Remainder = w.remainder
	}
	return t, nil
}

// words has the algorithms of a global order. They work on two-sided ideals of the plain ring, into which the marks map.
type words struct {
	ring, plain *coef.Ring
	marks       Embedding[free.Word, free.Word]
	side        free.Side
	nonUnital   bool
}

func (w words) Completer(v Variant, relations []coef.Poly) (Completer[free.Word], error) {
	if v != Auto {
		return w.byPapers(v, relations)
	}
	return w.marked(w.completePlain), nil
}

// marked leads a completion in the plain ring through the marks.
func (w words) marked(plain Completer[free.Word]) Completer[free.Word] {
	if w.plain == w.ring {
		return plain
	}
	return w.marks.through(Idempotents{w.ring}.around(plain))
}

func (w words) completePlain(ctl wordControl, k coef.Field, relations []coef.Poly, threads int) (wordState, error) {
	overK, err := free.New(k, w.plain.Config())
	if err != nil {
		return wordState{Degree: -1, Waiting: relations}, err
	}
	return proof.Complete(ctl, overK, relations, loop.Options{Threads: threads})
}

// inPlain returns a basis of the plain ring.
func (w words) inPlain(basis []coef.Poly) []coef.Poly {
	marked, vertices := list.Map(basis, w.marks.To), Idempotents{w.ring}
	if vertices.needed(basis) {
		return append(marked, vertices.beside(basis)...)
	}
	return marked
}

// index returns a basis of the plain ring with the automaton of its leading words, or nil once the pool has stopped.
func (w words) index(pool *par.Pool, basis []coef.Poly) *round.Batch {
	if leads := automaton.Build(pool, w.plain.Letters(), list.Map(basis, coef.LeadingWord), 0); leads != nil {
		return &round.Batch{Basis: basis, Leads: leads}
	}
	return nil
}

func (w words) CheckReduced(pool *par.Pool, basis []coef.Poly) error {
	b := w.index(pool, w.inPlain(basis))
	if b == nil {
		return run.ErrStopped
	}
	return reference.CheckReduced(w.plain, b.Basis, b.Leads)
}

func (w words) Reducer(pool *par.Pool, s wordState) Reducer[free.Word] {
	if s.Structure != nil {
		return s.Structure.NormalForms
	}
	b := w.index(pool, w.inPlain(s.Basis))
	if b == nil {
		return nil
	}
	reduce := loop.NewReducer(w.plain, b)
	return func(pool *par.Pool, fs []coef.Poly) ([]coef.Poly, error) {
		return list.Map(reduce(pool, list.Map(fs, w.marks.To)), w.marks.Back), nil
	}
}

func (w words) remainder(pool *par.Pool, chance *coef.Chance, basis []coef.Poly, f coef.Poly) (coef.Poly, bool, error) {
	b := w.index(pool, basis)
	if b == nil {
		return f, false, run.ErrStopped
	}
	return loop.Remainder(pool, chance, w.plain, b, f)
}

func (w words) Verify(pool *par.Pool, s wordState, fs []coef.Poly) (int, []coef.Poly, error) {
	if s.Structure != nil {
		return structure.Verify(pool, w.ring, s.Structure, s.Waiting, fs)
	}
	overlaps, remainders, err := diamond.Verify(pool, w.plain, w.inPlain(s.Basis), w.marks.Raise(s.Degree), list.Map(fs, w.marks.To))
	return overlaps, list.Map(remainders, w.marks.Back), err
}

func (w words) contained(pool *par.Pool, basis []coef.Poly, degree int, relations []coef.Poly) bool {
	return proof.Contained(pool, w.plain, w.inPlain(basis), w.marks.Raise(degree), list.Map(relations, w.marks.To))
}

func (w words) Refuses(f coef.Poly, relation bool) string {
	// Over Z a relation that is one number says what the coefficients are.
	if _, overZ := fields.Integers(w.ring.Field()); w.nonUnital && hasConstant(f) && (!overZ || !relation || f.Len() > 1) {
		return "a semigroup, or an algebra without 1, has no empty word; write each relation as an equation such as a^3 = a, or use monoid:"
	}
	for i := 1; i < f.Len() && w.ring.Plain() != w.ring; i++ {
		if rings.InModule(w.ring, poly.Raw(f)[i].Monomial) != rings.InModule(w.ring, coef.LeadingWord(f)) {
			return "some terms have a generator of the module, and some have none"
		}
	}
	return ""
}

func hasConstant(f coef.Poly) bool { return !f.IsZero() && poly.Raw(f)[f.Len()-1].Monomial.Len() == 0 }

const notForPapers = "the letterplace and skew algorithms take two-sided ideals without inverses, quivers, modules or completion"

// byPapers completes by way of ι′ or ι.
func (w words) byPapers(v Variant, relations []coef.Poly) (Completer[free.Word], error) {
	r := w.ring
	if w.plain != r || len(rings.InverseRelations(r)) > 0 {
		return nil, Invalid(notForPapers)
	}
	const cause = "the letterplace and skew algorithms need homogeneous relations; homogenize them, or use the default algorithm"
	if err := refuseInhomogeneous(r.WordDegree, relations, cause); err != nil {
		return nil, err
	}
	var inner Completer[free.Word]
	if v == InLetterplace {
		iota, err := letterplace.Embed(r)
		if err != nil {
			return nil, err
		}
		inner = embedded(orbit.ShiftsInV(rings.Layout(iota.Ring)), iota.Map, iota.Inverse, itself, itself)
	} else {
		iota, err := skew.Embed(r)
		if err != nil {
			return nil, err
		}
		inner = embedded(orbit.SkewInR(rings.Layout(iota.Ring.Base())), iota.Map, iota.Inverse, withS, withoutS)
	}
	return func(ctl wordControl, k coef.Field, relations []coef.Poly, threads int) (wordState, error) {
		s, err := inner(ctl, k, relations, threads)
		// The status must not depend on the algorithm, so the leading words are asked.
		ctl.Known, ctl.Resolved = s.Basis, ctl.Bound
		s.Complete = err == nil && len(s.Waiting) == 0 && loop.Finished(ctl, r)
		return s, err
	}, nil
}

// embedded completes the images of the words under an embedding.
func embedded[M any](a orbit.Action, embed func(coef.Poly) Poly[M], inverse func(Poly[M]) (coef.Poly, bool),
	to func(M) mono.Monomial, back func(mono.Monomial) M) Completer[free.Word] {
	one := coef.Rationals{}.Int(1) // the maps do not look at it
	return byOrbits(a, func(w free.Word) mono.Monomial {
		return to(embed(poly.Wrap([]coef.Term{{Monomial: w, Coef: one}})).Lead().Monomial)
	}, func(m mono.Monomial) free.Word {
		f, ok := inverse(poly.Wrap([]poly.Term[M, coef.Value]{{Monomial: back(m), Coef: one}}))
		if !ok {
			panic("engine: an element has left the image of the embedding")
		}
		return f.Lead().Monomial
	}, nil)
}
