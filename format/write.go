package format

import (
	"bufio"
	"cmp"
	"encoding/json"
	"io"
	"slices"
	"strconv"
	"strings"
	"sync/atomic"

	"github.com/lpgb/lpgb/field/poly"
	"github.com/lpgb/lpgb/free"
	"github.com/lpgb/lpgb/internal/list"
	"github.com/lpgb/lpgb/internal/par"
)

// A Key is one line "name: value". It also knows its type in JSON.
type Key struct {
	Name, Value string
	json        string // or "" for a list that is Value split at its commas, which spares a long one a copy
	hashed      string // or "" for Value
}

// Hashed returns the value as checksums and fingerprints take it. That leaves out a real parameter under involution, as all releases have.
func (k Key) Hashed() string { return cmp.Or(k.hashed, k.Value) }

// Keys are written in their order.
type Keys []Key

func quote(s string) string {
	b, _ := json.Marshal(s) // a string always encodes
	return string(b)
}

// Text returns a key whose value is a string.
func Text(name, value string) Key { return Key{Name: name, Value: value, json: quote(value)} }

// Number returns a key whose value is a number. A negative one is none, or null.
func Number(name string, n int) Key {
	if n < 0 {
		return Key{Name: name, Value: "none", json: "null"}
	}
	return Key{Name: name, Value: strconv.Itoa(n), json: strconv.Itoa(n)}
}

// List returns a key whose value is a list of strings.
func List(name string, values []string) Key {
	if len(values) > 1000 && !slices.ContainsFunc(values, func(v string) bool { return strings.Contains(v, ",") }) {
		return Key{Name: name, Value: strings.Join(values, ", ")}
	}
	return Key{Name: name, Value: strings.Join(values, ", "), json: jsonList(values)}
}

func jsonList(values []string) string { return "[" + strings.Join(list.Map(values, quote), ", ") + "]" }

func (keys Keys) list(name string, values []string) Keys {
	if len(values) == 0 {
		return keys
	}
	return append(keys, List(name, values))
}

func (keys Keys) numbers(name string, ns []int) Keys {
	if len(ns) == 0 {
		return keys
	}
	joined := joinNumbers(ns, ", ")
	return append(keys, Key{Name: name, Value: joined, json: "[" + joined + "]"})
}

func joinNumbers(ns []int, separator string) string {
	return strings.Join(list.Map(ns, strconv.Itoa), separator)
}

func (keys Keys) side(side free.Side) Keys {
	if side == free.TwoSided {
		return keys
	}
	return append(keys, Text("side", side.String()))
}

// Get returns the value of a key, or "".
func (keys Keys) Get(name string) string {
	if i := slices.IndexFunc(keys, func(k Key) bool { return k.Name == name }); i >= 0 {
		return keys[i].Value
	}
	return ""
}

// A Section is a named list of lines, which are made only when they are written.
type Section struct {
	Name  string
	count int
	line  func(dst []byte, i int) []byte
	cost  func(i int) int // in terms
}

// Polys returns a section with one polynomial on each line.
func Polys[M, E any](name string, ring poly.Arithmetic[M, E], fs []poly.Poly[M, E]) Section {
	return Section{name, len(fs), func(dst []byte, i int) []byte { return ring.Append(dst, fs[i]) }, func(i int) int { return fs[i].Len() }}
}

// Lines returns a section of ready lines.
func Lines(name string, lines []string) Section {
	return Section{name, len(lines), func(dst []byte, i int) []byte { return append(dst, lines[i]...) }, func(int) int { return 1 }}
}

// Len returns the number of lines.
func (s Section) Len() int { return s.count }

// Line returns line i.
func (s Section) Line(i int) string { return string(s.line(nil, i)) }

// write makes the lines on so many threads, and passes each through wrap.
func (s Section) write(w io.Writer, threads int, wrap func(dst []byte, i int) []byte) (err error) {
	const termsInPart = 1 << 9
	cuts, cost := []int{0}, 0
	for i := range s.count {
		cost += s.cost(i)
		if cost >= termsInPart || i == s.count-1 {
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
	// Threads is the most that writing uses at once, or 0 for all cores.
	Threads int
}

// Write writes d in the native format.
func (d Document) Write(w io.Writer) error {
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
		if s.Name != "" {
			_, _ = b.WriteString(s.Name + ":\n")
		}
		if err := s.write(b, d.Threads, func(dst []byte, i int) []byte { return append(s.line(dst, i), '\n') }); err != nil {
			return err
		}
	}
	return b.Flush()
}

// WriteJSON writes d as one object, in which a section is a list of strings.
func (d Document) WriteJSON(w io.Writer) error { return d.writeJSON(w, func(*bufio.Writer) {}) }

// writeJSON lets more write further members, each with the comma before it.
func (d Document) writeJSON(w io.Writer, more func(*bufio.Writer)) error {
	b, separator := bufio.NewWriter(w), "{\n  "
	for _, k := range d.Keys {
		_, _ = b.WriteString(separator + quote(k.Name) + ": " + k.json)
		if k.json == "" {
			before := "["
			for item := range strings.SplitSeq(k.Value, ", ") {
				_, _ = b.WriteString(before + quote(item))
				before = ", "
			}
			_ = b.WriteByte(']')
		}
		separator = ",\n  "
	}
	for _, s := range d.Sections {
		_, _ = b.WriteString(separator + quote(s.Name) + ": [")
		separator = ",\n  "
		if err := s.write(b, d.Threads, func(dst []byte, i int) []byte {
			if i > 0 {
				dst = append(dst, ',')
			}
			return append(append(dst, "\n    "...), quote(s.Line(i))...)
		}); err != nil {
			return err
		}
		_, _ = b.WriteString("\n  ]")
	}
	more(b)
	_, _ = b.WriteString("\n}\n")
	return b.Flush()
}

// Sentences is List with semicolons between the items.
func Sentences(name string, items []string) Key {
	return Key{Name: name, Value: strings.Join(items, "; "), json: jsonList(items)}
}
