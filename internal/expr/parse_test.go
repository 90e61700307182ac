package expr

import (
	"context"
	"errors"
	"fmt"
	"math"
	"math/big"
	"strings"
	"testing"

	"github.com/stretchr/testify/require"
)

// numbers is a Stack of rational numbers, in which the variable i has the value i + 2, times 10 for each index.
// A number is one term, or none if it is 0.
type numbers struct{ terms, saved []*big.Rat }

func (s *numbers) Save(f Span) int  { s.saved = append(s.saved, s.sum(f)); return len(s.saved) - 1 }
func (s *numbers) PushSaved(n int)  { s.push(s.saved[n]) }
func (s *numbers) Adjoin(int) error { return nil }

func (s *numbers) push(x *big.Rat) {
	if x.Sign() != 0 {
		s.terms = append(s.terms, x)
	}
}

func (s *numbers) sum(f Span) *big.Rat {
	sum := new(big.Rat)
	for _, x := range s.terms[f.From:f.To] {
		sum.Add(sum, x)
	}
	return sum
}

func (s *numbers) Len() int                  { return len(s.terms) }
func (s *numbers) PushInt(n int64)           { s.push(big.NewRat(n, 1)) }
func (s *numbers) PushBigInt(n *big.Int)     { s.push(new(big.Rat).SetInt(n)) }
func (s *numbers) PushParameter(int)         { s.PushInt(7) }
func (s *numbers) Merge(from, _ int)         { s.Collect(from) }
func (s *numbers) Reduce(int) error          { return nil }
func (s *numbers) Keep(at int, f Span)       { s.terms = append(s.terms[:at], s.terms[f.From:f.To]...) }
func (s *numbers) Measure(f Span) (int, int) { return f.Len(), f.Len() }
func (s *numbers) IsScalar(f Span) bool      { return f.Len() == 1 }

func (s *numbers) PushVariable(name int, indices []int) error {
	s.push(new(big.Rat).SetFloat64(float64(name+2) * math.Pow(10, float64(len(indices)))))
	return nil
}

func (s *numbers) PushWord(names []int) {
	product := big.NewRat(1, 1)
	for _, name := range names {
		product.Mul(product, big.NewRat(int64(name+2), 1))
	}
	s.push(product)
}

func (s *numbers) PushProduct(f, g Span) error {
	s.push(new(big.Rat).Mul(s.sum(f), s.sum(g)))
	return nil
}

func (s *numbers) PushInverse(f Span) (bool, error) {
	s.push(new(big.Rat).Inv(s.terms[f.From]))
	return true, nil
}

func (s *numbers) Negate(f Span) {
	for i := f.From; i < f.To; i++ {
		s.terms[i] = new(big.Rat).Neg(s.terms[i])
	}
}

func (s *numbers) Collect(from int) {
	sum := s.sum(Span{from, len(s.terms)})
	s.terms = s.terms[:from]
	s.push(sum)
}

func value(text string) string {
	s := new(numbers)
	err := NewVocabulary([]string{"x", "y", "xy2", "t(1)"}, []string{"q"}, []bool{true, true, true, true}, 0).Evaluate(context.Background(), s, nil, text, false)
	if e, ok := errors.AsType[*Error](err); ok {
		return fmt.Sprint(e.Offset, ": ", e.Cause)
	}
	return s.sum(Span{0, s.Len()}).RatString()
}

func TestPrecedenceAndSpellings(t *testing.T) {
	for text, want := range map[string]string{
		"x + y*x^3": "26", "-x^2": "-4", "x - -y": "5", "2(x + y)x": "20", "xyx": "12", "x y q": "42", "x*y^2*x": "36", "xy2": "4",
		"x/y/2": "1/3", "x^-2": "1/4", "x^(-1)*y^{2}": "9/2", "x² · y⁻¹ − 0.25": "13/12", "x**3": "8", "[x, y] + 1": "1", "x = y": "-1",
		"t(1) + x(1,2)": "205", "100000000000000000000/10^19": "10", "0^0": "1",
	} {
		require.Equal(t, want, value(text), text)
	}
}

