// Package problemtest reads the problems of tests. It stands apart from sample, which the packages below problem import in their own tests.
package problemtest

import (
	"strings"
	"testing"

	"github.com/stretchr/testify/require"

	"github.com/lpgb/lpgb/engine/problem"
)

// Read returns the problem that a text states, or fails the test.
func Read(t *testing.T, text string) *problem.Problem {
	t.Helper()
	p, err := problem.Read(t.Context(), "text", strings.NewReader(text), problem.Settings{})
	require.NoError(t, err, text)
	return p
}
