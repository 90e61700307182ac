package format

import (
	"slices"
	"strings"

	"github.com/lpgb/lpgb/internal/expr"
)

var (
	gapRecord = expr.Pattern(`(?s)^[\w.]+\s*:=\s*rec\s*\((.*)\)\s*;*$`)
	gapField  = expr.Pattern(`(?s)^(\w+)\s*:=(.*)$`)
	idWord    = expr.Pattern(`\bIdWord\b`)
	// These fields steer KBMAG's own search, and say nothing of the presentation.
	kbmagTuning = strings.Fields(`isRWS isConfluent tidyint maxeqns maxstates maxreducelen maxstoredlen maxoverlaplen
		maxopplen maxwdiffs confnum sorteqns silent verbose veryVerbose`)
)

// readKBMAG reads a rewriting system. The last generator is largest.
func (p *Problem) readKBMAG() error {
	all := p.blank(hashComment).from(0)
	record := all.match(gapRecord)
	if record == nil {
		return p.errorAt(all.at, "expected one record, _RWS := rec( ... );")
	}
	lists, weighted := map[string]text{}, false
	for _, item := range record[1].items(",") {
		m := item.match(gapField)
		if m == nil {
			return p.errorAt(item.at, "expected a field, name := value")
		}
		switch name, value := m[1].value, m[2]; name {
		case "ordering":
			weighted = value.value == `"wtlex"`
			if !weighted && value.value != `"shortlex"` {
				return p.errorAt(value.at, "the ordering %s is not supported; shortlex and wtlex are", value.value)
			}
		case "generatorOrder", "inverses", "equations", "weight":
			_, seen := lists[name]
			var ok bool
			lists[name], ok = value.inside('[', ']')
			if !ok || seen {
				return p.errorAt(value.at, "expected one list in square brackets")
			}
		default:
			if !slices.Contains(kbmagTuning, name) {
				return p.unsupported(text{name, item.at}, "KBMAG")
			}
		}
	}
	p.keys["vars"] = largestFirst(lists["generatorOrder"])
	if weighted {
		p.keys["weights"] = largestFirst(lists["weight"])
		if p.keys["weights"].value == "" {
			return p.errorAt(all.at, "the ordering wtlex needs the field weight")
		}
	}
	p.sections["relations"] = nil
	for _, item := range lists["equations"].items(",") {
		pair, ok := item.inside('[', ']')
		sides := pair.split(",")
		if !ok || len(sides) != 2 {
			return p.errorAt(item.at, "expected an equation, [left, right]")
		}
		comma := len(sides[0].value) + strings.IndexByte(pair.value[len(sides[0].value):], ',')
		pair.value = idWord().ReplaceAllString(pair.value[:comma]+"="+pair.value[comma+1:], "1     ")
		p.sections["relations"] = append(p.sections["relations"], pair)
	}
	return p.kbmagInverses(values(lists["generatorOrder"].items(",")), lists["inverses"])
}

// kbmagInverses pairs the generators with a list that may have gaps.
func (p *Problem) kbmagInverses(generators []string, list text) error {
	inverses := list.split(",")
	var pairs []string
	for i, t := range inverses {
		switch j := slices.Index(generators, t.value); {
		case t.value == "":
		case i >= len(generators) || j < 0 || j >= len(inverses) || inverses[j].value != generators[i]:
			return p.errorAt(t.at, "the inverses must pair generators both ways")
		case i <= j:
			pairs = append(pairs, generators[i]+"="+t.value)
		}
	}
	p.keys["inverses"] = text{strings.Join(pairs, ","), list.at}
	return nil
}
