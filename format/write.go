package format

import (
	"bufio"
	"io"
	"slices"
	"strings"
	"sync/atomic"

	"github.com/lpgb/lpgb/internal/expr"
	"github.com/lpgb/lpgb/internal/par"
)

// A Key is one line "name: value".
type Key struct {
	Name, Value string
	// JSON is the value with its type. It is "" for a list that is Value split at its commas, which spares a long one a copy.
	JSON string
	// Hashed is the value as checksums and fingerprints take it, if that is not Value.
	Hashed string
}

// Keys are written in their order.
type Keys []Key

// Get returns the value of a key, or "".
func (keys Keys) Get(name string) string {
	if i := slices.IndexFunc(keys, func(k Key) bool { return k.Name == name }); i >= 0 {
		return keys[i].Value
	}
	return ""
}

// A Section is a named list of lines, which are made only when they are written.
type Section struct {
	Name string
	Len  int
	// Append appends line i, and Terms estimates how many terms that has.
	Append func(dst []byte, i int) []byte
	Terms  func(i int) int
}

// Line returns line i.
func (s Section) Line(i int) string { return string(s.Append(nil, i)) }

// write makes the lines on so many threads, and passes each through wrap.
func (s Section) write(w io.Writer, threads int, wrap func(dst []byte, i int) []byte) (err error) {
	const termsInPart = 1 << 9
	cuts, cost := []int{0}, 0
	for i := range s.Len {
		cost += s.Terms(i)
		if cost >= termsInPart || i == s.Len-1 {
			cuts, cost = append(cuts, i+1), 0
		}
	}
	var failed atomic.Bool
	par.InOrder(par.Endless(threads), len(cuts)-1, func(b []byte, part int) []byte {
		if b == nil && len(cuts) > 2 {
			b = make([]byte, 0, 1<<17)
		}
		for i := cuts[part]; i < cuts[part+1] && !failed.Load(); i++ {
			b = wrap(b, i)
		}
		return b
	}, func(b []byte) {
		if err == nil {
			_, err = w.Write(b)
			failed.Store(err != nil)
		}
	})
	return err
}

// A Document is a problem, a result or any other answer.
type Document struct {
	Keys     Keys
	Sections []Section
	// Matrices may be nil. They follow the keys.
	Matrices *Matrices
	// Bare says that the native format has only the lines of the sections, as for a list of words.
	Bare bool
	// Threads is the most that writing uses at once, or 0 for all cores.
	Threads int
}

// Write writes d in the native format.
func (d Document) Write(w io.Writer) error {
	if d.Matrices != nil {
		return d.Matrices.write(w, d.Keys)
	} else if d.Bare {
		d.Keys = nil
	}
	b := bufio.NewWriter(w) // it keeps the first error for Flush
	for _, k := range d.Keys {
		_, _ = b.WriteString(k.Name + ":")
		if k.Value != "" {
			_ = b.WriteByte(' ')
		}
		_, _ = b.WriteString(k.Value)
		_ = b.WriteByte('\n')
	}
	for _, s := range d.Sections {
		if !d.Bare {
			_, _ = b.WriteString(s.Name + ":\n")
		}
		if err := s.write(b, d.Threads, func(dst []byte, i int) []byte { return append(s.Append(dst, i), '\n') }); err != nil {
			return err
		}
	}
	return b.Flush()
}

// WriteJSON writes d as one object, in which a section is a list of strings.
func (d Document) WriteJSON(w io.Writer) error {
	if d.Matrices != nil {
		d.Keys = d.Matrices.keys(d.Keys)
	}
	b, separator := bufio.NewWriter(w), "{\n  "
	for _, k := range d.Keys {
		_, _ = b.WriteString(separator + expr.Quote(k.Name) + ": " + k.JSON)
		if k.JSON == "" {
			before := "["
			for item := range strings.SplitSeq(k.Value, ", ") {
				_, _ = b.WriteString(before + expr.Quote(item))
				before = ", "
			}
			_ = b.WriteByte(']')
		}
		separator = ",\n  "
	}
	for _, s := range d.Sections {
		_, _ = b.WriteString(separator + expr.Quote(s.Name) + ": [")
		separator = ",\n  "
		if err := s.write(b, d.Threads, func(dst []byte, i int) []byte {
			if i > 0 {
				dst = append(dst, ',')
			}
			return append(append(dst, "\n    "...), expr.Quote(s.Line(i))...)
		}); err != nil {
			return err
		}
		_, _ = b.WriteString("\n  ]")
	}
	if d.Matrices != nil {
		d.Matrices.writeJSON(b)
	}
	_, _ = b.WriteString("\n}\n")
	return b.Flush()
}
