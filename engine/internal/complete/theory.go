// Package complete says, for each kind of ideal, how it is completed, how it reduces, and how its basis is checked.
// The packages below it hold the algorithms. This one only leads each ring to the algorithm that suits it.
package complete

import (
	"fmt"
	"slices"

	"github.com/lpgb/lpgb/engine/internal/coef"
	"github.com/lpgb/lpgb/engine/internal/complete/run"
	"github.com/lpgb/lpgb/field"
	"github.com/lpgb/lpgb/field/poly"
	"github.com/lpgb/lpgb/free"
	"github.com/lpgb/lpgb/internal/list"
	"github.com/lpgb/lpgb/internal/par"
	"github.com/lpgb/lpgb/internal/polys"
	"github.com/lpgb/lpgb/letterplace"
	"github.com/lpgb/lpgb/skew"
	"github.com/lpgb/lpgb/skew/ore"
)

// A Poly is a polynomial as the engine has it.
type Poly[M any] = poly.Poly[M, coef.Value]

// A Completer returns the last state that it reached, with an error unless that is the final one.
// It does its inversions in k. The pool has only one of the threads if k has parameters.
type Completer[M any] func(ctl run.Control[M], k coef.Field, relations []Poly[M], threads int) (run.State[M], error)

// A Reducer returns remainders by a fixed basis. Threads may share it.
type Reducer[M any] func(pool *par.Pool, fs []Poly[M]) ([]Poly[M], error)

// A Variant says where a completion takes place. It is engine.Algorithm.
type Variant int

// The variants.
const (
	Auto Variant = iota
	InLetterplace
	InSkew
)

// Algorithms are those of one kind of ideal.
type Algorithms[M any] interface {
	// Completer returns an error if the variant does not take the ring, or a *poly.RelationError if it does not take one of the relations.
	Completer(v Variant, relations []Poly[M]) (Completer[M], error)
	// Reducer prepares to reduce by a basis. Its result means nothing if the pool has stopped.
	Reducer(pool *par.Pool, s run.State[M]) Reducer[M]
	// Verify checks a basis by plain division. It returns the number of its overlaps, and the remainders of some polynomials.
	Verify(pool *par.Pool, s run.State[M], fs []Poly[M]) (overlaps int, remainders []Poly[M], err error)
	// CheckReduced checks a saved basis, as far as the completion depends on that.
	CheckReduced(pool *par.Pool, basis []Poly[M]) error
	// Refuses says what is wrong with a relation or a query, or returns "".
	Refuses(f Poly[M], relation bool) string
}

// A Theory is a kind of ideal in a ring.
type Theory[M any] struct {
	Algorithms[M]
	Ring *poly.Ring[M, coef.Value]
	// One of these is the ring, and the others are nil.
	Free        *coef.Ring
	Commutative *letterplace.Ring[coef.Value]
	Skew        *skew.Ring[coef.Value]
	Operators   *ore.Ring[coef.Value]

	Side free.Side
	// DegreeOf is what a bound is on. Grades says that it is a grading which the action respects.
	DegreeOf func(M) int
	Grades   bool
	// Rises says that a multiple of an element may have a term of higher degree than its leading one, even if the element has none.
	Rises bool
	// Local says that a truncated basis holds modulo the words above its degree, and keeps all relations pending.
	Local bool
	// Remainder is nil, or reduces one large polynomial by way of images. It reports whether that has drawn on the chance.
	Remainder func(pool *par.Pool, chance *coef.Chance, basis []Poly[M], f Poly[M]) (_ Poly[M], probable bool, _ error)
	// Implied relations belong to every ideal.
	Implied []Poly[M]
	// Contained may prove that a basis lies in the ideal of some relations, once Verify has passed it up to a degree. False shows nothing. It may be nil.
	Contained func(pool *par.Pool, basis []Poly[M], degree int, relations []Poly[M]) bool
	// Parts splits a polynomial between the vertices of a quiver. It may be nil.
	Parts    func(Poly[M]) []Poly[M]
	inModule func(M) bool // nil without a module
	// LeastMultiples is nil over a field. Over Z it is given words to which no monic element applies. For each to which another does, it returns
	// the element of the ideal that the word leads with the least coefficient, in terms of such words.
	LeastMultiples func(pool *par.Pool, basis []Poly[M], words []M) []Poly[M]
}

// Integral reports whether the coefficients are Z. A basis is then a strong one, and need not be monic.
func (t *Theory[M]) Integral() bool { return t.LeastMultiples != nil }

// Split returns the parts of the polynomials that are not 0.
func (t *Theory[M]) Split(fs ...Poly[M]) []Poly[M] {
	parts := slices.Clone(fs)
	if t.Parts != nil {
		parts = slices.Concat(list.Map(fs, t.Parts)...)
	}
	return slices.DeleteFunc(parts, Poly[M].IsZero)
}

// Sum adds up parts.
func (t *Theory[M]) Sum(parts []Poly[M]) Poly[M] {
	if len(parts) == 1 {
		return parts[0]
	}
	return t.Ring.Poly(slices.Concat(list.Map(parts, poly.Raw[M, coef.Value])...)...)
}

// Expanded returns f as a sum of paths. Over a quiver, 1 is the sum of the vertices.
func (t *Theory[M]) Expanded(f Poly[M]) Poly[M] {
	if t.Parts == nil {
		return f
	}
	return t.Sum(t.Split(f))
}

// InModule reports whether f is 0 or an element of the module of a free algebra.
func (t *Theory[M]) InModule(f Poly[M]) bool {
	return t.inModule != nil && (f.IsZero() || t.inModule(f.Lead().Monomial))
}

// Accept returns a *poly.RelationError for the first polynomial that cannot be a relation, or a query.
func (t *Theory[M]) Accept(fs []Poly[M], relations bool) error {
	for i, f := range fs {
		if cause := t.Refuses(f, relations); cause != "" {
			return &poly.RelationError{Index: i, Cause: cause}
		}
	}
	return nil
}

// refuseInhomogeneous returns a *poly.RelationError with this cause for the first such relation.
func refuseInhomogeneous[M any](degree func(M) int, relations []Poly[M], cause string) error {
	if i := slices.IndexFunc(relations, func(f Poly[M]) bool { return !polys.Homogeneous(degree, f) }); i >= 0 {
		return &poly.RelationError{Index: i, Cause: cause}
	}
	return nil
}

// Invalid returns the error for an argument that a call cannot take.
func Invalid(format string, args ...any) error {
	return &field.ArgumentError{Cause: fmt.Sprintf(format, args...)}
}

// Detached returns f without its mark of belonging to a ring, so that it can pass to another with the same words.
func Detached(f coef.Poly) coef.Poly { return poly.Wrap(poly.Raw(f)) }
