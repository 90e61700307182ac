package files_test

import (
	"fmt"
	"strings"
	"testing"

	"github.com/stretchr/testify/require"
)

func TestAllThatIsSavedOpensAgain(t *testing.T) {
	var long []string
	for e := 2100; e > 1; e-- {
		long = append(long, fmt.Sprint("q^", e))
	}
	sum := strings.Join(long, " + ")
	for _, c := range [][2]string{
		{"ring: skew\nsigma: power 2\nside: left", "x^4194303"},
		{"ring: skew\nsigma: power 2\nside: left", "x^1099511627776*s"},
		{"params: q", "x - q^10000000000"},
		{"params: q, r", "(q^250000000000000000*r^10000000000 + 1)/r^20000000000*x"},
		{"params: q", "(" + sum + ")/(" + sum + " + 1)*x"},
		{"field: Q", "x - 1" + strings.Repeat("0", 1_000_000)},
	} {
		saved := c[0] + "\nvars: x\nstatus: complete\nsize: 1\nbasis:\n" + c[1] + "\n"
		got := native(t, saved)
		require.True(t, strings.HasSuffix(got, "|"+c[1]), "%.300s", got)
	}
	for _, power := range []string{"(q^1099511627776)^1099511627776", "2^1099511627776", "x^1099511627776", "q^1099511627777"} {
		_, err := load("params: q\nvars: x\nrelations:\n" + power)
		require.ErrorContains(t, err, "limit", power)
	}
}
