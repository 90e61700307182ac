// Package solve decides which methods work on a question, and lets them take turns until one has settled it.
//
// A method is a way to a [Result]: the completion in the given order, coset enumeration, the search for an automatic structure, and so on.
// The function plan lists those that apply, with their shares of the work. The scheduler runs them, and shows each result to the [Question].
package solve

import (
	"cmp"
	"context"
	"errors"
	"fmt"
	"math/rand/v2"
	"runtime"
	"slices"

	"github.com/lpgb/lpgb/engine/internal/coef"
	"github.com/lpgb/lpgb/engine/internal/complete"
	"github.com/lpgb/lpgb/engine/internal/complete/run"
	"github.com/lpgb/lpgb/engine/internal/quotient/structure"
	"github.com/lpgb/lpgb/engine/stats"
	"github.com/lpgb/lpgb/internal/memory"
	"github.com/lpgb/lpgb/internal/par"
)

// These are causes for which a run stops short of its bound.
var (
	ErrPartial = errors.New("the relations of higher degrees are not known")
	ErrEndless = errors.New("there is no degree bound, and the run may never end")
)

// Structures says which of them may stand for a basis. It is engine.Goal, which describes the values.
type Structures int

// The choices of structures.
const (
	NoStructure Structures = iota
	FiniteBasis
	Automaton
	AnyStructure
)

// A Freedom says what an answer does not depend on. Each includes those before it.
type Freedom int

const (
	// Fixed answers are about the normal words of the given order.
	Fixed Freedom = iota
	// OfLetters leaves the order of the letters free.
	OfLetters
	// OfOrder leaves the whole monomial order free.
	OfOrder
	// OfGenerators allows new letters, so long as every element keeps its degree.
	OfGenerators
	// OfDegrees allows other weights too.
	OfDegrees
)

// A Question says which results would be of use, and when there are enough of them.
type Question[M any] struct {
	// Judge is shown each result of each method, on the goroutine that has called Solve.
	Judge      func(*Result[M]) Verdict
	Structures Structures
	Freedom    Freedom
	// Basis says that the answer is the basis itself. A bound then says which elements it has, and not only how far to compute.
	Basis bool
	// Growth says that it needs the degrees of the normal words, and so an order by degree.
	Growth bool
	// Module says that it is only about the elements of the module, if the ring has one.
	Module bool
	// Words says that it is only about which words are normal.
	Words bool
	// PastBound says that it needs the whole basis, even if it has a bound.
	PastBound bool
	// Finiteness says that it is of use to know that the dimension is infinite. See Result.Infinite.
	Finiteness bool
	// Element, if not nil, gives a polynomial that a small quotient may show to lie outside the ideal, once there is one. Separated is then
	// told what that rests on. Both are called as Judge is.
	Element   func() (f complete.Poly[M], restsOn Conditions, ready bool)
	Separated func(Conditions)
}

// A Machine is what a computation may take of the process.
type Machine struct {
	Threads   int // 0 for all cores
	Dedicated bool
}

// Pool returns one that stops with the context, and the function that releases it.
func (m Machine) Pool(ctx context.Context) (*par.Pool, func()) {
	pool, stop := par.New(ctx, m.Threads)
	if pool.Spin(m.Dedicated); !m.Dedicated {
		return pool, func() { stop() }
	}
	release := memory.PreferHuge()
	return pool, func() { stop(); release() }
}

// Over returns the machine for exact arithmetic in k. With parameters that has one thread, since what is divided by depends on the order of the rows.
func (m Machine) Over(k coef.Field) Machine {
	if IsParametric(k) {
		m.Threads = 1
	}
	return m
}

// Settings are engine.Options, which describes them. The callbacks only report, and may be nil.
type Settings struct {
	Machine
	Bound    int
	Variant  complete.Variant
	Prove    bool
	Seed     uint64
	Progress func(degree, done, total int)
	Census   func(rules, cosets int)
	Activity func(what string)

	// outer is the source of the run that this one is a method of, or nil. All then count their random tests together.
	outer *coef.Chance
	// trial says that the run only tries another order, and so needs no method that does not depend on the order.
	trial bool
}

// Chance returns a source of random numbers, or nil if none may be drawn.
func (s Settings) Chance() *coef.Chance {
	switch {
	case s.Prove:
		return nil
	case s.outer != nil:
		return s.outer.Aside()
	}
	return coef.NewChance(cmp.Or(s.Seed, rand.Uint64()))
}

// Tell reports an activity.
func (s Settings) Tell(what string) {
	if s.Activity != nil {
		s.Activity(what)
	}
}

// A solver is one run. Its methods change it only within a report, which the scheduler runs.
type solver[M any] struct {
	scheduler
	Settings
	question Question[M]
	from     *Result[M]
	census   census

	// latest is the furthest that a completion in the given order has come.
	latest *Result[M]
	// truncated is what the first method has ended with, and whole is a complete result in the given order, or nil.
	truncated, whole *Result[M]
	others           []*Result[M]
	steps            []stats.Step // of the methods but the first
	// infinite is Result.Infinite. Endless says that the completion is known never to end.
	infinite, endless bool
}

// Solve carries on from a result until the question is settled, or the context ends, or no method can do more within the bound.
// It returns all that is then known. An error means bad input.
func Solve[M any](ctx context.Context, from *Result[M], q Question[M], settings Settings) (*Result[M], error) {
	if len(from.Deferred) == 0 {
		return solveKnown(ctx, from, q, settings)
	}
	settings.outer = settings.Chance() // all stages count their random tests together
	from, over, err := catchUp(ctx, from, q.Judge, settings)
	if over || err != nil {
		return from, err
	}
	r, err := solveKnown(ctx, from, q, settings)
	if err == nil {
		r.Steps = slices.Concat(from.Steps, r.Steps)
	}
	return r, err
}

