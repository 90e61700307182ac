package loop

import (
	"github.com/lpgb/lpgb/engine/internal/coef"
	"github.com/lpgb/lpgb/engine/internal/complete/rewrite"
	"github.com/lpgb/lpgb/engine/internal/complete/round"
	"github.com/lpgb/lpgb/engine/internal/images/lift"
	"github.com/lpgb/lpgb/engine/internal/linear/f4/words"
	"github.com/lpgb/lpgb/engine/internal/linear/tables"
	"github.com/lpgb/lpgb/field/poly"
	"github.com/lpgb/lpgb/free"
	"github.com/lpgb/lpgb/internal/list"
	"github.com/lpgb/lpgb/internal/must"
	"github.com/lpgb/lpgb/internal/par"
)

// methods holds those that keep something from round to round. Each is made when it is first needed, since that draws its random numbers.
type methods struct {
	rewriting  *rewrite.Method
	keptTables *tables.Method
	keptMatrix *words.Method
	source     *lift.Source // nil unless rounds over Q are lifted
	rivalry    round.Rivalry
	large      bool // a round has been too large for Small
	noImages   bool // Images has given up
	swelled    bool // the lift of a round has given up on its long coefficients
}

// primes returns the source of the lifts, or nil if there are none.
func (c *completion) primes() *lift.Source {
	if c.source == nil && c.Chance != nil && c.ring.Field() == (coef.Rationals{}) {
		c.source = lift.NewSource(c.Pool.Threads(), c.Chance)
	}
	return c.source
}

func (c *completion) tables() *tables.Method {
	if c.keptTables == nil {
		c.keptTables = tables.New(c.ring, c.primes(), c.Chance)
	}
	return c.keptTables
}

func (c *completion) matrix() *words.Method {
	if c.keptMatrix == nil {
		c.keptMatrix = words.New(c.ring, c.primes(), c.Chance)
	}
	return c.keptMatrix
}

// solve does a round, and returns the method that did. It does nothing if that is one which takes over the completion.
func (c *completion) solve(b *round.Batch) (found []coef.Poly, by Method) {
	if c.Solver != nil {
		return c.Solver.Solve(c.Pool, b), Method(c.Solver.Name())
	}
	switch by = c.choose(b); by {
	case Rewriting:
		return c.rewriting.Solve(c.Pool, b), by
	case Small:
		found, c.large = c.solveIfSmall(b)
		if c.large {
			return c.solve(b)
		}
		return found, Tables
	case Tables, Matrix, TablesFirst, MatrixFirst:
		b.Overlaps = round.SmallestFirst(c.Pool, c.ring, b)
		if found, by = c.solveWithinLimit(b, by); b.Swell != nil && b.Swell.Load() {
			c.swelled, b.Swell, b.Postponed = true, nil, nil
			c.dropCaches()
			return c.solve(b)
		}
		return found, by
	}
	return nil, by
}

// smallWork is what Small may spend on a round: about two milliseconds.
const smallWork = 400_000

// solveIfSmall is the method Small. Whether it succeeds decides the certainty of the result, so that must depend on the
// batch alone: hence one thread and fresh tables.
func (c *completion) solveIfSmall(b *round.Batch) (found []coef.Poly, large bool) {
	limited, release := c.Pool.Within(1, smallWork)
	defer release()
	for i := 0; i < len(b.Basis) && !limited.Stopped(); i++ {
		limited.Charge(tables.LookUpWork * b.Leads.Word(i).Len())
	}
	quiet := *b
	quiet.Overlaps, quiet.Progress, quiet.Divisible = round.SmallestFirst(limited, c.ring, b), nil, false
	return tables.New(c.ring, nil, nil).Solve(limited, &quiet), limited.Stopped()
}

// solveLarge does a round, or a piece of one, by the tables or the matrix.
func (c *completion) solveLarge(pool *par.Pool, b *round.Batch, m Method) ([]coef.Poly, Method) {
	solve := func(m round.Rival, pool *par.Pool) []coef.Poly {
		if m == round.Matrix {
			return c.matrix().Solve(pool, b)
		}
		return c.tables().Solve(pool, b)
	}
	guess, either := map[Method]round.Rival{MatrixFirst: round.Matrix, TablesFirst: round.Tables}[m]
	if !either {
		return solve(round.Rival(m), pool), m
	}
	c.matrix() // it draws now, so that the certainty does not depend on who wins
	found, by := round.Hold(&c.rivalry, pool, guess, c.Bound-b.Degree, solve)
	return found, Method(by)
}

// reduceTails returns the elements with these indices, their tails in normal form.
func (c *completion) reduceTails(b *round.Batch, indices []int) []coef.Poly {
	if c.Solver != nil {
		return c.Solver.ReduceTails(c.Pool, b, indices)
	}
	tails := list.Map(indices, func(i int) coef.Poly { return b.Basis[i].Tail() })
	if b.Filtered && c.keptTables != nil {
		tails = c.keptTables.NormalForms(c.Pool, b, tails)
	} else {
		tails = NewReducer(c.ring, b)(c.Pool, tails)
	}
	for j, i := range indices {
		tails[j] = c.ring.Add(poly.Wrap(poly.Raw(b.Basis[i])[:1]), tails[j])
	}
	return tails
}

// NewReducer returns normal forms by monic elements of which no leading word divides another. Only b.Basis
// and b.Leads are used. Threads may share it, with pools of one size.
func NewReducer(r *coef.Ring, b *round.Batch) func(*par.Pool, []coef.Poly) []coef.Poly {
	switch {
	case b.Leads.Start().Matches():
		return func(_ *par.Pool, fs []coef.Poly) []coef.Poly { return make([]coef.Poly, len(fs)) }
	case rewrite.Binomial(b.Basis):
		return rewrite.NewReducer(r, b).NormalForms
	}
	return tables.NewReducer(r, b)
}

// inZech is the method Zech.
func (c *completion) inZech() (state, error) {
	z, ctl := coef.NewZech(c.ring.Field()), c.control
	back := func(s state) state {
		s.Basis, s.Waiting = coef.Map(s.Basis, z.Out), coef.Map(s.Waiting, z.Out)
		return s
	}
	ctl.Known, ctl.Chance = coef.Map(c.Known, z.In), nil
	ctl.Reached = func(s state) bool { return c.Reached(back(s)) }
	s, err := Complete(ctl, must.Get(free.New[coef.Value](z, c.ring.Config())), coef.Map(c.relations, z.In), c.Options)
	return back(s), err
}
