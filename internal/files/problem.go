// Package files reads and writes problem files: lpgb's own, SymbolicData XML, and those of
// Singular, msolve and f4ncgb, Bergman and KBMAG.
//
// [Read] gives a [Problem], which is still text. [LoadFree] and its siblings parse that in a ring.
package files

import (
	"context"
	"errors"
	"fmt"
	"io"
	"maps"
	"reflect"
	"regexp"
	"slices"
	"strings"
	"unicode/utf8"

	"github.com/lpgb/lpgb/field/poly"
	"github.com/lpgb/lpgb/format"
	"github.com/lpgb/lpgb/internal/expr"
	"github.com/lpgb/lpgb/internal/list"
	"github.com/lpgb/lpgb/letterplace"
)

// Version is the format of the results and certificates that this package writes.
const Version = 1

// A text is a piece of the source, with comments blanked out so that offsets still hold.
type text struct {
	value string
	at    int // its offset in the source, or -1 if it comes from With
}

// slice returns value[i:j] without the space around it.
func (t text) slice(i, j int) text {
	rest := strings.TrimLeftFunc(t.value[i:j], expr.IsSpace)
	if t.at >= 0 {
		t.at += j - len(rest)
	}
	return text{strings.TrimRightFunc(rest, expr.IsSpace), t.at}
}

// place returns the offset in the source of a byte of t, or -1.
func (t text) place(offset int) int {
	if t.at < 0 {
		return -1
	}
	return t.at + offset
}

func (t text) from(i int) text { return t.slice(i, len(t.value)) }

// split cuts t at each separator outside brackets, and keeps empty pieces.
func (t text) split(separators string) (pieces []text) {
	start, depth := 0, 0
	for i := range len(t.value) {
		switch c := t.value[i]; {
		case c == '(' || c == '[':
			depth++
		case c == ')' || c == ']':
			depth--
		case depth <= 0 && strings.IndexByte(separators, c) >= 0:
			pieces, start = append(pieces, t.slice(start, i)), i+1
		}
	}
	return append(pieces, t.from(start))
}

// items is split without the empty pieces.
func (t text) items(separators string) (pieces []text) {
	for _, piece := range t.split(separators) {
		if piece.value != "" {
			pieces = append(pieces, piece)
		}
	}
	return pieces
}

// inside strips one pair of brackets that encloses all of t.
func (t text) inside(opener, closer byte) (text, bool) {
	depth := 0
	for i := range len(t.value) {
		switch t.value[i] {
		case opener:
			depth++
		case closer:
			depth--
		}
		if depth <= 0 {
			if i > 0 && i == len(t.value)-1 {
				return t.slice(1, i), true
			}
			break
		}
	}
	return t, false
}

// match returns the groups of the first match in t, or nil.
func (t text) match(pattern func() *regexp.Regexp) (groups []text) {
	at := pattern().FindStringSubmatchIndex(t.value)
	for i := 0; i < len(at); i += 2 {
		groups = append(groups, t.slice(max(at[i], 0), max(at[i+1], 0)))
	}
	return groups
}

// blank returns the source with spaces for all that the pattern matches.
func (p *Problem) blank(pattern func() *regexp.Regexp) text {
	return text{pattern().ReplaceAllStringFunc(p.source, func(s string) string { return strings.Repeat(" ", len(s)) }), 0}
}

// A Problem is a presentation, a result or a certificate as it was read.
type Problem struct {
	ctx          context.Context // of the loaders, whose signatures have no room for one
	threads      int
	file, source string
	keys         map[string]text
	sections     map[string][]text
	defines      []text          // from the lines define:, of which there may be many
	saved        map[string]text // the keys before With
	notes        []string
	shiftsBack   *letterplace.Config // of a difference ring, whose relations may have negative indices
	native       bool                // it is in lpgb's own notation, as text or as JSON
	modeless     bool                // it is Bergman's, and does not say whether its variables commute
	writesOut    bool                // no relation is deferred
	changed      bool                // With has changed the ring, so a saved basis is one no more
}

// Readers lists the names of the formats that Read takes.
func Readers() []string {
	return []string{"native", "json", "xml", "singular", "ms", "bergman", "kbmag"}
}

