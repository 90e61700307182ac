package diamond

import (
	"fmt"
	"math/big"
	"math/rand/v2"
	"runtime/debug"
	"slices"
	"testing"

	"github.com/stretchr/testify/require"

	"github.com/lpgb/lpgb/engine/internal/coef"
	"github.com/lpgb/lpgb/engine/internal/complete/loop"
	"github.com/lpgb/lpgb/engine/internal/complete/reference"
	"github.com/lpgb/lpgb/engine/internal/complete/run"
	"github.com/lpgb/lpgb/engine/internal/sample"
	"github.com/lpgb/lpgb/field/poly"
	"github.com/lpgb/lpgb/free"
	"github.com/lpgb/lpgb/internal/list"
	"github.com/lpgb/lpgb/internal/memory"
	"github.com/lpgb/lpgb/internal/must"
	"github.com/lpgb/lpgb/internal/par"
)

func basisOf(r *coef.Ring, relations []coef.Poly, degree int) []coef.Poly {
	return must.Get(loop.Complete(run.Quiet[free.Word](par.Serial(), degree, coef.NewChance(1)), r, relations, loop.Options{})).Basis
}

// randomPoly has words of the given lengths. Some of its coefficients lie just beside the end of a machine word.
func randomPoly(random *rand.Rand, r *coef.Ring, lengths ...int) coef.Poly {
	var terms []coef.Term
	for k := r.Field(); len(terms) < 4; {
		n := big.NewInt(random.Int64N(9) - 4)
		if random.IntN(8) == 0 {
			n.Add(n, new(big.Int).Lsh(big.NewInt(1), uint(32*(1+random.IntN(4))-random.IntN(2))))
		}
		terms = append(terms, coef.Term{Monomial: sample.Word(random, r.Letters(), lengths[random.IntN(len(lengths))]), Coef: k.BigInt(n)})
	}
	return r.Poly(terms...)
}

// nearMiss returns the basis without an element, or with one coefficient changed by an amount that many moduli would not show.
func nearMiss(random *rand.Rand, r *coef.Ring, basis []coef.Poly) []coef.Poly {
	i := random.IntN(len(basis))
	terms := poly.Raw(basis[i])
	if len(terms) == 1 || random.IntN(3) == 0 {
		return slices.Delete(slices.Clone(basis), i, i+1)
	}
	by := r.Field().BigInt(new(big.Int).Lsh(big.NewInt(1), uint(64*random.IntN(4))))
	changed := slices.Clone(basis)
	changed[i] = r.Add(basis[i], r.Poly(coef.Term{Monomial: terms[1+random.IntN(len(terms)-1)].Monomial, Coef: by}))
	return changed
}

// The verdict, the count, the fault and the remainders must be those of plain rewriting in fractions.
func TestVerifyAgreesWithPlainRewriting(t *testing.T) {
	const bound = 5
	random, verdicts := rand.New(rand.NewPCG(1, 1)), map[bool]int{}
	vars := []string{"x", "y", "z"}
	configs := []free.Config{
		{Vars: vars}, {Vars: vars, Order: free.DegRightLex}, {Vars: vars, Weights: []int{2, 1, 1}}, {Vars: vars[:2]},
		{Vars: vars, Order: free.Wreath, Blocks: []int{1, 2}},
	}
	for n := range sample.Trials(120) {
		c, p := configs[n%len(configs)], []uint64{0, 2, 0, 32003, 0, 1<<63 - 25}[n%6]
		r, lengths := must.Get(free.New(sample.Field(p), c)), []int{2 + n%2}
		if c.Order != free.Wreath && n%4 == 0 {
			lengths = []int{3, 3, 2, 1, 0}
		}
		basis := basisOf(r, []coef.Poly{randomPoly(random, r, lengths...), randomPoly(random, r, lengths...)}, bound)
		if len(basis) > 0 && random.IntN(2) == 0 {
			basis = nearMiss(random, r, basis)
		}
		queries := []coef.Poly{randomPoly(random, r, 0, 2), randomPoly(random, r, bound/r.Weight(0)), {}}
		wantCount, want, wantErr := reference.VerifyWords(par.Serial(), r, basis, bound, queries)
		count, got, err := Verify(sample.Pool(t, 1+n%3), r, basis, bound, queries)
		require.Equal(t, wantErr, err, n)
		require.Equal(t, wantCount, count, n)
		require.Equal(t, list.Map(want, r.Format), list.Map(got, r.Format), n)
		verdicts[err == nil]++
	}
	require.Greater(t, min(verdicts[true], verdicts[false]), sample.Trials(15))
}

// Numbers of all ones and of one sign fill the accumulators as far as their lengths allow.
func TestNoAccumulatorOverflows(t *testing.T) {
	random := rand.New(rand.NewPCG(3, 3))
	r, _ := sample.Ring(coef.Rationals{}, "abcdefg")
	k, gens := r.Field(), r.Gens()
	for n := range sample.Trials(600) {
		ones := func() coef.Value {
			size := []int{32, 32, 64, 64, 128, 192, 704}[random.IntN(7)] - random.IntN(4)
			return k.Sub(k.BigInt(new(big.Int).Lsh(big.NewInt(1), uint(size))), k.Int(1))
		}
		inBasis, inQuery := ones(), ones()
		var basis []coef.Poly
		var query coef.Poly
		for _, x := range gens[:5] {
			if n%3 == 0 {
				inBasis = k.Mul(ones(), k.Inv(ones()))
			}
			basis = append(basis, r.Sub(x, r.Sub(r.Scale(inBasis, gens[5]), r.Scale(inBasis, gens[6]))))
			query = r.Add(query, r.Scale(inQuery, x))
		}
		_, want, _ := reference.VerifyWords(par.Serial(), r, basis, 0, []coef.Poly{query})
		_, got, _ := Verify(par.Serial(), r, basis, 0, []coef.Poly{query})
		require.True(t, r.Equal(want[0], got[0]), r.Format(query))
	}
}

