package problem

import (
	"cmp"
	"context"
	"math/rand/v2"
	"slices"
	"strings"
	"sync/atomic"

	"github.com/lpgb/lpgb/engine"
)

// The order of the variables can change the time tenfold. Orders are compared by the number of terms of their bases
// up to one degree, which is the same on every machine.
const (
	// Other orders are tried once the given one has gained easyTerms, on the degrees in which it gained at most trialTerms.
	easyTerms, trialTerms = 10_000, 50_000
	// The given order is carried on beside a better one, for as long as its basis is this many times smaller.
	handicap = 8
)

// A survey watches a run in the given order, and once that gets costly looks for a better one.
type survey struct {
	given      *Problem
	latest     *Result
	rows       atomic.Int64 // the overlaps and relations that the given order has begun
	degree     int          // of the trials, or 0
	terms      int          // of the given order at that degree
	done       bool
	best       *Problem // nil unless it is clearly better
	inputTerms int
}

// reorderable reports whether the problem may be put in another order. Monoids are left out, since a
// trial would interrupt their enumeration, and so are parameters, on whose divisors the order has a say.
func (p *Problem) reorderable() bool {
	f := p.ideal.algebra()
	return f != nil && p.past.known == nil && (len(p.header.Params) == 0 || p.header.Algebraic) && len(p.source.Vars()) > 1 && !f.presentsMonoid()
}

// watch returns options under which a run of the given problem stops if there is a better order.
func (s *survey) watch(ctx context.Context, opts engine.Options) engine.Options {
	watched := opts
	s.inputTerms = s.given.ideal.terms(nil)
	watched.Progress = func(degree, done, total int) {
		if done == 0 {
			s.rows.Add(int64(total))
		}
		if opts.Progress != nil {
			opts.Progress(degree, done, total)
		}
	}
	watched.OnDegree = func(summary engine.Summary) bool {
		if !s.done {
			s.note(ctx, summary.(*Result), opts)
		}
		return s.best == nil && (opts.OnDegree == nil || opts.OnDegree(summary))
	}
	return watched
}

func (s *survey) note(ctx context.Context, r *Result, opts engine.Options) {
	degree, _ := r.Degree().Get()
	terms := r.terms()
	if terms-s.inputTerms <= trialTerms {
		s.degree, s.terms = degree, terms
	}
	s.latest, s.done = r, terms-s.inputTerms >= easyTerms
	if bound := s.given.header.Degree; !s.done || bound >= 0 && degree+2 > bound {
		return
	}
	least := s.terms - s.terms/4
	for _, order := range candidates(s.given.source.Vars()) {
		other, err := parse(ctx, s.given.source.With("vars", strings.Join(order, ", ")), s.given.settings)
		if err != nil {
			return
		}
		if terms, ok := s.try(ctx, other, least, opts); ok {
			s.best, least = other, terms
		}
	}
}

// try returns the terms of another order, if they are fewer than so many.
func (s *survey) try(ctx context.Context, p *Problem, than int, opts engine.Options) (int, bool) {
	ctx, cancel := context.WithCancel(ctx)
	defer cancel()
	var rows atomic.Int64
	r, err := p.complete(ctx, engine.Options{
		Degree: engine.UpTo(s.degree), Side: p.header.Side, Threads: opts.Threads, Dedicated: opts.Dedicated, Seed: opts.Seed,
		OnDegree: func(r engine.Summary) bool { return r.(*Result).terms() < than },
		// An inhomogeneous basis can swell and shrink again within one degree.
		Progress: func(_, done, total int) {
			if done == 0 && rows.Add(int64(total)) > handicap*s.rows.Load() {
				cancel()
			}
		},
	})
	if err != nil || r.Status() == engine.Stopped {
		return 0, false
	}
	return r.terms(), r.terms() < than
}

