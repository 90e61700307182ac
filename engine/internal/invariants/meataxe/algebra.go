package meataxe

import (
	"cmp"
	"fmt"
	"slices"
	"strconv"

	"github.com/lpgb/lpgb/engine/internal/coef"
	"github.com/lpgb/lpgb/engine/internal/linear"
	"github.com/lpgb/lpgb/free"
	"github.com/lpgb/lpgb/internal/list"
)

// An Algebra is known by its simple modules over the algebraic closure, in the order of [Algebra.order].
type Algebra struct {
	Dimensions []int
	// Row i of Cartan has the composition factors of the projective cover of module i, and that of Ext has its arrows.
	Cartan, Ext [][]int

	condensed *condensed
	vertices  []int // of the simple modules of the search
}

func (b *condensed) algebra() *Algebra {
	a := &Algebra{condensed: b, Dimensions: list.Map(b.simples, func(m *simple) int { return m.size / m.degree })}
	for _, m := range b.simples {
		a.Dimensions = append(a.Dimensions, slices.Repeat([]int{m.size / m.degree}, m.degree-1)...) // its conjugates
	}
	for i := range a.Dimensions {
		a.Cartan, a.Ext = append(a.Cartan, make([]int, len(a.Dimensions))), append(a.Ext, make([]int, len(a.Dimensions)))
		a.Cartan[i][i] = 1
	}
	for _, e := range b.basis {
		a.Cartan[e.from][e.to]++
	}
	for _, x := range b.arrows {
		a.Ext[b.basis[x.index].from][b.basis[x.index].to]++
	}
	a.vertices = a.order()
	if b.pool.Stopped() {
		return nil
	}
	a.Dimensions = permuted(a.Dimensions, a.vertices)
	for _, m := range []*[][]int{&a.Cartan, &a.Ext} {
		rows := make([][]int, len(*m))
		for i, row := range *m {
			rows[a.vertices[i]] = permuted(row, a.vertices)
		}
		*m = rows
	}
	return a
}

func permuted(row, places []int) []int {
	moved := make([]int, len(row))
	for i, n := range row {
		moved[places[i]] = n
	}
	return moved
}

// neighbours lists the other modules that share an entry of the Cartan matrix with each.
func (a *Algebra) neighbours() [][]int {
	lists := make([][]int, len(a.Dimensions))
	for i, row := range a.Cartan {
		for j, n := range row {
			if i != j && n+a.Cartan[j][i] > 0 {
				lists[i] = append(lists[i], j)
			}
		}
	}
	return lists
}

// mostCompared bounds the modules for which order compares the ways to break a tie. That takes the fourth power of their number.
const mostCompared = 100

// order returns the place of each module. They ascend by dimension, and then by their entries in both matrices, with those of their
// neighbours, and so on. Where that leaves a tie, the module that gives the least entries is put first, and the others are ordered by how they meet it.
func (a *Algebra) order() []int {
	all, neighbours := list.UpTo(len(a.Dimensions)), a.neighbours()
	places, _ := ranked(list.Map(all, func(i int) []int { return []int{a.Dimensions[i], -a.Cartan[i][i], -a.Ext[i][i]} }))
	best := a.refined(places, neighbours)
	for best.tie >= 0 && !a.condensed.pool.Stopped() {
		tied, choices := best, 0
		for first, place := range tied.places {
			if place != tied.tie || choices > 0 && (len(all) > mostCompared || len(neighbours[first]) == 0) {
				continue
			}
			places := slices.Clone(tied.places)
			for i := range places {
				if places[i] == tied.tie && i != first {
					places[i]++
				}
			}
			if next := a.refined(places, neighbours); choices == 0 || slices.CompareFunc(next.entries, best.entries, slices.Compare) < 0 {
				best = next
			}
			choices++
		}
	}
	return best.places
}

// A ranking gives each module a place. Tie is the least place that two share, or -1. Entries has what they were ranked by, in ascending order.
type ranking struct {
	places  []int
	tie     int
	entries [][]int
}

// refined parts the modules of each place by how they meet the others, for as long as that parts any.
func (a *Algebra) refined(places []int, neighbours [][]int) ranking {
	for {
		entries := list.Map(list.UpTo(len(places)), func(i int) []int {
			meetings := list.Map(neighbours[i], func(j int) []int {
				return []int{places[j], -a.Cartan[i][j], -a.Cartan[j][i], -a.Ext[i][j], -a.Ext[j][i]}
			})
			slices.SortFunc(meetings, slices.Compare)
			// The last number puts a module with more neighbours first.
			return slices.Concat(places[i:i+1], slices.Concat(meetings...), []int{len(places)})
		})
		finer, tie := ranked(entries)
		if slices.Equal(finer, places) || a.condensed.pool.Stopped() {
			slices.SortFunc(entries, slices.Compare)
			return ranking{finer, tie, entries}
		}
		places = finer
	}
}

