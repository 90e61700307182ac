package expr

import (
	"context"
	"math/big"
)

// maxDegree is where the degrees of [Vocabulary.Degrees] stop growing, so that no sum of two overflows.
const maxDegree = 1<<30 - 1

// Degrees checks an expression without working it out, and returns bounds on the degrees of its terms. Weights has the degree of each variable.
// The bounds are equal only if all terms have that degree.
func (v *Vocabulary) Degrees(ctx context.Context, n *Notation, text string, weights []int) (low, high int, err error) {
	s := &degreeStack{weights: weights}
	if err := v.Evaluate(ctx, s, n, text, false); err != nil || len(s.values) == 0 {
		return 0, 0, err
	}
	return s.values[0].low, s.values[0].high, nil
}

type degreeRange struct{ low, high int }

// A degreeStack is a Stack on which a polynomial is one entry, the range of its degrees. The number 0 has no entry.
type degreeStack struct {
	weights []int
	values  []degreeRange
	saved   [][]degreeRange
}

func (s *degreeStack) push(low, high int) {
	if high >= maxDegree {
		low, high = 0, maxDegree
	}
	s.values = append(s.values, degreeRange{low, high})
}

func (s *degreeStack) Len() int          { return len(s.values) }
func (s *degreeStack) PushInt(n int64)   { s.PushBigInt(big.NewInt(n)) }
func (s *degreeStack) PushParameter(int) { s.push(0, 0) }
func (s *degreeStack) PushSaved(n int)   { s.values = append(s.values, s.saved[n]...) }
func (s *degreeStack) Merge(from, _ int) { s.Collect(from) }
func (s *degreeStack) Keep(at int, f Span) {
	s.values = append(s.values[:at], s.values[f.From:f.To]...)
}
func (s *degreeStack) IsScalar(f Span) bool  { return f.Len() == 1 && s.values[f.From].high == 0 }
func (*degreeStack) Adjoin(int) error        { return nil }
func (*degreeStack) Negate(Span)             {}
func (*degreeStack) Reduce(int) error        { return nil }
func (*degreeStack) Measure(Span) (int, int) { return 0, 0 }
func (*degreeStack) InRing(Span) bool        { return true }

func (s *degreeStack) PushBigInt(n *big.Int) {
	if n.Sign() != 0 {
		s.push(0, 0)
	}
}

func (s *degreeStack) PushVariable(name int, _ []int) error {
	s.PushWord([]int{name})
	return nil
}

func (s *degreeStack) PushWord(names []int) {
	degree := 0
	for _, name := range names {
		degree = min(degree+s.weights[name], maxDegree)
	}
	s.push(degree, degree)
}

func (s *degreeStack) PushProduct(f, g Span) error {
	if f.Len() > 0 && g.Len() > 0 {
		a, b := s.values[f.From], s.values[g.From]
		s.push(a.low+b.low, a.high+b.high)
	}
	return nil
}

// PushInverse takes the inverse of anything but a scalar to be inhomogeneous.
func (s *degreeStack) PushInverse(f Span) (bool, error) {
	s.push(0, s.values[f.From].high)
	return true, nil
}

func (s *degreeStack) Save(f Span) int {
	s.saved = append(s.saved, append([]degreeRange(nil), s.values[f.From:f.To]...))
	return len(s.saved) - 1
}

func (s *degreeStack) Collect(from int) {
	for last := len(s.values) - 1; last > from; last-- {
		a, b := s.values[last-1], s.values[last]
		s.values = append(s.values[:last-1], degreeRange{min(a.low, b.low), max(a.high, b.high)})
	}
}
