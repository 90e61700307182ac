package singular

import (
	"fmt"
	"slices"
)

// This file has Plural's algebras, and the matrices that they need.

// plural returns the algebra of nc_algebra or Weyl. For i < j it has x_j·x_i = c_ij·x_i·x_j + d_ij.
func (s *script) plural() *ring {
	call, base := s.take(), s.current
	s.expect("(")
	var args []value
	if s.peek().text != ")" {
		args = s.list()
	}
	if s.expect(")"); base == nil || base.noncommutative() {
		s.fail(call.at, "%s needs a commutative ring", call.text)
		return nil
	}
	r, n := *base, len(base.vars)
	r.plural, r.values = true, map[string]value{}
	entry := func(k, i, j int) Text {
		switch v := args[k]; {
		case v.typ != matrix:
			return Text{s.scalar(v, call.at).text, v.at}
		case v.n == n && len(v.entries) == n*n:
			return v.entries[i*n+j].Text
		}
		s.fail(args[k].at, "the matrix must have %d rows and %d columns", n, n)
		return Text{}
	}
	switch {
	case call.text == "Weyl" && (n%2 == 1 || len(args) > 1):
		s.fail(call.at, "Weyl needs an even number of variables, and at most one argument")
	case call.text == "Weyl":
		paired := len(args) == 1 && s.asInteger(args[0], call.at) != 0
		entry = func(k, i, j int) Text {
			if k == 0 || paired && i%2 == 0 && j == i+1 || !paired && j == i+n/2 {
				return Text{"1", call.at}
			}
			return Text{"0", call.at}
		}
	case len(args) != 2:
		s.fail(call.at, "nc_algebra takes two arguments")
	}
	for i := 0; i < n && s.err == nil; i++ {
		for j := i + 1; j < n && s.err == nil; j++ {
			c, d := entry(0, i, j), entry(1, i, j)
			s.spend(call.at, 16)
			if c.Value = s.standard(base, c); c.Value == "0" {
				s.fail(c.At, "the coefficient of %s*%s must not be 0", r.vars[i], r.vars[j])
			}
			r.rules = append(r.rules, Text{fmt.Sprintf("%[2]s*%[1]s - (%[3]s)*%[1]s*%[2]s - (%[4]s)", r.vars[i], r.vars[j], c.Value, s.standard(base, d)), d.At})
		}
	}
	if reverse := map[string]string{"Dp": "dp", "Wp": "wp"}[r.order.Value]; reverse != "" {
		note := fmt.Sprintf("%s is read as %s, so the basis may differ from Plural's; the algebra and the module are the same", r.order.Value, reverse)
		s.Notes = []Text{{note, r.order.At}}
	} else if !slices.Contains([]string{"dp", "wp", "lp"}, r.order.Value) {
		s.fail(r.order.At, "the Singular order %s is not supported; dp, wp, lp, Dp and Wp are", r.order.Value)
	}
	return &r
}

// standard returns a polynomial of a commutative ring, with the letters of each word in the order of the variables.
func (s *script) standard(r *ring, t Text) string {
	if t.Value == "0" || t.Value == "1" || s.err != nil {
		return t.Value
	}
	s.spend(t.At, 20*(len(r.names)+len(t.Value)))
	keys := r.keys()
	delete(keys, "minpoly") // it can be applied later
	sorted, err := s.expand(s.ctx, keys, t.Value, true, nil)
	if err != nil {
		s.fail(t.At, "%v", err)
	}
	return sorted
}

// quotient reads a qring from its name on. Its ideal must be a call of twostd.
func (s *script) quotient() {
	t, r := s.take(), *s.current
	s.expect("=")
	if !s.accept("twostd") {
		s.fail(s.peek().at, "a qring is supported only as the quotient by a call of twostd")
	}
	s.expect("(")
	given := s.expression()
	if given.typ == matrix {
		given = s.asModule([]value{given}, t.at)
	}
	r.quotient, r.values = slices.Concat(r.quotient, s.entries(given, t.at)), map[string]value{}
	s.expect(")")
	s.globals[t.text], s.current = value{typ: ringType, ring: &r}, &r
}

// newMatrix has as n its number of columns. Those entries that are not given are 0.
func (s *script) newMatrix(rows, columns int, given []entry, at int) value {
	if s.spend(at, max(rows, 0)*max(columns, 0)); rows < 1 || columns < 1 || len(given) > rows*columns || s.err != nil {
		s.fail(at, "a matrix needs a row and a column, and room for its entries")
		return value{}
	}
	return value{typ: matrix, n: columns, entries: slices.Concat(given, slices.Repeat([]entry{{Text: Text{"0", at}}}, rows*columns-len(given)))}
}

// filled returns a matrix like v, from a list of its entries, or else the one matrix of the list.
func (s *script) filled(v value, values []value, at int) value {
	if len(values) == 1 && values[0].typ == matrix || s.err != nil {
		values[0].entries = slices.Clone(values[0].entries)
		return values[0]
	}
	return s.newMatrix(len(v.entries)/v.n, v.n, s.join(values, at).entries, at)
}

// declareMatrix reads from the name on.
func (s *script) declareMatrix(stop int) {
	t := s.take()
	s.set(t, s.attempt(matrix, stop, func() []value {
		size := [2]int{1, 1}
		for i := 0; i < 2 && s.accept("["); i++ {
			size[i] = s.integer()
			s.expect("]")
		}
		v := s.newMatrix(size[0], size[1], nil, t.at)
		if s.accept("=") {
			v = s.filled(v, s.list(), t.at)
		}
		return []value{v}
	})[0])
}

// place reads the indices of an entry of a matrix, from after their bracket. It returns -1 if there is no such entry.
func (s *script) place(v value, at int) int {
	i := s.integer()
	s.expect(",")
	j := s.integer()
	if s.expect("]"); s.err != nil || i < 1 || j < 1 || j > v.n || i > len(v.entries)/v.n {
		s.fail(at, "there is no entry %d, %d", i, j)
		return -1
	}
	return (i-1)*v.n + j - 1
}

// upOne is UpOneMatrix, which has 1 above its diagonal.
func (s *script) upOne(n, at int) value {
	v := s.newMatrix(n, n, nil, at)
	for i := range v.entries {
		if i/n < i%n {
			v.entries[i].Value = "1"
		}
	}
	return v
}
