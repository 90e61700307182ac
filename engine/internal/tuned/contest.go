package tuned

import (
	"github.com/lpgb/lpgb/internal/par"
)

// A Method is a way to solve a round. Both give the same elements.
type Method string

// The methods between which a contest decides.
const (
	Tables Method = "tables"
	Matrix Method = "matrix"
)

func (m Method) rival() Method {
	if m == Tables {
		return Matrix
	}
	return Tables
}

// Work is counted in products of residues, so that a busy machine does not sway the choice.
// BenchmarkMethods reports the time of a unit for both methods, which these weights keep close.
const (
	tableLookUp, tableWord   = 15, 120 // finding a word, and meeting one for the first time
	matrixLookUp, matrixWord = 5, 35
	// firstContest is the work of a round, a few milliseconds, below which the choice does not matter.
	firstContest = 1_000_000
	// evenContest is the most that a try may spend on even terms. In a larger round the rival
	// gets a quarter of the leader's work, which bounds both the waste and the loss.
	evenContest = 10_000_000
)

// A contest chooses by trying. Either method can be a hundred times faster than the other, and
// nothing in the relations tells which. Now and then the rival repeats a round of the leader, and
// takes over if it needs less work. Each defeat makes the next try rarer, so the tries take a
// falling share of the time.
type contest struct {
	leader  Method // empty before the first round
	due     int64  // the work of a round that calls for the next try
	defeats int
}

func attempt[T any](pool *par.Pool, m Method, budget int64, solve func(Method, *par.Pool) T) (found T, work int64, ok bool) {
	limited, release := pool.Within(pool.Threads(), budget)
	defer release()
	found = solve(m, limited)
	return found, limited.Spent(), !limited.Stopped()
}

// hold solves one round, with so many degrees still to come, and says which method did.
func hold[T any](c *contest, pool *par.Pool, degreesLeft int, solve func(Method, *par.Pool) T) (found T, by Method) {
	var work int64
	if by = c.leader; by != "" {
		before := pool.Spent()
		found = solve(by, pool)
		work = pool.Spent() - before
	}
	// A run that carries on from a high degree knows nothing yet, so the two take turns.
	for m, budget := Tables, int64(8*firstContest); by == "" && !pool.Stopped(); m, budget = m.rival(), 2*budget {
		var ok bool
		if found, work, ok = attempt(pool, m, budget, solve); ok {
			by, c.leader, c.due = m, m, firstContest
		}
	}
	// A try costs about a round, which the last degree alone does not pay back to a likely loser.
	if work < c.due || degreesLeft <= min(c.defeats/2, 1) || pool.Stopped() {
		return found, by
	}
	if _, rivalWork, ok := attempt(pool, by.rival(), min(work, max(work/4, evenContest)), solve); ok {
		c.leader, c.due, c.defeats = by.rival(), 4*rivalWork, 0
	} else {
		c.due, c.defeats = work<<min(1+2*c.defeats, 4), c.defeats+1
	}
	return found, by
}
