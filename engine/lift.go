package engine

import (
	"context"
	"errors"
	"slices"

	"github.com/lpgb/lpgb/engine/internal/lift"
	"github.com/lpgb/lpgb/field"
	"github.com/lpgb/lpgb/field/poly"
	"github.com/lpgb/lpgb/internal/list"
)

// An Image is the reduced basis of one problem modulo a prime.
type Image[M any] struct {
	Prime field.Prime
	Basis []poly.Poly[M, field.Residue]
}

// ErrTooFew says that the images do not determine the basis over Q.
var ErrTooFew = errors.New("there are too few images")

// Lift returns the basis over Q that the images come from, and the primes that it set aside as
// unlucky. One lucky image takes no part, and the basis is checked against it. The result is
// probable, not proved.
//
// Compare is the monomial order. For a graded ideal, degree gives the grading, and the leading
// monomials show which primes are unlucky. Otherwise it is nil, and the majority decides.
func Lift[M any](ctx context.Context, images []Image[M], compare func(a, b M) int, degree func(M) int) (basis []poly.Poly[M, field.Rat], unlucky []field.Prime, err error) {
	return LiftWith(ctx, images, compare, degree, Options{})
}

// LiftWith is Lift within the Threads of the options.
func LiftWith[M any](ctx context.Context, images []Image[M], compare func(a, b M) int, degree func(M) int, opts Options) (basis []poly.Poly[M, field.Rat], unlucky []field.Prime, err error) {
	if compare == nil {
		return nil, nil, invalid("the monomial order is nil")
	}
	if err := opts.check(0); err != nil {
		return nil, nil, err
	}
	pool, release := opts.machine().pool(ctx)
	defer release()
	lifter := lift.New[field.Residue](compare, degree, lift.Itself)
	for i, image := range images {
		if slices.ContainsFunc(images[:i], func(other Image[M]) bool { return other.Prime == image.Prime }) {
			return nil, nil, invalid("there are two images modulo %d", image.Prime.Characteristic())
		}
		outside := func(t poly.Term[M, field.Residue]) bool { return !image.Prime.Contains(t.Coef) }
		wrong := func(f poly.Poly[M, field.Residue]) bool {
			return f.IsZero() || slices.ContainsFunc(poly.Raw(f), outside)
		}
		if image.Prime == (field.Prime{}) || slices.ContainsFunc(image.Basis, wrong) {
			return nil, nil, invalid("image %d has no prime, or holds the polynomial 0 or a coefficient outside its field", i+1)
		}
		lifter.Add(pool, lift.Image[M, field.Residue]{Prime: image.Prime, Rows: list.Map(image.Basis, lift.RowOf)})
	}
	for _, image := range images {
		if !slices.Contains(lifter.Lucky(), image.Prime) {
			unlucky = append(unlucky, image.Prime)
		}
	}
	// A caller may try again with each new image, so each counts as a few failed attempts on each row.
	ok := lifter.Lift(pool, lift.NewOdds(pool.Threads(), int64(len(images)*lifter.Rows()*16)), 1)
	switch {
	case pool.Stopped():
		return nil, nil, context.Cause(ctx)
	case !ok:
		return nil, unlucky, ErrTooFew
	}
	return list.Map(lifter.Settled(), lift.Lifted[M, M].Poly), unlucky, nil
}
