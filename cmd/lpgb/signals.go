package main

import (
	"context"
	"errors"
	"fmt"
	"os"
	"os/signal"
	"syscall"
	"time"

	"github.com/lpgb/lpgb/cmd/lpgb/internal/atomicfile"
)

// exitInterrupted is what a shell reports for a process that Ctrl-C has ended.
const exitInterrupted exit = 130

var errHangup = errors.New("the terminal has closed")

// terminations returns the signals beside Ctrl-C that stop a command. Under nohup, a hangup stays ignored.
func terminations() []os.Signal {
	if signal.Ignored(syscall.SIGHUP) {
		return []os.Signal{syscall.SIGTERM}
	}
	return []os.Signal{syscall.SIGTERM, syscall.SIGHUP}
}

// untilSignal returns a context that a signal ends. Only a further Ctrl-C then ends the process, since a terminal that closes sends several hangups.
func untilSignal(ctx context.Context) context.Context {
	// The program timeout sends its signal twice, and no hand is that quick.
	const echo = 20 * time.Millisecond
	ctx, cancel := context.WithCancelCause(ctx)
	go func() { // asking for signals starts two threads, which the work need not wait for
		signals := make(chan os.Signal, 2)
		signal.Notify(signals, append(terminations(), os.Interrupt)...)
		if s := <-signals; s == syscall.SIGHUP {
			cancel(errHangup)
		} else {
			cancel(fmt.Errorf("%v signal received", s))
		}
		first := time.Now()
		for s := range signals {
			if s == os.Interrupt && time.Since(first) > echo {
				quit(exitInterrupted)
			}
		}
	}()
	return ctx
}

// quit ends the process while work is under way, and leaves no file half written.
func quit(code exit) {
	atomicfile.Abandon()
	os.Exit(int(code))
}
