package engine

import (
	"cmp"
	"math"
	"slices"

	"github.com/lpgb/lpgb/engine/internal/coef"
	"github.com/lpgb/lpgb/engine/internal/complete/run"
	"github.com/lpgb/lpgb/engine/internal/images"
	"github.com/lpgb/lpgb/engine/internal/invariants/regular"
	"github.com/lpgb/lpgb/engine/internal/linear"
	"github.com/lpgb/lpgb/engine/internal/solve"
	"github.com/lpgb/lpgb/free"
	"github.com/lpgb/lpgb/free/quotient"
	"github.com/lpgb/lpgb/internal/list"
	"github.com/lpgb/lpgb/internal/par"
	"github.com/lpgb/lpgb/internal/rings"
)

// This file has what the questions share that do linear algebra in a quotient.

// A linearAlgebra is such work on one result.
type linearAlgebra struct {
	*wordResult
	*solve.Arithmetic
	pool     *par.Pool
	settings solve.Settings
}

// inQuotient has work done on the result that a question has come to. It turns ErrIncomplete into the limit of that result.
func inQuotient(q *wordQuestion, work func(*linearAlgebra) error) error {
	r := q.known
	pool, release := r.Machine.Over(r.Ring.Field()).Pool(q.ctx)
	defer release()
	s := &linearAlgebra{r, solve.NewArithmetic(pool, r.Ring.Field(), q.settings.Chance(), r.Conditions), pool, q.settings}
	err := work(s)
	conditions := s.Arithmetic.Conditions(true)
	// Making the divisors coprime gives up with the pool.
	conditions.Unknown = conditions.Unknown || s.Watched != nil && pool.Stopped()
	if q.restsOn(conditions); err == ErrIncomplete { //nolint:errorlint // a *LimitError names its limit already
		return q.limit(r)
	}
	return err
}

// needsAlgebra refuses a module, a one-sided ideal, an algebra without 1, and Z.
func needsAlgebra(q *wordQuestion, name string) error {
	if q.known.Side != free.TwoSided || solve.HasModule(q.known.Free) {
		return invalid("%s takes a quotient of a free algebra or a path algebra by a two-sided ideal, without a module", name)
	}
	return cmp.Or(needsField(q, name), needsOne(q, name))
}

// solveFinite runs a question that needs a finite dimension. It returns ErrInfinite as soon as it is plain that there is none.
func solveFinite(q *wordQuestion) error {
	err := q.solve(solve.Question[free.Word]{Structures: solve.AnyStructure, Finiteness: true, Judge: func(r *wordResult) solve.Verdict {
		return solve.SettledIf(r.Infinite || exact(q.ctx, r))
	}})
	if err == nil && q.known.Infinite {
		return ErrInfinite
	}
	return err
}

// solveDeciding runs a question until the normal forms are certain up to so much above its bound.
// Inhomogeneous relations need the whole basis for that, and get some more work past the bound.
func solveDeciding(q *wordQuestion, above int) error {
	defer func(bound int) { q.settings.Bound = bound }(q.settings.Bound)
	homogeneous := q.known.Homogeneous()
	if homogeneous {
		q.settings.Bound = min(q.settings.Bound+above, run.Unbounded)
	}
	return q.solve(solve.Question[free.Word]{Structures: solve.AnyStructure, PastBound: true, Judge: func(r *wordResult) solve.Verdict {
		return solve.SettledIf(r.Complete || homogeneous && r.Cause == nil)
	}})
}

// homogeneous differs from graded only in a completed algebra.
func (s *linearAlgebra) homogeneous() bool {
	return s.Graded && (!s.Local || rings.Homogeneous(s.Free, slices.Concat(s.Basis, s.Waiting)...))
}

// algebra returns the quotient, and whether it is known to have a finite dimension.
func (s *linearAlgebra) algebra() (a *solve.Quotient, finite bool, err error) {
	if a, err = solve.QuotientOf(s.pool.Context(), s.wordResult); err != nil {
		return nil, false, err
	}
	_, finite = a.TopDegree()
	return a, finite && a.Exact(), nil
}

// decides reports whether the normal forms up to a degree are those of the whole ideal.
func (s *linearAlgebra) decides(degree int) bool {
	return s.Complete || s.homogeneous() && degree <= s.Degree
}

// finiteTable returns that of the whole algebra.
func (s *linearAlgebra) finiteTable(what string, most int64) (*regular.Table, error) {
	a, finite, err := s.algebra()
	switch {
	case err != nil:
		return nil, err
	case !a.Exact():
		return nil, ErrIncomplete
	case !finite:
		return nil, ErrInfinite
	}
	return s.tableOf(a, run.Unbounded, what, most)
}

