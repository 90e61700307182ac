package round

import (
	"github.com/lpgb/lpgb/engine/internal/coef"
	"github.com/lpgb/lpgb/field/poly"
	"github.com/lpgb/lpgb/free"
)

// A Record is a certificate that grows as the rounds go on.
type Record struct {
	proof   free.Certificate[coef.Value]
	targets []coef.Poly
	// index finds a relation or a step by its first term, since polynomials are shared and immutable.
	index map[*coef.Term]int
}

// NewRecord begins the certificate that the targets follow from the relations.
func NewRecord(relations, targets []coef.Poly) *Record {
	r := &Record{proof: free.Certificate[coef.Value]{Relations: relations}, targets: targets, index: map[*coef.Term]int{}}
	for i, f := range relations {
		if !f.IsZero() {
			r.index[&poly.Raw(f)[0]] = i
		}
	}
	return r
}

// Cite returns the summand c·u·f·v, for a relation or the value of a step f.
func (r *Record) Cite(c coef.Value, u free.Word, f coef.Poly, v free.Word) free.Summand[coef.Value] {
	return free.Summand[coef.Value]{Coef: c, Left: u, Right: v, Index: r.index[&poly.Raw(f)[0]]}
}

// Step adds a derivation, whose value is not 0, for later ones to cite.
func (r *Record) Step(d free.Derivation[coef.Value]) {
	r.index[&poly.Raw(d.Value)[0]] = len(r.proof.Relations) + len(r.proof.Steps)
	r.proof.Steps = append(r.proof.Steps, d)
}

// Derive claims the targets in turn, while derive finds a sum that is equal to each. It reports whether none is left.
func (r *Record) Derive(derive func(target coef.Poly) ([]free.Summand[coef.Value], bool)) bool {
	for ; len(r.targets) > 0; r.targets = r.targets[1:] {
		sum, found := derive(r.targets[0])
		if !found {
			return false
		}
		r.proof.Claims = append(r.proof.Claims, free.Derivation[coef.Value]{Value: r.targets[0], Sum: sum})
	}
	return true
}

// Proof returns the claims, and all steps so far.
func (r *Record) Proof() *free.Certificate[coef.Value] { return &r.proof }
