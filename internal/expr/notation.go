package expr

import (
	"cmp"
	"context"
	"fmt"
	"math"
	"math/big"
	"slices"
	"strings"
)

// A Notation is what a problem file adds to the expressions of its ring. It is immutable once its definitions are in.
type Notation struct {
	// Saved says that lpgb has written the text, whose numbers and exponents may then be as large as a computation makes them.
	Saved bool
	// Words asks for the notation of groups and monoids: a bare word w means w = 1, [a, b] is a⁻¹b⁻¹ab, and a^b is b⁻¹ab.
	Words bool
	// NoSums refuses all but words and equations between them, as the relations of a group must be.
	NoSums bool
	// NoEmptyWord refuses a bare word as an equation, as a semigroup must.
	NoEmptyWord bool
	// Elements takes a bare word for itself, as a normal form does, and not for an equation.
	Elements bool
	// Shift is added to the indices of each variable. Coordinates names the parameter that each of its entries is added to.
	Shift       []int
	Coordinates []string

	definitions []definition
	index       map[string]int
	names       []string // of the definitions, in their order
}

type definition struct {
	arguments []string
	body      string
}

// A scope is what the body of one definition sees: its arguments, and the definitions before it.
type scope struct {
	arguments []string
	values    []int // as [Stack.Save] has numbered them
	defined   int
}

// maxDefinitions keeps the depth of their expansion within that of brackets.
const maxDefinitions = maxNesting / 2

var definitionHead = Pattern(`^([^()=\s]+(?:\([\d, ]+\))?)\s*(?:\(([^()=]*)\))?\s*:?=`)

// Define adds a definition such as "C = h^2" or "ad(u, w) = u*w - w*u", and checks its syntax and its names.
func (n *Notation) Define(v *Vocabulary, text string) error {
	head := definitionHead().FindStringSubmatch(text)
	if head == nil || !IsName(head[1]) || strings.Contains(head[1], "(") {
		return errorAt(0, "expected a definition such as C = x*y or ad(u, w) = u*w - w*u")
	}
	name, d := head[1], definition{body: text[len(head[0]):]}
	if head[2] != "" {
		for argument := range strings.SplitSeq(head[2], ",") {
			d.arguments = append(d.arguments, strings.TrimSpace(argument))
		}
	}
	_, declared := v.index[name]
	_, defined := n.index[name]
	switch err := CheckNames(d.arguments); {
	case declared || defined:
		return errorAt(0, "the name %s is declared twice", name)
	case err != nil:
		return errorAt(len(name), "%v", err)
	case len(n.definitions) == maxDefinitions:
		return errorAt(0, "the definitions are past the limit of %d", maxDefinitions)
	}
	p := v.newParser(context.Background(), &syntaxOnly{}, n, d.body)
	p.dry, p.scope.arguments, p.scope.values = true, d.arguments, make([]int, len(d.arguments))
	if _, err := p.whole(); err != nil {
		e := err.(*Error) //nolint:errorlint // the context never ends
		if t, _ := Next(d.body, e.Offset); t.Text == name {
			e.Cause = name + " is defined by itself; a definition may use only earlier ones"
		}
		return &Error{e.Offset + len(head[0]), e.Cause}
	}
	if n.index == nil {
		n.index = map[string]int{}
	}
	n.index[name], n.definitions, n.names = len(n.names), append(n.definitions, d), append(n.names, name)
	return nil
}

// whole reads all of the text as one sum.
func (p *parser) whole() (Span, error) {
	p.advance()
	f, err := p.sum()
	if err == nil && p.token.Kind != End {
		err = errorAt(p.token.Offset, "unexpected %s", p.token.Describe())
	}
	return f, err
}

// defined reports whether a name is an argument or a definition here.
func (p *parser) defined(name string) bool {
	i, known := p.notation.index[name]
	return known && i < p.scope.defined || slices.Contains(p.scope.arguments, name)
}

// expand pushes the value of an argument or a definition. One without arguments is worked out once.
func (p *parser) expand() error {
	t := p.token
	p.advance()
	if i := slices.Index(p.scope.arguments, t.Text); i >= 0 {
		return p.recall(p.scope.values[i], t.Offset)
	}
	i := p.notation.index[t.Text]
	if saved, known := p.expanded[i]; known {
		return p.recall(saved, t.Offset)
	}
	d := p.notation.definitions[i]
	values, err := p.arguments(t, len(d.arguments))
	if err != nil || p.dry && p.least == nil {
		return err
	}
	p.budget -= termCost * (termCost + len(d.body))
	if p.budget < 0 || p.depth >= maxNesting {
		return errorAt(t.Offset, "expanding the definitions passes the limit of %d letters, or of %d brackets", maxExpanded, maxNesting)
	}
	inner := *p
	inner.text, inner.end, inner.pending, inner.depth, inner.scope = d.body, 0, nil, p.depth+1, scope{d.arguments, values, i}
	f, err := inner.whole()
	p.budget, p.summed = inner.budget, inner.summed
	if e, ok := err.(*Error); ok { //nolint:errorlint // the parser wraps none
		if !strings.HasPrefix(e.Cause, "in the definition") {
			e.Cause = "in the definition of " + t.Text + ", " + e.Cause
		}
		return &Error{t.Offset, e.Cause}
	}
	if err == nil && len(values) == 0 {
		p.expanded[i] = p.Save(f)
	}
	return cmp.Or(err, p.ctx.Err())
}

