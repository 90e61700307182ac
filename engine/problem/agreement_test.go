package problem_test

import (
	"fmt"
	"math/rand/v2"
	"regexp"
	"slices"
	"strconv"
	"strings"
	"testing"

	"github.com/stretchr/testify/require"

	"github.com/lpgb/lpgb/engine"
	"github.com/lpgb/lpgb/engine/internal/sample"
	"github.com/lpgb/lpgb/internal/must"
)

// The tests of this file put each question to two methods. An unknown answer contradicts nothing, so each test also counts the known ones.

// A tally counts the answers that were compared, by question.
type tally map[string]int

func known(answer string) bool { return answer != "" && answer != "unknown" }

// agree compares two answers if both are known.
func (n tally) agree(t *testing.T, question, want, got, about string) {
	t.Helper()
	if known(want) && known(got) {
		require.Equal(t, want, got, "%s of\n%s", question, about)
		n[question]++
	}
}

// agreeOnLists compares as many entries as both lists have.
func (n tally) agreeOnLists(t *testing.T, question, want, got, about string) {
	t.Helper()
	if known(want) && known(got) {
		a, b := strings.Split(want, ", "), strings.Split(got, ", ")
		length := min(len(a), len(b))
		n.agree(t, question, fmt.Sprint(a[:length]), fmt.Sprint(b[:length]), about)
	}
}

func (n tally) atLeast(t *testing.T, least int, questions ...string) {
	t.Helper()
	t.Log(n)
	for _, question := range questions {
		require.GreaterOrEqual(t, n[question], least, question)
	}
}

// expanded returns a polynomial in the way that lpgb prints it.
func expanded(t *testing.T, p presented, text string) string {
	t.Helper()
	p.relations = nil
	return must.Get(read(t, p.text("")).Reduce(t.Context(), []string{text}, engine.Options{})).Lines[0]
}

// queries returns the letters, some words, and some differences of words.
func (p presented) queries(random *rand.Rand) (all []wordSum) {
	for _, x := range p.letters {
		all = append(all, wordSum{string(x) + p.end: 1})
	}
	for length := 2; length <= 4; length++ {
		w := p.randomWord(random, length)
		all = append(all, wordSum{w + p.end: 1}, wordSum{w + p.end: 2}.plus(-2, w[1:]+w[:1]+p.end))
	}
	return slices.DeleteFunc(all, func(f wordSum) bool { return len(f) == 0 })
}

// againstPlainBasis asks lpgb under a bound that is too low for its own completion, so that it must find a structure. Where the plain basis is
// infinite, it goes so far beyond the degrees that are compared that these no longer change.
func againstPlainBasis(t *testing.T, n tally, random *rand.Rand, p presented, bound string, reach int) {
	t.Helper()
	const compared = 4
	ctx, text, plain := t.Context(), p.text("degree: "+bound), buchberger(p.relations, reach)
	problem := read(t, text)
	size := must.Get(problem.Dimension(ctx, engine.Options{}))
	if plain.complete {
		dimension, growth := plain.size(p.letters, p.end)
		n.agree(t, "dimension", dimension, size.Get("dimension"), text)
		n.agree(t, "growth", growth, size.Get("gk-dimension"), text)
	}
	var counts []string
	for _, count := range plain.counts(p.letters, p.end, compared) {
		counts = append(counts, fmt.Sprint(count))
	}
	n.agreeOnLists(t, "hilbert", strings.Join(counts, ", "), must.Get(problem.Hilbert(ctx, engine.Options{})).Get("coefficients"), text)

	queries := p.queries(random)
	var texts []string
	for _, f := range queries {
		texts = append(texts, f.String())
	}
	forms := must.Get(problem.Reduce(ctx, texts, engine.Options{})).Lines
	for i, f := range queries {
		n.agree(t, "reduce", expanded(t, p, plain.remainder(f).String()), forms[i], text+"in "+texts[i])
	}
	// The normal words are those that are their own normal forms.
	for i, f := range queries {
		if len(f) == 1 && known(forms[i]) {
			normal := !slices.ContainsFunc(plain.leads, func(lead string) bool { return strings.Contains(f.lead(), lead) })
			n.agree(t, "words", fmt.Sprint(normal), fmt.Sprint(forms[i] == expanded(t, p, texts[i])), text+"in "+texts[i])
		}
	}
	for _, f := range []wordSum{oneOf(random, queries...), queries[len(queries)-1]} {
		member := "no"
		if len(plain.remainder(f)) == 0 {
			member = "yes"
		}
		n.agree(t, "member", member, must.Get(problem.Member(ctx, f.String(), engine.Options{})).Get("member"), text+"in "+f.String())
	}
}

