package engine

import (
	"cmp"
	"context"
	"errors"
	"slices"

	"github.com/lpgb/lpgb/engine/internal/coef"
	"github.com/lpgb/lpgb/engine/internal/complete"
	"github.com/lpgb/lpgb/engine/internal/invariants/anick"
	"github.com/lpgb/lpgb/engine/internal/quotient/monoid"
	"github.com/lpgb/lpgb/engine/internal/solve"
	"github.com/lpgb/lpgb/free"
	"github.com/lpgb/lpgb/internal/expr"
	"github.com/lpgb/lpgb/internal/list"
	"github.com/lpgb/lpgb/internal/par"
	"github.com/lpgb/lpgb/internal/polys"
	"github.com/lpgb/lpgb/internal/rings"
)

// A HomologyTable is the answer of [Homology].
type HomologyTable[E any] struct {
	// Ranks has the dimension in each degree from 0, or over Z the rank. Torsion is nil over a field, and else as long.
	Ranks   []int
	Torsion []Torsion
	// At has the scalar by which each letter acts on k.
	At []E
	Grounds[free.Word, E]
}

// Homology returns Tor_i(k, k) for i up to a length, or Tor_i(k, M) for a module or the quotient by a one-sided ideal.
// A quiver has one copy of k at each vertex.
//
// The letters act on k as at says, which names some of them. An inverse follows its partner, and the others act as 0. If at is empty,
// all act as 0 if the relations allow that, and else as 1. A relation that does not vanish there gives a *poly.RelationError.
//
// It needs a finite basis, which it looks for in other orders too. Over Z that must be monic. With a *LimitError it has the degrees that are done.
func Homology[E any](ctx context.Context, r *Result[free.Word, E], length int, at map[string]E, opts Options) (*HomologyTable[E], error) {
	codec, values := coef.CodecOf[E](), map[string]coef.Value{}
	for name, value := range at {
		values[name] = codec.In(value)
	}
	var h HomologyTable[coef.Value]
	grounds, err := ask(ctx, r, opts, func(q *wordQuestion) error { return homology(q, length, values, &h) })
	return unlessFailed(&HomologyTable[E]{h.Ranks, h.Torsion, list.Map(h.At, codec.Out), grounds}, err)
}

func homology(q *wordQuestion, length int, at map[string]coef.Value, h *HomologyTable[coef.Value]) error {
	if err := cmp.Or(checkLength(length), needsOne(q, "homology")); err != nil {
		return err
	} else if slices.ContainsFunc(q.known.Implied, func(f coef.Poly) bool { return coef.LeadingWord(f).Len() == 0 }) {
		return invalid("homology is not offered over Z/n; give --field Z, or a prime")
	}
	given, err := augment(q.known, at)
	if err != nil {
		return err
	}
	h.At = given.values
	found, err := solveForChains(q)
	if err != nil {
		return err
	}
	inner := &wordQuestion{ctx: q.ctx, settings: q.settings, known: found}
	defer func() { q.restsOn(inner.conditions) }()
	return inQuotient(inner, func(s *linearAlgebra) error {
		a, err := s.augmented(given)
		if err != nil {
			return err
		} else if reach := a.Reach(s.pool, length); reach < length {
			return invalid("in degree %d, the chains are past the limit of %d", max(reach+1, 0), anick.MostChains)
		}
		// The complex of a monoid has small integers, so a prime would gain little.
		if a.Integral || monoid.Presents(s.Free, s.All()) && s.K == (coef.Rationals{}) {
			tor := a.Tor(s.pool, length)
			if h.Ranks = tor.Ranks; a.Integral {
				h.Torsion = list.Map(tor.Torsion, torsionOf)
			}
			return s.pool.Err()
		}
		h.Ranks = s.exactOrInImages(func(pool *par.Pool) []int { return a.Tor(pool, length).Ranks },
			func(pool *par.Pool, k coef.Field, residue func(coef.Value) coef.Value) ([]int, int) {
				tor := a.In(k, residue).Tor(pool, length)
				return tor.Ranks, 1 + tor.Pivots
			})
		return s.pool.Err()
	})
}

