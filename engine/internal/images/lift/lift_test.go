package lift_test

import (
	"cmp"
	"math/big"
	"math/rand/v2"
	"testing"

	"github.com/stretchr/testify/require"

	"github.com/lpgb/lpgb/engine/internal/coef"
	"github.com/lpgb/lpgb/engine/internal/images/lift"
	"github.com/lpgb/lpgb/engine/internal/sample"
	"github.com/lpgb/lpgb/field"
	"github.com/lpgb/lpgb/field/poly"
	"github.com/lpgb/lpgb/internal/list"
	"github.com/lpgb/lpgb/internal/must"
	"github.com/lpgb/lpgb/internal/par"
)

// The lift must be right whenever it answers, and must answer soon after the modulus suffices.
func TestRoundTrip(t *testing.T) {
	random := rand.New(rand.NewPCG(1, 1))
	pool, release := par.New(t.Context(), 2)
	defer release()
	for _, words := range []int{0, 1, 3, 20} {
		integer := func() *big.Int {
			n := big.NewInt(1 + random.Int64N(9))
			for range words {
				n.Lsh(n, 64).Add(n, new(big.Int).SetUint64(random.Uint64()))
			}
			return n
		}
		first := field.Q{}.Int(1<<31 - 1) // the first prime divides it
		terms := []poly.Term[int, field.Rat]{{Monomial: 9, Coef: field.Q{}.Int(1)}, {Monomial: 8, Coef: first}}
		for m := 7; m > 0; m-- {
			terms = append(terms, poly.Term[int, field.Rat]{Monomial: m, Coef: field.Q{}.Frac(new(big.Int).Neg(integer()), integer())})
		}
		lifter := lift.New[field.Residue](cmp.Compare[int], nil, lift.Itself)
		for p, done := uint64(1<<31-1), false; !done; p -= 2 {
			k, err := field.NewPrime(p)
			if err != nil {
				continue
			}
			residues := make([]field.Residue, len(terms))
			require.True(t, k.Residues(residues, func(i int) field.Rat { return terms[i].Coef }))
			var image []poly.Term[int, coef.Value]
			for i, c := range residues {
				num, den := k.Fraction(terms[i].Coef)
				require.Equal(t, num, k.Mul(c, den))
				if c != 0 {
					image = append(image, poly.Term[int, coef.Value]{Monomial: terms[i].Monomial, Coef: coef.OfResidue(c)})
				}
			}
			lifter.Add(pool, lift.Image[int, field.Residue]{Prime: k, Rows: []lift.Row[int, field.Residue]{lift.RowOf(poly.Wrap(image))}})
			done = lifter.Lift(pool, lift.NewOdds(2, 0), 0)
			if done {
				got := lift.Poly(lifter.Settled()[0])
				for i, term := range poly.Raw(got) {
					require.Equal(t, terms[i].Coef.String(), term.Coef.Rat().String())
				}
				require.Equal(t, len(terms), got.Len())
			}
			require.LessOrEqual(t, 31*len(lifter.Lucky()), 2*64*words+130)
		}
	}
}

// Alone, the second fraction takes 27 primes for its 2 × 400 bits. The first gives its denominator away.
func TestANeighboursDenominatorSavesPrimes(t *testing.T) {
	pool, q := par.Serial(), field.Q{}
	power := func(base, exponent int64) *big.Int {
		return new(big.Int).Exp(big.NewInt(base), big.NewInt(exponent), nil)
	}
	want := []field.Rat{q.Frac(big.NewInt(-1), power(1<<20+7, 20)), q.Frac(power(-3, 251), power(1<<20+7, 19))}
	lifter, odds := lift.New[field.Residue](cmp.Compare[int], nil, lift.Itself), lift.NewOdds(1, 0)
	for p := uint64(1<<31 - 1); !lifter.Lift(pool, odds, 0); p -= 2 {
		if k, err := field.NewPrime(p); err == nil {
			image := lift.Image[int, field.Residue]{Prime: k}
			for i, c := range want {
				num, den := k.Fraction(c)
				image.Rows = append(image.Rows, lift.Row[int, field.Residue]{Support: []int{1 + i, 0}, Coefs: []field.Residue{1, k.Mul(num, k.Inv(den))}})
			}
			lifter.Add(pool, image)
		}
	}
	require.Len(t, lifter.Settled(), 2)
	for i, f := range lifter.Settled() {
		require.Equal(t, want[i].String(), f.Terms[1].Coef.Rat().String())
	}
	require.Less(t, len(lifter.Lucky()), 20)
}

// The relation 35·x = y has the leading word y modulo 5 and 7.
func TestBasesSetsUnluckyPrimesAside(t *testing.T) {
	var primes []field.Prime
	var bases [][]coef.Poly
	for _, p := range []uint64{5, 1<<61 - 1, 7, 1<<63 - 25, 1<<31 - 1} {
		r, fs := sample.Ring(sample.Field(p), "xy", "35x - y")
		primes, bases = append(primes, must.Get(field.NewPrime(p))), append(bases, []coef.Poly{r.Monic(fs[0])})
	}
	r, _ := sample.Ring(sample.Field(0), "xy")
	basis, unlucky, err := lift.Bases(par.Serial(), primes, bases, r.Compare, r.WordDegree)
	require.NoError(t, err)
	require.Equal(t, []string{"x - 1/35*y"}, list.Map(basis, r.Format))
	require.Equal(t, []field.Prime{primes[0], primes[2]}, unlucky)
	_, _, err = lift.Bases(par.Serial(), primes[:3], bases[:3], r.Compare, r.WordDegree)
	require.ErrorIs(t, err, lift.ErrTooFew)
}
