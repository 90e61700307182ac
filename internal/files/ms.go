package files

import (
	"slices"
	"strings"

	"github.com/lpgb/lpgb/internal/expr"
)

var (
	characteristicLine = expr.Pattern(`(?m)^[ \t]*\d+[ \t]*$`)
	weightsLine        = expr.Pattern(`^[wW]\s+(\d[\d\s,]*)$`)
)

// largestFirst turns a list that ends with its largest entry round.
func largestFirst(list text) text {
	entries := values(list.items(listSeparators))
	slices.Reverse(entries)
	return text{strings.Join(entries, ", "), list.at}
}

// readMS reads the format of msolve and f4ncgb. The last variable is largest. Each line of
// variables is a block, and the last block is eliminated. A line "w 1 2" after them gives weights.
func (p *Problem) readMS() error {
	all := p.blank(hashComment)
	at := characteristicLine().FindStringIndex(all.value)
	if at == nil {
		return p.errorAt(0, "expected the variables, and then a line with the characteristic")
	}
	var blocks []string
	for _, line := range slices.Backward(all.slice(0, at[0]).items("\n")) {
		if m := line.match(weightsLine); m != nil && len(blocks) == 0 && p.keys["weights"].value == "" {
			p.keys["weights"] = largestFirst(m[1])
		} else {
			blocks = append(blocks, largestFirst(line).value)
		}
	}
	p.keys["vars"], p.keys["field"] = text{strings.Join(blocks, " >> "), 0}, all.slice(at[0], at[1])
	return p.commaList(all.from(at[1]), ",")
}

// commaList takes relations that only separators end. If a line ends with a whole term and the
// next begins with one, a separator is missing: read as a product, that would be a silent misread.
func (p *Problem) commaList(list text, separators string) error {
	relations := list.items(separators)
	for _, t := range relations {
		if at := missingSeparator().FindStringIndex(t.value); at != nil {
			return p.errorAt(t.at+at[0]+1, "expected a comma or an operator at the end of this line")
		}
	}
	p.sections["relations"] = append(p.sections["relations"], relations...)
	return nil
}

var missingSeparator = expr.Pattern(`[\pL\pN_)\]][ \t]*\n\s*[\pL\pN_(\[]`)
