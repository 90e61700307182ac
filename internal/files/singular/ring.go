package singular

import (
	"cmp"
	"math/big"
	"slices"
	"strconv"
	"strings"

	"github.com/lpgb/lpgb/internal/expr"
	"github.com/lpgb/lpgb/internal/list"
)

// A ring is commutative until it has a degree bound, or is one of Plural.
type ring struct {
	field, minpoly, degree Text
	vars, params           []string
	at                     int // of the variables
	order                  Text
	weights                []string
	ranked                 bool // it has letters for the generators of modules
	plural                 bool
	rules, quotient        []Text // of an algebra of Plural: how its letters commute, and the ideal of a qring
	places                 bool   // letters may be written x(1)*y(2)
	names                  map[string]kindOfName
	stems                  map[string]bool // the names without their indices
	values                 map[string]value
}

type kindOfName int

const (
	variable kindOfName = iota + 1
	parameter
)

func (r *ring) noncommutative() bool { return r.degree.Value != "" || r.plural }

func (r *ring) keys() map[string]Text {
	keys, between := map[string]Text{"field": r.field, "degree": r.degree}, ", "
	switch r.order.Value {
	case "dp":
		keys["order"] = Text{"degrightlex", r.order.At}
	case "lp":
		between = " >> "
	case "Wp", "wp":
		keys["weights"] = Text{strings.Join(r.weights, ", "), r.order.At}
	}
	if r.plural { // its normal words then have the letters in the order of the variables
		keys["order"] = Text{"degrightlex", r.order.At}
	}
	if r.degree.Value == "" {
		delete(keys, "degree")
	}
	keys["vars"] = Text{strings.Join(r.vars, between), r.at}
	if r.params != nil {
		keys["params"] = Text{strings.Join(r.params, ", "), r.field.At}
	}
	if r.minpoly.Value != "" && r.minpoly.Value != "0" {
		keys["minpoly"] = r.minpoly
	}
	return keys
}

// makesRing reports whether a declaration goes on with a call that makes an algebra.
func (s *script) makesRing() bool {
	callee, makers := s.ahead(2).text, []string{"freeAlgebra", "makeLetterplaceRing", "nc_algebra", "Weyl"}
	return s.ahead(1).text == "=" && slices.Contains(makers, callee) && !s.procs[callee]
}

// declareRing reads from the name on. Only the type ring also enters it.
func (s *script) declareRing(enter bool) {
	free, t := s.makesRing(), s.take()
	s.expect("=")
	var r *ring
	switch _, declared := s.lookUp(s.peek().text); {
	case free && (s.peek().text == "nc_algebra" || s.peek().text == "Weyl"):
		r = s.plural()
	case free:
		r = s.freeAlgebra()
	case declared && s.ahead(1).text == ";":
		r = s.expression().ring
	default:
		r = s.commutative()
	}
	s.globals[t.text] = value{typ: ringType, ring: r}
	if enter {
		s.enter(s.globals[t.text], t.at)
	}
}

func (s *script) enter(v value, at int) {
	if v.ring == nil {
		s.fail(at, "expected a ring")
		return
	}
	s.current = v.ring
}

func (s *script) freeAlgebra() *ring {
	call, base := s.take(), s.current
	s.expect("(")
	if call.text == "freeAlgebra" {
		base = s.expression().ring
		s.expect(",")
	}
	degree := Text{At: s.peek().at}
	degree.Value = strconv.Itoa(s.integer())
	more := s.accept(",")
	ranked := more && s.integer() != 0
	if ranked && call.text != "freeAlgebra" {
		s.fail(call.at, "this order of makeLetterplaceRing is not supported")
	}
	s.expect(")")
	if base == nil || base.noncommutative() {
		s.fail(call.at, "a free algebra is made from a commutative ring")
		return nil
	}
	r := *base
	r.degree, r.ranked, r.places, r.values = degree, ranked, call.text != "freeAlgebra", map[string]value{}
	if r.places && more { // the argument 0 asks for this order
		r.order.Value = "Dp"
	}
	if !slices.Contains([]string{"Dp", "dp", "lp", "Wp"}, r.order.Value) {
		s.fail(r.order.At, "the Singular order %s is not supported; Dp, dp, lp and Wp are", r.order.Value)
	}
	return &r
}

