package problem_test

import (
	"math/rand/v2"
	"slices"
	"strings"
)

// This file makes presentations that have a structure, and then mostly spoils them a little. Faults lie where the input nearly has one.

// A presented algebra has letters from "a" on. If it has an end, that is the generator of a left module.
type presented struct {
	letters, end string
	relations    []wordSum
}

// text returns the problem file, with other keys before the relations.
func (p presented) text(keys string) string {
	if !strings.Contains(keys, "vars:") {
		keys += "\nvars: " + strings.Join(strings.Split(p.letters, ""), ", ")
	}
	if p.end != "" {
		keys += "\nmodule: " + p.end
	}
	text := "field: 32003\n" + keys + "\nrelations:\n"
	for _, f := range p.relations {
		if len(f) > 0 {
			text += f.String() + "\n"
		}
	}
	return text
}

func oneOf[T any](random *rand.Rand, all ...T) T { return all[random.IntN(len(all))] }

func (p presented) randomWord(random *rand.Rand, length int) (w string) {
	for range length {
		w += oneOf(random, strings.Split(p.letters, "")...)
	}
	return w
}

// nearlyLie returns an enveloping algebra on four letters in any order. Most have one bracket changed or twisted, and some have a further relation or a module.
func nearlyLie(random *rand.Rand) presented {
	// Each entry is x, y and [x, y]. The fewer the brackets, the more shortcuts a product takes.
	brackets := oneOf(random,
		[]string{"abc"}, // Heisenberg
		[]string{"abc"},
		[]string{"abc"},
		[]string{"abb", "cdd"},        // two affine lines
		[]string{"abc", "acd"},        // filiform
		[]string{"abc", "caa", "bcb"}, // sl2
		[]string{"abc", "daa", "bdb"}, // oscillator
		[]string{"ab", "cd"},          // Weyl
	)
	p, names := presented{letters: "abcd"}, random.Perm(4)
	rename := func(w string) string { return strings.Map(func(x rune) rune { return 'a' + rune(names[x-'a']) }, w) }
	for i, x := range p.letters {
		for _, y := range p.letters[:i] {
			xy, yx := string(x)+string(y), string(y)+string(x)
			f := equation(rename(xy), rename(yx))
			for _, bracket := range brackets {
				switch bracket[:2] {
				case xy:
					f.plus(-1, rename(bracket[2:]))
				case yx:
					f.plus(1, rename(bracket[2:]))
				}
			}
			p.relations = append(p.relations, f)
		}
	}
	// The Jacobi identity of x, y and z rests on the bracket of [x, y] and z, so the change is mostly to that.
	bracket := rename(oneOf(random, brackets...))
	z := oneOf(random, slices.DeleteFunc(strings.Split(p.letters, ""), func(z string) bool { return strings.Contains(bracket, z) })...)
	near := slices.DeleteFunc(slices.Clone(p.relations), func(f wordSum) bool {
		return !strings.Contains(f.lead(), z) || !strings.Contains(f.lead(), bracket[2:])
	})
	switch f := oneOf(random, oneOf(random, near, near, near, p.relations)...); random.IntN(6) {
	case 0:
	case 1:
		f.plus(2, f.lead())
	default:
		f.plus(1, p.randomWord(random, 1))
	}
	switch random.IntN(3) {
	case 0:
		p.relations = append(p.relations, wordSum{p.randomWord(random, 2): 1})
	case 1:
		p.end, p.relations = "v", append(p.relations, wordSum{p.randomWord(random, 1+random.IntN(2)) + "v": 1})
	}
	return p
}

func alternating(s, t string, length int) string { return strings.Repeat(s+t, length)[:length] }

// coxeterAlgebra has the braid relations of some labels, of which 0 stands for none, and s² = a·s + b.
func coxeterAlgebra(letters string, label func(s, t int) int, square func(s int) (a, b int)) presented {
	p := presented{letters: letters}
	for i, s := range strings.Split(letters, "") {
		a, b := square(i)
		p.relations = append(p.relations, wordSum{s + s: 1}.plus(-a, s).plus(-b, ""))
		for j, t := range strings.Split(letters[:i], "") {
			m := label(i, j)
			p.relations = append(p.relations, equation(alternating(s, t, m), alternating(t, s, m)))
		}
	}
	return p
}

// nearlyCoxeter returns a Coxeter group of rank 3. Most have one relation more, which may or may not be of the same kind.
func nearlyCoxeter(random *rand.Rand) presented {
	p := coxeterAlgebra("abc", func(_, _ int) int { return oneOf(random, 0, 2, 3, 3, 4, 6) }, func(int) (_, _ int) { return 0, 1 })
	extra := oneOf(random, "", strings.Repeat(oneOf(random, "ab", "bc", "ac"), 2+random.IntN(3)), "c"+strings.Repeat("ab", 2+random.IntN(2))+"c",
		strings.Repeat("abc", 2+random.IntN(2)), strings.Repeat("abcb", 2), alternating("a", "b", 5), p.randomWord(random, 6))
	p.relations = append(p.relations, equation(extra, ""))
	return p
}

// nearlyHecke returns a Hecke algebra of rank 3. Some have another parameter for one letter, which an odd label does not allow,
// and some have a relation changed.
func nearlyHecke(random *rand.Rand) presented {
	odd, square := random.IntN(6), oneOf(random, [2]int{1, 2}, [2]int{1, 0}, [2]int{0, 0}, [2]int{2, -1})
	p := coxeterAlgebra("abc", func(_, _ int) int { return oneOf(random, 0, 2, 3, 3, 4) }, func(s int) (_, _ int) {
		if s == odd {
			return 2, 3
		}
		return square[0], square[1]
	})
	switch f := oneOf(random, p.relations...); random.IntN(4) {
	case 0:
		f.plus(1, f.lead())
	case 1:
		p.relations = append(p.relations, equation(alternating("a", "b", 4), alternating("b", "a", 4)))
	}
	return p
}

// nearlyAutomatic returns a group on a and c, whose inverses are b and d. Most have one relation more, or a letter changed.
func nearlyAutomatic(random *rand.Rand) presented {
	p := presented{letters: "abcd", relations: []wordSum{equation("ab", ""), equation("ba", ""), equation("cd", ""), equation("dc", "")}}
	sides := oneOf(random, [2]string{"ac", "ca"}, [2]string{"aca", "c"}, [2]string{"aca", "cac"}, [2]string{"aa", "ccc"})
	switch random.IntN(4) {
	case 0:
		sides[1] = sides[1][1:]
	case 1, 2:
		p.relations = append(p.relations, equation(oneOf(random, "aaa", "aaaa", "cc", "acac", "adad"), ""))
	}
	p.relations = append(p.relations, equation(sides[0], sides[1]))
	return p
}

// nearlyPolycyclic returns a monoid in which letters pass each other at the cost of later ones, as in the Heisenberg group.
// In a wreath order its rules lengthen words.
func nearlyPolycyclic(random *rand.Rand) presented {
	p := presented{letters: "abc"}
	p.relations = []wordSum{
		equation("ab", oneOf(random, "ba", "bac", "bac", "bacc", "bba")), equation("ac", oneOf(random, "ca", "ca", "cca")), equation("bc", "cb"),
		oneOf(random, nil, nil, equation("ccc", ""), equation("a", "bb"), equation("b", "ccc"), equation("aa", "c")),
	}
	return p
}
