package free

import (
	"encoding/binary"
	"fmt"
	"strings"

	"github.com/lpgb/lpgb/internal/expr"
)

// A piece is a text that one store writes: up to seven bytes, and in the last byte their number.
type piece uint64

func newPiece(text string) piece {
	var b [8]byte
	b[7] = byte(copy(b[:7], text))
	return piece(binary.LittleEndian.Uint64(b[:]))
}

// A spelling is a buffer with room for any word that is spelt in pieces. With it no store needs a check.
type spelling [8*len(powers) + 8]byte

// put writes p at this place, with rubbish after it, and returns where it ends.
func (p piece) put(dst *spelling, at int) int {
	binary.LittleEndian.PutUint64(dst[at&(8*len(powers)-1):], uint64(p))
	return at + int(p>>56)
}

func shortNames(names []string) (pieces []piece) {
	for _, name := range names {
		if len(name) > 6 || strings.HasSuffix(name, "^-1") {
			return nil
		}
		pieces = append(pieces, newPiece("*"+name))
	}
	return pieces
}

// powers holds the text of each exponent. It is only read.
var powers = func() (pieces [128]piece) {
	for e := range pieces {
		pieces[e] = newPiece(string(expr.AppendPower(nil, e)))
	}
	return pieces
}()

// appendWord appends w, with powers for runs of a letter. It appends nothing for 1.
func (a *alphabet) appendWord(dst []byte, w Word) []byte {
	if a.marks != nil {
		return a.marks.appendWord(dst, w)
	}
	if a.short != nil && 0 < w.Len() && w.Len() < len(powers) && cap(dst)-len(dst) >= len(spelling{}) {
		if n := spellShort((*spelling)(dst[len(dst):cap(dst)]), a.short, w); n > 0 {
			return dst[:len(dst)+n]
		}
	}
	for i, n := 0, w.Len(); i < n; {
		if i > 0 {
			dst = append(dst, '*')
		}
		x, start := w.At(i), i
		for i < n && w.At(i) == x {
			i++
		}
		if int(x) >= len(a.config.Vars) {
			dst = expr.AppendPower(fmt.Appendf(dst, "<letter %d>", x), i-start)
		} else if stem, inverse := strings.CutSuffix(a.config.Vars[x], "^-1"); inverse {
			dst = expr.AppendPower(append(dst, stem...), start-i)
		} else {
			dst = expr.AppendPower(append(dst, stem...), i-start)
		}
	}
	return dst
}

// spellShort does not branch on where a run ends, which no processor can foresee. A letter that
// repeats writes its exponent over the one before. It returns 0 for a letter outside the ring.
func spellShort(dst *spelling, names []piece, w Word) (length int) {
	last := w.At(0)
	if int(last) >= len(names) {
		return 0
	}
	// The first name has no * before it.
	first := names[last]
	at := (first>>8).put(dst, 0) + int(first>>56) - 1
	for i, afterName, run := 3, at, 1; i < len(w.s); i += 2 {
		x := Letter(w.s[i-1])<<8 | Letter(w.s[i])
		if int(x) >= len(names) {
			return 0
		}
		repeats := (int(x^last) - 1) >> 31 // all ones, or zero
		run, last = 1+run&repeats, x
		text, power := names[x], powers[run&(len(powers)-1)]
		if repeats != 0 {
			text, at = power, afterName
		}
		end := text.put(dst, at)
		if repeats == 0 {
			afterName = end
		}
		at = end
	}
	return at
}

// FormatWord returns w as text, and "1" for the empty word.
func (r *Ring[E]) FormatWord(w Word) string {
	if w.Len() == 0 {
		return "1"
	}
	return string(r.letters.appendWord(nil, w))
}
