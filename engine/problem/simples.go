package problem

import (
	"context"
	"fmt"
	"maps"
	"slices"
	"strconv"

	"github.com/lpgb/lpgb/engine"
	"github.com/lpgb/lpgb/engine/internal/coef"
	"github.com/lpgb/lpgb/engine/internal/solve"
	"github.com/lpgb/lpgb/format"
	"github.com/lpgb/lpgb/free"
	"github.com/lpgb/lpgb/internal/files"
	"github.com/lpgb/lpgb/internal/list"
)

// Simples returns the simple modules of an algebra of finite dimension over the algebraic closure, with its blocks, its Cartan matrix and its quiver.
// For a module it returns the composition factors.
func (p *Problem) Simples(ctx context.Context, opts engine.Options) (*Answer, error) {
	a, err := inFreeAlgebra(ctx, p, engine.Simples, opts, func(t *inWords, m *engine.SimpleModules[coef.Value], err error) *Answer {
		a := answerFrom(p, t, m.Grounds, err)
		a.Simples, a.Blocks, a.Cartan, a.Ext, a.Factors = m.Dimensions, m.Blocks, m.Cartan, m.Ext, m.Factors
		switch {
		case err != nil && (t.known.Side != free.TwoSided || solve.HasModule(t.known.Free)):
			a.add(unknownKey("factors"))
		case err != nil:
			a.add(unknownKey("simples"))
		case m.Factors != nil:
			a.add(listOrNone("factors", list.Map(slices.Sorted(maps.Keys(m.Factors)), func(d int) string { return fmt.Sprint(d, ":", m.Factors[d]) })))
		default:
			a.add(listOrNone("simples", list.Map(m.Dimensions, strconv.Itoa)), files.Text("blocks", strconv.Itoa(len(m.Blocks))))
			a.addRows("cartan-", m.Cartan)
			a.addRows("ext-", m.Ext)
		}
		return a.qualified(err == nil)
	})
	return needingFinite(a, err, ", and simples needs one that is")
}

// listOrNone returns the key of a list that may be empty.
func listOrNone(name string, items []string) format.Key {
	key := files.List(name, items)
	if len(items) == 0 {
		key.Value, key.JSON = "none", "[]"
	}
	return key
}

func (a *Answer) addRows(prefix string, rows [][]int) {
	for i, row := range rows {
		a.add(numbersKey(fmt.Sprint(prefix, i+1), row))
	}
}

// Basic returns the basic algebra of an algebra of finite dimension over a finite field, as the Problem of its answer.
// That has a quiver with admissible relations, over the least extension of the field that splits the simple modules.
func (p *Problem) Basic(ctx context.Context, opts engine.Options) (*Answer, error) {
	a, err := inFreeAlgebra(ctx, p, engine.Basic, opts, asProblem(p, "basic", engine.Bound{}))
	return needingFinite(a, err, ", and basic needs one that is")
}
