// Package question has the table of questions, from which both the commands and the methods of the server are made.
// It holds all that the two must agree on: the parameters with their defaults, and what counts as an answer.
package question

import (
	"context"
	"errors"
	"fmt"
	"slices"
	"strings"

	"github.com/spf13/pflag"

	"github.com/lpgb/lpgb/engine"
	"github.com/lpgb/lpgb/engine/problem"
	"github.com/lpgb/lpgb/format"
	"github.com/lpgb/lpgb/internal/files"
)

// Operands say which polynomials a question takes beside its problem. Their text is that of the command's usage.
type Operands string

// A question takes none, or one of these.
const (
	One   Operands = "POLY"
	Many  Operands = "POLY..."
	Named Operands = "NAME=POLY..."
)

// A Form says what an answer holds beside its keys.
type Form int

// It may hold nothing more, a list of polynomials, or a result that can be saved.
const (
	OnlyKeys Form = iota
	Elements
	Result
)

// A Question is a row of the table.
type Question struct {
	Name                 string
	Aliases              []string
	Operands             Operands
	Short, Long, Example string
	// Params declares its own parameters, with their defaults and their help. It may be nil.
	Params func(*pflag.FlagSet)
	// Keys are those that its answer may have, beside the CommonKeys.
	Keys []Key
	// Headline is the key that is printed as unknown if the work does not stop in time, or "".
	Headline string
	Form     Form
	// Exports says that its result can be written for another system.
	Exports bool
	// Report describes the web page that the command can write, or is "".
	Report string
	// Certifies says what a certificate derives from the relations, or is "".
	Certifies string

	// Ask answers a call that has passed Check. If a limit is reached, the answer has what is known. An error means bad input.
	Ask     func(context.Context, *Call) (*problem.Answer, error)
	certify func(context.Context, *Call, *problem.Answer) (format.Document, error)
}

// Usage returns the name with the arguments of the command.
func (q *Question) Usage() string { return strings.TrimSpace(q.Name + " FILE " + string(q.Operands)) }

// Flags returns its own parameters, at their defaults.
func (q *Question) Flags() *pflag.FlagSet {
	flags := pflag.NewFlagSet(q.Name, pflag.ContinueOnError)
	if q.Params != nil {
		q.Params(flags)
	}
	return flags
}

// A Call is one use of a question.
type Call struct {
	// Given is the problem as it was read. Known is the same problem, with what earlier runs have found.
	Given, Known *problem.Problem
	Options      engine.Options
	// Flags has the values of the parameters.
	Flags              *pflag.FlagSet
	Names, Polynomials []string
	// Certificate says that one will be asked for.
	Certificate bool
	// OnDegree is given the result of gb after each degree. It may be nil.
	OnDegree func(*problem.Result)
}

// Check refuses, before the work, a certificate that would fail after it.
func (c *Call) Check() error {
	switch given := c.Given.Info(); {
	case !c.Certificate:
	case given.Kind != files.Free:
		return fmt.Errorf("a certificate needs ring: free, not ring: %s", given.Kind)
	case c.Given.Document().Sections[0].Name == "braiding":
		return errors.New("a certificate needs the relations, and not a braiding; minimal prints them as a problem file")
	case len(given.Vertices) > 0:
		return errors.New("there are no certificates over a quiver")
	case given.Ring.Get("local") != "":
		return errors.New("there are no certificates in a completed algebra")
	}
	return nil
}

// Certify returns the certificate of the answer yes, if the call wants one. If none is found, the answer becomes unknown, and a note says why.
func (q *Question) Certify(ctx context.Context, c *Call, a *problem.Answer) (_ format.Document, found bool) {
	if !c.Certificate || a.Verdict != engine.Yes {
		return format.Document{}, false
	}
	d, err := q.certify(ctx, c, a)
	if err == nil {
		return d, true
	}
	a.Verdict = engine.Unknown
	a.Notes = append(a.Notes, "no certificate was written: "+strings.ReplaceAll(err.Error(), "\n", ": "))
	if ctx.Err() != nil {
		a.Limit = &engine.LimitError{Cause: context.Cause(ctx)}
	} else if _, bounded := c.Given.Bound().Get(); bounded && errors.Is(err, engine.ErrNotShown) {
		a.Limit = &engine.LimitError{Cause: engine.ErrBound}
	}
	return d, false
}

// Basis returns a result as an answer. That is unknown if the run has stopped, and a note then names the limit.
func Basis(r *problem.Result) *problem.Answer {
	a := &problem.Answer{Verdict: engine.Yes, Certainty: r.Certainty(), Result: r, Presentation: r}
	if r.Status() != engine.Stopped {
		return a
	}
	when, why := "before a degree was finished", fmt.Sprint(r.Cause())
	if degree, some := r.Degree().Get(); some {
		when = fmt.Sprint("after degree ", degree)
	}
	if errors.Is(r.Cause(), engine.ErrEndless) {
		why = "this basis is infinite; give a --degree, or ask dim, hilbert, words, reduce or member, which need no finite basis"
	}
	a.Verdict, a.Limit = engine.Unknown, &engine.LimitError{Cause: r.Cause(), Degree: r.Degree()}
	a.Notes = []string{"stopped " + when + ": " + why}
	return a
}

// Lift answers with the basis over Q of which these are images. If they are too few, the answer is unknown and has no result.
func Lift(ctx context.Context, images []*problem.Problem, opts engine.Options) (*problem.Answer, error) {
	r, unlucky, err := problem.Lift(ctx, images, opts)
	a := &problem.Answer{Verdict: engine.Unknown}
	switch {
	case errors.Is(err, engine.ErrTooFew):
		const tooFew = "%d usable images are too few to determine the basis and check it; add more primes"
		a.Notes = []string{fmt.Sprintf(tooFew, len(images)-len(unlucky))}
	case err != nil:
		return nil, err
	default:
		a = Basis(r)
	}
	for i, k := range unlucky {
		a.Notes = slices.Insert(a.Notes, i, fmt.Sprintf("the prime %d is unlucky, and was set aside", k.Characteristic()))
	}
	return a, nil
}

// ErrTime is the cause with which a time limit ends a context. The limit must be its deadline, since gb plans by that.
var ErrTime = errors.New("the time limit was reached")

// LimitName returns the word by which programs know the limit that has stopped a call in this context.
func LimitName(ctx context.Context, cause error) string {
	switch {
	case errors.Is(cause, ErrTime):
		return "time"
	case errors.Is(cause, engine.ErrMemory):
		return "memory"
	case errors.Is(cause, engine.ErrBound):
		return "degree"
	case errors.Is(cause, engine.ErrEndless):
		return "endless"
	case errors.Is(cause, engine.ErrPartial):
		return "relations"
	case ctx.Err() != nil && errors.Is(cause, context.Cause(ctx)):
		return "cancelled"
	}
	return "size"
}
