package format

import (
	"slices"
	"strings"

	"github.com/lpgb/lpgb/internal/expr"
)

var (
	singularComment = expr.Pattern(`//.*|(?s:/\*.*?\*/)`)
	declaration     = expr.Pattern(`(?s)^(int|ring|def|ideal|poly|number)\s+([@\w]+)\s*=(.*)$`)
	assignment      = expr.Pattern(`(?s)^([@\w]+)\s*=(.*)$`)
	call            = expr.Pattern(`(?s)^(\w+)\s*\((.*)\)$`)
	// These statements only load, print or time.
	harmless = expr.Pattern(`(?s)^(LIB\s*"[^"]*"|"[^"]*"|setring[\s(].*|option\s*\(.*\)|short\s*=\s*\d|quit|exit|\$|` +
		`(print|size|string)\s*\([\w@\s()]*\)|r?timer(\s*-\s*\w+)?)$`)
	basisCalls = map[string]string{"twostd": "two-sided", "letplaceGBasis": "two-sided", "std": "two-sided", "slimgb": "two-sided", "rightstd": "right"}
)

// maxSubstituted bounds a relation after named polynomials are put into it.
const maxSubstituted = 1 << 26

// A script is the state of a Singular letterplace script.
type script struct {
	reading
	scalars  map[string]text // ints, numbers and polys
	ideals   map[string][]text
	declared []string // the ideals, in order
	names    []string // the variables
	free     bool     // the ring has been made a free algebra
	places   bool
	asked    bool // a basis has been asked for
}

// readSingular reads a script that defines one free algebra and one ideal. The first variable is largest.
func (p *Problem) readSingular() error {
	s := &script{reading: reading{Problem: p}, scalars: map[string]text{}, ideals: map[string][]text{}}
	for _, statement := range p.blank(singularComment).items(";") {
		s.statement(statement)
		if s.err != nil {
			return s.err
		}
	}
	end := text{at: len(p.source)}
	switch {
	case !s.free:
		s.fail(end, "the script makes no free algebra, with freeAlgebra or makeLetterplaceRing")
	case !s.asked && len(s.declared) != 1:
		s.fail(end, "the script must define one ideal, or call twostd on one")
	case !s.asked:
		p.sections["relations"] = s.ideals[s.declared[0]]
	}
	return s.err
}

func (s *script) statement(t text) {
	kind, name, value := "", "", t
	if m := t.match(declaration); m != nil {
		kind, name, value = m[1].value, m[2].value, m[3]
	} else if m := t.match(assignment); m != nil && slices.Contains(s.declared, m[1].value) {
		kind, name, value = "ideal", m[1].value, m[2]
	}
	function, args := s.unwrap(value)
	_, isIdeal := s.ideals[t.value]
	switch {
	case function == "freeAlgebra" && len(args) == 2, function == "makeLetterplaceRing" && len(args) == 1:
		if _, ok := s.keys["vars"]; !ok || s.free {
			s.fail(t, "expected one ring, and then one free algebra made from it")
		}
		s.keys["degree"], s.free, s.places = s.integer(args[len(args)-1]), true, function != "freeAlgebra"
	case basisCalls[function] != "" && len(args) == 1 && !s.asked:
		s.sections["relations"], s.asked = s.ideal(args[0]), true
		s.keys["side"], s.ideals[name] = text{basisCalls[function], t.at}, nil
	case kind == "ring" && function == "" && s.names == nil:
		s.ring(value)
	case kind == "int":
		s.scalars[name] = s.integer(value)
	case (kind == "poly" || kind == "number") && s.free:
		s.scalars[name] = s.expression(value)
	case kind == "ideal" && s.free && !s.asked:
		s.ideals[name] = s.ideal(value)
		if !slices.Contains(s.declared, name) {
			s.declared = append(s.declared, name)
		}
	case isIdeal || harmless().MatchString(t.value) && !strings.Contains(t.value, "std"):
	case function != "":
		s.err = s.unsupported(value, "Singular")
	default:
		s.err = s.unsupported(t, "Singular")
	}
}

