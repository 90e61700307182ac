package structure

import (
	"errors"
	"slices"

	"github.com/lpgb/lpgb/engine/internal/coef"
	"github.com/lpgb/lpgb/engine/internal/complete/reference"
	"github.com/lpgb/lpgb/engine/internal/complete/run"
	"github.com/lpgb/lpgb/engine/internal/quotient/monoid"
	"github.com/lpgb/lpgb/engine/internal/quotient/monoid/automatic"
	"github.com/lpgb/lpgb/engine/internal/quotient/pbw"
	"github.com/lpgb/lpgb/field/poly"
	"github.com/lpgb/lpgb/free"
	"github.com/lpgb/lpgb/internal/par"
	"github.com/lpgb/lpgb/internal/rings"
)

// Associative reports whether a complete result resolves the overlaps of its rules of commutation, if it has such rules. The result is a
// structure or, if that is nil, a basis. The answer means nothing once the pool has stopped.
func Associative(pool *par.Pool, r *coef.Ring, s run.Structure, basis []coef.Poly) bool {
	if b := PBW(s); b != nil {
		return b.Associative(pool)
	}
	return pbw.Associative(pool, r, basis)
}

// Verify checks the structure of some relations. It returns how many overlaps it has reduced, and the remainders of fs. A *poly.Fault counts
// the elements, the relations and the rows of the tables, in that order. The result means nothing once the pool has stopped.
func Verify(pool *par.Pool, r *coef.Ring, s run.Structure, relations, fs []coef.Poly) (int, []coef.Poly, error) {
	if b := PBW(s); b != nil {
		return b.Check(pool, fs)
	}
	if err := checkAxioms(pool, r, s, relations); err != nil {
		return 0, nil, err
	}
	overlaps, err := checkFirstElements(pool, r, s, slices.Concat(relations, rings.LetterInverses(r)))
	if err != nil {
		return 0, nil, err
	}
	remainders, err := s.NormalForms(pool, fs)
	return overlaps, remainders, err
}

// checkAxioms is [automatic.Structure.Check] for relations of the ring. Other structures have no axioms.
func checkAxioms(pool *par.Pool, r *coef.Ring, s run.Structure, relations []coef.Poly) error {
	g, ok := groupOf(s)
	if !ok {
		return nil
	}
	all := slices.Concat(relations, rings.LetterInverses(r))
	var err error
	if i := slices.IndexFunc(all, func(f coef.Poly) bool { return !monoid.Presents(r, []coef.Poly{f}) }); i >= 0 {
		err = automatic.RelationError(i)
	} else {
		err = g.group.Check(pool, monoid.Of(g.ring, viewOf(r).polys(all)))
	}
	if i, ok := errors.AsType[automatic.RelationError](err); ok && int(i) < len(relations) {
		return &poly.Fault{Elements: []int{int(i)}, Cause: err.Error()}
	} else if ok {
		return &poly.Fault{Elements: []int{len(relations)}, Cause: "the multipliers of two inverse letters are not inverse"}
	} else if row, ok := errors.AsType[*automatic.TableError](err); ok {
		return &poly.Fault{Elements: []int{len(relations) + row.Row}, Cause: row.Cause}
	}
	return err
}

// checkFirstElements spells out the basis of a structure up to some degree, and checks that by plain rewriting, with the relations up to that
// degree. So the normal forms meet a test that uses no automaton and no root.
func checkFirstElements(pool *par.Pool, r *coef.Ring, s run.Structure, relations []coef.Poly) (int, error) {
	basis, degree, err := firstElements(pool, r, s)
	if err != nil {
		return 0, err
	}
	short := slices.DeleteFunc(relations, func(f coef.Poly) bool { return r.Degree(f) > degree })
	overlaps, remainders, err := reference.VerifyWords(pool, r, basis, degree, short)
	if err != nil || slices.ContainsFunc(remainders, func(f coef.Poly) bool { return !f.IsZero() }) {
		return 0, &poly.Fault{Elements: []int{0}, Cause: "the first elements that the structure gives are no basis of these relations"}
	}
	return overlaps, nil
}

// firstElements returns the elements of the basis up to a degree, which is as high as some thousands of normal words allow.
func firstElements(pool *par.Pool, r *coef.Ring, s run.Structure) (basis []coef.Poly, degree int, err error) {
	const mostWords, mostDegree = 30_000, 24
	normal, seen := []free.Word{{}}, 0
	for ; degree < mostDegree && len(normal) > 0 && !pool.Stopped(); degree++ {
		if seen += len(normal) * r.Letters(); seen > mostWords {
			break
		}
		// Each word in hand has a normal prefix and a normal suffix, so it is normal or leads an element.
		var words []coef.Poly
		isNormal := map[free.Word]bool{}
		for _, w := range normal {
			isNormal[w] = true
		}
		for _, w := range normal {
			for x := range free.Letter(r.Letters()) {
				if next := w.Concat(free.NewWord(x)); isNormal[next.Slice(1, next.Len())] {
					words = append(words, r.Word(next.AppendLetters(nil)...))
				}
			}
		}
		forms, err := s.NormalForms(pool, words)
		if err != nil {
			return nil, 0, err
		}
		normal = nil
		for i, w := range words {
			if f := r.Sub(w, detached(forms[i])); f.IsZero() {
				normal = append(normal, coef.LeadingWord(w))
			} else {
				basis = append(basis, f)
			}
		}
	}
	return basis, degree, nil
}
