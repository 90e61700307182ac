// Package server answers JSON-RPC 2.0 requests, one a line. docs/protocol.md describes them.
//
// It does not use creachadair/jrpc2, which holds each reply whole in memory, where ours may be larger than the memory limit.
package server

import (
	"bufio"
	"bytes"
	"cmp"
	"context"
	"encoding/json"
	"errors"
	"fmt"
	"io"
	"math/big"
	"os"
	"sync"
	"sync/atomic"
	"time"

	"github.com/lpgb/lpgb/internal/list"
	"github.com/lpgb/lpgb/internal/must"
)

// Protocol is the version of the protocol. Later releases only add to it.
const Protocol = 1

// MaxRequest is the most bytes in a line.
const MaxRequest = 256 << 20

// grace is how long the calls that are left may take once the input has closed, and then again to stop.
const grace = 2 * time.Second

// A Config says how calls run.
type Config struct {
	Version    string
	Threads    int
	MaxRequest int
	// Limits returns the context of one call.
	Limits func(context.Context) (_ context.Context, release func(), _ error)
	// Each of the Interrupts cancels all calls that have arrived.
	Interrupts <-chan os.Signal
}

// The codes of errors. The negative ones are those of JSON-RPC.
const (
	codeParse    = -32700
	codeRequest  = -32600
	codeMethod   = -32601
	codeParams   = -32602
	codeInternal = -32603
	codeInput    = 2
	codeStopped  = 3
)

// A failure is the error of a response.
type failure struct {
	Code    int    `json:"code"`
	Message string `json:"message"`
	Data    *place `json:"data,omitempty"`
}

func (f *failure) Error() string { return f.Message }

func fail(code int, format string, args ...any) *failure {
	return &failure{Code: code, Message: fmt.Sprintf(format, args...)}
}

// stopped returns the failure of a call that a limit has left with nothing to return.
func stopped(limit, why string) *failure {
	return &failure{Code: codeStopped, Message: "stopped: " + why, Data: &place{Limit: limit}}
}

// A place says where bad input is: in a file, in a key, or in a polynomial of a list. Or it names a limit.
type place struct {
	Limit  string `json:"limit,omitempty"`
	File   string `json:"file,omitempty"`
	Key    string `json:"key,omitempty"`
	Index  *int   `json:"index,omitempty"`
	Line   int    `json:"line,omitempty"`
	Column int    `json:"column,omitempty"`
}

// A message is a request, a notification, or a response that is an error.
type message struct {
	Version string          `json:"jsonrpc"`
	ID      json.RawMessage `json:"id,omitempty"`
	Method  string          `json:"method,omitempty"`
	Params  json.RawMessage `json:"params,omitempty"`
	Error   *failure        `json:"error,omitempty"`
}

// An object holds values that are already encoded.
type object map[string]json.RawMessage

func encode[T any](value T) json.RawMessage { return must.Get(json.Marshal(value)) }

// A task is a request from its arrival to its response.
type task struct {
	message
	ctx    context.Context
	cancel context.CancelCauseFunc
	fault  *failure // it is no valid request
}

// A line holds one task, or a batch.
type line struct {
	tasks []*task
	batch bool
}

type server struct {
	Config
	methods map[string]method
	handles map[int]*handle
	opened  int

	writing sync.Mutex
	out     *bufio.Writer
	broken  error
	// replying says that a result is being sent.
	replying atomic.Bool

	mu      sync.Mutex
	queue   []line
	pending map[*task]bool
	arrived chan struct{} // it is closed with the input
}

// Serve answers requests in the order of their arrival. It returns when the input closes, the output fails, or the context ends.
func Serve(parent context.Context, in io.Reader, out io.Writer, c Config) error {
	ctx, cancel := context.WithCancelCause(parent)
	defer cancel(nil)
	s := &server{Config: c, methods: methods(), handles: map[int]*handle{}, pending: map[*task]bool{}, arrived: make(chan struct{}, 1)}
	s.out = bufio.NewWriterSize(out, 1<<16)
	go func() {
		s.read(ctx, bufio.NewReaderSize(in, 1<<16))
		close(s.arrived)
		time.AfterFunc(grace, func() { cancel(errors.New("the input has closed")) })
	}()
	done := make(chan error, 1)
	go func() { done <- s.work(ctx) }()
	for ctx.Err() == nil {
		select {
		case err := <-done:
			return err
		case <-ctx.Done():
		case <-c.Interrupts:
			s.mu.Lock()
			for t := range s.pending {
				t.cancel(errors.New("the call was interrupted"))
			}
			s.mu.Unlock()
		}
	}
	// The end of the input does not cut a reply short.
	for waits := true; waits; waits = s.replying.Load() && parent.Err() == nil {
		select {
		case err := <-done:
			return err
		case <-time.After(grace):
		}
	}
	return nil
}

