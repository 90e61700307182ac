package main

import (
	"fmt"
	"os"
	"sync"
	"sync/atomic"
	"time"

	"github.com/cheggaaa/pb/v3"
	"golang.org/x/term"
)

// A progressBar shows on a terminal only, and only once a run has lasted long enough to need it.
type progressBar struct {
	mu            sync.Mutex
	bar           *pb.ProgressBar
	begun, last   time.Time
	rules, cosets atomic.Int64 // of a monoid
}

const (
	barDelay   = 300 * time.Millisecond
	barRefresh = 100 * time.Millisecond
)

func onTerminal() bool { return term.IsTerminal(int(os.Stderr.Fd())) }

// overlaps returns the engine's callback, or nil.
func (p *progressBar) overlaps() func(degree, done, total int) {
	if !onTerminal() {
		return nil
	}
	return func(degree, done, total int) {
		what := "overlaps"
		if p.rules.Load() > 0 {
			what = "rules"
		}
		if cosets := p.cosets.Load(); cosets > 0 {
			what = fmt.Sprint(cosets, " cosets, ", what)
		}
		p.show(fmt.Sprintf("degree %d, %s", degree, what), done, total)
	}
}

func (p *progressBar) census(rules, cosets int) {
	p.rules.Store(int64(rules))
	p.cosets.Store(int64(cosets))
}

func (p *progressBar) show(what string, done, total int) {
	if !p.mu.TryLock() { // a thread never waits to report
		return
	}
	defer p.mu.Unlock()
	now := time.Now()
	if p.begun.IsZero() {
		p.begun = now
	}
	if now.Sub(p.begun) < barDelay || done > 0 && now.Sub(p.last) < barRefresh/4 || !onTerminal() {
		return
	}
	p.last = now
	if p.bar == nil {
		p.bar = pb.ProgressBarTemplate(`{{string . "what"}} {{if .Total}}{{counters .}} {{bar .}} {{end}}{{etime .}}`).New(total)
		defer p.bar.SetWriter(os.Stderr).SetRefreshRate(barRefresh).Set(pb.CleanOnFinish, true).Start()
	}
	p.bar.Set("what", what).SetTotal(int64(total)).SetCurrent(int64(done))
}

func (p *progressBar) clear() {
	p.mu.Lock()
	defer p.mu.Unlock()
	if p.bar != nil {
		p.bar.Finish()
	}
	p.bar, p.begun = nil, time.Time{}
}
