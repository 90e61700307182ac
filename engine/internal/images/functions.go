package images

import (
	"errors"
	"fmt"
	"math/rand/v2"
	"slices"
	"sync"
	"sync/atomic"

	"github.com/lpgb/lpgb/engine/internal/coef"
	"github.com/lpgb/lpgb/engine/internal/images/circuit"
	"github.com/lpgb/lpgb/engine/internal/images/interpolate"
	"github.com/lpgb/lpgb/field"
	"github.com/lpgb/lpgb/field/poly"
	"github.com/lpgb/lpgb/internal/list"
	"github.com/lpgb/lpgb/internal/par"
	"github.com/lpgb/lpgb/internal/zippel"
)

// mostPoints bounds those of a line. Beyond that, functions are mostly sparse, and exact arithmetic is cheaper.
const mostPoints = 4096

// functions is the descent from a field of rational functions, by random points of a finite field.
type functions struct {
	k         *coef.Fractions
	watched   *coef.Watched // nil if nothing is to be recovered
	constants constants
	random    *rand.Rand
	total     int // the total degree of all that was last interpolated
}

func (d *functions) draw() (coef.Field, homomorphism) {
	k, constant := d.constants.draw()
	if constant == nil {
		return nil, nil
	}
	point := list.Map(d.k.Params(), func(string) coef.Value { return coef.OfResidue(field.Residue(arithmetic(k).Random(d.random))) })
	evaluate := d.evaluation(k, point, constant)
	var known sync.Map // a recovered basis has few distinct coefficients
	return k, func(a coef.Value) (coef.Value, bool) {
		if v, ok := known.Load(a); ok {
			return v.(coef.Value), true
		}
		v, ok := evaluate(a)
		if ok {
			known.Store(a, v)
		}
		return v, ok
	}
}

func (d *functions) degree() int { return d.total }

// evaluation returns the map that sends the parameters to a point of another field.
func (d *functions) evaluation(k coef.Field, point []coef.Value, constant homomorphism) homomorphism {
	sum := func(terms []term) (sum coef.Value, ok bool) {
		for _, t := range terms {
			value, ok := constant(t.Coef)
			if !ok {
				return sum, false
			}
			for i, e := range t.Exponents {
				for x := point[i]; e > 0; e, x = e>>1, k.Mul(x, x) {
					if e&1 == 1 {
						value = k.Mul(value, x)
					}
				}
			}
			sum = k.Add(sum, value)
		}
		return sum, true
	}
	return func(a coef.Value) (coef.Value, bool) {
		num, den := d.k.Terms(a)
		above, first := sum(num)
		below, second := sum(den)
		if !first || !second || k.IsZero(below) {
			return above, false
		}
		return k.Mul(above, k.Inv(below)), true
	}
}

// A trace is a job as a circuit, whose inputs are the parameters and then some constants.
type trace struct {
	*circuit.Tracer
	constants []coef.Value
	basis     []coef.Poly
	// values has the distinct coefficients of the basis and then, from the index divisors on, all that was inverted.
	values   []circuit.Value
	divisors int
	places   []int // of each coefficient among the values
}

// trace follows the plan of a job, with these images of the constants. It returns nil if that fails.
func (d *functions) trace(j *job, p zippel.Field, constant homomorphism) *trace {
	t := &trace{Tracer: circuit.NewTracer(p)}
	point := list.Map(d.k.Params(), func(string) circuit.Value { return t.Input(p.Random(d.random), p.Random(d.random)) })
	basis, ok := j.replay(1, t.Tracer, d.evaluation(t.Tracer, point, func(c coef.Value) (circuit.Value, bool) {
		r, ok := constant(c)
		t.constants = append(t.constants, c)
		return t.Input(uint64(r.Residue()), uint64(r.Residue())), ok
	}))
	inverted, lucky := t.Inverted()
	if !ok || !lucky {
		return nil
	}
	for _, f := range basis {
		for _, u := range poly.Raw(f) {
			t.values = append(t.values, u.Coef)
		}
	}
	t.values, t.places = t.Distinct(t.values)
	inverted, _ = t.Distinct(inverted)
	t.basis, t.divisors, t.values = basis, len(t.values), append(t.values, inverted...)
	return t
}

// inputs returns the images of the constants. A bad prime shows in the end.
func (t *trace) inputs(constant homomorphism) []uint64 {
	return list.Map(t.constants, func(c coef.Value) uint64 { r, _ := constant(c); return uint64(r.Residue()) })
}

