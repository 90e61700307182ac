package main

import (
	"context"
	"errors"
	"fmt"
	"io/fs"
	"sync"

	"github.com/lpgb/lpgb/cmd/lpgb/internal/atomicfile"
	"github.com/lpgb/lpgb/engine"
	"github.com/lpgb/lpgb/engine/problem"
)

// A checkpoint is a file that holds the latest finished degree, as an ordinary result.
type checkpoint struct {
	path string // or "" for none
	// passed says that the run is at least as far on as the file.
	passed bool
	// saving is held while the file is written.
	saving sync.Mutex
}

// resume returns the problem with the basis of its checkpoint, or as it is if there is no checkpoint yet.
func (c *checkpoint) resume(ctx context.Context, p *problem.Problem, opts engine.Options) (*problem.Problem, error) {
	if c.path == "" {
		return p, nil
	}
	found, err := open(ctx, c.path, nil, opts.Threads)
	switch {
	case errors.Is(err, fs.ErrNotExist):
		return p, nil
	case err != nil && ctx.Err() != nil:
		return nil, err
	case err != nil:
		complain(err)
		return nil, fmt.Errorf("the checkpoint %s cannot be read; it was left as it is", c.path)
	}
	resumed, err := p.Resume(found, opts.Prove)
	if err != nil {
		return nil, fmt.Errorf("%w; it was left as it is", err)
	}
	said := resumed.Info().Notes
	notes(said)
	c.passed = len(said) == 0 // a run that repeats the degrees of its checkpoint says so
	return resumed, nil
}

// save writes a result, unless the run is repeating degrees that the file has. A full disk must
// not end a run of days: the last checkpoint stays whole, and the next is tried.
func (c *checkpoint) save(ctx context.Context, result *problem.Result) {
	if c.path == "" || !c.passed && isFurtherOn(ctx, c.path, result) {
		return
	}
	c.saving.Lock()
	defer c.saving.Unlock()
	c.passed = true
	if err := atomicfile.Write(c.path, result.Write); err != nil {
		complain(err)
	}
}
