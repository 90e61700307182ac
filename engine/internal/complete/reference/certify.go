package reference

import (
	"slices"

	"github.com/lpgb/lpgb/engine/internal/coef"
	"github.com/lpgb/lpgb/engine/internal/complete/round"
	"github.com/lpgb/lpgb/field/poly"
	"github.com/lpgb/lpgb/free"
	"github.com/lpgb/lpgb/internal/automaton"
	"github.com/lpgb/lpgb/internal/list"
	"github.com/lpgb/lpgb/internal/par"
	"github.com/lpgb/lpgb/internal/rings"
)

// A Tracer solves rounds by long division, and records how each element came about.
type Tracer struct {
	*round.Record
	ring *coef.Ring
	pool *par.Pool
}

// NewTracer returns a tracer that is to derive the targets from the relations.
func NewTracer(pool *par.Pool, r *coef.Ring, relations, targets []coef.Poly) *Tracer {
	return &Tracer{round.NewRecord(relations, targets), r, pool}
}

// A division is a polynomial that is being reduced, and the multiples that it is the sum of.
type division struct {
	*Tracer
	rest *geobucket[free.Word]
	sum  []free.Summand[coef.Value]
}

func (t *Tracer) begin(f coef.Poly) *division {
	return &division{Tracer: t, rest: newGeobucket[free.Word](t.ring, f)}
}

// add adds c·u·f·v, less the first skip terms of f.
func (d *division) add(c coef.Value, u free.Word, f coef.Poly, v free.Word, skip int) {
	d.sum = append(d.sum, d.Cite(c, u, f, v))
	d.rest.Add(d.ring.Scale(c, rings.Sandwich(u, poly.Wrap(poly.Raw(f)[skip:]), v)))
}

// finish divides by the basis and by the pivots, which are found by their whole leading word.
func (d *division) finish(b *round.Batch, pivots map[free.Word]coef.Poly) coef.Poly {
	var normal []coef.Term
	for t, ok := d.rest.Pop(); ok && !d.pool.Stopped(); t, ok = d.rest.Pop() {
		w, c := t.Monomial, d.ring.Field().Neg(t.Coef)
		if i, at := b.Leads.Find(w); i >= 0 {
			d.add(c, w.Slice(0, at), b.Basis[i], w.Slice(at+b.Leads.Word(i).Len(), w.Len()), 1)
		} else if f, ok := pivots[w]; ok {
			d.add(c, free.Word{}, f, free.Word{}, 1)
		} else {
			normal = append(normal, t)
		}
	}
	return poly.Wrap(normal)
}

// record makes a step of c times the division, whose value is f.
func (d *division) record(c coef.Value, f coef.Poly) coef.Poly {
	for i := range d.sum {
		d.sum[i].Coef = d.ring.Field().Mul(c, d.sum[i].Coef)
	}
	f = d.ring.Scale(c, f)
	d.Step(free.Derivation[coef.Value]{Value: f, Sum: d.sum})
	return f
}

// Name is [round.Method.Name].
func (*Tracer) Name() string { return "division" }

// Solve is [round.Method.Solve].
func (t *Tracer) Solve(_ *par.Pool, b *round.Batch) []coef.Poly {
	k, pivots := t.ring.Field(), map[free.Word]coef.Poly{}
	var found []coef.Poly
	keep := func(d *division) {
		if f := d.finish(b, pivots); !f.IsZero() {
			f = d.record(k.Inv(f.Lead().Coef), f)
			pivots[f.Lead().Monomial], found = f, append(found, f)
		}
	}
	for _, f := range b.Relations {
		d := t.begin(coef.Poly{})
		d.add(k.Int(1), free.Word{}, f, free.Word{}, 0)
		keep(d)
	}
	for _, o := range b.Overlaps {
		if t.pool.Stopped() {
			return nil
		}
		d := t.begin(coef.Poly{})
		u, v := b.Leads.Cofactors(o)
		d.add(k.Int(1), free.Word{}, b.Basis[o.Left], v, 1)
		d.add(k.Int(-1), u, b.Basis[o.Right], free.Word{}, 1)
		keep(d)
	}
	slices.SortFunc(found, func(f, g coef.Poly) int { return t.ring.Compare(f.Lead().Monomial, g.Lead().Monomial) })
	for i, f := range found {
		found[i] = t.reduceTail(f, b, pivots)
		pivots[f.Lead().Monomial] = found[i]
	}
	return found
}

func (t *Tracer) reduceTail(f coef.Poly, b *round.Batch, pivots map[free.Word]coef.Poly) coef.Poly {
	d, one := t.begin(coef.Poly{}), t.ring.Field().Int(1)
	d.add(one, free.Word{}, f, free.Word{}, 1)
	if tail := d.finish(b, pivots); len(d.sum) > 1 {
		return d.record(one, t.ring.Add(poly.Wrap(poly.Raw(f)[:1]), tail))
	}
	return f
}

// ReduceTails is [round.Solver.ReduceTails].
func (t *Tracer) ReduceTails(_ *par.Pool, b *round.Batch, indices []int) (out []coef.Poly) {
	for _, i := range indices {
		out = append(out, t.reduceTail(b.Basis[i], b, nil))
	}
	return out
}

// Claim derives as many targets as it can from a basis, and reports whether none is left.
func (t *Tracer) Claim(basis []coef.Poly) bool {
	b := &round.Batch{Basis: basis, Leads: automaton.New(t.ring.Letters(), list.Map(basis, coef.LeadingWord))}
	return t.Derive(func(target coef.Poly) ([]free.Summand[coef.Value], bool) {
		d := t.begin(t.ring.Scale(t.ring.Field().Int(-1), target))
		remainder := d.finish(b, nil)
		return d.sum, remainder.IsZero() && !t.pool.Stopped()
	})
}

// Trim takes from a certificate the steps that its claims do not need.
func Trim(c *free.Certificate[coef.Value]) {
	n := len(c.Relations)
	needed := make([]bool, n+len(c.Steps))
	for i, d := range slices.Backward(slices.Concat(c.Steps, c.Claims)) {
		for _, s := range d.Sum {
			needed[s.Index] = needed[s.Index] || i >= len(c.Steps) || needed[n+i]
		}
	}
	renumbered, steps := make([]int, len(needed)), c.Steps[:0]
	for i := range needed {
		renumbered[i] = min(i, n+len(steps))
		if i >= n && needed[i] {
			steps = append(steps, c.Steps[i-n])
		}
	}
	c.Steps = steps
	for _, d := range slices.Concat(c.Steps, c.Claims) {
		for i, s := range d.Sum {
			d.Sum[i].Index = renumbered[s.Index]
		}
	}
}
