package tuned

import (
	"time"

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

// A contest chooses by measuring. Either method can be a hundred times faster than the other,
// and nothing in the relations tells which. Now and then the rival repeats a round of the leader,
// and takes over if it is clearly faster. Each defeat makes the next try rarer, so the tries
// take a falling share of the time.
type contest struct {
	leader  Method        // empty before the first round
	due     time.Duration // the cost of a round that calls for the next try
	defeats int
}

func attempt[T any](pool *par.Pool, m Method, limit time.Duration, solve func(Method, *par.Pool) T) (found T, took time.Duration, ok bool) {
	limited, release := pool.Within(pool.Threads(), limit)
	defer release()
	start := time.Now()
	found = solve(m, limited)
	return found, time.Since(start), !limited.Stopped()
}

// hold solves one round, with so many degrees still to come, and says which method did.
func hold[T any](c *contest, pool *par.Pool, degreesLeft int, solve func(Method, *par.Pool) T) (found T, by Method) {
	var took time.Duration
	if by = c.leader; by != "" {
		start := time.Now()
		found = solve(by, pool)
		took = time.Since(start)
	}
	// A run that carries on from a high degree knows nothing yet, so the two take turns.
	for m, limit := Tables, 4*firstContest; by == "" && !pool.Stopped(); m, limit = m.rival(), 2*limit {
		var ok bool
		if found, took, ok = attempt(pool, m, limit, solve); ok {
			by, c.leader, c.due = m, m, firstContest
		}
	}
	// A try costs about a round, which the last degree alone does not pay back to a likely loser.
	if took < c.due || degreesLeft <= min(c.defeats/2, 1) || pool.Stopped() {
		return found, by
	}
	if _, rivalTook, ok := attempt(pool, by.rival(), took*3/4, solve); ok {
		c.leader, c.due, c.defeats = by.rival(), 6*rivalTook, 0
	} else {
		c.due, c.defeats = took<<min(1+c.defeats, 5), c.defeats+1
	}
	return found, by
}
