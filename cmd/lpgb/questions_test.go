package main

import (
	"encoding/json"
	"fmt"
	"os"
	"os/exec"
	"path/filepath"
	"regexp"
	"slices"
	"strings"
	"testing"

	"github.com/stretchr/testify/require"

	"github.com/lpgb/lpgb/cmd/lpgb/internal/question"
	"github.com/lpgb/lpgb/internal/list"
	"github.com/lpgb/lpgb/internal/must"
)

type served struct {
	Result map[string]json.RawMessage `json:"result"`
	Error  struct {
		Code int `json:"code"`
	} `json:"error"`
}

// serve opens a file, and returns the response to one call.
func serve(t *testing.T, path, method, params string) (response served) {
	t.Helper()
	const request = `{"jsonrpc": "2.0", "id": 1, "method": %q, "params": {%s}}` + "\n"
	cmd := exec.CommandContext(t.Context(), "lpgb", "serve")
	cmd.Stdin = strings.NewReader(fmt.Sprintf(request+request, "open", fmt.Sprintf(`"path": %q`, path), method, params))
	_, last, _ := strings.Cut(string(must.Get(cmd.Output())), "\n")
	require.NoError(t, json.Unmarshal([]byte(last), &response))
	return response
}

func TestEachCommandIsAMethod(t *testing.T) {
	t.Parallel()
	const unknownMethod = -32601
	_, list, _ := strings.Cut(lpgb(t, "--help"), "Available Commands:\n")
	list, _, _ = strings.Cut(list, "\n\n")
	require.Contains(t, list, "syzygies")
	for line := range strings.Lines(list) {
		name := strings.Fields(line)[0]
		commandOnly := slices.Contains([]string{"bench", "completion", "help", "serve"}, name)
		require.Equal(t, commandOnly, serve(t, "", name, "").Error.Code == unknownMethod, name)
	}
}

// With their defaults, the command and the server give each question the same answer, under keys that its row lists.
func TestTheCommandAndTheServerAgree(t *testing.T) {
	t.Parallel()
	problems := map[string]string{"syzygies": "vars: x, y\nmodule: v\nrelations:\n[x, y], x*v, y*v", "automatic": "group: x\nrelations:\nx^3"}
	problems["dual"] = "vars: x, y\nrelations:\nx*y + y*x"
	problems["basic"] = "field: 2\nvars: x\nrelations:\nx^6 = 1"
	operands := map[question.Operands][2]string{
		question.One:   {"x*y*x", `, "polynomial": "x*y*x"`},
		question.Many:  {"x*y", `, "polynomials": ["x*y"]`},
		question.Named: {"u=y", `, "names": ["u"], "polynomials": ["y"]`},
	}
	numbered := regexp.MustCompile(`\d+$`)
	for _, q := range question.Table() {
		path, text := filepath.Join(t.TempDir(), "problem"), "vars: x, y\nrelations:\nx*y + y*x, x^2, y^3"
		if special, ok := problems[q.Name]; ok {
			text = special
		}
		require.NoError(t, os.WriteFile(path, []byte(text), 0o600))
		var printed map[string]json.RawMessage
		args := append([]string{q.Name, path, "--json", "--prove"}, strings.Fields(operands[q.Operands][0])...)
		require.NoError(t, json.Unmarshal([]byte(lpgb(t, args...)), &printed))
		require.NotEmpty(t, printed)
		result := serve(t, path, q.Name, `"handle": 1, "prove": true`+operands[q.Operands][1]).Result
		for key, value := range printed {
			require.JSONEq(t, string(value), string(result[key]), "%s: %s", q.Name, key)
			if q.Form != question.Result && key != "certainty" { // a result has the keys of its ring too
				names := list.Map(slices.Concat(q.Keys, question.CommonKeys), func(k question.Key) string { return k.Name })
				require.Contains(t, names, numbered.ReplaceAllString(key, "I"), q.Name)
			}
		}
	}
}

func TestSizes(t *testing.T) {
	for text, want := range map[string]uint64{"300M": 300 << 20, "1.5g": 3 << 29, "2 GiB": 2 << 30, "1Gi": 1 << 30, "20000KB": 20000 << 10, "none": 0} {
		require.Equal(t, want, must.Get(parseSize(text)), text)
	}
	for _, text := range []string{"", "G", "-1G", "1M", "3 apples", "1e30"} {
		_, err := parseSize(text)
		require.Error(t, err, text)
	}
}
