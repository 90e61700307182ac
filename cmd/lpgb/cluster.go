package main

import (
	"context"
	"errors"
	"fmt"
	"os"
	"path/filepath"
	"slices"
	"strconv"
	"strings"

	"github.com/spf13/cobra"

	"github.com/lpgb/lpgb/bench"
	"github.com/lpgb/lpgb/cmd/lpgb/internal/atomicfile"
	"github.com/lpgb/lpgb/cmd/lpgb/internal/slurm"
	"github.com/lpgb/lpgb/engine/problem"
	"github.com/lpgb/lpgb/field"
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

// with opens the work folder for use, and cancels the jobs that are left when use ends. A terminal that closes does not cancel them.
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
	c.settle() // the jobs must be cancelled, however long Slurm takes
	defer c.printing.Unlock()
	err = use(cluster)
	c.bar.clear()
	if err != nil && errors.Is(context.Cause(ctx), errHangup) {
		note("stopped: %v. The jobs go on; the same command picks them up from %s", errHangup, f.workdir)
		return exitUnknown
	}
	if failure := cluster.Cancel(); failure != nil {
		complain(failure)
	}
	if err != nil && ctx.Err() != nil {
		note("stopped: %v. The jobs are cancelled; the same command carries on from what is in %s", context.Cause(ctx), f.workdir)
		return exitUnknown
	}
	return err
}

// basis has the cluster compute the images of a lift.
func (f *clusterFlags) basis(ctx context.Context, c *control, p *problem.Problem) (result *problem.Result, err error) {
	if !p.Info().Rational {
		return nil, errors.New("only the primes of a lift can be shared out, so this needs the field Q and no parameters")
	}
	err = f.with(ctx, c, fmt.Sprintf("gb %s %s", p.Fingerprint(), p.Bound()), "primes", func(cluster *slurm.Cluster) error {
		if err := atomicfile.Write(filepath.Join(cluster.Dir, "problem.alg"), p.Document().Write); err != nil {
			return err
		}
		var tasks []slurm.Task
		opts := c.options
		opts.Seed = cluster.Seed
		result, err = p.RunByImages(ctx, f.wave, opts, func(primes []field.Prime) (images []*problem.Problem, err error) {
			for _, k := range primes {
				name := strconv.FormatUint(k.Characteristic(), 10)
				output := "results/" + name + ".alg"
				args := []string{"gb", "problem.alg", "--field=" + name, "--checkpoint=checkpoints/" + name + ".alg", "--output=" + output}
				tasks = append(tasks, slurm.Task{Name: name, Args: append(args, given(f.cmd, "algorithm", "threads")...), Output: output})
			}
			err = cluster.Run(ctx, tasks)
			for i := len(tasks) - len(primes); i < len(tasks) && err == nil; i++ {
				var image *problem.Problem
				image, err = open(ctx, filepath.Join(cluster.Dir, tasks[i].Output), nil, c.threads)
				images = append(images, image)
			}
			return images, err
		})
		return err
	})
	return result, err
}

// onCluster runs one task for each case.
func (b *benchFlags) onCluster(ctx context.Context, cases []sourced) (rows []bench.Row, err error) {
	flags := given(b.cmd, "degree", "field", "order", "vars", "from", "algorithm", "threads", "prove", "seed", "against")
	var tasks []slurm.Task
	work := []string{"bench"}
	for i, c := range cases {
		p, err := problem.Read(ctx, c.Name, strings.NewReader(c.Text), c.Settings)
		if err != nil {
			return nil, err
		}
		name := strconv.Itoa(i)
		output := "results/" + name + ".json"
		args := []string{"bench", c.source, "--only=" + c.Name, "--json", "--output=" + output}
		tasks = append(tasks, slurm.Task{Name: name, Args: append(args, flags...), Output: output})
		work = append(work, c.Name, p.Fingerprint(), p.Bound().String(), p.Info().Ring.Get("field"))
	}
	err = b.cluster.with(ctx, b.control, strings.Join(append(work, flags...), " "), "cases", func(cluster *slurm.Cluster) error {
		if err := cluster.Run(ctx, tasks); err != nil {
			return err
		}
		for _, t := range tasks {
			measured, err := slurm.ReadJSON[[]bench.Row](filepath.Join(cluster.Dir, t.Output))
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
