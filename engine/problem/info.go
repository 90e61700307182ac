package problem

import (
	"slices"
	"strings"

	"github.com/lpgb/lpgb/engine"
	"github.com/lpgb/lpgb/engine/internal/coef"
	"github.com/lpgb/lpgb/format"
)

// Info describes a problem, apart from its relations.
type Info struct {
	// Name is that of the file.
	Name string
	// Kind is the value of the key ring: free, difference, skew, equivariant or operators.
	Kind string
	// Ring has the keys that describe the field, the ring and the side.
	Ring   format.Keys
	Params []string
	// Rational says that the field is Q, without parameters.
	Rational bool
	// These are for the free algebra. The Letters are without the inverses that were added, and the Generators are those of a module.
	Letters, Generators []string
	// In a quiver the letters are the arrows. Ends has the source and the target of each, as indices of Vertices.
	Vertices []string
	Ends     [][2]int

	// Notes say what a user should know of how the file was read, such as that a result has been edited.
	Notes []string
	// Certainty is Probable for a saved result that is only probable. Its doubt passes to all that is computed from it.
	Certainty engine.Certainty
	// Certificate says that the file is one, and so is only for Verify.
	Certificate bool
	// CarriesOn says that a run continues the result that the problem was read from: in the same ring, and to no lower degree.
	CarriesOn bool
}

// Info returns the description of p.
func (p *Problem) Info() Info {
	info := Info{
		Name: p.source.Name(), Kind: p.header.Kind, Ring: slices.Clone(p.ring), Params: slices.Clone(p.header.Params),
		Rational: idealOf(p).field() == coef.Rationals{},
		Notes:    slices.Clone(p.notes), Certainty: engine.Proved, Certificate: p.source.IsCertificate(),
	}
	if t := idealOf(p).words(); t != nil {
		c := t.known.Free.Config()
		info.Letters = slices.DeleteFunc(c.Vars, func(name string) bool { return strings.HasSuffix(name, "^-1") })
		info.Generators, info.Vertices, info.Ends = c.Module.Generators, c.Quiver.Vertices, c.Quiver.Arrows
	}
	if idealOf(p).given().Probable {
		info.Certainty = engine.Probable
	}
	if saved := p.past.saved; saved != nil && saved.Valid && !saved.OtherField && !p.settings.Homogenize {
		info.CarriesOn = p.header.Degree < 0 || p.header.Degree >= saved.Degree
	}
	return info
}
