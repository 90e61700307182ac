package timings

import (
	"strings"
	"testing"

	"github.com/stretchr/testify/require"

	"github.com/lpgb/lpgb/bench"
)

func TestTablesKeepNamesAsText(t *testing.T) {
	for name, want := range map[string]string{"markdown": `| a\|&lt;b,c |`, "csv": `"a|<b,c"`, "svg": "a|&lt;b,c"} {
		var out strings.Builder
		require.NoError(t, Write(&out, []bench.Row{{Name: "a|<b,c", Seconds: 1}}, name))
		require.Contains(t, out.String(), want)
	}
}
