package files

import (
	"cmp"
	"slices"
	"strconv"
	"strings"

	"github.com/lpgb/lpgb/field/poly"
	"github.com/lpgb/lpgb/format"
	"github.com/lpgb/lpgb/free"
	"github.com/lpgb/lpgb/internal/expr"
	"github.com/lpgb/lpgb/internal/list"
	"github.com/lpgb/lpgb/internal/polys"
)

// Hashed returns the value as checksums and fingerprints take it. That leaves out a real parameter under involution, as all releases have.
func Hashed(k format.Key) string { return cmp.Or(k.Hashed, k.Value) }

// Text returns a key whose value is a string.
func Text(name, value string) format.Key {
	return format.Key{Name: name, Value: value, JSON: expr.Quote(value)}
}

// Number returns a key whose value is a number. A negative one is none, or null.
func Number(name string, n int) format.Key {
	if n < 0 {
		return format.Key{Name: name, Value: "none", JSON: "null"}
	}
	return format.Key{Name: name, Value: strconv.Itoa(n), JSON: strconv.Itoa(n)}
}

// List returns a key whose value is a list of strings.
func List(name string, values []string) format.Key {
	if len(values) > 1000 && !slices.ContainsFunc(values, func(v string) bool { return strings.Contains(v, ",") }) {
		return format.Key{Name: name, Value: strings.Join(values, ", ")}
	}
	return format.Key{Name: name, Value: strings.Join(values, ", "), JSON: expr.QuoteAll(values)}
}

func joinNumbers(ns []int, separator string) string {
	return strings.Join(list.Map(ns, strconv.Itoa), separator)
}

// Polys returns a section with one polynomial on each line.
func Polys[M, E any](name string, ring polys.Arithmetic[M, E], fs []poly.Poly[M, E]) format.Section {
	line := func(dst []byte, i int) []byte { return ring.Append(dst, fs[i]) }
	return format.Section{Name: name, Len: len(fs), Append: line, Terms: func(i int) int { return fs[i].Len() }}
}

// Lines returns a section of ready lines.
func Lines(name string, lines []string) format.Section {
	line := func(dst []byte, i int) []byte { return append(dst, lines[i]...) }
	return format.Section{Name: name, Len: len(lines), Append: line, Terms: func(int) int { return 1 }}
}

// Sentences is List with semicolons between the items.
func Sentences(name string, items []string) format.Key {
	return format.Key{Name: name, Value: strings.Join(items, "; "), JSON: expr.QuoteAll(items)}
}

// listKey is List, but gives no key for an empty list. So it is with numbersKey, and with sideKey for a two-sided ideal.
func listKey(name string, values []string) format.Keys {
	if len(values) == 0 {
		return nil
	}
	return format.Keys{List(name, values)}
}

func numbersKey(name string, ns []int) format.Keys {
	if len(ns) == 0 {
		return nil
	}
	joined := joinNumbers(ns, ", ")
	return format.Keys{{Name: name, Value: joined, JSON: "[" + joined + "]"}}
}

func sideKey(side free.Side) format.Keys {
	if side == free.TwoSided {
		return nil
	}
	return format.Keys{Text("side", side.String())}
}
