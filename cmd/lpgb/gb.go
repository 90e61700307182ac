package main

import (
	"cmp"
	"context"
	"errors"
	"fmt"
	"io"
	"path/filepath"
	"strings"

	"github.com/spf13/cobra"

	"github.com/lpgb/lpgb/cmd/lpgb/internal/atomicfile"
	"github.com/lpgb/lpgb/cmd/lpgb/internal/report"
	"github.com/lpgb/lpgb/engine"
	"github.com/lpgb/lpgb/engine/problem"
	"github.com/lpgb/lpgb/format"
	"github.com/lpgb/lpgb/internal/files"
)

type gbFlags struct {
	to, certificate, report string
	checkpoint              checkpoint
	basisOnly               bool
	cluster                 *clusterFlags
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
	cmd.Flags().BoolVar(&g.basisOnly, "basis-only", false, "with --to, write the basis as data that the other system loads, and no command that computes or quits")
	cmd.Flags().StringVar(&g.checkpoint.path, "checkpoint", "", "keep the latest finished degree in `FILE`, and carry on from it")
	cmd.Flags().StringVar(&g.certificate, "certificate", "", "write each element as a combination of the relations, to `FILE`")
	cmd.Flags().StringVar(&g.report, "report", "", "write a web page about the result to `FILE`")
	g.cluster = addCluster(cmd)
	cmd.Flags().IntVar(&g.cluster.wave, "wave", 8, "submit at least `N` primes at a time to the cluster")
	cmd.MarkFlagsMutuallyExclusive("cluster", "checkpoint")
	cmd.MarkFlagsMutuallyExclusive("cluster", "prove")
	return cmd
}

func addTo(cmd *cobra.Command, to *string) {
	cmd.Flags().StringVar(to, "to", "native", "write in this `FORMAT`: "+strings.Join(files.Writers(), ", "))
	cmd.MarkFlagsMutuallyExclusive("to", "json")
	complete(cmd, "to", files.Writers()...)
}

func (g *gbFlags) run(ctx context.Context, c computing, given *problem.Problem, args []string) error {
	// What would fail after the work is refused before it.
	canExport := given.CanExport
	if g.to = strings.ToLower(g.to); g.basisOnly {
		canExport = given.CanExportBasis
	}
	if err := cmp.Or(g.checkInPlace(c, given), canExport(g.to), canCertify(given, g.certificate), g.cluster.check()); err != nil {
		return err
	}
	if g.to == "native" {
		go given.Fingerprint() // the result needs it, and the first degrees leave a core idle
	}
	result, err := g.compute(ctx, c, given)
	if err != nil {
		return err
	}
	c.finish(result)
	stopped := result.Status() == engine.Stopped
	if g.place(ctx, c, given, result, stopped); stopped {
		g.report = spared(g.report)
	}
	err = errors.Join(g.print(c, result), writeReport(ctx, g.report, args[0], report.Page{Problem: given, Result: result}))
	switch {
	case err != nil:
		return err
	case stopped:
		return exitUnknown
	case g.certificate == "":
		return nil
	}
	d, err := given.CertifyBasis(ctx, result)
	return writeCertificate(g.certificate, d, err)
}

// checkInPlace lets an output name the input only if that is a result, which the run carries on.
func (g *gbFlags) checkInPlace(c computing, given *problem.Problem) error {
	staysResult := c.inPlace == "checkpoint" || g.to == "native"
	if c.inPlace == "" || staysResult && given.CarriesOn() {
		return nil
	}
	return fmt.Errorf("%w. Only a result can be carried on in place: in its own ring and format, and to no lower degree",
		errReplacesInput(c.inPlace, flagValue(c.cmd, c.inPlace)))
}

// place moves the output aside if it would replace better work.
func (g *gbFlags) place(ctx context.Context, c computing, given *problem.Problem, result *problem.Result, stopped bool) {
	switch {
	case c.inPlace == "output":
		if given.Ahead(result) {
			c.path = beside(c.path, "is at least as far on")
		}
	case stopped && g.to == "native":
		c.spare(ctx, result)
	case stopped:
		c.spare(ctx, nil)
	}
}

// compute runs the problem on a cluster, from a checkpoint, or plainly.
func (g *gbFlags) compute(ctx context.Context, c computing, given *problem.Problem) (last *problem.Result, err error) {
	p := given
	if g.cluster.name != "" {
		return g.cluster.basis(ctx, c.control, p)
	}
	if g.checkpoint.path != "" {
		p, err = g.checkpoint.resume(ctx, p, c.options)
		if err != nil {
			return nil, err
		}
	}
	opts := c.options
	opts.Goal = engine.FiniteBasis
	for result, err := range p.Degrees(ctx, opts) {
		if last = result; err != nil {
			return nil, err
		}
		rescue := func() error {
			g.checkpoint.saving.Lock() // the process ends next, and a checkpoint that is being written is worth the wait
			g.place(ctx, c, given, result, true)
			return g.print(c, result)
		}
		// A run that a limit has stopped has saved its last degree already.
		if c.rescue.Store(&rescue); result.Cause() == nil || errors.Is(result.Cause(), engine.ErrStopped) {
			g.checkpoint.save(result)
		}
	}
	return last, nil
}

func (g *gbFlags) print(c computing, result *problem.Result) error {
	if c.json {
		return c.document(result.Document())
	}
	if g.basisOnly {
		return c.write(func(w io.Writer) error { return result.ExportBasis(w, g.to) })
	}
	if g.to == "ms" {
		note("the ms format cannot say so, but this basis is %s (degree: %s)", result.Status(), result.Degree())
	}
	return c.write(func(w io.Writer) error { return result.Export(w, g.to) })
}

// writeReport writes the page about a file, if there is a path for it.
func writeReport(ctx context.Context, path, file string, page report.Page) error {
	if path == "" {
		return nil
	}
	if file == "-" {
		file = "standard input"
	}
	page.Title, page.Version = filepath.Base(file), describeVersion()
	return atomicfile.Write(path, func(w io.Writer) error { return page.Write(ctx, w) })
}

func canCertify(p *problem.Problem, path string) error {
	if path != "" && p.Kind() != files.Free {
		return fmt.Errorf("a certificate needs ring: free, not ring: %s", p.Kind())
	}
	if vertices, _, _ := p.Quiver(); path != "" && len(vertices) > 0 {
		return errors.New("there are no certificates over a quiver")
	} else if path != "" && p.Ring().Get("local") != "" {
		return errors.New("there are no certificates in a completed algebra")
	}
	return nil
}

// writeCertificate writes a certificate, or says why there is none.
func writeCertificate(path string, d format.Document, err error) error {
	if err != nil {
		note("no certificate was written: %s", strings.ReplaceAll(err.Error(), "\n", ": "))
		return exitUnknown
	}
	return atomicfile.Write(path, d.Write)
}
