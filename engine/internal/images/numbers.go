package images

import (
	"cmp"
	"math/rand/v2"
	"slices"

	"github.com/lpgb/lpgb/engine/internal/coef"
	"github.com/lpgb/lpgb/engine/internal/images/lift"
	"github.com/lpgb/lpgb/field"
	"github.com/lpgb/lpgb/field/poly"
	"github.com/lpgb/lpgb/free"
	"github.com/lpgb/lpgb/internal/list"
	"github.com/lpgb/lpgb/internal/par"
	"github.com/lpgb/lpgb/internal/univariate"
	"github.com/lpgb/lpgb/internal/zippel"
)

// A numberField is a field.Extension of Q.
type numberField interface {
	field.Extension[field.Rat]
	// Split returns a random prime modulo which the minimal polynomial splits, and its roots, or none if it finds none.
	Split(random *rand.Rand, stopped func() bool) (field.Prime, []uint64)
}

// numbers is the descent from a number field, by primes modulo which its minimal polynomial splits. A coefficient
// is then interpolated through its images at the roots.
type numbers struct {
	k      numberField
	pool   *par.Pool
	odds   lift.Odds
	random *rand.Rand
	// The primes of the lifts are kept for the next, since they may be hard to find. Those of draw are each used once.
	lifting []splitting
	drawn   map[field.Prime]splitting
}

type splitting struct {
	prime field.Prime
	roots []uint64
}

func newNumbers(pool *par.Pool, chance *coef.Chance, k numberField) *numbers {
	return &numbers{k: k, pool: pool, odds: lift.NewOdds(pool.Threads(), 0), random: chance.Draw(), drawn: map[field.Prime]splitting{}}
}

// split returns a new splitting prime, or false if those are too rare.
func (d *numbers) split() (splitting, bool) {
	k, roots := d.k.Split(d.random, d.pool.Stopped)
	return splitting{k, roots}, roots != nil
}

// at returns the map that sends the parameter to a root.
func (d *numbers) at(k field.Prime, root uint64) homomorphism {
	return func(a coef.Value) (coef.Value, bool) {
		coefs := d.k.Coefficients(coef.Unbox[coef.Number](a))
		image := make([]field.Residue, len(coefs))
		ok := k.Residues(image, func(i int) field.Rat { return coefs[i] })
		return coef.OfResidue(univariate.Ring[field.Residue]{K: k}.At(image, field.Residue(root))), ok
	}
}

func (d *numbers) draw() (coef.Field, homomorphism) {
	s, ok := d.split()
	if !ok {
		return nil, nil
	}
	d.drawn[s.prime] = s
	return coef.Residues{Prime: s.prime}, d.at(s.prime, s.roots[0])
}

func (*numbers) degree() int { return 0 }

// A scaled word is a word times a power of the parameter.
type scaled struct {
	word  free.Word
	power int
}

// recover counts the roots of a prime as one image.
func (d *numbers) recover(j *job, images int) ([]coef.Poly, int, error) {
	lifter := lift.New[uint64](func(a, b scaled) int { return cmp.Or(j.Compare(a.word, b.word), b.power-a.power) }, nil, lift.Itself)
	used, mismatches := 0, 0
	for ; !lifter.Lift(j.pool, d.odds, 0); used++ {
		switch {
		case mismatches > mostMismatches || j.pool.Stopped():
			return nil, used, ErrUnlucky
		case used >= images:
			return nil, used, errTooFew
		}
		s, ok := d.drawn[j.prime()], true
		if used > len(d.lifting) {
			s, ok = d.split()
			d.lifting = append(d.lifting, s)
		} else if used > 0 {
			s = d.lifting[used-1]
		}
		if !ok {
			return nil, used, errGaveUp
		}
		if rows := d.image(j, s); rows != nil {
			lifter.Add(j.pool, lift.Image[scaled, uint64]{Prime: s.prime, Rows: rows})
		} else {
			mismatches++
		}
	}
	return list.Map(lifter.Settled(), func(f lift.Lifted[scaled, scaled]) coef.Poly {
		var terms []coef.Term
		coefs := make([]field.Rat, len(d.k.Minimal()))
		for i, t := range f.Terms {
			coefs[t.Monomial.power] = t.Coef.Rat()
			if i+1 == len(f.Terms) || f.Terms[i+1].Monomial.word != t.Monomial.word {
				terms = append(terms, coef.Term{Monomial: t.Monomial.word, Coef: coef.Box(d.k.Element(coefs...))})
				clear(coefs)
			}
		}
		return poly.Wrap(terms)
	}), used, nil
}

// image returns the basis modulo a prime, or nil if a root gives it other words than the first image has.
func (d *numbers) image(j *job, s splitting) []lift.Row[scaled, uint64] {
	bases, grid := make([][]coef.Poly, len(s.roots)), zippel.NewGrid(modulus(s.prime))
	j.pool.For(len(bases), 1, func(_, i int) {
		if i == 0 && s.prime == j.prime() {
			bases[i] = j.image
			return
		}
		bases[i], _ = j.replay(max(j.pool.Threads()/len(bases), 1), coef.Residues{Prime: s.prime}, d.at(s.prime, s.roots[i]))
	})
	for i, root := range s.roots {
		if !grid.Add(root) || !slices.EqualFunc(bases[i], j.image, sameWords) {
			return nil
		}
	}
	rows := make([]lift.Row[scaled, uint64], len(j.image))
	j.pool.For(len(rows), 16, func(_, i int) {
		for t, term := range poly.Raw(j.image[i]) {
			values := list.Map(bases, func(basis []coef.Poly) uint64 { return uint64(poly.Raw(basis[i])[t].Coef.Residue()) })
			for power, c := range grid.Polynomial(values) {
				if c != 0 {
					rows[i].Support, rows[i].Coefs = append(rows[i].Support, scaled{term.Monomial, power}), append(rows[i].Coefs, c)
				}
			}
		}
	})
	if j.pool.Stopped() {
		return nil
	}
	return rows
}
