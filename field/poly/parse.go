package poly

import (
	"context"
	"errors"
	"fmt"
	"math/big"
	"strconv"
	"strings"

	"github.com/lpgb/lpgb/field"
	"github.com/lpgb/lpgb/internal/expr"
)

// The limits on one expression. docs/problem-files.md lists them.
const (
	maxNesting  = 1000
	maxExponent = 1_000_000
	maxProducts = 1 << 22 // pairs of terms in one product, weighted by coefficient size
	maxExpanded = 1 << 27 // letters that expanding brackets may write, beyond the text's own
	termCost    = 12      // the letters that a term counts for, besides its own
)

// A SyntaxError is a fault in the text of an expression.
type SyntaxError struct {
	Offset int // in bytes
	Cause  string
}

func (e *SyntaxError) Error() string { return fmt.Sprintf("at character %d: %s", e.Offset+1, e.Cause) }

func errorAt(offset int, format string, args ...any) error {
	return &SyntaxError{offset, fmt.Sprintf(format, args...)}
}

type parser[M, E any] struct {
	*Ring[M, E]
	ctx     context.Context
	reduce  func(Poly[M, E]) (Poly[M, E], error) // may be nil
	text    string
	token   expr.Token
	end     int      // of token
	pending []string // the names that follow token in a juxtaposition
	factors []int    // the memory of factor
	depth   int
	budget  int
}

// Parse reads an expression with + - * ^, division by scalars, brackets,
// commutators [a, b] and at most one =. A fault is a *[SyntaxError].
func (r *Ring[M, E]) Parse(text string) (Poly[M, E], error) {
	return r.Evaluate(context.Background(), text, nil)
}

func (r *Ring[M, E]) newParser(ctx context.Context, text string, reduce func(Poly[M, E]) (Poly[M, E], error)) parser[M, E] {
	if _, slow := r.k.(field.Interruptible[E]); slow && ctx.Done() != nil {
		r = r.Over(field.Until(r.k, func() bool { return ctx.Err() != nil }))
	}
	return parser[M, E]{Ring: r, ctx: ctx, reduce: reduce, text: text, budget: maxExpanded + 4*termCost*len(text)}
}

// Evaluate is Parse that ends with its context, whose cause it then returns. If reduce is not nil,
// it is applied to each large product as that is made. It must be a linear map that changes its argument only by
// an element of a two-sided ideal. A power then costs a few squarings in the quotient.
func (r *Ring[M, E]) Evaluate(ctx context.Context, text string, reduce func(Poly[M, E]) (Poly[M, E], error)) (Poly[M, E], error) {
	p := r.newParser(ctx, text, reduce)
	p.advance()
	f, err := p.sum()
	if err == nil && p.token.Kind == '=' {
		var g Poly[M, E]
		p.advance()
		g, err = p.sum()
		f = p.Sub(f, g)
	}
	if err == nil && p.token.Kind != expr.End {
		err = errorAt(p.token.Offset, "unexpected %s", p.token.Describe())
	}
	if ctx.Err() != nil {
		err = context.Cause(ctx)
	}
	if err != nil {
		return Poly[M, E]{}, err
	}
	return Poly[M, E]{f.terms, r}, nil
}

// ParseAll parses each text.
func (r *Ring[M, E]) ParseAll(texts ...string) ([]Poly[M, E], error) {
	fs := make([]Poly[M, E], len(texts))
	for i, text := range texts {
		var err error
		fs[i], err = r.Parse(text)
		if err != nil {
			return nil, errors.Join(errors.New("in "+expr.Clip(text)), err)
		}
	}
	return fs, nil
}

func (p *parser[M, E]) advance() {
	if len(p.pending) > 0 {
		p.token.Offset += len(p.token.Text)
		p.token.Text, p.pending = p.pending[0], p.pending[1:]
		return
	}
	p.token, p.end = expr.Next(p.text, p.end)
}

// signs skips + and -, and reports whether they negate.
func (p *parser[M, E]) signs() (negative bool) {
	for ; p.token.Kind == '+' || p.token.Kind == '-'; p.advance() {
		negative = negative != (p.token.Kind == '-')
	}
	return negative
}

func (p *parser[M, E]) sum() (Poly[M, E], error) {
	var terms []Term[M, E]
	if p.token.Offset == 0 { // the outermost sum, which mostly has a sign for each term
		terms = make([]Term[M, E], 0, 1+min(strings.Count(p.text, "+")+strings.Count(p.text, "-"), len(p.text)/4))
	}
	for spare := make([]Term[M, E], 0, 2); ; {
		negative := p.signs()
		f, err := p.product(spare)
		if err == nil && len(terms)%1024 == 1023 {
			err = p.ctx.Err()
		}
		if err != nil {
			return f, err
		}
		for _, t := range f.terms {
			if negative {
				t.Coef = p.k.Neg(t.Coef)
			}
			terms = append(terms, t)
		}
		if p.token.Kind != '+' && p.token.Kind != '-' {
			return p.collect(terms), nil
		}
	}
}

