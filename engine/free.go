package engine

import (
	"github.com/lpgb/lpgb/engine/internal/coef"
	"github.com/lpgb/lpgb/engine/internal/loop"
	"github.com/lpgb/lpgb/engine/internal/loop/round"
	"github.com/lpgb/lpgb/engine/internal/loop/run"
	"github.com/lpgb/lpgb/engine/internal/reference"
	"github.com/lpgb/lpgb/field/poly"
	"github.com/lpgb/lpgb/free"
	"github.com/lpgb/lpgb/internal/automaton"
	"github.com/lpgb/lpgb/internal/list"
	"github.com/lpgb/lpgb/internal/par"
	"github.com/lpgb/lpgb/letterplace"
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
	t.reducer = func(pool *par.Pool, basis []coef.Poly) reducer[free.Word] {
		b := index(pool, basis)
		if b == nil {
			return nil
		}
		reduce := loop.NewReducer(inner, b)
		return func(pool *par.Pool, fs []coef.Poly) ([]coef.Poly, error) {
			return list.Map(reduce(pool, list.Map(fs, mark.to)), mark.back), nil
		}
	}
	t.verify = func(pool *par.Pool, basis []coef.Poly, bound int, fs []coef.Poly) (int, []coef.Poly, error) {
		b := index(pool, basis)
		if b == nil {
			return 0, nil, run.ErrStopped
		}
		return reference.VerifyWords(pool, inner, b.Basis, b.Leads, mark.raise(bound), list.Map(fs, mark.to))
	}
	return t, nil
}

func leadingWord(f coef.Poly) free.Word { return f.Lead().Monomial }

// inLetterplace makes t complete by way of ι′ or ι.
func inLetterplace(t *theory[free.Word], r *coef.Ring, opts Options) error {
	if opts.Side != free.TwoSided || len(t.implied) > 0 || r.Plain() != r {
		return invalid("the letterplace and skew algorithms take two-sided ideals without inverses, quivers or modules")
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
		complete = embedded(iota.Map, iota.Inverse, func(bound int) reference.Algorithm[letterplace.Monomial, uint64] {
			return reference.FreeGBasis(iota.Ring(), bound)
		})
	} else {
		iota, err := skew.Embed(r)
		if err != nil {
			return err
		}
		complete = embedded(iota.Map, iota.Inverse, func(bound int) reference.Algorithm[skew.Monomial, int] {
			return reference.FreeGBasis2(iota.Ring(), bound)
		})
	}
	t.complete = func(ctl run.Control[free.Word], k coef.Field, relations []coef.Poly, threads int) (run.State[free.Word], error) {
		s, err := complete(ctl, k, relations, threads)
		// These algorithms never form a pair beyond the bound, so the leading words are asked.
		if len(s.Basis) == 1 && leadingWord(s.Basis[0]).Len() == 0 {
			s.Waiting = nil
		}
		ctl.Known, ctl.Resolved = s.Basis, ctl.Bound
		s.Complete = err == nil && len(s.Waiting) == 0 && loop.Finished(ctl, r)
		return s, err
	}
	return nil
}

func embedded[N, S any](to func(coef.Poly) poly.Poly[N, coef.Value], inverse func(poly.Poly[N, coef.Value]) (coef.Poly, bool), algorithm func(int) reference.Algorithm[N, S]) completer[free.Word] {
	back := func(f poly.Poly[N, coef.Value]) coef.Poly {
		g, ok := inverse(f)
		if !ok {
			panic("engine: an element has left the image of the embedding")
		}
		return g
	}
	return passage[free.Word, N]{to: to, back: back}.through(byLoop(algorithm, true).complete)
}
