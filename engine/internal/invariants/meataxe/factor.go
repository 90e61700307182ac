package meataxe

import (
	"iter"
	"math/big"

	"github.com/lpgb/lpgb/engine/internal/coef"
	"github.com/lpgb/lpgb/engine/internal/linear"
	"github.com/lpgb/lpgb/field"
	"github.com/lpgb/lpgb/internal/list"
	"github.com/lpgb/lpgb/internal/nat"
)

// A polynomial has its coefficients from degree 0.
type polynomial = []coef.Value

// residues is a prime field that takes a whole polynomial at a time.
type residues struct{ coef.Residues }

// AddMul adds c·src to the beginning of dst.
func (k residues) AddMul(dst polynomial, c coef.Value, src polynomial) {
	p := k.Characteristic()
	factor := nat.NewMultiplier(uint64(c.Residue()), p)
	for i, x := range src {
		dst[i] = coef.OfResidue(k.Prime.Add(dst[i].Residue(), field.Residue(factor.Times(uint64(x.Residue()), p))))
	}
}

// variable returns the polynomial x.
func (a *axe) variable() polynomial { return polynomial{a.K.Int(0), a.K.Int(1)} }

// coprimePart returns the greatest divisor of f that has no factor in common with g.
func (a *axe) coprimePart(f, g polynomial) polynomial {
	for g = a.ring.GCD(f, g); len(g) > 1 && !a.pool.Stopped(); g = a.ring.GCD(f, g) {
		f, _ = a.ring.Divide(f, g)
	}
	return f
}

// factors yields each irreducible factor of a monic polynomial once, ascending by degree. It finds them only as they are asked for.
func (a *axe) factors(f polynomial) iter.Seq[polynomial] {
	return func(yield func(polynomial) bool) {
		rest, power := f, a.variable() // power is x^(q^degree) modulo rest
		var frobenius []linear.Vector
		for degree := 1; len(rest) > 1 && !a.pool.Stopped(); degree++ {
			if len(rest) <= 2*degree {
				yield(rest)
				return
			}
			// The matrix of the q-th power pays once the powers so far have taken as many products as it does.
			if frobenius == nil && (degree-1)*a.Size.BitLen() > len(rest) {
				frobenius = a.frobenius(rest)
			}
			if power = a.ring.Mod(power, rest); frobenius == nil {
				power = a.ring.Pow(power, a.Size, rest)
			} else {
				power = dense(a.apply(a.sparse(power), frobenius))
			}
			product := a.ring.GCD(a.ring.Sub(power, a.variable()), rest)
			if len(product) > 1 && !a.equalDegree(product, degree, yield) {
				return
			}
			rest = a.coprimePart(rest, product)
		}
	}
}

// frobenius returns the matrix of the q-th power modulo f.
func (a *axe) frobenius(f polynomial) []linear.Vector {
	rows, step := make([]linear.Vector, len(f)-1), a.ring.Pow(a.variable(), a.Size, f)
	for i, power := 0, (polynomial{a.K.Int(1)}); i < len(rows) && !a.pool.Stopped(); i++ {
		rows[i], power = a.sparse(power), a.ring.Mod(a.ring.Mul(step, power), f)
	}
	return rows
}

// equalDegree yields the factors of a product of distinct ones of one degree, by Cantor and Zassenhaus's algorithm. It returns false if it is stopped.
func (a *axe) equalDegree(f polynomial, degree int, yield func(polynomial) bool) bool {
	for !a.pool.Stopped() {
		if len(f) == degree+1 {
			return yield(f)
		}
		g := a.ring.Trim(list.Map(f[1:], func(coef.Value) coef.Value { return a.scalar() }))
		if factor := a.ring.GCD(a.halving(g, f, degree), f); len(factor) > 1 && len(factor) < len(f) {
			rest, _ := a.ring.Divide(f, factor)
			return a.equalDegree(factor, degree, yield) && a.equalDegree(rest, degree, yield)
		}
	}
	return false
}

// halving returns a function of g modulo f that vanishes on about half of the extension of this degree: the quadratic character less 1, or the trace.
func (a *axe) halving(g, f polynomial, degree int) polynomial {
	size := new(big.Int).Exp(a.Size, big.NewInt(int64(degree)), nil)
	if size.Bit(0) == 1 {
		return a.ring.Sub(a.ring.Pow(g, size.Rsh(size, 1), f), polynomial{a.K.Int(1)})
	}
	trace := g
	for i := 2; i < size.BitLen() && !a.pool.Stopped(); i++ {
		g = a.ring.Mod(a.ring.Mul(g, g), f)
		trace = a.ring.Add(trace, g)
	}
	return trace
}

func (a *axe) sparse(f polynomial) (v linear.Vector) {
	for i, c := range f {
		if !a.K.IsZero(c) {
			v = append(v, linear.Entry{Index: i, Value: c})
		}
	}
	return v
}

func dense(v linear.Vector) polynomial {
	if len(v) == 0 {
		return nil
	}
	f := make(polynomial, v[len(v)-1].Index+1)
	for _, e := range v {
		f[e.Index] = e.Value
	}
	return f
}
