// Package lift recovers polynomials over Q from their images modulo primes, by
// Chinese remaindering and rational reconstruction.
package lift

import (
	"cmp"
	"math"
	"math/big"
	"slices"
	"sync/atomic"

	"github.com/lpgb/lpgb/engine/internal/coef"
	"github.com/lpgb/lpgb/field"
	"github.com/lpgb/lpgb/field/poly"
	"github.com/lpgb/lpgb/internal/list"
	"github.com/lpgb/lpgb/internal/memory"
	"github.com/lpgb/lpgb/internal/par"
)

// A Residue is a number modulo a prime. For small primes it may be narrow, since images take most of the memory.
type Residue interface{ ~uint32 | ~uint64 }

// A Row is a monic polynomial: its monomials, descending, and their coefficients. Nobody changes
// its slices, so rows may share a support.
type Row[M, E any] struct {
	Support []M
	Coefs   []E
}

// RowOf returns a polynomial over a prime field as a row.
func RowOf[M any](f poly.Poly[M, coef.Value]) Row[M, field.Residue] {
	r := Row[M, field.Residue]{make([]M, f.Len()), make([]field.Residue, f.Len())}
	for i, t := range poly.Raw(f) {
		r.Support[i], r.Coefs[i] = t.Monomial, t.Coef.Residue()
	}
	return r
}

// An Image is a list of polynomials modulo a prime, ascending.
type Image[M any, R Residue] struct {
	Prime field.Prime
	Rows  []Row[M, R]
}

// A Lifted polynomial has a term for each member of the support of its images.
type Lifted[M, N any] struct {
	Support []M
	Terms   []poly.Term[N, coef.Value]
}

// Poly returns the polynomial of f.
func Poly[M, N any](f Lifted[M, N]) poly.Poly[N, coef.Value] { return poly.Wrap(f.Terms) }

// A Lifter collects the images of one list of polynomials. Their monomials M stand for N.
type Lifter[M, N any, R Residue] struct {
	// Bits is the least length of the product of the primes. All are unlucky with a chance of about 2^-Bits.
	Bits    float64
	compare func(a, b M) int
	degree  func(M) int
	spell   func(M) N
	groups  []*group[M, N, R] // of images with the same leading monomials, the most credible first
}

type group[M, N any, R Residue] struct {
	primes []field.Prime
	rows   []partial[M, N, R]
}

// A partial is what is known of one polynomial. A coefficient is 0 until it is found.
type partial[M, N any, R Residue] struct {
	Lifted[M, N]
	images [][]R // by prime and term; nil once all is found
	found  int
	den    *big.Int // a common denominator of what is found
	hint   *big.Int // the last long denominator of a settled polynomial below this one
	next   int      // the term to try next
}

func (p *partial[M, N, R]) settled() bool { return p.found > 0 && p.found == len(p.Support) }

// New returns a lifter. If degree is not nil, the polynomials are an echelon form
// in each degree. An unlucky prime then shows for certain, by a smaller or
// missing leading monomial in the first degree that differs. Otherwise the
// majority decides.
func New[R Residue, M, N any](compare func(a, b M) int, degree func(M) int, spell func(M) N) *Lifter[M, N, R] {
	return &Lifter[M, N, R]{compare: compare, degree: degree, spell: spell}
}

// Itself spells monomials that stand for themselves.
func Itself[M any](m M) M { return m }

// Add adds an image modulo a new prime. Of a settled row it reads only the leading monomial.
func (l *Lifter[M, N, R]) Add(pool *par.Pool, image Image[M, R]) {
	i := slices.IndexFunc(l.groups, func(g *group[M, N, R]) bool {
		return slices.EqualFunc(g.rows, image.Rows, func(p partial[M, N, R], r Row[M, R]) bool {
			return l.compare(p.Support[0], r.Support[0]) == 0
		})
	})
	if i < 0 {
		i = len(l.groups)
		l.groups = append(l.groups, &group[M, N, R]{rows: make([]partial[M, N, R], len(image.Rows))})
	}
	g := l.groups[i]
	pool.For(len(g.rows), 64, func(_, r int) {
		if p := &g.rows[r]; !p.settled() {
			coefs := l.align(p, image.Rows[r])
			p.images = append(p.images, coefs)
		}
	})
	if pool.Stopped() {
		l.groups = nil // a row may have missed this image
		return
	}
	g.primes = append(g.primes, image.Prime)
	slices.SortStableFunc(l.groups, l.moreCredible)
}

// align returns the coefficients of r on the support of p. It widens that support where the
// earlier primes divided a coefficient.
func (l *Lifter[M, N, R]) align(p *partial[M, N, R], r Row[M, R]) []R {
	if p.Support == nil {
		p.Support = r.Support
	}
	if len(p.Support) == len(r.Support) && (&p.Support[0] == &r.Support[0] || slices.CompareFunc(p.Support, r.Support, l.compare) == 0) {
		return r.Coefs
	}
	union := slices.Concat(p.Support, r.Support)
	slices.SortFunc(union, func(a, b M) int { return l.compare(b, a) })
	union = slices.CompactFunc(union, func(a, b M) bool { return l.compare(a, b) == 0 })
	if len(union) > len(p.Support) {
		for i, coefs := range p.images {
			p.images[i] = spread(Row[M, R]{p.Support, coefs}, union, l.compare)
		}
		p.Support, p.Terms = union, spread(Row[M, poly.Term[N, coef.Value]]{p.Support, p.Terms}, union, l.compare)
	}
	return spread(r, union, l.compare)
}

