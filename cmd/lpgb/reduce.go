package main

import (
	"cmp"
	"context"
	"errors"
	"fmt"
	"strings"
	"unicode/utf8"

	"github.com/spf13/cobra"

	"github.com/lpgb/lpgb/cmd/lpgb/internal/question"
	"github.com/lpgb/lpgb/engine"
	"github.com/lpgb/lpgb/engine/problem"
	"github.com/lpgb/lpgb/internal/expr"
	"github.com/lpgb/lpgb/internal/files"
)

// addListFlag lets reduce take its polynomials from a file, in which blank lines and comments are passed over.
func (c *asking) addListFlag() {
	path := c.cmd.Flags().String("input", "", "take more polynomials from `LIST`, a file or -, one a line")
	c.cmd.Args = func(cmd *cobra.Command, args []string) error {
		switch {
		case *path == "":
			return cobra.MinimumNArgs(2)(cmd, args)
		case *path == "-" && len(args) > 0 && args[0] == "-":
			return errors.New("the problem and --input cannot both come from standard input")
		}
		return cobra.MinimumNArgs(1)(cmd, args)
	}
	c.ask = func(ctx context.Context, call *question.Call) (*problem.Answer, error) {
		if *path == "" {
			return c.question.Ask(ctx, call)
		}
		text, err := readText(*path)
		if err := cmp.Or(err, context.Cause(ctx)); err != nil {
			return nil, err
		}
		numbers, number := make([]int, len(call.Polynomials)), 0 // an argument has the line 0
		for line := range strings.Lines(text) {
			number++
			if line, _, _ = strings.Cut(line, "#"); strings.TrimFunc(line, expr.IsSpace) != "" {
				call.Polynomials, numbers = append(call.Polynomials, strings.TrimRight(line, ",; \t\r\n")), append(numbers, number)
			}
		}
		a, err := c.question.Ask(ctx, call)
		if e, ok := errors.AsType[*engine.QueryError](err); ok && numbers[e.Index] > 0 {
			offset, cause := files.Place(e)
			column := 1 + utf8.RuneCountInString(call.Polynomials[e.Index][:offset])
			err = fmt.Errorf("%s:%d:%d: %s", displayName(*path, "<stdin>"), numbers[e.Index], column, cause)
		}
		return a, err
	}
}