// Read reads a problem. The name is for messages. From names the format; if it is empty the content tells.
// A fault in the file is a *format.Error. Only a script of Singular calls the Expander, or runs so long that the context may end first.
// Then the error is the cause of that.
// The problem does not keep the context: see [Problem.Within].
func Read(ctx context.Context, name string, r io.Reader, from string, expand Expander) (*Problem, error) {
	source, err := decode(r)
	if err != nil {
		return nil, fmt.Errorf("%s: %w", name, err)
	}
	p := &Problem{ctx: context.Background(), file: name, source: source, keys: map[string]text{}, sections: map[string][]text{}}
	if from == "" {
		from = detect(source)
	}
	from = strings.ToLower(from)
	p.native = from == "native" || from == "json"
	read := map[string]func() error{
		"native": p.readNative, "json": p.readJSON, "xml": p.readXML, "singular": func() error { return p.readSingular(ctx, expand) },
		"ms": p.readMS, "bergman": p.readBergman, "kbmag": p.readKBMAG,
	}[from]
	if from == gapScript && gapCall().MatchString(source) {
		return nil, p.errorAt(gapCall().FindStringIndex(source)[0], "this is a script for GAP or Magma, which lpgb does not run; "+
			"write the presentation as <a, b | a^2, b^3>, or with the keys vars: and relations:")
	}
	if read == nil {
		return nil, fmt.Errorf("unknown format %s%s", from, expr.Suggest(from, Readers()))
	}
	if err := read(); err != nil {
		return nil, err
	}
	if from == "singular" || from == "kbmag" {
		p.readConditionComments()
	}
	if err := p.nameLetters(); err != nil {
		return nil, err
	}
	if relations := p.sections["relations"]; slices.ContainsFunc(relations, text.isChain) {
		p.sections["relations"] = slices.Concat(list.Map(relations, text.links)...)
	}
	p.noteIdleKeys()
	p.saved = p.keys
	return p, nil
}

// gapScript is a format that is recognised only to be refused.
const gapScript = "gap"

var gapCall = expr.Pattern(`\b(Free(Group|Monoid|Semigroup|(Associative)?Algebra(WithOne)?)|Quiver|PathAlgebra|LoadPackage|SGrobner)\s*\(` +
	`|:=\s*(Group|Monoid)\s*<`)

var signatures = []struct {
	format  string
	pattern func() *regexp.Regexp
}{
	{"native", expr.Pattern(`^(\s*#.*\n)*\s*(\w+\s*:?=\s*)?(<[^|<>?!]*\||⟨|〈|〈)`)},
	{"xml", expr.Pattern(`^\s*<`)},
	{"json", expr.Pattern(`^\s*\{`)},
	{"native", expr.Pattern(`(?mi)^\s*(vars|group|monoid|semigroup|vertices|relations|format)\s*:([^=]|$)`)},
	{"kbmag", expr.Pattern(`:=\s*rec\s*\(`)},
	{"singular", expr.Pattern(`(?m)(^|;)\s*(LIB\s*\(?\s*"|ring\s+\S+\s*=)`)},
	{gapScript, gapCall},
	{"bergman", expr.Pattern(`(?mi)^\s*(\(((non)?commify|elimorder|algforminput|set[a-z]+|simple|ncpbhgroebner)|vars\s[^:;]*;)`)},
	{"ms", expr.Pattern(`^[^:]*\n[ \t]*\d+[ \t]*\n[^:]*$`)},
}

func detect(source string) string {
	for _, s := range signatures {
		if s.pattern().MatchString(source[:min(len(source), 1<<18)]) {
			return s.format
		}
	}
	return "native"
}

// With returns a copy of p in which a key has another value, as the command line sets it.
// Weights stay with their names when the variables are put in another order.
func (p *Problem) With(key, value string) *Problem {
	q := *p
	q.keys = maps.Clone(p.keys)
	q.keys[key] = text{strings.TrimSpace(value), -1}
	if old := p.keys["set"]; key == "set" && old.value != "" {
		// The values of the file stay, unless they are given anew.
		named := func(t text) string { return strings.TrimSpace(strings.Split(t.value, "=")[0]) }
		given := list.Map(q.keys[key].items(",;"), named)
		kept := slices.DeleteFunc(old.items(",;"), func(t text) bool { return slices.Contains(given, named(t)) })
		q.keys[key] = text{strings.Join(append(values(kept), value), ", "), -1}
	}
	if key == "vars" {
		q.follow(p, "weights")
		q.follow(p, "indices")
	}
	listed := func(t text) string { return strings.Join(values(t.items(listSeparators)), " ") }
	switch key {
	case "degree", "define":
	case "field", "set":
		q.changed = q.changed || q.fieldChanged()
	default:
		q.changed = q.changed || listed(q.keys[key]) != listed(p.keys[key])
	}
	return &q
}

