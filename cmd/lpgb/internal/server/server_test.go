package server

import (
	"bufio"
	"context"
	"encoding/json"
	"fmt"
	"io"
	"math/rand/v2"
	"os"
	"strings"
	"testing"
	"time"

	"github.com/stretchr/testify/require"

	"github.com/lpgb/lpgb/internal/must"
)

var config = Config{MaxRequest: 1 << 12, Limits: func(ctx context.Context) (context.Context, func(), error) {
	ctx, cancel := context.WithTimeout(ctx, time.Minute)
	return ctx, cancel, nil
}}

// A client talks to a server of its own.
type client struct {
	*testing.T
	in         *io.PipeWriter
	out        *bufio.Reader
	ended      chan error
	interrupts chan os.Signal
}

func start(t *testing.T) client { return startWith(t, config) }

func startWith(t *testing.T, config Config) client {
	requests, in := io.Pipe()
	out, responses := io.Pipe()
	c := client{t, in, bufio.NewReader(out), make(chan error, 1), make(chan os.Signal)}
	config.Interrupts = c.interrupts
	go func() { c.ended <- Serve(t.Context(), requests, responses, config) }()
	return c
}

func (c client) send(line string) { must.Get(io.WriteString(c.in, line+"\n")) }

type response struct {
	message
	Result object `json:"result"`
}

func (c client) next() (m response) {
	require.NoError(c, json.Unmarshal(must.Get(c.out.ReadBytes('\n')), &m))
	return m
}

func request(method, params string) string {
	return fmt.Sprintf(`{"jsonrpc": "2.0", "id": 7, "method": %q, "params": {%s}}`, method, params)
}

func (c client) call(method, params string) object {
	c.Helper()
	c.send(request(method, params))
	m := c.next()
	require.Nil(c, m.Error, "%s %s", method, params)
	return m.Result
}

func (c client) example(name, args string) string {
	text := c.call("example", fmt.Sprintf(`"name": %q, "args": [%s]`, name, args))["text"]
	return `"handle": ` + string(c.call("open", `"text": `+string(text))["handle"])
}

func TestTheAnswersOfTheMethods(t *testing.T) {
	c := start(t)
	c.call("open", `"keys": {"vars": "x, y", "params": "q"}, "relations": [[[1, ["x", "y"]], ["-q", ["y", "x"]]], "x^2", "y^3"]`)
	saved := c.call("gb", `"handle": 1, "saved": true`)["text"]
	c.call("open", `"text": `+string(saved))
	c.call("open", `"text": "vars: x, y\nmodule: v\nrelations:\n[x, y], x*v, y*v"`)
	for _, step := range [][4]string{
		{"dim", `"handle": 1`, "dimension", `"6"`},
		{"reduce", `"handle": 1, "polynomials": ["x*y^2/2 - 1", "x^2"], "terms": true`, "normal-forms", `[[["1/2*q^2", ["y", "y", "x"]], ["-1", []]], []]`},
		{"member", `"handle": 1, "polynomial": [["3/2", ["x", "y", "x"]]], "certificate": true`, "member", `"yes"`},
		{"hilbert", `"handle": 1, "degree": null`, "numerator", `["1", "2", "2", "1"]`},
		{"hilbert", `"handle": 1, "degree": 1, "grading": "x = s, y = t"`, "terms", `"1 + s + t"`},
		{"words", `"handle": 1, "degree": 1`, "words", `["1", "y", "x"]`},
		{"matrices", `"handle": 1`, "dimension", `"6"`},
		{"betti", `"handle": 1, "length": 1`, "betti-1", `["1:2"]`},
		{"betti", `"handle": 1, "length": 1`, "numbers", `[[[0, 1]], [[1, 2]]]`},
		{"betti", `"handle": 1, "length": 1`, "ranks", `[1, 2]`},
		{"centre", `"handle": 1`, "basis", `["1", "y^2*x"]`},
		{"radical", `"handle": 1`, "dimension", `"5"`},
		{"simples", `"handle": 1`, "cartan-1", `["6"]`},
		{"simples", `"handle": 1`, "members", `[[0]]`},
		{"hochschild", `"handle": 1, "length": 0`, "cohomology", `["2"]`},
		{"homology", `"handle": 1, "length": 2, "at": "x = 0"`, "homology", `["1", "2", "3"]`},
		{"dual", c.example("fomin-kirillov", `"2"`) + `, "saved": true, "terms": true`, "relations", `[]`},
		{"kernel", `"handle": 1, "names": ["u"], "polynomials": ["y"], "terms": true`, "basis", `[[["1", ["u", "u", "u"]]]]`},
		{"syzygies", `"handle": 3`, "basis", `["x*y - y*x", "x*w2 - y*w1"]`},
		{"expand", `"handle": 1, "polynomials": ["(x + q)^2"], "latex": true`, "polynomials", `["x^2 + 2*q*x + q^2"]`},
		{"verify", `"handle": 2, "against": 1`, "verified", `"yes"`},
		{"convert", `"handle": 1, "to": "latex"`, "relations", `["x*y - q*y*x", "x^2", "y^3"]`},
		{"embed", `"handle": 1`, "ring", `"skew"`},
		{"automatic", c.example("braid", `"3"`), "status", `"complete"`},
		{"version", ``, "protocol", `1`},
	} {
		require.JSONEq(t, step[3], string(c.call(step[0], step[1])[step[2]]), step[0])
	}
}

