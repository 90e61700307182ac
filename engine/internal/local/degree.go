package local

import (
	"slices"

	"github.com/lpgb/lpgb/engine/internal/coef"
	"github.com/lpgb/lpgb/engine/internal/linear"
	"github.com/lpgb/lpgb/engine/internal/trace"
	"github.com/lpgb/lpgb/field/poly"
	"github.com/lpgb/lpgb/internal/list"
)

// solve does the degree of a move with its rows. It returns the basis with one more degree in its tails, and the move with only the rows that
// were of use. It fails if those leave a tail open, and then spoils t.
func (t *forms) solve(basis, relations []coef.Poly, m trace.Move, progress func(done int)) (_ []coef.Poly, useful trace.Move, ok bool) {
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
	echelon, order := linear.NewEchelon(t.pool, t.k), list.UpTo(len(rows))
	slices.SortStableFunc(order, func(i, j int) int { return len(rows[i]) - len(rows[j]) })
	useful.Degree = degree
	for _, i := range order {
		for _, e := range rows[i] {
			t.sum.Add(place[e.Index], e.Value)
		}
		switch rows[i] = nil; {
		case echelon.Add(t.sum.Take()) == nil:
		case i < len(m.Relations):
			useful.Relations = append(useful.Relations, m.Relations[i])
		default:
			useful.Overlaps = append(useful.Overlaps, m.Overlaps[i-len(m.Relations)])
		}
	}
	solved := echelon.Basis()
	if t.pool.Stopped() || len(solved) < unknowns || unknowns > 0 && solved[unknowns-1][0].Index >= unknowns {
		return nil, useful, false
	}
	// The new elements come in ascending order.
	slices.Reverse(solved[unknowns:])
	basis = slices.Clone(basis)
	for i, row := range solved {
		if i >= unknowns {
			n := t.columns[degree][row[0].Index]
			n.parts = nil
			t.leads, useful.Leads = append(t.leads, n), append(useful.Leads, n.word)
			basis = append(basis, poly.Wrap([]coef.Term{{Monomial: n.word, Coef: t.k.Int(1)}}))
		}
		if len(row) > 1 {
			basis[i] = poly.Wrap(t.spell(slices.Clip(poly.Raw(basis[i])), part{degree, row[1:]}))
		}
		t.sum.AddMul(t.k.Int(-1), row[1:])
		t.leads[i].set(degree, t.sum.Take())
	}
	if len(useful.Leads) > 0 {
		t.reindex()
	}
	return basis, useful, true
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
