package expr

import (
	"cmp"
	"slices"
	"strings"
)

func (p *parser) declared(name string) bool {
	_, known := p.index[name]
	return known || p.defined(name)
}

// name pushes a variable, a parameter or a definition, or the first of several that stand side by side.
func (p *parser) name() error {
	name, at := p.token.Text, p.token.Offset
	if p.defined(name) {
		return p.expand()
	}
	var indices []int
	after := p.end
	if len(p.pending) == 0 {
		indices, after = Indices(p.text, p.end)
	}
	if !p.declares(name, indices) {
		parts, err := Split(name, p.juxtaposable())
		stem, subscripts := Subscripts(name)
		switch {
		case err == nil && parts[0] != "'":
			p.token.Text, p.pending = parts[0], parts[1:]
			return p.name()
		case name == "Z" && len(indices) == 1:
			p.end = after
			p.advance()
			return cmp.Or(p.noWord(Token{Offset: at}), p.primitiveRoot(indices[0], at))
		case subscripts == nil || !p.declares(stem, subscripts):
			return errorAt(at, "%v", err)
		}
		name, indices, after = stem, subscripts, p.end
	}
	p.end = after
	p.advance()
	if indices != nil {
		if i, whole := p.index[Indexed(name, indices)]; whole { // a declared name such as t(1)
			return p.variable(i, nil, at)
		}
	}
	return p.variable(p.index[name], indices, at)
}

// declares reports whether the ring has a name, bare or with these indices.
func (v *Vocabulary) declares(name string, indices []int) bool {
	_, known := v.index[name]
	if !known && indices != nil {
		_, known = v.index[Indexed(name, indices)]
	}
	return known
}

// juxtaposable returns the names that a longer one may be split into. Under an involution a prime is one of them.
func (p *parser) juxtaposable() []string {
	if p.scope.defined == 0 && p.scope.arguments == nil && !p.Involution {
		return p.names
	}
	names := slices.Concat(p.scope.arguments, p.notation.names[:p.scope.defined], p.names)
	if p.Involution {
		names = append(slices.DeleteFunc(names, func(name string) bool {
			stem, primed := strings.CutSuffix(name, "'")
			return primed && p.declared(stem)
		}), "'")
	}
	slices.Sort(names)
	return slices.Compact(names)
}

// variable pushes the variable or the parameter with the index of a name, as the notation shifts it.
func (p *parser) variable(i int, indices []int, at int) error {
	shift := p.notation.Shift
	if i < p.variables {
		for j := range indices {
			if j < len(p.least) {
				p.least[j] = min(p.least[j], indices[j])
			} else if j < len(shift) {
				indices[j] += shift[j]
			}
		}
		if err := p.PushVariable(i, indices); err != nil {
			return errorAt(at, "%v", err)
		}
		return nil
	}
	if indices != nil {
		return errorAt(at, "the parameter %s takes no index", p.names[i])
	}
	start := p.Len()
	p.PushParameter(i - p.variables)
	if j := slices.Index(p.notation.Coordinates, p.names[i]); j >= 0 {
		p.PushInt(int64(shift[j]))
		p.Collect(start)
	}
	return p.noWord(Token{Offset: at})
}
