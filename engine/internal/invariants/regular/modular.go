package regular

import (
	"fmt"
	"maps"
	"math/bits"
	"slices"

	"github.com/lpgb/lpgb/engine/internal/coef"
	"github.com/lpgb/lpgb/engine/internal/linear"
	"github.com/lpgb/lpgb/field"
	"github.com/lpgb/lpgb/internal/list"
	"github.com/lpgb/lpgb/internal/par"
	"github.com/lpgb/lpgb/internal/univariate"
)

// modularRadical is the method of Cohen, Ivanyos and Wales, for a characteristic p that is at most the dimension n.
//
// It begins with the kernel I of the trace form. For q = p, p², ... up to n, the coefficient of t^(n-q) in the characteristic
// polynomial is additive on I, and takes scalars to their q-th power. The next I is the largest ideal on which it vanishes.
// It is 0 on commutators, so only a basis of I/[A, I] needs a polynomial.
func (t *Table) modularRadical(pool *par.Pool) ([]linear.Vector, error) {
	n, p, dual := len(t.Words), int(t.K.Characteristic()), t.dual()
	forms, sum := linear.NewEchelon(pool, t.K), linear.NewSum(t.K) // I is where the forms vanish
	for _, row := range t.TraceForm(pool) {
		forms.Add(row)
	}
	var polynomials [][]coef.Value
	var coordinates []linear.Vector
	for q, rank := p, -1; q <= n && forms.Rank() < n && !pool.Stopped(); q *= p {
		if rank < forms.Rank() {
			var classes []linear.Vector
			rank = forms.Rank()
			classes, coordinates = t.moduloCommutators(pool, forms.Kernel(n))
			t.Tell(fmt.Sprintf("radical, at most %d, by %d characteristic polynomials", n-rank, len(classes)))
			polynomials = make([][]coef.Value, len(classes))
			pool.For(len(classes), 1, func(_, i int) {
				polynomials[i] = Characteristic(pool, t.K, t.All(t.Orbit(pool, classes[i], Left, t.Times[Left])))
			})
		}
		if pool.Stopped() {
			break
		}
		equations, err := rooted(t.K, list.Map(polynomials, func(f []coef.Value) coef.Value { return f[n-q] }), q)
		if err != nil {
			return nil, err
		}
		for _, equation := range equations {
			for _, row := range t.All(t.Orbit(pool, sum.Apply(equation, coordinates), Right, dual)) {
				forms.Add(row)
			}
		}
	}
	return forms.Kernel(n), nil
}

// moduloCommutators returns elements that are a basis of I/[A, I], and linear forms that give the coordinates in that basis.
func (t *Table) moduloCommutators(pool *par.Pool, ideal []linear.Vector) (classes, coordinates []linear.Vector) {
	n, span, sum := len(t.Words), linear.NewEchelon(pool, t.K), linear.NewSum(t.K)
	for x := range t.Arrows {
		commutators := t.commutators(x)
		for i := 0; i < len(ideal) && !pool.Stopped(); i++ {
			span.Add(sum.Apply(ideal[i], commutators))
		}
	}
	// The columns past the words record the classes.
	for _, v := range ideal {
		if rest := span.Reduce(v); len(rest) > 0 && rest[0].Index < n {
			span.Add(append(rest, linear.Entry{Index: n + len(classes), Value: t.K.Int(1)}))
			classes = append(classes, v)
		}
	}
	coordinates = make([]linear.Vector, len(classes))
	for _, row := range span.Basis() {
		for _, e := range row {
			if e.Index >= n {
				coordinates[e.Index-n] = append(coordinates[e.Index-n], linear.Entry{Index: row[0].Index, Value: e.Value})
			}
		}
	}
	return classes, coordinates
}

