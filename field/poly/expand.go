package poly

func (p *parser[M, E]) isScalar(f Poly[M, E]) bool {
	var one M
	return f.Len() == 1 && p.Compare(f.terms[0].Monomial, one) == 0
}

func (p *parser[M, E]) invert(f Poly[M, E], at int) (Poly[M, E], error) {
	switch {
	case f.IsZero() && p.k.Characteristic() > 0:
		return f, errorAt(at, "division by zero modulo %d", p.k.Characteristic())
	case f.IsZero():
		return f, errorAt(at, "division by zero")
	case p.isScalar(f):
		return p.Constant(p.k.Inv(f.terms[0].Coef)), nil
	case f.Len() == 1 && p.rules.Invert != nil:
		if m, ok := p.rules.Invert(f.terms[0].Monomial); ok {
			return p.times(Wrap([]Term[M, E]{{m, p.k.Int(1)}}), p.Constant(p.k.Inv(f.terms[0].Coef)), at)
		}
	}
	return f, errorAt(at, "a negative power of something that has no declared inverse")
}

// times multiplies, unless that would pass a limit.
func (p *parser[M, E]) times(f, g Poly[M, E], at int) (Poly[M, E], error) {
	return p.timesInto(nil, f, g, at)
}

// measure returns the total size of the coefficients of f, and of its monomials.
func (p *parser[M, E]) measure(f Poly[M, E]) (coefs, letters int) {
	for _, t := range f.terms {
		coefs, letters = coefs+p.k.Size(t.Coef), letters+p.rules.Size(t.Monomial)
	}
	return coefs, letters
}

// timesInto is times. A product of two terms may take the memory of spare.
func (p *parser[M, E]) timesInto(spare []Term[M, E], f, g Poly[M, E], at int) (Poly[M, E], error) {
	// A short word is left as it is, since it may yet be inverted.
	const shortWord = 64
	fc, fl := p.measure(f)
	gc, gl := p.measure(g)
	single := f.Len() == 1 && g.Len() == 1
	if p.reduce != nil && (!single || fl+gl > shortWord) && fl+gl > 0 {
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
	h, err := p.mulInto(spare, f, g)
	if err != nil {
		return h, errorAt(at, "%v", err)
	}
	return h, nil
}

// inPieces halves a long product, so that the context is asked often, and so that in a quotient
// no more than a piece is ever unreduced.
func (p *parser[M, E]) inPieces(f, g Poly[M, E], at int) (Poly[M, E], error) {
	const piece = 1 << 14 // pairs of terms
	if err := p.ctx.Err(); err != nil {
		return f, err
	}
	if half := f.Len() / 2; half > 0 && f.Len()*g.Len() > piece {
		high, err := p.inPieces(Wrap(f.terms[:half]), g, at)
		if err != nil {
			return f, err
		}
		low, err := p.inPieces(Wrap(f.terms[half:]), g, at)
		return p.Add(high, low), err
	}
	h, err := p.mulInto(nil, f, g)
	switch {
	case err != nil:
		return h, errorAt(at, "%v", err)
	case p.reduce != nil:
		return p.reduce(h)
	}
	return h, nil
}

// raise returns base^e, by squaring.
func (p *parser[M, E]) raise(base Poly[M, E], e, at int) (_ Poly[M, E], err error) {
	if e < -maxExponent || e > maxExponent {
		return base, errorAt(at, "the exponent is past the limit of %d", maxExponent)
	}
	if e < 0 {
		e = -e
		base, err = p.invert(base, at)
	}
	f := p.One()
	for ; e > 0 && err == nil; e >>= 1 {
		if e&1 == 1 {
			f, err = p.times(f, base, at)
		}
		if e > 1 && err == nil {
			base, err = p.times(base, base, at)
		}
	}
	return f, err
}
