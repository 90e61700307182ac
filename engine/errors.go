package engine

import (
	"context"
	"errors"

	"github.com/lpgb/lpgb/engine/internal/complete"
	"github.com/lpgb/lpgb/engine/internal/complete/run"
	"github.com/lpgb/lpgb/engine/internal/images/lift"
	"github.com/lpgb/lpgb/engine/internal/solve"
	"github.com/lpgb/lpgb/internal/memory"
)

// The first five are the limits that can stop a run or leave an answer open, beside the end of a context.
// The others say why a question has no answer, or only a part of one.
var (
	// ErrBound is the degree bound.
	ErrBound = errors.New("the degree bound was reached")
	// ErrMemory is the cause with which [WithMemoryLimit] ends a context.
	ErrMemory = memory.ErrLimit
	// ErrPartial says that the presentation lacks its relations of higher degrees, as a truncated [Kernel] does.
	ErrPartial = solve.ErrPartial
	// ErrEndless says that a run without a bound was given up, since the basis or the dimension is infinite.
	ErrEndless = solve.ErrEndless
	// ErrStopped says that no more of the basis was wanted.
	ErrStopped = run.ErrStopped

	// ErrIncomplete matches every *LimitError.
	ErrIncomplete = errors.New("the answer is not complete")
	// ErrInfinite says that a question is only for a finite dimension.
	ErrInfinite = errors.New("the dimension is not finite")
	// ErrNotShown says that [Certify] ended before a polynomial had reduced to zero.
	ErrNotShown = errors.New("a polynomial was not shown to lie in the ideal")
	// ErrTooFew says that the images of [Lift] do not determine the basis over Q.
	ErrTooFew = lift.ErrTooFew
	// ErrUndecided is wrapped by an error of [Result.Verify] that shows no fault, since a right basis that is truncated may give it too.
	ErrUndecided = complete.ErrUndecided
)

// WithMemoryLimit returns a context that ends soon after the whole process comes to hold
// that many bytes. It collects garbage before it gives up.
func WithMemoryLimit(parent context.Context, bytes uint64) (context.Context, context.CancelFunc) {
	ctx, limit, cancel := memory.WithLimit(parent)
	limit.Set(bytes)
	return ctx, cancel
}

// A LimitError says which limit has left an answer open. The answer that comes with it holds what is known.
type LimitError struct {
	// Cause is one of the limits above, a limit of the ring, or the cause of the context.
	Cause error
	// Degree is how far the basis has come that the answer was read from. It is none if that is complete, or has no degree yet.
	Degree Bound
}

func (e *LimitError) Error() string { return ErrIncomplete.Error() + ": " + e.Cause.Error() }

// Unwrap returns ErrIncomplete and the cause.
func (e *LimitError) Unwrap() []error { return []error{ErrIncomplete, e.Cause} }

// A QueryError is a fault in one of the polynomials of a question, which count from 0.
type QueryError struct {
	Index int
	Err   error
}

func (e *QueryError) Error() string { return e.Err.Error() }
func (e *QueryError) Unwrap() error { return e.Err }

// invalid returns the error for an argument that a call cannot take.
func invalid(format string, args ...any) error { return complete.Invalid(format, args...) }

func errNilRing() error { return invalid("the ring is nil, or was not made by its constructor") }
