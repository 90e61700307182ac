package main

import (
	"errors"

	"github.com/spf13/cobra"

	"github.com/lpgb/lpgb/engine"
	"github.com/lpgb/lpgb/internal/task"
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
	out := addOutput(cmd)
	cmd.RunE = func(cmd *cobra.Command, paths []string) error {
		var images []task.Image
		for _, path := range paths {
			t, err := readTask(path)
			if err != nil {
				return err
			}
			images = append(images, task.Image{Name: path, Task: t})
		}
		d, unlucky, err := task.Lift(cmd.Context(), images)
		for _, k := range unlucky {
			note("the prime %d is unlucky, and was set aside", k.Characteristic())
		}
		switch {
		case errors.Is(err, engine.ErrTooFew):
			note("%d usable images are too few to determine the basis and check it; add more primes", len(images)-len(unlucky))
			return exitUnknown
		case cmd.Context().Err() != nil:
			return exitUnknown
		case err != nil:
			return err
		}
		return out.document(d)
	}
	return cmd
}
