package lift

import (
	"errors"
	"fmt"
	"slices"

	"github.com/lpgb/lpgb/engine/internal/coef"
	"github.com/lpgb/lpgb/field"
	"github.com/lpgb/lpgb/field/poly"
	"github.com/lpgb/lpgb/internal/list"
	"github.com/lpgb/lpgb/internal/par"
)

// ErrTooFew is engine.ErrTooFew.
var ErrTooFew = errors.New("there are too few images")

// Bases lifts reduced bases modulo primes that the caller has chosen. It is engine.Lift, which describes the arguments.
func Bases[M any](pool *par.Pool, primes []field.Prime, bases [][]poly.Poly[M, coef.Value],
	compare func(a, b M) int, degree func(M) int) (basis []poly.Poly[M, coef.Value], unlucky []field.Prime, err error) {
	// The lifter knows a monomial by its place in this list, so that it is compiled once.
	var monomials []M
	images := make([]Image[int, field.Residue], len(bases))
	for i, fs := range bases {
		images[i].Prime = primes[i]
		for _, f := range fs {
			var row Row[int, field.Residue]
			for _, t := range poly.Raw(f) {
				row.Support, row.Coefs = append(row.Support, len(monomials)), append(row.Coefs, t.Coef.Residue())
				monomials = append(monomials, t.Monomial)
			}
			images[i].Rows = append(images[i].Rows, row)
		}
	}
	var grading func(int) int
	if degree != nil {
		grading = func(i int) int { return degree(monomials[i]) }
	}
	rows, unlucky, err := liftNumbered(pool, images, func(i, j int) int { return compare(monomials[i], monomials[j]) }, grading)
	for _, row := range rows {
		// A polynomial in numbers would have Go compile a whole ring of those.
		basis = append(basis, poly.Wrap(list.Map(row.Terms, func(t poly.Term[int, coef.Value]) poly.Term[M, coef.Value] {
			return poly.Term[M, coef.Value]{Monomial: monomials[t.Monomial], Coef: t.Coef}
		})))
	}
	return basis, unlucky, err
}

func liftNumbered(pool *par.Pool, images []Image[int, field.Residue],
	compare func(a, b int) int, degree func(int) int) (_ []Lifted[int, int], unlucky []field.Prime, _ error) {
	lifter := New[field.Residue](compare, degree, Itself)
	for i, image := range images {
		if slices.ContainsFunc(images[:i], func(other Image[int, field.Residue]) bool { return other.Prime == image.Prime }) {
			return nil, nil, &field.ArgumentError{Cause: fmt.Sprintf("there are two images modulo %d", image.Prime.Characteristic())}
		}
		wrong := func(r Row[int, field.Residue]) bool {
			return len(r.Coefs) == 0 || !image.Prime.Contains(slices.Max(r.Coefs))
		}
		if image.Prime == (field.Prime{}) || slices.ContainsFunc(image.Rows, wrong) {
			cause := fmt.Sprintf("image %d has no prime, or holds the polynomial 0 or a coefficient outside its field", i+1)
			return nil, nil, &field.ArgumentError{Cause: cause}
		}
		lifter.Add(pool, image)
	}
	for _, image := range images {
		if !slices.Contains(lifter.Lucky(), image.Prime) {
			unlucky = append(unlucky, image.Prime)
		}
	}
	// A caller may try again with each new image, so each counts as a few failed attempts on each row.
	ok := lifter.Lift(pool, NewOdds(pool.Threads(), int64(len(images)*lifter.Rows()*16)), 1)
	switch {
	case pool.Stopped():
		return nil, nil, pool.Err()
	case !ok:
		return nil, unlucky, ErrTooFew
	}
	return lifter.Settled(), unlucky, nil
}
