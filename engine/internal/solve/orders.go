package solve

import (
	"cmp"
	"context"
	"maps"
	"math/rand/v2"
	"slices"
	"strings"

	"github.com/lpgb/lpgb/engine/internal/coef"
	"github.com/lpgb/lpgb/free"
	"github.com/lpgb/lpgb/internal/fields"
	"github.com/lpgb/lpgb/internal/list"
	"github.com/lpgb/lpgb/internal/must"
	"github.com/lpgb/lpgb/internal/par"
)

// This file has the methods that present the algebra in another way. The order can change the time tenfold,
// and a basis that is infinite in one presentation may be finite in another.

// solveIn is a whole run in another presentation, all of whose results go to the question.
func (m *methods) solveIn(t *turn, other *Ideal[free.Word], freedom Freedom) {
	q := m.question
	q.Freedom, q.Finiteness, q.Element = freedom, false, nil
	q.Judge = func(r *Result[free.Word]) (verdict Verdict) {
		if !t.report(func() Verdict { verdict = m.note(r); return verdict }) {
			return Settled
		}
		return verdict
	}
	must.Get(Solve(t.pool.Context(), Begin(other), q, m.Settings)) // the default variant refuses no relation
}

// completeByDegree drops the blocks.
func (m *methods) completeByDegree(t *turn) {
	c := m.ring.Config()
	c.Blocks, c.Module.Blocks, c.Order = nil, nil, free.DegLex
	if other := (candidate{config: c, freedom: OfOrder}).present(m.from.Ideal); other != nil {
		m.solveIn(t, other, m.question.Freedom)
	}
}

// try completes another presentation within so much work, for as long as judge returns Open. It returns nil if the ring refuses it.
func (m *methods) try(ctx context.Context, c candidate, bound int, work int64, q Question[free.Word]) *Result[free.Word] {
	const termWork = 100
	ctx, release := par.WithBudget(ctx, work)
	defer release()
	pool, stop := par.New(ctx, 1)
	defer stop()
	if pool.Charge(termWork * (m.ring.Letters() + terms(m.relations))); pool.Stopped() {
		return m.afresh(m.from.Ideal)
	}
	other := c.present(m.from.Ideal)
	if other == nil {
		return nil
	}
	quiet := Settings{Machine: m.Machine, Bound: bound, Prove: m.Prove, Seed: m.Seed, outer: m.outer, trial: true}
	return must.Get(Solve(ctx, Begin(other), q, quiet))
}

// The survey begins once the given order has gained easyTerms. It compares the orders by their terms up to the last
// degree in which the given one had gained at most trialTerms.
const easyTerms, trialTerms = 10_000, 50_000

// Costly reports whether a basis has grown enough for a survey of other orders to pay.
func Costly[M any](r *Result[M]) bool { return r.Terms()-terms(r.Relations) >= easyTerms }

// surveyOrders looks for an order of the letters whose basis is clearly smaller in the low degrees.
func (m *methods) surveyOrders(t *turn) {
	var latest, sample *Result[free.Word]
	if !t.await(func() bool {
		if latest = m.latest; sample == nil || latest.Terms()-terms(m.relations) <= trialTerms {
			sample = latest
		}
		return Costly(latest)
	}) || latest.Degree+2 > m.Bound || sample.Work == 0 {
		return
	}
	var best *Result[free.Word]
	least := sample.Terms() * 3 / 4
	fewer := Question[free.Word]{Basis: true, Judge: func(r *Result[free.Word]) Verdict {
		return SettledIf(r.Terms() >= least)
	}}
	for _, c := range m.permuted(0) {
		// An inhomogeneous basis can swell and shrink again within one degree, so the work has a limit too.
		if r := m.try(t.pool.Context(), c, sample.Degree, 8*latest.Work, fewer); r != nil && r.Cause == nil && r.Terms() < least {
			best, least = r, r.Terms()
		}
	}
	if best != nil && m.question.Freedom == OfLetters {
		m.offer(t, best)
	} else if best != nil {
		t.report(func() Verdict { m.better = best.Ideal; return Open })
	}
}

// completeInBetterOrder takes most of the work from the given order. That is never given up, since it may be the one whose basis is finite.
func (m *methods) completeInBetterOrder(t *turn) {
	var better *Ideal[free.Word]
	if t.await(func() bool { better = m.better; return better != nil }) {
		m.solveIn(t, better, Fixed)
	}
}

// tryEach looks for a presentation whose basis is finite. Each round starts the candidates afresh, with four times the work of the last.
func (m *methods) tryEach(t *turn, candidates func(round int) []candidate) {
	finite := Question[free.Word]{Structures: m.question.Structures, Judge: func(r *Result[free.Word]) Verdict {
		return SettledIf(r.Cause == nil)
	}}
	for round, open := 0, true; open && !t.pool.Stopped(); round++ {
		open = false
		for _, c := range candidates(round) {
			r := m.try(t.pool.Context(), c, m.Bound, millisecond<<min(2*round, 40), finite)
			// Over Z a question may want a monic basis, which another candidate may still have.
			if r != nil && r.Complete && (!m.offer(t, r) || !m.from.Integral()) {
				return
			}
			// One that has reached the bound would only do so again.
			open = open || r != nil && r.Cause != nil
		}
	}
}

