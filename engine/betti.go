package engine

import (
	"cmp"
	"context"
	"maps"
	"slices"

	"github.com/lpgb/lpgb/engine/internal/coef"
	"github.com/lpgb/lpgb/engine/internal/complete/run"
	"github.com/lpgb/lpgb/engine/internal/invariants/resolution"
	"github.com/lpgb/lpgb/engine/internal/quotient/structure"
	"github.com/lpgb/lpgb/engine/internal/solve"
	"github.com/lpgb/lpgb/free"
	"github.com/lpgb/lpgb/free/quotient"
	"github.com/lpgb/lpgb/internal/fields"
	"github.com/lpgb/lpgb/internal/list"
	"github.com/lpgb/lpgb/internal/must"
	"github.com/lpgb/lpgb/internal/par"
	"github.com/lpgb/lpgb/internal/rings"
)

// A BettiTable has the Betti numbers of a minimal resolution.
type BettiTable struct {
	// Numbers counts the generators of each term, by their degree. Without a grading it is nil, and Ranks counts them.
	Numbers []map[int]int
	Ranks   []int
	// Degree is how far the Numbers are right, or none if in every degree.
	Degree Bound
	// Dimension is the projective dimension, if Finite is Yes. It is -1 for the module 0.
	Dimension int
	Finite    Answer
	// Koszul says, for the resolution of the ground field, whether term i has only generators of degree i.
	// Unless it is Yes, that holds up to the degree KoszulUpTo.
	// If it is No, FailsAt is the least degree of another generator.
	Koszul              Answer
	KoszulUpTo, FailsAt int
}

// A Resolution is the answer of [Betti] and [Ranks].
type Resolution[E any] struct {
	BettiTable
	Grounds[free.Word, E]
}

// Betti resolves the module up to the term of the given length. Without a module or a side it resolves the ground field, or for a
// quiver the sum of the simple modules at the vertices. For relations that are not homogeneous, and in a completed algebra, it is [Ranks].
//
// In characteristic 0 all but small problems are done modulo a random prime, unless Prove is set. With parameters the
// numbers are those of generic values.
func Betti[E any](ctx context.Context, r *Result[free.Word, E], length int, opts Options) (*Resolution[E], error) {
	var b BettiTable
	grounds, err := ask(ctx, r, opts, func(q *wordQuestion) error { return findBetti(&b, q, length) })
	return unlessFailed(&Resolution[E]{b, grounds}, err)
}

func findBetti(b *BettiTable, q *wordQuestion, length int) error {
	if err := needsOne(q, "betti"); err != nil {
		return err
	} else if q.known.Local || !q.known.Homogeneous() {
		return findRanks(b, q, length)
	} else if err := cmp.Or(needsField(q, "betti"), checkLength(length)); err != nil {
		return err
	}
	k := new(reading)
	err := q.solve(solve.Question[free.Word]{Structures: solve.FiniteBasis, Freedom: solve.OfOrder, Judge: func(r *wordResult) solve.Verdict {
		if k.note(r); r.Complete || solve.Vanishes(r) {
			k.best = r
			return solve.Settled
		} else if r.Cause == nil && r.Degree >= q.settings.Bound {
			return solve.Enough
		}
		return solve.Open
	}})
	if err != nil {
		return err
	}
	r := k.bestOr(q.known)
	ctx, cancel := solve.Grace(q.ctx)
	defer cancel()
	q.restsOn(r.Conditions)
	q.restsOn(solve.Conditions{Unknown: solve.IsParametric(r.Ring.Field())})
	if solve.Vanishes(r) {
		b.Numbers, b.Degree, b.Dimension, b.Finite = make([]map[int]int, length+1), boundAt(q.settings.Bound), -1, Yes
		return nil
	}
	stopped := fillBetti(ctx, b, q, r, length)
	switch {
	case stopped:
		return q.limitAt(r, cmp.Or(context.Cause(ctx), ErrMemory))
	case r.Cause != nil:
		return q.limit(r)
	}
	return nil
}

// fillBetti fills in the table from a result, and reports whether it stopped before it had come as far as that.
func fillBetti(ctx context.Context, b *BettiTable, q *wordQuestion, result *wordResult, length int) (stopped bool) {
	pool, release := result.Machine.Pool(ctx)
	defer release()
	degree := q.settings.Bound
	if !result.Complete {
		degree = min(degree, result.Degree)
	}
	var bounds []int
	asked, basis := degree, result
	if over := structure.PBW(result.Structure); over != nil {
		// The resolution takes the basis in the free algebra, as far as a generator can lie.
		bounds = over.Bounds(pool, length+1)
		settings := q.settings
		settings.Bound = min(degree, max(slices.Max(bounds[:length+1]), 0))
		basis = must.Get(solve.Solve(ctx, result, solve.Question[free.Word]{Basis: true, Judge: untilComplete[free.Word]}, settings))
		degree = min(degree, basis.Degree)
	}
	algebra, module := presentation(basis)
	table, probable := resolve(pool, algebra, module, length, degree, q.settings.Chance())
	q.restsOn(solve.Conditions{Probable: probable || basis.Conditions.Probable})
	if bounds != nil {
		if table.Bounds, degree = bounds, asked; table.Degree >= slices.Max(bounds[:length+1]) {
			table.Degree = asked
		}
	}
	if stopped = table.Degree < degree; table.Degree < 0 {
		return stopped
	}
	b.Numbers, b.Degree = table.Numbers, boundAt(table.Degree)
	// known reports whether all generators of a term have been found.
	known := func(i int) bool { return result.Complete && !stopped && table.Bounds[i] <= table.Degree }
	for i := 0; i <= length+1 && b.Finite == Unknown; i++ {
		ends := known(i) && (i <= length && len(b.Numbers[i]) == 0 || i > length && table.Bounds[i] < 0)
		if ends && (i == 0 || len(b.Numbers[i-1]) > 0) {
			b.Dimension, b.Finite = i-1, Yes
		}
	}
	if length > 0 && len(b.Numbers[1]) > 0 && algebra.Vertices == 1 && finiteAlgebra(ctx, result.Free, basis.Basis, result.Side) {
		b.Finite = No // over a local algebra of finite dimension, only free modules have a finite resolution
	}
	if result.Side == free.TwoSided && !solve.HasModule(result.Free) {
		judgeKoszul(b, result)
	}
	return stopped
}

