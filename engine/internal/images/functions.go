package images

import (
	"errors"
	"math/rand/v2"
	"slices"
	"sync"
	"sync/atomic"

	"github.com/lpgb/lpgb/engine/internal/coef"
	"github.com/lpgb/lpgb/engine/internal/images/circuit"
	"github.com/lpgb/lpgb/engine/internal/images/interpolate"
	"github.com/lpgb/lpgb/engine/internal/images/lift"
	"github.com/lpgb/lpgb/field"
	"github.com/lpgb/lpgb/field/poly"
	"github.com/lpgb/lpgb/internal/list"
	"github.com/lpgb/lpgb/internal/must"
	"github.com/lpgb/lpgb/internal/par"
	"github.com/lpgb/lpgb/internal/zippel"
)

const (
	// leastPrime is the least characteristic in which random points are seldom unlucky.
	leastPrime = 1 << 30
	// mostPoints bounds those of a line. Beyond that, functions are mostly sparse, and exact arithmetic is cheaper.
	mostPoints = 4096
)

// functions is the descent from the rational functions over Q or a large prime field, by random points.
type functions[C any] struct {
	k       field.Functions[C]
	watched *coef.Watched // nil if nothing is to be recovered
	overQ   *rationals
	random  *rand.Rand
	total   int // the total degree of all that was last interpolated
}

func functionsOver[C any](k field.Functions[C], watched *coef.Watched) func(*par.Pool, *coef.Chance) descent {
	return func(pool *par.Pool, chance *coef.Chance) descent {
		return &functions[C]{k: k, watched: watched, overQ: newRationals(pool, chance).(*rationals), random: chance.Draw()}
	}
}

// prime returns a new one over Q, and else the characteristic. It comes with the map of the constants.
func (d *functions[C]) prime() (field.Prime, func(C) (coef.Value, bool)) {
	in := coef.CodecOf[C]().In
	if k, ok := any(d.k.Constants()).(field.Prime); ok {
		return k, func(c C) (coef.Value, bool) { return in(c), true }
	}
	k, to := d.overQ.draw()
	return k, func(c C) (coef.Value, bool) { return to(in(c)) }
}

