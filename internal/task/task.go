// Package task joins a problem file to the engine. It hides the field and the ring behind
// one type, for the command and the benchmarks.
package task

import (
	"context"
	"crypto/sha256"
	"errors"
	"fmt"
	"io"
	"slices"
	"strings"
	"sync"

	"github.com/lpgb/lpgb/engine"
	"github.com/lpgb/lpgb/field"
	"github.com/lpgb/lpgb/format"
	"github.com/lpgb/lpgb/internal/expr"
	"github.com/lpgb/lpgb/internal/poly"
)

// A Task is a problem in its ring. The summaries that its methods take must come from its own Run.
type Task interface {
	Info() *Info
	// Fingerprint names the presentation, whatever its field and bound.
	Fingerprint() string
	// Inputs counts the relations within the bound.
	Inputs() int
	// Run completes the ideal. The task sets the bound, the side and the known basis in opts.
	Run(ctx context.Context, opts engine.Options) (Outcome, error)
	// Result returns a basis as a result file, and Presentation returns the problem as a file.
	Result(s engine.Summary) format.Document
	Presentation() format.Document
	// NonZero returns the key, if any, for what this run and the saved one divided by.
	NonZero(s engine.Summary) format.Keys
	// Degrees returns the degree of the leading monomial of each element.
	Degrees(s engine.Summary) []int
	// Export writes a basis, or the problem if s is nil, in any of format.Writers.
	Export(w io.Writer, to string, s engine.Summary) error
	// SameBasis compares a basis with the polynomials that an exported script printed.
	SameBasis(s engine.Summary, printed []string) (bool, error)

	Member(ctx context.Context, query string, opts engine.Options) (engine.Answer, Outcome, error)
	// Reduce returns the remainders, and for each whether it is sure to be the normal form.
	Reduce(ctx context.Context, queries []string, opts engine.Options) ([]string, []bool, Outcome, error)
	Dimension(ctx context.Context, opts engine.Options) (Answer, error)
	// Verify checks a result or a certificate, against a task of the same ring if there is one.
	Verify(ctx context.Context, against Task) (Answer, error)
	// Free returns what only the free algebra has.
	Free() (Free, error)
}

// An Outcome is an *engine.Result of any ring.
type Outcome interface {
	engine.Summary
	Cause() error
	Seed() uint64
}

// An Answer is a list of keys, with a hint if some are unknown.
type Answer struct {
	Keys    format.Keys
	Hint    string
	Outcome Outcome // may be nil
}

// Info is the part of a task that needs no types.
type Info struct {
	format.Header
	Problem *format.Problem
	// Saved is nil unless the problem is a result.
	Saved *format.Saved
	// Ring describes the field, the ring and the side.
	Ring       format.Keys
	homogenize bool
}

// Bound returns the degree bound.
func (i *Info) Bound() engine.Bound { return bound(i.Degree) }

func bound(degree int) engine.Bound {
	if degree < 0 {
		return engine.Bound{}
	}
	return engine.UpTo(degree)
}

// New parses a problem. With homogenize it adds a central letter first.
func New(p *format.Problem, homogenize bool) (Task, error) {
	header, err := p.Header()
	if err != nil {
		return nil, err
	}
	info := &Info{Header: header, Problem: p, homogenize: homogenize}
	if info.Saved, err = p.Saved(); err != nil {
		return nil, err
	}
	if homogenize && header.Kind != format.Free {
		return nil, errors.New("only a free algebra can be homogenized")
	}
	if header.Prime == (field.Prime{}) {
		return withParams[field.Rat](info, field.Q{})
	}
	return withParams[field.Residue](info, header.Prime)
}

func withParams[E any](info *Info, k field.Field[E]) (Task, error) {
	if len(info.Params) == 0 {
		return inRing(info, k)
	}
	functions, err := field.NewFunctions(k, info.Params...)
	if err != nil {
		return nil, err
	}
	return inRing[field.Function[E]](info, functions)
}

// typed implements Task.
type typed[M, E any] struct {
	info        *Info
	ring        poly.Arithmetic[M, E]
	generators  []poly.Poly[M, E]
	implied     []poly.Poly[M, E]
	degree      func(M) int
	algorithm   func(context.Context, []poly.Poly[M, E], engine.Options) (*engine.Result[M, E], error)
	dimension   func(context.Context, engine.Options) (Answer, error)
	free        *freeTask[E] // nil in other rings
	fingerprint func() string
}

func newTyped[M, E any, R poly.Arithmetic[M, E]](info *Info, ring R, generators []poly.Poly[M, E], degree func(M) int,
	algorithm func(context.Context, R, []poly.Poly[M, E], engine.Options) (*engine.Result[M, E], error)) *typed[M, E] {
	t := &typed[M, E]{info: info, ring: ring, generators: generators, degree: degree}
	t.algorithm = func(ctx context.Context, fs []poly.Poly[M, E], opts engine.Options) (*engine.Result[M, E], error) {
		return algorithm(ctx, ring, fs, opts)
	}
	t.dimension = func(context.Context, engine.Options) (Answer, error) {
		return Answer{}, fmt.Errorf("dim does not apply to ring: %s", info.Kind)
	}
	t.fingerprint = sync.OnceValue(t.hash)
	return t
}

func (t *typed[M, E]) Info() *Info         { return t.info }
func (t *typed[M, E]) Fingerprint() string { return t.fingerprint() }

// resumes reports whether the saved basis is one of this ring.
func (i *Info) resumes() bool { return i.Saved != nil && i.Saved.Valid && !i.homogenize }