// recall pushes a saved value, which counts as if it had been written out.
func (p *parser) recall(saved, at int) error {
	start := p.Len()
	p.PushSaved(saved)
	coefs, letters := p.Measure(p.above(start))
	if !p.reduces {
		p.budget -= letters + termCost*coefs
	}
	if p.budget < 0 {
		return errorAt(at, "expanding this passes the limit of %d letters", maxExpanded)
	}
	return nil
}

// arguments reads so many in round brackets, and saves them.
func (p *parser) arguments(name Token, count int) (values []int, _ error) {
	wrong := func() error {
		return errorAt(name.Offset, "%s takes %d arguments, in round brackets", name.Text, count)
	}
	for opener := Kind('('); len(values) < count; opener = ',' {
		if p.token.Kind != opener {
			return nil, wrong()
		}
		f, err := p.nested()
		if err != nil {
			return nil, err
		}
		values = append(values, p.Save(f))
		p.keep(f.From, Span{})
	}
	if count > 0 && p.expect(')') != nil {
		return nil, wrong()
	}
	return values, nil
}

// LeastIndices returns for each place the least index that a variable has there in an expression, or 0 if none is negative.
func (v *Vocabulary) LeastIndices(ctx context.Context, n *Notation, text string, places int) []int {
	p := v.newParser(ctx, &syntaxOnly{}, n, text)
	p.dry, p.least = true, make([]int, places)
	_ = p.equation() // a fault is found again when the expression is worked out
	return p.least
}

// primitiveRoot pushes GAP's Z(p), the least generator of the units modulo p.
func (p *parser) primitiveRoot(order, at int) error {
	if uint64(order) != p.characteristic || order == 0 || order == math.MaxInt32 {
		return errorAt(at, "Z(p) is read only for a prime p below 2^31 - 1, with field: p")
	}
	var cofactors []*big.Int // (p - 1)/q for each prime q that divides it
	for rest, q := order-1, 2; rest > 1; q++ {
		if q*q > rest {
			q = rest
		}
		if rest%q == 0 {
			cofactors = append(cofactors, big.NewInt(int64((order-1)/q)))
		}
		for rest%q == 0 {
			rest /= q
		}
	}
	root, modulus := int64(1), big.NewInt(int64(order))
	for slices.ContainsFunc(cofactors, func(e *big.Int) bool { return new(big.Int).Exp(big.NewInt(root), e, modulus).Int64() == 1 }) {
		root++
	}
	p.PushInt(root)
	return nil
}

// syntaxOnly is a stack on which every value is 0. The parser runs over it to check an expression without working it out.
type syntaxOnly struct{ Stack }

func (*syntaxOnly) Len() int                      { return 0 }
func (*syntaxOnly) PushInt(int64)                 {}
func (*syntaxOnly) PushBigInt(*big.Int)           {}
func (*syntaxOnly) PushParameter(int)             {}
func (*syntaxOnly) PushVariable(int, []int) error { return nil }
func (*syntaxOnly) PushWord([]int)                {}
func (*syntaxOnly) PushProduct(_, _ Span) error   { return nil }
func (*syntaxOnly) PushSaved(int)                 {}
func (*syntaxOnly) Save(Span) int                 { return 0 }
func (*syntaxOnly) Adjoin(int) error              { return nil }
func (*syntaxOnly) Negate(Span)                   {}
func (*syntaxOnly) Collect(int)                   {}
func (*syntaxOnly) Merge(_, _ int)                {}
func (*syntaxOnly) Keep(int, Span)                {}
func (*syntaxOnly) Measure(Span) (int, int)       { return 0, 0 }
func (*syntaxOnly) IsScalar(Span) bool            { return false }

var subscripted = Pattern(`^(.+?)(?:((?:_\d+)+)|_\{([-\d,]+)\}|\[([-\d,]+)\])$`)

// Subscripts reads x_1_2, x_{1,2} and x[1,2] as the name x with the indices 1 and 2. It returns no indices for any other name.
func Subscripts(name string) (stem string, indices []int) {
	m := subscripted().FindStringSubmatch(name)
	if m == nil {
		return name, nil
	}
	indices, _ = Indices(fmt.Sprint("(", strings.ReplaceAll(strings.TrimPrefix(m[2], "_"), "_", ","), m[3], m[4], ")"), 0)
	return m[1], indices
}
