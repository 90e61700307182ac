package main

import (
	"context"
	"errors"
	"fmt"
	"os"
	"slices"
	"strings"
	"text/tabwriter"

	"github.com/spf13/cobra"

	"github.com/lpgb/lpgb/engine"
	"github.com/lpgb/lpgb/engine/problem"
	"github.com/lpgb/lpgb/engine/stats"
	"github.com/lpgb/lpgb/internal/expr"
)

var algorithms = []string{"auto", "letterplace", "skew"}

// control holds the flags that steer a computation.
type control struct {
	limits
	options   engine.Options
	algorithm string
	stats     bool
	bar       progressBar
}

func addControl(cmd *cobra.Command) *control {
	c, f := new(control), cmd.Flags()
	f.StringVar(&c.algorithm, "algorithm", "auto", "`NAME`: auto, or La Scala and Levandovskyy's algorithms letterplace or skew")
	c.addLimits(cmd)
	f.BoolVar(&c.options.Prove, "prove", false, "leave nothing to chance, so that the result is proved")
	f.Uint64Var(&c.options.Seed, "seed", 0, "repeat the random choices of the run with seed `N`")
	f.BoolVar(&c.stats, "stats", false, "print the work on each degree, and of each method, to standard error")
	complete(cmd, "algorithm", algorithms...)
	return c
}

// start checks the flags, and runs work within the limits that they set.
func (c *control) start(ctx context.Context, work func(context.Context) error) error {
	i := slices.Index(algorithms, strings.ToLower(c.algorithm))
	if i < 0 {
		return fmt.Errorf("unknown algorithm %s%s", c.algorithm, expr.Suggest(c.algorithm, algorithms))
	}
	c.options.Algorithm, c.options.Progress = engine.Algorithm(i), c.bar.overlaps()
	c.options.Threads, c.options.Dedicated, c.options.Census = c.threads, true, c.bar.census
	c.options.Activity = func(what string) { c.bar.show(what, 0, 0) }
	defer c.bar.clear()
	return c.within(ctx, work)
}

// account clears the bar, and prints the work of a run if that was asked for.
func (c *control) account(r *problem.Result) {
	c.settle()
	if c.bar.clear(); c.stats && r != nil {
		printStats(r)
	}
}

// isStopped reports whether a limit other than the bound has left some of an answer unknown.
func isStopped(a *problem.Answer) bool { return a.Limit != nil && !errors.Is(a.Limit, engine.ErrBound) }

func printStats(o *problem.Result) {
	heading := "degree\toverlaps\tnew\tseconds\tMB\tmethod\t"
	criteria := slices.ContainsFunc(o.Stats().Steps, func(s stats.Step) bool { return s.Sigma+s.Product+s.Chain+s.OutsideV > 0 })
	if criteria {
		heading += "by sigma\tby product\tby chain\toutside V\t"
	}
	automata := slices.ContainsFunc(o.Stats().Steps, func(s stats.Step) bool { return s.States+s.Differences > 0 })
	if automata {
		heading += "word differences\tstates or roots\t"
	}
	lines := []string{heading}
	for _, s := range o.Stats().Steps {
		line := fmt.Sprintf("%d\t%d\t%d\t%.3f\t%d\t%s\t", s.Degree, s.Overlaps, s.New, s.Time.Seconds(), s.Memory>>20, s.Method)
		if criteria {
			line += fmt.Sprintf("%d\t%d\t%d\t%d\t", s.Sigma, s.Product, s.Chain, s.OutsideV)
		}
		if automata {
			line += fmt.Sprintf("%d\t%d\t", s.Differences, s.States)
		}
		lines = append(lines, line)
	}
	// There is nowhere to tell of a failure to write.
	w := tabwriter.NewWriter(os.Stderr, 0, 0, 2, ' ', tabwriter.AlignRight)
	_, _ = fmt.Fprintln(w, strings.Join(append(lines, planLines(o.Stats().Plan)...), "\n"))
	_, _ = fmt.Fprintln(w, "seed:", o.Stats().Seed)
	_ = w.Flush()
}

// planLines has a row for each method: the part of the work that the plan allows it while all run, and the work that it has done.
func planLines(plan []stats.Method) []string {
	if len(plan) == 0 {
		return nil
	}
	lines, shares := []string{"", "share\twork\tseconds\t  method of the plan"}, 0.0
	for _, m := range plan {
		shares += m.Share
	}
	for _, m := range plan {
		if m.Settled {
			m.Name += " (settled it)"
		} else if m.Work == 0 {
			m.Name += " (did no work)"
		}
		lines = append(lines, fmt.Sprintf("%.2f%%\t%d\t%.3f\t  %s", 100*m.Share/shares, m.Work, m.Time.Seconds(), m.Name))
	}
	return lines
}

// A computing command reads a problem, works on it within limits, and writes an answer.
type computing struct {
	*input
	*control
	*output
}

func addComputing(cmd *cobra.Command) computing {
	return computing{addInput(cmd), addControl(cmd), addOutput(cmd)}
}
