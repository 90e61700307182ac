package bench

import (
	"errors"
	"fmt"
	"slices"
	"strconv"
	"strings"

	"github.com/lpgb/lpgb/internal/expr"
	"github.com/lpgb/lpgb/internal/list"
)

const nicholsAbout = "a braiding: the racks transpositions-N, transpositions-N-minus, affine-P-A, triangle-gf4, tetrahedron, tetrahedron-5184 and cube; " +
	"jordan, standard-g2, brj, ufo7 or ufo9; or a matrix such as 'q^2,1/q;1/q,q^2', in which q may be a root of unity of some order"

// nichols returns a braiding by its name, or the diagonal one of a matrix.
func nichols(args []string) (string, error) {
	named := map[string]func() (string, error){
		"triangle-gf4": func() (string, error) {
			return rackFile("field: 2\nparams: q\nminpoly: cyclotomic(3)\n", 3, affine(3, 2), constant("q*"))
		},
		"tetrahedron": func() (string, error) { return rackFile("", 4, tetrahedron, constant("-")) },
		"tetrahedron-5184": func() (string, error) {
			return rackFile("params: q\nminpoly: cyclotomic(3)\n", 4, tetrahedron, tetrahedronCocycle)
		},
		"cube":        cube,
		"jordan":      func() (string, error) { return "vars: y, x\nbraiding:\nx*y -> (y + x)*x\ny*y -> (y + x)*y\n", nil },
		"standard-g2": func() (string, error) { return diagonal("q^2,q;1,q^7", "8") },
		"brj":         func() (string, error) { return diagonal("q,q^2;1,-1", "5") },
		"ufo7":        func() (string, error) { return diagonal("-q^3,q;1,-1", "12") },
		"ufo9":        func() (string, error) { return diagonal("q^6,q^11;1,q^8", "24") },
	}
	name := strings.ToLower(args[0])
	kind, rest, _ := strings.Cut(name, "-")
	isNamed := named[name] != nil || kind == "transpositions" || kind == "affine"
	switch {
	case !isNamed && len(name) > 2 && expr.IsName(strings.ReplaceAll(name, "-", "_")):
		return "", fmt.Errorf("unknown braiding %s; nichols takes %s", expr.Clip(name), strings.TrimPrefix(nicholsAbout, "a braiding: "))
	case !isNamed:
		return diagonal(args[0], args[1:]...)
	case len(args) > 1:
		return "", errors.New("only a matrix takes the order of a root of unity")
	case kind == "transpositions":
		points, minus := strings.CutSuffix(rest, "-minus")
		return withIntegers(2, 12, func(ns []int) (string, error) { return transpositions(ns[0], minus) })([]string{points})
	case kind == "affine":
		return withIntegers(2, 100, affineRack)(strings.Split(rest, "-"))
	}
	return named[name]()
}

// A rack says how one letter acts on another. A cocycle spells the factor that goes with that.
type (
	rack    func(i, j int) int
	cocycle func(i, j int) string
)

func constant(factor string) cocycle { return func(int, int) string { return factor } }

func rackFile(keys string, size int, act rack, factor cocycle) (string, error) {
	x := numbered("x", size)
	var text strings.Builder
	text.WriteString(keys + "vars: " + strings.Join(x, ", ") + "\nbraiding:\n")
	for i := range size {
		for j := range size {
			fmt.Fprintf(&text, "%s*%s -> %s%s*%[1]s\n", x[i], x[j], factor(i, j), x[act(i, j)])
		}
	}
	return text.String(), nil
}

func affine(size, a int) rack {
	return func(i, j int) int { return (a*j + (size+1-a)*i) % size }
}

func affineRack(ns []int) (string, error) {
	if len(ns) != 2 || ns[1] >= ns[0] || !slices.ContainsFunc(list.UpTo(ns[0]), func(b int) bool { return ns[1]*b%ns[0] == 1 }) {
		return "", errors.New("an affine rack has a size and a smaller unit modulo that, as in affine-5-2")
	}
	return rackFile("", ns[0], affine(ns[0], ns[1]), constant("-"))
}

// tetrahedron is the affine rack of GF(4). Its elements are 0, 1, w and w + 1, as bits.
func tetrahedron(i, j int) int { return i ^ [4]int{0, 2, 3, 1}[i^j] }

// tetrahedronCocycle is Heckenberger, Lochmann and Vendramin's: a cube root of 1, with a sign for two different letters among the first three.
func tetrahedronCocycle(i, j int) string {
	if i != j && i < 3 && j < 3 {
		return "-q*"
	}
	return "q*"
}

// conjugation returns the rack of some permutations, which must be closed under it.
func conjugation(class [][]int) rack {
	return func(i, j int) int {
		conjugate := make([]int, len(class[i]))
		for point, image := range class[j] {
			conjugate[class[i][point]] = class[i][image]
		}
		return slices.IndexFunc(class, func(p []int) bool { return slices.Equal(p, conjugate) })
	}
}

// transpositions has the constant cocycle -1, or else that of Fomin and Kirillov, for which x(a, b) is -x(b, a).
func transpositions(points int, minus bool) (string, error) {
	var pairs [][2]int
	var class [][]int
	for a := range points {
		for b := a + 1; b < points; b++ {
			swap := list.UpTo(points)
			swap[a], swap[b] = b, a
			pairs, class = append(pairs, [2]int{a, b}), append(class, swap)
		}
	}
	return rackFile("", len(class), conjugation(class), func(i, j int) string {
		if minus || class[i][pairs[j][0]] > class[i][pairs[j][1]] {
			return "-"
		}
		return ""
	})
}

// cube is the rack of the cycles of length four on four points.
func cube() (string, error) {
	class := [][]int{{1, 2, 3, 0}, {1, 3, 0, 2}, {2, 3, 1, 0}, {2, 0, 3, 1}, {3, 2, 0, 1}, {3, 0, 1, 2}}
	return rackFile("", len(class), conjugation(class), constant("-"))
}

// diagonal takes rows that semicolons part. Each name in them is a parameter. With an order, q is a root of unity.
func diagonal(matrix string, order ...string) (string, error) {
	var params []string
	for token, end := expr.Next(matrix, 0); token.Kind != expr.End; token, end = expr.Next(matrix, end) {
		if token.Kind == expr.Name && !slices.Contains(params, token.Text) {
			params = append(params, token.Text)
		}
	}
	orders, err := integers(order, 1, 1000)
	var keys string
	switch {
	case err != nil:
		return "", err
	case len(orders) > 0 && !slices.Contains(params, "q"):
		return "", errors.New("the order is that of q, which the matrix does not have")
	case len(orders) > 0:
		others := slices.DeleteFunc(params, func(name string) bool { return name == "q" })
		keys = "params: " + strings.Join(append([]string{"q"}, others...), ", ") + "\nminpoly: cyclotomic(" + strconv.Itoa(orders[0]) + ")\n"
	case len(params) > 0:
		keys = "params: " + strings.Join(params, ", ") + "\n"
	}
	rows := list.Map(strings.Split(matrix, ";"), func(row string) []string { return list.Map(strings.Split(row, ","), strings.TrimSpace) })
	if slices.ContainsFunc(rows, func(row []string) bool { return len(row) != len(rows) || slices.Contains(row, "") }) {
		return "", errors.New("the matrix must be square, with commas between its entries and semicolons between its rows")
	}
	return rackFile(keys, len(rows), func(_, j int) int { return j }, func(i, j int) string {
		if entry := rows[i][j]; strings.ContainsAny(entry[1:], "+-") {
			return "(" + entry + ")*"
		}
		return rows[i][j] + "*"
	})
}
