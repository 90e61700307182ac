// Package powers holds what a commutative monomial is made of. Users see it only as the opaque monomial.Monomial.
package powers

// A Power is a variable to a positive exponent. The variable is a key that its ring has made, and that compares as it does.
type Power struct {
	Var uint64
	Exp int64
}

// A Product has powers of distinct variables, descending.
type Product struct{ powers []Power }

// Wrap takes them over.
func Wrap(powers []Power) Product { return Product{powers} }

// Of returns them. The caller must not change them.
func Of(p Product) []Power { return p.powers }
