// Package singular reads a script of Singular up to its first Gröbner basis, as Singular would run it.
//
// It computes with ints alone. Numbers and polynomials stay text, in lpgb's own syntax. A value that it cannot
// work out is a fault only if the ideal comes to depend on it.
package singular

import (
	"context"
	"slices"

	"github.com/lpgb/lpgb/internal/expr"
)

// A Text has an offset in the script.
type Text struct {
	Value string
	At    int
}

// A Problem is what a script asks for, with the keys of a problem file.
type Problem struct {
	Keys             map[string]Text
	Relations, Notes []Text
}

type script struct {
	cursor
	Problem
	globals map[string]value // all that belongs to no ring
	expand  Expander
	current *ring
	procs   map[string]bool
	ended   bool
	ideals  []named // of free algebras, in the order of their declaration
}

type named struct {
	ring *ring
	name string
}

// An Expander multiplies out a polynomial in the ring of some keys. If that is commutative, it puts the letters of each word in
// the order of the variables. Otherwise it does so by the rules, if there are any: for each two letters x before y, y*x less what that equals.
type Expander func(ctx context.Context, keys map[string]Text, polynomial string, commutative bool, rules []Text) (string, error)

// Read returns the problem of a script, or else a fault. Once the context ends, the result means nothing.
func Read(ctx context.Context, source string, expand Expander) (*Problem, *Text) {
	s := &script{cursor: cursor{ctx: ctx, source: source, tokens: tokenize(ctx, source), budget: 1<<25 + 64*len(source)},
		expand: expand, globals: map[string]value{}, procs: map[string]bool{}}
	for s.peek().kind != end && !s.ended {
		s.statement()
	}
	switch last := s.tokens[s.next].at; {
	case s.Keys != nil || s.err != nil:
	case len(s.ideals) == 1:
		s.current = s.ideals[0].ring
		s.finish(s.known(s.current.values[s.ideals[0].name], last), "std", last)
	case s.current != nil && !s.current.noncommutative():
		s.fail(last, "the ring is commutative; make an algebra with freeAlgebra, nc_algebra or Weyl, and enter it with setring")
	default:
		s.fail(last, "the script must define one ideal of a free algebra, or call twostd on one")
	}
	return &s.Problem, s.err
}

func (s *script) finish(ideal value, call string, at int) {
	if s.current == nil || !s.current.noncommutative() {
		s.fail(at, "the ring is commutative here; enter a free algebra with setring first")
		return
	}
	s.Keys, s.ended = s.current.keys(), true
	switch s.Keys["side"] = (Text{basisCalls[call], at}); {
	case s.current.plural && call == "letplaceGBasis":
		s.fail(at, "%s is for a free algebra", call)
	case s.current.plural:
		s.finishPlural(ideal, call, at)
	case ideal.typ == matrix:
		s.fail(at, "a matrix stands for the module of its columns, which is not supported in a free algebra; for its entries write ideal(...)")
	default:
		s.Relations = s.entries(ideal, at)
	}
}

var (
	basisCalls = map[string]string{
		"twostd": "two-sided", "letplaceGBasis": "two-sided", "std": "two-sided", "slimgb": "two-sided", "groebner": "two-sided",
		"rightstd": "right",
	}
	// These functions change no variable. So it is with those of the letterplace libraries, which have these beginnings.
	pure = expr.Pattern(`^(print|printf|sprintf|string|size|option|type|typeof|nameof|listvar|write|memory|attrib|defined|` +
		`vdim|dim|deg|lead|leadcoef|leadmonom|leadexp|reduce|NF|simplify|kbase|ncols|nrows|nvars|npars|char|var|par|` +
		`varstr|charstr|ordstr|ringlist|int|bigint|number|poly|ideal|module|matrix|vector|list|intvec|intmat|` +
		`bracket|lieBracket|maxideal|imap|fetch|subst|gen|ncgen|transpose|cleardenom|homog|random|` +
		`isFreeAlgebra|UpOneMatrix|ndcond|GKdim|ASSUME|and|or|not|div|mod|(lp|iv|tst_|teach_)\w*)$`)
	types    = expr.Pattern(`^(int|bigint|number|poly|ideal|def|ring|string|list|intvec|intmat|bigintmat|matrix|module|vector|map|link)$`)
	settings = expr.Pattern(`^(echo|short|printlevel|timer|rtimer|TRACE|pagewidth|colmax)$`)
	refused  = expr.Pattern(`^(qring|keepring|export|exportto|importfrom|break|continue|return|example|degBound|multBound|noether|else|<)$`)
)

func (s *script) statement() {
	defer s.nest()()
	switch t := s.peek(); {
	case s.accept(";"):
	case s.accept("quit", "exit", "$"):
		s.ended = true
	case s.accept("{"):
		for s.peek().kind != end && s.peek().text != "}" && !s.ended {
			s.statement()
		}
		if !s.ended {
			s.expect("}")
		}
	case s.accept("if"):
		s.conditional()
	case s.accept("for", "while"):
		s.loop(t.text == "for")
	case s.accept("proc", "static"):
		s.accept("proc")
		s.procs[s.take().text], s.next = true, s.find("{", ";")
		if !s.accept(";") {
			s.skip("{", "}")
		}
	default:
		s.simple(";")
	}
}