// hash reads the relations over Q, so that the images modulo all primes have one fingerprint.
func (t *typed[M, E]) hash() string {
	if t.info.resumes() && t.info.Saved.Problem != "" {
		return t.info.Saved.Problem
	}
	if t.ring.Field().Characteristic() > 0 {
		if rational, err := New(t.info.Problem.With("field", "Q"), t.info.homogenize); err == nil {
			return rational.Fingerprint()
		}
	}
	var lines []string
	for _, k := range t.info.Ring {
		lines = append(lines, k.Name+": "+k.Value)
	}
	buffer := make([]byte, 0, 1<<12)
	for _, f := range t.generators {
		buffer = t.ring.Append(buffer[:0], f)
		lines = append(lines, string(buffer))
	}
	slices.Sort(lines)
	return fmt.Sprintf("%.12x", sha256.Sum256([]byte(strings.Join(lines, "\n"))))
}

func (t *typed[M, E]) Inputs() (n int) {
	for _, f := range t.generators {
		if _, d := poly.Span(f, t.degree); t.info.Degree < 0 || d <= t.info.Degree {
			n++
		}
	}
	return n
}

// options adds what the problem itself says.
func (t *typed[M, E]) options(opts engine.Options) engine.Options {
	opts.Degree, opts.Side = t.info.Bound(), t.info.Side
	if s := t.info.Saved; s != nil {
		// Even as mere generators, a probable basis passes its doubt on.
		opts.Known = &engine.Known{Generators: true}
		if s.Proved {
			opts.Known.Certainty = engine.Proved
		}
		if t.info.resumes() {
			opts.Known.Size, opts.Known.Degree, opts.Known.Generators = s.Size, bound(s.Degree), false
			if s.Status == "complete" {
				opts.Known.Degree = engine.Bound{}
			}
		}
	}
	return opts
}

// place gives an error of the engine its line in the file.
func (t *typed[M, E]) place(err error) error {
	p := t.info.Problem
	if e, ok := errors.AsType[*engine.RelationError](err); ok {
		return p.ErrorAt(e.Index, e.Cause)
	}
	if e, ok := errors.AsType[*engine.Fault](err); ok {
		what := "this element is wrong"
		if len(e.Elements) > 1 {
			what = fmt.Sprintf("this element and the one on line %d fail", p.Line(e.Elements[1]))
		}
		return Refutation{p.ErrorAt(e.Elements[0], what+": "+e.Cause)}
	}
	return err
}

// A Refutation is an error which shows that a result or a certificate is wrong.
type Refutation struct{ error }

func (r Refutation) Unwrap() error { return r.error }

func (t *typed[M, E]) run(ctx context.Context, opts engine.Options) (*engine.Result[M, E], error) {
	result, err := t.algorithm(ctx, t.generators, t.options(opts))
	return result, t.place(err)
}

func (t *typed[M, E]) Run(ctx context.Context, opts engine.Options) (Outcome, error) {
	result, err := t.run(ctx, opts)
	if err != nil {
		return nil, err
	}
	return result, nil
}

func (t *typed[M, E]) query(text string) (poly.Poly[M, E], error) {
	f, err := t.ring.Parse(text)
	if err != nil {
		return f, fmt.Errorf("in %q, %w", expr.Clip(text), err)
	}
	return f, nil
}

// aboutQuery keeps a fault in a query from being blamed on a relation.
func aboutQuery(err error) error {
	if e, ok := errors.AsType[*engine.RelationError](err); ok {
		return errors.New("in the query, " + e.Cause)
	}
	return err
}

func (t *typed[M, E]) Member(ctx context.Context, query string, opts engine.Options) (engine.Answer, Outcome, error) {
	f, err := t.query(query)
	if err != nil {
		return engine.Unknown, nil, err
	}
	answer, result, err := engine.Member(ctx, f, opts, func(opts engine.Options) (*engine.Result[M, E], error) { return t.run(ctx, opts) })
	return answer, result, aboutQuery(err)
}

func (t *typed[M, E]) Reduce(ctx context.Context, queries []string, opts engine.Options) (texts []string, sure []bool, _ Outcome, err error) {
	fs := make([]poly.Poly[M, E], len(queries))
	for i, query := range queries {
		if fs[i], err = t.query(query); err != nil {
			return nil, nil, nil, err
		}
	}
	texts, sure = slices.Clone(queries), make([]bool, len(fs))
	var failure error
	unsure := func(s engine.Summary) bool {
		result := s.(*engine.Result[M, E])
		var remainders []poly.Poly[M, E]
		remainders, failure = result.ReduceAll(ctx, fs)
		for i, h := range remainders {
			texts[i], sure[i] = t.ring.Format(h), result.Decides(h)
		}
		return failure == nil && slices.Contains(sure, false)
	}
	opts.OnDegree = unsure
	result, err := t.run(ctx, opts)
	if err != nil {
		return nil, nil, nil, err
	}
	if result.Status() != engine.Stopped {
		unsure(result)
	}
	if ctx.Err() != nil {
		failure = nil
	}
	return texts, sure, result, aboutQuery(failure)
}

func (t *typed[M, E]) Dimension(ctx context.Context, opts engine.Options) (Answer, error) {
	return t.dimension(ctx, opts)
}

func (t *typed[M, E]) Free() (Free, error) {
	if t.free == nil {
		return nil, fmt.Errorf("this needs ring: free, not ring: %s", t.info.Kind)
	}
	return t.free, nil
}

// withImplied returns the generators, and then the relations of inverses.
func (t *typed[M, E]) withImplied() []poly.Poly[M, E] { return slices.Concat(t.generators, t.implied) }
