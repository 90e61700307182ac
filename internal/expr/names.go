package expr

import (
	"fmt"
	"math"
	"slices"
	"strconv"
	"strings"

	"github.com/agnivade/levenshtein"
)

// Indices reads a list of integers such as (1,0,2) at text[at:], and returns
// where it ends. It returns nil if there is none. Huge integers are clamped.
func Indices(text string, at int) ([]int, int) {
	if at >= len(text) || text[at] != '(' {
		return nil, at
	}
	var indices []int
	for end := at + 1; ; {
		var t Token
		sign := 1
		t, end = Next(text, end)
		if t.Kind == '-' {
			sign = -1
			t, end = Next(text, end)
		}
		if t.Kind != Number || strings.Contains(t.Text, ".") {
			return nil, at
		}
		n, err := strconv.ParseInt(t.Text, 10, 32)
		if err != nil {
			n = math.MaxInt32
		}
		indices = append(indices, sign*int(n))
		t, end = Next(text, end)
		if t.Kind == ')' {
			return indices, end
		} else if t.Kind != ',' {
			return nil, at
		}
	}
}

// AppendIndexed appends name(i,j,...), or the bare name if there are no indices.
func AppendIndexed(dst []byte, name string, indices []int) []byte {
	dst = append(dst, name...)
	separator := byte('(')
	for _, i := range indices {
		dst, separator = strconv.AppendInt(append(dst, separator), int64(i), 10), ','
	}
	if len(indices) > 0 {
		dst = append(dst, ')')
	}
	return dst
}

// Indexed is AppendIndexed as a string.
func Indexed(name string, indices []int) string { return string(AppendIndexed(nil, name, indices)) }

// AppendPower appends ^e, unless e is 1.
func AppendPower(dst []byte, e int) []byte {
	if e == 1 {
		return dst
	}
	return strconv.AppendInt(append(dst, '^'), int64(e), 10)
}

// AppendMonomial appends a product of powers of names, or nothing if all exponents are 0.
func AppendMonomial(dst []byte, names []string, exponents []int) []byte {
	separator := ""
	for i, e := range exponents {
		if e != 0 {
			dst, separator = AppendPower(append(append(dst, separator...), names[i]...), e), "*"
		}
	}
	return dst
}

// CheckNames returns an error unless the names are well formed and distinct.
func CheckNames(lists ...[]string) error {
	seen := map[string]bool{}
	for _, name := range slices.Concat(lists...) {
		if !IsName(name) {
			return fmt.Errorf("%q is not a name", name)
		}
		if seen[name] {
			return fmt.Errorf("the name %s is declared twice", name)
		}
		seen[name] = true
	}
	return nil
}

// Split writes a juxtaposition such as xyx as a list of the names, if that can
// be done in just one way.
func Split(word string, names []string) ([]string, error) {
	// ways[i] counts the splittings of word[i:], up to two.
	ways := make([]uint8, len(word)+1)
	ways[len(word)] = 1
	for i := len(word) - 1; i >= 0; i-- {
		for _, name := range names {
			if strings.HasPrefix(word[i:], name) {
				ways[i] = min(2, ways[i]+ways[i+len(name)])
			}
		}
	}
	if ways[0] == 0 {
		return nil, fmt.Errorf("unknown name %s%s", Clip(word), Suggest(word, names))
	}
	split := func(longest bool) (parts []string) {
		for i := 0; i < len(word); i += len(parts[len(parts)-1]) {
			best := ""
			for _, name := range names {
				if strings.HasPrefix(word[i:], name) && ways[i+len(name)] > 0 && (best == "" || len(name) > len(best) == longest) {
					best = name
				}
			}
			parts = append(parts, best)
		}
		return parts
	}
	if ways[0] > 1 {
		return nil, fmt.Errorf("%s is ambiguous: it could be %s or %s; write the * signs", Clip(word),
			Clip(strings.Join(split(false), "*")), Clip(strings.Join(split(true), "*")))
	}
	return split(true), nil
}

// Clip shortens a name or an expression for a message.
func Clip(s string) string { return Shorten(s, 60) }

// Abridge shortens a result to the few lines that a message may quote.
func Abridge(s string) string { return Shorten(s, 300) }

// Shorten cuts s to at most so many bytes.
func Shorten(s string, most int) string {
	if len(s) <= most {
		return s
	}
	return strings.ToValidUTF8(s[:most-3], "") + "..."
}

// Suggest returns the end of a message about an unknown word: the nearest
// name, or else the choices.
func Suggest(word string, names []string) string {
	best, least := "", min(3, len(word)/2+1)
	for _, name := range names {
		if len(word) > len(name)+3 {
			continue
		}
		if d := levenshtein.ComputeDistance(strings.ToLower(word), strings.ToLower(name)); d < least {
			best, least = name, d
		}
	}
	if best != "" {
		return "; did you mean " + best + "?"
	}
	if list := strings.Join(names, ", "); len(list) < 200 {
		return "; expected one of " + list
	}
	return ""
}

// Rename replaces whole names in an expression, each with its indices if it has any.
func Rename(s string, from, to []string) string {
	var out strings.Builder
	copied := 0
	findNames(s, from, func(i, start, end int) {
		out.WriteString(s[copied:start] + to[i])
		copied = end
	})
	return out.String() + s[copied:]
}

// Named returns the indices of those names that stand in s, ascending.
func Named(s string, names []string) (indices []int) {
	findNames(s, names, func(i, _, _ int) { indices = append(indices, i) })
	slices.Sort(indices)
	return slices.Compact(indices)
}

// findNames tells of each place of s where one of the names stands.
func findNames(s string, names []string, found func(i, start, end int)) {
	for token, end := Next(s, 0); token.Kind != End; token, end = Next(s, end) {
		if token.Kind == Name {
			indices, after := Indices(s, end)
			if i := slices.Index(names, Indexed(token.Text, indices)); i >= 0 {
				found(i, token.Offset, after)
				end = after
			}
		}
	}
}
