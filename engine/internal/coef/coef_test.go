package coef

import (
	"fmt"
	"math"
	"math/big"
	"math/rand/v2"
	"reflect"
	"testing"

	"github.com/stretchr/testify/require"

	"github.com/lpgb/lpgb/field"
	"github.com/lpgb/lpgb/free"
	"github.com/lpgb/lpgb/internal/fields"
	"github.com/lpgb/lpgb/internal/list"
	"github.com/lpgb/lpgb/internal/must"
)

func TestRatHasTheLayoutThatValuesAssume(t *testing.T) {
	ours, theirs := reflect.TypeFor[rat](), reflect.TypeFor[field.Rat]()
	require.Equal(t, theirs.NumField(), ours.NumField())
	for i := range ours.NumField() {
		require.Equal(t, fmt.Sprint(theirs.Field(i).Name, theirs.Field(i).Type), fmt.Sprint(ours.Field(i).Name, ours.Field(i).Type))
	}
}

// agrees checks that a map between two fields respects all their methods, on random expressions in some elements.
func agrees[E any](t *testing.T, k field.Field[E], values Field, in func(E) Value, elements ...E) {
	t.Helper()
	random := rand.New(rand.NewPCG(1, 1))
	elements = append(elements, k.Int(0), k.Int(1), k.Int(-3), k.BigInt(new(big.Int).Lsh(big.NewInt(7), 200)))
	same := func(a E, v Value) {
		require.Equal(t, field.Format(k, a), field.Format(values, v))
		require.Equal(t, []bool{k.IsZero(a), k.IsOne(a)}, []bool{values.IsZero(v), values.IsOne(v)})
	}
	same(k.Int(0), Value{})
	same(k.Int(-5), values.Int(-5))
	same(k.Int(11), values.BigInt(big.NewInt(11)))
	require.Equal(t, k.Characteristic(), values.Characteristic())
	for range 200 {
		a, b := elements[random.IntN(len(elements))], elements[random.IntN(len(elements))]
		same(k.Add(a, b), values.Add(in(a), in(b)))
		same(k.Sub(a, b), values.Sub(in(a), in(b)))
		same(k.Mul(a, b), values.Mul(in(a), in(b)))
		same(k.Neg(a), values.Neg(in(a)))
		require.Positive(t, values.Size(in(a)))
		if !k.IsZero(a) && k.Size(a)+k.Size(b) < 8 {
			same(k.Inv(a), values.Inv(in(a)))
			elements = append(elements, k.Add(k.Inv(a), b))
		}
	}
}

func agreesAsValues[E any](t *testing.T, k field.Field[E], elements ...E) {
	t.Helper()
	agrees(t, k, fields.Until(FieldOf(k), func() bool { return false }), CodecOf[E]().In, elements...)
	require.Equal(t, k, Unwrap[E](FieldOf(k)))
	require.Equal(t, fields.Params(k), fields.Params(FieldOf(k)))
	require.Equal(t, fields.Minpoly(k), fields.Minpoly(FieldOf(k)))
}

type wrapper struct{ field.Field[field.Residue] }

func TestValuesComputeAsTheirFieldsDo(t *testing.T) {
	p := must.Get(field.NewPrime(3))
	functions, gf27 := must.Get(field.NewFunctions(field.Q{}, "q")), must.Get(field.NewExtension(t.Context(), p, "w", []field.Residue{1, 2, 0, 1}))
	agreesAsValues(t, field.Q{})
	agreesAsValues(t, must.Get(field.NewPrime(1<<63-25)))
	agreesAsValues[field.Residue](t, wrapper{p})
	agreesAsValues(t, functions, functions.Param(0))
	agreesAsValues(t, gf27, gf27.Param(0))

	require.False(t, HasZech(FieldOf(p)))
	require.True(t, HasZech(FieldOf(gf27)))
	z := NewZech(FieldOf(gf27))
	agrees(t, gf27, z, func(a Galois) Value { return z.In(z.Out(z.In(Box(a)))) }, gf27.Param(0))
}

func TestWatchedNotesWhatItInverts(t *testing.T) {
	k, w := Watch(FieldOf(must.Get(field.NewFunctions(field.Q{}, "q"))))
	q := w.Param(0)
	k.Inv(k.Sub(k.Mul(q, q), k.Int(1)))
	k.Inv(k.Mul(w.Shift(q, 0, 1), w.Derive(q, 0)))
	require.Equal(t, []string{"(q + 1)", "(q - 1)"}, list.Map(w.Divisors(true), func(a Value) string { return field.Format(k, a) }))
}

func TestPolynomialsComeBack(t *testing.T) {
	r := must.Get(free.NewRing(field.Q{}, "x", "y"))
	f := must.Get(r.Parse("-3^90/7^50*x*y + 2/3"))
	require.Equal(t, f.String(), FreeRing(r).Format(In(f)[0]))
	require.True(t, r.Equal(f, Out(r.Ring, In(f)...)[0]))
}

// However many tests a run makes, their chances add up to less than the budget.
func TestTheRisksStayWithinTheirBudgets(t *testing.T) {
	for risk, budget := range budgets {
		c, sum := NewChance(1).Aside(), 0.0
		for n := 1; n < 1<<50; n += n/8 + 1 {
			before := c.Count(Risk(risk), 1) // no later test of this block is allowed more
			c.Count(Risk(risk), n/8)
			sum += float64(n/8+1) * math.Exp2(-before)
		}
		require.InDelta(t, 1, sum*math.Exp2(budget.bits), 0.1)
		require.False(t, c.Drawn())
		c.Draw()
		require.True(t, c.Drawn())
	}
}
