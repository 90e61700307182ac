// Package problem is a problem as a whole, in any ring and over any field: load it, run it, ask it,
// and save the result. It only loads, calls package engine, and writes what that returns.
//
// [Load] reads any file that the command reads. A saved result is a problem too, and what it holds is not
// computed again. Each question returns an [Answer], which says whether it is known and what it rests on.
// When a limit is reached, a run or a question returns what it has, and no error. An error means bad input.
//
// The methods take engine.Options, but the bound and the side come from the problem.
// Problems and results are immutable and safe to share.
package problem

import (
	"cmp"
	"context"
	"errors"
	"fmt"
	"io"
	"iter"
	"maps"
	"math"
	"os"
	"slices"
	"sync"

	"github.com/lpgb/lpgb/engine"
	"github.com/lpgb/lpgb/field"
	"github.com/lpgb/lpgb/field/poly"
	"github.com/lpgb/lpgb/format"
	"github.com/lpgb/lpgb/free"
	"github.com/lpgb/lpgb/internal/files"
)

// Settings say how a file is read. The zero value reads it as it is.
type Settings struct {
	// From names the format, if the content does not tell. It is native, json, xml, singular, ms, bergman or kbmag.
	From string
	// Keys replace those of the file, such as "degree", "field", "order", "vars" and "set".
	Keys map[string]string
	// Homogenize adds a central letter that makes the relations homogeneous.
	Homogenize bool
	// Threads is the most that reading and writing use at once, or 0 for all cores.
	Threads int
}

// A Problem is an ideal or a module in its ring, with a bound, and perhaps with a known basis.
type Problem struct {
	header   files.Header
	source   *files.Problem
	settings Settings
	ring     format.Keys    // the field, the ring and the side
	notation *poly.Notation // of the questions
	held     opaque         // see idealOf
	past     past
	notes    []string
	// inMemory says that the relations were given as polynomials, so that the source has only the ring.
	inMemory bool
}

// Load reads the file at a path.
func Load(ctx context.Context, path string, s Settings) (*Problem, error) {
	file, err := os.Open(path)
	if err != nil {
		return nil, err
	}
	p, err := Read(ctx, path, file, s)
	return p, errors.Join(err, file.Close())
}

// Read reads a file, whose name is for messages. A fault at a place in it is a *format.Error.
// If the context ends first, the error is its cause.
func Read(ctx context.Context, name string, r io.Reader, s Settings) (*Problem, error) {
	source, err := files.Read(ctx, name, r, s.From, expandInScript)
	if err != nil {
		return nil, err
	}
	return fromFile(ctx, source, s)
}

// fromFile parses a file that has been read.
func fromFile(ctx context.Context, source *files.Problem, s Settings) (*Problem, error) {
	if err := cmp.Or(checkThreads(s.Threads), files.CheckKeys(slices.Collect(maps.Keys(s.Keys))...)); err != nil {
		return nil, err
	}
	for _, key := range slices.Sorted(maps.Keys(s.Keys)) {
		source = source.With(key, s.Keys[key])
	}
	s.Keys = nil
	if _, err := source.Header(); err != nil {
		return nil, err
	}
	saved, err := source.Saved()
	if err != nil {
		return nil, err
	}
	if saved != nil && saved.OtherField {
		return nil, fmt.Errorf("%s is a result over another field, and its basis need not be one over this field, nor generate the same ideal; "+
			"change the field, or set the parameters, of the problem that it came from", source.Name())
	}
	p, err := parse(ctx, source, s)
	if err == nil && saved != nil {
		err = p.recall(ctx, saved)
	}
	if err != nil {
		return nil, err
	}
	return p, nil
}

func checkThreads(n int) error {
	const most = 4096
	if n < 0 || n > most {
		return &field.ArgumentError{Cause: fmt.Sprintf("the number of threads must lie between 0 and the limit of %d", most)}
	}
	return nil
}

