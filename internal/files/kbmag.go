package files

import (
	"cmp"
	"fmt"
	"slices"
	"strconv"
	"strings"

	"github.com/lpgb/lpgb/free"
	"github.com/lpgb/lpgb/internal/expr"
	"github.com/lpgb/lpgb/internal/list"
)

var (
	gapRecord  = expr.Pattern(`(?s)^[\w.]+\s*:=\s*rec\s*\((.*)\)\s*;*$`)
	gapField   = expr.Pattern(`(?s)^(\w+)\s*:=(.*)$`)
	dottedName = expr.Pattern(`(\w)\.(\d)`)
	idWord     = expr.Pattern(`\bIdWord\b`)
	// GAP ends a long line with a backslash. One inside a name or a number is left, and so is refused.
	continuation = expr.Pattern(`([-*^,()\[\] ])\\\n|\\\n([-*^,()\[\] ])`)
	// These fields steer KBMAG's own search, and say nothing of the presentation.
	kbmagTuning = strings.Fields(`isRWS isConfluent tidyint maxeqns maxstates maxreducelen maxstoredlen maxoverlaplen
		maxopplen maxoplen RabinKarp done maxwdiffs confnum sorteqns silent verbose veryVerbose`)
)

// readKBMAG reads a rewriting system. The last generator is largest, and f.1 is called f_1.
func (p *Problem) readKBMAG() error {
	all := p.blank(hashComment).from(0)
	all.value = dottedName().ReplaceAllString(all.value, "${1}_$2")
	all.value = continuation().ReplaceAllString(all.value, "$1  $2")
	record := all.match(gapRecord)
	if record == nil {
		return p.errorAt(all.at, "expected one record, _RWS := rec( ... );")
	}
	lists, ordering, seen := map[string]text{}, text{"shortlex", all.at}, map[string]bool{}
	for _, item := range record[1].items(",") {
		m := item.match(gapField)
		if m == nil {
			return p.errorAt(item.at, "expected a field, name := value")
		}
		name, value := m[1].value, m[2]
		if seen[name] {
			return p.errorAt(item.at, "the field %s is given twice", name)
		}
		seen[name] = true
		switch name {
		case "ordering":
			ordering = text{strings.Trim(value.value, `"`), value.at}
		case "generatorOrder", "inverses", "equations", "weight", "level":
			var ok bool
			lists[name], ok = value.inside('[', ']')
			if !ok {
				return p.errorAt(value.at, "expected one list in square brackets")
			}
		default:
			if !slices.Contains(kbmagTuning, name) {
				return p.unsupported(text{name, item.at}, "KBMAG")
			}
		}
	}
	if err := p.kbmagOrder(ordering, lists); err != nil {
		return err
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
func (p *Problem) kbmagInverses(generators []string, given text) error {
	inverses := given.split(",")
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
	p.keys["inverses"] = text{strings.Join(pairs, ","), given.at}
	return nil
}

// kbmagOrder sets the variables and their order. The recursive orders give each letter a level of its own.
func (p *Problem) kbmagOrder(ordering text, lists map[string]text) error {
	generators, r := lists["generatorOrder"].items(","), &reading{Problem: p}
	levels := list.UpTo(len(generators))
	p.keys["vars"] = largestFirst(lists["generatorOrder"])
	switch ordering.value {
	case "shortlex":
		return nil
	case "wtlex":
		p.keys["weights"] = largestFirst(lists["weight"])
		if p.keys["weights"].value == "" {
			r.fail(ordering, "the ordering wtlex needs the field weight")
		}
		return r.err
	case "recursive":
		p.keys["order"] = text{"wreath", ordering.at}
	case "rt_recursive":
		p.keys["order"] = text{"rightwreath", ordering.at}
	case "wreathprod":
		p.keys["order"] = text{"wreath", ordering.at}
		levels = list.Map(lists["level"].items(","), func(t text) int { return r.number(t, 0, maxDegree) })
		if len(levels) != len(generators) {
			r.fail(ordering, "the ordering wreathprod needs the field level, with a number for each generator")
		}
	default:
		r.fail(ordering, "the ordering %s is not supported; shortlex, wtlex, recursive, rt_recursive and wreathprod are", expr.Clip(ordering.value))
	}
	if r.err != nil {
		return r.err
	}
	order := list.UpTo(len(generators))
	slices.SortFunc(order, func(i, j int) int { return cmp.Or(levels[j]-levels[i], j-i) })
	var vars []string
	for n, i := range order {
		if n > 0 && levels[i] != levels[order[n-1]] {
			vars = append(vars, ">>")
		}
		vars = append(vars, generators[i].value)
	}
	p.keys["vars"] = text{strings.Join(vars, " "), lists["generatorOrder"].at}
	return nil
}

// kbmag writes a rewriting system for kbprog, in which the last generator is largest.
func (e *export[E]) kbmag() error {
	backward := func(entry func(x int) string) string {
		entries := list.Map(list.UpTo(len(e.vars)), entry)
		slices.Reverse(entries)
		return "[" + strings.Join(entries, ",") + "]"
	}
	ordering, more := "shortlex", ""
	switch {
	case e.Ring.Order() == free.RightWreath:
		ordering = "rt_recursive"
	case e.Ring.Order() == free.Wreath:
		var levels []int
		for b, size := range e.config.Blocks {
			levels = append(levels, slices.Repeat([]int{len(e.config.Blocks) - b}, size)...)
		}
		ordering, more = "wreathprod", "  level := "+backward(func(x int) string { return strconv.Itoa(levels[x]) })+",\n"
	case len(e.config.Weights) > 0:
		ordering, more = "wtlex", "  weight := "+backward(func(x int) string { return strconv.Itoa(e.config.Weights[x]) })+",\n"
	}
	k, word := e.Ring.Field(), func(f free.Poly[E]) string { return cmp.Or(string(e.appendWord(nil, f.Lead().Monomial)), "IdWord") }
	for _, f := range e.Generators {
		if f.Len() != 2 || !k.IsZero(k.Add(f.Lead().Coef, f.Tail().Lead().Coef)) {
			return fmt.Errorf("the relation %s cannot be written for kbmag, which takes only equations between two words", expr.Clip(e.Ring.Format(f)))
		}
	}
	inverse := e.takeInverses()
	inverses := backward(func(x int) string { return inverse[free.Letter(x)] })
	e.comments("#")
	e.printf("_RWS := rec(\n  isRWS := true,\n  ordering := %q,\n  generatorOrder := %s,\n%s  inverses := %s,\n  equations := [\n%s\n  ]\n);\n",
		ordering, backward(func(x int) string { return e.vars[x] }), more, inverses,
		e.list(func(f free.Poly[E]) string { return "    [" + word(f) + "," + word(f.Tail()) + "]" }, ""))
	return nil
}

// takeInverses takes out the equations x·y = 1 that come with y·x = 1, and returns the name of the inverse that each gives a letter.
func (e *export[E]) takeInverses() map[free.Letter]string {
	trivial, inverse := map[free.Word]bool{}, map[free.Letter]string{}
	cancels := func(f free.Poly[E]) bool { return f.Lead().Monomial.Len() == 2 && f.Tail().Lead().Monomial.Len() == 0 }
	for _, f := range e.Generators {
		trivial[f.Lead().Monomial] = trivial[f.Lead().Monomial] || cancels(f)
	}
	e.Generators = slices.DeleteFunc(e.Generators, func(f free.Poly[E]) bool {
		if !cancels(f) {
			return false
		}
		x, y := f.Lead().Monomial.At(0), f.Lead().Monomial.At(1)
		if trivial[free.NewWord(y, x)] && inverse[x] == "" && inverse[y] == "" {
			inverse[x], inverse[y] = e.vars[y], e.vars[x]
		}
		return inverse[x] == e.vars[y]
	})
	return inverse
}