// Characteristic returns the characteristic polynomial of a matrix, as the product of those on a chain of cyclic subspaces.
func Characteristic(pool *par.Pool, k coef.Field, matrix []linear.Vector) []coef.Value {
	span, sum, ring := linear.NewDependence(pool, k), linear.NewSum(k), univariate.Ring[coef.Value]{K: k, Stopped: pool.Stopped}
	product := []coef.Value{k.Int(1)}
	for i := 0; len(product) <= len(matrix) && !pool.Stopped(); i++ {
		span.Forget()
		v := linear.Vector{{Index: i, Value: k.Int(1)}}
		relation := span.Add(v)
		for ; relation == nil; relation = span.Add(v) {
			v = sum.Apply(v, matrix)
		}
		factor := make([]coef.Value, relation[len(relation)-1].Index+1)
		for _, e := range relation {
			factor[e.Index] = e.Value
		}
		product = ring.Mul(product, factor)
	}
	return product
}

// rooted returns linear equations for the x_i with Σ c_i·x_i^q = 0, where q is a power of the characteristic.
func rooted(k coef.Field, c []coef.Value, q int) ([]linear.Vector, error) {
	if f := coef.FractionsOf(k); f != nil {
		equations, powers, err := rootedFunctions(f, c, q)
		if watched, ok := k.(*coef.Watched); ok && !powers {
			watched.Lost = true // every value of a parameter is a q-th power, so none behaves as the parameter does
		}
		return equations, err
	}
	var equation linear.Vector
	for i, a := range c {
		if b, err := root(k, a, q); err != nil {
			return nil, err
		} else if !k.IsZero(b) {
			equation = append(equation, linear.Entry{Index: i, Value: b})
		}
	}
	return []linear.Vector{equation}, nil
}

// root returns the q-th root of a. In a finite field the q-th powers come round again, and the last of them is the root.
func root(k coef.Field, a coef.Value, q int) (coef.Value, error) {
	const mostSteps = 1 << 12
	last := a
	for next, steps := power(k, a, q), 0; !k.IsZero(k.Sub(next, a)); last, next, steps = next, power(k, next, q), steps+1 {
		if steps > mostSteps || k.Size(next) > mostSteps {
			return a, &field.ArgumentError{Cause: "in a characteristic up to the dimension, the radical needs a finite field, or rational functions over one"}
		}
	}
	return last, nil
}

// rootedFunctions has an equation for each monomial with exponents below q, since those are a basis over the q-th powers.
// It reports whether only 1 is needed.
func rootedFunctions(k *coef.Fractions, c []coef.Value, q int) (equations []linear.Vector, powers bool, err error) {
	byMonomial, powers := map[string]linear.Vector{}, true
	for i, a := range c {
		num, den := k.Fraction(a)
		terms, _ := k.Terms(k.Mul(num, power(k, den, q-1)))
		parts := map[string][]field.Term[coef.Value]{}
		for _, term := range terms {
			if term.Coef, err = root(k.Constants, term.Coef, q); err != nil {
				return nil, false, err
			}
			rest := list.Map(term.Exponents, func(e int) int { return e % q })
			term.Exponents, powers = list.Map(term.Exponents, func(e int) int { return e / q }), powers && list.Sum(rest) == 0
			parts[fmt.Sprint(rest)] = append(parts[fmt.Sprint(rest)], term)
		}
		for monomial, part := range parts {
			byMonomial[monomial] = append(byMonomial[monomial], linear.Entry{Index: i, Value: k.Mul(k.Polynomial(part), k.Inv(den))})
		}
	}
	return list.Map(slices.Sorted(maps.Keys(byMonomial)), func(monomial string) linear.Vector { return byMonomial[monomial] }), powers, nil
}

func power(k coef.Field, a coef.Value, n int) coef.Value {
	result := k.Int(1)
	for bit := bits.Len(uint(n)) - 1; bit >= 0; bit-- {
		if result = k.Mul(result, result); n>>bit&1 == 1 {
			result = k.Mul(result, a)
		}
	}
	return result
}
