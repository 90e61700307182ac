// Package problem is a problem as a whole, in any ring and over any field: load it, run it, ask it,
// and save the result. Whatever the command lpgb computes, it computes by this package.
//
// [Load] reads any file that the command reads. A saved result is a problem too, and what it holds is not
// computed again. Each question returns an [Answer], which says whether it is known and what it rests on.
// When a context ends, a run or a question returns what it has, and no error. An error means bad input.
//
// The methods take engine.Options, but the bound, the side and the known basis come from the problem.
// Options.OnDegree and Options.OnStructure receive a *[Result]. The questions look for a structure unless that refuses it.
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
)

// Settings say how a file is read. The zero value reads it as it is.
type Settings struct {
	// From names the format, if the content does not tell. See format.Readers.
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
	header   format.Header
	source   *format.Problem
	settings Settings
	ring     format.Keys // the field, the ring and the side
	config   config
	notation *poly.Notation // of the questions
	ideal    ideal
	counting question // Hilbert, in a commutative ring
	past     past
	notes    []string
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
	source, err := format.ReadContext(ctx, name, r, s.From)
	if err != nil {
		return nil, err
	}
	return New(ctx, source, s)
}

// New parses a file that has been read.
func New(ctx context.Context, source *format.Problem, s Settings) (*Problem, error) {
	if source == nil {
		return nil, &field.ArgumentError{Cause: "the problem is nil"}
	}
	if err := cmp.Or(checkThreads(s.Threads), format.CheckKeys(slices.Collect(maps.Keys(s.Keys))...)); err != nil {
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
func parse(ctx context.Context, source *format.Problem, s Settings) (*Problem, error) {
	header, err := source.Header()
	if err != nil {
		return nil, err
	}
	if s.Homogenize && header.Kind != format.Free {
		return nil, errors.New("only a free algebra can be homogenized")
	}
	p := &Problem{header: header, source: source, settings: s, notes: source.Notes()}
	k, err := p.field(ctx)
	if err == nil {
		err = inRing(ctx, p, k)
	}
	p.notation = new(poly.Notation)
	if err == nil && (!s.Homogenize || source.Writing() == "") {
		p.notation, err = p.ideal.notation(source)
	}
	if err == nil {
		var probable bool
		if probable, p.past.nonZero, err = p.ideal.conditions(source); probable {
			p.past.known = &engine.Known{Generators: true, Certainty: engine.Probable}
		}
	}
	if err != nil {
		return nil, err
	}
	p.past.hash = sync.OnceValue(p.hash)
	return p, nil
}

// Name returns the name of the file.
func (p *Problem) Name() string { return p.source.Name() }

// Ring returns the keys that describe the field, the ring and the side.
func (p *Problem) Ring() format.Keys { return slices.Clone(p.ring) }

// Kind returns the kind of the ring.
func (p *Problem) Kind() format.Kind { return p.header.Kind }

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
	q.header.Degree, q.past.done, q.source = -1, nil, p.source.With("degree", b.String())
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

// Notes returns what a user should know of how the file was read, such as that a result has been edited.
func (p *Problem) Notes() []string { return slices.Clone(p.notes) }

// Certainty is Probable for a saved result that is only probable. Its doubt passes to all that is computed from it.
func (p *Problem) Certainty() engine.Certainty {
	if p.past.known == nil {
		return engine.Proved
	}
	return p.past.known.Certainty
}

// Inputs counts the relations within the bound.
func (p *Problem) Inputs() int { return p.ideal.inputs(p.header.Degree) }

// IsCertificate reports whether the file is a certificate, which is only for Verify.
func (p *Problem) IsCertificate() bool { return p.source.IsCertificate() }

// Run computes the reduced Gröbner basis. If the context ends, the result has the status Stopped.
func (p *Problem) Run(ctx context.Context, opts engine.Options) (*Result, error) {
	if done := p.past.done; done != nil && (!opts.Prove || done.Certainty() == engine.Proved) && (done.Over() == "" || opts.OnStructure != nil && opts.OnStructure(done)) {
		return done, nil
	}
	opts.Degree, opts.Side, opts.Known = p.Bound(), p.header.Side, p.past.known
	return p.complete(ctx, opts)
}

// Solve is Run, but it also looks for a structure that stands for the basis, which may then be infinite; see [Result.Over]. This is how the questions run.
func (p *Problem) Solve(ctx context.Context, opts engine.Options) (*Result, error) {
	if opts.OnStructure == nil {
		opts.OnStructure = func(engine.Summary) bool { return true }
	}
	return p.Run(ctx, opts)
}

// Degrees is Run, but yields the result so far after each degree, as [engine.Degrees] does.
func (p *Problem) Degrees(ctx context.Context, opts engine.Options) iter.Seq2[*Result, error] {
	return engine.Degrees(opts, func(opts engine.Options) (*Result, error) { return p.Run(ctx, opts) })
}

// complete is Run with the options as they are.
func (p *Problem) complete(ctx context.Context, opts engine.Options) (*Result, error) {
	if p.header.Partial {
		known := *cmp.Or(opts.Known, &engine.Known{Generators: true, Certainty: engine.Proved})
		known.Partial, opts.Known = p.partial(), &known
	}
	if tell := opts.OnDegree; tell != nil {
		opts.OnDegree = func(s engine.Summary) bool { return tell(&Result{problem: p, outcome: s.(outcome)}) }
	}
	if tell := opts.OnStructure; tell != nil {
		opts.OnStructure = func(s engine.Summary) bool { return tell(&Result{problem: p, outcome: s.(outcome)}) }
	}
	o, err := p.ideal.complete(ctx, opts)
	if err != nil {
		return nil, p.place(err)
	}
	return &Result{problem: p, outcome: o}, nil
}

// place gives an error of the engine its line in the file.
func (p *Problem) place(err error) error {
	if e, ok := errors.AsType[*engine.RelationError](err); ok {
		return p.source.ErrorAt(e.Index, e.Cause)
	}
	if e, ok := errors.AsType[*engine.Fault](err); ok {
		what := "this element is wrong"
		if len(e.Elements) > 1 {
			what = fmt.Sprintf("this element and the one on line %d fail", p.source.Line(e.Elements[1]))
		}
		return refutation{p.source.ErrorAt(e.Elements[0], what+": "+e.Cause)}
	}
	return err
}
