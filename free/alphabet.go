package free

import (
	"errors"
	"fmt"
	"slices"
	"strings"

	"github.com/lpgb/lpgb/internal/expr"
)

// An alphabet is all of a ring that does not depend on its field, and so is compiled once.
type alphabet struct {
	config  Config
	order   *ordering
	inverse map[Letter]Letter
	adjoint []Letter // nil without an involution
	names   []string // that the parser knows
	named   []Word   // the letter of each name
	marks   *marks   // nil unless there is a quiver or a module
	short   []piece  // each name after a *, or nil unless all of them fit a piece and none is an inverse
}

// newAlphabet keeps c. No letter may have the name of a parameter.
func newAlphabet(c Config, params []string) (*alphabet, error) {
	switch {
	case len(c.Quiver.Vertices)+len(c.Quiver.Arrows)+len(c.Module.Generators) > 0:
		return newMarked(c, params)
	case len(c.Vars) == 0:
		return nil, errors.New("a ring needs a variable")
	case len(c.Vars) > expr.MaxLetters:
		return nil, fmt.Errorf("%d variables are past the limit of %d", len(c.Vars), expr.MaxLetters)
	}
	a := &alphabet{config: c, inverse: map[Letter]Letter{}, short: shortNames(c.Vars)}
	pairs, letters := slices.Clone(c.Inverses), map[string]Letter{}
	for i, name := range c.Vars {
		_, repeated := letters[name]
		letters[name] = Letter(i)
		switch stem, inverse := strings.CutSuffix(name, "^-1"); {
		case !inverse || repeated:
			a.names, a.named = append(a.names, name), append(a.named, NewWord(Letter(i)))
		case !invertsPolynomial(name):
			pairs = append(pairs, [2]string{stem, name})
		}
	}
	var err error
	a.order, err = newOrdering(c)
	if err != nil {
		return nil, err
	}
	return a, errors.Join(expr.CheckNames(a.names, params), a.pair(pairs, letters), a.involve(letters))
}

func (a *alphabet) variable(name int, indices []int) (Word, error) {
	if indices != nil {
		return Word{}, fmt.Errorf("the letter %s takes no index", a.names[name])
	}
	return a.named[name], nil
}

func (a *alphabet) word(names []int) Word {
	letters := make([]Letter, 0, 64)
	for _, i := range names {
		letters = append(letters, a.named[i].At(0))
	}
	return NewWord(letters...)
}

// product returns u·v, or false if that is 0.
func (a *alphabet) product(u, v Word) (_ Word, meet bool, err error) {
	if a.marks != nil && u.Len() > 0 && v.Len() > 0 {
		u, v, meet, err = a.marks.join(u, v)
		if !meet {
			return Word{}, false, err
		}
	}
	if u.Len()+v.Len() > expr.MaxLength {
		return Word{}, false, fmt.Errorf("a word is past the limit of %d letters", expr.MaxLength)
	}
	return u.Concat(v), true, nil
}

// degree allows for a mark, which in the order weighs one more than its degree.
func (a *alphabet) degree(w Word) int {
	if a.marks != nil && w.Len() > 0 && int(max(w.At(0), w.At(w.Len()-1))) >= len(a.config.Vars) {
		return a.order.degree(w) - 1
	}
	return a.order.degree(w)
}

func (a *alphabet) pair(pairs [][2]string, letters map[string]Letter) error {
	for _, p := range pairs {
		x, first := letters[p[0]]
		y, second := letters[p[1]]
		if !first || !second {
			return fmt.Errorf("%s and %s are paired as inverses, but are not both variables", p[0], p[1])
		}
		for _, q := range [][2]Letter{{x, y}, {y, x}} {
			if old, ok := a.inverse[q[0]]; ok && old != q[1] {
				return fmt.Errorf("%s has two inverses", a.config.Vars[q[0]])
			}
			a.inverse[q[0]] = q[1]
		}
	}
	return nil
}

func (a *alphabet) invert(w Word) (Word, bool) {
	letters := make([]Letter, w.Len())
	for i := range letters {
		var ok bool
		letters[i], ok = a.inverse[w.At(w.Len()-1-i)]
		if !ok {
			return w, false
		}
	}
	return NewWord(letters...), true
}

func (a *alphabet) contains(w Word) bool {
	if a.marks != nil {
		return a.marks.contains(w)
	}
	for i := range w.Len() {
		if int(w.At(i)) >= len(a.config.Vars) {
			return false
		}
	}
	return true
}

// involve finds the adjoint of each letter. That of an inverse is the inverse of the adjoint.
func (a *alphabet) involve(letters map[string]Letter) error {
	if len(a.config.Involution) == 0 {
		return nil
	}
	const none = expr.MaxLetters
	a.adjoint = slices.Repeat([]Letter{none}, len(a.config.Vars))
	for _, p := range a.config.Involution {
		x, first := letters[p[0]]
		y, second := letters[p[1]]
		if !first || !second {
			return fmt.Errorf("%s and %s are paired as adjoints, but are not both variables", p[0], p[1])
		}
		pairs := [][2]Letter{{x, y}, {y, x}}
		u, invertible := a.inverse[x]
		if v, too := a.inverse[y]; invertible != too {
			return fmt.Errorf("of the adjoints %s and %s only one has an inverse", p[0], p[1])
		} else if invertible {
			pairs = append(pairs, [2]Letter{u, v}, [2]Letter{v, u})
		}
		for _, q := range pairs {
			if old := a.adjoint[q[0]]; old != none && old != q[1] {
				return fmt.Errorf("%s has two adjoints", a.config.Vars[q[0]])
			}
			a.adjoint[q[0]] = q[1]
		}
	}
	for x, y := range a.adjoint {
		name := a.config.Vars[x]
		if invertsPolynomial(name) {
			if y != none {
				return fmt.Errorf("the adjoint of %s follows from those of its letters, and cannot be listed", name)
			}
			continue
		}
		if y == none {
			return fmt.Errorf("%s has no adjoint; write %[1]s = %[1]s if it is its own, or %[1]s alone to add the letter %[1]s'", name)
		}
		if primed, declared := letters[name+"'"]; declared && primed != y {
			return fmt.Errorf("the letter %s' must be the adjoint of %[1]s", name)
		}
	}
	return nil
}
