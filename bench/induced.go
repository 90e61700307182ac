package bench

import (
	"context"
	"fmt"
	"slices"
	"strconv"
	"strings"

	"github.com/lpgb/lpgb/engine/problem"
)

// A braidGroup is that of a reflection group, as a Coxeter matrix and some more relations. The number 0 in the matrix means no relation.
type braidGroup struct {
	matrix string
	more   []string
}

// complexBraidGroup has some of the presentations of Broué, Malle and Rouquier.
func complexBraidGroup(name string) (braidGroup, bool) {
	triangle := []string{"(t3*t2*t5)^2 = (t2*t5*t3)^2", "(t2*t5*t3)^2 = (t5*t3*t2)^2"}
	g, known := map[string]braidGroup{
		"G29": {"1,3,2,2/3,1,4,3/2,4,1,3/2,3,3,1", []string{"(t4*t2*t3)^2 = (t2*t3*t4)^2"}},
		"G31": {"1,0,0,3,2/0,1,0,3,3/0,0,1,2,3/3,3,2,1,2/2,3,3,2,1", []string{"t1*t2*t3 = t2*t3*t1", "t2*t3*t1 = t3*t1*t2"}},
		"G33": {"1,3,2,2,2/3,1,3,2,3/2,3,1,3,3/2,2,3,1,2/2,3,3,2,1", triangle},
		"G34": {"1,3,2,2,2,2/3,1,3,2,3,2/2,3,1,3,3,2/2,2,3,1,2,3/2,3,3,2,1,2/2,2,2,3,2,1", triangle},
	}[strings.ToUpper(name)]
	return g, known
}

// induced is the right module over a Hecke algebra that is induced from the character t = q of a parabolic subalgebra.
// Its dimension is the index of the parabolic subgroup. In a cubic algebra the third root of each letter is 2.
func induced(args []string) (string, error) {
	g, known := complexBraidGroup(args[0])
	strands, cubic := strings.CutPrefix(args[0], "cubic")
	if cubic {
		n, err := integers([]string{strands}, 2, maxRank+1)
		if err != nil {
			return "", err
		}
		g.matrix = "A" + strconv.Itoa(n[0]-1)
	} else if !known {
		g.matrix = args[0]
	}
	matrix, err := coxeterMatrix(g.matrix)
	if err != nil {
		return "", err
	}
	var parabolic []int
	if args[1] != "none" {
		if parabolic, err = integers(strings.Split(args[1], ","), 1, len(matrix)); err != nil {
			return "", err
		}
	}
	t, q := numbered("t", len(matrix)), append(args, "q")[2]
	if q == "v" {
		return "", fmt.Errorf("%s is the generator of the module; give the parameter another name", q)
	}
	var relations []string
	for i := range matrix {
		order := fmt.Sprintf("(%s - (%s))*(%[1]s + 1)", t[i], q)
		if cubic {
			order += fmt.Sprintf("*(%s - 2)", t[i])
		}
		relations = append(append(relations, order), braidRelations(t, matrix, i)...)
	}
	relations = slices.Concat(relations, g.more)
	for _, i := range parabolic {
		relations = append(relations, fmt.Sprintf("v*%s = (%s)*v", t[i-1], q))
	}
	text, err := withParams([]string{q}, t, relations)
	return strings.Replace(text, "relations:\n", "module: v\nside: right\nrelations:\n", 1), err
}

// runModule measures a case of a module, to its dimension. That needs no basis of the algebra.
func (row *Row) runModule(ctx context.Context, p *problem.Problem, opts Options, stop func()) error {
	answer, err := p.Dimension(ctx, opts.Engine)
	if stop(); err != nil {
		return err
	}
	row.Degree, row.Status = p.Bound().String(), "stopped"
	if answer.Dimension == nil {
		return nil
	}
	row.Status, row.Dimension = "complete", answer.Dimension.String()
	if row.Dimension != row.KnownDimension {
		row.Fault = fmt.Sprintf("dimension %s, not the known %s", row.Dimension, row.KnownDimension)
	} else if opts.Singular || opts.KBMAG {
		row.Uncompared = "no peer takes a module"
	}
	return nil
}
