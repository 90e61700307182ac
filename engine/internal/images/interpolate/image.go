package interpolate

import (
	"math/rand/v2"
	"slices"
	"sync/atomic"

	"github.com/lpgb/lpgb/internal/list"
	"github.com/lpgb/lpgb/internal/par"
	"github.com/lpgb/lpgb/internal/zippel"
)

// An image is an interpolation under way.
type image struct {
	*Shape
	pool  *par.Pool
	frame zippel.Frame
	box   Box
	// polys holds the numerators, the denominators, and the zeros of the divisors, in the strides of the variables so far.
	polys []zippel.Sparse
	// The points of a line are xs, and those of the grid are their powers to the stride.
	xs      []uint64
	grid    *zippel.Grid
	powers  [][]uint64 // of each point of the grid, up to the degrees of the denominators
	unlucky atomic.Bool
}

// Image returns the numerator of each function, then the monic denominators, and then the monic polynomial of the zeros of
// each divisor. The box has only the divisors that the shape keeps. The result is nil if a point is unlucky or the pool has stopped.
func (s *Shape) Image(pool *par.Pool, p zippel.Field, random *rand.Rand, box Box) []zippel.Sparse {
	im := &image{Shape: s, pool: pool, frame: zippel.NewFrame(p, len(s.strides), random), box: box}
	im.polys = slices.Repeat([]zippel.Sparse{zippel.One()}, len(s.functions)+len(s.leaders)+len(s.divisors))
	strided := zippel.Frame{Field: p}
	for j, stride := range s.strides {
		strided.Base, strided.Step = append(strided.Base, p.Pow(im.frame.Base[j], stride)), append(strided.Step, p.Pow(im.frame.Step[j], stride))
	}
	for j := range s.strides {
		im.extend(strided, j, random)
		if im.unlucky.Load() || pool.Stopped() {
			return nil
		}
	}
	return im.finish()
}

// points returns how many a line along variable j takes to find a function by itself.
func (f form) points(j int) int { return f.num[j] + f.den[j] + 2 }

// extend sets variable j free. A polynomial takes as many lines as it has terms so far.
func (im *image) extend(strided zippel.Frame, j int, random *rand.Rand) {
	lines, count := make([][]zippel.Dense, len(im.polys)), 0
	for i, f := range im.polys {
		lines[i], count = make([]zippel.Dense, len(f)), max(count, len(f))
	}
	im.xs, im.grid = nil, zippel.NewGrid(im.frame.Field)
	for points := im.need(j, 0).points; len(im.xs) < points; {
		if x := im.frame.Random(random); im.grid.Add(im.frame.Pow(x, im.strides[j])) {
			im.xs = append(im.xs, x)
		}
	}
	degree := 0
	for _, f := range im.functions {
		degree = max(degree, f.den[j])
	}
	im.powers = list.Map(im.grid.Points(), func(x uint64) []uint64 { return im.frame.Powers(x, degree) })
	im.pool.For(count, 1, func(_, m int) {
		if !im.unlucky.Load() && !im.restrict(j, m, lines) {
			im.unlucky.Store(true)
		}
	})
	im.pool.For(len(im.polys), 1, func(_, i int) {
		if !im.unlucky.Load() {
			im.pool.Charge(len(lines[i]) * len(lines[i]) * (len(lines[i][0]) + 8))
			im.polys[i], lines[i] = strided.Extend(im.polys[i], j, lines[i], im.pool.Stopped), nil
		}
		if im.polys[i] == nil {
			im.unlucky.Store(true)
		}
	})
}

// A demand is what the polynomials ask of a line.
type demand struct {
	classes  []bool
	divisors bool
	points   int
}

func (im *image) need(j, m int) demand {
	d, n := demand{classes: make([]bool, len(im.leaders))}, len(im.functions)
	for i, f := range im.functions {
		if m < len(im.polys[i]) {
			d.classes[f.class], d.points = true, max(d.points, f.num[j]+1)
		}
	}
	for c, leader := range im.leaders {
		d.classes[c] = d.classes[c] || m < len(im.polys[n+c])
		if d.classes[c] {
			d.points = max(d.points, im.functions[leader].points(j))
		}
	}
	d.divisors = slices.ContainsFunc(im.polys[n+len(im.leaders):], func(f zippel.Sparse) bool { return m < len(f) })
	for i := 0; d.divisors && i < len(im.divisors); i++ {
		d.points = max(d.points, im.divisors[i].points(j))
	}
	return d
}

