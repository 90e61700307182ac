package main

import (
	"context"
	"errors"
	"fmt"
	"io"
	"path/filepath"
	"strings"

	"github.com/spf13/cobra"

	"github.com/lpgb/lpgb/cmd/lpgb/internal/atomicfile"
	"github.com/lpgb/lpgb/cmd/lpgb/internal/question"
	"github.com/lpgb/lpgb/cmd/lpgb/internal/report"
	"github.com/lpgb/lpgb/engine"
	"github.com/lpgb/lpgb/engine/problem"
	"github.com/lpgb/lpgb/format"
	"github.com/lpgb/lpgb/internal/expr"
	"github.com/lpgb/lpgb/internal/files"
)

// An asking command is made from a row of the table of questions.
type asking struct {
	computing
	question                *question.Question
	to, report, certificate string
	// These find the answer and print it. A flag that the server lacks may put more around them.
	ask   func(context.Context, *question.Call) (*problem.Answer, error)
	print func(*problem.Answer) error
}

func questionCommand(q *question.Question) *cobra.Command {
	cmd := &cobra.Command{Use: q.Usage(), Aliases: q.Aliases, Short: q.Short, Long: q.Long, Example: q.Example}
	switch q.Operands {
	case question.One:
		cmd.Args = cobra.ExactArgs(2)
	case question.Many, question.Named:
		cmd.Args = cobra.MinimumNArgs(2)
	default:
		cmd.Args = cobra.ExactArgs(1)
	}
	c := &asking{computing: addComputing(cmd), question: q, to: "native", ask: q.Ask}
	c.print = c.answer
	cmd.Flags().AddFlagSet(q.Flags())
	if q.Report != "" {
		cmd.Flags().StringVar(&c.report, "report", "", "write a web page "+q.Report+" to `FILE`")
	}
	if q.Certifies != "" {
		cmd.Flags().StringVar(&c.certificate, "certificate", "", "write "+q.Certifies+" as a combination of the relations, to `FILE`")
	}
	if q.Exports {
		addTo(cmd, &c.to, files.Writers()...)
	}
	// These flags are about files and terminals, and so are the command's alone.
	switch q.Name {
	case "gb":
		c.addBasisFlags()
	case "reduce":
		c.addListFlag()
	case "matrices":
		c.addGAPFlag()
	case "betti":
		c.addTableFlag()
	case "words":
		cmd.MarkFlagsMutuallyExclusive("graph", "json")
	}
	cmd.RunE = func(cmd *cobra.Command, args []string) error {
		return c.start(cmd.Context(), func(ctx context.Context) error { return c.run(ctx, args[0], args[1:]) })
	}
	return cmd
}

func (c *asking) run(ctx context.Context, path string, operands []string) error {
	call, err := c.call(ctx, path, operands)
	if err != nil {
		return err
	}
	c.orUnknown()
	a, err := c.ask(ctx, call)
	if err != nil {
		return err
	}
	c.account(a.Result)
	notes(a.Notes)
	if c.place(ctx, a.Presentation, isStopped(a)); isStopped(a) {
		c.report = spared(c.report)
	}
	if err := errors.Join(c.print(a), c.writeReport(ctx, path, call.Given, a)); err != nil {
		return err
	}
	a.Notes = nil
	if certificate, found := c.question.Certify(ctx, call, a); found {
		return atomicfile.Write(c.certificate, certificate.Write)
	}
	notes(a.Notes)
	return exitCode(a)
}

// call reads the problem and the operands.
func (c *asking) call(ctx context.Context, path string, operands []string) (*question.Call, error) {
	p, err := c.load(ctx, path, c.threads)
	if err != nil {
		return nil, err
	}
	if p.Info().Certainty != engine.Proved && c.options.Prove {
		note("%s is a probable result, so what comes of it stays probable; for a proof, run the problem that it came from", path)
	}
	c.to = strings.ToLower(c.to)
	call := &question.Call{Options: c.options, Flags: c.cmd.Flags(), Certificate: c.certificate != ""}
	for _, operand := range operands {
		if c.question.Operands == question.Named {
			name, value, found := strings.Cut(operand, "=")
			if !found || strings.Contains(value, "=") {
				return nil, fmt.Errorf("expected a name, = and its value, such as u = x^2, but found %q", expr.Clip(operand))
			}
			call.Names, operand = append(call.Names, strings.TrimSpace(name)), strings.TrimSpace(value)
		}
		call.Polynomials = append(call.Polynomials, operand)
	}
	if p, err = c.reorder(ctx, p, c.options); err != nil {
		return nil, err
	}
	call.Given, call.Known = p, p
	return call, call.Check()
}

// orUnknown makes the command print its main key as unknown, if its work does not stop in time.
func (c *asking) orUnknown() {
	key := c.question.Headline
	if key == "" {
		return
	} else if c.cmd.Flags().Changed("grading") {
		key = "terms"
	}
	c.rescue.Store(new(func() error {
		c.path = spared(c.path)
		return c.document(format.Document{Keys: format.Keys{files.Text(key, "unknown")}})
	}))
}

// place moves the output aside if it would replace better work. The result is nil unless the output is one.
func (c *asking) place(ctx context.Context, r *problem.Result, stopped bool) {
	switch {
	case c.inPlace == "output":
		c.path = unlessBehind(ctx, c.path, r)
	case stopped && r != nil && c.to == "native":
		c.path = sparedBy(ctx, c.path, r)
	case stopped:
		c.path = spared(c.path)
	}
}

// writeReport writes the page about a file, if one was asked for.
func (c *asking) writeReport(ctx context.Context, file string, p *problem.Problem, a *problem.Answer) error {
	if c.report == "" {
		return nil
	}
	page := report.Page{
		Title: filepath.Base(displayName(file, "standard input")), Version: describeVersion(),
		Problem: p, Result: a.Result, Betti: a.Betti, Simples: a, Certainty: a.Certainty,
	}
	return atomicfile.Write(c.report, func(w io.Writer) error { return page.Write(ctx, w) })
}

// displayName returns a path, or another name if it stands for standard input.
func displayName(path, stdin string) string {
	if path == "-" {
		return stdin
	}
	return path
}
