package main

import (
	"context"
	"fmt"
	"strings"

	"github.com/spf13/cobra"

	"github.com/lpgb/lpgb/engine/problem"
	"github.com/lpgb/lpgb/internal/expr"
)

// asking makes a command of a question. Key is printed as unknown if the work does not stop in time.
func asking(cmd *cobra.Command, key string, ask func(ctx context.Context, c computing, p *problem.Problem, args []string) (*problem.Answer, error)) *cobra.Command {
	if cmd.Args == nil {
		cmd.Args = cobra.ExactArgs(1)
	}
	return newComputing(cmd, func(ctx context.Context, c computing, p *problem.Problem, args []string) error {
		c.orUnknown(key)
		a, err := ask(ctx, c, p, args[1:])
		return c.tell(ctx, a, err)
	})
}

func centreCommand() *cobra.Command {
	return asking(&cobra.Command{
		Use:     "centre FILE",
		Aliases: []string{"center"},
		Short:   "Print a basis of the centre",
		Long:    "Print a basis of the centre of an algebra of finite dimension. With --degree, print the central elements of any algebra up to that degree.",
		Example: "  lpgb example gl 2 | lpgb centre - --degree 2",
	}, "dimension", func(ctx context.Context, c computing, p *problem.Problem, _ []string) (*problem.Answer, error) {
		return p.Centre(ctx, c.options)
	})
}

func radicalCommand() *cobra.Command {
	return asking(&cobra.Command{
		Use:     "radical FILE",
		Short:   "Print the Jacobson radical and its layers",
		Example: "  lpgb example coxeter A3 | lpgb radical - --field 2",
	}, "dimension", func(ctx context.Context, c computing, p *problem.Problem, _ []string) (*problem.Answer, error) {
		return p.Radical(ctx, c.options)
	})
}

func hochschildCommand() *cobra.Command {
	var length int
	cmd := asking(&cobra.Command{
		Use:     "hochschild FILE",
		Short:   "Print the dimensions of the Hochschild cohomology and homology",
		Example: "  lpgb example coxeter A3 | lpgb hochschild - --field 2 --length 4",
	}, "cohomology", func(ctx context.Context, c computing, p *problem.Problem, _ []string) (*problem.Answer, error) {
		return p.Hochschild(ctx, length, c.options)
	})
	cmd.Flags().IntVar(&length, "length", 3, "go up to degree `L`")
	return cmd
}

func kernelCommand() *cobra.Command {
	return asking(&cobra.Command{
		Use:     "kernel FILE NAME=POLY...",
		Short:   "Present the subalgebra that some elements generate",
		Long:    "Print the basis of the relations between some elements, as a result. Each has the degree of its value as its weight.",
		Example: `  lpgb kernel plane.alg "u = x^2" "v = x*y" "w = y^2" --degree 8`,
		Args:    cobra.MinimumNArgs(2),
	}, "status", func(ctx context.Context, c computing, p *problem.Problem, args []string) (*problem.Answer, error) {
		var names, values []string
		for _, arg := range args {
			name, value, found := strings.Cut(arg, "=")
			if !found || strings.Contains(value, "=") {
				return nil, fmt.Errorf("expected a name, = and its value, such as u = x^2, but found %q", expr.Clip(arg))
			}
			names, values = append(names, strings.TrimSpace(name)), append(values, strings.TrimSpace(value))
		}
		return p.Kernel(ctx, names, values, c.options)
	})
}

func syzygiesCommand() *cobra.Command {
	return asking(&cobra.Command{
		Use:     "syzygies FILE",
		Short:   "Present the submodule that the relations of a module generate",
		Long:    "Print the relations between the relations of a module, as a result. Its generator number i stands for relation i of the module.",
		Example: "  lpgb syzygies module.alg | lpgb hilbert -",
	}, "status", func(ctx context.Context, c computing, p *problem.Problem, _ []string) (*problem.Answer, error) {
		return p.Syzygies(ctx, c.options)
	})
}
