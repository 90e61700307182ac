package bench

import (
	"cmp"
	"context"
	"fmt"
	"io"
	"runtime/debug"
	"strings"
	"time"

	"github.com/lpgb/lpgb/engine"
	"github.com/lpgb/lpgb/engine/problem"
	"github.com/lpgb/lpgb/internal/files"
	"github.com/lpgb/lpgb/internal/memory"
)

// A Row is what was measured for one case.
type Row struct {
	Name    string `json:"name"`
	Degree  string `json:"degree"`
	Status  string `json:"status"`
	Inputs  int    `json:"inputs"`
	Outputs int    `json:"outputs"`
	// Published and KnownDimension repeat what the case expects.
	Published      int    `json:"published,omitempty"`
	Dimension      string `json:"dimension,omitempty"`
	KnownDimension string `json:"known_dimension,omitempty"`
	// Over names the structure of an infinite group. Sphere is as in [Case], and KnownSphere is what the case expects.
	Over        string `json:"over,omitempty"`
	Sphere      string `json:"sphere,omitempty"`
	KnownSphere string `json:"known_sphere,omitempty"`
	// Seconds is the wall time to parse, to compute and to print the basis into nothing.
	Seconds float64 `json:"seconds"`
	// PeakBytes is the most that the process held, sampled every few milliseconds.
	PeakBytes uint64 `json:"peak_bytes"`
	// Singular and KBMAG are measured beside lpgb, and Quoted is f4ncgb's published time.
	Singular float64 `json:"singular_seconds,omitempty"`
	KBMAG    float64 `json:"kbmag_seconds,omitempty"`
	Quoted   float64 `json:"quoted_f4ncgb_seconds,omitempty"`
	// Fault says what is wrong with the answer. It is empty if nothing is.
	Fault string `json:"fault,omitempty"`
	// Uncompared says why a peer that was asked for has not checked the answer.
	Uncompared string `json:"uncompared,omitempty"`
}

// Options steer Run.
type Options struct {
	Engine engine.Options
	// Singular times that program too, on the cases in a free algebra with a bound and on written-out orbits, and compares the bases.
	Singular bool
	// KBMAG does so with its kbprog, on the monoids and groups without a bound, and with its autgroup on the infinite groups.
	KBMAG bool
}

// Run measures one case. Nothing else should run in the process meanwhile.
func Run(ctx context.Context, c Case, opts Options) (Row, error) {
	debug.FreeOSMemory()
	peak, start := memory.Watch(), time.Now()
	defer peak()
	c.Settings.Threads, opts.Engine.Prove = opts.Engine.Threads, opts.Engine.Prove || c.Prove
	p, err := problem.Read(ctx, c.Name, strings.NewReader(c.Text), c.Settings)
	if err != nil {
		return Row{}, err
	}
	row := Row{Name: c.Name, Inputs: inputs(p), Published: c.Size, KnownDimension: c.Dimension, Quoted: c.Quoted}
	stop := func() { row.Seconds, row.PeakBytes = time.Since(start).Seconds(), peak() }
	if c.Sphere+c.Diagram != "" {
		err := row.runGrowth(ctx, c, p, opts, stop)
		return row, err
	}
	if info := p.Info(); c.Dimension != "" && info.Kind == files.Free && info.Ring.Get("module") != "" {
		err := row.runModule(ctx, p, opts, stop)
		return row, err
	}
	outcome, err := p.Run(ctx, opts.Engine)
	if err != nil {
		return row, err
	}
	if c.Dimension != "" && outcome.Status() != engine.Stopped {
		answer, err := outcome.Problem().Dimension(ctx, opts.Engine)
		if err != nil {
			return row, err
		}
		row.Dimension = cmp.Or(answer.Get("dimension-polynomial"), answer.Get("dimension"))
	}
	err = outcome.Write(io.Discard)
	if err != nil {
		return row, err
	}
	stop()
	row.Degree, row.Status, row.Outputs = outcome.Degree().String(), outcome.Status().String(), outcome.Len()
	_, bounded := p.Bound().Get()
	kind := p.Info().Kind
	switch {
	case outcome.Status() == engine.Stopped || ctx.Err() != nil:
	case c.Size > 0 && row.Outputs != c.Size:
		row.Fault = fmt.Sprintf("%d elements, not the published %d", row.Outputs, c.Size)
	case row.Dimension != c.Dimension:
		row.Fault = fmt.Sprintf("dimension %s, not the known %s", row.Dimension, c.Dimension)
	case opts.Singular && kind == files.Free && bounded:
		err = row.raceSingular(ctx, p, outcome)
	case opts.Singular && (kind == files.Difference || kind == files.Equivariant):
		err = row.raceOrbit(ctx, p, outcome)
	case opts.KBMAG && !bounded:
		err = row.raceKBMAG(ctx, p, outcome)
	case opts.Singular:
		row.Uncompared = "Singular needs a free algebra and a bound, or a difference or an equivariant ring"
	case opts.KBMAG:
		row.Uncompared = "KBMAG takes no bound"
	}
	return row, err
}

// inputs counts the relations that lead within the bound.
func inputs(p *problem.Problem) (n int) {
	relations := p.Relations()
	for i := range relations.Len {
		if degree, bounded := p.Bound().Get(); !bounded || relations.Degree(i) <= degree {
			n++
		}
	}
	return n
}
