package images

import (
	"slices"

	"github.com/lpgb/lpgb/engine/internal/coef"
	"github.com/lpgb/lpgb/engine/internal/images/lift"
	"github.com/lpgb/lpgb/field"
	"github.com/lpgb/lpgb/internal/galois"
	"github.com/lpgb/lpgb/internal/list"
	"github.com/lpgb/lpgb/internal/par"
	"github.com/lpgb/lpgb/internal/zippel"
)

// leastPrime is the least characteristic in which random points of the prime field are seldom unlucky.
const leastPrime = 1 << 30

type term = field.Term[coef.Value]

// constants is the way from the constants of rational functions to large finite fields, and back.
type constants interface {
	// draw is that of a descent. Only in characteristic 0 is the homomorphism a new one.
	draw() (coef.Field, homomorphism)
	// polynomials finds some from their images, which are nil if they are unlucky.
	polynomials(pool *par.Pool, image func(coef.Field, homomorphism) []zippel.Sparse) ([][]term, error)
}

// constantsOf returns what makes that way from k, or nil if there is none.
func constantsOf(k coef.Field) func(*par.Pool, *coef.Chance) constants {
	if k == (coef.Rationals{}) {
		return func(pool *par.Pool, chance *coef.Chance) constants {
			q := newRationals(pool, chance).(*rationals)
			return &lifted{
				odds: q.source.Odds, split: func() (splitting, bool) { return splitting{q.prime(), []uint64{0}}, true },
				at:      func(k field.Prime, _ uint64) homomorphism { return lift.Modulo(k) },
				element: func(coefs []field.Rat) coef.Value { return coef.OfRat(coefs[0]) },
			}
		}
	}
	if e, ok := coef.Unwrap[coef.Number](k).(numberField); ok {
		return func(pool *par.Pool, chance *coef.Chance) constants {
			d := newNumbers(pool, chance, e)
			return &lifted{d.odds, d.split, d.at, func(coefs []field.Rat) coef.Value { return coef.Box(e.Element(coefs...)) }}
		}
	}
	if _, prime := k.(coef.Residues); prime && k.Characteristic() > leastPrime {
		return func(*par.Pool, *coef.Chance) constants { return embedded{k, identity, identity} }
	}
	if minimal := coef.Minimal(k); minimal != nil && galois.Fits(k.Characteristic(), len(minimal)-1) {
		return func(*par.Pool, *coef.Chance) constants {
			e := coef.Embed(k)
			return embedded{e.Finite, func(a coef.Value) (coef.Value, bool) { return e.In(a), true }, e.Out}
		}
	}
	return nil
}

func identity(a coef.Value) (coef.Value, bool) { return a, true }

// arithmetic returns the field of an image as one to interpolate in.
func arithmetic(k coef.Field) zippel.Field {
	if finite, ok := k.(coef.Finite); ok {
		return zippel.Field{Arithmetic: finite.K}
	}
	return zippel.Modulo(k.Characteristic())
}

func modulus(k field.Prime) zippel.Field { return zippel.Modulo(k.Characteristic()) }

// embedded constants are a finite field inside a large one, which may be the same. So one image is enough.
type embedded struct {
	k       coef.Field
	in, out homomorphism
}

func (c embedded) draw() (coef.Field, homomorphism) { return c.k, c.in }

func (c embedded) polynomials(pool *par.Pool, image func(coef.Field, homomorphism) []zippel.Sparse) ([][]term, error) {
	for mismatches := 0; mismatches <= mostMismatches && !pool.Stopped(); mismatches++ {
		inside := true
		polys := list.Map(image(c.k, c.in), func(f zippel.Sparse) []term {
			return list.Map(f, func(t zippel.Term) term {
				value, ok := c.out(coef.OfResidue(field.Residue(t.Coef)))
				inside = inside && ok
				return term{Exponents: t.Exponents, Coef: value}
			})
		})
		if len(polys) > 0 && inside {
			return polys, nil
		}
	}
	return nil, ErrUnlucky
}

// lifted constants are a number field, which may be Q. Its conjugates keep the degrees and the terms of a polynomial, and that it is monic.
// So the images at all the roots modulo a prime give each coefficient, as a polynomial in the root.
type lifted struct {
	odds    lift.Odds
	split   func() (splitting, bool)
	at      func(k field.Prime, root uint64) homomorphism
	element func(coefs []field.Rat) coef.Value
}

func (c *lifted) draw() (coef.Field, homomorphism) {
	s, ok := c.split()
	if !ok {
		return nil, nil
	}
	return coef.Residues{Prime: s.prime}, c.at(s.prime, s.roots[0])
}

// polynomials lifts them as polynomials over Q, whose last variable is the root.
func (c *lifted) polynomials(pool *par.Pool, image func(coef.Field, homomorphism) []zippel.Sparse) ([][]term, error) {
	lifter, degree := lift.New[uint64](slices.Compare[[]int], nil, lift.Itself), 0
	for mismatches := 0; !lifter.Lift(pool, c.odds, 0); {
		s, ok := c.split()
		if pool.Stopped() || mismatches > mostMismatches {
			return nil, ErrUnlucky
		} else if !ok {
			return nil, errGaveUp
		}
		images := list.Map(s.roots, func(root uint64) []zippel.Sparse { return image(coef.Residues{Prime: s.prime}, c.at(s.prime, root)) })
		if rows := inPowersOfRoot(pool, s, images); rows != nil {
			lifter.Add(pool, lift.Image[[]int, uint64]{Prime: s.prime, Rows: rows})
		} else {
			mismatches++
		}
		degree = len(s.roots)
	}
	return list.Map(lifter.Settled(), func(f lift.Lifted[[]int, []int]) (terms []term) {
		coefs, last := make([]field.Rat, degree), len(f.Support[0])-1
		for i, t := range f.Terms {
			coefs[t.Monomial[last]] = t.Coef.Rat()
			if i+1 == len(f.Terms) || !slices.Equal(f.Support[i+1][:last], t.Monomial[:last]) {
				terms = append(terms, term{Exponents: t.Monomial[:last], Coef: c.element(coefs)})
				clear(coefs)
			}
		}
		return terms
	}), nil
}

// inPowersOfRoot joins the images of some polynomials at all the roots. It returns nil if they do not fit together, or the pool has stopped.
func inPowersOfRoot(pool *par.Pool, s splitting, images [][]zippel.Sparse) []lift.Row[[]int, uint64] {
	if slices.ContainsFunc(images, func(polys []zippel.Sparse) bool { return polys == nil }) {
		return nil
	}
	rows, grid, degree := make([]lift.Row[[]int, uint64], len(images[0])), zippel.NewGrid(modulus(s.prime), s.roots...), len(s.roots)
	pool.For(len(rows), 16, func(_, i int) {
		coefs := grid.Through(list.Map(images, func(polys []zippel.Sparse) zippel.Sparse { return polys[i] }))
		for t := range len(coefs) / degree {
			for power, c := range slices.Backward(coefs[t*degree:][:degree]) {
				if c != 0 {
					rows[i].Support, rows[i].Coefs = append(rows[i].Support, append(slices.Clip(images[0][i][t].Exponents), power)), append(rows[i].Coefs, c)
				}
			}
		}
	})
	if pool.Stopped() || slices.ContainsFunc(rows, func(row lift.Row[[]int, uint64]) bool { return row.Coefs == nil }) {
		return nil
	}
	return rows
}
