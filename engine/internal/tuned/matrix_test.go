package tuned

import (
	"fmt"
	"slices"
	"strings"
	"testing"

	"github.com/stretchr/testify/require"

	"github.com/lpgb/lpgb/engine/internal/run"
	"github.com/lpgb/lpgb/field"
	"github.com/lpgb/lpgb/free"
	"github.com/lpgb/lpgb/internal/must"
	"github.com/lpgb/lpgb/internal/par"
)

// roundOf completes relations modulo a prime up to a degree, and returns the round of that degree.
func roundOf(pool *par.Pool, letters string, relations []string, degree int) (*dense[field.Residue], *Batch[field.Residue]) {
	r := must.Get(free.NewRing(must.Get(field.NewPrime(1<<31-1)), strings.Split(letters, "")...))
	ctl := run.Control[free.Word, field.Residue]{
		Pool: pool, Bound: degree - 1, Resolved: -1, Progress: func(int, int, int) {}, Reached: func(run.State[free.Word, field.Residue]) bool { return true },
	}
	ctl.Known = must.Get(Complete(ctl, r, must.Get(r.ParseAll(relations...)), Options[field.Residue]{})).Basis
	ctl.Bound, ctl.Resolved = degree, degree-1
	c := newCompletion(ctl, r, nil)
	b, _ := c.nextBatch()
	return newChooser(c, Options[field.Residue]{}).dense, b
}

// The tables are the reference. The longest reducers of lp1 are cut between several threads.
func TestALargeMatrixAgreesWithTables(t *testing.T) {
	pool := threads(t, 8)
	d, b := roundOf(pool, "xyz", samples[2].relations, 11)
	want, _ := newSparse(d.ring, pool.Threads(), true).solve(pool, b, func(int) {})
	require.NotEmpty(t, want)
	require.Equal(t, want, d.solve(pool, b, d.split(pool, b), nil, func(int) {}))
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
	pool := threads(t, 8)
	d, b := roundOf(pool, "abcdef", serreE6(), 13)
	want, _ := newSparse(d.ring, pool.Threads(), true).solve(pool, b, func(int) {})
	require.Len(t, want, 3)
	components := d.split(pool, b)
	require.Equal(t, want, d.solve(pool, b, components, nil, func(int) {}))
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
	}{{"e6", "abcdef", serreE6(), 12}, {"e6", "abcdef", serreE6(), 14}, {"e6", "abcdef", serreE6(), 16}, {"lp1", "xyz", samples[2].relations, 13}} {
		b.Run(fmt.Sprint(c.name, "-", c.degree), func(b *testing.B) {
			pool := par.Serial()
			d, batch := roundOf(pool, c.letters, c.relations, c.degree)
			components := d.split(pool, batch)
			b.ReportAllocs()
			for b.Loop() {
				d.stock = stock{} // a round outgrows the accumulators of the last
				d.solve(pool, batch, components, new(uint64), func(int) {})
			}
		})
	}
}

// BenchmarkSearch is behind stepsInCache and shortcuts.go.
func BenchmarkSearch(b *testing.B) {
	pool := par.Serial()
	d, batch := roundOf(pool, "abcdef", serreE6(), 14)
	components := d.split(pool, batch)
	d.solve(pool, batch, components, nil, func(int) {})
	for _, effort := range []int{0, stepsInCache} {
		for _, shortcuts := range []bool{false, true} {
			b.Run(fmt.Sprintf("steps=%d/shortcuts=%t", effort, shortcuts), func(b *testing.B) {
				if d.scanner.reset(pool, d.packing, batch.Degree, d.shapes, batch.Leads, effort); !shortcuts {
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
