package main

import (
	"bytes"
	"cmp"
	"context"
	"crypto/sha256"
	"encoding/json"
	"fmt"
	"maps"
	"math/big"
	"os/exec"
	"path/filepath"
	"regexp"
	"slices"
	"strconv"
	"strings"
	"testing"
	"time"

	"github.com/rogpeppe/go-internal/txtar"
	"github.com/stretchr/testify/require"

	"github.com/lpgb/lpgb/internal/must"
)

// A conformanceCase is a command and what must come of it. The README of testdata/conformance explains the fields.
type conformanceCase struct {
	Args, Then    []string
	Stdin         string
	Exits         []int
	Error         string
	OrError       string `json:"or_error"`
	Note, Output  string
	Lines         []string
	Keys, Torsion map[string]string
	Matrices      map[string][][]int
	Basis         *basisSummary
	Read          evaluation
}

// A basisSummary does not depend on the spacing of a monic basis, or on the order of its elements and terms.
type basisSummary struct {
	Size     int
	ByDegree string `json:"by_degree"`
	Digest   string
}

func TestConformance(t *testing.T) {
	t.Parallel()
	groups := must.Get(filepath.Glob("../../testdata/conformance/*.txtar"))
	require.NotEmpty(t, groups)
	for _, path := range groups {
		t.Run(strings.TrimSuffix(filepath.Base(path), ".txtar"), func(t *testing.T) {
			t.Parallel()
			archive, dir := must.Get(txtar.ParseFile(path)), t.TempDir()
			require.NoError(t, txtar.Write(archive, dir))
			require.NotEmpty(t, archive.Comment)
			for i, line := range slices.Collect(bytes.Lines(archive.Comment)) {
				var c conformanceCase
				decoder := json.NewDecoder(bytes.NewReader(line))
				decoder.DisallowUnknownFields()
				require.NoError(t, decoder.Decode(&c))
				t.Run(strconv.Itoa(i+1), func(t *testing.T) {
					t.Parallel()
					c.check(t, dir)
				})
			}
		})
	}
}

func (c conformanceCase) check(t *testing.T, dir string) {
	execute := func(args []string, stdin string) (code int, stdout, stderr string) {
		t.Log("lpgb", strings.Join(args, " "))
		var out, complaints strings.Builder
		// No case takes near so long, so this only turns a hang into a failure.
		ctx, cancel := context.WithTimeout(t.Context(), 2*time.Minute)
		defer cancel()
		cmd := exec.CommandContext(ctx, "lpgb", args...)
		cmd.Dir, cmd.Stdin, cmd.Stdout, cmd.Stderr = dir, strings.NewReader(stdin), &out, &complaints
		require.NoError(t, cmd.Start())
		_ = cmd.Wait() // the exit code tells
		return cmd.ProcessState.ExitCode(), out.String(), complaints.String()
	}
	code, stdout, stderr := execute(c.Args, c.Stdin)
	if c.Then != nil && code == 0 {
		code, stdout, stderr = execute(c.Then, stdout)
	}
	if c.OrError != "" && code == 2 {
		c = conformanceCase{Exits: []int{2}, Error: c.OrError}
	}
	if c.Exits == nil {
		c.Exits = []int{0}
	}
	require.Contains(t, c.Exits, code, stderr)
	require.NotContains(t, stderr, "goroutine ")
	require.Regexp(t, "(?i)"+c.Note, stderr)
	if c.Error != "" {
		require.Regexp(t, "(?i)"+c.Error, stderr)
		require.Empty(t, stdout)
		return
	}
	c.checkAnswer(t, stdout)
}

