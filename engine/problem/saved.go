package problem

import (
	"context"
	"crypto/sha256"
	"encoding/binary"
	"fmt"
	"hash/crc32"
	"slices"
	"strings"

	"github.com/lpgb/lpgb/engine/internal/coef"
	"github.com/lpgb/lpgb/engine/internal/complete"
	"github.com/lpgb/lpgb/engine/internal/complete/run"
	"github.com/lpgb/lpgb/engine/internal/quotient/structure"
	"github.com/lpgb/lpgb/engine/internal/solve"
	"github.com/lpgb/lpgb/free"

	"github.com/lpgb/lpgb/engine"
	"github.com/lpgb/lpgb/field"
	"github.com/lpgb/lpgb/field/poly"
	"github.com/lpgb/lpgb/format"
	"github.com/lpgb/lpgb/internal/expr"
	"github.com/lpgb/lpgb/internal/files"
	"github.com/lpgb/lpgb/internal/par"
	"github.com/lpgb/lpgb/internal/rings"
)

// past is what a problem takes over from an earlier run.
type past struct {
	saved *files.Saved // nil unless the file is a result
	// origin is the fingerprint of the presentation that the known basis is of, or "" if that is not certain.
	origin string
	// hash returns the fingerprint of the generators themselves.
	hash func() string
	// edited says that the checksum does not match, and unchecked that there is none.
	edited, unchecked bool
	// wrong says that it matches, but that the result is no basis.
	wrong bool
}

// recall decides how far to trust a saved result.
//
//	the result                     its basis is taken as
//	has a checksum that matches    a basis up to its degree
//	lacks a Jacobi identity        relations; release 76454b8 wrote such results over PBW algebras
//	has no checksum                relations, so that its overlaps are all checked again
//	has a checksum that does not   relations
//	is read in another ring        relations
//
// In each case a probable result passes its doubt on, and what it divided by stays nonzero.
func (p *Problem) recall(ctx context.Context, s *files.Saved) error {
	p.past.saved = s
	if t := idealOf(p).words(); t != nil && s.Status != engine.Complete.String() {
		p.held = withoutApproximations(t, s.Lines)
	}
	switch {
	case !s.Valid && p.braided():
		// A basis that is as it was saved follows from the braiding and the other lines, and is no list of further relations.
		if saved, err := fromFile(ctx, p.source.AsSaved(), p.settings); err == nil && !saved.past.edited && !saved.past.unchecked {
			p.held = besideBasis(idealOf(p).words(), s.Lines)
		}
	case !s.Valid || p.settings.Homogenize:
	case s.Checksum == "":
		p.past.unchecked = true
	case !strings.EqualFold(s.Checksum, checksum(p, s, p.braiding(), idealOf(p).digestOfLines(p.settings.Threads))):
		if t := idealOf(p).words(); t != nil {
			p.held = t.presenting(files.WithAdjoints(t.known.Free, t.known.Relations))
		}
		p.past.edited = true
		p.notes = append(p.notes, p.source.Name()+" has been edited, since its checksum does not match; it is taken as a list of relations")
	default:
		return p.believe(ctx, s)
	}
	return nil
}

// withoutApproximations sets so many first relations to 0, if they are a truncated basis in a completed algebra and so need not lie in the ideal.
func withoutApproximations(t *inWords, n int) *inWords {
	if !t.known.Local || rings.Homogeneous(t.known.Free, t.known.All()...) {
		return t
	}
	return t.presenting(append(make([]coef.Poly, n), t.known.Relations[n:]...))
}

// unbegun reports whether a result is of a run that stopped before it had finished a degree, and so claims nothing.
func unbegun(s *files.Saved) bool { return s.Status == engine.Stopped.String() && s.Degree < 0 }

