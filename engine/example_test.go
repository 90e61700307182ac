package engine_test

import (
	"context"
	"fmt"

	"github.com/lpgb/lpgb/engine"
	"github.com/lpgb/lpgb/field"
	"github.com/lpgb/lpgb/free"
	"github.com/lpgb/lpgb/letterplace"
)

func ExampleFreeGBasis() {
	ring, _ := free.NewRing(field.Q{}, "x", "y", "z")
	relations, _ := ring.ParseAll("y*x*y = z*y*z", "x*y*x = z*x*y", "z*x*z = y*z*x", "x^3 + y^3 + z^3 + x*y*z")
	result, _ := engine.FreeGBasis(context.Background(), ring, relations, engine.Options{Degree: engine.UpTo(11)})
	fmt.Println(result.Len(), result.Status())
	// Output: 726 truncated
}

func ExampleResult_Reduce() {
	weyl, _ := free.NewRing(field.Q{}, "d", "x")
	fs, _ := weyl.ParseAll("[d, x] = 1", "d^2*x^2")
	result, _ := engine.FreeGBasis(context.Background(), weyl, fs[:1], engine.Options{})
	normal, _ := result.Reduce(context.Background(), fs[1])
	fmt.Println(weyl.Format(normal))
	// Output: x^2*d^2 + 4*x*d + 2
}

func ExampleQuotient() {
	ring, _ := free.NewRing(field.Q{}, "a", "b")
	relations, _ := ring.ParseAll("a^2 = 1", "b^3 = 1", "(a*b)^5 = 1")
	result, _ := engine.FreeGBasis(context.Background(), ring, relations, engine.Options{})
	algebra, _ := engine.Quotient(result)
	order, finite := algebra.Dimension()
	fmt.Println(order, finite, algebra.Exact)
	// Output: 60 true true
}

func ExampleSigmaGBasis() {
	ring, _ := letterplace.New(field.Q{}, letterplace.Config{Vars: []string{"x"}, Shifts: 1})
	relations, _ := ring.ParseAll("x(2)*x(0) - x(1)")
	result, _ := engine.SigmaGBasis(context.Background(), ring, relations, engine.Options{})
	for _, f := range result.Basis() {
		fmt.Println(ring.Format(f))
	}
	// Output:
	// x(2)*x(0) - x(1)
	// x(3)^2*x(0) - x(3)
	// x(4)*x(1) - x(3)*x(0)
	// x(4)*x(3)*x(0) - x(4)
	// x(5) - x(4)*x(0)
}
