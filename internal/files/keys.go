package files

import (
	"cmp"
	"maps"
	"math/big"
	"slices"
	"strconv"
	"strings"

	"github.com/lpgb/lpgb/field"
	"github.com/lpgb/lpgb/free"
	"github.com/lpgb/lpgb/internal/expr"
	"github.com/lpgb/lpgb/internal/list"
)

const (
	listSeparators = ",; \t\n"
	maxDegree      = 1_000_000_000
)

// The kinds of ring.
const (
	Free        = "free"
	Difference  = "difference"
	Skew        = "skew"
	Equivariant = "equivariant"
	Operators   = "operators"
)

// A Header is what must be known of a problem before its ring is made.
type Header struct {
	Kind string
	// Prime is the field of constants. The zero value means Q.
	Prime field.Prime
	// Integers takes its place, unless it is nil.
	Integers *field.Z
	// Params holds the parameters that have no value, and then the coordinates.
	Params []string
	// Root is the one that has a minimal polynomial, or "". See LoadExtension.
	Root string
	// Degree is the bound, or -1 for none.
	Degree int
	Side   free.Side
	// Partial says that the file lacks the relations above the degree RelationsUpTo, as a truncated kernel does.
	Partial       bool
	RelationsUpTo int
}

// ownKeys are the keys that only some rings have.
var ownKeys = map[string][]string{
	"module": {Free}, "module-degrees": {Free}, "vertices": {Free}, "arrows": {Free}, "group": {Free}, "monoid": {Free}, "involution": {Free},
	"semigroup": {Free}, "unital": {Free}, "local": {Free}, "potential": {Free},
	"relations-up-to": {Free}, "weights": {Free}, "inverses": {Free}, "side": {Free, Skew},
	"shifts": {Difference}, "shift-order": {Difference}, "symmetry": {Difference},
	"sigma": {Skew}, "indices": {Equivariant}, "derivations": {Operators}, "automorphisms": {Operators},
}

// A reading interprets keys, and keeps the first fault.
type reading struct {
	*Problem
	err error
}

func (r *reading) fail(t text, format string, args ...any) {
	if r.err == nil {
		r.err = r.errorAt(t.at, format, args...)
	}
}

// blame gives an error from making a ring the place of a key.
func (r *reading) blame(key string, err error) {
	if err != nil {
		r.fail(r.keys[key], "%s", strings.ReplaceAll(err.Error(), "\n", "; "))
	}
}

// choice returns the index of the value of a key among the choices, or 0 without the key.
func (r *reading) choice(key string, choices ...string) int {
	t, ok := r.keys[key]
	i := slices.Index(choices, strings.ToLower(t.value))
	if ok && i < 0 {
		r.fail(t, "unknown %s %q%s", key, expr.Clip(t.value), expr.Suggest(t.value, choices))
	}
	return max(i, 0)
}

func (r *reading) number(t text, least, most int) int {
	n, err := strconv.Atoi(t.value)
	if _, isInteger := new(big.Int).SetString(t.value[:min(len(t.value), 100)], 10); !isInteger {
		r.fail(t, "expected a whole number, found %q", expr.Clip(t.value))
	} else if err != nil || n < least || n > most {
		r.fail(t, "%s is not between %d and the limit of %d", expr.Clip(t.value), least, most)
	}
	return min(max(n, least), most)
}

func (r *reading) numbers(key string, least, most int) (out []int) {
	for _, t := range r.keys[key].items(listSeparators) {
		out = append(out, r.number(t, least, most))
	}
	return out
}

var nameRange = expr.Pattern(`^(.+)\(\s*(\d+)\s*\.\.\s*(\d+)\s*\)$`)

// names reads a list of distinct names, and expands ranges such as t(1..6).
func (r *reading) names(list text) (out []string) {
	seen := map[string]bool{}
	for _, t := range list.items(listSeparators + ">") {
		names := []string{t.value}
		if m := t.match(nameRange); m != nil {
			from, to := r.number(m[2], 0, expr.MaxLetters), r.number(m[3], 0, expr.MaxLetters)
			for names = nil; from != to; from += max(min(to-from, 1), -1) {
				names = append(names, expr.Indexed(m[1].value, []int{from}))
			}
			names = append(names, expr.Indexed(m[1].value, []int{to}))
		}
		for _, name := range names {
			switch {
			case !expr.IsLetter(name):
				r.fail(t, "%q is not a name", expr.Clip(name))
			case seen[name]:
				r.fail(t, "the name %s is declared twice", name)
			case len(out) == expr.MaxLetters:
				r.fail(t, "the names are past the limit of %d", expr.MaxLetters)
			}
			if r.err != nil {
				return out
			}
			seen[name], out = true, append(out, name)
		}
	}
	return out
}

// vars returns the variables, and the sizes of their blocks if there are several.
func (r *reading) vars() (names []string, blocks []int) {
	t, ok := r.keys["vars"]
	names = r.names(t)
	if !ok || len(names) == 0 {
		r.fail(t, "the variables are missing; list them after vars:")
	}
	return names, r.blocks(t)
}

