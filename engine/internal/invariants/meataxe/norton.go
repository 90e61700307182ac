package meataxe

import (
	"slices"

	"github.com/lpgb/lpgb/engine/internal/invariants/regular"
	"github.com/lpgb/lpgb/engine/internal/linear"
	"github.com/lpgb/lpgb/internal/list"
	"github.com/lpgb/lpgb/internal/nat"
)

// A cyclic subspace has the basis v, v·θ, v·θ², ..., and the minimal polynomial of θ on it.
type cyclic struct {
	powers  []linear.Vector
	minimal polynomial
}

func (a *axe) cyclic(v linear.Vector, theta func(row int) linear.Vector) (c cyclic) {
	for span := linear.NewDependence(a.pool, a.K); ; v = a.combine(v, theta) {
		if relation := span.Add(v); relation != nil {
			c.minimal = dense(relation)
			return c
		}
		c.powers = append(c.powers, v)
	}
}

// killedBy returns a vector of c whose minimal polynomial is f, which divides that of c and is not constant.
func (a *axe) killedBy(c cyclic, f polynomial) linear.Vector {
	cofactor, _ := a.ring.Divide(c.minimal, f)
	return a.apply(a.sparse(cofactor), c.powers)
}

// evaluate returns v·f(θ).
func (a *axe) evaluate(v linear.Vector, f polynomial, theta matrix) (image linear.Vector) {
	for _, c := range slices.Backward(f) {
		image = a.addMul(a.apply(image, theta), c, v)
	}
	return image
}

// elements returns a source of random elements of the algebra of a module. Each is a product of two earlier ones, plus a combination of them all.
func (a *axe) elements(m module) func() matrix {
	const kept = 6 // beside the letters and 1
	earlier := append(slices.Clip(m.letters), list.Map(list.UpTo(m.size), a.unit))
	fixed := len(earlier)
	return func() matrix {
		x, y, weights := earlier[a.source.IntN(len(earlier))], earlier[a.source.IntN(len(earlier))], a.vector(len(earlier))
		if len(earlier) > fixed && a.source.IntN(2) == 0 {
			x = earlier[len(earlier)-1] // long products are soon needed
		}
		theta := list.Map(list.UpTo(m.size), func(i int) linear.Vector {
			return a.addMul(a.apply(x[i], y), a.K.Int(1), a.combine(weights, func(j int) linear.Vector { return earlier[j][i] }))
		})
		if earlier = append(earlier, theta); len(earlier) > fixed+kept {
			earlier = slices.Delete(earlier, fixed, fixed+1)
		}
		return theta
	}
}

// split returns the basis of a proper submodule, which has the wanted size if that is easily had.
// For a simple module it returns nil, and the degree of its field of endomorphisms. This is Holt and Rees's form of the MeatAxe.
func (a *axe) split(m module, wanted int) (basis []linear.Vector, degree int) {
	const mostFactors = 3 // of one element
	for next := a.elements(m); m.size > 1 && !a.pool.Stopped(); {
		theta := next()
		c := a.cyclic(a.vector(m.size), func(i int) linear.Vector { return theta[i] })
		characteristic, tried := c.minimal, 0
		for f := range a.factors(c.minimal) {
			w := a.killedBy(c, f)
			if s := a.spin(m, w); len(s.basis) < m.size {
				return a.enlarge(m, s, c, f, wanted), 1
			}
			if len(characteristic) <= m.size {
				characteristic = regular.Characteristic(a.pool, a.K, theta)
			}
			if a.pool.Stopped() {
				break
			}
			cofactor := a.coprimePart(characteristic, f)
			if len(cofactor)+len(f) == len(characteristic)+1 {
				if basis = a.norton(m, theta, cofactor); basis != nil {
					return basis, 1
				}
				return nil, a.endomorphisms(m, theta, len(f)-1, w)
			}
			// If all factors are alike, f(θ) may kill nearly only generators. Ivanyos and Lux then take a commutator, which lies in the radical.
			eta := next()
			commutator := a.minus(a.apply(a.apply(w, theta), eta), a.apply(a.apply(w, eta), theta))
			if s := a.spin(m, a.evaluate(commutator, cofactor, theta)); s.basis != nil && len(s.basis) < m.size {
				return s.basis, 1
			} else if tried++; tried == mostFactors {
				break
			}
		}
	}
	return nil, 1
}