// AsSaved returns a copy of p without what With has changed.
func (p *Problem) AsSaved() *Problem {
	q := *p
	q.keys, q.changed = p.saved, false
	return &q
}

func (p *Problem) fieldChanged() bool {
	before := Problem{source: p.source, keys: p.saved}
	prime, integers := (&reading{Problem: p}).constants()
	oldPrime, oldIntegers := (&reading{Problem: &before}).constants()
	return prime != oldPrime || !reflect.DeepEqual(integers, oldIntegers) || p.keys["set"] != before.keys["set"]
}

// Name returns the name that Read was given.
func (p *Problem) Name() string { return p.file }

// Notes returns what a user should know of how the file was read.
func (p *Problem) Notes() []string { return slices.Clone(p.notes) }

// Within returns a copy of p that the loaders parse on at most so many threads, or all cores for 0. Once
// the context ends they return its cause.
func (p *Problem) Within(ctx context.Context, threads int) *Problem {
	q := *p
	q.ctx, q.threads = ctx, threads
	return &q
}

// errorAt returns an error at an offset of the source.
func (p *Problem) errorAt(at int, message string, args ...any) error {
	cause := expr.Shorten(fmt.Sprintf(message, args...), 500)
	if at < 0 {
		return errors.New("on the command line: " + cause)
	}
	at = min(at, len(p.source))
	start := strings.LastIndexByte(p.source[:at], '\n') + 1
	before := p.source[start:at]
	after, _, _ := strings.Cut(p.source[at:], "\n")
	if strings.ContainsRune(cause, utf8.RuneError) || strings.HasPrefix(after, "\ufffd") || strings.ContainsRune(after, 0) {
		cause += "; this is not text in UTF-8, so save the file in that encoding"
	}
	line, column := strings.Count(p.source[:start], "\n")+1, utf8.RuneCountInString(before)+1
	e := &format.Error{File: p.file, Line: line, Column: column, Cause: cause}
	if len(before) > 60 {
		before = "..." + strings.ToValidUTF8(before[len(before)-57:], "")
	}
	shown := strings.Map(func(r rune) rune {
		if r < ' ' || 0x7f <= r && r < 0xa0 {
			return ' ' // no control codes for the terminal
		}
		return r
	}, before+expr.Clip(after))
	e.Excerpt = "  " + shown + "\n  " + strings.Repeat(" ", utf8.RuneCountInString(before)) + "^"
	return e
}

// placed gives a fault of the parser in t its place in the file. It returns any other error as it is.
func (p *Problem) placed(t text, err error) error {
	if e, ok := errors.AsType[*poly.SyntaxError](err); ok {
		return p.errorAt(t.place(e.Offset), "%s", e.Cause)
	}
	return err
}

// Place returns the offset of a fault in the text of its polynomial, in bytes, and what it is.
func Place(err error) (offset int, cause string) {
	if syntax, ok := errors.AsType[*poly.SyntaxError](err); ok {
		return syntax.Offset, syntax.Cause
	}
	return 0, err.Error()
}

func (p *Problem) noteAt(at int, note string) {
	p.notes = append(p.notes, p.errorAt(at, "%s", note).Error())
}

// ErrorAt returns an error at polynomial i, counting the saved basis first and then the relations. The rows of an automatic structure follow those.
func (p *Problem) ErrorAt(i int, cause string) error {
	return p.errorIn(i, cause, "basis", "relations", "acceptor", "transitions", "differences")
}

// Line returns the line of polynomial i, counted as for ErrorAt, or 0.
func (p *Problem) Line(i int) int {
	if e, ok := errors.AsType[*format.Error](p.ErrorAt(i, "")); ok {
		return e.Line
	}
	return 0
}

func (p *Problem) errorIn(i int, cause string, sections ...string) error {
	for _, name := range sections {
		if list := p.sections[name]; i >= 0 && i < len(list) {
			return p.errorAt(list[i].at, "%s", cause)
		}
		i -= len(p.sections[name])
	}
	return fmt.Errorf("%s: %s", p.file, cause)
}
