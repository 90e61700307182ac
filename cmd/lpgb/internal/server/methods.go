package server

import (
	"cmp"
	"encoding/json"
	"errors"
	"fmt"
	"io"
	"math/big"
	"sync"

	"github.com/lpgb/lpgb/bench"
	"github.com/lpgb/lpgb/engine"
	"github.com/lpgb/lpgb/engine/problem"
	"github.com/lpgb/lpgb/format"
	"github.com/lpgb/lpgb/internal/files"
	"github.com/lpgb/lpgb/internal/list"
)

// A method lists the parameters that it takes.
type method struct {
	takes string
	run   func(*call) (*reply, error)
}

// computing are the parameters of every method that runs a problem.
const computing = "handle degree prove seed "

var methods = sync.OnceValue(func() map[string]method {
	centre := method{computing + "terms", question(func(c *call, p *problem.Problem) (*problem.Answer, error) { return p.Centre(c.ctx, c.opts) })}
	return map[string]method{
		"version": {"", func(c *call) (*reply, error) {
			keys := object{"protocol": encode(Protocol), "version": encode(c.server.Version), "max-request": encode(c.server.MaxRequest)}
			return &reply{keys: keys}, nil
		}},
		"cancel": {}, // it has acted on arrival
		"open":   {"path text relations name from keys homogenize", open},
		"close": {"handle", func(c *call) (*reply, error) {
			delete(c.server.handles, c.Handle)
			return new(reply), nil
		}},
		"example": {"name args homogenize", func(c *call) (*reply, error) {
			text, err := bench.Example(c.Name, c.Args, c.Homogenize)
			return &reply{keys: object{"text": encode(text)}}, err
		}},
		"expand":    {"handle polynomials terms latex", expand},
		"gb":        {computing + "terms saved to certificate", gb},
		"automatic": {computing + "saved", automatic},
		"reduce": {computing + "polynomials terms", question(func(c *call, p *problem.Problem) (*problem.Answer, error) {
			texts, err := c.texts(c.Polynomials)
			if err != nil {
				return nil, err
			}
			return p.Reduce(c.ctx, texts, c.opts)
		})},
		"member": {computing + "polynomial certificate", member},
		"hilbert": {computing + "grading", question(func(c *call, p *problem.Problem) (*problem.Answer, error) {
			if c.Grading != nil {
				return p.GradedHilbert(c.ctx, *c.Grading, c.opts)
			}
			return p.Hilbert(c.ctx, c.opts)
		})},
		"dim": {computing + "cartan", question(func(c *call, p *problem.Problem) (*problem.Answer, error) {
			if c.Cartan {
				return p.Cartan(c.ctx, c.opts)
			}
			return p.Dimension(c.ctx, c.opts)
		})},
		"words": {computing + "graph terms", question(func(c *call, p *problem.Problem) (*problem.Answer, error) {
			if c.Graph {
				return p.WordGraph(c.ctx, c.opts)
			}
			return p.Words(c.ctx, c.opts)
		})},
		"matrices": {computing + "terms", question(func(c *call, p *problem.Problem) (*problem.Answer, error) { return p.Matrices(c.ctx, c.opts) })},
		"betti": {computing + "length", question(func(c *call, p *problem.Problem) (*problem.Answer, error) {
			return p.Betti(c.ctx, *cmp.Or(c.Length, new(5)), c.opts)
		})},
		"centre": centre, "center": centre,
		"radical": {computing + "terms", question(func(c *call, p *problem.Problem) (*problem.Answer, error) { return p.Radical(c.ctx, c.opts) })},
		"hochschild": {computing + "length", question(func(c *call, p *problem.Problem) (*problem.Answer, error) {
			return p.Hochschild(c.ctx, *cmp.Or(c.Length, new(3)), c.opts)
		})},
		"kernel": {computing + "names polynomials terms saved", question(kernel)},
		"syzygies": {computing + "terms saved", question(func(c *call, _ *problem.Problem) (*problem.Answer, error) {
			p, err := c.handle.given.WithBound(c.bound) // the relations are those that were given, and not the basis
			if err != nil {
				return nil, err
			}
			return p.Syzygies(c.ctx, c.opts)
		})},
		"verify":  {"handle against", verify},
		"convert": {"handle degree to terms", convert},
		"embed": {"handle into", func(c *call) (*reply, error) {
			d, err := c.handle.given.Embed(format.Kind(cmp.Or(c.Into, string(files.Skew))))
			if err != nil {
				return nil, err
			}
			return c.reply(nil, d.WriteJSON, engine.Yes, nil).with("text", d.Write), nil
		}},
		"lift": {"handles terms saved", lift},
	}
})

func (c *call) texts(polynomials []json.RawMessage) ([]string, error) {
	params, _, _ := c.handle.given.Names()
	return textsOf(polynomials, params)
}

// question makes a method of one, which starts from what the handle has kept.
func question(ask func(*call, *problem.Problem) (*problem.Answer, error)) func(*call) (*reply, error) {
	return func(c *call) (*reply, error) {
		p, err := c.problem()
		if err != nil {
			return nil, err
		}
		a, err := ask(c, p)
		if err != nil {
			return nil, err
		}
		if c.keep(a.Result); a.Presentation != nil {
			return c.basis(a.Presentation, a.Verdict, a.Notes), nil
		}
		o := c.reply(p, a.WriteJSON, a.Verdict, a.Notes)
		if a.Series != nil {
			o.keys["numerator"] = encode(list.Map(a.Series.Numerator, (*big.Int).String))
			o.keys["denominator"] = encode(list.Map(a.Series.Denominator, (*big.Int).String))
		}
		return o, nil
	}
}

