package solve

import (
	"context"
	"math"
	"slices"
	"time"

	"github.com/lpgb/lpgb/engine/internal/complete/run"
	"github.com/lpgb/lpgb/engine/stats"
	"github.com/lpgb/lpgb/internal/list"
	"github.com/lpgb/lpgb/internal/par"
)

// These are amounts of work, in the unit of a par.Meter. Each is named for what it takes on one core of a usual machine.
const (
	millisecond = 200_000
	second      = 1000 * millisecond
	// unlimited leaves room for sums.
	unlimited = math.MaxInt64 / 4
)

// An entry is a row of a plan. The first row is the lead, against whose work the others are measured.
type entry struct {
	name    string
	applies bool
	// work is the method. It is plain code that charges its work to the pool of the turn, and is paused there.
	work func(*turn)
	// share is how much work it gets for each unit that the lead gets.
	share float64
	// It has no turn until the lead has had the work after. It then gets the work advance on top of its share.
	after, advance int64
	// The run goes on for as long as an essential method has work to do, or until the question has had enough.
	// Each method then gets the work last, and no more.
	essential bool
	last      int64
	// beside says that it uses one thread, and so also goes on during the turns of the lead, if there are two.
	beside bool
}

// A Verdict is what a question makes of a result.
type Verdict int

const (
	// Open lets the run go on.
	Open Verdict = iota
	// Enough says that a longer completion would not help. The other methods still get their last turns.
	Enough
	// Settled ends the run.
	Settled
)

// SettledIf returns Settled or Open.
func SettledIf(settled bool) Verdict {
	if settled {
		return Settled
	}
	return Open
}

// A turn is a method under way. It runs on a goroutine of its own, which waits whenever the method has done the work that it was given.
type turn struct {
	entry
	pool   *par.Pool
	meter  *par.Meter
	cancel context.CancelCauseFunc
	events chan<- event
	resume chan bool // tells the goroutine whether to go on

	// Only the scheduler touches the rest.
	granted, most int64
	// ready, if not nil, says whether the method has anything to do. Asleep says that its goroutine waits for that.
	ready                         func() bool
	begun, asleep, ended, settled bool
	time                          time.Duration
}

// An event is a call from a method, which waits while the scheduler runs it.
type event struct {
	from *turn
	// call, if not nil, runs on the scheduler's goroutine, and so may touch what the methods share.
	call         func() Verdict
	sleeps, ends bool
	fault        any // what the method has panicked with, or nil
}

// report has the scheduler make a call, and returns whether the method is to go on.
func (t *turn) report(call func() Verdict) bool {
	t.events <- event{from: t, call: call}
	return <-t.resume
}

// await gives up the turn until ready returns true, and returns whether the method is to go on. The scheduler calls ready after each report.
func (t *turn) await(ready func() bool) bool {
	t.events <- event{from: t, sleeps: true, call: func() Verdict { t.ready = ready; return Open }}
	return <-t.resume
}

// onlyWhile leaves the method without further turns whenever ready returns false.
func (t *turn) onlyWhile(ready func() bool) {
	t.report(func() Verdict { t.ready = ready; return Open })
}

// A scheduler runs the methods of a plan in turns, until one settles the question.
type scheduler struct {
	ctx     context.Context
	threads int
	turns   []*turn
	events  chan event
	verdict Verdict // the highest so far
	closing bool    // the last turns have begun
}

// run is the main loop. NewPool makes the pool of a method from its context.
func (s *scheduler) run(plan []entry, newPool func(context.Context) *par.Pool) {
	s.events = make(chan event)
	for _, e := range plan {
		if e.applies {
			t := &turn{entry: e, events: s.events, resume: make(chan bool, 1), most: unlimited}
			ctx, cancel := context.WithCancelCause(s.ctx)
			ctx, t.meter = par.WithMeter(ctx)
			t.pool, t.cancel = newPool(ctx), cancel
			s.turns = append(s.turns, t)
		}
	}
	defer s.shutDown()
	for t := s.turns[0]; t != nil; t = s.next() {
		s.advance(t, max(2*millisecond, t.granted/8))
	}
}

