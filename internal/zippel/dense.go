package zippel

import "slices"

// A Dense polynomial has one variable. Its coefficients begin with degree 0, and the last is not 0.
type Dense []uint64

// Trim drops leading zeros.
func (f Dense) Trim() Dense {
	for len(f) > 0 && f[len(f)-1] == 0 {
		f = f[:len(f)-1]
	}
	return f
}

// At returns f(x).
func (p Modulus) At(f Dense, x uint64) (value uint64) {
	for _, c := range slices.Backward(f) {
		value = p.Add(p.Mul(value, x), c)
	}
	return value
}

// Product returns f·g, for polynomials other than 0.
func (p Modulus) Product(f, g Dense) Dense {
	product := make(Dense, len(f)+len(g)-1)
	for i, c := range f {
		p.addMul(product[i:], c, g)
	}
	return product
}

// divide returns the quotient and the remainder, in the memory of f.
func (p Modulus) divide(f, g Dense) (quotient, remainder Dense) {
	degree := len(g) - 1
	if len(f) <= degree {
		return nil, f
	}
	inverse := p.Inv(g[degree])
	for i := len(f) - 1; i >= degree; i-- {
		f[i] = p.Mul(f[i], inverse)
		if f[i] != 0 {
			p.addMul(f[i-degree:], p.Sub(0, f[i]), g[:degree])
		}
	}
	return f[degree:], f[:degree].Trim()
}

// Quotient returns f/g, for a divisor g.
func (p Modulus) Quotient(f, g Dense) Dense {
	quotient, _ := p.divide(slices.Clone(f), g)
	return quotient
}

// GCD returns a greatest common divisor.
func (p Modulus) GCD(f, g Dense) Dense {
	f, g = slices.Clone(f), slices.Clone(g)
	for len(g) > 0 {
		_, remainder := p.divide(f, g)
		f, g = g, remainder
	}
	return f
}

// Radical returns the product of the distinct factors of f, whose degree is below p.
func (p Modulus) Radical(f Dense) Dense {
	derivative := make(Dense, len(f)-1)
	for i := range derivative {
		derivative[i] = p.Mul(f[i+1], uint64(i+1))
	}
	return p.Quotient(f, p.GCD(f, derivative))
}

// Monic divides f by its leading coefficient, in place.
func (p Modulus) Monic(f []uint64) Dense {
	inverse := p.Inv(f[len(f)-1])
	for i, c := range f {
		f[i] = p.Mul(c, inverse)
	}
	return f
}

// A Grid interpolates on the first few of its points, in Newton's basis N(k) = (x - x0)···(x - x(k-1)).
type Grid struct {
	Modulus
	points   []uint64
	values   [][]uint64 // values[i][k] is N(k) at point i, for k < i
	inverses []uint64   // of N(i) at point i
	columns  [][]uint64 // columns[e][k] is the coefficient of x^e in N(e+k)
}

// NewGrid returns a grid without points.
func NewGrid(p Modulus) *Grid { return &Grid{Modulus: p, columns: [][]uint64{{1}}} }

// Add adds a point, unless it is there already.
func (g *Grid) Add(x uint64) bool {
	if slices.Contains(g.points, x) {
		return false
	}
	row, value := make([]uint64, len(g.points)), uint64(1)
	for k, point := range g.points {
		row[k], value = value, g.Mul(value, g.Sub(x, point))
	}
	next := g.Product(Dense{g.Sub(0, x), 1}, g.newton(len(g.points)))
	g.points, g.values, g.inverses, g.columns = append(g.points, x), append(g.values, row), append(g.inverses, g.Inv(value)), append(g.columns, nil)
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
		f[i] = g.Mul(g.Sub(v, g.dot(g.values[i], f)), g.inverses[i])
	}
	for e := range f {
		f[e] = g.dot(f[e:], g.columns[e])
	}
	return f.Trim()
}

// Fraction returns a rational function with these values, by Euclid's algorithm. It returns false unless
// one value is to spare, which values that come from no such function leave with a chance of about len(values)/p.
func (g *Grid) Fraction(values []uint64) (num, den Dense, ok bool) {
	n := len(values)
	before, num := g.newton(n), g.Polynomial(values)
	earlier, den := make(Dense, 0, n+1), append(make(Dense, 0, n+1), 1)
	for len(num) > 0 && len(num)+len(den) > n {
		quotient, remainder := g.divide(before, num)
		earlier = earlier[:len(den)+len(quotient)-1]
		for i, c := range quotient {
			g.addMul(earlier[i:], g.Sub(0, c), den)
		}
		before, num, earlier, den = num, remainder, den, earlier
	}
	return num, den, len(num) > 0
}
