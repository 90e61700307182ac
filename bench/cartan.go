package bench

import (
	"cmp"
	"errors"
	"fmt"
	"slices"
	"strconv"
	"strings"

	"github.com/lpgb/lpgb/internal/expr"
	"github.com/lpgb/lpgb/internal/must"
)

const maxRank = 200

var typeName = expr.Pattern(`^(~|affine-)?([A-Ia-i])(\d{1,3})(?:\((\d{1,4})\))?(~)?$`)

// A diagram is a Dynkin or Coxeter diagram, with Bourbaki's numbering from 1. An affine
// diagram has one more node, which comes last.
type diagram struct {
	cartan [][]int
	label  int // the Coxeter label between the first two nodes, if no Cartan matrix gives it
}

// join sets a(i, j) = -m and a(j, i) = -1.
func (d *diagram) join(i, j, m int) { d.cartan[i-1][j-1], d.cartan[j-1][i-1] = -m, -1 }

func (d *diagram) path(from, to int) {
	for i := from; i < to; i++ {
		d.join(i, i+1, 1)
	}
}

func newDiagram(name string) (*diagram, error) {
	m := typeName().FindStringSubmatch(name)
	if m == nil {
		return nil, fmt.Errorf("%q is neither a type such as E8, ~A2 or I2(5), nor a matrix such as 1,3/3,1", name)
	}
	family, affine := strings.ToUpper(m[2])[0], m[1]+m[5] != ""
	n, _ := strconv.Atoi(m[3])
	label, _ := strconv.Atoi(m[4])
	ranks := map[byte][2]int{
		'A': {1, maxRank}, 'B': {2, maxRank}, 'C': {2, maxRank}, 'D': {4, maxRank}, 'E': {6, maxRank},
		'F': {4, 4}, 'G': {2, 2}, 'H': {2, 4}, 'I': {2, 2},
	}[family]
	badLabel := family == 'I' != (m[4] != "") || family == 'I' && label < 2
	noAffineForm := family > 'G' || family == 'E' && n > 8
	if n < ranks[0] || n > ranks[1] || badLabel || affine && noAffineForm {
		return nil, fmt.Errorf("there is no type %s, or its rank is past the limit of %d", name, maxRank)
	}
	size := n
	if affine {
		size++
	}
	d := &diagram{cartan: square(size, 2, 0), label: label}
	d.finite(family, n)
	if affine {
		d.extend(family, n)
	}
	return d, nil
}

func (d *diagram) finite(family byte, n int) {
	switch family {
	case 'D':
		d.path(1, n-1)
		d.join(n-2, n, 1)
		return
	case 'E':
		d.path(3, n)
		d.join(1, 3, 1)
		d.join(2, 4, 1)
		return
	}
	d.path(1, n)
	switch family {
	case 'B':
		d.join(n, n-1, 2)
	case 'C':
		d.join(n-1, n, 2)
	case 'F':
		d.join(3, 2, 2)
	case 'G':
		d.join(1, 2, 3)
	case 'H':
		d.label = 5
	}
}

// extend joins the node of the lowest root.
func (d *diagram) extend(family byte, n int) {
	switch {
	case family == 'A' && n == 1:
		d.cartan[0][1], d.cartan[1][0] = -2, -2
	case family == 'A':
		d.join(1, n+1, 1)
		d.join(n, n+1, 1)
	case family == 'B' && n == 2:
		d.join(2, 3, 2)
	case family == 'C':
		d.join(1, n+1, 2)
	case family == 'E':
		d.join([]int{2, 1, 8}[n-6], n+1, 1)
	case family == 'F':
		d.join(1, 5, 1)
	default:
		d.join(2, n+1, 1)
	}
}

