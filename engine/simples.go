package engine

import (
	"cmp"
	"context"
	"errors"
	"maps"
	"math"
	"slices"

	"github.com/lpgb/lpgb/engine/internal/coef"
	"github.com/lpgb/lpgb/engine/internal/complete/run"
	"github.com/lpgb/lpgb/engine/internal/images"
	"github.com/lpgb/lpgb/engine/internal/invariants/meataxe"
	"github.com/lpgb/lpgb/engine/internal/invariants/regular"
	"github.com/lpgb/lpgb/engine/internal/linear"
	"github.com/lpgb/lpgb/engine/internal/solve"
	"github.com/lpgb/lpgb/field"
	"github.com/lpgb/lpgb/free"
	"github.com/lpgb/lpgb/internal/list"
	"github.com/lpgb/lpgb/internal/must"
)

// maxSimples is the greatest dimension of an algebra or a module for [Simples] and [Basic].
const maxSimples = 1 << 14

// SimpleModules are the answer of [Simples]. They are right modules, over the algebraic closure. With a *LimitError only the grounds are set.
type SimpleModules[E any] struct {
	// Dimensions ascend. Blocks lists the modules of each block, by their index.
	Dimensions []int
	Blocks     [][]int
	// Row i of Cartan has the composition factors of the projective cover of module i. Ext[i][j] is the dimension of Ext¹ from module i to module j.
	Cartan, Ext [][]int
	// Factors is the whole answer for a module: the number of its composition factors of each dimension. It is nil for an algebra.
	Factors map[int]int
	Grounds[free.Word, E]
}

// Simples returns the simple modules of an algebra of finite dimension, or the composition factors of a module or of the quotient by a one-sided ideal.
// With opts.Prove it refuses what only random images could tell.
func Simples[E any](ctx context.Context, r *Result[free.Word, E], opts Options) (_ *SimpleModules[E], err error) {
	m := new(SimpleModules[E])
	var a *meataxe.Algebra
	m.Grounds, err = ask(ctx, r, opts, func(q *wordQuestion) (err error) {
		a, m.Factors, err = findSimples(q)
		return err
	})
	if err != nil {
		m.Factors = nil
	} else if a != nil {
		m.Dimensions, m.Blocks, m.Cartan, m.Ext = a.Dimensions, a.Blocks(), a.Cartan, a.Ext
	}
	return unlessFailed(m, err)
}

func findSimples(q *wordQuestion) (a *meataxe.Algebra, factors map[int]int, err error) {
	if err := cmp.Or(needsField(q, "simples"), needsOne(q, "simples")); err != nil {
		return nil, nil, err
	} else if q.known.Side != free.TwoSided || solve.HasModule(q.known.Free) {
		factors, err = compositionFactors(q)
		return nil, factors, err
	}
	err = withSimples(q, false, func(found *meataxe.Algebra) error {
		a = found
		return nil
	})
	return a, nil, err
}

// withSimples finds those of an algebra, and uses them. All says that a finite field is to be extended until all are split.
func withSimples(q *wordQuestion, all bool, use func(*meataxe.Algebra) error) error {
	if err := solveFinite(q); err != nil {
		return err
	}
	return inQuotient(q, func(s *linearAlgebra) error {
		t, err := s.finiteTable("the simple modules", maxSimples)
		if err != nil {
			return err
		}
		var a *meataxe.Algebra
		switch k := meataxe.Finite(s.Ring.Field()); {
		case s.Graded && !all:
			a, err = meataxe.Nilpotent(s.pool, t)
		case s.Graded:
			a, err = meataxe.Nilpotent(s.pool, t.In(s.Ring.Field(), slices.Clone)) // the field of the answer must outlive the pool
		case k != nil:
			a, err = meataxe.Split(s.pool, k, t.In(k.K, meataxe.Map(k.K, k.In)), all, meataxe.MostDegree)
		default:
			a, err = s.simplesInImages(t)
		}
		if err != nil || s.pool.Stopped() {
			return cmp.Or(s.pool.Err(), err)
		}
		return use(a)
	})
}