// claiming returns the ideal with the state that a result claims for its lines. The structure may be nil.
func (t *typed[M]) claiming(s *files.Saved, over run.Structure) ideal {
	if s.Over != "" && over == nil && s.Over != solve.OverEnumeration {
		return t // the structure of a Coxeter group is only its relations, and is found again
	}
	state := run.State[M]{Basis: t.lines[:s.Size], Waiting: t.known.Split(t.lines[s.Size:]...), Degree: s.Degree, Structure: over}
	if state.Complete = s.Status == engine.Complete.String() && !t.known.Partial(); state.Complete {
		state.Degree = run.Unbounded
	}
	if unbegun(s) && len(state.Waiting) == len(t.lines) {
		state.Begun = run.Begun{Relations: s.Begun[0], Degree: s.Begun[1]}
	}
	if t.known.Braiding != nil {
		state.Waiting = slices.DeleteFunc(state.Waiting, func(f complete.Poly[M]) bool { return !t.isAbove(f, s.Degree) })
	}
	known := solve.Resume(t.known.Ideal, state, t.known.Given)
	if s.Over == solve.OverEnumeration && state.Complete {
		known = known.OfModule()
	}
	return t.with(known)
}

// checksum covers all that the status of a result rests on. It is of the meaning and not of the
// text, so spacing, comments and line ends do not count, and JSON has the same.
func checksum(p *Problem, s *files.Saved, braiding []format.Section, polynomials []byte) string {
	h := sha256.New()
	lines := fmt.Appendln(nil, s.Status, s.Proved, s.Degree, s.Size, s.Problem)
	for _, k := range slices.Concat(p.ring, p.extent()) {
		lines = fmt.Appendln(lines, k.Name, files.Hashed(k))
	}
	lines = fmt.Appendln(lines, strings.Join(strings.FieldsFunc(strings.Join(s.NonZero, ","), expr.IsSpace), ""))
	if s.Over != "" {
		lines = fmt.Appendln(lines, s.Over)
	}
	if s.Begun[0] > 0 {
		lines = fmt.Appendln(lines, s.Begun)
	}
	for _, line := range append(slices.Concat(s.Tables[:]...), linesOf(braiding)...) {
		lines = fmt.Appendln(lines, strings.Fields(line))
	}
	for _, text := range p.deferredTexts() {
		lines = fmt.Appendln(lines, text)
	}
	h.Write(lines)
	h.Write(polynomials)
	return fmt.Sprintf("%.12x", h.Sum(nil))
}

func (t *typed[M]) digestOfLines(threads int) []byte {
	return t.digest(t.withoutDeferred(t.lines), threads)
}

func (t *typed[M]) digestOfBasis(threads int) []byte {
	return t.digest(slices.Concat(t.known.Basis, t.pending()), threads)
}

// digest returns two CRCs of each polynomial. They guard against slips, not forgery, and take far less time than printing.
func (t *typed[M]) digest(fs []complete.Poly[M], threads int) []byte {
	const flush = 1 << 13 // bytes
	pool, castagnoli := par.Endless(threads), crc32.MakeTable(crc32.Castagnoli)
	sums, encode := make([]byte, 8*len(fs)), t.encoder()
	pool.Ranges(len(fs), 1+len(fs)/64, func(from, to int) {
		var code []byte
		for i := from; i < to; i++ {
			var first, second uint32
			for terms := range slices.Chunk(poly.Raw(fs[i]), flush/32) {
				code = encode(code[:0], terms)
				first, second = crc32.Update(first, crc32.IEEETable, code), crc32.Update(second, castagnoli, code)
			}
			binary.LittleEndian.PutUint64(sums[8*i:], uint64(first)<<32|uint64(second))
		}
	})
	return sums
}

// encoder returns a function that appends a code of some terms. That is their text, but for the two kinds of large basis.
func (t *typed[M]) encoder() func(dst []byte, terms []poly.Term[M, coef.Value]) []byte {
	word := func(dst []byte, w free.Word) []byte {
		dst = binary.LittleEndian.AppendUint32(dst, uint32(w.Len()))
		for i := range w.Len() {
			dst = binary.BigEndian.AppendUint16(dst, uint16(w.At(i)))
		}
		return dst
	}
	_, overPrime := t.known.Ring.Field().(coef.Residues)
	overQ := t.known.Ring.Field() == coef.Rationals{}
	return func(dst []byte, terms []poly.Term[M, coef.Value]) []byte {
		if terms, words := any(terms).([]coef.Term); words && (overPrime || overQ) {
			for _, t := range terms {
				if overPrime {
					dst = binary.LittleEndian.AppendUint64(word(dst, t.Monomial), uint64(t.Coef.Residue()))
				} else {
					dst, _ = t.Coef.Rat().AppendBinary(word(dst, t.Monomial)) // it never fails
				}
			}
			return dst
		}
		return append(t.known.Ring.Append(dst, poly.Wrap(terms)), ';')
	}
}