// parse makes the ring and the generators. It takes a saved basis as mere relations.
func parse(ctx context.Context, source *files.Problem, s Settings) (*Problem, error) {
	p, err := declare(source, s)
	if err != nil {
		return nil, err
	}
	k, err := fieldOf(ctx, p)
	if err == nil {
		err = load(ctx, p, k)
	}
	if err != nil {
		return nil, err
	}
	return p, nil
}

// declare returns a problem that has no ring yet.
func declare(source *files.Problem, s Settings) (*Problem, error) {
	header, err := source.Header()
	if err != nil {
		return nil, err
	}
	if s.Homogenize && header.Kind != files.Free {
		return nil, errors.New("only a free algebra can be homogenized")
	}
	p := &Problem{header: header, source: source, settings: s, notes: source.Notes(), notation: new(poly.Notation)}
	p.past.hash = sync.OnceValue(p.hash)
	return p, nil
}

// Bound returns the degree bound.
func (p *Problem) Bound() engine.Bound { return bound(p.header.Degree) }

// WithBound returns the problem with another bound. It keeps the basis that is known.
func (p *Problem) WithBound(b engine.Bound) (*Problem, error) {
	degree, bounded := b.Get()
	if degree < 0 || degree > math.MaxInt32 {
		return nil, &field.ArgumentError{Cause: "the degree bound is negative, or too large"}
	} else if b == p.Bound() {
		return p, nil
	}
	q := *p
	q.header.Degree, q.source = -1, p.source.With("degree", b.String())
	if bounded {
		q.header.Degree = degree
	}
	return &q, nil
}

func bound(degree int) engine.Bound {
	if degree < 0 {
		return engine.Bound{}
	}
	return engine.UpTo(degree)
}

// Run computes the reduced Gröbner basis, or what opts.Goal takes in its place. If the context ends, the result has the status Stopped.
func (p *Problem) Run(ctx context.Context, opts engine.Options) (last *Result, err error) {
	for last, err = range p.Degrees(ctx, opts) {
		continue
	}
	return last, err
}

// Solve is Run with the goal engine.AnyStructure. It may end with a structure that stands for an infinite basis; see [Result.Over].
func (p *Problem) Solve(ctx context.Context, opts engine.Options) (*Result, error) {
	opts.Goal = engine.AnyStructure
	return p.Run(ctx, opts)
}

// Degrees is Run, but yields the result so far after each degree, as [engine.Degrees] does.
func (p *Problem) Degrees(ctx context.Context, opts engine.Options) iter.Seq2[*Result, error] {
	return func(yield func(*Result, error) bool) {
		for known, err := range idealOf(p).degrees(ctx, p.options(opts)) {
			if err != nil {
				yield(nil, p.place(err))
			} else if !yield(knowing(p, known), nil) {
				return
			}
		}
	}
}

// options returns those of a call of the engine.
func (p *Problem) options(opts engine.Options) engine.Options {
	opts.Degree, opts.Side = p.Bound(), free.TwoSided // the ideal knows its side
	return opts
}

// knowing returns the result that has this ideal.
func knowing(p *Problem, known ideal) *Result {
	q := *p
	q.held = known
	return &Result{known.outcome(), &q}
}

// place gives an error of the engine its line in the file.
func (p *Problem) place(err error) error {
	if e, ok := errors.AsType[*poly.RelationError](err); ok {
		return p.source.ErrorAt(e.Index, e.Cause)
	}
	if e, ok := errors.AsType[*poly.Fault](err); ok {
		if len(e.Elements) == 0 {
			return refutation{fmt.Errorf("%s: %w", p.source.Name(), e)}
		}
		what := "this element is wrong"
		if len(e.Elements) > 1 {
			what = fmt.Sprintf("this element and the one on line %d fail", p.source.Line(e.Elements[1]))
		}
		return refutation{p.source.ErrorAt(e.Elements[0], what+": "+e.Cause)}
	}
	return err
}