// simplesInImages finds them over an infinite field. In an image the radical J can only grow, and while it does not, J² can only shrink.
// An image that keeps both dimensions has the right answer, as docs/error-bound.md explains.
func (s *linearAlgebra) simplesInImages(t *regular.Table) (best *meataxe.Algebra, err error) {
	var exact []int // the dimensions of A/J and J/J², if they are known
	err = s.untilLucky("simples", len(t.Words), t.Times[regular.Right], func(k *meataxe.Field, to vectorMap, trial int) (outcome, error) {
		// An extension of a large field is slow, and mostly another image needs none.
		a, err := meataxe.Split(s.pool, k, t.In(k.K, to), false, min(1<<(trial/8), meataxe.MostDegree))
		if errors.Is(err, meataxe.ErrDegree) && 1<<(trial/8) <= meataxe.MostDegree {
			return unusable, nil
		} else if err != nil || s.pool.Stopped() {
			return unusable, err
		}
		layers, first := a.Layers(), best == nil
		if first || cmp.Or(layers[0]-best.Layers()[0], best.Layers()[1]-layers[1]) > 0 {
			best = a
		}
		if layers[0] == len(t.Words) {
			return certain, s.noteSemisimple(t)
		} else if first && s.K.Characteristic() == 0 {
			exact = s.exactLayers(t)
		}
		switch {
		case exact == nil:
			return likely, nil
		case slices.Equal(exact, layers[:]):
			return certain, nil
		}
		return unusable, nil
	})
	return best, err
}

// noteSemisimple notes the values of the parameters at which a semisimple algebra may not stay so.
func (s *linearAlgebra) noteSemisimple(t *regular.Table) (err error) {
	if s.Watched != nil && s.K.Characteristic() == 0 {
		_, err = s.radical(t)
	} else {
		s.Inherit(solve.Conditions{Unknown: true})
	}
	return err
}

// exactLayers returns the dimensions of A/J and J/J² in characteristic 0, or nil if they take long and no proof is asked for.
func (s *linearAlgebra) exactLayers(t *regular.Table) []int {
	budget := s.exactBudget()
	if s.Chance == nil {
		budget = math.MaxInt64
	}
	pool, release := s.pool.Within(1, budget)
	defer release()
	radical, err := t.Radical(pool, false)
	if err != nil || pool.Stopped() {
		return nil
	}
	if layers, _ := t.Layers(pool, radical); !pool.Stopped() {
		return append(layers, 0, 0)[:2]
	}
	return nil
}

// An outcome says what one image has shown.
type outcome int

const (
	unusable outcome = iota
	likely           // its answer is right if the image is lucky
	certain
)

// untilLucky tries images of some matrices in finite fields, until one gives a certain answer, or it is safe to take one of them for lucky.
func (s *linearAlgebra) untilLucky(name string, size int, matrices [][]linear.Vector, try func(*meataxe.Field, vectorMap, int) (outcome, error)) error {
	chance := s.Chance
	if chance == nil {
		chance = coef.NewChance(1) // only a certain answer will be taken
	}
	draw := images.Finite(s.pool, s.K, chance)
	if draw == nil {
		return invalid("%s needs a field that has large finite images, and none are known of this one", name)
	}
	bits, degree := chance.Count(coef.Images, 1), 2*float64(size)*float64(1+degreeOf(s.K, matrices))
	for trial, taken := 0, 0; !s.pool.Stopped(); trial++ {
		image, to := draw()
		if to == nil {
			continue
		}
		// Whether the coefficients have images must be known before they are used.
		value := func(c coef.Value) coef.Value { c, _ = to(c); return c }
		if !defined(matrices, to) {
			continue
		}
		k := meataxe.Finite(image)
		switch result, err := try(k, meataxe.Map(k.K, value), trial); {
		case err != nil || result == certain || s.pool.Stopped():
			return cmp.Or(s.pool.Err(), err)
		case result == unusable:
			continue
		case s.Chance == nil:
			return invalid("over this field the answer of %s rests on random images, and cannot be proved; leave out --prove, or give a finite field", name)
		}
		// Any of the trials could have been among those that are taken.
		points, _ := k.Size.Float64()
		miss := float64(trial+1) * degree / points
		if taken++; miss > 0.5 {
			return invalid("the degrees of the coefficients are too high for %s to trust a random point", name)
		} else if taken >= coef.Trials(bits, miss) {
			s.Inherit(solve.Conditions{Probable: true, Unknown: true})
			return nil
		}
	}
	return s.pool.Err()
}

// defined reports whether all entries have an image.
func defined(matrices [][]linear.Vector, to func(coef.Value) (coef.Value, bool)) bool {
	for _, row := range slices.Concat(matrices...) {
		for _, e := range row {
			if _, ok := to(e.Value); !ok {
				return false
			}
		}
	}
	return true
}

