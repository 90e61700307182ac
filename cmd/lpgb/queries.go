package main

import (
	"cmp"
	"context"
	"errors"
	"fmt"
	"io"
	"os"
	"slices"
	"strings"
	"unicode/utf8"

	"github.com/spf13/cobra"

	"github.com/lpgb/lpgb/engine"
	"github.com/lpgb/lpgb/engine/problem"
	"github.com/lpgb/lpgb/internal/expr"
)

func reduceCommand() *cobra.Command {
	var input string
	cmd := newComputing(&cobra.Command{
		Use:   "reduce FILE POLY...",
		Short: "Print normal forms",
		Long:  "Print one normal form a line, or unknown where a truncated basis does not determine it.",
		Example: `  lpgb reduce weyl.alg "d^2*x^2" "[d, x]"
  lpgb reduce weyl.alg --input words.txt`,
		Args: func(cmd *cobra.Command, args []string) error {
			switch {
			case input == "":
				return cobra.MinimumNArgs(2)(cmd, args)
			case input == "-" && len(args) > 0 && args[0] == "-":
				return errors.New("the problem and --input cannot both come from standard input")
			}
			return cobra.MinimumNArgs(1)(cmd, args)
		},
	}, func(ctx context.Context, c computing, p *problem.Problem, args []string) error {
		listed, lines, err := readQueries(ctx, input)
		if err != nil {
			return err
		}
		a, err := p.Reduce(ctx, slices.Concat(args[1:], listed), c.options)
		if e, ok := errors.AsType[*engine.QueryError](err); ok && e.Index >= len(args)-1 {
			i, name := e.Index+1-len(args), cmp.Or(map[string]string{"-": "<stdin>"}[input], input)
			offset, cause := e.Place()
			err = fmt.Errorf("%s:%d:%d: %s", name, lines[i], 1+utf8.RuneCountInString(listed[i][:offset]), cause)
		}
		return c.tell(ctx, a, err)
	})
	cmd.Flags().StringVar(&input, "input", "", "take more polynomials from `LIST`, a file or -, one a line")
	return cmd
}

// readQueries returns the lines of a file that are neither blank nor comments, with their numbers.
func readQueries(ctx context.Context, path string) (queries []string, lines []int, err error) {
	var data []byte
	if path == "-" {
		data, err = io.ReadAll(os.Stdin)
	} else if path != "" {
		data, err = os.ReadFile(path)
	}
	number := 0
	for line := range strings.Lines(string(data)) {
		number++
		if line, _, _ = strings.Cut(line, "#"); strings.TrimFunc(line, expr.IsSpace) != "" {
			queries, lines = append(queries, strings.TrimRight(line, ",; \t\r\n")), append(lines, number)
		}
	}
	return queries, lines, cmp.Or(err, context.Cause(ctx))
}

func memberCommand() *cobra.Command {
	var certificate string
	cmd := newComputing(&cobra.Command{
		Use:     "member FILE POLY",
		Short:   "Say whether a polynomial lies in the ideal",
		Long:    "Say yes (exit 0), no (exit 1) or unknown (exit 3). It computes only as far as the answer needs.",
		Example: `  lpgb member pseudo-inverse.alg "b - c" --certificate proof.txt`,
		Args:    cobra.ExactArgs(2),
	}, func(ctx context.Context, c computing, p *problem.Problem, args []string) error {
		if err := canCertify(p, certificate); err != nil {
			return err
		}
		c.orUnknown("member")
		a, err := p.Member(ctx, args[1], c.options)
		if err := c.tell(ctx, a, err); err != nil || certificate == "" {
			return err
		}
		d, err := p.Certify(ctx, args[1])
		return writeCertificate(certificate, d, err)
	})
	cmd.Flags().StringVar(&certificate, "certificate", "", "write the polynomial as a combination of the relations, to `FILE`")
	return cmd
}

func hilbertCommand() *cobra.Command {
	var grading string
	cmd := newComputing(&cobra.Command{
		Use:   "hilbert FILE",
		Short: "Print the Hilbert function, and the series if the basis is complete",
		Long: `Print the Hilbert function, and the series if the basis is complete. In a difference or an
equivariant ring, --degree bounds the indices of the variables that are counted.`,
		Example: "  lpgb example fomin-kirillov 4 | lpgb hilbert -",
		Args:    cobra.ExactArgs(1),
	}, func(ctx context.Context, c computing, p *problem.Problem, _ []string) error {
		if c.cmd.Flags().Changed("grading") {
			c.orUnknown("terms")
			a, err := p.GradedHilbert(ctx, grading, c.options)
			return c.tell(ctx, a, err)
		}
		c.orUnknown("coefficients")
		a, err := p.Hilbert(ctx, c.options)
		return c.tell(ctx, a, err)
	})
	cmd.Flags().StringVar(&grading, "grading", "", "count by the `DEGREES` of the letters, such as \"x = s, y = s*t\"")
	return cmd
}

func dimCommand() *cobra.Command {
	var cartan bool
	cmd := newComputing(&cobra.Command{
		Use:   "dim FILE",
		Short: "Print the dimension and the growth of the quotient",
		Long: `Print the dimension and the Gelfand-Kirillov dimension. For a difference ideal, apply the
Noetherianity criterion too. For operators, print the dimension polynomial.`,
		Example: "  lpgb example coxeter E8 | lpgb dim -",
		Args:    cobra.ExactArgs(1),
	}, func(ctx context.Context, c computing, p *problem.Problem, _ []string) error {
		c.orUnknown("dimension")
		ask := p.Dimension
		if cartan {
			ask = p.Cartan
		}
		a, err := ask(ctx, c.options)
		return c.tell(ctx, a, err)
	})
	cmd.Flags().BoolVar(&cartan, "cartan", false, "print the Cartan matrix of a path algebra too")
	return cmd
}

func wordsCommand() *cobra.Command {
	var graph bool
	cmd := newComputing(&cobra.Command{
		Use:   "words FILE",
		Short: "List the normal words, in ascending order",
		Example: `  lpgb example coxeter A2 | lpgb words -
  lpgb words problem.alg --graph | dot -Tsvg > words.svg`,
		Args: cobra.ExactArgs(1),
	}, func(ctx context.Context, c computing, p *problem.Problem, _ []string) error {
		ask := p.Words
		if graph {
			ask = p.WordGraph
		}

		a, err := ask(ctx, c.options)
		return c.tell(ctx, a, err)
	})
	cmd.Flags().BoolVar(&graph, "graph", false, "write the graph of normal words for Graphviz")
	cmd.MarkFlagsMutuallyExclusive("graph", "json")
	return cmd
}
