package free_test

import (
	"fmt"
	"math/rand/v2"
	"slices"
	"strings"
	"testing"

	"github.com/lpgb/lpgb/internal/list"

	"github.com/stretchr/testify/require"

	"github.com/lpgb/lpgb/field"
	"github.com/lpgb/lpgb/field/poly"
	"github.com/lpgb/lpgb/free"
	"github.com/lpgb/lpgb/internal/must"
	"github.com/lpgb/lpgb/internal/rings"
)

func ExampleRing() {
	ring, _ := free.NewRing(field.Q{}, "x", "y")
	f, _ := ring.Parse("(x + y)^2 - [x, y]/2")
	fmt.Println(ring.Format(f))
	// Output: x^2 + 1/2*x*y + 3/2*y*x + y^2
}

func TestOrdersAreMonomialOrders(t *testing.T) {
	random := rand.New(rand.NewPCG(1, 1))
	word := func() (w free.Word) {
		for range random.IntN(5) {
			w = w.Concat(free.NewWord(free.Letter(random.IntN(3))))
		}
		return w
	}
	for _, c := range []free.Config{{}, {Order: free.DegRightLex}, {Weights: []int{1, 3, 2}},
		{Blocks: []int{1, 2}, Weights: []int{2, 1, 1}, Order: free.DegRightLex}} {
		c.Vars = []string{"x", "y", "z"}
		r := must.Get(free.New(field.Q{}, c))
		for range 3000 {
			a, b, u, v := word(), word(), word(), word()
			require.Equal(t, a == b, r.Compare(a, b) == 0)
			require.Equal(t, r.Compare(a, b), -r.Compare(b, a))
			require.GreaterOrEqual(t, r.Compare(a, free.Word{}), 0)
			require.Equal(t, r.Compare(a, b), r.Compare(u.Concat(a).Concat(v), u.Concat(b).Concat(v)))
			require.False(t, r.Compare(a, b) < 0 && r.Compare(b, u) < 0 && r.Compare(a, u) >= 0)
		}
	}
}

func testRing() *free.Ring[field.Function[field.Rat]] {
	k := must.Get(field.NewFunctions(field.Q{}, "q"))
	return must.Get(free.New(k, free.Config{Vars: []string{"x", "y", "α", "x_1", "t(2)", "g^-1", "g"}}))
}

func TestParse(t *testing.T) {
	r := testRing()
	for text, want := range map[string]string{
		"x y − y·x":            "x*y - y*x",
		"2xy^2 + -2*y":         "2*x*y^2 - 2*y",
		"x³ = y**2":            "x^3 - y^2",
		"0.5α + x_1x":          "x_1*x + 1/2*α",
		"x^{2}t(2) - x^0":      "x^2*t(2) - 1",
		"g⁻² + (2g)^(-1)":      "g^-2 + 1/2*g^-1",
		"-x^2":                 "-x^2",
		"(1 - q)/(q^2 - 1)*x":  "-1/(q + 1)*x",
		"[x, [x, y]] + 2xyx":   "x^2*y + y*x^2",
		"99999999999999999999": "99999999999999999999",
	} {
		require.Equal(t, want, r.Format(must.Get(r.Parse(text))), text)
	}
	for text, cause := range map[string]string{
		"x*w": "unknown name w", "x/y": "scalar", "x/(q - q)": "by zero", "x^-1": "inverse", "x 2": "operator", "x(1)": "no index",
		"1/2q": "ambiguous", "x = y = 1": "unexpected", "x^2^3": "unexpected", "x^y": "integer", "": "expected", "[x]": "expected",
		"(x + y)^200": "limit", "(2^1000000)^1000000": "limit", "(x^1000000)^2": "limit", strings.Repeat("(", 2000): "limit",
	} {
		_, err := r.Parse(text)
		var syntax *poly.SyntaxError
		require.ErrorAs(t, err, &syntax, text)
		require.Contains(t, syntax.Cause, cause)
	}
}

func FuzzParse(f *testing.F) {
	for _, seed := range []string{"x*y - y*x", "[x,y]^2/3 = q", "2.5xy³ − g^-1", "t(2)(x_1+α)/(q+1)"} {
		f.Add(seed)
	}
	r := testRing()
	f.Fuzz(func(t *testing.T, text string) {
		p, err := r.Parse(text)
		if printed := r.Format(p); err == nil && len(printed) < 1<<16 {
			require.Equal(t, printed, r.Format(must.Get(r.Parse(printed))))
		}
	})
}

func TestWordsAreSpeltWithPowers(t *testing.T) {
	random := rand.New(rand.NewPCG(2, 2))
	for _, names := range [][]string{{"x", "y1", "α_123"}, {"x", "seventh"}} {
		r := must.Get(free.NewRing(field.Q{}, names...))
		for range 2000 {
			var w free.Word
			var want []string
			for x, runs := random.IntN(3), 1+random.IntN(6); runs > 0; runs-- {
				x = (x + 1 + random.IntN(len(names)-1)) % len(names)
				power := 1 + random.IntN([]int{2, 12, 140}[random.IntN(3)])
				w = w.Concat(free.NewWord(slices.Repeat([]free.Letter{free.Letter(x)}, power)...))
				want = append(want, strings.TrimSuffix(fmt.Sprint(names[x], "^", power), "^1"))
			}
			require.Equal(t, "2*"+strings.Join(want, "*"),
				string(r.Append(make([]byte, 0, random.IntN(3000)), r.Scale(r.Field().Int(2), r.Word(w.AppendLetters(nil)...)))))
		}
	}
}