// candidates returns the other orders to try: the reverse, those of the names, and a fixed shuffle.
func candidates(given []string) (orders [][]string) {
	byName := slices.SortedFunc(slices.Values(given), func(a, b string) int { return cmp.Or(len(a)-len(b), strings.Compare(a, b)) })
	shuffled := slices.Clone(byName)
	rand.New(rand.NewPCG(1, 1)).Shuffle(len(given), func(i, j int) { shuffled[i], shuffled[j] = shuffled[j], shuffled[i] })
	orders = [][]string{given}
	for _, order := range [][]string{given, byName, shuffled} {
		reversed := slices.Clone(order)
		slices.Reverse(reversed)
		for _, o := range [][]string{order, reversed} {
			if !slices.ContainsFunc(orders, func(seen []string) bool { return slices.Equal(seen, o) }) {
				orders = append(orders, o)
			}
		}
	}
	return orders[1:]
}

func (r *Result) terms() int { return r.problem.ideal.terms(r) }

// Reorder returns the problem with its variables in the order that does best on the low degrees or, without a bound, in one whose basis is found to be finite.
// It returns p if that is easy, or is a saved result, or has blocks. For a monoid or with parameters only a finite basis counts.
func (p *Problem) Reorder(ctx context.Context, opts engine.Options) (*Problem, error) {
	s, t := &survey{given: p, done: !p.reorderable()}, p.newTurns(ofLetters)
	if s.done && t == nil {
		return p, nil
	}
	var ending *Problem
	surveyed, quiet := !s.done, opts
	opts.OnDegree, opts.Prove = func(r engine.Summary) bool {
		if t != nil {
			ending = t.note(ctx, r.(*Result), quiet)
		}
		return ending == nil && (!surveyed || !s.done) && (t == nil || t.work < mostWaiting)
	}, false
	_, err := p.Run(ctx, s.watch(ctx, opts))
	return cmp.Or(ending, s.best, p), err
}

// InOrderOf returns the problem with its variables in the order that they have in another, such as a result that followed Reorder.
// It returns p if the other lacks one of them, or if there are blocks.
func (p *Problem) InOrderOf(ctx context.Context, other *Problem) (*Problem, error) {
	if other == nil {
		return p, nil
	}
	given := p.source.Vars()
	declared := map[string]bool{}
	for _, name := range given {
		declared[name] = true
	}
	order := slices.DeleteFunc(other.source.Vars(), func(name string) bool { return !declared[name] })
	if len(order) != len(given) || slices.Equal(order, given) {
		return p, nil
	}
	return parse(ctx, p.source.With("vars", strings.Join(order, ", ")), p.settings)
}

// inBestOrder asks a question whose answer does not depend on the order of the variables. Whether a basis is
// finite does depend on it, so the given order is never given up while the answer is unknown.
func (p *Problem) inBestOrder(ctx context.Context, opts engine.Options, ask func(*Problem, engine.Options) (*Answer, error)) (*Answer, error) {
	if !p.reorderable() || p.header.Degree < 0 && p.ideal.algebra().presentsPBW() {
		return ask(p, opts)
	}
	s := &survey{given: p}
	answer, err := ask(p, s.watch(ctx, opts))
	if err != nil || s.best == nil {
		return answer, err
	}
	given, beside := s.latest, opts
	beside.OnDegree = func(summary engine.Summary) bool {
		if allowed := summary.(*Result).terms() / handicap; given.terms() < allowed/2 {
			quiet := opts
			quiet.OnDegree, quiet.Progress = func(r engine.Summary) bool { return r.(*Result).terms() < allowed }, nil
			if further, err := given.Problem().Run(ctx, quiet); err == nil {
				given = further
			}
		}
		return given.Status() == engine.Stopped && (opts.OnDegree == nil || opts.OnDegree(summary))
	}
	answer, err = ask(s.best, beside)
	if err != nil || answer.Verdict != engine.Unknown || ctx.Err() != nil {
		return answer, err
	}
	return ask(given.Problem(), opts)
}
