package orbit

import (
	"cmp"
	"slices"
	"time"

	"github.com/lpgb/lpgb/engine/internal/coef"
	"github.com/lpgb/lpgb/engine/internal/complete/run"
	"github.com/lpgb/lpgb/engine/internal/images"
	"github.com/lpgb/lpgb/engine/internal/linear/f4"
	"github.com/lpgb/lpgb/engine/stats"
	"github.com/lpgb/lpgb/field/poly"
	"github.com/lpgb/lpgb/free"
	"github.com/lpgb/lpgb/internal/list"
	"github.com/lpgb/lpgb/internal/memory"
	"github.com/lpgb/lpgb/internal/mono"
)

type (
	control = run.Control[free.Word]
	state   = run.State[free.Word]
)

// Options say how a completion goes.
type Options struct {
	// Threads is the most that the images of a field with parameters may take, since the pool has only one.
	Threads int
	// NoLevels takes the pairs by their size alone. That is fair only if finitely many variables are normal, and no degree is finished before the end.
	NoLevels bool
}

// noLevels is the level of a run that has none.
const noLevels = run.Unbounded - 1

type completion struct {
	*Ring
	control
	methods
	twisting
	err error

	elements []*element // all that have been inserted
	living   []*element
	indexed  []*element
	index    Index
	classes  []*class
	byCode   map[Class]*class
	lists    map[classPair]*orbitList

	level   int
	tasks   []task
	given   []coef.Poly
	waiting []task // the relations above the level
	// untidy says that a tail may be reducible. ReachesBeyond says that an element has given way to a copy
	// from beyond the level, whose pairs may never be formed.
	untidy, reachesBeyond bool
	ecarts                bool // some element has had a term of greater size than its leading one
	// The last round had this sugar, and the last partial state was reported after this much work.
	sugar    int
	reported int64

	builder  builder
	searches []Search // by thread
	code     []byte
	powers   []mono.Power

	step  stats.Step
	begun time.Time
	steps []stats.Step
}

// Complete computes a basis of the relations and ctl.Known over k, whose words are those of r. It returns the last state that it reached,
// with an error unless that is the final one.
func Complete(ctl control, r *Ring, k coef.Field, relations []coef.Poly, opts Options) (state, error) {
	return images.Complete(inImage{r, opts, f4.Suits(k)}, ctl, k, opts.Threads, func(gaveUp bool) (state, error) {
		c := newCompletion(ctl, r, k, relations, opts)
		c.noImages = gaveUp
		return c.run()
	})
}

func newCompletion(ctl control, r *Ring, k coef.Field, relations []coef.Poly, opts Options) *completion {
	c := &completion{
		Ring: r, control: ctl, methods: methods{k: k}, twisting: newTwisting(),
		index: r.NewIndex(), byCode: map[Class]*class{}, lists: map[classPair]*orbitList{},
		given: relations, level: ctl.Resolved, searches: make([]Search, ctl.Pool.Threads()), begun: time.Now(),
	}
	c.builder = builder{completion: c, table: table{packing: newPacking(r, nil, 2)}}
	if opts.NoLevels {
		c.level = noLevels
	}
	for _, f := range ctl.Known {
		e := c.insert(c.element(f))
		e.settled, e.paired = true, ctl.Resolved
	}
	if ctl.Begun.Relations > 0 && opts.NoLevels {
		relations = c.carryOn(relations)
	}
	for _, f := range relations {
		e := c.element(f)
		c.waiting = append(c.waiting, task{a: c.copy(e, e.class.identity), degree: e.degree, sugar: r.Size(e.lead) + e.ecart})
	}
	return c
}

// fail stops the run, unless the error is nil.
func (c *completion) fail(err error) {
	if err != nil {
		c.err = cmp.Or(c.err, err)
		c.Pool.Fail(err)
	}
}