// next returns the method that is furthest behind its share, or nil if the run is over.
func (s *scheduler) next() (behind *turn) {
	if s.verdict == Settled || s.ctx.Err() != nil {
		return nil
	}
	if !s.closing && (s.verdict == Enough || !slices.ContainsFunc(s.turns, func(t *turn) bool { return t.essential && s.hasWork(t) })) {
		s.close()
	}
	least := math.Inf(1)
	for _, t := range s.turns {
		if used := float64(t.granted-t.advance) / t.share; used < least && s.hasWork(t) {
			behind, least = t, used
		}
	}
	return behind
}

func (s *scheduler) hasWork(t *turn) bool {
	lead := s.turns[0]
	due := s.closing || lead.ended || lead.granted >= t.after
	return due && !t.ended && t.granted < t.most && (t.ready == nil || t.ready())
}

// close leaves each method its last turn.
func (s *scheduler) close() {
	s.closing = true
	for _, t := range s.turns {
		t.most = t.granted + t.last
	}
}

// advance gives a method so much more work, and returns when that is done, or the method has ended or gone to sleep, or the question is settled.
func (s *scheduler) advance(t *turn, work int64) {
	start, verdict := time.Now(), s.verdict
	if t.granted = min(t.granted+work, t.most); t.begun && !t.asleep && t.meter.Spent() > t.granted {
		return // it has done that already, beside the lead or in one large step
	}
	limit := t.granted
	if len(s.turns) == 1 {
		limit = unlimited
	}
	if t.meter.SetLimit(limit); !t.begun {
		s.begin(t)
	} else if t.asleep {
		t.asleep, t.ready = false, nil
		t.resume <- true
	}
	if t == s.turns[0] {
		defer s.runBeside(t)()
	}
	for paused := false; !paused && !t.ended && !t.asleep && s.verdict == verdict; {
		select {
		case <-t.meter.Exhausted():
			paused = true
		case e := <-s.events:
			s.handle(e)
		}
	}
	t.time += time.Since(start)
}

func (s *scheduler) begin(t *turn) {
	t.begun = true
	go func() {
		// A fault in a method is passed on to the caller's goroutine, where a server can catch it.
		defer func() { t.events <- event{from: t, ends: true, fault: recover()} }()
		par.Deepen()
		t.work(t)
	}()
}

// runBeside lends a thread of the lead to a method that can use it, until the function that it returns is called.
func (s *scheduler) runBeside(lead *turn) (stop func()) {
	i := slices.IndexFunc(s.turns, func(t *turn) bool { return t.beside && t.begun && !t.ended })
	if i < 0 || s.threads == 1 {
		return func() {}
	}
	t, start := s.turns[i], time.Now()
	lead.meter.Lend(1)
	t.meter.SetLimit(unlimited)
	return func() {
		lead.meter.Lend(-1)
		t.meter.SetLimit(t.granted)
		t.time += time.Since(start)
	}
}

func (s *scheduler) handle(e event) {
	t := e.from
	if e.ends {
		t.ended = true
		if e.fault != nil {
			panic(e.fault)
		}
		return
	}
	// The method counts as asleep during the call, so that it is woken if that panics.
	if t.asleep = true; s.verdict < Settled {
		verdict := e.call()
		s.verdict, t.settled = max(s.verdict, verdict), verdict == Settled
	}
	for _, other := range s.turns {
		if other.asleep && other.ready != nil {
			other.ready()
		}
	}
	if t.asleep = e.sleeps && s.verdict < Settled; t.asleep {
		t.granted = min(t.granted, t.meter.Spent())
		return
	}
	if s.verdict == Enough && !s.closing {
		t.meter.SetLimit(0) // it waits at its next charge, until it has a last turn
	}
	t.resume <- s.verdict < Settled
}

// shutDown stops all methods, and waits for them.
func (s *scheduler) shutDown() {
	s.verdict = Settled
	for _, t := range s.turns {
		if t.cancel(run.ErrStopped); t.asleep {
			t.asleep = false
			t.resume <- false
		}
	}
	for slices.ContainsFunc(s.turns, func(t *turn) bool { return t.begun && !t.ended }) {
		s.handle(<-s.events)
	}
}

// account returns the plan, with the work that each method has done.
func (s *scheduler) account() []stats.Method {
	return list.Map(s.turns, func(t *turn) stats.Method {
		return stats.Method{Name: t.name, Share: t.share, Work: t.meter.Spent(), Time: t.time, Settled: t.settled}
	})
}
