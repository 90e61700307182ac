package local

import (
	"sync"

	"github.com/lpgb/lpgb/engine/internal/coef"
	"github.com/lpgb/lpgb/field/poly"
	"github.com/lpgb/lpgb/internal/list"
	"github.com/lpgb/lpgb/internal/par"
)

// mostNodes is how many words a reducer keeps from one call to the next.
const mostNodes = 1 << 20

// NewReducer returns what finds normal forms modulo a reduced basis and all words above a degree. Threads may share it.
func NewReducer(r *coef.Ring, basis []coef.Poly, degree int) func(*par.Pool, []coef.Poly) []coef.Poly {
	var mu sync.Mutex
	var t *forms
	return func(pool *par.Pool, fs []coef.Poly) []coef.Poly {
		mu.Lock()
		defer mu.Unlock()
		if t == nil {
			t = newForms(pool, r, r.Field(), basis)
		}
		t.pool = pool
		forms := list.Map(fs, func(f coef.Poly) coef.Poly {
			var terms []coef.Term
			for d := 0; d <= degree && !f.IsZero() && !pool.Stopped(); d++ {
				terms = t.spell(terms, part{d, t.relation(f, d)})
			}
			return poly.Wrap(terms)
		})
		if pool.Stopped() || len(t.nodes) > mostNodes {
			t = nil
		}
		return forms
	}
}
