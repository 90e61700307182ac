package files

import (
	"cmp"
	"errors"
	"fmt"
	"slices"
	"strconv"

	"github.com/lpgb/lpgb/format"
	"github.com/lpgb/lpgb/free"
	"github.com/lpgb/lpgb/internal/expr"
)

var arrowPattern = expr.Pattern(`^([^:\s]+)\s*:\s*(\S+?)\s*(?:-+>|→)\s*([^:\s]+)(?:\s|$)`)

// firstKey returns the first of the keys that the file has, or else the last.
func (r *reading) firstKey(keys ...string) string {
	for _, key := range keys {
		if _, given := r.keys[key]; given {
			return key
		}
	}
	return keys[len(keys)-1]
}

// letters reads the variables, or else the quiver.
func (r *reading) letters(c *free.Config) {
	if r.firstKey("vertices", "arrows", "vars") == "vars" {
		c.Vars, c.Blocks = r.vars()
		return
	}
	if t, given := r.keys["vars"]; given {
		r.fail(t, "a quiver has no vars; its letters are its arrows, largest first")
	}
	index := map[string]int{}
	for _, t := range r.vertices() {
		if _, seen := index[t.value]; seen || !expr.IsName("e_"+t.value) {
			r.fail(t, "%q is declared twice, or cannot name a vertex", expr.Clip(t.value))
		}
		index[t.value], c.Quiver.Vertices = len(index), append(c.Quiver.Vertices, t.value)
	}
	if len(index) == 0 {
		r.fail(r.keys[r.firstKey("vertices", "arrows")], "the vertices are missing; list them after vertices:")
	}
	for _, m := range r.arrows() {
		for _, end := range m[2:] {
			if _, known := index[end.value]; !known {
				r.fail(end, "there is no vertex %s", expr.Clip(end.value))
			}
		}
		c.Vars, c.Quiver.Arrows = append(c.Vars, m[1].value), append(c.Quiver.Arrows, [2]int{index[m[2].value], index[m[3].value]})
	}
}

// arrows returns the match of each: its whole text, its name, its source and its target. Commas or spaces part them.
func (r *reading) arrows() (matches [][]text) {
	for _, rest := range r.keys["arrows"].items(",;") {
		for rest.value != "" {
			m := rest.match(arrowPattern)
			if m == nil || !expr.IsName(m[1].value) {
				r.fail(rest, "expected an arrow such as a: 1 -> 2, found %q", expr.Clip(rest.value))
				return nil
			}
			matches, rest = append(matches, m), rest.from(len(m[0].value))
		}
	}
	return matches
}

var (
	vertexRange = expr.Pattern(`^\[?(\d+)\.\.\.?(\d+)\]?$`)
	spacedDots  = expr.Pattern(`\s*\.\.\.?\s*`)
)

// vertices reads their names, and expands ranges such as 1..6.
func (r *reading) vertices() (names []text) {
	all := r.keys["vertices"]
	all.value = spacedDots().ReplaceAllString(all.value, "..")
	for _, t := range all.items(listSeparators) {
		m := t.match(vertexRange)
		if m == nil {
			names = append(names, t)
			continue
		}
		from := r.number(m[1], 0, maxDegree)
		for i, to := from, r.number(m[2], from, from+expr.MaxLetters); i <= to && len(names) <= expr.MaxLetters; i++ {
			names = append(names, text{strconv.Itoa(i), t.at})
		}
	}
	return names
}

// module reads the generators, and returns the sides on which to try the relations.
func (r *reading) module(c *free.Config) []free.Side {
	t, given := r.keys["module"]
	c.Module = free.Module{Generators: r.names(t), Degrees: r.numbers("module-degrees", 0, 999_999), Blocks: r.blocks(t)}
	if n := len(c.Module.Degrees); n > 0 && n != len(c.Module.Generators) {
		r.fail(r.keys["module-degrees"], "there are %d degrees for %d generators", n, len(c.Module.Generators))
	}
	_, sided := r.keys["side"]
	switch {
	case !given:
		return []free.Side{free.TwoSided}
	case len(c.Module.Generators) == 0:
		r.fail(t, "a module needs a generator")
	case sided:
		return []free.Side{free.Left + free.Side(r.choice("side", "left", "right"))}
	case len(c.Quiver.Vertices) > 0:
		return []free.Side{free.Right, free.Left}
	}
	return []free.Side{free.Left, free.Right}
}

// later returns the fault that comes later in the file, since that reading has got further. The first may be nil.
func later(first, second error) error {
	a, placed := errors.AsType[*format.Error](first)
	if b, ok := errors.AsType[*format.Error](second); placed && ok && cmp.Or(a.Line-b.Line, a.Column-b.Column) >= 0 {
		return first
	}
	return second
}

// markKeys returns the keys of the quiver, and those of the module.
func markKeys(c free.Config) (quiver, module format.Keys) {
	var arrows []string
	for x, a := range c.Quiver.Arrows {
		arrows = append(arrows, fmt.Sprintf("%s: %s -> %s", c.Vars[x], c.Quiver.Vertices[a[0]], c.Quiver.Vertices[a[1]]))
	}
	if len(c.Module.Generators) > 0 {
		module = format.Keys{inBlocks("module", c.Module.Generators, c.Module.Blocks)}
	}
	quiver = append(listKey("vertices", c.Quiver.Vertices), listKey("arrows", arrows)...)
	return quiver, slices.Concat(module, numbersKey("module-degrees", c.Module.Degrees), sideKey(c.Module.Side))
}
