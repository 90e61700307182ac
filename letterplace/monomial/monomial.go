// Package monomial has the type of the commutative monomials in the letterplace ring, which has infinitely many variables.
// Most programs need only letterplace.Ring, whose methods Variable and Factors make them and take them apart.
package monomial

// A Power is a variable to a positive exponent. The variable is a key that its ring has made, and that compares as it does.
type Power struct {
	Var uint64
	Exp int64
}

// A Monomial is an immutable product of powers. The zero value is 1.
type Monomial struct{ powers []Power }

// Wrap takes over powers of distinct variables, descending.
func Wrap(powers []Power) Monomial { return Monomial{powers} }

// Powers returns the powers of m, descending. The caller must not change them.
func Powers(m Monomial) []Power { return m.powers }

// Degree returns the total degree.
func (m Monomial) Degree() (d int) {
	for _, x := range m.powers {
		d += int(x.Exp)
	}
	return d
}