// product keeps a product of single terms in spare, since that is nearly all that a large file holds.
func (p *parser[M, E]) product(spare []Term[M, E]) (Poly[M, E], error) {
	f, err := p.factor(spare)
	for divided := false; err == nil; {
		op, negative := p.token, false
		switch op.Kind {
		case '*', '/':
			p.advance()
			negative = p.signs()
		case expr.Name, '(', '[':
		case expr.Number:
			return f, errorAt(op.Offset, "expected an operator before %s", expr.Clip(op.Text))
		default:
			return f, nil
		}
		at := p.token.Offset
		var g Poly[M, E]
		if op.Kind == '/' {
			g, err = p.power()
		} else {
			g, err = p.factor(spare[1:1])
		}
		if err != nil {
			break
		}
		if negative {
			g = p.Scale(p.k.Int(-1), g)
		}
		switch {
		case op.Kind == '/' && !g.IsZero() && !p.isScalar(g):
			return f, errorAt(at, "only division by a scalar is defined")
		case op.Kind == '/':
			g, err = p.invert(g, at)
		case op.Kind != '*' && divided && p.isScalar(g):
			return f, errorAt(at, "it is ambiguous whether this factor is in the denominator; add brackets or *")
		}
		divided = op.Kind == '/'
		if err == nil {
			f, err = p.timesInto(spare[:0:1], f, g, op.Offset)
		}
	}
	return f, err
}

func (p *parser[M, E]) power() (Poly[M, E], error) {
	base, err := p.atom()
	if err != nil || p.token.Kind != '^' && p.token.Kind != expr.Superscript {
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
func (p *parser[M, E]) exponent() (int, error) {
	var closer expr.Kind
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

func (p *parser[M, E]) expect(kind expr.Kind) error {
	if p.token.Kind != kind {
		return errorAt(p.token.Offset, "expected %q, found %s", kind, p.token.Describe())
	}
	p.advance()
	return nil
}

func (p *parser[M, E]) atom() (Poly[M, E], error) {
	t := p.token
	switch t.Kind {
	case expr.Number:
		p.advance()
		return p.number(t)
	case expr.Name:
		return p.name()
	case '(':
		return p.inside(')')
	case '[':
		return p.commutator()
	}
	return Poly[M, E]{}, errorAt(t.Offset, "expected a number, a name or a bracket, found %s", t.Describe())
}

// inside reads a sum that begins after this token and ends at the closer.
func (p *parser[M, E]) inside(closer expr.Kind) (Poly[M, E], error) {
	p.depth++
	if p.depth > maxNesting {
		return Poly[M, E]{}, errorAt(p.token.Offset, "brackets nest past the limit of %d", maxNesting)
	}
	p.advance()
	f, err := p.sum()
	p.depth--
	if err != nil || closer == ',' && p.token.Kind == ',' {
		return f, err
	}
	return f, p.expect(closer)
}

func (p *parser[M, E]) commutator() (Poly[M, E], error) {
	at := p.token.Offset
	a, err := p.inside(',')
	if err != nil {
		return a, err
	}
	b, err := p.inside(']')
	if err != nil {
		return b, err
	}
	ab, err := p.times(a, b, at)
	if err != nil {
		return ab, err
	}
	ba, err := p.times(b, a, at)
	return p.Sub(ab, ba), err
}

func (p *parser[M, E]) number(t expr.Token) (Poly[M, E], error) {
	if n, err := strconv.ParseInt(t.Text, 10, 64); err == nil {
		return p.Constant(p.k.Int(n)), nil
	}
	if len(t.Text) > maxExponent {
		return Poly[M, E]{}, errorAt(t.Offset, "the number is past the limit of %d digits", maxExponent)
	}
	if !strings.Contains(t.Text, ".") {
		n, _ := new(big.Int).SetString(t.Text, 10)
		return p.Constant(p.k.BigInt(n)), nil
	}
	x, _ := new(big.Rat).SetString(t.Text)
	inverse, err := p.invert(p.Constant(p.k.BigInt(x.Denom())), t.Offset)
	return p.Scale(p.k.BigInt(x.Num()), inverse), err
}

func (p *parser[M, E]) name() (Poly[M, E], error) {
	var indices []int
	if len(p.pending) == 0 {
		indices, _ = expr.Indices(p.text, p.end)
	}
	i, known := 0, false
	if indices != nil {
		i, known = p.index[expr.Indexed(p.token.Text, indices)]
	}
	whole := known // a declared name such as t(1)
	if !known {
		i, known = p.index[p.token.Text]
	}
	if !known {
		parts, err := expr.Split(p.token.Text, p.names)
		if err != nil {
			return Poly[M, E]{}, errorAt(p.token.Offset, "%v", err)
		}
		p.token.Text, p.pending = parts[0], parts[1:]
		return p.name()
	}
	at := p.token.Offset
	if indices != nil {
		_, p.end = expr.Indices(p.text, p.end)
	}
	p.advance()
	if whole {
		indices = nil
	}
	if i >= len(p.rules.Names) {
		if indices != nil {
			return Poly[M, E]{}, errorAt(at, "the parameter %s takes no index", p.names[i])
		}
		return p.Constant(p.k.(field.Generated[E]).Param(i - len(p.rules.Names))), nil
	}
	if indices == nil && !p.plain[i].IsZero() {
		return p.plain[i], nil
	}
	m, err := p.rules.Variable(i, indices)
	if err != nil {
		return Poly[M, E]{}, errorAt(at, "%v", err)
	}
	return Wrap([]Term[M, E]{{m, p.k.Int(1)}}), nil
}
