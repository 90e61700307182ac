package expr

import (
	"cmp"
	"context"
	"errors"
	"fmt"
	"math/big"
	"strconv"
)

// An Error is a fault in the text of an expression. It is poly.SyntaxError.
type Error struct {
	Offset int // in bytes
	Cause  string
}

func (e *Error) Error() string { return e.Cause }

func errorAt(offset int, format string, args ...any) error {
	return &Error{offset, fmt.Sprintf(format, args...)}
}

// A parser descends by the grammar. Each of its rules leaves its value on top of the stack, and returns it.
type parser struct {
	Stack
	*Vocabulary
	ctx     context.Context
	reduces bool // each large product is reduced as it is made
	text    string
	token   Token
	end     int      // of token
	pending []string // the names that follow token in a juxtaposition
	factors []int    // the memory of factor
	depth   int
	budget  int // letters that may still be written

	notation *Notation
	scope    scope
	expanded map[int]int // the saved values of definitions
	summed   bool        // a sign or a number other than 1 has been read, so this is no word
	dry      bool        // the stack is syntaxOnly
	least    []int       // if not nil, a dry run lowers these to the indices that it meets
}

// plain is the notation without definitions. It is only read.
var plain = new(Notation)

func (v *Vocabulary) newParser(ctx context.Context, s Stack, n *Notation, text string) *parser {
	p := &parser{Stack: s, Vocabulary: v, ctx: ctx, notation: cmp.Or(n, plain), text: text, budget: maxExpanded + 4*termCost*len(text)}
	if p.scope.defined = len(p.notation.names); p.scope.defined > 0 {
		p.expanded = map[int]int{}
	}
	return p
}

// Evaluate leaves the value of an expression on an empty stack. The notation may be nil. A fault is an *Error.
func (v *Vocabulary) Evaluate(ctx context.Context, s Stack, n *Notation, text string, reduces bool) error {
	p := v.newParser(ctx, s, n, text)
	p.reduces = reduces
	err := p.equation()
	if ctx.Err() != nil {
		return context.Cause(ctx)
	}
	return err
}

// equation reads all of the text, and leaves the difference of its sides.
func (p *parser) equation() error {
	p.advance()
	f, err := p.sum()
	if err == nil && p.token.Kind == '=' {
		p.advance()
		_, err = p.subtract(f, p.sum)
	} else if err == nil && p.notation.Words && !p.summed && !p.notation.Elements {
		if p.notation.NoEmptyWord {
			return errorAt(0, "a semigroup has no empty word, so a word alone is no equation; write one such as a^3 = a, or use monoid:")
		}
		_, err = p.subtract(f, func() (Span, error) { return p.constant(1), nil })
	}
	if err == nil && p.token.Kind != End {
		err = errorAt(p.token.Offset, "unexpected %s", p.token.Describe())
	}
	return err
}

// noWord notes a token that only an element of the algebra can have.
func (p *parser) noWord(t Token) error {
	p.summed = true
	if p.notation.NoSums {
		return errorAt(t.Offset, "the relations of a group or a monoid are words, with no sums and no numbers but 1; "+
			"for an algebra write vars:, and perhaps inverses: all")
	}
	return nil
}

// Raise replaces the one polynomial on a stack by its n-th power, within the limits of an expression.
func (v *Vocabulary) Raise(s Stack, n int) error {
	p := v.newParser(context.Background(), s, nil, "")
	_, err := p.raise(p.above(0), n, 0)
	return err
}

// subtract takes what a rule pushes from f, which is on top of the stack.
func (p *parser) subtract(f Span, rule func() (Span, error)) (Span, error) {
	g, err := rule()
	if err != nil {
		return f, err
	}
	p.Negate(g)
	p.Merge(f.From, g.From)
	return p.above(f.From), nil
}

func (p *parser) advance() {
	if len(p.pending) > 0 {
		p.token.Offset += len(p.token.Text)
		p.token.Text, p.pending = p.pending[0], p.pending[1:]
		p.token.Kind = Name
		if p.token.Text == "'" {
			p.token.Kind = '\''
		}
		return
	}
	p.token, p.end = Next(p.text, p.end)
}

// signs skips + and -, and reports whether they negate.
func (p *parser) signs() (negative bool) {
	for ; p.token.Kind == '+' || p.token.Kind == '-'; p.advance() {
		negative = negative != (p.token.Kind == '-')
	}
	return negative
}

// signed reads a rule with any signs before it.
func (p *parser) signed(rule func(*parser) (Span, error)) (Span, error) {
	if p.token.Kind == '+' || p.token.Kind == '-' {
		if err := p.noWord(p.token); err != nil {
			return Span{}, err
		}
	}
	negative := p.signs()
	f, err := rule(p)
	if err == nil && negative {
		p.Negate(f)
	}
	return f, err
}

