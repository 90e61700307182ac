package engine_test

import (
	"errors"
	"testing"

	"github.com/lpgb/lpgb/free"

	"github.com/stretchr/testify/require"

	"github.com/lpgb/lpgb/engine"
	"github.com/lpgb/lpgb/field"
	"github.com/lpgb/lpgb/field/poly"
	"github.com/lpgb/lpgb/internal/must"
	"github.com/lpgb/lpgb/internal/rings"
	"github.com/lpgb/lpgb/letterplace"
	"github.com/lpgb/lpgb/skew"
	"github.com/lpgb/lpgb/skew/ore"
)

func refused[T any](t *testing.T) func(T, error) {
	return func(_ T, err error) {
		t.Helper()
		_, argument := errors.AsType[*field.ArgumentError](err)
		_, relation := errors.AsType[*poly.RelationError](err)
		require.True(t, argument || relation, "%v", err)
	}
}

func TestBadPolynomialsAreRefused(t *testing.T) {
	ctx, k := t.Context(), must.Get(field.NewPrime(7))
	ring := func(p uint64, c free.Config) *free.Ring[field.Residue] {
		return must.Get(free.New(must.Get(field.NewPrime(p)), c))
	}
	xy := free.Config{Vars: []string{"x", "y"}}
	r := ring(7, xy)
	good := must.Get(ring(7, xy).Parse("x*y - y*x")) // an equal ring is the same ring
	result := must.Get(engine.FreeGBasis(ctx, r, []free.Poly[field.Residue]{good}, engine.Options{}))
	term := func(c field.Residue, letters ...free.Letter) poly.Term[free.Word, field.Residue] {
		return poly.Term[free.Word, field.Residue]{Monomial: free.NewWord(letters...), Coef: c}
	}
	for _, f := range []free.Poly[field.Residue]{
		r.Word(0, 2), r.Poly(term(14, 0)), r.Scale(1<<63, good), rings.Sandwich(free.NewWord(9), good, free.Word{}),
		poly.Wrap([]poly.Term[free.Word, field.Residue]{term(1, 1), term(1, 0)}), poly.Wrap([]poly.Term[free.Word, field.Residue]{term(k.Int(0), 1)}),
		must.Get(ring(5, xy).Parse("x")), must.Get(ring(7, free.Config{Vars: []string{"y", "x"}}).Parse("x")),
		r.Monic(r.Add(good, must.Get(ring(7, free.Config{Vars: xy.Vars, Order: free.DegRightLex}).Parse("x")))),
	} {
		fs := []free.Poly[field.Residue]{f}
		require.NotEmpty(t, r.Format(f))
		refused[*engine.Result[free.Word, field.Residue]](t)(engine.FreeGBasis(ctx, r, fs, engine.Options{}))
		refused[*free.Certificate[field.Residue]](t)(engine.Certify(ctx, r, fs, fs, engine.Options{}))
		refused[free.Poly[field.Residue]](t)(result.Reduce(ctx, f))
		refused[free.Poly[field.Residue]](t)(r.Mul(good, f))
		refused[engine.Answer](t)(result.Member(ctx, f))
		refused[int](t)(result.Verify(ctx, f))
	}
}

func TestNilRingsAndZeroFieldsAreRefused(t *testing.T) {
	ctx := t.Context()
	refused[*free.Ring[field.Residue]](t)(free.NewRing(field.Prime{}, "x"))
	refused[*free.Ring[field.Rat]](t)(free.NewRing[field.Rat](nil, "x"))
	refused[field.Functions[field.Residue]](t)(field.NewFunctions(field.Prime{}, "q"))
	refused[*letterplace.Ring[field.Residue]](t)(letterplace.New(field.Prime{}, letterplace.Config{Vars: []string{"x"}}))
	refused[*skew.Embedding[field.Rat]](t)(skew.Embed[field.Rat](nil))
	refused[*engine.Algebra[field.Rat]](t)(engine.Quotient[field.Rat](nil))
	refused[*engine.Result[free.Word, field.Rat]](t)(engine.FreeGBasis[field.Rat](ctx, nil, nil, engine.Options{}))
	refused[*engine.Result[skew.Monomial, field.Rat]](t)(engine.SkewGBasis[field.Rat](ctx, nil, nil, engine.Options{}))
	refused[*engine.Result[ore.Monomial, field.Rat]](t)(engine.OperatorGBasis[field.Rat](ctx, nil, nil, engine.Options{}))
	refused[*engine.Result[letterplace.Monomial, field.Rat]](t)(engine.SigmaGBasis[field.Rat](ctx, nil, nil, engine.Options{}))
}

// BenchmarkReduce shows that a call does not prepare the basis again.
func BenchmarkReduce(b *testing.B) {
	r, relations := rational([]string{"x", "y", "z"}, "yxy - zyz", "xyx - zxy", "zxz - yzx", "x^3 + y^3 + z^3 + xyz")
	result, f := must.Get(engine.FreeGBasis(b.Context(), r, relations, engine.Options{Degree: engine.UpTo(11)})), must.Get(r.Parse("x^4*y"))
	for b.Loop() {
		must.Get(result.Reduce(b.Context(), f))
	}
}
