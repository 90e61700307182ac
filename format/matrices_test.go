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
	m := &format.Matrices{Words: []string{"1"}, List: []format.Matrix{{Letter: "x"}, {Letter: "y"}}}
	for i := range n {
		m.List[0].Entries = append(m.List[0].Entries, format.Entry{Row: i, Column: i + 1, Value: "-2"})
	}
	var out pieces
	require.NoError(t, m.WriteJSON(&out, nil))
	var got struct{ Matrices map[string][][3]json.Number }
	require.NoError(t, json.Unmarshal(out.text.Bytes(), &got))
	require.Len(t, got.Matrices["x"], n)
	require.Equal(t, [3]json.Number{"7", "8", "-2"}, got.Matrices["x"][7])
	require.Equal(t, [][3]json.Number{}, got.Matrices["y"])
	require.Less(t, out.largest, out.text.Len()/10)
}
