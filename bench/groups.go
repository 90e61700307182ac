package bench

import (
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

// group returns the file of a group whose generators have inverses.
func group(generators []string, relations ...string) (string, error) {
	text, err := file(generators, relations...)
	return "inverses: all\n" + text, err
}

func groupLMNQ(n []int) (string, error) {
	return group([]string{"b", "a"}, fmt.Sprintf("a^%d = 1\nb^%d = 1\n(a*b)^%d = 1\n(a^-1*b^-1*a*b)^%d = 1", n[0], n[1], n[2], n[3]))
}

func groupMNP(n []int) (string, error) {
	return group([]string{"c", "b", "a"}, fmt.Sprintf("a^%d = 1\nb^%d = 1\nc^%d = 1", n[0], n[1], n[2]), "(a*b)^2 = 1", "(b*c)^2 = 1", "(c*a)^2 = 1", "(a*b*c)^2 = 1")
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
