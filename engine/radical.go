package engine

import (
	"cmp"
	"context"
	"fmt"
	"slices"

	"github.com/lpgb/lpgb/engine/internal/coef"
	"github.com/lpgb/lpgb/engine/internal/linear"
	"github.com/lpgb/lpgb/engine/internal/regular"
	"github.com/lpgb/lpgb/free"
	"github.com/lpgb/lpgb/internal/list"
	"github.com/lpgb/lpgb/internal/must"
	"github.com/lpgb/lpgb/internal/par"
)

// A RadicalBasis spans the Jacobson radical J. It is monic, reduced and ascending, and is empty exactly if the algebra is semisimple.
type RadicalBasis[E any] struct {
	Basis []free.Poly[E]
	// Layers has the dimensions of J^i/J^(i+1), from i = 0.
	Layers []int
	Grounds[E]
}

// Radical returns that of a quotient of finite dimension.
func Radical[E any](ctx context.Context, result *Result[free.Word, E], opts Options) (*RadicalBasis[E], error) {
	j, err := radical(ctx, of(result), opts)
	if err != nil {
		return nil, err
	}
	return &RadicalBasis[E]{coef.Out(result.Ring(), j.Basis...), j.Layers, groundsOf[E](j.Grounds)}, nil
}

func radical(ctx context.Context, result *outcome[free.Word], opts Options) (j RadicalBasis[coef.Value], err error) {
	j.Grounds, err = inStudy(ctx, result, opts, func(s *study) error {
		t, err := s.finiteTable("the radical", MaxRadical)
		if err != nil {
			return err
		}
		basis, err := s.radical(t)
		if err != nil {
			return err
		}
		j.Basis, j.Layers = list.Map(basis, t.Poly), s.ranks(t, func(pool *par.Pool, t *regular.Table, to vectorMap) []int {
			layers, _ := t.Layers(pool, to(basis))
			return layers
		})
		return s.pool.Err()
	})
	return j, err
}

// radical is exact. Where that is slow, an image that is semisimple proves that the algebra is.
func (s *study) radical(t *regular.Table) ([]linear.Vector, error) {
	if !s.graded && s.k != (coef.Rationals{}) && s.k.Characteristic() == 0 && s.chance != nil {
		small, release := s.pool.Within(1, s.exactBudget())
		defer release()
		k, apart := s.k, (*coef.Watched)(nil)
		if s.watched != nil {
			k, apart = coef.Watch(s.watched.Parametric)
		}
		if basis, err := t.In(k, slices.Clone).Radical(small, false); !small.Stopped() {
			for _, divisor := range apart.Divisors(false) {
				s.watched.Note(divisor)
			}
			return basis, err
		}
		rank, lucky := inImages(s.pool, s.k, s.chance.Aside(), func(a, b int) bool { return a == b }, func(k coef.Field, residue func(coef.Value) coef.Value) (int, int) {
			image := t.In(k, func(vs []linear.Vector) []linear.Vector { return linear.Map(vs, residue) })
			return linear.Rank(s.pool, k, image.TraceForm(s.pool), len(t.Words)), 1
		})
		if lucky && rank == len(t.Words) {
			if s.watched != nil {
				s.noteDiscriminant(t)
			}
			return nil, s.pool.Err()
		}
	}
	basis, err := t.Radical(s.pool, s.graded)
	return basis, cmp.Or(err, s.pool.Err())
}

// noteDiscriminant notes where the trace form G of a semisimple algebra degenerates. Those are the poles of G⁻¹v for a random v, which have far lower degrees than the
// determinant. The solution is the basis of some linear relations, and so is found by interpolation.
func (s *study) noteDiscriminant(t *regular.Table) {
	n := len(t.Words)
	if most := []int{256, 64}[min(len(s.watched.Params()), 2)-1]; n > most {
		s.watched.Lost = true
		return
	}
	r, random := must.Get(free.NewRing(s.theory.ring.Field(), list.Map(list.UpTo(n+1), func(i int) string { return fmt.Sprint("unknown_", i) })...)), s.chance.Draw()
	relations := list.Map(t.TraceForm(s.pool), func(row linear.Vector) coef.Poly {
		return r.Poly(list.Map(append(slices.Clip(row), linear.Entry{Index: n, Value: s.k.Int(random.Int64())}), func(e linear.Entry) coef.Term {
			return coef.Term{Monomial: free.NewWord(free.Letter(e.Index)), Coef: e.Value}
		})...)
	})
	s.tell("where the trace form degenerates")
	solved, err := FreeGBasis(s.pool.Context(), r, relations, Options{Threads: s.machine.threads, Seed: random.Uint64()})
	if s.probable = true; err != nil || solved.status != Complete {
		s.watched.Lost = true
		return
	}
	watchDenominators(s.watched, solved.state.Basis)
}
