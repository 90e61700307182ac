package server

import (
	"cmp"
	"encoding/json"
	"errors"
	"fmt"
	"maps"
	"os"
	"slices"
	"strings"
	"sync"

	"github.com/lpgb/lpgb/engine"
	"github.com/lpgb/lpgb/engine/problem"
	"github.com/lpgb/lpgb/format"
	"github.com/lpgb/lpgb/internal/expr"
	"github.com/lpgb/lpgb/internal/list"
	"github.com/lpgb/lpgb/internal/must"
)

// A handle is an open problem, with what has been computed of it.
type handle struct {
	given *problem.Problem
	lines *lines // nil if it has come as a file
	// Whole is a complete basis, and reordered one in another order. Of the others, furthest has the highest degree.
	whole, reordered, furthest *kept
	// These are the last for a bound, of a question and of gb. Only a question looks for a structure.
	asked, truncated *kept
}

// kept is a result, and the problem that carries on from it.
type kept struct {
	result  *problem.Result
	problem func() *problem.Problem
}

// A use says what an answer depends on.
type use int

const (
	anyOrder use = iota
	inOrder
	// A truncated basis of inhomogeneous relations also depends on the relations that it starts from.
	fromRelations
)

// problem returns the problem that has the least left to do for a call.
func (c *call) problem(u use) (*problem.Problem, error) {
	h := c.handle
	bound, bounded := c.bound.Get()
	usable := func(k *kept) bool { return k != nil && (!c.Prove || k.result.Certainty() == engine.Proved) }
	switch p := h.given; {
	case p.IsCertificate():
		return nil, errors.New("this is a certificate, which only verify reads")
	case bounded && usable(*h.last(u)) && (*h.last(u)).result.Degree() == c.bound:
		return (*h.last(u)).problem(), nil
	case bounded && u == fromRelations && (!usable(h.whole) || slices.Max(append(h.whole.result.LeadDegrees(), 0)) > bound || h.whole.result.Over() != ""):
		if usable(h.truncated) && degreeOf(h.truncated.result) < bound {
			p = h.truncated.problem()
		}
		return p.WithBound(c.bound)
	case usable(h.whole):
		return h.whole.problem().WithBound(c.bound)
	case !bounded && u == anyOrder && usable(h.reordered):
		return h.reordered.problem(), nil
	case usable(h.furthest) && (!bounded || degreeOf(h.furthest.result) <= bound):
		// Without its bound the problem is no longer finished, and so a question can still look for a structure.
		return must.Get(h.furthest.problem().WithBound(engine.Bound{})).WithBound(c.bound)
	default:
		return p.WithBound(c.bound)
	}
}

func (h *handle) last(u use) **kept {
	if u == fromRelations {
		return &h.truncated
	}
	return &h.asked
}

func degreeOf(r *problem.Result) int {
	if degree, some := r.Degree().Get(); some {
		return degree
	}
	return -1
}

// keep notes the result of a call, which may be nil.
func (c *call) keep(r *problem.Result, u use) {
	if r == nil {
		return
	}
	h, k := c.handle, &kept{r, sync.OnceValue(r.Problem)}
	_, bounded := c.bound.Get()
	stronger := func(old *kept) bool { return old == nil || r.Certainty() > old.result.Certainty() }
	if !slices.Equal(r.Ring(), h.given.Ring()) {
		if r.Status() == engine.Complete && !bounded && stronger(h.reordered) && r.Ring().Get("weights") == h.given.Ring().Get("weights") && !strings.Contains(h.given.Ring().Get("vars"), ">>") {
			h.reordered = k
		}
		return
	}
	if last := h.last(u); bounded && r.Status() != engine.Stopped && r.Degree() == c.bound && (stronger(*last) || (*last).result.Degree() != c.bound) {
		*last = k
	}
	switch {
	case r.Status() == engine.Complete && (stronger(h.whole) || !bounded && degreeOf(h.whole.result) >= 0 || r.Over() == "" && h.whole.result.Over() != ""):
		h.whole, h.furthest = k, nil
	case r.Status() != engine.Complete && degreeOf(r) >= 0 && (h.furthest == nil || degreeOf(r) > degreeOf(h.furthest.result)):
		h.furthest = k
	}
}

