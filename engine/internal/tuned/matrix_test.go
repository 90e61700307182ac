package tuned

import (
	"fmt"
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

// BenchmarkSearch is behind stepsInCache and shortcuts.go. It builds the matrices of the Serre relations of type E6.
func BenchmarkSearch(b *testing.B) {
	var relations []string
	for _, edge := range strings.Fields("ac bd cd de ef") {
		relations = append(relations, fmt.Sprintf("[%[1]c,[%[1]c,%c]]", edge[0], edge[1]), fmt.Sprintf("[%[2]c,[%[2]c,%[1]c]]", edge[0], edge[1]))
	}
	for _, pair := range strings.Fields("ab ad ae af bc be bf ce cf df") {
		relations = append(relations, fmt.Sprintf("[%c,%c]", pair[0], pair[1]))
	}
	pool := par.Serial()
	d, batch := roundOf(pool, "abcdef", relations, 14)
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
