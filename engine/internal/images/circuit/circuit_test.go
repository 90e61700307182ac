package circuit

import (
	"math/big"
	"math/rand/v2"
	"testing"

	"github.com/stretchr/testify/require"

	"github.com/lpgb/lpgb/engine/internal/coef"
	"github.com/lpgb/lpgb/field"
	"github.com/lpgb/lpgb/internal/galois"
	"github.com/lpgb/lpgb/internal/must"
	"github.com/lpgb/lpgb/internal/zippel"
)

// A random computation is done once in a tracer, and again directly at other points, modulo another prime or in the same finite field.
func TestAProgramRepeatsItsTrace(t *testing.T) {
	const prime = 1<<63 - 25
	repeats(t, zippel.Modulo(1<<62-57), zippel.Modulo(prime), coef.Residues{Prime: must.Get(field.NewPrime(prime))})
	for _, p := range []uint64{2, 5} {
		k := galois.Embed(p, []uint64{1, 1, 1}).Field
		repeats(t, k, k, coef.Finite{K: k.Arithmetic})
	}
}

func repeats(t *testing.T, first, second zippel.Field, k coef.Field) {
	t.Helper()
	compute := func(k coef.Field, values []Value) []Value {
		random := rand.New(rand.NewPCG(1, 1))
		values = append(values, k.Int(0), k.Int(-1), k.Int(12345), k.BigInt(new(big.Int).Lsh(big.NewInt(3), 100)))
		for range 3000 {
			a, b := values[random.IntN(len(values))], values[random.IntN(len(values))]
			values = append(values, []func(a, b Value) Value{k.Add, k.Sub, k.Mul, k.Add}[random.IntN(4)](a, b))
			if !k.IsZero(a) && !k.IsOne(a) && random.IntN(10) == 0 {
				values = append(values, k.Inv(a))
			}
		}
		return values
	}
	random, tracer := rand.New(rand.NewPCG(2, 2)), NewTracer(first)
	traced := compute(tracer, []Value{tracer.Input(first.Random(random), first.Random(random)), tracer.Input(first.Random(random), first.Random(random))})
	distinct, places := tracer.Distinct(traced)
	require.Less(t, len(distinct), len(traced))
	inputs, got := make([][Lanes]uint64, 2), make([][Lanes]uint64, len(distinct))
	for lane := range Lanes {
		inputs[0][lane], inputs[1][lane] = second.Random(random), second.Random(random)
	}
	program := tracer.Compile(distinct)
	require.True(t, program.Run(second, inputs, func(i int, values *[Lanes]uint64) { got[i] = *values }))
	for lane := range Lanes {
		for i, want := range compute(k, []Value{coef.OfResidue(field.Residue(inputs[0][lane])), coef.OfResidue(field.Residue(inputs[1][lane]))}) {
			require.EqualValues(t, want.Residue(), got[places[i]][lane])
		}
	}
	require.False(t, program.Run(second, make([][Lanes]uint64, 2), func(int, *[Lanes]uint64) {}), "it divides by an input")
}
