package anick

import (
	"slices"

	"github.com/lpgb/lpgb/engine/internal/coef"
	"github.com/lpgb/lpgb/engine/internal/invariants/regular"
	"github.com/lpgb/lpgb/engine/internal/linear"
	"github.com/lpgb/lpgb/field/poly"
	"github.com/lpgb/lpgb/free"
	"github.com/lpgb/lpgb/internal/par"
)

// A word is a normal one. Its prefix lacks its last letter, and its suffix its first. Both are -1 for an empty path, whose text is empty.
type word struct {
	text           free.Word
	ends           [2]int
	prefix, suffix int
}

// A pair is a word with a letter, or with another word.
type pair struct{ left, right int32 }

func pairOf(i int, x free.Letter) pair { return pair{int32(i), int32(x)} }

// words numbers the normal words as they are met, each after all its factors, and so needs no finite dimension.
// Threads may share it only to look up what it has met.
type words struct {
	pool   *par.Pool
	k      coef.Field
	arrows []free.Arrow
	all    []word
	empty  map[int]int // by vertex
	// next has a word times a letter, or -1 if that is not normal. It has all leading words from the start.
	next map[pair]int
	// forms has the normal form of a word times a letter, and products that of two words.
	forms, products map[pair]linear.Vector
	// completions has, for a word, what makes it a leading word when it is put on its right.
	completions map[int][]free.Word
	following   map[int][]int // the successors that are known
}

func newWords(pool *par.Pool, k coef.Field, arrows []free.Arrow) *words {
	return &words{
		pool: pool, k: k, arrows: arrows, empty: map[int]int{}, next: map[pair]int{},
		forms: map[pair]linear.Vector{}, products: map[pair]linear.Vector{}, completions: map[int][]free.Word{}, following: map[int][]int{},
	}
}

// wordsOfBasis takes a basis that is complete, reduced and monic, in a well-order. No vertex may lead it.
func wordsOfBasis(pool *par.Pool, k coef.Field, arrows []free.Arrow, basis []coef.Poly) *words {
	w := newWords(pool, k, arrows)
	for i := 0; i < len(basis) && !pool.Stopped(); i++ {
		lead := coef.LeadingWord(basis[i])
		start, last := w.emptyAt(arrows[lead.At(0)].From), lead.Len()-1
		var form linear.Vector
		for _, t := range poly.Raw(basis[i])[1:] {
			if t.Monomial.Len() == 1 && arrows[t.Monomial.At(0)].Vertex {
				t.Monomial = free.Word{}
			}
			form = append(form, linear.Entry{Index: w.follow(start, t.Monomial), Value: k.Neg(t.Coef)})
		}
		if prefix := w.follow(start, lead.Slice(0, last)); !pool.Stopped() {
			w.addLead(prefix, lead.At(last))
			w.forms[pairOf(prefix, lead.At(last))] = w.collect(form)
		}
	}
	return w
}

// wordsOfTable keeps the numbers that the words have in the table of a whole algebra.
func wordsOfTable(pool *par.Pool, t *regular.Table) *words {
	w := newWords(pool, t.K, t.Arrows)
	for i, text := range t.Words {
		if t.Empty(i) {
			text, w.empty[t.Ends[regular.Left][i]] = free.Word{}, i
		} else {
			w.next[pairOf(t.Shorter[regular.Right][i], t.Outer(i, regular.Right))] = i
		}
		w.all = append(w.all, word{text, [2]int{t.Ends[regular.Left][i], t.Ends[regular.Right][i]}, t.Shorter[regular.Right][i], t.Shorter[regular.Left][i]})
	}
	for _, i := range t.ByLength {
		for _, x := range w.lettersFrom(w.all[i].ends[regular.Right]) {
			w.forms[pairOf(i, x)] = t.Times[regular.Right][x][i]
			if _, normal := w.next[pairOf(i, x)]; normal {
				continue
			} else if w.next[pairOf(i, x)] = -1; w.isEmpty(i) || w.longer(w.all[i].suffix, x) >= 0 {
				w.addLead(i, x)
			}
		}
	}
	return w
}

// addLead notes that word i times x is a leading word.
func (w *words) addLead(i int, x free.Letter) {
	w.next[pairOf(i, x)] = -1
	for lead := w.all[i].text.Concat(free.NewWord(x)); !w.isEmpty(i); i = w.all[i].prefix {
		w.completions[i] = append(w.completions[i], lead.Slice(w.all[i].text.Len(), lead.Len()))
	}
}

