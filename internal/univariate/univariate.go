// Package univariate has dense polynomials in one variable over any field, and factors them over a finite one.
package univariate

import (
	"math/big"
	"slices"
)

// A Field is the part of field.Field that is needed here.
type Field[E any] interface {
	Int(n int64) E
	Add(a, b E) E
	Sub(a, b E) E
	Mul(a, b E) E
	Inv(a E) E
	IsZero(a E) bool
}

// A Ring does arithmetic on lists of coefficients that begin with degree 0, and do not end in 0. It changes no argument.
type Ring[E any] struct {
	K Field[E]
	// Once Stopped is true, long loops return at once, with a wrong result.
	Stopped func() bool
}

// Trim drops leading zeros.
func (r Ring[E]) Trim(f []E) []E {
	for len(f) > 0 && r.K.IsZero(f[len(f)-1]) {
		f = f[:len(f)-1]
	}
	return f
}

func (r Ring[E]) zeros(n int) []E { return slices.Repeat([]E{r.K.Int(0)}, n) }

func (r Ring[E]) termwise(f, g []E, op func(a, b E) E) []E {
	out := r.zeros(max(len(f), len(g)))
	copy(out, f)
	for i, c := range g {
		out[i] = op(out[i], c)
	}
	return r.Trim(out)
}

// Add returns f + g.
func (r Ring[E]) Add(f, g []E) []E { return r.termwise(f, g, r.K.Add) }

// Sub returns f - g.
func (r Ring[E]) Sub(f, g []E) []E { return r.termwise(f, g, r.K.Sub) }

// Mul returns f·g.
func (r Ring[E]) Mul(f, g []E) []E {
	if len(f) == 0 || len(g) == 0 {
		return nil
	}
	out := r.zeros(len(f) + len(g) - 1)
	for i, a := range f {
		for j := 0; j < len(g) && !r.K.IsZero(a); j++ {
			out[i+j] = r.K.Add(out[i+j], r.K.Mul(a, g[j]))
		}
	}
	return out
}

// Monic divides f by its leading coefficient.
func (r Ring[E]) Monic(f []E) []E { return r.Mul([]E{r.K.Inv(f[len(f)-1])}, f) }

// Divide returns the quotient and the remainder, for a monic g.
func (r Ring[E]) Divide(f, g []E) (quotient, remainder []E) {
	degree := len(g) - 1
	if len(f) <= degree {
		return nil, f
	}
	f = slices.Clone(f)
	for i := len(f) - 1; i >= degree; i-- {
		for j := 0; j < degree && !r.K.IsZero(f[i]); j++ {
			f[i-degree+j] = r.K.Sub(f[i-degree+j], r.K.Mul(f[i], g[j]))
		}
	}
	return f[degree:], r.Trim(f[:degree:degree])
}

// Mod returns the remainder of f by a monic m.
func (r Ring[E]) Mod(f, m []E) []E {
	_, remainder := r.Divide(f, m)
	return remainder
}

// GCD returns the monic gcd of f and a monic m, and a factor that makes f equal to it modulo m.
func (r Ring[E]) GCD(f, m []E) (gcd, factor []E) {
	for next := []E{r.K.Int(1)}; len(f) > 0 && !r.Stopped(); {
		unit := []E{r.K.Inv(f[len(f)-1])}
		f, next = r.Mul(unit, f), r.Mul(unit, next)
		quotient, remainder := r.Divide(m, f)
		m, f, factor, next = f, remainder, next, r.Sub(factor, r.Mul(quotient, next))
	}
	return m, factor
}

// Pow returns f^e modulo a monic m.
func (r Ring[E]) Pow(f []E, e *big.Int, m []E) []E {
	power := []E{r.K.Int(1)}
	for i := e.BitLen() - 1; i >= 0 && !r.Stopped(); i-- {
		power = r.Mod(r.Mul(power, power), m)
		if e.Bit(i) == 1 {
			power = r.Mod(r.Mul(f, power), m)
		}
	}
	return power
}

// Derivative returns that of a nonzero f.
func (r Ring[E]) Derivative(f []E) []E {
	derivative := make([]E, len(f)-1)
	for i := range derivative {
		derivative[i] = r.K.Mul(f[i+1], r.K.Int(int64(i+1)))
	}
	return r.Trim(derivative)
}

// Repeated returns the gcd of a monic f and its derivative.
func (r Ring[E]) Repeated(f []E) []E {
	gcd, _ := r.GCD(r.Derivative(f), f)
	return gcd
}

// At returns f(x).
func (r Ring[E]) At(f []E, x E) E {
	value := r.K.Int(0)
	for _, c := range slices.Backward(f) {
		value = r.K.Add(r.K.Mul(value, x), c)
	}
	return value
}
