package singular

import (
	"cmp"
	"math"
	"math/big"
	"slices"
	"strconv"

	"github.com/lpgb/lpgb/internal/list"
)

// The types that a value can be converted between come in that order.
type valueType int

const (
	other valueType = iota
	integer
	bigint
	number
	polynomial
	vector
	ideal
	module
	matrix
	ringType
)

// How tightly the text of a value binds.
const (
	atom = iota
	product
	sum
)

type value struct {
	typ  valueType
	at   int // of the expression in a list, or 0
	n    int // an int, the columns of a matrix, or the rank that attrib has given a module
	text string
	bind int
	// The places that the words begin and end at. They are 0 without places, and last is -1 if it differs between terms.
	first, last int
	entries     []entry // a vector is its one entry
	// packed says that Singular has dropped the zeros and the repeats among the entries, so their indices are not known here.
	packed bool
	ring   *ring
	fault  *Text // why the value is not known
}

type entry struct {
	Text
	zero *bool // nil until it is asked
	// parts holds the places of a vector from the second on. Text is the first, so a polynomial is its multiple of gen(1), as in Singular.
	parts map[int]string
}

// scalar returns an int, a number or a polynomial with its text.
func (s *script) scalar(v value, at int) value {
	switch {
	case v.typ == integer && v.n < 0:
		v.text, v.bind = strconv.Itoa(v.n), sum
	case v.typ == integer:
		v.text = strconv.Itoa(v.n)
	case v.typ > polynomial:
		s.fail(at, "expected a number or a polynomial")
	}
	return v
}

// within returns the text of a scalar, in brackets if it binds less tightly than that.
func (v value) within(bind int) string {
	if v.bind > bind {
		return "(" + v.text + ")"
	}
	return v.text
}

// entries returns those of an ideal, or the one of a scalar.
func (s *script) entries(v value, at int) []Text {
	return list.Map(s.join([]value{v}, at).entries, func(e entry) Text { return e.Text })
}

// join returns the ideal of a list. A matrix gives its entries.
func (s *script) join(values []value, at int) value {
	joined := s.concatenate(values, at)
	if slices.ContainsFunc(joined.entries, func(e entry) bool { return len(e.parts) > 0 }) {
		s.fail(at, "expected polynomials, and not vectors")
	}
	return joined
}

func (s *script) concatenate(values []value, at int) value {
	joined := value{typ: ideal}
	for _, v := range values {
		if v.typ < vector || v.typ == ringType {
			v.entries = []entry{{Text: Text{s.scalar(v, at).text, cmp.Or(v.at, at)}}}
		}
		if v.first > 1 {
			s.fail(cmp.Or(v.at, at), "the places of a word must run 1, 2, 3, ... from left to right")
		}
		joined.entries, joined.packed = append(joined.entries, v.entries...), joined.packed || v.packed
	}
	s.spend(at, len(joined.entries))
	return joined
}

func (s *script) indexed(v value, at int) value {
	if v.packed {
		s.fail(at, "the indices of a sum or a product of ideals are not known here")
	}
	return v
}

// withEntry returns an ideal with one entry replaced. It grows as far as it must.
func (s *script) withEntry(v value, index int, e entry, at int) value {
	s.spend(at, max(index-len(v.entries), len(v.entries)/8))
	v = s.indexed(v, at)
	if index < 1 || s.err != nil {
		s.fail(at, "an index must be positive")
		return v
	}
	v.entries = slices.Concat(v.entries, slices.Repeat([]entry{{Text: Text{"0", at}}}, max(index-len(v.entries), 0)))
	v.entries[index-1] = e
	return v
}

// size counts the entries that are not zero.
func (s *script) size(v value, at int) (n int) {
	for i := 0; i < len(s.indexed(v, at).entries) && s.err == nil; i++ {
		e := &v.entries[i]
		if e.zero == nil {
			e.zero = new(s.lastPlace(*e, 0) == 0)
		}
		if !*e.zero {
			n++
		}
	}
	s.spend(at, len(v.entries)/8)
	return n
}