func (w *words) isEmpty(i int) bool { return w.all[i].prefix < 0 }

func (w *words) emptyAt(vertex int) int {
	if _, known := w.empty[vertex]; !known {
		w.empty[vertex], w.all = len(w.all), append(w.all, word{free.Word{}, [2]int{vertex, vertex}, -1, -1})
	}
	return w.empty[vertex]
}

// lettersFrom returns the arrows that leave a vertex.
func (w *words) lettersFrom(vertex int) (letters []free.Letter) {
	for x, a := range w.arrows {
		if a.From == vertex && a.To >= 0 && !a.Vertex {
			letters = append(letters, free.Letter(x))
		}
	}
	return letters
}

// longer returns word i times x, or -1 if that is not normal. Unless it is a leading word, it is normal just if its suffix is.
func (w *words) longer(i int, x free.Letter) int {
	j, known := w.next[pairOf(i, x)]
	if known {
		return j
	}
	suffix := w.emptyAt(w.arrows[x].To)
	if !w.isEmpty(i) {
		suffix = w.longer(w.all[i].suffix, x)
	}
	if j = -1; suffix >= 0 {
		j, w.all = len(w.all), append(w.all, word{w.all[i].text.Concat(free.NewWord(x)), [2]int{w.all[i].ends[regular.Left], w.arrows[x].To}, i, suffix})
	}
	w.next[pairOf(i, x)] = j
	return j
}

// follow is longer for several letters.
func (w *words) follow(i int, letters free.Word) int {
	for n := 0; n < letters.Len() && i >= 0 && !w.pool.Stopped(); n++ {
		i = w.longer(i, letters.At(n))
	}
	return i
}

// times returns the normal form of word i times x.
func (w *words) times(i int, x free.Letter) linear.Vector {
	form, known := w.forms[pairOf(i, x)]
	if known || w.pool.Stopped() {
		return form
	}
	if j := w.longer(i, x); j >= 0 {
		form = linear.Vector{{Index: j, Value: w.k.Int(1)}}
	} else {
		// The product is before·lead·x, and lead·x is a leading word.
		before, lead := i, i
		for !w.isEmpty(lead) && w.longer(w.all[lead].suffix, x) < 0 {
			lead = w.all[lead].suffix
		}
		for range w.all[lead].text.Len() {
			before = w.all[before].prefix
		}
		form = w.combine(w.forms[pairOf(lead, x)], func(tail int) linear.Vector { return w.product(before, tail) })
	}
	w.forms[pairOf(i, x)] = form
	return form
}

// product returns the normal form of word i times word j.
func (w *words) product(i, j int) linear.Vector {
	const mostRemembered = 1 << 22
	key := pair{int32(i), int32(j)}
	form, known := w.products[key]
	if known {
		return form
	}
	if text := w.all[j].text; w.isEmpty(j) {
		form = linear.Vector{{Index: i, Value: w.k.Int(1)}}
	} else {
		form = w.combine(w.product(i, w.all[j].prefix), func(u int) linear.Vector { return w.times(u, text.At(text.Len()-1)) })
	}
	if len(w.products) >= mostRemembered {
		clear(w.products)
	}
	w.products[key] = form
	return form
}

// combine returns the image of v under a linear map. It may be that of one word itself, and so must not be changed.
func (w *words) combine(v linear.Vector, image func(word int) linear.Vector) linear.Vector {
	if len(v) == 1 && w.k.IsOne(v[0].Value) {
		return image(v[0].Index)
	}
	var entries linear.Vector
	work := 0
	for _, e := range v {
		for _, f := range image(e.Index) {
			entries = append(entries, linear.Entry{Index: f.Index, Value: w.k.Mul(e.Value, f.Value)})
			work += 16 + linear.Work(w.k, e.Value)
		}
	}
	w.pool.Charge(work)
	return w.collect(entries)
}

// collect adds up the entries of each word. A dense sum would cost as much as there are words.
func (w *words) collect(entries linear.Vector) linear.Vector {
	slices.SortFunc(entries, func(e, f linear.Entry) int { return e.Index - f.Index })
	sum := entries[:0]
	for _, e := range entries {
		if n := len(sum) - 1; n >= 0 && sum[n].Index == e.Index {
			e.Value, sum = w.k.Add(sum[n].Value, e.Value), sum[:n]
		}
		if !w.k.IsZero(e.Value) {
			sum = append(sum, e)
		}
	}
	return slices.Clone(sum)
}