// commutative reads the field, the variables and the order.
func (s *script) commutative() *ring {
	r := &ring{names: map[string]kindOfName{}, stems: map[string]bool{}, values: map[string]value{}}
	bracket := s.accept("(")
	r.field = Text{"0", s.peek().at}
	switch t := s.peek(); {
	case s.accept("QQ"):
	case s.accept("ZZ", "integer"):
		r.field.Value = "Z/" + s.modulus(bracket)
	case t.kind == name && s.globals[t.text].typ != integer:
		s.fail(t.at, "the coefficients %s are not supported; 0, primes and integer are", expr.Clip(t.text))
	default:
		r.field.Value = strconv.Itoa(s.integer())
	}
	for bracket && s.accept(",") {
		r.params = s.names(r, r.params, parameter)
	}
	if bracket {
		s.expect(")")
	}
	s.expect(",")
	bracket, r.at = s.accept("("), s.peek().at
	for more := true; more; more = bracket && s.accept(",") {
		r.vars = s.names(r, r.vars, variable)
	}
	if bracket {
		s.expect(")")
	}
	s.expect(",")
	s.order(r)
	return r
}

// modulus reads what follows ZZ in ZZ/n, or integer in (integer, n) and (integer, p, k). It is 0 if nothing does.
func (s *script) modulus(bracket bool) string {
	const mostBits = 64
	if !s.accept("/") && (!bracket || !s.accept(",")) {
		return "0"
	}
	at, n, exponent := s.peek().at, s.integer(), 1
	if bracket && s.accept(",") {
		exponent = s.integer()
	}
	if n < 2 || exponent < 1 || exponent > mostBits {
		s.fail(at, "the modulus must lie between 2 and the limit of 2^63")
		return "0"
	}
	return new(big.Int).Exp(big.NewInt(int64(n)), big.NewInt(int64(exponent)), nil).String()
}

// names appends those of one entry, such as x, x(2) or x(1..2)(1..3). Two pairs of brackets become one.
func (s *script) names(r *ring, names []string, kind kindOfName) []string {
	const most = 60_000
	t, indices := s.take(), [][]int{nil}
	for s.accept("(") {
		for more := true; more; more = s.accept(",") {
			from := s.integer()
			to, step := from, 1
			if s.accept("..") {
				to = s.integer()
				step = cmp.Or(cmp.Compare(to, from), 1)
			}
			if len(names)+len(indices)*((to-from)*step+1) > most {
				s.fail(t.at, "the names are past the limit of %d", most)
				return names
			}
			var longer [][]int
			for _, index := range indices {
				for i := from; i != to+step; i += step {
					longer = append(longer, append(slices.Clip(index), i))
				}
			}
			indices = longer
			s.spend(t.at, 16*len(longer)*len(longer[0]))
		}
		s.expect(")")
	}
	for _, index := range indices {
		names = append(names, expr.Indexed(t.text, index))
		r.names[names[len(names)-1]], r.stems[t.text] = kind, true
	}
	return names
}

// order keeps the one block of an order, or else its text. That is a fault only if a free algebra inherits it.
func (s *script) order(r *ring) {
	bracket, blocks := s.accept("("), 0
	r.order.At = s.peek().at
	for more := true; more; more = bracket && s.accept(",") {
		t := s.take()
		if t.text != "c" && t.text != "C" {
			r.order.Value, blocks = t.text, blocks+1
		}
		if (t.text == "Wp" || t.text == "wp") && s.accept("(") {
			r.weights = list.Map(s.list(), func(v value) string { return s.scalar(v, t.at).text })
			s.expect(")")
		} else if s.peek().text == "(" {
			s.skip("(", ")")
		}
	}
	if bracket {
		s.expect(")")
	}
	if blocks != 1 {
		r.order.Value = s.since(r.order.At)
	}
}
