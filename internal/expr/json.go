package expr

import (
	"encoding/json"
	"strings"

	"github.com/lpgb/lpgb/internal/list"
)

// Quote returns s as a string of JSON.
func Quote(s string) string {
	b, _ := json.Marshal(s) // a string always encodes
	return string(b)
}

// QuoteAll returns a list of strings in JSON, which GAP reads too.
func QuoteAll(values []string) string { return "[" + strings.Join(list.Map(values, Quote), ", ") + "]" }
