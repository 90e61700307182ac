package integers

import (
	"math/big"

	"github.com/lpgb/lpgb/engine/internal/complete/run"
	"github.com/lpgb/lpgb/free"
	"github.com/lpgb/lpgb/internal/par"
)

// This file finds the critical pairs.
//
// Call a word resolved if the least coefficient that applies to it divides all others that do, and if all multiples of elements that it leads
// agree up to multiples with smaller leading words. A basis is strong just if all words are resolved. Let the proper subwords of W be so. Then three multiples
// stand for all: the least in W without its last letter, the least in W without its first letter, and an element whose leading word is W.
//
//   - If there is such an element, its pairs with the other two settle W.
//   - If not, the other two are a pair. But if something in the middle of W has as small a coefficient as one of them, it links them within subwords.
//     So only a word counts that begins and ends with leading words, each with a smaller coefficient than all in the middle.
//
// The two leading words need not overlap. Take f = a·u + f' and g = b·v + g' in the word u·w·v, where a divides b. Their S-polynomial is
// (f'·w·g - f·w·g')/a. If a divides all coefficients of f and of g, that is a sum of smaller multiples for every w. This covers each pair with a monic
// element. The other pairs are taken word by word, and the basis is complete only if they are finitely many.

// A pair is two elements that apply to a word, each at some place.
type pair struct {
	word     free.Word
	elements [2]int
	at       [2]int
}

// combinations returns the S-polynomial of a pair.
// Unless one coefficient divides the other, it adds the combination that leads with their greatest common divisor.
func (b *Basis) combinations(p pair) []combination {
	f, g := b.elements[p.elements[0]].coef, b.elements[p.elements[1]].coef
	sum := func(x, y *big.Int) combination {
		return combination{b.within(p.word, x, p.elements[0], p.at[0]), b.within(p.word, y, p.elements[1], p.at[1])}
	}
	x, y := new(big.Int), new(big.Int)
	gcd := new(big.Int).GCD(x, y, f, g)
	rows := []combination{sum(new(big.Int).Quo(g, gcd), new(big.Int).Quo(f, new(big.Int).Neg(gcd)))}
	if gcd.Cmp(f) != 0 && gcd.Cmp(g) != 0 {
		rows = append(rows, sum(x, y))
	}
	return rows
}

// settledApart reports whether two elements resolve every word in which they do not overlap.
func (b *Basis) settledApart(i, j int) bool {
	f, g := b.elements[i], b.elements[j]
	if b.rank[i] > b.rank[j] {
		f, g = g, f
	}
	return f.isMonic() || f.content.Cmp(f.coef) == 0 && new(big.Int).Rem(g.content, f.coef).Sign() == 0
}

// A search extends each leading word to the right, letter by letter, up to a limit on the degree.
type search struct {
	*Basis
	pool    *par.Pool
	follows func(x, y free.Letter) bool
	// shortest is the least degree of an element that is not monic, and has a word.
	shortest  int
	distances map[gap][]int

	limit int
	// above is a lower bound on the degrees of the pairs that the limit has cut off. It is run.Unbounded if there are none.
	above int
	found []pair
	// oneWillDo ends the search at the first open pair.
	oneWillDo bool
	// The word so far begins with that of the element first, and has these letters more.
	first int
	more  []free.Letter
	work  int
}

func newSearch(pool *par.Pool, b *Basis, follows func(x, y free.Letter) bool) *search {
	s := &search{Basis: b, pool: pool, follows: follows, shortest: run.Unbounded, distances: map[gap][]int{}, above: run.Unbounded}
	for _, e := range b.elements {
		if s.above = min(s.above, e.resolved+1); !e.isMonic() && e.word.Len() > 0 {
			s.shortest = min(s.shortest, b.ring.WordDegree(e.word))
		}
	}
	return s
}

// open returns the open pairs of the least degree, unless that is above the bound. There may be infinitely many pairs, so it raises its limit step by step.
func (s *search) open(bound int) []pair {
	for len(s.found) == 0 && s.above <= bound && s.above < run.Unbounded && !s.pool.Stopped() {
		s.limit, s.above = s.above, run.Unbounded
		for s.first = range s.elements {
			s.begin()
		}
	}
	return s.found
}

// anyOpen reports whether there is an open pair of any degree.
func (s *search) anyOpen() bool {
	s.oneWillDo = true
	return len(s.open(run.Unbounded)) > 0
}

// fits reports whether a degree is within the limit.
func (s *search) fits(degree int) bool {
	if degree > s.limit {
		s.above = min(s.above, degree)
	}
	return degree <= s.limit
}

