package main

import (
	"cmp"
	"context"

	"github.com/spf13/cobra"

	"github.com/lpgb/lpgb/engine/problem"
)

func verifyCommand() *cobra.Command {
	var against string
	cmd := &cobra.Command{
		Use:   "verify FILE",
		Short: "Check a saved basis or a certificate",
		Long: `Check a certificate by plain polynomial arithmetic, or a saved basis by reducing its overlaps.
It says what that shows. With --against it also checks that a basis has the ideal of that problem,
up to its bound. Flags such as --field and --degree apply to the problem under --against.`,
		Example: "  lpgb verify basis.alg --against problem.alg",
		Args:    cobra.ExactArgs(1),
	}
	in, out := addInput(cmd), addOutput(cmd)
	cmd.Flags().StringVar(&against, "against", "", "check that the file belongs to this `PROBLEM`")
	verify := func(ctx context.Context, path string, threads int) (*problem.Answer, error) {
		p, err := open(ctx, path, nil, threads)
		if err != nil {
			return problem.Unverified(ctx, err)
		}
		if against == "" {
			return p.Verify(ctx, nil)
		}
		other, err := in.load(ctx, against, threads)
		if err == nil && in.reorders() {
			other, err = other.InOrderOf(ctx, p)
		}
		if err != nil {
			return nil, err // what is wrong with the problem says nothing of the file under test
		}
		return p.Verify(ctx, other)
	}
	return limited(cmd, func(ctx context.Context, l *limits, args []string) error {
		a, err := verify(ctx, args[0], l.threads)
		if err != nil {
			return err
		}
		l.settle()
		if isStopped(a) {
			out.path = spared(out.path)
		}
		if a.Fault != nil {
			complain(a.Fault)
		}
		notes(a.Notes)
		return cmp.Or(out.answer(a), exitCode(a))
	})
}
