package main

import (
	"context"
	"errors"

	"github.com/spf13/cobra"

	"github.com/lpgb/lpgb/cmd/lpgb/internal/report"
	"github.com/lpgb/lpgb/engine"
	"github.com/lpgb/lpgb/engine/problem"
)

func automaticCommand() *cobra.Command {
	var page string
	cmd := newComputing(&cobra.Command{
		Use:   "automatic FILE",
		Short: "Find the automatic structure of a group, and save it",
		Long: `Print the shortlex automatic structure of a group, as a result that every command takes and verify checks.
A Coxeter group needs only its relations. If a finite basis is found first, that is printed instead.`,
		Example: "  lpgb example weeks | lpgb automatic - --output weeks.aut",
		Args:    cobra.ExactArgs(1),
	}, func(ctx context.Context, c computing, p *problem.Problem, args []string) error {
		c.options.Goal = engine.Automaton
		result, err := p.Run(ctx, c.options)
		if err != nil {
			return err
		}
		c.finish(result)
		if result.Status() == engine.Stopped {
			c.spare(ctx, result)
			page = spared(page)
		}
		err = errors.Join(c.document(result.Document()), writeReport(ctx, page, args[0], report.Page{Problem: p, Result: result}))
		if err == nil && result.Status() != engine.Complete {
			note("no structure was found; this is the basis so far")
			return exitUnknown
		}
		return err
	})
	cmd.Flags().StringVar(&page, "report", "", "write a web page with a plot of the growth to `FILE`")
	return cmd
}
