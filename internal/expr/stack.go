package expr

import "math/big"

// A Span is a polynomial on a [Stack]: the terms from From up to but not including To.
type Span struct{ From, To int }

// Len returns the number of terms.
func (f Span) Len() int { return f.To - f.From }

// A Stack holds the terms of the polynomials that an expression is worked out from. It is all that the parser
// knows of a ring, so that the parser is compiled once. Whatever is pushed is a polynomial in normal form.
type Stack interface {
	// Len returns the number of terms.
	Len() int
	PushInt(n int64)
	PushBigInt(n *big.Int)
	PushParameter(i int)
	PushVariable(name int, indices []int) error
	// PushWord pushes the product of variables that take no index.
	PushWord(names []int)
	PushProduct(f, g Span) error
	// PushInverse pushes the inverse of f, which is not 0, or reports that it has none.
	PushInverse(f Span) (bool, error)
	// Save sets a copy of f aside, and returns the number by which PushSaved finds it.
	Save(f Span) int
	PushSaved(n int)
	// Adjoin replaces the terms from this one on by their adjoints, in no order.
	Adjoin(from int) error
	Negate(f Span)
	// Collect sorts and adds up the terms from this one on.
	Collect(from int)
	// Merge is Collect for two polynomials, of which the second begins in the middle.
	Merge(from, middle int)
	// Reduce replaces the terms from this one on by their remainder in a quotient.
	Reduce(from int) error
	// Keep moves f down to begin at a place, and drops all that is above it.
	Keep(at int, f Span)
	// Measure returns the total size of the coefficients of f, and of its monomials.
	Measure(f Span) (coefs, letters int)
	IsScalar(f Span) bool
	// InRing reports whether all coefficients of f are in the ring. Over Z, a division may have left it.
	InRing(f Span) bool
}

// A Vocabulary holds the names of a ring. It is immutable.
type Vocabulary struct {
	names          []string // the variables, then the parameters
	variables      int
	inWords        []bool         // by variable: whether PushWord takes it
	index          map[string]int // into names
	characteristic uint64
	// Involution says that a prime after a factor takes its adjoint, and Integers that a division must be exact. They are set before the first use.
	Involution, Integers bool
}

// NewVocabulary returns that of a ring over a field of this characteristic. InWords says for each variable whether [Stack.PushWord] takes it.
func NewVocabulary(variables, parameters []string, inWords []bool, characteristic uint64) *Vocabulary {
	v := &Vocabulary{variables: len(variables), inWords: inWords, index: map[string]int{}, characteristic: characteristic}
	v.names = append(append(v.names, variables...), parameters...)
	for i, name := range v.names {
		v.index[name] = i
	}
	return v
}
