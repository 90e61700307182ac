package bench

import (
	"fmt"
	"strconv"
	"strings"

	"github.com/lpgb/lpgb/internal/list"
)

// cyclic returns the file of some equations in one function with a period.
func cyclic(period string, relations ...string) (string, error) {
	return "ring: difference\nvars: x\nsymmetry: " + period + "\norder: global-degrevlex\nrelations:\n" + strings.Join(append(relations, ""), "\n"), nil
}

// cyclicRoots has Björck's equations: each sum of the products of k neighbours is 0, and the product of all is 1.
func cyclicRoots(ns []int) (string, error) {
	n := ns[0]
	product := func(from, k int) string {
		return strings.Join(list.Map(list.UpTo(k), func(j int) string { return fmt.Sprintf("x(%d)", (from+j)%n) }), "*")
	}
	relations := list.Map(list.UpTo(n-1), func(k int) string {
		return strings.Join(list.Map(list.UpTo(n), func(i int) string { return product(i, k+1) }), " + ")
	})
	return cyclic(strconv.Itoa(n), append(relations, product(0, n)+" - 1")...)
}

// noonburg has the steady states of Noonburg's network, with the usual constant 11/10.
func noonburg(ns []int) (string, error) {
	others := list.Map(list.UpTo(ns[0]-1), func(i int) string { return fmt.Sprintf("x(%d)^2", i+1) })
	return cyclic(strconv.Itoa(ns[0]), "10*x(0)*("+strings.Join(others, " + ")+") - 11*x(0) + 10")
}

// periodicPoints has those of a quadratic recurrence. They are as many as Bézout's theorem allows, if none lies at infinity.
func periodicPoints(ns []int) (string, error) {
	return cyclic(strconv.Itoa(ns[0]), "x(1)^2 + 3*x(2)*x(0) - 5*x(1)*x(0) + x(2) - 2")
}
