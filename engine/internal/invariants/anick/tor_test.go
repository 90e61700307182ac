package anick_test

import (
	"fmt"
	"math/big"
	"math/rand/v2"
	"regexp"
	"slices"
	"strconv"
	"strings"
	"testing"

	"github.com/stretchr/testify/require"

	"github.com/lpgb/lpgb/engine/internal/coef"
	"github.com/lpgb/lpgb/engine/internal/linear"
	"github.com/lpgb/lpgb/engine/internal/sample"
	"github.com/lpgb/lpgb/engine/problem"
	"github.com/lpgb/lpgb/internal/list"
	"github.com/lpgb/lpgb/internal/must"
	"github.com/lpgb/lpgb/internal/par"
)

// products has, for two factors, the coefficient of each normal word in their product.
type products [][][]int64

// multiply finds them by plain reduction in a problem.
func multiply(t *testing.T, p *problem.Problem, lefts, rights []string) (table products) {
	t.Helper()
	words := must.Get(p.Words(t.Context(), none)).Elements
	for _, u := range lefts {
		forms := must.Get(p.Reduce(t.Context(), list.Map(rights, func(v string) string { return u + "*" + v }), none)).Elements
		table = append(table, list.Map(list.UpTo(len(rights)), func(j int) []int64 {
			form := make([]int64, words.Len)
			for _, term := range forms.Terms(j) {
				i := slices.IndexFunc(list.UpTo(words.Len), func(i int) bool { return slices.Equal(words.Terms(i)[0].Letters, term.Letters) })
				form[i] = must.Get(strconv.ParseInt(term.Coefficient, 10, 64))
			}
			return form
		}))
	}
	return table
}

// barTor returns Tor(N, M) in degrees 0 to 2 from the complex N ⊗ A ⊗ … ⊗ A ⊗ M, with the invariant factors if the prime is 0, which stands for Z.
func barTor(t *testing.T, prime uint64, algebra, right, left *problem.Problem) (ranks []int, torsion [][]string) {
	t.Helper()
	words := func(p *problem.Problem) []string { return must.Get(p.Words(t.Context(), none)).Lines }
	a, n, m := words(algebra), words(right), words(left)
	aa, na, am := multiply(t, algebra, a, a), multiply(t, right, n, a), multiply(t, left, a, m)
	for degree, before, columns := 0, 0, len(n)*len(m); degree <= 2; degree, columns = degree+1, columns*len(a) {
		sizes := slices.Concat([]int{len(n)}, slices.Repeat([]int{len(a)}, degree+1), []int{len(m)})
		tables := slices.Concat([]products{na}, slices.Repeat([]products{aa}, degree), []products{am})
		matrix := make([][]int64, columns*len(a))
		for row := range matrix {
			tensor, rest := make([]int, len(sizes)), row
			for i, size := range slices.Backward(sizes) {
				tensor[i], rest = rest%size, rest/size
			}
			matrix[row] = make([]int64, columns)
			for i, table := range tables {
				for word, c := range table[tensor[i]][tensor[i+1]] {
					column := 0
					for j, digit := range slices.Concat(tensor[:i], []int{word}, tensor[i+2:]) {
						column = column*slices.Delete(slices.Clone(sizes), 1, 2)[j] + digit
					}
					matrix[row][column] += int64(1-i%2*2) * c
				}
			}
		}
		rank, factors := rankOf(prime, matrix, columns)
		ranks, torsion, before = append(ranks, columns-before-rank), append(torsion, factors), rank
	}
	return ranks, torsion
}

func rankOf(prime uint64, matrix [][]int64, columns int) (rank int, torsion []string) {
	if prime == 0 && len(matrix) > 0 {
		factors := sample.Smith(list.Map(matrix, func(row []int64) []*big.Int { return list.Map(row, big.NewInt) }))
		return len(factors), append(torsion, slices.DeleteFunc(list.Map(factors, (*big.Int).String), func(n string) bool { return n == "1" })...)
	}
	k := sample.Field(prime)
	return linear.Rank(par.Serial(), k, list.Map(matrix, func(row []int64) (v linear.Vector) {
		for i, c := range row {
			if k.Int(c) != (coef.Value{}) {
				v = append(v, linear.Entry{Index: i, Value: k.Int(c)})
			}
		}
		return v
	}), columns), nil
}

// A family has finite rank for all values of each # and of the numbers $1 and $2. X and Y stand for x - $1 and y - $2, so that x and y act on k as those.
type family struct{ ring, relations, at, left, right, module string }

