package problem

import (
	"cmp"
	"context"
	"errors"
	"fmt"
	"slices"
	"sync"

	"github.com/lpgb/lpgb/engine"
	"github.com/lpgb/lpgb/engine/internal/coef"
	"github.com/lpgb/lpgb/engine/internal/structure"
	"github.com/lpgb/lpgb/format"
	"github.com/lpgb/lpgb/free"
	"github.com/lpgb/lpgb/free/quotient"
)

// An algebra is a quotient as the questions see it, whether it comes from a basis or from a structure.
type algebra struct {
	structure.Growth
	// graph returns that of the normal words. It may lack those above the degree, unless that is negative.
	graph func(ctx context.Context, degree int) (*quotient.Graph, error)
	// alike returns a graph with as many words in each degree of any grading, if that is not the graph itself.
	alike     func(ctx context.Context) (*quotient.Graph, error)
	result    *Result
	hint      string       // why the result may not settle a question
	bound     engine.Bound // how far the run has come
	stopped   bool
	exact     bool
	exactUpTo func(degree int) bool
	spell     func(free.Word) string
	arrow     func(free.Letter) free.Arrow
	matrices  func(context.Context) (format.Matrices, error)
}

func (t inFree) erase(a *engine.Algebra[coef.Value], side free.Side) *algebra {
	return &algebra{Growth: a.Graph, graph: func(context.Context, int) (*quotient.Graph, error) { return a.Graph, nil },
		exact: a.Exact(), exactUpTo: a.ExactUpTo, spell: t.free.FormatWord, arrow: t.free.Arrow,
		matrices: func(ctx context.Context) (format.Matrices, error) { return t.matrices(ctx, a, side) }}
}

func (t inFree) quotient(ctx context.Context, r *Result) (*algebra, error) {
	if r.Over() != "" {
		return t.ofStructure(ctx, r)
	}
	typed, err := engine.QuotientContext(ctx, t.result(r))
	if err != nil {
		return nil, err
	}
	a := t.erase(typed, r.problem.header.Side)
	a.bound, a.stopped = r.Degree(), r.Status() == engine.Stopped
	if a.stopped && typed.Len() == 0 {
		a.bound, a.stopped = r.problem.Bound(), false // nothing is left to find
	}
	return a, nil
}

// ofStructure makes no graph until one is asked for, since a formula may count far more words than a graph can hold.
func (t inFree) ofStructure(ctx context.Context, r *Result) (*algebra, error) {
	_, known := t.result(r).Known()
	s := structure.Of(known)
	growth, err := structure.GrowthOf(ctx, t.free, s)
	var alike func(context.Context) (*quotient.Graph, error)
	if b := structure.PBW(s); b != nil {
		alike = func(ctx context.Context) (*quotient.Graph, error) { return structure.Graph(ctx, t.free, b, -1) }
	}
	return &algebra{
		alike: alike, Growth: growth, bound: r.problem.Bound(), exact: true, exactUpTo: func(int) bool { return true }, spell: t.free.FormatWord, arrow: t.free.Arrow,
		graph: func(ctx context.Context, degree int) (*quotient.Graph, error) {
			return structure.Graph(ctx, t.free, s, degree)
		},
		matrices: func(ctx context.Context) (format.Matrices, error) {
			if n, _ := growth.Dimension(); n.BitLen() > 23 {
				return format.Matrices{}, fmt.Errorf("the dimension %s is past the limit of %d for matrices", n, 1<<22)
			}
			whole, err := engine.QuotientContext(ctx, t.result(r))
			if err != nil {
				return format.Matrices{}, err
			}
			return t.matrices(ctx, whole, r.problem.header.Side)
		},
	}, err
}

func (t inFree) cosets(ctx context.Context) *algebra {
	if a, err := engine.CosetModule(ctx, t.free, t.generators); err == nil {
		return t.erase(a, free.TwoSided)
	}
	return nil
}

// runBesideCosets is Solve, but a permutation module is enumerated meanwhile. If that ends first, it stops the run and returns the module.
func (p *Problem) runBesideCosets(ctx context.Context, f freeIdeal, opts engine.Options) (*Result, *algebra, error) {
	racing, finish := context.WithCancelCause(ctx)
	var enumeration sync.WaitGroup
	var module *algebra
	if p.header.Degree < 0 && !p.header.Partial && p.past.done == nil && len(f.config().Module.Generators) == 1 {
		enumeration.Go(func() {
			module = f.cosets(racing)
			if module != nil {
				finish(engine.ErrStopped)
			}
		})
	}
	result, err := p.Solve(racing, opts)
	finish(nil)
	enumeration.Wait()
	return result, module, err
}

// smallBasis is the most letters in the leading words of a basis whose normal words are found in a moment.
const smallBasis = 100_000

// askQuotient runs a problem in the free algebra, and has read fill in the answer from its normal words. The answer begins as
// blank. If a limit leaves no time to read the last basis, it is read from the last small one.
func (p *Problem) askQuotient(ctx context.Context, opts engine.Options, blank Answer, read func(context.Context, *algebra, *Answer) error) (*Answer, error) {
	f, err := p.free()
	if err != nil {
		return nil, err
	}
	var small *Result
	opts = p.patiently(ctx, opts)
	tell := opts.OnDegree
	opts.OnDegree = func(s engine.Summary) bool {
		if degree, _ := s.Degree().Get(); degree*s.Len() <= smallBasis {
			small = s.(*Result)
		}
		return !f.vanishes(s.(*Result)) && (tell == nil || tell(s))
	}
	result, module, err := p.runBesideCosets(ctx, f, opts)
	if err != nil {
		return nil, err
	}
	answerFrom := func(r *Result, a *algebra) (_ *Answer, err error) {
		answer := blank
		answer.Keys, answer.Verdict, answer.Result = slices.Clone(blank.Keys), engine.Yes, result
		ctx, cancel := afterRun(ctx)
		defer cancel()
		if a == nil {
			a, err = f.quotient(ctx, r)
		}
		if err == nil {
			if a.result, a.hint = r, r.hint(); r != result {
				a.hint = "there was no time or room to read the last basis, so this is from that of degree " + r.Degree().String()
			}
			err = read(ctx, a, &answer)
		}
		return &answer, err
	}
	answer, err := answerFrom(result, module)
	if err != nil && ctx.Err() == nil && !errors.Is(err, engine.ErrMemory) {
		return nil, err
	}
	if err != nil {
		if small != nil && blank.list == "" && slices.Equal(answer.Keys, blank.Keys) {
			answer, _ = answerFrom(small, nil) // it is stopped either way
		}
		answer.unknown("stopped: " + cmp.Or(context.Cause(ctx), err).Error())
	}
	return answer.qualified(), nil
}
