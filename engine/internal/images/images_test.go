package images_test

import (
	"fmt"
	"slices"
	"testing"

	"github.com/stretchr/testify/require"

	"github.com/lpgb/lpgb/engine/internal/coef"
	"github.com/lpgb/lpgb/engine/internal/complete/loop"
	"github.com/lpgb/lpgb/engine/internal/complete/run"
	"github.com/lpgb/lpgb/engine/internal/images"
	"github.com/lpgb/lpgb/engine/internal/sample"
	"github.com/lpgb/lpgb/field"
	"github.com/lpgb/lpgb/free"
	"github.com/lpgb/lpgb/internal/list"
	"github.com/lpgb/lpgb/internal/must"
	"github.com/lpgb/lpgb/internal/par"
)

// byImages completes an ideal with images from its first round on, or without a chance exactly. It returns each state.
func byImages(k coef.Field, letters string, degree int, chance *coef.Chance, relations ...string) (r *coef.Ring, states []run.State[free.Word]) {
	k, _ = coef.Watch(k)
	r, fs := sample.Ring(k, letters, relations...)
	ctl := run.Quiet[free.Word](par.Serial(), degree, chance)
	ctl.Reached = func(s run.State[free.Word]) bool { states = append(states, s); return true }
	last := must.Get(loop.Complete(ctl, r, fs, loop.Options{Only: loop.Images, Threads: 2}))
	return r, append(states, last)
}

func final(r *coef.Ring, states []run.State[free.Word]) []string {
	return list.Map(states[len(states)-1].Basis, r.Format)
}

// Exact arithmetic is the reference. It shares no code with this package.
func TestImagesAgreeWithExactArithmetic(t *testing.T) {
	extension := func(minimal ...int64) coef.Field {
		return coef.FieldOf(must.Get(field.NewExtension(t.Context(), field.Q{}, "q", list.Map(minimal, field.Q{}.Int))))
	}
	sklyanin := []string{"q*yz + 2zy + xx", "q*zx + 2xz + yy", "q*xy + 2yx + zz"}
	for _, c := range []struct {
		k         coef.Field
		relations []string
	}{
		{sample.Field(0), []string{"12345/7*xy - yx - 3^50*z", "x^2 - 5^40*y - 1", "z^2 - x + 2"}},
		{extension(1, 1, 1), sklyanin},
		{extension(-2, 0, 0, 1), sklyanin},
		{coef.FieldOf(must.Get(field.NewFunctions(field.Q{}, "q"))), sklyanin},
		{coef.FieldOf(must.Get(field.NewFunctions(must.Get(field.NewPrime(1<<31-1)), "q", "r"))), []string{"xx - q*x - r", "yy - q*y - r", "xyx - yxy", "z - x - r*y"}},
	} {
		r, states := byImages(c.k, "xyz", 5, coef.NewChance(1), c.relations...)
		require.True(t, states[len(states)-1].Probable)
		require.Equal(t, final(byImages(c.k, "xyz", 5, nil, c.relations...)), final(r, states))
	}
}

// Modulo the first prime p, the overlap x^3 gives nothing, and the basis would end at degree 2. Over Q it gives p·[x, y].
func TestARowThatVanishesOnlyInTheFirstImageIsFound(t *testing.T) {
	p := images.FirstPrimes(1, 1)[0]
	relations := []string{"x^2 - y - z", fmt.Sprintf("[x, z] + %d*[x, y]", p+1), "[y, z] + y - z + y^2"}
	require.Equal(t, final(byImages(sample.Field(0), "xyz", 4, nil, relations...)), final(byImages(sample.Field(0), "xyz", 4, coef.NewChance(1), relations...)))
}

// The first image takes p·x + 1 for 1, and would lift to the whole ring.
func TestALiftOutsideTheIdealIsCaught(t *testing.T) {
	p := images.FirstPrimes(1, 1)[0]
	got := final(byImages(sample.Field(0), "xy", run.Unbounded, coef.NewChance(1), "y^2 + x + 1", fmt.Sprintf("y^2 + %d*x + 2", p+1)))
	require.Equal(t, []string{fmt.Sprintf("x + 1/%d", p), fmt.Sprintf("y^2 + %d/%d", p-1, p)}, got)
}

// The first three primes all miss a row of degree 2, so a wrong state passes its checks. One of a higher degree then fails, and
// the next attempt must not begin from the wrong one.
func TestAnUnluckyImageLeavesNothingBehind(t *testing.T) {
	p := images.FirstPrimes(1, 3)
	relations := []string{
		"x^2 + y^2 + z", fmt.Sprintf("x^2 + (%d*%d*%d + 1)*y^2 + z", p[0], p[1], p[2]),
		"z^4 + z^3 + 1", fmt.Sprintf("z^4 + %d*z^3 + 1", p[0]+1),
	}
	r, states := byImages(sample.Field(0), "xyz", 4, coef.NewChance(1), relations...)
	require.Len(t, states[1].Basis, 1)
	require.Equal(t, []string{"1"}, final(r, states))
	relations[2], relations[3] = "z^4 + z^3*y + y*z^3", fmt.Sprintf("z^4 + %d*z^3*y + y*z^3", p[0]+1)
	require.Equal(t, final(byImages(sample.Field(0), "xyz", 4, nil, relations...)), final(byImages(sample.Field(0), "xyz", 4, coef.NewChance(1), relations...)))
}

// Hardly any prime splits q^24 - q - 1, whose Galois group is symmetric. That leaves the answer to exact arithmetic, and so it is proved.
func TestGivingUpLeavesNoDoubt(t *testing.T) {
	minimal := list.Map(slices.Concat([]int64{-1, -1}, make([]int64, 22), []int64{1}), field.Q{}.Int)
	r, states := byImages(coef.FieldOf(must.Get(field.NewExtension(t.Context(), field.Q{}, "q", minimal))), "xy", 2, coef.NewChance(1), "q*xy - yx + q*y^2")
	require.Equal(t, []string{"x*y - (q^23 - 1)*y*x + y^2"}, final(r, states))
	require.False(t, states[len(states)-1].Probable)
}
