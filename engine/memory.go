package engine

import (
	"context"

	"github.com/lpgb/lpgb/internal/memory"
)

// ErrMemory is the cause with which [WithMemoryLimit] ends a context.
var ErrMemory = memory.ErrLimit

// WithMemoryLimit returns a context that ends soon after the whole process comes to hold
// that many bytes. It collects garbage before it gives up.
func WithMemoryLimit(parent context.Context, bytes uint64) (context.Context, context.CancelFunc) {
	ctx, limit, cancel := memory.WithLimit(parent)
	limit.Set(bytes)
	return ctx, cancel
}