// tryOrders drops the weights, reads words from their other end, and permutes the letters.
func (m *methods) tryOrders(t *turn) {
	var others []candidate
	if c := m.ring.Config(); len(c.Weights) > 0 && m.question.Freedom == OfDegrees && !c.Local {
		c.Weights = nil
		others = append(others, candidate{config: c, freedom: OfDegrees})
	}
	if c := m.ring.Config(); m.question.Freedom >= OfOrder {
		if c.Order = free.DegLex; m.ring.Order() == free.DegLex {
			c.Order = free.DegRightLex
		}
		others = append(others, candidate{config: c, freedom: OfOrder})
	}
	m.tryEach(t, func(round int) []candidate {
		const fewLetters, newShuffles, all = 4, 4, 200
		if len(neighbours(m.ring.Config().Vars)) <= fewLetters {
			return slices.Concat(others, m.permuted(all))
		}
		return slices.Concat(others, m.permuted(newShuffles*round))
	})
}

// neighbours groups the indices of the letters, so that an inverse or an adjoint stays beside its letter.
func neighbours(names []string) (groups [][]int) {
	stem := func(x int) string { return strings.TrimRight(strings.TrimSuffix(names[x], "^-1"), "'") }
	for x := range names {
		if x > 0 && stem(x) == stem(x-1) {
			groups[len(groups)-1] = append(groups[len(groups)-1], x)
		} else {
			groups = append(groups, []int{x})
		}
	}
	return groups
}

// permuted returns other orders of the letters: that of their names, a fixed shuffle, the reverse of these and of the given one, and so many more shuffles.
func (m *methods) permuted(shuffles int) []candidate {
	c := m.ring.Config()
	given, random := neighbours(c.Vars), rand.New(rand.NewPCG(1, 1))
	byName := slices.SortedFunc(slices.Values(given), func(a, b []int) int {
		u, v := c.Vars[a[0]], c.Vars[b[0]]
		return cmp.Or(len(u)-len(v), strings.Compare(u, v))
	})
	shuffled := func() [][]int {
		order := slices.Clone(byName)
		random.Shuffle(len(order), func(i, j int) { order[i], order[j] = order[j], order[i] })
		return order
	}
	var orders [][]int
	add := func(groups [][]int) {
		if order := slices.Concat(groups...); !slices.ContainsFunc(orders, func(seen []int) bool { return slices.Equal(seen, order) }) {
			orders = append(orders, order)
		}
	}
	for _, order := range [][][]int{given, byName, shuffled()} {
		add(order)
		order = slices.Clone(order)
		slices.Reverse(order)
		add(order)
	}
	for range shuffles {
		add(shuffled())
	}
	return list.Map(orders[1:], func(order []int) candidate {
		c := c
		c.Vars, c.Weights, c.Quiver.Arrows = inOrder(c.Vars, order), inOrder(c.Weights, order), inOrder(c.Quiver.Arrows, order)
		return candidate{config: c, freedom: OfLetters}
	})
}

// inOrder permutes a list that has an entry for each letter, or none at all.
func inOrder[T any](entries []T, order []int) []T {
	if len(entries) == 0 {
		return nil
	}
	return list.Map(order, func(x int) T { return entries[x] })
}

// tryNewLetters adds a letter for a product of two, which is a Tietze transformation. With c = a·b, the positive braid
// monoid a·b·a = b·a·b has a finite basis, although it has none in a and b (Kapur and Narendran).
// The letter has the degree of the product, so that every element keeps its degree. If the question allows, it is tried with degree 1 too.
func (m *methods) tryNewLetters(t *turn) {
	r := m.awaitBasis(t, nil, 0)
	if r == nil {
		return
	}
	old, name := m.ring.Config(), "product"
	for taken := slices.Concat(old.Vars, old.Module.Generators, fields.Params(m.ring.Field())); slices.Contains(taken, name); {
		name += "_"
	}
	weights := list.Map(list.UpTo(len(old.Vars)), func(x int) int { return m.ring.Weight(free.Letter(x)) })
	var candidates []candidate
	for _, product := range commonProducts(r) {
		c := old
		c.Vars, c.Blocks = append(slices.Clip(old.Vars), name), nil
		c.Weights = append(slices.Clip(weights), weights[product[0]]+weights[product[1]])
		if candidates = append(candidates, candidate{c, OfGenerators, product[:]}); m.question.Freedom == OfDegrees {
			c.Weights = nil
			candidates = append(candidates, candidate{c, OfDegrees, product[:]})
		}
	}
	m.tryEach(t, func(int) []candidate { return candidates })
}

// commonProducts returns the few products of two letters that stand most often within the longer leading words of a basis.
func commonProducts(r *Result[free.Word]) [][2]free.Letter {
	const few, firstElements = 4, 1000
	counts := map[[2]free.Letter]int{}
	for _, f := range r.Basis[:min(len(r.Basis), firstElements)] {
		w := coef.LeadingWord(f)
		for i := 1; i < w.Len() && w.Len() > 2; i++ {
			if int(max(w.At(i-1), w.At(i))) < r.Free.Letters() {
				counts[[2]free.Letter{w.At(i - 1), w.At(i)}]++
			}
		}
	}
	products := slices.SortedFunc(maps.Keys(counts), func(a, b [2]free.Letter) int { return cmp.Or(counts[b]-counts[a], slices.Compare(a[:], b[:])) })
	return products[:min(len(products), few)]
}
