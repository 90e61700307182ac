package engine

import (
	"context"

	"github.com/lpgb/lpgb/engine/internal/buchberger"
	"github.com/lpgb/lpgb/engine/internal/modular"
	"github.com/lpgb/lpgb/engine/internal/plain"
	"github.com/lpgb/lpgb/engine/internal/round"
	"github.com/lpgb/lpgb/engine/internal/run"
	"github.com/lpgb/lpgb/engine/internal/tuned"
	"github.com/lpgb/lpgb/field"
	"github.com/lpgb/lpgb/field/poly"
	"github.com/lpgb/lpgb/free"
	"github.com/lpgb/lpgb/internal/automaton"
	"github.com/lpgb/lpgb/internal/list"
	"github.com/lpgb/lpgb/internal/par"
	"github.com/lpgb/lpgb/letterplace"
	"github.com/lpgb/lpgb/skew"
)

// FreeGBasis returns the reduced Gröbner basis of the ideal that the relations generate in a
// free algebra. Without a bound it runs until the basis is complete, which may be never.
//
// If the ring has a module, the basis has the elements of the algebra's ideal and those of the submodule.
// The former then go one degree past the bound.
//
// The default algorithm takes any relations, order and side. Letterplace, which is La Scala and
// Levandovskyy's algorithm 7.1, and Skew take homogeneous two-sided ideals ordered by length.
func FreeGBasis[E any](ctx context.Context, r *free.Ring[E], relations []free.Poly[E], opts Options) (*Result[free.Word, E], error) {
	t, err := freeTheory(r, opts.Side)
	if err == nil && opts.Algorithm != Auto {
		err = inLetterplace(t, r, opts)
	}
	if err != nil {
		return nil, err
	}
	return t.run(ctx, relations, opts)
}

// FreeGBasis2 is FreeGBasis by their algorithm 6.1, which works in the skew ring S.
func FreeGBasis2[E any](ctx context.Context, r *free.Ring[E], relations []free.Poly[E], opts Options) (*Result[free.Word, E], error) {
	opts.Algorithm = Skew
	return FreeGBasis(ctx, r, relations, opts)
}

func freeTheory[E any](r *free.Ring[E], side free.Side) (*theory[free.Word, E], error) {
	inner, mark, err := marked(r, side)
	if err != nil {
		return nil, err
	}
	t := &theory[free.Word, E]{ring: r.Ring, free: r, side: side, degree: r.WordDegree, grades: true, implied: r.InverseRelations()}
	t.complete = func(ctl run.Control[free.Word, E], k field.Field[E], relations []free.Poly[E], opts Options) (run.State[free.Word, E], error) {
		watched, err := free.New(k, inner.Config())
		if err != nil {
			return run.State[free.Word, E]{Degree: -1, Waiting: relations}, err
		}
		return modular.Complete(ctl, watched, relations, tuned.Options[E]{Exact: opts.Prove, Seed: opts.Seed}, opts.machine().threads)
	}
	vertices := idempotents[E]{r}
	if inner != r {
		t.complete, t.parts = mark.through(vertices.around(t.complete)), r.Parts
		t.refuse = func(f free.Poly[E], _ bool) string { return mixed(r, f) }
	}
	// index returns nil once the pool has stopped.
	index := func(pool *par.Pool, basis []free.Poly[E]) *round.Batch[E] {
		b := &round.Batch[E]{Basis: list.Map(basis, mark.to)}
		if vertices.needed(basis) {
			b.Basis = append(b.Basis, vertices.beside(basis)...)
		}
		b.Leads = automaton.Build(pool, inner.Letters(), list.Map(b.Basis, leadingWord[E]), 0)
		if b.Leads == nil {
			return nil
		}
		return b
	}
	t.reduced = func(pool *par.Pool, basis []free.Poly[E]) error {
		b := index(pool, basis)
		if b == nil {
			return run.ErrStopped
		}
		return plain.CheckReduced(inner, b.Basis, b.Leads)
	}
	t.reducer = func(pool *par.Pool, basis []free.Poly[E]) reducer[free.Word, E] {
		b := index(pool, basis)
		if b == nil {
			return nil
		}
		reduce := tuned.NewReducer(inner, b)
		return func(pool *par.Pool, fs []free.Poly[E]) ([]free.Poly[E], error) {
			return list.Map(reduce(pool, list.Map(fs, mark.to)), mark.back), nil
		}
	}
	t.verify = func(pool *par.Pool, basis []free.Poly[E], bound int, fs []free.Poly[E]) (int, []free.Poly[E], error) {
		b := index(pool, basis)
		if b == nil {
			return 0, nil, run.ErrStopped
		}
		return plain.Verify(pool, inner, b.Basis, b.Leads, mark.raise(bound), list.Map(fs, mark.to))
	}
	return t, nil
}

func leadingWord[E any](f free.Poly[E]) free.Word { return f.Lead().Monomial }

// inLetterplace makes t complete by way of ι′ or ι.
func inLetterplace[E any](t *theory[free.Word, E], r *free.Ring[E], opts Options) error {
	if opts.Side != free.TwoSided || len(t.implied) > 0 || r.Plain() != r {
		return invalid("the letterplace and skew algorithms take two-sided ideals without inverses, quivers or modules")
	}
	t.refuse = func(f free.Poly[E], relation bool) string {
		if relation && !r.Homogeneous(f) {
			return "the letterplace and skew algorithms need homogeneous relations; homogenize them, or use the default algorithm"
		}
		return ""
	}
	var complete completer[free.Word, E]
	if opts.Algorithm == Letterplace {
		iota, err := letterplace.Embed(r)
		if err != nil {
			return err
		}
		complete = embedded(iota.Map, iota.Inverse, func(bound int) buchberger.Algorithm[letterplace.Monomial, E, uint64] {
			return buchberger.FreeGBasis(iota.Ring(), bound)
		})
	} else {
		iota, err := skew.Embed(r)
		if err != nil {
			return err
		}
		complete = embedded(iota.Map, iota.Inverse, func(bound int) buchberger.Algorithm[skew.Monomial, E, int] {
			return buchberger.FreeGBasis2(iota.Ring(), bound)
		})
	}
	t.complete = func(ctl run.Control[free.Word, E], k field.Field[E], relations []free.Poly[E], opts Options) (run.State[free.Word, E], error) {
		s, err := complete(ctl, k, relations, opts)
		// These algorithms never form a pair beyond the bound, so the leading words are asked.
		if len(s.Basis) == 1 && leadingWord(s.Basis[0]).Len() == 0 {
			s.Waiting = nil
		}
		ctl.Known, ctl.Resolved = s.Basis, ctl.Bound
		s.Complete = err == nil && len(s.Waiting) == 0 && tuned.Finished(ctl, r)
		return s, err
	}
	return nil
}

func embedded[N, E, S any](to func(free.Poly[E]) poly.Poly[N, E], inverse func(poly.Poly[N, E]) (free.Poly[E], bool), algorithm func(int) buchberger.Algorithm[N, E, S]) completer[free.Word, E] {
	back := func(f poly.Poly[N, E]) free.Poly[E] {
		g, ok := inverse(f)
		if !ok {
			panic("engine: an element has left the image of the embedding")
		}
		return g
	}
	return passage[free.Word, N, E]{to: to, back: back}.through(byLoop(algorithm, true).complete)
}