// spread returns the coefficients that r has so far on a wider support.
func spread[M, E any](r Row[M, E], support []M, compare func(a, b M) int) []E {
	out, at := make([]E, len(support)), 0
	for i, m := range support {
		if at < len(r.Coefs) && compare(m, r.Support[at]) == 0 {
			out[i], at = r.Coefs[at], at+1
		}
	}
	return out
}

func (l *Lifter[M, N, R]) moreCredible(a, b *group[M, N, R]) int {
	if l.degree == nil {
		return len(b.primes) - len(a.primes)
	}
	order := func(x, y M) int { return cmp.Or(l.degree(x)-l.degree(y), l.compare(y, x)) }
	leading := func(g *group[M, N, R]) []M {
		leads := list.Map(g.rows, func(p partial[M, N, R]) M { return p.Support[0] })
		slices.SortFunc(leads, order)
		return leads
	}
	x, y := leading(a), leading(b)
	n := min(len(x), len(y))
	if c := slices.CompareFunc(x[:n], y[:n], order); c != 0 {
		return c
	}
	return len(y) - len(x)
}

// Lucky returns the primes that a lift would use.
func (l *Lifter[M, N, R]) Lucky() []field.Prime {
	if len(l.groups) == 0 {
		return nil
	}
	return l.groups[0].primes
}

// Rows returns the number of polynomials that a lift would give.
func (l *Lifter[M, N, R]) Rows() int {
	if len(l.groups) == 0 {
		return 0
	}
	return len(l.groups[0].rows)
}

// Settled returns the polynomials that earlier calls of Lift have found, ascending.
func (l *Lifter[M, N, R]) Settled() (rows []Lifted[M, N]) {
	for r := range l.Rows() {
		if p := &l.groups[0].rows[r]; p.settled() {
			rows = append(rows, p.Lifted)
		}
	}
	return rows
}

// Lift settles what it can, and reports whether that is everything. Each polynomial is
// lifted as soon as it can be, since their heights differ widely. The last spare lucky images take no
// part, and the result must agree with them.
func (l *Lifter[M, N, R]) Lift(pool *par.Pool, odds Odds, spare int) bool {
	used := len(l.Lucky()) - spare
	if used < 1 {
		return false
	}
	g := l.groups[0]
	bits := 0.0
	for _, k := range g.primes[:used] {
		bits += math.Log2(float64(k.Characteristic()))
	}
	// With no rows nothing is guessed, so it only takes that one of the primes is lucky.
	if enough := bits >= max(l.Bits, 60); !enough || len(g.rows) == 0 {
		return enough
	}
	base, workers := newRemainders(g.primes[:used]), make([]*row, pool.Threads())
	var open []*partial[M, N, R]
	var hint *big.Int
	for r := range g.rows {
		if p := &g.rows[r]; !p.settled() {
			p.hint, open = hint, append(open, p)
		} else if p.den.BitLen() > 64 {
			hint = p.den
		}
	}
	slices.Reverse(open) // the long ones first
	var gained atomic.Bool
	try := func(rows []*partial[M, N, R]) {
		grain := 1 + len(rows)/256
		pool.For((len(rows)+grain-1)/grain, 1, func(worker, n int) {
			if workers[worker] == nil {
				workers[worker] = &row{remainders: base, spare: g.primes[used:]}
			}
			w := workers[worker]
			w.share = <-odds.shares
			for _, p := range rows[n*grain : min((n+1)*grain, len(rows))] {
				if w.room(0) > 0 && p.lift(pool, w, l.spell) && !gained.Load() {
					gained.Store(true)
				}
			}
			odds.shares <- w.share
		})
	}
	// A failure modulo many primes costs more than an image, so two rows in turn try for the others.
	const manyPrimes = 16
	probes := 0
	if used > manyPrimes && len(open) > 2 {
		turn := 2 * used % len(open)
		probes, open = 2, slices.Concat(open[turn:], open[:turn])
		try(open[:probes])
		if !gained.Load() {
			return false
		}
	}
	try(open[probes:])
	return !slices.ContainsFunc(open, func(p *partial[M, N, R]) bool { return !p.settled() }) && !pool.Stopped()
}

// lift keeps every coefficient that it finds. The small ones come early and give away the common
// denominator, and over that a large one needs only about half as many primes as it would alone.
func (p *partial[M, N, R]) lift(pool *par.Pool, w *row, spell func(M) N) (gained bool) {
	const mostFailures = 3 // the most failures in a row; an attempt has to earn them by a success
	if p.den == nil {
		p.Terms, p.den = memory.Dense[poly.Term[N, coef.Value]](len(p.Support)), big.NewInt(1)
	}
	w.residues = slices.Grow(w.residues[:0], len(p.images))[:len(p.images)]
	w.setDenominator(p.den)
	w.hint = p.hint
	// The second lap gives what failed in the first another chance, over the larger denominator.
	j, found := p.next, p.found
	for left, credit := 2*len(p.Terms), 1; left > 0 && credit > 0 && found < len(p.Terms) && !pool.Stopped(); left, j = left-1, j+1 {
		if j == len(p.Terms) {
			j = 0
		}
		if p.Terms[j].Coef != (coef.Value{}) {
			continue
		}
		for i, image := range p.images {
			w.residues[i] = uint64(image[j])
		}
		credit--
		if w.coefficient(&p.Terms[j].Coef) {
			found, credit = found+1, mostFailures
		}
	}
	w.flush()
	gained = found > p.found
	p.den, p.next, p.found = w.den, j, found
	if p.settled() {
		for i, m := range p.Support {
			p.Terms[i].Monomial = spell(m)
		}
		p.images = nil
	}
	return gained
}