// tableOf returns the table of the normal words of a quotient up to a degree, unless they are too many.
func (s *linearAlgebra) tableOf(a *solve.Quotient, degree int, what string, most int64) (*regular.Table, error) {
	if top, finite := a.TopDegree(); finite {
		degree = min(degree, top)
	}
	ctx, r := s.pool.Context(), s.Free
	if tooMany, _ := moreThan(ctx, a.Growth, degree, most); tooMany {
		return nil, invalid("the normal words are past the limit of %d for %s", most, what)
	}
	g, made := a.Growth.(*quotient.Graph)
	if !made {
		var err error
		if g, err = solve.Graph(ctx, a.Result, degree); err != nil {
			return nil, err
		}
	}
	words := slices.Collect(g.Words(ctx, degree))
	if s.Local {
		slices.SortFunc(words, r.Compare)
	}
	if s.pool.Stopped() {
		return nil, s.pool.Err()
	}
	return regular.New(r, s.K, words, func(fs []coef.Poly) ([]coef.Poly, error) { return s.Reduce(ctx, fs...) }, s.settings.Tell)
}

// A vectorMap sends vectors to the field of a table.
type vectorMap = func([]linear.Vector) []linear.Vector

// exactWork is about a tenth of a second. With parameters it is given ten times, since only exact arithmetic tells what is divided by.
const exactWork = 30_000_000

func (s *linearAlgebra) exactBudget() int64 {
	if s.Watched != nil {
		return 10 * exactWork
	}
	return exactWork
}

// ranks returns what work makes of the ranks of some matrices. Unless exact arithmetic is quick, that is done in random images.
func (s *linearAlgebra) ranks(t *regular.Table, work func(*par.Pool, *regular.Table, vectorMap) []int) []int {
	same := func(vs []linear.Vector) []linear.Vector { return vs }
	return s.exactOrInImages(func(pool *par.Pool) []int { return work(pool, t, same) },
		func(pool *par.Pool, k coef.Field, residue func(coef.Value) coef.Value) ([]int, int) {
			to := func(vs []linear.Vector) []linear.Vector { return linear.Map(vs, residue) }
			numbers := work(pool, t.In(k, to), to)
			return numbers, len(t.Words) * (1 + list.Sum(numbers))
		})
}

// exactOrInImages is ranks for work that needs no table. In an image it also counts its pivots.
func (s *linearAlgebra) exactOrInImages(exact func(*par.Pool) []int, inImage func(*par.Pool, coef.Field, func(coef.Value) coef.Value) ([]int, int)) []int {
	if s.Chance == nil || s.K.Characteristic() != 0 || !images.Descends(s.K) {
		return exact(s.pool)
	}
	small, release := s.pool.Within(1, s.exactBudget())
	defer release()
	if numbers := exact(small); !small.Stopped() || s.pool.Stopped() {
		return numbers
	}
	pool, release := s.pool.Within(s.Machine.Threads, math.MaxInt64)
	defer release()
	numbers, agreed := inImages(pool, s.K, s.Chance, slices.Equal, func(k coef.Field, residue func(coef.Value) coef.Value) ([]int, int) {
		return inImage(pool, k, residue)
	})
	if !agreed {
		return exact(s.pool)
	}
	s.Inherit(solve.Conditions{Probable: true, Unknown: true})
	return numbers
}

// A workInImage computes over a prime field k, and counts its pivots.
type workInImage[T any] func(k coef.Field, residue func(coef.Value) coef.Value) (_ T, pivots int)

// inImages has work compute modulo random primes, as many as its count of pivots asks for. It fails unless they all agree.
// A coefficient without an image is given as 0, and that work is thrown away.
func inImages[T any](pool *par.Pool, k coef.Field, chance *coef.Chance, equal func(a, b T) bool, work workInImage[T]) (first T, agreed bool) {
	draw := images.Specialise(pool, k, chance)
	for made, needed := 0, 1; draw != nil && made < needed; made++ {
		image, to := draw()
		if agreed = to != nil; !agreed {
			break
		}
		next, pivots := work(coef.Residues{Prime: image}, func(c coef.Value) coef.Value {
			c, defined := to(c)
			if agreed = agreed && defined; !defined {
				return coef.Value{}
			}
			return c
		})
		switch {
		case made == 0 && agreed:
			first, needed = next, coef.Trials(chance.Count(coef.Images, pivots), 1/float64(image.Characteristic()))
		case !agreed || !pool.Stopped() && !equal(first, next):
			return first, false
		}
	}
	return first, agreed
}

// needsOne refuses a question about a semigroup, or an algebra without 1.
func needsOne(q *wordQuestion, name string) error {
	if q.known.Free.Config().NonUnital {
		return invalid("%s is not offered for a semigroup, or an algebra without 1; write monoid: or vars: to adjoin an identity", name)
	}
	return nil
}
