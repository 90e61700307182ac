// Package stats is the account that a run gives of its work, which the command prints for --stats.
package stats

import "time"

// A Run has the work on each degree, and that of each method.
type Run struct {
	Steps []Step
	Plan  []Method
	// Seed repeats the random choices of the run.
	Seed uint64
}

// A Step is the work on one degree. Inhomogeneous input can come back to a degree.
type Step struct {
	Degree int
	// Overlaps counts the critical pairs that were reduced.
	Overlaps int
	// New counts the elements that were found.
	New int
	// Method names the way in which the pairs were reduced.
	Method string
	// Sigma, Product, Chain and OutsideV count the pairs that each criterion removed, in the
	// Buchberger loop. See docs/letterplace.md.
	Sigma, Product, Chain, OutsideV int
	Time                            time.Duration
	// Memory is what the process held at the end, in bytes.
	Memory uint64
	// Differences and States count the word differences and the states of the acceptor of an automatic structure. For a
	// Coxeter group, States counts the minimal roots.
	Differences, States int
}

// A Method is one entry of the plan of a run.
type Method struct {
	Name string
	// Share is how much work it may do for each unit that the completion in the given order does.
	Share float64
	// Work is what it has done. The unit is about one product of residues, and is the same on every machine.
	Work int64
	Time time.Duration
	// Settled says that this method gave the answer.
	Settled bool
}
