package orbit

import (
	"slices"

	"github.com/lpgb/lpgb/engine/internal/coef"
	"github.com/lpgb/lpgb/free"
	"github.com/lpgb/lpgb/internal/mono"
)

// A Label stands for a commutative monomial in a polynomial. Packages f4 and images only copy monomials and test them for
// equality, and are compiled once, for words. So a label has that type, but is the index of the monomial in its [Ring].
type Label = free.Word

// labelOf writes an index as two digits of 16 bits, and indexOf reads it.
func labelOf(index int) Label { return free.NewWord(free.Letter(index>>16), free.Letter(index)) }
func indexOf(l Label) int     { return int(l.At(0))<<16 | int(l.At(1)) }

// A Ring lists the monomials that have been met. It is for one completion, and only one thread may add to it.
type Ring struct {
	Action
	Twist     Twist // nil in a commutative ring
	monomials []mono.Monomial
	known     map[string]Label
	code      []byte
}

// NewRing returns one without a monomial.
func NewRing(a Action) *Ring { return &Ring{Action: a, known: map[string]Label{}} }

// Word returns the label of a monomial.
func (r *Ring) Word(m mono.Monomial) Label {
	r.code = mono.AppendCode(r.code[:0], m)
	w, known := r.known[string(r.code)]
	if !known {
		w = labelOf(len(r.monomials))
		r.known[string(r.code)], r.monomials = w, append(r.monomials, mono.Wrap(slices.Clone(mono.Powers(m))))
	}
	return w
}

// Monomial undoes Word.
func (r *Ring) Monomial(w Label) mono.Monomial { return r.monomials[indexOf(w)] }

// An element is a monic member of the basis, or a relation.
type element struct {
	poly   coef.Poly
	lead   mono.Monomial
	shape  uint32 // of its tail, or of all terms of a relation
	number int32  // in the order of insertion
	class  *class
	copies []*copied // by the number of the shift in the class

	degree int
	// excess is how far its degree is above that of its leading monomial, and ecart the same for the size.
	excess, ecart int
	graded        bool // all terms have one degree
	// settled says that it belongs to a finished level. It then gives normal forms, and may be used whatever its ecart.
	settled bool
	// redundant says that another leading monomial divides its own, so that it forms no more pairs. It may still reduce, until it is retired.
	redundant, retired bool
	// paired is the level up to which it has formed its pairs with earlier elements.
	paired int
}

// rise is the ecart that counts against the sugar.
func (e *element) rise() int {
	if e.settled {
		return 0
	}
	return e.ecart
}

// A class holds the living elements whose pairs are alike.
type class struct {
	code     Class
	members  []*element
	shifts   []Shift
	numbers  map[Shift]int32
	identity int32
}

func (c *class) number(sigma Shift) int32 {
	n, known := c.numbers[sigma]
	if !known {
		n = int32(len(c.shifts))
		c.numbers[sigma], c.shifts = n, append(c.shifts, sigma)
	}
	return n
}

// A copied element is its image under one shift.
type copied struct {
	*element
	shift Shift
	lead  mono.Monomial
	// The copy is divided if it has a divisor: one whose leading monomial properly divides this one.
	// If not, checked is the size of the basis when that was last so.
	divisor *copied
	checked int32
	// linked says that a divided copy needs no more pairs.
	linked bool
	// The monomials are packed once they are needed, and stay so while the packing lasts.
	packed
	factors []factor // of its terms, under a Twist
}