func (d *functions[C]) draw() (field.Prime, homomorphism) {
	k, constant := d.prime()
	point := list.Map(d.k.Params(), func(string) coef.Value { return coef.OfResidue(field.Residue(modulus(k).Random(d.random))) })
	evaluate := d.evaluation(coef.Residues{Prime: k}, point, constant)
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

func (d *functions[C]) degree() int { return d.total }

func modulus(k field.Prime) zippel.Modulus { return zippel.Modulus(k.Characteristic()) }

// evaluation returns the map that sends the parameters to a point of another field.
func (d *functions[C]) evaluation(k coef.Field, point []coef.Value, constant func(C) (coef.Value, bool)) homomorphism {
	sum := func(terms []field.Term[C]) (sum coef.Value, ok bool) {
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
		num, den := d.k.Terms(coef.Unbox[field.Function[C]](a))
		above, first := sum(num)
		below, second := sum(den)
		if !first || !second || k.IsZero(below) {
			return above, false
		}
		return k.Mul(above, k.Inv(below)), true
	}
}

// A trace is a job as a circuit, whose inputs are the parameters and then some constants.
type trace[C any] struct {
	*circuit.Tracer
	constants []C
	basis     []coef.Poly
	// values has the distinct coefficients of the basis and then, from the index divisors on, all that was inverted.
	values   []circuit.Value
	divisors int
	places   []int // of each coefficient among the values
}

// trace follows the plan of a job. It returns nil if that fails.
func (d *functions[C]) trace(j *job) *trace[C] {
	k, residue := d.prime()
	t, p := &trace[C]{Tracer: circuit.NewTracer(modulus(k))}, modulus(k)
	point := list.Map(d.k.Params(), func(string) circuit.Value { return t.Input(p.Random(d.random), p.Random(d.random)) })
	basis, ok := j.replay(1, t.Tracer, d.evaluation(t.Tracer, point, func(c C) (circuit.Value, bool) {
		r, ok := residue(c)
		t.constants = append(t.constants, c)
		return t.Input(uint64(r.Residue()), uint64(r.Residue())), ok
	}))
	inverted, lucky := t.Inverted()
	if !ok || !lucky {
		return nil
	}
	for _, f := range basis {
		for _, term := range poly.Raw(f) {
			t.values = append(t.values, term.Coef)
		}
	}
	t.values, t.places = t.Distinct(t.values)
	inverted, _ = t.Distinct(inverted)
	t.basis, t.divisors, t.values = basis, len(t.values), append(t.values, inverted...)
	return t
}

// box returns a new prime, and a program of the trace modulo that.
func (d *functions[C]) box(pool *par.Pool, t *trace[C], program *circuit.Program, outputs int) (field.Prime, interpolate.Box) {
	k, residue := d.prime()
	constants := list.Map(t.constants, func(c C) uint64 { r, _ := residue(c); return uint64(r.Residue()) }) // a bad prime shows in the end
	return k, func(point []uint64, j int, xs []uint64) [][]uint64 {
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
			if !program.Run(modulus(k), inputs, func(i int, lanes *[circuit.Lanes]uint64) { copy(values[i][from:to], lanes[:]) }) {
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
func (d *functions[C]) recover(j *job, images int) ([]coef.Poly, int, error) {
	t := d.trace(j)
	if t == nil {
		return nil, 0, ErrUnlucky
	}
	most := 32 * min(images, mostPoints/32)
	k, box := d.box(j.pool, t, t.Compile(t.values), len(t.values))
	shape, err := interpolate.Probe(j.pool, modulus(k), d.random, len(d.k.Params()), box, t.divisors, most, mostPoints)
	switch {
	case errors.Is(err, interpolate.ErrDegree) && most < mostPoints:
		return nil, images, errTooFew
	case errors.Is(err, interpolate.ErrDegree):
		return nil, 0, errGaveUp
	case shape == nil:
		return nil, 0, ErrUnlucky
	}
	kept := slices.Concat(t.values[:t.divisors], list.Map(shape.Divisors, func(i int) circuit.Value { return t.values[i] }))
	program := t.Compile(kept)
	polys := d.polynomials(j.pool, func() (field.Prime, []zippel.Sparse) {
		k, box := d.box(j.pool, t, program, len(kept))
		return k, shape.Image(j.pool, modulus(k), d.random, box)
	})
	if polys == nil || !d.confirmDivisors(j, t, shape, polys[len(polys)-len(shape.Divisors):]) {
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
		d.watched.Note(coef.Box(f))
	}
	for i, divides := range shape.Axes {
		if divides {
			d.watched.Note(coef.Box(d.k.Param(i)))
		}
	}
	d.watched.Lost = shape.Lost // each recovery finds the divisors of the whole plan anew
	place := -1
	return coef.Map(t.basis, func(coef.Value) coef.Value { place++; return values[t.places[place]] }), shape.Points / 32, nil
}

func totalDegree[C any](terms []field.Term[C]) (most int) {
	for _, t := range terms {
		most = max(most, list.Sum(t.Exponents))
	}
	return most
}

// polynomials lifts the images of some polynomials to the constants. It returns nil if it fails.
func (d *functions[C]) polynomials(pool *par.Pool, image func() (field.Prime, []zippel.Sparse)) []field.Function[C] {
	lifter := lift.New[uint64](slices.Compare[[]int], nil, lift.Itself)
	var terms [][]field.Term[C]
	out := coef.CodecOf[C]().Out
	for mismatches := 0; terms == nil && mismatches <= mostMismatches && !pool.Stopped(); {
		k, polys := image()
		switch {
		case polys == nil:
			mismatches++
		case d.k.Characteristic() > 0:
			terms = list.Map(polys, func(f zippel.Sparse) []field.Term[C] {
				return list.Map(f, func(t zippel.Term) field.Term[C] {
					return field.Term[C]{Exponents: t.Exponents, Coef: out(coef.OfResidue(field.Residue(t.Coef)))}
				})
			})
		default:
			lifter.Add(pool, lift.Image[[]int, uint64]{Prime: k, Rows: list.Map(polys, func(f zippel.Sparse) lift.Row[[]int, uint64] {
				exponents := list.Map(f, func(t zippel.Term) []int { return t.Exponents })
				return lift.Row[[]int, uint64]{Support: exponents, Coefs: list.Map(f, func(t zippel.Term) uint64 { return t.Coef })}
			})})
			if lifter.Lift(pool, d.overQ.source.Odds, 0) {
				terms = list.Map(lifter.Settled(), func(f lift.Lifted[[]int, []int]) []field.Term[C] {
					return list.Map(f.Terms, func(t poly.Term[[]int, coef.Value]) field.Term[C] {
						return field.Term[C]{Exponents: t.Monomial, Coef: out(t.Coef)}
					})
				})
			}
		}
	}
	polys := make([]field.Function[C], len(terms))
	pool.For(len(terms), 16, func(_, i int) { polys[i] = must.Get(d.k.Polynomial(terms[i])) })
	if terms == nil || pool.Stopped() {
		return nil
	}
	return polys
}

// quotients divides the first n polynomials by their denominators.
func (d *functions[C]) quotients(pool *par.Pool, shape *interpolate.Shape, polys []field.Function[C], n int) []coef.Value {
	values := make([]coef.Value, n)
	pool.For(n, 1, func(_, i int) {
		den, exponents := shape.Denominator(i)
		monomial := must.Get(d.k.Polynomial([]field.Term[C]{{Exponents: exponents, Coef: d.k.Constants().Int(1)}}))
		values[i] = coef.Box(d.k.Mul(polys[i], d.k.Inv(d.k.Mul(polys[den], monomial))))
	})
	return values
}
