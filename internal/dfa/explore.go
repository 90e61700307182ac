package dfa

import (
	"slices"

	"github.com/lpgb/lpgb/internal/memory"
	"github.com/lpgb/lpgb/internal/par"
)

// A Builder takes the edges of the states that one thread expands.
type Builder struct {
	// Scratch is for the caller, and for Note. It lasts from one state to the next.
	Scratch []uint64

	names *names
	part  DFA
	// fresh holds the key of each target that had no number yet, and for a set its length and its members.
	fresh []uint64
	sets  []uint32
	set   []uint32
	work  int
}

// edgeWork is what an edge is charged, besides the size of the set that it leads to.
const edgeWork = 8

// To adds an edge to the state of a key, in Product.
func (b *Builder) To(label uint32, key uint64) {
	b.part.edges, b.fresh = append(b.part.edges, Edge{label, None}), append(b.fresh, key)
}

// ToSet adds an edge to the state of a set, in Sets.
func (b *Builder) ToSet(label uint32, set []uint32) {
	key := hash(set)
	to, _ := b.names.findSet(key, set)
	if to == None {
		b.fresh, b.sets = append(b.fresh, key), append(append(b.sets, uint32(len(set))), set...)
	}
	b.part.edges, b.work = append(b.part.edges, Edge{label, to}), b.work+len(set)
}

// Charge counts work that the caller has done for a state.
func (b *Builder) Charge(work int) { b.work += work }

// Note remembers an edge of a nondeterministic automaton, for Noted.
func (b *Builder) Note(label, to uint32) { b.Scratch = append(b.Scratch, uint64(label)<<32|uint64(to)) }

// Noted is the step of the subset construction. It yields each label that has been noted, ascending, with its targets,
// ascending and without repeats, and whether there were repeats. The list lasts until the next one.
func (b *Builder) Noted(yield func(label uint32, targets []uint32, repeats bool)) {
	noted := b.Scratch
	slices.Sort(noted)
	b.Scratch, b.work = noted[:0], b.work+2*len(noted)
	for i := 0; i < len(noted); {
		label, targets, repeats := uint32(noted[i]>>32), append(b.set[:0], uint32(noted[i])), false
		for i++; i < len(noted) && uint32(noted[i]>>32) == label; i++ {
			if noted[i] == noted[i-1] {
				repeats = true
			} else {
				targets = append(targets, uint32(noted[i]))
			}
		}
		b.set = targets
		yield(label, targets, repeats)
	}
}

// Product returns the automaton of the states that can be reached from the one of a key, breadth first, and their keys.
// Expand adds the edges of a state and returns its mark; threads call it at once. The pool is charged for the work.
// Once it has stopped, or past 2^31 edges, the result is nil.
func Product(pool *par.Pool, start uint64, expand func(b *Builder, key uint64) (mark uint32)) (a *DFA, keys []uint64) {
	t := newNames()
	t.addKey(start)
	a = explore(pool, t, func(b *Builder, state uint32) uint32 { return expand(b, t.keys[state]) }, func(b *Builder) {
		for i, key := range b.fresh {
			b.part.edges[i].To = t.addKey(key)
		}
	})
	return a, t.keys
}

// Sets is Product for states that are named by lists.
func Sets(pool *par.Pool, start []uint32, expand func(b *Builder, set []uint32) (mark uint32)) (a *DFA, set func(state uint32) []uint32) {
	t := newNames()
	t.addSet(hash(start), start)
	a = explore(pool, t, func(b *Builder, state uint32) uint32 { return expand(b, t.set(state)) }, func(b *Builder) {
		keys, sets := b.fresh, b.sets
		for i, e := range b.part.edges {
			if e.To == None {
				b.part.edges[i].To, keys, sets = t.addSet(keys[0], sets[1:1+sets[0]]), keys[1:], sets[1+sets[0]:]
			}
		}
	})
	return a, t.set
}

