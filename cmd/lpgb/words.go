package main

import (
	"context"
	"errors"
	"fmt"
	"io"
	"math/big"
	"slices"
	"strings"

	"github.com/spf13/cobra"

	"github.com/lpgb/lpgb/engine"
	"github.com/lpgb/lpgb/free"
	"github.com/lpgb/lpgb/internal/task"
)

// maxWords bounds a list, which is held in memory to be sorted.
const maxWords = 20_000_000

func wordsCommand() *cobra.Command {
	var graph bool
	cmd := newComputing(&cobra.Command{
		Use:   "words FILE",
		Short: "List the normal words, in ascending order",
		Example: `  lpgb example coxeter A2 | lpgb words -
  lpgb words problem.alg --graph | dot -Tsvg > words.svg`,
		Args: cobra.ExactArgs(1),
	}, func(ctx context.Context, c computing, t task.Task, _ []string) error {
		a, outcome, err := c.quotient(ctx, t)
		if err != nil {
			return err
		}
		degree := a.Shown(outcome)
		if graph {
			err = c.write(func(w io.Writer) error { return writeDot(w, a, outcome) })
		} else {
			err = listWords(ctx, c.output, a, outcome, degree)
		}
		if noteProbable(outcome); err != nil {
			return err
		}
		if !a.Exact && !a.ExactUpTo(degree) {
			note("these words span the quotient, but some may not be normal: %s", task.Hint(outcome))
			return exitUnknown
		}
		if outcome.Status() == engine.Stopped {
			return exitUnknown
		}
		return nil
	})
	cmd.Flags().BoolVar(&graph, "graph", false, "write the graph of normal words for Graphviz")
	cmd.MarkFlagsMutuallyExclusive("graph", "json")
	return cmd
}

func listWords(ctx context.Context, out *output, a *task.Algebra, o task.Outcome, degree int) error {
	top, finite := a.TopDegree()
	if _, bounded := o.Degree().Get(); !finite && !bounded {
		return errors.New("the normal words are infinitely many; list those up to a --degree")
	}
	if finite && top <= degree {
		degree = top
	} else {
		note("the list ends at degree %d", degree)
	}
	total, d := new(big.Int), 0
	for count := range a.Counts() {
		if total.Add(total, count).Cmp(big.NewInt(maxWords)) > 0 {
			return fmt.Errorf("the words up to degree %d are past the limit of %d; hilbert and dim count them", d, maxWords)
		}
		if d++; d > degree {
			break
		}
	}
	var words []string
	for w := range a.Words(degree) {
		if words = append(words, a.Spell(w)); ctx.Err() != nil && o.Status() != engine.Stopped {
			note("stopped: %v", context.Cause(ctx))
			return exitUnknown
		}
	}
	return out.lines("words", words)
}

// writeDot needs no escapes, because a name holds no quote and no backslash.
func writeDot(w io.Writer, a *task.Algebra, o task.Outcome) error {
	lines := []string{"digraph normal_words {", "  rankdir=LR;", "  node [shape=circle];"}
	if !a.Exact {
		lines = append(lines, fmt.Sprintf(`  label="from a basis that is %s at degree %s";`, o.Status(), o.Degree()))
	}
	for v := range a.Len() {
		edges, accepting := a.Vertex(v)
		if v == 0 {
			lines = append(lines, "  start [shape=point];", "  start -> 0;")
		}
		if accepting {
			lines = append(lines, fmt.Sprintf("  %d [shape=doublecircle];", v))
		}
		for _, e := range edges {
			lines = append(lines, fmt.Sprintf(`  %d -> %d [label="%s"];`, v, e.To, a.Spell(free.NewWord(e.Letter))))
		}
	}
	_, err := io.WriteString(w, strings.Join(slices.Concat(lines, []string{"}\n"}), "\n"))
	return err
}