// degreeOf returns the greatest degree of the entries in the parameters.
func degreeOf(k coef.Field, matrices [][]linear.Vector) (degree int) {
	fractions := coef.FractionsOf(k)
	for i := 0; fractions != nil && i < len(matrices); i++ {
		for _, e := range slices.Concat(matrices[i]...) {
			num, den := fractions.Terms(e.Value)
			for _, term := range append(num, den...) {
				degree = max(degree, list.Sum(term.Exponents))
			}
		}
	}
	return degree
}

// compositionFactors needs only the matrices of a module. Those of a left module are a right module of the opposite algebra, with the same factors.
func compositionFactors(q *wordQuestion) (factors map[int]int, err error) {
	var m Representation[coef.Value]
	if err := findMatrices(q, &m); err != nil {
		return nil, err
	}
	size := len(m.Words)
	if size > maxSimples {
		return nil, invalid("the dimension %d is past the limit of %d for composition factors", size, maxSimples)
	}
	err = inQuotient(q, func(s *linearAlgebra) error {
		letters := list.Map(m.Matrices, func(entries []Entry[coef.Value]) []linear.Vector {
			columns := make([]linear.Vector, size)
			for _, e := range entries {
				columns[e.Column] = append(columns[e.Column], linear.Entry{Index: e.Row, Value: e.Value})
			}
			return linear.Transpose(columns, size) // which sorts each row
		})
		factors, err = s.factors(size, letters)
		return err
	})
	return factors, err
}

func (s *linearAlgebra) factors(size int, letters [][]linear.Vector) (best map[int]int, err error) {
	switch k := meataxe.Finite(s.Ring.Field()); {
	case size == 0:
		return map[int]int{}, nil
	case size == 1 || s.Graded:
		return map[int]int{1: size}, nil
	case k != nil:
		return meataxe.Factors(s.pool, k, size, list.Map(letters, meataxe.Map(k.K, k.In)), s.settings.Tell), s.pool.Err()
	}
	// In an image the factors can only split further. So the shortest series is the best, and one of length 1 is right.
	length := func(factors map[int]int) int { return list.Sum(slices.Collect(maps.Values(factors))) }
	err = s.untilLucky("simples", size, letters, func(k *meataxe.Field, to vectorMap, _ int) (outcome, error) {
		if factors := meataxe.Factors(s.pool, k, size, list.Map(letters, to), s.settings.Tell); best == nil || length(factors) < length(best) {
			best = factors
		}
		if length(best) > 1 {
			return likely, nil
		}
		s.Inherit(solve.Conditions{Unknown: true})
		return certain, nil
	})
	return best, err
}

// Basic presents the basic algebra of an algebra of finite dimension over a finite field, by its quiver and admissible relations.
// Vertex i stands for module i of [Simples], counted from 1.
//
// The new ring is over the least extension of the field that splits the simple modules. If that is no prime field, E must be able to hold its
// elements: begin over a [field.Extension], which may have degree 1.
func Basic[E any](ctx context.Context, r *Result[free.Word, E], opts Options) (_ *Presentation[E], err error) {
	p := new(Presentation[E])
	var found *wordResult
	p.Grounds, err = ask(ctx, r, opts, func(q *wordQuestion) (err error) {
		found, err = basic(q)
		return err
	})
	if found == nil || err != nil {
		return unlessFailed(p, err)
	}
	k, same := any(found.Free.Field()).(field.Field[E])
	if !same {
		k = coef.Unwrap[E](found.Free.Field())
	}
	if k == nil {
		return nil, invalid("the basic algebra is over an extension of degree %d; begin over a field.Extension", len(coef.Minimal(found.Free.Field()))-1)
	}
	p.Ring = must.Get(free.New(k, found.Free.Config()))
	p.Basis = show(found, p.Ring.Ring)
	return p, nil
}

func basic(q *wordQuestion) (*wordResult, error) {
	if err := needsAlgebra(q, "basic"); err != nil {
		return nil, err
	} else if meataxe.Finite(q.known.Ring.Field()) == nil {
		return nil, invalid("basic needs a finite field, such as --field 2; simples takes any field")
	}
	var ring *coef.Ring
	var relations []coef.Poly
	err := withSimples(q, true, func(a *meataxe.Algebra) (err error) {
		if len(a.Dimensions) == 0 {
			return invalid("the algebra is 0, and so has no quiver")
		}
		ring, relations, err = a.Basic()
		return err
	})
	if err != nil {
		return nil, err
	}
	return presented(q, ring, relations, len(relations), run.Unbounded)
}
