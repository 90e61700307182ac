package structure

import (
	"fmt"
	"math/big"
	"slices"
	"sync"

	"github.com/lpgb/lpgb/engine/internal/coef"
	"github.com/lpgb/lpgb/engine/internal/loop"
	"github.com/lpgb/lpgb/engine/internal/loop/round"
	"github.com/lpgb/lpgb/engine/internal/loop/run"
	"github.com/lpgb/lpgb/engine/internal/pbw"
	"github.com/lpgb/lpgb/field/poly"
	"github.com/lpgb/lpgb/free"
	"github.com/lpgb/lpgb/free/quotient"
	"github.com/lpgb/lpgb/internal/automaton"
	"github.com/lpgb/lpgb/internal/cyclotomic"
	"github.com/lpgb/lpgb/internal/dfa"
	"github.com/lpgb/lpgb/internal/list"
	"github.com/lpgb/lpgb/internal/par"
)

// A pbwRun is a completion over a PBW algebra, which takes turns with that in the free algebra. It waits whenever it has done the work that it is allowed.
type pbwRun struct {
	algebra *pbw.Algebra
	stop    func()
	allow   chan int64
	paused  chan bool // it is closed at the end
	allowed int64
	// These are set at the end. Basis stays nil if the run has failed.
	basis   *pbw.Basis
	state   run.State[free.Word]
	watched *coef.Watched
}

// entryWork is about what an entry of a matrix costs.
const entryWork = 8

// turn returns how much work the run may have done in all, once the completion beside it has done so much.
func (p *pbwRun) turn(credit int64, bounded, last bool) int64 {
	const least, first, final = 2_000_000, 400_000_000, 100_000_000
	allowed := max(credit/8, p.allowed+p.allowed/4, least)
	switch {
	case last:
		allowed += max(credit, final)
	case bounded || p.algebra.Derived:
	case p.algebra.Brackets():
		// Products are costly here, and where the free basis is finite the tables are the faster way.
		allowed = max(allowed, 2*credit, first/16)
	default:
		allowed = max(2*allowed, 32*credit, first)
	}
	return min(allowed, 1<<60)
}

// recognisePBW returns nil if some relations and their basis so far are not those of a PBW algebra.
func recognisePBW(pool *par.Pool, r *coef.Ring, k coef.Field, relations, basis []coef.Poly) *pbw.Algebra {
	return pbw.Recognise(r, k, relations, basis, func(fs []coef.Poly) []coef.Poly {
		if reduce := reducerOf(pool, r, basis); reduce != nil {
			return reduce(pool, fs)
		}
		return nil
	})
}

// reducerOf returns nil once the pool has stopped.
func reducerOf(pool *par.Pool, r *coef.Ring, basis []coef.Poly) func(*par.Pool, []coef.Poly) []coef.Poly {
	b := &round.Batch{Basis: list.Map(basis, disown), Leads: automaton.Build(pool, r.Plain().Letters(), list.Map(basis, leadingWord), 0)}
	if b.Leads == nil {
		return nil
	}
	reduce := loop.NewReducer(r.Plain(), b)
	return func(pool *par.Pool, fs []coef.Poly) []coef.Poly {
		return list.Map(reduce(pool, list.Map(fs, disown)), disown)
	}
}

func disown(f coef.Poly) coef.Poly { return poly.Wrap(poly.Raw(f)) }

func leadingWord(f coef.Poly) free.Word { return f.Lead().Monomial }

// overPBW gives the run over a PBW algebra its turn, once there is one. It returns the structure if the run ends.
func (f *Finder) overPBW(s run.State[free.Word], last bool) run.Structure {
	if f.pbw == nil && (f.credit >= 2*f.lookedForPBW || last) {
		f.lookedForPBW = f.credit
		f.startPBW(s)
	}
	p := f.pbw
	if p == nil || p.allow == nil || p.algebra.Brackets() && pbw.Bounded(f.given, s.Basis) {
		return nil
	}
	p.allowed = p.turn(f.credit, f.ctl.Bound < run.Unbounded, last)
	if p.allow <- p.allowed; <-p.paused {
		return nil
	}
	if p.allow = nil; p.basis == nil || !p.basis.Faithful() && !p.basis.Light() {
		return nil
	}
	for _, step := range p.state.Steps {
		step.Method = pbw.Name + ", " + step.Method
		f.Steps = append(f.Steps, step)
	}
	if outer, ok := f.k.(*coef.Watched); ok {
		for _, divisor := range p.watched.Divisors(false) {
			outer.Note(divisor)
		}
		outer.Lost = outer.Lost || p.watched.Lost
	}
	return overPBW(f.given, p.basis)
}

// startPBW keeps the random numbers and the divisors of the run apart, since it may never end.
func (f *Finder) startPBW(s run.State[free.Word]) {
	k, chance := f.k, f.ctl.Chance
	if outer, ok := k.(*coef.Watched); ok {
		k = outer.Parametric
	}
	k, watched := coef.Watch(k)
	a := recognisePBW(f.ctl.Pool, f.given, k, f.givenRelations, s.Basis)
	if a == nil {
		return
	} else if chance != nil {
		chance = chance.Aside()
	}
	pool, stop := f.ctl.Pool.Racing()
	p := &pbwRun{algebra: a, stop: stop, allow: make(chan int64), paused: make(chan bool), watched: watched}
	f.pbw = p
	go func(allow <-chan int64) {
		defer close(p.paused)
		var mu sync.Mutex
		done, allowed, open := int64(0), <-allow, true
		ctl := run.Quiet[free.Word](pool, run.Unbounded, chance)
		ctl.Progress = func(degree, _, pairs int) {
			f.ctl.Activity(fmt.Sprintf("PBW basis, degree %d, %d pairs", degree, pairs))
		}
		p.basis, p.state, _ = a.Complete(ctl, k, f.givenRelations, f.threads, func(work int) {
			mu.Lock()
			defer mu.Unlock()
			for done += entryWork * int64(work); open && done > allowed && !pool.Stopped(); {
				p.paused <- true
				allowed, open = <-allow
			}
		})
		p.state.Probable = p.state.Probable || a.Derived && s.Probable
	}(p.allow)
}

