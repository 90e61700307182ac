// Package regular studies an algebra by its regular representations: the matrices of its letters on the normal words.
// It finds the centre, the radical, minimal resolutions and subalgebras. Its results mean nothing once the pool has stopped.
package regular

import (
	"fmt"
	"slices"

	"github.com/lpgb/lpgb/engine/internal/coef"
	"github.com/lpgb/lpgb/engine/internal/linear"
	"github.com/lpgb/lpgb/field/poly"
	"github.com/lpgb/lpgb/free"
	"github.com/lpgb/lpgb/internal/list"
	"github.com/lpgb/lpgb/internal/par"
)

// The sides on which a letter may stand.
const (
	Left = iota
	Right
)

// A Table multiplies some normal words by the letters. It has each factor of each of its words, and is immutable.
type Table struct {
	K     coef.Field
	Ring  *coef.Ring  // for the letters and the order, but not the field
	Words []free.Word // ascending
	// Arrows has the letters, and then the vertices if there is a quiver.
	Arrows []free.Arrow
	// Times has the products, by side, letter and word. Their indices past the words stand for other normal words, up to Columns.
	Times   [2][][]linear.Vector
	Columns int
	// Ends has the vertex of each word on each side, and Shorter the word without its letter there, or -1 if it is an empty path.
	Ends, Shorter [2][]int
	// ByLength lists the words, those with fewer letters first.
	ByLength []int
	// Tell is told what is being done.
	Tell func(what string)
}

// New returns the table of some words. Reduce finds normal forms.
func New(r *coef.Ring, k coef.Field, words []free.Word, reduce func([]coef.Poly) ([]coef.Poly, error), tell func(string)) (*Table, error) {
	t := &Table{K: k, Ring: r, Words: words, ByLength: list.UpTo(len(words)), Tell: tell}
	index := make(map[free.Word]int, len(words))
	for i, w := range words {
		index[w] = i
	}
	for x := range r.Letters() + len(r.Config().Quiver.Vertices) {
		t.Arrows = append(t.Arrows, r.Arrow(free.Letter(x)))
	}
	t.link(index)
	sum, one := linear.NewSum(k), k.Int(1)
	for side := range t.Times {
		for x, arrow := range t.Arrows {
			t.Tell(fmt.Sprintf("products of %d words, %d of %d", len(words), side*len(t.Arrows)+x+1, 2*len(t.Arrows)))
			rows := make([]linear.Vector, len(words))
			var open []int
			var products []coef.Poly
			for i, w := range words {
				if t.Ends[side][i] != [2]int{arrow.To, arrow.From}[side] {
					continue
				} else if !arrow.Vertex {
					w = t.join(i, free.Letter(x), side)
				}
				if j, normal := index[w]; normal {
					rows[i] = linear.Vector{{Index: j, Value: one}}
				} else {
					open, products = append(open, i), append(products, poly.Wrap([]coef.Term{{Monomial: w, Coef: one}}))
				}
			}
			forms, err := reduce(products)
			if err != nil {
				return nil, err
			}
			for i, f := range forms {
				rows[open[i]] = vectorOf(f, index, sum)
			}
			t.Times[side] = append(t.Times[side], rows)
		}
	}
	t.Columns = len(index)
	return t, nil
}

// vectorOf gives each new word the next index.
func vectorOf(f coef.Poly, index map[free.Word]int, sum *linear.Sum) linear.Vector {
	for _, term := range poly.Raw(f) {
		if _, known := index[term.Monomial]; !known {
			index[term.Monomial] = len(index)
		}
		sum.Add(index[term.Monomial], term.Coef)
	}
	return sum.Take()
}

