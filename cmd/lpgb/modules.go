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

	"github.com/spf13/cobra"
	"golang.org/x/term"

	"github.com/lpgb/lpgb/cmd/lpgb/internal/report"
	"github.com/lpgb/lpgb/engine"
	"github.com/lpgb/lpgb/engine/problem"
)

func matricesCommand() *cobra.Command {
	var to string
	cmd := newComputing(&cobra.Command{
		Use:   "matrices FILE",
		Short: "Print the matrix of each letter on the normal words",
		Long: `Print the action of each letter on an algebra or a module of finite dimension. The matrices multiply as the
letters do: on the right, row i is word i times the letter, and on the left, column i is the letter times word i.`,
		Example: "  lpgb example coxeter A2 | lpgb matrices - --to gap > s3.g",
		Args:    cobra.ExactArgs(1),
	}, func(ctx context.Context, c computing, p *problem.Problem, _ []string) error {
		if to = strings.ToLower(to); to != "native" && to != "gap" {
			return fmt.Errorf("matrices are written as native or gap, not %q", to)
		}
		c.orUnknown("dimension")
		a, err := p.Matrices(ctx, c.options)
		if err != nil || a.Matrices == nil || to != "gap" {
			return c.tell(ctx, a, err)
		}
		c.account(a.Result)
		return c.write(func(w io.Writer) error { return a.Matrices.WriteGAP(w, a.Keys) })
	})
	cmd.Flags().StringVar(&to, "to", "native", "write in this `FORMAT`: native or gap")
	cmd.MarkFlagsMutuallyExclusive("to", "json")
	complete(cmd, "to", "native", "gap")
	return cmd
}

func bettiCommand() *cobra.Command {
	var length int
	var page string
	var table bool
	cmd := newComputing(&cobra.Command{
		Use:   "betti FILE",
		Short: "Print the graded Betti numbers of the module, or of the ground field",
		Long: `Print the generators of each term of the minimal resolution, as degree:number, and the global or
projective dimension where that is shown. Relations that are not homogeneous need a local algebra of finite
dimension, or an admissible ideal, and give ranks without degrees.`,
		Example: "  lpgb example fomin-kirillov 4 | lpgb betti - --length 4 --degree 6",
		Args:    cobra.ExactArgs(1),
	}, func(ctx context.Context, c computing, p *problem.Problem, args []string) error {
		a, err := p.Betti(ctx, length, c.options)
		if err != nil {
			return err
		}
		c.account(a.Result)
		if isStopped(a) {
			c.path, page = spared(c.path), spared(page)
		}
		terminal := c.path == "" && !c.json && term.IsTerminal(int(os.Stdout.Fd()))
		graded := a.Betti != nil && a.Betti.Numbers != nil
		if graded && (table || terminal) {
			notes(a.Notes)
			err = cmp.Or(c.write(func(w io.Writer) error { return writeBettiTable(w, a) }), exitCode(a))
		} else {
			if a.Betti != nil && !graded && (table || page != "") {
				note("ranks without degrees have no table and no chart")
			}
			err = c.answer(a)
		}
		return cmp.Or(writeReport(ctx, page, args[0], report.Page{Problem: p, Result: a.Result, Betti: a.Betti, Certainty: a.Certainty}), err)
	})
	cmd.Flags().IntVar(&length, "length", 5, "resolve up to term `L`")
	cmd.Flags().StringVar(&page, "report", "", "write a web page with a chart of the numbers to `FILE`")
	cmd.Flags().BoolVar(&table, "table", false, "lay the numbers out as a Betti table, as on a terminal")
	cmd.MarkFlagsMutuallyExclusive("table", "json")
	return cmd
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
