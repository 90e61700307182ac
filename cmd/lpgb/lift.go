package main

import (
	"context"
	"errors"

	"github.com/spf13/cobra"

	"github.com/lpgb/lpgb/engine"
	"github.com/lpgb/lpgb/engine/problem"
)

func liftCommand() *cobra.Command {
	cmd := &cobra.Command{
		Use:   "lift IMAGE...",
		Short: "Lift results modulo different primes to the basis over Q",
		Long: `Lift results of one problem modulo different primes to the basis over Q. Unlucky primes are
set aside, and one image is kept back as a check. If they are too few it exits 3.`,
		Example: `  for p in 2147483647 2147483629 2147483587; do lpgb gb problem.alg --field $p --output $p.alg; done
  lpgb lift 21*.alg`,
		Args: cobra.MinimumNArgs(1),
	}
	out, l := addOutput(cmd), new(limits)
	l.addLimits(cmd)
	out.inputs = func(_ *cobra.Command, images []string) []string { return images }
	cmd.RunE = func(cmd *cobra.Command, paths []string) error {
		return l.within(cmd.Context(), func(ctx context.Context) (err error) {
			images := make([]*problem.Problem, len(paths))
			for i, path := range paths {
				images[i], err = open(ctx, path, nil, l.threads)
				if err != nil {
					return err
				}
			}
			result, unlucky, err := problem.Lift(ctx, images, engine.Options{Threads: l.threads, Dedicated: true})
			l.settle()
			for _, k := range unlucky {
				note("the prime %d is unlucky, and was set aside", k.Characteristic())
			}
			if errors.Is(err, engine.ErrTooFew) {
				note("%d usable images are too few to determine the basis and check it; add more primes", len(images)-len(unlucky))
				return exitUnknown
			}
			if err != nil {
				return err
			}
			return out.document(result.Document())
		})
	}
	return cmd
}
