package main

import (
	"context"

	"github.com/spf13/cobra"

	"github.com/lpgb/lpgb/cmd/lpgb/internal/question"
	"github.com/lpgb/lpgb/engine"
	"github.com/lpgb/lpgb/engine/problem"
)

func liftCommand() *cobra.Command {
	cmd := &cobra.Command{
		Use:   "lift IMAGE...",
		Short: "Lift results modulo different primes to the basis over Q",
		Long: `Lift results of one problem modulo different primes to the basis over Q. Unlucky primes are
set aside, and one image is kept back as a check. Each IMAGE is one such result.
If there are too few images, it exits with code 3.`,
		Example: `  for p in 2147483647 2147483629 2147483587; do lpgb gb problem.alg --field $p --output $p.alg; done
  lpgb lift 21*.alg`,
		Args: cobra.MinimumNArgs(1),
	}
	out := addOutput(cmd)
	out.inputs = func(_ *cobra.Command, images []string) []string { return images }
	return limited(cmd, func(ctx context.Context, l *limits, paths []string) (err error) {
		images := make([]*problem.Problem, len(paths))
		for i, path := range paths {
			images[i], err = open(ctx, path, nil, l.threads)
			if err != nil {
				return err
			}
		}
		a, err := question.Lift(ctx, images, engine.Options{Threads: l.threads, Dedicated: true})
		if err != nil {
			return err
		}
		l.settle()
		if notes(a.Notes); a.Presentation == nil {
			return exitUnknown
		}
		return out.answer(a)
	})
}
