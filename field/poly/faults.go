package poly

import "fmt"

// A RelationError is a fault in one of the polynomials that were given, which count from 0.
type RelationError struct {
	Index int
	Cause string
}

func (e *RelationError) Error() string { return fmt.Sprintf("relation %d: %s", e.Index+1, e.Cause) }

// A Fault is what a check found to be wrong with a basis.
type Fault struct {
	// Elements holds the indices of the polynomials at fault.
	Elements []int
	Cause    string
}

func (f *Fault) Error() string { return f.Cause }
