package server

import (
	"bufio"
	"bytes"
	"context"
	"encoding/json"
	"io"
	"maps"
	"slices"

	"github.com/lpgb/lpgb/engine"
	"github.com/lpgb/lpgb/engine/problem"
	"github.com/lpgb/lpgb/internal/memory"
)

// A reply is the result of a call. Its text can be many times as large as the basis behind it, so that is made only while it is written.
type reply struct {
	// document writes an object, whose keys come first. It may be nil.
	document func(io.Writer) error
	keys     object
	// files are the keys whose values are files, as strings.
	files map[string]func(io.Writer) error
	// ring is that of the polynomials in the document, if they are to be written as terms.
	ring *problem.Problem
	// partial says that the word unknown may stand for a polynomial.
	partial bool
}

// reply has the keys of --json, with a verdict and notes. The polynomials are in the ring of p.
func (c *call) reply(p *problem.Problem, document func(io.Writer) error, verdict engine.Answer, notes []string) *reply {
	r := &reply{document: document, partial: verdict == engine.Unknown}
	r.keys = object{"verdict": encode(verdict.String()), "notes": encode(append([]string{}, notes...))}
	if c.Terms {
		r.ring = p
	}
	return r
}

// with adds a file under a key.
func (r *reply) with(key string, write func(io.Writer) error) *reply {
	if r.files == nil {
		r.files = map[string]func(io.Writer) error{}
	}
	r.files[key] = write
	return r
}

// prepare returns what sends the reply. Nothing that has been sent can be taken back, so the text is first made to its end, to find any fault.
// It is kept if it is small beside the memory limit, which so many replies share, and else is made again on its way out.
func (r *reply) prepare(ctx context.Context, replies int) (send func(io.Writer) error, err error) {
	const mostKept = 256 << 20
	ctx = context.WithoutCancel(ctx) // what has been found is not lost to a limit
	kept := &keeper{room: int(min(memory.LimitOf(ctx)/16, mostKept)) / replies}
	if err := r.write(ctx, kept); err != nil {
		return nil, err
	}
	if kept.room < 0 {
		// The memory has been asked for, and to ask again could fail halfway.
		return func(w io.Writer) error { return r.write(context.Background(), w) }, nil
	}
	return kept.send, nil
}

// A keeper holds what is written to it, or nothing once that has passed its room.
type keeper struct {
	room  int
	parts [][]byte
}

func (k *keeper) Write(text []byte) (int, error) {
	if k.room -= len(text); k.room < 0 {
		k.parts = nil
	} else {
		k.parts = append(k.parts, bytes.Clone(text))
	}
	return len(text), nil
}

func (k *keeper) send(w io.Writer) error {
	for _, part := range k.parts {
		if _, err := w.Write(part); err != nil {
			return err
		}
	}
	return nil
}

// An encoder writes JSON without spaces. Its writer keeps the first error for Flush.
type encoder struct {
	w *bufio.Writer
	// follows says that the next item needs a comma.
	follows bool
}

// item writes a value.
func (e *encoder) item(text []byte) {
	if e.follows {
		_ = e.w.WriteByte(',')
	}
	_, _ = e.w.Write(text)
	e.follows = true
}

// open writes what a value follows directly: a bracket, or a key with its colon.
func (e *encoder) open(text string) {
	e.item([]byte(text))
	e.follows = false
}

func (e *encoder) key(name string) { e.open(string(encode(name)) + ":") }

func (e *encoder) close(text string) {
	_, _ = e.w.WriteString(text)
	e.follows = true
}

func (r *reply) write(ctx context.Context, w io.Writer) error {
	e := &encoder{w: bufio.NewWriter(w)}
	e.open("{")
	if r.document != nil {
		if err := r.writeDocument(ctx, e); err != nil {
			return err
		}
	}
	for _, key := range slices.Sorted(maps.Keys(r.keys)) {
		e.key(key)
		e.item(r.keys[key])
	}
	for _, key := range slices.Sorted(maps.Keys(r.files)) {
		e.key(key)
		e.open(`"`)
		if err := r.files[key](inString{e.w}); err != nil {
			return err
		}
		e.close(`"`)
	}
	e.close("}")
	return e.w.Flush()
}

// writeDocument passes on the keys of the document while that is being written.
func (r *reply) writeDocument(ctx context.Context, e *encoder) error {
	from, to := io.Pipe()
	defer func() { _ = from.Close() }() // that ends the writer, and never fails
	go func() { to.CloseWithError(recovered(func() error { return r.document(to) })) }()
	d := json.NewDecoder(from)
	d.UseNumber()
	_, err := d.Token()
	for err == nil && d.More() {
		var key json.Token
		if key, err = d.Token(); err != nil {
			break
		}
		e.key(key.(string))
		if r.ring != nil && slices.Contains(polynomialKeys, key.(string)) {
			err = r.writeTerms(ctx, e, d)
		} else {
			err = e.copy(d)
		}
	}
	if err == nil {
		_, err = io.Copy(io.Discard, from) // the error of the document comes at its end
	}
	return err
}

// copy passes on one value, of which it holds only one string or number at a time.
func (e *encoder) copy(d *json.Decoder) error {
	token, err := d.Token()
	if err != nil {
		return err
	}
	return e.copyFrom(token, d)
}

func (e *encoder) copyFrom(first json.Token, d *json.Decoder) error {
	bracket, nested := first.(json.Delim)
	if !nested {
		e.item(encode(first))
		return nil
	}
	for e.open(bracket.String()); d.More(); {
		if bracket == '{' {
			key, err := d.Token()
			if err != nil {
				return err
			}
			e.key(key.(string))
		}
		if err := e.copy(d); err != nil {
			return err
		}
	}
	return e.closeFrom(d)
}

func (e *encoder) closeFrom(d *json.Decoder) error {
	token, err := d.Token()
	if bracket, ok := token.(json.Delim); ok {
		e.close(bracket.String())
	}
	return err
}

// inString writes text inside a string of JSON. It escapes byte by byte, so a character may be split between two writes.
type inString struct{ w *bufio.Writer }

func (s inString) Write(text []byte) (n int, err error) {
	for _, c := range text {
		if c < ' ' || c == '"' || c == '\\' {
			quoted := encode(string(rune(c)))
			_, err = s.w.Write(quoted[1 : len(quoted)-1])
		} else {
			err = s.w.WriteByte(c)
		}
	}
	return len(text), err
}

// recovered turns a panic into the error of a response, so that one call cannot end the server.
func recovered(work func() error) (err error) {
	defer func() {
		if r := recover(); r != nil {
			err = fail(codeInternal, "a fault in lpgb: %v", r)
		}
	}()
	return work()
}
