package task

import (
	"context"
	"errors"
	"fmt"
	"slices"

	"github.com/lpgb/lpgb/engine"
	"github.com/lpgb/lpgb/field"
	"github.com/lpgb/lpgb/format"
	"github.com/lpgb/lpgb/free"
	"github.com/lpgb/lpgb/internal/poly"
	"github.com/lpgb/lpgb/letterplace"
	"github.com/lpgb/lpgb/skew"
	"github.com/lpgb/lpgb/skew/ore"
)

// An Image is a result modulo a prime, with a name for messages.
type Image struct {
	Name string
	Task
}

// Lift returns the result over Q of which these are images, and the primes that it set aside.
// If they are too few the error is engine.ErrTooFew.
func Lift(ctx context.Context, images []Image) (format.Document, []field.Prime, error) {
	first := images[0].Info()
	sameRing := func(a, b format.Key) bool { return a == b || a.Name == "field" && b.Name == "field" }
	for _, image := range images {
		var fault string
		switch info := image.Info(); {
		case info.Saved == nil || info.Prime == (field.Prime{}):
			fault = "is not a result modulo a prime"
		case len(info.Params) > 0:
			fault = "has parameters, which cannot be lifted"
		case info.Saved.Status == "stopped":
			fault = "is from a run that was stopped; finish it first"
		case info.Saved.Problem == "" || info.Saved.Problem != first.Saved.Problem || !slices.EqualFunc(info.Ring, first.Ring, sameRing):
			fault = "is not an image of the same problem as " + images[0].Name
		case info.Degree != first.Degree:
			fault = "has another degree bound than " + images[0].Name
		default:
			continue
		}
		return format.Document{}, nil, errors.New(image.Name + " " + fault)
	}
	rational, err := New(first.Problem.With("field", "Q"), false)
	if err != nil {
		return format.Document{}, nil, err
	}
	switch t := rational.(type) {
	case *typed[free.Word, field.Rat]:
		return liftIn(ctx, t, images)
	case *typed[letterplace.Monomial, field.Rat]:
		return liftIn(ctx, t, images)
	case *typed[skew.Monomial, field.Rat]:
		return liftIn(ctx, t, images)
	case *typed[ore.Monomial, field.Rat]:
		return liftIn(ctx, t, images)
	}
	return format.Document{}, nil, fmt.Errorf("ring: %s cannot be lifted", first.Kind)
}

func liftIn[M any](ctx context.Context, t *typed[M, field.Rat], images []Image) (format.Document, []field.Prime, error) {
	// Only in the free algebra is each degree a vector space whose dimension a prime can only lower.
	degree := t.degree
	var bases, pending []engine.Image[M]
	for _, image := range images {
		m := image.Task.(*typed[M, field.Residue])
		bases = append(bases, engine.Image[M]{Prime: m.info.Prime, Basis: m.generators[:m.info.Saved.Size]})
		if t.free == nil || !poly.Homogeneous(t.degree, m.generators...) {
			degree = nil
		}
	}
	basis, unlucky, err := engine.Lift(ctx, bases, t.ring.Compare, degree)
	if err != nil {
		return format.Document{}, unlucky, err
	}
	status := "complete"
	for _, image := range images {
		if m := image.Task.(*typed[M, field.Residue]); !slices.Contains(unlucky, m.info.Prime) {
			pending = append(pending, engine.Image[M]{Prime: m.info.Prime, Basis: m.generators[m.info.Saved.Size:]})
			status = max(status, m.info.Saved.Status)
		}
	}
	relations, _, err := engine.Lift(ctx, pending, t.ring.Compare, nil)
	return resultDocument(t.info.Ring, t.info.Bound(), status, engine.Probable, t.info.Saved.Problem, nil,
		format.Polys("relations", t.ring, relations), format.Polys("basis", t.ring, basis)), unlucky, err
}
