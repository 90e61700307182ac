// Package interpolate recovers rational functions in several variables, over a finite field, from their values.
//
// One line along each variable shows the shape of the functions: their degrees, and which share a denominator. Further
// lines give the numerators and denominators up to a factor, by Euclid's algorithm, and package zippel joins them.
package interpolate

import (
	"cmp"
	"encoding/binary"
	"errors"
	"math/rand/v2"
	"slices"
	"sync/atomic"

	"github.com/lpgb/lpgb/engine/internal/images/circuit"
	"github.com/lpgb/lpgb/internal/list"
	"github.com/lpgb/lpgb/internal/nat"
	"github.com/lpgb/lpgb/internal/par"
	"github.com/lpgb/lpgb/internal/zippel"
)

// A Box evaluates the functions on the line through a point along variable j. It returns a list
// of values for each function, one for each x, or nil if it cannot.
type Box func(point []uint64, j int, xs []uint64) [][]uint64

// The ways in which an interpolation fails, if the pool has not stopped.
var (
	ErrDegree  = errors.New("the degrees are too high to interpolate")
	ErrUnlucky = errors.New("a point is unlucky")
)

// A Shape is what all primes have in common. Along a variable x, each function is x^low times a quotient of polynomials in x^stride.
type Shape struct {
	strides   []int
	functions []form
	// Divisors are functions of which only the zeros are wanted. Each stands for those of its zeros that no earlier one has.
	divisors []form
	// leaders has for each denominator the function that has the fewest values to find it by.
	leaders []int

	// Divisors has the indices of those that have zeros of their own, among the functions of the box.
	Divisors []int
	// Axes says for each variable whether it divides a divisor.
	Axes []bool
	// Lost says that the degrees of the divisors were too high, and that none is kept.
	Lost bool
	// Points is the most that a line took.
	Points int
}

// A form has an entry for each variable.
type form struct {
	low, num, den []int // the last two are degrees
	class         int   // the number of its denominator
}

// A section is a function on a line: scale·x^low·num/den. The polynomials are monic, and x divides neither.
type section struct {
	scale    uint64
	low      int
	num, den zippel.Dense
}

func newSection(p zippel.Field, num, den zippel.Dense) section {
	other := func(c uint64) bool { return c != 0 }
	above, below := slices.IndexFunc(num, other), slices.IndexFunc(den, other)
	scale := p.Mul(num[len(num)-1], p.Inv(den[len(den)-1]))
	return section{scale, above - below, p.Dense().Monic(num[above:]), p.Dense().Monic(den[below:])}
}

// Probe finds the shape of the functions of a box in n variables, with at most so many points on a line. Those from
// the given index on are divisors. They may take a few times as many points as the others do, up to a limit of their own.
func Probe(pool *par.Pool, p zippel.Field, random *rand.Rand, n int, box Box, divisors, most, limit int) (*Shape, error) {
	s, base := &Shape{strides: make([]int, n), Axes: make([]bool, n)}, zippel.NewFrame(p, n, random).Base
	lines, grid := make([][]section, n), zippel.NewGrid(p)
	for j := range lines {
		var err error
		lines[j], err = sections(pool, grid, random, func(xs []uint64) [][]uint64 { return box(base, j, xs) }, divisors, most, limit)
		if err != nil || pool.Stopped() {
			return nil, err
		}
		s.Lost = s.Lost || slices.ContainsFunc(lines[j], func(f section) bool { return f.num == nil })
	}
	s.Points = len(grid.Points())
	if !s.Lost {
		s.sortDivisors(p, lines, divisors)
	}
	kept := append(list.UpTo(divisors), s.Divisors...)
	for j, line := range lines {
		for _, i := range kept {
			s.strides[j] = stride(stride(s.strides[j], line[i].num), line[i].den)
		}
		s.strides[j] = max(s.strides[j], 1)
	}
	s.classify(lines, kept, divisors)
	return s, nil
}

