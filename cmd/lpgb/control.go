package main

import (
	"context"
	"errors"
	"fmt"
	"os"
	"runtime"
	"runtime/debug"
	"slices"
	"strconv"
	"strings"
	"text/tabwriter"
	"time"

	"github.com/spf13/cobra"

	"github.com/lpgb/lpgb/engine"
	"github.com/lpgb/lpgb/internal/expr"
	"github.com/lpgb/lpgb/internal/memory"
	"github.com/lpgb/lpgb/internal/task"
)

var algorithms = []string{"auto", "letterplace", "skew"}

// control holds the flags that steer a computation.
type control struct {
	options                       engine.Options
	algorithm, timeout, maxMemory string
	stats                         bool
	bar                           progressBar
}

func addControl(cmd *cobra.Command) *control {
	c, f := new(control), cmd.Flags()
	f.StringVar(&c.algorithm, "algorithm", "auto", "`NAME`: auto, or the papers' letterplace or skew")
	f.IntVar(&c.options.Threads, "threads", 0, "use `N` threads (default: all cores)")
	f.BoolVar(&c.options.Prove, "prove", false, "use exact arithmetic alone, so that the result is proved")
	f.Uint64Var(&c.options.Seed, "seed", 0, "repeat the random choices of the run with seed `N`")
	f.StringVar(&c.timeout, "timeout", "", "stop after this `TIME`, such as 90s or 2h")
	f.StringVar(&c.maxMemory, "max-memory", "", "stop at this `SIZE`, such as 500M or 16G, or none (default: from the machine)")
	f.BoolVar(&c.stats, "stats", false, "print the work on each degree to standard error")
	complete(cmd, "algorithm", algorithms...)
	return c
}

var sizePattern = expr.Pattern(`(?i)^(\d{1,18}(?:\.\d+)?) ?(?:([KMGT])i?)?B?$`)

func parseSize(text string) (uint64, error) {
	if text == "none" {
		return 0, nil
	}
	m := sizePattern().FindStringSubmatch(text)
	if m == nil {
		return 0, fmt.Errorf("--max-memory takes a size such as 500M or 16G, not %q", text)
	}
	size, _ := strconv.ParseFloat(m[1], 64)
	if size *= float64(uint64(1) << (10 * strings.Index(" KMGT", strings.ToUpper(m[2])))); size < 16<<20 {
		return 0, errors.New("--max-memory must be at least 16M")
	}
	return uint64(min(size, 1<<60)), nil
}

func parseTime(text string) (time.Duration, error) {
	if _, err := strconv.ParseFloat(text, 64); err == nil {
		text += "s"
	}
	d, err := time.ParseDuration(text)
	if err != nil || d <= 0 {
		return 0, fmt.Errorf("--timeout takes a time such as 90s or 2h, not %q", text)
	}
	return d, nil
}

// start checks the flags, and runs work within the limits that they set.
func (c *control) start(ctx context.Context, work func(context.Context) error) error {
	i := slices.Index(algorithms, c.algorithm)
	if i < 0 {
		return fmt.Errorf("unknown algorithm %s%s", c.algorithm, expr.Suggest(c.algorithm, algorithms))
	}
	c.options.Algorithm, c.options.Progress = engine.Algorithm(i), c.bar.overlaps()
	defer c.bar.clear()
	if n := c.options.Threads; n > 0 && n < runtime.GOMAXPROCS(0) {
		runtime.GOMAXPROCS(n) // reading, printing and the collector keep to it too
	}
	if c.timeout != "" {
		d, err := parseTime(c.timeout)
		if err != nil {
			return err
		}
		var cancel context.CancelFunc
		ctx, cancel = context.WithTimeoutCause(ctx, d, errors.New("the time limit was reached"))
		defer cancel()
	}
	ctx, cancel := context.WithCancelCause(ctx)
	defer cancel(nil)
	watch := func(limit uint64) {
		if limit > 0 {
			debug.SetMemoryLimit(int64(limit - limit/10))
			watched, release := engine.WithMemoryLimit(ctx, limit)
			context.AfterFunc(watched, func() { cancel(context.Cause(watched)); release() })
		}
	}
	if c.maxMemory == "" {
		// The work does not wait for the machine to be asked.
		defer time.AfterFunc(10*time.Millisecond, func() { watch(memory.Available() / 100 * 80) }).Stop()
	} else if limit, err := parseSize(c.maxMemory); err == nil {
		watch(limit)
	} else {
		return err
	}
	return work(ctx)
}

// finish clears the bar, and says how the run went.
func (c *control) finish(ctx context.Context, o task.Outcome) {
	if c.bar.clear(); o == nil {
		return
	}
	if c.stats {
		printStats(o)
	}
	if o.Status() == engine.Stopped && (ctx.Err() != nil || !errors.Is(o.Cause(), engine.ErrStopped)) {
		note("stopped after degree %s: %v", o.Degree(), o.Cause())
	}
}

func printStats(o task.Outcome) {
	heading := "degree\toverlaps\tnew\tseconds\tMB\tmethod\t"
	criteria := slices.ContainsFunc(o.Steps(), func(s engine.Step) bool { return s.Method == "buchberger" })
	if criteria {
		heading += "by sigma\tby product\tby chain\toutside V\t"
	}
	lines := []string{heading}
	for _, s := range o.Steps() {
		line := fmt.Sprintf("%d\t%d\t%d\t%.3f\t%d\t%s\t", s.Degree, s.Overlaps, s.New, s.Time.Seconds(), s.Memory>>20, s.Method)
		if criteria {
			line += fmt.Sprintf("%d\t%d\t%d\t%d\t", s.Sigma, s.Product, s.Chain, s.OutsideV)
		}
		lines = append(lines, line)
	}
	w := tabwriter.NewWriter(os.Stderr, 0, 0, 2, ' ', tabwriter.AlignRight)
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
func newComputing(cmd *cobra.Command, work func(ctx context.Context, c computing, t task.Task, args []string) error) *cobra.Command {
	c := computing{addInput(cmd), addControl(cmd), addOutput(cmd)}
	cmd.RunE = func(cmd *cobra.Command, args []string) error {
		return c.start(cmd.Context(), func(ctx context.Context) error {
			t, err := c.load(args[0])
			if err != nil {
				return err
			}
			if s := t.Info().Saved; s != nil && !s.Proved && c.options.Prove {
				note("%s is a probable result, so what is proved is about the ideal that it generates; to prove the original problem, run that", args[0])
			}
			return work(ctx, c, t, args)
		})
	}
	return cmd
}
