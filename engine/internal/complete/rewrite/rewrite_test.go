package rewrite

import (
	"math/rand/v2"
	"testing"

	"github.com/lpgb/lpgb/free"

	"github.com/stretchr/testify/require"

	"github.com/lpgb/lpgb/engine/internal/coef"
	"github.com/lpgb/lpgb/engine/internal/complete/round"
	"github.com/lpgb/lpgb/engine/internal/linear/tables"
	"github.com/lpgb/lpgb/engine/internal/sample"
	"github.com/lpgb/lpgb/internal/automaton"
	"github.com/lpgb/lpgb/internal/list"
	"github.com/lpgb/lpgb/internal/must"
	"github.com/lpgb/lpgb/internal/par"
)

// Linear algebra in the tables is the reference for the union-find.
func TestClassesAgreeWithElimination(t *testing.T) {
	random := rand.New(rand.NewPCG(3, 3))
	k := sample.Field(5)
	r := must.Get(free.NewRing(k, "x", "y", "z"))
	for _, length := range []int{8, 9} {
		b := &round.Batch{Degree: length, Leads: automaton.New(3, nil)}
		for range 6000 {
			term := func() coef.Term {
				return coef.Term{Monomial: sample.Word(random, 3, length), Coef: k.Int(min(random.Int64N(200), 1+random.Int64N(4)))}
			}
			if f := r.Poly(term(), term()); !f.IsZero() {
				b.Relations = append(b.Relations, f)
			}
		}
		want := tables.New(r, nil, nil).Solve(par.Serial(), b)
		got := newRewriting(r, sample.Pool(t, 8), b).solve()
		require.Equal(t, list.Map(want, r.Format), list.Map(got, r.Format))
	}
}

// Here x = -2·y^300, and each y that passes a z changes the sign.
func TestRewritingWithLongTails(t *testing.T) {
	r := must.Get(free.New(sample.Field(0), free.Config{Vars: []string{"x", "y", "z"}, Blocks: []int{1, 2}}))
	basis := must.Get(r.ParseAll("x + 2*y^300", "y*z + z*y"))
	b := &round.Batch{Basis: basis, Leads: automaton.New(3, []free.Word{basis[0].Lead().Monomial, basis[1].Lead().Monomial})}
	got := NewReducer(r, b).NormalForms(par.Serial(), must.Get(r.ParseAll("x^3*z*x", "y*x*z^5", "z*x")))
	require.Equal(t, []string{"16*z*y^1200", "2*z^5*y^301", "-2*z*y^300"}, list.Map(got, r.Format))
}

// The tables are the reference for the packed keys, and for the words that a factor 2 calls for.
func TestRoundsAgreeWithTables(t *testing.T) {
	for _, relations := range [][]string{{"xyx - yxy", "yzy + zyz", "xz - zx"}, {"xyx - yxy", "zz", "xz + yx"}, {"xyx - 2yxy", "xz - zy"}} {
		r, fs := sample.Ring(sample.Field(0), "xyz", relations...)
		pool := sample.Pool(t, 4)
		require.Equal(t, list.Map(sample.Round(pool, r, fs, 11, tables.New(r, nil, nil)).Basis, r.Format), list.Map(sample.Round(pool, r, fs, 11, New(r)).Basis, r.Format))
	}
}