// sections takes ever more points of a line, until they determine each function. It leaves out the divisors that take too many.
func sections(pool *par.Pool, grid *zippel.Grid, random *rand.Rand, line func(xs []uint64) [][]uint64, divisors, most, limit int) (found []section, _ error) {
	var values [][]uint64
	var open []int
	for have, want := 0, circuit.Lanes; ; have, want = want, want+(want/3/circuit.Lanes+1)*circuit.Lanes {
		for len(grid.Points()) < want {
			grid.Add(grid.Random(random))
		}
		more := line(grid.Points()[have:want])
		switch {
		case more == nil:
			return nil, ErrUnlucky
		case have == 0:
			values, found, open = more, make([]section, len(more)), list.UpTo(len(more))
		default:
			for _, i := range open {
				values[i] = append(values[i], more[i]...)
			}
		}
		// The degrees mostly rise with the index, so after a few failures the rest are left for more points.
		var failures atomic.Int32
		pool.For(len(open), 1, func(_, at int) {
			if failures.Load() > 8 {
				return
			}
			pool.Charge(2 * want * want)
			if num, den, ok := grid.Fraction(values[open[at]]); ok {
				found[open[at]] = newSection(grid.Field, num, den)
			} else {
				failures.Add(1)
			}
		})
		open = slices.DeleteFunc(open, func(i int) bool { return found[i].num != nil })
		switch {
		case len(open) == 0 || pool.Stopped() || want >= limit && open[0] >= divisors:
			return found, nil
		case open[0] >= divisors:
			limit = min(limit, 3*want+128)
		case want >= most:
			return nil, ErrDegree
		}
	}
}

// sortDivisors finds the divisors that have zeros of their own.
func (s *Shape) sortDivisors(p zippel.Field, lines [][]section, from int) {
	seen := slices.Repeat([]zeros{{1}}, len(lines))
	for i := from; i < len(lines[0]); i++ {
		own := false
		for j, line := range lines {
			own, s.Axes[j] = len(seen[j].add(p, line[i].num)) > 1 || own, s.Axes[j] || line[i].low > 0
		}
		if own {
			s.Divisors = append(s.Divisors, i)
		}
	}
}

// zeros is a polynomial of which only the zeros count.
type zeros zippel.Dense

// smallCharacteristic is above the degree of any section.
const smallCharacteristic = 1 << 13

// add adds the zeros of f, and returns the polynomial of those that are new. In a small characteristic they keep their multiplicities,
// since an irreducible polynomial such as x^p - y has a repeated zero on one line and none on another.
func (z *zeros) add(p zippel.Field, f zippel.Dense) zippel.Dense {
	r, small := p.Dense(), p.Characteristic() <= smallCharacteristic
	if !small {
		f, _ = r.Divide(f, r.Repeated(f))
	}
	for known := r.GCD(*z, f); len(known) > 1; known = r.GCD(known, f) {
		if f, _ = r.Divide(f, known); !small {
			break
		}
	}
	*z = r.Mul(f, *z)
	return f
}

// stride returns the gcd of n and the exponents of f.
func stride(n int, f zippel.Dense) int {
	for e, c := range f {
		if c != 0 && e > 0 && n != 1 {
			n = int(nat.GCD64(uint64(cmp.Or(n, e)), uint64(e)))
		}
	}
	return n
}

// classify gives the functions their forms, and the same class to those with the same denominator.
func (s *Shape) classify(lines [][]section, kept []int, divisors int) {
	classes := map[string]int{}
	size := func(f form) int { return slices.Max(f.num) }
	for _, i := range kept {
		var f form
		var key []byte
		for j, line := range lines {
			f.low = append(f.low, line[i].low)
			f.num, f.den = append(f.num, (len(line[i].num)-1)/s.strides[j]), append(f.den, (len(line[i].den)-1)/s.strides[j])
			key = binary.AppendUvarint(key, uint64(len(line[i].den)))
			for _, c := range line[i].den {
				key = binary.AppendUvarint(key, c)
			}
		}
		class, seen := classes[string(key)]
		f.class = class
		switch {
		case i >= divisors:
			s.divisors = append(s.divisors, f)
			continue
		case !seen:
			f.class, classes[string(key)], s.leaders = len(classes), len(classes), append(s.leaders, i)
		case size(f) < size(s.functions[s.leaders[class]]):
			s.leaders[class] = i
		}
		s.functions = append(s.functions, f)
	}
}

// Denominator returns the index of that of function i in an image, and the exponents of the monomial that multiplies it.
func (s *Shape) Denominator(i int) (index int, monomial []int) {
	return len(s.functions) + s.functions[i].class, list.Map(s.functions[i].low, func(e int) int { return max(-e, 0) })
}
