package field

import (
	"math/big"
	"math/bits"
	"math/rand/v2"
	"slices"
	"sync"

	"github.com/lpgb/lpgb/internal/galois"
	"github.com/lpgb/lpgb/internal/list"
	"github.com/lpgb/lpgb/internal/nat"
	"github.com/lpgb/lpgb/internal/zippel"
)

// mostDenseDegree bounds the degree of a modular gcd, whose lines are dense, unless the polynomials are fairly dense themselves.
const mostDenseDegree = 5000

// modularGCD is Zippel's gcd, over Q, a prime field, or an extension of one. The result is checked by division, so chance sways
// only the time. It returns nil if it does not apply, or finds no lucky points.
func (r *mring[E]) modularGCD(f, g mpoly[E]) (h mpoly[E]) {
	for i := range r.n {
		if max(f.degree(i), g.degree(i)) > max(mostDenseDegree, 8*(len(f)+len(g))) {
			return nil
		}
	}
	if k, ok := spanOf[E, Rat](r.k); ok {
		gcdOverNumbers(newPair(r, k, f, g, &h), func(i int) (Prime, []uint64) { return r.images.prime(i, k.Split, r.stopped) })
	} else if k, ok := spanOf[E, Residue](r.k); ok {
		p := r.k.Characteristic()
		gcdOverFinite(newPair(r, k, f, g, &h), p, func() *galois.Embedding { return r.images.embed(p, k.Minimal) })
	}
	return h
}

// A span is a field of elements E, as a vector space over Q or a prime field. The basis is the powers of a root.
type span[E, C any] interface {
	Minimal() []C
	Element(coefs ...C) E
	Split(random *rand.Rand, stopped func() bool) (Prime, []uint64)
	// degree returns the dimension, or 1 for an element that needs only its first coordinate.
	degree(a E) int
	coordinate(a E, i int) C
}

// itself is the span of dimension 1. It is never split.
type itself[C any] struct{}

func (itself[C]) Split(*rand.Rand, func() bool) (Prime, []uint64) { return Prime{}, nil }

func (itself[C]) Minimal() []C            { return make([]C, 2) }
func (itself[C]) Element(coefs ...C) C    { return coefs[0] }
func (itself[C]) degree(C) int            { return 1 } //nolint:unused // a span has it
func (itself[C]) coordinate(a C, _ int) C { return a } //nolint:unused // a span has it

func spanOf[E, C any](k Field[E]) (span[E, C], bool) {
	if s, ok := k.(span[E, C]); ok {
		return s, true
	}
	s, ok := any(itself[C]{}).(span[E, C])
	return s, ok
}

// images keeps the finite fields that the gcds over one field have used, since those take time to find.
type images struct {
	mu     sync.Mutex
	primes []Prime
	roots  [][]uint64 // by prime

	once      sync.Once
	embedding *galois.Embedding
}

// prime returns number i of a sequence of primes that split, for an i up to the length so far.
func (m *images) prime(i int, split func(*rand.Rand, func() bool) (Prime, []uint64), stopped func() bool) (Prime, []uint64) {
	m.mu.Lock()
	defer m.mu.Unlock()
	if i == len(m.primes) {
		k, roots := split(rand.New(rand.NewPCG(1, uint64(i))), stopped)
		if stopped() {
			return k, nil
		}
		m.primes, m.roots = append(m.primes, k), append(m.roots, roots)
	}
	return m.primes[i], m.roots[i]
}

func (m *images) embed(p uint64, minimal func() []Residue) *galois.Embedding {
	m.once.Do(func() {
		f := words(minimal())
		f[len(f)-1] = 1
		m.embedding = galois.Embed(p, f)
	})
	return m.embedding
}

// A pair is two polynomials whose gcd is sought. The terms of the second follow those of the first.
type pair[C any] struct {
	terms       zippel.Sparse // their coefficients are those of the last image
	second      int
	coordinates []C // of each term in turn
	random      *rand.Rand
	stopped     func() bool
	// accept takes the polynomial with these monomials and coordinates for the gcd, if it divides both.
	accept func(monomials zippel.Sparse, coordinates []C) bool
}

func newPair[E, C any](r *mring[E], k span[E, C], f, g mpoly[E], gcd *mpoly[E]) *pair[C] {
	both, degree := slices.Concat(f, g), 1
	for _, t := range both {
		degree = max(degree, k.degree(t.coef))
	}
	q := &pair[C]{make(zippel.Sparse, len(both)), len(f), make([]C, 0, degree*len(both)), rand.New(rand.NewPCG(1, 1)), r.stopped, nil}
	all := make([]int, 0, r.n*len(both))
	for t, term := range both {
		for i := range r.n {
			all = append(all, term.exp.at(i))
		}
		for i := range degree {
			q.coordinates = append(q.coordinates, k.coordinate(term.coef, i))
		}
		q.terms[t].Exponents = all[t*r.n:]
	}
	q.accept = func(monomials zippel.Sparse, coordinates []C) bool {
		h, degree := make(mpoly[E], len(monomials)), len(coordinates)/len(monomials)
		for t, m := range monomials {
			h[t] = mterm[E]{makeExponents(r.n, func(i int) int { return m.Exponents[i] }), k.Element(coordinates[t*degree:][:degree]...)}
		}
		if h = r.monic(h); r.isConstant(h) || r.divides(h, g) && r.divides(h, f) {
			*gcd = h
		}
		return *gcd != nil
	}
	return q
}

