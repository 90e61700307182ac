package singular

import (
	"slices"

	"github.com/lpgb/lpgb/internal/expr"
)

// scope returns where a value of a type lives.
func (s *script) scope(t valueType) map[string]value {
	if s.current != nil && number <= t && t <= matrix {
		return s.current.values
	}
	return s.globals
}

func (s *script) lookUp(name string) (value, bool) {
	v, ok := s.scope(ideal)[name]
	if !ok {
		v, ok = s.globals[name]
	}
	return v, ok
}

func (s *script) kill(name string) {
	delete(s.globals, name)
	delete(s.scope(ideal), name)
	s.ideals = slices.DeleteFunc(s.ideals, func(n named) bool { return n == named{s.current, name} })
}

// set gives a name a value, and forgets any other that it had.
func (s *script) set(t token, v value) {
	if t.kind != name || s.current != nil && s.current.names[t.text] != 0 {
		s.fail(t.at, "expected a name that is not one of the ring, found %q", expr.Clip(t.text))
	}
	s.kill(t.text)
	s.scope(v.typ)[t.text] = v
	if isList(v.typ) && s.current != nil && s.current.noncommutative() {
		s.ideals = append(s.ideals, named{s.current, t.text})
	}
}

// known returns a value, unless it could not be worked out.
func (s *script) known(v value, at int) value {
	if v.fault != nil {
		s.fail(v.fault.At, "%s", v.fault.Value)
	} else if v.typ == other {
		s.fail(at, "only ints, numbers, polys and ideals are understood here")
	}
	return v
}

// attempt returns the values that work gives, up to a token. If it fails on something harmless, it returns one that has the fault.
func (s *script) attempt(t valueType, stop int, work func() []value) []value {
	start := s.next
	values := work()
	if s.next != stop {
		s.fail(s.peek().at, "expected a comma or an operator before %q", expr.Clip(s.peek().text))
	}
	fault := s.err
	if fault == nil || s.budget < 0 {
		return values
	}
	s.err, s.next = nil, start
	s.passOver(stop)
	return []value{{typ: t, fault: fault}}
}

var typeNames = map[string]valueType{"int": integer, "bigint": bigint, "number": number, "poly": polynomial, "ideal": ideal}

var elementOf = map[valueType]valueType{ideal: polynomial, module: vector}

// isList reports whether a type is that of ideals or of modules.
func isList(t valueType) bool { return elementOf[t] != other }

// typeNamed knows vectors and modules only in an algebra of Plural.
func (s *script) typeNamed(name string) valueType {
	if t, known := map[string]valueType{"vector": vector, "module": module}[name]; known && s.current != nil && s.current.plural {
		return t
	}
	return typeNames[name]
}

// convert gives the values to so many names of a type.
func (s *script) convert(t valueType, names int, values []value, at int) []value {
	if t == ideal && names == 1 {
		return []value{s.join(values, at)}
	}
	if t == module && names == 1 {
		return []value{s.asModule(values, at)}
	}
	if len(values) != names {
		s.fail(at, "there are %d values for %d names", len(values), names)
	}
	for i, v := range values {
		if v.typ > t || v.typ == other || isList(t) {
			s.fail(at, "this value does not have the type of its name")
		}
		if t == vector {
			values[i] = s.concatenate(values[i:i+1], at)
		} else if t > integer {
			values[i] = s.scalar(v, at)
		}
		values[i].typ = t
	}
	return values
}

func (s *script) declare(typeName string, stop int) {
	if typeName == "ring" || typeName == "def" && s.makesRing() {
		s.declareRing(typeName == "ring")
		return
	}
	if typeName == "matrix" && s.find(",", "=", ";") == s.find("=", ";") {
		s.declareMatrix(stop)
		return
	}
	t, names := s.typeNamed(typeName), []token{s.take()}
	for s.accept(",") {
		names = append(names, s.take())
	}
	values := []value{{typ: t, text: "0"}}
	if t >= vector {
		values[0].entries = []entry{{Text: Text{"0", names[0].at}}}
	}
	// Singular declares first, so a name that is declared again has lost its old value.
	for _, name := range names {
		if _, again := s.lookUp(name.text); again {
			s.set(name, values[0])
		}
	}
	switch {
	case s.peek().text == "(" && t != other:
		s.fail(names[len(names)-1].at, "a variable of the script cannot have an index here; use the entries of an ideal")
	case t == other && typeName != "def":
		s.passOver(stop)
	case s.accept("="):
		at := s.peek().at
		values = s.attempt(t, stop, func() []value {
			if typeName == "def" {
				v := s.expression()
				v.entries = slices.Clone(v.entries)
				return []value{v}
			}
			return s.convert(t, len(names), s.list(), at)
		})
	}
	for i := 0; i < len(names) && s.err == nil; i++ {
		s.set(names[i], values[min(i, len(values)-1)])
	}
}

func (s *script) assign(stop int) {
	t := s.take()
	old, _ := s.lookUp(t.text)
	if old.typ == ringType || s.peek().text == "," {
		s.fail(t.at, "this assignment is not supported here")
	}
	if old.typ == other || s.err != nil {
		s.passOver(stop)
		return
	}
	values := s.attempt(old.typ, stop, func() []value {
		switch op := s.take(); {
		case op.text == "=" && old.typ == matrix:
			return []value{s.filled(s.known(old, t.at), s.list(), t.at)}
		case op.text == "[" && old.typ == matrix:
			i := s.place(s.known(old, t.at), t.at)
			s.expect("=")
			if given := s.entries(s.scalar(s.expression(), t.at), t.at); s.err == nil {
				old.entries[i] = entry{Text: given[0]} // no other value shares them
			}
			return []value{old}
		case op.text == "=":
			return s.convert(old.typ, 1, s.list(), t.at)
		case op.text == "[" && isList(old.typ):
			index := s.integer()
			s.expect("]")
			s.expect("=")
			given := s.concatenate(s.convert(elementOf[old.typ], 1, []value{s.expression()}, t.at), t.at)
			if s.err != nil {
				return nil
			}
			return []value{s.withEntry(s.known(old, t.at), index, given.entries[0], t.at)}
		case old.typ == integer && (op.text == "++" || op.text == "--"):
			return []value{s.integers(op.text[:1], s.known(old, t.at).n, 1, t.at)}
		}
		s.fail(t.at, "this assignment is not supported here")
		return nil
	})
	if s.err == nil {
		s.scope(old.typ)[t.text] = values[0]
	}
}
