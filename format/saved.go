package format

import (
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
	// Problem is the fingerprint of the presentation that the result came from.
	Problem string
	// NonZero holds the polynomials in the parameters that were divided by.
	NonZero []string
	// Checksum is that of the file, unchecked. Results of the first release have none.
	Checksum string
	// OtherField says that With has changed the field.
	OtherField bool
}

// ErrSize is wrapped by the error for a result or a certificate that lacks some of its lines.
var ErrSize = errors.New("the file is not whole")

// Saved returns nil if p is not a result. It refuses one that has been cut short.
func (p *Problem) Saved() (*Saved, error) {
	_, hasStatus := p.keys["status"]
	_, hasBasis := p.sections["basis"]
	if !hasStatus && !hasBasis {
		return nil, nil
	}
	r := &reading{Problem: p}
	statuses := []string{"truncated", "complete", "stopped"}
	s := &Saved{
		Status: statuses[r.choice("status", statuses...)], Proved: r.choice("certainty", "probable", "proved") == 1, Degree: -1,
		Size: len(p.sections["basis"]), Valid: !p.changed, Problem: p.keys["problem"].value, NonZero: values(p.keys["nonzero"].items(",")),
		Checksum: p.keys["checksum"].value, OtherField: p.fieldChanged(),
	}
	if t := p.saved["degree"]; t.value != "" && !strings.EqualFold(t.value, "none") {
		s.Degree = r.number(t, 0, maxDegree)
	} else if !hasStatus || s.Status == "truncated" || s.Status == "stopped" && len(p.sections["basis"]) > 0 {
		r.fail(p.keys["status"], "a basis needs status: complete, or a status and a degree; to take it as generators, put it under relations:")
	}
	if r.err != nil {
		return nil, r.err
	}
	err := p.checkWhole("basis")
	if !s.Valid {
		s.Size = 0
	}
	return s, err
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
