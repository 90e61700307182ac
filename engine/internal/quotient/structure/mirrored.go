package structure

import (
	"github.com/lpgb/lpgb/engine/internal/coef"
	"github.com/lpgb/lpgb/engine/internal/complete/run"
	"github.com/lpgb/lpgb/engine/internal/quotient/monoid"
	"github.com/lpgb/lpgb/free"
	"github.com/lpgb/lpgb/internal/dfa"
	"github.com/lpgb/lpgb/internal/list"
	"github.com/lpgb/lpgb/internal/must"
	"github.com/lpgb/lpgb/internal/par"
	"github.com/lpgb/lpgb/internal/polys"
)

// A view lets a method for deglex serve degrightlex too, on the mirror images of the words.
type view struct {
	ring   *coef.Ring // in deglex
	turned bool
}

func viewOf(r *coef.Ring) view {
	if r.Order() != free.DegRightLex {
		return view{ring: r}
	}
	c := r.Config()
	c.Order = free.DegLex
	return view{must.Get(free.New(r.Field(), c)), true}
}

// polys takes polynomials into the view, or back.
func (v view) polys(fs []coef.Poly) []coef.Poly {
	if !v.turned {
		return fs
	}
	return list.Map(fs, func(f coef.Poly) coef.Poly { return polys.Map(f, monoid.Mirror) })
}

// back takes a structure out of the view.
func (v view) back(s run.Structure) run.Structure {
	if !v.turned {
		return s
	}
	return mirrored{s}
}

// mirrored is a structure on the mirror images of the words of another.
type mirrored struct{ run.Structure }

func (m mirrored) NormalForms(pool *par.Pool, fs []coef.Poly) ([]coef.Poly, error) {
	v := view{turned: true}
	fs, err := m.Structure.NormalForms(pool, v.polys(fs))
	return v.polys(fs), err
}

func (m mirrored) Acceptor(pool *par.Pool, degree int) *dfa.DFA {
	return m.Structure.Acceptor(pool, degree).Reversed(pool)
}

func (m mirrored) Leads(pool *par.Pool) *dfa.DFA { return m.Structure.Leads(pool).Reversed(pool) }
