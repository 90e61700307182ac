package interpolate

import (
	"math/rand/v2"
	"slices"
	"testing"

	"github.com/stretchr/testify/require"

	"github.com/lpgb/lpgb/engine/internal/images/circuit"
	"github.com/lpgb/lpgb/internal/galois"
	"github.com/lpgb/lpgb/internal/list"
	"github.com/lpgb/lpgb/internal/must"
	"github.com/lpgb/lpgb/internal/par"
	"github.com/lpgb/lpgb/internal/zippel"
)

// The function is 3(a⁴ + 5b³)/(b·(a² + 1)), and the divisors are a·(a² + 1)² and a² + 1, which has no zero of its own.
func TestAFunctionComesBackFromItsCircuit(t *testing.T) {
	p := zippel.Modulo(1<<61 - 1)
	random, k := rand.New(rand.NewPCG(1, 1)), circuit.NewTracer(p)
	a, b := k.Input(p.Random(random), p.Random(random)), k.Input(p.Random(random), p.Random(random))
	square := k.Mul(a, a)
	den := k.Add(square, k.Int(1))
	num := k.Mul(k.Int(3), k.Add(k.Mul(square, square), k.Mul(k.Mul(k.Int(5), b), k.Mul(b, b))))
	values := []circuit.Value{k.Mul(num, k.Inv(k.Mul(b, den))), k.Mul(a, k.Mul(den, den)), den}
	box := func(outputs []circuit.Value) Box {
		program := k.Compile(outputs)
		return func(point []uint64, j int, xs []uint64) [][]uint64 {
			lines := make([][]uint64, len(outputs))
			for _, x := range xs {
				inputs := list.Map(point, func(c uint64) [circuit.Lanes]uint64 {
					return [circuit.Lanes]uint64(slices.Repeat([]uint64{c}, circuit.Lanes))
				})
				inputs[j][0] = x
				require.True(t, program.Run(p, inputs, func(i int, lanes *[circuit.Lanes]uint64) { lines[i] = append(lines[i], lanes[0]) }))
			}
			return lines
		}
	}
	shape := must.Get(Probe(par.Serial(), p, random, 2, box(values), 1, 64, 64))
	require.Equal(t, []int{1}, shape.Divisors)
	require.Equal(t, []bool{true, false}, shape.Axes)
	term := func(c uint64, exponents ...int) zippel.Term { return zippel.Term{Exponents: exponents, Coef: c} }
	below := zippel.Sparse{term(1, 2, 0), term(1, 0, 0)}
	require.Equal(t, []zippel.Sparse{{term(3, 4, 0), term(15, 0, 3)}, below, below}, shape.Image(par.Serial(), p, random, box(values[:2])))
	_, monomial := shape.Denominator(0)
	require.Equal(t, []int{0, 1}, monomial)
}

// In characteristic 2 a square has the derivative 0, and still has its zeros.
func TestTheZerosOfASquareCount(t *testing.T) {
	p, z := galois.Embed(2, []uint64{0, 1}).Field, zeros{1}
	require.Equal(t, zippel.Dense{1, 0, 1}, z.add(p, zippel.Dense{1, 0, 1}))
	require.Equal(t, zippel.Dense{0, 1}, z.add(p, zippel.Dense{0, 1, 1, 1, 1})) // x·(x + 1)³
}
