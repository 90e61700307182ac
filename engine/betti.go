package engine

import (
	"context"
	"maps"
	"math"
	"slices"

	"github.com/lpgb/lpgb/engine/internal/coef"
	"github.com/lpgb/lpgb/engine/internal/loop/run"
	"github.com/lpgb/lpgb/engine/internal/resolution"
	"github.com/lpgb/lpgb/engine/internal/structure"
	"github.com/lpgb/lpgb/field"
	"github.com/lpgb/lpgb/free"
	"github.com/lpgb/lpgb/free/quotient"
	"github.com/lpgb/lpgb/internal/list"
	"github.com/lpgb/lpgb/internal/must"
	"github.com/lpgb/lpgb/internal/par"
)

// MaxLength bounds the length of a resolution.
const MaxLength = 1000

// A BettiTable has the graded Betti numbers of a minimal resolution.
type BettiTable struct {
	// Numbers counts the generators of each term, by their degree.
	Numbers []map[int]int
	// Degree is how far they are right, or none if in every degree. Stopped says that the context ended before they had come as far as the basis.
	Degree  Bound
	Stopped bool
	// Dimension is the projective dimension, if Finite is Yes. It is -1 for the module 0.
	Dimension int
	Finite    Answer
	Certainty Certainty
}

// Betti resolves the module of a homogeneous result of FreeGBasis, up to the term of the given length. Without a module or a side it resolves
// the ground field, or for a quiver the sum of the simple modules at the vertices. Of the options it takes Degree, Prove and Seed.
//
// In characteristic 0 all but small problems are done modulo a random prime, unless Prove is set. With parameters the
// numbers are those of generic values.
func Betti[E any](ctx context.Context, result *Result[free.Word, E], length int, opts Options) (*BettiTable, error) {
	if result == nil || result.theory == nil {
		return nil, invalid("the result is nil")
	}
	return betti(ctx, &result.outcome, length, opts)
}

func betti(ctx context.Context, result *outcome[free.Word], length int, opts Options) (*BettiTable, error) {
	switch err := checkLength(length); {
	case err != nil:
		return nil, err
	case result.state.Structure != nil && structure.PBW(result.state.Structure) == nil:
		return nil, invalid("Betti numbers need a basis, and this result has a structure instead")
	case result.theory.local:
		return nil, invalid("Betti numbers are of the graded algebra, and not of its completion; see Ranks")
	case !result.graded:
		return nil, invalid("Betti numbers need homogeneous relations, since only a graded module has a minimal resolution")
	}
	pool, release := result.machine.pool(ctx)
	defer release()
	degree := opts.Degree.limit()
	if result.status != Complete {
		degree = min(degree, result.state.Degree)
	}
	var bounds []int
	asked, basis := degree, result
	if b := structure.PBW(result.state.Structure); b != nil {
		// The resolution takes the basis in the free algebra, as far as a generator can lie.
		bounds = b.Bounds(pool, length+1)
		basis = truncated(pool, result, min(degree, max(slices.Max(bounds[:length+1]), 0)), opts.chance())
		degree = min(degree, basis.state.Degree)
	}
	algebra, module := presentation(basis)
	table, probable := resolve(pool, algebra, module, length, degree, opts.chance())
	if bounds != nil {
		if table.Bounds = bounds; table.Degree >= slices.Max(bounds[:length+1]) {
			table.Degree = asked
		}
		degree, probable = asked, probable || basis.state.Probable
	}
	b := &BettiTable{Numbers: table.Numbers, Degree: UpTo(table.Degree), Stopped: table.Degree < degree}
	if !probable && !result.state.Probable {
		b.Certainty = Proved
	}
	// known reports whether all generators of a term have been found.
	known := func(i int) bool { return result.status == Complete && !b.Stopped && table.Bounds[i] <= table.Degree }
	if table.Degree == run.Unbounded {
		b.Degree = Bound{}
	}
	for i := 0; i <= length+1 && b.Finite == Unknown; i++ {
		ends := i <= length && len(b.Numbers[i]) == 0 && known(i) || i > length && known(i) && table.Bounds[i] < 0
		if ends && (i == 0 || len(b.Numbers[i-1]) > 0) {
			b.Dimension, b.Finite = i-1, Yes
		}
	}
	if length > 0 && len(b.Numbers[1]) > 0 && algebra.Vertices == 1 && finiteAlgebra(ctx, result.theory.free, basis.state.Basis, result.theory.side) {
		b.Finite = No // over a local algebra of finite dimension, only free modules have a finite resolution
	}
	return b, nil
}

// truncated returns the basis in the free algebra of a result with a structure, up to a degree or as far as the pool allows.
func truncated(pool *par.Pool, result *outcome[free.Word], degree int, chance *coef.Chance) *outcome[free.Word] {
	t, o := result.theory, *result
	k, _ := coef.Watch(field.Until(t.ring.Field(), pool.Stopped))
	if _, parametric := k.(*coef.Watched); parametric {
		serial, release := pool.Within(1, math.MaxInt64)
		defer release()
		pool = serial
	}
	s, err := t.complete(run.Quiet[free.Word](pool, degree, chance), k, slices.Concat(result.state.Waiting, result.state.Basis), result.machine.threads)
	if o.state = s; err == nil {
		o.state.Degree = degree
	}
	return &o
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
	c := r.Global().Config()
	c.Module = free.Module{}
	algebra, err := free.New(r.Field(), c)
	if err != nil {
		return nil, err
	}
	return quotient.NewContext(ctx, algebra, slices.DeleteFunc(list.Map(basis, leadingWord), r.InModule), free.TwoSided)
}

// resolve also reports whether the table rests on chance.
func resolve(pool *par.Pool, a resolution.Algebra, m resolution.Module, length, degree int, chance *coef.Chance) (resolution.Table, bool) {
	const firstTry = 2_000_000
	a.Ring = must.Get(free.New(field.Until(a.Ring.Field(), pool.Stopped), a.Ring.Config()))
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
func resolveInImages(pool *par.Pool, a resolution.Algebra, m resolution.Module, length, degree int, order resolution.Order, chance *coef.Chance) (resolution.Table, bool) {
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
