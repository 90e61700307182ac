package engine

import (
	"context"
	"errors"
	"slices"

	"github.com/lpgb/lpgb/engine/internal/solve"
	"github.com/lpgb/lpgb/free"
)

// This file has what all questions about the normal words share.

type (
	wordQuestion = question[free.Word]
	wordResult   = solve.Result[free.Word]
)

// smallBasis is the most letters in the leading words of a basis whose normal words are found in a moment.
const smallBasis = 100_000

// A reading follows a run, and keeps the result that a question about the normal words is best read from.
type reading struct {
	// small is the last that is quick to read.
	best, small *wordResult
}

// note takes a result that is further on than the best. A complete one is the furthest.
func (k *reading) note(r *wordResult) {
	if k.best == nil || !k.best.Complete && (r.Complete || r.Degree >= k.best.Degree) {
		k.best = r
	}
	if k.best == r && !r.Complete && r.Degree*len(r.Basis) <= smallBasis {
		k.small = r
	}
}

// bestOr returns the best result. If that is in the given order it returns the last of the run instead, which knows why the run has stopped.
func (k *reading) bestOr(last *wordResult) *wordResult {
	if k.best == nil || k.best.Ideal == last.Ideal && !k.best.Aside() && k.best.Degree <= last.Degree {
		return last
	}
	return k.best
}

// exact reports whether a result has all normal words, and none too many.
func exact(ctx context.Context, r *wordResult) bool {
	if r.Complete || solve.Vanishes(r) {
		return true
	} else if r.Cause != nil || !r.Graded {
		return false
	}
	words, err := solve.QuotientOf(ctx, r)
	return err == nil && words.Exact()
}

// readWords lets the methods work until the judge of needs is content, and then calls read. The judge notes in k what may be read.
// If a limit leaves no time for the best result, and read has found nothing, it is called again for the last small one.
func readWords(q *wordQuestion, needs solve.Question[free.Word], k *reading, read func(context.Context, *solve.Quotient) error) error {
	needs.Structures, needs.Module = solve.AnyStructure, true
	if err := q.solve(needs); err != nil {
		return err
	}
	if last := k.bestOr(q.known); k.best == nil || !needs.Growth || solve.Filtered(last) {
		k.best = last
	}
	var err error
	for _, r := range slices.Compact([]*wordResult{k.best, k.small}) {
		if r == nil {
			break
		}
		ctx, cancel := solve.Grace(q.ctx)
		words, failure := solve.QuotientOf(ctx, r)
		if err = failure; failure == nil {
			q.restsOn(r.Conditions)
			err = read(ctx, words)
		}
		if cancel(); failure == nil || q.ctx.Err() == nil && !errors.Is(failure, ErrMemory) {
			break
		}
	}
	return err
}

// readInOrder is readWords for a question about the words of the given order. Enough says whether a basis that has reached the bound will do.
// Products says that the question needs normal forms too.
func readInOrder(q *wordQuestion, products bool, enough func(*wordResult) bool, read func(context.Context, *solve.Quotient) error) error {
	k := new(reading)
	return readWords(q, solve.Question[free.Word]{Words: !products, Judge: func(r *wordResult) solve.Verdict {
		k.note(r)
		return solve.SettledIf(exact(q.ctx, r) || r.Cause == nil && enough(r))
	}}, k, read)
}

// shownDegree returns how far the words are listed or counted: to the last degree of a run that has stopped short,
// or to the bound, or through a finite quotient, and else to a default.
func shownDegree(q *wordQuestion, words *solve.Quotient, otherwise int) int {
	top, finite := words.TopDegree()
	switch {
	case stoppedShort(words):
		return min(max(words.Degree, 0), q.settings.Bound)
	case q.bounded():
		return q.settings.Bound
	case finite:
		return top
	}
	return otherwise
}

// stoppedShort reports whether a run has ended before its bound, with words left to find.
func stoppedShort(words *solve.Quotient) bool { return words.Cause != nil && !words.Exact() }
