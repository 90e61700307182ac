package ore

import (
	"cmp"
	"fmt"
	"slices"
	"strings"

	"github.com/lpgb/lpgb/internal/expr"
	"github.com/lpgb/lpgb/internal/mono"
)

// An Order is the name of a generalized term order on δ^k·α^l·e. Each compares a tuple
// from the left. Below, ord is |k| + |l|, abs is the tuple of the |l_i|, and depth is
// -min(0, l_1, ..., l_n). The simplex orders use the n + 1 orthants of the paper's
// example 2.2, and the others the 2^n canonical ones. The empty name means standard.
//
//	standard      (ord, e, k, abs, l)       section 5
//	shifts-first  (ord, e, abs, k, l)       example 5.3
//	total-top     (ord, k, l, e)            example 2.3
//	total-pot     (e, ord, k, l)
//	split-top     (|k|, |l|, k, abs, l, e)  examples 2.4 and 2.6
//	split-pot     (e, |k|, |l|, k, abs, l)
//	split-direct  (|k|, |l|, e, k, abs, l)
//	simplex-top   (depth, k, l, e)          example 2.5
//	simplex-pot   (e, depth, k, l)
type Order string

// A key is one part of such a tuple.
type key int

const (
	byOrd key = iota
	byDerivativeOrder
	byDepth
	byUnknown
	byK
	byAbs
	byL
)

func (o Order) keys() ([]key, error) {
	// Once |k| is equal, |l| compares as ord does.
	all := [][]key{
		{byOrd, byUnknown, byK, byAbs, byL}, {byOrd, byUnknown, byAbs, byK, byL},
		{byOrd, byK, byL, byUnknown}, {byUnknown, byOrd, byK, byL},
		{byDerivativeOrder, byOrd, byK, byAbs, byL, byUnknown}, {byUnknown, byDerivativeOrder, byOrd, byK, byAbs, byL},
		{byDerivativeOrder, byOrd, byUnknown, byK, byAbs, byL},
		{byDepth, byK, byL, byUnknown}, {byUnknown, byDepth, byK, byL},
	}
	if i := slices.Index(mono.OperatorOrders(), string(cmp.Or(o, "standard"))); i >= 0 {
		return all[i], nil
	}
	names := mono.OperatorOrders()
	return nil, fmt.Errorf("unknown order %s%s", o, expr.Suggest(string(o), names))
}

func (r *Ring[E]) simplex() bool { return strings.HasPrefix(string(r.config.Order), "simplex") }

// ByOrd reports whether the order compares ord first, as the dimension polynomial needs.
func (r *Ring[E]) ByOrd() bool { return r.keys[0] == byOrd }

func (r *Ring[E]) depth(m Monomial) (d int) {
	for i := range r.n {
		d = max(d, -m.Exponent(r.m+i))
	}
	return d
}

func (r *Ring[E]) compare(a, b Monomial) (c int) {
	for _, key := range r.keys {
		switch key {
		case byOrd:
			c = cmp.Compare(a.Ord(), b.Ord())
		case byDerivativeOrder:
			c = cmp.Compare(r.derivativeOrder(a), r.derivativeOrder(b))
		case byDepth:
			c = cmp.Compare(r.depth(a), r.depth(b))
		case byUnknown:
			c = cmp.Compare(b.unknown, a.unknown)
		case byK:
			for i := 0; i < r.m && c == 0; i++ {
				c = cmp.Compare(a.Exponent(i), b.Exponent(i))
			}
		case byAbs, byL:
			for i := r.m; i < r.m+r.n && c == 0; i++ {
				x, y := a.Exponent(i), b.Exponent(i)
				if key == byAbs {
					x, y = max(x, -x), max(y, -y)
				}
				c = cmp.Compare(x, y)
			}
		}
		if c != 0 {
			break
		}
	}
	return c
}
