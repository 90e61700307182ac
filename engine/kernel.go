package engine

import (
	"cmp"
	"context"
	"fmt"
	"slices"
	"strings"
	"time"

	"github.com/lpgb/lpgb/engine/internal/coef"
	"github.com/lpgb/lpgb/engine/internal/pbw"
	"github.com/lpgb/lpgb/engine/internal/regular"
	"github.com/lpgb/lpgb/engine/internal/structure"
	"github.com/lpgb/lpgb/field"
	"github.com/lpgb/lpgb/field/poly"
	"github.com/lpgb/lpgb/free"
	"github.com/lpgb/lpgb/internal/list"
	"github.com/lpgb/lpgb/internal/must"
)

// A Presentation gives a subalgebra or a submodule by generators and relations. FreeGBasis takes the relations with Known, and then computes nothing again.
// If it was truncated, Known.Partial is set.
type Presentation[E any] struct {
	Ring      *free.Ring[E]
	Relations []free.Poly[E]
	Known     Known
	// NonZero is as for [Result.NonZero].
	NonZero []E
	// Stopped says that the run ended before its bound.
	Stopped bool
}

func presentationOver[E any](k field.Field[E], p Presentation[coef.Value], err error) (*Presentation[E], error) {
	if err != nil {
		return nil, err
	}
	r := must.Get(free.New(k, p.Ring.Config()))
	return &Presentation[E]{r, coef.Out(r.Ring, p.Relations...), p.Known, list.Map(p.NonZero, coef.CodecOf[E]().Out), p.Stopped}, nil
}

// Kernel returns the reduced basis of the relations between some elements of the quotient, up to opts.Degree. Each has a name, and its degree as its weight.
// Without a bound it ends if the subalgebra has finite dimension, or if a short elimination finds a finite basis, and otherwise stops after a few seconds.
func Kernel[E any](ctx context.Context, result *Result[free.Word, E], names []string, elements []free.Poly[E], opts Options) (*Presentation[E], error) {
	if of(result).theory == nil || len(names) != len(elements) {
		return nil, invalid("the result is nil, or the names and the elements are of different numbers")
	}
	values, err := accept(result.theory, result.Ring(), elements, false)
	if err != nil {
		return nil, err
	}
	p, err := kernel(ctx, &result.outcome, names, values, opts)
	return presentationOver(result.Ring().Field(), p, err)
}

func kernel(ctx context.Context, result *outcome[free.Word], names []string, elements []coef.Poly, opts Options) (p Presentation[coef.Value], err error) {
	r, bound := result.theory.free, opts.Degree.limit()
	c := free.Config{Vars: names, Weights: list.Map(elements, func(f coef.Poly) int { return max(r.Degree(f), 1) })}
	if p.Ring, err = free.New(r.Field(), c); err != nil {
		return p, err
	}
	grounds, err := inStudy(ctx, result, opts, func(s *study) error {
		_, finite, err := s.algebra()
		if err != nil {
			return err
		} else if !finite && !s.decides(bound) {
			return ErrIncomplete
		}
		watchDenominators(s.watched, elements)
		patient := finite || opts.Degree.set
		if !patient && s.eliminate(&p, elements, opts) {
			return nil
		}
		one, err := s.reduceAll(ctx, []coef.Poly{r.One()})
		if err != nil {
			return err
		}
		sub, err := regular.NewSubalgebra(s.pool, p.Ring, s.k, one[0], func(fs []coef.Poly, letters []free.Letter) ([]coef.Poly, error) {
			for i := 0; i < len(fs) && !s.pool.Stopped(); i++ {
				if fs[i], err = r.Mul(r.Own(disown(fs[i])), r.Own(disown(elements[letters[i]]))); err != nil {
					return nil, err
				}
				s.pool.Charge(fs[i].Len() * (64 + r.Degree(fs[i])))
			}
			return s.reduceAll(ctx, fs)
		})
		if err != nil {
			return err
		}
		for degree, open := sub.Next(); open; degree, open = sub.Next() {
			if p.Known.Degree = UpTo(min(degree-1, bound)); degree > bound {
				return nil
			}
			s.tell(fmt.Sprintf("kernel, degree %d, %d normal words", degree, sub.Dimension()))
			const mostWork = 1 << 27
			if p.Relations = sub.Basis; !patient && s.pool.Spent() > mostWork {
				p.Stopped = true
				return nil
			} else if err := sub.Advance(); s.pool.Stopped() {
				p.Stopped = true
				return nil // the degrees that are done are the answer
			} else if err != nil {
				return err
			}
			p.Relations = sub.Basis
		}
		p.Relations, p.Known.Degree = sub.Basis, Bound{}
		return nil
	})
	p.Known.Size, p.Known.Certainty, p.Known.Partial, p.NonZero = len(p.Relations), grounds.Certainty, p.Known.Degree, grounds.NonZero
	return p, err
}

