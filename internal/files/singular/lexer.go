package singular

import (
	"context"
	"fmt"
	"slices"
	"strings"

	"github.com/lpgb/lpgb/internal/expr"
)

type kind int

const (
	end     kind = iota
	name         // such as x1 or @L
	literal      // such as 12, 2/3 or 3q2x: Singular takes each as one token
	quoted
	symbol
)

type token struct {
	kind kind
	text string
	at   int
}

// tokenPattern has a group for space and comments, and then one for each kind of token.
var tokenPattern = expr.Pattern(`^(?:(\s+|//.*|#!.*|(?s:/\*.*?(?:\*/|$)))` +
	`|([\pL@][\pL\pM\d_@']*)` + // a name
	`|(\d+(?:/\d+)?[\pL\d]*)` + // a literal
	`|((?s:"(?:[^"\\]|\\.)*"))` + // a quoted string
	`|(\*\*|\.\.|[=!<>]=|<>|&&|\|\||\+\+|--|::|(?s:.)))`) // a symbol

// tokenize ends its list with a token of the kind end.
func tokenize(ctx context.Context, source string) (tokens []token) {
	for at := 0; at < len(source) && ctx.Err() == nil; {
		if strings.IndexByte(",;()[]^", source[at]) >= 0 {
			tokens, at = append(tokens, token{symbol, source[at : at+1], at}), at+1
			continue
		}
		m := tokenPattern().FindStringSubmatchIndex(source[at:])
		for k := name; k <= symbol; k++ {
			if m[2*k+2] >= 0 {
				tokens = append(tokens, token{k, source[at : at+m[1]], at})
			}
		}
		at += m[1]
	}
	return append(tokens, token{at: len(source)})
}

// A cursor walks through the tokens. After a fault it stays at the end, so that every loop ends.
type cursor struct {
	ctx    context.Context
	source string
	tokens []token
	next   int
	err    *Text
	// budget is the tokens that may yet be read and the bytes that may yet be written. It bounds every loop of a script.
	budget int
	depth  int
}

func (c *cursor) peek() token { return c.ahead(0) }

func (c *cursor) ahead(n int) token {
	if c.err != nil {
		return c.tokens[len(c.tokens)-1]
	}
	return c.tokens[min(c.next+n, len(c.tokens)-1)]
}

func (c *cursor) take() token {
	t := c.peek()
	c.spend(t.at, 16)
	c.next = min(c.next+1, len(c.tokens)-1)
	return t
}

func (c *cursor) spend(at, cost int) {
	c.budget -= cost
	// The cost of one step is about the size of its value, which so stays small beside any memory limit.
	if c.ctx.Err() != nil || cost > 1<<18+32*len(c.source) {
		c.budget = -1
	}
	if c.budget < 0 {
		c.fail(at, "the loops or the named values of this script run past the limit of what is read")
	}
}

// accept takes the next token if it is one of these.
func (c *cursor) accept(texts ...string) bool {
	found := slices.Contains(texts, c.peek().text)
	if found {
		c.take()
	}
	return found
}

func (c *cursor) expect(text string) {
	if t := c.peek(); !c.accept(text) && (text != ";" || t.kind != end) {
		c.fail(t.at, "expected %q, found %q", text, expr.Clip(t.text))
	}
}

func (c *cursor) fail(at int, format string, args ...any) {
	if c.err == nil {
		c.err = &Text{fmt.Sprintf(format, args...), at}
	}
}

// nest counts one more level, and returns the function that leaves it.
func (c *cursor) nest() func() {
	const most = 200
	c.depth++
	if c.depth > most {
		c.fail(c.peek().at, "brackets nest past the limit of %d", most)
	}
	return func() { c.depth-- }
}

// find returns the index of the next of these tokens that is outside all brackets, or of the end.
func (c *cursor) find(texts ...string) int {
	i := c.next
	for depth := 0; c.tokens[i].kind != end && (depth > 0 || !slices.Contains(texts, c.tokens[i].text)); i++ {
		switch c.tokens[i].text {
		case "(", "[", "{":
			depth++
		case ")", "]", "}":
			depth--
		}
	}
	c.spend(c.peek().at, i-c.next)
	return i
}

// skip passes over a bracket that comes next, with all that is in it.
func (c *cursor) skip(opener, closer string) {
	c.expect(opener)
	c.next = c.find(closer)
	c.expect(closer)
}

// since returns the source from an offset to the last token that was taken.
func (c *cursor) since(at int) string {
	last := c.tokens[max(c.next-1, 0)]
	return expr.Clip(strings.Join(strings.Fields(c.source[at:max(at, min(last.at+len(last.text), at+200))]), " "))
}
