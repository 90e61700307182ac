package main

import (
	"cmp"
	"context"
	"errors"
	"fmt"
	"io"

	"github.com/lpgb/lpgb/cmd/lpgb/internal/question"
	"github.com/lpgb/lpgb/engine"
	"github.com/lpgb/lpgb/engine/problem"
)

// A gbCommand can also keep a checkpoint, run on a cluster, and write for another system.
type gbCommand struct {
	*asking
	checkpoint checkpoint
	basisOnly  bool
	cluster    *clusterFlags
}

func (c *asking) addBasisFlags() {
	g, f := &gbCommand{asking: c, cluster: addCluster(c.cmd)}, c.cmd.Flags()
	f.BoolVar(&g.basisOnly, "basis-only", false, "with --to, write the basis as data that the other system loads, and no command that computes or quits")
	f.StringVar(&g.checkpoint.path, "checkpoint", "", "keep the latest finished degree in `FILE`, and carry on from it")
	f.IntVar(&g.cluster.wave, "wave", 8, "submit at least `N` primes at a time to the cluster")
	c.cmd.MarkFlagsMutuallyExclusive("cluster", "checkpoint")
	c.cmd.MarkFlagsMutuallyExclusive("cluster", "prove")
	c.ask = g.compute
	c.print = func(a *problem.Answer) error { return g.export(a.Result) }
}

// compute runs the problem on a cluster, from a checkpoint, or plainly.
func (g *gbCommand) compute(ctx context.Context, call *question.Call) (_ *problem.Answer, err error) {
	// What would fail after the work is refused before it.
	given := call.Given
	if err := cmp.Or(g.checkInPlace(given), given.CanExport(g.to, g.basisOnly), g.cluster.check()); err != nil {
		return nil, err
	}
	if g.to == "native" {
		go given.Fingerprint() // the result needs it, and the first degrees leave a core idle
	}
	if g.cluster.name != "" {
		r, err := g.cluster.basis(ctx, g.control, given)
		if err != nil {
			return nil, err
		}
		return question.Basis(r), nil
	}
	if call.Known, err = g.checkpoint.resume(ctx, given, g.options); err != nil {
		return nil, err
	}
	call.OnDegree = func(r *problem.Result) {
		g.rescue.Store(new(func() error {
			g.checkpoint.saving.Lock() // the process ends next, and a checkpoint that is being written is worth the wait
			g.place(ctx, r, true)
			return g.export(r)
		}))
		// A run that a limit has stopped has saved its last degree already.
		if r.Cause() == nil || errors.Is(r.Cause(), engine.ErrStopped) {
			g.checkpoint.save(ctx, r)
		}
	}
	return g.question.Ask(ctx, call)
}

// checkInPlace lets an output name the input only if that is a result, which the run carries on.
func (g *gbCommand) checkInPlace(given *problem.Problem) error {
	staysResult := g.inPlace == "checkpoint" || g.to == "native"
	if g.inPlace == "" || staysResult && given.Info().CarriesOn {
		return nil
	}
	return fmt.Errorf("%w. Only a result can be carried on in place: in its own ring and format, and to no lower degree",
		errReplacesInput(g.inPlace, flagValue(g.cmd, g.inPlace)))
}

func (g *gbCommand) export(r *problem.Result) error {
	if g.json {
		return g.document(r.Document())
	} else if g.to == "ms" {
		note("the ms format cannot say so, but this basis is %s (degree: %s)", r.Status(), r.Degree())
	}
	return g.write(func(w io.Writer) error { return r.Export(w, g.to, g.basisOnly) })
}
