// Package grading counts normal words by a grading in several variables.
package grading

import (
	"cmp"
	"fmt"
	"slices"
	"strconv"
	"strings"

	"github.com/lpgb/lpgb/engine/internal/coef"
	"github.com/lpgb/lpgb/free"
	"github.com/lpgb/lpgb/internal/expr"
	"github.com/lpgb/lpgb/internal/list"
	"github.com/lpgb/lpgb/internal/polys"
)

// A Grading sends each letter to a monomial, whose exponents may be negative.
type Grading struct {
	Names   []string
	ring    *coef.Ring
	degrees [][]int // by letter of the plain ring
}

// The limits of a grading.
const (
	MostNames    = 32
	MostExponent = 1000
	MostTerms    = 1_000_000
)

var factor = expr.Pattern(`^\s*([*/])\s*(?:1|(\pL[\pL\d_]*)\s*(?:\^\s*(-?\d+|\(-?\d+\)))?)\s*`)

// Parse reads a list such as x = s, y = s*t. The generators of a module go to 1 unless they are named, and an inverse follows its partner.
func Parse(r *coef.Ring, text string) (*Grading, error) {
	g := &Grading{ring: r, degrees: make([][]int, r.Plain().Letters())}
	for _, item := range Items(text) {
		name, monomial, _ := strings.Cut(item, "=")
		f, err := r.Parse(name)
		lead := f.Lead()
		isLetter := err == nil && f.Len() == 1 && lead.Monomial.Len() == 1 && r.Field().IsOne(lead.Coef)
		if !isLetter || r.Arrow(lead.Monomial.At(0)).Vertex {
			return nil, fmt.Errorf("in the grading, %q is not the name of a letter", expr.Clip(strings.TrimSpace(name)))
		}
		degree, err := g.monomial(monomial)
		if err != nil {
			return nil, err
		}
		for _, part := range r.Parts(f) {
			x := part.Lead().Monomial.At(0)
			if g.degrees[x] != nil {
				return nil, fmt.Errorf("the grading names %s twice", strings.TrimSpace(name))
			}
			g.degrees[x] = degree
		}
	}
	for x := range free.Letter(r.Letters()) {
		if y, unit := r.Inverse(x); g.degrees[x] == nil && unit && g.degrees[y] != nil {
			g.degrees[x] = list.Map(g.degrees[y], func(e int) int { return -e })
		} else if g.degrees[x] == nil {
			return nil, fmt.Errorf("the grading gives %s no degree", r.FormatWord(free.NewWord(x)))
		}
	}
	for x, degree := range g.degrees {
		g.degrees[x] = append(degree, make([]int, MostNames)...)[:len(g.Names)]
	}
	return g, nil
}

// Items splits a list at the commas outside brackets.
func Items(text string) (all []string) {
	depth, start := 0, 0
	for i, c := range text {
		if strings.ContainsRune("([{", c) {
			depth++
		} else if strings.ContainsRune(")]}", c) {
			depth--
		} else if c == ',' && depth == 0 {
			all, start = append(all, text[start:i]), i+1
		}
	}
	return append(all, text[start:])
}

// monomial adds the names that it meets.
func (g *Grading) monomial(text string) ([]int, error) {
	degree := make([]int, MostNames)
	for rest := "*" + text; rest != ""; {
		match := factor().FindStringSubmatch(rest)
		if match == nil {
			return nil, fmt.Errorf("in the grading, %q is no product of powers of names, such as s*t^2", expr.Clip(strings.TrimSpace(text)))
		}
		if rest = rest[len(match[0]):]; match[2] == "" {
			continue
		} else if !slices.Contains(g.Names, match[2]) {
			g.Names = append(g.Names, match[2])
		}
		e, err := strconv.Atoi(strings.Trim(cmp.Or(match[3], "1"), "()"))
		if err != nil || e < -MostExponent || e > MostExponent || len(g.Names) > MostNames {
			return nil, fmt.Errorf("the grading is past the limit of %d names, or of %d for an exponent", MostNames, MostExponent)
		} else if match[1] == "/" {
			e = -e
		}
		degree[slices.Index(g.Names, match[2])] += e
	}
	return slices.Clip(degree), nil
}

// Homogeneous reports whether all terms of f have one degree.
func (g *Grading) Homogeneous(f coef.Poly) bool {
	parts := g.ring.Parts(f)
	return !slices.ContainsFunc(list.UpTo(len(g.Names)), func(name int) bool {
		exponent := func(x free.Letter) int { return g.degrees[x][name] }
		return !polys.Homogeneous(func(w free.Word) int { return list.Sum(list.Map(w.AppendLetters(nil), exponent)) }, parts...)
	})
}

// Pointed reports whether the total degree, or that in one name, is positive on all letters. Each degree then has finitely many words.
func (g *Grading) Pointed() bool {
	letters := g.degrees[:g.ring.Letters()]
	positive := func(degree func([]int) int) bool {
		return !slices.ContainsFunc(letters, func(d []int) bool { return degree(d) <= 0 })
	}
	positiveIn := func(name int) bool { return positive(func(d []int) int { return d[name] }) }
	return positive(list.Sum) || slices.ContainsFunc(list.UpTo(len(g.Names)), positiveIn)
}
