package nichols

import (
	"github.com/lpgb/lpgb/engine/internal/coef"
	"github.com/lpgb/lpgb/engine/internal/images"
	"github.com/lpgb/lpgb/free"
	"github.com/lpgb/lpgb/internal/automaton"
	"github.com/lpgb/lpgb/internal/par"
)

// KeepsTopWord reports whether a quotient A is shown to be the Nichols algebra. False shows nothing. A must have a finite dimension,
// and the basis must be the whole one of the ideal that the Nichols ideal up to some degree generates. The argument is Graña's.
//
// That ideal is a coideal, and the braiding keeps it. So for a rigid braiding A is a Hopf algebra of finite dimension among
// Yetter-Drinfeld modules. It is then Frobenius: its top degree has one word, and each ideal but 0 contains that.
// The Nichols algebra is a quotient of A. If a chain of derivations takes the top word to a scalar that is not 0, the word is not
// in the kernel, and so that is 0.
//
// In characteristic 0 the chain is followed in one image, unless k is watched. The basis is monic, so the scalar there is the image
// of the true one, and if it is not 0 that is a proof. So is the rank that shows the braiding to be rigid. Bad luck can only give false.
func (c *Braiding) KeepsTopWord(pool *par.Pool, k coef.Field, basis []coef.Poly) bool {
	watched, parametric := k.(*coef.Watched)
	var to homomorphism
	if coef.HasZech(k) {
		z := coef.NewZech(k)
		k, to = z, total(z.In)
	} else if draw := images.Specialise(pool, k, coef.NewChance(0)); draw != nil && !parametric {
		prime, image := draw()
		if image != nil {
			k, to = coef.Residues{Prime: prime}, image
		}
	}
	if to != nil {
		var defined bool
		basis, defined = images.Map(pool, basis, to)
		if c = c.in(to); !defined || c == nil {
			return false
		}
	}
	if !c.isRigid(pool, k) {
		return false
	}
	a := newAlgebra(pool, k, c, basis)
	top := a.longestWord()
	f := a.elementOf(top)
	for n := top.Len(); n > 0 && len(f.Vector) > 0; n-- {
		f = a.someDerivative(f)
	}
	if len(f.Vector) == 0 || pool.Stopped() {
		return false
	}
	if parametric {
		watched.Note(f.Vector[0].Value)
	}
	return true
}

// someDerivative returns one that is not 0, if there is one. In the Nichols algebra there always is, so no choice has to be taken back.
func (a *algebra) someDerivative(f element) (best element) {
	for b := range free.Letter(a.letters) {
		if g := a.derive(f, b); len(g.Vector) > 0 && (len(best.Vector) == 0 || len(g.Vector) < len(best.Vector)) {
			best = g
		}
	}
	return best
}

// longestWord returns a normal word of the greatest length, of which there must be one.
func (a *algebra) longestWord() free.Word {
	longest := map[automaton.State]free.Word{}
	var from func(s automaton.State) free.Word
	from = func(s automaton.State) free.Word {
		w, known := longest[s]
		for x := free.Letter(0); int(x) < a.letters && !known && !a.pool.Stopped(); x++ {
			if next := a.leads.Step(s, x); !next.Matches() && from(next).Len() >= w.Len() {
				w = free.NewWord(x).Concat(from(next))
			}
		}
		longest[s] = w
		return w
	}
	return from(a.leads.Start())
}
