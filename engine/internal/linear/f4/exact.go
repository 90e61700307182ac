package f4

import (
	"slices"

	"github.com/lpgb/lpgb/engine/internal/coef"
	"github.com/lpgb/lpgb/engine/internal/linear"
	"github.com/lpgb/lpgb/field/poly"
	"github.com/lpgb/lpgb/free"
	"github.com/lpgb/lpgb/internal/list"
	"github.com/lpgb/lpgb/internal/par"
)

// Exact is [Solver.ByRows] in any field, one row at a time. The time depends on what each row reaches, so it suits very sparse
// matrices too. Apart from the scratch slots, the reducers must lead ascending slots.
func Exact(pool *par.Pool, k coef.Field, m *Matrix, tails Tails, spell func() []free.Word) (found []coef.Poly, useful []int) {
	e := &exact{Matrix: m, k: k, tails: tails, pool: pool, starts: make([]int, len(m.Reducers)), first: slices.Repeat([]int32{-1}, m.Slots)}
	for i, at, last := 0, m.RowsEnd, uint32(0); i < len(m.Reducers); i++ {
		if lead := m.Cols[at]; int(lead) < m.Slots-m.Scratch {
			e.first[lead], last = int32(i), lead
		}
		e.starts[i], at, e.owners = at, at+1+len(tails[m.Reducers[i]]), append(e.owners, last)
	}
	sums, remainders, echelon := make([]*linear.Sum, pool.Threads()), make([]linear.Vector, len(m.Rows)), linear.NewEchelon(pool, k)
	pool.For(len(m.Rows), 1+len(m.Rows)/256, func(thread, i int) {
		if sums[thread] == nil {
			sums[thread] = linear.NewSum(k)
		}
		remainders[i] = e.reduce(sums[thread], m.Rows[i])
	})
	useful = echelon.AddAll(remainders, m.Normal)
	basis := echelon.Basis()
	if len(basis) == 0 || pool.Stopped() {
		return nil, nil
	}
	words := spell()
	for _, row := range slices.Backward(basis) {
		terms := list.Map(row, func(x linear.Entry) coef.Term { return coef.Term{Monomial: words[x.Index], Coef: x.Value} })
		found = append(found, poly.Wrap(terms))
	}
	return found, useful
}

type exact struct {
	*Matrix
	k      coef.Field
	tails  Tails
	pool   *par.Pool
	starts []int    // of each reducer in Cols
	first  []int32  // the reducer that each slot leads
	owners []uint32 // for each reducer, the last slot so far that is no scratch
}

// reduce returns what is left of a row. In the sum the reducible slots come first, so that they are popped in the order of their reducers.
func (e *exact) reduce(sum *linear.Sum, row [2]Multiple) linear.Vector {
	k, reducible, work := e.k, e.Slots-e.Normal, 0
	add := func(c coef.Value, start int, shape uint32) {
		for j, t := range e.tails[shape] {
			index := int(e.Cols[start+1+j]) - e.Normal
			if index < 0 {
				index += e.Slots
			}
			sum.Add(index, k.Mul(c, t.Coef))
		}
		work += len(e.tails[shape]) * linear.Work(k, c)
	}
	if add(k.Int(1), row[0].Start, row[0].Shape); row[1] != (Multiple{}) {
		add(k.Int(-1), row[1].Start, row[1].Shape)
	}
	var remainder linear.Vector
	for x, more := sum.Pop(); more; x, more = sum.Pop() {
		if x.Index > reducible {
			remainder = append(remainder, linear.Entry{Index: x.Index - reducible, Value: x.Value})
		}
		if x.Index >= reducible || e.pool.Stopped() {
			continue
		}
		slot := uint32(x.Index + e.Normal)
		for i, c := int(e.first[slot]), x.Value; ; c = sum.Remove(int(e.Cols[e.starts[i]]) - e.Normal) {
			if !k.IsZero(c) {
				add(k.Neg(c), e.starts[i], e.Reducers[i])
			}
			if i++; i == len(e.owners) || e.owners[i] != slot {
				break
			}
		}
		if work > 1<<12 {
			e.pool.Charge(work)
			work = 0
		}
	}
	e.pool.Charge(work)
	return remainder
}