func (c conformanceCase) checkAnswer(t *testing.T, stdout string) {
	require.Regexp(t, c.Output, stdout)
	if c.Lines != nil {
		lines := strings.Split(strings.TrimSpace(stdout), "\n")
		require.Len(t, lines, len(c.Lines))
		for i, want := range c.Lines {
			require.Equal(t, c.Read.of(t, want).String(), c.Read.of(t, lines[i]).String())
		}
	}
	keys, basis := keysAndBasis(stdout)
	for key, want := range c.Keys {
		require.Contains(t, keys, key)
		if !slices.Contains([]string{"series", "terms", "dimension-polynomial"}, key) {
			require.Equal(t, strings.ReplaceAll(want, " ", ""), strings.ReplaceAll(keys[key], " ", ""), key)
			continue
		}
		// A rational function can be written in many ways, so its values are compared.
		for _, point := range []map[string]int64{{"t": 1009, "s": 2719}, {"t": -7919, "s": 3571}} {
			at := evaluation{Params: point}
			require.Equal(t, at.of(t, want).String(), at.of(t, keys[key]).String(), "%s: want %s, got %s", key, want, keys[key])
		}
	}
	for name, want := range c.Matrices {
		require.True(t, reorders(keys, name, want, nil), "%s: want %v in %s", name, want, stdout)
	}
	for key := range keys {
		if c.Torsion != nil && strings.HasPrefix(key, "torsion") {
			require.Contains(t, c.Torsion, key)
		}
	}
	for key, want := range c.Torsion {
		require.Equal(t, want, strings.ReplaceAll(keys[key], " ", ""), key)
	}
	if c.Basis != nil {
		require.NotNil(t, basis)
		require.Equal(t, *c.Basis, c.Read.summary(t, basis))
	}
}

// keysAndBasis reads an answer in the native format. The basis is nil if there is no such section.
func keysAndBasis(text string) (keys map[string]string, basis []string) {
	keys, section := map[string]string{}, ""
	for line := range strings.Lines(text) {
		line, _, _ = strings.Cut(line, "#")
		switch line = strings.TrimSpace(line); {
		case line == "":
		case line == "relations:":
			section = line
		case line == "basis:":
			section, basis = line, []string{}
		case section == "basis:":
			basis = append(basis, line)
		case section == "":
			key, value, _ := strings.Cut(line, ":")
			keys[key] = strings.TrimSpace(value)
		}
	}
	return keys, basis
}

// An evaluation says how to read a printed polynomial. It uses none of lpgb's parsers and arithmetic.
type evaluation struct {
	Char        int64
	Commutative bool
	Params      map[string]int64
}

// An expansion has the coefficient of each monomial. Each letter of a monomial ends in a space, so that monomials sort letter by letter.
type expansion map[string]*big.Rat

func (f expansion) String() string {
	var terms []string
	for _, m := range slices.Sorted(maps.Keys(f)) {
		terms = append(terms, strings.Join(strings.Fields(m), "*")+":"+f[m].RatString())
	}
	return strings.Join(terms, ";")
}

func (f expansion) add(monomial string, c *big.Rat) {
	if old, ok := f[monomial]; ok {
		c = new(big.Rat).Add(old, c)
	}
	f[monomial] = c
}

func (f expansion) times(g expansion) expansion {
	product := expansion{}
	for m, c := range f {
		for n, d := range g {
			product.add(m+n, new(big.Rat).Mul(c, d))
		}
	}
	return product
}

func (e evaluation) summary(t *testing.T, basis []string) basisSummary {
	var digests, byDegree []string
	counts := map[int]int{}
	for _, line := range basis {
		f, degree := e.of(t, line), 0
		for m := range f {
			degree = max(degree, strings.Count(m, " "))
		}
		counts[degree]++
		digest := sha256.Sum256([]byte(f.String()))
		digests = append(digests, string(digest[:]))
	}
	for _, degree := range slices.Sorted(maps.Keys(counts)) {
		byDegree = append(byDegree, fmt.Sprintf("%d:%d", degree, counts[degree]))
	}
	slices.Sort(digests)
	return basisSummary{len(basis), strings.Join(byDegree, " "), fmt.Sprintf("%.10x", sha256.Sum256([]byte(strings.Join(digests, ""))))}
}

