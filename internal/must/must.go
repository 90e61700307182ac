// Package must shortens tests and examples.
package must

// Get returns the value, and panics on an error.
func Get[T any](value T, err error) T {
	if err != nil {
		panic(err)
	}
	return value
}
