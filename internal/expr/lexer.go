// Package expr reads the text of a relation, as people type it and
// as they paste it from papers.
package expr

import (
	"fmt"
	"strings"
	"unicode"
	"unicode/utf8"
)

// A Kind is one of the constants below, or an ASCII operator or bracket.
type Kind byte

// The kinds of token that are not operators.
const (
	End Kind = iota
	Number
	Name
	Superscript // Text holds it as an ASCII integer
	Invalid
)

// A Token is a piece of the text.
type Token struct {
	Kind   Kind
	Text   string
	Offset int
}

// Describe names the token for a message.
func (t Token) Describe() string {
	if t.Kind == End {
		return "the end of the expression"
	}
	return fmt.Sprintf("%q", t.Text)
}

// Operator returns the ASCII operator or bracket that r stands for, or 0.
func Operator(r rune) Kind {
	switch r {
	case '+', '-', '*', '/', '^', '=', '(', ')', '[', ']', '{', '}', ',', '\'':
		return Kind(r)
	case '−', '–', '—', '‐', '‑':
		return '-'
	case '·', '⋅', '×', '∗', '∙', '•':
		return '*'
	case '⁄', '∕':
		return '/'
	}
	return 0
}

func superscript(r rune) (byte, bool) {
	for i, s := range [...]rune{'⁰', '¹', '²', '³', '⁴', '⁵', '⁶', '⁷', '⁸', '⁹', '⁻'} {
		if r == s {
			return "0123456789-"[i], true
		}
	}
	return 0, false
}

// IsSpace reports whether r is white space, visible or not.
func IsSpace(r rune) bool { return unicode.IsSpace(r) || r == '\u200b' || r == '\ufeff' }

func isDigit(c byte) bool { return '0' <= c && c <= '9' }

func startsName(r rune) bool { return r == '_' || r == '∂' || unicode.IsLetter(r) }

func continuesName(r rune) bool {
	if r < utf8.RuneSelf {
		return 'a' <= r|0x20 && r|0x20 <= 'z' || '0' <= r && r <= '9' || r == '_' || r == '\''
	}
	return startsName(r) || '₀' <= r && r <= '₉' || unicode.IsMark(r)
}

// IsName reports whether s is one name, such as x_1, α or u[1], or t(2).
func IsName(s string) bool {
	t, end := Next(s, 0)
	if t.Kind != Name || t.Offset != 0 {
		return false
	}
	if indices, after := Indices(s, end); indices != nil {
		return after == len(s) && s == Indexed(t.Text, indices)
	}
	return end == len(s)
}

// Inverted returns f if a name has the form (f)^-1, as the inverse of a polynomial does.
func Inverted(name string) (f string, ok bool) {
	f, opened := strings.CutPrefix(name, "(")
	f, closed := strings.CutSuffix(f, ")^-1")
	depth := 0
	for i := 0; i < len(f) && depth >= 0; i++ {
		depth += strings.Count(f[i:i+1], "(") - strings.Count(f[i:i+1], ")")
	}
	return f, opened && closed && depth == 0 && !strings.Contains(f, "=")
}

// IsLetter reports whether s is a name, or names the inverse of a letter or of a polynomial.
func IsLetter(s string) bool {
	_, inverse := Inverted(s)
	return inverse || IsName(strings.TrimSuffix(s, "^-1"))
}

var numericExponent = Pattern(`^[\s\x{200b}\x{feff}]*(?:[-+−–—‐‑\s]*\d|[({][-+−–—‐‑\s]*\d+\s*[)}])`)

// Next returns the first token of text[at:], and where it ends.
func Next(text string, at int) (Token, int) {
	r, n := utf8.DecodeRuneInString(text[at:])
	for (r <= ' ' || r >= utf8.RuneSelf) && IsSpace(r) {
		at += n
		r, n = utf8.DecodeRuneInString(text[at:])
	}
	kind, end := Invalid, at+n
	switch {
	case n == 0:
		kind = End
	case strings.HasPrefix(text[at:], "**"):
		// It is Python's power before a number, and else Mathematica's product.
		kind, end = '*', at+2
		if numericExponent().MatchString(text[end:]) {
			kind = '^'
		}
	case Operator(r) != 0:
		kind = Operator(r)
	case isDigit(text[at]) || r == '.' && end < len(text) && isDigit(text[end]):
		kind, end = Number, skipDigits(text, at)
		if end+1 < len(text) && text[end] == '.' && isDigit(text[end+1]) {
			end = skipDigits(text, end+1)
		}
	case startsName(r):
		kind = Name
		for r, n = utf8.DecodeRuneInString(text[end:]); continuesName(r); r, n = utf8.DecodeRuneInString(text[end:]) {
			end += n
		}
		end = skipSubscript(text, end)
	default:
		var digits []byte
		for c, ok := superscript(r); ok; c, ok = superscript(r) {
			if digits != nil {
				end += n
			}
			digits = append(digits, c)
			r, n = utf8.DecodeRuneInString(text[end:])
		}
		if digits != nil {
			return Token{Superscript, string(digits), at}, end
		}
	}
	return Token{kind, text[at:end], at}, end
}

// skipSubscript passes over numbers in square brackets, such as [1] or [1,-2], which as a commutator would be 0, and over those of x_{1}.
func skipSubscript(text string, at int) int {
	opener, closer := byte('['), byte(']')
	if text[at-1] == '_' && strings.HasPrefix(text[at:], "{") {
		opener, closer = '{', '}'
	}
	for end := at; end < len(text) && text[end] == opener; opener = ',' {
		digits := len(text) - len(strings.TrimPrefix(text[end+1:], "-"))
		end = skipDigits(text, digits)
		if end == digits {
			break
		}
		if end < len(text) && text[end] == closer {
			return end + 1
		}
	}
	return at
}

func skipDigits(text string, at int) int {
	for at < len(text) && isDigit(text[at]) {
		at++
	}
	return at
}

// plainPower reads an ASCII name with an exponent from 1 to 99, or none, and returns where it ends.
// The power is 0 if there is no such thing, or if what follows it could change its meaning.
func plainPower(text string, at int) (name string, power, end int) {
	for end = at; end < len(text) && text[end] < utf8.RuneSelf && continuesName(rune(text[end])); {
		end++
	}
	name, power = text[at:end], 1
	if end < len(text) && text[end] == '^' {
		digits := end + 1
		for power, end = 0, digits; end < min(len(text), digits+2) && isDigit(text[end]); end++ {
			power = 10*power + int(text[end]-'0')
		}
	}
	next := end
	for next < len(text) && text[next] == ' ' {
		next++
	}
	if next < len(text) {
		switch text[next] {
		case '+', '-', '=', ')', ']', ',':
		case '*':
			if strings.HasPrefix(text[next:], "**") {
				power = 0
			}
		default:
			power = 0
		}
	}
	return name, power, end
}
