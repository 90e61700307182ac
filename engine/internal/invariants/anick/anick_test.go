package anick_test

import (
	"fmt"
	"slices"
	"testing"

	"github.com/stretchr/testify/require"

	"math/rand/v2"

	"github.com/lpgb/lpgb/bench"
	"github.com/lpgb/lpgb/engine"
	"github.com/lpgb/lpgb/engine/internal/coef"
	"github.com/lpgb/lpgb/engine/internal/linear"
	"github.com/lpgb/lpgb/engine/internal/sample"
	"github.com/lpgb/lpgb/engine/problem"
	"github.com/lpgb/lpgb/field"
	"github.com/lpgb/lpgb/field/poly"
	"github.com/lpgb/lpgb/free"
	"github.com/lpgb/lpgb/internal/list"
	"github.com/lpgb/lpgb/internal/must"
	"github.com/lpgb/lpgb/internal/par"
)

var read = sample.Reader(problem.Read)

var none engine.Options

// structureConstants multiplies the normal words by plain reduction.
func structureConstants(t *testing.T, p *problem.Problem) (products [][]linear.Vector) {
	t.Helper()
	result, _ := problem.Typed[free.Word, field.Residue](must.Get(p.Run(t.Context(), none)))
	r, words := result.Ring(), slices.Collect(must.Get(engine.Quotient(result)).Words(t.Context(), 100))
	for _, u := range words {
		products = append(products, list.Map(words, func(v free.Word) linear.Vector {
			word := func(w free.Word) free.Poly[field.Residue] {
				return r.Poly(poly.Term[free.Word, field.Residue]{Monomial: w, Coef: 1})
			}
			var product linear.Vector
			for term := range must.Get(result.Reduce(t.Context(), must.Get(result.Ring().Mul(word(u), word(v))))).Terms() {
				product = append(product, linear.Entry{Index: slices.Index(words, term.Monomial), Value: coef.OfResidue(term.Coef)})
			}
			return product
		}))
	}
	return products
}

// bar returns the dimensions in degrees 0 to 2 by the bar complex. A tensor of words is a number with a digit for each.
func bar(k coef.Field, products [][]linear.Vector) (cohomology, homology []int) {
	n, sum := len(products), linear.NewSum(k)
	number := func(digits ...[]int) (x int) {
		for _, d := range slices.Concat(digits...) {
			x = x*n + d
		}
		return x
	}
	for degree, size, up, down := 0, n, 0, 0; degree <= 2; degree, size = degree+1, size*n {
		var boundaries, coboundaries []linear.Vector
		for x := range size * n {
			a := make([]int, degree+2)
			for i := range a {
				a[len(a)-1-i], x = x%n, x/n
			}
			last, sign := degree+1, func(i int, c coef.Value) coef.Value { return k.Mul(k.Int(int64(1-i%2*2)), c) }
			for i := range last {
				for _, e := range products[a[i]][a[i+1]] {
					sum.Add(number(a[:i], []int{e.Index}, a[i+2:]), sign(i, e.Value))
				}
			}
			for _, e := range products[a[last]][a[0]] {
				sum.Add(number([]int{e.Index}, a[1:last]), sign(last, e.Value))
			}
			boundaries = append(boundaries, sum.Take())
			// This row is the coefficient of the word a[0] in the coboundary at the other words.
			for m := range n {
				for side, product := range []linear.Vector{products[a[1]][m], products[m][a[last]]} {
					if i := slices.IndexFunc(product, func(e linear.Entry) bool { return e.Index == a[0] }); i >= 0 {
						sum.Add(number([]int{m}, a[2-side:last+1-side]), sign(side*last, product[i].Value))
					}
				}
			}
			for i := 1; i < last; i++ {
				for _, e := range products[a[i]][a[i+1]] {
					sum.Add(number(a[:i], []int{e.Index}, a[i+2:]), sign(i, e.Value))
				}
			}
			coboundaries = append(coboundaries, sum.Take())
		}
		nextUp, nextDown := linear.Rank(par.Serial(), k, coboundaries, size), linear.Rank(par.Serial(), k, boundaries, size)
		cohomology, homology, up, down = append(cohomology, size-up-nextUp), append(homology, size-down-nextDown), nextUp, nextDown
	}
	return cohomology, homology
}

func TestAgainstTheBarComplex(t *testing.T) {
	random, compared := rand.New(rand.NewPCG(6, 6)), 0
	sum := func(words ...string) (text string) {
		for _, w := range words {
			text += fmt.Sprintf(" + %d*%s", random.IntN(3)*random.IntN(3), w)
		}
		return text
	}
	for round := range 150 {
		prime := []uint64{2, 3, 5}[round%3]
		text := []string{
			"vars: x, y\nrelations:\nx^2" + sum("x", "1") + "\ny^3" + sum("y^2", "y") + "\nxy" + sum("yx", "y^2", "y"),
			"local: yes\nvars: x, y\nrelations:\nx^2" + sum("y^3", "xyx", "yx") + "\nxy" + sum("yx", "y^3") + "\ny^4",
			"order: wreath\nvars: x >> y\nrelations:\nx^2" + sum("y^2", "1") + "\ny^3 = 1\nyx = xy^2",
			"vertices: 1, 2\narrows: a: 1->2, b: 2->1, c: 1->1\nrelations:\nc^2" + sum("ab", "c") + "\nba" + sum("e_2") + "\nca" + sum("a") + "\nbc" + sum("b"),
			"local: yes\nvertices: 1, 2\narrows: a: 1->2, b: 2->1, c: 1->1\nrelations:\nab" + sum("c^3") + "\nc^4, ca, ba",
		}[round%5]
		p := read(t, fmt.Sprintf("field: %d\n%s\n", prime, text))
		if n := must.Get(p.Dimension(t.Context(), none)).Dimension; n == nil || n.Int64() < 2 || n.Int64() > 9 {
			continue
		}
		cohomology, homology := bar(sample.Field(prime), structureConstants(t, p))
		a := must.Get(p.Hochschild(t.Context(), 2, none))
		require.Equal(t, [][]int{cohomology, homology}, [][]int{a.Cohomology, a.Homology}, text)
		require.Equal(t, cohomology[0], must.Get(p.Centre(t.Context(), none)).Elements.Len, text)
		compared++
	}
	require.Greater(t, compared, 80)
}

// Hochschild cohomology does not depend on the order, although the chains do. The large run is done in images.
func TestTheOrderDoesNotMatter(t *testing.T) {
	text := must.Get(bench.Example("fomin-kirillov", []string{"3"}, false))
	first, second := must.Get(read(t, text).Hochschild(t.Context(), 8, none)), must.Get(read(t, "order: degrightlex\n"+text).Hochschild(t.Context(), 8, engine.Options{Prove: true}))
	require.Equal(t, [][]int{first.Cohomology, first.Homology}, [][]int{second.Cohomology, second.Homology})
	_, err := read(t, text).Hochschild(t.Context(), 1000, none)
	require.ErrorContains(t, err, "limit")
}