func TestTermsAndFilesInABatch(t *testing.T) {
	c := start(t)
	c.call("open", `"keys": {"vars": "α, y"}, "relations": ["α^2 - y*α/2"]`)
	c.send("[" + request("gb", `"handle": 1, "degree": 2, "terms": true, "saved": true, "certificate": true`) + "," + request("version", "") + "]")
	var batch []response
	require.NoError(t, json.Unmarshal(must.Get(c.out.ReadBytes('\n')), &batch))
	require.JSONEq(t, `[[["1", ["α", "α"]], ["-1/2", ["y", "α"]]]]`, string(batch[0].Result["basis"]))
	require.Contains(t, string(batch[0].Result["text"]), `basis:\nα^2 - 1/2*y*α\n"`)
	require.Contains(t, batch[0].Result, "certificate")
}

func TestAStoppedAnswerNamesItsLimit(t *testing.T) {
	c := start(t)
	h := c.example("lp1", "")
	require.JSONEq(t, `"degree"`, string(c.call("dim", h+`, "degree": 3`)["limit"]))
	require.JSONEq(t, `"time"`, string(c.call("gb", h+`, "degree": null, "timeout": 0.05`)["limit"]))
	require.NotContains(t, c.call("gb", h+`, "degree": 3`), "limit")

	// The reduced basis of the braid group on three strands is infinite. A server without a time limit does not chase it.
	unlimited := config
	unlimited.Limits = func(ctx context.Context) (context.Context, func(), error) { return ctx, func() {}, nil }
	c = startWith(t, unlimited)
	endless := c.call("gb", c.example("braid", `"3"`))
	require.JSONEq(t, `["unknown", "endless"]`, fmt.Sprintf("[%s, %s]", endless["verdict"], endless["limit"]))
	require.Contains(t, string(endless["notes"]), "infinite")
}

func TestTermsThatCannotFitAreRefused(t *testing.T) {
	c := start(t)
	c.call("open", `"keys": {"ring": "difference", "vars": "x"}, "relations": []`)
	c.send(request("expand", `"handle": 1, "polynomials": ["(x(0)^1000000)^1000000"], "terms": true`))
	require.Equal(t, codeStopped, c.next().Error.Code)
}

