package singular

import (
	"cmp"
	"fmt"
	"maps"
	"slices"
	"strings"

	"github.com/lpgb/lpgb/internal/expr"
	"github.com/lpgb/lpgb/internal/list"
)

// This file has vectors and modules, and the products of those and of ideals.

const maxRank = 10_000

// part returns what a vector has at a place, which counts from 1.
func (e entry) part(place int) string {
	if place == 1 {
		return e.Value
	}
	return cmp.Or(e.parts[place], "0")
}

// places returns those at which a vector has anything but the text 0, ascending.
func (e entry) places() []int {
	all := append([]int{1}, slices.Sorted(maps.Keys(e.parts))...)
	return slices.DeleteFunc(all, func(place int) bool { return e.part(place) == "0" })
}

// newEntry returns the vector that has some text at each of these places.
func (s *script) newEntry(places []int, part func(place int) string, at int) entry {
	e := entry{Text: Text{"0", at}, parts: map[int]string{}}
	for _, place := range places {
		if s.err != nil || place < 1 || place > maxRank {
			s.fail(at, "a vector has from 1 to the limit of %d places", maxRank)
			break
		}
		text := part(place)
		if s.spend(at, 32+len(text)); place == 1 {
			e.Value = text
		} else if text != "0" {
			e.parts[place] = text
		}
	}
	return e
}

// generator returns one of a free module.
func (s *script) generator(i, at int) value {
	if !s.current.plural {
		s.fail(at, "a vector needs an algebra of Plural")
	}
	return value{typ: vector, entries: []entry{s.newEntry([]int{i}, func(int) string { return "1" }, at)}}
}

// vector reads one from after its bracket.
func (s *script) vector(at int) value {
	parts := s.list()
	s.expect("]")
	e := s.newEntry(list.UpTo(len(parts) + 1)[1:], func(place int) string { return s.scalar(parts[place-1], at).text }, at)
	return value{typ: vector, entries: []entry{e}}
}

// addVectors returns a sum or a difference, of which one side may be a polynomial.
func (s *script) addVectors(op string, a, b value, at int) value {
	both := s.concatenate([]value{a, b}, at).entries
	if s.err != nil {
		return value{}
	}
	u, v := both[0], both[1]
	sum := s.newEntry(append(u.places(), v.places()...), func(place int) string {
		if v.part(place) == "0" {
			return u.part(place)
		}
		return u.part(place) + " " + op + " (" + v.part(place) + ")"
	}, at)
	return value{typ: vector, entries: []entry{sum}}
}

// asModule returns the module of a list. A matrix stands for its columns.
func (s *script) asModule(values []value, at int) value {
	if m := values[0]; m.typ == matrix && len(values) == 1 && s.err == nil {
		columns, rows := value{typ: module}, list.UpTo(len(m.entries)/m.n + 1)[1:]
		for j := range m.n {
			column := s.newEntry(rows, func(i int) string { return m.entries[(i-1)*m.n+j].Value }, m.entries[j].At)
			columns.entries = append(columns.entries, column)
		}
		return columns
	}
	joined := s.concatenate(values, at)
	joined.typ = module
	for _, v := range values {
		switch v.typ {
		case matrix:
			s.fail(at, "in a list Singular takes a matrix for its entries; write ideal(...) for those, or module(...) for its columns")
		case module:
			joined.n = max(joined.n, v.n)
		}
	}
	return joined
}

// gather returns the module of a list if that has a vector or a module, and else its ideal.
func (s *script) gather(values []value, at int) value {
	if slices.ContainsFunc(values, value.hasPlaces) {
		return s.asModule(values, at)
	}
	return s.join(values, at)
}

func (v value) hasPlaces() bool { return v.typ == vector || v.typ == module }

