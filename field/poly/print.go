package poly

// Format returns f as text that Parse reads back.
func (r *Ring[M, E]) Format(f Poly[M, E]) string { return string(r.Append(nil, f)) }

// Append appends the text of Format.
func (r *Ring[M, E]) Append(dst []byte, f Poly[M, E]) []byte {
	switch {
	case r.foreign(f) && f.ring.fault != "":
		return append(dst, "<"+f.ring.fault+">"...)
	case r.foreign(f):
		r = f.ring
	}
	return AppendWith(dst, r.k.Append, r.rules.Append, f.terms)
}

// AppendWith appends a sum of terms, in their order, with the given spelling of coefficients and monomials.
func AppendWith[M, E any](dst []byte, coef func([]byte, E) []byte, monomial func([]byte, M) []byte, terms []Term[M, E]) []byte {
	if len(terms) == 0 {
		return append(dst, '0')
	}
	for i, t := range terms {
		if len(dst) > 1<<11 && cap(dst)-len(dst) < len(dst)/8+1<<11 {
			// Append would grow by quarters, and touch all that it adds.
			dst = append(make([]byte, 0, 2*len(dst)+min(14*len(dst), 1<<19)), dst...)
		}
		if i > 0 {
			dst = append(dst, " + "...)
		}
		start := len(dst)
		dst = coef(dst, t.Coef)
		if dst[start] == '-' {
			if i > 0 {
				dst[start-2] = '-'
				dst = append(dst[:start], dst[start+1:]...)
			} else {
				start++
			}
		}
		if string(dst[start:]) == "1" {
			dst = monomial(dst[:start], t.Monomial)
			if len(dst) == start {
				dst = append(dst, '1')
			}
			continue
		}
		end := len(dst)
		dst = monomial(append(dst, '*'), t.Monomial)
		if len(dst) == end+1 {
			dst = dst[:end]
		}
	}
	return dst
}
