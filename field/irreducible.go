package field

import (
	"fmt"
	"math/big"
	"math/rand/v2"

	"github.com/lpgb/lpgb/internal/univariate"
)

// properFactor returns nil if the minimal polynomial is irreducible. Otherwise it returns a monic proper factor, or
// modulo 2 perhaps the polynomial itself. Once stopped is true, the result means nothing.
func (k *extension[E]) properFactor(stopped func() bool) (mpoly[E], error) {
	r, f := univariate.Ring[E]{K: k.r.K, Stopped: stopped}, k.minimal
	_, overQ := any(r.K).(Q)
	prime, overPrime := any(r.K).(Prime)
	switch {
	case !overQ && !overPrime:
		return nil, &ArgumentError{"only Q and the prime fields can be extended"}
	case len(f) == 2 || k.order > 0:
		return nil, nil
	case len(f) > maxExtension/8+1:
		return nil, &ArgumentError{fmt.Sprintf("the degree of the minimal polynomial is past the limit of %d", maxExtension/8)}
	case overQ:
		factor, err := factorOverQ(any(k).(*extension[Rat]), stopped)
		return any(factor).(mpoly[E]), err
	}
	if repeated := r.Repeated(f); len(repeated) > 1 {
		return k.sparse(repeated), nil
	}
	p := new(big.Int).SetUint64(prime.p)
	for degree, product := range r.ByDegree(f, p) {
		switch {
		case degree == len(f)-1:
		case prime.p == 2:
			return k.sparse(product), nil
		default:
			return k.sparse(r.Split(product, degree, p, rand.New(rand.NewPCG(1, 1)))[0]), nil
		}
	}
	return nil, nil
}
