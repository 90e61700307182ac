package coef

import (
	"math"
	"math/big"
	"strconv"

	"github.com/lpgb/lpgb/field"
	"github.com/lpgb/lpgb/internal/galois"
	"github.com/lpgb/lpgb/internal/list"
	"github.com/lpgb/lpgb/internal/zippel"
)

// Finite is a finite field whose elements fit a word. Each is held as a residue is, and is printed as that word.
type Finite struct{ K zippel.Arithmetic }

func word(a uint64) Value { return Value{word: a} }

func (k Finite) Int(n int64) Value {
	p := int64(k.Characteristic())
	return word(k.K.Int(n%p + p&(n>>63)))
}

func (k Finite) BigInt(n *big.Int) Value {
	return k.Int(new(big.Int).Mod(n, big.NewInt(int64(k.Characteristic()))).Int64())
}
func (k Finite) Add(a, b Value) Value            { return word(k.K.Add(a.word, b.word)) }
func (k Finite) Sub(a, b Value) Value            { return word(k.K.Sub(a.word, b.word)) }
func (k Finite) Mul(a, b Value) Value            { return word(k.K.Mul(a.word, b.word)) }
func (k Finite) Neg(a Value) Value               { return word(k.K.Sub(0, a.word)) }
func (k Finite) Inv(a Value) Value               { return word(k.K.Inv(a.word)) }
func (Finite) IsZero(a Value) bool               { return a.word == 0 }
func (Finite) IsOne(a Value) bool                { return a.word == 1 }
func (Finite) Size(Value) int                    { return 1 }
func (Finite) Append(dst []byte, a Value) []byte { return strconv.AppendUint(dst, a.word, 10) }
func (k Finite) Characteristic() uint64          { return k.K.Characteristic() }

// Minimal returns the minimal polynomial of an extension of a prime field, and nil for any other field.
func Minimal(k Field) []uint64 {
	if e, ok := Unwrap[Galois](k).(field.Extension[field.Residue]); ok {
		return words(e.Minimal())
	}
	return nil
}

func words(residues []field.Residue) []uint64 {
	return list.Map(residues, func(c field.Residue) uint64 { return uint64(c) })
}

// An Embedding is the inclusion of an extension of a prime field in a Finite one.
type Embedding struct {
	Finite
	from      field.Extension[field.Residue]
	embedding *galois.Embedding
}

// Embed returns that of k in a large field, which must exist.
func Embed(k Field) *Embedding { return newEmbedding(k, galois.Embed(k.Characteristic(), Minimal(k))) }

func newEmbedding(k Field, e *galois.Embedding) *Embedding {
	return &Embedding{Finite{e.Field.Arithmetic}, Unwrap[Galois](k).(field.Extension[field.Residue]), e}
}

// In takes an element of the extension.
func (e *Embedding) In(a Value) Value {
	return word(e.embedding.In(words(e.from.Coefficients(Unbox[Galois](a)))))
}

// Out undoes In. It returns false for an element that lies outside.
func (e *Embedding) Out(a Value) (Value, bool) {
	coefs := e.embedding.Out(a.word)
	return Box(e.from.Element(list.Map(coefs, func(c uint64) field.Residue { return field.Residue(c) })...)), coefs != nil
}

// Zech is a small extension of a prime field, with tables of logarithms.
type Zech struct {
	*Embedding
	elements []Value // of the extension, by word
}

// HasZech reports whether k is an extension of a prime field that is small enough for tables.
func HasZech(k Field) bool {
	minimal := Minimal(k)
	return minimal != nil && math.Pow(float64(k.Characteristic()), float64(len(minimal)-1)) <= galois.MostTables
}

// NewZech returns the tables of such a field.
func NewZech(k Field) *Zech {
	minimal := Minimal(k)
	z := &Zech{Embedding: newEmbedding(k, new(galois.NewLogarithms(k.Characteristic(), len(minimal)-1).Embed(minimal)))}
	for a := range z.K.Size() {
		element, _ := z.Embedding.Out(word(a))
		z.elements = append(z.elements, element)
	}
	return z
}

// Out undoes In.
func (z *Zech) Out(a Value) Value { return z.elements[a.word] }

// Append appends a as the extension would.
func (z *Zech) Append(dst []byte, a Value) []byte { return z.from.Append(dst, Unbox[Galois](z.Out(a))) }
