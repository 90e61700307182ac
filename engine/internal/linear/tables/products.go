package tables

import (
	"github.com/lpgb/lpgb/engine/internal/coef"
	"github.com/lpgb/lpgb/engine/internal/complete/round"
	"github.com/lpgb/lpgb/field"
	"github.com/lpgb/lpgb/free"
	"github.com/lpgb/lpgb/internal/par"
)

// A Node numbers a normal word of some [Products].
type Node = node

// One is the node of the empty word.
const One = emptyWord

// Products multiplies normal words by letters modulo a fixed basis, and remembers the normal forms. It is for one thread.
type Products[C any] interface {
	// Times returns the normal form of m·x, which must not be changed. Once the pool has stopped it means nothing.
	Times(m Node, x free.Letter) ([]Node, []C)
	// Split returns a word other than One less its last letter, and that letter.
	Split(m Node) (Node, free.Letter)
}

// ProductsOver returns those of a reduced basis without a constant, in a ring whose field is not [coef.Residues].
func ProductsOver(pool *par.Pool, r *coef.Ring, basis []coef.Poly) Products[coef.Value] {
	return newStore(r, pool.Threads(), &round.Batch{}).begin(pool, &round.Batch{Basis: basis}).(*elimination[coef.Value])
}

// ProductsModulo is the same for a ring whose field is.
func ProductsModulo(pool *par.Pool, r *coef.Ring, basis []coef.Poly) Products[field.Residue] {
	return newStore(r, pool.Threads(), &round.Batch{}).begin(pool, &round.Batch{Basis: basis}).(*elimination[field.Residue])
}

func (e *elimination[C]) Split(m Node) (Node, free.Letter) { return e.nodes[m].prefix, e.nodes[m].last }

func (e *elimination[C]) Times(m Node, x free.Letter) ([]Node, []C) {
	for t, room := &e.threads[0], len(e.pivotOf) > 0; !e.pool.Stopped(); room = false {
		if !room {
			e.makeRoom()
		}
		t.pop(0)
		if w := t.times(onRight, m, x); w != 0 && t.nodes[w].kind == normalWord {
			return []Node{w}, []C{t.k.one}
		} else if w != 0 {
			if r, ok := t.normalForm(w); ok {
				return r.cols, r.coefs
			}
		}
	}
	return nil, nil
}
