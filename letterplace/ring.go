// Package letterplace is the commutative ring P = K[X × N^r], whose variables are
// letters at places, with the shifts or the increasing maps Inc(N) acting on it.
// The number of places is not preset.
//
// An [Embedding] is La Scala and Levandovskyy's map ι′ from the free algebra onto
// the subspace V of P. It is from their paper on skew polynomial rings and the letterplace
// embedding, and the shifts are from Gerdt and La Scala's on partial difference ideals.
// A [Ring] has all the methods of [poly.Ring].
package letterplace

import (
	"errors"
	"fmt"
	"slices"

	"github.com/lpgb/lpgb/field"
	"github.com/lpgb/lpgb/field/poly"
	"github.com/lpgb/lpgb/internal/expr"
	"github.com/lpgb/lpgb/internal/fields"
	"github.com/lpgb/lpgb/internal/list"
	"github.com/lpgb/lpgb/internal/mono"
	"github.com/lpgb/lpgb/letterplace/monomial"
)

type (
	// A Monomial is an immutable product of variables, with the method Degree.
	// The zero value is 1. [Ring.Factors] takes it apart.
	Monomial = monomial.Monomial
	// A Poly is an element of P, with the methods of a free.Poly.
	Poly[E any] = poly.Poly[Monomial, E]
	term[E any] = poly.Term[Monomial, E]
)

// An Order compares monomials, or places.
type Order int

// The orders. The zero value means Lex inside a place, and DegRevLex between places.
const (
	Lex Order = iota + 1
	DegLex
	DegRevLex
)

// A Config describes a ring. The default order is the block order of Gerdt and
// La Scala's proposition 3.4: the largest place at which two monomials differ decides.
type Config struct {
	// Vars names the letters, largest first.
	Vars []string
	// Shifts is r, the number of indices of a variable. With 0 the variables are plain.
	Shifts int
	// Coordinates, if given, names a parameter of the field for each shift, which
	// sends it to itself plus one.
	Coordinates []string
	// Order decides inside a place, and ShiftOrder between places.
	Order, ShiftOrder Order
	// Global applies Order to whole monomials.
	Global bool
	// Arities, if given, makes this a ring under Inc(N): it holds the number of
	// indices of each name. An earlier name is then larger than every later one,
	// Order is global, and the shift fields must be zero.
	Arities []int
	// Blocks holds the sizes of consecutive blocks of Vars. Monomials compare by their variables in the first
	// block, then in the next, so the first is eliminated.
	Blocks []int
}

// A Ring is P with an order that suits its action.
type Ring[E any] struct {
	*poly.Ring[Monomial, E]
	config Config
	layout *mono.Layout
	moved  []int // the parameter that each shift moves
}

// New returns the ring over k that c describes.
func New[E any](k field.Field[E], c Config) (*Ring[E], error) {
	if err := fields.Check(k); err != nil {
		return nil, err
	}
	c.Vars, c.Coordinates, c.Arities = slices.Clone(c.Vars), slices.Clone(c.Coordinates), slices.Clone(c.Arities)
	c.Blocks = slices.Clone(c.Blocks)
	if err := errors.Join(c.check(), expr.CheckNames(c.Vars, fields.Params(k)), expr.CheckNames(c.Coordinates)); err != nil {
		return nil, err
	}
	r := &Ring[E]{config: c}
	for _, name := range c.Coordinates {
		i := slices.Index(fields.Independent(k), name)
		if i < 0 {
			return nil, fmt.Errorf("the coordinate %s is not an independent parameter of the field", name)
		}
		r.moved = append(r.moved, i)
	}
	var err error
	r.layout, err = mono.Description[Order](c).Layout()
	if err != nil {
		return nil, err
	}
	r.Ring = poly.NewRing(k, poly.Rules[Monomial, E]{
		Signature: fmt.Sprint(c), Contains: r.layout.Contains,
		Compare: r.layout.Compare, Append: r.appendMonomial, Names: c.Vars, Variable: r.Variable,
		Size: func(m Monomial) int { return 8 * len(mono.Powers(m)) },
		Product: func(dst []term[E], a, b term[E]) ([]term[E], error) {
			m := mono.Mul(a.Monomial, b.Monomial)
			if mono.TooLarge(m) {
				return nil, mono.ErrExponent
			}
			return append(dst, term[E]{Monomial: m, Coef: k.Mul(a.Coef, b.Coef)}), nil
		},
	})
	return r, nil
}

