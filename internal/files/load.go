package files

import (
	"cmp"
	"context"
	"errors"
	"fmt"
	"slices"
	"strings"

	"github.com/lpgb/lpgb/field"
	"github.com/lpgb/lpgb/field/poly"
	"github.com/lpgb/lpgb/free"
	"github.com/lpgb/lpgb/internal/expr"
	"github.com/lpgb/lpgb/internal/fields"
	"github.com/lpgb/lpgb/internal/list"
	"github.com/lpgb/lpgb/internal/mono"
	"github.com/lpgb/lpgb/internal/par"
	"github.com/lpgb/lpgb/internal/rings"
	"github.com/lpgb/lpgb/letterplace"
	"github.com/lpgb/lpgb/skew"
	"github.com/lpgb/lpgb/skew/ore"
)

// parse reads the texts in a ring.
func parse[M, E any](p *Problem, ring *poly.Ring[M, E], texts []text) ([]poly.Poly[M, E], error) {
	notation, err := LoadNotation(p, ring)
	if err := cmp.Or(checkValues(p, ring), err); err != nil {
		return nil, err
	}
	// Over Z/n the basis of a monoid has elements that are no differences of words.
	z, _ := fields.Integers(ring.Field())
	notation.NoSums = notation.Words && z.Modulus == 0
	pool, release := par.New(p.ctx, p.threads)
	defer release()
	fs, faults := make([]poly.Poly[M, E], len(texts)), make([]error, len(texts))
	pool.For(len(texts), 1+len(texts)/256, func(_, i int) {
		fs[i], faults[i] = ring.Evaluate(p.ctx, notation, texts[i].value, nil)
		if faults[i] != nil && p.shiftsBack != nil {
			// The relation is shifted until no index is negative.
			names := expr.NewVocabulary(p.shiftsBack.Vars, fields.Params(ring.Field()), nil, ring.Field().Characteristic())
			shifted, least := *notation, names.LeastIndices(p.ctx, (*expr.Notation)(notation), texts[i].value, p.shiftsBack.Shifts)
			shifted.Shift, shifted.Coordinates = list.Map(least, func(i int) int { return -i }), p.shiftsBack.Coordinates
			fs[i], faults[i] = ring.Evaluate(p.ctx, &shifted, texts[i].value, nil)
		}
	})
	for i, err := range faults {
		if e, ok := errors.AsType[*poly.SyntaxError](err); ok {
			if set := p.keys["set"].value; set != "" && strings.Contains(e.Cause, "division by zero") {
				e.Cause += " for " + expr.Clip(set)
			}
			return nil, p.errorAt(texts[i].at+e.Offset, "%s", e.Cause)
		}
	}
	if p.ctx.Err() != nil {
		return nil, context.Cause(p.ctx)
	}
	return fs, nil
}

// generators returns the saved basis, if there is one, and then the relations.
func generators[M, E any](r *reading, ring *poly.Ring[M, E]) ([]poly.Poly[M, E], error) {
	return parse(r.Problem, ring, slices.Concat(r.sections["basis"], r.sections["relations"]))
}

// LoadFree returns the free algebra of p over k, and the generators of its ideal: the saved
// basis, if there is one, then the relations, and then the cyclic derivatives of a potential. The field must have Header.Params.
// A relation that is too large to write out counts as 0 there, and is listed as Deferred.
func LoadFree[E any](p *Problem, k field.Field[E]) (*free.Ring[E], []free.Poly[E], []Deferred, error) {
	r := &reading{Problem: p}
	c := free.Config{Order: free.Order(r.choice("order", list.Map(rings.FreeOrders(), free.Order.String)...)), Weights: r.numbers("weights", 1, 1_000_000)}
	c.Local = r.choice("local", "no", "yes", "false", "true")%2 == 1
	if _, integers := fields.Integers(k); integers && c.Local {
		r.fail(r.keys["local"], "a completed algebra is not offered over Z")
	}
	if c.NonUnital = r.choice("unital", "yes", "no", "true", "false")%2 == 1; r.Writing() != "" {
		if t, given := r.keys["unital"]; given {
			r.fail(t, "the key %s says already whether there is an identity", r.Writing())
		}
		c.NonUnital = r.Writing() == "semigroup"
	}
	r.letters(&c)
	if len(c.Weights) > 0 && len(c.Weights) != len(c.Vars) {
		r.fail(r.keys["weights"], "there are %d weights for %d variables", len(c.Weights), len(c.Vars))
	}
	ofValues := r.involution(&c, fields.Params(k))
	units, sums := r.inverses()
	c.Inverses = r.partners(&c, "inverses", units, "%s^-1")
	var last error
	for _, side := range r.module(&c) {
		c.Module.Side = side
		ring, err := free.New(k, c)
		if err != nil && c.Local && strings.Contains(err.Error(), "completed") {
			r.blame("local", err)
		}
		r.blame(r.firstKey("involution", "module", "arrows", "vertices", "vars"), err)
		if r.err == nil {
			checkConjugates(r, ring, ofValues)
			ring = withInverses(r, ring, sums)
		}
		if r.err != nil {
			return nil, nil, nil, r.err
		}
		fs, deferred, err := generatorsOrPowers(r, ring)
		if err == nil {
			var more []free.Poly[E]
			more, err = derivatives(r, ring)
			fs = append(fs, more...)
		}
		if _, result := p.sections["basis"]; err == nil && !result && !p.IsCertificate() { // those have their adjoints already
			fs, err = withAdjoints(p.ctx, ring, fs)
		}
		if err == nil {
			return ring, fs, deferred, nil
		}
		last = later(last, err)
	}
	return nil, nil, nil, last
}

