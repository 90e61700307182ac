package free

// The commonest methods of poly.Ring are repeated here, since go doc does not look into an embedded type.

// Parse reads an expression with + - * ^, division by scalars, brackets, commutators [a, b]
// and at most one =. A fault is a *[SyntaxError].
func (r *Ring[E]) Parse(text string) (Poly[E], error) { return r.Ring.Parse(text) }

// ParseAll parses each text.
func (r *Ring[E]) ParseAll(texts ...string) ([]Poly[E], error) { return r.Ring.ParseAll(texts...) }

// Format returns f as text that Parse reads back.
func (r *Ring[E]) Format(f Poly[E]) string { return r.Ring.Format(f) }

// Add returns f + g.
func (r *Ring[E]) Add(f, g Poly[E]) Poly[E] { return r.Ring.Add(f, g) }

// Sub returns f - g.
func (r *Ring[E]) Sub(f, g Poly[E]) Poly[E] { return r.Ring.Sub(f, g) }

// Mul returns f·g. It fails on a polynomial of another ring, and past MaxLength.
func (r *Ring[E]) Mul(f, g Poly[E]) (Poly[E], error) { return r.Ring.Mul(f, g) }

// Pow returns f^n. A negative n needs a scalar, or a word whose letters have inverses.
func (r *Ring[E]) Pow(f Poly[E], n int) (Poly[E], error) { return r.Ring.Pow(f, n) }

// Commutator returns f·g - g·f.
func (r *Ring[E]) Commutator(f, g Poly[E]) (Poly[E], error) { return r.Ring.Commutator(f, g) }

// Word returns the product of the letters, as a polynomial.
func (r *Ring[E]) Word(letters ...Letter) Poly[E] {
	return r.Poly(Term[E]{Monomial: NewWord(letters...), Coef: r.Field().Int(1)})
}

// Gens returns the variables, largest first.
func (r *Ring[E]) Gens() []Poly[E] {
	gens := make([]Poly[E], r.Letters())
	for x := range gens {
		gens[x] = r.Word(Letter(x))
	}
	return gens
}
