package orbit

import (
	"math/bits"
	"slices"

	"github.com/lpgb/lpgb/engine/internal/complete/run"
	"github.com/lpgb/lpgb/internal/mono"
)

// A task is a critical pair, or a relation if b is nil.
type task struct {
	a, b          *copied
	degree, sugar int
	// by, if not nil, makes it the commutator of an element and this variable.
	by *mono.Monomial
}

// An orbitList has the orbits of the pairs between two classes, up to the level.
type orbitList struct {
	pairs []orbit // ascending by sigma
	next  int
}

type orbit struct {
	sigma, tau int32
	degree     int
}

type classPair struct {
	f, g *class
	same bool
}

func (c *completion) orbits(key classPair) *orbitList {
	if l := c.lists[key]; l != nil && l.next > c.level {
		return l
	}
	l := new(orbitList)
	var err error
	l.next, err = c.Pairs(key.f.code, key.g.code, key.same, c.level, c.Pool.Stopped, func(sigma, tau Shift, degree int) {
		l.pairs = append(l.pairs, orbit{key.f.number(sigma), key.g.number(tau), degree})
	})
	c.fail(err)
	c.lists[key] = l
	return l
}

// copy returns the image of an element under the shift with this number.
func (c *completion) copy(e *element, shift int32) *copied {
	if int(shift) >= len(e.copies) {
		e.copies = append(e.copies, make([]*copied, int(shift)+1-len(e.copies))...)
	}
	if e.copies[shift] == nil {
		lead, err := c.Move(nil, e.class.code, e.class.shifts[shift], e.lead)
		c.fail(err)
		e.copies[shift] = &copied{element: e, shift: e.class.shifts[shift], lead: mono.Wrap(lead)}
	}
	return e.copies[shift]
}

// copyAt returns the least copy with this leading monomial.
func (c *completion) copyAt(e *element, image []mono.Power) *copied {
	c.code = c.Between(c.code[:0], e.class.code, e.lead, image)
	shift, known := e.class.numbers[string(c.code)]
	if !known {
		shift = e.class.number(string(c.code))
	}
	return c.copy(e, shift)
}

// reach returns the degree of the copy with this leading monomial, or 0 if there are no levels.
func (c *completion) reach(e *element, image []mono.Power) int {
	if c.level == noLevels {
		return 0
	}
	return e.excess + c.Degree(mono.Wrap(image))
}

// current is copy, and looks for its divisor. Only a copy that reaches no further counts, since its pairs must be within the level.
func (c *completion) current(e *element, shift int32) *copied {
	if int(shift) < len(e.copies) {
		if a := e.copies[shift]; a != nil && (a.divisor != nil || int(a.checked) == len(c.elements)) {
			return a
		}
	}
	a := c.copy(e, shift)
	lead := mono.Powers(a.lead)
	if a.checked = int32(len(c.elements)); shift != e.class.identity {
		c.index.Divisors(a.lead, &c.searches[0], func(i int32, image []mono.Power) bool {
			if h := c.elements[i]; !h.redundant && !slices.Equal(image, lead) && c.reach(h, image) <= c.reach(e, lead) {
				a.divisor = c.copyAt(h, image)
			}
			return a.divisor == nil
		})
	}
	return a
}

// A candidate is a pair of a copy of the newest element, with what its leading monomial lacks of their lcm.
type candidate struct {
	task
	quotient []mono.Power
	mask     uint64
	// witness says that it may stand in for others, since the second copy is of an earlier element.
	witness bool
}

// maskOf has some bits for each variable, so that a divisor has no bit that its multiple lacks.
func maskOf(powers []mono.Power) (mask uint64) {
	for _, x := range powers {
		mask |= bits.RotateLeft64(1<<min(x.Exp, 3)-1, int(x.Var*0x9E3779B97F4A7C15>>58))
	}
	return mask
}

// replaces is Gebauer and Möller's criterion. If the lcm of c divides that of d, then d follows from c and from a pair of earlier elements.
func (c *candidate) replaces(d *candidate) bool {
	return c.mask&^d.mask == 0 && c.witness && c.degree <= d.degree && mono.Divides(mono.Wrap(c.quotient), mono.Wrap(d.quotient))
}

// pairUp forms the pairs of an element with itself and the earlier ones, up to the level.
func (c *completion) pairUp(e *element) {
	var kept [][]candidate // by the shift of e
	consider := func(o orbit, g *element) {
		a, b := c.current(e, o.sigma), c.current(g, o.tau)
		if a.divisor != nil || b.divisor != nil {
			c.link(a)
			c.link(b)
			c.step.Chain++
			return
		}
		if int(o.sigma) >= len(kept) {
			kept = append(kept, make([][]candidate, int(o.sigma)+1-len(kept))...)
		}
		kept[o.sigma] = c.admit(kept[o.sigma], a, b, o.degree)
	}
	for _, other := range c.classes {
		if len(other.members) == 0 || other.members[0].number >= e.number || c.Pool.Stopped() {
			continue
		}
		for _, o := range c.orbits(classPair{e.class, other, false}).pairs {
			for i := 0; o.degree > e.paired && i < len(other.members) && other.members[i].number < e.number && !c.Pool.Stopped(); i++ {
				consider(o, other.members[i])
			}
		}
	}
	for _, o := range c.orbits(classPair{e.class, e.class, true}).pairs {
		if o.degree > e.paired && !c.Pool.Stopped() {
			consider(o, e)
		}
	}
	for _, candidates := range kept {
		for _, p := range candidates {
			p.sugar = c.Size(p.a.lead) + c.Size(mono.Wrap(p.quotient)) + max(p.a.rise(), p.b.rise())
			c.tasks = append(c.tasks, p.task)
		}
	}
	e.paired = c.level
}

