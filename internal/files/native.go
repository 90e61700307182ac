package files

import (
	"fmt"
	"slices"
	"strconv"
	"strings"
	"unicode/utf8"

	"github.com/lpgb/lpgb/internal/expr"
)

var (
	hashComment  = expr.Pattern(`#.*`)
	decimalComma = expr.Pattern(`(^|[-+=*/(\s])\d+$`)
	sectionNames = []string{"relations", "braiding", "basis", "steps", "claims", "acceptor", "transitions", "differences"}
	keyNames     = []string{
		"ring", "field", "params", "minpoly", "vars", "order", "degree", "weights", "side", "inverses", "module", "module-degrees", "vertices", "arrows",
		"shifts", "shift-order", "symmetry", "sigma", "indices", "derivations", "automorphisms",
		"group", "monoid", "semigroup", "unital", "involution", "define", "set", "local", "potential",
		"relations-up-to", "format", "status", "over", "begun", "certainty", "problem", "nonzero", "checksum", "size",
	}
)

func (p *Problem) readNative() error {
	all := text{p.source, 0}
	if strings.Contains(p.source, "#") {
		all = p.blank(hashComment)
	}
	if parts := all.from(0).match(angles); parts != nil {
		return p.readAngles(parts)
	}
	section, start, offset := "", 0, 0
	closeSection := func(end int) (err error) {
		if section != "" {
			p.sections[section], err = p.polynomials(text{all.value[start:end], start})
		}
		return err
	}
	for offset < len(all.value) {
		line := all.nextLine(&offset)
		colon := strings.IndexByte(line.value, ':')
		if colon < 0 {
			if section == "" && line.value != "" {
				return p.errorAt(line.at, "expected a key such as vars:, or a line relations: before the first relation")
			}
			continue
		}
		if err := closeSection(line.at); err != nil {
			return err
		}
		key := strings.ToLower(line.slice(0, colon).value)
		_, isSet := p.keys[key]
		_, isOpened := p.sections[key]
		section = ""
		switch {
		case isSet || isOpened:
			return p.errorAt(line.at, "the key %s is given twice", key)
		case slices.Contains(sectionNames, key):
			section, start = key, line.at+colon+1
		case !slices.Contains(keyNames, key):
			return p.errorAt(line.at, "unknown key %s%s", expr.Clip(key), expr.Suggest(key, slices.Concat(keyNames, sectionNames)))
		default:
			value := all.runOn(key, line.from(colon+1), &offset)
			if key == "define" {
				p.defines = append(p.defines, value.items(",;")...)
				continue
			}
			p.keys[key] = value.slice(0, len(strings.TrimRight(value.value, ",; \t")))
			if err := p.checkVersion(); err != nil {
				return err
			}
		}
	}
	if err := closeSection(offset); err != nil {
		return err
	}
	if _, potential := p.keys["potential"]; len(p.sections) == 0 && !potential {
		return p.errorAt(offset, "the file ends without a line relations: or basis:; is it cut short?")
	}
	return nil
}

// nextLine returns the line of t that begins at an offset, and moves that past it.
func (t text) nextLine(offset *int) text {
	start := *offset
	*offset = len(t.value)
	if end := strings.IndexByte(t.value[start:], '\n'); end >= 0 {
		*offset = start + end + 1
	}
	return t.slice(start, *offset)
}

// runOn extends the value of a key over the next lines of t, for as long as it is empty or ends in a comma or an operator.
// A line with a colon is the next key, unless it is an arrow. The list of arrows needs no commas.
func (t text) runOn(key string, value text, offset *int) text {
	for next := *offset; next < len(t.value); {
		line := t.nextLine(&next)
		unfinished := value.value == "" || strings.ContainsAny(value.value[len(value.value)-1:], ",+-*/=>(")
		nextArrow := key == "arrows" && (line.value == "" || strings.Contains(line.value, "->") || strings.Contains(line.value, "→"))
		if !unfinished && !nextArrow {
			break
		}
		if strings.Contains(line.value, ":") && !strings.Contains(line.value, "->") && !strings.Contains(line.value, "→") {
			break
		}
		if key, _, _ := strings.Cut(line.value, ":"); strings.EqualFold(strings.TrimSpace(key), "arrows") {
			break
		}
		if line.value != "" {
			value, *offset = t.slice(value.at, next), next
		}
	}
	return value
}

func (p *Problem) checkVersion() error {
	t, ok := p.keys["format"]
	if n, err := strconv.Atoi(t.value); ok && (err != nil || n < 1) {
		return p.errorAt(t.at, "the format must be a version number")
	} else if n > Version {
		return p.errorAt(t.at, "this file has format %d, from a later lpgb; this one reads up to format %d", n, Version)
	}
	return nil
}

// polynomials cuts a section into its lines. A line runs on after an operator or inside a
// bracket, and a comma or a semicolon ends a polynomial too.
func (p *Problem) polynomials(body text) (out []text, err error) {
	var open []int
	start, s := 0, body.value
	for i := 0; i <= len(s); i++ {
		c := byte(';')
		if i < len(s) {
			c = s[i]
		}
		switch {
		case c == '(' || c == '[':
			open = append(open, i)
		case (c == ')' || c == ']') && len(open) > 0:
			open = open[:len(open)-1]
		case c == ';' && len(open) > 0:
			return nil, p.errorAt(body.at+open[len(open)-1], "this bracket is never closed")
		case len(open) == 0 && (c == '\n' || c == ',' || c == ';'):
			piece := body.slice(start, i)
			if c == ',' && i+1 < len(s) && '0' <= s[i+1] && s[i+1] <= '9' && decimalComma().MatchString(s[max(start, i-40):i]) {
				return nil, p.errorAt(body.at+i, "this comma could be a decimal one; write a point, or put a space after it")
			}
			if c == '\n' && piece.value != "" {
				if more, err := p.runsOn(piece, body.from(i)); err != nil {
					return nil, err
				} else if more {
					continue
				}
			}
			start = i + 1
			if piece.value != "" {
				out = append(out, piece)
			}
		}
	}
	return out, nil
}

// runsOn reports whether the polynomial so far goes on in the rest of the section.
func (p *Problem) runsOn(so, rest text) (bool, error) {
	last, _ := utf8.DecodeLastRuneInString(so.value)
	first, _ := utf8.DecodeRuneInString(rest.value)
	column := func(t text) int { return t.at - strings.LastIndexByte(p.source[:t.at], '\n') }
	switch next := expr.Operator(first); {
	case strings.IndexByte("+-*/^=", byte(expr.Operator(last))) >= 0, strings.IndexByte("*/^=", byte(next)) >= 0:
		return true, nil
	case next == '+' || next == '-' && column(rest) > column(so)+1:
		return false, p.errorAt(rest.at, "it is unclear whether this line goes on from the last; end that one with the sign if so, or with a comma if not")
	}
	return false, nil
}

// CheckKeys returns an error unless a problem file can have each of these keys.
func CheckKeys(keys ...string) error {
	for _, key := range keys {
		if !slices.Contains(keyNames[:slices.Index(keyNames, "format")], key) {
			return fmt.Errorf("unknown key %s%s", expr.Clip(key), expr.Suggest(key, keyNames))
		}
	}
	return nil
}
