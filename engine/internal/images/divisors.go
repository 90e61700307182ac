package images

import (
	"math"
	"slices"
	"sync/atomic"

	"github.com/lpgb/lpgb/engine/internal/coef"
	"github.com/lpgb/lpgb/engine/internal/images/interpolate"
	"github.com/lpgb/lpgb/field"
	"github.com/lpgb/lpgb/internal/list"
	"github.com/lpgb/lpgb/internal/zippel"
)

// confirmDivisors checks the polynomials that are to be named as nonzero, if the points lie in one finite field, of p elements. It sets shape.Lost if
// p is too small for that. In characteristic 0 the points have 63 bits, a wrong image does not lift, and confirm counts their degrees.
//
// Let N be their product, with the parameters that shape.Axes names. To name too much does no harm. So N is wrong only if the plan
// divides by a function f whose numerator has an irreducible factor g that N lacks. Fix one such f and g. Then one of two things holds,
// and each has a test with fresh random numbers, so that nothing is assumed of the trace or of the interpolation.
//
//   - f is none of the m divisors of the circuit. The plan is then followed at a random point, in plain arithmetic. If d bounds the degrees
//     of the functions, f takes the value of one of those divisors there with a chance of at most 2md/p, by Schwartz and Zippel.
//   - f is one of them. Then g involves some parameter x, and stays coprime to N and to the denominator of f on a line along x, unless the line
//     is a zero of its leading coefficient or of their resultant in x. Those have a degree of at most d·(deg N + d + 1). With one parameter
//     they are constants. So on any other line f shows a zero that N lacks.
//
// Each test is repeated until it stays within its share of the budget for unlucky images. As in confirm, the degrees that the
// lines have shown stand for the true ones.
func (d *functions) confirmDivisors(j *job, t *trace, shape *interpolate.Shape, named []coef.Value) bool {
	divisors := t.values[t.divisors:]
	if d.k.Characteristic() == 0 || shape.Lost {
		return true
	}
	params, degreeOfN := len(d.k.Params()), len(d.k.Params())
	k, constant := d.constants.draw()
	zeros := list.Map(named, func(f coef.Value) zippel.Sparse {
		terms, _ := d.k.Terms(f)
		degreeOfN += totalDegree(terms)
		return list.Map(terms, func(t term) zippel.Term {
			c, _ := constant(t.Coef)
			return zippel.Term{Exponents: t.Exponents, Coef: uint64(c.Residue())}
		})
	})
	p, degree := float64(arithmetic(k).Size()), float64(params*shape.Points)
	missAtPoint, missOnLine := 2*float64(max(len(divisors), 1))*degree/p, interpolate.Misread(degree, p)
	if params > 1 {
		missOnLine += degree * (float64(degreeOfN) + degree + 1) / p
	}
	if shape.Lost = max(missAtPoint, missOnLine) > 0.5; shape.Lost {
		return true
	}
	// Each of the two tests takes the shares of so many.
	const shares = 256
	bits := j.chance.Count(coef.Images, 2*shares) - math.Log2(shares)
	box := boxOf(j.pool, k, t.Compile(divisors), t.inputs(constant), len(divisors))
	if !d.dividesOnlyBy(j, box, len(divisors), coef.Trials(bits, missAtPoint)) {
		return false
	}
	for range coef.Trials(bits, missOnLine) {
		if len(divisors) > 0 && !shape.Covers(j.pool, arithmetic(k), d.random, box, zeros) {
			return false
		}
	}
	return true
}

// dividesOnlyBy follows the plan at so many random points, and reports whether all that it inverts are values of the n functions of a box.
func (d *functions) dividesOnlyBy(j *job, box interpolate.Box, n, trials int) bool {
	k, constant := d.constants.draw()
	points := make([][]uint64, trials)
	for i := range points {
		points[i] = list.Map(d.k.Params(), func(string) uint64 { return arithmetic(k).Random(d.random) })
	}
	var failed atomic.Bool
	j.pool.For(trials, 1, func(_, i int) {
		plain := &inverting{k, map[uint64]bool{}}
		point := list.Map(points[i], func(x uint64) coef.Value { return coef.OfResidue(field.Residue(x)) })
		_, followed := j.replay(1, plain, d.evaluation(plain, point, constant))
		if n > 0 {
			for _, value := range slices.Concat(box(points[i], 0, points[i][:1])...) {
				delete(plain.inverted, value)
			}
		}
		if !followed || len(plain.inverted) > 0 {
			failed.Store(true)
		}
	})
	return !failed.Load() && !j.pool.Stopped()
}

// inverting is a finite field that notes what it divides by. It is for one thread.
type inverting struct {
	coef.Field
	inverted map[uint64]bool
}

func (k *inverting) Inv(a coef.Value) coef.Value {
	k.inverted[uint64(a.Residue())] = true
	return k.Field.Inv(a)
}
