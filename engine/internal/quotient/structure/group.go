package structure

import (
	"errors"
	"slices"
	"sync/atomic"

	"github.com/lpgb/lpgb/engine/internal/coef"
	"github.com/lpgb/lpgb/engine/internal/complete/run"
	"github.com/lpgb/lpgb/engine/internal/quotient/monoid"
	"github.com/lpgb/lpgb/engine/internal/quotient/monoid/automatic"
	"github.com/lpgb/lpgb/field/poly"
	"github.com/lpgb/lpgb/free"
	"github.com/lpgb/lpgb/internal/dfa"
	"github.com/lpgb/lpgb/internal/par"
	"github.com/lpgb/lpgb/internal/rings"
)

// A groupAlgebra is that of a group with an automatic structure.
type groupAlgebra struct {
	ring  *coef.Ring
	group *automatic.Structure
}

func (groupAlgebra) Name() string                       { return Automatic }
func (g groupAlgebra) Acceptor(*par.Pool, int) *dfa.DFA { return g.group.Acceptor() }

func (g groupAlgebra) Leads(pool *par.Pool) *dfa.DFA {
	return leadingWords(pool, g.group.Acceptor(), g.ring.Letters())
}

func (g groupAlgebra) NormalForms(pool *par.Pool, fs []coef.Poly) ([]coef.Poly, error) {
	out, reducers := make([]coef.Poly, len(fs)), make([]func(monoid.Word) (monoid.Word, bool), pool.Threads())
	var failed atomic.Bool
	pool.For(len(fs), 1+len(fs)/64, func(thread, i int) {
		if reducers[thread] == nil {
			reducers[thread] = g.group.Reducer(pool)
		}
		terms := slices.Clone(poly.Raw(fs[i]))
		for j, t := range terms {
			w, ok := reducers[thread](t.Monomial.AppendLetters(nil))
			if terms[j].Monomial = free.NewWord(w...); !ok {
				failed.Store(true)
			}
		}
		out[i] = g.ring.Poly(terms...)
	})
	if failed.Load() && !pool.Stopped() {
		return nil, errors.New("the saved structure is wrong: its differences do not reduce a word that its acceptor refuses")
	}
	return out, nil
}

func groupOf(s run.Structure) (groupAlgebra, bool) {
	if m, ok := s.(mirrored); ok {
		s = m.Structure
	}
	g, ok := s.(groupAlgebra)
	return g, ok
}

// Tables returns those of an automatic structure, and else false. In degrightlex they are for the mirror images of the words.
func Tables(s run.Structure) (automatic.Tables, bool) {
	if g, ok := groupOf(s); ok {
		return g.group.Tables(), true
	}
	return automatic.Tables{}, false
}

// Load undoes Tables. A fault is an *automatic.TableError.
func Load(r *coef.Ring, t automatic.Tables) (run.Structure, error) {
	if !Shortlex(r) {
		return nil, &automatic.TableError{Cause: "an automatic structure needs deglex or degrightlex, without weights, blocks, a module or a quiver"}
	}
	v := viewOf(r)
	group, err := automatic.Load(r.Letters(), t)
	if err != nil {
		return nil, err
	}
	return v.back(groupAlgebra{v.ring, group}), nil
}

// Shortlex reports whether a ring has an order by length, and neither a module nor a quiver.
func Shortlex(r *coef.Ring) bool { return r.Plain() == r && rings.ByLength(r) }
