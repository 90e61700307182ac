package format_test

import (
	"bytes"
	"encoding/json"
	"testing"

	"github.com/stretchr/testify/require"

	"github.com/lpgb/lpgb/format"
)

// pieces is a buffer that notes its largest write.
type pieces struct {
	text    bytes.Buffer
	largest int
}

func (p *pieces) Write(b []byte) (int, error) {
	p.largest = max(p.largest, len(b))
	return p.text.Write(b)
}

func TestMatricesAreWrittenAsTheyAreSpelt(t *testing.T) {
	const n = 5000
	m := &format.Matrices{Words: []string{"1"}, Letters: []string{"x", "y"}, Entries: make([][]format.Entry, 2)}
	for i := range n {
		m.Entries[0] = append(m.Entries[0], format.Entry{Row: i, Column: i + 1, Value: "-2"})
	}
	var out pieces
	require.NoError(t, format.Document{Matrices: m}.WriteJSON(&out))
	var got struct{ Matrices map[string][][3]json.Number }
	require.NoError(t, json.Unmarshal(out.text.Bytes(), &got))
	require.Len(t, got.Matrices["x"], n)
	require.Equal(t, [3]json.Number{"7", "8", "-2"}, got.Matrices["x"][7])
	require.Equal(t, [][3]json.Number{}, got.Matrices["y"])
	require.Less(t, out.largest, out.text.Len()/10)
}
