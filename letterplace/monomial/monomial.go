// Package monomial has the type of the commutative monomials in the letterplace ring, which has infinitely many variables.
// Most programs need only letterplace.Ring, whose methods Variable and Factors make them and take them apart.
package monomial

import "github.com/lpgb/lpgb/internal/mono/powers"

// A Monomial is an immutable product of powers. The zero value is 1.
type Monomial powers.Product

// Degree returns the total degree.
func (m Monomial) Degree() (d int) {
	for _, x := range powers.Of(powers.Product(m)) {
		d += int(x.Exp)
	}
	return d
}
