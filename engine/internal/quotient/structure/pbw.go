package structure

import (
	"context"
	"math/big"
	"slices"
	"sync"

	"github.com/lpgb/lpgb/engine/internal/coef"
	"github.com/lpgb/lpgb/engine/internal/complete/loop"
	"github.com/lpgb/lpgb/engine/internal/complete/round"
	"github.com/lpgb/lpgb/engine/internal/complete/run"
	"github.com/lpgb/lpgb/engine/internal/quotient/pbw"
	"github.com/lpgb/lpgb/field/poly"
	"github.com/lpgb/lpgb/free"
	"github.com/lpgb/lpgb/free/quotient"
	"github.com/lpgb/lpgb/internal/automaton"
	"github.com/lpgb/lpgb/internal/cyclotomic"
	"github.com/lpgb/lpgb/internal/dfa"
	"github.com/lpgb/lpgb/internal/list"
	"github.com/lpgb/lpgb/internal/par"
)

// RecognisePBW returns nil if some relations and their basis so far are not those of a PBW algebra.
func RecognisePBW(pool *par.Pool, r *coef.Ring, k coef.Field, relations, basis []coef.Poly) *pbw.Algebra {
	return pbw.Recognise(r, k, relations, basis, func(fs []coef.Poly) []coef.Poly {
		if reduce := reducerOf(pool, r, basis); reduce != nil {
			return reduce(pool, fs)
		}
		return nil
	})
}

// reducerOf returns nil once the pool has stopped.
func reducerOf(pool *par.Pool, r *coef.Ring, basis []coef.Poly) func(*par.Pool, []coef.Poly) []coef.Poly {
	b := &round.Batch{Basis: list.Map(basis, detached), Leads: automaton.Build(pool, r.Plain().Letters(), list.Map(basis, coef.LeadingWord), 0)}
	if b.Leads == nil {
		return nil
	}
	reduce := loop.NewReducer(r.Plain(), b)
	return func(pool *par.Pool, fs []coef.Poly) []coef.Poly {
		return list.Map(reduce(pool, list.Map(fs, detached)), detached)
	}
}

// detached returns f without its ring, so that another ring with the same letters takes it.
func detached(f coef.Poly) coef.Poly { return poly.Wrap(poly.Raw(f)) }

// OfPBW returns the structure of a basis.
func OfPBW(r *coef.Ring, b *pbw.Basis) run.Structure {
	if b.Faithful() {
		return b
	}
	return &truncating{Basis: b, ring: r}
}

// PBW returns the basis behind a structure, or nil if that is of another kind.
func PBW(s run.Structure) *pbw.Basis {
	if t, ok := s.(*truncating); ok {
		return t.Basis
	}
	b, _ := s.(*pbw.Basis)
	return b
}

// LoadPBW returns the structure of a saved result, or a *poly.Fault.
func LoadPBW(r *coef.Ring, basis, rules []coef.Poly) (run.Structure, error) {
	a := RecognisePBW(par.Serial(), r, r.Field(), rules, nil)
	if a == nil || len(a.Rules()) != len(rules) {
		const cause = "the relations must say how each pair of letters commutes, and nothing else"
		return nil, &poly.Fault{Elements: []int{min(len(basis), len(basis)+len(rules)-1)}, Cause: cause}
	}
	b, err := a.Load(basis)
	if err != nil {
		return nil, err
	}
	return OfPBW(r, b), nil
}

// A truncating structure is a PBW basis whose normal words are not those of the free algebra. Its order compares degrees first, so no relation
// falls in degree when it is completed in the free algebra, and a truncated basis there is exact up to its bound.
type truncating struct {
	*pbw.Basis
	ring *coef.Ring

	mu     sync.Mutex
	state  run.State[free.Word]
	reduce func(*par.Pool, []coef.Poly) []coef.Poly
}

// upTo returns a basis in the plain ring that is exact up to a degree there. It means nothing once the pool has stopped.
func (t *truncating) upTo(pool *par.Pool, degree int) (run.State[free.Word], func(*par.Pool, []coef.Poly) []coef.Poly) {
	t.mu.Lock()
	defer t.mu.Unlock()
	if t.reduce == nil || degree > t.state.Degree && !t.state.Complete {
		s, _ := loop.Complete(run.Quiet[free.Word](pool, degree, nil), t.ring.Plain(), list.Map(slices.Concat(t.Rules(), t.Elements()), detached), loop.Options{})
		if reduce := reducerOf(pool, t.ring, s.Basis); !pool.Stopped() {
			t.state, t.reduce = s, reduce
		}
	}
	return t.state, t.reduce
}

func (t *truncating) NormalForms(pool *par.Pool, fs []coef.Poly) ([]coef.Poly, error) {
	fs, _ = t.Basis.NormalForms(pool, fs)
	if _, reduce := t.upTo(pool, slices.Max(append(list.Map(fs, t.ring.Plain().Degree), 0))); !pool.Stopped() {
		return reduce(pool, fs), nil
	}
	return fs, nil
}

// Acceptor needs a degree, unless the quotient has finite dimension.
func (t *truncating) Acceptor(pool *par.Pool, degree int) *dfa.DFA {
	if numerator, _, pole := t.Series(pool); pole == 0 {
		degree = len(numerator)
	} else if degree < 0 {
		return nil
	}
	s, _ := t.upTo(pool, degree+1)
	g, err := quotient.New(context.Background(), t.ring, list.Map(s.Basis, coef.LeadingWord), free.TwoSided)
	if err != nil || pool.Stopped() {
		return nil
	}
	a := new(dfa.DFA)
	for v := range g.Len() {
		edges, accepting := g.Vertex(v)
		a.Add(dfa.Mark(accepting), list.Map(edges, func(e quotient.Edge) dfa.Edge { return dfa.Edge{Label: uint32(e.Letter), To: uint32(e.To)} })...)
	}
	return a
}

// finite returns the basis in the free algebra, if the quotient has finite dimension or that basis is complete by twice the degree of the PBW basis.
func (t *truncating) finite(pool *par.Pool) []coef.Poly {
	degree := 2 + 2*slices.Max(append(list.Map(t.Elements(), t.ring.Plain().Degree), 2*slices.Max(t.ring.Plain().Config().Weights)))
	if _, _, pole := t.Series(pool); pole == 0 {
		degree = run.Unbounded
	}
	if s, _ := t.upTo(pool, degree); s.Complete && !pool.Stopped() {
		return s.Basis
	}
	return nil
}

func formulaOfPBW(pool *par.Pool, b *pbw.Basis) *formula {
	numerator, denominator, pole := b.Series(pool)
	f := &formula{pool: pool, gk: pole, polynomial: true, series: func() (_, _ cyclotomic.Poly) { return numerator, denominator }}
	if pole == 0 {
		f.dimension, f.top = new(big.Int), len(numerator)-1
		for _, c := range numerator {
			f.dimension.Add(f.dimension, c)
		}
	}
	return f
}
