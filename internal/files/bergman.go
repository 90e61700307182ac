package files

import (
	"slices"
	"strings"

	"github.com/lpgb/lpgb/free"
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
	var mode text // commutative, noncommutative, or empty
	eliminates, runs := false, false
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
		case setting == "ncpbhgroebner":
			runs, mode = true, text{"noncommutative", rest.at}
		case slices.Contains(bergmanRuns, setting):
			runs = true
		case setting == "noncommify" || setting == "commify":
			mode = text{strings.Replace(setting, "commify", "commutative", 1), rest.at}
		case setting == "setringtype" && strings.TrimPrefix(value, "non") == "commutative":
			mode = text{value, rest.at}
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
	if p.modeless = mode.value == ""; mode.value == "commutative" {
		return p.addCommutators(vars, mode.at)
	}
	return nil
}

func (p *Problem) addCommutators(vars text, at int) error {
	const most = 1000
	r := &reading{Problem: p}
	names := r.names(vars)
	if len(names) > most {
		return p.errorAt(vars.at, "%d variables that commute are past the limit of %d", len(names), most)
	}
	for j, y := range names {
		for _, x := range names[:j] {
			p.sections["relations"] = append(p.sections["relations"], text{y + "*" + x + " - " + x + "*" + y, at})
		}
	}
	return r.err
}

// bergmanMode refuses a file that names no mode, since Bergman's variables then commute unless its session has said otherwise.
// Only an author who means a free algebra writes two letters in both orders.
func bergmanMode[E any](p *Problem, r *free.Ring[E], generators []free.Poly[E]) error {
	const reach = 64 // letters further apart in a word are not compared, so that the work is linear
	precedes := map[[2]free.Letter]bool{}
	for _, f := range generators {
		for t := range f.Terms() {
			letters := slices.Compact(t.Monomial.AppendLetters(nil))
			for i, y := range letters {
				for _, x := range letters[max(i-reach, 0):i] {
					if x != y && precedes[[2]free.Letter{y, x}] {
						return nil
					}
					precedes[[2]free.Letter{x, y}] = true
				}
			}
		}
	}
	if r.Letters() == 1 {
		return nil
	}
	return p.errorAt(0, "the file does not say whether its variables commute; begin it with (noncommify) for a free algebra, "+
		"or with (commify) for a polynomial ring, which is Bergman's default")
}

func (p *Problem) unsupported(statement text, system string) error {
	return p.errorAt(statement.at, "the %s statement %q is not supported here", system, expr.Clip(statement.match(firstWord)[1].value))
}
