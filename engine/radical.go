package engine

import (
	"cmp"
	"context"
	"fmt"
	"slices"

	"github.com/lpgb/lpgb/engine/internal/coef"
	"github.com/lpgb/lpgb/engine/internal/invariants/regular"
	"github.com/lpgb/lpgb/engine/internal/linear"
	"github.com/lpgb/lpgb/engine/internal/solve"
	"github.com/lpgb/lpgb/free"
	"github.com/lpgb/lpgb/internal/list"
	"github.com/lpgb/lpgb/internal/must"
	"github.com/lpgb/lpgb/internal/par"
)

// Radical returns the Jacobson radical of a quotient of finite dimension. Its basis is empty exactly if the algebra is semisimple.
func Radical[E any](ctx context.Context, r *Result[free.Word, E], opts Options) (*Subspace[E], error) {
	return subspaceOf(ctx, r, opts, radical)
}

func radical(q *wordQuestion, j *Subspace[coef.Value]) error {
	if err := needsAlgebra(q, "radical"); err != nil {
		return err
	} else if err := solveFinite(q); err != nil {
		return err
	}
	return inQuotient(q, func(s *linearAlgebra) error {
		t, err := s.finiteTable("the radical", maxRadical)
		if err != nil {
			return err
		}
		basis, err := s.radical(t)
		if err != nil {
			return err
		}
		layers := s.ranks(t, func(pool *par.Pool, t *regular.Table, to vectorMap) []int {
			layers, _ := t.Layers(pool, to(basis))
			return layers
		})
		if !s.pool.Stopped() {
			j.Basis, j.Whole, j.Layers = list.Map(basis, t.Poly), true, layers
		}
		return s.pool.Err()
	})
}

// radical is exact. Where that is slow, an image that is semisimple proves that the algebra is.
func (s *linearAlgebra) radical(t *regular.Table) ([]linear.Vector, error) {
	if !s.Graded && s.K != (coef.Rationals{}) && s.K.Characteristic() == 0 && s.Chance != nil {
		small, release := s.pool.Within(1, s.exactBudget())
		defer release()
		k, apart := s.K, (*coef.Watched)(nil)
		if s.Watched != nil {
			k, apart = coef.Watch(s.Watched.Parametric)
		}
		if basis, err := t.In(k, slices.Clone).Radical(small, false); !small.Stopped() {
			for _, divisor := range apart.Divisors(false) {
				s.Watched.Note(divisor)
			}
			return basis, err
		}
		equal := func(a, b int) bool { return a == b }
		rank, agreed := inImages(s.pool, s.K, s.Chance.Aside(), equal, func(k coef.Field, residue func(coef.Value) coef.Value) (int, int) {
			image := t.In(k, func(vs []linear.Vector) []linear.Vector { return linear.Map(vs, residue) })
			return linear.Rank(s.pool, k, image.TraceForm(s.pool), len(t.Words)), 1
		})
		if agreed && rank == len(t.Words) {
			if s.Watched != nil {
				s.noteDiscriminant(t)
			}
			return nil, s.pool.Err()
		}
	}
	basis, err := t.Radical(s.pool, s.Graded)
	return basis, cmp.Or(err, s.pool.Err())
}

// noteDiscriminant notes where the trace form G of a semisimple algebra degenerates.
// Those are the poles of G⁻¹v for a random v, which have far lower degrees than the
// determinant. The solution is the basis of some linear relations, and so is found by interpolation.
func (s *linearAlgebra) noteDiscriminant(t *regular.Table) {
	n := len(t.Words)
	if most := []int{256, 64}[min(len(s.Watched.Params()), 2)-1]; n > most {
		s.Watched.Lost = true
		return
	}
	unknowns := list.Map(list.UpTo(n+1), func(i int) string { return fmt.Sprint("unknown_", i) })
	r, random := must.Get(free.NewRing(s.Ring.Field(), unknowns...)), s.Chance.Draw()
	relations := list.Map(t.TraceForm(s.pool), func(row linear.Vector) coef.Poly {
		return r.Poly(list.Map(append(slices.Clip(row), linear.Entry{Index: n, Value: s.K.Int(random.Int64())}), func(e linear.Entry) coef.Term {
			return coef.Term{Monomial: free.NewWord(free.Letter(e.Index)), Coef: e.Value}
		})...)
	})
	s.settings.Tell("where the trace form degenerates")
	solved, err := FreeGBasis(s.pool.Context(), r, relations, Options{Threads: s.Machine.Threads, Seed: random.Uint64()})
	if err != nil || solved.Status() != Complete {
		s.Inherit(solve.Conditions{Probable: true, Unknown: true})
		return
	}
	s.Inherit(solve.Conditions{Probable: true})
	s.Inherit(solve.Denominators(s.Ring.Field(), solved.Basis()...))
}
