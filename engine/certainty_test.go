package engine_test

import (
	"context"
	"fmt"
	"sync/atomic"
	"testing"

	"github.com/stretchr/testify/require"

	"github.com/lpgb/lpgb/engine"
	"github.com/lpgb/lpgb/field"
	"github.com/lpgb/lpgb/field/poly"
	"github.com/lpgb/lpgb/free"
	"github.com/lpgb/lpgb/internal/list"
	"github.com/lpgb/lpgb/internal/must"
)

// counting is a user's own field, which counts its products.
type counting struct {
	field.Field[field.Residue]
	products *atomic.Int64
}

func (k counting) Mul(a, b field.Residue) field.Residue {
	k.products.Add(1)
	return k.Field.Mul(a, b)
}

// Exact arithmetic on one thread makes the same products for every seed. A sieve would drop rows without any.
func TestAUsersFieldIsComputedInExactly(t *testing.T) {
	hecke := []string{"aa - 4a - 5", "bb - 4b - 5", "cc - 4c - 5", "dd - 4d - 5", "ababa - babab", "bcb - cbc", "cdc - dcd", "ac - ca", "ad - da", "bd - db"}
	run := func(k field.Field[field.Residue], prove bool) *engine.Result[free.Word, field.Residue] {
		r := must.Get(free.NewRing(k, "a", "b", "c", "d"))
		return must.Get(engine.FreeGBasis(t.Context(), r, must.Get(r.ParseAll(hecke...)), engine.Options{Threads: 1, Prove: prove}))
	}
	p := must.Get(field.NewPrime(32003))
	plain, proving := counting{p, new(atomic.Int64)}, counting{p, new(atomic.Int64)}
	own, sifted := run(plain, false), run(p, false)
	run(proving, true)
	require.Equal(t, engine.Proved, own.Certainty())
	require.Equal(t, engine.Probable, sifted.Certainty())
	require.Equal(t, fmt.Sprint(sifted.Basis()), fmt.Sprint(own.Basis()))
	require.GreaterOrEqual(t, plain.products.Load(), proving.products.Load())
	order, _ := must.Get(engine.Quotient(own)).Dimension()
	require.EqualValues(t, 14400, order.Int64())
}

func TestARunThatHasNotBegunClaimsNoDegree(t *testing.T) {
	ctx, cancel := context.WithCancel(t.Context())
	cancel()
	r, relations := rational([]string{"x"}, "x^2", "3")
	stopped := must.Get(engine.FreeGBasis(ctx, r, relations, engine.Options{}))
	require.Equal(t, "stopped none", fmt.Sprint(stopped.Status(), " ", stopped.Degree()))
	require.Equal(t, engine.Unknown, must.Get(stopped.Member(t.Context(), r.One())))
	require.Equal(t, "[1]", fmt.Sprint(must.Get(stopped.Continue(t.Context(), engine.Options{})).Basis()))
}

// From x·y·x = y·x·y, there is one more element in each degree from 5 on.
func TestContinueAndDegrees(t *testing.T) {
	k := must.Get(field.NewFunctions(field.Q{}, "q"))
	r := must.Get(free.NewRing(k, "x", "y"))
	relations, sizes := must.Get(r.ParseAll("(q - 1)*(xyx - yxy)")), map[string]int{}
	var low *engine.Result[free.Word, field.Function[field.Rat]]
	for result, err := range engine.Degrees(t.Context(), must.Get(engine.Ideal(r, relations, defaults)), defaults) {
		require.NoError(t, err)
		low, sizes[result.Degree().String()] = result, result.Len()
		if result.Len() == 3 {
			break
		}
	}
	require.Equal(t, map[string]int{"2": 0, "4": 1, "5": 2, "6": 3}, sizes)
	high := must.Get(low.Continue(t.Context(), engine.Options{Degree: engine.UpTo(9)}))
	require.Equal(t, "6 truncated 7", fmt.Sprint(high.Len(), " ", high.Status(), " ", high.Stats().Steps[0].Degree))
	require.Equal(t, "(q - 1)", field.Format(k, high.NonZero()[0]))
	_, err := low.Continue(t.Context(), engine.Options{Side: free.Left})
	require.Error(t, err)
}

// The images of 3·x = 5·y lift to x - 5/3·y. Modulo 3 it leads with y.
func TestLift(t *testing.T) {
	q, relations := rational([]string{"x", "y"}, "3x - 5y")
	var primes []field.Prime
	var images [][]free.Poly[field.Residue]
	for _, p := range []uint64{3, 1<<61 - 1, 1<<62 - 57, 1<<63 - 25} {
		k := must.Get(field.NewPrime(p))
		r := must.Get(free.New(k, q.Config()))
		f := must.Get(poly.Convert(relations[0], r.Ring, func(c field.Rat) (field.Residue, error) { num, _ := k.Fraction(c); return num, nil }))
		primes, images = append(primes, k), append(images, []free.Poly[field.Residue]{r.Monic(f)})
	}
	basis, unlucky, err := engine.Lift(t.Context(), primes, images, q.Compare, q.WordDegree, defaults)
	require.NoError(t, err)
	require.Equal(t, []string{"x - 5/3*y"}, texts(q, basis))
	require.Equal(t, []field.Prime{primes[0]}, unlucky)
}

// S4 has four cosets of S3, and over a commuting square the radical has a projective resolution of length 1.
func TestModulesAndQuivers(t *testing.T) {
	ctx := t.Context()
	r := must.Get(free.New(field.Q{}, free.Config{Vars: []string{"a", "b", "c"}, Module: free.Module{Generators: []string{"v"}, Side: free.Left}}))
	relations := must.Get(r.ParseAll("aa - 1", "bb - 1", "cc - 1", "aba - bab", "bcb - cbc", "ac - ca", "av - v", "bv - v"))
	cosets := must.Get(engine.Words(ctx, must.Get(engine.Ideal(r, relations, defaults)), defaults))
	require.Equal(t, []string{"v", "c*v", "b*c*v", "a*b*c*v"}, list.Map(cosets.Words, r.FormatWord))

	r = must.Get(free.New(field.Q{}, free.Config{Vars: []string{"a", "b", "c", "d"}, Quiver: free.Quiver{Vertices: []string{"1", "2", "3", "4", "5"}, Arrows: [][2]int{{0, 1}, {1, 3}, {0, 2}, {2, 3}}}}))
	square := must.Get(engine.FreeGBasis(ctx, r, must.Get(r.ParseAll("a*b - c*d", "e_5")), engine.Options{}))
	table := must.Get(engine.Betti(ctx, square, 3, engine.Options{}))
	require.Equal(t, "[map[0:4] map[1:4] map[2:1] map[]] 2 proved", fmt.Sprint(table.Numbers, " ", table.Dimension, " ", table.Certainty))
}
