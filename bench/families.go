// Package bench generates families of presentations from their definitions, and times lpgb on them.
package bench

import (
	"context"
	"errors"
	"fmt"
	"slices"
	"strconv"
	"strings"

	"github.com/lpgb/lpgb/engine/problem"
	"github.com/lpgb/lpgb/internal/expr"
	"github.com/lpgb/lpgb/internal/list"
)

// A family is a presentation with arguments.
type family struct {
	Name string
	// Args names the arguments. Those in square brackets may be left out.
	Args  string
	About string
	make  generator
}

// A generator returns the problem file for some arguments.
type generator func(args []string) (string, error)

// Families describes each built-in family in a line, which begins with its name and its arguments.
func Families() []string {
	return list.Map(families(), func(f family) string { return fmt.Sprintf("%-22s %s", f.Name+" "+f.Args, f.About) })
}

func families() []family {
	return append([]family{
		{"G", "L M N Q", "the group lmnq, as La Scala and Levandovskyy's benchmarks spell it", withIntegers(1, 1000, groupG)},
		{"Gmnp", "M N P", "the group mnp, likewise", withIntegers(1, 1000, groupGmnp)},
		{"lmnq", "L M N Q", "Coxeter's group (l,m,n;q)", withIntegers(1, 1000, groupLMNQ)},
		{"mnp", "M N P", "Coxeter's group G^(m,n,p)", withIntegers(1, 1000, groupMNP)},
		{"fibonacci", "R N", "the Fibonacci group F(r,n)", withIntegers(1, 1000, fibonacci)},
		{"coxeter", "TYPE|MATRIX", "a Coxeter group: E8, E10, I2(7), ~A2 (affine), " +
			"a diagram such as [5,3,3,5], [5,3^{1,1}] or [(3,3,4,3)], or rows such as 1,3/3,1 with 0 for infinity", coxeter},
		{"artin", "TYPE|MATRIX", "the Artin group of a Coxeter group", withMatrix(coxeterMatrix, artin)},
		{"braid", "N", "the braid group on n strands", withIntegers(2, maxRank+1, braid)},
		{"surface", "GENUS", "the fundamental group of a closed surface; a negative genus counts crosscaps", withIntegers(-200, 200, surface)},
		{"serre", "TYPE|MATRIX", "the Serre relations of a Cartan matrix: E6, ~A1, or rows such as 2,-1/-3,2", withMatrix(cartanMatrix, serre)},
		{"hecke", "TYPE|MATRIX [Q]", "the Iwahori-Hecke algebra of a Coxeter group; Q is a fraction or a name, q by default", withMatrix(coxeterMatrix, hecke)},
		{"induced", "TYPE LETTERS [Q]", "an induced module over a Hecke algebra. TYPE is a Coxeter type, G29, G31, G33, G34, or cubicN for the cubic algebra " +
			"on N strands. LETTERS are as in 1,2,4, or none", induced},
		{"bmw", "N [L M]", "the Birman-Murakami-Wenzl algebra on n strands; L and M are fractions or names", bmw},
		{"magic", "N", "the quantum symmetric group: a magic unitary matrix of size n", withIntegers(1, 32, magic)},
		{"graph", "EDGES", "the quantum automorphism group of a graph such as 1-2,2-3,3-1, or petersen", graph},
		{"steenrod", "DEGREE", "the mod 2 Steenrod algebra by the Adem relations, up to a degree", withIntegers(2, 500, steenrod)},
		{"quantum", "TYPE|MATRIX", "the positive part of the quantum group of a Cartan matrix, over Q(q)", withMatrix(cartanMatrix, quantum)},
		{"small-sl2", "N", "the small quantum group of sl2, at a root of unity of order n", withIntegers(3, 1000, smallSL2)},
		{"cliff5", "[table]", "the generic Clifford algebra on 5 generators in dimension 4, or the published benchmark", cliff5},
		{"sklyanin", "[A B C]", "the Sklyanin algebra with these coefficients; 2 3 5 by default", withIntegers(-1e9, 1e9, sklyanin)},
		{"fomin-kirillov", "N", "the Fomin-Kirillov algebra on n points", withIntegers(2, 30, fominKirillov)},
		{"nichols", "NAME|MATRIX [ORDER]", nicholsAbout, nichols},
		{"weyl", "N", "the Weyl algebra on n coordinates", withIntegers(1, 100, weyl)},
		{"hypergeometric", "N [A B C]", "the D-module of Lauricella's F_D in n variables, with each b equal to B: " +
			"Gauss's equation for 1, Appell's F1 for 2", hypergeometric},
		{"gl", "N", "the enveloping algebra of gl_n", withIntegers(1, 9, enveloping)},
		{"flop", "A|D|E N", "the completed Jacobian algebra of x^2 + y^(n+1) (Reid's pagoda), x^2*y + y^(2n+2) (Laufer's flop), or x^3 + x*y^3 + y^n", flop},
		{"cyclic", "N", "the cyclic n-roots, as a difference ideal with a symmetry", withIntegers(2, 50, cyclicRoots)},
		{"noon", "N", "Noonburg's network of n cells, likewise", withIntegers(2, 1000, noonburg)},
		{"period", "N", "the points of period n of a quadratic recurrence, likewise", withIntegers(1, 1000, periodicPoints)},
		{"nilpotent", "N CLASS", "the enveloping algebra of the free nilpotent Lie algebra on n generators", withIntegers(1, 12, nilpotent)},
	}, fixedFamilies()...)
}