// element measures a polynomial, and gives it the next shape.
func (c *completion) element(f coef.Poly) *element {
	monomials := list.Map(poly.Raw(f), func(t coef.Term) mono.Monomial { return c.Monomial(t.Monomial) })
	e := &element{poly: f, lead: monomials[0], shape: c.newShapes(), paired: -1}
	degree, size := c.Degree(e.lead), c.Size(e.lead)
	e.degree, e.graded = degree, true
	for _, m := range monomials {
		d := c.Degree(m)
		e.degree, e.ecart, e.graded = max(e.degree, d), max(e.ecart, c.Size(m)-size), e.graded && d == degree
		if mono.TooLarge(m) {
			c.fail(mono.ErrExponent)
		}
	}
	e.excess, c.ecarts = e.degree-degree, c.ecarts || e.ecart > 0
	code := c.Class(monomials, e.degree)
	if e.class = c.byCode[code]; e.class == nil {
		e.class = &class{code: code, numbers: map[Shift]int32{}}
		e.class.identity = e.class.number(string(c.Between(nil, code, e.lead, mono.Powers(e.lead))))
		c.byCode[code], c.classes = e.class, append(c.classes, e.class)
	}
	return e
}

func (c *completion) insert(e *element) *element {
	e.number = int32(len(c.elements))
	c.elements, c.indexed = append(c.elements, e), append(c.indexed, e)
	c.living, e.class.members = append(c.living, e), append(e.class.members, e)
	c.index.Add(e.lead, e.number)
	return e
}

// run is the main loop.
func (c *completion) run() (last state, err error) {
	last = state{Basis: c.Known, Waiting: c.given, Degree: c.Resolved}
	for first := true; ; first = false {
		// The state is that of the level which is finished, and holds up to the next one with work.
		next := c.state()
		more := c.advance()
		if c.Pool.Stopped() {
			return last, cmp.Or(c.err, run.ErrStopped)
		}
		if next.Degree, next.Complete = c.Bound, !more; !more || c.level > c.Bound {
			return next, nil
		}
		if next.Degree = c.level - 1; c.level != noLevels && (first || next.Degree > last.Degree) {
			if last = next; !c.Reached(last) {
				return last, run.ErrStopped
			}
		}
		if err := c.finishLevel(); err != nil {
			return last, err
		}
	}
}

// advance goes to the next level that has a task, and reports whether there is one.
func (c *completion) advance() bool {
	for !c.Pool.Stopped() {
		c.tasks = append(c.tasks, take(&c.waiting, func(t task) bool { return t.degree <= c.level })...)
		c.pairAll()
		if c.tasks = c.dropChained(c.tasks); len(c.tasks) > 0 || c.untidy {
			return true
		}
		next := run.Unbounded
		for _, t := range c.waiting {
			next = min(next, t.degree)
		}
		for _, f := range c.classes {
			for _, g := range c.classes {
				if len(f.members) > 0 && len(g.members) > 0 && g.members[0].number < f.members[len(f.members)-1].number {
					next = min(next, c.orbits(classPair{f, g, false}).next)
				}
			}
			if len(f.members) > 0 {
				next = min(next, c.orbits(classPair{f, f, true}).next)
			}
		}
		if next == run.Unbounded {
			break
		}
		c.level = next
	}
	return false
}

// take removes some tasks from a list, and returns them.
func take(tasks *[]task, wanted func(task) bool) (taken []task) {
	*tasks = slices.DeleteFunc(*tasks, func(t task) bool {
		if wanted(t) {
			taken = append(taken, t)
		}
		return wanted(t)
	})
	return taken
}

func (c *completion) pairAll() {
	for _, e := range c.living {
		if e.paired < c.level {
			c.pairUp(e)
		}
	}
}

// dropChained returns the tasks that the chain criterion leaves, in the same memory.
func (c *completion) dropChained(tasks []task) []task {
	chained := make([]bool, len(tasks))
	c.Pool.For(len(tasks), 64, func(thread, i int) { chained[i] = c.chained(tasks[i], &c.searches[thread]) })
	left := tasks[:0]
	for i, t := range tasks {
		if !chained[i] {
			left = append(left, t)
		}
	}
	c.step.Chain += len(tasks) - len(left)
	return left
}

// finishLevel does rounds of the least sugar until no task is left, and leaves the basis reduced.
func (c *completion) finishLevel() error {
	for len(c.tasks) > 0 || c.untidy {
		var err error
		if len(c.tasks) > 0 {
			err = c.round()
		} else {
			err = c.tidy()
		}
		if c.pairAll(); err != nil || c.Pool.Stopped() {
			return cmp.Or(c.err, err, run.ErrStopped)
		}
	}
	c.closeStep()
	return nil
}

