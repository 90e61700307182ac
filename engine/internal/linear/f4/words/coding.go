package words

import (
	"math/bits"
	"sort"

	"github.com/lpgb/lpgb/engine/internal/coef"
	"github.com/lpgb/lpgb/engine/internal/linear/f4/packed"
	"github.com/lpgb/lpgb/free"
	"github.com/lpgb/lpgb/internal/par"
	"github.com/lpgb/lpgb/internal/rings"
)

// A coding packs words of any degree so that keys compare as the words do. A letter takes as many places as it weighs, and
// one bit above the last place marks the degree. The keys of a shape lack that bit.
type coding struct {
	packed.Packing
	weights []int // nil if all are 1
}

func newCoding(r *coef.Ring) coding {
	c := coding{Packing: packed.New(r)}
	if !rings.ByLength(r) {
		c.weights = coef.Weights(r)
	}
	return c
}

// fits leaves the top bit clear, for the hash table.
func (c coding) fits(degree int) bool { return degree < 64 && degree*c.Bits < 63 }

func (c coding) mark(degree int) uint64 { return 1 << (degree * c.Bits) }

func (c coding) degree(key uint64) int { return (bits.Len64(key) - 1) / c.Bits }

func (c coding) weight(x free.Letter) int {
	if c.weights == nil {
		return 1
	}
	return c.weights[x]
}

// pack returns the key of w without its mark, and its degree.
func (c coding) pack(w free.Word) (key uint64, degree int) {
	if c.weights != nil {
		places := make([]free.Letter, 0, 64)
		for i := range w.Len() {
			for range c.weights[w.At(i)] {
				places = append(places, w.At(i))
			}
		}
		w = free.NewWord(places...)
	}
	return c.Pack(w), w.Len()
}

// spell undoes that for marked keys that descend, after the first, which stands for no word.
func (c coding) spell(pool *par.Pool, keys []uint64) (words []free.Word) {
	for from := 1; from < len(keys); {
		degree := c.degree(keys[from])
		to := from + sort.Search(len(keys)-from, func(i int) bool { return keys[from+i] < c.mark(degree) })
		if from == 1 {
			words = c.Unpack(pool, keys[:to], degree)
		} else {
			words = append(words, c.Unpack(pool, keys[from:to], degree)...)
		}
		from = to
	}
	for i := 1; i < len(words) && c.weights != nil; i++ {
		letters := make([]free.Letter, 0, 64)
		for at := 0; at < words[i].Len(); at += c.weights[words[i].At(at)] {
			letters = append(letters, words[i].At(at))
		}
		words[i] = free.NewWord(letters...)
	}
	return words
}
