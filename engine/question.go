package engine

import (
	"cmp"
	"context"
	"errors"

	"github.com/lpgb/lpgb/engine/internal/coef"
	"github.com/lpgb/lpgb/engine/internal/complete/run"
	"github.com/lpgb/lpgb/engine/internal/solve"
	"github.com/lpgb/lpgb/field/poly"
	"github.com/lpgb/lpgb/internal/list"
)

// Grounds are what an answer rests on. Every answer has them.
type Grounds[M, E any] struct {
	Certainty Certainty
	// NonZero is as for [Result.NonZero].
	NonZero []E
	// Result is all that is known of the ideal after the question. The next question may start from it.
	Result *Result[M, E]
}

// A question is one that is being answered. Each exported question only converts, and calls a function of this type and coef.Value.
type question[M any] struct {
	ctx      context.Context
	settings solve.Settings
	// known is the result that the question starts from, and after its run the one that it has come to.
	known *solve.Result[M]
	// conditions are those of all that the answer has been read from.
	conditions solve.Conditions
}

// ask has answer work on a result, and returns the grounds of what it has found. An error other than a *LimitError leaves them empty.
func ask[M, E any](ctx context.Context, r *Result[M, E], opts Options, answer func(*question[M]) error) (Grounds[M, E], error) {
	// Many questions read the relations before they compute, so those within the bound must have been worked out.
	return askAtOnce(ctx, r, opts, func(q *question[M]) error {
		known, err := solve.CatchUp(q.ctx, q.known, q.settings)
		if err != nil {
			return err
		}
		q.known = known
		return answer(q)
	})
}

// askAtOnce is ask for a question that reads only results, and so may be settled before the deferred relations are reached.
func askAtOnce[M, E any](ctx context.Context, r *Result[M, E], opts Options, answer func(*question[M]) error) (Grounds[M, E], error) {
	q, err := newQuestion(ctx, r.core(), opts)
	if err == nil {
		err = q.end(answer(q))
	}
	if failed(err) {
		return Grounds[M, E]{}, err
	}
	return groundsOf(q, r.Ring()), err
}

func groundsOf[M, E any](q *question[M], ring *poly.Ring[M, E]) Grounds[M, E] {
	return Grounds[M, E]{certaintyOf(q.conditions), list.Map(q.conditions.Divisors(), coef.CodecOf[E]().Out), show(q.known, ring)}
}

// failed reports whether an error leaves no answer at all.
func failed(err error) bool { return err != nil && !errors.Is(err, ErrIncomplete) }

// unlessFailed returns an answer with its error, or only the error if that is not a limit.
func unlessFailed[A any](answer *A, err error) (*A, error) {
	if failed(err) {
		return nil, err
	}
	return answer, err
}

func newQuestion[M any](ctx context.Context, from *solve.Result[M], opts Options) (*question[M], error) {
	settings, err := settingsFor(from, opts)
	if err != nil {
		return nil, err
	} else if opts.Goal != PlainBasis {
		return nil, invalid("a question chooses its own goal")
	}
	if !opts.Degree.set {
		settings.Bound = from.Bound
	}
	return &question[M]{ctx: ctx, settings: settings, known: from}, nil
}

func (q *question[M]) bounded() bool { return q.settings.Bound < run.Unbounded }

// solve lets the methods work on the question.
func (q *question[M]) solve(needs solve.Question[M]) error {
	known, err := solve.Solve(q.ctx, q.known, needs, q.settings)
	if err == nil {
		q.known, q.settings.Seed = known, known.Seed
	}
	return err
}

// restsOn adds the conditions of something that the answer is read from.
func (q *question[M]) restsOn(c solve.Conditions) {
	if len(q.conditions.NonZero) == 0 {
		q.conditions.NonZero, c.NonZero = c.NonZero, nil // they are coprime already
	}
	q.conditions = q.conditions.And(q.known.Ring.Field(), c)
}

// limit returns the error for an answer that a result cannot give.
func (q *question[M]) limit(r *solve.Result[M]) *LimitError {
	cause := cmp.Or(r.Cause, ErrBound)
	if cause == ErrStopped || r.Complete { //nolint:errorlint // only that very cause says nothing
		cause = cmp.Or(context.Cause(q.ctx), q.known.Cause, ErrStopped)
	}
	if cause == ErrStopped { //nolint:errorlint // likewise
		cause = ErrEndless // the question itself has had enough
	}
	return q.limitAt(r, cause)
}

func (q *question[M]) limitAt(r *solve.Result[M], cause error) *LimitError {
	if r.Complete {
		return &LimitError{Cause: cause}
	}
	return &LimitError{cause, boundAt(r.Degree)}
}

// end turns the end of the context, or of the memory, into a *LimitError.
func (q *question[M]) end(err error) error {
	if failed(err) && (q.ctx.Err() != nil && errors.Is(err, context.Cause(q.ctx)) || errors.Is(err, ErrMemory)) {
		return q.limitAt(q.known, cmp.Or(context.Cause(q.ctx), err))
	}
	return err
}

// untilComplete is the judge of a question that only a complete result settles.
func untilComplete[M any](r *solve.Result[M]) solve.Verdict { return solve.SettledIf(r.Complete) }
