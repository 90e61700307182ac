package engine

import (
	"github.com/lpgb/lpgb/engine/internal/coef"
	"github.com/lpgb/lpgb/engine/internal/loop"
	"github.com/lpgb/lpgb/engine/internal/loop/round"
	"github.com/lpgb/lpgb/engine/internal/loop/run"
	"github.com/lpgb/lpgb/engine/internal/orbit"
	"github.com/lpgb/lpgb/engine/internal/reference"
	"github.com/lpgb/lpgb/field/poly"
	"github.com/lpgb/lpgb/free"
	"github.com/lpgb/lpgb/internal/automaton"
	"github.com/lpgb/lpgb/internal/list"
	"github.com/lpgb/lpgb/internal/par"
	"github.com/lpgb/lpgb/letterplace"
	"github.com/lpgb/lpgb/letterplace/mono"
	"github.com/lpgb/lpgb/skew"
)

// freeGBasis returns the theory of FreeGBasis.
func freeGBasis(r *coef.Ring, opts Options) (*theory[free.Word], error) {
	t, err := freeTheory(r, opts.Side)
	if err == nil && opts.Algorithm != Auto {
		err = inLetterplace(t, r, opts)
	}
	return t, err
}

func freeTheory(r *coef.Ring, side free.Side) (*theory[free.Word], error) {
	if r != nil && r.Ring != nil && r.Local() {
		return inCompletion(r, side)
	}
	inner, mark, err := marked(r, side)
	if err != nil {
		return nil, err
	}
	t := newTheory(r.Ring, r.WordDegree)
	t.free, t.side, t.grades, t.implied = r, side, true, r.InverseRelations()
	t.complete = func(ctl run.Control[free.Word], k coef.Field, relations []coef.Poly, threads int) (run.State[free.Word], error) {
		watched, err := free.New(k, inner.Config())
		if err != nil {
			return run.State[free.Word]{Degree: -1, Waiting: relations}, err
		}
		return loop.Complete(ctl, watched, relations, loop.Options{Threads: threads})
	}
	vertices := idempotents{r}
	if inner != r {
		t.complete, t.parts = mark.through(vertices.around(t.complete)), r.Parts
		t.refuse = func(f coef.Poly, _ bool) string { return mixed(r, f) }
	}
	if side == free.TwoSided {
		t.complete = besideStructures(r, t.complete)
	}
	// index returns nil once the pool has stopped.
	index := func(pool *par.Pool, basis []coef.Poly) *round.Batch {
		b := &round.Batch{Basis: list.Map(basis, mark.to)}
		if vertices.needed(basis) {
			b.Basis = append(b.Basis, vertices.beside(basis)...)
		}
		b.Leads = automaton.Build(pool, inner.Letters(), list.Map(b.Basis, leadingWord), 0)
		if b.Leads == nil {
			return nil
		}
		return b
	}
	t.reduced = func(pool *par.Pool, basis []coef.Poly) error {
		b := index(pool, basis)
		if b == nil {
			return run.ErrStopped
		}
		return reference.CheckReduced(inner, b.Basis, b.Leads)
	}
	t.reducer = func(pool *par.Pool, s run.State[free.Word]) reducer[free.Word] {
		b := index(pool, s.Basis)
		if b == nil {
			return nil
		}
		reduce := loop.NewReducer(inner, b)
		return func(pool *par.Pool, fs []coef.Poly) ([]coef.Poly, error) {
			return list.Map(reduce(pool, list.Map(fs, mark.to)), mark.back), nil
		}
	}
	t.verify = func(pool *par.Pool, s run.State[free.Word], fs []coef.Poly) (int, []coef.Poly, error) {
		basis := list.Map(s.Basis, mark.to)
		if vertices.needed(s.Basis) {
			basis = append(basis, vertices.beside(s.Basis)...)
		}
		overlaps, remainders, err := reference.VerifyWords(pool, inner, basis, mark.raise(s.Degree), list.Map(fs, mark.to))
		return overlaps, list.Map(remainders, mark.back), err
	}
	return t, nil
}

func leadingWord(f coef.Poly) free.Word { return f.Lead().Monomial }

// inLetterplace makes t complete by way of ι′ or ι.
func inLetterplace(t *theory[free.Word], r *coef.Ring, opts Options) error {
	if opts.Side != free.TwoSided || len(t.implied) > 0 || r.Plain() != r || r.Local() {
		return invalid("the letterplace and skew algorithms take two-sided ideals without inverses, quivers, modules or completion")
	}
	t.refuse = func(f coef.Poly, relation bool) string {
		if relation && !r.Homogeneous(f) {
			return "the letterplace and skew algorithms need homogeneous relations; homogenize them, or use the default algorithm"
		}
		return ""
	}
	var complete completer[free.Word]
	if opts.Algorithm == Letterplace {
		iota, err := letterplace.Embed(r)
		if err != nil {
			return err
		}
		complete = embedded(orbit.ShiftsInV(iota.Ring().Layout()), iota.Map, iota.Inverse, itself, itself)
	} else {
		iota, err := skew.Embed(r)
		if err != nil {
			return err
		}
		complete = embedded(orbit.SkewInR(iota.Ring().Base().Layout()), iota.Map, iota.Inverse, withS, withoutS)
	}
	t.complete = func(ctl run.Control[free.Word], k coef.Field, relations []coef.Poly, threads int) (run.State[free.Word], error) {
		s, err := complete(ctl, k, relations, threads)
		// The status must not depend on the algorithm, so the leading words are asked.
		ctl.Known, ctl.Resolved = s.Basis, ctl.Bound
		s.Complete = err == nil && len(s.Waiting) == 0 && loop.Finished(ctl, r)
		return s, err
	}
	return nil
}

// embedded completes the images of the words under an embedding.
func embedded[M any](a orbit.Action, embed func(coef.Poly) poly.Poly[M, coef.Value], inverse func(poly.Poly[M, coef.Value]) (coef.Poly, bool),
	to func(M) mono.Monomial, back func(mono.Monomial) M) completer[free.Word] {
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
