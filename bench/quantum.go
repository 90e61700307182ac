package bench

import (
	"errors"
	"fmt"
	"slices"
	"strings"

	"github.com/lpgb/lpgb/internal/nat"
)

// symmetrizer returns the least positive d with d[i]·a(i,j) = d[j]·a(j,i).
func symmetrizer(a [][]int) ([]int, error) {
	d := make([]int, len(a))
	for root := range a {
		if d[root] != 0 {
			continue
		}
		d[root] = 1
		for seen, at := []int{root}, 0; at < len(seen); at++ {
			i := seen[at]
			for j := range a {
				if a[i][j] != 0 && d[j] == 0 {
					scale := -a[j][i] / int(nat.GCD64(uint64(-a[j][i]), uint64(-a[i][j]*d[i])))
					for _, k := range seen {
						d[k] *= scale
					}
					d[j], seen = d[i]*a[i][j]/a[j][i], append(seen, j)
				}
				if d[i]*a[i][j] != d[j]*a[j][i] || slices.Max(d) > 1000 {
					return nil, errors.New("the matrix is not symmetrizable by numbers within the limit of 1000")
				}
			}
		}
	}
	return d, nil
}

// quantum has the quantum Serre relations, as sums with Gaussian binomial coefficients.
func quantum(matrix [][]int, _ []string) (string, error) {
	d, err := symmetrizer(matrix)
	if err != nil {
		return "", err
	}
	e := numbered("e", len(matrix))
	var relations []string
	for i, row := range matrix {
		bracket := func(n int) string { return fmt.Sprintf("(q^%d - 1/q^%[1]d)", n*d[i]) }
		for j, a := range row {
			if i == j || a == 0 && i > j {
				continue
			}
			relation := ""
			for k, n := 0, 1-a; k <= n; k++ {
				var factors []string
				for m := range min(k, n-k) {
					factors = append(factors, bracket(n-m)+"/"+bracket(m+1))
				}
				factors = slices.Concat(factors, slices.Repeat(e[i:i+1], n-k), e[j:j+1], slices.Repeat(e[i:i+1], k))
				relation += []string{" + ", " - "}[k%2] + strings.Join(factors, "*")
			}
			relations = append(relations, relation[3:])
		}
	}
	return withParams([]string{"q"}, e, relations)
}

// smallSL2 is Lusztig's small quantum group at a root of unity of order n. Its dimension is the cube of the order of q².
func smallSL2(args []int) (string, error) {
	n := args[0] / (2 - args[0]%2)
	text, err := withParams([]string{"q"}, []string{"e", "k", "f"}, []string{
		"k*e = q^2*e*k", "f*k = q^2*k*f", fmt.Sprintf("(q - 1/q)*[e, f] = k - k^%d\nk^%d = 1\ne^%[2]d\nf^%[2]d", n-1, n),
	})
	return strings.Replace(text, "\n", fmt.Sprintf("\nminpoly: cyclotomic(%d)\n", args[0]), 1), err
}
