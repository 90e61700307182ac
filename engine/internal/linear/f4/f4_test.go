package f4

import (
	"math/rand/v2"
	"slices"
	"testing"

	"github.com/stretchr/testify/require"

	"github.com/lpgb/lpgb/engine/internal/coef"
	"github.com/lpgb/lpgb/engine/internal/images/lift"
	"github.com/lpgb/lpgb/engine/internal/linear"
	"github.com/lpgb/lpgb/engine/internal/sample"
	"github.com/lpgb/lpgb/field/poly"
	"github.com/lpgb/lpgb/free"
	"github.com/lpgb/lpgb/internal/list"
)

// randomMatrix has as many kinds of row as its rank should be, each several times. The same seed gives the same integers in every field.
func randomMatrix(seed uint64, k coef.Field, normal, reducible, kinds int) (*Matrix, Tails, func() []free.Word) {
	random := rand.New(rand.NewPCG(seed, 1))
	m, tails := &Matrix{Normal: normal, Slots: normal + reducible}, Tails{nil}
	multiple := func(lead int) Multiple {
		at, tail := Multiple{len(m.Cols), uint32(len(tails))}, []coef.Term{}
		m.Cols = append(m.Cols, uint32(lead))
		for slot := 1; slot < m.Slots; slot++ {
			if (slot < normal || slot > lead) && random.IntN(m.Slots) < 6 {
				m.Cols, tail = append(m.Cols, uint32(slot)), append(tail, coef.Term{Coef: k.Int(1 + random.Int64N(9))})
			}
		}
		tails = append(tails, tail)
		return at
	}
	multiples := list.Map(make([]int, kinds+1), func(int) Multiple { return multiple(0) })
	for range 4 * kinds {
		m.Rows = append(m.Rows, [2]Multiple{multiples[random.IntN(kinds+1)], multiples[random.IntN(kinds+1)]})
	}
	m.RowsEnd = len(m.Cols)
	for slot := normal; slot < m.Slots; slot++ {
		m.Reducers = append(m.Reducers, multiple(slot).Shape)
	}
	return m, tails, func() []free.Word {
		return list.Map(list.UpTo(normal), func(slot int) free.Word { return free.NewWord(free.Letter(slot)) })
	}
}

// echelon is Gauss's elimination on all rows and reducers together, with the reducible columns first.
func echelon(t *testing.T, k coef.Field, m *Matrix, tails Tails) (found []coef.Poly) {
	e, sum := linear.NewEchelon(sample.Pool(t, 1), k), linear.NewSum(k)
	column := func(slot uint32) int { return (int(slot) - m.Normal + m.Slots) % m.Slots }
	add := func(sign int64, x Multiple) {
		for j, term := range tails[x.Shape] {
			sum.Add(column(m.Cols[x.Start+1+j]), k.Mul(k.Int(sign), term.Coef))
		}
	}
	flush := func() {
		var v linear.Vector
		for x, more := sum.Pop(); more; x, more = sum.Pop() {
			v = append(v, x)
		}
		e.Add(v)
	}
	at := m.RowsEnd
	for _, shape := range m.Reducers {
		sum.Add(column(m.Cols[at]), k.Int(1))
		add(1, Multiple{at, shape})
		flush()
		at += 1 + len(tails[shape])
	}
	for _, row := range m.Rows {
		add(1, row[0])
		add(-1, row[1])
		flush()
	}
	for _, row := range slices.Backward(e.Basis()[len(m.Reducers):]) {
		found = append(found, poly.Wrap(list.Map(row, func(x linear.Entry) coef.Term {
			return coef.Term{Monomial: free.NewWord(free.Letter(x.Index - len(m.Reducers))), Coef: x.Value}
		})))
	}
	return found
}

func requireSame(t *testing.T, k coef.Field, want, got []coef.Poly) {
	t.Helper()
	require.True(t, slices.EqualFunc(want, got, func(f, g coef.Poly) bool {
		return slices.EqualFunc(poly.Raw(f), poly.Raw(g), func(s, u coef.Term) bool { return s.Monomial == u.Monomial && k.IsZero(k.Sub(s.Coef, u.Coef)) })
	}))
}

func TestEveryWayGivesTheEchelonForm(t *testing.T) {
	for seed := range uint64(24) {
		k, pool, chance := sample.Field([]uint64{0, 32003, 1<<31 - 1, 3}[seed%4]), sample.Pool(t, 3), coef.NewChance(seed)
		m, tails, spell := randomMatrix(seed, k, 30+3*int(seed), 40, 3+2*int(seed))
		want := echelon(t, k, m, tails)
		require.NotEmpty(t, want)
		exact, _ := Exact(pool, k, m, tails, spell)
		requireSame(t, k, want, exact)
		var source *lift.Source
		if k == (coef.Rationals{}) {
			source = lift.NewSource(3, chance)
		}
		s := NewSolver(k, source, chance)
		s.Begin(tails)
		got, ok := s.Solve(pool, m, 0, spell)
		s.End(len(m.Rows), len(got))
		require.True(t, Suits(k) && ok)
		requireSame(t, k, want, got)
	}
}

// The pivots fill several stripes, and the last ones begin in a later stripe than the first.
func TestLongPivotsAreSharedBetweenThreads(t *testing.T) {
	const normal = 3*stripeWidth + 5
	kinds := sample.Trials(18)
	k, random := sample.Field(32003), rand.New(rand.NewPCG(1, 1))
	m, tails, spell := randomMatrix(1, k, normal, 0, 0)
	for i := range kinds {
		m.Rows = append(m.Rows, [2]Multiple{{len(m.Cols), uint32(len(tails))}})
		m.Cols, tails = append(m.Cols, 0), append(tails, nil)
		for slot := 1 + i%3*stripeWidth/2; slot < normal; slot++ {
			m.Cols = append(m.Cols, uint32(slot))
			tails[len(tails)-1] = append(tails[len(tails)-1], coef.Term{Coef: k.Int(1 + random.Int64N(9))})
		}
	}
	m.RowsEnd = len(m.Cols)
	want, _ := Exact(sample.Pool(t, 1), k, m, tails, spell)
	require.Len(t, want, kinds)
	s := NewSolver(k, nil, coef.NewChance(1))
	for _, threads := range []int{1, 4} {
		s.Begin(tails)
		got, _ := s.Solve(sample.Pool(t, threads), m, 0, spell)
		requireSame(t, k, want, got)
	}
}

func TestARecordIsReplayedInOtherFields(t *testing.T) {
	pool, first := sample.Pool(t, 2), sample.Field(1<<31-1)
	m, tails, spell := randomMatrix(1, first, 50, 60, 20)
	s := NewSolver(first, nil, nil)
	s.Begin(tails)
	found, useful := s.ByRows(pool, m, spell)
	require.Len(t, useful, len(found))
	record := NewRecord(m, tails, spell(), found, useful)
	for _, p := range []uint64{0, 1_000_000_007} {
		k, solver := sample.Field(p), (*Solver)(nil)
		if p > 0 {
			solver = NewSolver(k, nil, nil)
		}
		_, tails, _ := randomMatrix(1, k, 50, 60, 20)
		got, ok := record.Replay(pool, k, solver, tails)
		require.True(t, ok)
		requireSame(t, k, echelon(t, k, m, tails), got)
	}
	// Modulo 2 half of the entries vanish, and other columns lead.
	_, tails, _ = randomMatrix(1, sample.Field(2), 50, 60, 20)
	_, ok := record.Replay(pool, sample.Field(2), nil, tails)
	require.False(t, ok)
}
