// Package structure finds finite descriptions of bases that may be infinite. Each answers as that basis would,
// through the interface run.Structure.
package structure

import (
	"cmp"
	"context"
	"errors"
	"iter"
	"math/big"
	"slices"

	"github.com/lpgb/lpgb/engine/internal/coef"
	"github.com/lpgb/lpgb/engine/internal/complete/run"
	"github.com/lpgb/lpgb/engine/internal/quotient/pbw"
	"github.com/lpgb/lpgb/free"
	"github.com/lpgb/lpgb/free/quotient"
	"github.com/lpgb/lpgb/internal/cyclotomic"
	"github.com/lpgb/lpgb/internal/dfa"
	"github.com/lpgb/lpgb/internal/list"
	"github.com/lpgb/lpgb/internal/par"
)

// The names of the structures.
const (
	Automatic = "automatic"
	Coxeter   = "coxeter"
	OverPBW   = pbw.Name
)

// Growth counts normal words, with the methods of a [quotient.Graph].
type Growth interface {
	Dimension() (*big.Int, bool)
	GKDimension() (int, bool)
	TopDegree() (int, bool)
	Counts() iter.Seq[*big.Int]
	Series(context.Context) (quotient.Series, error)
}

// GrowthOf returns that of a structure, by a formula if it has one. Its Counts end early if the context does.
func GrowthOf(ctx context.Context, r *coef.Ring, s run.Structure) (Growth, error) {
	if m, ok := s.(mirrored); ok {
		s = m.Structure
	}
	pool, _ := par.New(ctx, 1) // it is used for as long as the context lasts
	var growth *formula
	if h, ok := s.(*hecke); ok {
		growth = h.formula(pool)
	} else if b := PBW(s); b != nil && b.Light() {
		growth = formulaOfPBW(pool, b)
	}
	if pool.Stopped() {
		return nil, context.Cause(ctx)
	} else if growth != nil && r.Config().NonUnital {
		return growth.withoutEmptyWord(), nil
	} else if growth != nil {
		return growth, nil
	}
	return Graph(ctx, r, s, -1)
}

// Graph returns that of the normal words. It may lack those above the degree, unless that is negative.
func Graph(ctx context.Context, r *coef.Ring, s run.Structure, degree int) (*quotient.Graph, error) {
	const mostWork = 1 << 28 // some seconds, and a few million vertices
	outer, release := par.New(ctx, 1)
	defer release()
	pool, release := outer.Within(1, mostWork)
	defer release()
	a := s.Acceptor(pool, degree)
	if a == nil {
		return nil, cmp.Or(pool.Err(), errors.New("the graph of normal words is past the limit of a few million vertices"))
	}
	edges := list.Map(list.UpTo(a.Len()), func(v int) []quotient.Edge {
		return list.Map(a.Edges(uint32(v)), func(e dfa.Edge) quotient.Edge { return quotient.Edge{Letter: free.Letter(e.Label), To: int(e.To)} })
	})
	return quotient.FromAutomaton(ctx, r, edges, list.Map(a.Marks, func(mark uint32) bool { return mark != 0 }))
}

// A formula is a Growth that needs no graph. Its series is worked out only if it is asked for.
type formula struct {
	pool       *par.Pool
	dimension  *big.Int // nil if it is infinite
	top, gk    int
	polynomial bool
	series     func() (numerator, denominator cyclotomic.Poly)
}

func (f *formula) withoutEmptyWord() *formula {
	g := *f
	if f.dimension != nil {
		g.dimension = new(big.Int).Sub(f.dimension, big.NewInt(1))
	}
	g.series = func() (_, _ cyclotomic.Poly) {
		numerator, denominator := f.series()
		numerator = numerator.Padded(max(len(numerator), len(denominator))).Own()
		for i, c := range denominator {
			numerator[i].Sub(numerator[i], c)
		}
		return numerator, denominator
	}
	return &g
}

func (f *formula) Dimension() (*big.Int, bool) {
	return new(big.Int).Set(cmp.Or(f.dimension, new(big.Int))), f.dimension != nil
}

func (f *formula) GKDimension() (int, bool) { return f.gk, f.polynomial }
func (f *formula) TopDegree() (int, bool)   { return f.top, f.dimension != nil }

func (f *formula) Series(context.Context) (quotient.Series, error) {
	numerator, denominator := f.series()
	if f.pool.Stopped() {
		return quotient.Series{}, f.pool.Err()
	}
	return quotient.Series{Numerator: numerator.Trimmed().Own(), Denominator: denominator.Own()}, nil
}

func (f *formula) Counts() iter.Seq[*big.Int] {
	return func(yield func(*big.Int) bool) {
		numerator, denominator := f.series()
		terms := slices.DeleteFunc(list.UpTo(len(denominator)), func(i int) bool { return i == 0 || denominator[i].Sign() == 0 })
		var counts []*big.Int
		for d, product := 0, new(big.Int); !f.pool.Stopped(); d++ {
			count := new(big.Int)
			if d < len(numerator) {
				count.Set(numerator[d])
			}
			for i := 0; i < len(terms) && terms[i] <= d; i++ {
				count.Sub(count, product.Mul(denominator[terms[i]], counts[d-terms[i]]))
			}
			if counts = append(counts, count); !yield(new(big.Int).Set(count)) {
				return
			}
		}
	}
}
