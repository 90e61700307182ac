package bench

import (
	"cmp"
	"context"
	"fmt"
	"maps"
	"math"
	"slices"
	"strconv"
	"strings"
	"time"

	"github.com/lpgb/lpgb/engine"
	"github.com/lpgb/lpgb/engine/problem"
	"github.com/lpgb/lpgb/format"
	"github.com/lpgb/lpgb/internal/expr"
	"github.com/lpgb/lpgb/internal/files"
	"github.com/lpgb/lpgb/internal/list"
)

// A window writes the variables of a ring with an action as plain ones, up to a width. It works on text, and so shares nothing with the engine.
type window struct {
	increasing bool
	width      int
	variables  map[string][]int // by their plain names, with their weights and indices
}

var indexed = expr.Pattern(`([\pL_][\pL\d_]*)\(([\d,]+)\)`)

// rewrite applies a map to the indices of each variable of a polynomial, and returns the largest weight too.
func (w *window) rewrite(f string, move func(indices []int)) (image string, weight int) {
	return indexed().ReplaceAllStringFunc(f, func(variable string) string {
		parts := indexed().FindStringSubmatch(variable)
		indices, _ := integers(strings.Split(parts[2], ","), 0, math.MaxInt) // the pattern has only digits
		move(indices)
		own := list.Sum(indices)
		if w.increasing {
			own = slices.Max(indices)
		}
		name := parts[1] + "_" + strings.Join(list.Map(indices, strconv.Itoa), "_")
		if weight = max(weight, own); own <= w.width {
			w.variables[name] = append([]int{own}, indices...)
		}
		return name
	}), weight
}

// mostImages bounds an orbit that is written out.
const mostImages = 100_000

// orbit returns the images of f in the window, by steps: a shift, or the map that skips one index.
func (w *window) orbit(ctx context.Context, f string) (images []string) {
	seen := map[string]bool{}
	for queue := [][]int{nil}; len(queue) > 0 && len(images) <= mostImages && ctx.Err() == nil; queue = queue[1:] {
		steps := 0
		image, weight := w.rewrite(f, func(indices []int) {
			for _, step := range queue[0] {
				for j, index := range indices {
					if w.increasing && index >= step || !w.increasing && j == step {
						indices[j]++
					}
				}
			}
			steps = len(indices)
		})
		if w.increasing {
			steps = w.width + 1
		}
		if !seen[image] && weight <= w.width {
			seen[image], images = true, append(images, image)
			for step := range steps {
				queue = append(queue, append(slices.Clip(queue[0]), step))
			}
		}
	}
	return images
}

// orbitScript prints Singular's milliseconds, how many of our elements its basis does not reduce to zero, and that basis.
const orbitScript = `ring @r = (%s), (%s), dp; short = 0; system("--ticks-per-sec", 1000);
ideal @i = %s;
int @t = rtimer; ideal @g = std(@i); rtimer - @t;
size(reduce(ideal(%s), @g));
string(@g); quit;
`

// raceOrbit times Singular on the written-out orbits, in degrevlex, up to twice the weight of the relations
// or to one more than that of our basis. Each basis must reduce the other to zero.
func (row *Row) raceOrbit(ctx context.Context, p *problem.Problem, ours *problem.Result) error {
	keys := map[string]string{}
	for _, key := range p.Info().Ring {
		keys[key.Name] = key.Value
	}
	_, err := strconv.Atoi(cmp.Or(keys["shifts"], "1"))
	hasCoordinates, hasPlainName := err != nil, slices.Contains(strings.Split(keys["indices"], ", "), "0")
	if hasCoordinates || hasPlainName || keys["minpoly"] != "" || ours.Status() != engine.Complete {
		row.Uncompared = "Singular needs a complete basis, coefficients that do not move, no minpoly, and indices on each name"
		return nil // the case is still timed
	}
	w := &window{increasing: p.Info().Kind == files.Equivariant, variables: map[string][]int{}}
	lines := func(s format.Section) []string { return list.Map(list.UpTo(s.Len), s.Line) }
	relations, basis := lines(p.Document().Sections[0]), lines(ours.Basis().Section)
	for i, f := range slices.Concat(relations, basis) {
		_, weight := w.rewrite(f, func([]int) {})
		if w.width = max(w.width, weight+1); i < len(relations) {
			w.width = max(w.width, 2*weight)
		}
	}
	basis = list.Map(basis, func(f string) string { plain, _ := w.rewrite(f, func([]int) {}); return plain })
	var orbits []string
	for _, f := range relations {
		if orbits = append(orbits, w.orbit(ctx, f)...); len(orbits) > mostImages {
			row.Uncompared = "the orbits are too large to write out"
			return nil
		}
	}
	if len(w.variables) == 0 || len(basis) == 0 {
		row.Uncompared = "the relations have no variable"
		return nil
	}
	variables := slices.SortedFunc(maps.Keys(w.variables), func(a, b string) int {
		return cmp.Or(slices.Compare(w.variables[b], w.variables[a]), cmp.Compare(a, b))
	})
	limited, cancel := context.WithTimeout(ctx, time.Minute)
	defer cancel()
	coefficients := strings.TrimSuffix(strings.Replace(keys["field"], "Q", "0", 1)+", "+keys["params"], ", ")
	script := fmt.Sprintf(orbitScript, coefficients, strings.Join(variables, ", "), strings.Join(orbits, ",\n"), strings.Join(basis, ",\n"))
	printed, err := row.runSingular(limited, strings.NewReader(script))
	if limited.Err() != nil && ctx.Err() == nil {
		row.Singular, row.Uncompared = 0, "Singular did not finish in a minute"
		return nil // the case is still timed
	} else if err != nil || len(printed) < 3 {
		return cmp.Or(err, fmt.Errorf("on %s, Singular printed no basis", row.Name))
	}
	milliseconds, err := strconv.Atoi(printed[0])
	if err != nil {
		return fmt.Errorf("on %s, Singular printed no time: %w", row.Name, err)
	}
	row.Singular = float64(max(milliseconds, 1)) / 1000
	remainders, err := ours.Problem().Reduce(ctx, printed[2:], engine.Options{})
	switch {
	case err != nil:
	case slices.ContainsFunc(remainders.Lines, func(h string) bool { return h != "0" }):
		row.Fault = "an element of Singular's basis does not reduce to zero"
	case printed[1] != "0":
		row.Uncompared = fmt.Sprintf("the orbits up to %d do not give %s of the elements", w.width, printed[1])
	}
	return err
}
