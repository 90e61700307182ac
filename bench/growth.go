package bench

import (
	"cmp"
	"context"
	"fmt"
	"maps"
	"math/big"
	"slices"
	"strconv"
	"strings"

	"github.com/lpgb/lpgb/engine"
	"github.com/lpgb/lpgb/engine/problem"
	"github.com/lpgb/lpgb/internal/list"
)

// sphereRadius is the length of the elements that are counted. It is the last that hilbert lists by itself.
const sphereRadius = 20

// runGrowth measures a case up to its Hilbert series.
// A Coxeter group is checked twice: its series at sphereRadius, and its normal words of length up to 5.
func (row *Row) runGrowth(ctx context.Context, c Case, p *problem.Problem, opts Options, stop func()) error {
	answer, err := p.Hilbert(ctx, opts.Engine)
	if stop(); err != nil {
		return err
	}
	row.Degree, row.Status, row.Outputs, row.Over = answer.Result.Degree().String(), answer.Result.Status().String(), answer.Result.Len(), answer.Result.Over()
	radius := sphereRadius
	if bound, bounded := p.Bound().Get(); bounded && c.Diagram == "" {
		radius = bound
	}
	if len(answer.Coefficients) <= radius || ctx.Err() != nil {
		return nil //nolint:nilerr // the row says that the case was stopped
	}
	row.Sphere, row.KnownSphere = answer.Coefficients[radius].String(), c.Sphere
	if c.Diagram != "" {
		err = row.checkSteinberg(ctx, c)
	}
	switch {
	case err != nil || row.Fault != "":
	case row.Sphere != row.KnownSphere:
		row.Fault = fmt.Sprintf("%s elements of length %d, not the known %s", row.Sphere, radius, row.KnownSphere)
	case opts.KBMAG:
		err = row.raceAutgroup(ctx, p, answer.Result)
	case opts.Singular:
		row.Uncompared = "Singular needs a free algebra and a bound"
	}
	return err
}

func (row *Row) checkSteinberg(ctx context.Context, c Case) error {
	const radius = 5
	spheres, err := steinberg(ctx, c.Diagram)
	if err != nil {
		return err
	}
	keys := map[string]string{}
	maps.Copy(keys, c.Settings.Keys)
	keys["degree"] = strconv.Itoa(radius)
	p, err := problem.Read(ctx, c.Name, strings.NewReader(c.Text), problem.Settings{From: c.Settings.From, Keys: keys})
	if err != nil {
		return err
	}
	words, err := p.Words(ctx, engine.Options{})
	ball := int64(0)
	for _, n := range spheres[:radius+1] {
		ball += n
	}
	if row.KnownSphere = strconv.FormatInt(spheres[sphereRadius], 10); err == nil && int64(len(words.Lines)) != ball && ctx.Err() == nil {
		row.Fault = fmt.Sprintf("%d words up to length %d, not Steinberg's %d", len(words.Lines), radius, ball)
	}
	return err
}

// steinberg returns the growth of a Coxeter group in which every proper subdiagram is finite. The reciprocal of its series is the sum of ±t^N/W(t) over those,
// where W is the growth series and N its degree. Each W is counted from a Gröbner basis, so this shares nothing with the method of minimal roots.
func steinberg(ctx context.Context, diagram string) ([]int64, error) {
	matrix, err := coxeterMatrix(diagram)
	if err != nil {
		return nil, err
	}
	sum := make([]int64, sphereRadius+1)
	sum[0] = 1
	for subset := uint(1); subset < 1<<len(matrix)-1; subset++ {
		nodes := slices.DeleteFunc(list.UpTo(len(matrix)), func(i int) bool { return subset>>i&1 == 0 })
		rows := list.Map(nodes, func(i int) string {
			return strings.Join(list.Map(nodes, func(j int) string { return strconv.Itoa(matrix[i][j]) }), ",")
		})
		w, err := finiteGrowth(ctx, strings.Join(rows, "/"))
		if err != nil {
			return nil, err
		}
		for i, c := range reciprocal(w)[:max(sphereRadius+2-len(w), 0)] {
			sum[i+len(w)-1] += c * int64(1-2*(len(nodes)%2))
		}
	}
	return reciprocal(sum), nil
}

// finiteGrowth counts the elements of a finite Coxeter group by length, up to one past sphereRadius.
func finiteGrowth(ctx context.Context, matrix string) (counts []int64, err error) {
	text, _ := coxeter([]string{matrix}) // it is part of a valid one
	p, err := problem.Read(ctx, "subdiagram", strings.NewReader(text), problem.Settings{Keys: map[string]string{"degree": strconv.Itoa(sphereRadius + 2)}})
	if err != nil {
		return nil, err
	}
	result, err := p.Run(ctx, engine.Options{})
	if err != nil {
		return nil, err
	}
	numbers, _, err := result.HilbertFunction(ctx, sphereRadius+1)
	return slices.DeleteFunc(list.Map(numbers, (*big.Int).Int64), func(n int64) bool { return n == 0 }), cmp.Or(err, context.Cause(ctx))
}

// reciprocal inverts a series that begins with 1, up to sphereRadius.
func reciprocal(f []int64) []int64 {
	g := make([]int64, sphereRadius+1)
	g[0] = 1
	for n := range g {
		for i := 1; i <= n && i < len(f); i++ {
			g[n] -= f[i] * g[n-i]
		}
	}
	return g
}