// eliminate finds all relations between the elements, if the elimination of the old letters soon ends.
func (s *study) eliminate(p *Presentation[coef.Value], elements []coef.Poly, opts Options) bool {
	r, n := s.theory.free, s.theory.free.Letters()
	c := free.Config{Blocks: []int{n, len(elements)}}
	for _, ring := range []*coef.Ring{r, p.Ring} {
		for x := range free.Letter(ring.Letters()) {
			c.Vars, c.Weights = append(c.Vars, fmt.Sprint("letter_", len(c.Vars))), append(c.Weights, ring.Weight(x))
		}
	}
	both, err := free.New(r.Field(), c)
	if err != nil || r.Plain() != r || r.Local() {
		return false
	}
	in := func(f coef.Poly) coef.Poly { return both.Poly(poly.Raw(f)...) }
	relations := list.Map(slices.Concat(s.state.Waiting, s.state.Basis, s.theory.implied), in)
	for i, f := range elements {
		relations = append(relations, both.Sub(in(f), both.Word(free.Letter(n+i))))
	}
	left := 1 << 20
	ctx, cancel := context.WithTimeout(s.pool.Context(), 5*time.Second) // the clock matters only where one degree is long
	defer cancel()
	result, err := FreeGBasis(ctx, both, relations, Options{Threads: s.machine.threads, Prove: opts.Prove, Seed: opts.Seed, OnDegree: func(sofar Summary) bool {
		for _, f := range sofar.(*Result[free.Word, coef.Value]).state.Basis {
			left -= f.Len() * leadingWord(f).Len()
		}
		return left > 0
	}})
	if err != nil || result.status != Complete {
		return false
	}
	p.Relations = renumbered(result.state.Basis, func(x free.Letter) (free.Letter, bool) { return x - free.Letter(n), int(x) >= n })
	if s.probable = s.probable || result.state.Probable; s.watched != nil {
		s.watched.Lost = s.watched.Lost || result.nonZeroLost
		for _, divisor := range result.nonZero {
			s.watched.Note(divisor)
		}
	}
	return true
}

// renumbered returns the polynomials all of whose letters are kept, in their new numbers.
func renumbered(fs []coef.Poly, rename func(free.Letter) (_ free.Letter, kept bool)) (out []coef.Poly) {
	for _, f := range fs {
		all := true
		f = poly.Map(f, func(w free.Word) free.Word {
			return free.NewWord(list.Map(w.AppendLetters(nil), func(x free.Letter) free.Letter {
				x, kept := rename(x)
				all = all && kept
				return x
			})...)
		})
		if all {
			out = append(out, disown(f))
		}
	}
	return out
}

// Syzygies presents the submodule that some relations of a module generate. It has a generator for each of them, in its degree, and the relations of the algebra.
// The options are those of FreeGBasis, which eliminates the old generators. Of Known it takes only Certainty and Partial.
// A truncated run on inhomogeneous relations may lack syzygies of any degree, and so gives ErrIncomplete.
func Syzygies[E any](ctx context.Context, r *free.Ring[E], relations []free.Poly[E], opts Options) (*Presentation[E], error) {
	t, values, err := twoSided(r, relations)
	if err != nil {
		return nil, err
	}
	p, err := syzygies(ctx, t.free, values, opts)
	return presentationOver(r.Field(), p, err)
}

