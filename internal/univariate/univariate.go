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

// A Words field has elements of one machine word, which cannot swell, and takes a whole list of them at a time.
type Words[E any] interface {
	// AddMul adds c·src to the beginning of dst.
	AddMul(dst []E, c E, src []E)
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
		r.addMul(out[i:], a, g)
	}
	return out
}

func (r Ring[E]) addMul(dst []E, c E, src []E) {
	switch k, words := r.K.(Words[E]); {
	case r.K.IsZero(c):
	case words:
		k.AddMul(dst, c, src)
	default:
		for i, x := range src {
			dst[i] = r.K.Add(dst[i], r.K.Mul(c, x))
		}
	}
}

// Monic divides f by its leading coefficient.
func (r Ring[E]) Monic(f []E) []E { return r.Mul([]E{r.K.Inv(f[len(f)-1])}, f) }

// Divide returns the quotient and the remainder. The leading coefficient of g must be a unit.
func (r Ring[E]) Divide(f, g []E) (quotient, remainder []E) { return r.divide(slices.Clone(f), g) }

// divide is Divide in the memory of f.
func (r Ring[E]) divide(f, g []E) (quotient, remainder []E) {
	degree := len(g) - 1
	if len(f) <= degree {
		return nil, f
	}
	zero, inverse := r.K.Int(0), g[degree]
	monic := r.K.IsZero(r.K.Sub(inverse, r.K.Int(1)))
	if !monic {
		inverse = r.K.Inv(inverse)
	}
	for i := len(f) - 1; i >= degree; i-- {
		if !monic {
			f[i] = r.K.Mul(f[i], inverse)
		}
		r.addMul(f[i-degree:], r.K.Sub(zero, f[i]), g[:degree])
	}
	return f[degree:], r.Trim(f[:degree:degree])
}

// Mod returns the remainder of f by m.
func (r Ring[E]) Mod(f, m []E) []E {
	_, remainder := r.Divide(f, m)
	return remainder
}

// Euclid returns the first remainder of Euclid's algorithm on m and f that is enough, or else the last that is not 0. With
// a factor, it also returns one that makes f equal to that remainder modulo m.
func (r Ring[E]) Euclid(m, f []E, withFactor bool, enough func(remainder, factor []E) bool) (remainder, factor []E) {
	_, words := r.K.(Words[E])
	m, f = slices.Clone(m), slices.Clone(f)
	for next := []E{r.K.Int(1)}; len(f) > 0 && (r.Stopped == nil || !r.Stopped()); {
		if enough != nil && enough(f, next) {
			return f, next
		}
		if !words { // monic remainders swell least
			unit := []E{r.K.Inv(f[len(f)-1])}
			f, next = r.Mul(unit, f), r.Mul(unit, next)
		}
		quotient, rest := r.divide(m, f)
		if withFactor && len(quotient) > 0 {
			factor = append(factor, r.zeros(len(next)+len(quotient)-1-len(factor))...)
			for i, c := range quotient {
				r.addMul(factor[i:], r.K.Sub(r.K.Int(0), c), next)
			}
		}
		m, f, factor, next = f, rest, next, factor
	}
	return m, factor
}

// GCD returns the monic greatest common divisor of f and m, which is not 0.
func (r Ring[E]) GCD(f, m []E) []E {
	gcd, _ := r.Euclid(m, f, false, nil)
	return r.Monic(gcd)
}

// Inverse returns that of f modulo an m of higher degree that is coprime to it.
func (r Ring[E]) Inverse(f, m []E) []E {
	unit, factor := r.Euclid(m, f, true, nil)
	return r.Mul([]E{r.K.Inv(unit[len(unit)-1])}, factor)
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
func (r Ring[E]) Repeated(f []E) []E { return r.GCD(r.Derivative(f), f) }

// At returns f(x).
func (r Ring[E]) At(f []E, x E) E {
	value := r.K.Int(0)
	for _, c := range slices.Backward(f) {
		value = r.K.Add(r.K.Mul(value, x), c)
	}
	return value
}
