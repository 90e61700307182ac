package main

import (
	"context"
	"strings"

	"github.com/spf13/cobra"

	"github.com/lpgb/lpgb/engine"
	"github.com/lpgb/lpgb/format"
	"github.com/lpgb/lpgb/internal/expr"
	"github.com/lpgb/lpgb/internal/task"
)

func reduceCommand() *cobra.Command {
	return newComputing(&cobra.Command{
		Use:     "reduce FILE POLY...",
		Short:   "Print normal forms",
		Long:    "Print one normal form a line, or unknown where a truncated basis does not determine it.",
		Example: `  lpgb reduce weyl.alg "d^2*x^2" "[d, x]"`,
		Args:    cobra.MinimumNArgs(2),
	}, func(ctx context.Context, c computing, t task.Task, args []string) error {
		lines, sure, outcome, err := t.Reduce(ctx, args[1:], c.options)
		if err != nil {
			return err
		}
		c.finish(ctx, outcome)
		var verdict error
		for i := range lines {
			if !sure[i] {
				note("%s reduces to %s, which may reduce further: %s", expr.Clip(strings.TrimSpace(args[1+i])), lines[i], task.Hint(outcome))
				lines[i], verdict = "unknown", exitUnknown
			}
		}
		noteProbable(outcome)
		if err := c.lines("normal-forms", lines); err != nil {
			return err
		}
		return verdict
	})
}

// noteProbable is for the answers that have no room for the key certainty.
func noteProbable(o task.Outcome) {
	if o.Certainty() != engine.Proved {
		note("this rests on a probable basis; --prove makes it certain")
	}
}

func memberCommand() *cobra.Command {
	var certificate string
	cmd := newComputing(&cobra.Command{
		Use:     "member FILE POLY",
		Short:   "Say whether a polynomial lies in the ideal",
		Long:    "Say yes (exit 0), no (exit 1) or unknown (exit 3). It computes only as far as the answer needs.",
		Example: `  lpgb member pseudo-inverse.alg "b - c" --certificate proof.txt`,
		Args:    cobra.ExactArgs(2),
	}, func(ctx context.Context, c computing, t task.Task, args []string) error {
		if _, err := t.Free(); err != nil && certificate != "" {
			return err
		}
		answer, outcome, err := t.Member(ctx, args[1], c.options)
		if err != nil {
			return err
		}
		c.finish(ctx, outcome)
		a := task.Answer{Keys: format.Keys{format.Text("member", answer.String())}}
		if answer == engine.Unknown {
			a.Hint = task.Hint(outcome)
		} else {
			a.Keys = append(append(a.Keys, format.Text("certainty", outcome.Certainty().String())), t.NonZero(outcome)...)
		}
		if err := c.answer(a); err != nil {
			return err
		}
		if answer == engine.No {
			return exitNo
		}
		return certify(ctx, t, args[1], outcome, certificate)
	})
	cmd.Flags().StringVar(&certificate, "certificate", "", "write the polynomial as a combination of the relations, to `FILE`")
	return cmd
}

// quotient completes a problem in the free algebra.
func (c computing) quotient(ctx context.Context, t task.Task) (*task.Algebra, task.Outcome, error) {
	free, err := t.Free()
	if err != nil {
		return nil, nil, err
	}
	outcome, err := t.Run(ctx, c.options)
	if err != nil {
		return nil, nil, err
	}
	c.finish(ctx, outcome)
	a, err := free.Algebra(outcome)
	return a, outcome, err
}

func hilbertCommand() *cobra.Command {
	return newComputing(&cobra.Command{
		Use:     "hilbert FILE",
		Short:   "Print the Hilbert function, and the series if the basis is complete",
		Example: "  lpgb example fomin-kirillov 4 | lpgb hilbert -",
		Args:    cobra.ExactArgs(1),
	}, func(ctx context.Context, c computing, t task.Task, _ []string) error {
		a, outcome, err := c.quotient(ctx, t)
		if err != nil {
			return err
		}
		answer, err := a.Hilbert(ctx, outcome)
		if err != nil {
			return err
		}
		if answer.Keys = append(answer.Keys, t.NonZero(outcome)...); outcome.Status() == engine.Stopped && answer.Hint == "" {
			answer.Hint = "the coefficients end at degree " + outcome.Degree().String()
		}
		return c.answer(answer)
	})
}

func dimCommand() *cobra.Command {
	return newComputing(&cobra.Command{
		Use:   "dim FILE",
		Short: "Print the dimension and the growth of the quotient",
		Long: `Print the dimension and the Gelfand-Kirillov dimension. For a difference ideal, apply the
Noetherianity criterion too. For operators, print the dimension polynomial.`,
		Example: "  lpgb example coxeter E8 | lpgb dim -",
		Args:    cobra.ExactArgs(1),
	}, func(ctx context.Context, c computing, t task.Task, _ []string) error {
		answer, err := t.Dimension(ctx, c.options)
		if err != nil {
			return err
		}
		if c.finish(ctx, answer.Outcome); answer.Outcome != nil {
			answer.Keys = append(answer.Keys, t.NonZero(answer.Outcome)...)
		}
		return c.answer(answer)
	})
}
