package field

// An ArgumentError says that a call was given something that it cannot take: a nil ring, the zero
// [Prime], a coefficient outside its field, or a polynomial of another ring.
type ArgumentError struct{ Cause string }

func (e *ArgumentError) Error() string { return e.Cause }

// contains reports whether a is an element of k. A field whose type E has values that are no elements says so by a method Contains,
// which is false for all a if the field itself is not valid.
func contains[E any](k Field[E], a E) bool {
	c, ok := k.(interface{ Contains(a E) bool })
	return !ok || c.Contains(a)
}

// checkConstants refuses those that a larger field cannot be made from.
func checkConstants[E any](k Field[E]) error {
	var zero E
	if _, integers := any(k).(Z); integers {
		return &ArgumentError{"parameters are not offered over Z"}
	} else if k == nil || !contains(k, zero) {
		return &ArgumentError{"the constants are nil or a zero value; make them with their constructor, such as NewPrime"}
	}
	return nil
}