func (p *parser) sum() (Span, error) {
	for start, summands := p.Len(), 1; ; summands++ {
		f, err := p.signed((*parser).product)
		if err == nil && summands%1024 == 0 {
			err = p.ctx.Err()
		}
		if err != nil {
			return f, err
		}
		if p.token.Kind != '+' && p.token.Kind != '-' {
			p.Collect(start)
			return p.above(start), nil
		}
	}
}

func (p *parser) product() (Span, error) {
	f, err := p.factor()
	for divided := false; err == nil; {
		op := p.token
		switch op.Kind {
		case '*', '/':
			p.advance()
		case Name, '(', '[':
		case Number:
			return f, errorAt(op.Offset, "expected an operator before %s", Clip(op.Text))
		default:
			return f, nil
		}
		at := p.token.Offset
		var g Span
		if op.Kind == '/' {
			g, err = p.signed((*parser).power)
		} else {
			g, err = p.signed((*parser).factor)
		}
		if err != nil {
			break
		}
		switch {
		case op.Kind == '/' && g.Len() > 0 && !p.notation.Words && !p.IsScalar(g):
			return f, errorAt(at, "only division by a scalar is defined")
		case op.Kind == '/' && p.Integers && p.reduces && p.IsScalar(g):
			return f, errorAt(at, "a remainder cannot be divided over Z") // the quotient may have torsion, so the caller must write the expression out
		case op.Kind == '/':
			g, err = p.invert(g, at)
		case op.Kind != '*' && divided && (p.IsScalar(g) || p.notation.Words):
			return f, errorAt(at, "it is ambiguous whether this factor is in the denominator; add brackets or *")
		}
		divided = op.Kind == '/'
		if err != nil {
			break
		}
		if p.notation.Saved && f.Len() == 1 && g.Len() == 1 && p.IsScalar(f) {
			g, err = p.multiply(f, g, op.Offset) // a saved coefficient is written out, however large it is
		} else {
			g, err = p.times(f, g, op.Offset)
		}
		if f = p.keep(f.From, g); divided && err == nil {
			err = p.exact(f, op.Offset)
		}
	}
	return f, err
}

// factor reads as many factors such as x*y^2*z as are plain, or else one power. The
// result is the same, without a product for each letter.
func (p *parser) factor() (Span, error) {
	const longest = 1 << 10
	if p.token.Kind != Name || len(p.pending) > 0 || p.token.Offset+len(p.token.Text) != p.end || p.scope.arguments != nil {
		return p.power()
	}
	text, end := p.text, 0
	p.factors = p.factors[:0]
	for at := p.token.Offset; len(p.factors) < longest; at = end + 1 {
		name, power, after := plainPower(text, at)
		i, known := p.index[name]
		if power == 0 || !known || i >= len(p.inWords) || !p.inWords[i] {
			break
		}
		for end = after; power > 0; power-- {
			p.factors = append(p.factors, i)
		}
		if end == len(text) || text[end] != '*' {
			break
		}
	}
	if end == 0 {
		return p.power()
	}
	p.end = end
	p.advance()
	start := p.Len()
	p.PushWord(p.factors)
	return Span{start, start + 1}, nil
}

func (p *parser) power() (Span, error) {
	f, err := p.primed(p.atom())
	if err != nil || p.token.Kind != '^' && p.token.Kind != Superscript {
		return f, err
	}
	at := p.token.Offset
	if p.notation.Words && p.token.Kind == '^' && !numericExponent().MatchString(p.text[p.end:]) {
		return p.primed(p.conjugate(f))
	}
	e, err := p.exponent()
	if err != nil {
		return f, err
	}
	return p.primed(p.raise(f, e, at))
}

// primed takes the adjoint of f for each prime that follows.
func (p *parser) primed(f Span, err error) (Span, error) {
	for ; err == nil && p.token.Kind == '\''; p.advance() {
		if !p.Involution {
			return f, errorAt(p.token.Offset, "a prime takes the adjoint, which needs the key involution:")
		}
		if err := p.Adjoin(f.From); err != nil {
			return f, errorAt(p.token.Offset, "%v", err)
		}
		p.Collect(f.From)
	}
	return f, err
}

// conjugate reads ^b after a, and leaves b⁻¹ab.
func (p *parser) conjugate(a Span) (b Span, err error) {
	p.advance()
	at := p.token.Offset
	if p.token.Kind == '{' {
		b, err = p.inside('}')
	} else if p.token.Kind == Name && !p.declared(p.token.Text) {
		return a, errorAt(at, "expected one letter after ^, or a word in brackets; found %s", p.token.Describe())
	} else {
		b, err = p.atom()
	}
	if err != nil {
		return b, err
	}
	f, err := p.invert(b, at)
	return p.productOf(a.From, at, err, f, a, b)
}

