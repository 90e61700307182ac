package format

import (
	"bufio"
	"fmt"
	"io"
	"slices"
	"strings"

	"github.com/lpgb/lpgb/internal/expr"
)

// Matrices are the actions of letters on a basis of words. They multiply as the letters do: row i is the word i times
// the letter or, on the left, column i is the letter times the word i.
type Matrices struct {
	Left  bool
	Words []string
	// Each of the Letters has its Entries, by row and then by column.
	Letters []string
	Entries [][]Entry
	// These describe the field. If there is a Minpoly, it is that of the first parameter.
	Prime   uint64
	Params  []string
	Minpoly string
}

// An Entry is not 0. Rows and columns count from 0.
type Entry struct {
	Row, Column int
	Value       string
}

// mostDense bounds the entries, zeros included, that the native format prints.
const mostDense = 200_000_000

func (m *Matrices) keys(more Keys) Keys {
	side := "right"
	if m.Left {
		side = "left"
	}
	words := Key{Name: "words", Value: strings.Join(m.Words, ", "), JSON: expr.QuoteAll(m.Words)}
	return append(slices.Clone(more), Key{Name: "side", Value: side, JSON: expr.Quote(side)}, words)
}

// write writes the keys, and then each matrix with one row on a line.
func (m *Matrices) write(w io.Writer, keys Keys) error {
	n := len(m.Words)
	if n*n*len(m.Letters) > mostDense {
		return fmt.Errorf("with their zeros the matrices are past the limit of %d entries; --json is sparse", mostDense)
	}
	d := Document{Keys: m.keys(keys), Threads: 1}
	for x, entries := range m.Entries {
		d.Sections = append(d.Sections, Section{"matrix " + m.Letters[x], n, func(dst []byte, row int) []byte {
			at, _ := slices.BinarySearchFunc(entries, row, func(e Entry, row int) int { return e.Row - row })
			for column := range n {
				value := "0"
				if at < len(entries) && entries[at].Row == row && entries[at].Column == column {
					value, at = entries[at].Value, at+1
				}
				dst = append(append(dst, value...), ", "...)
			}
			return dst[:len(dst)-2]
		}, func(int) int { return n }})
	}
	return d.Write(w)
}

// writeJSON writes the member matrices, with a list of [row, column, value] for each letter.
func (m *Matrices) writeJSON(b *bufio.Writer) {
	_, _ = b.WriteString(",\n  \"matrices\": {")
	separator := ""
	for x, entries := range m.Entries {
		_, _ = fmt.Fprintf(b, "%s\n    %s: ", separator, expr.Quote(m.Letters[x]))
		writeEntries(b, entries, 0, expr.Quote)
		separator = ","
	}
	_, _ = b.WriteString("\n  }")
}

// writeEntries writes a list of [row, column, value], with the rows and columns counted from first. B keeps an error for Flush.
func writeEntries(b *bufio.Writer, entries []Entry, first int, spell func(value string) string) {
	_ = b.WriteByte('[')
	for i, e := range entries {
		if i > 0 {
			_, _ = b.WriteString(", ")
		}
		_, _ = fmt.Fprintf(b, "[%d, %d, %s]", first+e.Row, first+e.Column, spell(e.Value))
	}
	_ = b.WriteByte(']')
}

// WriteGAP writes a file that sets lpgbField, lpgbWords, lpgbLetters and lpgbMatrices. The keys become comments.
func (m *Matrices) WriteGAP(w io.Writer, keys Keys) error {
	out := bufio.NewWriter(w)
	printf := func(format string, args ...any) { _, _ = fmt.Fprintf(out, format, args...) }
	for _, k := range m.keys(keys)[:len(keys)+1] {
		printf("# %s: %s\n", k.Name, k.Value)
	}
	constants := "Rationals"
	if m.Prime > 0 {
		constants = fmt.Sprintf("GF(%d)", m.Prime)
	}
	printf("lpgbField := %s;;\n", constants)
	params := make([]string, len(m.Params))
	for i := range params {
		params[i] = fmt.Sprint("lpgbParameter", i+1)
	}
	one, value, first := "One(lpgbField)", "entry[3]", 0
	if m.Minpoly != "" {
		// GAP adds no integer to an element of a finite extension, and makes no extension of degree 1.
		printf(`lpgbParameter1 := Indeterminate(lpgbField, %s);;
lpgbMinpoly := %s;;
if Degree(lpgbMinpoly) = 1 then
  lpgbRoot := RootsOfUPol(lpgbField, lpgbMinpoly)[1];;
else
  lpgbField := AlgebraicExtension(lpgbField, lpgbMinpoly, %[1]s);;
  lpgbRoot := RootOfDefiningPolynomial(lpgbField);;
fi;
`, expr.Quote(m.Params[0]), expr.Rename(m.Minpoly, m.Params, params))
		value, first = "Value(entry[3]*One(lpgbParameter1), lpgbRoot)", 1
	}
	for i := first; i < len(params); i++ {
		one, value = "One("+params[first]+")", "entry[3]"
		printf("%s := Indeterminate(lpgbField, %s);;\n", params[i], expr.Quote(m.Params[i]))
	}
	if first == 1 && len(params) > 1 {
		printf("lpgbParameter1 := lpgbRoot*%s;;\n", one)
	}
	printf("lpgbWords := %s;;\nlpgbLetters := %s;;\nlpgbMatrices := List([\n", expr.QuoteAll(m.Words), expr.QuoteAll(m.Letters))
	for _, entries := range m.Entries {
		writeEntries(out, entries, 1, func(value string) string { return expr.Rename(value, m.Params, params) })
		printf(",\n")
	}
	printf(`], function(entries)
  local matrix, entry;
  matrix := List(lpgbWords, row -> List(lpgbWords, column -> 0*%s));
  for entry in entries do matrix[entry[1]][entry[2]] := %[2]s*%[1]s; od;
  return matrix;
end);;
`, one, value)
	if m.Minpoly != "" {
		printf("lpgbParameter1 := lpgbRoot;;\n")
	}
	return out.Flush()
}