// isZero reports whether a polynomial is 0 in the current ring. Singular does not reduce by the ideal of a qring for that.
func (s *script) isZero(t Text) bool {
	if t.Value == "0" || s.err != nil {
		return true
	}
	s.spend(t.At, 20*(len(s.current.names)+len(t.Value)))
	expanded, err := s.expand(s.ctx, s.current.keys(), t.Value, !s.current.noncommutative(), s.current.rules)
	if err != nil {
		s.fail(t.At, "%v", err)
	}
	return expanded == "0"
}

// integers does an operation on ints, which have 32 bits. Where versions of Singular differ, it refuses.
func (s *script) integers(op string, a, b, at int) value {
	x, y, result := big.NewInt(int64(a)), big.NewInt(int64(b)), new(big.Int)
	switch op {
	case "+":
		result.Add(x, y)
	case "-":
		result.Sub(x, y)
	case "*":
		result.Mul(x, y)
	case "^":
		if b < 0 {
			s.fail(at, "an int has no negative power in Singular")
		}
		result.Exp(x, big.NewInt(int64(min(max(b, 0), 64+b%2))), nil)
	default:
		if b == 0 || a%b != 0 && min(a, b) < 0 {
			s.fail(at, "%s divides by zero, or a negative int with a remainder", s.since(at))
			break
		}
		result.SetInt64(int64(a / b))
		if op == "%" || op == "mod" {
			result.SetInt64(int64(a % b))
		} else if op == "/" && a%b != 0 {
			s.fail(at, "in %s Singular takes %d/%d for %d, since both are ints; write div for that, or number(%[2]d)/%[3]d for the fraction",
				s.since(at), a, b, a/b)
		}
	}
	if result.BitLen() > 31 {
		wrapped := int32(new(big.Int).And(result, big.NewInt(math.MaxUint32)).Int64())
		s.fail(at, "%s overflows an int: Singular may read %d, where you may mean the true value; write number(%d) for its first operand", s.since(at), wrapped, a)
	}
	return value{typ: integer, n: int(result.Int64())}
}

// operate does one operation other than a sum of scalars.
func (s *script) operate(op string, a, b value, at int) value {
	switch {
	case a.typ == integer && b.typ == integer:
		return s.integers(op, a.n, b.n, at)
	case isList(max(a.typ, b.typ)) && op == "+":
		joined := s.gather([]value{a, b}, at)
		joined.packed = true
		return joined
	case a.typ == ideal && b.typ == integer && op == "^":
		return s.power(a, b.n, at)
	case (isList(max(a.typ, b.typ)) || max(a.typ, b.typ) == vector) && op == "*" && s.current != nil && !s.current.places:
		return s.products(a, b, at)
	case a.typ == vector && op == "/":
		s.fail(at, "Singular loses the places of a vector that it divides; multiply by the inverse instead")
	}
	a, b = s.scalar(a, at), s.scalar(b, at)
	v := value{typ: max(a.typ, b.typ), bind: product, first: cmp.Or(a.first, b.first), last: cmp.Or(b.last, a.last)}
	if a.first > 0 && (op == "^" || b.first > 0 && b.first != a.last+1) {
		s.fail(at, "the places of a word must run 1, 2, 3, ... from left to right")
	}
	switch {
	case op == "*":
		v.text = a.within(product) + "*" + b.within(product)
	case op == "/" && v.typ >= number:
		v.text = a.within(product) + "/" + b.within(atom)
	case op == "^" && b.typ == integer && (b.n >= 0 || a.typ == number):
		v.text = a.within(atom) + "^" + b.text
	default:
		s.fail(at, "%s is not supported here: the types do not suit %q", s.since(at), op)
	}
	s.spend(at, len(v.text)/8)
	return v
}
