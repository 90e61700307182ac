package solve

import (
	"slices"

	"github.com/lpgb/lpgb/engine/internal/coef"
	"github.com/lpgb/lpgb/engine/internal/complete"
	"github.com/lpgb/lpgb/field"
	"github.com/lpgb/lpgb/field/poly"
	"github.com/lpgb/lpgb/internal/fields"
	"github.com/lpgb/lpgb/internal/par"
)

// Conditions are what a result rests on. All that is derived from it rests on them too.
type Conditions struct {
	// Probable says that it rests on random choices.
	Probable bool
	// NonZero holds the polynomials in the parameters that were divided by. Unknown says that there are more.
	NonZero []coef.Value
	Unknown bool
}

// An Arithmetic is the field of one computation. It keeps account of what that computation comes to rest on.
type Arithmetic struct {
	// K gives up with the pool. If it has parameters it is Watched, and then is for one thread.
	K       coef.Field
	Watched *coef.Watched
	// Chance is nil if no random number may be drawn.
	Chance            *coef.Chance
	probable, unknown bool
}

// NewArithmetic starts from the conditions of what is given.
func NewArithmetic(pool *par.Pool, k coef.Field, chance *coef.Chance, given Conditions) *Arithmetic {
	a := &Arithmetic{Chance: chance}
	a.K, a.Watched = coef.Watch(fields.Until(k, pool.Stopped))
	a.Inherit(given)
	return a
}

// Inherit adds the conditions of something that the computation uses. Without parameters only Probable counts.
func (a *Arithmetic) Inherit(c Conditions) {
	if a.probable = a.probable || c.Probable; a.Watched == nil {
		return
	}
	a.unknown = a.unknown || c.Unknown
	for _, divisor := range c.NonZero {
		a.Watched.Note(divisor)
	}
}

// Conditions returns those so far. To make the divisors coprime takes time.
func (a *Arithmetic) Conditions(coprime bool) Conditions {
	if a.unknown || a.Watched != nil && a.Watched.Lost {
		return Conditions{Probable: a.probable, Unknown: true}
	}
	return Conditions{Probable: a.probable, NonZero: a.Watched.Divisors(coprime)}
}

// Divisors returns NonZero, or the polynomial 0 alone if they are not known.
func (c Conditions) Divisors() []coef.Value {
	if c.Unknown {
		return make([]coef.Value, 1)
	}
	return c.NonZero
}

// And returns the conditions of what rests on both, over the field k.
func (c Conditions) And(k coef.Field, d Conditions) Conditions {
	c.Probable, c.Unknown = c.Probable || d.Probable, c.Unknown || d.Unknown
	if len(d.NonZero) == 0 {
		return c
	}
	c.NonZero = slices.Concat(c.NonZero, d.NonZero)
	return c.Coprime(k)
}

// Coprime returns the same conditions, with divisors that have no common factor and are not constant.
func (c Conditions) Coprime(k coef.Field) Conditions {
	if parametric, ok := k.(field.Parametric[coef.Value]); !ok || c.Unknown {
		c.NonZero = nil
	} else if len(c.NonZero) > 0 {
		c.NonZero = parametric.Factors(c.NonZero)
	}
	return c
}

// Denominators returns the condition that some polynomials over k have values.
func Denominators[M any](k coef.Field, fs ...complete.Poly[M]) (c Conditions) {
	_, watched := coef.Watch(k)
	for i := 0; watched != nil && i < len(fs); i++ {
		for _, t := range poly.Raw(fs[i]) {
			_, denominator := watched.Fraction(t.Coef)
			watched.Note(denominator)
		}
	}
	return Conditions{NonZero: watched.Divisors(false)}
}

// takeRelations adds what it takes to use some relations at all: their denominators, and the c of each c·u ± c·v.
// Rewriting takes that for u ± v, and inverts nothing.
func takeRelations[M any](a *Arithmetic, relations []complete.Poly[M]) {
	if a.Watched == nil {
		return
	}
	k := a.Watched.Parametric
	a.Inherit(Denominators(k, relations...))
	for _, f := range relations {
		terms := poly.Raw(f)
		first, last := terms[0].Coef, terms[len(terms)-1].Coef
		if len(terms) <= 2 && (k.IsZero(k.Add(first, last)) || k.IsZero(k.Sub(first, last))) {
			a.Watched.Note(first)
		}
	}
}
