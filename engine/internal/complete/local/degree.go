package local

import (
	"slices"

	"github.com/lpgb/lpgb/engine/internal/coef"
	"github.com/lpgb/lpgb/engine/internal/complete/round"
	"github.com/lpgb/lpgb/engine/internal/images"
	"github.com/lpgb/lpgb/field/poly"
	"github.com/lpgb/lpgb/internal/automaton"
	"github.com/lpgb/lpgb/internal/list"
	"github.com/lpgb/lpgb/internal/par"
)

// A truncation is a basis modulo the words above a degree.
type truncation struct {
	ring      *coef.Ring
	k         coef.Field
	relations []coef.Poly
	basis     []coef.Poly // ascending by degree
	leads     *automaton.Automaton
	forms     *forms // nil unless the tables have done the last degree
	rivalry   round.Rivalry
}

func newTruncation(r *coef.Ring, k coef.Field, relations, basis []coef.Poly) *truncation {
	return &truncation{ring: r, k: k, relations: relations, basis: basis, leads: index(r, basis)}
}

func index(r *coef.Ring, basis []coef.Poly) *automaton.Automaton {
	return automaton.New(r.Letters(), list.Map(basis, coef.LeadingWord))
}

// A solution is the reduced echelon form of the equations of one degree.
type solution struct {
	// rows holds first, for each element in turn, its leading word and the part of its tail in this degree. The new elements follow, ascending.
	rows []coef.Poly
	// useful lists the equations that alone give these rows. It counts the relations first, and then the overlaps.
	useful []int
	forms  *forms // the tables that have found it, or nil
}

// nextDegree does the degree of a move with its rows, and by its method if it names one.
// It returns the move with the method, and only the rows that were of use. It fails if they leave a tail open.
func (l *truncation) nextDegree(pool *par.Pool, m images.Move, degreesLeft int, progress func(done int)) (useful images.Move, ok bool) {
	solve := func(by round.Rival, pool *par.Pool) solution {
		if by == round.Matrix {
			return l.byMatrix(pool, m)
		}
		t := l.forms
		if l.forms = nil; t == nil {
			t = newForms(pool, l.ring, l.k, l.basis)
		}
		t.pool = pool
		return t.solve(l.relations, m, progress)
	}
	var s solution
	by := round.Rival(m.Method)
	switch {
	case !l.suitsMatrix(pool, m.Degree):
		s, by = solve(round.Tables, pool), round.Tables
	case by != "":
		s = solve(by, pool)
	default:
		s, by = round.Hold(&l.rivalry, pool, l.guess(m.Degree), degreesLeft, solve)
	}
	old := len(l.basis)
	l.forms = s.forms
	if pool.Stopped() || len(s.rows) < old || old > 0 && coef.LeadingWord(s.rows[old-1]) != coef.LeadingWord(l.basis[old-1]) {
		return useful, false
	}
	useful = m.Restricted(s.useful)
	useful.Method, useful.Leads = string(by), list.Map(s.rows[old:], coef.LeadingWord)
	for i, f := range l.basis {
		if part := poly.Raw(s.rows[i])[1:]; len(part) > 0 {
			f = poly.Wrap(slices.Concat(poly.Raw(f), part))
		}
		s.rows[i] = f
	}
	if l.basis = s.rows; len(l.basis) > old {
		l.leads = index(l.ring, l.basis)
	}
	if l.forms != nil {
		l.forms.index = l.leads
	}
	return useful, true
}

// overlaps returns the minimal overlaps of some leading words, up to a degree.
func overlaps(pool *par.Pool, r *coef.Ring, leads *automaton.Automaton, degree int) (all []automaton.Overlap) {
	search := leads.Above(0, coef.Weights(r))
	for i := 0; i < leads.Words() && !pool.Stopped(); i++ {
		search.From(i, r.WordDegree(leads.Word(i)), degree, func(o automaton.Overlap, _ int) int {
			all = append(all, o)
			return degree
		})
	}
	return all
}
