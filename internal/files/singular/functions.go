package singular

import (
	"slices"
	"strings"

	"github.com/lpgb/lpgb/internal/expr"
	"github.com/lpgb/lpgb/internal/list"
)

var functions = strings.Fields("bracket lieBracket size ncols nvars lpVarBlockSize var par maxideal gen UpOneMatrix")

// call works out a function of Singular, from its bracket on.
func (s *script) call(t token) value {
	to := s.typeNamed(t.text)
	converts := to != other
	if !converts && !slices.Contains(functions, t.text) || s.procs[t.text] {
		s.fail(t.at, "the Singular function %q is not supported here", expr.Clip(t.text))
	}
	s.expect("(")
	args := s.list()
	s.expect(")")
	switch first, r := args[0], s.current; {
	case s.err != nil:
	case converts:
		return s.convert(to, 1, args, t.at)[0]
	case (t.text == "bracket" || t.text == "lieBracket") && (len(args) == 2 || len(args) == 3):
		return s.bracket(args, t.at)
	case len(args) > 1 || r == nil:
	case t.text == "gen":
		return s.generator(s.asInteger(first, t.at), t.at)
	case t.text == "UpOneMatrix":
		return s.upOne(s.asInteger(first, t.at), t.at)
	case t.text == "size" && isList(first.typ):
		return value{typ: integer, n: s.size(first, t.at)}
	case t.text == "ncols" && isList(first.typ):
		return value{typ: integer, n: len(s.indexed(first, t.at).entries)}
	case t.text == "nvars" && first.ring != nil && first.ring.degree.Value == "", t.text == "lpVarBlockSize" && first.ring != nil && !first.ring.ranked:
		return value{typ: integer, n: len(first.ring.vars)}
	case t.text == "var" && first.typ == integer && first.n >= 1 && first.n <= len(r.vars):
		return value{typ: polynomial, text: r.vars[first.n-1]}
	case t.text == "par" && first.typ == integer && first.n >= 1 && first.n <= len(r.params):
		return value{typ: number, text: r.params[first.n-1]}
	case t.text == "maxideal" && first.typ == integer && first.n >= 1:
		letters := s.join(list.Map(r.vars, func(name string) value { return value{typ: polynomial, text: name} }), t.at)
		if r.degree.Value == "" { // Singular lists the standard monomials, and from degree 2 on in an order of its own
			power := s.power(letters, first.n, t.at)
			power.packed = first.n > 1
			return power
		}
		power := letters
		for i := 1; i < first.n && s.err == nil; i++ {
			power = s.operate("*", power, letters, t.at)
		}
		return power
	}
	s.fail(t.at, "the Singular function %q is not supported with these arguments", expr.Clip(t.text))
	return value{}
}

// bracket returns [a, [a, ... [a, b]]], with as many brackets as a third argument says.
func (s *script) bracket(args []value, at int) value {
	a, b, times := s.scalar(args[0], at), s.scalar(args[1], at), 1
	if len(args) == 3 {
		times = s.asInteger(args[2], at)
	}
	if times < 1 || times > 100 || max(a.first, b.first) > 1 {
		s.fail(at, "a bracket is taken from once to the limit of 100 times, on words that begin at place 1")
		return value{}
	}
	s.spend(at, times*len(a.text)+len(b.text))
	return value{typ: polynomial, text: strings.Repeat("["+a.text+", ", times) + b.text + strings.Repeat("]", times)}
}