// solveForChains returns a result from which all of Anick's chains can be read: a complete monic basis in any presentation, or a completed algebra.
func solveForChains(q *wordQuestion) (*wordResult, error) {
	if given := q.known; given.Local && !given.Partial() && rings.Homogeneous(given.Free, given.All()...) {
		// A graded algebra has the homology of its completion.
		global := &wordQuestion{ctx: q.ctx, settings: q.settings, known: solve.Begin(given.Global())}
		found, err := solveForChains(global)
		q.known = given.After(global.known)
		return found, err
	} else if given.Local {
		err := solveFinite(q)
		return q.known, err
	}
	var found, notMonic *wordResult
	waited := map[*solve.Ideal[free.Word]]*patience{}
	needs := solve.Question[free.Word]{Structures: solve.FiniteBasis, Freedom: solve.OfDegrees, PastBound: true}
	overPBW := false
	needs.Judge = func(r *wordResult) solve.Verdict {
		finite, monic := r.Complete && r.Structure == nil, len(complete.Monic(r.Free, r.Basis)) == len(r.Basis)
		switch {
		case finite && monic:
			found = r
			return solve.Settled
		case !monic && (finite || r.Graded) && !r.Changed(): // homogeneous elements stay as they are
			notMonic = r
			return solve.Enough
		case r.Complete && !finite:
			overPBW = true
			return solve.Settled
		case spentOn(waited, r) && !q.bounded():
			return solve.Enough
		}
		return solve.Open
	}
	if err := q.solve(needs); err != nil {
		return nil, err
	}
	if found == nil && notMonic == nil && (overPBW || errors.Is(q.known.Cause, ErrEndless)) {
		// A structure has shown that the basis is infinite in the given order, and has cut the search for another short.
		const mostWork = 1 << 29 // a few seconds
		ctx, release := par.WithBudget(q.ctx, mostWork)
		defer release()
		needs.Structures = solve.NoStructure
		if _, err := solve.Solve(ctx, solve.Begin(q.known.Ideal), needs, q.settings); err != nil {
			return nil, err
		}
	}
	switch {
	case found != nil:
		return found, nil
	case notMonic != nil && q.ctx.Err() == nil:
		i := slices.IndexFunc(notMonic.Basis, func(f coef.Poly) bool { return !notMonic.Ring.Field().IsOne(f.Lead().Coef) })
		const refusal = "over Z homology needs a monic basis, and this one has %s; give a field, such as --field Q or --field 2"
		return nil, invalid(refusal, expr.Clip(notMonic.Ring.Format(notMonic.Basis[i])))
	case q.ctx.Err() != nil:
		return nil, q.limitAt(q.known, context.Cause(q.ctx))
	}
	return nil, q.limit(q.known)
}

// augmented returns the algebra of the result, with its module on the right. The augmentation is that of the given presentation.
func (s *linearAlgebra) augmented(given augmentation) (a anick.Augmented, err error) {
	r, c := s.Free, s.Free.Config()
	a = anick.Augmented{K: s.K, Compare: r.Compare, Integral: s.Integral(), Tell: s.settings.Tell, Vertices: list.UpTo(max(len(c.Quiver.Vertices), 1))}
	for x := range free.Letter(r.Plain().Letters()) {
		var value coef.Value
		if int(x) < r.Letters() {
			value = given.of(s.Back(r.Word(x)))
		}
		a.Arrows, a.Values = append(a.Arrows, r.Arrow(x)), append(a.Values, value)
	}
	s.Inherit(solve.Denominators(r.Field(), list.Map(given.values, func(v coef.Value) coef.Poly { return r.Poly(coef.Term{Coef: v}) })...))
	if s.Local {
		a.Table, err = s.finiteTable("homology in a completed algebra", maxRadical)
		return a, err
	}
	if a.Basis, a.Module = s.Basis, s.Side != free.TwoSided || solve.HasModule(r); !a.Module {
		return a, nil
	}
	const outside = -1 // the vertex at which the generators begin
	if a.Vertices = []int{outside}; s.Side != free.TwoSided {
		marked, mark, err := complete.Marked(r, s.Side)
		if err != nil {
			return a, err
		}
		a.Basis, a.Compare = list.Map(a.Basis, mark.To), marked.Compare
		a.Arrows, a.Values = append(a.Arrows, free.Arrow{Generator: true}), append(a.Values, coef.Value{})
	}
	left := cmp.Or(s.Side, c.Module.Side) == free.Left
	if compare := a.Compare; left {
		a.Basis = list.Map(a.Basis, func(f coef.Poly) coef.Poly { return polys.Map(f, monoid.Mirror) })
		a.Compare = func(u, v free.Word) int { return compare(monoid.Mirror(u), monoid.Mirror(v)) }
	}
	for x := range a.Arrows {
		arrow := &a.Arrows[x]
		if left {
			arrow.From, arrow.To = arrow.To, arrow.From
		}
		if arrow.Generator {
			arrow.From = outside
		}
	}
	return a, nil
}