func judgeKoszul(b *BettiTable, r *wordResult) {
	offDiagonal := run.Unbounded
	for i, numbers := range b.Numbers {
		for d := range numbers {
			if d != i {
				offDiagonal = min(offDiagonal, d)
			}
		}
	}
	// A generator of degree d off the diagonal belongs to a term before term d.
	shown := b.Degree.limit()
	if b.Finite != Yes {
		shown = min(shown, len(b.Numbers))
	}
	// By Priddy's theorem an algebra with a quadratic basis is Koszul, and the same holds of a basis over a PBW algebra.
	cubic := func(f coef.Poly) bool { return r.Free.Degree(f) > 2 }
	switch b.KoszulUpTo = min(shown, offDiagonal-1); {
	case offDiagonal < run.Unbounded:
		b.Koszul, b.FailsAt = No, offDiagonal
	case shown == run.Unbounded || r.Complete && heaviest(r.Free) == 1 && !slices.ContainsFunc(r.Basis, cubic):
		b.Koszul, b.KoszulUpTo = Yes, 0
	}
}

// finiteAlgebra reports whether a basis shows that the algebra under its module has finite dimension.
func finiteAlgebra(ctx context.Context, r *coef.Ring, basis []coef.Poly, side free.Side) bool {
	g, err := algebraUnder(ctx, r, basis)
	if err != nil || side != free.TwoSided {
		return false
	}
	_, finite := g.TopDegree()
	return finite
}

// algebraUnder returns the normal words of the algebra under a module.
func algebraUnder(ctx context.Context, r *coef.Ring, basis []coef.Poly) (*quotient.Graph, error) {
	c := rings.Global(r).Config()
	c.Module = free.Module{}
	algebra, err := free.New(r.Field(), c)
	if err != nil {
		return nil, err
	}
	inModule := func(w free.Word) bool { return rings.InModule(r, w) }
	return quotient.New(ctx, algebra, slices.DeleteFunc(list.Map(basis, coef.LeadingWord), inModule), free.TwoSided)
}

// resolve also reports whether the table rests on chance.
func resolve(pool *par.Pool, a resolution.Algebra, m resolution.Module, length, degree int, chance *coef.Chance) (resolution.Table, bool) {
	const firstTry = 2_000_000
	a.Ring = must.Get(free.New(fields.Until(a.Ring.Field(), pool.Stopped), a.Ring.Config()))
	// Each order gets a short try. Unless that is enough, the one that has come further goes on.
	var best resolution.Table
	var order resolution.Order
	for _, tried := range []resolution.Order{resolution.Schreyer, resolution.Position} {
		small, release := pool.Within(1, firstTry)
		table := resolution.Resolve(small, a, m, length, degree, tried)
		release()
		if tried == resolution.Schreyer || table.Degree > best.Degree {
			best, order = table, tried
		}
		if !small.Stopped() || pool.Stopped() {
			return best, false
		}
	}
	if chance != nil {
		if table, ok := resolveInImages(pool, a, m, length, degree, order, chance); ok {
			return table, chance.Drawn()
		}
	}
	return resolution.Resolve(pool, a, m, length, degree, order), false
}

// resolveInImages is [inImages] for a graded resolution.
func resolveInImages(
	pool *par.Pool, a resolution.Algebra, m resolution.Module, length, degree int, order resolution.Order, chance *coef.Chance,
) (resolution.Table, bool) {
	equal := func(s, t resolution.Table) bool { return slices.EqualFunc(s.Numbers, t.Numbers, maps.Equal) }
	return inImages(pool, a.Ring.Field(), chance, equal, func(k coef.Field, residue func(coef.Value) coef.Value) (resolution.Table, int) {
		algebra, module := a, m
		algebra.Basis, module.Relations = coef.Map(a.Basis, residue), list.Map(m.Relations, func(f []resolution.Term) []resolution.Term {
			return list.Map(f, func(t resolution.Term) resolution.Term { t.Coef = residue(t.Coef); return t })
		})
		algebra.Ring = must.Get(free.New(k, a.Ring.Config()))
		table := resolution.Resolve(pool, algebra, module, length, degree, order)
		return table, table.Pivots
	})
}
