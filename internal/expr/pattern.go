package expr

import (
	"regexp"
	"sync"
)

// Pattern returns a regular expression that is compiled at its first use, since a run
// needs few of them.
func Pattern(text string) func() *regexp.Regexp {
	return sync.OnceValue(func() *regexp.Regexp { return regexp.MustCompile(text) })
}
