package poly

// A Bucket is a geobucket: a sum that is kept as polynomials of geometrically
// growing length, so that adding a short one does not copy a long one.
type Bucket[M, E any] struct {
	ring  Arithmetic[M, E]
	parts []Poly[M, E] // part i has at most 4^(i+1) terms
}

// NewBucket returns the sum f.
func NewBucket[M, E any](ring Arithmetic[M, E], f Poly[M, E]) *Bucket[M, E] {
	b := &Bucket[M, E]{ring: ring}
	b.Add(f)
	return b
}

// Add adds f to the sum.
func (b *Bucket[M, E]) Add(f Poly[M, E]) {
	for i := 0; !f.IsZero(); i++ {
		if i == len(b.parts) {
			b.parts = append(b.parts, Poly[M, E]{})
		}
		room := 4 << (2 * i)
		if f.Len() > room {
			continue
		}
		if !b.parts[i].IsZero() {
			f, b.parts[i] = b.ring.Add(f, b.parts[i]), Poly[M, E]{}
		}
		if f.Len() <= room {
			b.parts[i] = f
			return
		}
	}
}

// Pop removes and returns the leading term, or false if the sum is 0.
func (b *Bucket[M, E]) Pop() (Term[M, E], bool) {
	k := b.ring.Field()
	for {
		var lead Term[M, E]
		var holders uint64 // the parts that begin with lead's monomial
		for i, f := range b.parts {
			if f.IsZero() {
				continue
			}
			order := 1
			if holders != 0 {
				order = b.ring.Compare(f.terms[0].Monomial, lead.Monomial)
			}
			if order > 0 {
				lead, holders = Term[M, E]{Monomial: f.terms[0].Monomial}, 0
			}
			if order >= 0 {
				holders |= 1 << i
			}
		}
		if holders == 0 {
			return lead, false
		}
		for i := range b.parts {
			if holders>>i&1 == 1 {
				lead.Coef = k.Add(lead.Coef, b.parts[i].terms[0].Coef)
				b.parts[i].terms = b.parts[i].terms[1:]
			}
		}
		if !k.IsZero(lead.Coef) {
			return lead, true
		}
	}
}
