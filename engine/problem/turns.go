package problem

import (
	"context"
	"math/rand/v2"
	"slices"
	"strings"
	"sync/atomic"
	"time"

	"github.com/lpgb/lpgb/engine"
	"github.com/lpgb/lpgb/format"
	"github.com/lpgb/lpgb/free"
	"github.com/lpgb/lpgb/internal/list"
)

// A basis may be infinite in one order of the letters and finite in another. So other orders take turns with a run that has no bound.
// Work is counted as the terms of each finished degree times that degree, which is the same on every machine.
const (
	// The first turn comes after this much work, and each later one after four times as much. All orders together get a quarter of it, or this much each.
	firstTurn, leastTrial = 40_000, 10_000
	// Of up to four letters all orders are tried. Of more, each turn adds a few to those of the last.
	fewLetters, newShuffles = 4, 4
	// --vars auto keeps the given order after this much work.
	mostWaiting = 50_000_000
)

// A freedom says what an answer does not depend on.
type freedom int

const (
	// ofLetters leaves only the order of the letters free.
	ofLetters freedom = iota
	// ofOrder adds the end from which words are read and, if the relations are homogeneous, the blocks.
	ofOrder
	// ofGrading adds the weights and the blocks.
	ofGrading
)

// turns looks for an order in which a problem has a finite basis, or a structure.
type turns struct {
	given      *Problem
	freedom    freedom
	begun      time.Time
	work, next int64
	taken      int
}

func workOf(r *Result) int64 {
	degree, _ := r.Degree().Get()
	return int64(r.terms()) * int64(degree)
}

// newTurns returns nil if there is nothing to gain. Over a PBW algebra every order ends, and in a completed algebra all end alike.
func (p *Problem) newTurns(f freedom) *turns {
	ideal := p.ideal.algebra()
	if p.past.done != nil || p.header.Partial {
		return nil
	} else if saved, _ := p.source.Saved(); ideal == nil || p.header.Degree >= 0 || saved != nil || p.local() && ideal.inhomogeneous() >= 0 || f > ofLetters && ideal.presentsPBW() {
		return nil
	}
	return &turns{given: p, freedom: f, begun: time.Now(), next: max(firstTurn, 16*int64(p.ideal.terms(nil)))}
}

// note is told of each degree of the given order. It returns the problem in an order that ends, if it has found one.
func (t *turns) note(ctx context.Context, r *Result, opts engine.Options) *Problem {
	if t.work += workOf(r); t.work < t.next {
		return nil
	}
	t.next, t.taken = 4*t.work, t.taken+1
	sources := t.others()
	share := time.Since(t.begun) / 4 / time.Duration(max(len(sources), 1))
	for _, source := range sources {
		// An order that the ring refuses is no candidate.
		if p, err := parse(ctx, source, t.given.settings); err == nil && t.ends(ctx, p, max(t.work/4/int64(len(sources)), leastTrial), share, opts) {
			return p
		}
	}
	return nil
}

// ends reports whether a run ends within so much work, and about its share of the time.
func (t *turns) ends(ctx context.Context, p *Problem, budget int64, share time.Duration, opts engine.Options) bool {
	// The clock matters only where coefficients swell within one degree.
	ctx, cancel := context.WithTimeout(ctx, time.Second+share)
	defer cancel()
	var rows atomic.Int64
	left := budget
	trial := engine.Options{
		// A bound, however far, keeps the other methods to a small share.
		Degree: engine.UpTo(1 << 30), Side: p.header.Side, Threads: opts.Threads, Dedicated: opts.Dedicated, Seed: opts.Seed,
		OnDegree: func(r engine.Summary) bool { left -= workOf(r.(*Result)); return left > 0 },
		// Rewriting may find many thousand rules before it finishes a degree.
		Census: func(rules, _ int) {
			if int64(rules) > budget/32 {
				cancel()
			}
		},
		Progress: func(_, done, total int) {
			if done == 0 && rows.Add(int64(total)) > budget/8 {
				cancel()
			}
		},
	}
	// The search for an automatic structure is not counted as work, and takes a second or more.
	if t.freedom > ofLetters && (share > time.Second || !p.ideal.algebra().presentsMonoid()) {
		trial.OnStructure = func(engine.Summary) bool { return true }
	}
	r, err := p.complete(ctx, trial)
	return err == nil && r.Status() == engine.Complete
}

// others returns the files of the orders of this turn.
func (t *turns) others() (sources []*format.Problem) {
	p, c := t.given, t.given.ideal.algebra().config()
	source, key, letters := p.source, "vars", p.source.Vars()
	if len(c.Quiver.Vertices) > 0 && len(c.Weights) == 0 {
		key, letters = "arrows", strings.Split(p.ring.Get("arrows"), ", ")
	}
	if len(c.Blocks) > 1 && (t.freedom == ofGrading || t.freedom == ofOrder && p.ideal.algebra().inhomogeneous() < 0) {
		source = source.Unblocked()
		sources, letters = append(sources, source), source.Vars()
	}
	if len(c.Weights) > 0 && t.freedom == ofGrading && !p.local() {
		sources = append(sources, source.With("weights", ""))
	}
	if t.freedom > ofLetters && c.Order == free.DegLex && letters != nil {
		sources = append(sources, source.With("order", free.DegRightLex.String()))
	}
	if len(letters) < 2 {
		return sources
	}
	orders, random := candidates(letters), rand.New(rand.NewPCG(2, 2))
	shuffles := newShuffles * (t.taken - 1)
	if len(letters) <= fewLetters {
		shuffles = 200 // which gives all
	}
	for range shuffles {
		order := list.Map(random.Perm(len(letters)), func(i int) string { return letters[i] })
		if !slices.Equal(order, letters) && !slices.ContainsFunc(orders, func(seen []string) bool { return slices.Equal(seen, order) }) {
			orders = append(orders, order)
		}
	}
	for _, order := range orders {
		sources = append(sources, source.With(key, strings.Join(order, ", ")))
	}
	return sources
}

// inAnyOrder asks a question in the given order, until another is found that ends.
func (p *Problem) inAnyOrder(ctx context.Context, f freedom, opts engine.Options, ask func(*Problem, engine.Options) (*Answer, error)) (*Answer, error) {
	t, watched := p.newTurns(f), opts
	var ending *Problem
	if t != nil {
		watched.OnDegree = func(s engine.Summary) bool {
			if opts.OnDegree != nil && !opts.OnDegree(s) {
				return false
			} else if ending == nil {
				ending = t.note(ctx, s.(*Result), opts)
			}
			return ending == nil
		}
	}
	answer, err := p.inBestOrder(ctx, watched, ask)
	if err != nil || ending == nil || answer.Verdict != engine.Unknown {
		return answer, err
	}
	return ask(ending, opts)
}
