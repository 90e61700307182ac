package round

import "github.com/lpgb/lpgb/internal/par"

// A Rival is one of the two ways to do the linear algebra of a round.
type Rival string

// Tables remember the normal form of each word that they meet. A Matrix holds the reducers of all words that the rows reach.
const (
	Tables Rival = "tables"
	Matrix Rival = "matrix"
)

func (m Rival) rival() Rival {
	if m == Tables {
		return Matrix
	}
	return Tables
}

// Work is counted in products of residues, so that a busy machine does not sway the choice.
// BenchmarkMethods reports the time of a unit for both methods.
const (
	// firstTry is the work of a round, a few milliseconds, below which a wrong choice is harmless.
	firstTry = 3_000_000
	// evenTry is the most that a try may spend on even terms. Above it the rival gets a
	// quarter of the leader's work, which bounds both the waste and the loss.
	evenTry = 30_000_000
)

// A Rivalry checks the guess between Tables and Matrix by trying, since either method can be a hundred times faster than
// the other. Now and then the rival repeats a round of the leader, and takes over if it needs
// clearly less work. Each defeat makes the next try rarer.
type Rivalry struct {
	leader  Rival // empty before the first round
	last    int64 // the work of the last round
	due     int64 // the work of a round that calls for the next try
	defeats int
}

func attempt[T any](pool *par.Pool, m Rival, budget int64, solve func(Rival, *par.Pool) T) (found T, work int64, ok bool) {
	limited, release := pool.Within(pool.Threads(), budget)
	defer release()
	found = solve(m, limited)
	return found, limited.Spent(), !limited.Stopped()
}

// Hold solves one round, with so many degrees still to come, and says which method did.
func Hold[T any](c *Rivalry, pool *par.Pool, guess Rival, degreesLeft int, solve func(Rival, *par.Pool) T) (found T, by Rival) {
	if c.last >= firstTry {
		before := pool.Spent()
		found, by = solve(c.leader, pool), c.leader
		c.last = pool.Spent() - before
	}
	// With little to go on, as in a run that carries on from a high degree, the two take turns.
	for m, budget := guess, int64(2*evenTry); by == "" && !pool.Stopped(); m, budget = m.rival(), min(2*budget, 1<<61) {
		var ok bool
		found, c.last, ok = attempt(pool, m, budget, solve)
		if ok {
			by, c.leader = m, m
		}
	}
	due, budget := max(c.due, firstTry), min(c.last, max(c.last/4, evenTry))
	switch by {
	case guess:
		due, budget = max(due, 4*evenTry), c.last/4
	case Tables:
		budget /= 2 // the tables pay in a try for the degrees that they missed, but the matrix does not
	}
	// A try costs about a round, which the last degree alone does not pay back to a likely loser.
	if c.last < due || degreesLeft == 0 || degreesLeft == 1 && (by == guess || c.defeats > 0) || pool.Stopped() {
		return found, by
	}
	if _, work, ok := attempt(pool, by.rival(), budget, solve); ok {
		c.leader, c.due, c.defeats = by.rival(), 4*work, 0
	} else {
		c.due, c.defeats = c.last<<min(2+c.defeats, 4), c.defeats+1
	}
	return found, by
}
