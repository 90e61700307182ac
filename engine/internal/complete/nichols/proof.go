package nichols

import (
	"slices"

	"github.com/lpgb/lpgb/engine/internal/coef"
	"github.com/lpgb/lpgb/engine/internal/images"
	"github.com/lpgb/lpgb/field/poly"
	"github.com/lpgb/lpgb/free"
	"github.com/lpgb/lpgb/internal/par"
)

// A proof checks a basis G over Q or a number field, degree by degree. Nothing is assumed of how G was found.
//
//  1. The derivatives of each element reduce to zero by the lower ones, in exact arithmetic. By induction G lies in the Nichols ideal,
//     so its normal words span the Nichols algebra.
//  2. A run from the braiding modulo a prime, which draws no random number, finds the same leading words. So the normal words
//     of each degree are as many as the rank of the symmetriser there, and a rank cannot rise modulo a prime.
//
// So they are a basis of the algebra, and G is that of the ideal. No matrix is solved over the field, where its entries would swell.
type proof struct {
	exact *algebra
	image *search
	// degree is how far both have been checked.
	degree int
}

// newProof begins after a state that is certain. It returns nil if the braiding has no image.
func newProof(pool *par.Pool, r *coef.Ring, c *Braiding, certain state, chance *coef.Chance) *proof {
	prime, to := images.Specialise(pool, r.Field(), chance)()
	if to == nil {
		return nil
	}
	image := c.in(to)
	if image == nil {
		return nil
	}
	p := &proof{exact: newAlgebra(pool, r.Field(), c, certain.Basis), image: newSearch(pool, over(r, coef.Residues{Prime: prime}), image, nil)}
	p.advance(certain.Degree)
	return p
}

// advance carries the image on to a degree, or until it is complete.
func (p *proof) advance(degree int) {
	for p.degree < degree && !p.image.vanishesAbove(p.degree) && !p.image.pool.Stopped() {
		p.degree++
		p.image.advance(p.degree)
	}
}

// accepts makes both checks for what a state adds to the last, which has the elements known. False shows nothing.
func (p *proof) accepts(s state, known []coef.Poly) bool {
	from, r := p.degree, p.image.ring
	p.advance(s.Degree)
	sameLead := func(f, g coef.Poly) bool { return coef.LeadingWord(f) == coef.LeadingWord(g) }
	if !slices.EqualFunc(s.Basis, p.image.basis, sameLead) || s.Complete && !p.image.vanishesAbove(p.degree) {
		return false
	}
	isNew := func(g coef.Poly) bool { return r.Degree(g) > from }
	if !slices.EqualFunc(slices.DeleteFunc(slices.Clone(s.Basis), isNew), known, p.exact.equal) {
		return false
	}
	p.exact.setBasis(s.Basis)
	all := func(holds func(coef.Poly) bool) bool {
		return !slices.ContainsFunc(s.Basis, func(g coef.Poly) bool { return isNew(g) && !holds(g) })
	}
	return all(p.exact.isReduced) && all(p.exact.kills) && !p.exact.pool.Stopped()
}

func (a *algebra) equal(f, g coef.Poly) bool {
	return slices.EqualFunc(poly.Raw(f), poly.Raw(g), func(s, t coef.Term) bool {
		return s.Monomial == t.Monomial && a.k.IsZero(a.k.Sub(s.Coef, t.Coef))
	})
}

// isReduced reports whether g is monic, and has a tail of normal words in the block of its leading one.
func (a *algebra) isReduced(g coef.Poly) bool {
	b := a.of(coef.LeadingWord(g))
	strays := func(t coef.Term) bool { return a.of(t.Monomial) != b || !a.isNormal(t.Monomial) }
	return a.k.IsOne(g.Lead().Coef) && !slices.ContainsFunc(poly.Raw(g)[1:], strays)
}

// kills reports whether all derivatives of a reduced element of the basis are 0.
func (a *algebra) kills(g coef.Poly) bool {
	for b := range free.Letter(a.letters) {
		var multiples []multiple
		for _, t := range poly.Raw(g) {
			n := t.Monomial.Len() - 1
			prefix := a.elementOf(t.Monomial.Slice(0, n))
			if a.pool.Stopped() {
				return false
			}
			multiples = append(multiples, multiple{t.Coef, a.derivativeOfProduct(prefix.block.words[prefix.Vector[0].Index], t.Monomial.At(n), b)})
		}
		if len(a.combine(multiples)) > 0 {
			return false
		}
	}
	return true
}
