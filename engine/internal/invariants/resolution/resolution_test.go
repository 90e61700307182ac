package resolution

import (
	"fmt"
	"slices"
	"strings"
	"testing"

	"github.com/stretchr/testify/require"

	"github.com/lpgb/lpgb/engine/internal/sample"
	"github.com/lpgb/lpgb/free"
	"github.com/lpgb/lpgb/internal/par"
)

// trivial resolves the ground field over an algebra whose relations are a basis.
func trivial(p uint64, order Order, length int, letters string, basis ...string) string {
	r, fs := sample.Ring(sample.Field(p), letters, basis...)
	a := Algebra{Ring: r, Compare: r.Compare, Vertices: 1, Arrows: make([]free.Arrow, len(letters)), Weights: slices.Repeat([]int{1}, len(letters)), Basis: fs}
	m := Module{Degrees: []int{0}, Vertices: []int{0}}
	for x := range free.Letter(len(letters)) {
		m.Relations = append(m.Relations, []Term{{Word: free.NewWord(x), Coef: r.Field().Int(1)}})
	}
	return strings.ReplaceAll(fmt.Sprint(Resolve(par.Endless(2), a, m, length, 20, order).Numbers), "map", "")
}

// The Koszul complex resolves over polynomials and the exterior algebra, and K[x]/x^3 has a resolution of period 2. For the
// Heisenberg algebra the numbers are those of its Lie homology.
func TestClassicalResolutions(t *testing.T) {
	for _, p := range []uint64{0, 32003} {
		for _, order := range []Order{Schreyer, Position} {
			require.Equal(t, "[[0:1] [1:3] [2:3] [3:1] []]", trivial(p, order, 4, "xyz", "yz - zy", "xz - 5zx", "xy - yx"))
			require.Equal(t, "[[0:1] [1:2] [2:3] [3:4] [4:5]]", trivial(p, order, 4, "xy", "yy", "xy + yx", "xx"))
			require.Equal(t, "[[0:1] [1:1] [3:1] [4:1] [6:1]]", trivial(p, order, 4, "x", "x^3"))
			require.Equal(t, "[[0:1] [1:2] [3:2] [4:1] []]", trivial(p, order, 4, "xy", "[[x, y], y]", "[x, [x, y]]"))
		}
	}
}
