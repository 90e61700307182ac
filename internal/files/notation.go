package files

import (
	"slices"
	"strings"

	"github.com/lpgb/lpgb/field/poly"
	"github.com/lpgb/lpgb/format"
	"github.com/lpgb/lpgb/free"
	"github.com/lpgb/lpgb/internal/expr"
	"github.com/lpgb/lpgb/internal/list"
)

// Writing returns "group", "monoid" or "semigroup" if the file declares its letters so, and else "".
func (p *Problem) Writing() string {
	return (&reading{Problem: p}).firstKey("group", "monoid", "semigroup", "")
}

// definitions returns the values under set, and then what stands under define.
func (p *Problem) definitions() []text {
	set := list.Map((&reading{Problem: p}).assignments(), func(a assignment) text { return a.text })
	return slices.Concat(set, p.defines, p.keys["define"].items(",;"))
}

// Definitions returns the key that a result needs in order to keep the definitions of p, if there are any.
func (p *Problem) Definitions() format.Keys {
	all := list.Map(p.definitions(), func(t text) string { return strings.Join(strings.Fields(t.value), " ") })
	if len(all) == 0 {
		return nil
	}
	return format.Keys{Sentences("define", all)}
}

// LoadNotation returns the notation of the questions about p, in the ring that a loader has given.
func LoadNotation[M, E any](p *Problem, ring *poly.Ring[M, E]) (*poly.Notation, error) {
	n := &poly.Notation{Words: p.Writing() != "", NoEmptyWord: p.Writing() == "semigroup", Saved: p.isSaved()}
	for _, t := range p.definitions() {
		if err := ring.Define(n, t.value); err != nil {
			return nil, p.placed(t, err)
		}
	}
	return n, nil
}

func (t text) isChain() bool { return strings.Count(t.value, "=") > 1 }

// links cuts a chain a = b = c into equations. If the last side is short, as 1 is, each other side is set equal to it.
func (t text) links() (equations []text) {
	const short = 64
	if !t.isChain() {
		return []text{t}
	}
	sides := t.split("=")
	if len(sides) < 3 || slices.ContainsFunc(sides, func(side text) bool { return side.value == "" }) {
		return []text{t} // the parser names the fault
	}
	between := func(i int) text { return t.slice(sides[i].at-t.at, sides[i+1].at-t.at+len(sides[i+1].value)) }
	// The last equation comes first, so that a fault in the last side is found at its place.
	equations, last := []text{between(len(sides) - 2)}, sides[len(sides)-1].value
	for i, side := range sides[:len(sides)-2] {
		if len(last) <= short {
			equations = append(equations, text{side.value + " = " + last, side.at})
		} else {
			equations = append(equations, between(i))
		}
	}
	return equations
}

var angles = expr.Pattern(`(?s)^(?:\w+\s*:?=\s*)?(?:<|⟨|〈|〈)([^|<>]*)\|(.*?)(>|⟩|〉|〉)?\s*[;.]?$`)

// readAngles reads a file that is all one presentation <a, b | a^2, b^3> of a group.
func (p *Problem) readAngles(parts []text) (err error) {
	if parts[3].value == "" {
		return p.errorAt(len(p.source), "the presentation does not end in >; is it cut short?")
	}
	p.keys["group"] = parts[1]
	p.sections["relations"], err = p.polynomials(parts[2])
	return err
}

// nameLetters makes the letters under group, monoid or semigroup the variables.
func (p *Problem) nameLetters() error {
	for _, key := range []string{"group", "monoid", "semigroup"} {
		t, given := p.keys[key]
		if _, twice := p.keys["vars"]; given && twice {
			return p.errorAt(t.at, "only one of vars:, group:, monoid: and semigroup: can declare the letters")
		} else if given {
			p.keys["vars"] = t
		}
	}
	return nil
}

// WordKeys returns the keys of a ring, as FreeKeys gives them, with the letters under group, monoid or semigroup if p has them there.
func (p *Problem) WordKeys(keys format.Keys) format.Keys {
	keys, i := slices.Clone(keys), slices.IndexFunc(keys, func(k format.Key) bool { return k.Name == "vars" })
	if p.Writing() == "" || i < 0 {
		return keys
	}
	// A group need not list the inverses that stand where it would put them.
	names := strings.Split(keys[i].Value, ", ")
	if p.Writing() == "group" && keys.Get("weights") == "" && !strings.Contains(keys[i].Value, ">>") {
		var listed []string
		for j, name := range names {
			if j+1 == len(names) || name != names[j+1]+"^-1" {
				listed = append(listed, name)
			}
		}
		keys[i] = List("", listed)
	}
	keys[i].Name = p.Writing()
	return slices.DeleteFunc(keys, func(k format.Key) bool { return k.Name == "unital" }) // semigroup says as much
}

// Equations is [Polys], but writes a difference of two words as u = v.
func Equations[E any](name string, r *free.Ring[E], fs []free.Poly[E]) format.Section {
	return format.Section{Name: name, Len: len(fs), Append: func(dst []byte, i int) []byte {
		if fs[i].IsZero() {
			return append(dst, "1 = 1"...)
		}
		k, u, v := r.Field(), fs[i].Lead(), poly.Raw(fs[i])[fs[i].Len()-1]
		if !k.IsOne(u.Coef) {
			u, v = v, u // so that it is read back with its sign
		}
		if fs[i].Len() != 2 || !k.IsOne(u.Coef) || !k.IsOne(k.Neg(v.Coef)) {
			return append(r.Append(dst, fs[i]), " = 0"...)
		}
		return append(dst, r.FormatWord(u.Monomial)+" = "+r.FormatWord(v.Monomial)...)
	}, Terms: func(int) int { return 2 }}
}
