package interpolate

import (
	"math"
	"math/rand/v2"

	"github.com/lpgb/lpgb/engine/internal/images/circuit"
	"github.com/lpgb/lpgb/internal/list"
	"github.com/lpgb/lpgb/internal/par"
	"github.com/lpgb/lpgb/internal/zippel"
)

// Misread bounds the chance that [Shape.Covers] takes a wrong section for a function of this degree. The two would have to agree at
// as many fresh points as there are lanes.
func Misread(degree, p float64) float64 { return math.Pow(2*degree/p, circuit.Lanes) }

// Covers reports whether, on one random line along each variable, all zeros of the functions of a box are zeros of the
// polynomials, or lie on the Axes. It also returns false if a point is unlucky, or the pool has stopped.
func (s *Shape) Covers(pool *par.Pool, p zippel.Field, random *rand.Rand, box Box, polys []zippel.Sparse) bool {
	base, grid := zippel.NewFrame(p, len(s.Axes), random).Base, zippel.NewGrid(p)
	for j, onAxis := range s.Axes {
		line := func(xs []uint64) [][]uint64 { return box(base, j, xs) }
		found, err := sections(pool, grid, random, line, math.MaxInt, s.Points, s.Points)
		if err != nil || pool.Stopped() {
			return false
		}
		known := zeros{1}
		for _, f := range polys {
			restricted := p.Restrict(f, f.Degrees(), base, j)
			if len(restricted) == 0 {
				return false
			}
			known.add(p, restricted)
		}
		xs := list.Map(make([]uint64, circuit.Lanes), func(uint64) uint64 { return p.Random(random) })
		values := line(xs)
		for i, f := range found {
			if values == nil || pool.Stopped() || !f.takes(p, xs, values[i]) || f.low > 0 && !onAxis || len(known.add(p, f.num)) > 1 {
				return false
			}
		}
	}
	return true
}

// takes reports whether the section has these values at the points xs.
func (f section) takes(p zippel.Field, xs, values []uint64) bool {
	for i, x := range xs {
		above := p.Mul(p.Mul(f.scale, p.Pow(x, f.low)), p.Dense().At(f.num, x))
		if above != p.Mul(values[i], p.Dense().At(f.den, x)) {
			return false
		}
	}
	return true
}