func TestRunsOfFactorsReadAsSingleOnesDo(t *testing.T) {
	random := rand.New(rand.NewPCG(3, 3))
	r := must.Get(free.New(field.Q{}, free.Config{Vars: []string{"x", "y", "xy1", "x^-1", "t(1)", "t"}}))
	parts := strings.Fields("x x x y y xy1 xy yx t t(1) z * * * * * * ^2 ^12 ^0 ^100 ^-1 ² **2 + - / 2 ( ) (x+y) [x,y] ·")
	read := 0
	for range 30000 {
		text := ""
		for range 1 + random.IntN(7) {
			text += parts[random.IntN(len(parts))] + []string{"", "", "", " "}[random.IntN(4)]
		}
		has := func(part string) bool { return strings.Contains(text, part) }
		if has("***") || has(")^") || has(") ^") || has("]") && has("^") {
			continue
		}
		got, err := r.Parse(text)
		// A tab is white space that ends no plain factor.
		want, wantErr := r.Parse(strings.NewReplacer("**", "\t**", "*", "\t*", "+", "\t+", "-1", "-1", "-", "\t-").Replace(text) + "\t")
		require.Equal(t, wantErr == nil, err == nil, text)
		if err == nil {
			read++
			require.Equal(t, r.Format(want), r.Format(got), text)
		}
	}
	require.Greater(t, read, 2000)
}

func TestWreathOrdersAreMonomialOrders(t *testing.T) {
	random := rand.New(rand.NewPCG(9, 9))
	word := func() free.Word {
		return free.NewWord(list.Map(list.UpTo(random.IntN(5)), func(int) free.Letter { return free.Letter(random.IntN(4)) })...)
	}
	for order, ascending := range map[free.Order]string{free.Wreath: "d^9 c b b*d^9 d*b d*b*c a*d c*a b^2",
		free.RightWreath: "d^9 c b d^9*b b*d c*b*d d*a a*c b^2"} {
		r := must.Get(free.New(field.Q{}, free.Config{Vars: []string{"a", "b", "c", "d"}, Blocks: []int{2, 1, 1}, Order: order}))
		require.True(t, slices.IsSortedFunc(must.Get(r.ParseAll(strings.Fields(ascending)...)), func(f, g free.Poly[field.Rat]) int {
			return r.Compare(f.Lead().Monomial, g.Lead().Monomial)
		}))
		for range 5000 {
			u, v, x, y := word(), word(), word(), word()
			require.Equal(t, r.Compare(u, v), r.Compare(x.Concat(u).Concat(y), x.Concat(v).Concat(y)))
			require.Equal(t, u == v, r.Compare(u, v) == 0)
			require.False(t, r.Compare(u, v) < 0 && r.Compare(v, x) < 0 && r.Compare(x, u) < 0)
		}
	}
}

// Path algebras and their modules are associative, and 1 is the sum of the vertices.
func TestPathsMultiplyAssociatively(t *testing.T) {
	random := rand.New(rand.NewPCG(9, 9))
	for _, side := range []free.Side{free.Left, free.Right} {
		r := must.Get(free.New(field.Q{}, free.Config{
			Vars: []string{"a", "b", "c"}, Quiver: free.Quiver{Vertices: []string{"1", "2"}, Arrows: [][2]int{{0, 1}, {1, 0}, {1, 1}}},
			Module: free.Module{Generators: []string{"v"}, Degrees: []int{2}, Side: side},
		}))
		factor := func() string {
			return "(" + strings.Fields("a b c e_1 e_2 1")[random.IntN(6)] + " + 2*" + strings.Fields("a b c e_2")[random.IntN(4)] + ")"
		}
		for range 100 {
			x, y, z := factor(), factor(), "v"
			if side == free.Right {
				x, z = z, x
			}
			f := must.Get(r.Parse("(" + x + "*" + y + ")*" + z))
			require.Equal(t, r.Parts(f), r.Parts(must.Get(r.Parse(x+"*("+y+"*"+z+")"))))
			require.True(t, r.Equal(f, must.Get(r.Parse(r.Format(f)))))
			require.True(t, f.IsZero() || rings.InModule(r, f.Lead().Monomial) && r.Degree(f) >= 2)
		}
		require.Equal(t, must.Get(r.ParseAll("e_1", "e_2")), r.Parts(r.One()))
		require.True(t, must.Get(r.Parse("a*a")).IsZero())
		require.Equal(t, free.Arrow{From: 1, To: 0}, r.Arrow(1))
		_, err := r.Parse("v*v")
		require.ErrorContains(t, err, "two generators")
	}
}

// Since x·y = 1 and y·z = 1, x - z = (x·y - 1)·z - x·(y·z - 1).
func TestCertificates(t *testing.T) {
	q := field.Q{}
	r := must.Get(free.NewRing(q, "x", "y", "z"))
	fs := must.Get(r.ParseAll("x*y - 1", "y*z - 1", "x*y*z - z", "x - z"))
	c := &free.Certificate[field.Rat]{
		Relations: fs[:2],
		Steps:     []free.Derivation[field.Rat]{{Value: fs[2], Sum: []free.Summand[field.Rat]{{Coef: q.Int(1), Right: free.NewWord(2)}}}},
		Claims: []free.Derivation[field.Rat]{{Value: fs[3],
			Sum: []free.Summand[field.Rat]{{Coef: q.Int(1), Index: 2}, {Coef: q.Int(-1), Left: free.NewWord(0), Index: 1}}}},
	}
	require.NoError(t, r.Check(t.Context(), c, free.TwoSided))
	require.ErrorContains(t, r.Check(t.Context(), c, free.Left), "wrong side")
	// A claim that its sum does not give is refused.
	c.Claims[0].Value = fs[0]
	require.ErrorContains(t, r.Check(t.Context(), c, free.TwoSided), "differ")
}
