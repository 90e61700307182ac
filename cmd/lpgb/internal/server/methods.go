package server

import (
	"cmp"
	"encoding/json"
	"strings"

	"github.com/spf13/pflag"

	"github.com/lpgb/lpgb/bench"
	"github.com/lpgb/lpgb/cmd/lpgb/internal/question"
	"github.com/lpgb/lpgb/engine/problem"
	"github.com/lpgb/lpgb/internal/files"
	"github.com/lpgb/lpgb/internal/list"
)

// A method lists the parameters that it takes.
type method struct {
	takes string
	run   func(*call) (reply, error)
}

// methods returns those that are no questions, and one for each question.
func methods() map[string]method {
	all := map[string]method{
		"version": {"", version},
		"cancel":  {"id", func(*call) (reply, error) { return reply{}, nil }}, // it has acted on arrival
		"open":    {"path text relations name from keys homogenize", open},
		"close":   {"handle", closeHandle},
		"example": {"name args homogenize", example},
		"expand":  {"handle polynomials terms latex", expand},
		"verify":  {"handle against", verify},
		"convert": {"handle degree to terms", convert},
		"embed":   {"handle into", embed},
		"lift":    {"handles terms saved", lift},
	}
	for _, q := range question.Table() {
		for _, name := range append(q.Aliases, q.Name) {
			all[name] = method{parametersOf(q), func(c *call) (reply, error) { return c.ask(q) }}
		}
	}
	return all
}

func parametersOf(q *question.Question) string {
	operands := map[question.Operands]string{question.One: "polynomial", question.Many: "polynomials", question.Named: "names polynomials"}
	forms := map[question.Form]string{question.Elements: "terms", question.Result: "terms saved"}
	takes := []string{"handle degree prove seed", operands[q.Operands], forms[q.Form]}
	if q.Exports {
		takes = append(takes, "to")
	}
	if q.Certifies != "" {
		takes = append(takes, "certificate")
	}
	q.Flags().VisitAll(func(f *pflag.Flag) { takes = append(takes, f.Name) })
	return strings.Join(takes, " ")
}

// ask answers a question, starting from what the handle has kept.
func (c *call) ask(q *question.Question) (_ reply, err error) {
	call := &question.Call{Options: c.opts, Flags: q.Flags(), Names: c.Names, Certificate: c.Certificate}
	if q.Operands == question.One {
		c.Polynomials = []json.RawMessage{c.Polynomial}
	}
	if call.Polynomials, err = c.texts(); err != nil {
		return nil, err
	} else if q.Operands == question.Named && len(c.Names) != len(c.Polynomials) {
		return nil, fail(codeParams, "%s takes as many names as polynomials", q.Name)
	}
	if call.Given, call.Known, err = c.problems(); err != nil {
		return nil, err
	}
	if err := cmp.Or(c.set(call.Flags), call.Check(), call.Given.CanExport(cmp.Or(c.To, "native"), false)); err != nil {
		return nil, err
	}
	a, err := q.Ask(c.ctx, call)
	if err != nil {
		return nil, err
	}
	c.keep(a.Result)
	certificate, found := q.Certify(c.ctx, call, a)
	r, err := c.answer(a)
	if found && err == nil {
		r["certificate"] = file(certificate.Write)
	}
	return r, err
}

// set gives the parameters of a question the values of the request. Null leaves the default.
func (c *call) set(flags *pflag.FlagSet) (err error) {
	flags.VisitAll(func(f *pflag.Flag) {
		raw := c.given[f.Name]
		text := string(raw)
		if raw == nil || text == "null" {
			return
		}
		isString := json.Unmarshal(raw, &text) == nil
		isBool := text == "true" || text == "false"
		kind := f.Value.Type()
		if isString != (kind == "string") || kind == "bool" && !isBool || flags.Set(f.Name, text) != nil {
			err = fail(codeParams, "the parameter %s must be of the type %s", f.Name, kind)
		}
	})
	return err
}

func (c *call) texts() ([]string, error) {
	return textsOf(c.Polynomials, c.handle.given.Info().Params)
}

func version(c *call) (reply, error) {
	return reply{"protocol": encoded(Protocol), "version": encoded(c.server.Version), "max-request": encoded(c.server.MaxRequest)}, nil
}

func closeHandle(c *call) (reply, error) {
	delete(c.server.handles, c.Handle)
	return reply{}, nil
}

func example(c *call) (reply, error) {
	text, err := bench.Example(c.Name, c.Args, c.Homogenize)
	return reply{"text": encoded(text)}, err
}

func expand(c *call) (reply, error) {
	texts, err := c.texts()
	if err != nil {
		return nil, err
	}
	fs, err := c.handle.given.Expand(c.ctx, texts)
	if err != nil {
		return nil, err
	}
	texts = list.Map(list.UpTo(fs.Len), fs.Line)
	r := reply{"polynomials": stringArray(texts)}
	if c.LaTeX {
		r["latex"] = stringArray(list.Map(texts, c.handle.given.Info().Ring.LaTeX()))
	}
	return r, c.asTerms(r, fs)
}

func verify(c *call) (reply, error) {
	var against *problem.Problem
	if c.Against != nil {
		h, err := c.server.handle(*c.Against)
		if err != nil {
			return nil, err
		}
		against = h.given
	}
	a, err := c.handle.given.Verify(c.ctx, against)
	if err != nil {
		return nil, err
	} else if a.Fault != nil {
		a.Notes = append(a.Notes, a.Fault.Error())
	}
	return c.answer(a)
}

func convert(c *call) (reply, error) {
	p, err := c.handle.given.WithBound(c.bound)
	if err != nil {
		return nil, err
	}
	r := replyOf(p.Document())
	return r, cmp.Or(r.export(p.Export, c.To), c.asTerms(r, p.Relations()))
}

func embed(c *call) (reply, error) {
	d, err := c.handle.given.Embed(cmp.Or(c.Into, files.Skew))
	r := replyOf(d)
	r["text"] = file(d.Write)
	return r, err
}

func lift(c *call) (reply, error) {
	var images []*problem.Problem
	for _, id := range c.Handles {
		h, err := c.server.handle(id)
		if err != nil {
			return nil, err
		}
		images = append(images, h.given)
	}
	a, err := question.Lift(c.ctx, images, c.opts)
	if err != nil {
		return nil, err
	}
	return c.answer(a)
}