func TestStructuresAgreeWithThePlainBasis(t *testing.T) {
	for _, family := range []struct {
		name          string
		make          func(*rand.Rand) presented
		trials, reach int
		bound         string
	}{
		{"PBW", nearlyLie, 150, 8, "2"},
		{"Coxeter", nearlyCoxeter, 50, 20, "4"},
		{"Hecke", nearlyHecke, 50, 12, "4"},
		{"automatic", nearlyAutomatic, 25, 12, "3"},
	} {
		t.Run(family.name, func(t *testing.T) {
			t.Parallel()
			random, n, trials := rand.New(rand.NewPCG(1, 1)), tally{}, sample.Trials(family.trials)
			for range trials {
				againstPlainBasis(t, n, random, family.make(random), family.bound, family.reach)
			}
			n.atLeast(t, trials/5, "dimension", "growth", "hilbert", "reduce", "words", "member")
		})
	}
}

// Without a bound, enumeration takes turns with rewriting. The orders of the groups (2, 3, 7; k) are Coxeter's and Leech's.
func TestEnumerationAgreesWithRewriting(t *testing.T) {
	for k, order := range map[int]string{3: "1", 4: "168", 5: "1", 6: "1092", 7: "1092"} {
		p := presented{letters: "abc", relations: []wordSum{
			equation("aa", ""), equation("bb", "c"), equation("bc", ""), equation(strings.Repeat("ab", 7), ""), equation(strings.Repeat("abac", k), ""),
		}}
		either, rewritten := read(t, p.text("")), must.Get(read(t, p.text("degree: 200")).Run(t.Context(), engine.Options{})).Problem()
		require.Equal(t, order, must.Get(either.Dimension(t.Context(), engine.Options{})).Get("dimension"))
		require.Equal(t, order, must.Get(rewritten.Dimension(t.Context(), engine.Options{})).Get("dimension"))
		queries := []string{"(a*b*a*c)^3", "(a*b)^4*(a*c)^5"}
		require.Equal(t, must.Get(rewritten.Reduce(t.Context(), queries, engine.Options{})).Lines, must.Get(either.Reduce(t.Context(), queries, engine.Options{})).Lines)
	}
}

// No structure serves a monoid that is no group, so under a low bound only its small quotients can say no or infinite.
func TestSmallQuotientsAgreeWithThePlainBasis(t *testing.T) {
	random, n, trials := rand.New(rand.NewPCG(2, 2)), tally{}, sample.Trials(15)
	for done := 0; done < trials; {
		p := presented{letters: "ab"}
		for range 2 {
			p.relations = append(p.relations, equation(p.randomWord(random, 4), p.randomWord(random, 1+random.IntN(3))))
		}
		if buchberger(p.relations, 12).complete {
			againstPlainBasis(t, n, random, p, "4", 12)
			done++
		}
	}
	n.atLeast(t, trials/5, "dimension", "member")
}

func TestEveryOrderAgreesWithDeglex(t *testing.T) {
	t.Parallel()
	random, n, ctx, trials := rand.New(rand.NewPCG(3, 3)), tally{}, t.Context(), sample.Trials(60)
	for trial := range trials {
		p := oneOf(random, nearlyPolycyclic, nearlyPolycyclic, nearlyLie, nearlyHecke)(random)
		letters := strings.Split(p.letters, "")
		if trial%2 == 1 {
			random.Shuffle(len(letters), func(i, j int) { letters[i], letters[j] = letters[j], letters[i] })
		}
		permuted, levels := "vars: "+strings.Join(letters, ", "), "vars: "+strings.Join(letters, " >> ")
		orders := []string{permuted, permuted + "\norder: degrightlex", strings.Replace(permuted, ",", " >>", 1), levels + "\norder: wreath"}
		first, query := read(t, p.text("degree: 5")), oneOf(random, p.queries(random)[len(letters):]...).String()
		size, hilbert := must.Get(first.Dimension(ctx, engine.Options{})), must.Get(first.Hilbert(ctx, engine.Options{}))
		member, form := must.Get(first.Member(ctx, query, engine.Options{})), must.Get(first.Reduce(ctx, []string{query}, engine.Options{})).Lines[0]
		for _, order := range orders {
			text := p.text("degree: 5\n" + order)
			other := read(t, text)
			otherSize := must.Get(other.Dimension(ctx, engine.Options{}))
			n.agree(t, "dimension", size.Get("dimension"), otherSize.Get("dimension"), text)
			n.agree(t, "growth", size.Get("gk-dimension"), otherSize.Get("gk-dimension"), text)
			n.agreeOnLists(t, "hilbert", hilbert.Get("coefficients"), must.Get(other.Hilbert(ctx, engine.Options{})).Get("coefficients"), text)
			n.agree(t, "member", member.Get("member"), must.Get(other.Member(ctx, query, engine.Options{})).Get("member"), text+"in "+query)
			if otherForm := must.Get(other.Reduce(ctx, []string{query}, engine.Options{})).Lines[0]; known(otherForm) {
				n.agree(t, "reduce", form, must.Get(first.Reduce(ctx, []string{otherForm}, engine.Options{})).Lines[0], text+"in "+query)
			}
		}
	}
	n.atLeast(t, trials, "dimension", "growth", "hilbert", "reduce", "member")
}

