package problem

import (
	"cmp"
	"context"
	"fmt"
	"maps"
	"math"
	"slices"
	"strconv"

	"github.com/lpgb/lpgb/engine"
	"github.com/lpgb/lpgb/engine/internal/structure"
	"github.com/lpgb/lpgb/format"
	"github.com/lpgb/lpgb/free"
	"github.com/lpgb/lpgb/internal/list"
)

// Betti returns the graded Betti numbers of the module, or else of the ground field, for the terms up to a length.
// If the relations are not homogeneous, the algebra must be as for [engine.Ranks], and the answer has Ranks.
func (p *Problem) Betti(ctx context.Context, length int, opts engine.Options) (*Answer, error) {
	return p.inAnyOrder(ctx, ofOrder, opts, func(p *Problem, opts engine.Options) (*Answer, error) { return p.betti(ctx, length, opts) })
}

func (p *Problem) betti(ctx context.Context, length int, opts engine.Options) (*Answer, error) {
	f, err := p.free()
	switch err = cmp.Or(err, checkLength(length)); {
	case err != nil:
		return nil, err
	case f.inhomogeneous() >= 0 || p.local():
		return ungradedBetti(ctx, p, f.(inFree), length, opts)
	}
	tell := opts.OnDegree
	opts.OnDegree = func(s engine.Summary) bool { return !f.vanishes(s.(*Result)) && (tell == nil || tell(s)) }
	if p.header.Degree < 0 {
		opts.OnStructure = func(s engine.Summary) bool {
			return s.(*Result).Over() == structure.OverPBW && s.(*Result).InfiniteBasis(ctx)
		}
	}
	result, err := p.Run(ctx, opts)
	if err != nil {
		return nil, err
	}
	ctx, cancel := afterRun(ctx)
	defer cancel()
	opts.Degree, opts.Seed = p.Bound(), result.Seed()
	table, err := f.betti(ctx, result, length, opts)
	if err != nil {
		return nil, err
	}
	zero := f.vanishes(result)
	if zero {
		table.Degree, table.Stopped, table.Dimension, table.Finite = p.Bound(), false, -1, engine.Yes
	}
	a := newAnswer(result)
	a.Betti = table
	for i, numbers := range table.Numbers {
		items := list.Map(slices.Sorted(maps.Keys(numbers)), func(d int) string { return fmt.Sprint(d, ":", numbers[d]) })
		key := format.List(fmt.Sprint("betti-", i), items)
		key.Value = cmp.Or(key.Value, "0")
		a.Keys = append(a.Keys, key)
	}
	degree := format.Number("degree", -1)
	if d, bounded := table.Degree.Get(); bounded {
		degree = format.Number("degree", d)
		if d < 0 {
			a.Keys, a.Betti, degree = nil, nil, format.Text("degree", "unknown")
		}
	}
	a.Keys = append(a.Keys, p.resolutionLength(table.Finite, table.Dimension), degree)
	if a.Betti != nil && p.resolvesField() {
		a.quadratic = f.quadratic(result)
		a.Keys = append(a.Keys, format.Text("koszul", a.koszulVerdict().String()))
	}
	if a.Betti != nil {
		a.Keys = append(a.Keys, format.Text("certainty", table.Certainty.String()))
	}
	if len(p.header.Params) > 0 && !p.header.Algebraic {
		a.Keys = append(a.Keys, conditions([]string{unknownDivisors})...)
	}
	if table.Stopped {
		a.stopped(ctx)
	} else if result.Status() == engine.Stopped && !zero {
		a.unknown(result.hint())
	}
	return a, nil
}

// resolutionLength returns the key of the global or the projective dimension.
func (p *Problem) resolutionLength(finite engine.Answer, dimension int) format.Key {
	name := "projective-dimension"
	if p.resolvesField() {
		name = "global-dimension"
	}
	return format.Text(name, map[engine.Answer]string{engine.Unknown: "unknown", engine.No: "infinite", engine.Yes: strconv.Itoa(dimension)}[finite])
}

func (p *Problem) resolvesField() bool {
	return p.header.Side == free.TwoSided && len(p.ideal.algebra().config().Module.Generators) == 0
}

func (t inFree) betti(ctx context.Context, r *Result, length int, opts engine.Options) (*engine.BettiTable, error) {
	return engine.Betti(ctx, t.result(r), length, opts)
}

// Koszul says up to which degree the answer of Betti shows the algebra to be Koszul: term i has only generators of degree i.
// It returns "" for any other answer, and for a module.
func (a *Answer) Koszul() string {
	if a.Betti == nil || a.Get("global-dimension") == "" {
		return ""
	}
	switch shown, first := a.diagonal(); a.koszulVerdict() {
	case engine.No:
		return fmt.Sprintf("The algebra is Koszul up to degree %d, and not in degree %d.", min(shown, first-1), first)
	case engine.Yes:
		return "The algebra is Koszul."
	default:
		return fmt.Sprintf("The algebra is Koszul up to degree %d.", shown)
	}
}

func (a *Answer) koszulVerdict() engine.Answer {
	switch shown, first := a.diagonal(); {
	case first < math.MaxInt:
		return engine.No
	case shown == math.MaxInt || a.quadratic:
		return engine.Yes
	}
	return engine.Unknown
}

// quadratic reports whether a complete basis has no leading word of more than two letters, all of weight 1. By Priddy's theorem the algebra is then Koszul, and the
// same holds of a basis over a PBW algebra.
func (t inFree) quadratic(r *Result) bool {
	return r.Status() == engine.Complete && slices.Max(append(t.config().Weights, 1)) == 1 && slices.Max(append(r.LeadDegrees(), 0)) <= 2
}

// diagonal returns up to which degree the table has every generator, and the least degree of one off the diagonal. Either may be MaxInt.
func (a *Answer) diagonal() (shown, first int) {
	first = math.MaxInt
	for i, numbers := range a.Betti.Numbers {
		for d := range numbers {
			if d != i {
				first = min(first, d)
			}
		}
	}
	// A generator of degree d off the diagonal belongs to a term before term d.
	shown, bounded := a.Betti.Degree.Get()
	if !bounded {
		shown = math.MaxInt
	}
	if a.Betti.Finite != engine.Yes {
		shown = min(shown, len(a.Betti.Numbers))
	}
	return shown, first
}
