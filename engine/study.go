package engine

import (
	"context"
	"errors"
	"math"
	"math/big"
	"slices"

	"github.com/lpgb/lpgb/engine/internal/coef"
	"github.com/lpgb/lpgb/engine/internal/linear"
	"github.com/lpgb/lpgb/engine/internal/loop/run"
	"github.com/lpgb/lpgb/engine/internal/regular"
	"github.com/lpgb/lpgb/engine/internal/trace"
	"github.com/lpgb/lpgb/field"
	"github.com/lpgb/lpgb/free"
	"github.com/lpgb/lpgb/free/quotient"
	"github.com/lpgb/lpgb/internal/list"
	"github.com/lpgb/lpgb/internal/par"
)

// ErrInfinite says that a question is only for a finite dimension.
var ErrInfinite = errors.New("the dimension is not finite")

// Grounds are what an answer rests on, its basis included.
type Grounds[E any] struct {
	Certainty Certainty
	// NonZero is as for [Result.NonZero].
	NonZero []E
}

func groundsOf[E any](g Grounds[coef.Value]) Grounds[E] {
	return Grounds[E]{g.Certainty, list.Map(g.NonZero, coef.CodecOf[E]().Out)}
}

// A study is linear algebra in the quotient of a result.
type study struct {
	*outcome[free.Word]
	pool     *par.Pool
	k        coef.Field
	watched  *coef.Watched
	chance   *coef.Chance
	probable bool
	tell     func(string)
}

// inStudy takes Prove, Seed and Activity from the options.
func inStudy(ctx context.Context, result *outcome[free.Word], opts Options, work func(*study) error) (g Grounds[coef.Value], err error) {
	if result.theory == nil {
		return g, invalid("the result is nil")
	}
	s, machine := &study{outcome: result, chance: opts.chance(), probable: result.state.Probable, tell: opts.Activity}, result.machine
	if _, parametric := result.theory.ring.Field().(field.Parametric[coef.Value]); parametric {
		machine.threads = 1
	}
	if s.tell == nil {
		s.tell = func(string) {}
	}
	pool, release := machine.pool(ctx)
	defer release()
	s.pool = pool
	s.k, s.watched = watch(field.Until(result.theory.ring.Field(), pool.Stopped), nil, result)
	if err = work(s); !s.probable {
		g.Certainty = Proved
	}
	if g.NonZero = s.watched.Divisors(true); s.watched != nil && (s.watched.Lost || result.nonZeroLost || pool.Stopped()) {
		g.NonZero = make([]coef.Value, 1)
	}
	return g, err
}

// of returns an empty outcome for a nil result.
func of[E any](result *Result[free.Word, E]) *outcome[free.Word] {
	if result == nil {
		return new(outcome[free.Word])
	}
	return &result.outcome
}

// homogeneous differs from graded only in a completed algebra.
func (s *study) homogeneous() bool {
	return s.graded && (!s.theory.local || s.theory.free.Homogeneous(slices.Concat(s.state.Basis, s.state.Waiting)...))
}

// algebra returns the quotient, which must be no module, and whether it is known to have a finite dimension.
func (s *study) algebra() (a *Algebra[coef.Value], finite bool, err error) {
	if s.theory.side != free.TwoSided || len(s.theory.free.Config().Module.Generators) > 0 {
		return nil, false, invalid("this is a question about an algebra, and not about a module or a one-sided ideal")
	}
	if a, err = quotientOf(s.pool.Context(), s.outcome); err != nil {
		return nil, false, err
	}
	_, finite = a.TopDegree()
	return a, finite && a.Exact(), nil
}

// decides reports whether the normal forms up to a degree are those of the whole ideal.
func (s *study) decides(degree int) bool {
	return s.status == Complete || s.homogeneous() && degree <= s.state.Degree
}

// finiteTable returns that of the whole algebra.
func (s *study) finiteTable(what string, most int) (*regular.Table, error) {
	a, finite, err := s.algebra()
	switch {
	case err != nil:
		return nil, err
	case !a.Exact():
		return nil, ErrIncomplete
	case !finite:
		return nil, ErrInfinite
	}
	return s.table(a.Graph, run.Unbounded, what, most)
}

