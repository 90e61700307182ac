package modular

import (
	"cmp"
	"math"
	"math/big"
	"math/rand/v2"
	"slices"

	"github.com/lpgb/lpgb/engine/internal/lift"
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
	k      *field.Extension[field.Rat]
	pool   *par.Pool
	odds   lift.Odds
	random *rand.Rand
	order  int // of the parameter if it is a root of unity, and else 0
	primes []splitting
	drawn  int
}

type splitting struct {
	prime field.Prime
	roots []uint64
}

func newNumbers(pool *par.Pool, k *field.Extension[field.Rat], seed uint64) *numbers {
	return &numbers{
		k: k, pool: pool, odds: lift.NewOdds(pool.Threads(), 0), random: rand.New(rand.NewPCG(seed, 2)),
		order: univariate.Ring[field.Rat]{K: field.Q{}}.Order(k.Minimal()),
	}
}

// mostTrials bounds the work of looking for one prime, in units of the squared degree. One prime in |G| splits,
// for the Galois group G, so the search fails on most polynomials of degree 7 or more.
const mostTrials = 400_000

// split returns splitting prime i, or false if those are too rare.
func (d *numbers) split(i int) (splitting, bool) {
	minimal := d.k.Minimal()
	image, step := make([]field.Residue, len(minimal)), 2*uint64(max(d.order, 1))
	for trials := mostTrials; len(d.primes) <= i; {
		if trials < 0 || d.pool.Stopped() {
			return splitting{}, false
		}
		k, err := field.NewPrime((d.random.Uint64()>>1|3<<61)/step*step + 1)
		if err != nil || !k.Residues(image, func(i int) field.Rat { return minimal[i] }) {
			continue
		}
		if roots := d.roots(k, image); roots != nil {
			d.primes = append(d.primes, splitting{k, roots})
		} else if d.order == 0 {
			trials -= len(minimal) * len(minimal)
		}
	}
	return d.primes[i], true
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
func (d *numbers) at(k field.Prime, root uint64) func(number) (field.Residue, bool) {
	return func(a number) (field.Residue, bool) {
		coefs := d.k.Coefficients(a)
		image := make([]field.Residue, len(coefs))
		ok := k.Residues(image, func(i int) field.Rat { return coefs[i] })
		return univariate.Ring[field.Residue]{K: k}.At(image, field.Residue(root)), ok
	}
}

func (d *numbers) Draw() (field.Prime, func(number) (field.Residue, bool)) {
	s, ok := d.split(d.drawn)
	if !ok {
		return field.Prime{}, nil
	}
	d.drawn++
	return s.prime, d.at(s.prime, s.roots[0])
}

// A scaled word is a word times a power of the parameter.
type scaled struct {
	word  free.Word
	power int
}

// Recover counts the roots of a prime as one image.
func (d *numbers) Recover(j *job[number], images int) ([]free.Poly[number], int, error) {
	lifter := lift.New[uint64](func(a, b scaled) int { return cmp.Or(j.ring.Compare(a.word, b.word), b.power-a.power) }, nil, lift.Itself)
	used, misfits := 0, 0
	for ; !lifter.Lift(j.pool, d.odds, 0); used++ {
		s, ok := d.split(d.drawn - 1 + used)
		switch {
		case !ok:
			return nil, used, errExact
		case misfits > mostMisfits || j.pool.Stopped():
			return nil, used, errUnlucky
		case used >= images:
			return nil, used, errTooFew
		}
		if rows := d.image(j, s); rows != nil {
			lifter.Add(j.pool, lift.Image[scaled, uint64]{Prime: s.prime, Rows: rows})
		} else {
			misfits++
		}
	}
	return list.Map(lifter.Settled(), func(f lift.Lifted[scaled, scaled]) free.Poly[number] {
		var terms []free.Term[number]
		coefs := make([]field.Rat, len(d.k.Minimal()))
		for i, t := range f.Terms {
			coefs[t.Monomial.power] = t.Coef
			if i+1 == len(f.Terms) || f.Terms[i+1].Monomial.word != t.Monomial.word {
				terms = append(terms, free.Term[number]{Monomial: t.Monomial.word, Coef: d.k.Element(coefs...)})
				clear(coefs)
			}
		}
		return poly.Wrap(terms)
	}), used, nil
}

// image returns the basis modulo a prime, or nil if a root gives it other words than the first image has.
func (d *numbers) image(j *job[number], s splitting) []lift.Row[scaled, uint64] {
	bases, grid := make([][]free.Poly[field.Residue], len(s.roots)), zippel.NewGrid(modulus(s.prime))
	j.pool.For(len(bases), 1, func(_, i int) {
		if i == 0 && s.prime == j.prime {
			bases[i] = j.image
			return
		}
		pool, release := j.pool.Within(max(j.pool.Threads()/len(bases), 1), math.MaxInt64)
		defer release()
		bases[i], _ = imageOf(j, s.prime, d.at(s.prime, s.roots[i])).replay(pool, j.plan)
		j.pool.Charge(int(pool.Spent()))
	})
	for i, root := range s.roots {
		if !grid.Add(root) || !slices.EqualFunc(bases[i], j.image, sameWords) {
			return nil
		}
	}
	rows := make([]lift.Row[scaled, uint64], len(j.image))
	j.pool.For(len(rows), 16, func(_, i int) {
		for t, term := range poly.Raw(j.image[i]) {
			for power, c := range grid.Polynomial(list.Map(bases, func(basis []free.Poly[field.Residue]) uint64 { return uint64(poly.Raw(basis[i])[t].Coef) })) {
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

func sameWords(f, g free.Poly[field.Residue]) bool {
	return slices.EqualFunc(poly.Raw(f), poly.Raw(g), func(s, t free.Term[field.Residue]) bool { return s.Monomial == t.Monomial })
}