// Example returns the problem file of a family, homogenized if asked.
func Example(name string, args []string, homogenize bool) (string, error) {
	var names []string
	for _, f := range families() {
		names = append(names, f.Name)
		if !strings.EqualFold(f.Name, name) {
			continue
		}
		required, _, _ := strings.Cut(f.Args, "[")
		if len(args) != len(strings.Fields(f.Args)) && len(args) != len(strings.Fields(required)) {
			return "", fmt.Errorf("the arguments are: %s", strings.TrimSpace(f.Name+" "+f.Args))
		}
		text, err := f.make(list.Map(args, strings.TrimSpace))
		if err == nil && homogenize {
			text, err = homogenized(text)
		}
		return "# " + strings.Join(strings.Fields(f.Name+" "+strings.Join(args, " ")), " ") + "\n" + text, err
	}
	return "", fmt.Errorf("unknown family %s%s", name, expr.Suggest(name, names))
}

func homogenized(text string) (string, error) {
	p, err := problem.Read(context.Background(), "example", strings.NewReader(text), problem.Settings{From: "native", Homogenize: true})
	if err != nil {
		return "", err
	}
	var out strings.Builder
	err = p.Document().Write(&out)
	return out.String(), err
}

func integers(args []string, least, most int) (ns []int, err error) {
	for _, arg := range args {
		n, err := strconv.Atoi(strings.TrimSpace(arg))
		if err != nil || n < least || n > most {
			return nil, fmt.Errorf("expected a whole number between %d and the limit of %d, found %q", least, most, arg)
		}
		ns = append(ns, n)
	}
	return ns, nil
}

func withIntegers(least, most int, generate func(ns []int) (string, error)) generator {
	return func(args []string) (string, error) {
		ns, err := integers(args, least, most)
		if err != nil {
			return "", err
		}
		return generate(ns)
	}
}

// withMatrix reads the first argument as a matrix, and passes on the others.
func withMatrix(read func(string) ([][]int, error), generate func(matrix [][]int, args []string) (string, error)) generator {
	return func(args []string) (string, error) {
		matrix, err := read(args[0])
		if err != nil {
			return "", err
		}
		return generate(matrix, args[1:])
	}
}

func file(vars []string, relations ...string) (string, error) {
	return "vars: " + strings.Join(vars, ", ") + "\nrelations:\n" + strings.Join(append(relations, ""), "\n"), nil
}

func numbered(stem string, n int) (names []string) {
	for i := range n {
		names = append(names, stem+strconv.Itoa(i+1))
	}
	return names
}