// link fills in how the words are made of each other.
func (t *Table) link(index map[free.Word]int) {
	length := make([]int, len(t.Words))
	for i, w := range t.Words {
		ends, shorter := [2]int{}, [2]int{-1, -1}
		if last := w.Len() - 1; last >= 0 {
			ends = [2]int{t.Arrows[w.At(0)].From, t.Arrows[w.At(last)].To}
			for side, rest := range [2]free.Word{w.Slice(1, last+1), w.Slice(0, last)} {
				if last == 0 && len(t.Arrows) > t.Ring.Letters() {
					rest = free.NewWord(free.Letter(t.Ring.Letters() + ends[1-side]))
				}
				if !t.Arrows[w.At(0)].Vertex {
					shorter[side], length[i] = index[rest], w.Len()
				}
			}
		}
		for side := range ends {
			t.Ends[side], t.Shorter[side] = append(t.Ends[side], ends[side]), append(t.Shorter[side], shorter[side])
		}
	}
	slices.SortStableFunc(t.ByLength, func(i, j int) int { return length[i] - length[j] })
}

// Empty reports whether word i is an empty path.
func (t *Table) Empty(i int) bool { return t.Shorter[Left][i] < 0 }

// Outer returns the letter at one end of a word that has one.
func (t *Table) Outer(i, side int) free.Letter { return t.Words[i].At(side * (t.Words[i].Len() - 1)) }

func (t *Table) join(i int, x free.Letter, side int) free.Word {
	switch w := free.NewWord(x); {
	case t.Empty(i):
		return w
	case side == Left:
		return w.Concat(t.Words[i])
	default:
		return t.Words[i].Concat(w)
	}
}

// In returns the image of t over another field.
func (t *Table) In(k coef.Field, image func([]linear.Vector) []linear.Vector) *Table {
	mapped := *t
	mapped.K, mapped.Times = k, [2][][]linear.Vector{list.Map(t.Times[Left], image), list.Map(t.Times[Right], image)}
	return &mapped
}

// Poly returns the element with these coordinates.
func (t *Table) Poly(v linear.Vector) coef.Poly { return polyOf(t.Words, v) }

// polyOf takes ascending words.
func polyOf(words []free.Word, v linear.Vector) coef.Poly {
	terms := list.Map(v, func(e linear.Entry) coef.Term { return coef.Term{Monomial: words[e.Index], Coef: e.Value} })
	slices.Reverse(terms)
	return poly.Wrap(terms)
}

// Orbit returns what finds the image of v under each word, whose letters are put on one side of it in turn, by these matrices.
// It remembers what it has found.
func (t *Table) Orbit(pool *par.Pool, v linear.Vector, side int, matrices [][]linear.Vector) func(word int) linear.Vector {
	sum, images, known := linear.NewSum(t.K), make([]linear.Vector, len(t.Words)), make([]bool, len(t.Words))
	var image func(int) linear.Vector
	image = func(i int) linear.Vector {
		if known[i] || pool.Stopped() {
			return images[i]
		}
		if images[i], known[i] = v, true; !t.Empty(i) {
			images[i] = image(t.Shorter[side][i])
		}
		if t.Words[i].Len() > 0 {
			images[i] = sum.Apply(images[i], matrices[t.Outer(i, side)])
		}
		sum.Charge(pool)
		return images[i]
	}
	return image
}

// All returns the images of an orbit under all words.
func (t *Table) All(orbit func(int) linear.Vector) []linear.Vector {
	return list.Map(list.UpTo(len(t.Words)), orbit)
}

// commutators returns those of a letter with each word.
func (t *Table) commutators(x int) []linear.Vector {
	sum := linear.NewSum(t.K)
	return list.Map(list.UpTo(len(t.Words)), func(i int) linear.Vector {
		sum.AddMul(t.K.Int(1), t.Times[Left][x][i])
		sum.AddMul(t.K.Int(-1), t.Times[Right][x][i])
		return sum.Take()
	})
}

// Centre returns the reduced basis of the combinations of the words that commute with all letters.
func (t *Table) Centre(pool *par.Pool) []linear.Vector {
	var equations []linear.Vector
	for x := 0; x < len(t.Arrows) && !pool.Stopped(); x++ {
		equations = append(equations, slices.DeleteFunc(linear.Transpose(t.commutators(x), t.Columns), func(v linear.Vector) bool { return v == nil })...)
	}
	t.Tell(fmt.Sprintf("centre, %d equations in %d words", len(equations), len(t.Words)))
	return linear.Kernel(pool, t.K, equations, len(t.Words))
}
