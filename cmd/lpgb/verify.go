package main

import (
	"context"
	"errors"

	"github.com/spf13/cobra"

	"github.com/lpgb/lpgb/format"
	"github.com/lpgb/lpgb/internal/task"
)

func verifyCommand() *cobra.Command {
	var against string
	cmd := &cobra.Command{
		Use:   "verify FILE",
		Short: "Check a saved basis or a certificate",
		Long: `Check a certificate by plain polynomial arithmetic, or a saved basis by reducing its overlaps.
It says what that shows. The flags that change a problem apply to the one given with --against.`,
		Example: "  lpgb verify basis.alg --against problem.alg",
		Args:    cobra.ExactArgs(1),
	}
	in, out := addInput(cmd), addOutput(cmd)
	cmd.Flags().StringVar(&against, "against", "", "check the relations of this `PROBLEM` too")
	cmd.RunE = func(cmd *cobra.Command, args []string) error {
		return (&control{algorithm: "auto"}).start(cmd.Context(), func(ctx context.Context) error {
			answer, err := verify(ctx, in, args[0], against)
			_, refuted := errors.AsType[task.Refutation](err)
			switch {
			case err != nil && ctx.Err() != nil:
				return out.answer(task.Answer{Keys: format.Keys{format.Text("verified", "unknown")}, Hint: "stopped: " + context.Cause(ctx).Error()})
			case refuted || errors.Is(err, format.ErrSize):
				complain(err)
				if place, ok := errors.AsType[*format.Error](err); ok {
					err = place
				}
				if err := out.document(format.Document{Keys: format.Keys{format.Text("verified", "no"), format.Text("fault", err.Error())}}); err != nil {
					return err
				}
				return exitNo
			case err != nil:
				return err
			}
			return out.answer(answer)
		})
	}
	return cmd
}

func verify(ctx context.Context, in *input, path, against string) (task.Answer, error) {
	var problem task.Task
	t, err := readTask(path)
	if err == nil && against != "" {
		if problem, err = in.load(against); err != nil {
			// What is wrong with the problem says nothing of the file under test.
			complain(err)
			err = exitInput
		}
	}
	if err != nil {
		return task.Answer{}, err
	}
	return t.Verify(ctx, problem)
}
