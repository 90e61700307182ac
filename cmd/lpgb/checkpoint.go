package main

import (
	"context"
	"errors"
	"fmt"
	"io/fs"
	"slices"

	"github.com/lpgb/lpgb/engine"
	"github.com/lpgb/lpgb/internal/atomicfile"
	"github.com/lpgb/lpgb/internal/task"
)

// resume returns the task that the checkpoint holds, with the bound of the problem, or the
// problem itself if there is no checkpoint yet.
func resume(problem task.Task, path string, prove bool) (task.Task, error) {
	refuse := func(why string) error {
		return fmt.Errorf("the checkpoint %s %s; it was left as it is", path, why)
	}
	p, err := readProblem(path, "")
	if errors.Is(err, fs.ErrNotExist) {
		return problem, nil
	} else if err != nil {
		complain(err)
		return nil, refuse("cannot be read")
	}
	want := problem.Info()
	t, err := task.New(p.With("degree", want.Bound().String()), false)
	if err != nil {
		complain(err)
		return nil, refuse("cannot be read")
	}
	switch saved := t.Info().Saved; {
	case saved == nil || saved.Problem != problem.Fingerprint() || !slices.Equal(t.Info().Ring, want.Ring):
		return nil, refuse("belongs to another problem")
	case want.Degree >= 0 && (saved.Degree < 0 || saved.Degree > want.Degree):
		return nil, refuse("is already past this degree")
	case prove && !saved.Proved:
		return nil, refuse("is not proved")
	}
	return t, nil
}

// runWithCheckpoint saves a result after each degree. A checkpoint is an ordinary result file.
func runWithCheckpoint(ctx context.Context, problem task.Task, opts engine.Options, path string) (task.Task, task.Outcome, error) {
	t, err := resume(problem, path, opts.Prove)
	if err != nil {
		return nil, nil, err
	}
	// A full disk must not end a run of days. The last checkpoint stays whole, and the next is tried.
	opts.OnDegree = func(s engine.Summary) bool {
		if err := atomicfile.Write(path, t.Result(s).Write); err != nil {
			complain(err)
		}
		return true
	}
	outcome, err := t.Run(ctx, opts)
	if err == nil && outcome.Status() != engine.Stopped {
		opts.OnDegree(outcome)
	}
	return t, outcome, err
}
