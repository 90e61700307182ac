package main

import (
	"context"
	"errors"
	"os"
	"strings"

	"github.com/spf13/cobra"
	"github.com/spf13/pflag"

	"github.com/lpgb/lpgb/engine"
	"github.com/lpgb/lpgb/engine/problem"
	"github.com/lpgb/lpgb/internal/files"
)

// input holds the flags that say how a problem is read.
type input struct {
	cmd        *cobra.Command
	from       string
	homogenize bool
}

var overrides = [][2]string{
	{"degree", "the truncation bound `N`, or none"},
	{"field", "`Q`, a prime, Z or Z/n"},
	{"order", "the monomial `ORDER`, such as deglex or degrightlex"},
	{"vars", "the `NAMES` of the variables, largest first, or auto"},
	{"set", "`VALUES` of parameters, such as q=2,r=1/3"},
}

func complete(cmd *cobra.Command, flag string, choices ...string) {
	_ = cmd.RegisterFlagCompletionFunc(flag, cobra.FixedCompletions(choices, cobra.ShellCompDirectiveNoFileComp)) // the flag exists
}

func addInput(cmd *cobra.Command) *input {
	in := &input{cmd: cmd}
	for _, o := range overrides {
		if o[0] == "set" {
			cmd.Flags().StringSlice(o[0], nil, o[1])
		} else {
			cmd.Flags().String(o[0], "", o[1]+", instead of the file's")
		}
	}
	cmd.Flags().StringVar(&in.from, "from", "", "the `FORMAT` of the file, if its content does not tell: "+strings.Join(files.Readers(), ", "))
	cmd.Flags().BoolVar(&in.homogenize, "homogenize", false, "add a central letter that makes the relations homogeneous")
	complete(cmd, "from", files.Readers()...)
	complete(cmd, "order", "deglex", "degrightlex", "wreath", "rightwreath")
	return in
}

// reorders reports whether lpgb is to choose the order of the variables.
func (in *input) reorders() bool { return in.cmd.Flags().Lookup("vars").Value.String() == "auto" }

// reorder chooses the order of the variables, if the flags ask for that.
func (in *input) reorder(ctx context.Context, p *problem.Problem, opts engine.Options) (*problem.Problem, error) {
	if !in.reorders() {
		return p, nil
	}
	return p.Reorder(ctx, opts)
}

// valueOf joins the values of a flag that may be given many times.
func valueOf(flag *pflag.Flag) string {
	if many, ok := flag.Value.(pflag.SliceValue); ok {
		return strings.Join(many.GetSlice(), ",")
	}
	return flag.Value.String()
}

// keys returns those that the flags replace.
func (in *input) keys() map[string]string {
	keys := map[string]string{}
	for _, o := range overrides {
		if flag := in.cmd.Flags().Lookup(o[0]); flag.Changed && (o[0] != "vars" || !in.reorders()) {
			keys[o[0]] = valueOf(flag)
		}
	}
	return keys
}

// open reads a file as it is, or with the changes that the flags of in make.
func open(ctx context.Context, path string, in *input, threads int) (*problem.Problem, error) {
	settings := problem.Settings{Threads: threads}
	if in != nil {
		settings.From, settings.Keys, settings.Homogenize = in.from, in.keys(), in.homogenize
	}
	if path == "-" {
		return problem.Read(ctx, "<stdin>", os.Stdin, settings)
	}
	return problem.Load(ctx, path, settings)
}

// load reads the problem of a command, and prints its notes.
func (in *input) load(ctx context.Context, path string, threads int) (*problem.Problem, error) {
	p, err := open(ctx, path, in, threads)
	if err != nil {
		return nil, err
	}
	if p.Info().Certificate {
		return nil, errors.New(path + " is a certificate, which only verify reads")
	}
	notes(p.Info().Notes)
	return p, nil
}
