package bench

import (
	"cmp"
	"errors"
	"fmt"
	"math/big"
	"slices"
	"strings"

	"github.com/lpgb/lpgb/internal/expr"
	"github.com/lpgb/lpgb/internal/list"
)

// braidRelations are those of the Artin group of a Coxeter matrix, between generator i and the earlier ones.
func braidRelations(s []string, matrix [][]int, i int) (relations []string) {
	alternate := func(a, b string, m int) string { return strings.Join(slices.Repeat([]string{a, b}, m)[:m], "*") }
	for j, m := range matrix[i][:i] {
		if m > 0 {
			relations = append(relations, alternate(s[i], s[j], m)+" = "+alternate(s[j], s[i], m))
		}
	}
	return relations
}

// withParams declares the arguments that are names as parameters. The others must be fractions.
func withParams(args []string, vars, relations []string) (string, error) {
	var params []string
	for _, arg := range args {
		switch _, number := new(big.Rat).SetString(arg[:min(len(arg), 40)]); {
		case expr.IsName(arg) && !slices.Contains(vars, arg):
			if !slices.Contains(params, arg) {
				params = append(params, arg)
			}
		case !number || strings.Trim(arg, "-/0123456789") != "":
			return "", fmt.Errorf("expected a fraction or the name of a parameter, found %q", expr.Clip(arg))
		}
	}
	text, err := file(vars, relations...)
	if params != nil {
		text = "params: " + strings.Join(params, ", ") + "\n" + text
	}
	return text, err
}

// hecke is the Iwahori-Hecke algebra, in which (t - q)(t + 1) = 0.
func hecke(matrix [][]int, args []string) (string, error) {
	t, q := numbered("t", len(matrix)), append(args, "q")[0]
	var relations []string
	for i := range matrix {
		relations = append(append(relations, fmt.Sprintf("(%s - (%s))*(%[1]s + 1)", t[i], q)), braidRelations(t, matrix, i)...)
	}
	return withParams([]string{q}, t, relations)
}

// bmw is the Birman-Murakami-Wenzl algebra, in the presentation of Cohen, Gijsbers and Wales.
func bmw(args []string) (string, error) {
	n, err := integers(args[:1], 2, 100)
	if err != nil {
		return "", err
	}
	matrix := typeA(n[0] - 1)
	g, e, lm := numbered("g", len(matrix)), numbered("e", len(matrix)), append(args, "l", "m")[1:3]
	var relations []string
	for i := range matrix {
		relations = append(append(relations, braidRelations(g, matrix, i)...),
			fmt.Sprintf("(%[3]s)*(%[1]s^2 + (%[4]s)*%[1]s - 1) = (%[4]s)*%[2]s\n(%[3]s)*%[1]s*%[2]s = %[2]s", g[i], e[i], lm[0], lm[1]))
		for j, m := range matrix[i] {
			if m == 3 {
				relations = append(relations, fmt.Sprintf("%s*%s*%[1]s = (%[3]s)*%[1]s", e[i], g[j], lm[0]))
			}
		}
	}
	return withParams(lm, append(g, e...), relations)
}

func magic(n []int) (string, error) { return magicUnitary(n[0], func(int, int) bool { return false }) }

// magicUnitary is Wang's quantum symmetric group, or Banica's quantum automorphism group of a graph. The
// matrix u commutes with the adjacency matrix just if u(i,k)·u(j,l) = 0 whenever ij and kl differ in kind.
func magicUnitary(n int, adjacent func(i, j int) bool) (string, error) {
	u := func(i, j int) string { return fmt.Sprintf("u%d_%d", i+1, j+1) }
	var vars, relations []string
	for i := range n {
		row := list.Map(list.UpTo(n), func(j int) string { return u(i, j) })
		column := list.Map(list.UpTo(n), func(j int) string { return u(j, i) })
		vars, relations = append(vars, row...), append(relations, strings.Join(row, " + ")+" = 1", strings.Join(column, " + ")+" = 1")
	}
	for a, first := range vars {
		for b, second := range vars {
			switch i, k, j, l := a/n, a%n, b/n, b%n; {
			case a == b:
				relations = append(relations, first+"^2 = "+first)
			case i == j || k == l || adjacent(i, j) != adjacent(k, l):
				relations = append(relations, first+"*"+second)
			}
		}
	}
	return file(vars, relations...)
}

const petersenEdges = "1-2,2-3,3-4,4-5,5-1,1-6,2-7,3-8,4-9,5-10,6-8,8-10,10-7,7-9,9-6"

func graph(args []string) (string, error) {
	if strings.EqualFold(args[0], "petersen") {
		args = []string{petersenEdges}
	}
	edges, n := map[[2]int]bool{}, 0
	for edge := range strings.SplitSeq(args[0], ",") {
		ends, err := integers(strings.Split(edge, "-"), 1, 32)
		if err != nil || len(ends) != 2 || ends[0] == ends[1] {
			return "", errors.Join(fmt.Errorf("expected an edge such as 1-2, found %q", expr.Clip(edge)), err)
		}
		edges[[2]int{ends[0] - 1, ends[1] - 1}], n = true, max(n, ends[0], ends[1])
	}
	return magicUnitary(n, func(i, j int) bool { return edges[[2]int{i, j}] || edges[[2]int{j, i}] })
}

// steenrod has the Adem relations up to a degree. By Lucas's theorem, n choose k is odd if the bits of k are among those of n.
func steenrod(n []int) (string, error) {
	sq := append([]string{"1"}, numbered("Sq", n[0])...)
	var relations []string
	for b := 1; b < n[0]; b++ {
		for a := 1; a < 2*b && a+b <= n[0]; a++ {
			var terms []string
			for c := 0; 2*c <= a; c++ {
				if (a-2*c)&^(b-c-1) == 0 {
					terms = append(terms, strings.TrimSuffix(sq[a+b-c]+"*"+sq[c], "*1"))
				}
			}
			relations = append(relations, sq[a]+"*"+sq[b]+" = "+cmp.Or(strings.Join(terms, " + "), "0"))
		}
	}
	text, err := file(sq[1:], relations...)
	return fmt.Sprintf("field: 2\nweights: %s\ndegree: %d\n%s", strings.Join(numbered("", n[0]), ", "), n[0], text), err
}