func syzygies(ctx context.Context, r *coef.Ring, relations []coef.Poly, opts Options) (p Presentation[coef.Value], err error) {
	c := r.Config()
	old, fresh := c.Module, free.Module{Side: c.Module.Side}
	inModule := func(f coef.Poly) bool { return !f.IsZero() && r.InModule(leadingWord(f)) }
	taken, stem := slices.Concat(c.Vars, old.Generators, field.Params(r.Field())), "w"
	for slices.ContainsFunc(taken, func(name string) bool { return strings.TrimRight(name, "0123456789") == stem }) {
		stem += "w"
	}
	for _, f := range relations {
		if inModule(f) {
			fresh.Generators, fresh.Degrees = append(fresh.Generators, fmt.Sprint(stem, len(fresh.Generators)+1)), append(fresh.Degrees, r.Degree(f))
		}
	}
	if len(fresh.Generators) == 0 || opts.Side != free.TwoSided {
		return p, invalid("syzygies need a module with at least one relation; present a one-sided ideal as a module")
	}
	c.Module = fresh
	if p.Ring, err = free.New(r.Field(), c); err != nil {
		return p, err
	}
	c.Module = free.Module{Generators: slices.Concat(old.Generators, fresh.Generators), Side: old.Side, Blocks: []int{len(old.Generators), len(fresh.Generators)},
		Degrees: slices.Concat(old.Degrees, make([]int, len(old.Generators)-len(old.Degrees)), fresh.Degrees)}
	// Over a PBW algebra, an elimination order is a monomial order only if the generators have one degree.
	whole := !opts.Degree.set || !r.Homogeneous(slices.Concat(relations, r.InverseRelations())...)
	flattened := whole && pbw.Presents(r, relations) &&
		(slices.Min(fresh.Degrees) < slices.Max(fresh.Degrees) || len(slices.Compact(old.Degrees)) > 1)
	if flattened {
		c.Module.Degrees = nil
	}
	both, err := free.New(r.Field(), c)
	if err != nil {
		return p, err
	}
	var graph []coef.Poly
	names, rename := fresh.Generators, byName(r, both)
	for _, f := range relations {
		g := both.Poly(poly.Raw(renumbered([]coef.Poly{f}, rename)[0])...)
		if inModule(f) {
			g, names = both.Sub(g, must.Get(both.Parse(names[0]))), names[1:]
		}
		graph = append(graph, g)
	}
	if opts.OnDegree, opts.OnStructure = nil, nil; opts.Known != nil {
		opts.Known = &Known{Generators: true, Certainty: opts.Known.Certainty, Partial: opts.Known.Partial}
	}
	if whole {
		opts.OnStructure = func(s Summary) bool { return s.(*Result[free.Word, coef.Value]).Over() == structure.OverPBW }
	}
	result, err := FreeGBasis(ctx, both, graph, opts)
	if err != nil {
		return p, err
	} else if result.status != Complete && (result.state.Degree < 0 || flattened || !result.graded) {
		return p, cmp.Or(result.cause, ErrIncomplete)
	}
	back := func(fs []coef.Poly) []coef.Poly {
		return list.Map(renumbered(fs, byName(both, p.Ring)), func(f coef.Poly) coef.Poly { return p.Ring.Poly(poly.Raw(f)...) })
	}
	basis := back(result.state.Basis)
	p.Relations, p.NonZero, p.Stopped = append(basis, back(result.state.Waiting)...), result.NonZero(), result.status == Stopped
	if p.Known = (Known{Size: len(basis), Certainty: result.Certainty(), Generators: flattened || result.state.Structure != nil}); result.status != Complete {
		p.Known.Degree, p.Known.Partial = result.degree, result.degree
	}
	return p, nil
}

// byName sends each letter to that of the same name and ends in another ring.
func byName(from, to *coef.Ring) func(free.Letter) (free.Letter, bool) {
	letters := map[string]free.Letter{}
	name := func(r *coef.Ring, x free.Letter) string { return fmt.Sprint(r.FormatWord(free.NewWord(x)), r.Arrow(x)) }
	for x := range free.Letter(to.Plain().Letters()) {
		letters[name(to, x)] = x
	}
	images, kept := make([]free.Letter, from.Plain().Letters()), make([]bool, from.Plain().Letters())
	for x := range images {
		images[x], kept[x] = letters[name(from, free.Letter(x))]
	}
	return func(x free.Letter) (free.Letter, bool) { return images[x], kept[x] }
}
