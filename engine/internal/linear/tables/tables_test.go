package tables

import (
	"fmt"
	"sync/atomic"
	"testing"

	"github.com/stretchr/testify/require"

	"github.com/lpgb/lpgb/engine/internal/coef"
	"github.com/lpgb/lpgb/engine/internal/complete/reference"
	"github.com/lpgb/lpgb/engine/internal/complete/round"
	"github.com/lpgb/lpgb/engine/internal/images/lift"
	"github.com/lpgb/lpgb/engine/internal/sample"
	"github.com/lpgb/lpgb/field"
	"github.com/lpgb/lpgb/internal/list"
	"github.com/lpgb/lpgb/internal/must"
	"github.com/lpgb/lpgb/internal/par"
)

// Singular has counted the elements, and plain division checks their overlaps and the normal forms.
func TestTablesGiveABasis(t *testing.T) {
	for _, p := range sample.Cases[uint64](0, 32003, 1<<63-25, 1<<31-1) {
		for _, chance := range []*coef.Chance{nil, coef.NewChance(p)} {
			pool, s := sample.Pool(t, 2), sample.Ideals[0]
			r, relations := sample.Ring(sample.Field(p), "xyz", s.Relations...)
			var source *lift.Source
			if p == 0 && chance != nil {
				source = lift.NewSource(2, chance)
			}
			b := sample.Round(pool, r, relations, s.Degree+1, New(r, source, chance))
			require.Len(t, b.Basis, s.Size)
			queries := must.Get(r.ParseAll("(x + 2y - z)^6", "x^9"))
			_, want, err := reference.VerifyWords(pool, r, b.Basis, 8, queries)
			require.NoError(t, err)
			require.Equal(t, list.Map(want, r.Format), list.Map(NewReducer(r, b)(pool, queries), r.Format))
		}
	}
}

// redundant returns a round of many dense relations that span a space of two dimensions, and then one more that does not lie in it.
func redundant(p uint64) (*coef.Ring, *round.Batch) {
	r, fs := sample.Ring(sample.Field(p), "xyz", "(x + y + z)^6", "(x + y)^6", "z^6 + (x + y + z)^6")
	b := sample.Index(r, nil)
	b.Degree, b.Graded = 6, true
	for i := range 600 {
		b.Relations = append(b.Relations, r.Add(fs[0], r.Scale(r.Field().Int(int64(2*i+i%2)), fs[1])))
	}
	b.Relations = append(b.Relations, fs[2])
	return r, b
}

func TestTheSieveDropsJustTheRowsThatVanish(t *testing.T) {
	for _, p := range sample.Cases[uint64](32003, 2, 1<<63-25, 1<<31-1) {
		r, b := redundant(p)
		m, pool := New(r, nil, coef.NewChance(1)), par.Serial()
		e := m.tables(pool, b).begin(pool, b).(*elimination[field.Residue])
		e.pivots = make([]atomic.Pointer[pivot[field.Residue]], b.Rows())
		_, ok := e.eliminate([]int{0, 1}, func(int) {})
		require.True(t, ok)
		s := e.newSieve()
		left, ok := s.sift(list.UpTo(b.Rows()))
		require.True(t, ok)
		require.Equal(t, []int{600}, left)

		// A row that was dropped by mischance comes back, once more tests have been counted than one set of forms allows for.
		s.siftings[0].dropped = append(s.siftings[0].dropped, 600)
		back, _ := s.review(0)
		require.Empty(t, back)
		back, _ = s.review(1 << 20)
		require.Equal(t, []int{600}, back)

		require.Equal(t, New(r, nil, nil).Solve(pool, b), New(r, nil, coef.NewChance(1)).Solve(pool, b))
	}
}

// The first prime sees one row too few. Past the room of the bound, it does not choose the rows alone.
func TestManyRoundsAskForASecondPrime(t *testing.T) {
	for counted, want := range map[int]int{0: 1, 1 << 30: 2} {
		chance := coef.NewChance(1)
		chance.Count(coef.Images, counted)
		source := lift.NewSource(1, chance)
		r, relations := sample.Ring(sample.Field(0), "xy", "x^2", fmt.Sprintf("x^2 + %d*y^2", source.Large.At(0).Characteristic()))
		require.Len(t, sample.Round(par.Serial(), r, relations, 3, New(r, source, chance)).Basis, want)
	}
}

// The tables of a filtered round serve the next, although an element of lower degree has changed the normal forms.
func TestFilteredTablesForgetWhatIsOutdated(t *testing.T) {
	r, fs := sample.Ring(sample.Field(0), "dx", "x^3 - 2", "dx - xd - 1", "d^2*x^3")
	m, pool := New(r, nil, nil), par.Serial()
	for _, c := range []struct {
		basis []coef.Poly
		want  string
	}{{fs[1:2], "x^3*d^2 + 6*x^2*d + 6*x"}, {[]coef.Poly{fs[1], must.Get(r.Parse("x^3*d^2"))}, "6*x^2*d + 6*x"}, {fs[:1], "2*d^2"}} {
		b := sample.Index(r, c.basis)
		b.Degree, b.Filtered = 6, true
		require.Equal(t, c.want, r.Format(m.NormalForms(pool, b, fs[2:])[0]))
	}
}

// In the quantum plane x·y = 2·y·x, so x^n·y = 2^n·y·x^n.
func TestProducts(t *testing.T) {
	r, basis := sample.Ring(sample.Field(1<<61-1), "xy", "xy - 2yx")
	products, power := ProductsModulo(par.Serial(), r, basis), One
	for n := range 60 {
		nodes, coefs := products.Times(power, 1)
		require.Equal(t, []field.Residue{1 << n}, coefs)
		_, last := products.Split(nodes[0])
		require.Equal(t, n == 0, last == 1)
		nodes, _ = products.Times(power, 0)
		power = nodes[0]
	}
}
