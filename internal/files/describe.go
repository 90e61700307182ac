package files

import (
	"cmp"
	"fmt"
	"slices"
	"strconv"
	"strings"

	"github.com/lpgb/lpgb/field"
	"github.com/lpgb/lpgb/format"
	"github.com/lpgb/lpgb/free"
	"github.com/lpgb/lpgb/internal/fields"
	"github.com/lpgb/lpgb/internal/list"
	"github.com/lpgb/lpgb/letterplace"
	"github.com/lpgb/lpgb/skew"
	"github.com/lpgb/lpgb/skew/ore"
)

// fieldKeys returns the keys that describe k.
func fieldKeys[E any](kind string, k field.Field[E]) (keys format.Keys) {
	if kind != Free {
		keys = append(keys, Text("ring", kind))
	}
	name := "Q"
	if p := k.Characteristic(); p > 0 {
		name = strconv.FormatUint(p, 10)
	} else if z, integers := fields.Integers(k); integers {
		name = strings.TrimSuffix(fmt.Sprint("Z/", z.Modulus), "/0")
	}
	keys = append(append(keys, Text("field", name)), listKey("params", fields.Params(k))...)
	if minpoly := fields.Minpoly(k); minpoly != "" {
		keys = append(keys, Text("minpoly", minpoly))
	}
	return keys
}

// FreeKeys returns the keys that describe r and a side.
func FreeKeys[E any](r *free.Ring[E], side free.Side) format.Keys {
	c := r.Config()
	letters, module := markKeys(c)
	if letters == nil {
		letters = format.Keys{inBlocks("vars", c.Vars, c.Blocks)}
	}
	inverses := listKey("inverses", list.Map(c.Inverses, equation))
	keys := slices.Concat(fieldKeys(Free, r.Field()), letters, numbersKey("weights", c.Weights), inverses, involutionKeys(r))
	if keys = append(keys, Text("order", c.Order.String())); c.Local {
		keys = append(keys, Text("local", "yes"))
	}
	if c.NonUnital {
		keys = append(keys, Text("unital", "no"))
	}
	return slices.Concat(keys, module, sideKey(side))
}

// inBlocks is List with >> between blocks of these sizes.
func inBlocks(name string, names []string, sizes []int) format.Key {
	if len(sizes) < 2 {
		return List(name, names)
	}
	var plain, nested []string
	for _, size := range sizes {
		block := List("", names[:size])
		plain, nested, names = append(plain, block.Value), append(nested, block.JSON), names[size:]
	}
	return format.Key{Name: name, Value: strings.Join(plain, " >> "), JSON: "[" + strings.Join(nested, ", ") + "]"}
}

func orderKey(c letterplace.Config) format.Key {
	i := int(cmp.Or(c.Order, letterplace.Lex) - letterplace.Lex)
	if c.Global && i > 0 && c.Arities == nil {
		i += 2
	}
	return Text("order", commutativeOrders[i])
}

// CommutativeKeys returns the keys that describe r.
func CommutativeKeys[E any](r *letterplace.Ring[E]) format.Keys {
	c := r.Config()
	if c.Arities != nil {
		keys := append(fieldKeys(Equivariant, r.Field()), inBlocks("vars", c.Vars, c.Blocks))
		return append(append(keys, numbersKey("indices", c.Arities)...), orderKey(c))
	}
	shifts := Number("shifts", c.Shifts)
	if len(c.Coordinates) > 0 {
		shifts = List("shifts", c.Coordinates)
	}
	return append(fieldKeys(Difference, r.Field()), inBlocks("vars", c.Vars, c.Blocks), shifts, orderKey(c),
		Text("shift-order", commutativeOrders[cmp.Or(c.ShiftOrder, letterplace.DegRevLex)-letterplace.Lex]))
}

// SkewKeys returns the keys that describe r and a side.
func SkewKeys[E any](r *skew.Ring[E], side free.Side) format.Keys {
	sigma := "shift"
	if s := r.Sigma(); s.Power > 0 {
		sigma = "power " + strconv.Itoa(s.Power)
	} else if s.Shift > 1 {
		sigma += " " + strconv.Itoa(s.Shift)
	}
	c := r.Base().Config()
	keys := append(fieldKeys(Skew, r.Field()), inBlocks("vars", c.Vars, c.Blocks), Text("sigma", sigma), orderKey(c))
	return append(keys, sideKey(side)...)
}

// OperatorKeys returns the keys that describe r.
func OperatorKeys[E any](r *ore.Ring[E]) format.Keys {
	spell := func(ops []ore.Operator) (out []string) {
		for _, op := range ops {
			if op.Coordinate != "" {
				op.Name += "(" + op.Coordinate + ")"
			}
			out = append(out, op.Name)
		}
		return out
	}
	c := r.Config()
	keys := append(fieldKeys(Operators, r.Field()), List("vars", c.Unknowns))
	keys = slices.Concat(keys, listKey("derivations", spell(c.Derivations)), listKey("automorphisms", spell(c.Automorphisms)))
	return append(keys, Text("order", string(cmp.Or(c.Order, "standard"))))
}