// restrict finds the polynomials on line m along variable j, and reports whether they have their degrees there.
func (im *image) restrict(j, m int, lines [][]zippel.Dense) bool {
	d, n, p := im.need(j, m), len(im.functions), im.frame.Field
	values := im.box(im.frame.Line(j, m), j, im.xs[:d.points])
	if values == nil {
		return false
	}
	forms, powers := slices.Concat(im.functions, im.divisors), map[int][]uint64{}
	for _, f := range forms {
		if powers[f.low[j]] == nil {
			powers[f.low[j]] = list.Map(im.xs[:d.points], func(x uint64) uint64 { return p.Pow(x, -f.low[j]) })
		}
	}
	times := func(a, b []uint64) []uint64 {
		product := make([]uint64, len(a))
		for i := range a {
			product[i] = p.Mul(a[i], b[i])
		}
		return product
	}
	var failed atomic.Bool
	fraction := func(i int) (num, den zippel.Dense) {
		f := forms[i]
		im.pool.Charge(2 * f.points(j) * f.points(j))
		num, den, _ = im.grid.Fraction(times(values[i][:f.points(j)], powers[f.low[j]]))
		if len(num) != f.num[j]+1 || len(den) != f.den[j]+1 {
			failed.Store(true)
		}
		return num, den
	}
	keep := func(i int, line zippel.Dense) {
		if m < len(lines[i]) {
			lines[i][m] = line
		}
	}
	dens, nums := make([][]uint64, len(im.leaders)), make([]zippel.Dense, len(im.divisors))
	im.pool.For(len(dens)+len(nums), 1, func(_, c int) {
		switch i := c - len(dens); {
		case i >= 0 && d.divisors:
			nums[i], _ = fraction(n + i)
		case i < 0 && d.classes[c]:
			_, den := fraction(im.leaders[c])
			keep(n+c, den)
			den = den[:min(len(den), len(im.powers[0]))] // a longer one has failed
			dens[c] = list.Map(im.powers[:d.points], func(powers []uint64) uint64 { return p.Dot(den, powers) })
		}
	})
	im.pool.For(n, 16, func(_, i int) {
		if f := forms[i]; m < len(lines[i]) {
			im.pool.Charge(f.num[j] * f.num[j])
			keep(i, im.grid.Polynomial(times(times(values[i][:f.num[j]+1], powers[f.low[j]]), dens[f.class])))
		}
	})
	for i, seen := 0, (zeros{1}); d.divisors && i < len(nums) && !failed.Load() && !im.pool.Stopped(); i++ {
		keep(n+len(dens)+i, seen.add(p, nums[i]))
	}
	return !failed.Load() && !im.pool.Stopped()
}

// finish gives the polynomials their factors and their true exponents. So far each is 1 at the base.
func (im *image) finish() []zippel.Sparse {
	p, base, n := im.frame.Field, im.frame.Base, len(im.functions)
	values := im.box(base, 0, base[:1])
	if values == nil {
		return nil
	}
	scales := list.Map(im.polys[n:], func(f zippel.Sparse) uint64 { return p.Inv(f[0].Coef) })
	im.pool.For(len(im.polys), 64, func(_, i int) {
		low, scale := make([]int, len(base)), uint64(0)
		if i < n {
			low, scale = im.functions[i].low, p.Mul(values[i][0], scales[im.functions[i].class])
		} else {
			scale = scales[i-n]
		}
		for j, e := range low {
			scale = p.Mul(scale, p.Pow(base[j], -e))
			for _, t := range im.polys[i] {
				t.Exponents[j] = t.Exponents[j]*im.strides[j] + max(e, 0)
			}
		}
		p.Scale(im.polys[i], scale)
	})
	if im.pool.Stopped() {
		return nil
	}
	return im.polys
}
