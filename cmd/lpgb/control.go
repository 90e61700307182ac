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
	"github.com/lpgb/lpgb/format"
	"github.com/lpgb/lpgb/internal/expr"
	"github.com/lpgb/lpgb/internal/files"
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
	f.StringVar(&c.algorithm, "algorithm", "auto", "`NAME`: auto, or the papers' letterplace or skew")
	c.addLimits(cmd)
	f.BoolVar(&c.options.Prove, "prove", false, "use exact arithmetic alone, so that the result is proved")
	f.Uint64Var(&c.options.Seed, "seed", 0, "repeat the random choices of the run with seed `N`")
	f.BoolVar(&c.stats, "stats", false, "print the work on each degree to standard error")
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

// finish is account for a run whose result is printed. It also says why that has stopped.
func (c *control) finish(r *problem.Result) {
	if c.account(r); r.Status() != engine.Stopped {
		return
	}
	when := "before a degree was finished"
	if degree, some := r.Degree().Get(); some {
		when = fmt.Sprint("after degree ", degree)
	}
	if errors.Is(r.Cause(), engine.ErrEndless) {
		note("stopped %s: this basis is infinite; give a --degree, or ask dim, hilbert, words, reduce or member, which need no finite basis", when)
	} else {
		note("stopped %s: %v", when, r.Cause())
	}
}

// isStopped reports whether a limit other than the bound has left some of an answer unknown.
func isStopped(a *problem.Answer) bool { return a.Limit != nil && !errors.Is(a.Limit, engine.ErrBound) }

func printStats(o *problem.Result) {
	heading := "degree\toverlaps\tnew\tseconds\tMB\tmethod\t"
	criteria := slices.ContainsFunc(o.Steps(), func(s stats.Step) bool { return s.Sigma+s.Product+s.Chain+s.OutsideV > 0 })
	if criteria {
		heading += "by sigma\tby product\tby chain\toutside V\t"
	}
	automata := slices.ContainsFunc(o.Steps(), func(s stats.Step) bool { return s.States+s.Differences > 0 })
	if automata {
		heading += "word differences\tstates or roots\t"
	}
	lines := []string{heading}
	for _, s := range o.Steps() {
		line := fmt.Sprintf("%d\t%d\t%d\t%.3f\t%d\t%s\t", s.Degree, s.Overlaps, s.New, s.Time.Seconds(), s.Memory>>20, s.Method)
		if criteria {
			line += fmt.Sprintf("%d\t%d\t%d\t%d\t", s.Sigma, s.Product, s.Chain, s.OutsideV)
		}
		if automata {
			line += fmt.Sprintf("%d\t%d\t", s.Differences, s.States)
		}
		lines = append(lines, line)
	}
	w := tabwriter.NewWriter(os.Stderr, 0, 0, 2, ' ', tabwriter.AlignRight)
	lines = append(lines, "", "share\twork\tseconds\t  plan")
	for _, m := range o.Plan() {
		if m.Settled {
			m.Name += ", which settled it"
		}
		lines = append(lines, fmt.Sprintf("%.3g\t%d\t%.3f\t  %s", m.Share, m.Work, m.Time.Seconds(), m.Name))
	}
	_, _ = fmt.Fprintf(w, "%s\nseed: %d\n", strings.Join(lines, "\n"), o.Seed()) // there is nowhere to tell of a failure
	_ = w.Flush()
}

// A computing command reads a problem, works on it within limits, and writes an answer.
type computing struct {
	*input
	*control
	*output
}

// newComputing makes work the body of the command. Its first argument is the file.
func newComputing(cmd *cobra.Command, work func(ctx context.Context, c computing, p *problem.Problem, args []string) error) *cobra.Command {
	c := computing{addInput(cmd), addControl(cmd), addOutput(cmd)}
	cmd.RunE = func(cmd *cobra.Command, args []string) error {
		return c.start(cmd.Context(), func(ctx context.Context) error {
			p, err := c.load(ctx, args[0], c.threads)
			if err != nil {
				return err
			}
			if p.Certainty() != engine.Proved && c.options.Prove {
				note("%s is a probable result, so what comes of it stays probable; for a proof, run the problem that it came from", args[0])
			}
			p, err = c.reorder(ctx, p, c.options)
			if err != nil {
				return err
			}
			return work(ctx, c, p, args)
		})
	}
	return cmd
}

// tell prints an answer, and returns its exit code.
func (c computing) tell(ctx context.Context, a *problem.Answer, err error) error {
	if err != nil {
		return err
	}
	c.account(a.Result)
	if isStopped(a) {
		c.spare(ctx, a.Presentation)
	}
	return c.answer(a)
}

// spare keeps a stopped run from replacing better work. The result is nil unless the output is one that lpgb reads back.
func (c computing) spare(ctx context.Context, r *problem.Result) {
	if r == nil {
		c.path = spared(c.path)
	} else {
		c.path = sparedBy(ctx, c.path, r, c.reorders())
	}
}

// orUnknown makes the command print this key as unknown, if its work does not stop in time.
func (c computing) orUnknown(key string) {
	rescue := func() error {
		c.path = spared(c.path)
		return c.document(format.Document{Keys: format.Keys{files.Text(key, "unknown")}})
	}
	c.rescue.Store(&rescue)
}
