package local

import (
	"slices"

	"github.com/lpgb/lpgb/engine/internal/coef"
	"github.com/lpgb/lpgb/engine/internal/images"
	"github.com/lpgb/lpgb/engine/internal/linear"
	"github.com/lpgb/lpgb/field/poly"
	"github.com/lpgb/lpgb/internal/list"
)

// solve does the degree of a move with its rows, and takes the solution into the tables. The caller must then index the new leading words.
func (t *forms) solve(relations []coef.Poly, m images.Move, progress func(done int)) (s solution) {
	degree, unknowns := m.Degree, len(t.leads)
	// The first columns stand for the unknown parts of the tails.
	t.top, t.columns[degree] = degree, make([]*node, unknowns)
	for i, n := range t.leads {
		n.set(degree, linear.Vector{{Index: i, Value: t.k.Int(1)}})
	}
	rows := list.Map(m.Relations, func(i int) linear.Vector { return t.relation(relations[i], degree) })
	for _, o := range m.Overlaps {
		rows = append(rows, t.overlap(o, degree))
		progress(len(rows))
	}
	for _, n := range slices.Concat(t.provisional, t.leads) {
		n.parts, n.known = slices.DeleteFunc(n.parts, func(p part) bool { return p.degree == degree }), degree-1
	}
	t.top, t.provisional = -1, nil

	place := t.sortColumns(degree, unknowns)
	for i, row := range rows {
		for _, e := range row {
			t.sum.Add(place[e.Index], e.Value)
		}
		rows[i] = t.sum.Take()
	}
	echelon := linear.NewEchelon(t.pool, t.k)
	s.useful = echelon.AddAll(rows, len(place))
	solved := echelon.Basis()
	if t.pool.Stopped() || len(solved) < unknowns || unknowns > 0 && solved[unknowns-1][0].Index >= unknowns {
		return solution{}
	}
	slices.Reverse(solved[unknowns:])
	for i, row := range solved {
		if i >= unknowns {
			n := t.columns[degree][row[0].Index]
			n.parts, t.leads = nil, append(t.leads, n)
		}
		s.rows = append(s.rows, poly.Wrap(t.spell([]coef.Term{{Monomial: t.leads[i].word, Coef: t.k.Int(1)}}, part{degree, row[1:]})))
		t.sum.AddMul(t.k.Int(-1), row[1:])
		t.leads[i].set(degree, t.sum.Take())
	}
	s.forms = t
	return s
}

// sortColumns puts the words of a degree in descending order after the unknowns. It returns the new place of each column.
func (t *forms) sortColumns(degree, unknowns int) []int {
	columns := t.columns[degree]
	slices.SortFunc(columns[unknowns:], func(a, b *node) int { return t.ring.Compare(b.word, a.word) })
	place := list.UpTo(len(columns))
	for i, n := range columns[unknowns:] {
		own := &n.parts[0].Vector[0]
		place[own.Index], own.Index = unknowns+i, unknowns+i
	}
	return place
}