// table returns that of the normal words up to a degree, unless they are too many.
func (s *study) table(g *quotient.Graph, degree int, what string, most int) (*regular.Table, error) {
	size, finite := g.Dimension()
	if top, _ := g.TopDegree(); finite && top <= degree {
		degree = top
	} else {
		size = new(big.Int)
		d := 0
		for count := range g.Counts() {
			if d++; size.Add(size, count).Cmp(big.NewInt(int64(most))) > 0 || d > degree || s.pool.Stopped() {
				break
			}
		}
	}
	if size.Cmp(big.NewInt(int64(most))) > 0 {
		return nil, invalid("the normal words are past the limit of %d for %s", most, what)
	}
	ctx, r := s.pool.Context(), s.theory.free
	words := slices.Collect(g.WordsContext(ctx, degree))
	if s.theory.local {
		slices.SortFunc(words, r.Compare)
	}
	if s.pool.Stopped() {
		return nil, s.pool.Err()
	}
	return regular.New(r, s.k, words, func(fs []coef.Poly) ([]coef.Poly, error) { return s.reduceAll(ctx, fs) }, s.tell)
}

// A vectorMap sends vectors to the field of a table.
type vectorMap = func([]linear.Vector) []linear.Vector

// exactWork is about a tenth of a second. With parameters it is given ten times, since only exact arithmetic tells what is divided by.
const exactWork = 30_000_000

func (s *study) exactBudget() int64 {
	if s.watched != nil {
		return 10 * exactWork
	}
	return exactWork
}

// ranks returns what work makes of the ranks of some matrices. Unless exact arithmetic is quick, that is done in random images.
func (s *study) ranks(t *regular.Table, work func(*par.Pool, *regular.Table, vectorMap) []int) []int {
	same := func(vs []linear.Vector) []linear.Vector { return vs }
	if s.chance == nil || s.k.Characteristic() != 0 || !trace.Descends(s.k) {
		return work(s.pool, t, same)
	}
	small, release := s.pool.Within(1, s.exactBudget())
	defer release()
	if numbers := work(small, t, same); !small.Stopped() || s.pool.Stopped() {
		return numbers
	}
	pool, release := s.pool.Within(s.machine.threads, math.MaxInt64)
	defer release()
	numbers, lucky := inImages(pool, s.k, s.chance, slices.Equal, func(k coef.Field, residue func(coef.Value) coef.Value) ([]int, int) {
		to := func(vs []linear.Vector) []linear.Vector { return linear.Map(vs, residue) }
		numbers := work(pool, t.In(k, to), to)
		return numbers, len(t.Words) * (1 + list.Sum(numbers))
	})
	if !lucky {
		return work(s.pool, t, same)
	}
	if s.probable = true; s.watched != nil {
		s.watched.Lost = true
	}
	return numbers
}

// inImages has work compute modulo random primes, as many as its count of pivots asks for. It fails unless they all agree. A coefficient without an image is given as 0, and that work is thrown away.
func inImages[T any](pool *par.Pool, k coef.Field, chance *coef.Chance, equal func(a, b T) bool, work func(k coef.Field, residue func(coef.Value) coef.Value) (_ T, pivots int)) (first T, lucky bool) {
	draw := trace.Specialise(pool, k, chance)
	for made, needed := 0, 1; draw != nil && made < needed; made++ {
		image, to := draw()
		if lucky = to != nil; !lucky {
			break
		}
		next, pivots := work(coef.Residues{Prime: image}, func(c coef.Value) coef.Value {
			c, defined := to(c)
			if lucky = lucky && defined; !defined {
				return coef.Value{}
			}
			return c
		})
		switch {
		case made == 0 && lucky:
			first, needed = next, coef.Trials(chance.Count(coef.Images, pivots), 1/float64(image.Characteristic()))
		case !lucky || !pool.Stopped() && !equal(first, next):
			return first, false
		}
	}
	return first, lucky
}
