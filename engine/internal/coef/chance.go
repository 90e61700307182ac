package coef

import (
	"math"
	"math/rand/v2"
	"sync"
	"sync/atomic"
)

// A Chance is the only source of the random numbers that an answer rests on. An answer is probable exactly if
// some were drawn. A nil Chance forbids them. Threads may share it.
type Chance struct {
	mu     sync.Mutex
	random *rand.Rand
	drawn  atomic.Bool
	tests  *[len(budgets)]atomic.Int64 // by risk
}

// NewChance returns the source that a seed fixes.
func NewChance(seed uint64) *Chance {
	return &Chance{random: rand.New(rand.NewPCG(seed, 0)), tests: new([len(budgets)]atomic.Int64)}
}

func (c *Chance) split() *rand.Rand {
	c.mu.Lock()
	defer c.mu.Unlock()
	return rand.New(rand.NewPCG(c.random.Uint64(), c.random.Uint64()))
}

// Draw returns a fresh stream of random numbers, and so makes the answer probable.
func (c *Chance) Draw() *rand.Rand {
	c.drawn.Store(true)
	return c.split()
}

// Drawn reports whether Draw has been called.
func (c *Chance) Drawn() bool { return c != nil && c.drawn.Load() }

// Aside returns a source for work that may be thrown away. Its draws mark only what comes of that work, but its tests count for all.
func (c *Chance) Aside() *Chance { return &Chance{random: c.split(), tests: c.tests} }

// A Risk is a kind of random test that can let a wrong answer pass. docs/error-bound.md adds up their budgets.
type Risk int

// The risks, each with what counts as one test.
const (
	// Combinations is that random combinations of the rows miss an element of a matrix.
	Combinations Risk = iota
	// Forms is that random linear forms vanish on one row that would have given an element.
	Forms
	// Images is that the primes or the points of one matrix, or of one check of a lift, are all unlucky.
	Images
)

// All tests of a risk together err with a chance below 2^-bits. The first 2^room of them share one half of that
// equally. Test number n after those has 2^room/n² of the other half.
var budgets = [...]struct{ bits, room float64 }{Combinations: {44, 30}, Forms: {44, 14}, Images: {42, 17}}

// Count notes so many more tests, and returns b such that each may err with a chance of 2^-b.
func (c *Chance) Count(risk Risk, tests int) (bits float64) {
	n, budget := c.tests[risk].Add(int64(tests)), budgets[risk]
	return budget.bits + 1 + max(budget.room, 2*math.Log2(float64(n))-budget.room)
}

// Trials returns how many independent trials give so many bits, if each errs with this chance.
func Trials(bits, miss float64) int { return int(math.Ceil(bits / -math.Log2(miss))) }