// read never waits for a call, so that it always sees a cancellation.
func (s *server) read(ctx context.Context, in *bufio.Reader) {
	for {
		text, tooLong, err := readLine(in, s.MaxRequest)
		var l line
		if tooLong {
			l.tasks = []*task{{fault: fail(codeRequest, "the request is past the limit of %d bytes", s.MaxRequest)}}
		} else if text = bytes.TrimSpace(text); len(text) > 0 {
			l = parse(text)
		}
		s.mu.Lock()
		for _, t := range l.tasks {
			t.ctx, t.cancel = context.WithCancelCause(ctx)
			if s.pending[t] = true; t.Method == "cancel" && t.fault == nil {
				t.fault = s.cancel(t.Params)
			}
		}
		s.queue = append(s.queue, l)
		s.mu.Unlock()
		select {
		case s.arrived <- struct{}{}:
		default:
		}
		if err != nil {
			return
		}
	}
}

// readLine passes over a line that is too long.
func readLine(in *bufio.Reader, most int) (text []byte, tooLong bool, err error) {
	for err = bufio.ErrBufferFull; errors.Is(err, bufio.ErrBufferFull); {
		var part []byte
		part, err = in.ReadSlice('\n')
		if tooLong = tooLong || len(text)+len(part) > most; !tooLong {
			text = append(text, part...)
		}
	}
	return text, tooLong, err
}

func parse(text []byte) line {
	l, items := line{batch: text[0] == '['}, []json.RawMessage{text}
	if !json.Valid(text) || l.batch && json.Unmarshal(text, &items) != nil {
		return line{tasks: []*task{{fault: fail(codeParse, "this line is not JSON")}}}
	} else if len(items) == 0 {
		return line{tasks: []*task{{fault: fail(codeRequest, "the batch is empty")}}}
	}
	l.tasks = list.Map(items, parseRequest)
	return l
}

// parseRequest goes by way of a map, since the names of JSON-RPC are case-sensitive and those of a struct are not.
func parseRequest(item json.RawMessage) *task {
	var members object
	t := new(task)
	err := json.Unmarshal(item, &members)
	if id := members["id"]; id != nil && bytes.ContainsAny(id[:1], "[{tf") {
		err = errors.New("bad id")
	} else {
		t.ID = id
	}
	err = cmp.Or(err, json.Unmarshal(members["jsonrpc"], &t.Version), json.Unmarshal(members["method"], &t.Method))
	switch t.Params = members["params"]; {
	case err != nil || t.Version != "2.0" || t.Method == "":
		t.fault = fail(codeRequest, `a request is an object with "jsonrpc": "2.0", a method, and a number or a string as its id`)
	case t.Params != nil && !bytes.ContainsAny(t.Params[:1], "[{"):
		t.fault = fail(codeRequest, "params must be an object, or be left out")
	}
	return t
}

// sameID compares ids as values: "a" is "\u0061", and 1 is 1.0, but not "1".
func sameID(a, b json.RawMessage) bool {
	var s, t string
	if len(a) > 0 && a[0] == '"' && b[0] == '"' {
		return json.Unmarshal(a, &s) == nil && json.Unmarshal(b, &t) == nil && s == t
	}
	const precision = 256 // bits
	x, _, errA := big.ParseFloat(string(a), 10, precision, big.ToNearestEven)
	y, _, errB := big.ParseFloat(string(b), 10, precision, big.ToNearestEven)
	return bytes.Equal(a, b) || errA == nil && errB == nil && x.Cmp(y) == 0
}

// cancel stops the calls with an id, if they have not been answered.
func (s *server) cancel(params json.RawMessage) *failure {
	var p object
	if json.Unmarshal(params, &p) != nil || len(p) != 1 || p["id"] == nil {
		return fail(codeParams, "cancel takes the id of a request")
	}
	for t := range s.pending {
		if sameID(t.ID, p["id"]) {
			t.cancel(errors.New("the call was cancelled"))
		}
	}
	return nil
}

func (s *server) work(ctx context.Context) error {
	for open := true; open; {
		select {
		case _, open = <-s.arrived:
		case <-ctx.Done():
			open = false
		}
		s.mu.Lock()
		lines := s.queue
		s.queue = nil
		s.mu.Unlock()
		for _, l := range lines {
			if err := s.answer(l); err != nil {
				return err
			}
		}
	}
	return nil
}

func (s *server) answer(l line) error {
	var responses []value
	for _, t := range l.tasks {
		r := message{Version: "2.0", ID: t.ID, Error: t.fault}
		var result reply
		if t.fault == nil {
			result, r.Error = s.call(t)
		}
		// A notification gets no response, unless it is not even that.
		if r.ID == nil && t.fault != nil && t.fault.Code != codeParams {
			r.ID = json.RawMessage("null")
		}
		if r.ID != nil && r.Error != nil {
			responses = append(responses, encoded(r))
		} else if r.ID != nil {
			responses = append(responses, between(`{"jsonrpc":"2.0","id":`+string(r.ID)+`,"result":`, result.write, "}"))
		}
		s.mu.Lock()
		delete(s.pending, t)
		s.mu.Unlock()
		t.cancel(nil)
	}
	s.replying.Store(true)
	defer s.replying.Store(false)
	switch {
	case len(responses) == 0:
		return nil
	case l.batch:
		return s.send(array(len(responses), func(i int) value { return responses[i] }))
	}
	return s.send(responses[0])
}

// send writes one line. It returns the first error of any write.
func (s *server) send(write value) error {
	s.writing.Lock()
	defer s.writing.Unlock()
	if s.broken == nil {
		write(s.out)
		s.broken = cmp.Or(s.out.WriteByte('\n'), s.out.Flush())
	}
	return s.broken
}
