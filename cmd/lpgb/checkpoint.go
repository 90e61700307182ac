package main

import (
	"context"
	"errors"
	"fmt"
	"io/fs"

	"github.com/lpgb/lpgb/cmd/lpgb/internal/atomicfile"
	"github.com/lpgb/lpgb/engine"
	"github.com/lpgb/lpgb/engine/problem"
)

// resume returns the problem with the basis of its checkpoint, or as it is if there is no checkpoint yet.
func resume(ctx context.Context, p *problem.Problem, path string, opts engine.Options) (*problem.Problem, error) {
	checkpoint, err := open(ctx, path, nil, opts.Threads)
	switch {
	case errors.Is(err, fs.ErrNotExist):
		return p, nil
	case err != nil && ctx.Err() != nil:
		return nil, err
	case err != nil:
		complain(err)
		return nil, fmt.Errorf("the checkpoint %s cannot be read; it was left as it is", path)
	}
	resumed, err := p.Resume(checkpoint, opts.Prove)
	if err != nil {
		return nil, fmt.Errorf("%w; it was left as it is", err)
	}
	notes(resumed.Notes())
	return resumed, nil
}

// save writes a checkpoint, which is an ordinary result, if there is a path. A full disk must
// not end a run of days: the last checkpoint stays whole, and the next is tried.
func save(path string, result *problem.Result) {
	if path == "" {
		return
	}
	if err := atomicfile.Write(path, result.Write); err != nil {
		complain(err)
	}
}
