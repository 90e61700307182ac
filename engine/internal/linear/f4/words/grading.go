package words

import (
	"math/rand/v2"
	"slices"

	"github.com/lpgb/lpgb/engine/internal/coef"
	"github.com/lpgb/lpgb/field"
	"github.com/lpgb/lpgb/field/poly"
	"github.com/lpgb/lpgb/free"
	"github.com/lpgb/lpgb/internal/polys"
)

// A grading gives each letter a residue, so that all the given polynomials are
// homogeneous. It is a generic one, so it tells multidegrees apart. If it fails to,
// two of them share a matrix, which costs only time. The result is checked, so
// chance cannot make it wrong.
type grading struct {
	k       field.Prime
	weights []field.Residue
}

// mostGraded bounds the letters for which gradings are looked for, since that takes a square matrix.
const mostGraded = 1 << 11

// newGrading returns one for some polynomials. Graded says that they are homogeneous in the degree.
func newGrading(letters int, fs []coef.Poly, graded bool) grading {
	k, _ := field.NewPrime(1<<61 - 1)
	least := 0
	if letters > mostGraded {
		return grading{k, make([]field.Residue, letters)}
	} else if graded {
		least = 1
	}
	// The gradings of the terms so far are spanned by space, and g is a mix of them.
	space := make([]grading, letters)
	for x := range space {
		space[x] = grading{k, make([]field.Residue, letters)}
		space[x].weights[x] = 1
	}
	random := rand.New(rand.NewPCG(1, 2))
	g := grading{k, make([]field.Residue, letters)}
	for x := range g.weights {
		g.weights[x] = field.Residue(random.Uint64N(k.Characteristic()))
	}
	for _, f := range fs {
		lead := f.Lead().Monomial
		want := g.of(lead)
		// There is nothing to learn once only the degree is left.
		for terms := poly.Raw(f); len(terms) > 0 && len(space) > least; terms = terms[1:] {
			w := terms[0].Monomial
			if g.of(w) == want {
				continue
			}
			gap := func(h grading) field.Residue { return k.Sub(h.of(w), h.of(lead)) }
			at := slices.IndexFunc(space, func(h grading) bool { return gap(h) != 0 })
			dropped := space[at]
			space = slices.Delete(space, at, at+1)
			factor := k.Neg(k.Inv(gap(dropped)))
			for _, h := range space {
				h.addMul(k.Mul(gap(h), factor), dropped)
			}
			g.addMul(k.Mul(gap(g), factor), dropped)
			want = g.of(lead)
		}
	}
	if len(space) <= least || !polys.Homogeneous(func(w free.Word) int { return int(g.of(w)) }, fs...) {
		clear(g.weights)
	}
	return g
}

func (g grading) addMul(c field.Residue, h grading) {
	for x, w := range h.weights {
		g.weights[x] = g.k.Add(g.weights[x], g.k.Mul(c, w))
	}
}

func (g grading) of(w free.Word) (degree field.Residue) {
	for i := range w.Len() {
		degree = g.k.Add(degree, g.weights[w.At(i)])
	}
	return degree
}
