package free

import "strings"

// A Letter is the index of a variable. Letter 0 is the largest.
type Letter uint16

// A Word is an immutable product of letters. The zero value is the empty word 1.
// Words can be compared with == and used as map keys.
type Word struct {
	s string // two big-endian bytes for each letter, so strings compare as words do
}

// NewWord returns the product of the letters.
func NewWord(letters ...Letter) Word {
	var b strings.Builder
	b.Grow(2 * len(letters))
	for len(letters) > 0 {
		var buffer [64]byte
		n := min(len(letters), len(buffer)/2)
		for i, x := range letters[:n] {
			buffer[2*i], buffer[2*i+1] = byte(x>>8), byte(x)
		}
		b.Write(buffer[:2*n])
		letters = letters[n:]
	}
	return Word{b.String()}
}

// Len returns the number of letters.
func (w Word) Len() int { return len(w.s) / 2 }

// At returns letter i, counted from 0.
func (w Word) At(i int) Letter { return Letter(w.s[2*i])<<8 | Letter(w.s[2*i+1]) }

// Slice returns the letters from i up to but not including j.
func (w Word) Slice(i, j int) Word { return Word{w.s[2*i : 2*j]} }

// Concat returns the product w·v.
func (w Word) Concat(v Word) Word { return Word{w.s + v.s} }

// AppendLetters appends the letters of w to dst.
func (w Word) AppendLetters(dst []Letter) []Letter {
	for s := w.s; len(s) >= 2; s = s[2:] {
		dst = append(dst, Letter(s[0])<<8|Letter(s[1]))
	}
	return dst
}
