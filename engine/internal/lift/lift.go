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

// margin returns how many bits of the modulus a reconstruction must leave unused
// after this many failed attempts. A residue that is as good as random passes with
// chance 2^-margin, and the sum over all attempts is below 2^-41.
func margin(failures int64) int { return 42 + 2*bits.Len64(uint64(failures)) }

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
	images  [][][]field.Residue       // by prime, row and term
	lifted  []poly.Poly[M, field.Rat] // by row; 0 until it is found
	partial []partial                 // by row
}

// A partial is what is known of a row that has not yet lifted.
type partial struct {
	coefs []field.Rat // by term; 0 until it is found
	den   *big.Int    // a common denominator of those
	next  int         // the term to try next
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
		n := len(image.Polys)
		i = len(l.groups)
		l.groups = append(l.groups, &group[M]{support: make([][]M, n), lifted: make([]poly.Poly[M, field.Rat], n), partial: make([]partial, n)})
	}
	g, rows := l.groups[i], make([][]field.Residue, len(image.Polys))
	for r, f := range image.Polys {
		if g.lifted[r].IsZero() {
			rows[r] = l.align(g, r, poly.Raw(f))
		}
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
			if p := &g.partial[r]; p.coefs != nil {
				p.coefs = slices.Insert(p.coefs, at, field.Rat{})
			}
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

// Rows returns the number of polynomials that a lift would give.
func (l *Lifter[M]) Rows() int {
	if len(l.groups) == 0 {
		return 0
	}
	return len(l.groups[0].support)
}

// Settled returns the polynomials that earlier calls of Lift have found. Their images in
// later calls of Add are ignored.
func (l *Lifter[M]) Settled() []poly.Poly[M, field.Rat] {
	if len(l.groups) == 0 {
		return nil
	}
	return slices.DeleteFunc(slices.Clone(l.groups[0].lifted), poly.Poly[M, field.Rat].IsZero)
}

// Lift returns the polynomials over Q, or false if the images are too few for some. Each is
// lifted as soon as it can be, since their heights differ widely. Failures counts the
// reconstructions that failed, over the whole run. The last spare lucky images take no part, and the
// result must agree with them.
func (l *Lifter[M]) Lift(pool *par.Pool, failures *atomic.Int64, spare int) ([]poly.Poly[M, field.Rat], bool) {
	used := len(l.Lucky()) - spare
	if used < 1 {
		return nil, false
	}
	g := l.groups[0]
	base := newRemainders(g.primes[:used])
	if len(g.support) == 0 {
		// Nothing is guessed here, so it only takes that one of the primes is lucky.
		return nil, base.modulus.BitLen() > 60
	}
	var failed atomic.Bool
	pool.For(len(g.support), 1+len(g.support)/256, func(_, i int) {
		r := len(g.support) - 1 - i
		if g.lifted[r].IsZero() && !g.liftRow(pool, base, failures, r) {
			failed.Store(true)
		}
	})
	return g.lifted, !failed.Load() && !pool.Stopped()
}

// liftRow keeps every coefficient that it finds. The small ones come early and give away the common
// denominator, and over that a large one needs only about half as many primes as it would alone.
func (g *group[M]) liftRow(pool *par.Pool, base *remainders, failures *atomic.Int64, r int) bool {
	const patience = 12 // the most failures in a row; an attempt has to earn them by successes
	p, q := &g.partial[r], field.Q{}
	if p.coefs == nil {
		p.coefs, p.den = make([]field.Rat, len(g.support[r])), big.NewInt(1)
	}
	row := &row{remainders: base, den: p.den}
	// The second lap gives what failed in the first another chance, over the larger denominator.
	for left, credit := 2*len(p.coefs), 1; left > 0 && credit > 0 && !pool.Stopped(); left-- {
		j := p.next % len(p.coefs)
		if p.next = j + 1; !q.IsZero(p.coefs[j]) {
			continue
		}
		c, ok := row.next(g.images, r, j, failures)
		for i := len(base.weights); i < len(g.primes) && ok; i++ {
			num, den := g.primes[i].Fraction(c)
			ok = den != 0 && g.primes[i].Mul(den, g.images[i][r][j]) == num
		}
		if credit--; ok {
			p.coefs[j], credit = c, min(credit+3, patience)
		}
	}
	if p.den = row.den; slices.ContainsFunc(p.coefs, q.IsZero) {
		return false
	}
	terms := make([]poly.Term[M, field.Rat], len(p.coefs))
	for j, m := range g.support[r] {
		terms[j] = poly.Term[M, field.Rat]{Monomial: m, Coef: p.coefs[j]}
	}
	g.lifted[r], *p = poly.Wrap(terms), partial{}
	for _, rows := range g.images {
		rows[r] = nil
	}
	return true
}