// parseMatrix reads rows such as 2,-1/-1,2. The entry inf is 0. Every entry off the diagonal must pass, with its mirror image.
func parseMatrix(text, what string, diagonal int, pass func(a, b int) bool) (matrix [][]int, err error) {
	for row := range strings.FieldsFuncSeq(text, func(r rune) bool { return r == '/' || r == ';' }) {
		entries := strings.Split(strings.ReplaceAll(row, "inf", "0"), ",")
		ns, err := integers(entries, -1000, 1000)
		if err != nil {
			return nil, err
		}
		matrix = append(matrix, ns)
	}
	if len(matrix) > maxRank || slices.ContainsFunc(matrix, func(row []int) bool { return len(row) != len(matrix) }) {
		return nil, fmt.Errorf("the matrix must be square, with at most %d rows", maxRank)
	}
	for i, row := range matrix {
		for j, a := range row {
			if i == j && a != diagonal || i != j && !pass(a, matrix[j][i]) {
				return nil, fmt.Errorf("entry (%d, %d) does not suit a %s matrix", i+1, j+1, what)
			}
		}
	}
	return matrix, nil
}

func isMatrix(arg string) bool { return strings.IndexAny(arg, "0123456789") == 0 }

func cartanMatrix(arg string) ([][]int, error) {
	if isMatrix(arg) {
		return parseMatrix(arg, "Cartan", 2, func(a, b int) bool { return -50 <= a && a <= 0 && a == 0 == (b == 0) })
	}
	d, err := newDiagram(arg)
	if err != nil {
		return nil, err
	}
	if d.label != 0 {
		return nil, errors.New("the types H and I have no Cartan matrix")
	}
	return d.cartan, nil
}

// coxeterMatrix has 0 for infinity.
func coxeterMatrix(arg string) ([][]int, error) {
	if strings.HasPrefix(arg, "[") {
		return bracketMatrix(arg)
	}
	if isMatrix(arg) {
		return parseMatrix(arg, "Coxeter", 1, func(a, b int) bool { return a == b && (a == 0 || a > 1) })
	}
	d, err := newDiagram(arg)
	if err != nil {
		return nil, err
	}
	matrix := square(len(d.cartan), 1, 0)
	for i, row := range d.cartan {
		for j, a := range row[:i] {
			m := []int{2, 3, 4, 6, 0}[a*d.cartan[j][i]]
			if i == 1 && d.label != 0 {
				m = d.label
			}
			matrix[i][j], matrix[j][i] = m, m
		}
	}
	return matrix, nil
}

// typeA returns the Coxeter matrix of a path, whose rank must be within the limit.
func typeA(rank int) [][]int { return must.Get(coxeterMatrix("A" + strconv.Itoa(rank))) }

// square returns a matrix with one entry on its diagonal, and another elsewhere.
func square(size, diagonal, elsewhere int) [][]int {
	matrix := make([][]int, size)
	for i := range matrix {
		matrix[i] = slices.Repeat([]int{elsewhere}, size)
		matrix[i][i] = diagonal
	}
	return matrix
}

var brackets = expr.Pattern(`^\[(?:\((.+)\)|(.+?)(,3\^\{?1,1\}?)?)\]$`)

// bracketMatrix reads Coxeter's notation: the labels along a path, which may end in a fork, or round a cycle.
func bracketMatrix(arg string) ([][]int, error) {
	m := brackets().FindStringSubmatch(strings.NewReplacer(" ", "", "inf", "0", "∞", "0").Replace(arg))
	if m == nil {
		return nil, fmt.Errorf("%q is no diagram such as [5,3,3,5], [5,3^{1,1}] or [(3,3,4,3)]", expr.Clip(arg))
	}
	labels, err := integers(strings.Split(m[1]+m[2], ","), 0, 1000)
	rank := len(labels) + 1
	if m[1] != "" {
		rank--
	} else if m[3] != "" {
		rank += 2
	}
	if err != nil || rank > maxRank || m[1] != "" && rank < 3 || slices.Contains(labels, 1) {
		return nil, cmp.Or(err, fmt.Errorf("a label cannot be 1, a cycle has at least 3 labels, and the rank is at most %d", maxRank))
	}
	matrix := square(rank, 1, 2)
	join := func(i, j, label int) { matrix[i][j], matrix[j][i] = label, label }
	for i, label := range labels {
		join(i, (i+1)%rank, label)
	}
	for prong := len(labels) + 1; prong < rank; prong++ {
		join(len(labels), prong, 3)
	}
	return matrix, nil
}
