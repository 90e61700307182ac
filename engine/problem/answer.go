package problem

import (
	"cmp"
	"context"
	"io"
	"math/big"
	"slices"
	"time"

	"github.com/lpgb/lpgb/engine"
	"github.com/lpgb/lpgb/field"
	"github.com/lpgb/lpgb/format"
	"github.com/lpgb/lpgb/free/quotient"
	"github.com/lpgb/lpgb/internal/expr"
)

// An Answer is what the command prints for a question.
type Answer struct {
	// Verdict is No if the answer is no, Unknown if any of it is unknown or missing, and else Yes.
	Verdict engine.Answer
	// Keys hold the answer, with the keys certainty and nonzero for what it rests on.
	Keys format.Keys
	// Lines hold it instead if it is a list: normal forms, or words.
	Lines []string
	// Notes say why something is unknown. For a list they also say what it rests on.
	Notes []string
	// Result is the basis that the answer comes from. It is nil for Verify. Hilbert, Dimension and
	// Member may have put its variables in a better order.
	Result *Result
	// Fault is what Verify found to be wrong, mostly a *format.Error.
	Fault error

	// Dimension is that of [Problem.Dimension], or nil if it is infinite or not known. Finite says which.
	Dimension *big.Int
	Finite    engine.Answer
	// Coefficients are those of [Problem.Hilbert] that are known, from degree 0. Series is nil if it is not known.
	Coefficients []*big.Int
	Series       *quotient.Series
	// Betti is the table of [Problem.Betti], and Matrices are those of [Problem.Matrices]. They are nil if they are not known.
	Betti    *engine.BettiTable
	Matrices *format.Matrices
	// Basis is that of [Problem.Centre] or [Problem.Radical], whose Dimension is then that of the subspace. The functions of package engine give it as polynomials.
	Basis []string
	// These are the Layers of the radical, the dimensions of [Problem.Hochschild], and the Ranks of Betti where there is no grading.
	Layers, Cohomology, Homology, Ranks []int
	// Terms are those of [Problem.GradedHilbert], in its Names.
	Names []string
	Terms []field.Term[field.Rat]
	// Presentation is the answer of [Problem.Kernel] or [Problem.Syzygies].
	Presentation *Result

	probable  bool   // the question has drawn random numbers of its own
	quadratic bool   // the basis is complete and quadratic
	list      string // the name of Lines in JSON, or ""
}

// Get returns the value of a key, or "".
func (a *Answer) Get(key string) string { return a.Keys.Get(key) }

// Write writes the keys, or else the lines.
func (a *Answer) Write(w io.Writer) error {
	if a.Matrices != nil {
		return a.Matrices.Write(w, a.Keys)
	}
	if a.list != "" {
		return format.Document{Sections: []format.Section{format.Lines("", a.Lines)}, Threads: 1}.Write(w)
	}
	return a.document().Write(w)
}

func (a *Answer) document() format.Document {
	d := format.Document{Keys: a.Keys, Threads: 1}
	switch {
	case a.Presentation != nil:
		return a.Presentation.Document()
	case a.list != "":
		d.Sections = []format.Section{format.Lines(a.list, a.Lines)}
	case a.Basis != nil:
		d.Sections = []format.Section{format.Lines("basis", a.Basis)}
	}
	return d
}

// WriteJSON writes the answer as one object.
func (a *Answer) WriteJSON(w io.Writer) error {
	if a.Matrices != nil {
		return a.Matrices.WriteJSON(w, a.Keys)
	}
	return a.document().WriteJSON(w)
}

func newAnswer(r *Result, keys ...format.Key) *Answer {
	return &Answer{Verdict: engine.Yes, Keys: keys, Result: r}
}

// unknown notes why the answer, or a part of it, is not known.
func (a *Answer) unknown(why string) {
	a.Verdict = engine.Unknown
	a.Notes = append(a.Notes, why)
}

// stopped is unknown for a context that has ended.
func (a *Answer) stopped(ctx context.Context) { a.unknown("stopped: " + context.Cause(ctx).Error()) }

// qualified adds what the answer rests on, with any divisors of its own. Every answer from a basis ends by way of it.
func (a *Answer) qualified(divisors ...string) *Answer {
	nonZero := conditions(a.Result.problem.ideal.nonZero(a.Result, append(divisors, a.Result.problem.past.nonZero...)))
	if a.probable {
		a.Keys = append(a.Keys, format.Text("certainty", engine.Probable.String()))
	} else if a.saysSomething() || a.Result.Certainty() != engine.Proved {
		a.Keys = append(a.Keys, format.Text("certainty", a.Result.Certainty().String()))
	}
	a.Keys = append(a.Keys, nonZero...)
	if a.list != "" && a.Result.Certainty() != engine.Proved {
		a.Notes = append(a.Notes, "this rests on a probable basis; --prove makes it certain")
	}
	if a.list != "" && nonZero.Get("nonzero") == unknownDivisors {
		a.Notes = append(a.Notes, "this holds for generic values of the parameters; which are nonzero is not known, but --prove tells")
	} else if a.list != "" && nonZero != nil {
		a.Notes = append(a.Notes, "this holds for values of the parameters at which these are nonzero: "+expr.Abridge(nonZero[0].Value))
	}
	return a
}

// saysSomething reports whether what was asked for is known, at least in part. Bounds do not count.
func (a *Answer) saysSomething() bool {
	if a.list != "" {
		return a.Verdict != engine.Unknown || slices.ContainsFunc(a.Lines, func(line string) bool { return line != "unknown" })
	}
	return cmp.Or(a.Get("dimension"), a.Keys[0].Value) != "unknown" || a.Get("noetherian") == "yes"
}

// afterRun returns the context for reading an answer off a result. If the run has used up ctx,
// that still gets a third of a second, so that what was computed is not lost.
func afterRun(ctx context.Context) (context.Context, context.CancelFunc) {
	if ctx.Err() == nil {
		return context.WithCancel(ctx)
	}
	return context.WithTimeoutCause(context.WithoutCancel(ctx), time.Second/3, context.Cause(ctx))
}
