package modular

import (
	"errors"
	"math"
	"math/rand/v2"
	"slices"
	"sync/atomic"

	"github.com/lpgb/lpgb/engine/internal/circuit"
	"github.com/lpgb/lpgb/engine/internal/interpolate"
	"github.com/lpgb/lpgb/engine/internal/lift"
	"github.com/lpgb/lpgb/engine/internal/round"
	"github.com/lpgb/lpgb/field"
	"github.com/lpgb/lpgb/field/poly"
	"github.com/lpgb/lpgb/free"
	"github.com/lpgb/lpgb/internal/list"
	"github.com/lpgb/lpgb/internal/must"
	"github.com/lpgb/lpgb/internal/par"
	"github.com/lpgb/lpgb/internal/zippel"
)

// A Watched field of rational functions notes what a run divides by, and so takes only one thread.
type Watched[E any] interface {
	// Unwatched returns the field itself.
	Unwatched() field.Field[E]
	// Divided notes polynomials that have been divided by, and whether there are others that are not known.
	Divided(by []E, others bool)
}

const (
	// leastPrime is the least characteristic in which random points are seldom unlucky.
	leastPrime = 1 << 30
	// mostPoints bounds those of a line. Beyond that, functions are mostly sparse, and exact arithmetic is cheaper.
	mostPoints = 4096
)

// functions is the descent from the rational functions over Q or a large prime field, by random points.
type functions[C any] struct {
	k      *field.Functions[C]
	watch  Watched[field.Function[C]]
	source *lift.Source
	drawn  int
	random *rand.Rand
	// A job finds all its divisors anew each time, but not those of the jobs before it.
	latest           *job[field.Function[C]]
	lost, lostBefore bool
}

// prime returns a new one over Q, and else the characteristic. It comes with the map of the constants.
func (d *functions[C]) prime() (field.Prime, func(C) (field.Residue, bool)) {
	if k, ok := any(d.k.Constants()).(field.Prime); ok {
		return k, func(c C) (field.Residue, bool) { return round.As[field.Residue](c), true }
	}
	d.drawn++
	k := d.source.Large.At(d.drawn - 1)
	return k, round.As[func(C) (field.Residue, bool)](modulo(k))
}

func (d *functions[C]) Draw() (field.Prime, func(field.Function[C]) (field.Residue, bool)) {
	k, constant := d.prime()
	point := list.Map(d.k.Params(), func(string) field.Residue { return field.Residue(modulus(k).Random(d.random)) })
	return k, evaluation(d.k, k, point, constant)
}

func modulus(k field.Prime) zippel.Modulus { return zippel.Modulus(k.Characteristic()) }