func (r *mring[E]) divides(g, f mpoly[E]) bool {
	_, exact := r.divide(f, g)
	return exact
}

func (q *pair[C]) degree() int { return len(q.coordinates) / len(q.terms) }

// image returns the candidate of one random frame, given the residues of the coordinates and their map to a finite field. It may be nil.
// No term may vanish there, so that the candidate has at least the degrees of the gcd.
func (q *pair[C]) image(p zippel.Field, residues []uint64, to func(coordinates []uint64) uint64) zippel.Sparse {
	for t := range q.terms {
		if q.terms[t].Coef = to(residues[t*q.degree():][:q.degree()]); q.terms[t].Coef == 0 {
			return nil
		}
	}
	return zippel.NewFrame(p, len(q.terms[0].Exponents), q.random).GCD(q.terms[:q.second], q.terms[q.second:], q.stopped)
}

// gcdOverFinite tries the prime field if the coefficients lie there, and then a field with more points.
func gcdOverFinite(q *pair[Residue], p uint64, larger func() *galois.Embedding) {
	residues := words(q.coordinates)
	try := func(e *galois.Embedding) bool {
		for i := 0; i < 3 && e != nil; i++ {
			var coordinates []Residue
			h := q.image(e.Field, residues, e.In)
			outside := slices.ContainsFunc(h, func(t zippel.Term) bool { return e.Out(t.Coef) == nil })
			for t := 0; t < len(h) && !outside; t++ {
				for _, c := range e.Out(h[t].Coef) {
					coordinates = append(coordinates, Residue(c))
				}
			}
			if coordinates != nil && q.accept(h, coordinates) {
				return true
			}
		}
		return false
	}
	in, out := func(coefs []uint64) uint64 { return coefs[0] }, func(a uint64) []uint64 { return []uint64{a} }
	if q.degree() > 1 || !try(&galois.Embedding{Field: zippel.Modulo(p), In: in, Out: out}) {
		try(larger())
	}
}

// gcdOverNumbers combines the images modulo several primes, and starts afresh whenever their monomials change. Unless the
// coefficients are rational it takes primes that split, and finds the coordinates from the images at all the roots.
func gcdOverNumbers(q *pair[Rat], splitting func(i int) (Prime, []uint64)) {
	coordinates, modulus := make([]Residue, len(q.coordinates)), new(big.Int)
	var h zippel.Sparse
	var residues []big.Int
	k, roots := Prime{1<<63 - 25}, []uint64{0}
	for i, used := 0, 0; !q.stopped(); i++ {
		if q.degree() > 1 {
			if k, roots = splitting(i); roots == nil {
				return
			}
		} else if i > 0 {
			k = k.previous()
		}
		if !k.Residues(coordinates, func(i int) Rat { return q.coordinates[i] }) {
			continue
		}
		p, all := zippel.Modulo(k.p), words(coordinates)
		at := func(root uint64) zippel.Sparse {
			return q.image(p, all, func(coefs []uint64) uint64 { return p.Dense().At(coefs, root) })
		}
		first, second := at(roots[0]), q.terms[q.second:]
		switch {
		case first == nil:
			continue
		case len(first) == 1 && q.accept(first, []Rat{Q{}.Int(1)}):
			return
		case first.SameMonomials(second) && q.accept(second, q.coordinates[q.second*q.degree():]):
			return
		}
		image := zippel.NewGrid(p, roots...).Through(append([]zippel.Sparse{first}, list.Map(roots[1:], at)...))
		if image == nil {
			continue
		} else if !h.SameMonomials(first) {
			h, residues, used = first, make([]big.Int, len(image)), 0
			modulus.SetInt64(1)
		}
		inverse, step := k.Inv(k.BigInt(modulus)), new(big.Int)
		for t := range residues {
			step.SetUint64(uint64(k.Mul(k.Sub(Residue(image[t]), k.BigInt(&residues[t])), inverse)))
			residues[t].Add(&residues[t], step.Mul(step, modulus))
		}
		modulus.Mul(modulus, step.SetUint64(k.p))
		if used++; used&(used-1) == 0 {
			if fractions := reconstruct(residues, modulus); fractions != nil && q.accept(h, fractions) {
				return
			}
		}
	}
}

// previous returns the next prime field below k.
func (k Prime) previous() Prime {
	for k.p -= 2; !isPrime(k.p); {
		k.p -= 2
	}
	return k
}

// reconstruct returns small fractions with these residues, or nil if there are none.
func reconstruct(residues []big.Int, modulus *big.Int) []Rat {
	var euclid nat.Reconstructor
	var x big.Int
	fractions, common := make([]Rat, len(residues)), big.NewInt(1)
	for t := range residues {
		if residues[t].Sign() == 0 {
			continue
		}
		x.Mod(x.Mul(&residues[t], common), modulus)
		num, den, negative, ok := euclid.Fraction(x.Bits(), modulus.Bits(), modulus.BitLen()-bits.UintSize/2-1)
		if !ok {
			return nil
		}
		fractions[t] = Q{}.Frac(new(big.Int).SetBits(num), common.Mul(common, new(big.Int).SetBits(den)))
		if negative {
			fractions[t] = Q{}.Neg(fractions[t])
		}
	}
	return fractions
}
