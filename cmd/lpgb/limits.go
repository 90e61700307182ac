package main

import (
	"context"
	"errors"
	"fmt"
	"runtime"
	"runtime/debug"
	"strconv"
	"strings"
	"sync"
	"sync/atomic"
	"time"

	"github.com/docker/go-units"
	"github.com/spf13/cobra"

	"github.com/lpgb/lpgb/cmd/lpgb/internal/question"
	"github.com/lpgb/lpgb/internal/memory"
)

func parseSize(text string) (uint64, error) {
	if text == "none" {
		return 0, nil
	}
	// The library takes 1GiB, but not 1Gi.
	size, err := units.RAMInBytes(strings.TrimSuffix(strings.ToLower(text), "i"))
	if err != nil {
		return 0, fmt.Errorf("--max-memory takes a size such as 500M or 16G, not %q", text)
	} else if size < 16*units.MiB || size > 1<<60 {
		return 0, errors.New("--max-memory must be at least 16M, and at most 1024P")
	}
	return uint64(size), nil
}

func parseTime(text string) (time.Duration, error) {
	if _, err := strconv.ParseFloat(text, 64); err == nil {
		text += "s"
	}
	d, err := time.ParseDuration(text)
	if err != nil || d <= 0 {
		return 0, fmt.Errorf("--timeout takes a time such as 90s or 2h, not %q", text)
	}
	return d, nil
}

// limits holds the flags that bound a command.
type limits struct {
	threads            int
	timeout, maxMemory string
	// rescue prints what the command has, if its work does not stop in time. It may be nil.
	rescue atomic.Pointer[func() error]
	// printing is held by whoever prints the answer.
	printing sync.Mutex
}

func (l *limits) addLimits(cmd *cobra.Command) {
	f := cmd.Flags()
	f.IntVar(&l.threads, "threads", 0, "use `N` threads (default: all cores)")
	f.StringVar(&l.timeout, "timeout", "", "stop after this `TIME`, such as 90s or 2h")
	f.StringVar(&l.maxMemory, "max-memory", "", "stop at this `SIZE`, such as 500M or 16G, or none (default: from the machine)")
}

// limited gives a command the flags of the limits, and a body that runs within them.
func limited(cmd *cobra.Command, body func(ctx context.Context, l *limits, args []string) error) *cobra.Command {
	l := new(limits)
	l.addLimits(cmd)
	cmd.RunE = func(cmd *cobra.Command, args []string) error {
		return l.within(cmd.Context(), func(ctx context.Context) error { return body(ctx, l, args) })
	}
	return cmd
}

// grace is how long work may go on after it has been told to stop. A single step can outlast
// that, such as a gcd of huge integers or a read from a pipe, and the command then ends without it.
const grace = time.Second

// bounded returns a context that ends at the limits.
func (l *limits) bounded(ctx context.Context) (_ context.Context, release func(), err error) {
	if n := l.threads; n > 0 && n < runtime.GOMAXPROCS(0) {
		runtime.GOMAXPROCS(n) // the collector keeps to it too
	}
	var d time.Duration
	var bytes uint64
	if l.timeout != "" {
		d, err = parseTime(l.timeout)
	}
	if l.maxMemory != "" && err == nil {
		bytes, err = parseSize(l.maxMemory)
	}
	if err != nil {
		return nil, nil, err
	}
	stopClock := context.CancelFunc(func() {})
	if d > 0 {
		ctx, stopClock = context.WithTimeoutCause(ctx, d, question.ErrTime)
	}
	ctx, limit, cancel := memory.WithLimit(ctx)
	set := func(bytes uint64) {
		if bytes > 0 {
			debug.SetMemoryLimit(int64(bytes - bytes/10))
			limit.Set(bytes)
		}
	}
	if set(bytes); l.maxMemory == "" {
		go followMachine(ctx, set)
	}
	return ctx, func() { cancel(); stopClock() }, nil
}

// within runs work within the limits.
func (l *limits) within(ctx context.Context, work func(context.Context) error) error {
	ctx, release, err := l.bounded(ctx)
	if err != nil {
		return err
	}
	defer release()
	finished := make(chan struct{})
	defer close(finished)
	context.AfterFunc(ctx, func() {
		select {
		case <-finished:
		case <-time.After(grace):
			l.abandon(ctx)
		}
	})
	err = work(ctx)
	if err != nil && ctx.Err() != nil && errors.Is(err, context.Cause(ctx)) {
		note("stopped: %v", context.Cause(ctx))
		return exitUnknown
	}
	return err
}

// settle says that the answer is about to be printed, which is then never cut short.
func (l *limits) settle() { l.printing.Lock() }

// abandon ends the process, unless the answer is being printed.
func (l *limits) abandon(ctx context.Context) {
	if !l.printing.TryLock() {
		return
	}
	note("stopped: %v", context.Cause(ctx))
	if rescue := l.rescue.Load(); rescue != nil {
		if err := (*rescue)(); err != nil {
			complain(err)
		}
	}
	quit(exitUnknown)
}

// followMachine sets the default limit, and lowers it if other processes come to take the room.
func followMachine(ctx context.Context, set func(bytes uint64)) {
	const least = 16 << 20
	var first uint64
	// The work does not wait for the machine to be asked.
	for pause := 10 * time.Millisecond; ; pause = 250 * time.Millisecond {
		select {
		case <-ctx.Done():
			return
		case <-time.After(pause):
		}
		if first == 0 {
			first = memory.Available()
		}
		room := first
		if spare, known := memory.Spare(); known {
			room = min(room, spare+memory.Held())
		}
		if first > 0 {
			set(max(room/100*80, least))
		}
	}
}