func TestBadRequestsLeaveItAlive(t *testing.T) {
	c := start(t)
	h := c.example("sklyanin", "")
	for line, code := range map[string]int{
		"{": codeParse, "[]": codeRequest, "3": codeRequest,
		`{"id": 1, "method": "version"}`: codeRequest, `{"jsonrpc": "2.0", "id": {}, "method": "version"}`: codeRequest,
		`{"jsonrpc": "2.0", "id": 1, "Method": "version"}`: codeRequest, `{"JSONRPC": "2.0", "id": 1, "method": "version"}`: codeRequest,
		`{"jsonrpc": "2.0", "id": 1, "method": "version", "params": 3}`:       codeRequest,
		`{"jsonrpc": "2.0", "id": 1, "method": "version", "params": null}`:    codeRequest,
		`{"jsonrpc": "2.0", "id": 1, "method": "version", "params": [1]}`:     codeParams,
		`{"jsonrpc": "2.0", "id": 1, "method": "dim", "Params": {` + h + `}}`: codeParams,
		request("Version", ""): codeMethod,
		request("member", h+`, "polynomial": [["1", ["(a) + (a)^-1"]]]`): codeInput,
		strings.Repeat(" ", 1<<17) + request("version", ""):              codeRequest,
		request("dims", h):                                           codeMethod,
		request("dim", `"handle": 9`):                                codeParams,
		request("dim", h+`, "length": 2`):                            codeParams,
		request("dim", h+`, "cartan": 1`):                            codeParams,
		request("betti", h+`, "length": "2"`):                        codeParams,
		request("dim", h+`, "prove": "yes"`):                         codeParams,
		request("dim", h+`, "degree": 1.5`):                          codeParams,
		request("dim", h+`, "degree": -1`):                           codeInput,
		request("member", h):                                         codeParams,
		request("member", h+`, "polynomial": [[0.5, []]]`):           codeParams,
		request("member", h+`, "polynomial": [["1) + (a", []]]`):     codeInput,
		request("member", h+`, "polynomial": [["1", ["a + b"]]]`):    codeInput,
		request("open", `"text": "", "path": "f"`):                   codeParams,
		request("open", `"path": "."`):                               codeInput,
		request("open", `"keys": {"basis": "x"}, "relations": []`):   codeInput,
		request("open", `"keys": {"vars": "x"}, "relations": ["y"]`): codeInput,
		request("lift", `"handles": [1]`):                            codeInput,
		request("cancel", ``):                                        codeParams,
	} {
		c.send(line)
		m := c.next()
		require.NotNil(t, m.Error, line)
		require.Equal(t, code, m.Error.Code, "%s: %s", strings.TrimSpace(line), m.Error.Message)
	}
	c.send(`[{"jsonrpc": "2.0", "method": "close", "params": {` + h + `}}, ` + request("dim", h) + `, ` + request("version", "") + `]`)
	var batch []message
	require.NoError(t, json.Unmarshal(must.Get(c.out.ReadBytes('\n')), &batch))
	require.Equal(t, []bool{true, false}, []bool{batch[0].Error != nil, batch[1].Error != nil})
}

func TestACallIsCancelledAndTheInputCloses(t *testing.T) {
	c := start(t)
	h := c.example("lp1", "")
	response := func() response {
		for {
			if m := c.next(); m.ID != nil {
				return m
			}
		}
	}
	c.send(request("gb", h+`, "progress": true`))
	require.Equal(t, "progress", c.next().Method)
	c.send(`{"jsonrpc": "2.0", "method": "cancel", "params": {"id": 0.7e1}}`)
	cancelled := response().Result
	require.JSONEq(t, `["stopped", "cancelled"]`, fmt.Sprintf("[%s, %s]", cancelled["status"], cancelled["limit"]))
	require.JSONEq(t, `["1", "3", "9", "25"]`, string(c.call("hilbert", h+`, "degree": 3`)["coefficients"]))
	c.send(request("gb", h+`, "progress": true`))
	require.Equal(t, "progress", c.next().Method)
	c.interrupts <- os.Interrupt
	require.Contains(t, string(response().Result["notes"]), "interrupted")
	if testing.Short() {
		return
	}
	c.call("open", `"keys": {"vars": "x, y"}, "relations": ["xyx - yxy"]`)
	c.send(request("gb", `"handle": 2`))
	require.NoError(t, c.in.Close())
	require.Contains(t, string(response().Result["notes"]), "the input has closed")
	require.NoError(t, <-c.ended)
}

