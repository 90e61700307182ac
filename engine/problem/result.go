package problem

import (
	"context"
	"errors"
	"io"
	"slices"
	"strconv"

	"github.com/lpgb/lpgb/engine"
	"github.com/lpgb/lpgb/engine/internal/structure"
	"github.com/lpgb/lpgb/format"
	"github.com/lpgb/lpgb/internal/list"
)

// A Result is a reduced Gröbner basis of a problem. It is an engine.Summary.
type Result struct {
	problem *Problem
	outcome outcome
	beside  []engine.Step // the work of a question's own search
}

// Ring returns the keys of the ring of the basis. A question may have put it in another order than its problem has.
func (r *Result) Ring() format.Keys { return r.problem.Ring() }

// Len returns the number of elements.
func (r *Result) Len() int { return r.outcome.Len() }

// Status says whether the basis is complete.
func (r *Result) Status() engine.Status { return r.outcome.Status() }

// Certainty says whether the result rests on chance.
func (r *Result) Certainty() engine.Certainty { return r.outcome.Certainty() }

// Degree returns the bound or, if the run stopped, the last degree that it finished, which may be none.
func (r *Result) Degree() engine.Bound { return r.outcome.Degree() }

// Steps returns the work on each degree.
func (r *Result) Steps() []engine.Step { return slices.Concat(r.outcome.Steps(), r.beside) }

// Over names the structure that stands for the basis, or is "". See [engine.Result.Over].
func (r *Result) Over() string { return r.outcome.Over() }

// InfiniteBasis reports whether that structure shows the reduced basis to be infinite. False says nothing.
func (r *Result) InfiniteBasis(ctx context.Context) bool { return r.outcome.InfiniteBasis(ctx) }

// Cause says why the run stopped, or is nil.
func (r *Result) Cause() error { return r.outcome.Cause() }

// Seed returns the seed that repeats the random choices of the run.
func (r *Result) Seed() uint64 { return r.outcome.Seed() }

// NonZero returns polynomials in the parameters. The basis stays one wherever none of them vanishes.
// If they are not known, the list is the word unknown.
func (r *Result) NonZero() []string { return r.problem.ideal.nonZero(r, r.problem.past.nonZero) }

// LeadDegrees returns the degree of the leading monomial of each element.
func (r *Result) LeadDegrees() []int { return r.problem.ideal.leadDegrees(r) }

// Basis returns the elements as text, ascending.
func (r *Result) Basis() format.Section {
	basis, _ := r.problem.ideal.sections(r)
	return basis
}

// Problem returns the problem with this basis known, so that its questions compute nothing again.
// If the run stopped, they carry on from there.
func (r *Result) Problem() *Problem {
	p := *r.problem
	p.past = past{nonZero: r.NonZero(), origin: r.problem.Fingerprint(), hash: p.past.hash}
	p.ideal, p.past.known = p.ideal.carrying(r)
	if r.Status() != engine.Stopped {
		p.past.done = r
	}
	return &p
}

// Continue carries on from r up to opts.Degree, or without a bound, and computes nothing twice.
func (r *Result) Continue(ctx context.Context, opts engine.Options) (*Result, error) {
	p, err := r.Problem().WithBound(opts.Degree)
	if err != nil {
		return nil, err
	}
	p.past.done = nil
	return p.Run(ctx, opts)
}

// conditions returns the key nonzero, if there is anything in it.
func conditions(nonZero []string) format.Keys {
	if len(nonZero) == 0 {
		return nil
	}
	return format.Keys{format.List("nonzero", nonZero)}
}

// Document returns the result as a file, which Load reads back.
func (r *Result) Document() format.Document {
	p := r.problem
	s := &format.Saved{
		Status: r.Status().String(), Proved: r.Certainty() == engine.Proved, Degree: -1, Size: r.Len(), Problem: r.problem.Fingerprint(), NonZero: r.NonZero(),
	}
	if d, bounded := r.Degree().Get(); bounded {
		s.Degree = d
	}
	whole, known := p.ideal.carrying(r)
	basis, pending := p.ideal.sections(r)
	sections, status := []format.Section{pending, basis}, format.Keys{format.Text("status", s.Status)}
	if s.Begun = [2]int{known.Begun.Relations, known.Begun.Degree}; s.Begun[0] > 0 {
		status = append(status, format.List("begun", list.Map(s.Begun[:], strconv.Itoa)))
	}
	if s.Over = r.Over(); s.Over == structure.OverPBW {
		status = append(status, format.Text("over", s.Over))
	} else if s.Over != "" {
		status, sections = append(status, format.Text("over", s.Over)), append(sections[:1], p.ideal.algebra().tables(structure.Of(known), s)...)
	} else if pending.Len() == 0 {
		sections = sections[1:]
	}
	return format.Document{Threads: p.settings.Threads, Sections: sections, Keys: slices.Concat(
		format.Keys{format.Number("format", format.Version)}, p.declarations(), p.extent(), format.Keys{format.Number("degree", s.Degree)}, status,
		format.Keys{format.Text("certainty", r.Certainty().String()), format.Text("problem", s.Problem)}, conditions(s.NonZero),
		format.Keys{format.Text("checksum", checksum(p, s, whole.digest(p.settings.Threads))), format.Number("size", sections[len(sections)-1].Len())},
	)}
}

// Write saves the result. [Result.Document] can write it as JSON too.
func (r *Result) Write(w io.Writer) error { return r.Document().Write(w) }

// hint says why the basis does not settle a question, and what to do.
func (r *Result) hint() string {
	if _, begun := r.Degree().Get(); r.Status() == engine.Stopped && !begun {
		return "the run stopped before it had finished a degree"
	} else if r.problem.header.Partial && r.Degree() == r.problem.partial() {
		return r.problem.lacking()
	} else if r.modulo() != "" && errors.Is(r.Cause(), engine.ErrStopped) {
		return "the run in the completed algebra stopped after degree " + r.Degree().String() + "; give a --degree above that, for answers modulo all longer words"
	} else if r.Status() == engine.Stopped {
		return "the run stopped after degree " + r.Degree().String()
	}
	return "the basis is truncated at degree " + r.Degree().String() + "; try a higher --degree, or --degree none"
}