// Close ends what the finder has begun.
func (f *Finder) Close() {
	if p := f.pbw; p != nil {
		if p.stop(); p.allow != nil {
			close(p.allow)
			for range p.paused { //nolint:revive // it waits for the end
			}
		}
		p.allow = nil
	}
}

// overPBW returns the structure of a basis.
func overPBW(r *coef.Ring, b *pbw.Basis) run.Structure {
	if b.Faithful() {
		return b
	}
	return &truncating{Basis: b, ring: r}
}

// PBW returns the basis behind a structure, or nil if that is of another kind.
func PBW(s run.Structure) *pbw.Basis {
	if t, ok := s.(*truncating); ok {
		return t.Basis
	}
	b, _ := s.(*pbw.Basis)
	return b
}

// LoadPBW returns the structure of a saved result, or a *run.Fault.
func LoadPBW(r *coef.Ring, basis, rules []coef.Poly) (run.Structure, error) {
	a := recognisePBW(par.Serial(), r, r.Field(), rules, nil)
	if a == nil || len(a.Rules()) != len(rules) {
		return nil, &run.Fault{Elements: []int{min(len(basis), len(basis)+len(rules)-1)}, Cause: "the relations must say how each pair of letters commutes, and nothing else"}
	}
	b, err := a.Load(basis)
	if err != nil {
		return nil, err
	}
	return overPBW(r, b), nil
}

// A truncating structure is a PBW basis whose normal words are not those of the free algebra. Its order compares degrees first, so no relation
// falls in degree when it is completed in the free algebra, and a truncated basis there is exact up to its bound.
type truncating struct {
	*pbw.Basis
	ring *coef.Ring

	mu     sync.Mutex
	state  run.State[free.Word]
	reduce func(*par.Pool, []coef.Poly) []coef.Poly
}

// upTo returns a basis in the plain ring that is exact up to a degree there. It means nothing once the pool has stopped.
func (t *truncating) upTo(pool *par.Pool, degree int) (run.State[free.Word], func(*par.Pool, []coef.Poly) []coef.Poly) {
	t.mu.Lock()
	defer t.mu.Unlock()
	if t.reduce == nil || degree > t.state.Degree && !t.state.Complete {
		s, _ := loop.Complete(run.Quiet[free.Word](pool, degree, nil), t.ring.Plain(), list.Map(slices.Concat(t.Rules(), t.Elements()), disown), loop.Options{})
		if reduce := reducerOf(pool, t.ring, s.Basis); !pool.Stopped() {
			t.state, t.reduce = s, reduce
		}
	}
	return t.state, t.reduce
}

func (t *truncating) NormalForms(pool *par.Pool, fs []coef.Poly) ([]coef.Poly, error) {
	fs, _ = t.Basis.NormalForms(pool, fs)
	if _, reduce := t.upTo(pool, slices.Max(append(list.Map(fs, t.ring.Plain().Degree), 0))); !pool.Stopped() {
		return reduce(pool, fs), nil
	}
	return fs, nil
}

// Acceptor needs a degree, unless the quotient has finite dimension.
func (t *truncating) Acceptor(pool *par.Pool, degree int) *dfa.DFA {
	if numerator, _, pole := t.Series(pool); pole == 0 {
		degree = len(numerator)
	} else if degree < 0 {
		return nil
	}
	s, _ := t.upTo(pool, degree+1)
	g, err := quotient.New(t.ring, list.Map(s.Basis, leadingWord), free.TwoSided)
	if err != nil || pool.Stopped() {
		return nil
	}
	a := new(dfa.DFA)
	for v := range g.Len() {
		edges, accepting := g.Vertex(v)
		a.Add(dfa.Mark(accepting), list.Map(edges, func(e quotient.Edge) dfa.Edge { return dfa.Edge{Label: uint32(e.Letter), To: uint32(e.To)} })...)
	}
	return a
}

// finite returns the basis in the free algebra, if the quotient has finite dimension or that basis is complete by twice the degree of the PBW basis.
func (t *truncating) finite(pool *par.Pool) []coef.Poly {
	degree := 2 + 2*slices.Max(append(list.Map(t.Elements(), t.ring.Plain().Degree), 2*slices.Max(t.ring.Plain().Config().Weights)))
	if _, _, pole := t.Series(pool); pole == 0 {
		degree = run.Unbounded
	}
	if s, _ := t.upTo(pool, degree); s.Complete && !pool.Stopped() {
		return s.Basis
	}
	return nil
}

func formulaOfPBW(pool *par.Pool, b *pbw.Basis) *formula {
	numerator, denominator, pole := b.Series(pool)
	f := &formula{pool: pool, gk: pole, polynomial: true, series: func() (_, _ cyclotomic.Poly) { return numerator, denominator }}
	if pole == 0 {
		f.dimension, f.top = new(big.Int), len(numerator)-1
		for _, c := range numerator {
			f.dimension.Add(f.dimension, c)
		}
	}
	return f
}