// What a handle has kept may settle more, but never changes an answer.
func TestAnswersDoNotDependOnEarlierCalls(t *testing.T) {
	c, random := start(t), rand.New(rand.NewPCG(1, 1))
	for _, problem := range []string{
		`"keys": {"group": "a, b"}, "relations": ["a^2", "b^3", "(a*b)^5"]`, `"keys": {"vars": "a, b"}, "relations": ["a^2 - b - 1", "b^3", "aba = bab"]`,
		`"keys": {"vars": "a, b"}, "relations": ["a^3", "b^2", "aba = bab"]`, `"keys": {"vars": "a, b", "local": "yes"}, "relations": ["a^2 = b^3", "ab + ba"]`,
		`"keys": {"vars": "a, b", "module": "v"}, "relations": ["[a, b] = 1", "a*v"]`,
	} {
		open := func() string { return `"handle": ` + string(c.call("open", problem)["handle"]) }
		for h, round := open(), 0; round < 60; round++ {
			if round%6 == 0 {
				h = open()
			}
			step := [][3]string{{"gb", "", "basis"}, {"hilbert", "", "coefficients"}, {"dim", "", "dimension"},
				{"member", `, "polynomial": "a*b^2*a"`, "member"}, {"reduce", `, "polynomials": ["(a*b)^3"]`, "normal-forms"}}[random.IntN(5)]
			params := step[1] + `, "degree": ` + []string{"null", "2", "4", "9"}[random.IntN(4)]
			kept, fresh := c.call(step[0], h+params), c.call(step[0], open()+params)
			sameExtent := step[0] != "gb" || string(kept["status"]) == string(fresh["status"])
			if string(fresh["verdict"]) != `"unknown"` && sameExtent {
				require.JSONEq(t, string(fresh[step[2]]), string(kept[step[2]]), "%s: %s %s", problem, step[0], params)
			}
		}
	}
}

func FuzzServe(f *testing.F) {
	f.Add(request("reduce", `"handle": 1, "polynomials": [[["-q^2/3", ["x"]]], "x"], "terms": true`))
	f.Add("[" + request("open", `"keys": {"vars": "x"}, "relations": ["x"]`) + "]")
	quick := Config{MaxRequest: 1 << 10, Limits: func(ctx context.Context) (context.Context, func(), error) {
		ctx, cancel := context.WithTimeout(ctx, 50*time.Millisecond)
		return ctx, cancel, nil
	}}
	f.Fuzz(func(t *testing.T, line string) {
		if strings.Contains(strings.ToLower(line), "path") {
			t.Skip("it would read a file")
		}
		var out strings.Builder
		in := request("open", `"keys": {"vars": "x", "params": "q"}, "relations": ["x^2 - q"]`) + "\n" + line + "\n" + request("version", "")
		require.NoError(t, Serve(t.Context(), strings.NewReader(in), &out, quick))
		require.Contains(t, out.String(), `"protocol"`)
		require.NotContains(t, out.String(), fmt.Sprint(`"code":`, codeInternal))
	})
}

func TestIDsAreComparedAsValues(t *testing.T) {
	for pair, same := range map[[2]string]bool{
		{`"a"`, `"\u0061"`}: true, {`10`, `1e1`}: true, {`1`, `1.0`}: true,
		{`1`, `"1"`}: false, {`"1"`, `1`}: false, {``, `0`}: false, {`9007199254740993`, `9007199254740992`}: false,
	} {
		require.Equal(t, same, sameID(json.RawMessage(pair[0]), json.RawMessage(pair[1])), pair)
	}
}

func TestTheInverseOfASumIsOneLetterInTerms(t *testing.T) {
	c := start(t)
	c.call("open", `"keys": {"vars": "a, b", "inverses": "1 - a*b"}, "relations": []`)
	const square = `[["1", ["(1 - a*b)^-1", "(1 - a*b)^-1", "a"]]]`
	require.JSONEq(t, "["+square+"]", string(c.call("reduce", `"handle": 1, "terms": true, "polynomials": [`+square+`]`)["normal-forms"]))
}
