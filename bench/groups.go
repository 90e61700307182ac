package bench

import (
	"errors"
	"fmt"
	"slices"
	"strings"

	"github.com/lpgb/lpgb/internal/list"
)

// groupG has a letter for each inverse, but spells the commutator with positive powers, as the
// benchmarks of La Scala and Levandovskyy do. Their counts depend on that.
func groupG(n []int) (string, error) {
	return file(strings.Fields("a b x y"), "a*x = 1", "x*a = 1", "b*y = 1", "y*b = 1",
		fmt.Sprintf("a^%d = 1\nb^%d = 1\n(a*b)^%d = 1\n(a^%d*b^%d*a*b)^%d = 1", n[0], n[1], n[2], n[0]-1, n[1]-1, n[3]))
}

func groupGmnp(n []int) (string, error) {
	return file(strings.Fields("a b c x y z"), "a*x = 1", "x*a = 1", "b*y = 1", "y*b = 1", "c*z = 1", "z*c = 1",
		fmt.Sprintf("a^%d = 1\nb^%d = 1\nc^%d = 1", n[0], n[1], n[2]), "(a*b)^2 = 1", "(b*c)^2 = 1", "(c*a)^2 = 1", "(a*b*c)^2 = 1")
}

func coxeter(args []string) (string, error) {
	matrix, err := coxeterMatrix(args[0])
	if err != nil {
		return "", err
	}
	s := numbered("s", len(matrix))
	var relations []string
	for i := range matrix {
		relations = append(append(relations, s[i]+"^2 = 1"), braidRelations(s, matrix, i)...)
	}
	slices.Reverse(s)
	return file(s, relations...)
}

// inWords returns the file of a group in GAP's notation. Its first generator is the smallest.
func inWords(generators []string, relations ...string) (string, error) {
	slices.Reverse(generators)
	text, err := file(generators, relations...)
	return "group" + strings.TrimPrefix(text, "vars"), err
}

func artin(matrix [][]int, _ []string) (string, error) {
	s := numbered("s", len(matrix))
	var relations []string
	for i := range matrix {
		relations = append(relations, braidRelations(s, matrix, i)...)
	}
	return inWords(s, relations...)
}

func braid(strands []int) (string, error) { return artin(typeA(strands[0]-1), nil) }

func surface(genus []int) (string, error) {
	var generators, factors []string
	for i := 1; i <= genus[0]; i++ {
		a, b := fmt.Sprint("a", i), fmt.Sprint("b", i)
		generators, factors = append(generators, a, b), append(factors, "["+a+", "+b+"]")
	}
	for _, c := range numbered("c", -genus[0]) {
		generators, factors = append(generators, c), append(factors, c+"^2")
	}
	if genus[0] == 0 {
		return "", errors.New("the sphere has a trivial group, with no generator")
	}
	return inWords(generators, strings.Join(factors, "*"))
}

// group returns the file of a group whose generators have inverses.
func group(generators []string, relations ...string) (string, error) {
	text, err := file(generators, relations...)
	return "inverses: all\n" + text, err
}

func groupLMNQ(n []int) (string, error) {
	return group([]string{"b", "a"}, fmt.Sprintf("a^%d = 1\nb^%d = 1\n(a*b)^%d = 1\n(a^-1*b^-1*a*b)^%d = 1", n[0], n[1], n[2], n[3]))
}

func groupMNP(n []int) (string, error) {
	orders := fmt.Sprintf("a^%d = 1\nb^%d = 1\nc^%d = 1", n[0], n[1], n[2])
	return group([]string{"c", "b", "a"}, orders, "(a*b)^2 = 1", "(b*c)^2 = 1", "(c*a)^2 = 1", "(a*b*c)^2 = 1")
}

// fibonacci has n generators round a cycle, each the product of the r before it.
func fibonacci(args []int) (string, error) {
	r, a := args[0], numbered("a", args[1])
	var relations []string
	for i := range a {
		factors := list.Map(list.UpTo(r), func(j int) string { return a[(i+j)%len(a)] })
		relations = append(relations, strings.Join(factors, "*")+" = "+a[(i+r)%len(a)])
	}
	slices.Reverse(a)
	return group(a, relations...)
}
