package engine

import (
	"cmp"
	"context"
	"math/rand/v2"
	"slices"

	"github.com/lpgb/lpgb/engine/internal/modular"
	"github.com/lpgb/lpgb/engine/internal/resolution"
	"github.com/lpgb/lpgb/engine/internal/run"
	"github.com/lpgb/lpgb/field"
	"github.com/lpgb/lpgb/field/poly"
	"github.com/lpgb/lpgb/free"
	"github.com/lpgb/lpgb/free/quotient"
	"github.com/lpgb/lpgb/internal/list"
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
	switch {
	case result == nil || result.theory == nil:
		return nil, invalid("the result is nil")
	case length < 0 || length > MaxLength:
		return nil, invalid("the length must lie between 0 and the limit of %d", MaxLength)
	case !result.graded:
		return nil, invalid("Betti numbers need homogeneous relations, since only a graded module has a minimal resolution")
	}
	pool, release := result.machine.pool(ctx)
	defer release()
	degree := opts.Degree.limit()
	if result.status != Complete {
		degree = min(degree, result.state.Degree)
	}
	algebra, module := presentation(result)
	table, exact := resolve(pool, algebra, module, length, degree, opts)
	b := &BettiTable{Numbers: table.Numbers, Degree: UpTo(table.Degree), Stopped: table.Degree < degree}
	if exact {
		b.Certainty = result.Certainty()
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
	if length > 0 && len(b.Numbers[1]) > 0 && algebra.Vertices == 1 && finiteAlgebra(ctx, result.theory.free, result.state.Basis, result.theory.side) {
		b.Finite = No // over a local algebra of finite dimension, only free modules have a finite resolution
	}
	return b, nil
}

// finiteAlgebra reports whether a basis shows that the algebra under its module has finite dimension.
func finiteAlgebra[E any](ctx context.Context, r *free.Ring[E], basis []free.Poly[E], side free.Side) bool {
	c := r.Config()
	c.Module = free.Module{}
	algebra, err := free.New(r.Field(), c)
	if err != nil || side != free.TwoSided {
		return false
	}
	g, err := quotient.NewContext(ctx, algebra, slices.DeleteFunc(list.Map(basis, leadingWord[E]), r.InModule), side)
	if err != nil {
		return false
	}
	_, finite := g.TopDegree()
	return finite
}

// resolve also reports whether the arithmetic was exact.
func resolve[E any](pool *par.Pool, a resolution.Algebra[E], m resolution.Module[E], length, degree int, opts Options) (resolution.Table, bool) {
	const exactWork = 2_000_000
	a.Field = field.Until(a.Field, pool.Stopped)
	// Each order gets a short try. Unless that is enough, the one that has come further goes on.
	var best resolution.Table
	var order resolution.Order
	for _, tried := range []resolution.Order{resolution.Schreyer, resolution.Position} {
		small, release := pool.Within(1, exactWork)
		table := resolution.Resolve(small, a, m, length, degree, tried)
		release()
		if tried == resolution.Schreyer || table.Degree > best.Degree {
			best, order = table, tried
		}
		if !small.Stopped() || pool.Stopped() {
			return best, true
		}
	}
	if opts.Prove || a.Field.Characteristic() > 0 {
		return resolution.Resolve(pool, a, m, length, degree, order), true
	}
	watched, _ := watch[free.Word](a.Field, nil)
	k, to := modular.Specialise(pool, watched, cmp.Or(opts.Seed, rand.Uint64()))
	lucky := to != nil
	residue := func(c E) (r field.Residue) {
		if lucky {
			r, lucky = to(c)
		}
		return r
	}
	image := resolution.Algebra[field.Residue]{Field: k, Compare: a.Compare, Vertices: a.Vertices, Arrows: a.Arrows, Weights: a.Weights}
	image.Basis = list.Map(a.Basis, func(f free.Poly[E]) free.Poly[field.Residue] {
		return poly.Wrap(list.Map(poly.Raw(f), func(t free.Term[E]) free.Term[field.Residue] {
			return free.Term[field.Residue]{Monomial: t.Monomial, Coef: residue(t.Coef)}
		}))
	})
	relations := list.Map(m.Relations, func(f []resolution.Term[E]) []resolution.Term[field.Residue] {
		return list.Map(f, func(t resolution.Term[E]) resolution.Term[field.Residue] {
			return resolution.Term[field.Residue]{Generator: t.Generator, Word: t.Word, Coef: residue(t.Coef)}
		})
	})
	if !lucky {
		return resolution.Resolve(pool, a, m, length, degree, order), true
	}
	return resolution.Resolve(pool, image, resolution.Module[field.Residue]{Degrees: m.Degrees, Vertices: m.Vertices, Relations: relations}, length, degree, order), false
}
