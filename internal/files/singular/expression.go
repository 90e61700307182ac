package singular

import (
	"cmp"
	"slices"
	"strconv"
	"strings"

	"github.com/lpgb/lpgb/internal/expr"
)

// list reads expressions with commas between them.
func (s *script) list() (values []value) {
	for more := true; more; more = s.accept(",") {
		at := s.peek().at
		values = append(values, s.expression())
		values[len(values)-1].at = at
	}
	return values
}

func (s *script) integer() int {
	at := s.peek().at
	return s.asInteger(s.expression(), at)
}

func (s *script) asInteger(v value, at int) int {
	if v.typ != integer {
		s.fail(at, "expected an int")
	}
	return v.n
}

func truth(holds bool) value {
	if holds {
		return value{typ: integer, n: 1}
	}
	return value{typ: integer}
}

// expression takes "and" and "or" from left to right, and refuses to mix them without brackets.
func (s *script) expression() value {
	at, v := s.peek().at, s.comparison()
	both := s.peek().text == "&&" || s.peek().text == "and"
	for both && s.accept("&&", "and") || !both && s.accept("||", "or") {
		a, b := s.asInteger(v, at) != 0, s.asInteger(s.comparison(), at) != 0
		v = truth(a && b || !both && (a || b))
	}
	return v
}

func (s *script) comparison() value {
	at, v := s.peek().at, s.sum()
	if op := s.peek().text; s.accept("==", "!=", "<>", "<", ">", "<=", ">=") {
		sign := cmp.Compare(s.asInteger(v, at), s.asInteger(s.sum(), at))
		return truth(strings.Contains(strings.Replace(op, "!=", "<>", 1), "<=>"[sign+1:sign+2]))
	}
	return v
}

func (s *script) sum() value {
	at, v := s.peek().at, s.product()
	var text strings.Builder // of v, once that is a sum of scalars
	for op := s.peek().text; s.accept("+", "-"); op = s.peek().text {
		next := s.product()
		if top := max(v.typ, next.typ); top == integer || isList(top) && op == "+" {
			v = s.operate(op, v, next, at)
			continue
		} else if top == vector {
			v = s.addVectors(op, v, next, at)
			continue
		}
		if text.Len() == 0 {
			text.WriteString(s.scalar(v, at).text)
		}
		text.WriteString(" " + op + " " + s.scalar(next, at).within(product))
		if min(v.first, next.first) > 0 && v.first != next.first {
			s.fail(at, "the places of a word must run 1, 2, 3, ... from left to right")
		}
		if v.last != next.last {
			v.last = -1
		}
		v = value{typ: max(v.typ, next.typ), text: text.String(), bind: sum, first: max(v.first, next.first), last: v.last}
	}
	s.spend(at, text.Len()/8)
	return v
}

func (s *script) product() value {
	at, v := s.peek().at, s.unary()
	for op := s.peek().text; s.accept("*", "/", "div", "%", "mod"); op = s.peek().text {
		fraction := op == "/" && s.peek().kind == literal && strings.Contains(s.peek().text, "/")
		if before, next := s.tokens[max(s.next-2, 0)], s.peek(); op == "/" && before.kind == literal && next.at == before.at+len(before.text)+1 &&
			strings.Contains(before.text, "/") && next.kind == literal && strings.Trim(next.text, "0123456789/") != "" {
			s.fail(before.at, "Singular does not read %s/%s; add brackets", expr.Clip(before.text), expr.Clip(next.text))
		}
		v = s.operate(op, v, s.unary(), at)
		if fraction {
			s.fail(at, "in %s Singular divides by the whole fraction; write a/(b/c) for that, or (a/b)/c to divide twice", s.since(at))
		}
	}
	return v
}

func (s *script) unary() value {
	defer s.nest()()
	switch at := s.peek().at; {
	case s.accept("-"):
		return s.negate(s.unary(), at)
	case s.accept("!", "not"):
		return truth(s.asInteger(s.unary(), at) == 0)
	}
	base, v := s.peek(), s.postfix()
	for s.accept("^", "**") {
		if s.peek().text == "-" {
			v = s.operate("^", v, s.unary(), base.at)
		} else {
			v = s.operate("^", v, s.postfix(), base.at)
		}
		if base.kind == literal && strings.Trim(base.text, "0123456789") != "" {
			s.fail(base.at, "in %s Singular takes the power of all of %s; write (%[2]s) for that, or brackets round the power of its last part",
				s.since(base.at), expr.Clip(base.text))
		}
	}
	return v
}

func (s *script) negate(v value, at int) value {
	if v.typ == integer || v.typ == vector || isList(v.typ) {
		return s.operate("*", value{typ: integer, n: -1}, v, at)
	}
	v.text, v.bind = "-"+s.scalar(v, at).within(product), sum
	return v
}

