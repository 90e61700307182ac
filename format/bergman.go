package format

import (
	"strings"

	"github.com/lpgb/lpgb/internal/expr"
)

var (
	percentComment = expr.Pattern(`%.*`)
	lispForm       = expr.Pattern(`^\(\s*([^\s()]+)([^()]*)\)`)
	firstWord      = expr.Pattern(`^[(\s]*([^\s(),;=]*)`)
	bergmanInput   = expr.Pattern(`(?i)^vars\s([^;]*);([^;]*)(;|$)`)
)

// readBergman reads Lisp settings round one "vars ...; relations;". The last variable is largest.
func (p *Problem) readBergman() error {
	for rest := p.blank(percentComment).from(0); rest.value != ""; {
		m := rest.match(bergmanInput)
		if _, seen := p.keys["vars"]; m != nil && !seen {
			p.keys["vars"] = largestFirst(m[1])
			if err := p.commaList(m[2], ","); err != nil {
				return err
			}
			rest = rest.from(len(m[0].value))
			continue
		}
		setting := ""
		m = rest.match(lispForm)
		if m != nil {
			setting = strings.ToLower(m[1].value)
		}
		switch setting {
		case "noncommify", "degleftlexify", "algforminput":
		case "setmaxdeg":
			p.keys["degree"] = text{strings.Replace(strings.ToLower(m[2].value), "nil", "none", 1), m[2].at}
		case "setmodulus":
			p.keys["field"] = text{strings.Replace(strings.ToLower(m[2].value), "nil", "0", 1), m[2].at}
		case "setweights":
			p.keys["weights"] = largestFirst(m[2])
		default:
			return p.unsupported(rest, "Bergman")
		}
		rest = rest.from(len(m[0].value))
	}
	return nil
}

func (p *Problem) unsupported(statement text, system string) error {
	return p.errorAt(statement.at, "the %s statement %q is not supported here", system, expr.Clip(statement.match(firstWord)[1].value))
}
