package poly

import "github.com/lpgb/lpgb/internal/expr"

// factor reads as many factors such as x*y^2*z as are plain, into spare, or else one power. The
// result is the same, without a product for each letter.
func (p *parser[M, E]) factor(spare []Term[M, E]) (Poly[M, E], error) {
	const longest = 1 << 10
	if p.token.Kind != expr.Name || len(p.pending) > 0 || p.rules.Word == nil || p.token.Offset+len(p.token.Text) != p.end {
		return p.power()
	}
	text, end := p.text, 0
	p.factors = p.factors[:0]
	for at := p.token.Offset; len(p.factors) < longest; at = end + 1 {
		name, power, after := expr.PlainPower(text, at)
		i, known := p.lookUp(name)
		if power == 0 || !known || i >= len(p.plain) || p.plain[i].IsZero() {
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
	return Wrap(append(spare, Term[M, E]{p.rules.Word(p.factors), p.k.Int(1)})), nil
}

// lookUp finds a name. Most rings have few, which differ in their last character, and so need no hash.
func (r *Ring[M, E]) lookUp(name string) (int, bool) {
	if name != "" {
		if i := int(r.byLast[name[len(name)-1]]); i < len(r.names) && r.names[i] == name {
			return i, true
		}
	}
	i, known := r.index[name]
	return i, known
}