func serre(matrix [][]int, _ []string) (string, error) {
	f := numbered("f", len(matrix))
	var relations []string
	for i, row := range matrix {
		for j, a := range row {
			if i != j && (a < 0 || i < j) {
				relations = append(relations, strings.Repeat("["+f[i]+", ", 1-a)+f[j]+strings.Repeat("]", 1-a))
			}
		}
	}
	return file(f, relations...)
}

// cliff5 lists a basis of the span of all [x∘y, z], and the standard polynomial of degree 5.
// The published count belongs to another quintic, which SymbolicData records with the benchmark.
func cliff5(args []string) (string, error) {
	x := numbered("x", 5)
	var relations []string
	for i, a := range x {
		for j, b := range x {
			if i != j {
				relations = append(relations, fmt.Sprintf("[%s^2, %s]", a, b))
			}
			for _, c := range x[j+1:] {
				if i < j {
					relations = append(relations, fmt.Sprintf("[%s*%s + %[2]s*%[1]s, %[3]s]\n[%[1]s*%[3]s + %[3]s*%[1]s, %[2]s]", a, b, c))
				}
			}
		}
	}
	if slices.Equal(args, []string{"table"}) {
		return file(x, append(relations, "([x1, x2]*x4*x3 - [x1, x3]*x4*x2 + [x2, x3]*x4*x1 - x1*x4*[x2, x3] + x2*x4*[x1, x3] - x3*x4*[x1, x2])*x5")...)
	} else if len(args) > 0 {
		return "", fmt.Errorf("cliff5 takes only the argument table, not %q", args[0])
	}
	var standard func(x []string) string
	standard = func(x []string) (sum string) {
		if len(x) == 1 {
			return x[0]
		}
		for i, a := range x {
			sum += []string{" + ", " - "}[i%2] + a + "*" + standard(slices.Concat(x[:i], x[i+1:]))
		}
		return "(" + sum[3:] + ")"
	}
	return file(x, append(relations, standard(x))...)
}

func sklyanin(n []int) (string, error) {
	n = append(n, 2, 3, 5)
	relation := func(a, b, c string) string {
		return strings.ReplaceAll(fmt.Sprintf("%d*%s*%s + %d*%[3]s*%[2]s + %[5]d*%[6]s^2", n[0], a, b, n[1], n[2], c), "+ -", "- ")
	}
	return file([]string{"a", "b", "c"}, relation("a", "b", "c"), relation("b", "c", "a"), relation("c", "a", "b"))
}

func fominKirillov(n []int) (string, error) {
	x := func(i, j int) string {
		if n[0] > 9 {
			return fmt.Sprintf("x%d_%d", i, j)
		}
		return fmt.Sprintf("x%d%d", i, j)
	}
	var edges [][2]int
	var vars, relations []string
	for j := 2; j <= n[0]; j++ {
		for i := 1; i < j; i++ {
			relations = append(relations, x(i, j)+"^2")
			for _, e := range edges {
				if e[0] != i && e[1] != i && e[1] != j {
					relations = append(relations, fmt.Sprintf("[%s, %s]", x(e[0], e[1]), x(i, j)))
				} else if e[1] == i {
					const triangle = "%s*%s - %[2]s*%[3]s - %[3]s*%[1]s\n%[2]s*%[1]s - %[3]s*%[2]s - %[1]s*%[3]s"
					relations = append(relations, fmt.Sprintf(triangle, x(e[0], i), x(i, j), x(e[0], j)))
				}
			}
			edges, vars = append(edges, [2]int{i, j}), append(vars, x(i, j))
		}
	}
	return file(vars, relations...)
}

// nilpotent kills the left-normed brackets that are one longer than the class.
func nilpotent(n []int) (string, error) {
	x := numbered("x", n[0])
	var brackets []string
	for i, a := range x {
		for _, b := range x[i+1:] {
			brackets = append(brackets, "["+a+", "+b+"]")
		}
	}
	for range n[1] - 1 {
		if len(brackets)*len(x) > 1e6 {
			return "", errors.New("the relations are past the limit of a million")
		}
		shorter := brackets
		brackets = nil
		for _, bracket := range shorter {
			for _, a := range x {
				brackets = append(brackets, "["+bracket+", "+a+"]")
			}
		}
	}
	return file(x, brackets...)
}
