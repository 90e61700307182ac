//go:build !unix

package slurm

import (
	"context"
	"os/exec"
)

func onWarning(ctx context.Context) (context.Context, context.CancelFunc) {
	return context.WithCancel(ctx)
}

func detach(*exec.Cmd) {}