// ranked returns how many keys are less than each, and the least such number that two keys share, or -1.
func ranked(keys [][]int) (places []int, tie int) {
	sorted, places, tie := list.UpTo(len(keys)), make([]int, len(keys)), -1
	slices.SortFunc(sorted, func(i, j int) int { return slices.Compare(keys[i], keys[j]) })
	for place, i := range sorted {
		if places[i] = place; place > 0 && slices.Equal(keys[i], keys[sorted[place-1]]) {
			if places[i] = places[sorted[place-1]]; tie < 0 {
				tie = places[i]
			}
		}
	}
	return places, tie
}

// Blocks lists the simple modules of each.
func (a *Algebra) Blocks() (blocks [][]int) {
	neighbours, seen := a.neighbours(), make([]bool, len(a.Dimensions))
	for first := range seen {
		if seen[first] {
			continue
		}
		block := []int{first}
		seen[first] = true
		for i := 0; i < len(block); i++ {
			for _, j := range neighbours[block[i]] {
				if !seen[j] {
					block, seen[j] = append(block, j), true
				}
			}
		}
		slices.Sort(block)
		blocks = append(blocks, block)
	}
	return blocks
}

// Layers returns the dimensions of A/J and of J/J², for the radical J of the whole algebra.
func (a *Algebra) Layers() (layers [2]int) {
	for i, d := range a.Dimensions {
		layers[0] += d * d
		for j, n := range a.Ext[i] {
			layers[1] += d * n * a.Dimensions[j]
		}
	}
	return layers
}

// Basic returns the path algebra of the quiver, and the reduced basis of the relations of the basic algebra. All simple modules must be split.
//
// It takes the paths in ascending order, as Faugère, Gianni, Lazard and Mora do. The first that depends on smaller ones leads a relation.
func (a *Algebra) Basic() (r *coef.Ring, relations []coef.Poly, err error) {
	b, config := a.condensed, free.Config{}
	ends := func(x arrow) [2]int {
		return [2]int{a.vertices[b.basis[x.index].from], a.vertices[b.basis[x.index].to]}
	}
	arrows := slices.Clone(b.arrows)
	slices.SortStableFunc(arrows, func(x, y arrow) int { return cmp.Or(ends(x)[0]-ends(y)[0], ends(x)[1]-ends(y)[1]) })
	config.Quiver.Vertices = list.Map(list.UpTo(len(a.vertices)), func(i int) string { return strconv.Itoa(i + 1) })
	for i, x := range arrows {
		config.Vars, config.Quiver.Arrows = append(config.Vars, fmt.Sprint("a", i+1)), append(config.Quiver.Arrows, ends(x))
	}
	if r, err = free.New(b.Given, config); err != nil {
		return nil, nil, err
	}
	span, values := linear.NewDependence(b.pool, b.K), map[free.Word]linear.Vector{}
	var normal []free.Word
	open := list.Map(list.UpTo(len(arrows)), func(x int) free.Word { return free.NewWord(free.Letter(x)) })
	for len(open) > 0 && !b.pool.Stopped() {
		slices.SortFunc(open, r.Compare)
		var longer []free.Word
		for _, w := range open {
			last := arrows[w.At(w.Len()-1)]
			value := b.unit(last.index)
			if w.Len() > 1 {
				if values[w.Slice(1, w.Len())] == nil {
					continue
				}
				value = b.apply(values[w.Slice(0, w.Len()-1)], last.times)
			}
			if relation := span.Add(value); relation != nil {
				words := append(normal, w) //nolint:gocritic // w stays out of normal
				relations = append(relations, r.Poly(list.Map(relation, func(e linear.Entry) coef.Term {
					return coef.Term{Monomial: words[e.Index], Coef: b.Out(e.Value)}
				})...))
				continue
			}
			normal, values[w] = append(normal, w), value
			for i, x := range arrows {
				if ends(x)[0] == ends(last)[1] {
					longer = append(longer, w.Concat(free.NewWord(free.Letter(i))))
				}
			}
		}
		open = longer
	}
	return r, relations, b.pool.Err()
}