// partners reads the entries of the key inverses or involution, and returns its pairs, such as b = B. An entry a alone adds the partner
// a^-1 or a' just above a. In a group, so does each letter that is left without an inverse.
func (r *reading) partners(c *free.Config, key string, entries []string, spelling string) (pairs [][2]string) {
	t, declared, paired := r.keys[key], map[string]bool{}, map[string]bool{}
	for _, name := range c.Vars {
		declared[name] = true
	}
	all := key == "inverses" && r.Writing() == "group"
	if len(entries) == 1 && strings.EqualFold(entries[0], "all") && !declared[entries[0]] {
		all, entries = true, nil
	}
	added := map[string]bool{}
	for _, entry := range entries {
		name, other, pair := strings.Cut(entry, "=")
		if pair && declared[name] && !declared[other] {
			name = other
		}
		switch {
		case !declared[name]:
			r.fail(t, "unknown name %s under %s:%s", expr.Clip(name), key, expr.Suggest(name, c.Vars))
		case pair:
			pairs, paired[name], paired[other] = append(pairs, [2]string{name, other}), true, true
		default:
			added[name] = true
		}
	}
	var grown free.Config
	for i, name := range c.Vars {
		partner, weight := fmt.Sprintf(spelling, name), c.Weights[min(i, len(c.Weights)):min(i+1, len(c.Weights))]
		isPartner := strings.HasSuffix(name, "^-1") || key == "involution" && strings.HasSuffix(name, "'") && declared[name[:len(name)-1]]
		wanted := added[name] || all && !isPartner && !paired[name]
		if wanted && key == "involution" {
			pairs = append(pairs, [2]string{name, partner})
		}
		if wanted && !declared[partner] {
			growBlock(c.Blocks, len(grown.Vars))
			grown.Vars, grown.Weights = append(grown.Vars, partner), append(grown.Weights, weight...)
		}
		grown.Vars, grown.Weights = append(grown.Vars, name), append(grown.Weights, weight...)
	}
	if c.Vars, c.Weights = grown.Vars, grown.Weights; len(c.Vars) > expr.MaxLetters {
		r.fail(cmp.Or(t, r.keys["vars"]), "with their %s, the variables are past the limit of %d", key, expr.MaxLetters)
	}
	return pairs
}

// growBlock makes room for one more letter at a place.
func growBlock(sizes []int, place int) {
	for b, size := range sizes {
		place -= size
		if place < 0 {
			sizes[b]++
			return
		}
	}
}

// plainVars is vars for the rings that have no blocks.
func (r *reading) plainVars() []string {
	names, blocks := r.vars()
	if blocks != nil {
		r.fail(r.keys["vars"], "ring: operators has no blocks")
	}
	return names
}

func (r *reading) shifts() (n int, coordinates []string) {
	t, ok := r.keys["shifts"]
	switch {
	case !ok:
		return 1, nil
	case t.value == "" || strings.ContainsAny(t.value[:1], "-0123456789"):
		return r.number(t, 1, 31), nil
	}
	coordinates = r.names(t)
	return len(coordinates), coordinates
}

var commutativeOrders = []string{"lex", "deglex", "degrevlex", "global-deglex", "global-degrevlex"}

func (r *reading) commutative() letterplace.Config {
	i := r.choice("order", commutativeOrders...)
	names, blocks := r.vars()
	return letterplace.Config{Vars: names, Blocks: blocks, Order: letterplace.Lex + letterplace.Order(i%3+i/3), Global: i > 2}
}

