package matrix

import (
	"context"
	"fmt"
	"slices"
	"strings"
	"testing"
	"time"

	"github.com/stretchr/testify/require"

	"github.com/lpgb/lpgb/engine/internal/lift"
	"github.com/lpgb/lpgb/engine/internal/round"
	"github.com/lpgb/lpgb/engine/internal/sample"
	"github.com/lpgb/lpgb/engine/internal/tables"
	"github.com/lpgb/lpgb/field"
	"github.com/lpgb/lpgb/free"
	"github.com/lpgb/lpgb/internal/automaton"
	"github.com/lpgb/lpgb/internal/list"
	"github.com/lpgb/lpgb/internal/must"
	"github.com/lpgb/lpgb/internal/par"
)

// roundOf completes relations modulo a prime by tables, and returns the round of a degree.
func roundOf(pool *par.Pool, letters string, texts []string, degree int) (*Method[field.Residue], *round.Batch[field.Residue]) {
	r := must.Get(free.NewRing(must.Get(field.NewPrime(1<<31-1)), strings.Split(letters, "")...))
	relations, solver, weights := must.Get(r.ParseAll(texts...)), tables.New(r, nil, nil), slices.Repeat([]int{1}, len(letters))
	var basis []free.Poly[field.Residue]
	for d := 1; ; d++ {
		b := &round.Batch[field.Residue]{Degree: d, Basis: basis, Graded: true}
		b.Leads = automaton.New(len(letters), list.Map(basis, func(f free.Poly[field.Residue]) free.Word { return f.Lead().Monomial }))
		b.Relations = slices.DeleteFunc(slices.Clone(relations), func(f free.Poly[field.Residue]) bool { return r.Degree(f) != d })
		for i := range basis {
			b.Leads.Overlaps(i, b.Leads.Word(i).Len(), weights, d, func(o automaton.Overlap, at int) int {
				if at == d {
					b.Overlaps = append(b.Overlaps, o)
				}
				return d
			})
		}
		if d == degree {
			return New(r, nil, nil), b
		}
		basis = append(basis, solver.Solve(pool, b)...)
	}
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
	components := d.split(pool, b)
	require.Equal(t, want, d.Solve(pool, b))
	require.True(t, slices.ContainsFunc(components, func(c component) bool {
		m := d.builders[0].build(pool, c)
		return m.slots < len(m.reducers)/2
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
			d.seed = new(uint64)
			b.ReportAllocs()
			for b.Loop() {
				d.stock = stock{} // a round outgrows the accumulators of the last
				d.Solve(pool, batch)
			}
		})
	}
}

// BenchmarkSearch is behind stepsInCache and shortcuts.go.
func BenchmarkSearch(b *testing.B) {
	pool := par.Serial()
	d, batch := roundOf(pool, "abcdef", serreE6(), 14)
	components := d.split(pool, batch)
	d.Solve(pool, batch)
	for _, effort := range []int{0, stepsInCache} {
		for _, shortcuts := range []bool{false, true} {
			b.Run(fmt.Sprintf("steps=%d/shortcuts=%t", effort, shortcuts), func(b *testing.B) {
				d.scanner.reset(pool, d.Packing, batch.Degree, d.shapes, batch.Leads, effort)
				if !shortcuts {
					d.scanner.shortcuts.shifts = nil
				}
				for b.Loop() {
					for _, c := range components {
						d.builders[0].build(pool, c)
					}
				}
			})
		}
	}
}

// The first prime sees one row too few. The rows that it found useful must not bind the later ones.
func TestAnUnluckyFirstPrimeDoesNotChooseTheRows(t *testing.T) {
	r := must.Get(free.NewRing(field.Q{}, "x", "y"))
	l := lift.NewSource(1, 1)
	b := &round.Batch[field.Rat]{Degree: 3, Leads: automaton.New(2, nil)}
	for i := range 60 {
		b.Relations = append(b.Relations, must.Get(r.Parse(fmt.Sprintf("%d*(x^2*y - 3^100*y*x^2)", i+1))))
	}
	b.Relations = append(b.Relations, must.Get(r.Parse(fmt.Sprintf("x^2*y - 3^100*y*x^2 + %d*(x*y*x - 5^80*y*x^2)", l.Small.At(0).Characteristic()))))
	ctx, cancel := context.WithTimeout(t.Context(), time.Minute) // the fault is a lift that never ends
	defer cancel()
	pool, release := par.New(ctx, 1)
	defer release()
	d := New(r, l, new(uint64(1)))
	d.rich = true
	want := must.Get(r.ParseAll("x*y*x - 5^80*y*x^2", "x^2*y - 3^100*y*x^2"))
	require.Equal(t, list.Map(want, r.Format), list.Map(d.Solve(pool, b), r.Format))
}