// begin notes the pairs of the first element with those inside its word, and then those with what may follow.
func (s *search) begin() {
	w := s.elements[s.first].word
	degree := s.ring.WordDegree(w)
	if w.Len() == 0 || !s.fits(degree) {
		return
	}
	if j, at := s.least(w.Slice(0, w.Len()-1)); j >= 0 {
		s.note(j, at, degree)
	}
	state, lowest, end := s.read(w.Slice(1, w.Len()))
	if j := s.states[lowest].element; j >= 0 && end == w.Len()-1 && end > 0 {
		s.note(j, w.Len()-s.length[j], degree)
	}
	whole, _, _ := s.read(w)
	s.extend(whole, state, s.level(lowest), degree)
}

// note takes the pair of the first element with element j in the word so far, if that is open.
func (s *search) note(j, at, degree int) {
	f, g := s.elements[s.first], s.elements[j]
	// The S-polynomial of two terms is zero.
	terms := f.poly.Len() == 1 && g.poly.Len() == 1 && s.settledApart(s.first, j)
	if !terms && degree > min(f.resolved, g.resolved) {
		s.found = append(s.found, pair{f.word.Concat(free.NewWord(s.more...)), [2]int{s.first, j}, [2]int{0, at}})
	}
}

// extend goes through the words that begin with the one so far. That has the state whole. Without its first letter it has the
// state rest, and the least coefficient that applies has the rank inside.
func (s *search) extend(whole, rest, inside, degree int) {
	if s.work += s.letters; s.work > 1<<12 {
		s.pool.Charge(s.work)
		s.work = 0
	}
	f, added := s.elements[s.first], len(s.more)+1
	for x := range free.Letter(s.letters) {
		if s.pool.Stopped() || s.oneWillDo && len(s.found) > 0 {
			return
		}
		next, longer := s.step(rest, x), degree+s.ring.Weight(x)
		overlaps := s.states[next].depth > added
		if !overlaps && (f.isMonic() || !s.follows(s.states[whole].last, x)) {
			continue
		}
		// An element that leads with the whole word has a smaller coefficient, and takes over.
		if e := s.states[s.step(whole, x)].element; e >= 0 && s.length[e] == f.word.Len()+added || !s.fits(longer) {
			continue
		}
		s.more = append(s.more, x)
		if j := s.states[next].element; s.level(next) < inside && (s.length[j] > added || !s.settledApart(s.first, j)) {
			s.note(j, f.word.Len()+added-s.length[j], longer)
		}
		if lowest := min(inside, s.level(next)); lowest > s.rank[s.first] && (overlaps || s.leadsToPair(next, lowest, longer)) {
			s.extend(s.step(whole, x), next, lowest, longer)
		}
		s.more = s.more[:added-1]
	}
}

// leadsToPair reports whether the word so far begins a critical one within the limit, once nothing can overlap the first element.
func (s *search) leadsToPair(state, inside, degree int) bool {
	if !s.fits(s.ring.WordDegree(s.elements[s.first].word) + s.shortest) {
		return false
	}
	return s.fits(min(degree+s.distance(inside)[state], run.Unbounded))
}

// A gap is all that matters of the first element, and of what has come after it, to the pairs further on.
type gap struct {
	rank, inside int
	content      string
}

// distance returns for each state the least degree of the letters that complete a critical word from there, or run.Unbounded.
func (s *search) distance(inside int) []int {
	key := gap{s.rank[s.first], inside, s.elements[s.first].content.String()}
	if known := s.distances[key]; known != nil {
		return known
	}
	distances, ends := make([]int, len(s.states)), make([]int, len(s.states))
	for state, p := range s.states {
		switch distances[state], ends[state] = run.Unbounded, run.Unbounded; {
		case s.level(state) >= inside:
		case !s.settledApart(s.first, p.element):
			ends[state] = 0
		case s.level(state) > key.rank:
			ends[state] = s.distance(s.level(state))[state]
		}
	}
	// This is Bellman and Ford's iteration. The later states lie nearer to the ends of the words.
	for changed := true; changed && !s.pool.Stopped(); s.pool.Charge(len(s.next)) {
		changed = false
		for state := len(s.states) - 1; state > 0; state-- {
			for x := range free.Letter(s.letters) {
				next := s.step(state, x)
				further := distances[next]
				if s.level(next) < inside {
					further = ends[next]
				}
				if further += s.ring.Weight(x); further < distances[state] && s.follows(s.states[state].last, x) {
					distances[state], changed = further, true
				}
			}
		}
	}
	s.distances[key] = distances
	return distances
}