// basis is the reply with a result.
func (c *call) basis(r *problem.Result, verdict engine.Answer, notes []string) *reply {
	if r.Status() == engine.Stopped {
		verdict, notes = engine.Unknown, append(notes, fmt.Sprint("stopped: ", r.Cause()))
	}
	var p *problem.Problem
	if c.Terms {
		p = r.Problem()
	}
	o := c.reply(p, r.Document().WriteJSON, verdict, notes)
	if !c.Saved && c.To == "" {
		return o
	}
	return o.with("text", func(w io.Writer) error { return r.Export(w, cmp.Or(c.To, "native")) })
}

func gb(c *call) (*reply, error) {
	p, err := c.problem()
	if err == nil {
		err = p.CanExport(cmp.Or(c.To, "native"))
	}
	if err != nil {
		return nil, err
	}
	c.opts.Goal = engine.FiniteBasis
	r, err := p.Run(c.ctx, c.opts)
	if err != nil {
		return nil, err
	}
	if c.keep(r); errors.Is(r.Cause(), engine.ErrEndless) {
		return nil, errors.New("the basis is infinite; give a degree, or ask dim, hilbert, words, reduce or member")
	}
	o := c.basis(r, engine.Yes, nil)
	if !c.Certificate || r.Status() == engine.Stopped {
		return o, nil
	}
	return c.certified(o, func(p *problem.Problem) (format.Document, error) { return p.CertifyBasis(c.ctx, r) })
}

// certified adds a certificate in the relations that were given.
func (c *call) certified(o *reply, certify func(*problem.Problem) (format.Document, error)) (*reply, error) {
	p, err := c.handle.given.WithBound(c.bound)
	if err != nil {
		return nil, err
	}
	d, err := certify(p)
	if err != nil {
		return nil, err
	}
	return o.with("certificate", d.Write), nil
}

func automatic(c *call) (*reply, error) {
	p, err := c.problem()
	if err != nil {
		return nil, err
	}
	c.opts.Goal = engine.Automaton
	r, err := p.Run(c.ctx, c.opts)
	if err != nil {
		return nil, err
	}
	if c.keep(r); r.Status() != engine.Complete {
		return c.basis(r, engine.Unknown, []string{"no structure was found; this is the basis so far"}), nil
	}
	return c.basis(r, engine.Yes, nil), nil
}

func member(c *call) (*reply, error) {
	texts, err := c.texts([]json.RawMessage{c.Polynomial})
	if err != nil {
		return nil, err
	}
	o, err := question(func(c *call, p *problem.Problem) (*problem.Answer, error) { return p.Member(c.ctx, texts[0], c.opts) })(c)
	if err != nil || !c.Certificate || string(o.keys["verdict"]) != `"yes"` {
		return o, err
	}
	return c.certified(o, func(p *problem.Problem) (format.Document, error) { return p.Certify(c.ctx, texts[0]) })
}

func kernel(c *call, p *problem.Problem) (*problem.Answer, error) {
	texts, err := c.texts(c.Polynomials)
	if err != nil {
		return nil, err
	} else if len(texts) != len(c.Names) {
		return nil, fail(codeParams, "kernel takes as many names as polynomials")
	}
	return p.Kernel(c.ctx, c.Names, texts, c.opts)
}

func expand(c *call) (*reply, error) {
	texts, err := c.texts(c.Polynomials)
	if err != nil {
		return nil, err
	}
	fs, err := c.handle.given.Expand(c.ctx, texts)
	if err != nil {
		return nil, err
	}
	texts = list.Map(list.UpTo(fs.Len), fs.Line)
	o := &reply{document: format.Document{Sections: []format.Section{files.Lines("polynomials", texts)}, Threads: 1}.WriteJSON, keys: object{}}
	if c.Terms {
		o.ring = c.handle.given
	}
	if c.LaTeX {
		o.keys["latex"] = encode(list.Map(texts, c.handle.given.Ring().LaTeX()))
	}
	return o, nil
}

func verify(c *call) (*reply, error) {
	var against *problem.Problem
	if c.Against != nil {
		h, fault := c.server.handle(*c.Against)
		if fault != nil {
			return nil, fault
		}
		against = h.given
	}
	a, err := c.handle.given.Verify(c.ctx, against)
	if err != nil {
		return nil, err
	} else if a.Fault != nil {
		a.Notes = append(a.Notes, a.Fault.Error())
	}
	return c.reply(nil, a.WriteJSON, a.Verdict, a.Notes), nil
}

func convert(c *call) (*reply, error) {
	p, err := c.handle.given.WithBound(c.bound)
	if err != nil {
		return nil, err
	}
	export := func(w io.Writer) error { return p.Export(w, cmp.Or(c.To, "native")) }
	return c.reply(p, p.Document().WriteJSON, engine.Yes, nil).with("text", export), nil
}

func lift(c *call) (*reply, error) {
	var images []*problem.Problem
	for _, id := range c.Handles {
		h, fault := c.server.handle(id)
		if fault != nil {
			return nil, fault
		}
		images = append(images, h.given)
	}
	r, unlucky, err := problem.Lift(c.ctx, images, c.opts)
	var notes []string
	for _, k := range unlucky {
		notes = append(notes, fmt.Sprintf("the prime %d is unlucky, and was set aside", k.Characteristic()))
	}
	if errors.Is(err, engine.ErrTooFew) {
		return c.reply(nil, nil, engine.Unknown, append(notes, "the images are too few to determine the basis and check it; add more primes")), nil
	} else if err != nil {
		return nil, err
	}
	return c.basis(r, engine.Yes, notes), nil
}