const (
	plane              = "vars: x, y\n"
	atPoint            = "x = $1, y = $2"
	onLeft, onRight    = "X*v, Y*v", "v*X, v*Y"
	quiver             = "vertices: 1, 2\narrows: a: 1->2, b: 2->1\n"
	quiverLeft, groups = "a*v = $1*e_1*v, b*v = $2*e_2*v", "x*v = v, y*v = v"
	quiverRight        = "v*a = $1*v*e_2, v*b = $2*v*e_1"
)

var families = []family{
	{plane, "X^4 + #*X^3 + #*X^2 + #*X, Y + #*X^2", atPoint, onLeft, onRight, "X^2 + #*X"},
	{plane, "X^2 + #*X, Y^2 + #*Y, [X, Y]", atPoint, onLeft, onRight, "X"},
	{plane, "X^2, Y^2, X*Y + #*Y*X", atPoint, onLeft, onRight, "X + #*Y"},
	{plane, "X^2 + #*X, Y^2 + #*Y, X*Y*X - 2*X, Y*X*Y - 2*Y", atPoint, onLeft, onRight, "X"},
	{plane, "X^2 + #*Y*X + #*X, Y^3 + #*Y^2, X*Y + #*Y*X + #*Y^2", atPoint, onLeft, onRight, "Y^2 + #*Y"},
	{"order: wreath\nvars: x >> y\n", "x^2 = 1, y^3 = 1, y*x = x*y^2", "", groups, "v*x = v, v*y = v", "x + 1"},
	{plane + "weights: 2, 1\n", "x^3 = x, y^2 = y, y*x = x*y*x, y*x*y = y*x", "x = 1, y = 1", groups, "v*x = v, v*y = v", "x - y"},
	{plane + "inverses: all\n", "x^2 = y^2, x*y = y*x, x^2 = 1", "", groups, "v*x = v, v*y = v", "x + y"},
	{quiver, "(a*b - $1*$2*e_1)*(a*b + #*e_1), (b*a - $1*$2*e_2)*b", "a = $1, b = $2", quiverLeft, quiverRight, "a + #*e_1"},
}

func TestHomologyAgainstTheBarComplex(t *testing.T) {
	random, compared, withTorsion := rand.New(rand.NewPCG(7, 7)), map[string]int{}, 0
	number := func(string) string { return fmt.Sprint("(", random.IntN(2)*(random.IntN(7)-3), ")") }
	for round := range sample.Trials(180) {
		f, prime := families[round%len(families)], []uint64{0, 2, 0, 3}[round%4]
		x, y := number(""), number("")
		point := strings.NewReplacer("$1", x, "$2", y, "X", "(x - "+x+")", "Y", "(y - "+y+")")
		fill := func(text string) string {
			return regexp.MustCompile("#").ReplaceAllStringFunc(point.Replace(text), number)
		}
		ring, relations := "field: "+[]string{"Z", "", "2", "3"}[prime]+"\n"+f.ring, "relations:\n"+fill(f.relations)+"\n"
		module := func(more string) string { return ring + "module: v\n" + relations + fill(more) }
		text, left, right := ring+relations, module(f.left), module(f.right)
		kind := []string{"algebra", "left", "right"}[random.IntN(3)]
		switch kind {
		case "left":
			text = module("(" + f.module + ")*v")
			left = text
		case "right":
			text = module("v*(" + f.module + ")")
			right = text
		}
		a, err := read(t, text).Homology(t.Context(), 2, fill(f.at), none)
		// The oracle needs normal words that are a basis over Z.
		whole := must.Get(read(t, text).Run(t.Context(), none)).Basis()
		if slices.ContainsFunc(list.UpTo(whole.Len), func(i int) bool { return whole.Terms(i)[0].Coefficient != "1" }) {
			if err != nil {
				require.ErrorContains(t, err, "monic", text)
			}
			continue
		}
		require.NoError(t, err, text)
		ranks, torsion := barTor(t, prime, read(t, ring+relations), read(t, right), read(t, left))
		require.Equal(t, ranks, a.Homology, text)
		for degree, groups := range a.TorsionByDegree {
			var factors []string
			for _, g := range groups {
				factors, withTorsion = append(factors, slices.Repeat([]string{g.Order.String()}, int(g.Number.Int64()))...), withTorsion+1
			}
			require.Equal(t, torsion[degree], factors, text)
		}
		require.Equal(t, prime == 0, len(a.TorsionByDegree) == 3, text)
		compared[kind]++

		// A near miss: the last relation is off by 1.
		_, err = read(t, ring+relations+fill(f.relations)+" + 1").Homology(t.Context(), 2, fill(f.at), none)
		require.ErrorContains(t, err, fmt.Sprintf(":%d:", strings.Count(ring+relations, "\n")+1), text)
	}
	require.Greater(t, min(compared["algebra"], compared["left"], compared["right"], withTorsion), sample.Trials(20))
}