// link makes sure that a divided copy is expressed by others, so that it needs no more pairs.
// One pair with its divisor does that, and the images of that pair do so for the images of the copy.
func (c *completion) link(a *copied) {
	for a.divisor != nil && !a.linked {
		a.linked = true
		before := c.Before(a.class.code, a.shift)
		i := slices.IndexFunc(before, func(sigma Shift) bool { return c.current(a.element, a.class.number(sigma)).divisor != nil })
		if i < 0 {
			c.tasks = append(c.tasks, task{a: a, b: a.divisor, sugar: c.Size(a.lead) + max(a.rise(), a.divisor.rise())})
			return
		}
		a = c.copy(a.element, a.class.number(before[i]))
	}
}

// admit adds a pair to those of one copy, unless another replaces it.
func (c *completion) admit(kept []candidate, a, b *copied, degree int) []candidate {
	if c.Bound < run.Unbounded && degree <= c.Bound {
		c.step.Sigma += c.Orbit(c.Bound - degree)
	}
	switch c.Judge(a.lead, b.lead, a.graded && b.graded) {
	case Coprime:
		c.step.Product++
		return kept
	case OutsideV:
		c.step.OutsideV++
		return kept
	}
	if c.level == noLevels {
		degree = 0
	}
	c.powers = appendLacking(c.powers[:0], a.lead, b.lead)
	p := candidate{task{a: a, b: b, degree: degree}, c.powers, maskOf(c.powers), a.element != b.element}
	c.step.Chain++
	for i := range kept {
		if kept[i].replaces(&p) {
			return kept
		}
	}
	before := len(kept)
	p.quotient, kept = slices.Clone(p.quotient), slices.DeleteFunc(kept, func(old candidate) bool { return p.replaces(&old) })
	c.step.Chain += before - len(kept) - 1
	return append(kept, p)
}

// appendLacking appends lcm(m, n)/m.
func appendLacking(dst []mono.Power, m, n mono.Monomial) []mono.Power {
	a := mono.Powers(m)
	for _, x := range mono.Powers(n) {
		for len(a) > 0 && a[0].Var > x.Var {
			a = a[1:]
		}
		if len(a) > 0 && a[0].Var == x.Var {
			x.Exp -= a[0].Exp
		}
		if x.Exp > 0 {
			dst = append(dst, x)
		}
	}
	return dst
}

// chained is Buchberger's chain criterion: a third copy divides the lcm, and has a smaller one with each of the two.
func (c *completion) chained(t task, s *Search) (found bool) {
	if t.b == nil || t.by != nil {
		return false
	}
	lcm, tries := mono.LCM(t.a.lead, t.b.lead), 0
	c.index.Divisors(lcm, s, func(i int32, image []mono.Power) bool {
		h := c.elements[i]
		smaller := func(a *copied) bool { return !mono.IsLCM(a.lead, mono.Wrap(image), lcm) }
		found = !h.redundant && smaller(t.a) && smaller(t.b) && c.reach(h, image) <= c.level
		tries++
		return !found && tries < mostTries
	})
	return found
}

// mostTries bounds the divisors that are looked at. Under Inc(N) they can be very many.
const mostTries = 256

// markRedundant marks the elements whose leading monomials have come to be divisible. Each leaves one pair, with its divisor.
func (c *completion) markRedundant() {
	for _, e := range slices.Backward(c.living) {
		var divisor *copied
		c.index.Divisors(e.lead, &c.searches[0], func(i int32, image []mono.Power) bool {
			if h := c.elements[i]; h != e && !h.redundant && (divisor == nil || h.rise() < divisor.rise()) {
				// Of two with one leading monomial, the one with the smaller ecart lives.
				if !slices.Equal(mono.Powers(h.lead), mono.Powers(e.lead)) || h.rise() <= e.rise() {
					divisor = c.copyAt(h, image)
				}
			}
			return !c.Pool.Stopped() && (divisor == nil || divisor.rise() > 0)
		})
		if divisor != nil {
			e.redundant, e.retired = true, divisor.rise() <= e.rise()
			c.reachesBeyond = c.reachesBeyond || c.reach(divisor.element, mono.Powers(divisor.lead)) > c.level
			c.tasks = append(c.tasks, task{a: c.copy(e, e.class.identity), b: divisor, sugar: c.Size(e.lead) + max(e.rise(), divisor.rise())})
		}
	}
	c.sweep()
}

// sweep takes the redundant elements off the lists, and the retired ones out of the index once they are many.
func (c *completion) sweep() {
	isRedundant := func(e *element) bool { return e.redundant }
	c.living = slices.DeleteFunc(c.living, isRedundant)
	for _, class := range c.classes {
		class.members = slices.DeleteFunc(class.members, isRedundant)
	}
	if using := slices.DeleteFunc(slices.Clone(c.indexed), func(e *element) bool { return e.retired }); 8*len(using) < 7*len(c.indexed) {
		c.index, c.indexed = c.NewIndex(), using
		for _, e := range using {
			c.index.Add(e.lead, e.number)
		}
	}
}
