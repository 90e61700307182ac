//go:build unix

package slurm

import (
	"context"
	"os/exec"
	"os/signal"
	"syscall"
)

func onWarning(ctx context.Context) (context.Context, context.CancelFunc) {
	return signal.NotifyContext(ctx, syscall.SIGUSR1)
}

// detach keeps the terminal's Ctrl-C from reaching the command.
func detach(cmd *exec.Cmd) { cmd.SysProcAttr = &syscall.SysProcAttr{Setpgid: true} }