// The coefficients here have several machine words, and the rows are long.
func TestCheckGoesOnDegreeByDegree(t *testing.T) {
	random, pool := rand.New(rand.NewPCG(2, 2)), sample.Pool(t, 3)
	for _, s := range sample.Cases(sample.Ideals...) {
		r, relations := sample.Ring(coef.Rationals{}, "xyz", s.Relations...)
		top := min(s.Degree, 9)
		basis, c, total := basisOf(r, relations, top), New(r), 0
		upTo := func(d int) []coef.Poly {
			return slices.DeleteFunc(slices.Clone(basis), func(g coef.Poly) bool { return r.Degree(g) > d })
		}
		for d := 1; d <= top; d++ {
			count, _, err := c.Check(pool, upTo(d), d-1, d, nil)
			require.NoError(t, err, s.Name)
			total += count
		}
		count, remainders, err := Verify(pool, r, basis, top, relations)
		require.NoError(t, err)
		require.Equal(t, count, total)
		require.Equal(t, make([]string, len(relations)), list.Map(remainders, func(f coef.Poly) string { return r.Format(f)[1:] }))
		// The elements of the last degree come from its overlaps, so the check sees every change in them.
		lower := upTo(top - 1)
		_, _, err = Verify(pool, r, append(lower, nearMiss(random, r, basis[len(lower):])...), top, nil)
		require.ErrorAs(t, err, new(reference.Unresolved), s.Name)
	}
}

func TestCheckForgetsAWordThatHasBecomeALeadingWord(t *testing.T) {
	r, fs := sample.Ring(coef.Rationals{}, "xy", "xx - 2yy", "xy - 3yx", "xyx")
	c := New(r)
	_, remainders, _ := c.Check(par.Serial(), fs[:1], -1, 2, fs[2:])
	require.Equal(t, "x*y*x", r.Format(remainders[0]))
	_, remainders, _ = c.Check(par.Serial(), fs[:2], -1, 2, fs[2:])
	require.Equal(t, "6*y^3", r.Format(remainders[0]))
}

// Whenever the work is cut short, the check gives no verdict, and a later one is not misled by what that has left.
func TestAStoppedCheckGivesNoVerdict(t *testing.T) {
	s := sample.Ideals[1]
	r, relations := sample.Ring(coef.Rationals{}, "xyz", s.Relations...)
	basis, stops := basisOf(r, relations, 7), 0
	for budget := int64(1); ; budget *= 2 {
		ctx, release := par.WithBudget(t.Context(), budget)
		pool, _ := par.New(ctx, 2)
		c := New(r)
		_, _, err := c.Check(pool, basis[:len(basis)-1], -1, 7, nil)
		if release(); err != run.ErrStopped { //nolint:errorlint // it is not wrapped
			require.ErrorAs(t, err, new(reference.Unresolved))
			break
		}
		_, _, err = c.Check(sample.Pool(t, 2), basis, -1, 7, nil)
		require.NoError(t, err)
		stops++
	}
	require.Greater(t, stops, 5)
}

func TestCheckUnderAMemoryLimit(t *testing.T) {
	sample.Slow(t)
	s := sample.Ideals[3]
	r, relations := sample.Ring(coef.Rationals{}, "xyz", s.Relations...)
	basis := basisOf(r, relations, 13)
	for _, room := range []uint64{1 << 20, 16 << 20, 1 << 30} {
		debug.FreeOSMemory()
		ctx, limit, cancel := memory.WithLimit(t.Context())
		limit.Set(memory.Held() + room)
		pool, _ := par.New(ctx, 2)
		_, _, err := Verify(pool, r, basis, 13, nil)
		if err != nil {
			require.Less(t, room, uint64(1<<30))
			require.ErrorIs(t, err, run.ErrStopped)
			require.ErrorIs(t, pool.Err(), memory.ErrLimit)
		}
		cancel()
	}
}

func BenchmarkVerify(b *testing.B) {
	for _, s := range sample.Ideals {
		r, relations := sample.Ring(coef.Rationals{}, "xyz", s.Relations...)
		basis := basisOf(r, relations, s.Degree+1)
		for name, verify := range map[string]func(*par.Pool, *coef.Ring, []coef.Poly, int, []coef.Poly) (int, []coef.Poly, error){
			"integers": Verify, "fractions": reference.VerifyWords,
		} {
			b.Run(fmt.Sprint(s.Name, "/", name), func(b *testing.B) {
				pool := par.Serial()
				for b.Loop() {
					_, _, err := verify(pool, r, basis, s.Degree+1, nil)
					require.NoError(b, err)
				}
			})
		}
	}
}
