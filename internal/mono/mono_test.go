package mono

import (
	"fmt"
	"math/rand/v2"
	"slices"
	"testing"

	"github.com/stretchr/testify/require"

	"github.com/lpgb/lpgb/internal/must"
)

// A monomial is drawn as the exponents of the variables 0, 1 and 2.
func draw(random *rand.Rand) (exponents [3]int64, m Monomial) {
	for v := 2; v >= 0; v-- {
		exponents[v] = random.Int64N(4)
		if exponents[v] > 0 {
			m = Wrap(append(Powers(m), Power{Var: uint64(v), Exp: exponents[v]}))
		}
	}
	return exponents, m
}

func TestMonomialsAreExponentVectors(t *testing.T) {
	random := rand.New(rand.NewPCG(1, 1))
	for range 500 {
		x, a := draw(random)
		y, b := draw(random)
		require.EqualValues(t, x[0]+x[1]+x[2]+y[0]+y[1]+y[2], Mul(a, b).Degree())
		require.Equal(t, x[0] <= y[0] && x[1] <= y[1] && x[2] <= y[2], Divides(a, b))
		require.Equal(t, x[0]*y[0]+x[1]*y[1]+x[2]*y[2] == 0, Coprime(a, b))
		require.True(t, Equal(Quo(Mul(a, b), b), a))
		require.Equal(t, Coprime(a, b), IsLCM(a, b, Mul(a, b)))
		require.True(t, IsLCM(Shift(a, 4), Shift(b, 4), Shift(LCM(a, b), 4)))
	}
}

// Every order respects products and shifts, and a key gives back its name and its indices.
func TestLayouts(t *testing.T) {
	random := rand.New(rand.NewPCG(2, 2))
	for n := range 36 {
		d := Description[int]{Vars: []string{"x", "y", "z"}, Shifts: 2, Order: 1 + n%3, ShiftOrder: 1 + n/3%3, Global: n/9%2 == 1}
		if n >= 18 {
			d.Arities = []int{2, 2, 2}
		}
		l := must.Get(d.Layout())
		monomial := func() (m Monomial) {
			for range random.IntN(4) {
				name, indices := random.IntN(3), []int{random.IntN(3), random.IntN(3)}
				key := l.Key(name, indices)
				require.Equal(t, fmt.Sprint(name, indices), fmt.Sprint(l.Name(key), l.Indices(nil, key)))
				m = Mul(m, Wrap([]Power{{Var: key, Exp: 1}}))
			}
			return m
		}
		move := func(m Monomial) Monomial {
			if l.Increasing {
				return l.Reindex(m, func(i int) int { return 2*i + 1 })
			}
			return Shift(m, l.Place([]int{1, 2}))
		}
		for range 50 {
			a, b, c := monomial(), monomial(), monomial()
			require.True(t, l.Contains(a))
			require.Equal(t, l.Compare(a, b), l.Compare(Mul(a, c), Mul(b, c)))
			require.Equal(t, l.Compare(a, b), l.Compare(move(a), move(b)))
			require.True(t, a.Degree() == 0 || l.Weight(move(a)) > l.Weight(a))
		}
	}
}

// The monomials outside an ideal are counted one by one.
func TestHilbertNumerators(t *testing.T) {
	random := rand.New(rand.NewPCG(3, 3))
	for range 50 {
		var exponents [][3]int64
		var generators []Monomial
		for range 1 + random.IntN(5) {
			x, m := draw(random)
			exponents, generators = append(exponents, x), append(generators, m)
		}
		const top = 10
		var want, got [top]int64
		for n := range int64(top * top * top) {
			x := [3]int64{n % top, n / top % top, n / top / top}
			if d := x[0] + x[1] + x[2]; d < top && !slices.ContainsFunc(exponents, func(y [3]int64) bool { return y[0] <= x[0] && y[1] <= x[1] && y[2] <= x[2] }) {
				want[d]++
			}
		}
		for i, c := range Numerator(generators, func() bool { return false }) {
			for d := i; d < top; d++ {
				got[d] += c.Int64() * int64((d-i+1)*(d-i+2)/2)
			}
		}
		require.Equal(t, want, got)
	}
}