func (c *completion) round() error {
	sugar := slices.MinFunc(c.tasks, func(s, t task) int { return cmp.Compare(s.sugar, t.sugar) }).sugar
	if !c.reportPartly(sugar) {
		return run.ErrStopped
	}
	batch := take(&c.tasks, func(t task) bool { return t.sugar == sugar })
	if batch = c.dropChained(batch); len(batch) == 0 {
		return nil
	}
	degree := c.level
	if degree == noLevels {
		degree = sugar
	}
	if degree != c.step.Degree {
		c.closeStep()
	}
	c.step.Degree = degree
	c.Progress(c.step.Degree, c.step.Overlaps, c.step.Overlaps+len(batch)+len(c.tasks))
	found, err := c.solve(batch, sugar, false)
	c.step.Overlaps, c.step.New = c.step.Overlaps+len(batch), c.step.New+len(found)
	for _, f := range found {
		e := c.insert(c.element(f))
		if a := c.copy(e, e.class.identity); c.Twist != nil {
			for _, x := range c.Twist.Closing(e.lead) {
				c.tasks = append(c.tasks, task{a: a, b: a, sugar: c.Size(e.lead) + c.Size(x) + e.ecart, by: &x})
			}
		}
		if len(mono.Powers(e.lead)) == 0 {
			// The ideal is the whole ring.
			for _, other := range c.living {
				other.redundant, other.retired = other != e, other != e
			}
			c.tasks, c.waiting, e.paired = nil, nil, run.Unbounded
		}
	}
	if len(found) > 0 {
		c.untidy = true
		c.markRedundant()
	}
	return err
}

// tidy reduces the tails. An element whose class changes by that forms its pairs anew.
func (c *completion) tidy() error {
	for _, e := range c.indexed {
		e.retired, e.settled = e.redundant, true
	}
	c.sweep()
	reducible := make([]bool, len(c.monomials))
	for _, e := range c.living {
		for _, t := range poly.Raw(e.poly)[1:] {
			reducible[indexOf(t.Monomial)] = true
		}
	}
	c.Pool.For(len(reducible), 256, func(thread, i int) {
		reducible[i] = reducible[i] && c.divisor(c.monomials[i], run.Unbounded, &c.searches[thread]) != nil
	})
	var tasks []task
	for _, e := range c.living {
		if slices.ContainsFunc(poly.Raw(e.poly)[1:], func(t coef.Term) bool { return reducible[indexOf(t.Monomial)] }) {
			tasks = append(tasks, task{a: c.copy(e, e.class.identity)})
		}
	}
	slices.SortFunc(tasks, func(s, t task) int { return c.Compare(s.a.lead, t.a.lead) })
	found, err := c.solve(tasks, run.Unbounded, true)
	for i, f := range found {
		old, e := tasks[i].a.element, c.element(f)
		if e.settled = true; e.class != old.class {
			old.redundant, old.retired = true, true
			c.insert(e)
			continue
		}
		old.poly, old.shape, old.ecart, old.graded, old.copies = e.poly, e.shape, e.ecart, e.graded, nil
	}
	if c.sweep(); c.reachesBeyond && c.Bound < run.Unbounded {
		for _, e := range c.living {
			e.paired, e.copies = -1, nil
		}
	}
	c.untidy, c.reachesBeyond = false, false
	return err
}

func (c *completion) closeStep() {
	if c.step.Overlaps > 0 {
		c.step.Time, c.step.Memory = time.Since(c.begun), memory.Held()
		c.steps, c.step, c.begun = append(c.steps, c.step), stats.Step{}, time.Now()
	}
}

// state returns that at the end of a level, without its degree.
func (c *completion) state() state {
	basis := slices.SortedFunc(slices.Values(c.living), func(e, f *element) int { return c.Compare(e.lead, f.lead) })
	c.recordBasis(basis)
	return state{
		Basis:    list.Map(basis, func(e *element) coef.Poly { return e.poly }),
		Waiting:  list.Map(c.waiting, func(t task) coef.Poly { return t.a.poly }),
		Probable: c.Chance.Drawn(), Steps: slices.Clip(c.steps),
	}
}
