package reference

import (
	"fmt"
	"strings"
	"testing"

	"github.com/stretchr/testify/require"

	"github.com/lpgb/lpgb/engine/internal/coef"
	"github.com/lpgb/lpgb/engine/internal/complete/run"
	"github.com/lpgb/lpgb/free"
	"github.com/lpgb/lpgb/internal/must"
	"github.com/lpgb/lpgb/internal/par"
)

func TestStrongBasesAndNearMisses(t *testing.T) {
	r := must.Get(free.NewRing[coef.Value](coef.Integers{}, "x", "y", "z"))
	for _, c := range []struct {
		basis string
		bound int
		want  string
	}{
		{"2*x, 3*y, x*y, y*x", 2, "<nil>"},
		{"2*x, 3*y, x*y, y*x", 3, "the word x*z*y, of degree 3, a smaller coefficient"},
		{"2*x, 3*y, x*y, y*x, z", run.Unbounded, "<nil>"},
		{"2*x, 4*y", run.Unbounded, "<nil>"},
		{"2*x + y, 2*z", 2, "does not reduce to zero"},
		{"6, 4*x", 1, "the word x, of degree 1, a smaller coefficient"},
		{"4, 2*x + 1", 1, "does not reduce to zero"},
		{"4, x - 1", 1, "reducible"},
		{"2*x, 2*x*y", 2, "reducible"},
		{"2*x, 3*x", 1, "the same leading word"},
		// Here z times any letter is 0, so each x*y^n*x gives zero. That is no argument that the check knows.
		{"2*x + z, x*z, z*x, y*z, z*y, z^2", run.Unbounded, ErrEndlessPairs.Error()},
	} {
		basis := must.Get(r.ParseAll(strings.Split(c.basis, ",")...))
		_, _, err := Strong{r, func(_, _ free.Letter) bool { return true }, basis, len(basis)}.Verify(par.Serial(), c.bound, nil)
		require.Contains(t, fmt.Sprint(err), c.want, c.basis)
	}
}
