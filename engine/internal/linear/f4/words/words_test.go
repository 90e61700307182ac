package words

import (
	"context"
	"fmt"
	"slices"
	"strings"
	"testing"
	"time"

	"github.com/stretchr/testify/require"

	"github.com/lpgb/lpgb/engine/internal/coef"
	"github.com/lpgb/lpgb/engine/internal/complete/reference"
	"github.com/lpgb/lpgb/engine/internal/complete/round"
	"github.com/lpgb/lpgb/engine/internal/images/lift"
	"github.com/lpgb/lpgb/engine/internal/linear/f4"
	"github.com/lpgb/lpgb/engine/internal/linear/tables"
	"github.com/lpgb/lpgb/engine/internal/sample"
	"github.com/lpgb/lpgb/free"
	"github.com/lpgb/lpgb/internal/automaton"
	"github.com/lpgb/lpgb/internal/list"
	"github.com/lpgb/lpgb/internal/must"
	"github.com/lpgb/lpgb/internal/par"
)

// roundOf completes relations modulo a prime by tables, and returns the round of a degree.
func roundOf(pool *par.Pool, letters string, texts []string, degree int) (*Method, *round.Batch) {
	r, relations := sample.Ring(sample.Field(1<<31-1), letters, texts...)
	return New(r, nil, nil), sample.Round(pool, r, relations, degree, tables.New(r, nil, nil))
}

// The tables are the reference. The longest reducers of lp1 are cut between several threads.
func TestALargeMatrixAgreesWithTables(t *testing.T) {
	pool := sample.Pool(t, 8)
	d, b := roundOf(pool, "xyz", sample.Ideals[2].Relations, 11)
	want := tables.New(d.ring, nil, nil).Solve(pool, b)
	require.NotEmpty(t, want)
	require.Equal(t, want, d.Solve(pool, b))
}

// serreE6 returns the Serre relations of type E6, on the letters a to f.
func serreE6() (relations []string) {
	for _, edge := range strings.Fields("ac bd cd de ef") {
		relations = append(relations, fmt.Sprintf("[%[1]c,[%[1]c,%c]]", edge[0], edge[1]), fmt.Sprintf("[%[2]c,[%[2]c,%[1]c]]", edge[0], edge[1]))
	}
	for _, pair := range strings.Fields("ab ad ae af bc be bf ce cf df") {
		relations = append(relations, fmt.Sprintf("[%c,%c]", pair[0], pair[1]))
	}
	return relations
}

// The tables are the reference again. Some of these matrices are large enough to recycle their slots.
func TestSharedSlotsAgreeWithTables(t *testing.T) {
	pool := sample.Pool(t, 8)
	d, b := roundOf(pool, "abcdef", serreE6(), 13)
	want := tables.New(d.ring, nil, nil).Solve(pool, b)
	require.Len(t, want, 3)
	require.Equal(t, want, d.Solve(pool, b))
	require.True(t, slices.ContainsFunc(d.parts, func(c component) bool {
		m := d.builders[0].build(pool, c)
		return m.Slots < len(m.Reducers)/2
	}))
}

// BenchmarkSlots is behind the constants of slots.go. The reducers are short in E6, and long in lp1.
func BenchmarkSlots(b *testing.B) {
	for _, c := range []struct {
		name, letters string
		relations     []string
		degree        int
	}{{"e6", "abcdef", serreE6(), 12}, {"e6", "abcdef", serreE6(), 14}, {"e6", "abcdef", serreE6(), 16}, {"lp1", "xyz", sample.Ideals[2].Relations, 13}} {
		b.Run(fmt.Sprint(c.name, "-", c.degree), func(b *testing.B) {
			pool := par.Serial()
			d, batch := roundOf(pool, c.letters, c.relations, c.degree)
			b.ReportAllocs()
			for b.Loop() {
				d.solver = f4.NewSolver(d.ring.Field(), nil, coef.NewChance(1)) // a round outgrows the accumulators of the last
				d.Solve(pool, batch)
			}
		})
	}
}

