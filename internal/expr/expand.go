package expr

import "math"

// The limits on one expression. docs/limits.md lists them.
const (
	maxNesting       = 1000
	maxDigits        = 1_000_000
	maxExponent      = min(1<<40, math.MaxInt)
	maxSavedExponent = min(1_000_000_000_000_000_000, math.MaxInt)
	maxProducts      = 1 << 22 // pairs of terms in one product, weighted by coefficient size
	maxExpanded      = 1 << 27 // letters that expanding brackets may write, beyond the text's own
	termCost         = 12      // the letters that a term counts for, besides its own
)

// above returns the polynomial on top of the stack, which begins at a place.
func (p *parser) above(from int) Span { return Span{from, p.Len()} }

// keep moves f down to a place, and returns it there.
func (p *parser) keep(at int, f Span) Span {
	p.Keep(at, f)
	return Span{at, at + f.Len()}
}

func (p *parser) constant(n int64) Span {
	start := p.Len()
	p.PushInt(n)
	return p.above(start)
}

// invert pushes 1/f.
func (p *parser) invert(f Span, at int) (Span, error) {
	switch {
	case p.dry:
		return f, nil
	case f.Len() == 0 && p.characteristic > 0:
		return f, errorAt(at, "division by zero modulo %d", p.characteristic)
	case f.Len() == 0:
		return f, errorAt(at, "division by zero")
	}
	start := p.Len()
	if unit, err := p.PushInverse(f); err != nil {
		return f, errorAt(at, "%v", err)
	} else if !unit {
		return f, errorAt(at, "a negative power of something that has no declared inverse; in a free algebra, list it under inverses:")
	}
	return p.above(start), nil
}

// exact refuses the result of a division if it has a fraction, and the coefficients are integers.
func (p *parser) exact(f Span, at int) error {
	if p.Integers && !p.dry && !p.InRing(f) {
		return errorAt(at, "this division is not exact, and there are no fractions over Z; clear the denominator, or use field: Q")
	}
	return nil
}

// times pushes f·g, unless that would pass a limit.
func (p *parser) times(f, g Span, at int) (Span, error) {
	// A short word is left as it is, since it may yet be inverted.
	const shortWord = 64
	fc, fl := p.Measure(f)
	gc, gl := p.Measure(g)
	single := f.Len() == 1 && g.Len() == 1
	if p.reduces && (!single || fl+gl > shortWord) && fl+gl > 0 {
		return p.inPieces(f, g, at)
	}
	if !single {
		p.budget -= fl*g.Len() + termCost*fc*gc
	}
	p.budget -= gl * f.Len()
	if fc*gc > maxProducts || p.budget < 0 {
		return f, errorAt(at, "expanding this passes the limit of %d terms or %d letters", maxProducts, maxExpanded)
	}
	if !single {
		return p.inPieces(f, g, at)
	}
	return p.multiply(f, g, at)
}

func (p *parser) multiply(f, g Span, at int) (Span, error) {
	start := p.Len()
	if err := p.PushProduct(f, g); err != nil {
		return f, errorAt(at, "%v", err)
	}
	return p.above(start), nil
}

// inPieces halves a long product, so that the context is asked often, and so that in a quotient
// no more than a piece is ever unreduced.
func (p *parser) inPieces(f, g Span, at int) (Span, error) {
	const piece = 1 << 14 // pairs of terms
	if err := p.ctx.Err(); err != nil {
		return f, err
	}
	if half := f.From + f.Len()/2; half > f.From && f.Len()*g.Len() > piece {
		high, err := p.inPieces(Span{f.From, half}, g, at)
		if err == nil {
			_, err = p.inPieces(Span{half, f.To}, g, at)
		}
		if err == nil {
			p.Merge(high.From, high.To)
		}
		return p.above(high.From), err
	}
	h, err := p.multiply(f, g, at)
	if err == nil && p.reduces {
		err = p.Reduce(h.From)
	}
	return p.above(h.From), err
}

func (p *parser) exponentLimit() int {
	if p.notation.Saved {
		return maxSavedExponent
	}
	return maxExponent
}

// raise replaces the polynomial on top of the stack by its e-th power, mostly by squaring.
func (p *parser) raise(base Span, e, at int) (_ Span, err error) {
	start := base.From
	if limit := p.exponentLimit(); e < -limit || e > limit {
		return base, errorAt(at, "the exponent is past the limit of %d", limit)
	}
	if e < 0 {
		e = -e
		if base, err = p.invert(base, at); err == nil {
			err = p.exact(base, at)
		}
	}
	f := p.constant(1)
	// In a quotient a high power of a short sum has far more terms than the sum. A few products by the sum then cost less than one square.
	const fewFactors = 64
	for stepwise := p.reduces && base.Len() > 1 && e <= fewFactors; stepwise && e > 0 && err == nil; e-- {
		if f, err = p.times(f, base, at); err == nil {
			f = p.keep(base.To, f)
		}
	}
	for ; !p.dry && e > 0 && err == nil; e >>= 1 {
		if e&1 == 1 {
			f, err = p.times(f, base, at)
		}
		if e > 1 && err == nil {
			base, err = p.times(base, base, at)
		}
	}
	return p.keep(start, f), err
}

// The limits of a free algebra.
const (
	MaxLetters = 60_000
	MaxLength  = 1_000_000 // of a word made by Mul or Parse
)
