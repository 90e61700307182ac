package images

import (
	"cmp"
	"math/big"
	"math/rand/v2"
	"slices"

	"github.com/lpgb/lpgb/engine/internal/coef"
	"github.com/lpgb/lpgb/engine/internal/images/lift"
	"github.com/lpgb/lpgb/field"
	"github.com/lpgb/lpgb/field/poly"
	"github.com/lpgb/lpgb/free"
	"github.com/lpgb/lpgb/internal/list"
	"github.com/lpgb/lpgb/internal/nat"
	"github.com/lpgb/lpgb/internal/par"
	"github.com/lpgb/lpgb/internal/univariate"
	"github.com/lpgb/lpgb/internal/zippel"
)

type number = field.Algebraic[field.Rat]

// numbers is the descent from a number field, by primes modulo which its minimal polynomial splits. A coefficient
// is then interpolated through its images at the roots.
type numbers struct {
	k      field.Extension[field.Rat]
	pool   *par.Pool
	odds   lift.Odds
	random *rand.Rand
	order  int // of the parameter if it is a root of unity, and else 0
	// The primes of the lifts are kept for the next, since they may be hard to find. Those of draw are each used once.
	lifting []splitting
	drawn   map[field.Prime]splitting
}

type splitting struct {
	prime field.Prime
	roots []uint64
}

func newNumbers(pool *par.Pool, chance *coef.Chance, k field.Extension[field.Rat]) *numbers {
	return &numbers{
		k: k, pool: pool, odds: lift.NewOdds(pool.Threads(), 0), random: chance.Draw(), drawn: map[field.Prime]splitting{},
		order: univariate.Ring[field.Rat]{K: field.Q{}}.Order(k.Minimal()),
	}
}

// mostTrials bounds the work of looking for one prime, in units of the squared degree. One prime in |G| splits,
// for the Galois group G, so the search fails on most polynomials of degree 7 or more.
const mostTrials = 400_000

// split returns a new splitting prime, or false if those are too rare.
func (d *numbers) split() (splitting, bool) {
	minimal := d.k.Minimal()
	image, step := make([]field.Residue, len(minimal)), 2*uint64(max(d.order, 1))
	for trials := mostTrials; trials >= 0 && !d.pool.Stopped(); {
		k, err := field.NewPrime((d.random.Uint64()>>1|3<<61)/step*step + 1)
		if err != nil || !k.Residues(image, func(i int) field.Rat { return minimal[i] }) {
			continue
		}
		if roots := d.roots(k, image); roots != nil {
			return splitting{k, roots}, true
		} else if d.order == 0 {
			trials -= len(minimal) * len(minimal)
		}
	}
	return splitting{}, false
}

// roots returns all of them, or nil. A root of unity is a power of a random residue, and gives the others.
func (d *numbers) roots(k field.Prime, minimal []field.Residue) (roots []uint64) {
	r, p := univariate.Ring[field.Residue]{K: k, Stopped: d.pool.Stopped}, modulus(k)
	size := new(big.Int).SetUint64(uint64(p))
	if d.order > 0 {
		root := r.At(r.Pow([]field.Residue{field.Residue(p.Random(d.random))}, size.Div(size, big.NewInt(int64(d.order))), minimal), 0)
		for e := 1; e <= d.order && (e > 1 || r.At(minimal, root) == 0); e++ {
			if nat.GCD64(uint64(e), uint64(d.order)) == 1 {
				roots = append(roots, p.Pow(uint64(root), e))
			}
		}
		return roots
	}
	x := []field.Residue{0, 1}
	if len(r.Mod(r.Sub(r.Pow(x, size, minimal), x), minimal)) > 0 {
		return nil
	}
	return list.Map(r.Split(minimal, 1, size, d.random), func(f []field.Residue) uint64 { return uint64(k.Neg(f[0])) })
}

// at returns the map that sends the parameter to a root.
func (d *numbers) at(k field.Prime, root uint64) homomorphism {
	return func(a coef.Value) (coef.Value, bool) {
		coefs := d.k.Coefficients(coef.Unbox[number](a))
		image := make([]field.Residue, len(coefs))
		ok := k.Residues(image, func(i int) field.Rat { return coefs[i] })
		return coef.OfResidue(univariate.Ring[field.Residue]{K: k}.At(image, field.Residue(root))), ok
	}
}

func (d *numbers) draw() (field.Prime, homomorphism) {
	s, ok := d.split()
	if !ok {
		return field.Prime{}, nil
	}
	d.drawn[s.prime] = s
	return s.prime, d.at(s.prime, s.roots[0])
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
		s, ok := d.drawn[j.prime], true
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
		if i == 0 && s.prime == j.prime {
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