func TestFaultsHaveTheirPlace(t *testing.T) {
	for text, want := range map[string]string{
		"x + ": "4: expected a number", "(x": `2: expected ')'`, "x 2": "2: expected an operator", "x/0": "2: division by zero", "x/2q": "3: it is ambiguous",
		"x^y": "2: expected an integer exponent", "x^2000000000000": "2: the exponent is past",
		"x*z": "2: unknown name z", "xy3": "0: unknown name xy3; did you mean xy2?",
		"q(1)": "0: the parameter q takes no index", "x)": `1: unexpected ")"`, strings.Repeat("(", 1001): "1000: brackets nest",
	} {
		require.Contains(t, value(text), want, text)
	}
}

func TestNames(t *testing.T) {
	require.NoError(t, CheckNames([]string{"x_1", "α", "u[1]", "t(2,3)"}))
	require.Error(t, CheckNames([]string{"x"}, []string{"x"}))
	require.Error(t, CheckNames([]string{"2x"}))
	_, err := Split("aaa", []string{"a", "aa"})
	require.ErrorContains(t, err, "ambiguous")
}

func TestNotation(t *testing.T) {
	v, n := NewVocabulary([]string{"x", "y"}, []string{"q"}, []bool{true, true}, 41), new(Notation)
	v.Involution = true
	for _, d := range []string{"C = x + y", "f(u, x) := u - x*C", "D = f(C, 1)"} {
		require.NoError(t, n.Define(v, d))
	}
	value := func(n *Notation, text string) string {
		s := new(numbers)
		if err := v.Evaluate(t.Context(), s, n, text, false); err != nil {
			return err.Error()
		}
		return s.sum(Span{0, s.Len()}).RatString()
	}
	// The least primitive root modulo 41 is 6.
	for text, want := range map[string]string{
		"C^2 + Cx": "35", "f(y, f(x, y))": "68", "D + 1": "1", "x**y + x**3 + x**(-1)*2": "15", "(xy)' + xy'": "12", "Z(41)": "6", "x_1 + y[2,3] + x_{4}": "340",
		"f(x)": "f takes 2 arguments, in round brackets", "1/D": "division by zero modulo 41",
	} {
		require.Equal(t, want, value(n, text), text)
	}
	for text, want := range map[string]string{"x^y": "1", "[x, y, x]": "0", "x/y = x": "-4/3", "x + y": "5"} {
		require.Equal(t, want, value(&Notation{Words: true}, text), text)
	}
	require.Contains(t, value(&Notation{Words: true, NoSums: true}, "2*x"), "no sums")
	require.Equal(t, []int{-2, 0}, v.LeastIndices(t.Context(), n, "C*x(-2,1) + y(-1,3)", 2))
	require.Equal(t, "9", value(&Notation{Shift: []int{2}, Coordinates: []string{"q"}}, "q"))
	for d, want := range map[string]string{"x = 1": "twice", "E = E": "by itself", "g(u, u) = 1": "twice", "h": "expected a definition", "k = (x": "expected"} {
		require.ErrorContains(t, n.Define(v, d), want)
	}
}

func (*numbers) InRing(Span) bool { return true }

func TestDegreesAreBoundedWithoutExpanding(t *testing.T) {
	v := NewVocabulary([]string{"x", "y"}, []string{"q"}, nil, 0)
	n := new(Notation)
	require.NoError(t, n.Define(v, "c(u, w) = u*w - q*w*u"))
	for text, want := range map[string][2]int{
		"c(x, y)^1000 = 0": {4000, 4000}, "(x^3 + y)^7/q - y^7": {21, 21}, "c(x, x)^5 = 1": {0, 10}, "(x + y)^3 + 0*x": {3, 9},
	} {
		low, high, err := v.Degrees(t.Context(), n, text, []int{1, 3})
		require.NoError(t, err)
		require.Equal(t, want, [2]int{low, high}, text)
	}
}