// unwrap returns the function that t calls, looking through those that only scale or print a basis.
func (s *script) unwrap(t text) (function string, args []text) {
	m := t.match(call)
	if m == nil {
		return "", nil
	}
	function, args = m[1].value, m[2].split(",")
	if slices.Contains([]string{"simplify", "print", "size"}, function) {
		if inner := args[0].match(call); inner != nil && basisCalls[inner[1].value] != "" {
			return inner[1].value, inner[2].split(",")
		}
	}
	return function, args
}

func (s *script) integer(t text) text {
	if value, ok := s.scalars[t.value]; ok {
		return value
	}
	return t
}

func (s *script) ring(t text) {
	parts := t.split(",")
	if len(parts) != 3 {
		s.fail(t, "expected ring r = characteristic, (variables), order")
		return
	}
	coefficients, _ := parts[0].inside('(', ')')
	s.keys["field"] = s.integer(coefficients.split(",")[0])
	if comma := strings.IndexByte(coefficients.value, ','); comma >= 0 {
		s.keys["params"] = coefficients.from(comma + 1)
	}
	vars, _ := parts[1].inside('(', ')')
	for name, value := range s.scalars {
		vars.value = strings.ReplaceAll(vars.value, ".."+name+")", ".."+value.value+")")
	}
	s.keys["vars"], s.names = vars, s.reading.names(vars)
	list, _ := parts[2].inside('(', ')')
	orders := slices.DeleteFunc(list.items(","), func(o text) bool { return o.value == "c" || o.value == "C" })
	var m []text
	if len(orders) == 1 {
		list, m = orders[0], orders[0].match(call)
	}
	switch {
	case list.value == "Dp":
	case list.value == "dp":
		s.keys["order"] = text{"degrightlex", list.at}
	case m != nil && m[1].value == "Wp":
		s.keys["weights"] = m[2]
	default:
		s.fail(list, "the Singular order %s is not supported; Dp, dp and Wp are", expr.Clip(list.value))
	}
}

func (s *script) ideal(list text) (out []text) {
	if m := list.match(call); m != nil && m[1].value == "ideal" {
		list = m[2]
	}
	for _, t := range list.items(",") {
		if at := missingSeparator().FindStringIndex(t.value); at != nil {
			s.fail(t.from(at[0]), "expected a comma or an operator at the end of this line")
		}
		if known, ok := s.ideals[t.value]; ok && len(out)+len(known) < maxSubstituted/16 {
			out = append(out, known...)
		} else {
			out = append(out, s.expression(t))
		}
	}
	return out
}

// expression puts in the named values, and checks and blanks out the places of x(1)*y(2).
func (s *script) expression(t text) text {
	var out strings.Builder
	copied, place, outer := 0, 0, []int{0} // outer holds the place at each open bracket
	for token, end := expr.Next(t.value, 0); token.Kind != expr.End && s.err == nil; token, end = expr.Next(t.value, end) {
		switch token.Kind {
		case '(':
			outer = append(outer, place)
		case ')':
			outer = outer[:max(len(outer)-1, 1)]
		case '+', '-':
			place = outer[len(outer)-1]
		case expr.Name:
			name := token.Text
			if indices, after := expr.Indices(t.value, end); slices.Contains(s.names, expr.Indexed(name, indices)) {
				name, end = expr.Indexed(name, indices), after
			}
			indices, after := expr.Indices(t.value, end)
			if value, ok := s.scalars[name]; ok {
				out.WriteString(t.value[copied:token.Offset] + "(" + value.value + ")")
				copied = end
				if out.Len() > maxSubstituted {
					s.fail(t, "the named polynomials expand past the limit of %d characters", maxSubstituted)
				}
			} else if s.places && len(indices) == 1 && slices.Contains(s.names, name) {
				place++
				if indices[0] != place || strings.HasPrefix(strings.TrimSpace(t.value[after:]), "^") {
					s.fail(t.from(token.Offset), "the places of a word must run 1, 2, 3, ... from left to right")
				}
				out.WriteString(t.value[copied:end] + strings.Repeat(" ", after-end))
				copied, end = after, after
			}
		}
	}
	return text{out.String() + t.value[copied:], t.at}
}