// degenerating returns relations and a query whose coefficients vanish at small values of q.
func degenerating(random *rand.Rand) (text, query string) {
	factor := func() string { return oneOf(random, "1", "-1", "q", "(q - 1)", "(q + 1)", "(q - 2)", "(q^2 - 1)") }
	word := func(length int) string {
		return strings.Join(strings.Split(presented{letters: "ab"}.randomWord(random, length), ""), "*")
	}
	query = factor() + "*" + word(2) + " - " + oneOf(random, "0", word(2), word(3))
	switch random.IntN(4) {
	case 0:
		text = fmt.Sprintf("vars: a, b, c\ndegree: 2\nrelations:\na*b - %s*b*a - %s*c\n[a, c] - %s*a\n[b, c] + %s*b\n", factor(), factor(), factor(), factor())
	case 1:
		text = fmt.Sprintf("vars: a, b\ndegree: 3\nrelations:\n(a - q)*(a + 1)\n(b - %s)*(b + 1)\n%s*(a*b*a - b*a*b)\n", oneOf(random, "q", factor()), factor())
	default:
		text = oneOf(random, "", "local: yes\n") + "vars: a, b\ndegree: 5\nrelations:\n"
		for range 2 {
			text += fmt.Sprintf("%s*%s + %s*%s + %s*%s\n", factor(), word(2), factor(), word(2), oneOf(random, "0", factor()), word(3))
		}
	}
	return text, query
}

// Each answer must hold at every value of the parameter at which its own conditions do.
func TestGenericAnswersAgreeWithTheirSpecialisations(t *testing.T) {
	random, n, ctx, trials := rand.New(rand.NewPCG(4, 4)), tally{}, t.Context(), sample.Trials(120)
	parameter, constants := regexp.MustCompile(`\bq\b`), read(t, "vars: a, b, c\nrelations:\n")
	for range trials {
		text, query := degenerating(random)
		generic := read(t, "params: q\n"+text)
		size, hilbert := must.Get(generic.Dimension(ctx, engine.Options{})), must.Get(generic.Hilbert(ctx, engine.Options{}))
		member, form := must.Get(generic.Member(ctx, query, engine.Options{})), must.Get(generic.Reduce(ctx, []string{query}, engine.Options{}))
		for q := -1; q <= 3; q++ {
			at := func(text string) string { return parameter.ReplaceAllString(text, "("+strconv.Itoa(q)+")") }
			value := func(text string) string {
				return must.Get(constants.Reduce(ctx, []string{at(text)}, engine.Options{})).Lines[0]
			}
			holds := func(nonZero string) bool {
				return nonZero == "" || known(nonZero) && !slices.ContainsFunc(strings.Split(nonZero, ","), func(f string) bool { return value(f) == "0" })
			}
			special, about := read(t, at(text)), fmt.Sprintf("%sin %s at q = %d", text, query, q)
			if holds(size.Get("nonzero")) {
				specialSize := must.Get(special.Dimension(ctx, engine.Options{}))
				n.agree(t, "dimension", specialSize.Get("dimension"), size.Get("dimension"), about)
				n.agree(t, "growth", specialSize.Get("gk-dimension"), size.Get("gk-dimension"), about)
			}
			if holds(hilbert.Get("nonzero")) {
				n.agreeOnLists(t, "hilbert", must.Get(special.Hilbert(ctx, engine.Options{})).Get("coefficients"), hilbert.Get("coefficients"), about)
			}
			if holds(member.Get("nonzero")) {
				n.agree(t, "member", must.Get(special.Member(ctx, at(query), engine.Options{})).Get("member"), member.Get("member"), about)
			}
			if holds(form.Get("nonzero")) && known(form.Lines[0]) {
				// A completed algebra prints its terms in another order.
				if specialForm := must.Get(special.Reduce(ctx, []string{at(query)}, engine.Options{})).Lines[0]; known(specialForm) {
					n.agree(t, "reduce", value(specialForm), value(form.Lines[0]), about)
				}
			}
		}
	}
	n.atLeast(t, trials/2, "dimension", "growth", "hilbert", "reduce", "member")
}
