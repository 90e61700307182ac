package orbit

import (
	"slices"

	"github.com/lpgb/lpgb/engine/internal/coef"
	"github.com/lpgb/lpgb/engine/internal/images"
	"github.com/lpgb/lpgb/engine/internal/images/lift"
	"github.com/lpgb/lpgb/engine/internal/linear/f4"
	"github.com/lpgb/lpgb/field/poly"
	"github.com/lpgb/lpgb/free"
	"github.com/lpgb/lpgb/internal/list"
	"github.com/lpgb/lpgb/internal/par"
	"github.com/lpgb/lpgb/internal/polys"
)

// methods holds what the linear algebra keeps from round to round.
type methods struct {
	k coef.Field
	// tails has two shapes for each polynomial: its tail, and all its terms. Those that the matrix in hand does not use are nil.
	tails    f4.Tails
	solver   *f4.Solver
	large    bool         // a round has been too large for exact arithmetic
	noImages bool         // the images have been given up
	plan     *images.Plan // nil unless the run is recorded
	inImage  bool
}

func (m *methods) newShapes() uint32 {
	m.tails = append(m.tails, nil, nil)
	return uint32(len(m.tails) - 2)
}

// use returns the shape of the tail of an element, or of all its terms.
func (m *methods) use(e *element, whole bool) uint32 {
	if whole {
		m.tails[e.shape+1] = poly.Raw(e.poly)
		return e.shape + 1
	}
	m.tails[e.shape] = poly.Raw(e.poly)[1:]
	return e.shape
}

// smallWork is what exact arithmetic may spend on a round before chance is used: a few milliseconds.
const smallWork = 600_000

// roundWork is about what the least round costs, in entries of a matrix.
const roundWork = 1000

// solve returns the elements that some tasks give. It is the whole choice of method, which depends on the problem alone.
func (c *completion) solve(tasks []task, sugar int, tidy bool) (found []coef.Poly, err error) {
	if len(tasks) == 0 {
		return nil, nil
	}
	clear(c.tails)
	m, spell := c.builder.build(tasks, sugar, tidy)
	if m == nil || c.err != nil {
		return nil, c.err
	}
	c.Pool.Charge(roundWork + len(m.Cols) + 8*(len(c.living)+len(c.tasks)))
	var useful []int
	c.step.Method = "exact matrix"
	switch {
	case c.staysExact(m, tasks):
		found, useful = f4.Exact(c.Pool, c.k, m, c.tails, spell)
	case !c.large && !c.inImage:
		small, release := c.Pool.Within(c.Pool.Threads(), smallWork)
		defer release()
		if found, _ = f4.Exact(small, c.k, m, c.tails, spell); !small.Stopped() {
			break
		}
		c.large = true
		fallthrough
	default:
		if !f4.Suits(c.k) {
			return nil, images.ErrSwell
		}
		found, useful, err = c.inLanes(m, spell)
	}
	if c.Pool.Stopped() {
		return nil, nil
	}
	if c.plan != nil && len(found) > 0 {
		record := f4.NewRecord(m, c.tails, spell(), found, useful)
		c.plan.Moves = append(c.plan.Moves, images.Move{Leads: list.Map(found, coef.LeadingWord), Matrix: record, Constants: c.unrecorded})
	}
	if len(found) > 0 {
		c.unrecorded = nil
	}
	return found, err
}

// staysExact reports whether a matrix is solved over the field itself, one row at a time, however large it is.
func (c *completion) staysExact(m *f4.Matrix, tasks []task) bool {
	// A multiple of a binomial reaches one monomial, so nothing fills in.
	binomial := len(m.Cols) <= 2*len(m.Reducers)+4*len(m.Rows) && !slices.ContainsFunc(tasks, func(t task) bool { return t.a.poly.Len() > 2 })
	if _, overPrime := c.k.(coef.Residues); overPrime {
		return binomial || !f4.Suits(c.k)
	}
	hasImages := c.Chance != nil && images.Descends(c.k) && !c.noImages
	return !hasImages || binomial && c.k == coef.Rationals{}
}

func (c *completion) inLanes(m *f4.Matrix, spell func() []free.Word) (found []coef.Poly, useful []int, err error) {
	if c.solver == nil {
		var source *lift.Source
		if c.k == (coef.Rationals{}) {
			source = lift.NewSource(c.Pool.Threads(), c.Chance)
		}
		chance := c.Chance
		if c.plan != nil {
			chance = nil // random combinations do not tell which rows were useful
		}
		c.solver = f4.NewSolver(c.k, source, chance)
	}
	c.step.Method = "matrix"
	if c.solver.Begin(c.tails); c.plan != nil {
		found, useful = c.solver.ByRows(c.Pool, m, spell)
		return found, useful, nil
	}
	found, ok := c.solver.Solve(c.Pool, m, 0, spell)
	if c.solver.End(len(m.Rows), len(found)); !ok {
		return nil, nil, images.ErrSwell
	}
	return found, nil, nil
}

// recordBasis adds the elements of a state to the plan, if there is one and they have changed.
func (c *completion) recordBasis(basis []*element) {
	if c.plan != nil && (len(c.plan.Moves) == 0 || c.plan.Moves[len(c.plan.Moves)-1].Basis == nil) {
		c.plan.Moves = append(c.plan.Moves, images.Move{Basis: list.Map(basis, func(e *element) int { return int(e.shape) })})
	}
}

// inImage is the images.Engine.
type inImage struct {
	ring   *Ring
	opts   Options
	narrow bool
}

func (i inImage) Narrow() bool { return i.narrow }

func (i inImage) Compare(a, b free.Word) int {
	return i.ring.Compare(i.ring.Monomial(a), i.ring.Monomial(b))
}

func (i inImage) Degree(f coef.Poly) int {
	_, degree := polys.Span(f, func(w free.Word) int { return i.ring.Degree(i.ring.Monomial(w)) })
	return degree
}

func (i inImage) Record(ctl control, start *images.Image, plan *images.Plan) (state, error) {
	c := newCompletion(ctl, i.ring, start.Field, start.Relations, i.opts)
	c.plan, c.inImage, c.to = plan, true, start.To
	return c.run()
}

// Replay is arithmetic alone. It never looks at a monomial.
func (inImage) Replay(pool *par.Pool, start *images.Image) images.Follower {
	var tails f4.Tails
	keep := func(fs []coef.Poly) {
		for _, f := range fs {
			tails = append(tails, poly.Raw(f)[1:], poly.Raw(f))
		}
	}
	keep(slices.Concat(start.Known, start.Relations))
	var solver *f4.Solver
	if _, overPrime := start.Field.(coef.Residues); overPrime && f4.Suits(start.Field) {
		solver = f4.NewSolver(start.Field, nil, nil)
	}
	made, basis := 0, []coef.Poly(nil)
	return func(plan *images.Plan) ([]coef.Poly, bool) {
		for ; made < len(plan.Moves); made++ {
			m := plan.Moves[made]
			if m.Matrix == nil {
				basis = list.Map(m.Basis, func(shape int) coef.Poly {
					return poly.Wrap(slices.DeleteFunc(slices.Clone(tails[shape+1]), func(t coef.Term) bool { return start.Field.IsZero(t.Coef) }))
				})
				continue
			}
			for _, exact := range m.Constants {
				mapped, ok := constantsIn(start.To, exact)
				if tails = append(tails, mapped); !ok {
					return nil, false
				}
			}
			found, ok := m.Matrix.Replay(pool, start.Field, solver, tails)
			if keep(found); !ok {
				return nil, false
			}
		}
		return basis, true
	}
}