func (s *script) postfix() value {
	at, v := s.peek().at, s.primary()
	if v.typ == matrix && s.accept("[") {
		if i := s.place(v, at); i >= 0 {
			return value{typ: polynomial, text: v.entries[i].Value, bind: sum}
		}
		return value{}
	} else if !isList(v.typ) || !s.accept("[") {
		return v
	}
	i := s.integer()
	s.expect("]")
	if i < 1 || i > len(s.indexed(v, at).entries) {
		s.fail(at, "there is no entry %d", i)
		return value{}
	}
	if v.typ == module {
		return value{typ: vector, entries: []entry{v.entries[i-1]}}
	}
	return value{typ: polynomial, text: v.entries[i-1].Value, bind: sum}
}

func (s *script) primary() value {
	t := s.take()
	v, declared := s.lookUp(t.text)
	ofRing := s.current != nil && s.current.stems[t.text]
	switch {
	case t.text == "(":
		v = s.expression()
		s.expect(")")
		return v
	case t.text == "[" && s.current != nil && s.current.plural:
		return s.vector(t.at)
	case t.kind == literal:
		return s.literal(t)
	case t.kind != name:
		s.fail(t.at, "expected a number, a name or a bracket, found %q", expr.Clip(t.text))
	case ofRing && declared && (s.current.names[t.text] != 0 && v.typ != ringType):
		s.fail(t.at, "%s is both a name of the ring and a variable of the script", expr.Clip(t.text))
	case ofRing && (!declared || s.peek().text == "(" || s.current.names[t.text] != 0):
		return s.letter(t)
	case declared:
		return s.known(v, t.at)
	case t.text == "basering":
		return value{typ: ringType, ring: s.current}
	case s.peek().text == "(":
		return s.call(t)
	default:
		return s.literal(t)
	}
	return value{}
}

// letter reads a variable or a parameter with its indices, and perhaps its place.
func (s *script) letter(t token) value {
	var indices []int
	for s.current.names[expr.Indexed(t.text, indices)] == 0 && s.accept("(") {
		for _, v := range s.list() {
			indices = append(indices, s.asInteger(v, t.at))
		}
		s.expect(")")
	}
	v := value{typ: polynomial, text: expr.Indexed(t.text, indices)}
	switch kind := s.current.names[v.text]; {
	case kind == 0:
		s.fail(t.at, "unknown name %s", expr.Clip(v.text))
	case kind == parameter:
		v.typ = number
	case s.current.places && s.accept("("):
		v.first = max(s.integer(), 0)
		v.last = v.first
		s.expect(")")
		if v.first == 0 {
			s.fail(t.at, "places count from 1")
		}
	}
	return v
}

var (
	literalParts = expr.Pattern(`^(\d*(?:/\d+)?)(.*)$`)
	shortFactor  = expr.Pattern(`^(\pL)(\d*)`)
)

// literal reads a number, and any names of one letter after it, each with its exponent. A free algebra allows only one variable among them.
func (s *script) literal(t token) value {
	m := literalParts().FindStringSubmatch(t.text)
	n, err := strconv.ParseInt(t.text, 10, 32)
	switch {
	case err == nil:
		return value{typ: integer, n: int(n)}
	case m[2] == "" && !strings.Contains(t.text, "/"):
		return value{typ: bigint, text: t.text}
	case s.current == nil:
		s.fail(t.at, "unknown name %s, or a number outside a ring", expr.Clip(t.text))
		return value{}
	}
	v, factors := value{typ: number, bind: product}, strings.Fields(m[1])
	for rest := m[2]; rest != ""; {
		f := shortFactor().FindStringSubmatch(rest)
		switch {
		case f == nil || s.current.names[f[1]] == 0:
			s.fail(t.at, "unknown name %s%s", expr.Clip(t.text), expr.Suggest(t.text, s.current.vars))
			return v
		case s.current.degree.Value != "" && s.current.names[f[1]] == variable && (v.typ == polynomial || f[2] != ""):
			s.fail(t.at, "Singular does not read %s in a free algebra; write the signs * and ^", expr.Clip(t.text))
		case s.current.names[f[1]] == variable:
			v.typ = polynomial
		}
		factors, rest = append(factors, strings.TrimSuffix(f[1]+"^"+f[2], "^")), rest[len(f[0]):]
	}
	// Such a monomial is a commutative one, and in Plural a standard one.
	slices.SortStableFunc(factors, func(a, b string) int {
		place := func(factor string) int { return slices.Index(s.current.vars, strings.Split(factor, "^")[0]) }
		return place(a) - place(b)
	})
	v.text = strings.Join(factors, "*")
	return v
}
