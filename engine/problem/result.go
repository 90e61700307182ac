package problem

import (
	"context"
	"errors"
	"io"
	"math/big"
	"slices"
	"strconv"

	"github.com/lpgb/lpgb/engine"
	"github.com/lpgb/lpgb/engine/internal/coef"
	"github.com/lpgb/lpgb/engine/internal/quotient/structure"
	"github.com/lpgb/lpgb/engine/internal/solve"
	"github.com/lpgb/lpgb/engine/stats"
	"github.com/lpgb/lpgb/field"
	"github.com/lpgb/lpgb/format"
	"github.com/lpgb/lpgb/internal/files"
	"github.com/lpgb/lpgb/internal/list"
)

// An Outcome has those methods of [engine.Result] that are the same for all rings and fields.
type Outcome interface {
	Len() int
	Status() engine.Status
	Certainty() engine.Certainty
	Degree() engine.Bound
	Cause() error
	Over() string
	Stats() stats.Run
}

// A Result is a reduced Gröbner basis of a problem.
type Result struct {
	Outcome
	problem *Problem // whose ideal knows the basis
}

// NonZero returns polynomials in the parameters. The basis stays one wherever none of them vanishes.
// If they are not known, the list is the word unknown.
func (r *Result) NonZero() []string {
	return spellDivisors(idealOf(r.problem).field(), idealOf(r.problem).conditions().Divisors())
}

// Basis returns the elements, ascending.
func (r *Result) Basis() Polynomials {
	basis, _ := idealOf(r.problem).sections(r.problem.notation.Words)
	return basis
}

// Pending returns the relations above the degree, or those of a structure.
func (r *Result) Pending() Polynomials {
	_, pending := idealOf(r.problem).sections(r.problem.notation.Words)
	return pending
}

// Problem returns the problem with all that the run has found, so that its questions compute nothing again.
// If the run stopped, they carry on from there.
func (r *Result) Problem() *Problem { return r.problem }

// Continue carries on from r up to opts.Degree, or without a bound, and computes nothing twice.
func (r *Result) Continue(ctx context.Context, opts engine.Options) (*Result, error) {
	p, err := r.problem.WithBound(opts.Degree)
	if err != nil {
		return nil, err
	}
	return p.Run(ctx, opts)
}

// unknownDivisors is the value of the key nonzero if they could not be found.
const unknownDivisors = "unknown"

// spellDivisors prints a list such as engine.Result.NonZero returns.
func spellDivisors(k coef.Field, divisors []coef.Value) []string {
	if slices.ContainsFunc(divisors, k.IsZero) {
		return []string{unknownDivisors}
	}
	return list.Map(divisors, func(d coef.Value) string {
		text := field.Format(k, d)
		if text[0] == '(' && text[len(text)-1] == ')' { // a sum, and not a product that begins with a number in brackets
			return text[1 : len(text)-1]
		}
		return text
	})
}

// conditions returns the key nonzero, if there is anything in it.
func conditions(nonZero []string) format.Keys {
	if len(nonZero) == 0 {
		return nil
	}
	return format.Keys{files.List("nonzero", nonZero)}
}

// Document returns the result as a file, which Load reads back.
func (r *Result) Document() format.Document {
	p, begun := r.problem, idealOf(r.problem).begun()
	s := &files.Saved{
		Status: r.Status().String(), Proved: r.Certainty() == engine.Proved, Degree: -1, Size: r.Len(),
		Problem: p.Fingerprint(), NonZero: r.NonZero(), Over: r.Over(), Begun: [2]int{begun.Relations, begun.Degree},
	}
	if d, bounded := r.Degree().Get(); bounded {
		s.Degree = d
	}
	keys := slices.Concat(format.Keys{files.Number("format", files.Version)}, p.declarations(), p.extent())
	keys = append(keys, files.Number("degree", s.Degree), files.Text("status", s.Status))
	if begun.Relations > 0 {
		keys = append(keys, files.List("begun", list.Map(s.Begun[:], strconv.Itoa)))
	}
	sections := []format.Section{r.Pending().Section, r.Basis().Section}
	switch {
	case s.Over == "" && sections[0].Len == 0:
		sections = sections[1:]
	case s.Over != "" && s.Over != structure.OverPBW && s.Over != solve.OverEnumeration:
		sections = append(sections[:1], tablesOf(idealOf(p).words(), idealOf(p).words().known.Structure, s)...)
	}
	if s.Over != "" {
		keys = append(keys, files.Text("over", s.Over))
	}
	keys = append(keys, files.Text("certainty", r.Certainty().String()), files.Text("problem", s.Problem))
	keys = append(keys, conditions(s.NonZero)...)
	keys = append(keys, files.Text("checksum", checksum(p, s, p.savedBraiding(), idealOf(p).digestOfBasis(p.settings.Threads))))
	keys = append(keys, files.Number("size", sections[len(sections)-1].Len))
	return format.Document{Keys: keys, Sections: append(p.savedBraiding(), sections...), Threads: p.settings.Threads}
}

// Write saves the result. [Result.Document] can write it as JSON too.
func (r *Result) Write(w io.Writer) error { return r.Document().Write(w) }

// HilbertFunction counts the normal words of a basis in the free algebra by degree, for a plot: to its degree, or through a finite
// quotient, or else to degree 20, but at most up to the given one. Unless they are exact, the counts are upper bounds.
func (r *Result) HilbertFunction(ctx context.Context, most int) (counts []*big.Int, exact bool, err error) {
	t, err := wordsOf(r.problem)
	if err != nil {
		return nil, false, err
	} else if !solve.Filtered(t.known) {
		return nil, false, errors.New("a rule lengthens a word in this order, so the normal words do not give the Hilbert function")
	}
	ctx, cancel := solve.Grace(ctx)
	defer cancel()
	words, err := solve.QuotientOf(ctx, t.known)
	if err != nil {
		return nil, false, err
	}
	degree, bounded := r.Degree().Get()
	if top, finite := words.TopDegree(); !bounded && finite {
		degree = top
	} else if !bounded {
		degree = 20
	}
	counts = words.Counted(ctx, min(degree, most))
	return counts, words.Exact() || words.ExactUpTo(len(counts)-1), context.Cause(ctx)
}
