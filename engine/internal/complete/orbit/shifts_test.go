package orbit

import (
	"testing"

	"github.com/stretchr/testify/require"

	"github.com/lpgb/lpgb/internal/mono"
	"github.com/lpgb/lpgb/internal/must"
)

// With ten shifts the sum of the indices is at most 63. The leading monomial may stay within that while its tail does not.
func TestAShiftedTailKeepsToTheLimit(t *testing.T) {
	l := must.Get(mono.Description[int]{Vars: []string{"x", "y"}, Shifts: 10, Blocks: []int{1, 1}}.Layout())
	at := func(index int) []int { return append(make([]int, 9), index) }
	variable := func(name, index int) mono.Monomial {
		return mono.Wrap([]mono.Power{{Var: l.Key(name, at(index)), Exp: 1}})
	}
	a, lead, tail := Shifts(l), variable(0, 0), variable(1, 30)
	class := a.Class([]mono.Monomial{lead, tail}, 30)
	move := func(by int) ([]mono.Power, error) {
		return a.Move(nil, class, string(numbers(nil, l.Place(at(by)))), tail)
	}
	require.Equal(t, mono.Powers(variable(1, 63)), must.Get(move(33)))
	_, err := move(34)
	require.ErrorContains(t, err, "limit of 63")
}
