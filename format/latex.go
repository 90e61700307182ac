package format

import (
	"bufio"
	"cmp"
	"io"
	"maps"
	"slices"
	"strings"

	"github.com/lpgb/lpgb/internal/expr"
	"github.com/lpgb/lpgb/internal/list"
)

var (
	subscripted = expr.Pattern(`^(.+?)_?(\d+)$`)
	exponent    = expr.Pattern(`\^(-?\d+)`)
	fraction    = expr.Pattern(`(^|[ (-])(\d+)/(\d+)`)
	greek       = strings.Fields(`alpha beta gamma delta varepsilon zeta eta theta iota kappa lambda mu nu xi mathit{o} pi rho
		varsigma sigma tau upsilon varphi chi psi omega`)
	capitals = map[rune]string{
		'Γ': "Gamma", 'Δ': "Delta", 'Θ': "Theta", 'Λ': "Lambda", 'Ξ': "Xi", 'Π': "Pi",
		'Σ': "Sigma", 'Υ': "Upsilon", 'Φ': "Phi", 'Ψ': "Psi", 'Ω': "Omega",
	}
)

// latexName sets a name with its digits as a subscript, and one such as alpha as a Greek letter.
func latexName(name string) string {
	if m := subscripted().FindStringSubmatch(name); m != nil {
		return "{" + latexName(m[1]) + "}_{" + m[2] + "}"
	}
	stem := strings.TrimRight(name, "'")
	small := slices.Contains(greek, stem) || stem == "epsilon" || stem == "phi"
	if small || slices.Contains(slices.Collect(maps.Values(capitals)), stem) {
		return `{\` + stem + "}" + name[len(stem):]
	}
	return latexLetters(name)
}

// latexLetters sets a name as it is spelt. Names hold only letters, digits, brackets, _ and ', so _ is all that needs escaping.
func latexLetters(name string) string {
	var out strings.Builder
	for _, r := range name {
		switch {
		case 'α' <= r && r <= 'ω':
			out.WriteString(`{\` + greek[r-'α'] + "}")
		case capitals[r] != "":
			out.WriteString(`{\` + capitals[r] + "}")
		case '₀' <= r && r <= '₉':
			out.WriteString("{}_{" + string(r-'₀'+'0') + "}")
		case r == '∂':
			out.WriteString(`{\partial}`)
		case r == '_':
			out.WriteString(`\_`)
		default:
			out.WriteRune(r)
		}
	}
	if len([]rune(name)) > 1 {
		return `\mathit{` + out.String() + "}"
	}
	return out.String()
}

// latexNames sets the names of a ring. Of those that would look alike, such as x_1 and x1, only the longest is set so, and the others as they are spelt.
func latexNames(keys Keys) map[string]string {
	var names []string
	for _, key := range []string{"vars", "params", "arrows", "module", "derivations", "automorphisms"} {
		s := keys.Get(key)
		for token, end := expr.Next(s, 0); token.Kind != expr.End; token, end = expr.Next(s, end) {
			if token.Kind == expr.Name {
				names = append(names, token.Text)
			}
		}
	}
	names = append(names, list.Map(strings.Split(keys.Get("vertices"), ", "), func(v string) string { return "e_" + v })...)
	// A name with a Greek letter must go first, since it has no other spelling.
	slices.SortStableFunc(names, func(a, b string) int {
		return cmp.Or(cmp.Compare(len(b)-len([]rune(b)), len(a)-len([]rune(a))), len(b)-len(a))
	})
	set, taken := map[string]string{}, map[string]bool{}
	for _, name := range names {
		if tex := latexName(name); set[name] == "" && taken[tex] {
			set[name] = latexLetters(name)
		} else if set[name] == "" {
			set[name], taken[tex] = tex, true
		}
	}
	return set
}

func latex(s string, names map[string]string) string {
	var out strings.Builder
	copied := 0
	for token, end := expr.Next(s, 0); token.Kind != expr.End; token, end = expr.Next(s, end) {
		if token.Kind == expr.Name {
			out.WriteString(s[copied:token.Offset] + cmp.Or(names[token.Text], latexLetters(token.Text)))
			copied = end
		}
	}
	s = exponent().ReplaceAllString(out.String()+s[copied:], "^{$1}")
	s = strings.ReplaceAll(fraction().ReplaceAllString(s, `$1\tfrac{$2}{$3}`), "*", `\,`)
	return strings.ReplaceAll(s, "->", `\mapsto`)
}

// LaTeX returns what sets the text of a polynomial as a formula, in the ring that the keys describe. It needs amsmath.
func (keys Keys) LaTeX() func(polynomial string) string {
	names := latexNames(keys)
	return func(polynomial string) string { return latex(polynomial, names) }
}

// WriteLaTeX writes the keys as comments, and each section as a list of formulas that can break
// across lines. It needs amsmath.
func (d Document) WriteLaTeX(w io.Writer) error {
	b, names := bufio.NewWriter(w), latexNames(d.Keys)
	for _, k := range d.Keys {
		_, _ = b.WriteString("% " + k.Name + ": " + strings.Join(strings.Fields(k.Value), " ") + "\n")
	}
	for _, s := range d.Sections {
		_, _ = b.WriteString("% " + s.Name + "\n")
		if s.Len == 0 {
			continue
		}
		_, _ = b.WriteString("\\begin{enumerate}\n")
		if err := s.write(b, d.Threads, func(dst []byte, i int) []byte { return append(dst, "\\item $"+latex(s.Line(i), names)+"$\n"...) }); err != nil {
			return err
		}
		_, _ = b.WriteString("\\end{enumerate}\n")
	}
	return b.Flush()
}
