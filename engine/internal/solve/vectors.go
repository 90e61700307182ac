package solve

import (
	"context"
	"errors"
	"fmt"
	"time"

	"github.com/lpgb/lpgb/engine/internal/images"
	"github.com/lpgb/lpgb/engine/internal/quotient/monoid"
	"github.com/lpgb/lpgb/engine/internal/quotient/vector"
	"github.com/lpgb/lpgb/free"
	"github.com/lpgb/lpgb/internal/par"
)

// enumerateAlgebra takes the algebra as a module over itself, unless that is plainly infinite, or the completion has come to its bound already.
func (m *methods) enumerateAlgebra(t *turn) {
	var late bool
	if !t.report(func() Verdict { late = m.turns[0].ended; return Open }) || late {
		return
	}
	if m.ring.Plain() != m.ring || !monoid.Infinite(t.pool, m.ring, m.relations) {
		m.enumerateVectors(t)
	}
}

// enumerateVectors is Linton's method. Like enumerateModule it needs no basis of the algebra.
func (m *methods) enumerateVectors(t *turn) {
	start := time.Now()
	pool, stop := t.pool.Racing()
	defer stop()
	// On an infinite module the table grows until it is stopped. So once it is large, it is the first thing to go near the memory limit.
	var release func()
	p := vector.Presentation{Ring: m.ring, Relations: m.relations, Grown: func(degree, vectors, bytes int) bool {
		if release == nil && uint64(bytes) > pool.Limit()/16 {
			release = pool.Cache(stop)
		}
		m.Tell(fmt.Sprintf("vector enumeration, degree %d, %d vectors", degree, vectors))
		return uint64(bytes) < pool.Limit()/2
	}}
	defer func() {
		if release != nil {
			release()
		}
	}()
	if r, err := m.findVectors(pool, p); err == nil {
		if HasModule(m.ring) {
			r = m.ofModule(r)
		}
		m.offer(t, r, step("vector enumeration", m.ring, r.Basis, start))
	}
}

// findVectors chooses the arithmetic. A small module is found exactly, and so is proved. A larger one is found in images, if it has any.
func (m *methods) findVectors(pool *par.Pool, p vector.Presentation) (*Result[free.Word], error) {
	const exactWork, divisorsWork = 10 * millisecond, second / 2
	k, chance := m.ring.Field(), m.Chance()
	if chance == nil || !images.Descends(k) || monoid.Presents(m.ring, m.relations) {
		return m.exactVectors(pool, p)
	}
	if r, err := within(pool, exactWork, p, m.exactVectors); !errors.Is(err, par.ErrBudget) {
		return r, err
	}
	if !m.leadsSuffice() || k.Characteristic() != 0 {
		return m.liftedVectors(pool, p)
	}
	threaded, release := pool.Within(m.Threads, unlimited)
	defer release()
	leads, err := p.Leads(threaded, chance)
	if errors.Is(err, vector.ErrUnlucky) {
		return m.liftedVectors(pool, p)
	} else if err != nil {
		return nil, err
	}
	// Only a lift tells which polynomials in the parameters must be nonzero.
	if IsParametric(k) {
		if r, err := within(pool, divisorsWork, p, m.liftedVectors); err == nil {
			return r, nil
		}
	}
	r := m.wholeBasis(leads, Conditions{Probable: true, Unknown: IsParametric(k)})
	r.LeadsOnly = true
	return r, nil
}

// leadsSuffice reports whether the question can do without tails. In an order that is not by degree, they tell whether a rule lengthens a word.
func (m *methods) leadsSuffice() bool { return m.question.Words && m.ring.ByDegree() }

type vectorFinder func(*par.Pool, vector.Presentation) (*Result[free.Word], error)

// within returns par.ErrBudget if so much work is not enough.
func within(pool *par.Pool, work int64, p vector.Presentation, find vectorFinder) (*Result[free.Word], error) {
	ctx, release := par.WithBudget(pool.Context(), work)
	defer release()
	inner, _ := par.New(ctx, pool.Threads()) // the end of the context releases it
	r, err := find(inner, p)
	if err != nil && ctx.Err() != nil {
		err = context.Cause(ctx)
	}
	return r, err
}

func (m *methods) exactVectors(pool *par.Pool, p vector.Presentation) (*Result[free.Word], error) {
	a := m.arithmeticOn(pool)
	basis, err := p.Exact(pool, a.K, !m.leadsSuffice())
	if err != nil {
		return nil, err
	}
	r := m.wholeBasis(basis, a.Conditions(true))
	r.LeadsOnly = m.leadsSuffice()
	return r, context.Cause(pool.Context())
}

func (m *methods) liftedVectors(pool *par.Pool, p vector.Presentation) (*Result[free.Word], error) {
	a := m.arithmeticOn(pool)
	basis, probable, err := p.Lifted(pool, a.K, a.Chance, m.Threads)
	if err != nil {
		return nil, err
	}
	a.Inherit(Conditions{Probable: probable})
	return m.wholeBasis(basis, a.Conditions(true)), context.Cause(pool.Context())
}
