package zippel

import "slices"

// A Dense polynomial has one variable. Its coefficients begin with degree 0, and the last is not 0.
type Dense = []uint64

// A Grid interpolates on the first few of its points, in Newton's basis N(k) = (x - x0)···(x - x(k-1)).
type Grid struct {
	Field
	points   []uint64
	values   [][]uint64 // values[i][k] is N(k) at point i, for k < i
	inverses []uint64   // of N(i) at point i
	columns  [][]uint64 // columns[e][k] is the coefficient of x^e in N(e+k)
}

// NewGrid returns a grid that begins with some points.
func NewGrid(p Field, points ...uint64) *Grid {
	g := &Grid{Field: p, columns: [][]uint64{{1}}}
	for _, x := range points {
		g.Add(x)
	}
	return g
}

// Add adds a point, unless it is there already.
func (g *Grid) Add(x uint64) bool {
	if slices.Contains(g.points, x) {
		return false
	}
	row, value := make([]uint64, len(g.points)), uint64(1)
	for k, point := range g.points {
		row[k], value = value, g.Mul(value, g.Sub(x, point))
	}
	next := g.Dense().Mul(Dense{g.Sub(0, x), 1}, g.newton(len(g.points)))
	g.points, g.values = append(g.points, x), append(g.values, row)
	g.inverses, g.columns = append(g.inverses, g.Inv(value)), append(g.columns, nil)
	for e, c := range next {
		g.columns[e] = append(g.columns[e], c)
	}
	return true
}

// Points returns the points, which must not be changed.
func (g *Grid) Points() []uint64 { return g.points }

// newton returns N(k).
func (g *Grid) newton(k int) Dense {
	f := make(Dense, k+1)
	for e := range f {
		f[e] = g.columns[e][k-e]
	}
	return f
}

// Polynomial returns the one of least degree with these values.
func (g *Grid) Polynomial(values []uint64) Dense {
	f := make(Dense, len(values))
	for i, v := range values {
		f[i] = g.Mul(g.Sub(v, g.Dot(g.values[i], f)), g.inverses[i])
	}
	for e := range f {
		f[e] = g.Dot(f[e:], g.columns[e])
	}
	return g.Dense().Trim(f)
}

// Fraction returns a rational function with these values, by Euclid's algorithm. It returns false unless
// one value is to spare, which values that come from no such function leave with a chance of about len(values)/p.
func (g *Grid) Fraction(values []uint64) (num, den Dense, ok bool) {
	fits := func(num, den Dense) bool { return len(num)+len(den) <= len(values) }
	num, den = g.Dense().Euclid(g.newton(len(values)), g.Polynomial(values), true, fits)
	return num, den, fits(num, den)
}

// Through takes the images of a polynomial at all the points, which are values of a further variable. It returns for each term in turn the
// coefficients of the powers of that variable, as many as there are points. It returns nil if the images differ in their monomials.
func (g *Grid) Through(images []Sparse) []uint64 {
	n := len(g.points)
	if len(images) != n || slices.ContainsFunc(images[1:], func(f Sparse) bool { return !f.SameMonomials(images[0]) }) {
		return nil
	}
	coefs, values := make([]uint64, n*len(images[0])), make([]uint64, n)
	for t := range images[0] {
		for i, image := range images {
			values[i] = image[t].Coef
		}
		copy(coefs[t*n:], g.Polynomial(values))
	}
	return coefs
}
