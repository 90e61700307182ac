package bench

import (
	"cmp"
	"errors"
	"fmt"
	"slices"
	"strings"
)

// weylRules returns the letters of the Weyl algebra on n coordinates, and how they commute.
func weylRules(n int) (vars, relations []string) {
	vars = slices.Concat(numbered("d", n), numbered("x", n))
	for i, a := range vars {
		for j, b := range vars[i+1:] {
			bracket := 0
			if j+1 == n {
				bracket = 1
			}
			relations = append(relations, fmt.Sprintf("[%s, %s] = %d", a, b, bracket))
		}
	}
	return vars, relations
}

func weyl(n []int) (string, error) {
	vars, relations := weylRules(n[0])
	return file(vars, relations...)
}

// hypergeometric is Lauricella's system F_D in n variables, which is Gauss's equation for n = 1 and Appell's F1 for n = 2.
func hypergeometric(args []string) (string, error) {
	size, err := integers(args[:1], 1, 20)
	if err != nil {
		return "", err
	}
	n, abc := size[0], append(args, "1/2", "1/3", "1/5")[1:4]
	vars, relations := weylRules(n)
	var euler []string
	for i := 1; i <= n; i++ {
		euler = append(euler, fmt.Sprintf("x%d*d%[1]d", i))
	}
	sum := strings.Join(euler, " + ")
	for i := 1; i <= n; i++ {
		relations = append(relations, fmt.Sprintf("((%[2]s + (%[5]s))*d%[1]d - (%[2]s + (%[3]s))*(x%[1]d*d%[1]d + (%[4]s)))*v", i, sum, abc[0], abc[1], abc[2]))
		for j := i + 1; j <= n; j++ {
			relations = append(relations, fmt.Sprintf("((x%[1]d - x%[2]d)*d%[1]d*d%[2]d + (%[3]s)*(d%[2]d - d%[1]d))*v", i, j, abc[1]))
		}
	}
	if slices.Contains(abc, "v") {
		return "", errors.New("v is the name of the generator")
	}
	text, err := withParams(abc, vars, relations)
	return "module: v\n" + text, err
}

// enveloping is U(gl_n), in the matrix units.
func enveloping(size []int) (string, error) {
	n := size[0]
	unit := func(a int) string { return fmt.Sprintf("e%d%d", a/n+1, a%n+1) }
	var vars, relations []string
	for a := range n * n {
		vars = append(vars, unit(a))
		for b := a + 1; b < n*n; b++ {
			bracket := ""
			if a%n == b/n {
				bracket = unit(a/n*n + b%n)
			}
			if b%n == a/n {
				bracket += " - " + unit(b/n*n+a%n)
			}
			relations = append(relations, fmt.Sprintf("[%s, %s] = %s", unit(a), unit(b), cmp.Or(strings.TrimSpace(bracket), "0")))
		}
	}
	return file(vars, relations...)
}

// flop has the potentials of Brown and Wemyss's "Local normal forms of noncommutative functions".
func flop(args []string) (string, error) {
	n, err := integers(args[1:], 1, 1000)
	if err != nil {
		return "", err
	}
	switch kind := strings.ToUpper(args[0]); {
	case kind == "A":
		return fmt.Sprintf("local: yes\nvars: x, y\npotential: x^2 + y^%d\n", n[0]+1), nil
	case kind == "D":
		return fmt.Sprintf("local: yes\nvars: x, y\npotential: x^2*y + y^%d\n", 2*n[0]+2), nil
	case kind == "E" && n[0] >= 4:
		return fmt.Sprintf("local: yes\nvars: x, y\npotential: x^3 + x*y^3 + y^%d\n", n[0]), nil
	}
	return "", errors.New("the type must be A, D or E, and E needs n of at least 4")
}