// body runs the block that comes next, or passes over it.
func (s *script) body(run bool) {
	if run && s.peek().text == "{" {
		s.statement()
	} else {
		s.skip("{", "}")
	}
}

func (s *script) conditional() {
	s.expect("(")
	holds := s.integer() != 0
	s.expect(")")
	s.body(holds)
	if !s.ended && s.accept("else") {
		s.body(!holds)
	}
}

func (s *script) loop(counted bool) {
	s.expect("(")
	closer := ")"
	if counted {
		s.simple(";")
		closer = ";"
	}
	for condition := s.next; s.err == nil && !s.ended; s.next = condition {
		holds := s.integer() != 0
		s.expect(closer)
		step := s.next
		if counted {
			s.next = s.find(")")
			s.expect(")")
		}
		s.body(holds)
		if !holds || s.ended {
			return
		}
		if counted {
			s.next = step
			s.simple(")")
		}
	}
}

// simple runs a statement that has no block, and takes the token that closes it.
func (s *script) simple(closer string) {
	t, stop := s.peek(), s.find(closer)
	// With weights this is the bound that lpgb means, and what its own scripts set.
	setsBound := t.text == "degBound" && s.ahead(1).text == "=" && s.ahead(3).text == closer
	if r := s.current; setsBound && r != nil && r.weights != nil && s.ahead(2).text == r.degree.Value {
		s.next += 4
		return
	}
	if s.current != nil && s.current.plural && s.accept("qring") {
		s.quotient()
		s.expect(closer)
		return
	}
	if refused().MatchString(t.text) {
		s.fail(t.at, "the Singular statement %q is not supported here", t.text)
	}
	if s.err != nil || s.computesBasis(stop) {
		return
	}
	_, declared := s.lookUp(t.text)
	switch after := s.ahead(1); {
	case types().MatchString(t.text) && after.kind == name:
		s.declare(s.take().text, stop)
	case s.accept("setring"):
		s.enter(s.expression(), t.at)
	case s.accept("kill"):
		for more := true; more; more = s.accept(",") {
			s.kill(s.take().text)
		}
	case t.text == "attrib" && s.ahead(4).text == `"rank"` && s.ahead(5).text == ",":
		s.declareRank()
	case t.text == "minpoly" && after.text == "=" && s.current != nil:
		s.next += 2
		s.current.minpoly = Text{At: s.peek().at}
		if s.current.minpoly.Value = s.scalar(s.expression(), t.at).text; len(s.current.params) > 1 && s.current.minpoly.Value != "0" {
			s.fail(t.at, "Singular has a minpoly only in a ring with one parameter")
		}
	case declared && (s.find("=", closer) < stop || after.text == "++" || after.text == "--"):
		s.assign(stop)
	default:
		if i := s.find("=", closer); i < stop && !settings().MatchString(t.text) {
			s.fail(t.at, "%s is not declared", expr.Clip(t.text))
		}
		s.passOver(stop)
	}
	s.expect(closer)
}

// computesBasis ends the script if the statement asks for a Gröbner basis.
func (s *script) computesBasis(stop int) bool {
	call := -1
	for i := s.next; i < stop; i++ {
		// Of two calls, the later comes first only if it is the whole argument of the earlier.
		if basisCalls[s.tokens[i].text] != "" && s.tokens[i+1].text == "(" && (call < 0 || i == call+2) {
			call = i
		}
	}
	if call < 0 {
		return false
	}
	s.passOver(call)
	t := s.take()
	s.expect("(")
	ideal := s.expression()
	s.expect(")")
	s.finish(ideal, t.text, t.at)
	rest := s.tokens[stop:]
	next := rest[slices.IndexFunc(rest, func(t token) bool { return t.text != ";" && t.text != "}" })]
	if next.kind != end && !slices.Contains([]string{"quit", "exit", "$"}, next.text) {
		s.Notes = append(s.Notes, Text{"the script is read up to its first basis; all from here on is left unread", next.at})
	}
	return true
}

// passOver goes on to a token, and refuses a call on the way that might change a variable.
func (s *script) passOver(stop int) {
	for ; s.next < stop && s.err == nil; s.next++ {
		t := s.peek()
		_, variable := s.lookUp(t.text)
		timing := t.text == "system" && slices.Contains([]string{`"--ticks-per-sec"`, `"--min-time"`}, s.ahead(2).text)
		call := t.kind == name && s.ahead(1).text == "(" && !pure().MatchString(t.text) && !variable && !timing && (s.current == nil || !s.current.stems[t.text])
		if call || s.procs[t.text] {
			s.fail(t.at, "the Singular function %q is not supported here, and might change the ideal", expr.Clip(t.text))
		}
	}
}