// evaluation returns the map that sends the parameters to a point of another field.
func evaluation[C, V any](from *field.Functions[C], k field.Field[V], point []V, constant func(C) (V, bool)) func(field.Function[C]) (V, bool) {
	sum := func(terms []field.Term[C]) (sum V, ok bool) {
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
	return func(a field.Function[C]) (V, bool) {
		num, den := from.Terms(a)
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
	basis     []free.Poly[circuit.Value]
	// values has the distinct coefficients of the basis and then, from the index divisors on, all that was inverted.
	values   []circuit.Value
	divisors int
	places   []int // of each coefficient among the values
}

// trace follows the plan of a job. It returns nil if that fails.
func (d *functions[C]) trace(j *job[field.Function[C]]) *trace[C] {
	k, residue := d.prime()
	t, p := &trace[C]{Tracer: circuit.NewTracer(modulus(k))}, modulus(k)
	point := list.Map(d.k.Params(), func(string) circuit.Value { return t.Input(p.Random(d.random), p.Random(d.random)) })
	serial, release := j.pool.Within(1, math.MaxInt64)
	defer release()
	basis, ok := imageOf(j, t.Tracer, evaluation(d.k, t.Tracer, point, func(c C) (circuit.Value, bool) {
		r, ok := residue(c)
		t.constants = append(t.constants, c)
		return t.Input(uint64(r), uint64(r)), ok
	})).replay(serial, j.plan)
	j.pool.Charge(int(serial.Spent()))
	inverted, lucky := t.Inverted()
	if !ok || !lucky {
		return nil
	}
	t.values, t.places = t.Distinct(coefficients(basis))
	inverted, _ = t.Distinct(inverted)
	t.basis, t.divisors, t.values = basis, len(t.values), append(t.values, inverted...)
	return t
}

// box returns a new prime, and a program of the trace modulo that.
func (d *functions[C]) box(pool *par.Pool, t *trace[C], program *circuit.Program, outputs int) (field.Prime, interpolate.Box) {
	k, residue := d.prime()
	constants := list.Map(t.constants, func(c C) uint64 { r, _ := residue(c); return uint64(r) }) // a bad prime shows in the end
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

// Recover takes 32 points of a line for an image.
func (d *functions[C]) Recover(j *job[field.Function[C]], images int) ([]free.Poly[field.Function[C]], int, error) {
	t := d.trace(j)
	if t == nil {
		return nil, 0, errUnlucky
	}
	most := 32 * min(images, mostPoints/32)
	k, box := d.box(j.pool, t, t.Compile(t.values), len(t.values))
	shape, err := interpolate.Probe(j.pool, modulus(k), d.random, len(d.k.Params()), box, t.divisors, most, mostPoints)
	switch {
	case errors.Is(err, interpolate.ErrDegree) && most < mostPoints:
		return nil, images, errTooFew
	case errors.Is(err, interpolate.ErrDegree):
		return nil, 0, errExact
	case shape == nil:
		return nil, 0, errUnlucky
	}
	kept := slices.Concat(t.values[:t.divisors], list.Map(shape.Divisors, func(i int) circuit.Value { return t.values[i] }))
	program := t.Compile(kept)
	polys := d.polynomials(j.pool, func() (field.Prime, []zippel.Sparse) {
		k, box := d.box(j.pool, t, program, len(kept))
		return k, shape.Image(j.pool, modulus(k), d.random, box)
	})
	if polys == nil {
		return nil, 0, errUnlucky
	}
	values := d.quotients(j.pool, shape, polys, t.divisors)
	if j.pool.Stopped() || !d.confirm(j, t, values) {
		return nil, 0, errUnlucky
	}
	divisors := polys[len(polys)-len(shape.Divisors):]
	for i, divides := range shape.Axes {
		if divides {
			divisors = append(divisors, d.k.Param(i))
		}
	}
	if j != d.latest {
		d.latest, d.lostBefore = j, d.lost
	}
	d.lost = d.lostBefore || shape.Lost
	d.watch.Divided(divisors, d.lost)
	return withCoefficients(t.basis, list.Map(t.places, func(i int) field.Function[C] { return values[i] })), shape.Points / 32, nil
}

// polynomials lifts the images of some polynomials to the constants. It returns nil if it fails.
func (d *functions[C]) polynomials(pool *par.Pool, image func() (field.Prime, []zippel.Sparse)) []field.Function[C] {
	lifter := lift.New[uint64](slices.Compare[[]int], nil, lift.Itself)
	var terms [][]field.Term[C]
	for misfits := 0; terms == nil && misfits <= mostMisfits && !pool.Stopped(); {
		k, polys := image()
		switch {
		case polys == nil:
			misfits++
		case d.k.Characteristic() > 0:
			terms = round.As[[][]field.Term[C]](list.Map(polys, func(f zippel.Sparse) []field.Term[field.Residue] {
				return list.Map(f, func(t zippel.Term) field.Term[field.Residue] {
					return field.Term[field.Residue]{Exponents: t.Exponents, Coef: field.Residue(t.Coef)}
				})
			}))
		default:
			lifter.Add(pool, lift.Image[[]int, uint64]{Prime: k, Rows: list.Map(polys, func(f zippel.Sparse) lift.Row[[]int, uint64] {
				return lift.Row[[]int, uint64]{Support: list.Map(f, func(t zippel.Term) []int { return t.Exponents }), Coefs: list.Map(f, func(t zippel.Term) uint64 { return t.Coef })}
			})})
			if lifter.Lift(pool, d.source.Odds, 0) {
				terms = round.As[[][]field.Term[C]](list.Map(lifter.Settled(), func(f lift.Lifted[[]int, []int]) []field.Term[field.Rat] {
					return list.Map(f.Terms, func(t poly.Term[[]int, field.Rat]) field.Term[field.Rat] {
						return field.Term[field.Rat]{Exponents: t.Monomial, Coef: t.Coef}
					})
				}))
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
func (d *functions[C]) quotients(pool *par.Pool, shape *interpolate.Shape, polys []field.Function[C], n int) []field.Function[C] {
	values := make([]field.Function[C], n)
	pool.For(n, 1, func(_, i int) {
		den, exponents := shape.Denominator(i)
		monomial := must.Get(d.k.Polynomial([]field.Term[C]{{Exponents: exponents, Coef: d.k.Constants().Int(1)}}))
		values[i] = d.k.Mul(polys[i], d.k.Inv(d.k.Mul(polys[den], monomial)))
	})
	return values
}

// confirm checks the values of a trace at new points. One point of 63 bits is enough, and the plan is as
// safe, since it comes from another. A smaller field takes three, each with a whole completion of its own.
func (d *functions[C]) confirm(j *job[field.Function[C]], t *trace[C], values []field.Function[C]) bool {
	points := 1
	if p := d.k.Characteristic(); p > 0 && p < 1<<62 {
		points = 3
	}
	for range points {
		k, to := d.Draw()
		im, residues := imageOf(j, k, to), make([]field.Residue, len(values))
		j.pool.For(len(values), 16, func(_, i int) { residues[i], _ = to(values[i]) })
		var basis []free.Poly[field.Residue]
		if points == 1 {
			basis, _ = im.replay(j.pool, j.plan)
		} else {
			basis = im.complete(j.pool, j.resolved, j.degree, d.random.Uint64())
		}
		want := withCoefficients(t.basis, list.Map(t.places, func(i int) field.Residue { return residues[i] }))
		if !slices.EqualFunc(basis, want, func(f, g free.Poly[field.Residue]) bool { return slices.Equal(poly.Raw(f), poly.Raw(g)) }) {
			return false
		}
	}
	return true
}
