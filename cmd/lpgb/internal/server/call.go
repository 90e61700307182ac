package server

import (
	"context"
	"encoding/json"
	"errors"
	"fmt"
	"maps"
	"slices"
	"strings"
	"sync/atomic"
	"time"

	"github.com/lpgb/lpgb/cmd/lpgb/internal/question"
	"github.com/lpgb/lpgb/engine"
	"github.com/lpgb/lpgb/format"
	"github.com/lpgb/lpgb/internal/expr"
)

// params has those of all methods, except the ones that a row of the table declares. Each method lists the ones that it takes.
type params struct {
	Handle  int             `json:"handle"`
	Degree  json.RawMessage `json:"degree"`
	Prove   bool            `json:"prove"`
	Seed    uint64          `json:"seed"`
	Timeout *float64        `json:"timeout"`
	// Progress asks for notifications, Terms for polynomials as terms, and Saved for a result as a file.
	Progress bool `json:"progress"`
	Terms    bool `json:"terms"`
	Saved    bool `json:"saved"`

	Text       *string            `json:"text"`
	Path       *string            `json:"path"`
	Name       string             `json:"name"`
	From       string             `json:"from"`
	Homogenize bool               `json:"homogenize"`
	Keys       map[string]string  `json:"keys"`
	Relations  *[]json.RawMessage `json:"relations"`
	Args       []string           `json:"args"`
	Handles    []int              `json:"handles"`
	Against    *int               `json:"against"`

	Polynomial  json.RawMessage   `json:"polynomial"`
	Polynomials []json.RawMessage `json:"polynomials"`
	Names       []string          `json:"names"`
	To          string            `json:"to"`
	Into        string            `json:"into"`
	Certificate bool              `json:"certificate"`
	LaTeX       bool              `json:"latex"`
}

// A call is a request that is being answered.
type call struct {
	params
	given  object
	server *server
	ctx    context.Context
	opts   engine.Options
	handle *handle
	bound  engine.Bound
}

// call returns the result of a task.
func (s *server) call(t *task) (_ reply, fault *failure) {
	m, known := s.methods[t.Method]
	if !known {
		return nil, fail(codeMethod, "unknown method %s%s", expr.Clip(t.Method), expr.Suggest(t.Method, slices.Collect(maps.Keys(s.methods))))
	}
	c := &call{server: s, ctx: t.ctx}
	if err := c.take(t, strings.Fields(m.takes+" timeout progress")); err != nil {
		return nil, c.failure(err)
	}
	ctx, release, err := s.Limits(t.ctx)
	if err != nil {
		return nil, fail(codeInternal, "%v", err)
	}
	defer release()
	if c.Timeout != nil {
		var stop func()
		ctx, stop = context.WithTimeoutCause(ctx, time.Duration(min(*c.Timeout, 1e9)*float64(time.Second)), question.ErrTime)
		defer stop()
	}
	if c.ctx, c.opts = ctx, (engine.Options{Threads: s.Threads, Prove: c.Prove, Seed: c.Seed}); c.Progress && t.ID != nil {
		defer c.reportProgress(t.ID)()
	}
	defer func() { // one call must not end the server
		if r := recover(); r != nil {
			fault = fail(codeInternal, "a fault in lpgb: %v", r)
		}
	}()
	result, err := m.run(c)
	if err != nil {
		return nil, c.failure(err)
	}
	return result, nil
}

// take reads the parameters, and finds the handle and the bound.
func (c *call) take(t *task, allowed []string) (err error) {
	if len(t.Params) > 0 && json.Unmarshal(t.Params, &c.given) != nil {
		return fail(codeParams, "the parameters must be an object")
	}
	for _, name := range slices.Sorted(maps.Keys(c.given)) {
		if !slices.Contains(allowed, name) {
			return fail(codeParams, "%s takes no parameter %s%s", t.Method, expr.Clip(name), expr.Suggest(name, allowed))
		}
	}
	if e, ok := errors.AsType[*json.UnmarshalTypeError](json.Unmarshal(t.Params, &c.params)); ok {
		return fail(codeParams, "the parameter %s cannot be this %s", e.Field, e.Value)
	} else if c.Timeout != nil && *c.Timeout <= 0 {
		return fail(codeParams, "the timeout must be a positive number of seconds")
	} else if !slices.Contains(allowed, "handle") {
		return nil
	}
	if c.handle, err = c.server.handle(c.Handle); err != nil {
		return err
	}
	var degree *int
	switch c.bound = c.handle.given.Bound(); {
	case c.Degree == nil:
	case json.Unmarshal(c.Degree, &degree) != nil:
		return fail(codeParams, "the degree must be a whole number, or null for none")
	case degree == nil:
		c.bound = engine.Bound{}
	default:
		c.bound = engine.UpTo(*degree)
	}
	return nil
}

func (s *server) handle(id int) (*handle, error) {
	if h := s.handles[id]; h != nil {
		return h, nil
	}
	return nil, fail(codeParams, "there is no open handle %d", id)
}

func (c *call) failure(err error) *failure {
	if f, ok := errors.AsType[*failure](err); ok {
		return f
	} else if c.ctx.Err() != nil && errors.Is(err, context.Cause(c.ctx)) {
		return stopped(question.LimitName(c.ctx, err), context.Cause(c.ctx).Error())
	}
	f := fail(codeInput, "%s", expr.Shorten(err.Error(), 1000))
	if e, ok := errors.AsType[*engine.QueryError](err); ok {
		f.Message, f.Data = fmt.Sprintf("polynomial %d: %s", e.Index+1, f.Message), &place{Index: &e.Index}
	} else if e, ok := errors.AsType[*format.Error](err); ok {
		f.Data = &place{File: e.File, Line: e.Line, Column: e.Column}
		if c.handle != nil && c.handle.lines != nil {
			c.handle.lines.locate(f, e)
		}
	}
	return f
}

// reportProgress sends the latest news five times a second, until the function that it returns is called.
func (c *call) reportProgress(id json.RawMessage) (stop func()) {
	type news struct {
		ID       json.RawMessage `json:"id"`
		Degree   int             `json:"degree"`
		Done     int             `json:"done"`
		Total    int             `json:"total"`
		Activity string          `json:"activity"`
	}
	var latest atomic.Pointer[news]
	c.opts.Progress = func(degree, done, total int) { latest.Store(&news{id, degree, done, total, "overlaps"}) }
	c.opts.Activity = func(what string) { latest.Store(&news{ID: id, Activity: what}) }
	c.opts.Census = func(rules, cosets int) { c.opts.Activity(fmt.Sprintf("%d rules, %d cosets", rules, cosets)) }
	done, tick := make(chan struct{}), time.NewTicker(200*time.Millisecond)
	go func() {
		for {
			select {
			case <-done:
				return
			case <-tick.C:
				if n := latest.Swap(nil); n != nil {
					notification := message{Version: "2.0", Method: "progress", Params: encode(n)}
					_ = c.server.send(encoded(notification)) // the response will meet the same error
				}
			}
		}
	}()
	return func() { tick.Stop(); done <- struct{}{} }
}
