// Package format holds what lpgb writes: documents of keys and sections, as text, JSON or LaTeX, and the matrices of letters.
// It also has the error for a fault in a file. Package engine/problem reads the files of all systems, and makes these values.
package format

import (
	"fmt"
)

// An Error is a fault at a place in a file. Lines and columns count from 1.
type Error struct {
	File         string
	Line, Column int
	Cause        string
	// Excerpt is the line, or the part of it near the fault, with a caret below.
	Excerpt string
}

func (e *Error) Error() string {
	return fmt.Sprintf("%s:%d:%d: %s", e.File, e.Line, e.Column, e.Cause)
}
