package engine

import (
	"context"

	"github.com/lpgb/lpgb/engine/internal/coef"
	"github.com/lpgb/lpgb/engine/internal/images/lift"
	"github.com/lpgb/lpgb/field"
	"github.com/lpgb/lpgb/field/poly"
	"github.com/lpgb/lpgb/internal/list"
)

// Lift returns the basis over Q that has these reduced bases as its images modulo the primes, and the primes that it set aside as
// unlucky. One lucky image takes no part, and the basis is checked against it. The result is
// probable, not proved.
//
// Compare is the monomial order. For a graded ideal, degree gives the grading, and the leading
// monomials show which primes are unlucky. Otherwise it is nil, and the majority decides.
// Of the options it takes the Threads.
func Lift[M any](
	ctx context.Context, primes []field.Prime, images [][]poly.Poly[M, field.Residue], compare func(a, b M) int, degree func(M) int, opts Options,
) ([]poly.Poly[M, field.Rat], []field.Prime, error) {
	if compare == nil || len(primes) != len(images) {
		return nil, nil, invalid("the monomial order is nil, or the primes and the images are of different numbers")
	}
	settings, err := opts.settings()
	if err != nil {
		return nil, nil, err
	}
	pool, release := settings.Pool(ctx)
	defer release()
	bases := list.Map(images, func(image []poly.Poly[M, field.Residue]) []poly.Poly[M, coef.Value] { return coef.In(image...) })
	lifted, unlucky, err := lift.Bases(pool, primes, bases, compare, degree)
	if err != nil {
		return nil, unlucky, err
	}
	return coef.Map(lifted, coef.Value.Rat), unlucky, nil
}
