package knuthbendix

import (
	"maps"
	"slices"

	"github.com/lpgb/lpgb/engine/internal/complete/rewrite"
	"github.com/lpgb/lpgb/engine/internal/complete/run"
	"github.com/lpgb/lpgb/engine/internal/quotient/monoid"
	"github.com/lpgb/lpgb/free"
	"github.com/lpgb/lpgb/internal/automaton"
	"github.com/lpgb/lpgb/internal/expr"
	"github.com/lpgb/lpgb/internal/list"
)

// These are the work for each rule in a pass, for each overlap, and for each relation that is learnt.
const ruleWork, overlapWork, relationWork = 200, 40, 300

// visit calls found for the open overlaps that begin with rule i, up to a degree. That returns the degree from there on.
func (p *procedure) visit(i, limit int, found func(o automaton.Overlap, degree int) int) {
	p.agenda.Visit(p.search, func(j int32) int32 { return p.Rules[j].Born }, i, p.ring.WordDegree(p.Rules[i].Left), limit, found)
}

// count returns the number of open overlaps of each degree up to the limit. If any is enough, it stops at the first few.
func (p *procedure) count(limit int, anyIsEnough bool) map[int]int {
	counts := list.Map(p.rewriters, func([2]rewrite.Rewriter) map[int]int { return map[int]int{} })
	p.Pool.For(len(p.Rules), 64, func(thread, i int) {
		if !anyIsEnough || len(counts[thread]) == 0 {
			p.visit(i, limit, func(_ automaton.Overlap, degree int) int {
				counts[thread][degree]++
				return limit
			})
		}
	})
	for _, some := range counts[1:] {
		for degree, n := range some {
			counts[0][degree] += n
		}
	}
	return counts[0]
}

// plan returns the degrees of the next pass, ascending, and how many open overlaps they have. That is a few
// for each rule, so that the pass pays for the automaton. It returns no degree if none is open within the bound.
func (p *procedure) plan() (degrees []int, overlaps int) {
	const first = 2
	for step := first; !p.Pool.Stopped(); step *= 2 {
		p.horizon = min(p.horizon+step, p.Bound)
		counts := p.count(p.horizon, false)
		for _, degree := range slices.Sorted(maps.Keys(counts)) {
			if overlaps < 3*len(p.Rules) {
				degrees, overlaps, p.horizon = append(degrees, degree), overlaps+counts[degree], degree
			}
		}
		if overlaps > 0 || p.horizon == p.Bound || step == first && len(p.count(run.Unbounded, true)) == 0 {
			break
		}
	}
	return degrees, overlaps
}

// resolve takes the open overlaps of some degrees, which plan has returned. Threads rewrite both sides of each
// by the automaton alone, which settles most. The rest are learnt in turn.
func (p *procedure) resolve(degrees []int) {
	const batch, grain = 1 << 11, 32 // rules
	most, rules := slices.Max(degrees), len(p.Rules)
	for from := 0; from < rules && !p.Pool.Stopped(); from += batch {
		unequal := make([][]monoid.Relation, min(batch, rules-from))
		p.Pool.For(len(unequal), grain, func(thread, n int) {
			r, count := &p.rewriters[thread], 0
			var u, v monoid.Word
			p.visit(from+n, most, func(o automaton.Overlap, _ int) int {
				before, after := p.Leads.Cofactors(o)
				u, v = before.AppendLetters(u[:0]), after.AppendLetters(v[:0])
				left := r[0].Reduce(p.Pool, &p.System, p.Rules[o.Left].Right, v, nil)
				right := r[1].Reduce(p.Pool, &p.System, u, p.Rules[o.Right].Right, nil)
				if !slices.Equal(left, right) {
					both := slices.Concat(left, right)
					unequal[n] = append(unequal[n], monoid.Relation{both[:len(left):len(left)], both[len(left):]})
				}
				count++
				return most
			})
			p.Pool.Charge(ruleWork + count*(overlapWork+2*min(most, expr.MaxLength)))
		})
		p.learn(slices.Concat(unequal...))
		p.Progress(most, from+len(unequal), rules)
	}
	for _, degree := range degrees {
		p.agenda.Take(degree)
	}
}

// learn makes rules of the relations that do not hold yet, the shortest first.
func (p *procedure) learn(relations []monoid.Relation) {
	slices.SortStableFunc(relations, func(a, b monoid.Relation) int { return len(a[0]) + len(a[1]) - len(b[0]) - len(b[1]) })
	r := &p.rewriters[0]
	for i := 0; i < len(relations) && !p.Pool.Stopped(); i++ {
		if i%1024 == 0 {
			p.Census(len(p.Rules))
		}
		p.Pool.Charge(relationWork + 4*(len(relations[i][0])+len(relations[i][1])))
		for u, v := relations[i][0], relations[i][1]; ; {
			u, v = r[0].Reduce(p.Pool, &p.System, u, nil, p.recentRule), r[1].Reduce(p.Pool, &p.System, v, nil, p.recentRule)
			if slices.Equal(u, v) || p.Pool.Stopped() {
				break
			}
			left, right := free.NewWord(u...), free.NewWord(v...)
			if p.ring.Compare(left, right) < 0 {
				u, v, left = v, u, right
			}
			shorter, ok := p.simplify(u, v, p.ring.WordDegree(left))
			if !ok {
				p.add(p.Pool, rule{Left: left, Right: slices.Clone(v), Born: p.agenda.Pass})
				break
			}
			u, v = shorter[0], shorter[1]
		}
	}
}

// simplify cancels invertible letters at the ends of a rule u → v of this degree, or moves some to the shorter side. Each is
// what an overlap with x·x⁻¹ → 1 would give later, so it is done only if that overlap is within the bound.
func (p *procedure) simplify(u, v monoid.Word, degree int) (_ monoid.Relation, changed bool) {
	unit := func(x free.Letter) bool { return p.inverses[x] >= 0 && degree+p.weights[p.inverses[x]] <= p.Bound }
	length := len(u)
	for min(len(u), len(v)) > 0 && u[0] == v[0] && unit(u[0]) && length > 2 {
		u, v = u[1:], v[1:]
	}
	for min(len(u), len(v)) > 0 && u[len(u)-1] == v[len(v)-1] && unit(u[len(u)-1]) && length > 2 {
		u, v = u[:len(u)-1], v[:len(v)-1]
	}
	for v = slices.Clip(v); p.byLength && len(u) > len(v)+2 && unit(u[len(u)-1]); {
		u, v = u[:len(u)-1], append(v, free.Letter(p.inverses[u[len(u)-1]]))
	}
	if len(u) == length {
		return monoid.Relation{}, false
	}
	return monoid.Relation{slices.Clone(u), slices.Clone(v)}, true
}