// LoadCommutative is LoadFree for a difference or an equivariant ring. The relations of a
// symmetry come last.
func LoadCommutative[E any](p *Problem, k field.Field[E]) (*letterplace.Ring[E], []letterplace.Poly[E], error) {
	r := &reading{Problem: p}
	c, orders := r.commutative(), r.numbers("symmetry", 1, maxDegree)
	if r.header().Kind == Equivariant {
		c.Arities = r.arities(c.Vars)
	} else {
		c.Shifts, c.Coordinates = r.shifts()
		c.ShiftOrder = letterplace.DegRevLex - letterplace.Order(r.choice("shift-order", "degrevlex", "deglex", "lex"))
		if _, given := r.keys["shifts"]; !given && orders != nil {
			c.Shifts = len(orders)
		}
		r.Problem = p.Within(p.ctx, p.threads)
		r.shiftsBack = &c
	}
	ring, err := letterplace.New(k, c)
	r.blame("vars", err)
	if r.err != nil {
		return nil, nil, r.err
	}
	fs, err := generators(r, ring.Ring)
	if err != nil || orders == nil {
		return ring, fs, err
	}
	periods, err := rings.Symmetry(ring, orders...)
	r.blame("symmetry", err)
	return ring, append(fs, periods...), r.err
}

// arities returns the key indices, or else how many indices each name has where it is first used.
func (r *reading) arities(names []string) []int {
	if given := r.numbers("indices", 0, 31); given != nil {
		return given
	}
	arities := slices.Repeat([]int{-1}, len(names))
	for _, t := range slices.Concat(r.sections["basis"], r.sections["relations"], r.definitions()) {
		for token, end := expr.Next(t.value, 0); token.Kind != expr.End && slices.Contains(arities, -1); token, end = expr.Next(t.value, end) {
			if i := slices.Index(names, token.Text); i >= 0 && arities[i] < 0 {
				indices, _ := expr.Indices(t.value, end)
				arities[i] = len(indices)
			} else if i < 0 && token.Kind == expr.Name {
				stem, indices := expr.Subscripts(token.Text)
				if i := slices.Index(names, stem); i >= 0 && arities[i] < 0 {
					arities[i] = len(indices)
				}
			}
		}
	}
	for i, n := range arities {
		arities[i] = max(n, -n)
	}
	return arities
}

// LoadSkew is LoadFree for a skew ring.
func LoadSkew[E any](p *Problem, k field.Field[E]) (*skew.Ring[E], []skew.Poly[E], error) {
	r := &reading{Problem: p}
	c, sigma := r.commutative(), skew.Sigma{Shift: 1}
	t, given := r.keys["sigma"]
	switch words := t.items(listSeparators); {
	case !given || strings.EqualFold(t.value, "shift"):
	case len(words) == 2 && strings.EqualFold(words[0].value, "shift"):
		sigma.Shift = r.number(words[1], -maxDegree, maxDegree)
	case len(words) == 2 && strings.EqualFold(words[0].value, "power"):
		sigma = skew.Sigma{Power: r.number(words[1], -maxDegree, maxDegree)}
	default:
		r.fail(t, "sigma must be shift, shift N or power N")
	}
	c.Shifts = min(max(sigma.Shift, 0), 1)
	base, err := letterplace.New(k, c)
	r.blame("vars", err)
	if r.err != nil {
		return nil, nil, r.err
	}
	ring, err := skew.New(base, sigma)
	if !given || slices.Contains(c.Vars, "s") {
		r.blame("vars", err)
	}
	r.blame("sigma", err)
	if r.err != nil {
		return nil, nil, r.err
	}
	fs, err := generators(r, ring.Ring)
	return ring, fs, err
}

var operatorPattern = expr.Pattern(`^([^()]+)(?:\(([^()]+)\))?$`)

func (r *reading) operators(key string) (out []ore.Operator) {
	for _, t := range r.keys[key].items(listSeparators) {
		m := t.match(operatorPattern)
		if m == nil || !expr.IsName(m[1].value) || m[2].value != "" && !expr.IsName(m[2].value) {
			r.fail(t, "expected an operator such as D or D(x), found %q", expr.Clip(t.value))
			return nil
		}
		out = append(out, ore.Operator{Name: m[1].value, Coordinate: m[2].value})
	}
	return out
}

// LoadOperators is LoadFree for a module over difference-differential operators.
func LoadOperators[E any](p *Problem, k field.Field[E]) (*ore.Ring[E], []ore.Poly[E], error) {
	r := &reading{Problem: p}
	orders := mono.OperatorOrders()
	ring, err := ore.New(k, ore.Config{
		Unknowns: r.plainVars(), Derivations: r.operators("derivations"), Automorphisms: r.operators("automorphisms"),
		Order: ore.Order(orders[r.choice("order", orders...)]),
	})
	r.blame("vars", err)
	if r.err != nil {
		return nil, nil, r.err
	}
	fs, err := generators(r, ring.Ring)
	return ring, fs, err
}
