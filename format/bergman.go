package format

import (
	"slices"
	"strings"

	"github.com/lpgb/lpgb/internal/expr"
)

var (
	percentComment = expr.Pattern(`%.*`)
	lispForm       = expr.Pattern(`^\(\s*([^\s()]+)([^()]*)\)`)
	firstWord      = expr.Pattern(`^[(\s]*([^\s(),;=]*)`)
	// These forms start a computation.
	bergmanRuns = strings.Fields(`simple ncpbhgroebner anick groebnerinit`)
	// These forms steer Bergman's strategy, its output or its resolutions.
	bergmanTuning = strings.Fields(`algforminput groebnerkernel groebnerfinish printsetup on off load stabilise destabilise
		setrabbit setrabbitstrategy setinterruptstrategy sethseriesminima sethseriesminimumdefault settenspolprtstrings
		setringobject setnoresolution setanickresolution setminimalresolution setresolutiontype setalgoutmode setdegreewise setitemwise
		setimmediatefullreduction setimmediatecrit setsafelowtermshandling setquicklowtermshandling setoddprimesmoduli setdefaultstrategy
		setcustdisplay setdegreeprintoutput setitemprintoutput setsavedegree setsaverecvalues setpbsermode setedgestring setedgestringprinting`)
	bergmanInput = expr.Pattern(`(?i)^vars\s([^;]*);([^;]*)(;|$)`)
)

// readBergman reads Lisp settings round one "vars ...; relations;", up to the first computation.
// The last variable is largest, except in the elimination order.
func (p *Problem) readBergman() error {
	var vars, weights text
	noncommutative, eliminates, runs := false, false, false
	for rest := p.blank(percentComment).from(0); rest.value != ""; {
		if m := rest.match(bergmanInput); m != nil && vars.value == "" {
			vars, rest = m[1], rest.from(len(m[0].value))
			if err := p.commaList(m[2], ","); err != nil {
				return err
			}
			continue
		}
		m, setting := rest.match(lispForm), strings.ToLower(rest.match(firstWord)[1].value)
		if setting == "quit" {
			break
		}
		if runs && vars.value != "" && !slices.Contains(bergmanTuning, setting) {
			p.noteAt(rest.at, "the file is read up to its first basis; all from here on is left unread")
			break
		}
		if m == nil {
			return p.unsupported(rest, "Bergman")
		}
		switch value := strings.TrimPrefix(strings.ToLower(m[2].value), "'"); {
		case slices.Contains(bergmanRuns, setting):
			runs, noncommutative = true, noncommutative || setting == "ncpbhgroebner"
		case setting == "noncommify" || setting == "setringtype" && value == "noncommutative":
			noncommutative = true
		case setting == "setmodulus2":
			p.keys["field"] = text{"2", rest.at}
		case setting == "degleftlexify" || setting == "noelim" || setting == "elimorder":
			eliminates = setting == "elimorder"
		case setting == "setmaxdeg":
			p.keys["degree"] = text{strings.Replace(value, "nil", "none", 1), m[2].at}
		case setting == "setmodulus":
			p.keys["field"] = text{strings.Replace(value, "nil", "0", 1), m[2].at}
		case setting == "setweights" || setting == "clearweights" || setting == "setweightstoone":
			weights = m[2]
		case setting == "setobjecttype" && value == "ring", setting == "setcasesensalgin" && value == "t", slices.Contains(bergmanTuning, setting):
		default:
			return p.unsupported(rest, "Bergman")
		}
		rest = rest.from(len(m[0].value))
	}
	if vars.value == "" {
		return p.errorAt(0, "there is no input, vars ...; ...; if Bergman reads it from another file, put its text here")
	}
	p.keys["vars"], p.keys["weights"] = largestFirst(vars), largestFirst(weights)
	if names := values(vars.items(listSeparators)); eliminates && len(names) > 1 {
		p.keys["vars"], p.keys["weights"] = text{strings.Join(names, " >> "), vars.at}, weights
		p.noteAt(vars.at, "elimorder is read as a block for each variable; of two words with the same letters, Bergman takes the other to be the larger")
	}
	if !noncommutative {
		p.noteAt(0, "there is no (noncommify), so Bergman would take the variables to commute; here they do not")
	}
	return nil
}

func (p *Problem) unsupported(statement text, system string) error {
	return p.errorAt(statement.at, "the %s statement %q is not supported here", system, expr.Clip(statement.match(firstWord)[1].value))
}
