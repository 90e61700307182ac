package main

import (
	"cmp"
	"context"
	"fmt"
	"io"
	"maps"
	"os"
	"slices"
	"strconv"
	"strings"
	"text/tabwriter"

	"golang.org/x/term"

	"github.com/lpgb/lpgb/cmd/lpgb/internal/question"
	"github.com/lpgb/lpgb/engine"
	"github.com/lpgb/lpgb/engine/problem"
)

// addGAPFlag lets matrices write a file for GAP.
func (c *asking) addGAPFlag() {
	addTo(c.cmd, &c.to, "native", "gap")
	c.ask = func(ctx context.Context, call *question.Call) (*problem.Answer, error) {
		if c.to != "native" && c.to != "gap" {
			return nil, fmt.Errorf("matrices are written as native or gap, not %q", c.to)
		}
		return c.question.Ask(ctx, call)
	}
	c.print = func(a *problem.Answer) error {
		if a.Matrices == nil || c.to != "gap" {
			return c.answer(a)
		}
		return c.write(func(w io.Writer) error { return a.Matrices.WriteGAP(w, a.Keys) })
	}
}

// addTableFlag lets betti lay out a table, as it does on a terminal.
func (c *asking) addTableFlag() {
	table := c.cmd.Flags().Bool("table", false, "lay the numbers out as a Betti table, as on a terminal")
	c.cmd.MarkFlagsMutuallyExclusive("table", "json")
	c.print = func(a *problem.Answer) error {
		terminal := c.path == "" && !c.json && term.IsTerminal(int(os.Stdout.Fd()))
		switch {
		case a.Betti == nil:
		case a.Betti.Numbers != nil && (*table || terminal):
			return c.write(func(w io.Writer) error { return writeBettiTable(w, a) })
		case a.Betti.Numbers == nil && (*table || c.report != ""):
			note("ranks without degrees have no table and no chart")
		}
		return c.answer(a)
	}
}

// writeBettiTable puts the generators of degree i + j of term i in row j. It leaves out empty rows, and marks what lies past the bound.
func writeBettiTable(w io.Writer, a *problem.Answer) error {
	rows, heading, totals := map[int]bool{}, "\t", "total:\t"
	for i, numbers := range a.Betti.Numbers {
		total := 0
		for d, n := range numbers {
			rows[d-i], total = true, total+n
		}
		heading, totals = heading+strconv.Itoa(i)+"\t", totals+strconv.Itoa(total)+"\t"
	}
	lines := []string{heading, totals}
	bound, bounded := a.Betti.Degree.Get()
	for _, j := range slices.Sorted(maps.Keys(rows)) {
		line := strconv.Itoa(j) + ":\t"
		for i, numbers := range a.Betti.Numbers {
			switch n := numbers[i+j]; {
			case n > 0:
				line += strconv.Itoa(n) + "\t"
			case bounded && i+j > bound:
				line += "?\t"
			default:
				line += ".\t"
			}
		}
		lines = append(lines, line)
	}
	for _, k := range a.Keys[len(a.Betti.Numbers):] {
		lines = append(lines, k.Name+": "+k.Value)
	}
	table := tabwriter.NewWriter(w, 0, 0, 1, ' ', tabwriter.AlignRight)
	_, err := fmt.Fprintln(table, strings.TrimSuffix(strings.Join(append(lines, koszulSentence(a)), "\n"), "\n"))
	return cmp.Or(err, table.Flush())
}

// koszulSentence says up to which degree a table shows the algebra to be Koszul. It is "" for a module.
func koszulSentence(a *problem.Answer) string {
	switch {
	case a.Get("koszul") == "":
		return ""
	case a.Betti.Koszul == engine.Yes:
		return "The algebra is Koszul."
	case a.Betti.Koszul == engine.No:
		return fmt.Sprintf("The algebra is Koszul up to degree %d, and not in degree %d.", a.Betti.KoszulUpTo, a.Betti.FailsAt)
	}
	return fmt.Sprintf("The algebra is Koszul up to degree %d.", a.Betti.KoszulUpTo)
}
