package problem

import (
	"cmp"
	"errors"
	"fmt"
	"slices"
	"strconv"
	"strings"

	"github.com/lpgb/lpgb/engine"
	"github.com/lpgb/lpgb/engine/internal/coef"
	"github.com/lpgb/lpgb/format"
	"github.com/lpgb/lpgb/internal/expr"
	"github.com/lpgb/lpgb/internal/files"
	"github.com/lpgb/lpgb/internal/list"
)

// An Answer is that of a question in package engine, with its polynomials spelt, and with the keys that the command prints.
type Answer struct {
	// Verdict is No if the answer is no, Unknown if any of it is unknown or missing, and else Yes.
	Verdict engine.Answer
	// Limit names what has left the answer unknown. It is nil if nothing has, or if no wider limit would help.
	Limit *engine.LimitError
	// Certainty and NonZero are what the answer rests on. NonZero is as for [Result.NonZero].
	Certainty engine.Certainty
	NonZero   []string
	// Result is all that is known of the problem after the question. It is nil for Verify.
	Result *Result

	// Keys hold the answer as text, with the keys certainty and nonzero.
	format.Keys
	// Lines hold it instead if it is a list: normal forms, or words.
	Lines []string
	// Notes say why something is unknown. For a list they also say what it rests on.
	Notes []string
	// Elements are the normal forms, the words, those of the matrices, or the basis of [Problem.Centre] or [Problem.Radical].
	Elements Polynomials

	// Growth is that of [Problem.Dimension]. For a centre or a radical, its Dimension is that of the subspace.
	engine.Growth
	// HilbertFunction is that of [Problem.Hilbert]. For a centre with a bound, its Coefficients count the elements of each degree.
	engine.HilbertFunction
	// These are those of [Problem.Simples], as in engine.SimpleModules.
	Simples             []int
	Blocks, Cartan, Ext [][]int
	Factors             map[int]int
	// These are nil unless they were asked for and are known.
	Graded   *engine.GradedFunction
	Betti    *engine.BettiTable
	Matrices *format.Matrices
	// These are the Layers of the radical, and the dimensions of [Problem.Hochschild] and [Problem.Homology], whose torsion is TorsionByDegree.
	Layers, Cohomology, Homology []int
	// Presentation is the answer of [Problem.Kernel] or [Problem.Syzygies].
	Presentation *Result
	// Problem is the answer of [Problem.Dual] or [Problem.Basic].
	Problem *Problem
	// Fault is what Verify found to be wrong, mostly a *format.Error.
	Fault error

	list string // the name of Lines in JSON, or ""
}

// Document returns the answer as the command writes it.
func (a *Answer) Document() format.Document {
	d := format.Document{Keys: a.Keys, Matrices: a.Matrices, Bare: a.list != "", Threads: 1}
	switch {
	case a.Presentation != nil:
		return a.Presentation.Document()
	case a.Problem != nil:
		return a.Problem.Document()
	case a.list != "":
		d.Sections = []format.Section{files.Lines(a.list, a.Lines)}
	case a.Elements.Name == "basis":
		d.Sections = []format.Section{a.Elements.Section}
	}
	return d
}

func newAnswer(keys ...format.Key) *Answer {
	return &Answer{Verdict: engine.Yes, Certainty: engine.Proved, Keys: keys}
}

// failed reports whether the engine has given an error and no answer.
func failed(err error) bool { return err != nil && !errors.Is(err, engine.ErrIncomplete) }

// answerFrom begins the answer that the engine has given on these grounds, perhaps with an *engine.LimitError.
func answerFrom[M any](p *Problem, t *typed[M], g engine.Grounds[M, coef.Value], err error) *Answer {
	a := &Answer{Verdict: engine.Yes, Certainty: g.Certainty, NonZero: spellDivisors(t.field(), g.NonZero), Result: knowing(p, t.after(g.Result))}
	if limit, ok := errors.AsType[*engine.LimitError](err); ok {
		a.stopped(p, limit)
		read, some := limit.Degree.Get()
		if reached, _ := a.Result.Degree().Get(); some && read < reached {
			a.Notes[0] = fmt.Sprintf("stopped: %v; there was no time or room to read the last basis, so this is from that of degree %d", limit.Cause, read)
		}
	}
	return a
}

// unknown notes why the answer, or a part of it, is not known.
func (a *Answer) unknown(why string) {
	a.Verdict = engine.Unknown
	a.Notes = append(a.Notes, why)
}

// stopped is unknown for a limit. The problem may be nil unless that is one of its own.
func (a *Answer) stopped(p *Problem, limit *engine.LimitError) {
	a.Limit = limit
	a.unknown(p.hint(limit))
}

// hint names a limit, and says what to do about it.
func (p *Problem) hint(limit *engine.LimitError) string {
	after := ""
	if degree, some := limit.Degree.Get(); some {
		after = fmt.Sprint(" after degree ", degree)
	}
	switch {
	case errors.Is(limit, engine.ErrPartial):
		return p.lacking()
	case errors.Is(limit, engine.ErrBound):
		return "the basis is truncated at degree " + cmp.Or(limit.Degree, p.Bound()).String() + "; try a higher --degree, or --degree none"
	case errors.Is(limit, engine.ErrEndless) && p.ring.Get("local") != "":
		return "the run in the completed algebra stopped" + after + "; give a --degree above that, for answers modulo all longer words"
	case errors.Is(limit, engine.ErrEndless):
		return "the run stopped" + after + ", since it may never end; give a --degree to go further"
	}
	return "stopped" + after + ": " + limit.Cause.Error()
}

func (p *Problem) lacking() string {
	if !p.header.Partial {
		return "a relation above the bound is too large to write out; try a higher --degree"
	}
	return fmt.Sprintf("the presentation lacks its relations above degree %d; for more, make it again with a higher --degree", p.header.RelationsUpTo)
}

// add appends keys.
func (a *Answer) add(keys ...format.Key) { a.Keys = append(a.Keys, keys...) }

// qualified adds the keys for what the answer rests on. Every answer of the engine ends by way of it.
// Known says that some of what was asked for is known. Bounds do not count, and are never called proved.
func (a *Answer) qualified(known bool) *Answer {
	if known || a.Certainty != engine.Proved {
		a.add(files.Text("certainty", a.Certainty.String()))
	}
	if a.add(conditions(a.NonZero)...); a.list == "" {
		return a
	}
	if a.Certainty != engine.Proved {
		a.Notes = append(a.Notes, "this rests on a probable basis; --prove makes it certain")
	}
	if slices.Equal(a.NonZero, []string{unknownDivisors}) {
		a.Notes = append(a.Notes, "this holds for generic values of the parameters; which are nonzero is not known, but --prove tells")
	} else if len(a.NonZero) > 0 {
		a.Notes = append(a.Notes, "this holds for values of the parameters at which these are nonzero: "+expr.Abridge(strings.Join(a.NonZero, ", ")))
	}
	return a
}

// unknownKey returns the key of something that is not known.
func unknownKey(name string) format.Key { return files.Text(name, "unknown") }

// sizeKey returns the key of a number that may be infinite, or not known.
func sizeKey(name string, finite engine.Answer, n string) format.Key {
	switch finite {
	case engine.Yes:
		return files.Text(name, n)
	case engine.No:
		return files.Text(name, "infinite")
	}
	return unknownKey(name)
}

func numbersKey(name string, numbers []int) format.Key {
	if len(numbers) == 0 {
		return unknownKey(name)
	}
	return files.List(name, list.Map(numbers, strconv.Itoa))
}
