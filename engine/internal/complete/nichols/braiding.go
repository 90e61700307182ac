// Package nichols finds the basis of the ideal of a Nichols algebra from its braiding.
//
// A braiding c makes the free algebra a braided Hopf algebra, in which the letters are primitive. The skew derivations are the
// parts of its coproduct that split off one letter on the right: ∂_b(w·x) = δ_bx·w + Σ c(i, x; a, b)·∂_i(w)·a, where c(i, x; a, b)
// is the coefficient of a·b in the image of i·x. The quantum symmetriser of degree n is that of degree n - 1 after these.
// So an element of positive degree lies in the ideal just if all its derivatives do.
//
// [Complete] goes up one degree at a time. The ordinary completion gives what follows from the lower degrees, and the kernel of the
// derivations on the words that are still normal gives the new relations. [KeepsTopWord] shows that a quotient of finite dimension lacks none.
package nichols

import (
	"slices"

	"github.com/lpgb/lpgb/engine/internal/coef"
	"github.com/lpgb/lpgb/engine/internal/images"
	"github.com/lpgb/lpgb/engine/internal/linear"
	"github.com/lpgb/lpgb/field/poly"
	"github.com/lpgb/lpgb/free"
	"github.com/lpgb/lpgb/internal/par"
)

// A Braiding is an invertible solution of the braid equation, on the products of two letters. It is immutable.
type Braiding struct {
	letters int
	// Images has that of the product x·y at the index x·letters + y.
	Images []coef.Poly
	// action is nil unless the braiding is of rack type, which is that each x·y goes to a multiple of action[x][y]·x.
	action [][]free.Letter
}

// A Fault says why a map is no braiding.
type Fault struct {
	// Word has three letters if the braid equation fails on it. It has two if its image depends on those of the products before it.
	Word free.Word
}

// New returns the braiding whose Images are these sums of products of two letters. Both results mean nothing once the pool has stopped.
func New(pool *par.Pool, r *coef.Ring, products []coef.Poly) (*Braiding, *Fault) {
	c := &Braiding{letters: r.Letters(), Images: products}
	if i := c.dependentImage(pool, r.Field()); i >= 0 {
		return nil, &Fault{free.NewWord(free.Letter(i/c.letters), free.Letter(i%c.letters))}
	}
	for i := 0; i < len(products)*c.letters && !pool.Stopped(); i++ {
		f := r.Word(free.Letter(i/len(products)), free.Letter(i/c.letters%c.letters), free.Letter(i%c.letters))
		if !r.Equal(c.apply(pool, r, f, 0, 1, 0), c.apply(pool, r, f, 1, 0, 1)) {
			return nil, &Fault{coef.LeadingWord(f)}
		}
	}
	c.action = c.rack()
	return c, nil
}

// image returns the terms of that of x·y.
func (c *Braiding) image(x, y free.Letter) []coef.Term {
	return poly.Raw(c.Images[int(x)*c.letters+int(y)])
}

// apply braids the letters at each of some places with the next, in turn.
func (c *Braiding) apply(pool *par.Pool, r *coef.Ring, f coef.Poly, places ...int) coef.Poly {
	for _, i := range places {
		var terms []coef.Term
		for j := 0; j < f.Len() && !pool.Stopped(); j++ {
			s := poly.Raw(f)[j]
			w := s.Monomial
			for _, t := range c.image(w.At(i), w.At(i+1)) {
				braided := w.Slice(0, i).Concat(t.Monomial).Concat(w.Slice(i+2, w.Len()))
				terms = append(terms, coef.Term{Monomial: braided, Coef: r.Field().Mul(s.Coef, t.Coef)})
			}
		}
		f = r.Poly(terms...)
	}
	return f
}

// dependentImage returns the index of the first image that is a combination of those before it, or -1.
func (c *Braiding) dependentImage(pool *par.Pool, k coef.Field) int {
	span, sum := linear.NewEchelon(pool, k), linear.NewSum(k)
	return slices.IndexFunc(c.Images, func(f coef.Poly) bool {
		for _, t := range poly.Raw(f) {
			sum.Add(int(t.Monomial.At(0))*c.letters+int(t.Monomial.At(1)), t.Coef)
		}
		return span.Add(sum.Take()) == nil
	})
}

// isRigid reports whether the matrix with the entry c(x, y; a, b) in row (a, x) and column (b, y) has an inverse.
// The letters then span a Yetter-Drinfeld module over some Hopf algebra.
func (c *Braiding) isRigid(pool *par.Pool, k coef.Field) bool {
	rows := make([]linear.Vector, len(c.Images))
	for i, f := range c.Images {
		for _, t := range poly.Raw(f) {
			row := int(t.Monomial.At(0))*c.letters + i/c.letters
			rows[row] = append(rows[row], linear.Entry{Index: int(t.Monomial.At(1))*c.letters + i%c.letters, Value: t.Coef})
		}
	}
	for _, row := range rows {
		slices.SortFunc(row, func(a, b linear.Entry) int { return a.Index - b.Index })
	}
	return len(linear.NewEchelon(pool, k).AddAll(rows, len(rows))) == len(rows)
}

// rack returns the action of the letters on each other, or nil if the braiding is not of rack type.
func (c *Braiding) rack() [][]free.Letter {
	action := make([][]free.Letter, c.letters)
	for i, f := range c.Images {
		x := i / c.letters
		if f.Len() != 1 || int(coef.LeadingWord(f).At(1)) != x {
			return nil
		}
		action[x] = append(action[x], coef.LeadingWord(f).At(0))
	}
	return action
}

// IsDiagonal reports whether each x·y goes to a multiple of y·x.
func (c *Braiding) IsDiagonal() bool {
	return c.action != nil && !slices.ContainsFunc(c.action, func(row []free.Letter) bool { return !slices.IsSorted(row) })
}

// Differences returns each x·y minus each word of its image. A grading is one of the Nichols algebra if these are homogeneous.
func (c *Braiding) Differences(r *coef.Ring) (differences []coef.Poly) {
	for i, f := range c.Images {
		product := r.Word(free.Letter(i/c.letters), free.Letter(i%c.letters))
		for _, t := range poly.Raw(f) {
			differences = append(differences, r.Sub(product, r.Word(t.Monomial.AppendLetters(nil)...)))
		}
	}
	return differences
}

// A homomorphism sends coefficients to another field. It fails where it would divide by zero.
type homomorphism = func(coef.Value) (coef.Value, bool)

// in returns the braiding over another field, or nil if that has no image for a coefficient, or sends one to 0.
func (c *Braiding) in(to homomorphism) *Braiding {
	mapped, ok := images.MapAllTerms(par.Serial(), c.Images, to)
	if !ok {
		return nil
	}
	return &Braiding{c.letters, mapped, c.action}
}