// enlarge adds the vectors of c that ever larger multiples of f kill, until the submodule has the wanted size or would be all.
// To split off one small factor at a time would cost a further power of the dimension.
func (a *axe) enlarge(m module, s *submodule, c cyclic, f polynomial, wanted int) []linear.Vector {
	proper := s.basis
	if len(proper) >= wanted {
		return proper
	}
	rest, _ := a.ring.Divide(c.minimal, f)
	for g := range a.factors(rest) {
		for smaller, remainder := a.ring.Divide(rest, g); len(remainder) == 0 && !a.pool.Stopped(); smaller, remainder = a.ring.Divide(rest, g) {
			rest = smaller
			if a.spinInto(m, s, a.apply(a.sparse(rest), c.powers)); len(s.basis) == m.size {
				return proper
			} else if proper = s.basis; len(proper) >= wanted {
				return proper
			}
		}
	}
	return proper
}

// norton is Norton's test. The characteristic polynomial of θ is an irreducible f times a cofactor that is coprime to it, and the kernel
// of f(θ) generates the module. A proper submodule then misses that kernel, so the linear forms that f(θ) kills vanish on it.
// The result is the greatest submodule on which they do, and nil if that is 0.
func (a *axe) norton(m module, theta matrix, cofactor polynomial) []linear.Vector {
	transposed := linear.Transpose(theta, m.size)
	var form linear.Vector
	for len(form) == 0 && !a.pool.Stopped() {
		form = a.evaluate(a.vector(m.size), cofactor, transposed)
	}
	if forms := a.spin(m.dual(), form); len(forms.basis) < m.size && !a.pool.Stopped() {
		return forms.Kernel(m.size)
	}
	return nil
}

// endomorphisms returns their dimension, for a simple module in which w, w·θ, ... span the kernel of a polynomial in θ, of dimension n.
// An endomorphism is given by the image of w, which may be any vector of that kernel that has all the relations of w.
func (a *axe) endomorphisms(m module, theta matrix, n int, w linear.Vector) int {
	if nat.GCD64(uint64(n), uint64(m.size)) == 1 {
		return 1
	} else if n == m.size && !slices.ContainsFunc(m.letters, func(x matrix) bool { return !a.commute(x, theta) }) {
		return n
	}
	bases := [][]linear.Vector{{w}} // each is made of its first vector by the same words
	for len(bases) < n {
		bases = append(bases, []linear.Vector{a.apply(bases[len(bases)-1][0], theta)})
	}
	span, equations := linear.NewDependence(a.pool, a.K), linear.NewEchelon(a.pool, a.K)
	span.Add(w)
	for i := 0; i < len(bases[0]) && equations.Rank() < n-1; i++ {
		for _, x := range m.letters {
			longer := list.Map(bases, func(basis []linear.Vector) []linear.Vector { return append(basis, a.apply(basis[i], x)) })
			relation := span.Add(longer[0][len(bases[0])])
			if relation == nil {
				bases = longer
				continue
			}
			defects := list.Map(longer, func(basis []linear.Vector) linear.Vector { return a.apply(relation, basis) })
			equations.AddAll(linear.Transpose(defects, m.size), n-1)
		}
	}
	return n - equations.Rank()
}

func (a *axe) commute(x, y matrix) bool {
	for i := range x {
		if a.minus(a.apply(x[i], y), a.apply(y[i], x)) != nil {
			return false
		}
	}
	return true
}
