package server

import (
	"cmp"
	"encoding/json"
	"errors"
	"fmt"
	"maps"
	"math"
	"os"
	"slices"
	"strings"

	"github.com/lpgb/lpgb/engine"
	"github.com/lpgb/lpgb/engine/problem"
	"github.com/lpgb/lpgb/format"
	"github.com/lpgb/lpgb/internal/expr"
	"github.com/lpgb/lpgb/internal/files"
	"github.com/lpgb/lpgb/internal/list"
)

// A handle is an open problem, with what has been computed of it.
type handle struct {
	given *problem.Problem
	lines *lines // nil if it has come as a file
	// known is the furthest result, from which the next call carries on. It is nil until there is one.
	known *problem.Result
}

// problems returns that of a call as it was given, and with all that the handle knows of it.
func (c *call) problems() (given, known *problem.Problem, err error) {
	if c.handle.given.Info().Certificate {
		return nil, nil, errors.New("this is a certificate, which only verify reads")
	}
	given, err = c.handle.given.WithBound(c.bound)
	if err != nil || c.handle.known == nil {
		return given, given, err
	}
	known, err = c.handle.known.Problem().WithBound(c.bound)
	return given, known, err
}

// keep notes the result of a call, unless the handle has one that is further on.
func (c *call) keep(r *problem.Result) {
	if old := c.handle.known; old == nil || reach(r) >= reach(old) {
		c.handle.known = r
	}
}

// reach returns the degree up to which a result is a basis.
func reach(r *problem.Result) int {
	if r.Status() == engine.Complete {
		return math.MaxInt
	} else if degree, some := r.Degree().Get(); some {
		return degree
	}
	return -1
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
		column := max(e.Column-1, 1)
		f.Message, f.Data = fmt.Sprintf("relation %d, column %d: %s", i+1, column, e.Cause), &place{Index: &i, Column: column}
	}
}

func open(c *call) (reply, error) {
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
		separates := func(r rune) bool { return r == ',' || expr.IsSpace(r) }
		relations, err = textsOf(*c.Relations, strings.FieldsFunc(c.Keys["params"]+" "+c.Keys["shifts"], separates))
		// Relations may come with what they rest on, as in a file.
		ofRing := slices.DeleteFunc(slices.Clone(h.lines.keys), func(key string) bool { return key == "certainty" || key == "nonzero" })
		if err = cmp.Or(err, files.CheckKeys(ofRing...)); err == nil {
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
	info := h.given.Info()
	return reply{
		"handle": encoded(c.server.opened), "keys": encoded(keys), "notes": stringArray(info.Notes),
		"params": stringArray(info.Params), "letters": stringArray(info.Letters), "generators": stringArray(info.Generators), "vertices": stringArray(info.Vertices),
	}, nil
}