// blocks returns how many names stand between the signs >> of a list, or nil if it has none.
func (r *reading) blocks(t text) (sizes []int) {
	if parts := strings.Split(t.value, ">>"); len(parts) > 1 {
		for _, part := range parts {
			sizes = append(sizes, len(r.names(text{part, t.at})))
		}
	}
	return sizes
}

// Vars returns the names under vars, or nil if they stand in blocks.
func (p *Problem) Vars() []string {
	names, blocks := (&reading{Problem: p}).vars()
	if blocks != nil {
		return nil
	}
	return names
}

// follow rearranges a list with one entry for each variable of old.
func (p *Problem) follow(old *Problem, key string) {
	before, _ := (&reading{Problem: old}).vars()
	after, _ := (&reading{Problem: p}).vars()
	entries := values(old.keys[key].items(listSeparators))
	var moved []string
	for _, name := range after {
		if i := slices.Index(before, name); i >= 0 && len(entries) == len(before) {
			moved = append(moved, entries[i])
		} else {
			moved = append(moved, "1")
		}
	}
	if len(entries) == len(before) && len(entries) > 0 {
		p.keys[key] = text{strings.Join(moved, ", "), old.keys[key].at}
	}
}

func values(ts []text) []string { return list.Map(ts, func(t text) string { return t.value }) }

var (
	finiteField = expr.Pattern(`(?i)^(?:gf\(|f_?)?(\d+)\)?$`)
	integerRing = expr.Pattern(`(?i)^(?:zz?|ℤ|integers?)(?:\s*/\s*(\d+)\s*(?:zz?|ℤ)?)?$`)
)

// constants returns a prime field, or Z with its modulus, or neither for Q. Modulo a prime, Z is that field.
func (r *reading) constants() (field.Prime, *field.Z) {
	t, given := r.keys["field"]
	prime, integers := t.match(finiteField), t.match(integerRing)
	switch {
	case !given || slices.Contains([]string{"q", "qq", "0", "ℚ"}, strings.ToLower(t.value)):
		return field.Prime{}, nil
	case prime == nil && integers == nil:
		r.fail(t, "the field must be Q, a prime, Z or Z/n, not %q", expr.Clip(t.value))
		return field.Prime{}, nil
	}
	n, err := strconv.ParseUint(cmp.Or(slices.Concat(prime, integers)[1].value, "0"), 10, 63)
	if err != nil {
		r.fail(t, "the field is past the limit of 2^63")
	}
	k, err := field.NewPrime(n)
	if err != nil && integers != nil {
		return field.Prime{}, &field.Z{Modulus: n}
	}
	r.blame("field", err)
	return k, nil
}

// Header interprets the keys that all rings have.
func (p *Problem) Header() (Header, error) {
	r := &reading{Problem: p}
	h := r.header()
	return h, r.err
}

func (r *reading) header() Header {
	kinds := []string{Free, Difference, Skew, Equivariant, Operators}
	h := Header{Kind: kinds[r.choice("ring", kinds...)], Degree: -1}
	h.Prime, h.Integers = r.constants()
	h.Params = r.names(r.keys["params"])
	for _, key := range slices.Sorted(maps.Keys(r.keys)) {
		if owners, ok := ownKeys[key]; ok && !slices.Contains(owners, h.Kind) {
			r.fail(r.keys[key], "the key %s does not apply to ring: %s", key, h.Kind)
		}
	}
	if r.IsBraided() && h.Kind != Free {
		r.fail(r.keys["ring"], "the section braiding does not apply to ring: %s", h.Kind)
	}
	if t, ok := r.keys["degree"]; ok && !strings.EqualFold(t.value, "none") {
		h.Degree = r.number(t, 0, maxDegree)
	}
	if t, ok := r.keys["relations-up-to"]; ok {
		h.Partial, h.RelationsUpTo = true, r.number(t, 0, maxDegree)
	}
	h.Side = free.Side(r.choice("side", free.TwoSided.String(), free.Left.String(), free.Right.String()))
	if _, module := r.keys["module"]; module {
		h.Side = free.TwoSided // the key is then about the module
	}
	set := list.Map(r.assignments(), func(a assignment) string { return a.name })
	h.Root = r.root(h.Params)
	h.Params = slices.DeleteFunc(h.Params, func(name string) bool { return slices.Contains(set, name) })
	if h.Integers != nil && h.Kind != Free {
		r.fail(r.keys["ring"], "ring: %s is not offered over Z", h.Kind)
	} else if h.Integers != nil && len(h.Params) > 0 {
		r.fail(r.keys["params"], "parameters are not offered over Z; give them values under set:, or make them letters that commute with all others")
	}
	_, coordinates := r.shifts()
	for _, op := range slices.Concat(r.operators("derivations"), r.operators("automorphisms")) {
		coordinates = append(coordinates, op.Coordinate)
	}
	if slices.Contains(set, h.Root) {
		r.fail(r.keys["set"], "%s is a root of minpoly, so it cannot be set", h.Root)
	} else if h.Root != "" && slices.Contains(coordinates, h.Root) {
		r.fail(r.keys["minpoly"], "%s is a root of minpoly, so it cannot be a coordinate", h.Root)
	}
	for _, name := range coordinates {
		if name != "" && !slices.Contains(h.Params, name) {
			h.Params = append(h.Params, name)
		}
	}
	return h
}
