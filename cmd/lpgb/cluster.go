package main

import (
	"bytes"
	"context"
	"errors"
	"fmt"
	"math/rand/v2"
	"os"
	"path/filepath"
	"slices"
	"strconv"
	"strings"

	"github.com/spf13/cobra"

	"github.com/lpgb/lpgb/bench"
	"github.com/lpgb/lpgb/engine"
	"github.com/lpgb/lpgb/field"
	"github.com/lpgb/lpgb/format"
	"github.com/lpgb/lpgb/internal/atomicfile"
	"github.com/lpgb/lpgb/internal/slurm"
	"github.com/lpgb/lpgb/internal/task"
)

type clusterFlags struct {
	cmd           *cobra.Command
	name, workdir string
	sbatch        []string
	wave          int
}

var sbatchFlags = []string{"partition", "account", "time", "mem", "cpus-per-task"}

func addCluster(cmd *cobra.Command) *clusterFlags {
	c, f := &clusterFlags{cmd: cmd, wave: 1}, cmd.Flags()
	f.StringVar(&c.name, "cluster", "", "run the work as `slurm` job arrays")
	f.StringVar(&c.workdir, "workdir", "", "the shared `FOLDER` for the cluster's work")
	for _, name := range sbatchFlags {
		f.String(name, "", "sbatch's --"+name+", for each task")
	}
	f.StringArrayVar(&c.sbatch, "sbatch", nil, "any other `OPTION` of sbatch, such as --sbatch=--qos=long; may be repeated")
	cmd.MarkFlagsRequiredTogether("cluster", "workdir")
	complete(cmd, "cluster", "slurm")
	return c
}

// given returns those of the flags that the user set, as arguments.
func given(cmd *cobra.Command, names ...string) (args []string) {
	for _, name := range names {
		if flag := cmd.Flags().Lookup(name); flag.Changed {
			args = append(args, "--"+name+"="+flag.Value.String())
		}
	}
	return args
}

func (f *clusterFlags) options() []string { return append(given(f.cmd, sbatchFlags...), f.sbatch...) }

func (f *clusterFlags) check() error {
	switch {
	case f.name == "" && f.options() != nil:
		return errors.New("the options of sbatch need --cluster slurm")
	case f.name != "" && f.name != "slurm":
		return fmt.Errorf("--cluster takes slurm, not %q", f.name)
	case f.wave < 1 || f.wave > 100_000:
		return errors.New("--wave must lie between 1 and the limit of 100000")
	}
	return slurm.CheckOptions(f.options())
}

// with opens the work folder for use, and cancels the jobs that are left when use ends.
func (f *clusterFlags) with(ctx context.Context, c *control, work, unit string, use func(*slurm.Cluster) error) error {
	self, err := os.Executable()
	if err != nil {
		return err
	}
	cluster, err := slurm.Open(f.workdir, work, c.options.Seed)
	if err != nil {
		return err
	}
	cluster.Options, cluster.Worker = f.options(), []string{self, workerCommand().Name()}
	cluster.Progress = func(done, total int) { c.bar.show(unit, done, total) }
	cluster.Note = func(text string) { note("%s", text) }
	err = use(cluster)
	c.bar.clear()
	if failure := cluster.Cancel(); failure != nil {
		complain(failure)
	}
	if err != nil && ctx.Err() != nil {
		note("stopped: %v. The jobs are cancelled; the same command carries on from what is in %s", context.Cause(ctx), f.workdir)
		return exitUnknown
	}
	return err
}

