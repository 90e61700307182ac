// Package vector is Linton's vector enumeration: Todd-Coxeter for linear relations. It finds a module of finite dimension
// from its presentation, and never computes in the algebra, which may be huge or infinite.
//
// Its vectors are words. They are defined degree by degree, and each relation of the algebra is pushed from each of them.
// What a push leaves is 0 in the module, and becomes a rule for its largest word. Since the largest word always goes, those that
// are left in the end are the normal words, and the rules are the reduced basis of the module over the free algebra. No change of basis follows.
//
// # What a finished run shows
//
// Let F be the free module over the free algebra, and N the submodule that its own relations and all w·f generate,
// for the words w and the relations f of the algebra. The module is F/N. Each rule is a combination of pushes and of
// multiples of earlier rules, so the rules generate a submodule R of N. In the end each letter after each living word is alive or has a rule. These
// leading words do not overlap, so the living words are a basis of F/R. Each f has been pushed from each of them, so f acts on F/R as 0, and the
// relations of the module are 0 there too. Hence R = N.
//
// That holds over the field in which the run was made, and no step of it is random. It does not carry over from a prime to Q:
// with v·(p·x - 1) = 0 a module vanishes modulo p only. So only a run over the field itself is called proved.
//
// With parameters the run divides only by the leading coefficients of its rules. At a point where none of them is 0, and the relations have
// values, every step still holds, and a push that left 0 still does. So those coefficients are all that must be nonzero.
//
// The run ends if the dimension is finite. The basis is then finite, each of its elements follows from finitely many pushes, and every push is made in time.
package vector

import (
	"math"
	"slices"

	"github.com/lpgb/lpgb/engine/internal/coef"
	"github.com/lpgb/lpgb/free"
	"github.com/lpgb/lpgb/internal/memory"
	"github.com/lpgb/lpgb/internal/par"
)

// A task is a program, by its index, and a word to run it from.
type task struct {
	program int32
	word    node
}

// An enumeration is one run, over one field.
type enumeration[C, S any] struct {
	table[C, S]
	// programs has those of the relations, and then that of the consequences for each letter.
	programs  []program
	relations []agenda
	drawn     int // so many of the killed words have had their consequences listed
	batches   []batch[C]
	waveSize  int // in batches
	// trace, if not nil, is told all that gave a rule.
	trace *trace
	room  room
}

// An agenda has the words from which a relation is yet to be pushed.
type agenda struct {
	words []node
	taken int // of the words that are kept at its vertex; for a relation of the module, 1 once it is done
}

// A batch is some tasks of one program, which go through it side by side.
type batch[C any] struct {
	program int32
	words   []node
	left    block[C]
	blocked laneSet
}

// A trace holds, for each degree, the waves that gave rules. Most pushes leave 0, so to follow it over another field costs far less than the run did.
type trace struct {
	degrees [][]wave
	leads   []free.Word // of the basis
}

// A wave is some tasks that were run against one table, and the words that they killed, ascending.
type wave struct {
	useful []task
	killed []node
}

func newEnumeration[C, S any](pool *par.Pool, a *action, k coef.Field, arith arithmetic[C, S], relations []coef.Poly) *enumeration[C, S] {
	e := &enumeration[C, S]{programs: a.programs(relations), relations: make([]agenda, len(relations)), waveSize: leastWave}
	e.table = table[C, S]{tree: newTree(a), k: arith, pool: pool, minusOne: k.Int(-1), sums: make([]*sum[C, S], pool.Threads())}
	e.room.pushes = make([]int, len(a.leaving))
	for _, p := range e.programs {
		e.room.pushes[p.vertex]++
	}
	for x := range a.arrows {
		e.programs = append(e.programs, consequence(k, free.Letter(x)))
	}
	return e
}

// run is the main loop.
func (e *enumeration[C, S]) run(record *trace, grown func(degree, vectors, bytes int) bool) error {
	e.trace, e.room.grown = record, grown
	for e.degree < closed && !e.pool.Stopped() && e.grow(e.nextDegree()) {
		if e.trace != nil {
			e.trace.degrees = append(e.trace.degrees, nil)
		}
		e.settle(e.tasks(e.degree))
		// A push that may reach above the degree often does not, since a letter can lead down. Its rule then spares the words of the next degrees.
		e.settle(e.tasks(math.MaxInt))
		if e.tidy(); e.reserve() {
			e.keep()
		}
	}
	return stopped(e.pool)
}

// grow defines the words of the next degree, unless the pool stops.
func (e *enumeration[C, S]) grow(degree int) bool {
	const wordWork = 300
	ds := e.definitions(degree)
	e.pool.Charge(len(e.arrows) + len(e.relations))
	e.pool.Ranges(len(ds), 1<<10, func(from, to int) {
		letters := 0
		for i := from; i < to; i++ {
			ds[i].word = e.spell(ds[i])
			letters += ds[i].word.Len()
		}
		e.pool.Charge(wordWork*(to-from) + letters)
	})
	if par.Sort(e.pool, ds, func(a, b definition) int { return e.compare(a.word, b.word) }); e.pool.Stopped() {
		return false
	}
	e.define(degree, ds)
	e.rules = memory.Extend(e.rules, len(ds))
	return true
}