func (c Config) check() error {
	switch {
	case len(c.Vars) == 0:
		return errors.New("a ring needs a variable")
	case c.Shifts < 0 || len(c.Coordinates) > 0 && len(c.Coordinates) != c.Shifts:
		return fmt.Errorf("%d shifts with %d coordinates make no ring", c.Shifts, len(c.Coordinates))
	case len(c.Blocks) > 0 && (slices.Min(c.Blocks) < 1 || slices.Max(c.Blocks) > len(c.Vars) || list.Sum(c.Blocks) != len(c.Vars)):
		return errors.New("each name must be in one block, and no block may be empty")
	case min(c.Order, c.ShiftOrder) < 0 || max(c.Order, c.ShiftOrder) > DegRevLex:
		return errors.New("unknown order")
	case c.Arities != nil && (len(c.Arities) != len(c.Vars) || slices.Min(c.Arities) < 0 || c.Shifts > 0):
		return errors.New("a ring under Inc(N) needs a number of indices for each name, and no shifts")
	}
	return nil
}

// Config returns the description of r.
func (r *Ring[E]) Config() Config {
	c := r.config
	c.Blocks = slices.Clone(c.Blocks)
	c.Vars, c.Coordinates, c.Arities = slices.Clone(c.Vars), slices.Clone(c.Coordinates), slices.Clone(c.Arities)
	return c
}

// Variable returns the variable with name Vars[name] at these indices.
func (r *Ring[E]) Variable(name int, indices []int) (Monomial, error) {
	if name < 0 || name >= len(r.config.Vars) {
		return Monomial{}, fmt.Errorf("there is no name number %d", name)
	}
	if want := r.layout.Arity[name]; len(indices) != want {
		return Monomial{}, fmt.Errorf("%s is written like %s here", r.config.Vars[name], expr.Indexed(r.config.Vars[name], make([]int, want)))
	}
	if err := r.checkIndices(indices, 0); err != nil {
		return Monomial{}, err
	}
	return mono.Wrap([]mono.Power{{Var: r.layout.Key(name, indices), Exp: 1}}), nil
}

func (r *Ring[E]) checkIndices(indices []int, sum int) error {
	for _, i := range indices {
		if i < 0 {
			return errors.New("an index cannot be negative")
		}
		sum += i
		if i > r.layout.Limit() || !r.layout.Increasing && sum > r.layout.Limit() {
			return r.layout.ErrLimit()
		}
	}
	return nil
}

// A Factor is a power of a variable.
type Factor struct {
	Name     int // into Config.Vars
	Indices  []int
	Exponent int64
}

// Factors returns the factors of m, the largest variable first.
func (r *Ring[E]) Factors(m Monomial) []Factor {
	var out []Factor
	for _, x := range mono.Powers(m) {
		out = append(out, Factor{r.layout.Name(x.Var), r.layout.Indices(nil, x.Var), x.Exp})
	}
	return out
}

// appendMonomial appends m, or nothing for 1.
func (r *Ring[E]) appendMonomial(dst []byte, m Monomial) []byte {
	for i, f := range r.Factors(m) {
		if i > 0 {
			dst = append(dst, '*')
		}
		dst = expr.AppendPower(expr.AppendIndexed(dst, r.config.Vars[f.Name], f.Indices), int(f.Exponent))
	}
	return dst
}
