// Package lift recovers polynomials over Q from their images modulo primes, by
// Chinese remaindering and rational reconstruction.
package lift

import (
	"math/big"
	"math/bits"
	"slices"
	"sync/atomic"

	"github.com/lpgb/lpgb/field"
	"github.com/lpgb/lpgb/internal/par"
	"github.com/lpgb/lpgb/internal/poly"
)

// Margin returns how many bits of the modulus a reconstruction must leave unused
// after this many failed attempts. A residue that is as good as random passes with
// chance 2^-margin, and the sum over all attempts is below 2^-41.
func Margin(failures int) int { return 42 + 2*bits.Len(uint(failures)) }

// An Image is a list of monic polynomials modulo a prime, ascending.
type Image[M any] struct {
	Prime field.Prime
	Polys []poly.Poly[M, field.Residue]
}

// A Lifter collects the images of one list of polynomials.
type Lifter[M any] struct {
	compare func(a, b M) int
	degree  func(M) int
	groups  []*group[M] // of images with the same leading monomials, the most credible first
}

// A group holds its images as one support for each row, and a residue for each term.
type group[M any] struct {
	primes  []field.Prime
	support [][]M
	images  [][][]field.Residue // by prime, row and term
	probed  int                 // the rows before this one have passed the probe
}

// New returns a lifter. If degree is not nil, the polynomials are an echelon form
// in each degree. An unlucky prime then shows for certain, by a smaller or
// missing leading monomial in the first degree that differs. Otherwise the
// majority decides.
func New[M any](compare func(a, b M) int, degree func(M) int) *Lifter[M] {
	return &Lifter[M]{compare: compare, degree: degree}
}

// Add adds an image modulo a new prime.
func (l *Lifter[M]) Add(image Image[M]) {
	i := slices.IndexFunc(l.groups, func(g *group[M]) bool {
		return slices.EqualFunc(g.support, image.Polys, func(row []M, f poly.Poly[M, field.Residue]) bool {
			return l.compare(row[0], f.Lead().Monomial) == 0
		})
	})
	if i < 0 {
		i = len(l.groups)
		l.groups = append(l.groups, &group[M]{support: make([][]M, len(image.Polys))})
	}
	g, rows := l.groups[i], make([][]field.Residue, len(image.Polys))
	for r, f := range image.Polys {
		rows[r] = l.align(g, r, poly.Raw(f))
	}
	g.primes, g.images = append(g.primes, image.Prime), append(g.images, rows)
	slices.SortStableFunc(l.groups, l.moreCredible)
}

// align returns the coefficients of the terms on the support of row r. It widens
// the support where an earlier prime divided a coefficient.
func (l *Lifter[M]) align(g *group[M], r int, terms []poly.Term[M, field.Residue]) []field.Residue {
	out := make([]field.Residue, 0, max(len(terms), len(g.support[r])))
	g.support[r] = slices.Grow(g.support[r], cap(out)-len(g.support[r]))
	for len(terms) > 0 || len(out) < len(g.support[r]) {
		at, order := len(out), 1
		if len(terms) == 0 {
			order = -1
		} else if at < len(g.support[r]) {
			order = l.compare(terms[0].Monomial, g.support[r][at])
		}
		if order < 0 {
			out = append(out, 0)
			continue
		}
		if order > 0 {
			g.support[r] = slices.Insert(g.support[r], at, terms[0].Monomial)
			for _, rows := range g.images {
				rows[r] = slices.Insert(rows[r], at, 0)
			}
		}
		out, terms = append(out, terms[0].Coef), terms[1:]
	}
	return out
}

func (l *Lifter[M]) moreCredible(a, b *group[M]) int {
	if l.degree == nil {
		return len(b.primes) - len(a.primes)
	}
	order := func(x, y []M) int {
		if d := l.degree(x[0]) - l.degree(y[0]); d != 0 {
			return d
		}
		return l.compare(y[0], x[0])
	}
	x, y := slices.SortedFunc(slices.Values(a.support), order), slices.SortedFunc(slices.Values(b.support), order)
	n := min(len(x), len(y))
	if c := slices.CompareFunc(x[:n], y[:n], order); c != 0 {
		return c
	}
	return len(y) - len(x)
}

// Lucky returns the primes that a lift would use.
func (l *Lifter[M]) Lucky() []field.Prime {
	if len(l.groups) == 0 {
		return nil
	}
	return l.groups[0].primes
}

// Lift returns the polynomials over Q, or false if the images are too few. The
// last spare lucky images take no part, and the result must agree with them.
func (l *Lifter[M]) Lift(pool *par.Pool, margin, spare int) ([]poly.Poly[M, field.Rat], bool) {
	used := len(l.Lucky()) - spare
	if used < 1 {
		return nil, false
	}
	g := l.groups[0]
	base := newRemainders(g.primes[:used], margin)
	if len(g.support) == 0 {
		// Nothing is guessed here, so it only takes that one of the primes is lucky.
		return nil, base.modulus.BitLen() > 60
	}
	if base.room < 2 {
		return nil, false
	}
	// Most attempts fail, so first try only the last coefficient of each row.
	for probe := newRow(base); used > 2 && g.probed < len(g.support); g.probed++ {
		probe.den.SetInt64(1)
		if !probe.next(g.images, g.probed, len(g.support[g.probed])-1) {
			return nil, false
		}
	}
	out := make([]poly.Poly[M, field.Rat], len(g.support))
	var failed atomic.Bool
	pool.For(len(out), 1, func(_, i int) {
		if r := len(out) - 1 - i; !failed.Load() {
			var ok bool
			if out[r], ok = g.liftRow(pool, base, r); !ok {
				failed.Store(true)
			}
		}
	})
	return out, !failed.Load() && !pool.Stopped()
}

func (g *group[M]) liftRow(pool *par.Pool, base *remainders, r int) (f poly.Poly[M, field.Rat], ok bool) {
	row := newRow(base)
	// The numerators come first, because their common denominator is still growing.
	nums, dens := make([]big.Int, len(g.support[r])), make([]*big.Int, len(g.support[r]))
	for j := range nums {
		if pool.Stopped() || !row.next(g.images, r, j) {
			return f, false
		}
		nums[j].Set(&row.num)
		dens[j] = row.den
	}
	terms := make([]poly.Term[M, field.Rat], 0, len(nums))
	for j, m := range g.support[r] {
		c := field.Q{}.Frac(&nums[j], dens[j])
		for i := len(base.weights); i < len(g.primes); i++ {
			if num, den := g.primes[i].Fraction(c); den == 0 || g.primes[i].Mul(den, g.images[i][r][j]) != num {
				return f, false
			}
		}
		terms = append(terms, poly.Term[M, field.Rat]{Monomial: m, Coef: c})
	}
	return poly.Wrap(terms), true
}

// Residues returns the coefficients of f modulo a prime, or false if the prime
// divides a denominator. It inverts only the product of the denominators.
func Residues[M any](k field.Prime, f poly.Poly[M, field.Rat]) ([]field.Residue, bool) {
	out, dens := make([]field.Residue, f.Len()), make([]field.Residue, f.Len())
	product := field.Residue(1)
	for i, t := range poly.Raw(f) {
		var num field.Residue
		num, dens[i] = k.Fraction(t.Coef)
		out[i], product = k.Mul(num, product), k.Mul(product, dens[i])
	}
	if product == 0 {
		return nil, false
	}
	inverse := k.Inv(product)
	for i := len(out) - 1; i >= 0; i-- {
		out[i], inverse = k.Mul(out[i], inverse), k.Mul(inverse, dens[i])
	}
	return out, true
}
