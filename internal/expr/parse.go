package expr

import (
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
}

// Evaluate leaves the value of an expression on an empty stack. A fault is an *Error.
func (v *Vocabulary) Evaluate(ctx context.Context, s Stack, text string, reduces bool) error {
	p := &parser{Stack: s, Vocabulary: v, ctx: ctx, reduces: reduces, text: text, budget: maxExpanded + 4*termCost*len(text)}
	p.advance()
	f, err := p.sum()
	if err == nil && p.token.Kind == '=' {
		p.advance()
		_, err = p.subtract(f, p.sum)
	}
	if err == nil && p.token.Kind != End {
		err = errorAt(p.token.Offset, "unexpected %s", p.token.Describe())
	}
	if ctx.Err() != nil {
		return context.Cause(ctx)
	}
	return err
}

// Raise replaces the one polynomial on a stack by its n-th power, within the limits of an expression.
func (v *Vocabulary) Raise(s Stack, n int) error {
	p := &parser{Stack: s, Vocabulary: v, ctx: context.Background(), budget: maxExpanded}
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

func (p *parser) sum() (Span, error) {
	for start, summands := p.Len(), 1; ; summands++ {
		negative := p.signs()
		f, err := p.product()
		if err == nil && summands%1024 == 0 {
			err = p.ctx.Err()
		}
		if err != nil {
			return f, err
		}
		if negative {
			p.Negate(f)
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
		op, negative := p.token, false
		switch op.Kind {
		case '*', '/':
			p.advance()
			negative = p.signs()
		case Name, '(', '[':
		case Number:
			return f, errorAt(op.Offset, "expected an operator before %s", Clip(op.Text))
		default:
			return f, nil
		}
		at := p.token.Offset
		var g Span
		if op.Kind == '/' {
			g, err = p.power()
		} else {
			g, err = p.factor()
		}
		if err != nil {
			break
		}
		if negative {
			p.Negate(g)
		}
		switch {
		case op.Kind == '/' && g.Len() > 0 && !p.IsScalar(g):
			return f, errorAt(at, "only division by a scalar is defined")
		case op.Kind == '/':
			g, err = p.invert(g, at)
		case op.Kind != '*' && divided && p.IsScalar(g):
			return f, errorAt(at, "it is ambiguous whether this factor is in the denominator; add brackets or *")
		}
		divided = op.Kind == '/'
		if err == nil {
			g, err = p.times(f, g, op.Offset)
			f = p.keep(f.From, g)
		}
	}
	return f, err
}

// factor reads as many factors such as x*y^2*z as are plain, or else one power. The
// result is the same, without a product for each letter.
func (p *parser) factor() (Span, error) {
	const longest = 1 << 10
	if p.token.Kind != Name || len(p.pending) > 0 || p.token.Offset+len(p.token.Text) != p.end {
		return p.power()
	}
	text, end := p.text, 0
	p.factors = p.factors[:0]
	for at := p.token.Offset; len(p.factors) < longest; at = end + 1 {
		name, power, after := plainPower(text, at)
		i, known := p.lookUp(name)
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
	base, err := p.atom()
	if err != nil || p.token.Kind != '^' && p.token.Kind != Superscript {
		return base, err
	}
	at := p.token.Offset
	e, err := p.exponent()
	if err != nil {
		return base, err
	}
	return p.raise(base, e, at)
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
	if errors.Is(err, strconv.ErrRange) || e > maxExponent || e < -maxExponent {
		return 0, errorAt(p.token.Offset, "the exponent is past the limit of %d", maxExponent)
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

// inside reads a sum that begins after this token and ends at the closer.
func (p *parser) inside(closer Kind) (Span, error) {
	p.depth++
	if p.depth > maxNesting {
		return Span{}, errorAt(p.token.Offset, "brackets nest past the limit of %d", maxNesting)
	}
	p.advance()
	f, err := p.sum()
	p.depth--
	if err != nil || closer == ',' && p.token.Kind == ',' {
		return f, err
	}
	return f, p.expect(closer)
}

func (p *parser) commutator() (Span, error) {
	at := p.token.Offset
	a, err := p.inside(',')
	if err != nil {
		return a, err
	}
	b, err := p.inside(']')
	if err != nil {
		return b, err
	}
	f, err := p.times(a, b, at)
	if err == nil {
		f, err = p.subtract(f, func() (Span, error) { return p.times(b, a, at) })
	}
	if err != nil {
		return f, err
	}
	return p.keep(a.From, f), nil
}

func (p *parser) number(t Token) (Span, error) {
	if n, err := strconv.ParseInt(t.Text, 10, 64); err == nil {
		return p.constant(n), nil
	}
	if len(t.Text) > maxExponent {
		return Span{}, errorAt(t.Offset, "the number is past the limit of %d digits", maxExponent)
	}
	x, _ := new(big.Rat).SetString(t.Text)
	start := p.Len()
	p.PushBigInt(x.Num())
	num := p.above(start)
	p.PushBigInt(x.Denom())
	f, err := p.invert(p.above(num.To), t.Offset)
	if err == nil {
		f, err = p.multiply(num, f, t.Offset)
	}
	return p.keep(start, f), err
}

func (p *parser) name() error {
	var indices []int
	if len(p.pending) == 0 {
		indices, _ = Indices(p.text, p.end)
	}
	i, known := 0, false
	if indices != nil {
		i, known = p.index[Indexed(p.token.Text, indices)]
	}
	whole := known // a declared name such as t(1)
	if !known {
		i, known = p.index[p.token.Text]
	}
	if !known {
		parts, err := Split(p.token.Text, p.names)
		if err != nil {
			return errorAt(p.token.Offset, "%v", err)
		}
		p.token.Text, p.pending = parts[0], parts[1:]
		return p.name()
	}
	at := p.token.Offset
	if indices != nil {
		_, p.end = Indices(p.text, p.end)
	}
	p.advance()
	if whole {
		indices = nil
	}
	switch {
	case i < p.variables:
		if err := p.PushVariable(i, indices); err != nil {
			return errorAt(at, "%v", err)
		}
	case indices != nil:
		return errorAt(at, "the parameter %s takes no index", p.names[i])
	default:
		p.PushParameter(i - p.variables)
	}
	return nil
}
