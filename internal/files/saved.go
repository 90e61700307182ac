package files

import (
	"cmp"
	"errors"
	"fmt"
	"strings"
)

// Saved is what a result says of its basis.
type Saved struct {
	// Status is complete, truncated or stopped.
	Status string
	Proved bool
	// Degree is that of the file, whatever With has set since, or -1 for none. A stopped run has none if it finished none.
	Degree int
	// Size is how many of the generators are the basis. It is 0, and Valid is false, once
	// With has changed the ring.
	Size  int
	Valid bool
	// Lines is Size as the file has it.
	Lines int
	// Problem is the fingerprint of the presentation that the result came from.
	Problem string
	// NonZero holds the polynomials in the parameters that were divided by.
	NonZero []string
	// Checksum is that of the file, unchecked. A result of format 1 need not have one.
	Checksum string
	// OtherField says that With has changed the field.
	OtherField bool
	// Over names the structure that stands for the basis, or is "". Tables holds the lines of an automatic one, under
	// acceptor, transitions and differences. Size is then 0, but for pbw and enumeration.
	Over   string
	Tables [3][]string
	// Begun is engine.Begun, for a run that has stopped before it finished a degree.
	Begun [2]int
}

// ErrSize is wrapped by the error for a result or a certificate that lacks some of its lines.
var ErrSize = errors.New("the file is not whole")

// isSaved reports whether p is a result or a certificate.
func (p *Problem) isSaved() bool {
	_, status := p.keys["status"]
	_, basis := p.sections["basis"]
	return status || basis || p.IsCertificate()
}

// Saved returns nil if p is not a result. It refuses one that has been cut short.
func (p *Problem) Saved() (*Saved, error) {
	_, hasStatus := p.keys["status"]
	_, hasBasis := p.sections["basis"]
	r := &reading{Problem: p}
	over := r.over(hasStatus)
	if !hasStatus && !hasBasis {
		return nil, r.err
	}
	statuses := []string{"truncated", "complete", "stopped"}
	s := &Saved{
		Status: statuses[r.choice("status", statuses...)], Proved: r.choice("certainty", "probable", "proved") == 1, Degree: -1,
		Size: len(p.sections["basis"]), Lines: len(p.sections["basis"]), Valid: !p.changed,
		Problem: p.keys["problem"].value, NonZero: values(p.keys["nonzero"].items(",")),
		Checksum: p.keys["checksum"].value, OtherField: p.fieldChanged(), Over: over,
	}
	for i, name := range TableNames() {
		s.Tables[i] = values(p.sections[name])
	}
	if begun := r.numbers("begun", 0, 1<<31-1); len(begun) == 2 && begun[0] <= len(p.sections["relations"]) {
		s.Begun = [2]int(begun)
	} else if begun != nil {
		r.fail(p.keys["begun"], "expected a number of the relations, and a degree")
	}
	if over != "" && s.Status != "complete" {
		r.fail(p.keys["over"], "a structure has status: complete")
	}
	if t := p.saved["degree"]; t.value != "" && !strings.EqualFold(t.value, "none") {
		s.Degree = r.number(t, 0, maxDegree)
	} else if !hasStatus || s.Status == "truncated" || s.Status == "stopped" && len(p.sections["basis"]) > 0 {
		r.fail(p.keys["status"], "a basis needs status: complete, or a status and a degree; to take it as generators, put it under relations:")
	}
	if r.err != nil {
		return nil, r.err
	}
	err := p.checkWhole(cmp.Or(map[string]string{"automatic": "differences", "coxeter": "relations"}[over], "basis"))
	if !s.Valid {
		s.Size = 0
	}
	return s, err
}

// TableNames returns the sections of an automatic structure, in their order.
func TableNames() [3]string { return [3]string{"acceptor", "transitions", "differences"} }

// over returns the structure of a result, and refuses the sections that do not belong to it.
func (r *reading) over(isResult bool) (name string) {
	if _, given := r.keys["over"]; given && isResult {
		names := []string{"automatic", "coxeter", "pbw", "enumeration"}
		name = names[r.choice("over", names...)]
	}
	if name != "" && r.IsBraided() {
		r.fail(r.keys["over"], "a result with over: %s has no braiding", name)
	}
	for _, section := range TableNames() {
		if lines, given := r.sections[section]; given && name != "automatic" {
			r.fail(append(lines, text{at: len(r.source)})[0], "the section %s: belongs to a result with over: automatic", section)
		}
	}
	if lines := r.sections["basis"]; len(lines) > 0 && name != "" && name != "pbw" && name != "enumeration" {
		r.fail(lines[0], "a result with over: %s has no basis", name)
	}
	return name
}

// checkWhole compares the last section with the key size. The last line must have its end,
// or it could have lost terms.
func (p *Problem) checkWhole(section string) error {
	r := &reading{Problem: p}
	t, given := p.keys["size"]
	list, opened := p.sections[section]
	switch n := len(list); {
	case !given || !opened:
		r.fail(text{at: len(p.source)}, "the file is cut short: it lacks size: or %s:", section)
	case r.number(t, 0, 1<<31-1) != n:
		r.fail(t, "size says %s, but there are %d lines under %s:, so the file was cut short or changed", t.value, n, section)
	case n > 0 && !strings.Contains(p.source[list[n-1].at+len(list[n-1].value):], "\n"):
		r.fail(text{at: len(p.source)}, "the last line has no line end, so the file may be cut short")
	default:
		return nil
	}
	return fmt.Errorf("%w (%w)", r.err, ErrSize)
}
