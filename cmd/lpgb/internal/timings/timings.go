// Package timings lays out the rows of a benchmark, as a table or as a chart.
package timings

import (
	"encoding/csv"
	"encoding/json"
	"fmt"
	"io"
	"slices"
	"strconv"
	"strings"
	"text/tabwriter"

	"github.com/lpgb/lpgb/bench"
	"github.com/lpgb/lpgb/internal/chart"
	"github.com/lpgb/lpgb/internal/expr"
)

// Formats returns the names that Write takes.
func Formats() []string { return []string{"text", "markdown", "csv", "json", "svg"} }

// cells returns the heading and the rows, without the columns that are empty throughout.
func cells(rows []bench.Row) [][]string {
	number := func(format string, x float64) string {
		if x == 0 {
			return ""
		}
		return fmt.Sprintf(format, x)
	}
	table := [][]string{{
		"case", "degree", "status", "in", "out", "published", "dimension", "known", "over", "sphere", "known",
		"seconds", "peak MB", "Singular s", "ratio", "KBMAG s", "ratio", "f4ncgb s (quoted)", "ratio", "fault",
	}}
	for _, r := range rows {
		table = append(table, []string{
			r.Name, r.Degree, r.Status, strconv.Itoa(r.Inputs), strconv.Itoa(r.Outputs), number("%.0f", float64(r.Published)),
			r.Dimension, r.KnownDimension, r.Over, r.Sphere, r.KnownSphere, number("%.3f", r.Seconds), number("%.0f", float64(r.PeakBytes)/(1<<20)),
			number("%.2f", r.Singular), number("%.1f", r.Singular/r.Seconds),
			number("%.2f", r.KBMAG), number("%.1f", r.KBMAG/r.Seconds), number("%.2f", r.Quoted), number("%.1f", r.Quoted/r.Seconds), r.Fault,
		})
	}
	for j := len(table[0]) - 1; j > 0; j-- {
		if !slices.ContainsFunc(table[1:], func(row []string) bool { return row[j] != "" }) {
			for i := range table {
				table[i] = slices.Delete(table[i], j, j+1)
			}
		}
	}
	return table
}

// Write writes the rows as a table, or as a chart of their times.
func Write(w io.Writer, rows []bench.Row, format string) error {
	table := cells(rows)
	var out strings.Builder
	switch format {
	case "text":
		aligned := tabwriter.NewWriter(&out, 0, 0, 2, ' ', 0)
		for _, row := range table {
			_, _ = fmt.Fprintln(aligned, strings.Join(row, "\t")) // a Builder cannot fail
		}
		_ = aligned.Flush()
	case "markdown":
		escape := strings.NewReplacer("|", `\|`, "*", `\*`, "<", "&lt;", "[", `\[`, "`", "\\`", "\n", " ", `\`, `\\`)
		for _, row := range slices.Insert(table, 1, slices.Repeat([]string{"---"}, len(table[0]))) {
			for _, cell := range row {
				out.WriteString("| " + escape.Replace(cell) + " ")
			}
			out.WriteString("|\n")
		}
	case "csv":
		return csv.NewWriter(w).WriteAll(table)
	case "json":
		encoder := json.NewEncoder(w)
		encoder.SetIndent("", "  ")
		return encoder.Encode(rows)
	case "svg":
		out.WriteString(timeChart(rows))
	default:
		return fmt.Errorf("unknown format %s%s", format, expr.Suggest(format, Formats()))
	}
	_, err := io.WriteString(w, out.String())
	return err
}

func timeChart(rows []bench.Row) string {
	var labels []string
	series := []chart.Series{
		{Name: "lpgb, measured"}, {Name: "Singular, measured"}, {Name: "KBMAG, measured"}, {Name: "f4ncgb 1.1.2, quoted from another machine"},
	}
	for _, r := range rows {
		labels = append(labels, r.Name)
		for i, seconds := range []float64{r.Seconds, r.Singular, r.KBMAG, r.Quoted} {
			series[i].Values = append(series[i].Values, seconds)
		}
	}
	return chart.Bars("Seconds", labels, slices.DeleteFunc(series, func(s chart.Series) bool { return slices.Max(append(s.Values, 0)) == 0 }))
}