// explore expands states on all threads, which only read the names. Then resolve numbers their new targets in order,
// so the result does not depend on the threads.
func explore(pool *par.Pool, t *names, expand func(b *Builder, state uint32) uint32, resolve func(*Builder)) *DFA {
	const grain, mostEdges = 128, 1 << 31
	a, builders := new(DFA), make([]Builder, 8*pool.Threads())
	for a.Len() < len(t.keys) {
		from, to := a.Len(), min(len(t.keys), a.Len()+grain*len(builders))
		parts := builders[:(to-from+grain-1)/grain]
		pool.For(len(parts), 1, func(_, n int) {
			b := &parts[n]
			b.part = DFA{b.part.ends[:0], b.part.edges[:0], b.part.Marks[:0]}
			b.names, b.fresh, b.sets, b.work = t, b.fresh[:0], b.sets[:0], 0
			for s := from + n*grain; s < min(from+(n+1)*grain, to); s++ {
				b.part.Add(expand(b, uint32(s)))
			}
			pool.Charge(b.work + edgeWork*(len(b.part.edges)+b.part.Len()))
		})
		// The arrays may double at once.
		if !pool.Expect(8*len(a.edges)+4*len(t.members)+32*len(t.keys)) || len(a.edges) > mostEdges {
			return nil
		}
		for n := range parts {
			resolve(&parts[n])
			a.extend(&parts[n].part)
		}
	}
	return a
}

func (a *DFA) extend(b *DFA) {
	offset := len(a.edges)
	a.edges = memory.Extend(a.edges, len(b.edges))
	copy(a.edges[offset:], b.edges)
	for i, end := range b.ends {
		a.ends, a.Marks = memory.Push(a.ends, uint32(offset)+end), memory.Push(a.Marks, b.Marks[i])
	}
}

// Subsets makes an automaton deterministic, from a set of states. A set has the greatest mark of its members.
// It returns nil if a is nil, or once the pool has stopped.
func (a *DFA) Subsets(pool *par.Pool, start ...uint32) *DFA {
	if a == nil || a.Len() == 0 {
		return a
	}
	sets, _ := Sets(pool, start, func(b *Builder, set []uint32) (mark uint32) {
		for _, s := range set {
			mark = max(mark, a.Marks[s])
			for _, e := range a.Edges(s) {
				b.Note(e.Label, e.To)
			}
		}
		b.Noted(func(label uint32, targets []uint32, _ bool) { b.ToSet(label, targets) })
		return mark
	})
	return sets
}

// Reversed returns the minimal automaton of the mirror images of the words. It returns nil if a is nil, or once the pool has stopped.
func (a *DFA) Reversed(pool *par.Pool) *DFA {
	if a = a.Minimal(pool); a == nil || a.Len() == 0 {
		return a
	}
	var accepting []uint32
	for s, mark := range a.Marks {
		if mark != 0 {
			accepting = append(accepting, uint32(s))
		}
	}
	turned := a.Turned()
	turned.Marks = make([]uint32, a.Len())
	turned.Marks[0] = 1
	return turned.Subsets(pool, accepting...).Minimal(pool)
}

// Includes reports whether a accepts every word that a trimmed automaton does. It is false once the pool has stopped.
func (a *DFA) Includes(pool *par.Pool, b *DFA) bool {
	if a.Len() == 0 || b.Len() == 0 {
		return b.Len() == 0
	}
	both, _ := Product(pool, 0, func(out *Builder, key uint64) (fails uint32) {
		s, t := uint32(key>>32), uint32(key)
		ours := a.Edges(s)
		for _, e := range b.Edges(t) {
			i := slices.IndexFunc(ours, func(f Edge) bool { return f.Label == e.Label })
			if i < 0 {
				return 1
			}
			out.To(e.Label, uint64(ours[i].To)<<32|uint64(e.To))
		}
		return Mark(b.Marks[t] != 0 && a.Marks[s] == 0)
	})
	return both != nil && !slices.Contains(both.Marks, 1)
}