// tasks takes the pushes off the agenda that cannot pass a degree. Short relations come first.
func (e *enumeration[C, S]) tasks(degree int) (tasks []task) {
	for i := range e.relations {
		p, a := &e.programs[i], &e.relations[i]
		if p.ofModule {
			if a.taken == 0 && p.degree <= e.degree {
				tasks, a.taken = append(tasks, task{int32(i), undefined}), 1
			}
			continue
		}
		a.words, a.taken = append(a.words, e.kept[p.vertex][a.taken:]...), len(e.kept[p.vertex])
		e.pool.Charge(2 * columnWork * len(a.words))
		a.words = slices.DeleteFunc(a.words, func(n node) bool {
			due := e.places[n].degree+p.degree <= degree
			if due {
				tasks = append(tasks, task{int32(i), n})
			}
			return due
		})
	}
	return tasks
}

// settle runs some pushes, and draws all their consequences. Those go first, since they kill words whose pushes can then be dropped.
func (e *enumeration[C, S]) settle(pushes []task) {
	var consequences []task
	for e.hasRoom() {
		if len(consequences) == 0 {
			consequences = e.consequences()
		}
		switch {
		case len(consequences) > 0:
			consequences = e.wave(consequences, e.waveSize)
		case len(pushes) > 0:
			pushes = e.wave(pushes, e.waveSize)
		default:
			return
		}
	}
}

// consequences lists a task for each child of each word that has died since the last call.
func (e *enumeration[C, S]) consequences() (tasks []task) {
	parents := slices.DeleteFunc(slices.Clone(e.killed[e.drawn:]), func(n node) bool { return e.places[n].first == undefined })
	slices.Sort(parents)
	for x := 0; x < len(e.arrows) && len(parents) > 0; x++ {
		for _, n := range parents {
			if int(e.places[n].vertex) == e.arrows[x].from && e.child(n, free.Letter(x)) != undefined {
				tasks = append(tasks, task{int32(len(e.relations) + x), n})
			}
		}
		e.pool.Charge(len(parents))
	}
	e.drawn = len(e.killed)
	return tasks
}

// A wave has so many batches that it takes about waveWork. In a longer one, more would be left to reduce by its own rules, which one thread does.
const leastWave, mostWave, waveWork = 16, 1 << 10, 1 << 18

// wave runs the first tasks on all threads, up to so many batches, and then makes rules of what they leave.
// It returns the other tasks. What it does is the same for any number of threads.
func (e *enumeration[C, S]) wave(tasks []task, size int) (rest []task) {
	batches, rest := e.fill(tasks, size)
	spent, killed := e.pool.Spent(), len(e.killed)
	e.pool.For(len(batches), 1+len(batches)/64, func(worker, i int) {
		b, s := &batches[i], e.sum(worker)
		b.left, b.blocked = s.push(&e.programs[b.program], b.words, b.left)
		s.charge()
	})
	e.waveSize = min(max(int(waveWork*int64(len(batches))/(1+e.pool.Spent()-spent)), leastWave), mostWave)
	var useful []task
	for i := 0; i < len(batches) && !e.pool.Stopped(); i++ {
		b, gave := &batches[i], laneSet(0)
		if len(b.left.nodes) > 0 {
			gave = e.insert(&b.left)
		}
		for lane, n := range b.words {
			if b.blocked>>lane&1 == 1 {
				e.relations[b.program].words = append(e.relations[b.program].words, n)
			} else if gave>>lane&1 == 1 && e.trace != nil {
				useful = append(useful, task{b.program, n})
			}
		}
	}
	if useful != nil {
		waves := &e.trace.degrees[len(e.trace.degrees)-1]
		*waves = append(*waves, wave{useful, slices.Sorted(slices.Values(e.killed[killed:]))})
	}
	return rest
}

// fill puts the first tasks in batches. It drops the pushes from dead words, which follow from those from smaller ones.
func (e *enumeration[C, S]) fill(tasks []task, size int) (batches []batch[C], rest []task) {
	batches, width := e.batches[:0], e.k.Width()
	for ; len(tasks) > 0; tasks = tasks[1:] {
		t, n := tasks[0], len(batches)
		if int(t.program) < len(e.relations) && t.word != undefined && e.dead[t.word] {
			continue
		}
		if n == 0 || batches[n-1].program != t.program || len(batches[n-1].words) == width {
			if n == size {
				break
			}
			batches, n = memory.Extend(batches, 1), n+1
			batches[n-1].program, batches[n-1].words = t.program, batches[n-1].words[:0]
		}
		batches[n-1].words = append(batches[n-1].words, t.word)
	}
	e.batches = batches
	return batches, tasks
}

// follow makes only the tasks of a trace, and reports whether they kill the same words.
func (e *enumeration[C, S]) follow(t *trace) bool {
	for _, waves := range t.degrees {
		if !e.grow(e.nextDegree()) {
			return false
		}
		for _, w := range waves {
			killed := len(e.killed)
			if e.wave(w.useful, math.MaxInt); !slices.Equal(slices.Sorted(slices.Values(e.killed[killed:])), w.killed) {
				return false
			}
		}
		e.tidy()
		e.keep()
	}
	return !e.pool.Stopped()
}
