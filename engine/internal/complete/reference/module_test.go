package reference

import (
	"testing"

	"github.com/stretchr/testify/assert"

	"github.com/lpgb/lpgb/engine/internal/sample"
	"github.com/lpgb/lpgb/free"
	"github.com/lpgb/lpgb/internal/must"
)

// On the words v and x·v, the letter x is a shift and y is diagonal, so that x·y = 2·y·x from the left, and y·x = 2·x·y from the right.
func TestVerifyModuleKnowsLeftFromRight(t *testing.T) {
	left, right := []string{"y*v - 2*v", "y*x*v - x*v", "x*x*v"}, []string{"v*y - 2*v", "v*x*y - v*x", "v*x*x"}
	for _, c := range []struct {
		side            free.Side
		basis           []string
		relation, fault string
	}{
		{free.Left, left, "x*y - 2*y*x", ""},
		{free.Left, left, "y*x - 2*x*y", "does not send v to zero"},
		{free.Left, left, "y^2 - 2*y", "does not send x*v to zero"},
		{free.Right, right, "y*x - 2*x*y", ""},
		{free.Right, right, "x*y - 2*y*x", "does not send v to zero"},
		{free.Right, right[:2], "y*x - 2*x*y", "all multiples of v*x^2 are normal"},
		{free.Right, []string{"2*v*y - 2*v", "v*x"}, "y - 2", "not monic"},
		{free.Right, right, "v*x", "its relations in the algebra"},
	} {
		r := must.Get(free.New(sample.Field(0), free.Config{Vars: []string{"x", "y"}, Module: free.Module{Generators: []string{"v"}, Side: c.side}}))
		products, err := VerifyModule(sample.Pool(t, 2), r, must.Get(r.ParseAll(c.basis...)), must.Get(r.ParseAll(c.relation)))
		if c.fault != "" {
			assert.ErrorContains(t, err, c.fault)
		} else if assert.NoError(t, err) {
			assert.Equal(t, 2, products)
		}
	}
}