// solveKnown is Solve for the relations that have been worked out.
func solveKnown[M any](ctx context.Context, from *Result[M], q Question[M], settings Settings) (*Result[M], error) {
	settings.Threads, settings.Seed = cmp.Or(settings.Threads, runtime.GOMAXPROCS(0)), cmp.Or(settings.Seed, rand.Uint64())
	if from = new(*from); from.unchecked {
		from.Machine, from.Seed = settings.Machine, settings.Seed
	}
	if from.Complete {
		from.Bound, from.Cause = settings.Bound, nil
	}
	s := &solver[M]{Settings: settings, question: q, infinite: from.Infinite}
	s.ctx, s.threads = ctx, settings.Threads
	if from.Braiding != nil && s.Variant != complete.Auto {
		return nil, fmt.Errorf("the letterplace or skew algorithm %w", ErrBraiding)
	}
	var err error
	if from.ModuleOnly {
		if from, err = s.setAside(from); err != nil {
			return nil, err
		}
	}
	if s.from, err = s.start(from); err != nil {
		return nil, err
	} else if s.recall(from) {
		return from, nil
	}
	completer, err := s.from.Completer(s.Variant, s.from.Relations)
	if err != nil {
		return nil, err
	}
	chance := s.Chance()
	if chance != nil {
		s.outer = chance.Aside()
	}
	if s.Dedicated {
		defer memory.PreferHuge()()
	}
	s.latest, s.truncated = cmp.Or(s.whole, s.from), s.from
	lead := entry{name: "completion", applies: true, share: 1, essential: true}
	lead.work = func(t *turn) { s.complete(t, completer, chance) }
	s.run(plan(s, lead), func(ctx context.Context) *par.Pool {
		pool, _ := par.New(ctx, s.Over(from.Ring.Field()).Threads) // the end of the context releases it
		pool.Spin(s.Dedicated)
		return pool
	})
	return s.result(), nil
}

// usable reports whether a result may be taken as it is.
func (s *solver[M]) usable(r *Result[M]) bool {
	doubtful := s.Prove && r.Conditions.Probable
	tooFree := r.change != nil && r.change.freedom > s.question.Freedom
	return !doubtful && !tooFree && (!r.ModuleOnly || s.question.Module) && (!r.LeadsOnly || s.question.Words)
}

// recall shows the question the finished results that are at hand, and reports whether one has settled it.
func (s *solver[M]) recall(from *Result[M]) bool {
	if s.from == from && from.Complete || from.Structure != nil && s.takesAsItIs(from) {
		if s.whole = from; s.question.Judge(from) == Settled {
			return true
		}
	}
	for _, r := range from.Others {
		if r.Cause != nil {
			continue
		}
		if s.others = append(s.others, r); s.takesAsItIs(r) && s.question.Judge(r) == Settled {
			return true
		}
	}
	return false
}

// takesAsItIs reports whether a result is usable, and has no structure or one that the question would have accepted.
func (s *solver[M]) takesAsItIs(r *Result[M]) bool {
	if r.Structure == nil {
		return s.usable(r)
	}
	switch overPBW := structure.PBW(r.Structure) != nil; {
	case !s.usable(r):
		return false
	case s.question.Structures == FiniteBasis && overPBW && (s.Bound == run.Unbounded || !s.question.Basis):
		pool, release := r.Machine.Pool(s.ctx)
		defer release()
		return structure.Infinite(pool, r.Structure) && !pool.Stopped()
	default:
		return s.question.Structures == AnyStructure || s.question.Structures == Automaton && !overPBW
	}
}

// note records a result of any method, and shows it to the question.
func (s *solver[M]) note(r *Result[M]) Verdict {
	if r.Ideal == s.from.Ideal && !r.Aside() {
		if s.whole == nil {
			s.latest = r
		}
		if r.Complete {
			s.whole = r
			s.turns[0].cancel(run.ErrStopped)
		}
		return s.judge(r)
	}
	earlier := func(o *Result[M]) bool {
		return o.Ideal == r.Ideal && o.ModuleOnly == r.ModuleOnly && o.LeadsOnly == r.LeadsOnly
	}
	if s.others = append(slices.DeleteFunc(s.others, earlier), r); r.Cause == nil {
		s.steps = append(s.steps, r.Steps...)
	}
	return s.judge(r)
}

// endlessDegree is how far a completed algebra is computed if there is no bound, and its dimension is plainly infinite.
const endlessDegree = 8

func (s *solver[M]) judge(r *Result[M]) Verdict {
	if s.infinite && !r.Infinite {
		r = new(*r)
		r.Infinite = true
	}
	verdict := s.question.Judge(r)
	// Whoever asks for a basis and sets a time limit gets as much of it as that allows.
	_, timed := s.ctx.Deadline()
	usesItsTime := timed && s.question.Basis
	if s.endless && !usesItsTime && (!r.Local || r.Degree >= endlessDegree) {
		return max(verdict, Enough)
	}
	return verdict
}

// offer is how a method hands in a result. It returns whether the method is to go on.
func (s *solver[M]) offer(t *turn, r *Result[M], steps ...stats.Step) bool {
	return t.report(func() Verdict {
		s.steps = append(s.steps, steps...)
		return s.note(r)
	})
}

// result returns what is known at the end.
func (s *solver[M]) result() *Result[M] {
	r := new(*cmp.Or(s.whole, s.truncated))
	if r.Complete {
		r.Cause = nil
	} else if s.endless && errors.Is(r.Cause, run.ErrStopped) {
		r.Cause = ErrEndless
	}
	r.Steps, r.Plan = slices.Concat(s.truncated.Steps, s.steps), s.account()
	r.Others, r.Infinite = s.others, s.infinite
	return r
}