var printedToken = regexp.MustCompile(`\d+|[A-Za-z_]\w*(\([-\d,]+\))?(\^-1\b)?|.`)

func (e evaluation) of(t *testing.T, line string) expansion {
	p := expander{t: t, params: e.Params, tokens: printedToken.FindAllString(strings.ReplaceAll(line, " ", ""), -1)}
	f := expansion{}
	for m, c := range p.sum() {
		if e.Commutative && m != "" {
			m = strings.Join(slices.Sorted(strings.FieldsSeq(m)), " ") + " "
		}
		f.add(m, c)
	}
	require.Empty(t, p.tokens, line)
	for m, c := range f {
		if char := big.NewInt(e.Char); e.Char != 0 {
			residue := new(big.Int).ModInverse(c.Denom(), char)
			f[m] = new(big.Rat).SetInt(residue.Mod(residue.Mul(residue, c.Num()), char))
		}
		if f[m].Sign() == 0 {
			delete(f, m)
		}
	}
	return f
}

// An expander multiplies out an expression by recursive descent.
type expander struct {
	t      *testing.T
	params map[string]int64
	tokens []string
}

// take returns the next token if it is one of these, and else nothing.
func (p *expander) take(tokens ...string) string {
	if len(p.tokens) == 0 || !slices.Contains(tokens, p.tokens[0]) {
		return ""
	}
	return p.next()
}

func (p *expander) next() (token string) {
	if len(p.tokens) == 0 {
		p.t.Fatal("an expression ends too soon")
	}
	token, p.tokens = p.tokens[0], p.tokens[1:]
	return token
}

func (p *expander) sum() expansion {
	f := expansion{}
	for sign := cmp.Or(p.take("+", "-"), "+"); sign != ""; sign = p.take("+", "-") {
		for m, c := range p.product() {
			if sign == "-" {
				c = new(big.Rat).Neg(c)
			}
			f.add(m, c)
		}
	}
	return f
}

func (p *expander) product() expansion {
	f := p.power()
	for operator := p.take("*", "/"); operator != ""; operator = p.take("*", "/") {
		g := p.power()
		if operator == "/" {
			require.Len(p.t, g, 1, "only a number divides")
			g = expansion{"": new(big.Rat).Inv(g[""])}
		}
		f = f.times(g)
	}
	return f
}

func (p *expander) power() expansion {
	base := p.atom()
	if p.take("^") == "" {
		return base
	}
	f := expansion{"": big.NewRat(1, 1)}
	for range must.Get(strconv.Atoi(p.next())) {
		f = f.times(base)
	}
	return f
}

func (p *expander) atom() expansion {
	token := p.next()
	if token == "(" {
		f := p.sum()
		require.Equal(p.t, ")", p.next())
		return f
	}
	if value, ok := p.params[token]; ok {
		return expansion{"": big.NewRat(value, 1)}
	}
	if number, ok := new(big.Rat).SetString(token); ok {
		return expansion{"": number}
	}
	return expansion{token + " ": big.NewRat(1, 1)}
}

// reorders reports whether some order of the simple modules that begins so, and keeps their dimensions, makes the printed rows the wanted ones.
func reorders(keys map[string]string, name string, want [][]int, order []int) bool {
	entry := func(key string, i int) string { return strings.Split(keys[key], ", ")[i] }
	if len(order) == len(want) {
		return strings.Count(keys["simples"], ",") == len(want)-1
	}
	for next := range want {
		longer, last := append(slices.Clip(order), next), len(order)
		fits := !slices.Contains(order, next) && entry("simples", next) == entry("simples", last)
		for place, i := range longer {
			fits = fits && entry(fmt.Sprint(name, "-", i+1), next) == strconv.Itoa(want[place][last]) &&
				entry(fmt.Sprint(name, "-", next+1), i) == strconv.Itoa(want[last][place])
		}
		if fits && reorders(keys, name, want, longer) {
			return true
		}
	}
	return false
}
