// Package fields asks a field for what only some fields have: parameters, a minimal polynomial, and a way to be interrupted.
package fields

import (
	"slices"

	"github.com/lpgb/lpgb/field"
)

// An Interruptible field has operations that can take long.
type Interruptible[E any] interface {
	// Until returns the same field, but its operations end early once stopped is true. Their
	// results may then be wrong, and must be thrown away.
	Until(stopped func() bool) field.Field[E]
}

// Until is [Interruptible.Until] for any field.
func Until[E any](k field.Field[E], stopped func() bool) field.Field[E] {
	if i, ok := k.(Interruptible[E]); ok {
		return i.Until(stopped)
	}
	return k
}

// A Generated field is made from its constants by named parameters, which may be algebraic.
type Generated[E any] interface {
	// Params returns the names of the parameters.
	Params() []string
	// Param returns parameter i as an element.
	Param(i int) E
}

// An Algebraic field is a [field.Extension], or has the rational functions over one. A field that is neither may answer "".
type Algebraic[E any] interface {
	// Minpoly returns the minimal polynomial, and Root the parameter that it names.
	Minpoly() string
	Root() (name string, root E)
}

// Minpoly is [Algebraic.Minpoly] for any field.
func Minpoly[E any](k field.Field[E]) string {
	if e, ok := k.(Algebraic[E]); ok {
		return e.Minpoly()
	}
	return ""
}

// Root is [Algebraic.Root] for any field.
func Root[E any](k field.Field[E]) (name string, root E) {
	if e, ok := k.(Algebraic[E]); ok {
		return e.Root()
	}
	return "", root
}

// Independent returns the names of the parameters of k that are not algebraic, in the order of the indices of [field.Parametric].
func Independent[E any](k field.Field[E]) []string {
	if p, ok := k.(Generated[E]); ok {
		root, _ := Root(k)
		return slices.DeleteFunc(slices.Clone(p.Params()), func(name string) bool { return name == root })
	}
	return nil
}

// Params returns the names of all parameters of k. One that is algebraic comes first.
func Params[E any](k field.Field[E]) []string {
	if root, _ := Root(k); root != "" {
		return append([]string{root}, Independent(k)...)
	}
	return Independent(k)
}

// Param returns the element that has this index among the Params.
func Param[E any](k field.Field[E], i int) E {
	name, root := Root(k)
	switch {
	case name == "":
		return k.(Generated[E]).Param(i)
	case i == 0:
		return root
	}
	return k.(Generated[E]).Param(i - 1)
}

// Integers reports whether k is not a field but Z, and returns that.
func Integers[E any](k field.Field[E]) (field.Z, bool) {
	if wrapped, ok := k.(interface{ Integers() field.Z }); ok {
		return wrapped.Integers(), true
	}
	z, ok := any(k).(field.Z)
	return z, ok
}

// IsUnit reports whether an element that is not 0 has an inverse.
func IsUnit[E any](k field.Field[E], a E) bool {
	_, integers := Integers(k)
	return !integers || k.IsOne(a) || k.IsOne(k.Neg(a))
}

// Check returns a *field.ArgumentError if k is nil, or was not made by its constructor. Such a field does not contain 0.
func Check[E any](k field.Field[E]) error {
	var zero E
	if partial, ok := k.(interface{ Contains(a E) bool }); k == nil || ok && !partial.Contains(zero) {
		return &field.ArgumentError{Cause: "the field is nil or a zero value; make it with its constructor, such as NewPrime"}
	}
	return nil
}