// productOf leaves the product of some factors at a place on the stack, unless there has been a fault.
func (p *parser) productOf(place, at int, err error, f Span, factors ...Span) (Span, error) {
	for _, g := range factors {
		if err == nil {
			f, err = p.times(f, g, at)
		}
	}
	if err != nil {
		return f, err
	}
	return p.keep(place, f), nil
}

// exponent reads ^2, ^-2, ^(-2), ^{2} or a superscript.
func (p *parser) exponent() (int, error) {
	var closer Kind
	negative := false
	if p.token.Kind == '^' {
		p.advance()
		switch p.token.Kind {
		case '(':
			closer = ')'
			p.advance()
		case '{':
			closer = '}'
			p.advance()
		}
		negative = p.signs()
	}
	e, err := strconv.Atoi(p.token.Text)
	if limit := p.exponentLimit(); errors.Is(err, strconv.ErrRange) || e > limit || e < -limit {
		return 0, errorAt(p.token.Offset, "the exponent is past the limit of %d", limit)
	}
	if err != nil {
		return 0, errorAt(p.token.Offset, "expected an integer exponent, found %s", p.token.Describe())
	}
	if negative {
		e = -e
	}
	p.advance()
	if closer != 0 {
		return e, p.expect(closer)
	}
	return e, nil
}

func (p *parser) expect(kind Kind) error {
	if p.token.Kind != kind {
		return errorAt(p.token.Offset, "expected %q, found %s", kind, p.token.Describe())
	}
	p.advance()
	return nil
}

func (p *parser) atom() (Span, error) {
	t := p.token
	switch t.Kind {
	case Number:
		if t.Text != "1" {
			if err := p.noWord(t); err != nil {
				return Span{}, err
			}
		}
		p.advance()
		return p.number(t)
	case Name:
		start := p.Len()
		err := p.name()
		return p.above(start), err
	case '(':
		return p.inside(')')
	case '[':
		return p.commutator()
	}
	return Span{}, errorAt(t.Offset, "expected a number, a name or a bracket, found %s", t.Describe())
}

// nested reads a sum that begins after this token.
func (p *parser) nested() (Span, error) {
	p.depth++
	if p.depth > maxNesting {
		return Span{}, errorAt(p.token.Offset, "brackets nest past the limit of %d", maxNesting)
	}
	p.advance()
	f, err := p.sum()
	p.depth--
	return f, err
}

// inside is nested for a sum that ends at the closer.
func (p *parser) inside(closer Kind) (Span, error) {
	f, err := p.nested()
	if err != nil {
		return f, err
	}
	return f, p.expect(closer)
}

// commutator reads [a, b]. In a group, [a, b, c] is [[a, b], c].
func (p *parser) commutator() (Span, error) {
	at := p.token.Offset
	a, err := p.nested()
	if err == nil && p.token.Kind != ',' {
		return a, p.expect(',')
	}
	for first := true; err == nil && p.token.Kind == ',' && (first || p.notation.Words); first = false {
		var b Span
		b, err = p.nested()
		if err == nil {
			a, err = p.commute(a, b, at)
		}
	}
	if err != nil {
		return a, err
	}
	return a, p.expect(']')
}

// commute replaces a and b, which are on top of the stack, by their commutator.
func (p *parser) commute(a, b Span, at int) (Span, error) {
	if p.notation.Words {
		f, err := p.invert(a, at)
		g, other := p.invert(b, at)
		return p.productOf(a.From, at, cmp.Or(err, other), f, g, a, b)
	}
	f, err := p.times(a, b, at)
	if err == nil {
		f, err = p.subtract(f, func() (Span, error) { return p.times(b, a, at) })
	}
	return p.productOf(a.From, at, err, f)
}

func (p *parser) number(t Token) (Span, error) {
	if n, err := strconv.ParseInt(t.Text, 10, 64); err == nil {
		return p.constant(n), nil
	}
	if len(t.Text) > maxDigits && !p.notation.Saved {
		return Span{}, errorAt(t.Offset, "the number is past the limit of %d digits", maxDigits)
	}
	x, _ := new(big.Rat).SetString(t.Text)
	start := p.Len()
	p.PushBigInt(x.Num())
	num := p.above(start)
	if x.IsInt() {
		return num, nil
	}
	p.PushBigInt(x.Denom())
	f, err := p.invert(p.above(num.To), t.Offset)
	if err == nil {
		f, err = p.multiply(num, f, t.Offset)
	}
	if err == nil {
		err = p.exact(f, t.Offset)
	}
	return p.keep(start, f), err
}
