package expr

import (
	"regexp"
	"sync"
)

// Pattern returns a regular expression that is compiled at its first use. Compiling all of
// them at the start would take a fifth of a short run.
func Pattern(text string) func() *regexp.Regexp {
	return sync.OnceValue(func() *regexp.Regexp { return regexp.MustCompile(text) })
}
