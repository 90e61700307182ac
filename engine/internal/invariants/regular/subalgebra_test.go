package regular_test

import (
	"context"
	"testing"

	"github.com/stretchr/testify/require"

	"github.com/lpgb/lpgb/engine/internal/coef"
	"github.com/lpgb/lpgb/engine/internal/invariants/regular"
	"github.com/lpgb/lpgb/free"
	"github.com/lpgb/lpgb/internal/must"
	"github.com/lpgb/lpgb/internal/par"
)

// The value 1 is independent, so a stop must give an error and never the relation 1.
func TestAStoppedSubalgebraFindsNoRelation(t *testing.T) {
	r := must.Get(free.NewRing(coef.Field(coef.Rationals{}), "a"))
	ctx, cancel := context.WithCancel(t.Context())
	defer cancel()
	begin := func() (*regular.Subalgebra, error) {
		pool, release := par.New(ctx, 1)
		defer release()
		return regular.NewSubalgebra(pool, r, r.Field(), r.One(), nil)
	}
	require.Empty(t, must.Get(begin()).Basis)
	cancel()
	_, err := begin()
	require.ErrorIs(t, err, context.Canceled)
}