// BenchmarkSearch is behind stepsInCache and shortcuts.go.
func BenchmarkSearch(b *testing.B) {
	pool := par.Serial()
	d, batch := roundOf(pool, "abcdef", serreE6(), 14)
	d.Solve(pool, batch)
	for _, effort := range []int{0, stepsInCache} {
		for _, shortcuts := range []bool{false, true} {
			b.Run(fmt.Sprintf("steps=%d/shortcuts=%t", effort, shortcuts), func(b *testing.B) {
				d.scanner.reset(pool, d.coding, batch.Degree, d.shapes, batch.Leads, effort, true)
				if !shortcuts {
					d.scanner.shortcuts.shifts = nil
				}
				for b.Loop() {
					for _, c := range d.parts {
						d.builders[0].build(pool, c)
					}
				}
			})
		}
	}
}

// The first prime sees one row too few. The rows that it found useful must not bind the later ones.
func TestAnUnluckyFirstPrimeDoesNotChooseTheRows(t *testing.T) {
	r := must.Get(free.NewRing(sample.Field(0), "x", "y"))
	l := lift.NewSource(1, coef.NewChance(1))
	b := &round.Batch{Degree: 3, Graded: true, Leads: automaton.New(2, nil)}
	for i := range 60 {
		b.Relations = append(b.Relations, must.Get(r.Parse(fmt.Sprintf("%d*(x^2*y - 3^100*y*x^2)", i+1))))
	}
	b.Relations = append(b.Relations, must.Get(r.Parse(fmt.Sprintf("x^2*y - 3^100*y*x^2 + %d*(x*y*x - 5^80*y*x^2)", l.Small.At(0).Characteristic()))))
	ctx, cancel := context.WithTimeout(t.Context(), time.Minute) // the fault is a lift that never ends
	defer cancel()
	pool, release := par.New(ctx, 1)
	defer release()
	d := New(r, l, l.Chance)
	d.Solve(pool, b)
	d.solver.End(1, 1) // a rich round has the next one search for its rows with the first prime
	want := must.Get(r.ParseAll("x*y*x - 5^80*y*x^2", "x^2*y - 3^100*y*x^2"))
	require.Equal(t, list.Map(want, r.Format), list.Map(d.Solve(pool, b), r.Format))
}

// Singular has counted the elements, and plain division checks their overlaps. Past the room of the bounds, a lift takes more primes.
func TestRandomCombinationsAndLiftsGiveABasis(t *testing.T) {
	for _, p := range []uint64{0, 1<<31 - 1} {
		for _, s := range []sample.Ideal{sample.Ideals[1], sample.Ideals[3]} {
			pool, chance := sample.Pool(t, 2), coef.NewChance(p)
			r, relations := sample.Ring(sample.Field(p), "xyz", s.Relations...)
			var source *lift.Source
			if p == 0 {
				source = lift.NewSource(2, chance)
			}
			b := sample.Round(pool, r, relations, s.Degree+1, New(r, source, chance))
			require.Len(t, b.Basis, s.Size)
			_, _, err := reference.VerifyWords(pool, r, b.Basis, s.Degree-2, nil)
			require.NoError(t, err)
		}
	}
}

// The first two primes both miss an element. They decide while few matrices have been counted, and no longer after 2^30.
func TestManyMatricesAskForMorePrimes(t *testing.T) {
	for counted, want := range map[int]int{0: 1, 1 << 30: 2} {
		chance := coef.NewChance(1)
		chance.Count(coef.Images, counted)
		source := lift.NewSource(1, chance)
		r, relations := sample.Ring(sample.Field(0), "xy", "x^2", fmt.Sprintf("x^2 + %d*%d*y^2", source.Small.At(0).Characteristic(), source.Small.At(1).Characteristic()))
		require.Len(t, sample.Round(par.Serial(), r, relations, 3, New(r, source, chance)).Basis, want)
	}
}