// boxOf returns a program of a trace over a finite field, with these constants.
func boxOf(pool *par.Pool, k coef.Field, program *circuit.Program, constants []uint64, outputs int) interpolate.Box {
	p := arithmetic(k)
	return func(point []uint64, j int, xs []uint64) [][]uint64 {
		values := slices.Collect(slices.Chunk(make([]uint64, outputs*len(xs)), len(xs)))
		var failed atomic.Bool
		pool.Ranges(len(xs), circuit.Lanes, func(from, to int) {
			inputs := list.Map(slices.Concat(point, constants), func(x uint64) (lanes [circuit.Lanes]uint64) {
				for lane := range lanes {
					lanes[lane] = x
				}
				return lanes
			})
			copy(inputs[j][:], xs[from:to])
			pool.Charge(circuit.Lanes * program.Len())
			if !program.Run(p, inputs, func(i int, lanes *[circuit.Lanes]uint64) { copy(values[i][from:to], lanes[:]) }) {
				failed.Store(true)
			}
		})
		if failed.Load() || pool.Stopped() {
			return nil
		}
		return values
	}
}

// recover takes 32 points of a line for an image.
func (d *functions) recover(j *job, images int) ([]coef.Poly, int, error) {
	traced, first := d.constants.draw()
	k, constant := d.constants.draw()
	if first == nil || constant == nil {
		return nil, 0, errGaveUp
	}
	t := d.trace(j, arithmetic(traced), first)
	if t == nil {
		return nil, 0, ErrUnlucky
	}
	most := 32 * min(images, mostPoints/32)
	box := boxOf(j.pool, k, t.Compile(t.values), t.inputs(constant), len(t.values))
	shape, err := interpolate.Probe(j.pool, arithmetic(k), d.random, len(d.k.Params()), box, t.divisors, most, mostPoints)
	switch {
	case errors.Is(err, interpolate.ErrDegree) && most < mostPoints:
		return nil, images, errTooFew
	case errors.Is(err, interpolate.ErrDegree):
		return nil, 0, errGaveUp
	case shape == nil:
		return nil, 0, ErrUnlucky
	}
	polys, err := d.polynomials(j.pool, t, shape)
	if err != nil {
		return nil, 0, err
	} else if !d.confirmDivisors(j, t, shape, polys[len(polys)-len(shape.Divisors):]) {
		return nil, 0, ErrUnlucky
	}
	values := d.quotients(j.pool, shape, polys, t.divisors)
	if j.pool.Stopped() {
		return nil, 0, ErrUnlucky
	}
	d.total = 0
	for _, f := range polys {
		terms, _ := d.k.Terms(f)
		d.total += totalDegree(terms)
	}
	for _, f := range polys[len(polys)-len(shape.Divisors):] {
		d.watched.Note(f)
	}
	for i, divides := range shape.Axes {
		if divides {
			d.watched.Note(d.k.Param(i))
		}
	}
	d.watched.Lost = shape.Lost // each recovery finds the divisors of the whole plan anew
	place := -1
	return coef.Map(t.basis, func(coef.Value) coef.Value { place++; return values[t.places[place]] }), shape.Points / 32, nil
}

func totalDegree(terms []term) (most int) {
	for _, t := range terms {
		most = max(most, list.Sum(t.Exponents))
	}
	return most
}

// polynomials interpolates the numerators, the denominators and the zeros of the divisors of a shape.
func (d *functions) polynomials(pool *par.Pool, t *trace, shape *interpolate.Shape) ([]coef.Value, error) {
	kept := slices.Concat(t.values[:t.divisors], list.Map(shape.Divisors, func(i int) circuit.Value { return t.values[i] }))
	// If the constants lie in a subfield, several roots give the same image.
	program, made := t.Compile(kept), map[string][]zippel.Sparse{}
	terms, err := d.constants.polynomials(pool, func(k coef.Field, constant homomorphism) []zippel.Sparse {
		inputs := t.inputs(constant)
		key := fmt.Sprint(k.Characteristic(), inputs)
		if made[key] == nil {
			made[key] = shape.Image(pool, arithmetic(k), d.random, boxOf(pool, k, program, inputs, len(kept)))
		}
		return made[key]
	})
	polys := make([]coef.Value, len(terms))
	pool.For(len(terms), 16, func(_, i int) { polys[i] = d.k.Polynomial(terms[i]) })
	if pool.Stopped() {
		return nil, ErrUnlucky
	}
	return polys, err
}

// quotients divides the first n polynomials by their denominators.
func (d *functions) quotients(pool *par.Pool, shape *interpolate.Shape, polys []coef.Value, n int) []coef.Value {
	values := make([]coef.Value, n)
	pool.For(n, 1, func(_, i int) {
		den, exponents := shape.Denominator(i)
		monomial := d.k.Polynomial([]term{{Exponents: exponents, Coef: d.k.Constants.Int(1)}})
		values[i] = d.k.Mul(polys[i], d.k.Inv(d.k.Mul(polys[den], monomial)))
	})
	return values
}
