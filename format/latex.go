package format

import (
	"bufio"
	"io"
	"strings"

	"github.com/lpgb/lpgb/internal/expr"
)

var (
	subscripted = expr.Pattern(`^(.+?)_?(\d+)$`)
	exponent    = expr.Pattern(`\^(-?\d+)`)
	fraction    = expr.Pattern(`(^|[ (-])(\d+)/(\d+)`)
	greek       = strings.Fields(`alpha beta gamma delta varepsilon zeta eta theta iota kappa lambda mu nu xi mathit{o} pi rho
		varsigma sigma tau upsilon varphi chi psi omega`)
)

// latexName sets a name. Names hold only letters, digits, _ and ', so _ is all that needs escaping.
func latexName(name string) string {
	if m := subscripted().FindStringSubmatch(name); m != nil {
		return "{" + latexName(m[1]) + "}_{" + m[2] + "}"
	}
	var out strings.Builder
	for _, r := range name {
		switch {
		case 'α' <= r && r <= 'ω':
			out.WriteString(`{\` + greek[r-'α'] + "}")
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

func latex(s string) string {
	var out strings.Builder
	copied := 0
	for token, end := expr.Next(s, 0); token.Kind != expr.End; token, end = expr.Next(s, end) {
		if token.Kind == expr.Name {
			out.WriteString(s[copied:token.Offset] + latexName(token.Text))
			copied = end
		}
	}
	s = exponent().ReplaceAllString(out.String()+s[copied:], "^{$1}")
	return strings.ReplaceAll(fraction().ReplaceAllString(s, `$1\tfrac{$2}{$3}`), "*", `\,`)
}

// WriteLaTeX writes the keys as comments, and each section as a list of formulas that can break
// across lines. It needs amsmath.
func (d Document) WriteLaTeX(w io.Writer) error {
	b := bufio.NewWriter(w)
	for _, k := range d.Keys {
		_, _ = b.WriteString("% " + k.Name + ": " + strings.Join(strings.Fields(k.Value), " ") + "\n")
	}
	for _, s := range d.Sections {
		_, _ = b.WriteString("% " + s.Name + "\n")
		if s.count == 0 {
			continue
		}
		_, _ = b.WriteString("\\begin{enumerate}\n")
		if err := s.write(b, d.Threads, func(dst []byte, i int) []byte { return append(dst, "\\item $"+latex(s.Line(i))+"$\n"...) }); err != nil {
			return err
		}
		_, _ = b.WriteString("\\end{enumerate}\n")
	}
	return b.Flush()
}
