package memory

import (
	"context"
	"runtime"
	"sync/atomic"
	"testing"

	"github.com/stretchr/testify/require"

	"github.com/lpgb/lpgb/internal/list"
)

func TestALimitDropsCachesBeforeItEndsItsContext(t *testing.T) {
	ctx, limit, cancel := WithLimit(t.Context())
	defer cancel()
	require.True(t, Afford(ctx, 1<<40))
	limit.Set(1 << 30)
	require.EqualValues(t, 1<<30, LimitOf(ctx))
	require.True(t, Afford(ctx, 1<<23))
	var dropped atomic.Bool
	release := Cache(ctx, func() { dropped.Store(true) })
	require.False(t, Afford(ctx, 1<<31))
	require.True(t, dropped.Load())
	require.NoError(t, ctx.Err())
	release()
	require.False(t, Afford(ctx, 1<<31))
	require.ErrorIs(t, context.Cause(ctx), ErrLimit)
}

func TestHeldCountsWhatIsAlive(t *testing.T) {
	peak, large := Watch(), Dense[byte](64<<20)
	require.True(t, Exceeds(64<<20))
	require.Greater(t, peak(), uint64(len(large)))
	runtime.KeepAlive(large)
	require.False(t, Exceeds(64<<20))
}

func TestArraysKeepTheirContent(t *testing.T) {
	var s []int
	for i := range 100 {
		s = Push(s, i)
	}
	require.Equal(t, list.UpTo(100), Clone(Resize(s, 200)[:100]))
	require.Equal(t, []int{0, 1}, Room(s, 2))
	require.Len(t, As[uint32](make([]uint64, 3)), 6)
}