// basis computes images in waves until they lift, and returns the result as a task.
func (f *clusterFlags) basis(ctx context.Context, c *control, problem task.Task) (result task.Task, err error) {
	info := problem.Info()
	if info.Prime != (field.Prime{}) || len(info.Params) > 0 {
		return nil, errors.New("a cluster shares out the primes of a lift, so it needs the field Q and no parameters")
	}
	err = f.with(ctx, c, fmt.Sprintf("gb %s %s", problem.Fingerprint(), info.Bound()), "primes", func(cluster *slurm.Cluster) error {
		if err := atomicfile.Write(filepath.Join(cluster.Dir, "problem.alg"), problem.Presentation().Write); err != nil {
			return err
		}
		var tasks []slurm.Task
		var images []task.Image
		random := rand.New(rand.NewPCG(cluster.Seed, 0))
		for {
			// Each wave is half of what there is, so at most a third of the work is spare.
			for want := len(tasks) + max(f.wave, len(tasks)/2); len(tasks) < want; {
				if t, ok := imageTask(random, problem, given(f.cmd, "algorithm", "threads")); ok && !slices.ContainsFunc(tasks, func(u slurm.Task) bool { return u.Name == t.Name }) {
					tasks = append(tasks, t)
				}
			}
			if err := cluster.Run(ctx, tasks); err != nil {
				return err
			}
			for _, t := range tasks[len(images):] {
				path := filepath.Join(cluster.Dir, "results", t.Name+".alg")
				image, err := readTask(path)
				if err != nil {
					return err
				}
				images = append(images, task.Image{Name: path, Task: image})
			}
			d, _, err := task.Lift(ctx, images)
			if err == nil {
				result, err = reread(d)
			}
			if !errors.Is(err, engine.ErrTooFew) {
				return err
			}
		}
	})
	return result, err
}

// imageTask draws a number, and returns its task if it is a prime that divides no denominator.
func imageTask(random *rand.Rand, problem task.Task, flags []string) (slurm.Task, bool) {
	p := random.Uint64()>>33 | 3<<29 | 1
	name := strconv.FormatUint(p, 10)
	_, err := field.NewPrime(p)
	if err == nil {
		_, err = task.New(problem.Info().Problem.With("field", name), false)
	}
	args := []string{"gb", "problem.alg", "--field=" + name, "--checkpoint=checkpoints/" + name + ".alg", "--output=results/" + name + ".alg"}
	return slurm.Task{Name: name, Args: append(args, flags...)}, err == nil
}

func reread(d format.Document) (task.Task, error) {
	var text bytes.Buffer
	if err := d.Write(&text); err != nil {
		return nil, err
	}
	p, err := format.Read("the lifted basis", &text, "native")
	if err != nil {
		return nil, err
	}
	return task.New(p, false)
}

// onCluster runs one task for each case.
func (b *benchFlags) onCluster(ctx context.Context, cases []sourced) (rows []bench.Row, err error) {
	flags := given(b.cmd, "degree", "field", "order", "vars", "from", "algorithm", "threads", "prove", "seed", "against")
	var tasks []slurm.Task
	work := []string{"bench"}
	for i, c := range cases {
		t, err := task.New(c.Problem, false)
		if err != nil {
			return nil, err
		}
		name := strconv.Itoa(i)
		tasks = append(tasks, slurm.Task{Name: name, Args: append([]string{"bench", c.source, "--only=" + c.Name, "--json", "--output=results/" + name + ".json"}, flags...)})
		work = append(work, c.Name, t.Fingerprint(), t.Info().Bound().String(), t.Info().Ring.Get("field"))
	}
	err = b.cluster.with(ctx, b.control, strings.Join(append(work, flags...), " "), "cases", func(cluster *slurm.Cluster) error {
		if err := cluster.Run(ctx, tasks); err != nil {
			return err
		}
		for _, t := range tasks {
			measured, err := slurm.ReadJSON[[]bench.Row](filepath.Join(cluster.Dir, "results", t.Name+".json"))
			if err != nil {
				return err
			}
			rows = append(rows, measured...)
		}
		return nil
	})
	return rows, err
}

func workerCommand() *cobra.Command {
	return &cobra.Command{
		Use:    "cluster-task FOLDER WAVE",
		Short:  "Do one task of a job array",
		Hidden: true,
		Args:   cobra.ExactArgs(2),
		RunE: func(cmd *cobra.Command, args []string) error {
			return slurm.Work(cmd.Context(), args[0], args[1], func(ctx context.Context, args []string) bool {
				if cpus := os.Getenv("SLURM_CPUS_ON_NODE"); cpus != "" {
					args = slices.Insert(args, 1, "--threads="+cpus) // the user's own comes later, and wins
				}
				return execute(ctx, args) <= exitNo
			})
		},
	}
}
