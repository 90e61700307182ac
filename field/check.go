package field

// An ArgumentError says that a call was given something that it cannot take: a nil ring, the zero
// [Prime], a coefficient outside its field, or a polynomial of another ring.
type ArgumentError struct{ Cause string }

func (e *ArgumentError) Error() string { return e.Cause }

// A Checker is a field whose element type has values that are no elements.
type Checker[E any] interface {
	// Contains reports whether a is an element. It is false for all a if the field itself is not valid.
	Contains(a E) bool
}

// Contains reports whether a is an element of k.
func Contains[E any](k Field[E], a E) bool {
	c, ok := k.(Checker[E])
	return !ok || c.Contains(a)
}

// Check returns an *ArgumentError if k is nil, or was not made by its constructor.
func Check[E any](k Field[E]) error {
	var zero E
	if k == nil || !Contains(k, zero) {
		return &ArgumentError{"the field is nil or a zero value; make it with its constructor, such as NewPrime"}
	}
	return nil
}

// An Interruptible field has operations that can take long.
type Interruptible[E any] interface {
	// Until returns the same field, but its operations hurry once stopped is true. Their
	// results may then be wrong, and must be thrown away.
	Until(stopped func() bool) Field[E]
}

// Until is [Interruptible.Until] for any field.
func Until[E any](k Field[E], stopped func() bool) Field[E] {
	if i, ok := k.(Interruptible[E]); ok {
		return i.Until(stopped)
	}
	return k
}
