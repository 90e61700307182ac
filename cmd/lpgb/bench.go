package main

import (
	"context"
	"errors"
	"fmt"
	"io"
	"maps"
	"os"
	"os/exec"
	"path/filepath"
	"slices"
	"strings"

	"github.com/spf13/cobra"

	"github.com/lpgb/lpgb/bench"
	"github.com/lpgb/lpgb/cmd/lpgb/internal/timings"
	"github.com/lpgb/lpgb/engine/problem"
	"github.com/lpgb/lpgb/internal/expr"
)

type benchFlags struct {
	computing
	format, against string
	only            []string
	cluster         *clusterFlags
}

func benchCommand() *cobra.Command {
	cmd := &cobra.Command{
		Use:   "bench [SUITE or FILE...]",
		Short: "Time suites or files, and check their counts",
		Long: "Print a table of sizes, times and memory. A count that differs from the published one gives exit 1.\nThe suites are " +
			strings.Join(bench.Suites(), ", ") + ". The default is coxeter.",
		Example: "  lpgb bench coxeter\n  lpgb bench paper --against singular --format markdown",
		ValidArgsFunction: func(*cobra.Command, []string, string) ([]string, cobra.ShellCompDirective) {
			return bench.Suites(), cobra.ShellCompDirectiveDefault
		},
	}
	b := &benchFlags{computing: addComputing(cmd), cluster: addCluster(cmd)}
	b.inputs = func(_ *cobra.Command, args []string) []string { return slices.DeleteFunc(slices.Clone(args), isSuite) }
	cmd.Flags().StringVar(&b.format, "format", "text", "the `FORMAT` of the table: "+strings.Join(timings.Formats(), ", "))
	cmd.Flags().StringVar(&b.against, "against", "", "time this `PEER` too, singular or kbmag, and compare the bases")
	cmd.Flags().StringArrayVar(&b.only, "only", nil, "run only the case with this `NAME`; may be repeated")
	_, _ = cmd.Flags().MarkHidden("stats"), cmd.Flags().MarkHidden("homogenize") // the flags exist
	complete(cmd, "format", timings.Formats()...)
	cmd.RunE = func(cmd *cobra.Command, args []string) error {
		if len(args) == 0 {
			args = []string{"coxeter"}
		}
		return b.start(cmd.Context(), func(ctx context.Context) error { return b.run(ctx, args) })
	}
	return cmd
}

func isSuite(arg string) bool { return slices.Contains(bench.Suites(), arg) }

// A sourced case knows the argument that it came from.
type sourced struct {
	bench.Case
	source string
}

func (b *benchFlags) cases(args []string) (all []sourced, err error) {
	for _, arg := range args {
		cases := []bench.Case{{Name: filepath.Base(arg)}}
		if isSuite(arg) {
			cases, err = bench.Suite(arg)
		} else {
			cases[0].Settings.From = b.from
			cases[0].Text, err = readText(arg)
			if err == nil {
				arg, err = filepath.Abs(arg)
			}
		}
		if err != nil {
			return nil, err
		}
		for _, c := range cases {
			// What is published for a case says nothing of a changed one.
			if changes := b.keys(); len(changes) > 0 {
				keys := map[string]string{}
				maps.Copy(keys, c.Settings.Keys)
				maps.Copy(keys, changes)
				c = bench.Case{Name: c.Name, Text: c.Text, Settings: problem.Settings{From: c.Settings.From, Keys: keys}, Prove: c.Prove}
			}
			if b.only == nil || slices.Contains(b.only, c.Name) {
				all = append(all, sourced{c, arg})
			}
		}
	}
	if all == nil {
		return nil, errors.New("no case has that name")
	}
	return all, nil
}

func (b *benchFlags) run(ctx context.Context, args []string) error {
	if b.json {
		b.format = "json"
	}
	opts := bench.Options{Engine: b.options, Singular: strings.EqualFold(b.against, "singular"), KBMAG: strings.EqualFold(b.against, "kbmag")}
	switch {
	case !slices.Contains(timings.Formats(), b.format):
		return fmt.Errorf("unknown format %s%s", b.format, expr.Suggest(b.format, timings.Formats()))
	case b.homogenize || b.stats || b.reorders():
		return errors.New("bench takes none of --homogenize, --stats and --vars auto; gb does")
	case b.against != "" && !opts.Singular && !opts.KBMAG:
		return fmt.Errorf("--against takes singular or kbmag, not %q", b.against)
	case opts.Singular && !installed("Singular"):
		note("Singular is not installed, so only lpgb is timed")
		opts.Singular = false
	case opts.KBMAG && !installed("kbprog") && !installed("autgroup"):
		note("KBMAG is not installed, so only lpgb is timed")
		opts.KBMAG = false
	}
	cases, err := b.cases(args)
	err = errors.Join(err, b.cluster.check())
	if err != nil {
		return err
	}
	var rows []bench.Row
	if b.cluster.name != "" {
		rows, err = b.onCluster(ctx, cases)
	}
	for i := len(rows); i < len(cases) && err == nil && (i == 0 || ctx.Err() == nil); i++ {
		var row bench.Row
		row, err = bench.Run(ctx, cases[i].Case, opts)
		rows = append(rows, row)
	}
	b.settle()
	b.bar.clear()
	if err != nil && (ctx.Err() == nil || rows == nil) {
		return err
	}
	if ctx.Err() != nil {
		b.path = spared(b.path)
	}
	if err := b.write(func(w io.Writer) error { return timings.Write(w, rows, b.format) }); err != nil {
		return err
	}
	for _, row := range rows {
		if row.Uncompared != "" {
			note("%s was not compared: %s", row.Name, row.Uncompared)
		}
	}
	if i := slices.IndexFunc(rows, func(r bench.Row) bool { return r.Fault != "" }); i >= 0 {
		note("%s: %s", rows[i].Name, rows[i].Fault)
		return exitNo
	}
	if ctx.Err() != nil {
		note("stopped: %v", context.Cause(ctx))
		return exitUnknown
	}
	return nil
}

func installed(program string) bool {
	_, err := exec.LookPath(program)
	return err == nil
}

// readText returns a file, or the standard input for -.
func readText(path string) (string, error) {
	if path == "-" {
		text, err := io.ReadAll(os.Stdin)
		return string(text), err
	}
	text, err := os.ReadFile(path)
	return string(text), err
}