// Fingerprint names the presentation, whatever its field and bound. A result keeps that of the problem it came from.
func (p *Problem) Fingerprint() string {
	if p.past.origin == "" {
		return p.past.hash()
	}
	return p.past.origin
}

// hash reads the relations over Q, so that the images modulo all primes have one fingerprint.
func (p *Problem) hash() string {
	if p.header.Prime != (field.Prime{}) && !p.inMemory {
		if rational, err := parse(context.Background(), p.source.With("field", "Q"), p.settings); err == nil {
			p = rational
		}
	}
	lines := linesOf(p.braiding())
	for _, k := range slices.Concat(p.ring, p.extent()) {
		lines = append(lines, k.Name+": "+files.Hashed(k))
	}
	relations := idealOf(p).relations(false)
	for i := range relations.Len {
		lines = append(lines, relations.Line(i))
	}
	lines = append(lines, p.deferredTexts()...)
	slices.Sort(lines)
	return fmt.Sprintf("%.12x", sha256.Sum256([]byte(strings.Join(lines, "\n"))))
}

// Resume returns the problem with the basis of a checkpoint, which is any result of it. With prove
// the checkpoint must be proved. The error says why the checkpoint does not fit.
func (p *Problem) Resume(checkpoint *Problem, prove bool) (*Problem, error) {
	if checkpoint == nil {
		return nil, &field.ArgumentError{Cause: "the checkpoint is nil"}
	}
	refuse := func(why string) (*Problem, error) {
		return nil, fmt.Errorf("the checkpoint %s %s", checkpoint.source.Name(), why)
	}
	if s := checkpoint.past.saved; p.defers() && s != nil && s.Problem != p.Fingerprint() {
		// Release 76454b8 wrote all relations out, and took the fingerprint from them.
		if typed, err := p.writtenOut(context.Background()); err == nil && s.Problem == typed.Fingerprint() {
			p = typed
		}
	}
	resumed := *p
	switch s := checkpoint.past.saved; {
	case s == nil || !s.Valid || s.Problem != p.Fingerprint() || !slices.Equal(checkpoint.ring, p.ring):
		return refuse("belongs to another problem")
	case s.Over != "" && s.Over != structure.OverPBW:
		return refuse("is a structure, and no run can carry on from it")
	case checkpoint.past.edited:
		return refuse("has been edited")
	case p.header.Degree >= 0 && (s.Degree < 0 && !unbegun(s) || s.Degree > p.header.Degree):
		return refuse("is already past this degree")
	case prove && !s.Proved:
		return refuse("is not proved")
	case checkpoint.past.wrong:
		resumed.notes = []string{"the checkpoint " + checkpoint.source.Name() + " is wrong, so its degrees are computed again from the problem"}
	case checkpoint.past.unchecked:
		// Overlaps cannot show that a basis is of this problem, and to check them costs as much as to compute it.
		resumed.notes = []string{"the checkpoint " + checkpoint.source.Name() + " has no checksum, so its degrees are computed again from the problem"}
	default:
		resumed.held, resumed.notes = idealOf(p).resuming(idealOf(checkpoint)), checkpoint.notes
	}
	return &resumed, nil
}

func (t *typed[M]) resuming(checkpoint ideal) ideal {
	saved := checkpoint.(*typed[M]).known
	if len(t.known.Deferred) > 0 {
		return checkpoint // its lines hold the deferred relations that it has worked out
	}
	return t.with(solve.Resume(t.known.Ideal, saved.State, saved.Conditions.And(t.field(), t.known.Given)))
}
