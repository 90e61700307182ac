package main

import (
	"context"
	"errors"
	"fmt"
	"io"
	"slices"
	"strings"

	"github.com/spf13/cobra"

	"github.com/lpgb/lpgb/engine"
	"github.com/lpgb/lpgb/format"
	"github.com/lpgb/lpgb/internal/atomicfile"
	"github.com/lpgb/lpgb/internal/expr"
	"github.com/lpgb/lpgb/internal/report"
	"github.com/lpgb/lpgb/internal/task"
)

type gbFlags struct {
	to, checkpoint, certificate, report string
	cluster                             *clusterFlags
}

func gbCommand() *cobra.Command {
	g := new(gbFlags)
	cmd := newComputing(&cobra.Command{
		Use:   "gb FILE",
		Short: "Compute the reduced Gröbner basis",
		Long: `Compute the reduced Gröbner basis of a problem, or carry on from a saved result.
Without a bound it runs until the basis is complete, or until it is stopped.`,
		Example: `  lpgb gb braid3.alg --degree 11
  lpgb gb braid3.alg --degree 18 --checkpoint run.ckpt --output basis.alg`,
		Args: cobra.ExactArgs(1),
	}, g.run)
	addTo(cmd, &g.to)
	cmd.Flags().StringVar(&g.checkpoint, "checkpoint", "", "keep the latest finished degree in `FILE`, and carry on from it")
	cmd.Flags().StringVar(&g.certificate, "certificate", "", "write each element as a combination of the relations, to `FILE`")
	cmd.Flags().StringVar(&g.report, "report", "", "write a web page about the result to `FILE`")
	g.cluster = addCluster(cmd)
	cmd.Flags().IntVar(&g.cluster.wave, "wave", 8, "submit at least `N` primes at a time to the cluster")
	cmd.MarkFlagsMutuallyExclusive("cluster", "checkpoint")
	cmd.MarkFlagsMutuallyExclusive("cluster", "prove")
	return cmd
}

func addTo(cmd *cobra.Command, to *string) {
	cmd.Flags().StringVar(to, "to", "native", "write in this `FORMAT`: "+strings.Join(format.Writers(), ", "))
	cmd.MarkFlagsMutuallyExclusive("to", "json")
	complete(cmd, "to", format.Writers()...)
}

// check refuses, before the work, what would fail after it.
func (g *gbFlags) check(t task.Task) error {
	if !slices.Contains(format.Writers(), g.to) {
		return fmt.Errorf("unknown format %s%s", g.to, expr.Suggest(g.to, format.Writers()))
	}
	free, err := t.Free()
	switch foreign := g.to != "native" && g.to != "latex"; {
	case err != nil && (foreign || g.certificate != ""):
		return err
	case foreign:
		return free.CheckExport(g.to)
	}
	return nil
}

func (g *gbFlags) run(ctx context.Context, c computing, problem task.Task, args []string) (err error) {
	if err := errors.Join(g.check(problem), g.cluster.check()); err != nil {
		return err
	}
	if g.to == "native" {
		go problem.Fingerprint() // the result needs it, and the first degrees leave a core idle
	}
	t, outcome := problem, task.Outcome(nil)
	switch {
	case g.cluster.name != "":
		if t, err = g.cluster.basis(ctx, c.control, problem); err == nil {
			outcome, err = t.Run(context.WithoutCancel(ctx), engine.Options{})
		}
	case g.checkpoint != "":
		t, outcome, err = runWithCheckpoint(ctx, problem, c.options, g.checkpoint)
	default:
		outcome, err = t.Run(ctx, c.options)
	}
	if err != nil {
		return err
	}
	c.finish(ctx, outcome)
	if c.json {
		err = c.document(t.Result(outcome))
	} else {
		err = c.write(func(w io.Writer) error { return t.Export(w, g.to, outcome) })
	}
	if g.to == "ms" {
		note("the ms format cannot say so, but this basis is %s (degree: %s)", outcome.Status(), outcome.Degree())
	}
	if name := args[0]; g.report != "" {
		if name == "-" {
			name = "standard input"
		}
		err = errors.Join(err, atomicfile.Write(g.report, func(w io.Writer) error { return report.Write(w, name, problem, t, outcome) }))
	}
	switch {
	case err != nil:
		return err
	case outcome.Status() == engine.Stopped:
		return exitUnknown
	}
	return certify(ctx, problem, "", outcome, g.certificate)
}

// certify writes a certificate for the query, or for the whole basis, if a path is given.
func certify(ctx context.Context, t task.Task, query string, outcome task.Outcome, path string) error {
	if path == "" {
		return nil
	}
	free, err := t.Free()
	if err != nil {
		return err
	}
	d, err := free.Certify(ctx, query, outcome)
	if err != nil {
		note("no certificate was written: %s", strings.ReplaceAll(err.Error(), "\n", ": "))
		return exitUnknown
	}
	return atomicfile.Write(path, d.Write)
}
