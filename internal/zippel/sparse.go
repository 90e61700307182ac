package zippel

import (
	"math/rand/v2"
	"slices"

	"github.com/lpgb/lpgb/internal/list"
)

// A Term has an exponent for each variable so far.
type Term struct {
	Exponents []int
	Coef      uint64
}

// A Sparse polynomial has its terms in descending lexicographic order.
type Sparse []Term

// One is the start of every interpolation: a polynomial in no variable.
func One() Sparse { return Sparse{{Coef: 1}} }

// A Frame fixes the lines. All variables begin at their base, and those that are known run through the powers of their step.
type Frame struct {
	Field
	Base, Step []uint64
}

// NewFrame returns a random frame for n variables.
func NewFrame(p Field, n int, random *rand.Rand) Frame {
	f := Frame{Field: p}
	for range n {
		f.Base, f.Step = append(f.Base, p.Random(random)), append(f.Step, p.Random(random))
	}
	return f
}

// Line returns a point of line m along variable j.
func (f Frame) Line(j, m int) []uint64 {
	point := slices.Clone(f.Base)
	for i := range j {
		point[i] = f.Pow(f.Step[i], m+1)
	}
	return point
}

// Extend takes a polynomial g with the variables from j on at their base, and returns it with variable j set free.
// For each m below len(g), lines[m] is any multiple of its restriction to f.Line(j, m).
// The result is nil if the frame shows to be unlucky, or stopped is true. An unlucky frame may also give a wrong one.
func (f Frame) Extend(g Sparse, j int, lines []Dense, stopped func() bool) (extended Sparse) {
	// Term t has the value coef·nodes[t]^(m+1) on line m, so the coefficients solve a transposed Vandermonde system.
	nodes, values, master := make([]uint64, len(g)), make([]uint64, len(g)), Dense{1}
	for t, term := range g {
		nodes[t], values[t] = 1, term.Coef
		for i, e := range term.Exponents {
			nodes[t] = f.Mul(nodes[t], f.Pow(f.Step[i], e))
		}
		master = f.Dense().Mul(Dense{f.Sub(0, nodes[t]), 1}, master)
		if stopped() {
			return nil
		}
	}
	columns := list.Map(lines[0], func(uint64) []uint64 { return make([]uint64, len(g)) })
	for m, line := range lines[:len(g)] {
		known := uint64(0)
		for t, node := range nodes {
			values[t] = f.Mul(values[t], node)
			known = f.Add(known, values[t])
		}
		scale := f.Mul(known, f.Inv(f.Dense().At(line, f.Base[j])))
		if scale == 0 || len(line) != len(columns) || stopped() {
			return nil
		}
		for e, c := range line {
			columns[e][m] = f.Mul(c, scale)
		}
	}
	others := make(Dense, len(g))
	for t, node := range nodes {
		for m, c := len(g), uint64(0); m > 0; m-- {
			c = f.MulAdd(c, node, master[m])
			others[m-1] = c
		}
		scale := f.Inv(f.Mul(f.Dense().At(others, node), node))
		if scale == 0 || stopped() {
			return nil
		}
		for e, column := range slices.Backward(columns) {
			if c := f.Dot(others, column); c != 0 {
				extended = append(extended, Term{append(slices.Clip(g[t].Exponents), e), f.Mul(c, scale)})
			}
		}
	}
	return extended
}

// Restrict returns g on the line through a point along variable j. Degrees bounds its exponents.
func (p Field) Restrict(g Sparse, degrees []int, point []uint64, j int) Dense {
	powers := make([][]uint64, len(point))
	for i, x := range point {
		if i != j {
			powers[i] = p.Powers(x, degrees[i])
		}
	}
	line := make(Dense, degrees[j]+1)
	for _, t := range g {
		for i, e := range t.Exponents {
			if i != j && e > 0 {
				t.Coef = p.Mul(t.Coef, powers[i][e])
			}
		}
		line[t.Exponents[j]] = p.Add(line[t.Exponents[j]], t.Coef)
	}
	return p.Dense().Trim(line)
}

// Scale multiplies g by c, in place.
func (p Field) Scale(g Sparse, c uint64) {
	for t := range g {
		g[t].Coef = p.Mul(g[t].Coef, c)
	}
}

// Degrees returns the largest exponent of each variable.
func (g Sparse) Degrees() []int {
	degrees := slices.Clone(g[0].Exponents)
	for _, t := range g {
		for i, e := range t.Exponents {
			degrees[i] = max(degrees[i], e)
		}
	}
	return degrees
}

// SameMonomials reports whether g and h differ only in their coefficients.
func (g Sparse) SameMonomials(h Sparse) bool {
	return slices.EqualFunc(g, h, func(s, t Term) bool { return slices.Equal(s.Exponents, t.Exponents) })
}

// GCD returns a monic polynomial whose degree in each variable is at least that of the gcd of g and h. So if it
// divides both it is the gcd, and it fails to only if the frame is unlucky. It may be nil then.
func (f Frame) GCD(g, h Sparse, stopped func() bool) Sparse {
	first, second, gcd := g.Degrees(), h.Degrees(), One()
	for j := range f.Base {
		lines := slices.Repeat([]Dense{{1}}, len(gcd))
		for m := 0; m < len(gcd) && min(first[j], second[j]) > 0 && (m == 0 || len(lines[0]) > 1); m++ {
			point := f.Line(j, m)
			a := f.Restrict(g, first, point, j)
			if len(a) <= first[j] || stopped() {
				return nil
			}
			lines[m] = f.Dense().GCD(f.Restrict(h, second, point, j), a)
		}
		gcd = f.Extend(gcd, j, lines, stopped)
		if gcd == nil {
			return nil
		}
	}
	f.Scale(gcd, f.Inv(gcd[0].Coef))
	return gcd
}
