// Package cyclotomic has polynomials and power series over Z, above all those whose denominators are products of
// binomials 1 - t^d, and exact sums of roots of unity. Results mean nothing once the pool has stopped.
package cyclotomic

import (
	"maps"
	"math/big"
	"slices"

	"github.com/lpgb/lpgb/internal/list"
	"github.com/lpgb/lpgb/internal/par"
)

// A Poly is a polynomial or a truncated series, from degree 0. Its entries may be shared, and are never changed.
type Poly []*big.Int

var zero, one = new(big.Int), big.NewInt(1)

// One returns 1, with so many entries.
func One(n int) Poly { return Poly{one}.Padded(n) }

// Padded returns a copy with n entries.
func (f Poly) Padded(n int) Poly {
	g := slices.Repeat(Poly{zero}, n)
	copy(g, f)
	return g
}

// Trimmed drops the zeros at the end.
func (f Poly) Trimmed() Poly {
	for len(f) > 0 && f[len(f)-1].Sign() == 0 {
		f = f[:len(f)-1]
	}
	return f
}

// Own returns a copy that shares no entry.
func (f Poly) Own() []*big.Int {
	numbers, out := make([]big.Int, len(f)), make([]*big.Int, len(f))
	for i, c := range f {
		out[i] = numbers[i].Set(c)
	}
	return out
}

func sum(a, b *big.Int, sign int) *big.Int {
	switch {
	case b.Sign() == 0:
		return a
	case sign < 0:
		return new(big.Int).Sub(a, b)
	case a.Sign() == 0:
		return b
	}
	return new(big.Int).Add(a, b)
}

// Add adds ±t^shift·g in place, as far as f goes.
func (f Poly) Add(g Poly, shift, sign int) {
	for i := 0; i < len(g) && i+shift < len(f); i++ {
		f[i+shift] = sum(f[i+shift], g[i], sign)
	}
}

// Support returns the degrees of the entries that are not 0. Those are few if the letters are heavy.
func (f Poly) Support() []int {
	return slices.DeleteFunc(list.UpTo(len(f)), func(i int) bool { return f[i].Sign() == 0 })
}

// AddProduct adds a·b·t^degree in place.
func (f Poly) AddProduct(degree int, a, b *big.Int) {
	product := new(big.Int).Mul(a, b)
	f[degree] = product.Add(product, f[degree])
}

// Mul returns f·g, trimmed.
func (f Poly) Mul(pool *par.Pool, g Poly) Poly {
	product, terms := Poly{}.Padded(len(f)+len(g)), g.Support()
	for _, i := range f.Support() {
		for n := 0; n < len(terms) && !pool.Stopped(); n++ {
			product.AddProduct(i+terms[n], f[i], g[terms[n]])
		}
	}
	return product.Trimmed()
}

// Over divides f in place, as far as it goes, by a polynomial whose constant term is 1.
func (f Poly) Over(pool *par.Pool, g Poly) Poly {
	terms := g.Support()[1:]
	for i := 0; i < len(f) && !pool.Stopped(); i++ {
		for _, j := range terms {
			if i+j < len(f) && f[i].Sign() != 0 {
				f.AddProduct(i+j, new(big.Int).Neg(f[i]), g[j])
			}
		}
	}
	return f
}

// Binomials is the product of the (1 - t^d)^e. An exponent may be negative.
type Binomials map[int]int

// Degree returns that of the product.
func (b Binomials) Degree() (degree int) {
	for d, e := range b {
		degree += d * e
	}
	return degree
}

// Poly returns the product, which must be a polynomial.
func (b Binomials) Poly(pool *par.Pool) Poly { return One(b.Degree()+1).Times(pool, b) }

// Times multiplies f in place, as far as it goes.
func (f Poly) Times(pool *par.Pool, b Binomials) Poly {
	for d, e := range b {
		for ; e > 0 && !pool.Stopped(); e-- {
			for i := len(f) - 1; i >= d; i-- {
				f[i] = sum(f[i], f[i-d], -1)
			}
		}
	}
	for d, e := range b {
		for ; e < 0 && !pool.Stopped(); e++ {
			f.Add(f, d, 1)
		}
	}
	return f
}

// Factors is the product of the Φ_d^e, with the sign that makes its constant term 1.
type Factors map[int]int

// Factors returns the same product.
func (b Binomials) Factors() Factors {
	f := Factors{}
	for n, e := range b {
		for d := 1; d*d <= n; d++ {
			if n%d == 0 && d*d < n {
				f[n/d] += e
			}
			if n%d == 0 {
				f[d] += e
			}
		}
	}
	return f
}

// Binomials returns the same product, by Möbius inversion.
func (f Factors) Binomials() Binomials {
	b := Binomials{}
	for n, e := range f {
		terms := Binomials{n: e}
		for rest := n; rest > 1; {
			p := leastPrime(rest)
			for d, e := range maps.Clone(terms) {
				terms[d/p] = -e
			}
			for rest%p == 0 {
				rest /= p
			}
		}
		for d, e := range terms {
			b[d] += e
		}
	}
	return b
}

// Totient returns the degree of Φ_n.
func Totient(n int) int { return Factors{n: 1}.Binomials().Degree() }

func leastPrime(n int) int {
	for p := 2; p*p <= n; p++ {
		if n%p == 0 {
			return p
		}
	}
	return n
}

// Cancel brings a fraction to lowest terms, and returns both its parts as polynomials.
func Cancel(pool *par.Pool, numerator Poly, denominator Factors) (_, _ Poly) {
	f, left := slices.Clone(numerator.Trimmed()), maps.Clone(denominator)
	for found := true; found && !pool.Stopped(); {
		terms, common := map[int]*big.Int{}, Factors{}
		for e, c := range f {
			if c.Sign() != 0 {
				terms[e] = c
			}
		}
		for d, e := range left {
			if e > 0 && !pool.Stopped() && Vanishes(terms, d) {
				common[d], left[d] = -1, e-1
			}
		}
		f, found = f.Times(pool, common.Binomials()).Trimmed(), len(common) > 0
	}
	return f, left.Binomials().Poly(pool)
}

// Vanishes reports whether a polynomial, given by its terms, is 0 at the primitive n-th roots of unity.
// The time depends on the terms, and hardly on n.
func Vanishes(terms map[int]*big.Int, n int) bool {
	if n == 1 || len(terms) == 0 {
		total := new(big.Int)
		for _, c := range terms {
			total.Add(total, c)
		}
		return total.Sign() == 0
	}
	// Sort the terms by their exponents modulo a prime p. If p² divides n, the powers of ζ below p are a basis over the field for n/p.
	// Otherwise the roots of order p are independent over that field, but for their sum being 0.
	p := leastPrime(n)
	m, parts := n/p, map[int]map[int]*big.Int{}
	add := func(part map[int]*big.Int, e int, c *big.Int, sign int) {
		if part[e] == nil {
			part[e] = zero
		}
		part[e] = sum(part[e], c, sign)
	}
	for e, c := range terms {
		if parts[e%p] == nil {
			parts[e%p] = map[int]*big.Int{}
		}
		if m%p == 0 {
			add(parts[e%p], e/p%m, c, 1)
		} else {
			add(parts[e%p], e%m, c, 1)
		}
	}
	var common map[int]*big.Int
	if m%p != 0 && len(parts) == p {
		common = maps.Clone(parts[0])
	}
	for _, part := range parts {
		for e, c := range common {
			add(part, e, c, -1)
		}
		if !Vanishes(part, m) {
			return false
		}
	}
	return true
}