// products multiplies each entry of a by each of b. A polynomial multiplies each place of a vector, on the side where it stands.
func (s *script) products(a, b value, at int) value {
	if a.hasPlaces() && b.hasPlaces() {
		s.fail(at, "two vectors or modules have no product")
	}
	all, right := s.gather([]value{a, b}, at), s.gather([]value{b}, at).entries
	if all.entries, all.packed = nil, true; max(a.typ, b.typ) == vector {
		all.typ, all.packed = vector, false
	}
	for _, f := range s.gather([]value{a}, at).entries {
		for i := 0; i < len(right) && s.err == nil; i++ {
			g := right[i]
			if s.spend(at, 32); a.hasPlaces() {
				all.entries = append(all.entries, s.newEntry(f.places(), func(place int) string { return times(f.part(place), g.Value) }, at))
			} else {
				all.entries = append(all.entries, s.newEntry(g.places(), func(place int) string { return times(f.Value, g.part(place)) }, at))
			}
		}
	}
	return all
}

func times(f, g string) string { return "(" + f + ")*(" + g + ")" }

// power returns that of an ideal as Singular has it, even in Plural: only the products whose factors are in the order of the ideal's entries.
func (s *script) power(v value, n, at int) value {
	if n < 0 || s.current == nil || s.current.degree.Value != "" {
		s.fail(at, "Singular has no negative power of an ideal, and none in a free algebra; write a product such as I*I")
		return value{}
	}
	// from[i] holds the products so far whose first factor is entry i or a later one.
	factors := s.indexed(v, at).entries
	from := slices.Repeat([][]entry{{{Text: Text{"1", at}}}}, len(factors))
	for ; n > 0 && s.err == nil; n-- {
		var later []entry
		for i, f := range slices.Backward(factors) {
			for j := 0; j < len(from[i]) && s.err == nil; j++ {
				product := "(" + f.Value + ")*" + from[i][j].Value
				later = append(later, entry{Text: Text{product, at}})
				s.spend(at, 64+len(product))
			}
			from[i] = later
		}
	}
	if s.err != nil {
		return value{}
	}
	return value{typ: ideal, entries: from[0], packed: true}
}

// lastPlace returns the last place of a vector that is not 0, or else a place that it need not look below.
func (s *script) lastPlace(e entry, least int) int {
	for _, place := range slices.Backward(e.places()) {
		if place > least && !s.isZero(Text{e.part(place), e.At}) {
			return place
		}
	}
	return least
}

// declareRank reads attrib(M, "rank", n).
func (s *script) declareRank() {
	s.next += 2
	t := s.take()
	s.next += 3
	v, _ := s.lookUp(t.text)
	if v.n = s.integer(); v.typ != module || v.n > maxRank {
		s.fail(t.at, "a rank is supported for a module of Plural, up to the limit of %d", maxRank)
	}
	s.expect(")")
	s.set(t, v)
}

// finishPlural sets the relations of a module, of which an ideal is the case of rank 1. Only twostd gives a two-sided ideal.
func (s *script) finishPlural(given value, call string, at int) {
	m := s.asModule([]value{given}, at)
	r, rank := s.current, max(m.n, 1)
	for _, e := range m.entries {
		rank = s.lastPlace(e, rank)
	}
	generators := list.Map(list.UpTo(rank), func(i int) string { return expr.Indexed("gen", []int{rank - i}) })
	if !given.hasPlaces() && given.typ != matrix {
		generators = []string{"v"}
		for r.stems[generators[0]] {
			generators[0] += "v"
		}
	}
	side, term := "left", "(%[1]s)*%[2]s"
	switch {
	case call == "twostd" && rank > 1:
		s.fail(at, "twostd takes an ideal here, and not a module")
	case call == "twostd":
		side, term = "two-sided", "%[1]s"
	case call == "rightstd":
		side, term = "right", "%[2]s*(%[1]s)"
	}
	s.Relations = slices.Concat(r.rules, r.quotient)
	for _, e := range m.entries {
		var terms []string
		for _, place := range e.places() {
			if place <= rank {
				terms = append(terms, fmt.Sprintf(term, e.part(place), generators[rank-place]))
			}
		}
		s.Relations = append(s.Relations, Text{cmp.Or(strings.Join(terms, " + "), "0"), e.At})
	}
	if s.Keys["side"] = (Text{side, at}); call != "twostd" {
		s.Keys["module"] = Text{strings.Join(generators, ", "), at}
	}
}