// lines is the layout of a problem that has come as keys and relations. Each is one line of a file in JSON, so that none can become another.
type lines struct{ keys []string }

func (l *lines) file(keys map[string]string, relations []string) string {
	var text strings.Builder
	for _, key := range l.keys {
		fmt.Fprintf(&text, "%s: %s,\n", quote(key), quote(keys[key]))
	}
	return "{" + text.String() + "\"relations\": [\n" + strings.Join(list.Map(relations, quote), ",\n") + "]}"
}

// quote escapes no more than it must, so that columns stay right.
func quote(s string) string {
	var text strings.Builder
	e := json.NewEncoder(&text)
	e.SetEscapeHTML(false)
	_ = e.Encode(s) // a string always encodes
	return strings.TrimSpace(text.String())
}

// locate gives a failure the place that the client knows.
func (l *lines) locate(f *failure, e *format.Error) {
	switch i := e.Line - len(l.keys) - 2; {
	case e.Line < 1 || i == -1:
		f.Message, f.Data = e.Cause, nil
	case i < 0:
		f.Message, f.Data = fmt.Sprintf("%s: %s", l.keys[e.Line-1], e.Cause), &place{Key: l.keys[e.Line-1]}
	default:
		f.Message, f.Data = fmt.Sprintf("relation %d, column %d: %s", i+1, max(e.Column-1, 1), e.Cause), &place{Index: &i, Column: max(e.Column-1, 1)}
	}
}

func open(c *call) (*reply, error) {
	settings, h := problem.Settings{From: c.From, Keys: c.Keys, Homogenize: c.Homogenize, Threads: c.server.Threads}, new(handle)
	var err error
	switch c.handle = h; [3]bool{c.Path != nil, c.Text != nil, c.Relations != nil} {
	case [3]bool{0: true}:
		if info, err := os.Stat(*c.Path); err == nil && !info.Mode().IsRegular() {
			return nil, fmt.Errorf("%s is not an ordinary file", *c.Path)
		}
		h.given, err = problem.Load(c.ctx, *c.Path, settings)
	case [3]bool{1: true}:
		h.given, err = problem.Read(c.ctx, cmp.Or(c.Name, "<text>"), strings.NewReader(*c.Text), settings)
	case [3]bool{2: true}:
		var relations []string
		h.lines, settings.Keys, settings.From = &lines{slices.Sorted(maps.Keys(c.Keys))}, nil, cmp.Or(c.From, "json")
		relations, err = textsOf(*c.Relations, strings.FieldsFunc(c.Keys["params"]+" "+c.Keys["shifts"], func(r rune) bool { return r == ',' || expr.IsSpace(r) }))
		if err = cmp.Or(err, format.CheckKeys(h.lines.keys...)); err == nil {
			h.given, err = problem.Read(c.ctx, cmp.Or(c.Name, "<relations>"), strings.NewReader(h.lines.file(c.Keys, relations)), settings)
		}
	default:
		return nil, fail(codeParams, "open takes one of path, text and relations")
	}
	if err != nil {
		return nil, err
	}
	c.server.opened++
	c.server.handles[c.server.opened] = h
	keys := map[string]string{}
	for _, k := range h.given.Document().Keys {
		keys[k.Name] = k.Value
	}
	params, letters, generators := h.given.Names()
	vertices, _, _ := h.given.Quiver()
	o := object{"handle": encode(c.server.opened), "keys": encode(keys)}
	for key, names := range map[string][]string{"params": params, "letters": letters, "generators": generators, "vertices": vertices, "notes": h.given.Notes()} {
		o[key] = encode(append([]string{}, names...))
	}
	return &reply{keys: o}, nil
}
